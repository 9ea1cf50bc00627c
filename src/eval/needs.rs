//! What a search must keep track of, to keep each rule.

use crate::model::{Rules, TaskRules, VehicleRules};

#[derive(Clone, Copy)]
pub(super) struct Needs {
    /// The segments of these names.
    pub(super) length: bool,
    pub(super) cargo: bool,
    pub(super) trips: bool,
    /// The scheduler, for each route that the segments let through.
    pub(super) scheduler: bool,
}

impl Needs {
    pub(super) fn of(rules: Rules) -> Self {
        let Rules {
            of_vehicles,
            of_tasks,
            shipments,
            several_windows,
            several_loads,
            duration_rate,
            // The legs and the fleet hold these.
            steadiness: _,
            unlimited_fleet: _,
            listed_stops: _,
            durations: _,
            distances: _,
        } = rules;
        let VehicleRules {
            min_stops,
            max_stops,
            max_route,
            max_distance,
            reload,
            breaks,
            max_driving,
            rest,
            // Every search has these.
            capacity: _,
            hours: _,
            max_duration: _,
            leave_by: _,
            fixed_cost: _,
            stays_if_idle: _,
            // These are in the legs and the calls.
            rates: _,
            profile: _,
            travel_factor: _,
            service_factor: _,
            // These are ties.
            skills: _,
            first: _,
        } = of_vehicles;
        let TaskRules {
            setup,
            windows,
            due,
            late_cost,
            release,
            pickup,
            max_ride,
            // The appraiser has this.
            cargo: _,
            // This is in the legs.
            kerbside: _,
            // These are in the calls.
            extra_service: _,
            extra_setup: _,
            service: _,
            demand: _,
            amount: _,
            max_late: _,
            // These are ties.
            after: _,
            together: _,
            skills: _,
            vehicles: _,
            // These are in the jobs.
            group: _,
            optional: _,
            priority: _,
            prize: _,
        } = of_tasks;
        Self {
            length: min_stops || max_stops || max_route || max_distance,
            cargo: shipments || pickup || several_loads,
            trips: reload,
            scheduler: several_windows
                || breaks
                || max_driving
                || rest
                || max_ride
                || due
                || late_cost
                || release
                || windows && (setup || duration_rate),
        }
    }
}
