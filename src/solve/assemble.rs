//! Turns a method's routes into a plan in the user's terms, and has it checked.

use super::Outcome;
use crate::model::{
    Amount, Appointment, Budget, Certificate, Cost, Error, ErrorKind, FleetVehicle, Legs, Location,
    Method, Node, NodeRoute, Options, Plan, Problem, Role, Route, SolvedWith, StatedPlan,
    StatedRoute, StatedVisit, Status, StoppedBy, Visit, note_on_cap, note_on_stand_in,
};
use crate::proof;

/// Where costs were rounded into units, value and bound count as equal if they agree this closely,
/// which is about what adding the originals as floats can tell apart.
pub(super) const REAL_TOLERANCE: f64 = 1e-12;

/// The routes are in fleet order, and `value` is theirs in units. With a `fingerprint`, the plan gets
/// a certificate.
pub(super) fn plan(
    legs: &Legs,
    outcome: Outcome,
    value: Cost,
    fingerprint: Option<u64>,
    options: &Options,
    budget: &Budget,
) -> Result<Plan, Error> {
    let problem = legs.problem;
    let Outcome {
        routes: mut node_routes,
        lower_bound,
        argument,
        stopped_by,
        guarantee,
        lp,
        trace,
        mut notes,
    } = outcome;
    let meets_bound = value == lower_bound;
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
    if problem.auto_vehicles {
        node_routes.truncate(
            node_routes.iter().filter(|node_route| !node_route.stops.is_empty()).count().max(1),
        );
    }
    let solved_with = SolvedWith::new(problem, node_routes.len());
    let routes = node_routes
        .iter()
        .enumerate()
        .map(|(place, node_route)| route(legs, &solved_with.vehicles, place, node_route));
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
        solved_with,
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

/// The places of a route's path, each with its stop if it is one.
fn path<'a>(
    problem: &'a Problem,
    route: &'a NodeRoute,
) -> impl Iterator<Item = (Location, Option<Node>)> + 'a {
    // An unlimited fleet's further vehicles are like its first.
    let vehicle = |depot: Node| {
        problem.vehicles.get(depot.index() - problem.stops.len()).unwrap_or(&problem.vehicles[0])
    };
    let [start, end] =
        [vehicle(route.start).start, vehicle(route.end).end].map(|side| side.map(|at| (at, None)));
    start
        .into_iter()
        .chain(route.stops.iter().map(|&stop| (problem.stops[stop], Some(stop))))
        .chain(end)
}

/// The bare routes of `routes`, which need not be valid.
pub(super) fn stated(problem: &Problem, node_routes: &[NodeRoute]) -> StatedPlan {
    let visit = |&stop: &Node| StatedVisit::named(Role::Stop, problem.stop_name(stop).into());
    let route = |node_route: &NodeRoute| StatedRoute {
        path: path(problem, node_route).map(|(at, _)| at.index()).collect(),
        visits: Some(node_route.stops.iter().map(visit).collect()),
        ..StatedRoute::default()
    };
    StatedPlan { routes: node_routes.iter().map(route).collect(), ..StatedPlan::default() }
}

/// The route at `place` in the plan. Beyond the `fleet`, it is one that the paper's methods add.
fn route(
    legs: &Legs,
    fleet: &[FleetVehicle],
    place: usize,
    node_route: &NodeRoute,
) -> Result<Route, Error> {
    let (problem, vehicle) = (legs.problem, fleet.get(place).unwrap_or(&fleet[0]));
    let (zero, no_load) = (problem.costs.amount(0), problem.load_scale.amount(0));
    let stays = node_route.stops.is_empty() && problem.stays_if_idle(vehicle);
    let (mut walk, mut visits) = (Vec::<Location>::new(), Vec::<Visit>::new());
    let mut appointments = Vec::new();
    for (location, stop) in path(problem, node_route) {
        let (left_from, from) =
            (walk.len().saturating_sub(1), walk.last().copied().filter(|_| !stays));
        match from {
            Some(from) => walk.extend(legs.costs.walk(problem.costs.matrix(), from, location)),
            None => walk.push(location),
        }
        let leg = if stays { zero } else { travel(problem, &walk[left_from..])? };
        let work = stop.map_or([zero, no_load], |stop| {
            [problem.service_cost(stop, vehicle), problem.demand(stop)]
        });
        let window = stop.map(|stop| problem.window(stop)).unwrap_or_default();
        visits.push(Visit {
            is_stop: stop.is_some(),
            name: stop
                .filter(|_| problem.listed.is_some())
                .map(|stop| problem.stop_name(stop).into()),
            window: Some(window).filter(|window| !window.is_open()),
            ..Visit::after(visits.last(), location.index(), leg, work)
        });
        appointments.push(Appointment {
            travel: from.map_or(leg, |from| problem.travel_time(from, location, leg)),
            service: Amount::of(stop.map_or(0.0, |stop| problem.service(stop))),
            window,
        });
    }
    let mut route = Route {
        vehicle: match fleet.get(place) {
            Some(vehicle) => vehicle.name.clone(),
            None => format!("extra {}", place + 1 - fleet.len()),
        },
        path: visits.iter().map(|visit| visit.row).collect(),
        names: visits.iter().map(|visit| problem.names[visit.row].clone()).collect(),
        walk: problem.revisit.then(|| walk.iter().map(|location| location.index()).collect()),
        stop_count: node_route.stops.len(),
        cost: visits.last().map_or(zero, |last| last.cost_on_leaving),
        load: visits.last().map_or(no_load, |last| last.load),
        fixed_cost: if node_route.stops.is_empty() { zero } else { problem.fixed_cost(vehicle) },
        visits,
    };
    if problem.times.is_some() {
        // A vehicle that stays has all its figures at 0.
        let is_zero = stays && (vehicle.stays_if_idle() || problem.context.has_timetable);
        route.set_times(
            problem.hours(vehicle).opens.filter(|_| !is_zero).unwrap_or(0.0),
            &appointments,
        );
    }
    Ok(route)
}

fn travel(problem: &Problem, walk: &[Location]) -> Result<Amount, Error> {
    let add_arc =
        |sum: Amount, arc: &[Location]| Some(sum.plus(problem.costs.original(arc[0], arc[1])?));
    let sum = walk.windows(2).try_fold(problem.costs.amount(0), add_arc);
    sum.ok_or_else(|| Error::new(ErrorKind::Internal, "a route takes a forbidden arc"))
}
