//! Theorem A.2: routes that return to their own start, by repeated cheapest cycle covers.
//!
//! The depots are the *roots*, and a root alone is a cycle of no cost. Each cover costs at most
//! the optimum, and at least halves the stops that remain.

use super::circuits::routes_around;
use super::metric::Metric;
use crate::graph::{Assignment, Flow};
use crate::model::{Budget, Network, Node, NodeRoute, Vertex};

/// The most covers that are added up: ⌊log₂ m⌋ + 1 for m stops. This is the paper's n − k where
/// no two vehicles share a start.
pub(super) fn factor(network: &Network) -> u128 {
    u128::from(network.stop_count().max(1).ilog2()) + 1
}

/// `None` if the budget ran out.
pub(super) fn plan(metric: Metric, budget: &Budget) -> Option<Vec<NodeRoute>> {
    let network = metric.network;
    let vertex = |node: Node| Vertex::new(node.index());
    let mut covers = Assignment::new(network.node_count());
    let mut union = Flow::new(network.node_count());
    let (mut stops_left, mut rounds) = (network.stop_count(), 0);
    while stops_left > 0 {
        covers.solve(&metric, budget).ok()?;
        for mut cycle in cycles(covers.successors()) {
            // One node stays: a root if there is one, as roots have the highest numbers.
            let keeper = cycle.iter().copied().max()?;
            cycle.retain(|&node| node == keeper || !network.is_depot(node));
            for (&from, &to) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                union.add(vertex(from), vertex(to), (from != to).into());
            }
            stops_left -= cycle.len() - 1;
            cycle.into_iter().filter(|&node| node != keeper).for_each(|stop| covers.remove(stop));
        }
        rounds += 1;
    }
    assert!(rounds <= factor(network), "each cover halves the stops");
    Some(routes_around(metric, union, |depot| [vertex(depot)]))
}

/// The cycles of a permutation of some of the nodes.
fn cycles(successors: &[Node]) -> Vec<Vec<Node>> {
    let mut unfollowed = successors.to_vec();
    let mut follow = |node: Node| {
        Some(std::mem::replace(&mut unfollowed[node], Node::NONE))
            .filter(|&next| next != Node::NONE)
    };
    let cycle_through = |first: usize| -> Vec<Node> {
        std::iter::successors(follow(Node::new(first)), |&node| follow(node)).collect()
    };
    (0..successors.len()).map(cycle_through).filter(|cycle| !cycle.is_empty()).collect()
}
