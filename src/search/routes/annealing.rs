//! Simulated annealing over ruin and recreate, with penalties that find their own level: low enough
//! that the search passes through invalid plans, and high enough that it keeps coming back.

use fastrand::Rng;

use super::first_plan::{Ground, completed, strict_penalties};
use super::params::PARAMS;
use super::route::Route;
use super::shrinking::Pool;
use super::solution::{Paths, Score, Solution};
use super::trials::Trials;
use crate::eval::{Penalties, Rule, Table, Violation};
use crate::model::{Budget, Cost, LeftOut, Objective};

/// Trials between two looks at the clock and the penalties.
pub(super) const STRIDE: u64 = 128;

pub(super) struct Annealer<'a, R, T> {
    solution: Solution<'a, R, T>,
    trials: Trials<'a, R>,
    /// The best plan so far, which may be invalid.
    pub(super) best: (Score, Paths),
    /// The routes that may differ from the best plan's.
    stale: Vec<usize>,
    is_stale: Vec<bool>,
    phase: Phase,
    /// The round's progress when the cooling began, and when the plan was last valid.
    began: f64,
    last_valid: f64,
}

/// The course of one round.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    /// Its first temperature, and its last.
    pub(super) hot: f64,
    pub(super) cold: f64,
    /// About so many.
    pub(super) trials: u64,
}

/// A round goes through these in turn, as far as its problem needs them.
enum Phase {
    Shrinking(Pool),
    /// Rules may be broken, and optional work has a price.
    Soft,
    /// Neither. It places the optional work that is dearer than that price.
    Strict,
}

impl<'a, R: Rule, T: Table> Annealer<'a, R, T> {
    /// Places the jobs that `paths` lack, where that pays.
    pub(super) fn new(
        ground: Ground<'a, T>,
        paths: &Paths,
        budget: &Budget,
        rng: &mut Rng,
    ) -> Self {
        let mut trials = Trials::new(ground.0, ground.2);
        let solution = completed(ground, paths, (budget, &mut trials.workspace), rng);
        let (best, phase) = ((solution.score(), solution.paths()), Phase::Soft);
        let (stale, is_stale, began, last_valid) = Default::default();
        let mut annealer =
            Self { solution, trials, best, stale, is_stale, phase, began, last_valid };
        match annealer.wants_fewer_vehicles() {
            true => annealer.phase = Phase::Shrinking(Pool::new(ground.0.jobs.len())),
            false => annealer.soften(),
        }
        annealer
    }

    fn wants_fewer_vehicles(&self) -> bool {
        let (solution, instance) = (&self.solution, self.solution.instance);
        let travel = solution.routes.iter().map(|route| route.cost() as f64).sum::<f64>();
        let outweighs =
            |charge: f64| charge * solution.working as f64 > PARAMS.dear_vehicle * travel;
        self.best.0.faults == 0
            && solution.working > 1
            && !(instance.rules.may_leave_out() || instance.ties.has_order())
            && instance.types.iter().all(|vehicle| outweighs(vehicle.charge))
    }

    fn soften(&mut self) {
        let instance = self.solution.instance;
        let weights = instance.exchange_rates.map(|rate| rate * PARAMS.first_weight);
        // Once all is served, none is left out again.
        let is_full = (self.best.0.faults, self.best.0.left_out) == Default::default();
        let mean = self.solution.tally.total as f64 / self.solution.served().max(1) as f64;
        let task = PARAMS.absence
            * mean.max(self.mean_leg())
            * instance.objective.choose(1.0, PARAMS.steepness);
        let absences = (instance.rules.of_tasks.optional && !is_full)
            .then_some([task, PARAMS.priority * task]);
        // Light penalties would else buy a vehicle's whole cost.
        let least_charge = instance.types.iter().map(|it| it.charge).fold(f64::MAX, f64::min);
        let waived = if self.solution.most_working < usize::MAX { least_charge } else { 0.0 };
        self.solution.reprice(Penalties { weights, absences, waived, ..self.solution.penalties });
    }

