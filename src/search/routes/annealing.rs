//! Simulated annealing over ruin and recreate.

use fastrand::Rng;

use super::adaptation::Course;
use super::first_plan::{Ground, completed, strict_penalties};
use super::params::PARAMS;
use super::parts::{mean_penalties, united};
use super::shrinking::Pool;
use super::solution::{Paths, Score, Solution};
use super::trials::Trials;
use crate::eval::{Penalties, Rule, Table, Violation};
use crate::model::{Budget, LeftOut, Objective};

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
    /// Whether many routes may break rules at first, since there is a valid plan to go back to.
    is_lenient: bool,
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
        let mut annealer = Self::of(solution, trials);
        match annealer.wants_fewer_vehicles() {
            true => annealer.phase = Phase::Shrinking(Pool::new(ground.0.jobs.len())),
            false => annealer.soften(),
        }
        annealer
    }

    fn of(solution: Solution<'a, R, T>, trials: Trials<'a, R>) -> Self {
        let (best, phase) = ((solution.score(), solution.paths()), Phase::Soft);
        let (stale, is_stale, began, last_valid, is_lenient) = Default::default();
        Self { solution, trials, best, stale, is_stale, phase, began, last_valid, is_lenient }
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
        let mean = self.solution.tally.total as f64 / self.solution.served().count().max(1) as f64;
        let task = PARAMS.absence
            * mean.max(self.mean_leg())
            * instance.objective.choose(1.0, PARAMS.steepness);
        let absences = (instance.rules.of_tasks.optional && !is_full)
            .then_some([task, PARAMS.priority * task]);
        // Light penalties would else buy a vehicle's whole cost.
        let least_charge = instance.types.iter().map(|it| it.charge).fold(f64::MAX, f64::min);
        let waived = if self.solution.is_capped() { least_charge } else { 0.0 };
        // With no vehicle to spare, it might never find back.
        self.is_lenient = self.best.0.faults == 0 && !self.solution.is_capped();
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

    /// The vehicles of each part that so many `threads` are to anneal next, unless the plan is better annealed whole.
    pub(super) fn divide(&self, threads: usize, rng: &mut Rng) -> Option<Vec<Vec<usize>>> {
        Some(self.solution.divide(self.part_count(threads)?, rng))
    }

    pub(super) fn part_count(&self, threads: usize) -> Option<usize> {
        let instance = self.solution.instance;
        // Else what is best for one part depends on the others.
        let is_separable =
            instance.objective == Objective::Total && !instance.rules.may_leave_out();
        // A valid plan may need room from afar.
        let is_ready = self.best.0.faults == 0 && matches!(self.phase, Phase::Soft);
        self.solution.part_count(threads).filter(|_| is_separable && is_ready)
    }

    /// One that anneals just the routes of these `vehicles`.
    pub(super) fn part(&self, vehicles: &[usize]) -> Self {
        let trials = Trials::new(self.solution.instance, self.trials.near);
        // Only the whole goes back to its best.
        let (began, last_valid, is_lenient) = (self.began, f64::INFINITY, self.is_lenient);
        Self { began, last_valid, is_lenient, ..Self::of(self.solution.part(vehicles), trials) }
    }

    /// Goes on from where the `parts` of this `division` have come to.
    pub(super) fn reunite(&mut self, division: &[Vec<usize>], parts: &[Self], progress: f64) {
        let penalties = mean_penalties(parts.iter().map(|part| part.solution.penalties));
        let best = united(division, parts.iter().map(|part| part.best.1.clone()));
        self.go_on_from(&best, penalties);
        self.keep();
        self.last_valid = if self.solution.tally.is_valid() { progress } else { self.last_valid };
        self.go_on_from(
            &united(division, parts.iter().map(|part| part.solution.paths())),
            penalties,
        );
        self.change_phase(progress);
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
        let temperature = hot * (cold / hot).powf(cooled);
        let mut broken = [0; Violation::ALL.len()];
        for _ in 0..STRIDE {
            let allowed = -temperature * (1.0 - rng.f64()).ln();
            if self.trials.make(&mut self.solution, allowed, rng) && self.solution.rise <= allowed {
                self.keep();
            } else {
                self.solution.undo();
            }
            let tally = &self.solution.tally;
            broken.iter_mut().zip(tally.broken).for_each(|(sum, routes)| *sum += routes);
            if tally.is_valid() {
                self.last_valid = self.last_valid.max(progress);
            }
        }
        let course = Course { cooled, trials, is_lenient: self.is_lenient };
        let penalties = match self.phase {
            Phase::Soft => {
                self.solution.adapted(broken.map(|it| it as f64 / STRIDE as f64), course)
            }
            _ => self.solution.penalties,
        };
        self.solution.reprice(self.solution.with_knee(penalties, self.best.0.value));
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
            Phase::Soft if self.is_lenient && progress < PARAMS.lenient_part => {
                self.last_valid = self.last_valid.max(progress);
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
            if self.solution.is_capped() {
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
