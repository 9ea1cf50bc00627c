//! The optimum of a small problem, computed anew by dynamic programming over sets of stops.

use std::collections::BTreeMap;

use super::arcs::{Arcs, plus};
use super::require;
use crate::model::{Cost, Ends, Error, FORBIDDEN, Location, Problem, RouteLimits};

/// A few seconds and some tens of megabytes. They are part of the format, and may only rise.
const MOST_STEPS: f64 = 1e9;
const MOST_ENTRIES: f64 = 4e6;

/// [`FORBIDDEN`] if no plan exists. A set of stops is a number with a bit for each.
pub(super) fn optimum(problem: &Problem) -> Result<Cost, Error> {
    // Paired ends leave no choice, so they count as one kind.
    let is_paired = problem.ends == Ends::Paired;
    let mut kinds = BTreeMap::<Option<Location>, usize>::new();
    for vehicle in problem.whole_fleet() {
        *kinds.entry(vehicle.end.filter(|_| !is_paired)).or_default() += 1;
    }
    require(is_small(problem, &kinds), "the problem is too large to search in full")?;

    let (arcs, sets) = (Arcs::new(problem), 1 << problem.stops.len());
    let mut nothing_served = vec![FORBIDDEN; sets];
    nothing_served[0] = 0;
    // By the ends that the vehicles so far left unused: their best value for each set.
    let mut best = BTreeMap::from([(kinds.values().copied().collect::<Vec<_>>(), nothing_served)]);
    for (vehicle, limits) in &arcs.fleet {
        let (paths, mut next) = (paths(&arcs, vehicle.start), BTreeMap::new());
        for (kind, &end) in kinds.keys().enumerate() {
            let end = if is_paired { vehicle.end } else { end };
            let routes = routes(&arcs, &paths, vehicle.start, end, limits);
            for (unused, before) in best.iter().filter(|(unused, _)| unused[kind] > 0) {
                let mut unused = unused.clone();
                unused[kind] -= 1;
                let after = next.entry(unused).or_insert_with(|| vec![FORBIDDEN; sets]);
                add_route(problem, before, &routes, after);
            }
        }
        best = next;
    }
    Ok(best.values().map(|values| values[sets - 1]).fold(FORBIDDEN, Cost::min))
}

fn is_small(problem: &Problem, kinds: &BTreeMap<Option<Location>, usize>) -> bool {
    let (stops, vehicles) = (problem.stops.len() as f64, problem.whole_fleet().count() as f64);
    let (sets, usages) =
        (stops.exp2(), kinds.values().map(|&ends| ends as f64 + 1.0).product::<f64>());
    let sharing = usages * kinds.len() as f64 * (3f64.powf(stops) + sets * stops);
    vehicles * sets * stops * stops + sharing <= MOST_STEPS
        && sets * usages.max(stops) <= MOST_ENTRIES
}

/// The cheapest path from `start` through each set, by its last stop.
fn paths(arcs: &Arcs, start: Option<Location>) -> Vec<Vec<Cost>> {
    let stops = &arcs.problem.stops;
    let mut paths = vec![vec![FORBIDDEN; stops.len()]; 1 << stops.len()];
    for set in 1..paths.len() {
        for last in (0..stops.len()).filter(|last| set >> last & 1 == 1) {
            paths[set][last] = finish(arcs, &paths, set ^ 1 << last, start, Some(stops[last]));
        }
    }
    paths
}

/// The cheapest way from `start` through `set` to `end`.
fn finish(
    arcs: &Arcs,
    paths: &[Vec<Cost>],
    set: usize,
    start: Option<Location>,
    end: Option<Location>,
) -> Cost {
    let onward = |(&path, &last)| plus(path, arcs.leg(Some(last), end));
    match set {
        0 => arcs.leg(start, end),
        _ => paths[set].iter().zip(&arcs.problem.stops).map(onward).fold(FORBIDDEN, Cost::min),
    }
}

/// What each set adds to the value as one route, or [`FORBIDDEN`] where it breaks a limit.
fn routes(
    arcs: &Arcs,
    paths: &[Vec<Cost>],
    start: Option<Location>,
    end: Option<Location>,
    limits: &RouteLimits,
) -> Vec<Cost> {
    let route = |set: usize| {
        let stops = (0..arcs.stop_count()).filter(|stop| set >> stop & 1 == 1);
        let sum = |figures: &[Cost]| stops.clone().map(|stop| figures[stop]).fold(0, plus);
        let (cost, fixed_cost) = match set {
            0 if arcs.problem.auto_vehicles => (0, 0),
            0 => (arcs.leg(start, end), 0),
            _ => {
                (plus(finish(arcs, paths, set, start, end), sum(&arcs.services)), limits.fixed_cost)
            }
        };
        let keeps_limits = (limits.min_stops..=limits.max_stops).contains(&stops.clone().count())
            && sum(&arcs.demands) <= limits.capacity
            && cost <= limits.max_cost;
        if keeps_limits { cost + arcs.problem.objective.choose(fixed_cost, 0) } else { FORBIDDEN }
    };
    (0..paths.len()).map(route).collect()
}

/// Lets one more route take any set of the stops that are not yet served.
fn add_route(problem: &Problem, before: &[Cost], routes: &[Cost], after: &mut [Cost]) {
    for (served, &value) in before.iter().enumerate().filter(|&(_, &value)| value != FORBIDDEN) {
        let free = (before.len() - 1) ^ served;
        for set in std::iter::successors(Some(free), |set| Some(set.checked_sub(1)? & free)) {
            let joint = problem.objective.choose(plus(value, routes[set]), value.max(routes[set]));
            after[served | set] = after[served | set].min(joint);
        }
    }
}
