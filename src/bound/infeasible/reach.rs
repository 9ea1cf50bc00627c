//! Proves a problem impossible where forbidden arcs cut off some stops, or a vehicle from its end.

use super::reasons::{named, quoted, with_remedy};
use crate::model::wording;
use crate::model::{Budget, Error, Network, Node};

/// Up to so many unlike paired vehicles are followed one by one: more proofs, against two passes
/// over a sparse matrix for each.
const MOST_FOLLOWED: usize = 32;

/// Where no arc is forbidden, it reads only a few rows. It finds nothing if the budget runs out.
pub(in crate::bound) fn check(network: &Network, budget: &Budget) -> Result<(), Error> {
    find_reason(network, budget).map_or(Ok(()), |reason| Err(with_remedy(network, reason)))
}

fn find_reason(network: &Network, budget: &Budget) -> Option<String> {
    let has_arc = |from, to| network.cost(from, to).is_some();
    let from_starts = |depots: &[Node]| unreached(network, depots, has_arc, budget);
    let to_ends =
        |depots: &[Node]| unreached(network, depots, |near, far| has_arc(far, near), budget);
    let these = |stops: &[Node]| match stops.len() {
        1 => named(network, stops),
        count => format!("these {count} stops ({})", named(network, stops)),
    };

    let mut depots: Vec<Node> = network.depots().collect();
    let shut_out = from_starts(&depots)?;
    if !shut_out.is_empty() {
        return Some(format!("no way leads to {} from a start", these(&shut_out)));
    }
    let shut_in = to_ends(&depots)?;
    if !shut_in.is_empty() {
        return Some(format!("no way leads from {} to an end", these(&shut_in)));
    }

    let sides = |depot: &Node| (network.origin(*depot), network.destination(*depot));
    depots.sort_by_key(sides);
    depots.dedup_by_key(|depot| sides(depot));
    if !network.is_paired() || depots.len() > MOST_FOLLOWED {
        return None;
    }
    let mut unserved: Vec<Node> = network.stops().collect();
    for depot in depots {
        let mut off_route = [from_starts(&[depot])?, to_ends(&[depot])?].concat();
        off_route.sort_unstable();
        off_route.dedup();
        if off_route.len() == network.stop_count() && !has_arc(depot, depot) {
            return Some(stranded(network, depot));
        }
        unserved.retain(|stop| off_route.binary_search(stop).is_ok());
    }
    (!unserved.is_empty())
        .then(|| format!("no vehicle can both reach {} and go on to its own end", these(&unserved)))
}

fn stranded(network: &Network, depot: Node) -> String {
    let problem = network.problem();
    let vehicle = &problem.vehicles[network.vehicle_of(depot)];
    let place = |side: Option<_>, open: &str| side.map_or(open.into(), |at| quoted(problem, at));
    format!(
        "vehicle {} has no way{} from {} to {}",
        wording::quoted(&vehicle.name),
        if network.limits(depot).min_stops > 0 { " through a stop" } else { "" },
        place(vehicle.start, "its open start"),
        place(vehicle.end, "its open end"),
    )
}

/// Arcs that lead to every stop from one of `starts`. `None` if there are none, or the budget ran
/// out.
pub(in crate::bound) fn spanning_arcs(
    network: &Network,
    starts: &[Node],
    budget: &Budget,
) -> Option<Vec<(Node, Node)>> {
    let mut arcs = Vec::new();
    let take = |from, to| network.cost(from, to).inspect(|_| arcs.push((from, to))).is_some();
    unreached(network, starts, take, budget)?.is_empty().then_some(arcs)
}

/// The stops that no chain of links through stops joins to `roots`. `None` if the budget ran out.
fn unreached(
    network: &Network,
    roots: &[Node],
    mut is_linked: impl FnMut(Node, Node) -> bool,
    budget: &Budget,
) -> Option<Vec<Node>> {
    let (mut frontier, mut unreached) = (roots.to_vec(), Vec::from_iter(network.stops()));
    while let Some(near) = frontier.pop().filter(|_| !unreached.is_empty()) {
        if budget.is_halted() {
            return None;
        }
        frontier.extend(unreached.extract_if(.., |&mut far| is_linked(near, far)));
    }
    Some(unreached)
}
