//! The settings of a [`ProblemBuilder`] that bind routes or add to their costs.

use super::fleet_request::Size;
use crate::model::{Limits, PerStop, ProblemBuilder, Rates, Window};

impl ProblemBuilder {
    /// Every vehicle leaves at any time from `from`, and is at its end by `until`, which may be
    /// [`f64::INFINITY`].
    pub fn hours(mut self, from: f64, until: f64) -> Self {
        self.fleet.limits.hours = Some(Window::between(from, until));
        self
    }

    /// What each unit of service adds to the cost of any route. Default: 1, or 0 where there are
    /// [`durations`](Self::durations).
    pub fn service_rate(mut self, rate: f64) -> Self {
        self.fleet.limits.rates = Some(Rates { service: Some(rate) });
        self
    }

    /// The time spent at each stop that has none of its own, which adds to its route's cost. It
    /// replaces [`services`](Self::services). Default: 0.
    pub fn service(mut self, cost: f64) -> Self {
        self.settings.service = Some(PerStop::All(cost));
        self
    }

    /// The same with one number per location, of which only those of stops count. It replaces
    /// [`service`](Self::service).
    pub fn services(mut self, costs: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        self.settings.service = Some(PerStop::Each(costs.into_iter().map(Into::into).collect()));
        self
    }

    /// What each stop takes of a vehicle's [`capacity`](Self::capacity): one number per location,
    /// of which those of starts and ends are not counted. Default: 0.
    pub fn demands(mut self, loads: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        self.settings.demand = Some(PerStop::Each(loads.into_iter().map(Into::into).collect()));
        self
    }

    /// An unlimited fleet of like vehicles, in place of [`vehicles`](Self::vehicles). The plan
    /// lists only those that work, and its bound holds for any number of them.
    pub fn auto_vehicles(mut self) -> Self {
        self.fleet.size = Some(Size::Auto);
        self
    }

    /// An unlimited fleet, unless another setting implies a size.
    pub(crate) fn default_auto_vehicles(mut self) -> Self {
        self.fleet.default_size = Some(Size::Auto);
        self
    }

    /// Sets those that are given.
    pub(crate) fn per_stop(mut self, service: Option<PerStop>, demand: Option<PerStop>) -> Self {
        self.settings.service = service.or(self.settings.service);
        self.settings.demand = demand.or(self.settings.demand);
        self
    }

    /// A file's limits for each vehicle that has none of its own. A capacity makes the fleet
    /// unlimited, unless something gives its size.
    pub(crate) fn default_limits(mut self, limits: Limits) -> Self {
        self.fleet.default_limits = limits.or(self.fleet.default_limits);
        self
    }
}
