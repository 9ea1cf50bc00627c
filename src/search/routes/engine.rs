//! The annealing, compiled for one set of rules and one kind of table, behind a trait that knows
//! neither.

use std::marker::PhantomData;
use std::time::Duration;

use fastrand::Rng;
use rayon::prelude::*;

use super::annealing::{Annealer, Cooling, STRIDE};
use super::candidates::Candidates;
use super::first_plan::Obstacle;
use super::params::PARAMS;
use super::solution::{Paths, Score};
use crate::eval::{Instance, Narrow, Rule, Table, Wide, WithRules};
use crate::model::{Budget, Node};

/// A copy of the legs takes at most this much: quick lookups, against memory.
const MOST_TABLE_BYTES: usize = 300 << 20;
/// So many times in a round, the threads that are behind take up the plan of one that is ahead.
const STAGES: usize = 16;

/// One cooling.
pub(super) struct Round<'a> {
    /// For each thread. It ends with these or with its time, whichever is used up first.
    pub(super) trials: u64,
    pub(super) time: Option<Duration>,
    /// Whether `trials` is only about as many as fit into a `time` that is to be used in full.
    pub(super) fills_time: bool,
    /// The factor on its first temperature.
    pub(super) heat: f64,
    pub(super) threads: usize,
    pub(super) budget: &'a Budget,
    /// Hears of each thread's best plan, and says whether that thread may stop.
    pub(super) is_over: &'a (dyn Fn(Score) -> bool + Sync),
}

pub(super) trait Engine: Sync {
    /// Places the stops that `paths` lack.
    fn complete(&self, paths: &Paths, budget: &Budget, rng: &mut Rng) -> (Score, Paths);

    /// For each job that `paths` lack, a rule that its best place would break, if any.
    fn obstacles(&self, paths: &Paths, rng: &mut Rng) -> Vec<Obstacle>;

    /// The best plan that it met, and the trials of one thread.
    fn anneal(&self, start: &Paths, round: &Round, rng: &mut Rng) -> ((Score, Paths), u64);
}

/// What [`Candidates::new`] takes.
pub(super) struct Build<'a, 'b> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) among: Option<&'b [Vec<Node>]>,
    pub(super) budget: &'b Budget,
}

impl<'a> WithRules for Build<'a, '_> {
    type Output = Box<dyn Engine + Send + 'a>;

    fn run<R: Rule + 'static>(self) -> Self::Output {
        let (instance, size) = (self.instance, self.instance.places.len());
        let tables: Vec<_> = (0..instance.tariffs.len()).map(|it| instance.table(it)).collect();
        let fits = |bytes: usize| {
            size * size * bytes * tables.len() <= MOST_TABLE_BYTES && !self.budget.is_halted()
        };
        // Each kind of table is one more copy of the search to compile, which a debug build is spared.
        if cfg!(not(debug_assertions))
            && fits(Narrow::MOST_BYTES_PER_LEG)
            && let Some(tables) = tables.iter().map(|it| Narrow::of(it, size)).collect()
        {
            self.on::<R, Narrow>(tables)
        } else if fits(Wide::MOST_BYTES_PER_FIGURE * instance.figures_of_a_leg()) {
            self.on::<R, _>(tables.iter().map(|it| Wide::of(it, size)).collect())
        } else {
            self.on::<R, _>(tables)
        }
    }
}

impl<'a> Build<'a, '_> {
    fn on<R: Rule + 'static, T: Table + Send + 'a>(
        &self,
        tables: Vec<T>,
    ) -> Box<dyn Engine + Send + 'a> {
        let near = Candidates::new(self.instance, &tables, self.among, self.budget);
        Box::new(Compiled::<R, T> { instance: self.instance, tables, near, rules: PhantomData })
    }
}

struct Compiled<'a, R, T> {
    instance: &'a Instance<'a>,
    tables: Vec<T>,
    near: Candidates,
    rules: PhantomData<R>,
}

struct Worker<'a, R, T> {
    annealer: Annealer<'a, R, T>,
    rng: Rng,
    trials: u64,
    is_over: bool,
}

impl<R: Rule, T: Table> Compiled<'_, R, T> {
    fn annealer(&self, paths: &Paths, budget: &Budget, rng: &mut Rng) -> Annealer<'_, R, T> {
        Annealer::new((self.instance, &self.tables, &self.near), paths, budget, rng)
    }
}

impl<R: Rule, T: Table> Engine for Compiled<'_, R, T> {
    fn complete(&self, paths: &Paths, budget: &Budget, rng: &mut Rng) -> (Score, Paths) {
        self.annealer(paths, budget, rng).best
    }

    fn obstacles(&self, paths: &Paths, rng: &mut Rng) -> Vec<Obstacle> {
        super::first_plan::obstacles::<R, T>((self.instance, &self.tables, &self.near), paths, rng)
    }

    fn anneal(&self, start: &Paths, round: &Round, rng: &mut Rng) -> ((Score, Paths), u64) {
        let (budget, began) = (round.budget, round.budget.elapsed());
        let worker = |_| Worker {
            annealer: self.annealer(start, budget, rng),
            rng: rng.fork(),
            trials: 0,
            is_over: false,
        };
        let mut workers: Vec<_> = (0..round.threads).map(worker).collect();
        let leg = workers[0].annealer.mean_leg();
        let heat = (round.trials as f64 / self.instance.task_count as f64 / PARAMS.trials_for_heat)
            .min(1.0);
        let rules = self.instance.rules;
        let [hot, cold] = PARAMS.temperatures
            [usize::from(rules.of_tasks.windows) << usize::from(rules.of_tasks.max_ride)];
        let (hot, cold) = (leg * (round.heat * heat * hot).max(cold), leg * cold);
        let work_until = |worker: &mut Worker<R, T>, end: f64| {
            while !worker.is_over {
                let by_time =
                    round.time.map(|time| (budget.elapsed() - began).div_duration_f64(time));
                let by_trials = worker.trials as f64 / round.trials as f64;
                let progress = by_time
                    .map_or(by_trials, |it| if round.fills_time { it } else { it.max(by_trials) });
                if progress >= end || progress.is_nan() {
                    break;
                }
                worker.annealer.stride(
                    Cooling { hot, cold, trials: round.trials },
                    progress,
                    &mut worker.rng,
                );
                worker.trials += STRIDE;
                worker.is_over = (round.is_over)(worker.annealer.best.0) || budget.is_halted();
            }
        };
        for stage in 1..=STAGES {
            let end = stage as f64 / STAGES as f64;
            match &mut workers[..] {
                [only] => work_until(only, end),
                all => all.par_iter_mut().for_each(|worker| work_until(worker, end)),
            }
            if workers.iter().any(|worker| worker.is_over) {
                break;
            }
            workers.sort_by(|one, other| one.annealer.price().total_cmp(&other.annealer.price()));
            let (ahead, behind) = workers.split_at_mut(round.threads.div_ceil(2));
            behind
                .iter_mut()
                .zip(ahead)
                .for_each(|(it, leader)| it.annealer.follow(&leader.annealer));
        }
        let trials = workers[0].trials;
        (
            workers.into_iter().map(|worker| worker.annealer.best).min().expect("a thread works"),
            trials,
        )
    }
}
