//! The first sets that the ascent rewards: all stops beyond some distance from the depots.

use super::Needs;
use super::violated_cuts::ViolatedCut;
use crate::bound::teams::Teams;
use crate::model::{Cost, Network, Node};

/// How many there are, and the most of the way from the ring before that is the first reward.
const RINGS: usize = 24;
const RING_SHARE: f64 = 0.7;

/// The stops beyond some round trips from the depots, each with a first reward: a part of the way
/// from the ring before. With the whole way, they would give the classic radial bound.
pub(super) fn rings(
    network: &Network,
    needs: &Needs,
    scale: Cost,
) -> impl Iterator<Item = (ViolatedCut, f64)> {
    let teams = Teams::alike(network);
    let least = |cost: &dyn Fn(Node) -> Cost| {
        teams.of_depots().iter().map(|team| cost(team[0])).fold(network.largest_cost(), Cost::min)
    };
    let round_trip = |stop: Node| {
        least(&|depot| network.travel(depot, stop) - network.service(stop))
            + least(&|depot| network.travel(stop, depot))
    };
    let routes: Vec<Cost> = network.stops().map(round_trip).collect();
    let mut order: Vec<Node> = network.stops().collect();
    order.sort_by_key(|&stop| std::cmp::Reverse(routes[stop]));
    let mut sizes: Vec<usize> =
        (1..=RINGS).map(|ring| (order.len() * ring).div_ceil(RINGS)).collect();
    sizes.dedup();
    let (mut rings, mut inner) = (Vec::new(), 0);
    for &size in sizes.iter().rev().filter(|&&size| size > 0) {
        let (mut stops, route) = (order[..size].to_vec(), routes[order[size - 1]]);
        stops.sort_unstable();
        let need = needs.of(&stops);
        let reward = RING_SHARE * (1.0 - 1.0 / need as f64) * ((route - inner) * scale) as f64;
        rings.extend((need > 1).then_some(((stops, need), reward)));
        inner = route;
    }
    rings.into_iter()
}
