//! Three arcs trade their heads, which moves a stretch of any length to another route, or passes
//! three tails round. Where costs are far from metric, single stops can seldom move, and this can.

use fastrand::Rng;

use super::linked_routes::Routes;
use crate::model::{Cost, Node};
use crate::search::candidate_lists::CandidateLists;

/// An exchange may add so many typical detours, in the hope that it levels the routes.
const MOST_DETOURS: f64 = 5.0;

/// Makes a cheap exchange that cuts the arc out of `first`, if there is one. Returns the node whose
/// new arc is no candidate.
pub(in crate::search) fn exchange(
    lists: &CandidateLists,
    first: Node,
    routes: &mut Routes,
    rng: &mut Rng,
) -> Option<Node> {
    let [second, third] = draw(lists, first, routes, rng)?;
    routes.swap_tails([first, second]);
    // Else the stretch between the two would close into a cycle.
    if routes.route_of(second) == routes.route_of(third) {
        return Some(second);
    }
    routes.swap_tails([second, third]);
    Some(third)
}

/// The other two cuts: by candidate arcs, the cheapest after some noise.
fn draw(lists: &CandidateLists, first: Node, routes: &Routes, rng: &mut Rng) -> Option<[Node; 2]> {
    let most = (MOST_DETOURS * lists.typical_detour()) as Cost;
    let (mut best, mut least) = (None, Cost::MAX);
    for to_second in lists.outgoing(first) {
        let second = routes.previous(to_second.node);
        if routes.route_of(second) == routes.route_of(first) {
            continue;
        }
        let freed = routes.price_out(first) + routes.price_out(second) - to_second.price;
        for to_third in lists.outgoing(second) {
            let third = routes.previous(to_third.node);
            let closing = lists.evaluator.arc_price(third, routes.next(first));
            let added = to_third.price + closing - freed - routes.price_out(third);
            if added <= most && third != first && third != second {
                let noisy = added + rng.i64(0..=most);
                if noisy < least {
                    (best, least) = (Some([second, third]), noisy);
                }
            }
        }
    }
    best
}
