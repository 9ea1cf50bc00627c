//! The rules that a problem uses. Whatever plans, bounds or checks takes [`Rules`] apart field by
//! field, so a new rule does not compile until each has said whether it keeps it, stays valid by
//! relaxing it, or does not apply.

use crate::model::{Limits, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rules {
    pub(crate) on_arcs: ArcRules,
    /// Stops have names of their own, and may share a location.
    pub(crate) listed_stops: bool,
    /// Travel times have a table of their own.
    pub(crate) durations: bool,
    pub(crate) windows: bool,
    pub(crate) of_vehicles: VehicleRules,
}

/// Those that a [`Network`](crate::model::Network) knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ArcRules {
    pub(crate) min_stops: bool,
    pub(crate) max_stops: bool,
    pub(crate) max_route: bool,
    pub(crate) capacity: bool,
    pub(crate) fixed_cost: bool,
    pub(crate) service: bool,
    pub(crate) unlimited_fleet: bool,
}

/// Those of some vehicle that a network does not know.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct VehicleRules {
    pub(crate) hours: bool,
    pub(crate) stays_if_idle: bool,
    pub(crate) rates: bool,
    pub(crate) max_duration: bool,
}

impl Problem {
    pub(crate) fn rules(&self) -> Rules {
        let given = self.vehicles.iter().map(|it| it.limits).fold(Limits::default(), Limits::or);
        let Limits {
            min_stops,
            max_stops,
            max_route,
            capacity,
            fixed_cost,
            hours,
            stays_if_idle,
            rates,
            max_duration,
        } = given;
        Rules {
            on_arcs: ArcRules {
                min_stops: min_stops.is_some(),
                max_stops: max_stops.is_some(),
                max_route: max_route.is_some(),
                capacity: capacity.is_some() && !self.demands.is_empty(),
                fixed_cost: fixed_cost.is_some(),
                service: !self.services.is_empty(),
                unlimited_fleet: self.auto_vehicles,
            },
            listed_stops: self.listed.is_some(),
            durations: self.has_durations(),
            windows: self.listed.iter().flat_map(|it| &it.windows).any(|it| !it.is_open()),
            of_vehicles: VehicleRules {
                hours: hours.is_some(),
                stays_if_idle: stays_if_idle.is_some(),
                rates: rates.is_some(),
                max_duration: max_duration.is_some(),
            },
        }
    }
}

impl Rules {
    /// Whether a network holds the problem as it stands.
    pub(crate) fn are_on_arcs(self) -> bool {
        let Self { on_arcs: _, listed_stops, durations, windows, of_vehicles } = self;
        !(listed_stops || durations || windows) && of_vehicles == VehicleRules::default()
    }

    /// The key of the first rule that speaks of time.
    pub(crate) fn on_time(self) -> Option<&'static str> {
        let VehicleRules { hours, stays_if_idle: _, rates: _, max_duration } = self.of_vehicles;
        let rules = [(self.windows, "windows"), (hours, "hours"), (max_duration, "max_duration")];
        rules.into_iter().find_map(|(is_given, key)| is_given.then_some(key))
    }

    /// The paper knows only travel. This is what the first other rule asks of a method, and the
    /// flag or key that sets it.
    pub(crate) fn beyond_travel(self) -> Option<(&'static str, &'static str)> {
        let Self { on_arcs: it, listed_stops: _, durations: _, windows: _, of_vehicles } = self;
        let ArcRules {
            min_stops,
            max_stops,
            max_route,
            capacity,
            fixed_cost,
            service,
            unlimited_fleet,
        } = it;
        let rules = [
            (min_stops, "keep a minimum of stops", "--min-stops"),
            (max_stops, "keep a maximum of stops", "--max-stops"),
            (max_route, "keep a limit on a route's cost", "--max-route"),
            (capacity, "keep a capacity", "--capacity"),
            (fixed_cost, "count fixed costs", "--fixed-cost"),
            (service, "count service at stops", "--service"),
            (unlimited_fleet, "choose the size of the fleet", "-k auto"),
            (of_vehicles.stays_if_idle, "leave idle vehicles at home", "stays_if_idle"),
        ];
        let given =
            rules.into_iter().find_map(|(is_given, task, flag)| is_given.then_some((task, flag)));
        self.on_time().map(|key| ("keep to times", key)).or(given)
    }
}
