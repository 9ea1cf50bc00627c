//! Turns a method's routes into a plan in the user's terms, and has it checked.

use super::Outcome;
use crate::model::{
    Amount, Budget, Certificate, Cost, Error, ErrorKind, FleetVehicle, Halt, Legs, Location,
    Method, Node, NodeRoute, Options, Plan, Problem, Rest, Role, Route, SolvedWith, StatedPlan,
    StatedRoute, StatedVisit, Status, StoppedBy, Timetable, Timing, Unserved, Visit, note_on_cap,
    note_on_stand_in,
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
        unserved,
        may_serve_more,
        timetables,
        is_beyond_rules,
        lp,
        trace,
        mut notes,
    } = outcome;
    let meets_bound = value == lower_bound && !may_serve_more;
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
    let routes = node_routes.iter().enumerate().map(|(place, node_route)| {
        route(legs, &solved_with, (place, node_route), timetables.get(place).cloned().flatten())
    });
    let routes: Vec<Route> = routes.collect::<Result<_, _>>()?;

    let capped = note_on_cap(problem, &routes);
    // A factor holds for the costs that the method saw.
    let guarantee = guarantee.filter(|_| capped.is_none());
    notes.extend(note_on_stand_in(problem, &routes).into_iter().chain(capped));

    let (costs, zero) = (routes.iter().map(|route| route.cost), problem.costs.amount(0));
    let jobs = if unserved.is_empty() { Default::default() } else { problem.jobs() };
    let prizes = unserved.iter().map(|&(job, _)| problem.costs.scale().original(jobs[job].prize()));
    let lost_prizes = prizes.reduce(Amount::plus);
    let named = |(job, reason): &(usize, String)| {
        let tasks = jobs[*job].tasks.iter().filter(|&&task| problem.role(task) != Role::Delivery);
        Vec::from_iter(tasks.map(|&task| Unserved {
            name: problem.stop_name(task).into(),
            reason: reason.clone(),
            row: Some(problem.stops[task].index()),
        }))
    };
    let mut plan = Plan {
        unserved: unserved.iter().flat_map(named).collect(),
        left_out: unserved.iter().map(|&(job, _)| jobs[job].left_out()).sum(),
        lost_prizes,
        changes: None,
        fewest_vehicles: None,
        most_served: None,
        is_conditional: false,
        status: Status::Feasible,
        stopped_by,
        total: routes.iter().fold(lost_prizes.unwrap_or(zero), |sum, route| {
            sum.plus(route.cost).plus(route.fixed_cost)
        }),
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
        context: crate::model::Context { notes: problem.notes.clone(), ..problem.context.clone() },
        history: Vec::new(),
    };
    plan.follow_graph(problem);
    if !plan.solved_with.has_further_rules {
        plan.time_by_costs();
    }
    debug_assert!(
        plan.lower_bound() <= plan.value() * (1.0 + 1e-9) || plan.has_extra_routes(),
        "the bound is above the plan"
    );
    let lost_to_rounding = plan.value() - plan.lower_bound() > REAL_TOLERANCE * plan.value();
    if meets_bound && !lost_to_rounding && !plan.has_extra_routes() {
        (plan.status, plan.lower_bound) = (Status::Optimal, plan.exact_value());
    } else if plan.stopped_by == StoppedBy::Proof {
        plan.stopped_by = StoppedBy::Done;
    }
    if is_beyond_rules { Ok(plan) } else { checked(problem, plan) }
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

/// A route's places from its start to its end, open or not, each with its task if it has one.
fn places(problem: &Problem, route: &NodeRoute) -> Vec<(Option<Location>, Option<Node>)> {
    let beyond = |node: Node| node.index().checked_sub(problem.stops.len());
    // An unlimited fleet's further vehicles are like its first.
    let vehicle = |depot| {
        beyond(depot).and_then(|it| problem.vehicles.get(it)).unwrap_or(&problem.vehicles[0])
    };
    let call = |&node: &Node| match beyond(node) {
        Some(row) => (Some(Location::new(row)), None),
        None => (Some(problem.stops[node]), Some(node)),
    };
    let (start, end) = ((vehicle(route.start).start, None), (vehicle(route.end).end, None));
    [start].into_iter().chain(route.stops.iter().map(call)).chain([end]).collect()
}

