//! The rules that a problem uses. The search, the relaxation and the checker each take [`Rules`] apart
//! field by field, so a new rule does not compile until each has said whether it keeps it, stays valid
//! by relaxing it, or does not apply.

use crate::model::{Absence, Problem, TaskRules, VehicleRules};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rules {
    /// `capacity` only where some task has a load.
    pub(crate) of_vehicles: VehicleRules,
    /// `optional`, `prize` and `group` only where they let a task go unserved.
    pub(crate) of_tasks: TaskRules,
    pub(crate) unlimited_fleet: bool,
    /// Tasks have names of their own, and may share a location.
    pub(crate) listed_stops: bool,
    pub(crate) shipments: bool,
    pub(crate) several_windows: bool,
    pub(crate) several_loads: bool,
    /// Travel times have a table of their own.
    pub(crate) durations: bool,
    pub(crate) distances: bool,
    pub(crate) duration_rate: bool,
    /// See [`Steadiness`](crate::model::Steadiness).
    pub(crate) steadiness: bool,
}

impl Problem {
    pub(crate) fn rules(&self) -> Rules {
        let (listed, limits) = (self.listed.as_ref(), self.vehicles.iter().map(|it| &it.limits));
        let of_vehicles = VehicleRules::of(limits.clone());
        let jobs = || listed.iter().flat_map(|listed| &listed.jobs);
        let profiles = || self.profiles.iter().map(|(_, tables)| tables);
        Rules {
            of_vehicles: VehicleRules {
                capacity: of_vehicles.capacity && self.kinds_of_load > 0,
                ..of_vehicles
            },
            of_tasks: TaskRules {
                service: !self.services.is_empty(),
                demand: !self.demands.is_empty(),
                optional: jobs().any(|job| matches!(job.absence, Absence::Optional { .. })),
                group: jobs().any(|job| job.is_group),
                ..listed.map(|listed| listed.rules).unwrap_or_default()
            },
            unlimited_fleet: self.auto_vehicles,
            listed_stops: listed.is_some(),
            shipments: listed.is_some_and(|listed| listed.stop_count < self.stops.len()),
            several_windows: listed
                .iter()
                .flat_map(|it| &it.terms)
                .any(|it| it.windows().len() > 1),
            several_loads: self.kinds_of_load > 1,
            durations: self.durations.is_some() || profiles().any(|it| it.durations.is_some()),
            distances: self.distances.is_some() || profiles().any(|it| it.distances.is_some()),
            steadiness: !(self.steadiness.sequences.is_empty()
                && self.steadiness.charges.is_empty()),
            duration_rate: limits.flat_map(|it| it.rates?.duration).any(|rate| rate > 0.0),
        }
    }
}

/// The keys that a [`Network`](crate::model::Network) knows, each with what it asks of a method, and
/// its flag.
const ON_ARCS: [(&str, &str, &str); 6] = [
    ("min_stops", "keep a minimum of stops", "--min-stops"),
    ("max_stops", "keep a maximum of stops", "--max-stops"),
    ("max_route", "keep a limit on a route's cost", "--max-route"),
    ("capacity", "keep a capacity", "--capacity"),
    ("fixed_cost", "count fixed costs", "--fixed-cost"),
    ("service", "count service at stops", "--service"),
];

const ON_TIME: [&str; 13] = [
    "max_ride",
    "max_driving",
    "rest",
    "windows",
    "hours",
    "max_duration",
    "leave_by",
    "breaks",
    "due",
    "release",
    "late_cost",
    "max_late",
    "rates.duration",
];

impl Rules {
    /// Each key that is used, other than those that only describe the work.
    pub(crate) fn keys(self) -> impl Iterator<Item = &'static str> {
        let others = [
            (self.shipments, "shipments"),
            (self.duration_rate, "rates.duration"),
            (self.steadiness, "keep"),
        ];
        let others = others.into_iter().filter_map(|(is_used, key)| is_used.then_some(key));
        let keys = self.of_vehicles.keys().chain(self.of_tasks.keys()).chain(others);
        keys.filter(|key| !["demand", "amount", "priority", "kerbside"].contains(key))
    }

    /// Those of them that a network does not know.
    pub(crate) fn further_keys(self) -> impl Iterator<Item = &'static str> {
        self.keys().filter(|key| ON_ARCS.iter().all(|(known, ..)| known != key))
    }

    /// Whether a network holds the problem as it stands.
    pub(crate) fn are_on_arcs(self) -> bool {
        !(self.listed_stops || self.durations || self.distances)
            && self.further_keys().next().is_none()
    }

    /// The key of the first rule that speaks of time.
    pub(crate) fn on_time(self) -> Option<&'static str> {
        ON_TIME.into_iter().find(|key| self.keys().any(|used| used == *key))
    }

    /// Whether a valid plan can pass a task by.
    pub(crate) fn may_leave_out(self) -> bool {
        self.of_tasks.optional || self.of_tasks.prize || self.of_tasks.group
    }

    /// The paper knows only travel. This is what the first other rule asks of a method, and the
    /// flag or key that sets it.
    pub(crate) fn beyond_travel(self) -> Option<(&'static str, &'static str)> {
        let on_arcs = ON_ARCS.into_iter().find(|(key, ..)| self.keys().any(|used| used == *key));
        (self.on_time().map(|key| ("keep to times", key)))
            .or(on_arcs.map(|(_, task, flag)| (task, flag)))
            .or(self.unlimited_fleet.then_some(("choose the size of the fleet", "-k auto")))
            .or(self.further_keys().next().map(|key| match key {
                "stays_if_idle" => ("leave idle vehicles at home", key),
                _ => ("keep a rule beyond travel", key),
            }))
    }
}
