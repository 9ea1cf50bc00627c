//! The settings of a [`ProblemBuilder`] that bind routes or add to their costs.

use super::fleet_request::Size;
use super::{Limits, PerStop, ProblemBuilder};

/// A limit that is set here holds for every vehicle, whatever a file or a
/// [`Vehicle`](crate::Vehicle) says of it. Costs are in the unit of the problem's own.
impl ProblemBuilder {
    /// The fewest stops on each route. Default: 0, so vehicles may stay idle.
    pub fn min_stops(mut self, stops: usize) -> Self {
        self.fleet.limits.min_stops = Some(stops);
        self
    }

    /// The most stops on each route. Default: no limit.
    pub fn max_stops(mut self, stops: usize) -> Self {
        self.fleet.limits.max_stops = Some(stops);
        self
    }

    /// The most that each route may cost, in travel and service. It binds idle drives too.
    /// Default: no limit, as with [`f64::INFINITY`].
    pub fn max_route(mut self, cost: f64) -> Self {
        self.fleet.limits.max_route = Some(cost);
        self
    }

    /// The most that the [`demands`](Self::demands) on each route may add up to. Default: no
    /// limit, as with [`f64::INFINITY`].
    pub fn capacity(mut self, load: f64) -> Self {
        self.fleet.limits.capacity = Some(load);
        self
    }

    /// What each vehicle with a stop adds to the total. It is no part of its route's cost.
    /// Default: 0.
    pub fn fixed_cost(mut self, cost: f64) -> Self {
        self.fleet.limits.fixed_cost = Some(cost);
        self
    }

    /// What every stop adds to its route's cost. It replaces [`services`](Self::services).
    /// Default: 0.
    pub fn service(mut self, cost: f64) -> Self {
        self.settings.service = Some(PerStop::All(cost));
        self
    }

    /// What each stop adds to its route's cost: one number per location, of which those of starts
    /// and ends are not counted. It replaces [`service`](Self::service).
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
