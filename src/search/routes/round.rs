//! One cooling, and how threads share it: each takes a part of a large plan, or else a copy of the whole.

use std::time::Duration;

use fastrand::Rng;
use rayon::prelude::*;

use super::annealing::{Annealer, Cooling, STRIDE};
use super::params::PARAMS;
use super::solution::{Paths, Score};
use crate::eval::{Instance, Rule, Table};
use crate::model::Budget;

/// So many times in a round, the copies that are behind take up the plan of one that is ahead.
const STAGES: usize = 16;

pub(super) struct Round<'a> {
    /// By the budget's clock.
    pub(super) began: Duration,
    /// For each thread. It ends with these or with its time, whichever is used up first.
    pub(super) trials: u64,
    pub(super) time: Option<Duration>,
    /// Whether `trials` is only about as many as fit into a `time` that is to be used in full.
    pub(super) fills_time: bool,
    /// The factor on its first temperature.
    pub(super) heat: f64,
    pub(super) threads: usize,
    pub(super) budget: &'a Budget,
    /// Hears of each copy's best plan, and says whether that copy may stop.
    pub(super) is_over: &'a (dyn Fn(Score) -> bool + Sync),
}

struct Worker<'a, R, T> {
    annealer: Annealer<'a, R, T>,
    rng: Rng,
    trials: u64,
    is_over: bool,
}

impl Round<'_> {
    /// The best plan that it met, and the trials of one thread.
    pub(super) fn run<'a, R: Rule, T: Table + 'a>(
        &self,
        instance: &Instance,
        start: impl Fn(&mut Rng) -> Annealer<'a, R, T>,
        rng: &mut Rng,
    ) -> ((Score, Paths), u64) {
        let mut worker =
            || Worker { annealer: start(rng), rng: rng.fork(), trials: 0, is_over: false };
        let mut workers = vec![worker()];
        let is_divided =
            |workers: &[Worker<R, T>]| workers[0].annealer.part_count(self.threads).is_some();
        let sharing = if is_divided(&workers) { self.threads } else { 1 };
        workers.resize_with(self.threads / sharing, worker);
        let cooling = self.cooling(instance, workers[0].annealer.mean_leg(), sharing);
        for stage in 1..=STAGES {
            let end = stage as f64 / STAGES as f64;
            match is_divided(&workers) || sharing > 1 {
                true => {
                    // Copies have vied until now if the round began by giving up vehicles.
                    workers =
                        Vec::from_iter(workers.into_iter().min_by_key(|it| it.annealer.best.0));
                    self.by_parts(&mut workers[0], cooling, instance.task_count, end);
                }
                false => self.each(&mut workers, &|worker| self.whole(worker, cooling, end)),
            }
            if workers.iter().any(|worker| worker.is_over) {
                break;
            }
            for pair in pairs(&Vec::from_iter(workers.iter().map(|it| it.annealer.price()))) {
                let [leader, follower] = workers.get_disjoint_mut(pair).expect("they are two");
                follower.annealer.follow(&leader.annealer);
            }
        }
        let trials = workers[0].trials;
        (
            workers.into_iter().map(|worker| worker.annealer.best).min().expect("a thread works"),
            trials,
        )
    }

    /// Where the mean `leg` costs so much, and so many threads are `sharing` one plan.
    fn cooling(&self, instance: &Instance, leg: f64, sharing: usize) -> Cooling {
        let per_task = self.trials as f64 * sharing as f64 / instance.task_count as f64;
        let heat = self.heat * (per_task / PARAMS.trials_for_heat).min(1.0);
        let rules = instance.rules.of_tasks;
        let [hot, cold] =
            PARAMS.temperatures[usize::from(rules.windows) << usize::from(rules.max_ride)];
        Cooling { hot: leg * (heat * hot).max(cold), cold: leg * cold, trials: self.trials }
    }

    /// After so many `trials` of each thread, unless that is `end` or more.
    fn progress(&self, trials: u64, end: f64) -> Option<f64> {
        let by_time =
            self.time.map(|time| (self.budget.elapsed() - self.began).div_duration_f64(time));
        let by_trials = trials as f64 / self.trials as f64;
        let progress =
            by_time.map_or(by_trials, |it| if self.fills_time { it } else { it.max(by_trials) });
        (progress < end).then_some(progress)
    }

    fn whole<R: Rule, T: Table>(&self, worker: &mut Worker<R, T>, cooling: Cooling, end: f64) {
        while let Some(progress) = self.progress(worker.trials, end).filter(|_| !worker.is_over) {
            worker.annealer.stride(cooling, progress, &mut worker.rng);
            worker.trials += STRIDE;
            worker.is_over = (self.is_over)(worker.annealer.best.0) || self.budget.is_halted();
        }
    }

    fn by_parts<R: Rule, T: Table>(
        &self,
        worker: &mut Worker<R, T>,
        cooling: Cooling,
        tasks: usize,
        end: f64,
    ) {
        let threads = self.threads as u64;
        let [fewest, most] = PARAMS.part_trials.map(|it| (it * tasks) as u64);
        let trials = (self.trials * threads / PARAMS.divisions).clamp(fewest, most);
        while let Some(progress) = self.progress(worker.trials, end).filter(|_| !worker.is_over) {
            let Some(division) = worker.annealer.divide(self.threads, &mut worker.rng) else {
                return self.whole(worker, cooling, end);
            };
            let (strides, so_far) =
                ((trials / division.len() as u64 / STRIDE).max(1), worker.trials);
            let turns = division.len() as u64 / threads;
            let mut part = |vehicles: &Vec<usize>| Worker {
                annealer: worker.annealer.part(vehicles),
                rng: worker.rng.fork(),
                trials: 0,
                is_over: false,
            };
            let mut parts: Vec<_> = division.iter().map(&mut part).collect();
            self.each(&mut parts, &|part| {
                for _ in (0..strides).take_while(|_| !self.budget.is_halted()) {
                    let Some(progress) = self.progress(so_far + part.trials * turns, 1.0) else {
                        break;
                    };
                    part.annealer.stride(cooling, progress, &mut part.rng);
                    part.trials += STRIDE;
                }
            });
            worker.trials += parts.iter().map(|part| part.trials).sum::<u64>().div_ceil(threads);
            let parts: Vec<_> = parts.into_iter().map(|part| part.annealer).collect();
            worker.annealer.reunite(&division, &parts, progress);
            worker.is_over = (self.is_over)(worker.annealer.best.0) || self.budget.is_halted();
        }
    }

    fn each<Item: Send>(&self, items: &mut [Item], work: &(dyn Fn(&mut Item) + Sync)) {
        match self.threads {
            1 => items.iter_mut().for_each(work),
            // One compiled copy of the parallel loop serves every kind of item.
            _ => side_by_side(
                items.iter_mut().map(|item| Box::new(move || work(item)) as _).collect(),
            ),
        }
    }
}

/// Each of the half with the lower `prices`, and one of the others.
fn pairs(prices: &[f64]) -> Vec<[usize; 2]> {
    let mut ranked = Vec::from_iter(0..prices.len());
    ranked.sort_by(|&one, &other| prices[one].total_cmp(&prices[other]));
    let (ahead, behind) = ranked.split_at(prices.len().div_ceil(2));
    ahead.iter().zip(behind).map(|(&leader, &follower)| [leader, follower]).collect()
}

fn side_by_side(jobs: Vec<Box<dyn FnOnce() + Send + '_>>) {
    jobs.into_par_iter().for_each(|job| job());
}
