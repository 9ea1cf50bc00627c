//! When the ascent climbs, between the rounds of the search or beside them, and what each tells the
//! other.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use crate::bound::{self, Ascent};
use crate::model::certificate::Argument;
use crate::model::{Budget, Cost, Error, Node, Options};
use crate::search::Search;

#[derive(Clone, Copy)]
enum SubgradientRun {
    /// For so many steps, and for at most this share of the time left.
    Plain(usize, f64),
    UnderLimits(usize, f64),
    CountRoutes,
}

/// Each with the round that it comes before. The first pays for itself in better plans. The others
/// only tighten the bound.
const SCHEDULE: [(usize, SubgradientRun); 5] = [
    (0, SubgradientRun::Plain(72, 0.45)),
    (1, SubgradientRun::CountRoutes),
    (1, SubgradientRun::UnderLimits(2000, 0.12)),
    (2, SubgradientRun::Plain(300, 0.1)),
    (5, SubgradientRun::UnderLimits(8000, 0.1)),
];

/// What the climbs need to know of the search's best plan.
struct Incumbent {
    /// Its permutation, if it breaks nothing but the limits on whole routes.
    successors: Option<Vec<Node>>,
    /// Its value, if it is valid.
    value: Option<Cost>,
}

pub(super) struct SubgradientRuns<'a> {
    pub(super) ascent: Ascent<'a>,
    /// For the strongest bound so far.
    pub(super) argument: Argument,
    pending: Vec<(usize, SubgradientRun)>,
    /// What the last plain climb took.
    last_climb: Duration,
    threads: usize,
    budget: &'a Budget,
}

impl<'a> SubgradientRuns<'a> {
    pub(super) fn new(
        ascent: Ascent<'a>,
        argument: Argument,
        options: &Options,
        budget: &'a Budget,
    ) -> Self {
        let (pending, threads) = (SCHEDULE.to_vec(), options.thread_count());
        Self { ascent, argument, pending, last_climb: Duration::ZERO, threads, budget }
    }

    /// Makes the climbs that are due before `round`. One that lacks a plan to start from waits.
    ///
    /// # Errors
    /// If a bound shows that no plan keeps the limits.
    pub(super) fn catch_up(&mut self, round: usize, search: &mut Search) -> Result<(), Error> {
        for (due, climb) in std::mem::take(&mut self.pending) {
            let best = (due <= round && search.verdict().is_none()).then(|| Incumbent::of(search));
            let Some(best) = best.filter(|best| best.is_enough_for(climb)) else {
                self.pending.push((due, climb));
                continue;
            };
            // A counted run has no way to share work out by the clock.
            match self.threads > 1 && due > 0 && self.budget.time_left().is_some() {
                true => beside_rounds(search, || self.make(climb, &best))?,
                false => self.make(climb, &best)?,
            }
            if let SubgradientRun::Plain(..) = climb {
                search.take_advice(self.ascent.advice());
            }
            search.raise_bounds(self.argument.bound, self.ascent.lower_bound());
        }
        Ok(())
    }

    /// Drops the climbs that only tighten the bound.
    pub(super) fn give_way(&mut self) {
        self.pending.retain(|it| it.0 == 0);
    }

    fn make(&mut self, climb: SubgradientRun, best: &Incumbent) -> Result<(), Error> {
        let (ascent, budget) = (&mut self.ascent, self.budget);
        let time = |share| budget.time_left().map(|left| left.mul_f64(share));
        let found = match (climb, best.successors.as_deref(), best.value) {
            (SubgradientRun::Plain(steps, share), Some(plan), _) => {
                // A climb first leaves the summit, and a hurried one does not find it again.
                if time(share).is_some_and(|time| time < self.last_climb) {
                    return Ok(());
                }
                let began = budget.elapsed();
                ascent.climb(plan, steps, time(share), budget);
                self.last_climb = budget.elapsed() - began;
                ascent.argument()
            }
            (SubgradientRun::UnderLimits(steps, share), plan, value) => {
                ascent.heed_limits(value.and(plan), steps, time(share), budget)?;
                ascent.argument()
            }
            (SubgradientRun::CountRoutes, _, Some(value)) => {
                bound::count_routes(ascent, self.argument.bound, value, budget).unwrap_or_default()
            }
            _ => return Ok(()),
        };
        self.argument = std::mem::take(&mut self.argument).or_stronger(found);
        Ok(())
    }
}

impl Incumbent {
    fn of(search: &Search) -> Self {
        let value = search.valid_score().map(|score| score.value);
        Self { successors: search.plan_of_allowed_arcs(), value }
    }

    fn is_enough_for(&self, climb: SubgradientRun) -> bool {
        match climb {
            SubgradientRun::Plain(..) => self.successors.is_some(),
            SubgradientRun::UnderLimits(..) => true,
            SubgradientRun::CountRoutes => self.value.is_some(),
        }
    }
}

/// Does `work` on one thread, while the others go on with the search.
fn beside_rounds<T: Send>(search: &mut Search, work: impl FnOnce() -> T + Send) -> T {
    let is_done = AtomicBool::new(false);
    let (outcome, ()) = rayon::join(
        || {
            let outcome = work();
            is_done.store(true, Relaxed);
            outcome
        },
        || {
            while !is_done.load(Relaxed) && search.verdict().is_none() {
                search.round();
            }
        },
    );
    outcome
}
