//! The checker. It trusts no solver: it reads the problem as the user gave it, and shares with the
//! solvers neither their network, their evaluator nor their graph algorithms.

mod bounds;
#[cfg(feature = "cli")]
mod breaches;
mod claims;
mod course;
mod driving;
mod limits;
mod pricing;
mod radial;
pub(crate) mod reach;
mod relaxation;
pub(crate) mod route_relaxation;
mod stops;
mod times;
mod visits;
mod walks;
mod work;

use self::course::Course;
use crate::model::wording::quoted;
use crate::model::{
    Amount, Error, ErrorKind, FleetVehicle, LeftOut, Location, Objective, Problem, Rules,
    StatedPlan, StatedRoute, TaskRules, VehicleRules,
};

pub use bounds::verify_certificate;
pub(crate) use radial::radial_bound;
pub(crate) use relaxation::{Fate, Relaxation};
#[cfg(feature = "cli")]
pub(crate) use {bounds::confirmed_bound, breaches::breaches};

/// What a valid plan costs, by the checker's own count.
#[derive(Clone, Debug, PartialEq)]
pub struct Verified {
    pub(crate) objective: Objective,
    pub(crate) total: Amount,
    pub(crate) longest: Amount,
    pub(crate) extra_routes: usize,
    pub(crate) left_out: LeftOut,
    pub(crate) unserved: Vec<String>,
}

impl Verified {
    /// The value under the problem's objective.
    pub fn value(&self) -> f64 {
        self.exact_value().to_f64()
    }

    /// The sum of the routes' costs, the fixed costs of the vehicles that work, and the lost prizes.
    pub fn total(&self) -> f64 {
        self.total.to_f64()
    }

    /// The cost of the dearest route.
    pub fn longest(&self) -> f64 {
        self.longest.to_f64()
    }

    /// How many routes one of the paper's methods added to the fleet's.
    pub fn extra_routes(&self) -> usize {
        self.extra_routes
    }

    /// The names of the stops and shipments that it leaves out, as the problem allows.
    pub fn unserved(&self) -> &[String] {
        &self.unserved
    }

    pub(crate) fn exact_value(&self) -> Amount {
        self.objective.choose(self.total, self.longest)
    }
}

/// Checks that `plan` obeys `problem`, prices it, and compares that with all that the plan claims.
///
/// A stated lower bound is checked against the plan's value and status, but only
/// [`verify_certificate`] proves one.
///
/// # Errors
/// [`ErrorKind::Rejected`], with the first fault that was found.
pub fn verify(problem: &Problem, plan: &StatedPlan) -> Result<Verified, Error> {
    let plan = &*plan.in_rows_of(problem).map_err(|error| rejected(error.to_string()))?;
    let courses = visits::check(problem, plan)?;
    let is_served = course::served(problem, &courses);
    let work::Undone { left_out, prizes, names: unserved } = work::undone(problem, &is_served)?;
    if let Some((_, fault)) = work::parted(problem, &courses).into_iter().next() {
        return Err(rejected(fault));
    }
    let (mut total, mut longest) = (prizes, problem.costs.amount(0));
    let has_further_rules = has_further_rules(problem.rules());
    for (index, (route, course)) in plan.routes.iter().zip(&courses).enumerate() {
        let tally = check_route(problem, index, route, course, has_further_rules)
            .map_err(in_route(index))?;
        total = total.plus(tally.cost).plus(tally.fixed_cost);
        longest = longest.max(tally.cost);
    }
    let extra_routes =
        if problem.auto_vehicles { 0 } else { courses.len() - problem.vehicles.len() };
    let objective = problem.objective;
    let verified = Verified { objective, total, longest, extra_routes, left_out, unserved };
    claims::check_plan(plan, &verified).map(|()| verified)
}

/// What one route comes to.
#[derive(Clone, Copy)]
struct Tally {
    tasks: usize,
    cost: Amount,
    load: Amount,
    distance: Amount,
    has_distance: bool,
    fixed_cost: Amount,
}

