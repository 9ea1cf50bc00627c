//! A bound for many stops and small vehicles (Haimovich and Rinnooy Kan, 1985). A route costs at least the
//! round trip to its farthest stop, and the stops beyond any distance need so many routes for their loads.

use std::collections::BTreeSet;

use super::Fate;
use crate::model::{Cost, FORBIDDEN, Legs, Location, Node, Role, Rounding, UNLIMITED};

/// It reads all pairs. It is part of the certificates' format, and may only rise.
const MOST_TASKS: usize = 6000;

/// For the total of the plans in which the jobs have these `fates`. 0 where it does not apply, or `is_late`.
pub(crate) fn radial_bound(legs: &Legs, fates: &[Fate], is_late: &dyn Fn() -> bool) -> Cost {
    let (problem, tariffs, lenient) = (legs.problem, legs.problem.tariffs(), Rounding::Lenient);
    let (fleet, stops, rules) = (&problem.vehicles, &problem.stops, problem.rules().of_vehicles);
    if stops.len() > MOST_TASKS || rules.reload || !(rules.capacity || rules.max_stops) {
        return 0;
    }
    let points = legs.costs.coordinates().filter(|_| tariffs.iter().all(|it| it.is_plain()));
    let sides = |is_out: bool| {
        BTreeSet::from_iter(fleet.iter().map(|it| if is_out { it.start } else { it.end }))
    };
    // The cheapest way out to each task, or back from it, through any others.
    let ways = |is_out: bool| {
        let leg = |near: Option<Location>, far: usize| {
            // A chord is far quicker than a great circle.
            let chord = |(near, all): (_, &[_])| legs.costs.least_into(near, [all[stops[far]]; 2]);
            if let Some(cost) = near.zip(points).and_then(chord) {
                return cost;
            }
            let (from, to) =
                if is_out { (near, Some(stops[far])) } else { (Some(stops[far]), near) };
            Some(legs.least(&tariffs, from, to).cost)
                .filter(|&it| it != FORBIDDEN)
                .unwrap_or(UNLIMITED)
        };
        let sides = sides(is_out);
        let mut open = Vec::from_iter(
            (0..stops.len())
                .map(|task| (sides.iter().map(|&side| leg(side, task)).min().unwrap_or(0), task)),
        );
        let mut ways = vec![0; stops.len()];
        while let Some(nearest) = (0..open.len()).min_by_key(|&it| open[it].0) {
            let (way, task) = open.swap_remove(nearest);
            ways[task] = Some(if way < UNLIMITED { way } else { 0 }).filter(|_| !is_late())?;
            open.iter_mut()
                .for_each(|(own, other)| *own = (*own).min(way + leg(Some(stops[task]), *other)));
        }
        Some(ways)
    };
    let out = ways(true);
    let is_mirrored = points.is_some() && sides(true) == sides(false);
    let back = if is_mirrored { out.clone() } else { ways(false) };
    let (Some(out), Some(back), jobs) = (out, back, problem.jobs()) else { return 0 };
    let is_served = |task: &Node| {
        fates[problem.job_of(*task)] == Fate::Served && !jobs[problem.job_of(*task)].is_group
    };
    let mut tasks =
        Vec::from_iter(problem.each_stop().filter(is_served).map(|it| (out[it] + back[it], it)));
    tasks.sort_unstable_by(|one, other| other.cmp(one));
    let fixed = fleet.iter().map(|it| problem.route_limits(it).fixed_cost).min().unwrap_or(0);
    let trips = |most: Option<Cost>, own: &dyn Fn(Node) -> Cost| {
        let (most, mut room) = (most.unwrap_or(0), 0);
        let opening = tasks.iter().filter(|&&(_, task)| {
            room -= own(task).min(most);
            (room < 0, room += if room < 0 { most } else { 0 }).0
        });
        opening.map(|it| it.0 + fixed).fold(0, Cost::saturating_add)
    };
    let by_load = |kind: usize| {
        let most = fleet
            .iter()
            .map(|it| problem.load_scale.allowed(it.limits.capacity(kind), lenient))
            .max();
        trips(most, &|task| {
            if problem.role(task) == Role::Stop {
                problem.load_scale.spent(problem.handling(task, kind).brought, lenient)
            } else {
                0
            }
        })
    };
    let by_count =
        trips(fleet.iter().map(|it| problem.route_limits(it).max_stops as Cost).max(), &|_| 1);
    let service = |&(_, task): &(_, Node)| {
        let costs = tariffs.iter().map(|it| {
            crate::model::rated(
                problem.service(task),
                crate::model::rated(it.service_factor, it.service_rate),
            )
        });
        costs.map(|cost| problem.costs.scale().units(cost)).min().unwrap_or(0)
    };
    (0..problem.kinds_of_load)
        .map(by_load)
        .fold(by_count, Cost::max)
        .saturating_add(tasks.iter().map(service).sum())
}
