//! The checker. It trusts no solver: it reads the problem as the user gave it, and shares with the
//! solvers neither their network, their evaluator nor their graph algorithms.

mod bounds;
mod claims;
mod limits;
mod pricing;
pub(crate) mod reach;
mod relaxation;
mod stops;
mod times;
mod visits;

use self::visits::Course;
use crate::model::wording::quoted;
use crate::model::{
    Amount, Error, ErrorKind, FleetVehicle, Location, Objective, Problem, Rules, StatedPlan,
    StatedRoute,
};

#[cfg(feature = "cli")]
pub(crate) use bounds::confirmed_bound;
pub use bounds::verify_certificate;
pub(crate) use relaxation::Relaxation;

/// What a valid plan costs, by the checker's own count.
#[derive(Clone, Debug, PartialEq)]
pub struct Verified {
    pub(crate) objective: Objective,
    pub(crate) total: Amount,
    pub(crate) longest: Amount,
    pub(crate) extra_routes: usize,
}

impl Verified {
    /// The value under the problem's objective.
    pub fn value(&self) -> f64 {
        self.exact_value().to_f64()
    }

    /// The sum of the routes' costs, and of the fixed costs of the vehicles that work.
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
    if plan.by_name {
        let located = plan.located(problem).map_err(|error| rejected(error.to_string()))?;
        return verify(problem, &located);
    }
    let courses = visits::check(problem, plan)?;
    let (mut total, mut longest) = (problem.costs.amount(0), problem.costs.amount(0));
    let rules = problem.rules();
    for (index, (route, course)) in plan.routes.iter().zip(&courses).enumerate() {
        let tally = check_route(problem, index, route, course, rules).map_err(in_route(index))?;
        total = total.plus(tally.cost).plus(tally.fixed_cost);
        longest = longest.max(tally.cost);
    }
    let extra_routes =
        if problem.auto_vehicles { 0 } else { courses.len() - problem.vehicles.len() };
    let verified = Verified { objective: problem.objective, total, longest, extra_routes };
    claims::check_plan(plan, &verified).map(|()| verified)
}

/// What one route comes to.
#[derive(Clone, Copy)]
struct Tally {
    cost: Amount,
    load: Amount,
    fixed_cost: Amount,
}

/// Without further `rules` than a network's, the path says all, and visits are passed over.
fn check_route(
    problem: &Problem,
    index: usize,
    route: &StatedRoute,
    course: &Course,
    rules: Rules,
) -> Result<Tally, Error> {
    let vehicle = match problem.vehicles.get(index) {
        Some(vehicle) => vehicle,
        None => first_of_like(problem)?,
    };
    let (stops, zero) = (&course.stops, problem.costs.amount(0));
    let stays = stops.is_empty() && problem.stays_if_idle(vehicle);
    let legs = if stays {
        Vec::new()
    } else {
        pricing::legs(problem, &course.path, route.walk.as_deref())?
    };
    let services = stops.iter().map(|&stop| problem.service_cost(stop, vehicle));
    let tally = Tally {
        cost: legs.iter().copied().chain(services).fold(zero, Amount::plus),
        load: limits::load(problem, stops),
        fixed_cost: if stops.is_empty() { zero } else { problem.fixed_cost(vehicle) },
    };
    limits::check(&vehicle.limits, stops.len(), &tally)?;
    if !rules.are_on_arcs() {
        if !stays && problem.times.is_some() {
            times::check((problem, rules), vehicle, (course, &legs), route)?;
        }
        claims::check_on_board(problem, stops, route.visits.as_deref().unwrap_or_default())?;
    }
    claims::check_route(problem, index, route, &tally).map(|()| tally)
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
