//! How long a subgradient run goes on.

use std::time::Duration;

use crate::model::Budget;

/// A run ends after so many `steps`, or after this `share` of the time left.
#[derive(Clone, Copy)]
pub(crate) struct Effort {
    pub(crate) steps: usize,
    pub(crate) share: f64,
}

impl Effort {
    /// `None` in a counted run.
    pub(crate) fn time(self, budget: &Budget) -> Option<Duration> {
        budget.time_left().map(|left| left.mul_f64(self.share))
    }
}

/// For a run that `began` at this time of the budget, how far it is at each step. It ends at 1.
pub(in crate::bound) fn progress_since(
    began: Duration,
    steps: usize,
    time: Option<Duration>,
    budget: &Budget,
) -> impl Fn(usize) -> f64 {
    move |step| {
        let by_time = time.map_or(0.0, |time| (budget.elapsed() - began).div_duration_f64(time));
        by_time.max(step as f64 / steps as f64)
    }
}