/// Without further rules than a network's, the path says all, and visits are passed over.
fn check_route(
    problem: &Problem,
    index: usize,
    route: &StatedRoute,
    course: &Course,
    has_further_rules: bool,
) -> Result<Tally, Error> {
    let vehicle = match problem.vehicles.get(index) {
        Some(vehicle) => vehicle,
        None => first_of_like(problem)?,
    };
    let (tasks, zero) = (course.calls.iter().flatten(), problem.costs.amount(0));
    let (tariff, is_idle) = (problem.tariff(vehicle), course.calls.is_empty());
    let stays = is_idle && problem.stays_if_idle(vehicle);
    let legs = match stays {
        true => Vec::new(),
        false => pricing::legs(problem, tariff.costs, &course.path, route.walk.as_deref())?,
    };
    let halts = problem.halts(vehicle, &course.places(), &legs);
    if has_further_rules {
        work::check_order(problem, vehicle, &halts)?;
    }
    let timings = match has_further_rules && !stays && problem.times.is_some() {
        true => times::check(problem, vehicle, &halts, route)?,
        false => Vec::new(),
    };
    let costs = halts.iter().map(|it| it.drive.cost).chain(halts.iter().map(|it| it.service_cost));
    let tally = Tally {
        tasks: tasks.clone().count(),
        cost: costs.chain(problem.time_costs(vehicle, &halts, &timings)).fold(zero, Amount::plus),
        load: tasks.map(|&it| problem.demand(it)).fold(problem.load_scale.amount(0), Amount::plus),
        distance: halts.iter().map(|halt| halt.drive.distance).sum(),
        has_distance: tariff.distances.is_some(),
        fixed_cost: if is_idle { zero } else { problem.fixed_cost(vehicle) },
    };
    limits::check(&vehicle.limits, &tally)?;
    let loads = work::check_loads(problem, vehicle, &halts)?;
    if has_further_rules {
        claims::check_on_board(&loads, route.visits.as_deref().unwrap_or_default())?;
    }
    claims::check_route(problem, index, route, &tally).map(|()| tally)
}

/// Says where each rule is checked, and whether there are any beyond a network's.
fn has_further_rules(rules: Rules) -> bool {
    let VehicleRules {
        // In `limits`.
        min_stops: _,
        max_stops: _,
        max_route: _,
        max_distance: _,
        // In `work`.
        capacity: _,
        reload: _,
        skills: _,
        first: _,
        // In `times`.
        hours: _,
        max_duration: _,
        leave_by: _,
        breaks: _,
        // In `driving`.
        max_driving: _,
        rest: _,
        // In a route's price.
        fixed_cost: _,
        stays_if_idle: _,
        rates: _,
        profile: _,
        travel_factor: _,
        service_factor: _,
    } = rules.of_vehicles;
    let TaskRules {
        // In `work`.
        demand: _,
        pickup: _,
        amount: _,
        after: _,
        together: _,
        cargo: _,
        group: _,
        skills: _,
        vehicles: _,
        optional: _,
        priority: _,
        prize: _,
        // In `times`.
        windows: _,
        due: _,
        max_late: _,
        release: _,
        // In `driving`.
        max_ride: _,
        // In a route's price.
        kerbside: _,
        extra_service: _,
        extra_setup: _,
        service: _,
        setup: _,
        late_cost: _,
    } = rules.of_tasks;
    !rules.are_on_arcs()
}

/// The vehicle of a route beyond the list: one of an unlimited fleet, or one that a cover adds.
fn first_of_like(problem: &Problem) -> Result<&FleetVehicle, Error> {
    let first = &problem.vehicles[0];
    match problem.vehicles.iter().all(|other| other.limits == first.limits) {
        true => Ok(first),
        false => Err(rejected("it has no vehicle, and the fleet's limits are unlike")),
    }
}

fn rejected(reason: impl Into<String>) -> Error {
    Error::new(ErrorKind::Rejected, reason)
}

fn in_route(index: usize) -> impl Fn(Error) -> Error {
    move |error| error.at(format!("route {}", index + 1))
}

fn name(problem: &Problem, location: Location) -> String {
    quoted(&problem.names[location])
}
