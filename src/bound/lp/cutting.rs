//! The cutting-plane loop at one node of the tree: solve the core, add the cuts that it misses, and add the
//! arcs that it lacks. It goes a solve at a time, so that it can be left and taken up again.

use fastrand::Rng;

use super::broken_paths::broken_paths;
use super::clp::{Method, Simplex, Solution};
use super::combs::violated_combs;
use super::core::{Core, NOISE, Support, is_fractional};
use super::inequality::{Inequality, Pool};
use super::pricing::{Priced, Pricer, Proof};
use super::separation::{short_routes, unreached_ends, unreached_stops};
use super::setting::Setting;
use super::slice::{PIVOTS_PER_SOLVE, Slice};
use crate::bound::limits::{Separation, violated_cuts_of};
use crate::model::Budget;

/// Rounds of cuts between pricings: a true core and a fresh bound, against passes over all arcs.
const ROUNDS_PER_PRICING: usize = 4;
/// Arcs for each node that the core is trimmed to: quick pivots, against pricing them in again.
const CORE_ARCS_PER_NODE: usize = 6;
/// The dearer kinds of cut wait until LP (1) lacks no more than one for so many nodes.
const NODES_PER_LATE_CUT: usize = 50;

/// Of capacity cuts, in each round: a tighter bound, against slow rounds.
const SEPARATION: Separation = Separation { seeds: 64, least_lack: 0.02 };
/// The most that it adds of those, the most lacking first: few rounds, against a dense program.
const MOST_CAPACITY_CUTS: usize = 50;

/// How far the loop goes.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The optimum of LP (1).
    PaperLp,
    /// All kinds of cut, until so many `rounds` have closed less than this `share` of the gap.
    Tighten { rounds: usize, share: f64 },
}

pub(super) enum Progress {
    Unfinished,
    /// The goal is met, by this solution and its objective in Clp's terms.
    Solved(Support, f64),
    /// No solution lies below the cutoff.
    CutOff,
    Failed,
}

pub(super) struct Cutting {
    pub(super) core: Core,
    /// The best that this loop has found.
    pub(super) proof: Option<Proof>,
    goal: Goal,
    method: Method,
    /// The objective before each round of cuts.
    objectives: Vec<f64>,
    has_failed_before: bool,
}

impl Cutting {
    pub(super) fn new(core: Core, goal: Goal) -> Self {
        let method = Method::Dual;
        Self { core, proof: None, goal, method, objectives: Vec::new(), has_failed_before: false }
    }

    pub(super) fn step(&mut self, setting: &mut Setting, slice: &mut Slice) -> Progress {
        let Some(solution) = self.solve(setting, slice) else {
            self.core.forget_basis();
            self.method = Method::Dual;
            let is_hopeless = std::mem::replace(&mut self.has_failed_before, true);
            return if is_hopeless { Progress::Failed } else { Progress::Unfinished };
        };
        if !solution.is_optimal {
            self.core.adopt_basis(&solution);
            return Progress::Unfinished;
        }
        self.follow_up(&solution, setting, slice.budget).unwrap_or(Progress::Unfinished)
    }

    fn solve(&self, setting: &Setting, slice: &mut Slice) -> Option<Solution> {
        slice.spend(PIVOTS_PER_SOLVE);
        let mut simplex = Simplex::new(self.core.program(setting, &[]))?;
        simplex.solve(self.method, self.core.basis(), &mut || {
            slice.spend(1);
            slice.is_over()
        })
    }

    /// `None` if the budget ran out.
    fn follow_up(
        &mut self,
        solution: &Solution,
        setting: &mut Setting,
        budget: &Budget,
    ) -> Option<Progress> {
        let Some(support) = self.core.support(solution) else {
            // The escape's basis is wholly degenerate, so the one before it is kept.
            let missing = self.price(solution, setting, budget)?.missing_arcs;
            let progress = if missing.is_empty() { Progress::CutOff } else { Progress::Unfinished };
            self.core.add_arcs(missing);
            return Some(progress);
        };
        self.core.adopt_basis(solution);
        let is_due = self.method == Method::Primal
            || self.objectives.len().is_multiple_of(ROUNDS_PER_PRICING);
        if is_due && self.complete_core(solution, setting, budget)? {
            return Some(Progress::Unfinished);
        }
        let cuts = self.separate(&support, solution.objective, setting, budget);
        if self.add_cuts(cuts, solution.objective, setting.pool) || budget.is_halted() {
            return Some(Progress::Unfinished);
        }
        if !is_due && self.complete_core(solution, setting, budget)? {
            return Some(Progress::Unfinished);
        }
        Some(Progress::Solved(support, solution.objective))
    }