/// The bare routes of `routes`, which need not be valid.
pub(super) fn stated(problem: &Problem, node_routes: &[NodeRoute]) -> StatedPlan {
    let visit = |&(_, task): &(_, Option<Node>)| {
        let name = task.map(|task| problem.stop_name(task).into());
        StatedVisit::new(task.map_or(Role::Reload, |task| problem.role(task)), name, None)
    };
    let route = |places: Vec<(Option<Location>, _)>| StatedRoute {
        path: places.iter().filter_map(|(at, _)| at.map(Location::index)).collect(),
        visits: Some(places[1..places.len() - 1].iter().map(visit).collect()),
        ..StatedRoute::default()
    };
    let routes = node_routes.iter().map(|it| route(places(problem, it))).collect();
    StatedPlan { routes, ..StatedPlan::default() }
}

/// A route in the user's numbers.
pub(super) struct Driven {
    pub(super) halts: Vec<Halt>,
    walk: Vec<Location>,
    /// Empty unless it is asked for, and the problem has times.
    pub(super) timetable: Timetable,
}

pub(super) fn driven(
    legs: &Legs,
    vehicle: &FleetVehicle,
    node_route: &NodeRoute,
    is_timed: bool,
) -> Result<Driven, Error> {
    let (problem, places) = (legs.problem, places(legs.problem, node_route));
    let path: Vec<Location> = places.iter().filter_map(|place| place.0).collect();
    let (is_idle, tariff) = (node_route.stops.is_empty(), problem.tariff(vehicle));
    let stays = is_idle && problem.stays_if_idle(vehicle);
    let (mut walk, mut costs) =
        (if stays { path.clone() } else { Vec::from_iter(path.first().copied()) }, Vec::new());
    for leg in path.windows(2).filter(|_| !stays) {
        let left_from = walk.len() - 1;
        walk.extend(if problem.revisit {
            legs.costs.walk(tariff.costs.matrix(), leg[0], leg[1])
        } else {
            vec![leg[1]]
        });
        let arcs = walk[left_from..].windows(2).map(|arc| tariff.costs.original(arc[0], arc[1]));
        let cost = arcs.reduce(|sum, arc| Some(sum?.plus(arc?))).flatten();
        costs.push(
            cost.ok_or_else(|| Error::new(ErrorKind::Internal, "a route takes a forbidden arc"))?,
        );
    }
    let halts = problem.halts(vehicle, &places, &costs);
    let timetable = match is_timed && problem.times.is_some() {
        // A vehicle that stays has all its figures at 0.
        true if stays => {
            Timetable { timings: vec![Timing::at(Amount::ZERO); 2], rests: Vec::new() }
        }
        true => problem.timetable(vehicle, &halts),
        false => Timetable::default(),
    };
    Ok(Driven { halts, walk, timetable })
}

/// Where a vehicle could have been there sooner than it was `given`, it has waited.
fn with_true_arrivals(mut given: Timetable, halts: &[Halt]) -> Timetable {
    for (place, halt) in halts.iter().enumerate().skip(1) {
        let mut arrival = given.timings[place - 1].departure.plus(halt.drive.time);
        for Rest { timing, .. } in given.rests.iter_mut().filter(|rest| rest.before == place) {
            timing.arrival = arrival.min(timing.begin);
            arrival = arrival.max(timing.begin).plus(timing.departure.minus(timing.begin));
        }
        let timing = &mut given.timings[place];
        *timing = if halt.role == Role::End {
            Timing::at(arrival)
        } else {
            Timing { arrival: arrival.min(timing.begin), ..*timing }
        };
    }
    given
}

