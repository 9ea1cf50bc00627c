//! The problem that bounds and certificates speak of, where a network cannot hold the user's own.
//!
//! It has a row for each task that every plan serves and then for the vehicles' places, and only a
//! network's rules. Every valid plan, less its other tasks and its reloads, is a valid plan of it at
//! no higher cost. So what bounds it, or shows it impossible, does so for the user's problem.

use std::borrow::Cow;

use super::reach::{Reach, side_hours};
use crate::model::{
    Absence, Context, Cost, Costs, Ends, FORBIDDEN, FleetVehicle, Job, Legs, Limits, Loads,
    Location, Node, Problem, Rules, TaskRules, VehicleRules, rated,
};

/// Beyond so many tasks no arc is dropped, since [`Reach`] reads all pairs, and coordinates are not
/// made into a table. It is part of the certificates' format, and may only rise.
const MOST_TASKS_BY_PAIRS: usize = 5000;
/// No smaller fleet is [merged](merge_spare_vehicles). It is part of that format too.
const MOST_VEHICLES_KEPT: usize = 100;

pub(crate) struct Relaxation<'a> {
    pub(crate) problem: Cow<'a, Problem>,
    /// Whether it has no other plans than the user's problem, and prices them alike.
    pub(crate) is_exact: bool,
    /// Where it was worked out.
    pub(crate) reach: Option<Reach>,
}

/// What the plans that are to be bounded do with a job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Served,
    Open,
    LeftOut,
}

impl Fate {
    /// In any valid plan.
    pub(crate) fn of(job: &Job) -> Self {
        if job.absence == Absence::Refused { Self::Served } else { Self::Open }
    }
}

/// A row for some vehicles' starts or ends.
struct Depot {
    at: Location,
    /// Whether a vehicle that starts here stays if it is idle, though its end is elsewhere.
    is_waived: bool,
    /// In units: when the first may leave, and the last must be back.
    hours: [Cost; 2],
}

/// The tasks that get rows, and the places that a route may pass between them.
struct Rows {
    tasks: Vec<Node>,
    depots: Vec<Depot>,
    passed: Vec<Location>,
}

impl<'a> Relaxation<'a> {
    /// For all valid plans.
    pub(crate) fn of(legs: &Legs<'a>) -> Self {
        let problem = legs.problem;
        match problem.rules().are_on_arcs() {
            true => Self { problem: Cow::Borrowed(problem), is_exact: true, reach: None },
            false => Self::under(legs, &problem.jobs().iter().map(Fate::of).collect::<Vec<_>>()),
        }
    }

    /// For those in which the jobs have these `fates`.
    pub(crate) fn under(legs: &Legs<'a>, fates: &[Fate]) -> Self {
        let (problem, tariffs) = (legs.problem, legs.problem.tariffs());
        let is_small = problem.stops.len() <= MOST_TASKS_BY_PAIRS;
        let reach = (is_small && has_deadline(problem)).then(|| Reach::new(legs));
        let (mut tasks, mut passed) = kept_and_passed(problem, fates);
        let has_points = legs.costs.coordinates().is_some();
        let keeps_points =
            has_points && passed.is_empty() && tariffs.iter().all(|it| it.is_plain());
        let is_empty = has_points && !keeps_points && !is_small;
        if is_empty {
            (tasks, passed) = Default::default();
        }
        let (depots, mut vehicles) = depots(problem, tasks.len());
        let rows = Rows { tasks, depots, passed };

        let places = rows.places(problem);
        // A table needs a row, even where nothing happens anywhere.
        let left_out = Vec::from_iter(places.is_empty().then(Location::default));
        let points =
            problem.costs.between_points(&places).filter(|_| keeps_points && !places.is_empty());
        let opens_ends = is_empty || points.is_some() && rows.depots.iter().any(|it| it.is_waived);
        for vehicle in &mut vehicles {
            vehicle.end.take_if(|_| opens_ends);
            vehicle.limits.min_stops.take_if(|_| rows.tasks.len() < problem.stops.len());
        }
        let rates = || {
            tariffs.iter().map(|it| rated(it.service_factor, it.service_rate + it.duration_rate))
        };
        let rate = rates().fold(f64::INFINITY, f64::min);
        let by_row = |figures: &[f64], rate: f64| -> Vec<f64> {
            let tasks = rows.tasks.iter().filter(|_| !figures.is_empty() && rate > 0.0);
            tasks.map(|&task| rated(figures[task], rate)).collect()
        };
        let names = rows.tasks.iter().map(|&task| problem.stop_name(task));
        let names = names.chain(
            places[rows.tasks.len()..].iter().chain(&left_out).map(|&at| &*problem.names[at]),
        );
        let demands = by_row(&problem.demands, 1.0);
        let mut relaxed = Problem {
            costs: points.unwrap_or_else(|| rows.table(legs, reach.as_ref())),
            durations: None,
            distances: None,
            profiles: Vec::new(),
            dearest_leg: 0.0,
            names: names.map(str::to_owned).collect(),
            stops: (0..rows.tasks.len()).map(Location::new).collect(),
            listed: None,
            left_out,
            min_stops: vehicles.iter().map(|it| it.limits.min_stops).min().flatten().unwrap_or(0),
            vehicles,
            services: by_row(&problem.services, rate),
            kinds_of_load: usize::from(!demands.is_empty()),
            demands,
            times: None,
            revisit: false,
            context: Context { unit: problem.context.unit, ..Context::default() },
            notes: Vec::new(),
            steadiness: Default::default(),
            ..*problem
        };
        // Its table has lost the digits by which a route's cost is held to its limit.
        let blurs_limit = problem.rules().of_vehicles.max_route
            && (!problem.costs.is_exact() || problem.costs.reaches_cap(legs.largest_cost));
        let has_one_rate = problem.services.is_empty() || rates().all(|own| own == rate);
        let is_exact = !relaxes_a_rule(problem.rules())
            && !has_deadline(problem)
            && tariffs.iter().all(|tariff| tariff.is_plain())
            && has_one_rate
            && !opens_ends
            && !blurs_limit;
        if !is_exact {
            merge_spare_vehicles(&mut relaxed);
        }
        if relaxed.auto_vehicles {
            relaxed.fill_fleet();
        }
        Self { problem: Cow::Owned(relaxed), is_exact, reach }
    }
}

