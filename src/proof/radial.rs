//! A bound for many stops and small vehicles (Haimovich and Rinnooy Kan, 1985). A route costs at least the
//! round trip to its farthest stop, and the stops beyond any distance need so many routes for their loads.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::Fate;
use super::course::Side;
use crate::model::{
    Cost, FORBIDDEN, Legs, Location, Node, Role, Rounding, Tariff, UNLIMITED, rated,
};

/// It reads all pairs. It is part of the certificates' format, and may only rise.
const MOST_TASKS: usize = 20_000;

/// For the total of the plans in which the jobs have these `fates`. 0 where it does not apply, or `is_late`.
pub(crate) fn radial_bound(legs: &Legs, fates: &[Fate], is_late: &dyn Fn() -> bool) -> Cost {
    let (problem, rules) = (legs.problem, legs.problem.rules().of_vehicles);
    if problem.stops.len() > MOST_TASKS || rules.reload || !(rules.capacity || rules.max_stops) {
        return 0;
    }
    let (fleet, jobs, tariffs) = (&problem.vehicles, problem.jobs(), problem.tariffs());
    let Some(round_trips) = round_trips(legs, &tariffs, is_late) else { return 0 };
    let is_served = |task: &Node| {
        fates[problem.job_of(*task)] == Fate::Served && !jobs[problem.job_of(*task)].is_group
    };
    let mut tasks = Vec::from_iter(problem.each_stop().filter(is_served));
    tasks.sort_unstable_by_key(|&task| Reverse((round_trips[task], task)));
    let fixed = fleet.iter().map(|it| problem.route_limits(it).fixed_cost).min().unwrap_or(0);
    // From the farthest in, a task opens a route where those so far have no room for it.
    let routes = |most: Option<Cost>, size: &dyn Fn(Node) -> Cost| {
        let (most, mut room, mut total) = (most.unwrap_or(0), 0, 0);
        for &task in &tasks {
            room -= size(task).min(most);
            if room < 0 {
                room += most;
                total = Cost::saturating_add(total, round_trips[task] + fixed);
            }
        }
        total
    };
    let by_load = |kind: usize| {
        let (scale, lenient) = (problem.load_scale, Rounding::Lenient);
        let most = fleet.iter().map(|it| scale.allowed(it.limits.capacity(kind), lenient)).max();
        routes(most, &|task| match problem.role(task) {
            Role::Stop => scale.spent(problem.handling(task, kind).brought, lenient),
            _ => 0,
        })
    };
    let most_stops = fleet.iter().map(|it| problem.route_limits(it).max_stops as Cost).max();
    let travel =
        (0..problem.kinds_of_load).map(by_load).fold(routes(most_stops, &|_| 1), Cost::max);
    let service = |&task: &Node| {
        let rates = tariffs.iter().map(|it| rated(it.service_factor, it.service_rate));
        let costs = rates.map(|rate| rated(problem.service(task), rate));
        costs.map(|cost| problem.costs.scale().units(cost)).min().unwrap_or(0)
    };
    travel.saturating_add(tasks.iter().map(service).sum())
}

/// By task, the cheapest way from a start to it and on to an end, through any others.
fn round_trips(legs: &Legs, tariffs: &[Tariff], is_late: &dyn Fn() -> bool) -> Option<Vec<Cost>> {
    let (fleet, stops) = (&legs.problem.vehicles, &legs.problem.stops);
    let points = legs.costs.coordinates().filter(|_| tariffs.iter().all(|it| it.is_plain()));
    // A chord is far quicker than a great circle.
    let chord = |near: Side, far: Location| legs.costs.least_into(near?, [points?[far]; 2]);
    let leg = |from, to| legs.least(tariffs, from, to).cost;
    let outward = |near, far| chord(near, far).unwrap_or_else(|| leg(near, Some(far)));
    let inward = |near, far| chord(near, far).unwrap_or_else(|| leg(Some(far), near));
    let starts = BTreeSet::from_iter(fleet.iter().map(|it| it.start));
    let ends = BTreeSet::from_iter(fleet.iter().map(|it| it.end));
    let out = ways(&starts, stops, outward, is_late)?;
    let is_mirrored = points.is_some() && starts == ends;
    let back = if is_mirrored { out.clone() } else { ways(&ends, stops, inward, is_late)? };
    Some(out.iter().zip(back).map(|(out, back)| out + back).collect())
}

/// Dijkstra's method, from the nearest of `sides` to each of `stops`. 0 where no way leads.
fn ways(
    sides: &BTreeSet<Side>,
    stops: &[Location],
    leg: impl Fn(Side, Location) -> Cost,
    is_late: &dyn Fn() -> bool,
) -> Option<Vec<Cost>> {
    let leg = |near, task: usize| match leg(near, stops[task]) {
        FORBIDDEN => UNLIMITED,
        cost => cost,
    };
    let direct = |task| sides.iter().map(|&side| leg(side, task)).min().unwrap_or(0);
    let mut open = Vec::from_iter((0..stops.len()).map(|task| (direct(task), task)));
    let mut ways = vec![0; stops.len()];
    while let Some(nearest) = (0..open.len()).min_by_key(|&it| open[it].0) {
        if is_late() {
            return None;
        }
        let (way, task) = open.swap_remove(nearest);
        ways[task] = if way < UNLIMITED { way } else { 0 };
        for (own, other) in &mut open {
            *own = (*own).min(way + leg(Some(stops[task]), *other));
        }
    }
    Some(ways)
}