/// The route at `place` in the plan. Beyond the fleet, it is one that the paper's methods add. It has
/// its best times, unless they are `given`.
fn route(
    legs: &Legs,
    settings: &SolvedWith,
    (place, node_route): (usize, &NodeRoute),
    given: Option<Timetable>,
) -> Result<Route, Error> {
    let (problem, fleet) = (legs.problem, &settings.vehicles);
    let vehicle = fleet.get(place).unwrap_or(&fleet[0]);
    let (is_idle, tariff) = (node_route.stops.is_empty(), problem.tariff(vehicle));
    let Driven { halts, walk, timetable } =
        driven(legs, vehicle, node_route, settings.has_further_rules && given.is_none())?;
    let Timetable { timings, rests } =
        given.map_or(timetable, |given| with_true_arrivals(given, &halts));
    let (zero, no_load) = (problem.costs.amount(0), problem.load_scale.amount(0));
    let calls: Vec<_> = halts[1..halts.len() - 1].iter().map(|halt| halt.task).collect();
    let kinds = if problem.has_plain_loads() { 0 } else { problem.kinds_of_load };
    let loads: Vec<_> = (0..kinds).map(|kind| problem.on_board(&calls, kind)).collect();
    let demand = |kind| {
        let each = calls.iter().flatten().map(|&task| problem.handling(task, kind).brought);
        each.fold(no_load, |sum, load| sum.plus(problem.load_scale.original(load)))
    };
    let (visits, cost) = visits(problem, vehicle, (&halts, &timings), &loads);
    let has_open_start = usize::from(halts[0].at.is_none());
    Ok(Route {
        vehicle: match fleet.get(place) {
            Some(vehicle) => vehicle.name.clone(),
            None => format!("extra {}", place + 1 - fleet.len()),
        },
        driver: fleet.get(place).and_then(|vehicle| vehicle.driver.clone()),
        path: visits.iter().map(|visit| visit.row).collect(),
        names: visits.iter().map(|visit| problem.names[visit.row].clone()).collect(),
        walk: problem.revisit.then(|| walk.iter().map(|location| location.index()).collect()),
        stop_count: halts.iter().filter(|halt| halt.task.is_some()).count(),
        sides: [timings.first(), timings.last()]
            .iter()
            .flatten()
            .filter(|_| !rests.is_empty() || visits.is_empty())
            .map(|it| it.begin)
            .collect(),
        rests: rests
            .iter()
            .map(|&rest| Rest { before: rest.before - has_open_start, ..rest })
            .collect(),
        distance: tariff
            .distance_table()
            .filter(|_| tariff.distances.is_some() || !tariff.is_plain())
            .map(|_| halts.iter().map(|halt| halt.drive.distance).fold(Amount::ZERO, Amount::plus)),
        cost,
        load: visits.last().map_or(no_load, |last| last.load),
        further_loads: (1..problem.kinds_of_load).map(demand).collect(),
        first_load: loads.iter().map(|loads| loads[0]).collect(),
        fixed_cost: if is_idle { zero } else { problem.fixed_cost(vehicle) },
        visits,
    })
}

/// One for each of the `halts` that is not open, and what the route costs. There may be no `timings`.
/// `loads` are by kind, and then by halt.
fn visits(
    problem: &Problem,
    vehicle: &FleetVehicle,
    (halts, timings): (&[Halt], &[Timing]),
    loads: &[Vec<Amount>],
) -> (Vec<Visit>, Amount) {
    let (time_costs, zero) = (problem.time_costs(vehicle, halts, timings), problem.costs.amount(0));
    let (mut visits, mut cost, rides) =
        (Vec::<Visit>::new(), zero, problem.ride_times(halts, timings));
    for (place, halt) in halts.iter().enumerate() {
        let (of_time, timing) = (time_costs.get(place).copied(), timings.get(place).copied());
        cost = of_time
            .into_iter()
            .fold(cost.plus(halt.drive.cost).plus(halt.service_cost), Amount::plus);
        let Some(at) = halt.at else { continue };
        let demand = halt.task.map_or(problem.load_scale.amount(0), |task| problem.demand(task));
        let terms = halt.task.map(|task| problem.terms(task));
        let lateness =
            halt.task.zip(timing).map(|(task, it)| problem.lateness(task, it.begin, halt.service));
        visits.push(Visit {
            is_stop: halt.task.is_some(),
            role: halt.role,
            name: halt
                .task
                .filter(|_| problem.listed.is_some())
                .map(|it| problem.stop_name(it).into()),
            on_board: loads.iter().map(|loads| loads[place.min(loads.len() - 1)]).collect(),
            windows: terms.map(|terms| terms.windows().to_vec()).unwrap_or_default(),
            due: terms.and_then(|terms| terms.due),
            lateness: lateness.filter(|lateness| lateness.to_f64() > 0.0),
            ride: rides
                .iter()
                .filter(|it| Some(it.0) == halt.task)
                .map(|it| it.1)
                .reduce(Amount::max),
            timing,
            cost_on_leaving: cost,
            ..Visit::after(
                visits.last(),
                at.index(),
                zero.plus(halt.drive.cost),
                [halt.service_cost, demand],
            )
        });
    }
    (visits, cost)
}
