//! Turns a method's trips into a plan in the user's terms, and has it checked.

use super::Outcome;
use crate::model::{
    Amount, Budget, Certificate, Error, ErrorKind, Evaluator, Location, Method, Network, Options,
    Plan, Problem, Route, SolvedWith, StatedPlan, Status, StoppedBy, Trip, Visit, note_on_cap,
    note_on_stand_in,
};
use crate::proof;

/// Where costs were rounded into units, value and bound count as equal if they agree this closely,
/// which is about what adding the originals as floats can tell apart.
pub(super) const REAL_TOLERANCE: f64 = 1e-12;

/// With a `fingerprint`, the plan gets a certificate.
pub(super) fn plan(
    network: &Network,
    outcome: Outcome,
    fingerprint: Option<u64>,
    options: &Options,
    budget: &Budget,
) -> Result<Plan, Error> {
    let problem = network.problem();
    let Outcome { mut trips, lower_bound, argument, stopped_by, guarantee, lp, trace, mut notes } =
        outcome;
    let meets_bound = Evaluator::new(network).score(&trips).value == lower_bound;
    let certificate = fingerprint.map(|fingerprint| {
        let shown = problem.costs.amount(argument.bound);
        if argument.bound < lower_bound {
            notes.push(weaker_certificate(shown));
        }
        Certificate { fingerprint, lower_bound: shown, argument }
    });
    // Checking can take as long as bounding did, and the time is spent by now.
    debug_assert_eq!(
        certificate.as_ref().and_then(|it| proof::verify_certificate(problem, it).err()),
        None
    );
    let extra_trips = trips.split_off(network.vehicle_count());
    let mut trips = [network.in_fleet_order(trips), extra_trips].concat();
    if problem.auto_vehicles {
        trips.truncate(trips.iter().filter(|trip| !trip.stops.is_empty()).count().max(1));
    }
    let routes = trips.iter().enumerate().map(|(place, trip)| route(network, place, trip));
    let routes: Vec<Route> = routes.collect::<Result<_, _>>()?;

    let capped = note_on_cap(problem, &routes);
    // A factor holds for the costs that the method saw.
    let guarantee = guarantee.filter(|_| capped.is_none());
    notes.extend(note_on_stand_in(problem, &routes).into_iter().chain(capped));

    let (costs, zero) = (routes.iter().map(|route| route.cost), problem.costs.amount(0));
    let mut plan = Plan {
        status: Status::Feasible,
        stopped_by,
        total: routes.iter().fold(zero, |sum, route| sum.plus(route.cost).plus(route.fixed_cost)),
        solved_with: SolvedWith::new(problem, routes.len()),
        longest: costs.fold(zero, Amount::max),
        lower_bound: problem.costs.amount(lower_bound),
        routes,
        seconds: budget.elapsed().as_secs_f64(),
        by_paper: options.chosen_method() != Method::Auto,
        guarantee,
        lp,
        trace,
        certificate,
        notes,
        location_names: problem.names.clone(),
        context: problem.context.clone(),
        history: Vec::new(),
    };
    let lost_to_rounding = plan.value() - plan.lower_bound() > REAL_TOLERANCE * plan.value();
    if meets_bound && !lost_to_rounding && !plan.has_extra_routes() {
        (plan.status, plan.lower_bound) = (Status::Optimal, plan.exact_value());
    } else if plan.stopped_by == StoppedBy::Proof {
        plan.stopped_by = StoppedBy::Done;
    }
    checked(problem, plan)
}

pub(super) fn weaker_certificate(shown: Amount) -> String {
    format!("the certificate shows a bound of only {shown}: the rest has none")
}

pub(super) fn checked(problem: &Problem, plan: Plan) -> Result<Plan, Error> {
    match proof::verify(problem, &StatedPlan::from(&plan)) {
        Ok(_) => Ok(plan),
        Err(fault) => {
            Err(Error::new(ErrorKind::Internal, format!("the plan failed its check: {fault}"))
                .fix("please report this, with the problem and the options"))
        }
    }
}

fn route(network: &Network, place: usize, trip: &Trip) -> Result<Route, Error> {
    let (problem, path) = (network.problem(), network.path(trip));
    let (zero, no_load) = (problem.costs.amount(0), problem.load_scale.amount(0));
    let is_driven = !(problem.auto_vehicles && trip.stops.is_empty());
    let first_stop = usize::from(network.origin(trip.start).is_some());
    let (mut walk, mut visits) = (Vec::<Location>::new(), Vec::new());
    let (mut cost, mut load) = (zero, no_load);
    for (index, &location) in path.iter().enumerate() {
        let left_from = walk.len().saturating_sub(1);
        match walk.last().filter(|_| is_driven) {
            Some(&from) => {
                walk.extend(network.matrix().walk(problem.costs.matrix(), from, location))
            }
            None => walk.push(location),
        }
        let leg = if is_driven { travel(problem, &walk[left_from..])? } else { zero };
        let (service, demand) = (problem.service(location), problem.demand(location));
        let arrival = cost.plus(leg);
        (cost, load) = (arrival.plus(service), load.plus(demand));
        let (row, is_stop) =
            (location.index(), (first_stop..first_stop + trip.stops.len()).contains(&index));
        visits.push(Visit { row, is_stop, leg, arrival, service, departure: cost, demand, load });
    }
    let vehicle = problem.vehicles.get(place);
    let rows = |locations: &[Location]| locations.iter().map(|location| location.index()).collect();
    Ok(Route {
        vehicle: match vehicle {
            Some(vehicle) => vehicle.name.clone(),
            None => format!("extra {}", place + 1 - problem.vehicles.len()),
        },
        path: rows(&path),
        names: path.iter().map(|&location| problem.names[location].clone()).collect(),
        walk: problem.revisit.then(|| rows(&walk)),
        stop_count: trip.stops.len(),
        visits,
        cost,
        load,
        fixed_cost: vehicle
            .filter(|_| !trip.stops.is_empty())
            .map_or(zero, |vehicle| problem.fixed_cost(vehicle)),
    })
}

fn travel(problem: &Problem, walk: &[Location]) -> Result<Amount, Error> {
    let add_arc =
        |sum: Amount, arc: &[Location]| Some(sum.plus(problem.costs.original(arc[0], arc[1])?));
    let sum = walk.windows(2).try_fold(problem.costs.amount(0), add_arc);
    sum.ok_or_else(|| Error::new(ErrorKind::Internal, "a route takes a forbidden arc"))
}
