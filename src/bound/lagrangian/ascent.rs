//! Nearly the value of the paper's LP (1), at a small share of its cost: Lagrangian ascent.
//!
//! In a plan every node has one arc in and one out, and every stop is reached from a depot. Drop
//! "one out", put a multiplier on each node's outgoing arcs instead, and what is left is a cheapest
//! arborescence. Subgradient steps steer the multipliers, by [`Preconditioner`] and with momentum, on a
//! sparse core of arcs. Floats only steer: the bound comes from whole-number duals, priced over all
//! arcs.

use std::time::Duration;

use super::core::Core;
use super::depot_subproblem::{DepotSubproblem, paid_by_spares};
use super::effort::{Effort, progress_since};
use super::moats::Moats;
use super::multipliers::{Multipliers, damping};
use super::preconditioner::Preconditioner;
use crate::bound::infeasible::reach;
use crate::bound::teams::{Teams, last_depot};
use crate::bound::{argue, cover_total, limits, total_from_duals};
use crate::graph::{Assignment, ReducedCosts, Shortlist};
use crate::model::certificate::{Argument, Duals, Tree};
use crate::model::{Advice, Budget, Cost, Error, Network, Node, Trees};

/// The first step of a run, in gaps per node. Long steps carry multipliers across a town, and
/// short ones settle them.
const FIRST_STEP: f64 = 1.8;
/// The last is this much over the number of steps, and no less than the least.
const LAST_STEPS_TOGETHER: f64 = 2.5;
const LEAST_STEP: f64 = 0.005;
/// Potentials are the start where they give this share of the bound that the assignment's duals give.
/// From those the multipliers have further to go.
const LEAST_SHARE_BY_POTENTIALS: f64 = 0.85;
const FIRST_STEP_FROM_DUALS: f64 = 7.0;
/// The newest step's weight in the arcs' usage, times the steps so far.
const USAGE_RECENCY: f64 = 8.0;
/// All arcs are priced at this step and then at each doubling, within this part of a run: a true
/// core, against dense passes.
const FIRST_PRICING: usize = 6;
const LAST_PRICING: f64 = 0.85;
/// The pricing that ends a run is repeated, up to so many passes, while it loses more than this
/// part of the bound.
const MOST_PASSES: usize = 6;
const MOST_LOST: f64 = 0.1;
/// In mean arcs, the reduced cost up to which a pricing lists arcs: candidates, against time.
const PRICING_CEILING: f64 = 0.6;

/// Arcs out of and into each node: for the first core, and added at each pricing.
const FIRST_CORE_WIDTH: usize = 4;
const PRICED_WIDTH: usize = 4;
/// Arcs out of and into each node that are advised, by the assignment's reduced costs and by the
/// ascent's. The ascent's are sharper, but are often tied at 0.
const NEAR_WIDTH: usize = 9;
const SHARP_WIDTH: usize = 7;
/// The arborescences that are advised, from all over this last part of a run.
const TREES: usize = 48;
const TREES_PART: f64 = 0.7;
/// An arc with a smaller share than this is noise.
const LEAST_SHARE: f64 = 0.05;

pub(crate) struct Ascent<'a> {
    network: &'a Network<'a>,
    cover: &'a Assignment,
    core: Core<'a>,
    near: Shortlist,
    /// The cheapest arcs at the multipliers that gave the bound.
    sharp: Option<Shortlist>,
    best_multipliers: Vec<f64>,
    /// From the later steps of the run that gave the bound.
    trees: Trees,
    lower_bound: Cost,
    /// The duals that gave the bound, once it is the ascent's own.
    evidence: Option<Tree>,
    /// The best of the runs that heed the limits.
    limited: Option<limits::BestDuals>,
    /// What the last pricing took.
    pricing_time: Duration,
}

impl<'a> Ascent<'a> {
    /// Starts from the duals of `cover`. `None` if the budget ran out, there or here.
    pub(crate) fn new(
        network: &'a Network<'a>,
        cover: &'a Assignment,
        budget: &Budget,
    ) -> Option<Self> {
        if !cover.is_solved() {
            return None;
        }
        let near =
            Shortlist::new(&ReducedCosts::of_assignment(network, cover), NEAR_WIDTH, budget)?;
        Some(Self::with_near_arcs(network, cover, near))
    }

    /// Starts from a `cover` that has only listed its arcs, where no limit caps a route.
    pub(crate) fn of_listed(network: &'a Network<'a>, cover: &'a Assignment) -> Self {
        Self::with_near_arcs(network, cover, Shortlist::of_listed(cover, NEAR_WIDTH))
    }

    fn with_near_arcs(network: &'a Network<'a>, cover: &'a Assignment, near: Shortlist) -> Self {
        let core = Core::new(network);
        let multiplier = |node| -cover.row_dual(node) as f64 * core.scale as f64;
        Self {
            network,
            cover,
            best_multipliers: network.nodes().map(multiplier).collect(),
            core,
            near,
            sharp: None,
            trees: Trees::default(),
            lower_bound: cover_total(network, cover).max(0) as Cost,
            evidence: None,
            limited: None,
            pricing_time: Duration::ZERO,
        }
    }

