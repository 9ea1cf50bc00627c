//! Turns a method's trips into a plan in the user's terms, and has it checked.

use super::Outcome;
use crate::graph::shortest_paths::Closure;
use crate::model::{
    Amount, Budget, Certificate, Error, ErrorKind, Evaluator, Location, Method, Network, Options,
    Plan, Route, StatedPlan, Status, StoppedBy, Trip,
};
use crate::proof;

/// Where costs were rounded into units, value and bound count as equal if they agree this closely,
/// which is about what adding the originals as floats can tell apart.
const REAL_TOLERANCE: f64 = 1e-12;

/// With a `fingerprint`, the plan gets a certificate.
pub(super) fn plan(
    network: &Network,
    closure: Option<&Closure>,
    outcome: Outcome,
    fingerprint: Option<u64>,
    options: &Options,
    budget: &Budget,
) -> Result<Plan, Error> {
    let problem = network.problem();
    let Outcome { mut trips, lower_bound, argument, stopped_by, guarantee, mut notes } = outcome;
    let meets_bound = Evaluator::new(network).score(&trips).value == lower_bound;
    let certificate = fingerprint.map(|fingerprint| {
        let shown = problem.costs.amount(argument.bound);
        if argument.bound < lower_bound {
            notes.push(format!("the certificate shows a bound of only {shown}: the rest has none"));
        }
        Certificate { fingerprint, lower_bound: shown, argument }
    });
    // Checking can take as long as bounding did, and the time is spent by now.
    debug_assert_eq!(
        certificate.as_ref().and_then(|it| proof::verify_certificate(problem, it).err()),
        None
    );
    let extra_trips = trips.split_off(network.vehicle_count());
    let trips = [network.in_fleet_order(trips), extra_trips].concat();
    let routes = trips.iter().enumerate().map(|(place, trip)| route(network, closure, place, trip));
    let routes: Vec<Route> = routes.collect::<Result<_, _>>()?;

    let (costs, zero) = (routes.iter().map(|route| route.cost), problem.costs.amount(0));
    let mut plan = Plan {
        status: Status::Feasible,
        stopped_by,
        total: costs.clone().fold(zero, Amount::plus),
        longest: costs.fold(zero, Amount::max),
        lower_bound: problem.costs.amount(lower_bound),
        routes,
        seconds: budget.elapsed().as_secs_f64(),
        by_paper: options.chosen_method() != Method::Auto,
        guarantee,
        certificate,
        notes,
        vehicles: problem.vehicles.clone(),
        ends: problem.ends,
        objective: problem.objective,
        min_stops: problem.min_stops,
        revisit: problem.revisit,
        rounding: problem.rounding,
        left_out: problem.left_out.clone(),
        location_names: problem.names.clone(),
        context: problem.context.clone(),
    };
    let lost_to_rounding = plan.value() - plan.lower_bound() > REAL_TOLERANCE * plan.value();
    if meets_bound && !lost_to_rounding && !plan.has_extra_routes() {
        (plan.status, plan.lower_bound) = (Status::Optimal, plan.exact_value());
    } else if plan.stopped_by == StoppedBy::Proof {
        plan.stopped_by = StoppedBy::Done;
    }
    match proof::verify(problem, &StatedPlan::from(&plan)) {
        Ok(_) => Ok(plan),
        Err(fault) => {
            Err(Error::new(ErrorKind::Internal, format!("the plan failed its check: {fault}"))
                .fix("please report this, with the problem and the options"))
        }
    }
}

fn route(
    network: &Network,
    closure: Option<&Closure>,
    place: usize,
    trip: &Trip,
) -> Result<Route, Error> {
    let (problem, path) = (network.problem(), network.path(trip));
    let mut walk = path[..path.len().min(1)].to_vec();
    for leg in path.windows(2) {
        match closure {
            Some(closure) => walk.extend(closure.walk(problem.costs.matrix(), leg[0], leg[1])),
            None => walk.push(leg[1]),
        }
    }
    let add_leg =
        |sum: Amount, leg: &[Location]| Some(sum.plus(problem.costs.original(leg[0], leg[1])?));
    let cost = walk.windows(2).try_fold(problem.costs.amount(0), add_leg);
    let rows = |locations: &[Location]| locations.iter().map(|location| location.index()).collect();
    Ok(Route {
        vehicle: match problem.vehicles.get(place) {
            Some(vehicle) => vehicle.name.clone(),
            None => format!("extra {}", place + 1 - problem.vehicles.len()),
        },
        path: rows(&path),
        names: path.iter().map(|&location| problem.names[location].clone()).collect(),
        walk: problem.revisit.then(|| rows(&walk)),
        stop_count: trip.stops.len(),
        cost: cost
            .ok_or_else(|| Error::new(ErrorKind::Internal, "a route takes a forbidden arc"))?,
    })
}
