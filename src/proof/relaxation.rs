//! The problem that bounds and certificates speak of, where a network cannot hold the user's own.
//!
//! It has a row for each stop and then for the vehicles' places, and only a network's rules. Every
//! valid plan is a valid plan of it, with the same stops and vehicles, at no higher cost. So what
//! bounds it, or shows it impossible, does so for the user's problem.

use std::borrow::Cow;

use super::reach::{Reach, travel};
use crate::model::{
    Context, Cost, Costs, Ends, FORBIDDEN, FleetVehicle, Legs, Limits, Location, Node, Problem,
    Rounding, Rules, VehicleRules, rated,
};

/// Beyond so many stops no arc is dropped, since [`Reach`] reads all pairs. It is part of the
/// certificates' format, and may only rise.
const MOST_STOPS_TO_PRUNE: usize = 5000;

pub(crate) struct Relaxation<'a> {
    pub(crate) problem: Cow<'a, Problem>,
    /// Whether it has no other plans than the user's problem, and prices them alike.
    pub(crate) is_exact: bool,
    /// Where it was worked out.
    pub(crate) reach: Option<Reach>,
}

/// A row for some vehicles' starts or ends.
struct Depot {
    at: Location,
    /// Whether a vehicle that starts here stays if it is idle, though its end is elsewhere.
    is_waived: bool,
    /// In units: when the first may leave, and the last must be back.
    hours: [Cost; 2],
}

impl<'a> Relaxation<'a> {
    pub(crate) fn of(legs: &Legs<'a>) -> Self {
        let (problem, rules) = (legs.problem, legs.problem.rules());
        if rules.are_on_arcs() {
            return Self { problem: Cow::Borrowed(problem), is_exact: true, reach: None };
        }
        // Listed stops get rows. Windows and hours drop arcs, by the durations. Idle vehicles that
        // stay get a free arc to their ends. Service costs what it does at the lowest rate.
        // `max_duration` is dropped.
        let Rules { on_arcs, listed_stops: _, durations: _, windows, of_vehicles } = rules;
        let VehicleRules { hours, stays_if_idle: _, rates: _, max_duration } = of_vehicles;
        let has_points = legs.costs.coordinates().is_some();
        let is_pruned = (windows || hours) && problem.stops.len() <= MOST_STOPS_TO_PRUNE;
        let reach = is_pruned.then(|| Reach::new(legs));

        let (depots, mut vehicles) = depots(problem);
        let rows: Vec<_> =
            problem.stops.iter().copied().chain(depots.iter().map(|it| it.at)).collect();
        // A table needs a row, even where nothing happens anywhere.
        let left_out = Vec::from_iter(rows.is_empty().then(Location::default));
        let points = problem.costs.between_points(&rows).filter(|_| has_points && !rows.is_empty());
        let opens_ends = points.is_some() && depots.iter().any(|depot| depot.is_waived);
        vehicles.iter_mut().filter(|_| opens_ends).for_each(|vehicle| vehicle.end = None);
        let costs = points.unwrap_or_else(|| table(legs, &depots, reach.as_ref()));

        let rates = || problem.vehicles.iter().map(|vehicle| problem.service_rate(vehicle));
        let rate = rates().fold(f64::INFINITY, f64::min);
        let services =
            problem.services.iter().filter(|_| rate > 0.0).map(|&time| rated(time, rate));
        let names = problem.each_stop().map(|stop| problem.stop_name(stop));
        let names = names.chain(
            rows[problem.stops.len()..].iter().chain(&left_out).map(|&at| &*problem.names[at]),
        );
        let mut relaxed = Problem {
            costs,
            names: names.map(str::to_owned).collect(),
            stops: (0..problem.stops.len()).map(Location::new).collect(),
            listed: None,
            left_out,
            vehicles,
            services: services.collect(),
            demands: problem.demands.clone(),
            times: None,
            revisit: false,
            context: Context { unit: problem.context.unit, ..Context::default() },
            notes: Vec::new(),
            ..*problem
        };
        if relaxed.auto_vehicles {
            relaxed.fill_fleet();
        }
        // Its table has lost the digits by which a route's cost is held to its limit.
        let blurs_limit = on_arcs.max_route
            && (!problem.costs.is_exact() || problem.costs.reaches_cap(legs.largest_cost));
        let has_one_rate = !on_arcs.service || rates().all(|own| own == rate);
        let is_timeless = !has_deadline(problem) && !max_duration;
        let is_exact = is_timeless && has_one_rate && !opens_ends && !blurs_limit;
        Self { problem: Cow::Owned(relaxed), is_exact, reach }
    }
}

