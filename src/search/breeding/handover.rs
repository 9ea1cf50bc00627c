//! One vehicle hands a stop to another that lies better for it, and both routes are ruined around
//! that. Where vehicles start or end in many places, the one that suits a far stop is seldom among
//! those that pass it, so no candidate arc leads there.

use fastrand::Rng;

use super::linked_routes::Routes;
use crate::model::{Cost, Network, Node};
use crate::search::candidate_lists::CandidateLists;

/// The share of trials that are handovers grows by so much with each vehicle, up to the most.
const SHARE_PER_VEHICLE: f64 = 0.012;
const MOST_SHARE: f64 = 0.3;
/// The share of them that are for the stop that lies worst for its vehicle, and not for any.
const WORST_STOP_SHARE: f64 = 0.4;
/// The taker is the best of a draw for every so many vehicles, within this range: a good taker,
/// against always the same.
const VEHICLES_PER_DRAW: usize = 4;
const DRAWS: [usize; 2] = [2, 48];
/// The share of takers that make room.
const ROOM_SHARE: f64 = 0.8;
/// The most stops that leave a route. A far stop takes its whole neighbourhood along.
const LONGEST_STRING: usize = 45;

/// The share of trials that should be handovers.
pub(in crate::search) fn share(network: &Network) -> f64 {
    let ends = |depot| (network.origin(depot), network.destination(depot));
    match network.depots().all(|depot| ends(depot) == ends(network.depot_of(0))) {
        true => 0.0,
        false => (SHARE_PER_VEHICLE * network.vehicle_count() as f64).min(MOST_SHARE),
    }
}

/// Moves a stop of the vehicle `giver`, adds the stops that it takes out to `removed`, and returns
/// nodes after which those could go. `None` if it changed nothing.
pub(in crate::search) fn hand_over(
    lists: &CandidateLists,
    giver: usize,
    routes: &mut Routes,
    removed: &mut Vec<Node>,
    rng: &mut Rng,
) -> Option<[Node; 3]> {
    let (network, price) = (lists.network, |from, to| lists.evaluator.arc_price(from, to));
    let lone_route = |vehicle, stop| {
        let depot = network.depot_of(vehicle);
        price(depot, stop) + price(stop, depot) - network.objective().choose(price(depot, depot), 0)
    };
    let stop = match rng.f64() < WORST_STOP_SHARE {
        true => routes.stops(giver).max_by_key(|&stop| lone_route(giver, stop)),
        false => routes.any_stop(giver, rng),
    }?;
    let draws = (network.vehicle_count() / VEHICLES_PER_DRAW).clamp(DRAWS[0], DRAWS[1]);
    let drawn = (0..draws).map(|_| rng.usize(..network.vehicle_count()));
    let taker = drawn.filter(|&it| it != giver).min_by_key(|&it| lone_route(it, stop))?;

    let givers_gap = remove_string(stop, routes, removed, rng);
    removed.retain(|&other| other != stop);
    let takers_gap = match (rng.f64() < ROOM_SHARE).then(|| routes.any_stop(taker, rng)).flatten() {
        Some(centre) => remove_string(centre, routes, removed, rng),
        None => network.depot_of(taker),
    };
    let prices = |before| [price(before, stop), price(stop, routes.next(before))];
    let detour = |&before: &Node| prices(before).iter().sum::<Cost>() - routes.price_out(before);
    let places = routes.stops(taker).chain([network.depot_of(taker)]);
    let before = places.min_by_key(detour).expect("the start is a place");
    routes.insert(stop, before, prices(before));
    Some([givers_gap, takers_gap, stop])
}

/// A short route goes whole about half of the time. Returns the node before the gap.
fn remove_string(
    centre: Node,
    routes: &mut Routes,
    removed: &mut Vec<Node>,
    rng: &mut Rng,
) -> Node {
    let stops = routes.segments()[routes.route_of(centre)].stops as usize;
    let length = rng.usize(1..=(2 * stops).min(LONGEST_STRING));
    let behind = rng.usize(..length);
    let reach = if length < stops { [behind, length - 1 - behind] } else { [stops; 2] };
    routes.remove_around(centre, reach, removed)
}
