//! The settings of a [`Vehicle`] or a [`ProblemBuilder`] that bind routes or add to their costs.

use super::fleet_request::Size;
use super::values::{Break, Loads, Reload};
use crate::model::{Limits, PerStop, Place, ProblemBuilder, Vehicle, Window};

pub(super) fn texts(texts: impl IntoIterator<Item = impl Into<String>>) -> Option<Vec<String>> {
    Some(texts.into_iter().map(Into::into).collect())
}

/// The setters that a vehicle has for itself, and a builder for every vehicle.
macro_rules! shared_setters {
    ($($limits:ident).+ $(, #[$attribute:meta])?) => {
        /// The most that a vehicle carries at any point of a trip.
        $(#[$attribute])?
        pub fn capacity(self, value: f64) -> Self {
            self.capacities([value])
        }

        /// The same, with one figure for each kind of load.
        $(#[$attribute])?
        pub fn capacities(mut self, loads: impl IntoIterator<Item = impl Into<f64>>) -> Self {
            self.$($limits).+.capacity = Loads::of(loads);
            self
        }

        /// A vehicle leaves at any time from `from`, and is at its end by `until`, which may be
        /// [`f64::INFINITY`].
        $(#[$attribute])?
        pub fn hours(mut self, from: f64, until: f64) -> Self {
            self.$($limits).+.hours = Some(Window::between(from, until));
            self
        }

        /// What each unit of service adds to a route's cost. Default: 1, or 0 where there are
        /// [`durations`](ProblemBuilder::durations).
        $(#[$attribute])?
        pub fn service_rate(mut self, rate: f64) -> Self {
            self.$($limits).+.rates.get_or_insert_default().service = Some(rate);
            self
        }
    };
}

impl Vehicle {
    shared_setters!(limits, #[must_use]);

    /// What each unit of the costs of its legs adds to its route's cost. Default: 1.
    #[must_use]
    pub fn cost_rate(mut self, rate: f64) -> Self {
        self.limits.rates.get_or_insert_default().cost = Some(rate);
        self
    }

    /// What each unit of [distance](ProblemBuilder::distances) adds to its route's cost. Default: 0.
    #[must_use]
    pub fn distance_rate(mut self, rate: f64) -> Self {
        self.limits.rates.get_or_insert_default().distance = Some(rate);
        self
    }

    /// What each unit of time from leaving to arriving adds to its route's cost. Default: 0.
    #[must_use]
    pub fn duration_rate(mut self, rate: f64) -> Self {
        self.limits.rates.get_or_insert_default().duration = Some(rate);
        self
    }

    /// Adds a break that begins within one of the `windows`. A working vehicle owes it if it leaves
    /// before the last closes, and arrives at its end after that.
    #[must_use]
    pub fn take_break(
        mut self,
        duration: f64,
        windows: impl IntoIterator<Item = (f64, f64)>,
    ) -> Self {
        let windows = windows.into_iter().map(|(opens, closes)| Window::between(opens, closes));
        self.limits.breaks.get_or_insert_default().push(Break {
            duration,
            windows: windows.collect(),
            ..Break::default()
        });
        self
    }

    /// Lets it end one trip and begin the next between any two tasks: at one of the `places` or,
    /// if there are none, at its start. Each reload takes `service`, and `most` limits their number.
    #[must_use]
    pub fn reload(
        mut self,
        places: impl IntoIterator<Item = impl Into<Place>>,
        service: f64,
        most: Option<usize>,
    ) -> Self {
        let at = places.into_iter().map(Into::into).collect();
        self.limits.reload = Some(Reload { at, service: Some(service), most });
        self
    }

    /// It uses the tables of this [profile](ProblemBuilder::profile).
    #[must_use]
    pub fn profile(mut self, name: impl Into<String>) -> Self {
        self.limits.profile = Some(name.into());
        self
    }

    /// What it can do. It serves a stop only if it has all of that stop's [skills](crate::Stop::skills).
    #[must_use]
    pub fn skills(mut self, skills: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.limits.skills = texts(skills);
        self
    }

    /// Its route begins with the stops of these names, in order.
    #[must_use]
    pub fn first(mut self, stops: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.limits.first = texts(stops);
        self
    }
}

/// A limit that is set here holds for every vehicle, whatever a file or a [`Vehicle`] says of it.
/// [`f64::INFINITY`] lifts one. Costs are in the unit of the problem's own.
impl ProblemBuilder {
    shared_setters!(fleet.limits);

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
        self.fleet.default_limits = limits.or(&self.fleet.default_limits);
        self
    }
}
