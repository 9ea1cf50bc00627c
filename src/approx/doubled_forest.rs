//! Theorem A.1: paired ends on symmetric costs, within a factor of 3.
//!
//! The cheapest forest in which each tree holds one start or one end costs at most the optimum,
//! and so do the drives from each start to its end. A route goes around its start's tree, drives
//! across, and goes around its end's tree.

use super::circuits::trips_around;
use super::metric::Metric;
use crate::graph::{CostRows, Flow};
use crate::model::{Budget, Cost, Location, Matrix, Network, Node, Trip, Vertex};

pub(super) const FACTOR: u128 = 3;

/// `None` if the budget ran out.
pub(super) fn plan(metric: Metric, budget: &Budget) -> Option<Vec<Trip>> {
    let mut doubled = Flow::new(metric.network.node_count() + metric.network.vehicle_count());
    for (parent, child) in rooted_forest(metric, budget)? {
        doubled.add(parent, child, 1);
        doubled.add(child, parent, 1);
    }
    Some(trips_around(metric, doubled, |depot| roots(metric.network, depot)))
}

/// A vehicle's start, which is its depot's vertex, and its end, which comes after all depots.
fn roots(network: &Network, depot: Node) -> [Vertex; 2] {
    [depot.index(), depot.index() + network.vehicle_count()].map(Vertex::new)
}

/// Prim's method, grown from all starts and ends at once.
fn rooted_forest(metric: Metric, budget: &Budget) -> Option<Vec<(Vertex, Vertex)>> {
    let network = metric.network;
    // Each stop outside the forest, with its cheapest edge into it.
    let mut outside: Vec<((Cost, Vertex), Node)> = Vec::new();
    for stop in network.stops() {
        let edges = network.depots().flat_map(|depot| {
            [metric.cost(depot, stop), metric.cost(stop, depot)]
                .into_iter()
                .zip(roots(network, depot))
        });
        outside.push((edges.min().filter(|_| !budget.is_halted())?, stop));
    }
    let (mut forest, mut row) = (Vec::new(), vec![0; metric.size()]);
    while let Some(nearest) = (0..outside.len()).min_by_key(|&place| outside[place].0.0) {
        if budget.is_halted() {
            return None;
        }
        let ((_, parent), stop) = outside.swap_remove(nearest);
        let joined = Vertex::new(stop.index());
        forest.push((parent, joined));
        metric.fill_row(stop, &mut row);
        for (edge, other) in &mut outside {
            *edge = (row[*other], joined).min(*edge);
        }
    }
    Some(forest)
}

/// Two locations whose costs differ by direction. If the budget runs out there seem to be none,
/// but then no algorithm gets to run either.
pub(super) fn asymmetric_pair(matrix: &Matrix, budget: &Budget) -> Option<[Location; 2]> {
    let locations = (0..matrix.size()).map(Location::new);
    locations.clone().take_while(|_| !budget.is_halted()).find_map(|from| {
        let differs = |&to: &Location| matrix.get(from, to) != matrix.get(to, from);
        Some([from, locations.clone().skip(from.index()).find(differs)?])
    })
}
