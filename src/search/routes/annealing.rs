//! Simulated annealing over ruin and recreate, with penalties that find their own level: low enough
//! that the search passes through invalid plans, and high enough that it keeps coming back.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::recreate::Tried;
use super::solution::{NO_ROUTE, Paths, Solution};
use crate::eval::{Instance, Penalties, Rule, Table, Violation};
use crate::model::{Budget, Cost, Node, Objective, Score};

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
    tried: Tried,
}

impl<'a, R: Rule, T: Table> Annealer<'a, R, T> {
    /// Places the stops that `paths` lack.
    pub(super) fn new(
        (instance, table, near): (&'a Instance, &'a T, &'a Candidates),
        paths: &Paths,
        budget: &Budget,
        rng: &mut Rng,
    ) -> Self {
        let weights = instance.exchange_rates.map(|rate| rate * PARAMS.heaviest);
        let penalties = Penalties { weights, knee: Cost::MAX, steepness: PARAMS.steepness };
        let (mut solution, mut tried) =
            (Solution::new(instance, table, penalties, paths), Tried::default());
        let mut out: Vec<_> =
            instance.stops().filter(|&it| solution.route_of[it] == NO_ROUTE).collect();
        let home = table.out_of(instance.types[0].start);
        out.sort_by_key(|&stop| -home(stop).cost);
        let everywhere = out.len() <= MOST_STOPS_TRIED_EVERYWHERE;
        for (count, &stop) in out.iter().enumerate() {
            if count >= STOPS_ALWAYS_PLACED && budget.is_halted() {
                solution.append(&out[count..]);
                break;
            }
            solution.place(stop, (f64::INFINITY, everywhere), (near, &mut tried), rng);
            solution.keep();
        }
        let best = (score(&solution), solution.paths());
        let weights = instance.exchange_rates.map(|rate| rate * PARAMS.first_weight);
        solution.reprice(Penalties { weights, ..penalties });
        Self { solution, near, best, stale: Vec::new(), is_stale: Vec::new(), out, tried }
    }

    /// Goes on from the current plan of `other`.
    pub(super) fn follow(&mut self, other: &Self) {
        let Solution { instance, table, penalties, .. } = other.solution;
        self.solution = Solution::new(instance, table, penalties, &other.solution.paths());
        self.stale = (0..self.solution.routes.len()).collect();
        self.is_stale = vec![true; self.stale.len()];
    }

    /// The price of the current plan.
    pub(super) fn price(&self) -> f64 {
        self.solution.routes.iter().map(|route| route.price).sum()
    }

    /// The mean cost of a leg in the current plan.
    pub(super) fn mean_leg(&self) -> f64 {
        let legs = self.solution.routes.iter().filter(|it| !it.is_idle()).flat_map(|it| &it.legs);
        let (sum, count) =
            legs.fold((0.0, 0.0), |(sum, count), leg| (sum + leg.cost as f64, count + 1.0));
        // Where travel is free, fixed costs and penalties are still to be weighed.
        f64::max(sum / f64::max(count, 1.0), 1.0)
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
        for ((weight, rate), count) in
            penalties.weights.iter_mut().zip(instance.exchange_rates).zip(broken)
        {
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
        let Self { solution, near, out, tried, .. } = self;
        let (instance, seed) = (solution.instance, Node::new(rng.usize(..solution.route_of.len())));
        let pick = rng.f64();
        if pick < PARAMS.tail_share {
            return solution.swap_tails(seed, allowed, near);
        } else if pick < PARAMS.tail_share + PARAMS.tail_ruin_share {
            solution.swap_tails(seed, f64::INFINITY, near);
        } else if pick > 1.0 - PARAMS.trade_share
            && (instance.types.len() > 1 || instance.has_unpaired_ends)
        {
            solution.trade_vehicles(seed, rng);
            if solution.rise <= allowed {
                return true;
            }
        }
        out.clear();
        solution.ruin(seed, near, out, rng);
        solution.sort_for_insertion(out, rng);
        let everywhere = instance.has_windows && rng.f64() < PARAMS.everywhere_share;
        out.iter().all(|&stop| {
            let most =
                if instance.has_minimums { f64::INFINITY } else { allowed - solution.rise + 1.0 };
            solution.place(stop, (most, everywhere), (near, tried), rng)
        })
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
    let value = match instance.objective {
        Objective::Total => tally.total,
        Objective::Longest => solution.longest(),
    };
    Score { faults: weighed.sum::<f64>().ceil() as u64, value, total: tally.total }
}