    fn go_on_from(&mut self, paths: &Paths, penalties: Penalties) {
        let Solution { instance, tables, most_working, .. } = self.solution;
        self.solution = Solution::new(instance, tables, penalties, paths);
        self.solution.most_working = most_working.max(self.solution.working);
        self.stale = (0..self.solution.routes.len()).collect();
        self.is_stale = vec![true; self.stale.len()];
    }

    /// Goes on from the current plan of `other`, if both are cooling.
    pub(super) fn follow(&mut self, other: &Self) {
        if let (Phase::Soft, Phase::Soft) | (Phase::Strict, Phase::Strict) =
            (&self.phase, &other.phase)
        {
            self.solution.most_working = other.solution.most_working;
            self.go_on_from(&other.solution.paths(), other.solution.penalties);
        }
    }

    /// The price of the current plan.
    pub(super) fn price(&self) -> f64 {
        let Solution { routes, penalties, absent, .. } = &self.solution;
        routes.iter().map(|route| route.price).sum::<f64>()
            + penalties.of_absence(*absent).unwrap_or(0.0)
    }

    /// The mean cost of a leg in the current plan.
    pub(super) fn mean_leg(&self) -> f64 {
        let legs = self.solution.routes.iter().filter(|it| !it.is_idle()).flat_map(|it| &it.legs);
        let (sum, count) =
            legs.fold((0.0, 0.0), |(sum, count), leg| (sum + leg.cost as f64, count + 1.0));
        // Where travel is free, fixed costs and penalties are still to be weighed.
        f64::max(if count > 0.0 { sum / count } else { self.solution.instance.typical_leg }, 1.0)
    }

    /// Makes [`STRIDE`] trials. `progress` is that of the round.
    pub(super) fn stride(&mut self, cooling: Cooling, progress: f64, rng: &mut Rng) {
        let Cooling { hot, cold, trials } = cooling;
        self.change_phase(progress);
        if let Phase::Shrinking(_) = self.phase {
            return self.shrink(hot, progress, rng);
        }
        let cooled = (progress - self.began) / (1.0 - self.began);
        let (temperature, mut broken) = (
            hot * (cold / hot).powf(cooled) * ((1.0 - cooled) / PARAMS.quench_share).min(1.0),
            [0; Violation::ALL.len()],
        );
        for _ in 0..STRIDE {
            let allowed = -temperature * (1.0 - rng.f64()).ln();
            if self.trials.make(&mut self.solution, allowed, rng) && self.solution.rise <= allowed {
                self.keep();
            } else {
                self.solution.undo();
            }
            let tally = &self.solution.tally;
            broken.iter_mut().zip(tally.violations).for_each(|(sum, it)| *sum += u64::from(it > 0));
            self.last_valid = if tally.is_valid() { progress } else { self.last_valid };
        }
        self.adapt(broken, cooled, trials);
    }

    fn change_phase(&mut self, progress: f64) {
        let (penalties, is_valid) = (self.solution.penalties, self.best.0.faults == 0);
        match &self.phase {
            Phase::Shrinking(pool)
                if progress
                    > PARAMS.shrinking_shares[0].min(pool.since + PARAMS.shrinking_shares[1])
                    || pool.is_empty() && self.solution.working == 1 =>
            {
                self.go_on_from(&self.best.1.clone(), penalties);
                self.solution.most_working = self.solution.working;
                self.soften();
                (self.phase, self.began, self.last_valid) = (Phase::Soft, progress, progress);
            }
            Phase::Soft
                if progress > 1.0 - PARAMS.strict_share
                    && is_valid
                    && self.best.0.left_out > LeftOut::default() =>
            {
                let strict = strict_penalties(self.solution.instance);
                self.go_on_from(&self.best.1.clone(), Penalties { knee: penalties.knee, ..strict });
                self.phase = Phase::Strict;
            }
            Phase::Soft if progress > self.last_valid + PARAMS.astray && is_valid => {
                self.go_on_from(&self.best.1.clone(), penalties);
                self.last_valid = progress;
            }
            _ => {}
        }
    }