/// Whether a route can be too late. Waiting alone costs nothing.
fn has_deadline(problem: &Problem) -> bool {
    let hours = problem.vehicles.iter().map(|vehicle| problem.hours(vehicle));
    let mut windows = hours.chain(problem.each_stop().map(|stop| problem.window(stop)));
    windows.any(|window| window.closes.is_some())
}

/// The rows that follow the stops, and the vehicles on them.
fn depots(problem: &Problem) -> (Vec<Depot>, Vec<FleetVehicle>) {
    let (mut depots, mut rows) = (Vec::<Depot>::new(), std::collections::BTreeMap::new());
    let mut relaxed = |vehicle: &FleetVehicle| {
        let [from, until] = problem.window_units(problem.hours(vehicle), Rounding::Lenient);
        let mut row = |at: Location, is_waived: bool| {
            let place = *rows.entry((at, is_waived)).or_insert(depots.len());
            depots.extend((place == depots.len()).then_some(Depot {
                at,
                is_waived,
                hours: [from, until],
            }));
            let hours = &mut depots[place].hours;
            *hours = [hours[0].min(from), hours[1].max(until)];
            Location::new(problem.stops.len() + place)
        };
        let leads_away = |other: &FleetVehicle| other.end.is_some() && other.end != vehicle.start;
        let is_waived = vehicle.stays_if_idle()
            && (leads_away(vehicle)
                || problem.ends == Ends::Unpaired && problem.vehicles.iter().any(leads_away));
        let Limits { min_stops, max_stops, max_route, capacity, fixed_cost, .. } = vehicle.limits;
        FleetVehicle {
            name: vehicle.name.clone(),
            start: vehicle.start.map(|start| row(start, is_waived)),
            end: vehicle.end.map(|end| row(end, false)),
            limits: Limits {
                min_stops,
                max_stops,
                max_route,
                capacity,
                fixed_cost,
                ..Limits::default()
            },
        }
    };
    let vehicles = problem.vehicles.iter().map(&mut relaxed).collect();
    (depots, vehicles)
}

/// The legs between the rows, without those that no plan can take in time.
fn table(legs: &Legs, depots: &[Depot], reach: Option<&Reach>) -> Costs {
    let (problem, count) = (legs.problem, legs.problem.stops.len());
    let depot = |row: usize| depots.get(row.checked_sub(count)?);
    let place = |row: usize| depot(row).map(|depot| depot.at).or(problem.stops.get(row).copied());
    let is_in_time = |from: usize, to: usize, reach: &Reach| {
        let leaves =
            depot(from).map_or_else(|| reach.earliest_end[Node::new(from)], |it| it.hours[0]);
        let is_due = depot(to).map_or_else(|| reach.latest_begin[Node::new(to)], |it| it.hours[1]);
        leaves.saturating_add(travel(legs, place(from), place(to))) <= is_due
    };
    let cell = |from: usize, to: usize| match (depot(from), depot(to)) {
        _ if from == to => 0,
        (Some(start), Some(_)) if start.is_waived => 0,
        (None, _) | (_, None) if reach.is_some_and(|reach| !is_in_time(from, to, reach)) => {
            FORBIDDEN
        }
        _ => legs.cost(place(from), place(to)),
    };
    let size = (count + depots.len()).max(1);
    let cells = (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
    problem.costs.in_same_unit(size, cells.map(|(from, to)| cell(from, to)), legs.largest_cost)
}
