//! What the searches of one run share: the threads, the best plan so far, and when to stop.
//!
//! Work is handed out in batches of seeded tasks, and equal plans are ranked by a full order. So in
//! a counted run nothing depends on which thread is quicker.

use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;
use rayon::prelude::*;

use crate::model::{
    Budget, Cost, Evaluator, NodeRoute, Objective, Options, Score, StoppedBy, relative_gap,
};

/// A task's share of the run: so many iterations, or fewer if its time is up first.
#[derive(Clone, Copy)]
pub(super) struct Stint {
    iterations: u64,
    began: Duration,
    time: Option<Duration>,
}

impl Stint {
    pub(super) fn iterations(&self) -> u64 {
        self.iterations
    }

    /// The share of it that is used, after `iterations`. `None` once that is all of it.
    pub(super) fn progress(&self, iterations: u64, budget: &Budget) -> Option<f64> {
        let by_time =
            self.time.map_or(0.0, |time| (budget.elapsed() - self.began).div_duration_f64(time));
        (iterations < self.iterations && by_time < 1.0)
            .then(|| by_time.max(iterations as f64 / self.iterations as f64))
    }
}

pub(super) struct Run<'a> {
    pub(super) budget: &'a Budget,
    pub(super) threads: usize,
    evaluator: Evaluator<'a>,
    /// No plan has a lower value, or a lower total.
    lower_bound: Cost,
    least_total: Cost,
    /// The gap that the user settles for, as a share of the bound.
    wanted_gap: Option<f64>,
    best: Mutex<(Score, Vec<NodeRoute>)>,
}

impl<'a> Run<'a> {
    pub(super) fn new(
        evaluator: Evaluator<'a>,
        first_plan: Vec<NodeRoute>,
        options: &Options,
        budget: &'a Budget,
    ) -> Self {
        let score = evaluator.score(&first_plan);
        let run = Self {
            budget,
            threads: options.thread_count(),
            evaluator,
            lower_bound: 0,
            least_total: 0,
            wanted_gap: options.gap_percent.map(|percent| percent / 100.0),
            best: Mutex::new((score, first_plan)),
        };
        run.report(score);
        run
    }

    pub(super) fn raise_bounds(&mut self, value: Cost, total: Cost) {
        self.least_total = self.least_total.max(total);
        if value > self.lower_bound {
            self.lower_bound = value;
            self.report(self.best_score());
        }
    }

    pub(super) fn lower_bound(&self) -> Cost {
        self.lower_bound
    }

    /// Keeps `routes` if they are the best so far, and returns their score.
    pub(super) fn offer(&self, routes: Vec<NodeRoute>) -> Score {
        let score = self.evaluator.score(&routes);
        let offered = (score, routes);
        let mut best = self.lock();
        if offered < *best {
            if (offered.0.faults, offered.0.value) < (best.0.faults, best.0.value) {
                self.report(offered.0);
            }
            *best = offered;
        }
        score
    }

    pub(super) fn best_score(&self) -> Score {
        self.lock().0
    }

    pub(super) fn best_plan(&self) -> Vec<NodeRoute> {
        self.lock().1.clone()
    }

    pub(super) fn is_proven(&self) -> bool {
        let best = self.best_score();
        best.faults == 0 && best.value <= self.lower_bound
    }

    /// Why the run should end here, between two batches, if it should.
    pub(super) fn verdict(&self) -> Option<StoppedBy> {
        let is_spent = self.budget.iterations_left() == Some(0);
        let limit = || self.budget.halt().or(is_spent.then_some(StoppedBy::Iterations));
        self.success(self.best_score()).or_else(limit)
    }

    /// Whether a task should end early, given the best that it has found itself.
    pub(super) fn ends_task(&self, own_best: Score) -> bool {
        let is_counted = self.budget.iterations_left().is_some();
        let best = if is_counted { own_best } else { self.best_score() };
        self.success(best).is_some() || self.budget.is_halted()
    }

    /// Runs a batch of tasks on all threads, each with a generator of its own.
    pub(super) fn batch<T: Send>(
        &self,
        tasks: usize,
        rng: &mut Rng,
        task: impl Fn(usize, &mut Rng) -> T + Sync,
    ) -> Vec<T> {
        let seeds: Vec<u64> = (0..tasks).map(|_| rng.u64(..)).collect();
        let seeded = |(place, seed)| task(place, &mut Rng::with_seed(seed));
        match self.threads {
            1 => seeds.into_iter().enumerate().map(seeded).collect(),
            _ => seeds.into_par_iter().enumerate().map(seeded).collect(),
        }
    }

    /// Takes up to `wanted` iterations for each of `tasks` from the budget, to be done from now on.
    pub(super) fn allot(&self, wanted: u64, tasks: usize) -> Stint {
        let share = self
            .budget
            .iterations_left()
            .map_or(wanted, |left| left.div_ceil(tasks as u64).min(wanted));
        self.budget.spend(share.saturating_mul(tasks as u64));
        Stint { iterations: share, began: self.budget.elapsed(), time: self.budget.time_left() }
    }

    fn success(&self, score: Score) -> Option<StoppedBy> {
        let is_proven = score.value <= self.lower_bound;
        let total_may_fall = self.evaluator.network.objective() == Objective::Longest
            && score.total > self.least_total;
        let gap = relative_gap(score.value as f64, self.lower_bound as f64);
        let is_good_enough = gap.zip(self.wanted_gap).is_some_and(|(gap, wanted)| gap <= wanted);
        match score.faults {
            0 if is_proven && !total_may_fall => Some(StoppedBy::Proof),
            0 if is_good_enough && !is_proven => Some(StoppedBy::Gap),
            _ => None,
        }
    }

    fn report(&self, score: Score) {
        let amount = |units| self.evaluator.network.problem().costs.amount(units).to_f64();
        self.budget
            .report((score.faults == 0).then(|| amount(score.value)), amount(self.lower_bound));
    }

    fn lock(&self) -> std::sync::MutexGuard<'_, (Score, Vec<NodeRoute>)> {
        self.best.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }
}
