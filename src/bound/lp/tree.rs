//! Branch and cut: the node with the lowest bound is tightened, and split if it survives.
//!
//! The *cutoff* is the total of the best plan known. Every plan below it lies in a node of the tree that is
//! open or was given up, so the least bound among those, or the cutoff, bounds all plans.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::branching::Brancher;
use super::core::{Core, Support};
use super::cutting::{Cutting, Goal, Progress, is_whole};
use super::inequality::{InequalityId, Pool};
use super::pricing::{Pricer, Proof};
use super::setting::{ArcLists, Setting};
use super::units::Units;
use super::{Slice, Start, above_any_valid_total};
use crate::bound::infeasible::reasons::no_way_at_all;
use crate::bound::limits::Needs;
use crate::bound::teams::Teams;
use crate::graph::Assignment;
use crate::model::{Budget, Cost, Error, Evaluator, FORBIDDEN, Network, Node, NodeRoute};

/// Cuts at the root serve every node, so it goes on for longer.
const ROOT_GOAL: Goal = Goal::Tighten { rounds: 12, share: 0.02 };
const NODE_GOAL: Goal = Goal::Tighten { rounds: 2, share: 0.1 };
/// Totals are whole, so a node is refuted once it is anywhere above one unit below the cutoff.
const MARGIN_BELOW_CUTOFF: f64 = 0.9;
/// Of the arcs that survive the root, so many out of each stop or depot join the core: trials that tell the
/// truth, against slower pivots.
const SURVIVORS_IN_CORE: usize = 5;
/// The work ends where the tree and its cuts take about this much memory.
const MOST_BYTES: usize = 300_000_000;
/// Beyond so many stops and depots a list of the surviving arcs could take as much again, so none is made.
const MOST_NODES_WITH_SURVIVORS: usize = 3000;

pub(super) const ROOT: usize = 0;

#[derive(Default)]
pub(super) struct TreeNode {
    /// The best of its own proof and of those around it.
    bound: Cost,
    pub(super) proof: Option<Proof>,
    /// The nodes that it was split into, each with its side of the branch: "at most" first.
    pub(super) parts: Option<[(usize, InequalityId); 2]>,
    /// Where its loop will begin.
    core: Option<Core>,
}

pub(crate) struct BranchAndCut<'a> {
    pub(super) network: &'a Network<'a>,
    cover: &'a Assignment,
    teams: Teams,
    needs: Option<Needs>,
    pub(super) pool: Pool,
    pub(super) nodes: Vec<TreeNode>,
    current: Option<(usize, Cutting)>,
    /// By bound, and then by the bits of the parent's unrounded bound.
    waiting: BinaryHeap<Reverse<(Cost, u64, usize)>>,
    /// The least bound of a node that could be neither refuted nor split.
    given_up: Cost,
    cutoff: Cost,
    /// The arcs that the root's duals leave to plans below some cutoff, and that cutoff.
    survivors: Option<(ArcLists, Cost)>,
    brancher: Brancher,
    new_plan: Option<Vec<NodeRoute>>,
    node_bytes: usize,
}

impl<'a> BranchAndCut<'a> {
    pub(crate) fn new(start: &Start<'a>, budget: &Budget) -> Self {
        let (network, mut pool, teams) =
            (start.network, Pool::default(), Teams::alike(start.network));
        let needs = network.has_route_limits().then(|| Needs::new(network, budget)).flatten();
        let core = start.core(&mut pool, &teams, needs.as_ref());
        Self {
            network,
            cover: start.cover,
            teams,
            needs,
            pool,
            nodes: vec![TreeNode::default()],
            current: Some((ROOT, Cutting::new(core, ROOT_GOAL))),
            waiting: BinaryHeap::new(),
            given_up: FORBIDDEN,
            cutoff: start.cutoff().min(above_any_valid_total(network)),
            survivors: None,
            brancher: Brancher::default(),
            new_plan: None,
            node_bytes: 0,
        }
    }

