//! When the ascent climbs, between the rounds of the search, and what each tells the other.

use crate::bound::{self, Ascent};
use crate::model::certificate::Argument;
use crate::model::{Budget, Error};
use crate::search::Search;

#[derive(Clone, Copy)]
enum Climb {
    /// For so many steps, and for at most this share of the time left.
    Plain(usize, f64),
    UnderLimits(usize, f64),
    CountRoutes,
}

/// Each with the round that it comes before. The first pays for itself in better plans. The others
/// only tighten the bound.
const SCHEDULE: [(usize, Climb); 5] = [
    (0, Climb::Plain(200, 0.25)),
    (1, Climb::CountRoutes),
    (1, Climb::UnderLimits(2000, 0.12)),
    (2, Climb::Plain(1000, 0.1)),
    (5, Climb::UnderLimits(8000, 0.1)),
];

pub(super) struct Climbs<'a> {
    pub(super) ascent: Ascent<'a>,
    /// For the strongest bound so far.
    pub(super) argument: Argument,
    pending: Vec<(usize, Climb)>,
}

impl<'a> Climbs<'a> {
    pub(super) fn new(ascent: Ascent<'a>, argument: Argument) -> Self {
        Self { ascent, argument, pending: SCHEDULE.to_vec() }
    }

    /// Makes the climbs that are due before `round`. One that lacks a plan to start from waits.
    ///
    /// # Errors
    /// If a bound shows that no plan keeps the limits.
    pub(super) fn catch_up(
        &mut self,
        round: usize,
        search: &mut Search,
        budget: &Budget,
    ) -> Result<(), Error> {
        for (due, climb) in std::mem::take(&mut self.pending) {
            if due > round || search.verdict().is_some() || !self.make(climb, search, budget)? {
                self.pending.push((due, climb));
            }
        }
        Ok(())
    }

    /// Says whether it could.
    fn make(&mut self, climb: Climb, search: &mut Search, budget: &Budget) -> Result<bool, Error> {
        let time = |share| budget.time_left().map(|left| left.mul_f64(share));
        let ascent = &mut self.ascent;
        let found = match climb {
            Climb::Plain(steps, share) => {
                let Some(plan) = search.plan_of_allowed_arcs() else { return Ok(false) };
                ascent.climb(&plan, steps, time(share), budget);
                search.take_advice(ascent.advice());
                ascent.argument()
            }
            Climb::UnderLimits(steps, share) => {
                ascent.heed_limits(search.valid_plan().as_deref(), steps, time(share), budget)?;
                ascent.argument()
            }
            Climb::CountRoutes => {
                let Some(best) = search.valid_score() else { return Ok(false) };
                bound::count_routes(ascent, self.argument.bound, best.value, budget)
                    .unwrap_or_default()
            }
        };
        self.argument = std::mem::take(&mut self.argument).or_stronger(found);
        search.raise_bounds(self.argument.bound, ascent.lower_bound());
        Ok(true)
    }
}
