//! Rounds one of the relaxation's arborescences into a permutation, after Christofides: cheapest
//! arcs balance it, and a walk along all arcs then skips its repeats.
//!
//! Near the relaxation's optimum few nodes are out of balance. So on nearly metric costs the result
//! is far better than a greedy one, above all in its course through the whole town.

use fastrand::Rng;

use crate::graph::{Assignment, CostRows, euler_circuit, shortcut_repeats};
use crate::model::{Budget, Cost, Network, Node, Vertex};
use crate::search::candidate_lists::CandidateLists;

/// `tails` has the tail of the arc into each node. `None` if the budget ran out.
pub(in crate::search) fn round(
    lists: &CandidateLists,
    tails: &[Node],
    budget: &Budget,
    rng: &mut Rng,
) -> Option<Vec<Node>> {
    let mut arcs: Vec<(Node, Node)> = tails.iter().copied().zip(lists.network.nodes()).collect();
    arcs.extend(Imbalance::of(lists, tails).cheapest_arcs(budget)?);
    rng.shuffle(&mut arcs);
    let node = |vertex: Vertex| Node::new(vertex.index());
    let mut walks = closed_walks(lists.network, &arcs);
    shortcut_repeats(&mut walks, |from, to| lists.price(node(from), node(to)));
    let mut successors = vec![Node::NONE; tails.len()];
    for arc in walks.iter().flat_map(|walk| walk.windows(2)) {
        successors[arc[0]] = node(arc[1]);
    }
    Some(successors)
}

/// The nodes that no arc leaves, and for each of them one that is left once too often.
struct Imbalance<'a> {
    lists: &'a CandidateLists<'a>,
    leaves: Vec<Node>,
    forks: Vec<Node>,
}

impl<'a> Imbalance<'a> {
    fn of(lists: &'a CandidateLists<'a>, tails: &[Node]) -> Self {
        let mut is_left = vec![false; tails.len()];
        let is_left_again = |&tail: &Node| std::mem::replace(&mut is_left[tail], true);
        let mut forks: Vec<Node> = tails.iter().copied().filter(is_left_again).collect();
        forks.sort_unstable();
        let leaves = lists.network.nodes().filter(|&node| !is_left[node]).collect();
        Self { lists, leaves, forks }
    }

    fn cheapest_arcs(&self, budget: &Budget) -> Option<Vec<(Node, Node)>> {
        let column_duals = self.forks.iter().map(|&fork| -self.lists.trees.multipliers[fork]);
        let mut assignment = Assignment::from_column_duals(column_duals.collect());
        assignment.solve(self, budget).ok()?;
        let forks = assignment.successors().iter().map(|&fork| self.forks[fork]);
        Some(self.leaves.iter().copied().zip(forks).collect())
    }
}

impl CostRows for Imbalance<'_> {
    fn size(&self) -> usize {
        self.leaves.len()
    }

    fn fill_row(&self, leaf: Node, row: &mut [Cost]) {
        let from = self.leaves[leaf];
        row.iter_mut()
            .zip(&self.forks)
            .for_each(|(price, &to)| *price = self.lists.price(from, to));
    }
}

/// One Euler walk through each connected part of `arcs`, which are balanced. It begins and ends
/// at a depot, and skips that in between.
fn closed_walks(network: &Network, arcs: &[(Node, Node)]) -> Vec<Vec<Vertex>> {
    let mut first_arcs = vec![None; network.node_count()];
    let next_arcs: Vec<Option<usize>> =
        arcs.iter().enumerate().map(|(arc, &(from, _))| first_arcs[from].replace(arc)).collect();
    let walk_from = |depot: Node| {
        first_arcs[depot]?;
        let mut walk = euler_circuit(depot, |node| {
            let arc = first_arcs[node]?;
            first_arcs[node] = next_arcs[arc];
            Some(arcs[arc].1)
        });
        walk.retain(|&node| node != depot);
        let closed = [depot].into_iter().chain(walk).chain([depot]);
        Some(closed.map(|node| Vertex::new(node.index())).collect())
    };
    network.depots().filter_map(walk_from).collect()
}