    /// Some valid plan has this total.
    pub(crate) fn lower_cutoff(&mut self, total: Cost) {
        self.cutoff = self.cutoff.min(total);
    }

    /// No plan has a lower total.
    pub(crate) fn lower_bound(&self) -> Cost {
        let current = self.current.as_ref().map(|&(node, _)| self.nodes[node].bound);
        let waiting = self.waiting.peek().map(|&Reverse((bound, ..))| bound);
        current.into_iter().chain(waiting).fold(self.cutoff.min(self.given_up), Cost::min)
    }

    /// # Errors
    /// If it has refuted every node, whatever the total.
    pub(crate) fn check_possible(&self) -> Result<(), Error> {
        match self.lower_bound() < above_any_valid_total(self.network) {
            true => Ok(()),
            false => Err(no_way_at_all(self.network)),
        }
    }

    /// A valid plan that was below the cutoff, if one has turned up since the last call.
    pub(crate) fn take_plan(&mut self) -> Option<Vec<NodeRoute>> {
        self.new_plan.take()
    }

    pub(crate) fn has_branched(&self) -> bool {
        self.nodes.len() > 1
    }

    /// Whether more work would change nothing.
    pub(crate) fn is_finished(&self) -> bool {
        let has_no_node = self.current.is_none() && self.waiting.is_empty();
        has_no_node || self.node_bytes + self.pool.bytes() > MOST_BYTES
    }

    /// Works until the slice is over, nothing is left to do, or `is_enough` holds.
    pub(crate) fn advance(&mut self, slice: &mut Slice, is_enough: impl Fn(&Self) -> bool) {
        while !self.is_finished() && !is_enough(self) && !slice.is_over() {
            self.list_survivors(slice.budget);
            if let Some((node, cutting)) = self.current.take().or_else(|| self.next_waiting()) {
                self.work_on(node, cutting, slice);
            }
        }
    }

    fn next_waiting(&mut self) -> Option<(usize, Cutting)> {
        let Reverse((_, _, node)) = self.waiting.pop()?;
        let core = self.nodes[node].core.take().expect("a waiting node has a core");
        self.node_bytes -= core.bytes();
        Some((node, Cutting::new(core, NODE_GOAL)))
    }

    /// One step of the node's loop, after which it is refuted, split, given up or current again.
    fn work_on(&mut self, node: usize, mut cutting: Cutting, slice: &mut Slice) {
        if self.nodes[node].bound >= self.cutoff {
            return;
        }
        let progress = cutting.step(&mut self.setting().0, slice);
        self.keep_proof(node, &cutting);
        match progress {
            _ if self.nodes[node].bound >= self.cutoff => {}
            Progress::Unfinished => self.current = Some((node, cutting)),
            Progress::Solved(support, _) if is_whole(&support) => {
                self.keep_plan(&support);
                self.give_up(node);
            }
            Progress::Solved(support, objective) => {
                let (setting, brancher) = &mut self.setting();
                match brancher.split(&cutting.core, &support, objective, setting, slice) {
                    Some(sides) => {
                        let sides = sides.map(|side| self.pool.id_of(side));
                        self.split(node, cutting.core, sides, slice.budget);
                    }
                    None => self.give_up(node),
                }
            }
            Progress::CutOff | Progress::Failed => self.give_up(node),
        }
    }

    fn setting(&mut self) -> (Setting<'_>, &mut Brancher) {
        let setting = Setting {
            network: self.network,
            teams: &self.teams,
            needs: self.needs.as_ref(),
            units: Units::new(self.network, self.cover, self.cutoff, MARGIN_BELOW_CUTOFF),
            pool: &mut self.pool,
            arcs: self.survivors.as_ref().map(|(arcs, _)| arcs),
        };
        (setting, &mut self.brancher)
    }

