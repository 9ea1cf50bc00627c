//! Fewer vehicles, where their fixed costs outweigh all travel (Christiaens and Vanden Berghe, 2020).
//! A route's jobs go into a pool, and trials try to place them within every rule. A job weighs more the
//! longer it has waited, so the hard ones get placed and push easy ones out.

use fastrand::Rng;

use super::candidates::Candidates;
use super::order;
use super::params::PARAMS;
use super::recreate::Workspace;
use super::solution::Solution;
use crate::eval::{Rule, Table};
use crate::model::{Cost, Node};

pub(super) struct Pool {
    jobs: Vec<usize>,
    /// By job, the trials that it has waited.
    waits: Vec<u64>,
    /// The round's progress when it was last filled.
    pub(super) since: f64,
    out: Vec<Node>,
}

impl Pool {
    pub(super) fn new(jobs: usize) -> Self {
        Self { jobs: Vec::new(), waits: vec![0; jobs], since: 0.0, out: Vec::new() }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.jobs.is_empty()
    }

    /// Takes the jobs of a short route, and lets the plan have no more than the others.
    pub(super) fn fill<R: Rule, T: Table>(&mut self, solution: &mut Solution<R, T>, rng: &mut Rng) {
        let working = solution.routes.iter().enumerate().filter(|(_, route)| !route.is_idle());
        let shortest = working.min_by_key(|(_, route)| route.sites.len() * rng.usize(2..5));
        self.out.clear();
        solution.empty(shortest.expect("some vehicle works").0, &mut self.out);
        self.jobs = self.out.iter().map(|&task| solution.instance.job_of(task)).collect();
        self.jobs.iter().for_each(|&job| solution.leave_out(job));
        solution.most_working = solution.working;
    }

    /// One trial under strict penalties, and whether it is to be kept. Among like pools, the cost may
    /// rise by what is `allowed`.
    pub(super) fn try_placing<R: Rule, T: Table>(
        &mut self,
        solution: &mut Solution<R, T>,
        allowed: f64,
        (near, workspace): (&Candidates, &mut Workspace<R>),
        rng: &mut Rng,
    ) -> bool {
        let Self { jobs, waits, out, .. } = self;
        let (instance, valid) = (solution.instance, solution.penalties.weights[0] / 2.0);
        let lead = |job: usize| instance.jobs[job].tasks[0];
        jobs.iter().for_each(|&job| waits[job] += 1);
        let seed = match rng.f64() < PARAMS.pool_focus {
            true => {
                let tasks = &instance.jobs[jobs[rng.usize(..jobs.len())]].tasks;
                tasks[rng.usize(..tasks.len())]
            }
            false => solution.any_task(rng),
        };
        out.clear();
        solution.ruin(seed, near, out, rng);
        let ruined: Vec<_> = solution.changed.iter().map(|&index| index as u32).collect();
        jobs.iter().for_each(|&job| solution.recall(job));
        out.extend(jobs.iter().map(|&job| lead(job)));
        solution.sort_for_insertion(out, workspace, rng);
        if rng.f64() < PARAMS.pool_first {
            order::highest_first(out, &|task| waits[instance.job_of(task)] as Cost);
        }
        let (before, mut weight) = (jobs.iter().map(|&job| waits[job]).sum::<u64>(), 0);
        let is_thorough = rng.f64() < PARAMS.pool_thorough;
        for &task in out.iter() {
            // The other routes had no room for a job when it went into the pool.
            let is_placed = match jobs.contains(&instance.job_of(task)) && !is_thorough {
                true => solution.place_in(&ruined, task, valid, workspace, rng),
                false => [false, true]
                    .into_iter()
                    .any(|it| solution.place(task, (valid, it), (near, workspace), rng)),
            };
            if !is_placed {
                solution.leave_out(instance.job_of(task));
                weight += waits[instance.job_of(task)];
                if weight > before && solution.dropped.len() >= jobs.len() {
                    return false;
                }
            }
        }
        let is_better = solution.dropped.len() < jobs.len() || weight < before;
        let is_kept = solution.rise < if is_better { valid } else { allowed };
        if is_kept {
            jobs.clone_from(&solution.dropped);
        }
        is_kept
    }
}
