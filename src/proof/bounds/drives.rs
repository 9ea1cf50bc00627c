//! What a route must cost to reach a location. A detour can cost less than the direct arc, so all
//! of this goes over shortest paths.

use super::arcs::{Arcs, plus};
use super::require;
use crate::model::{Cost, Ends, Error, FORBIDDEN, Location, Objective, Problem};

/// The dearest drive that some route must make, since `location` is a stop, a start or an end.
pub(super) fn forced(problem: &Problem, location: Location) -> Result<Cost, Error> {
    require(problem.objective == Objective::Longest, "a forced drive bounds the longest route")?;
    require(location.index() < problem.costs.size(), "its location does not exist")?;
    let (there, onward) =
        (to_nearest(problem, [Some(location)]), from_nearest(problem, [Some(location)]));
    let from_start = |start: Option<Location>| start.map_or(0, |start| there[start]);
    let to_end = |end: Option<Location>| end.map_or(0, |end| onward[end]);
    let fleet = problem.vehicles.iter();
    let any_start =
        fleet.clone().map(|vehicle| from_start(vehicle.start)).fold(FORBIDDEN, Cost::min);
    let any_end = fleet.clone().map(|vehicle| to_end(vehicle.end)).fold(FORBIDDEN, Cost::min);

    let (mut as_stop, mut as_start_or_end) = (FORBIDDEN, 0);
    for vehicle in fleet {
        let (before, after) = match problem.ends {
            Ends::Paired => (from_start(vehicle.start), to_end(vehicle.end)),
            Ends::Unpaired => (any_start, any_end),
        };
        as_stop = as_stop.min(plus(before, after));
        if vehicle.start == Some(location) {
            as_start_or_end = as_start_or_end.max(after);
        }
        if vehicle.end == Some(location) {
            as_start_or_end = as_start_or_end.max(before);
        }
    }
    Ok(match problem.stop_at(location) {
        Some(stop) => plus(as_stop, problem.service_units(stop)),
        // With nothing to do, an unlimited fleet stays where it is.
        None if problem.auto_vehicles && problem.stops.is_empty() => 0,
        None => as_start_or_end,
    })
}

/// By stop, the least that a route spends until it has served it, and from there on.
pub(super) struct Drives {
    pub(super) outward: Vec<Cost>,
    pub(super) inward: Vec<Cost>,
}

impl Drives {
    pub(super) fn new(arcs: &Arcs) -> Self {
        let (problem, fleet) = (arcs.problem, arcs.problem.vehicles.iter());
        let there = from_nearest(problem, fleet.clone().map(|vehicle| vehicle.start));
        let back = to_nearest(problem, fleet.map(|vehicle| vehicle.end));
        let served = problem.stops.iter().zip(&arcs.services);
        Self {
            outward: served.map(|(&stop, &service)| plus(there[stop], service)).collect(),
            inward: problem.stops.iter().map(|&stop| back[stop]).collect(),
        }
    }
}

/// Each location's distance from the nearest of `places`. An open one is at no distance.
fn from_nearest(
    problem: &Problem,
    places: impl IntoIterator<Item = Option<Location>>,
) -> Vec<Cost> {
    dijkstra(problem.costs.size(), places, |near, far| problem.costs.matrix().get(near, far))
}

/// Each location's distance to the nearest of `places`.
fn to_nearest(problem: &Problem, places: impl IntoIterator<Item = Option<Location>>) -> Vec<Cost> {
    dijkstra(problem.costs.size(), places, |near, far| problem.costs.matrix().get(far, near))
}

fn dijkstra(
    size: usize,
    roots: impl IntoIterator<Item = Option<Location>>,
    arc: impl Fn(Location, Location) -> Cost,
) -> Vec<Cost> {
    let mut distances = vec![FORBIDDEN; size];
    for root in roots {
        let Some(root) = root else { return vec![0; size] };
        distances[root] = 0;
    }
    let mut unsettled: Vec<Location> = (0..size).map(Location::new).collect();
    while let Some(place) = (0..unsettled.len()).min_by_key(|&place| distances[unsettled[place]]) {
        let near = unsettled.swap_remove(place);
        for &far in &unsettled {
            distances[far] = distances[far].min(plus(distances[near], arc(near, far)));
        }
    }
    distances
}