/// A fleet with more vehicles than stops, all with one start and one end, becomes an unlimited one with
/// the loosest of their limits. Each vehicle would else be a node.
fn merge_spare_vehicles(relaxed: &mut Problem) {
    let (fleet, first) = (&relaxed.vehicles, &relaxed.vehicles[0]);
    if fleet.len() <= relaxed.stops.len().max(MOST_VEHICLES_KEPT)
        || fleet.iter().any(|it| (it.start, it.end) != (first.start, first.end))
    {
        return;
    }
    let each = |of: fn(&Limits) -> Option<f64>| -> Option<Vec<f64>> {
        fleet.iter().map(|vehicle| of(&vehicle.limits)).collect()
    };
    let most = |of| each(of)?.into_iter().reduce(f64::max);
    let limits = Limits {
        max_stops: most(|it| it.max_stops.map(|it| it as f64)).map(|it| it as usize),
        max_route: most(|it| it.max_route),
        capacity: most(|it| it.capacity(0)).map(Loads::from),
        fixed_cost: each(|it| it.fixed_cost).and_then(|it| it.into_iter().reduce(f64::min)),
        ..Limits::default()
    };
    relaxed.vehicles = vec![FleetVehicle { limits, ..first.clone() }];
    (relaxed.auto_vehicles, relaxed.min_stops) = (true, 0);
}

/// Says how each rule is relaxed, and whether any is, other than by what the tables can tell.
fn relaxes_a_rule(rules: Rules) -> bool {
    // Each task gets a row, and each leg costs the least that it does for any vehicle.
    let Rules {
        of_vehicles,
        of_tasks,
        unlimited_fleet: _,
        listed_stops: _,
        durations: _,
        distances: _,
        shipments,
        several_windows: _,
        several_loads,
        duration_rate,
        steadiness,
    } = rules;
    let VehicleRules {
        // These are kept, but no minimum where tasks are dropped, and no capacity under reloads.
        min_stops: _,
        max_stops: _,
        max_route: _,
        capacity: _,
        fixed_cost: _,
        // The least rates count. An idle vehicle that stays gets a free arc to its end.
        rates: _,
        profile: _,
        travel_factor: _,
        service_factor: _,
        stays_if_idle: _,
        // This drops the arcs that no plan can take.
        hours: _,
        // A leg may pass through a place to reload.
        reload,
        // These are dropped.
        max_duration,
        max_distance,
        leave_by,
        breaks,
        skills: _,
        first,
        max_driving,
        rest,
    } = of_vehicles;
    let TaskRules {
        // These are kept, of the first kind of load.
        service: _,
        demand: _,
        // The outer limits of these drop arcs. Lateness is free.
        windows: _,
        due: _,
        release,
        max_late: _,
        late_cost,
        // A task that may go unserved is dropped, and a leg may pass through its place.
        optional,
        priority: _,
        prize,
        group,
        // These are dropped.
        setup,
        pickup,
        amount: _,
        after,
        skills,
        vehicles,
        max_ride,
        together,
        cargo,
        extra_service,
        extra_setup: _,
        // This is in the table.
        kerbside: _,
    } = of_tasks;
    let of_problem = [shipments, several_loads, duration_rate, steadiness];
    let of_routes =
        [reload, max_duration, max_distance, leave_by, breaks, first, max_driving, rest];
    let of_times = [release, late_cost, setup, max_ride, extra_service];
    let of_work = [optional, prize, group, pickup, after, skills, vehicles, together, cargo];
    [&of_problem[..], &of_routes, &of_times, &of_work].concat().contains(&true)
}