    /// No plan has a lower total.
    pub(crate) fn lower_bound(&self) -> Cost {
        self.limited.as_ref().map_or(0, |best| best.total).max(self.lower_bound)
    }

    /// The bound on the objective, as far as the ascent's own duals show it.
    pub(crate) fn argument(&self) -> Argument {
        let (total, tree) = match &self.limited {
            Some(best) if best.total > self.lower_bound => (best.total, Some(&best.evidence)),
            _ => (self.lower_bound, self.evidence.as_ref()),
        };
        tree.map(|tree| argue(self.network, total, tree.clone())).unwrap_or_default()
    }

    /// The core and the best multipliers, once there has been a run.
    pub(in crate::bound) fn core_and_multipliers(&self) -> Option<(&Core<'a>, &[f64])> {
        (!self.core.arcs.tails.is_empty()).then_some((&self.core, &self.best_multipliers))
    }

    /// The arcs that the relaxation uses, each with its share of 1.
    pub(crate) fn support(&self) -> impl Iterator<Item = (Node, Node, f64)> + '_ {
        self.core.arcs().filter(|&(_, _, share)| share >= LEAST_SHARE)
    }

    pub(crate) fn advice(&self) -> Advice {
        let sharp = self.sharp.iter().flat_map(|sharp| sharp.arcs(SHARP_WIDTH));
        Advice {
            arcs: self.near.arcs(NEAR_WIDTH).chain(sharp).collect(),
            support: self.support().collect(),
            trees: self.trees.clone(),
            ..self.cover.advice()
        }
    }

    /// One subgradient run. `plan` is the permutation of a valid plan: its arcs keep the core
    /// connected, and its total sizes the steps.
    pub(crate) fn run(&mut self, plan: &[Node], effort: Effort, budget: &Budget) {
        let (began, time) = (budget.elapsed(), effort.time(budget));
        let plan_arcs = self.network.nodes().zip(plan.iter().copied());
        let plan_total: Cost =
            plan_arcs.clone().filter_map(|(from, to)| self.network.cost(from, to)).sum();
        let unit = (plan_total - self.cover.lower_bound()) as f64 * self.core.scale as f64
            / plan.len() as f64;
        self.core.add(self.near.arcs(FIRST_CORE_WIDTH).chain(plan_arcs).collect());

        let (start, first_step) = self.start();
        if self.evidence.is_none() {
            self.price(&start, budget);
        }
        // The last pricing must fit into the time as well.
        let time = time.map(|time| time - self.pricing_time.min(time / 3));
        let progress_at = progress_since(began, effort.steps, time, budget);
        let last_step = (LAST_STEPS_TOGETHER / effort.steps as f64).max(LEAST_STEP);
        let mut multipliers = Multipliers::nimble(start);
        let mut preconditioner = Preconditioner::new(&self.core);
        let mut next_pricing = FIRST_PRICING;
        let (mut trees, bound_before) = (Vec::new(), self.lower_bound);
        for step in 1.. {
            let progress = progress_at(step);
            if progress >= 1.0 || self.lower_bound >= plan_total || budget.is_halted() {
                break;
            }
            self.core.solve(&self.core.rounded(&multipliers.values));
            self.core.record_usage((USAGE_RECENCY / step as f64).min(1.0));
            if (1.0 - (1.0 - progress) / TREES_PART) * TREES as f64 > trees.len() as f64 {
                trees.push(self.core.chosen().map(|(from, _)| from).collect());
            }
            let gradient = self.core.gradient();
            let length = unit * first_step * (last_step / first_step).powf(progress.powi(2));
            let weight = damping(&gradient);
            multipliers.step(&preconditioner.direction(&self.core, gradient), weight, length);
            if step == next_pricing && progress < LAST_PRICING {
                next_pricing *= 2;
                self.price(&multipliers.values, budget);
            }
        }
        self.complete_core(&multipliers.mean, budget);
        if self.lower_bound > bound_before || self.trees.tails.is_empty() {
            let in_units = |multiplier| multiplier / self.core.scale;
            let multipliers =
                self.core.rounded(&multipliers.mean).into_iter().map(in_units).collect();
            self.trees = Trees { tails: trees, multipliers };
        }
    }

    /// The multipliers that a run begins with, and its first step. The assignment's duals know
    /// only small cycles, and so are far off wherever potentials explain the asymmetry.
    fn start(&mut self) -> (Vec<f64>, f64) {
        let own = self.best_multipliers.clone();
        if self.evidence.is_some() {
            return (own, FIRST_STEP);
        }
        let scaled = |&potential: &Cost| potential as f64 * self.core.scale as f64;
        let level: Vec<f64> = self.network.potentials().iter().map(scaled).collect();
        let [by_duals, by_potentials] =
            [&own, &level].map(|start| self.core.solve(&self.core.rounded(start)) as f64);
        match by_potentials >= LEAST_SHARE_BY_POTENTIALS * by_duals {
            true => (level, FIRST_STEP),
            false => (own, FIRST_STEP_FROM_DUALS),
        }
    }

    /// Raises the bound by what the limits ask of sets of stops. It needs no plan, but stops at the
    /// total of one. It goes on from its last call, and does nothing where no limit caps a route.
    ///
    /// # Errors
    /// If it finds that no plan exists.
    pub(crate) fn heed_limits(
        &mut self,
        plan: Option<&[Node]>,
        effort: Effort,
        budget: &Budget,
    ) -> Result<(), Error> {
        let network = self.network;
        if !network.has_route_limits() || network.stop_count() == 0 {
            return Ok(());
        }
        let Some(core) = self.core_without_plan(budget) else { return Ok(()) };
        let total = |plan: &[Node]| {
            network.nodes().zip(plan).filter_map(|(from, &to)| network.cost(from, to)).sum()
        };
        let enough = plan.map_or(Cost::MAX, total);
        limits::ascend(core, &self.best_multipliers, &mut self.limited, effort, enough, budget)?;
        limits::check_total(network, self.lower_bound())
    }

    /// The arcs that are near or in use, and a way to each stop from the nearest start.
    fn core_without_plan(&self, budget: &Budget) -> Option<Core<'a>> {
        let (network, teams) = (self.network, Teams::alike(self.network));
        let starts: Vec<Node> = teams.of_depots().iter().map(|team| team[0]).collect();
        let from_start = |stop: Node| {
            let costs =
                starts.iter().filter_map(|&start| Some((network.cost(start, stop)?, start)));
            Some((costs.min()?.1, stop))
        };
        let used = self.support().map(|(from, to, _)| (from, to));
        let near = self.near.arcs(FIRST_CORE_WIDTH).chain(used);
        let arcs = (network.stops().filter_map(from_start))
            .chain(reach::spanning_arcs(network, &starts, budget)?)
            .chain(near.filter(|&(_, to)| !network.is_depot(to)))
            .chain(network.nodes().zip(self.cover.successors().iter().copied()));
        let mut core = Core::new(network);
        core.add(arcs.map(|(from, to)| (teams.leader(from), to)).collect());
        Some(core)
    }

    /// Prices until the core lacks little. Where stops crowd, all their near arcs stay within the
    /// crowd, and each pass finds ways between only some crowds.
    fn complete_core(&mut self, multipliers: &[f64], budget: &Budget) {
        for _ in 0..MOST_PASSES {
            if self.price(multipliers, budget).is_none_or(|lost| lost <= MOST_LOST) {
                break;
            }
        }
    }

    /// Every plan enters each node once. So it pays the duals, and at least the least reduced cost
    /// into each node, whatever the core lacks. The cheapest arcs then join the core. Returns the
    /// part of the core's own bound that was lost, or `None` if the budget ran out.
    fn price(&mut self, multipliers: &[f64], budget: &Budget) -> Option<f64> {
        let (began, mut whole) = (budget.elapsed(), self.core.rounded(multipliers));
        if self.network.spare_vehicles() > 0 {
            DepotSubproblem::new(&self.core).settle(&mut whole);
        }
        let on_core = self.core.solve(&whole);
        let reduced = ReducedCosts::of_arborescence(
            self.network,
            self.core.scale,
            whole.clone(),
            &self.core.tree,
        );
        let ceiling =
            (PRICING_CEILING * on_core.max(0) as f64 / self.network.node_count() as f64) as Cost;
        // Above 0, so that each node lists at least its arc in the arborescence.
        let ceiling = ceiling.clamp(1, self.core.largest_dual());
        let cheapest = Shortlist::below(&reduced, ceiling, SHARP_WIDTH, budget)?;
        let least_reduced: i128 = cheapest.incoming.iter().map(|arcs| i128::from(arcs[0].0)).sum();
        let into_last = cheapest.incoming[last_depot(self.network)][0].0;
        let on_core = on_core + paid_by_spares(&self.core, &whole, into_last);
        let bound = total_from_duals(on_core + least_reduced, self.core.scale);
        self.core.add(cheapest.arcs(PRICED_WIDTH).collect());
        if bound >= self.lower_bound {
            let mut evidence = Tree::default();
            let cuts = Moats::new(&self.core.tree, self.network).add_to(&mut evidence);
            let rows = whole.into_iter().map(|multiplier| -multiplier).collect();
            self.evidence = Some(evidence.closed_by(Duals { scale: self.core.scale, rows, cuts }));
            (self.lower_bound, self.sharp, self.best_multipliers) =
                (bound, Some(cheapest), multipliers.to_vec());
        }
        self.pricing_time = budget.elapsed() - began;
        Some(-least_reduced as f64 / (on_core as f64).abs().max(1.0))
    }
}
