//! What loads, hours and counts of stops say of a fleet, whatever its routes cost.

use std::time::Duration;

use crate::model::{Budget, Legs};
use crate::proof::Fate;
use crate::proof::route_relaxation::{Needs, RouteRelaxation};

/// For each pair of tasks. With less, this would take a share of the time that the plan needs.
const LEAST_TIME: Duration = Duration::from_micros(2);

#[derive(Clone, Copy, Default)]
pub(crate) struct FleetSize {
    /// No plan does all the work with fewer. Only if that is more than one.
    pub(crate) fewest_vehicles: Option<usize>,
    /// No plan serves more tasks. Only if that is not all of them.
    pub(crate) most_served: Option<usize>,
}

pub(crate) fn fleet_size(legs: &Legs, budget: &Budget) -> FleetSize {
    let (problem, tasks) = (legs.problem, legs.problem.stops.len());
    let is_limited = !problem.rules().are_on_arcs()
        || problem.vehicles.iter().all(|it| problem.route_limits(it).has_ceiling());
    let has_time =
        budget.time_left().is_none_or(|left| left > LEAST_TIME.mul_f64(tasks.pow(2) as f64));
    let all = || vec![Fate::Served; problem.jobs().len()];
    let relaxed = (is_limited && has_time).then(|| RouteRelaxation::new(legs, &all())).flatten();
    let Some(relaxed) = relaxed else { return FleetSize::default() };
    let needs = Needs::of(&relaxed);
    let has_groups = problem.rules().of_tasks.group;
    FleetSize {
        fewest_vehicles: Some(needs.fewest_routes()).filter(|&count| count > 1),
        most_served: needs.most_served().filter(|&it| it < tasks && !has_groups),
    }
}
