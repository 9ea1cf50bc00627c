//! Says what the nearest plan lacks, where a run ends without a valid one.

use crate::model::wording::{counted, quoted};
use crate::model::{Amount, Cost, Error, ErrorKind, FORBIDDEN, Network, Trip};

/// One route's failure to keep one limit.
struct Miss {
    limit: &'static str,
    /// The miss as a share of the limit, by which limits of unlike kinds are compared.
    share: f64,
    by: String,
    detail: String,
    remedy: &'static str,
}

/// `trips` are the nearest plan, and not valid.
pub(super) fn explain(network: &Network, trips: &[Trip]) -> Error {
    let trips = network.in_fleet_order(trips[..network.vehicle_count()].to_vec());
    let is_forbidden = |(from, to)| network.travel(from, to) == FORBIDDEN;
    let lacks_arcs = trips.iter().flat_map(Trip::arcs).any(is_forbidden);
    let misses: Vec<Miss> = trips
        .iter()
        .enumerate()
        .flat_map(|(vehicle, trip)| misses(network, vehicle, trip))
        .collect();
    let of_limit = |limit: &'static str| misses.iter().filter(move |miss| miss.limit == limit);
    let weight = |miss: &Miss| (of_limit(miss.limit).map(|it| it.share).sum::<f64>(), miss.share);
    let hardest = misses
        .iter()
        .map(|miss| (weight(miss), miss))
        .reduce(|worst, other| if other.0 > worst.0 { other } else { worst });
    let Some((_, Miss { limit, by, detail, remedy, .. })) = hardest.filter(|_| !lacks_arcs) else {
        let reason = "no plan that avoids every forbidden arc was found, though one may exist";
        return Error::new(ErrorKind::NoPlanFound, reason)
            .fix("allow more time or more arcs, or let routes revisit locations");
    };
    let others = match of_limit(limit).count() - 1 {
        0 => String::new(),
        others => format!(", and on {} by no more", counted(others, "other route")),
    };
    let reason = format!(
        "no plan within the limits was found, though one may exist. The hardest to meet is \
         {limit}: the nearest plan misses it by {by} ({detail}){others}"
    );
    Error::new(ErrorKind::NoPlanFound, reason).fix(format!("allow more time, or {remedy}"))
}

fn misses(network: &Network, vehicle: usize, trip: &Trip) -> Vec<Miss> {
    let (problem, limits) = (network.problem(), network.limits(trip.start));
    let (stated, stops) = (problem.vehicles[vehicle].limits, trip.stops.len());
    let who = format!("vehicle {}", quoted(&problem.vehicles[vehicle].name));
    let arcs = trip.arcs().map(|(from, to)| network.travel(from, to));
    let cost: Cost = arcs.filter(|&arc| arc != FORBIDDEN).sum();
    let load: Cost = trip.stops.iter().map(|&stop| network.demand(stop)).sum();
    let excess = network.excess(trip, cost);

    let of_stops = |limit, by: usize, bound: usize, remedy| {
        (by > 0).then(|| Miss {
            limit,
            share: by as f64 / bound.max(1) as f64,
            by: counted(by, "stop"),
            detail: format!("{who} has {stops} against {bound}"),
            remedy,
        })
    };
    let of_sum = |limit, verb, sum: Amount, bound: f64, remedy| Miss {
        limit,
        share: (sum.to_f64() - bound) / bound.max(f64::MIN_POSITIVE),
        by: short(sum.to_f64() - bound, sum),
        detail: format!("{who} {verb} {} against {bound}", short(sum.to_f64(), sum)),
        remedy,
    };
    let (cost, load) = (problem.costs.amount(cost), problem.load_scale.amount(load));
    let misses = [
        of_stops(
            "min_stops",
            excess.missing_stops,
            limits.min_stops,
            "lower it, or use fewer vehicles",
        ),
        of_stops("max_stops", excess.extra_stops, limits.max_stops, RAISE),
        stated
            .max_route
            .filter(|_| excess.cost > 0)
            .map(|most| of_sum("max_route", "costs", cost, most, RAISE)),
        stated
            .capacity
            .filter(|_| excess.load > 0)
            .map(|most| of_sum("capacity", "carries", load, most, RAISE)),
    ];
    misses.into_iter().flatten().collect()
}

const RAISE: &str = "raise it, or add a vehicle";

/// `figure` to the 12 digits that `sum` has, which sheds the error of a float's subtraction.
fn short(figure: f64, sum: Amount) -> String {
    let whole_digits = sum.to_f64().max(1.0).log10() as usize + 1;
    let rounded = format!("{figure:.*}", 12usize.saturating_sub(whole_digits));
    match rounded.parse::<f64>() {
        Ok(rounded) if rounded > 0.0 => rounded.to_string(),
        _ => "a rounding error".into(),
    }
}