    fn shrink(&mut self, temperature: f64, progress: f64, rng: &mut Rng) {
        for _ in 0..STRIDE {
            let Self { phase: Phase::Shrinking(pool), solution, trials, .. } = self else { return };
            let is_kept = match pool.is_empty() {
                true if solution.working == 1 => return,
                true => {
                    pool.since = progress;
                    pool.fill(solution, rng);
                    true
                }
                false => {
                    let allowed = -temperature * (1.0 - rng.f64()).ln();
                    pool.try_placing(solution, allowed, (trials.near, &mut trials.workspace), rng)
                }
            };
            if is_kept { self.keep() } else { solution.undo() }
        }
    }

    /// Each rule was `broken` after so many of the last stride's trials. The round has about so many `trials`.
    fn adapt(&mut self, broken: [u64; Violation::ALL.len()], cooled: f64, trials: u64) {
        let (mut penalties, instance) = (self.solution.penalties, self.solution.instance);
        let leeway = ((1.0 - cooled) / PARAMS.last_part).min(1.0);
        let weights = penalties.weights.iter_mut().filter(|_| matches!(self.phase, Phase::Soft));
        let (is_large, [scale, slowest]) =
            (instance.task_count >= PARAMS.large_plan, PARAMS.load_adaptation);
        let mut paces = [PARAMS.adaptation; Violation::ALL.len()];
        if is_large {
            paces[Violation::Load as usize] =
                (scale / trials as f64).clamp(slowest, PARAMS.adaptation);
        }
        for (((weight, rate), count), pace) in
            weights.zip(instance.exchange_rates).zip(broken).zip(paces)
        {
            let surplus = count as f64 / STRIDE as f64
                - PARAMS.invalid_shares[usize::from(instance.rules.of_tasks.max_ride)] * leeway;
            *weight = (*weight * (1.0 + pace * surplus))
                .clamp(rate * PARAMS.lightest, rate * PARAMS.heaviest);
        }
        let has_charges = instance.types.iter().any(|it| it.charge > penalties.waived);
        let over = |[from, until]: [f64; 2]| ((cooled - from) / (until - from)).clamp(0.0, 1.0);
        if has_charges && matches!(self.phase, Phase::Soft) {
            (penalties.spread, penalties.bend) =
                (1.0 - over(PARAMS.gathering), over(PARAMS.bending));
        }
        if is_large {
            let load = &mut penalties.weights[Violation::Load as usize];
            *load = load.max(PARAMS.room_weight * self.dearest_room());
        }
        if instance.objective == Objective::Longest {
            penalties.knee = (PARAMS.knee * self.best.0.value as f64) as Cost;
        }
        self.solution.reprice(penalties);
    }

    /// The most that a route costs for each unit of its capacity. 0 where room is used more than once.
    fn dearest_room(&self) -> f64 {
        let Solution { instance, routes, penalties, .. } = &self.solution;
        let is_used_once = !(instance.rules.shipments || instance.rules.of_vehicles.reload);
        let per_unit = |route: &Route<R>| {
            let vehicle = &instance.types[route.kind];
            (route.cost() as f64 + vehicle.charge - penalties.waived)
                / vehicle.limits.capacity.max(1) as f64
        };
        routes.iter().filter(|it| is_used_once && !it.is_idle()).map(per_unit).fold(0.0, f64::max)
    }

    fn keep(&mut self) {
        self.is_stale.resize(self.solution.routes.len(), false);
        for &index in &self.solution.changed {
            if !std::mem::replace(&mut self.is_stale[index], true) {
                self.stale.push(index);
            }
        }
        self.solution.keep();
        if !self.solution.tally.is_valid() && self.best.0.faults == 0 {
            return;
        }
        let score = self.solution.score();
        if score < self.best.0 {
            let (instance, routes) = (self.solution.instance, &self.solution.routes);
            self.best.0 = score;
            if self.solution.most_working < usize::MAX {
                self.solution.most_working = self.solution.working;
            }
            self.best.1.resize_with(routes.len(), || instance.idle_path(0));
            for index in self.stale.drain(..) {
                self.best.1[index].clone_from(&routes[index].sites);
                self.is_stale[index] = false;
            }
        }
    }
}
