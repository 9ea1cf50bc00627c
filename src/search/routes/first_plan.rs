//! Makes a whole plan of a partial one, by placing each job that it lacks.

use fastrand::Rng;

use super::candidates::Candidates;
use super::order;
use super::params::PARAMS;
use super::recreate::Workspace;
use super::solution::{Paths, Solution};
use crate::eval::{Instance, Penalties, Rule, Table, Violation};
use crate::model::{Budget, Cost, LeftOut};

/// A better plan, against time in the square of the stops.
const MOST_STOPS_TRIED_EVERYWHERE: usize = 2000;
/// A small problem gets a fair plan even with no time at all.
const STOPS_ALWAYS_PLACED: usize = 500;

/// Why a job is left out.
pub(crate) struct Obstacle {
    pub(crate) job: usize,
    /// A rule that its best place would break, if any.
    pub(crate) violation: Option<Violation>,
    /// The index and the sites of the route that has that place, with the job.
    pub(crate) nearest: Option<(usize, Vec<crate::model::Node>)>,
}

pub(super) type Ground<'a, T> = (&'a Instance<'a>, &'a [T], &'a Candidates);

/// Optional work outweighs any cost, its priority any number of tasks, and a broken rule all of those.
pub(super) fn strict_penalties(instance: &Instance) -> Penalties {
    let task = instance.dearest_job() * instance.objective.choose(1.0, 1.0 + PARAMS.steepness);
    let priority = task * (instance.task_count + 1) as f64;
    let all: LeftOut = instance.jobs.iter().map(|job| job.left_out()).sum();
    Penalties {
        weights: [2.0 * priority * (all.priority + 1) as f64; Violation::ALL.len()],
        absences: instance.rules.of_tasks.optional.then_some([task, priority]),
        knee: Cost::MAX,
        waived: 0.0,
        spread: 0.0,
        bend: 0.0,
        steepness: PARAMS.steepness,
    }
}

/// Places the jobs that `paths` lack, where that pays. It has strict penalties.
pub(super) fn completed<'a, R: Rule, T: Table>(
    (instance, tables, near): Ground<'a, T>,
    paths: &Paths,
    (budget, workspace): (&Budget, &mut Workspace<R>),
    rng: &mut Rng,
) -> Solution<'a, R, T> {
    let mut solution = Solution::new(instance, tables, strict_penalties(instance), paths);
    let absent = instance.jobs.iter().zip(&solution.is_absent).filter(|it| *it.1);
    let mut out: Vec<_> = absent.map(|(job, _)| job.tasks[0]).collect();
    let home = tables[0].out_of(instance.types[0].start);
    order::highest_first(&mut out, &|stop| home(stop).cost);
    order::by_urgency(instance, &mut out);
    let everywhere = out.len() <= MOST_STOPS_TRIED_EVERYWHERE;
    let is_bare = instance.ties.are_none() && !instance.rules.may_leave_out();
    for (count, &task) in out.iter().enumerate() {
        let is_late = count >= STOPS_ALWAYS_PLACED && budget.is_halted();
        if is_late && is_bare {
            out[count..].iter().for_each(|&task| solution.recall(instance.job_of(task)));
            solution.append(&out[count..]);
            break;
        }
        let job = instance.job_of(task);
        let most = solution.absence_price(job);
        solution.recall(job);
        let reach = (most.unwrap_or(f64::INFINITY), everywhere && !is_late);
        // Every place that the segments pick may fail on what they do not tell.
        let valid = solution.penalties.weights[0] / 2.0;
        let is_placed = instance.has_surplus()
            && most.is_none()
            && (solution.place(task, (valid, reach.1), (near, workspace), rng)
                || solution.place_alone(task, valid, workspace, rng));
        match is_placed
            || !(is_late && most.is_some()) && solution.place(task, reach, (near, workspace), rng)
        {
            true => solution.keep(),
            false => solution.undo(),
        }
    }
    solution
}

/// See [`Engine::obstacles`](super::engine::Engine::obstacles).
pub(super) fn obstacles<R: Rule, T: Table>(
    (instance, tables, near): Ground<T>,
    paths: &Paths,
    rng: &mut Rng,
) -> Vec<Obstacle> {
    let weights = instance.exchange_rates.map(|rate| rate * PARAMS.heaviest);
    let penalties = Penalties { weights, ..strict_penalties(instance) };
    let (mut solution, mut workspace) =
        (Solution::<R, T>::new(instance, tables, penalties, paths), Workspace::new(instance));
    let absent: Vec<_> = (0..instance.jobs.len()).filter(|&job| solution.is_absent[job]).collect();
    let reach = (f64::INFINITY, absent.len() <= MOST_STOPS_TRIED_EVERYWHERE);
    let obstacle = |job: usize| {
        solution.recall(job);
        solution.place(instance.jobs[job].tasks[0], reach, (near, &mut workspace), rng);
        let route = solution.changed.first().map(|&index| &solution.routes[index]);
        let amounts =
            route.map(|it| it.tally(&instance.types[it.kind]).violations).unwrap_or_default();
        let nearest =
            solution.changed.first().map(|&index| (index, solution.routes[index].sites.clone()));
        solution.undo();
        let weight = |&kind: &Violation| amounts[kind as usize] as f64 * weights[kind as usize];
        let broken = Violation::ALL.into_iter().filter(|kind| weight(kind) > 0.0);
        Obstacle {
            job,
            violation: broken.max_by(|one, other| weight(one).total_cmp(&weight(other))),
            nearest,
        }
    };
    absent.into_iter().map(obstacle).collect()
}
