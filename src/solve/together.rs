//! On a tie, the stops at one address stay together. No cost tells the search so, but a driver who
//! passes a door twice would.

use std::collections::HashMap;

use crate::model::{Legs, Node, NodeRoute, Positions, Problem, Role};

/// Each try prices the whole plan, after the deadline. So a large plan has fewer.
const MOST_TRIES: usize = 100;
const MOST_STOPS_PRICED: usize = 100_000;

/// The stops that share an address with another, by address.
fn addresses(problem: &Problem) -> Vec<Vec<Node>> {
    let address = |stop: Node| match (&problem.context.sites.positions, problem.stops[stop]) {
        (Some(Positions::Earth(all)), at) => [all[at].lat, all[at].lon].map(f64::to_bits),
        (Some(Positions::Plane(all)), at) => all[at].map(f64::to_bits),
        (None, at) => [at.index() as u64; 2],
    };
    let mut stops = HashMap::<_, Vec<Node>>::new();
    let is_plain = |&stop: &Node| problem.role(stop) == Role::Stop;
    problem
        .each_stop()
        .filter(is_plain)
        .for_each(|stop| stops.entry(address(stop)).or_default().push(stop));
    let mut shared: Vec<_> = stops.into_values().filter(|stops| stops.len() > 1).collect();
    shared.sort_unstable();
    shared
}

/// `accept` gets each change, and gives the plan to go on with if it is no worse.
pub(super) fn gather(
    legs: &Legs,
    mut routes: Vec<NodeRoute>,
    mut accept: impl FnMut(Vec<NodeRoute>) -> Option<Vec<NodeRoute>>,
) -> Vec<NodeRoute> {
    let problem = legs.problem;
    // Only orders from a list can share an address, and a benchmark's nodes are spared the look.
    if problem.context.sites.rows.is_empty() && problem.listed.is_none() {
        return routes;
    }
    let shared = addresses(problem);
    let pairs = shared
        .iter()
        .flat_map(|stops| stops.windows(2).flat_map(|it| [(it[1], it[0]), (it[0], it[1])]));
    let (mut places, mut tries) = (places_in(&routes), 0);
    for (moved, anchor) in pairs {
        let Some(((route, place), (other, beside))) =
            places.get(&moved).copied().zip(places.get(&anchor).copied())
        else {
            continue;
        };
        let is_at_door = |node: &Node| {
            problem
                .stops
                .get(node.index())
                .is_some_and(|&at| legs.costs.get(at, problem.stops[moved]) == 0)
        };
        if route == other
            && routes[route].stops[place.min(beside)..place.max(beside)].iter().all(is_at_door)
        {
            continue;
        }
        let mut changed = routes.clone();
        changed[route].stops.remove(place);
        changed[other].stops.insert(beside + usize::from(route != other || beside < place), moved);
        if let Some(accepted) = accept(changed) {
            (places, routes) = (places_in(&accepted), accepted);
        }
        tries += 1;
        if tries == MOST_TRIES || tries * problem.stops.len() >= MOST_STOPS_PRICED {
            break;
        }
    }
    routes
}

/// Each stop's route, and its place in that.
fn places_in(routes: &[NodeRoute]) -> HashMap<Node, (usize, usize)> {
    let each = routes.iter().enumerate();
    each.flat_map(|(route, it)| {
        it.stops.iter().enumerate().map(move |(place, &stop)| (stop, (route, place)))
    })
    .collect()
}
