//! A start for problems with many stops at or near one address.
//!
//! Such a crowd fills every candidate list, so that the search cannot see past it. Planning for one
//! stop of each crowd settles the order of the crowds, and the full search goes on from there.

use crate::bound::{self, Ascent};
use crate::graph::Assignment;
use crate::model::{Budget, Cost, Network, Node, NodeRoute, Options};
use crate::search::Search;

/// Fewer stops than this leave room in each other's candidate lists.
const SMALLEST_CROWD: usize = 6;
/// What makes a crowd, and when a coarse plan is worth its time: the dearest round trip within it,
/// in mean arcs, and the share of the stops that must fall away. Towns have many loose groups,
/// which the full search handles well.
const CROWD_KINDS: [(f64, f64); 2] = [(1.0, 0.7), (0.0, 0.1)];
/// The stops that show whether a pass over all could find enough crowds.
const SAMPLED_STOPS: usize = 100;
/// The coarse search's iterations for each of its nodes: about its first two rounds.
const ITERATIONS_PER_NODE: u64 = 12;

/// `mean_arc` is that of a fair plan. `None` where the stops form no crowds.
pub(super) fn plan(
    network: &Network,
    mean_arc: Cost,
    options: &Options,
    budget: &Budget,
) -> Option<Vec<NodeRoute>> {
    // A crowd's first stop stands for its place, and not for its load or its time.
    if network.has_route_limits() {
        return None;
    }
    let stops_needed = network.min_stops() * network.vehicle_count();
    let crowds = CROWD_KINDS.into_iter().find_map(|(arcs, least_saving)| {
        let reach = (arcs * mean_arc as f64) as Cost;
        let is_likely = crowded_share(network, reach) >= least_saving / 2.0;
        let crowds = is_likely.then(|| crowds(network, reach, budget))??;
        let too_many = ((1.0 - least_saving) * network.stop_count() as f64) as usize;
        (stops_needed..too_many).contains(&crowds.len()).then_some(crowds)
    })?;
    let leaders: Vec<_> = crowds.iter().filter_map(|crowd| network.origin(crowd[0])).collect();
    let coarse = network.on_stops(&leaders);
    let budget = budget.aside(ITERATIONS_PER_NODE * coarse.node_count() as u64);

    let mut cover = Assignment::of(&coarse);
    cover.solve(&coarse, &budget).ok()?;
    let mut search = Search::new(&coarse, options, &budget);
    search.raise_bounds(bound::from_total(&coarse, cover.lower_bound()), cover.lower_bound());
    search.take_advice(Ascent::new(&coarse, &cover, &budget)?.advice());
    while search.verdict().is_none() {
        search.round();
    }
    let depot = |depot| network.depot_of(coarse.vehicle_of(depot));
    let expand = |route: NodeRoute| NodeRoute {
        start: depot(route.start),
        stops: route.stops.iter().flat_map(|&leader| crowds[leader].iter().copied()).collect(),
        end: depot(route.end),
    };
    Some(search.finish().0.into_iter().map(expand).collect())
}

/// All stops, in crowds or alone, in ascending order of the first. No round trip from a crowd's
/// first stop to another costs more than `reach`. `None` if the budget ran out.
fn crowds(network: &Network, reach: Cost, budget: &Budget) -> Option<Vec<Vec<Node>>> {
    let mut is_taken = vec![false; network.stop_count()];
    let (mut crowds, mut row) = (Vec::new(), vec![0; network.node_count()]);
    for first in network.stops() {
        if is_taken[first] {
            continue;
        }
        if budget.is_halted() {
            return None;
        }
        let others =
            near(network, first, reach, &mut row).filter(|&stop| stop > first && !is_taken[stop]);
        let mut crowd: Vec<Node> = [first].into_iter().chain(others).collect();
        if crowd.len() < SMALLEST_CROWD {
            crowd.truncate(1);
        }
        crowd.iter().for_each(|&stop| is_taken[stop] = true);
        crowds.push(crowd);
    }
    Some(crowds)
}

/// Of a sample of the stops, the share that could each lead a crowd.
fn crowded_share(network: &Network, reach: Cost) -> f64 {
    let mut row = vec![0; network.node_count()];
    let sample = network.stops().step_by((network.stop_count() / SAMPLED_STOPS).max(1));
    let is_crowded =
        |&stop: &Node| near(network, stop, reach, &mut row).count() + 1 >= SMALLEST_CROWD;
    sample.clone().filter(is_crowded).count() as f64 / sample.len() as f64
}

/// The stops to which a round trip from `first` costs `reach` at most.
fn near(
    network: &Network,
    first: Node,
    reach: Cost,
    row: &mut [Cost],
) -> impl Iterator<Item = Node> {
    network.fill_row(first, row);
    network.stops().filter(move |&stop| {
        row[stop] <= reach
            && network.cost(stop, first).is_some_and(|back| row[stop] + back <= reach)
    })
}

#[cfg(test)]
mod tests {
    use crate::{Costs, Options, Problem, solve};

    #[test]
    fn many_stops_at_each_address_cost_no_more_than_one() {
        let mut rng = fastrand::Rng::with_seed(7);
        let addresses: Vec<[f64; 2]> =
            (0..14).map(|_| [(); 2].map(|()| f64::from(rng.u16(..1000)))).collect();
        let value = |copies: usize| {
            let places = addresses.repeat(copies);
            let cost = |from: &[f64; 2], to: &[f64; 2]| {
                (from[0] - to[0]).abs() + 3.0 * (to[1] - from[1]).max(0.0)
            };
            let rows: Vec<Vec<f64>> = places
                .iter()
                .map(|from| places.iter().map(|to| cost(from, to)).collect())
                .collect();
            let problem = Problem::builder(Costs::from_rows(&rows).unwrap()).build().unwrap();
            solve(&problem, &Options::new().iterations(1000).threads(1)).unwrap().value()
        };
        assert_eq!(value(30), value(1));
    }
}
