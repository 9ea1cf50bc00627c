//! What a problem carries for the people who read its plan. No solver looks at it.

use std::sync::Arc;
use std::time::Duration;

use super::notation::worded;
use super::{Amount, Clock, Error, Measure, ProblemBuilder, Sites, Streets, Unit};

#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    pub(crate) sites: Sites,
    pub(crate) unit: Option<Unit>,
    /// When the vehicles leave, from midnight.
    pub(crate) departure: Option<Duration>,
    pub(crate) streets: Option<Arc<dyn Streets>>,
}

/// The streets only illustrate the costs.
impl PartialEq for Context {
    fn eq(&self, other: &Self) -> bool {
        (&self.sites, self.unit, self.departure) == (&other.sites, other.unit, other.departure)
    }
}

impl Context {
    pub(crate) fn worded(&self, cost: Amount) -> String {
        worded(cost, self.unit)
    }

    pub(crate) fn departure_time(&self) -> Option<Clock> {
        self.clock(Amount::Real(0.0))
    }

    /// The time of day when a route has come to `cost`, if the departure is known.
    pub(crate) fn clock(&self, cost: Amount) -> Option<Clock> {
        Some(Clock::at(self.departure?.as_secs_f64() + cost.to_f64() * self.unit?.size()))
    }

    /// What the list of places says of a row: each filled cell, after its heading.
    pub(crate) fn details(&self, row: usize) -> impl Iterator<Item = (&str, &str)> {
        let cells = self.sites.columns.iter().map(move |it| (&*it.heading, &*it.cells[row]));
        cells.filter(|(_, cell)| !cell.is_empty())
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let (found, fix) = match self.departure.map(|_| self.unit) {
            Some(None) => ("have no unit".into(), "say theirs with --unit s, min or h"),
            Some(Some(unit)) if unit.measure() == Measure::Distance => (
                format!("are in {}", unit.name()),
                "turn them into times with --speed, or choose times with --cost",
            ),
            _ => return Ok(()),
        };
        let cause = format!("arrival times need costs that are times, but these {found}");
        Err(Error::bad_input(cause).fix(fix))
    }
}

impl ProblemBuilder {
    /// The unit of the costs and of the limits on them. It converts nothing: it lets a plan say
    /// `1 h 12 min` or `14.2 km`.
    pub fn unit(mut self, unit: Unit) -> Self {
        self.context.unit = Some(unit);
        self
    }

    /// When the vehicles leave, from midnight. A plan then gives times of arrival, so the costs'
    /// [`unit`](Self::unit) must be one of time.
    pub fn depart_at(mut self, time: Duration) -> Self {
        self.context.departure = Some(time);
        self
    }
}
