//! Simulated annealing over ruin and recreate, with penalties that find their own level: low enough
//! that the search passes through invalid plans, and high enough that it keeps coming back.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::recreate::Workspace;
use super::solution::{Paths, Score, Solution};
use crate::eval::{Instance, Penalties, Rule, Table, Violation};
use crate::model::{Budget, Cost, LeftOut, Node, Objective};

/// Trials between two looks at the clock and the penalties.
pub(super) const STRIDE: u64 = 128;

/// In a first plan: a better one, against time in the square of the stops.
const MOST_STOPS_TRIED_EVERYWHERE: usize = 2000;
/// A small problem gets a fair plan even with no time at all.
const STOPS_ALWAYS_PLACED: usize = 500;

pub(super) struct Annealer<'a, R, T> {
    solution: Solution<'a, R, T>,
    near: &'a Candidates,
    /// The best plan so far, which may be invalid.
    pub(super) best: (Score, Paths),
    /// The routes that may differ from the best plan's.
    stale: Vec<usize>,
    is_stale: Vec<bool>,
    out: Vec<Node>,
    workspace: Workspace<R>,
    /// Whether a further call can lower a route's price, so that no trial is given up half way.
    may_fall: bool,
}

type Ground<'a, T> = (&'a Instance<'a>, &'a [T], &'a Candidates);

/// Those of a plan that is being made. Where optional work may be left out, that outweighs any cost,
/// and a broken rule outweighs that.
fn strict_penalties(instance: &Instance) -> Penalties {
    let weights = instance.exchange_rates.map(|rate| rate * PARAMS.heaviest);
    let soft = Penalties { weights, absences: None, knee: Cost::MAX, steepness: PARAMS.steepness };
    if !instance.rules.of_tasks.optional {
        return soft;
    }
    let task = instance.dearest_job() * instance.objective.choose(1.0, 1.0 + PARAMS.steepness);
    let priority = task * (instance.task_count + 1) as f64;
    let all: LeftOut = instance.jobs.iter().map(|job| job.left_out()).sum();
    let weights = [priority * (all.priority + 1) as f64; Violation::ALL.len()];
    Penalties { weights, absences: Some([task, priority]), ..soft }
}

/// See [`Engine::obstacles`](super::engine::Engine::obstacles).
pub(super) fn obstacles<R: Rule, T: Table>(
    (instance, tables, near): Ground<T>,
    paths: &Paths,
    rng: &mut Rng,
) -> Vec<(usize, Option<Violation>)> {
    let weights = instance.exchange_rates.map(|rate| rate * PARAMS.heaviest);
    let penalties = Penalties { weights, ..strict_penalties(instance) };
    let (mut solution, mut workspace) =
        (Solution::<R, T>::new(instance, tables, penalties, paths), Workspace::new(instance));
    let absent: Vec<_> = (0..instance.jobs.len()).filter(|&job| solution.is_absent[job]).collect();
    let everywhere = absent.len() <= MOST_STOPS_TRIED_EVERYWHERE;
    let obstacle = |job: usize| {
        solution.recall(job);
        solution.place(
            instance.jobs[job].tasks[0],
            (f64::INFINITY, everywhere),
            (near, &mut workspace),
            rng,
        );
        let route = solution.changed.first().map(|&index| &solution.routes[index]);
        let amounts =
            route.map(|it| it.tally(&instance.types[it.kind]).violations).unwrap_or_default();
        solution.undo();
        let weight = |&kind: &Violation| amounts[kind as usize] as f64 * weights[kind as usize];
        let broken = Violation::ALL.into_iter().filter(|kind| weight(kind) > 0.0);
        (job, broken.max_by(|one, other| weight(one).total_cmp(&weight(other))))
    };
    absent.into_iter().map(obstacle).collect()
}

