//! Turns a circulation through the stops into routes.

use super::metric::Metric;
use crate::graph::{Flow, shortcut_repeats};
use crate::model::{Node, NodeRoute, Vertex};

/// For each vehicle, the route from its start to its end that follows the Euler circuits through its
/// `roots`. In `circulation` the stops have their numbers in the network.
pub(super) fn routes_around<const ROOTS: usize>(
    metric: Metric,
    mut circulation: Flow,
    roots: impl Fn(Node) -> [Vertex; ROOTS],
) -> Vec<NodeRoute> {
    let (network, node) = (metric.network, |vertex: Vertex| Node::new(vertex.index()));
    let walk = |depot: Node| {
        let circuits = roots(depot).map(|root| circulation.take_euler_circuit(root));
        let stops = circuits.into_iter().flatten().filter(|it| it.index() < network.stop_count());
        let depot = [Vertex::new(depot.index())];
        depot.into_iter().chain(stops).chain(depot).collect()
    };
    let mut walks: Vec<Vec<Vertex>> = network.depots().map(walk).collect();
    shortcut_repeats(&mut walks, |from, to| metric.cost(node(from), node(to)));
    let route = |(depot, walk): (Node, Vec<Vertex>)| NodeRoute {
        start: depot,
        stops: walk[1..walk.len() - 1].iter().copied().map(node).collect(),
        end: depot,
    };
    network.depots().zip(walks).map(route).collect()
}
