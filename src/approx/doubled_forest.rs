//! Theorem A.1: paired ends on symmetric costs, within a factor of 3.
//!
//! The cheapest forest in which each tree holds one start or one end costs at most the optimum,
//! and so do the drives from each start to its end. A route goes around its start's tree, drives
//! across, and goes around its end's tree.

use super::circuits::routes_around;
use super::metric::Metric;
use super::premises;
use crate::graph::scan::first_undercut;
use crate::graph::triangle::{Detour, Triangles};
use crate::graph::{CostRows, Flow};
use crate::model::{Budget, Cost, Location, Network, Node, NodeRoute, Vertex};

pub(super) const FACTOR: u128 = 3;

/// The vehicles whose triangles are tested in one pass over the matrix: fewer passes, against memory.
const VEHICLES_AT_ONCE: usize = 64;

/// `None` if the budget ran out.
pub(super) fn plan(metric: Metric, budget: &Budget) -> Option<Vec<NodeRoute>> {
    let mut doubled = Flow::new(metric.network.node_count() + metric.network.vehicle_count());
    for (parent, child) in rooted_forest(metric, budget)? {
        doubled.add(parent, child, 1);
        doubled.add(child, parent, 1);
    }
    Some(routes_around(metric, doubled, |depot| roots(metric.network, depot)))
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

/// The walk drives backwards along arcs out of a start and into an end, whatever the way back costs
/// in the matrix. So its shortcuts need triangles that no route's own arcs make. This tests those,
/// which for a round trip are among the usual ones.
pub(super) fn backward_triangles(metric: Metric, budget: &Budget) -> Triangles {
    let (network, slack) = (metric.network, premises::slack(metric.network));
    let sides = |&depot: &Node| (network.origin(depot), network.destination(depot));
    let mut depots: Vec<Node> = network.depots().filter(|it| sides(it).0 != sides(it).1).collect();
    depots.sort_by_key(sides);
    depots.dedup_by_key(|depot| sides(depot));
    let broken = |corners: [Option<Location>; 3]| {
        let [from, via, to] = corners.map(|corner| corner.expect("no side is open"));
        Triangles::BrokenBy(Detour { from, via, to })
    };
    let mut row = vec![0; metric.size()];
    for depots in depots.chunks(VEHICLES_AT_ONCE) {
        // Each start and end, with its edge to every stop.
        let mut stars: Vec<(Option<Location>, Vec<Cost>)> = Vec::new();
        for &depot in depots {
            let ((start, end), across) = (sides(&depot), metric.cost(depot, depot) + slack);
            let outward: Vec<Cost> = network.stops().map(|to| metric.cost(depot, to)).collect();
            let inward: Vec<Cost> = network.stops().map(|from| metric.cost(from, depot)).collect();
            let stop_at = |place| network.origin(Node::new(place));
            if let Some(place) = first_undercut(&outward, across, &inward) {
                return broken([start, end, stop_at(place)]);
            }
            if let Some(place) = first_undercut(&inward, across, &outward) {
                return broken([stop_at(place), start, end]);
            }
            stars.extend([(start, outward), (end, inward)]);
        }
        for from in network.stops() {
            if budget.is_halted() {
                return Triangles::Unchecked;
            }
            metric.fill_row(from, &mut row);
            row[from] = 0;
            for (via, edges) in &stars {
                if let Some(to) = first_undercut(&row[..edges.len()], edges[from] + slack, edges) {
                    return broken([network.origin(from), *via, network.origin(Node::new(to))]);
                }
            }
        }
    }
    Triangles::Hold
}
