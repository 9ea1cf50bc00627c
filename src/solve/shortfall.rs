//! Says what the nearest plan lacks, where a run ends without a valid one.

use crate::model::notation::worded;
use crate::model::wording::{counted, quoted};
use crate::model::{Amount, Cost, Error, ErrorKind, FORBIDDEN, Network, NodeRoute, Scale, Unit};

/// One route's failure to keep one limit.
struct Miss {
    vehicle: usize,
    key: &'static str,
    limit: String,
    by: String,
    /// The miss as a share of the limit, by which limits of unlike kinds are compared.
    share: f64,
}

/// `routes` are the nearest plan, and not valid. The hardest limit is the one whose misses, as
/// shares of it, add up to most.
pub(super) fn explain(network: &Network, routes: &[NodeRoute]) -> Error {
    let problem = network.problem();
    let routes = network.in_fleet_order(routes[..network.vehicle_count()].to_vec());
    let is_forbidden = |(from, to)| network.travel(from, to) == FORBIDDEN;
    let lacks_arcs = routes.iter().flat_map(NodeRoute::arcs).any(is_forbidden);
    let violations: Vec<Miss> = (routes.iter().enumerate().filter(|_| !lacks_arcs))
        .flat_map(|(vehicle, route)| violations(network, vehicle, route))
        .collect();
    let of_kind = |key: &'static str| violations.iter().filter(move |miss| miss.key == key);
    let weight = |key| of_kind(key).map(|miss| miss.share).sum::<f64>();
    let hardest = ["min_stops", "max_stops", "max_route", "capacity"]
        .into_iter()
        .filter_map(|key| of_kind(key).max_by(|one, other| one.share.total_cmp(&other.share)))
        .max_by(|one, other| weight(one.key).total_cmp(&weight(other.key)));
    let Some(Miss { vehicle, key, limit, by, .. }) = hardest else {
        let reason = "no plan that avoids every forbidden arc was found, though one may exist";
        return Error::new(ErrorKind::NoPlanFound, reason).fix(match problem.may_revisit() {
            true => "allow more time, which the shortest paths need too, or more arcs",
            false => "allow more time or more arcs, or let routes revisit locations",
        });
    };
    let others = match of_kind(key).count() - 1 {
        0 => String::new(),
        others => format!(", and on {} too", counted(others, "other route")),
    };
    let reason = format!(
        "no plan within the limits was found, though one may exist. The hardest to meet is {key}: \
         the nearest plan misses it by {by} (vehicle {}, whose limit is {limit}){others}",
        quoted(&problem.vehicles[*vehicle].name),
    );
    Error::new(ErrorKind::NoPlanFound, reason).fix(match *key {
        "min_stops" => "allow more time, lower the minimum or use fewer vehicles",
        _ if problem.auto_vehicles => "allow more time, or raise the limit",
        _ => "allow more time, raise the limit or add a vehicle",
    })
}

fn violations(network: &Network, vehicle: usize, route: &NodeRoute) -> impl Iterator<Item = Miss> {
    let (problem, limits) = (network.problem(), &network.problem().vehicles[vehicle].limits);
    let cost: Cost = route.arcs().map(|(from, to)| network.travel(from, to)).sum();
    let load: Cost = route.stops.iter().map(|&stop| network.demand(stop)).sum();
    let excess = network.excess(route, cost);

    let of_stops = |key, limit: Option<usize>, by: usize| {
        let limit = limit.filter(|_| by > 0)?;
        let share = by as f64 / limit.max(1) as f64;
        Some(Miss { vehicle, key, limit: limit.to_string(), by: counted(by, "stop"), share })
    };
    let of_sum = |key, limit: Option<f64>, sum: Cost, scale: Scale, unit: Option<Unit>| {
        let limit = limit?;
        let by = scale.amount(sum).to_f64() - limit;
        Some(Miss {
            vehicle,
            key,
            limit: unit.map_or(limit.to_string(), |_| worded(Amount::Real(limit), unit)),
            by: if by > 0.0 { worded(Amount::Real(by), unit) } else { "a rounding error".into() },
            share: by.max(0.0) / limit.max(f64::MIN_POSITIVE),
        })
    };
    let max_route = limits.max_route.filter(|_| excess.cost > 0);
    let capacity = limits.capacity(0).filter(|_| excess.load > 0);
    let violations = [
        of_stops("min_stops", limits.min_stops, excess.missing_stops),
        of_stops("max_stops", limits.max_stops, excess.extra_stops),
        of_sum("max_route", max_route, cost, problem.costs.scale(), problem.context.unit),
        of_sum("capacity", capacity, load, problem.load_scale, None),
    ];
    violations.into_iter().flatten()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Node;
    use crate::{Costs, Problem, ProblemBuilder};

    /// On three stops and one stop, where every arc takes 10 minutes.
    fn reason(limit: impl Fn(ProblemBuilder) -> ProblemBuilder) -> String {
        let builder = Problem::builder(Costs::from_rows(&[[10; 5]; 5]).unwrap()).vehicles(2);
        let problem = limit(builder.unit(Unit::Minutes).demands([0, 2, 2, 2, 5])).build().unwrap();
        let route = |depot, stops: &[usize]| NodeRoute {
            start: Node::new(depot),
            stops: stops.iter().map(|&stop| Node::new(stop)).collect(),
            end: Node::new(depot),
        };
        explain(&Network::new(&problem), &[route(4, &[0, 1, 2]), route(5, &[3])]).to_string()
    }

    #[test]
    fn the_limit_that_is_missed_by_the_largest_share_is_named() {
        for (reason, expected) in [
            (
                reason(|it| it.max_route(35.5).capacity(5.9)),
                "max_route: the nearest plan misses it by 4 min 30 s (vehicle '1', whose limit is 35 min 30 s);",
            ),
            (
                reason(|it| it.max_route(35.5).capacity(4.9)),
                "capacity: the nearest plan misses it by 1.1 (vehicle '1', whose limit is 4.9), and on 1 other route too",
            ),
            (
                reason(|it| it.max_route(35.5).max_stops(2)),
                "max_stops: the nearest plan misses it by 1 stop (vehicle '1'",
            ),
            (
                reason(|it| it.min_stops(2)),
                "min_stops: the nearest plan misses it by 1 stop (vehicle '2'",
            ),
        ] {
            assert!(reason.contains(expected), "{reason}");
        }
    }
}
