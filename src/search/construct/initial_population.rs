//! Starting plans: the assignment's cover patched into a plan, and for a population rounded trees
//! or greedy draws.

use fastrand::Rng;

use super::draft::Draft;
use super::patching::Patcher;
use super::rounding;
use crate::model::{Budget, Network, Node, NodeRoute};
use crate::search::candidate_lists::CandidateLists;
use crate::search::crossover::layout::Layout;
use crate::search::run::{Run, Stint};
use crate::search::tour::kicks;

/// Shares are multiplied by a uniform number to this power: variety, against good initial plans.
const DRAW_NOISE: i32 = 3;
/// The share of greedy initial plans that ignore the relaxation, which can point the wrong way.
const UNADVISED_SHARE: f64 = 0.3;

/// On fewer nodes, where variety counts for more, only half the initial plans are rounded trees.
const FEWEST_NODES_FOR_TREES_ALONE: usize = 400;

/// Steps of this share spread most evenly round a circle.
const GOLDEN_SECTION: f64 = 0.618_034;

/// Patching takes time by the square of the cycles.
const MOST_PATCHED_CYCLES: usize = 300;

/// The most nodes in all plans of a population, which bounds its memory to about 200 MB.
const MOST_POPULATION_NODES: usize = 4_000_000;

/// The most plans that a population may have. Each thread gets one in any case.
pub(in crate::search) fn most(lists: &CandidateLists, run: &Run) -> usize {
    (MOST_POPULATION_NODES / lists.network.node_count()).max(run.threads)
}

/// A new plan of low total. Those of near `ordinal`s come from trees that lie far apart. `None` if
/// the budget ran out.
pub(in crate::search) fn tour(
    lists: &CandidateLists,
    ordinal: usize,
    stint: Stint,
    run: &Run,
    rng: &mut Rng,
) -> Option<Vec<NodeRoute>> {
    if run.budget.is_halted() {
        return None;
    }
    let is_small = lists.network.node_count() < FEWEST_NODES_FOR_TREES_ALONE;
    let trees = &lists.trees.tails;
    let tree = trees
        .iter()
        .rev()
        .nth(((ordinal as f64 * GOLDEN_SECTION).fract() * trees.len() as f64) as usize);
    let tree = tree.filter(|_| !is_small || rng.bool());
    let cover = match tree {
        Some(tree) => rounding::round(lists, tree, run.budget, rng)?,
        None => random_cover(lists, run.budget, rng),
    };
    let routes = patched(lists, &cover, run.budget)?;
    Some(kicks::improve(lists, &routes, stint, run, rng))
}

/// Karp's patching of any permutation. `None` if the budget ran out.
pub(in crate::search) fn patched(
    lists: &CandidateLists,
    successors: &[Node],
    budget: &Budget,
) -> Option<Vec<NodeRoute>> {
    let mut cover = Layout::new(lists, successors);
    let mut draft = Draft::new(lists, &cover);
    draft.touch_all();
    let is_mended = Patcher::new(lists).mend(&mut draft, None, |_| budget.is_halted());
    let links = is_mended.then(|| draft.links())?;
    cover.relink(lists, links);
    Some(cover.routes(lists))
}

/// A permutation with few cycles that keeps most arcs of `cover`, or `cover` itself where patching
/// it is quick.
pub(in crate::search) fn with_few_cycles(
    lists: &CandidateLists,
    cover: &[Node],
    budget: &Budget,
    rng: &mut Rng,
) -> Vec<Node> {
    if Layout::new(lists, cover).chain_count() <= MOST_PATCHED_CYCLES {
        return cover.to_vec();
    }
    greedy_cover(lists, lists.network.nodes().zip(cover.iter().copied()), budget, rng)
}

/// A random permutation of cheap arcs. The relaxation's come first, in an order drawn by their
/// shares.
fn random_cover(lists: &CandidateLists, budget: &Budget, rng: &mut Rng) -> Vec<Node> {
    let support = if rng.f64() < UNADVISED_SHARE { &[][..] } else { &lists.support };
    let draw =
        |&(from, to, share): &(Node, Node, f64)| (share * rng.f64().powi(DRAW_NOISE), from, to);
    let mut drawn: Vec<_> = support.iter().map(draw).collect();
    drawn.sort_unstable_by(|left, right| right.0.total_cmp(&left.0));
    greedy_cover(lists, drawn.into_iter().map(|(_, from, to)| (from, to)), budget, rng)
}

/// A permutation with few cycles. It takes those of `arcs` that are free, then free candidates,
/// and then joins each path to the nearest one left.
fn greedy_cover(
    lists: &CandidateLists,
    arcs: impl Iterator<Item = (Node, Node)>,
    budget: &Budget,
    rng: &mut Rng,
) -> Vec<Node> {
    let mut paths = Paths::new(lists.network);
    for (from, to) in arcs {
        paths.join_if_free(from, to);
    }
    let mut tails: Vec<Node> = lists.network.nodes().collect();
    rng.shuffle(&mut tails);
    tails
        .retain(|&from| !lists.outgoing(from).iter().any(|arc| paths.join_if_free(from, arc.node)));
    tails.retain(|&from| paths.successors[from] == Node::NONE);

    let mut heads: Vec<Node> = lists.network.nodes().filter(|&to| !paths.is_entered[to]).collect();
    for from in tails {
        let rank =
            |to: Node| (to == paths.far_ends[from], lists.price(from, to) + lists.column_dual(to));
        let choices = if budget.is_halted() { 1 } else { heads.len() };
        let nearest = (0..choices).min_by_key(|&place| rank(heads[place]));
        paths.join(from, heads.swap_remove(nearest.expect("as many heads as tails")));
    }
    paths.successors
}

/// Paths that share no node, at first each node alone.
struct Paths {
    successors: Vec<Node>,
    is_entered: Vec<bool>,
    /// For a node at either end of a path, the other end.
    far_ends: Vec<Node>,
}

impl Paths {
    fn new(network: &Network) -> Self {
        let size = network.node_count();
        Self {
            successors: vec![Node::NONE; size],
            is_entered: vec![false; size],
            far_ends: network.nodes().collect(),
        }
    }

    /// Closes no cycle, but for the loop of an idle depot.
    fn join_if_free(&mut self, from: Node, to: Node) -> bool {
        let are_ends = self.successors[from] == Node::NONE && !self.is_entered[to];
        let is_free = are_ends && (self.far_ends[from] != to || from == to);
        if is_free {
            self.join(from, to);
        }
        is_free
    }

    fn join(&mut self, from: Node, to: Node) {
        let (first, last) = (self.far_ends[from], self.far_ends[to]);
        (self.successors[from], self.is_entered[to]) = (to, true);
        (self.far_ends[first], self.far_ends[last]) = (last, first);
    }
}
