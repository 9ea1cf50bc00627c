//! Branch and cut, by turns with the search or alongside it. The search's best plan prunes the
//! tree, and the tree gives back its bound and any better plan.
//!
//! Plans come first: the tree earns its time as a share of what the search has had.

use std::time::Duration;

use crate::bound::{Ascent, BranchAndCut, Slice, Start};
use crate::graph::Assignment;
use crate::model::certificate::{Argument, Evidence, Step};
use crate::model::{Budget, Cost, Error, Network, Node, Objective, Options, relative_gap};
use crate::search::Search;

/// The tree's work for each unit of the search's, after 0, 1 and more rounds in a row without a
/// better plan: sooner proofs, against sooner plans.
const SHARES: [f64; 3] = [1.0 / 3.0, 1.0, 6.0];
/// Beyond so many nodes a proof is out of reach, and the share stays the first.
const MOST_NODES_TO_PROVE: usize = 600;
/// With a gap of more than so many of the plan's mean arcs a proof is far off, and the share stays
/// short of the last.
const MOST_ARCS_OF_GAP: f64 = 3.0;
/// Beyond so many nodes a tree could leave more arcs open than its checker accepts.
const MOST_NODES: usize = 4096;
/// About what the LP takes to overtake the ascent on road costs, per cell of the matrix.
const TIME_PER_ARC: Duration = Duration::from_nanos(1500);
/// In a counted run, the pivots that take about as long as one of the search's iterations.
const PIVOTS_PER_ITERATION: f64 = 0.25;
/// Once the search has stagnated, the tree goes on while doubling its time closes this share of
/// the gap: more proofs, against a later end where none comes.
const LEAST_CLOSED_SHARE: f64 = 0.2;
/// The first cuts hold each node about so many times: fewer rounds of cuts, against a slow first
/// one. Limits bring larger sets.
const FIRST_SETS_PER_NODE: usize = 20;
const FIRST_SETS_UNDER_LIMITS: usize = 60;

pub(super) struct Prover<'a> {
    network: &'a Network<'a>,
    cover: &'a Assignment,
    budget: &'a Budget,
    threads: usize,
    wanted_gap: Option<f64>,
    is_wanted: bool,
    /// Made at its first turn, when the ascent can advise it.
    tree: Option<BranchAndCut<'a>>,
    /// What the next turn may take: seconds, or in a counted run the search's iterations.
    credit: f64,
}

impl<'a> Prover<'a> {
    pub(super) fn new(
        network: &'a Network<'a>,
        cover: &'a Assignment,
        options: &Options,
        budget: &'a Budget,
    ) -> Self {
        Self {
            network,
            cover,
            budget,
            threads: options.thread_count(),
            wanted_gap: options.gap_percent.map(|percent| percent / 100.0),
            is_wanted: !options.leaves_proof,
            tree: None,
            credit: 0.0,
        }
    }

    /// One round of the search, and the turn that the round before it earned the tree.
    ///
    /// # Errors
    /// If the tree finds that no plan exists.
    pub(super) fn share_round(
        &mut self,
        search: &mut Search,
        ascent: &Ascent,
    ) -> Result<(), Error> {
        let (network, budget) = (self.network, self.budget);
        let before = best_total(search);
        if self.tree.is_none() && self.credit > 0.0 && self.is_worthwhile() {
            let plan = search.valid_plan();
            self.tree = Some(BranchAndCut::new(&start(network, self.cover, ascent, plan), budget));
        }
        let round = |search: &mut Search| {
            let began = work_done(budget);
            if search.verdict().is_none() {
                search.round();
            }
            work_done(budget) - began
        };
        let work = if self.threads == 1 {
            self.take_turn(before);
            self.report_to(search)?;
            round(search)
        } else {
            let (work, ()) = rayon::join(|| round(search), || self.take_turn(before));
            self.report_to(search)?;
            work
        };
        self.credit = work * self.share(best_total(search), search.fruitless_rounds());
        Ok(())
    }

    /// A tree that is not begun yet never will be.
    pub(super) fn give_way(&mut self) {
        self.is_wanted = false;
    }

    /// Goes on alone, for as long as a proof seems to be coming.
    pub(super) fn persist(&mut self, search: &mut Search) -> Result<(), Error> {
        let gap = |prover: &Self, search: &Search| {
            Some((best_total(search)? - prover.tree.as_ref()?.lower_bound()) as f64)
        };
        while let Some(before) = gap(self, search).filter(|&gap| gap > 0.0) {
            self.credit = self.budget.elapsed().as_secs_f64();
            self.take_turn(best_total(search));
            self.report_to(search)?;
            if gap(self, search) > Some(before * (1.0 - LEAST_CLOSED_SHARE)) {
                break;
            }
        }
        Ok(())
    }

    pub(super) fn argument(&self) -> Argument {
        self.tree.as_ref().map(BranchAndCut::argument).unwrap_or_default()
    }