/// Whether a route can be too late for some moment. Waiting alone costs nothing.
fn has_deadline(problem: &Problem) -> bool {
    let closes = |task| {
        let (windows, due) = problem.terms(task).hard_limits();
        due.or(windows.last().and_then(|last| last.closes)).is_some()
    };
    problem.vehicles.iter().any(|it| problem.hours(it).closes.is_some())
        || problem.each_stop().any(closes)
}

/// The fields of [`Rows`].
fn kept_and_passed(problem: &Problem, fates: &[Fate]) -> (Vec<Node>, Vec<Location>) {
    let (jobs, fate) = (problem.jobs(), |task| fates[problem.job_of(task)]);
    let is_kept = |&task: &Node| fate(task) == Fate::Served && !jobs[problem.job_of(task)].is_group;
    let (tasks, others): (Vec<_>, Vec<_>) = problem.each_stop().partition(is_kept);
    let others = others.into_iter().filter(|&task| fate(task) != Fate::LeftOut);
    let reloads = problem.vehicles.iter().flat_map(|vehicle| vehicle.limits.reload_places());
    let passed: std::collections::BTreeSet<_> =
        others.map(|task| problem.stops[task]).chain(reloads).collect();
    (tasks, passed.into_iter().collect())
}

impl Rows {
    fn places(&self, problem: &Problem) -> Vec<Location> {
        let tasks = self.tasks.iter().map(|&task| problem.stops[task]);
        tasks.chain(self.depots.iter().map(|depot| depot.at)).collect()
    }

    /// The legs between them, without those that no plan can take in time. A way through places that
    /// are passed costs at least the cheapest leg to any of those, and the cheapest from any.
    fn table(&self, legs: &Legs, reach: Option<&Reach>) -> Costs {
        let (problem, count, places) = (legs.problem, self.tasks.len(), self.places(legs.problem));
        let tariffs = problem.tariffs();
        let leg = |from, to| legs.least(&tariffs, Some(from), Some(to));
        let least = |cost: &dyn Fn(Location) -> Cost| {
            self.passed.iter().map(|&it| cost(it)).min().unwrap_or(FORBIDDEN)
        };
        let away: Vec<_> = places.iter().map(|&from| least(&|to| leg(from, to).cost)).collect();
        let back: Vec<_> = places.iter().map(|&to| least(&|from| leg(from, to).cost)).collect();
        let depot = |row: usize| self.depots.get(row.checked_sub(count)?);
        let is_late = |from: usize, to: usize, time: Cost, reach: &Reach| {
            let leaves =
                depot(from).map_or_else(|| reach.earliest_end[self.tasks[from]], |it| it.hours[0]);
            let is_due =
                depot(to).map_or_else(|| reach.latest_begin[self.tasks[to]], |it| it.hours[1]);
            leaves.saturating_add(time) > is_due
        };
        let largest = legs.dearest();
        let cell = |from: usize, to: usize| {
            if from == to || depot(from).zip(depot(to)).is_some_and(|(start, _)| start.is_waived) {
                return 0;
            }
            let direct = leg(places[from], places[to]);
            let is_dropped =
                from.min(to) < count && reach.is_some_and(|it| is_late(from, to, direct.time, it));
            let around = if away[from].max(back[to]) == FORBIDDEN {
                FORBIDDEN
            } else {
                largest.min(away[from] + back[to])
            };
            if is_dropped { around } else { around.min(direct.cost) }
        };
        let size = places.len().max(1);
        let cells = (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
        problem.costs.in_same_unit(size, cells.map(|(from, to)| cell(from, to)), largest)
    }
}

/// The rows that follow those of so many `tasks`, and the vehicles on them.
fn depots(problem: &Problem, tasks: usize) -> (Vec<Depot>, Vec<FleetVehicle>) {
    let (mut depots, mut rows) = (Vec::<Depot>::new(), std::collections::BTreeMap::new());
    let mut relaxed = |(vehicle, [from, until]): (&FleetVehicle, [Cost; 2])| {
        let mut row = |at: Location, is_waived: bool| {
            let place = *rows.entry((at, is_waived)).or_insert(depots.len());
            depots.extend((place == depots.len()).then_some(Depot {
                at,
                is_waived,
                hours: [from, until],
            }));
            let hours = &mut depots[place].hours;
            *hours = [hours[0].min(from), hours[1].max(until)];
            Location::new(tasks + place)
        };
        let leads_away = |other: &FleetVehicle| other.end.is_some() && other.end != vehicle.start;
        let is_waived = vehicle.stays_if_idle()
            && (leads_away(vehicle)
                || problem.ends == Ends::Unpaired && problem.vehicles.iter().any(leads_away));
        let Limits { min_stops, max_stops, max_route, fixed_cost, .. } = vehicle.limits;
        let capacity =
            vehicle.limits.capacity(0).filter(|_| vehicle.limits.reload.is_none()).map(Loads::from);
        FleetVehicle {
            name: vehicle.name.clone(),
            driver: None,
            family: None,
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
    let vehicles = problem.vehicles.iter().zip(side_hours(problem)).map(&mut relaxed).collect();
    (depots, vehicles)
}