impl<'a, R: Rule, T: Table> Annealer<'a, R, T> {
    /// Places the jobs that `paths` lack, where that pays.
    pub(super) fn new(
        (instance, tables, near): Ground<'a, T>,
        paths: &Paths,
        budget: &Budget,
        rng: &mut Rng,
    ) -> Self {
        let (penalties, rules) = (strict_penalties(instance), instance.rules);
        let (mut solution, mut workspace) =
            (Solution::new(instance, tables, penalties, paths), Workspace::new(instance));
        let absent = instance.jobs.iter().zip(&solution.is_absent).filter(|it| *it.1);
        let mut out: Vec<_> = absent.map(|(job, _)| job.tasks[0]).collect();
        let home = tables[0].out_of(instance.types[0].start);
        out.sort_by_key(|&stop| -home(stop).cost);
        solution.sort_by_urgency(&mut out);
        let everywhere = out.len() <= MOST_STOPS_TRIED_EVERYWHERE;
        let is_bare = instance.ties.are_none() && !rules.may_leave_out();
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
            match !(is_late && most.is_some())
                && solution.place(
                    task,
                    (most.unwrap_or(f64::INFINITY), everywhere && !is_late),
                    (near, &mut workspace),
                    rng,
                ) {
                true => solution.keep(),
                false => solution.undo(),
            }
        }
        let best = (score(&solution), solution.paths());
        // Once all is served, none is left out again, and the penalties can be as light as they like.
        if !rules.of_tasks.optional || (best.0.faults, best.0.left_out) == Default::default() {
            let weights = instance.exchange_rates.map(|rate| rate * PARAMS.first_weight);
            solution.reprice(Penalties { weights, absences: None, ..penalties });
        }
        let may_fall = rules.of_vehicles.min_stops
            || rules.of_vehicles.reload
            || rules.duration_rate && instance.has_surplus();
        Self {
            solution,
            near,
            best,
            stale: Vec::new(),
            is_stale: Vec::new(),
            out,
            workspace,
            may_fall,
        }
    }

    /// Goes on from the current plan of `other`.
    pub(super) fn follow(&mut self, other: &Self) {
        let Solution { instance, tables, penalties, .. } = other.solution;
        self.solution = Solution::new(instance, tables, penalties, &other.solution.paths());
        self.stale = (0..self.solution.routes.len()).collect();
        self.is_stale = vec![true; self.stale.len()];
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

    /// Makes [`STRIDE`] trials, and adapts the penalties to them. `progress` is that of the round.
    pub(super) fn stride(&mut self, temperature: f64, progress: f64, rng: &mut Rng) {
        let mut broken = [0; Violation::ALL.len()];
        for _ in 0..STRIDE {
            let allowed = -temperature * (1.0 - rng.f64()).ln();
            if self.try_change(allowed, rng) && self.solution.rise <= allowed {
                self.keep();
            } else {
                self.solution.undo();
            }
            let violations = self.solution.tally.violations;
            broken.iter_mut().zip(violations).for_each(|(count, it)| *count += u64::from(it > 0));
        }
        let (mut penalties, instance) = (self.solution.penalties, self.solution.instance);
        let wanted = PARAMS.invalid_share * ((1.0 - progress) / PARAMS.last_part).min(1.0);
        let adapts = penalties.absences.is_none();
        let weights = penalties.weights.iter_mut().filter(|_| adapts);
        for ((weight, rate), count) in weights.zip(instance.exchange_rates).zip(broken) {
            let surplus = count as f64 / STRIDE as f64 - wanted;
            *weight = (*weight * (1.0 + PARAMS.adaptation * surplus))
                .clamp(rate * PARAMS.lightest, rate * PARAMS.heaviest);
        }
        if instance.objective == Objective::Longest {
            penalties.knee = (PARAMS.knee * self.best.0.value as f64) as Cost;
        }
        self.solution.reprice(penalties);
    }

    /// Whether the trial gave a whole plan. It gives up once it has added more than is `allowed`.
    #[inline]
    fn try_change(&mut self, allowed: f64, rng: &mut Rng) -> bool {
        let Self { solution, near, out, workspace, may_fall, .. } = self;
        let (instance, seed) = (solution.instance, Node::new(rng.usize(..solution.route_of.len())));
        let pick = rng.f64();
        if pick < PARAMS.tail_share {
            return solution.swap_tails(seed, allowed, near);
        } else if pick < PARAMS.tail_share + PARAMS.tail_ruin_share {
            solution.swap_tails(seed, f64::INFINITY, near);
        } else if pick > 1.0 - PARAMS.trade_share
            && (instance.types.len() > 1 || instance.has_unpaired_ends)
        {
            if solution.trade_vehicles(seed, rng) && solution.rise <= allowed {
                return true;
            }
        }
        out.clear();
        solution.ruin(seed, near, out, rng);
        solution.sort_for_insertion(out, rng);
        let everywhere = instance.rules.of_tasks.windows && rng.f64() < PARAMS.everywhere_share;
        let may_leave_out = instance.rules.may_leave_out();
        let mut daring = if may_leave_out && rng.f64() < PARAMS.daring_share {
            rng.usize(1..=out.len().max(1))
        } else {
            0
        };
        for &task in out.iter() {
            let most = if *may_fall { f64::INFINITY } else { allowed - solution.rise + 1.0 };
            let absence =
                may_leave_out.then(|| solution.absence_price(instance.job_of(task))).flatten();
            let is_daring = absence.is_some() && daring > 0;
            daring -= usize::from(is_daring);
            let worth = absence.filter(|_| !is_daring).unwrap_or(f64::INFINITY);
            if solution.place(task, (most.min(worth), everywhere), (near, workspace), rng) {
                continue;
            } else if absence.is_none_or(|price| price > most) {
                return false;
            }
            solution.leave_out(instance.job_of(task));
        }
        if instance.rules.of_vehicles.reload {
            solution.review_reloads(workspace, rng);
        }
        if may_leave_out {
            solution.settle_rise();
        }
        true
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
        let score = score(&self.solution);
        if score < self.best.0 {
            let (instance, routes) = (self.solution.instance, &self.solution.routes);
            self.best.0 = score;
            self.best.1.resize_with(routes.len(), || instance.idle_path(0));
            for index in self.stale.drain(..) {
                self.best.1[index].clone_from(&routes[index].sites);
                self.is_stale[index] = false;
            }
        }
    }
}

fn score<R: Rule, T: Table>(solution: &Solution<R, T>) -> Score {
    let (instance, tally) = (solution.instance, solution.tally);
    let weighed =
        tally.violations.iter().zip(instance.exchange_rates).map(|(&it, rate)| it as f64 * rate);
    let (absent, total) = (solution.absent, tally.total + solution.absent.prizes);
    let value = match instance.objective {
        Objective::Total => total,
        Objective::Longest => solution.longest(),
    };
    let faults = (weighed.sum::<f64>().ceil() as u64).saturating_add(absent.required as u64);
    Score { faults, left_out: absent.left_out(), value, total }
}