    fn keep_proof(&mut self, node: usize, cutting: &Cutting) {
        let (node, Some(proof)) = (&mut self.nodes[node], &cutting.proof) else { return };
        self.node_bytes += if node.proof.is_none() { proof.duals.bytes() } else { 0 };
        node.bound = node.bound.max(proof.bound());
        node.proof = Some(proof.clone());
    }

    fn give_up(&mut self, node: usize) {
        self.given_up = self.given_up.min(self.nodes[node].bound);
    }

    /// A whole solution is trusted no more than any other plan.
    fn keep_plan(&mut self, support: &Support) {
        let Some(successors) = self.shared_out(support) else { return };
        let mut heads = successors.clone();
        heads.sort_unstable();
        if !heads.into_iter().eq(self.network.nodes()) {
            return;
        }
        let routes = self.network.routes(&successors);
        let visited: usize = routes.iter().map(|route| route.stops.len()).sum();
        let score = Evaluator::new(self.network).score(&routes);
        let arcs = self.network.nodes().zip(successors);
        let total = arcs.filter_map(|(from, to)| self.network.cost(from, to)).sum();
        if visited == self.network.stop_count() && score.faults == 0 && total < self.cutoff {
            (self.cutoff, self.new_plan) = (total, Some(routes));
        }
    }

    /// Hands each leader's arcs to its team. `None` if the routes need spare vehicles.
    fn shared_out(&self, support: &Support) -> Option<Vec<Node>> {
        let (network, teams) = (self.network, &self.teams);
        let mut successors = vec![Node::NONE; network.node_count()];
        let mut taken = [(); 2].map(|()| vec![0; network.node_count()]);
        for &(from, to, value) in support {
            let is_idle = network.is_depot(from) && network.is_depot(to);
            let spare = if is_idle { network.spare_vehicles() } else { 0 };
            for _ in spare..value.round() as usize {
                let [from, to] = [(0, from), (1, to)].map(|(side, leader)| {
                    taken[side][leader] += 1;
                    teams.of(leader).get(taken[side][leader] - 1)
                });
                successors[*from?] = *to?;
            }
        }
        Some(successors)
    }

    fn split(&mut self, node: usize, mut core: Core, sides: [InequalityId; 2], budget: &Budget) {
        let first = self.nodes.len();
        self.nodes[node].parts = Some([(first, sides[0]), (first + 1, sides[1])]);
        self.list_survivors(budget);
        if let Some((arcs, _)) = self.survivors.as_ref().filter(|_| node == ROOT) {
            core.add_arcs(self.network.nodes().flat_map(|from| {
                arcs[from].iter().take(SURVIVORS_IN_CORE).map(move |&(to, _)| (from, to))
            }));
        }
        let TreeNode { bound, ref proof, .. } = self.nodes[node];
        let rank = proof.as_ref().map_or(0, |proof| proof.unrounded().max(0.0).to_bits());
        for side in sides {
            let mut core = core.clone();
            core.add_inequality(side);
            self.node_bytes += core.bytes();
            self.waiting.push(Reverse((bound, rank, self.nodes.len())));
            self.nodes.push(TreeNode { bound, core: Some(core), ..TreeNode::default() });
        }
    }

    /// Fixes arcs by the root's reduced costs, once the root is split and whenever the cutoff has
    /// fallen since.
    fn list_survivors(&mut self, budget: &Budget) {
        let TreeNode { proof: Some(proof), parts: Some(_), .. } = &self.nodes[ROOT] else { return };
        let is_fresh =
            self.survivors.as_ref().is_some_and(|&(_, made_for)| made_for == self.cutoff);
        if !is_fresh && self.network.node_count() <= MOST_NODES_WITH_SURVIVORS {
            let pricer = Pricer::new(self.network, &self.teams, &self.pool, &proof.duals);
            self.survivors = pricer.survivors(self.cutoff, budget).map(|arcs| (arcs, self.cutoff));
        }
    }
}