    fn price(&mut self, solution: &Solution, setting: &Setting, budget: &Budget) -> Option<Priced> {
        let duals =
            setting.units.whole_duals(&solution.duals, self.core.inequalities(), setting.teams);
        let tolerance = setting.units.tolerance(duals.scale);
        let pricer = Pricer::new(setting.network, setting.teams, setting.pool, &duals);
        let priced = pricer.price(&self.core, setting.arcs, tolerance, budget)?;
        if self.proof.as_ref().is_none_or(|best| priced.proof.is_stronger_than(best)) {
            self.proof = Some(priced.proof.clone());
        }
        Some(priced)
    }

    /// Adds the missing arcs, and returns whether there were any. If not, it trims the core.
    fn complete_core(
        &mut self,
        solution: &Solution,
        setting: &Setting,
        budget: &Budget,
    ) -> Option<bool> {
        let Priced { missing_arcs, surpluses, .. } = self.price(solution, setting, budget)?;
        let most = CORE_ARCS_PER_NODE * setting.network.node_count();
        if !missing_arcs.is_empty() {
            self.core.add_arcs(missing_arcs);
            self.method = Method::Primal;
            return Some(true);
        }
        if surpluses.len() > most {
            let limit = *surpluses.clone().select_nth_unstable(most).1;
            self.core.keep_arcs(|place| surpluses[place] <= limit);
        }
        Some(false)
    }

    fn separate(
        &self,
        support: &Support,
        objective: f64,
        setting: &Setting,
        budget: &Budget,
    ) -> Vec<Inequality> {
        let network = setting.network;
        let Goal::Tighten { rounds, share } = self.goal else {
            return unreached_stops(network, support, budget);
        };
        let earlier = self.objectives.len().checked_sub(rounds).map(|round| self.objectives[round]);
        let has_stalled = earlier
            .is_some_and(|earlier| objective - earlier < share * (setting.units.cutoff - earlier));
        // A whole solution leaves nothing to branch on.
        if has_stalled && !is_whole(support) {
            return Vec::new();
        }
        let mut cuts = unreached_stops(network, support, budget);
        if let Some(needs) = setting.needs {
            for cut in &mut cuts {
                let stops = std::mem::take(&mut cut.regions[0].heads);
                let routes = needs.of(&stops);
                *cut = Inequality::around(stops, routes);
            }
            let mut rng = Rng::with_seed(objective.to_bits());
            let sets = violated_cuts_of(network, needs, support, SEPARATION, &mut rng, budget);
            let sets = sets.into_iter().take(MOST_CAPACITY_CUTS);
            cuts.extend(sets.map(|(stops, routes)| Inequality::around(stops, routes)));
        }
        if cuts.len() <= network.node_count().div_ceil(NODES_PER_LATE_CUT) {
            cuts.extend(unreached_ends(network, support, budget));
            cuts.extend(short_routes(network, support));
            cuts.extend(broken_paths(setting, support));
            cuts.extend(violated_combs(network, support, budget));
        }
        cuts
    }

    /// Returns whether any was new. If none is, the core is as it was.
    fn add_cuts(&mut self, cuts: Vec<Inequality>, objective: f64, pool: &mut Pool) -> bool {
        let is_new = |cut| self.core.add_inequality(pool.id_of(cut));
        if cuts.into_iter().map(is_new).filter(|&is_new| is_new).count() == 0 {
            return false;
        }
        // Cuts leave only while the objective rises, so that the loop cannot go in circles.
        if self.objectives.last().is_none_or(|&last| objective > last + NOISE) {
            self.core.drop_idle_cuts(pool);
        }
        self.objectives.push(objective);
        self.method = Method::Dual;
        true
    }
}

pub(super) fn is_whole(support: &Support) -> bool {
    !support.iter().any(|&(_, _, value)| is_fractional(value))
}