    /// Where the tree's share would end before it raises the bound, the search has all the time.
    fn is_worthwhile(&self) -> bool {
        let (network, nodes) = (self.network, self.network.node_count());
        let is_total = network.objective() == Objective::Total || network.vehicle_count() == 1;
        let needed = TIME_PER_ARC.mul_f64((nodes as f64).powi(2));
        let part = self.share(None, 0) / (1.0 + self.share(None, 0));
        let has_time = self.budget.time_left().is_none_or(|left| needed <= left.mul_f64(part));
        self.is_wanted && self.cover.is_solved() && is_total && nodes <= MOST_NODES && has_time
    }

    fn share(&self, best_total: Option<Cost>, fruitless_rounds: usize) -> f64 {
        let nodes = self.network.node_count();
        let is_near = best_total.zip(self.tree.as_ref()).is_some_and(|(total, tree)| {
            (total - tree.lower_bound()) as f64 <= MOST_ARCS_OF_GAP * total as f64 / nodes as f64
        });
        let last_step = if nodes > MOST_NODES_TO_PROVE { 0 } else { 1 + usize::from(is_near) };
        let step = fruitless_rounds.min(last_step);
        // The tree uses one thread, so the same share of all the work is a longer turn. Up to the
        // length of a round, that keeps no other thread waiting.
        SHARES[step].max((SHARES[step] * self.threads as f64).min(1.0))
    }

    fn take_turn(&mut self, best_total: Option<Cost>) {
        let Some(tree) = &mut self.tree else { return };
        let mut slice = match self.budget.iterations_left() {
            Some(_) => Slice::of_pivots(self.budget, (self.credit * PIVOTS_PER_ITERATION) as u64),
            None => Slice::of_time(self.budget, Duration::from_secs_f64(self.credit)),
        };
        tree.lower_cutoff(best_total.unwrap_or(Cost::MAX));
        tree.advance(&mut slice, |tree| {
            let gap = |total| relative_gap(total as f64, tree.lower_bound() as f64);
            best_total.and_then(gap).zip(self.wanted_gap).is_some_and(|(gap, wanted)| gap <= wanted)
        });
    }

    fn report_to(&mut self, search: &mut Search) -> Result<(), Error> {
        let Some(tree) = &mut self.tree else { return Ok(()) };
        tree.check_possible()?;
        if let Some(routes) = tree.take_plan() {
            search.offer(routes);
        }
        search.raise_bounds(tree.lower_bound(), tree.lower_bound());
        Ok(())
    }
}

/// Begins from the arcs that the ascent uses, and those of `plan`, the permutation of a valid plan.
pub(super) fn start<'a>(
    network: &'a Network<'a>,
    cover: &'a Assignment,
    ascent: &Ascent,
    plan: Option<Vec<Node>>,
) -> Start<'a> {
    let cost = |(from, &to)| network.cost(from, to);
    let total = plan.as_ref().and_then(|plan| network.nodes().zip(plan).map(cost).sum());
    let used = ascent.support().map(|(from, to, _)| (from, to));
    let arcs = used.chain(network.nodes().zip(plan.unwrap_or_default()));
    let arcs = arcs.filter(|&(from, to)| network.cost(from, to).is_some()).collect();
    Start { network, cover, arcs, sets: widest_moats(network, ascent), total }
}

/// The sets of stops that have the largest duals in the ascent's bound.
fn widest_moats(network: &Network, ascent: &Ascent) -> Vec<Vec<Node>> {
    let Evidence::Tree(tree) = ascent.argument().evidence else { return Vec::new() };
    let Some(Step::Duals(duals)) = tree.steps.first() else { return Vec::new() };
    let mut cuts = duals.cuts.clone();
    cuts.sort_by_key(|&(_, dual)| std::cmp::Reverse(dual));
    let sets = cuts.iter().map(|&(cut, _)| &tree.cuts[cut]);
    let sets =
        sets.map(|cut| &tree.lists[cut.list][cut.places.clone()]).filter(|set| set.len() > 1);
    let within_room = |room: &mut usize, set: &[Node]| {
        *room = room.checked_sub(set.len())?;
        Some(set.to_vec())
    };
    let per_node =
        if network.has_route_limits() { FIRST_SETS_UNDER_LIMITS } else { FIRST_SETS_PER_NODE };
    sets.scan(per_node * network.node_count(), within_room).collect()
}

/// Wherever there is a tree, a plan's value is its total.
fn best_total(search: &Search) -> Option<Cost> {
    Some(search.valid_score()?.value)
}

/// A clock that runs in iterations where those are counted, and else in seconds.
fn work_done(budget: &Budget) -> f64 {
    match budget.iterations_left() {
        Some(_) => budget.iterations_spent() as f64,
        None => budget.elapsed().as_secs_f64(),
    }
}
