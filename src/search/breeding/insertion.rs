//! Where a stop that was taken out goes back in.

use fastrand::Rng;

use super::linked_routes::Routes;
use super::penalised::PenalisedObjective;
use crate::model::{Cost, Node, Segment};
use crate::search::candidate_lists::{Candidate, CandidateLists};

/// One candidate place in 2 to this power is overlooked, so that the same ruin can end differently.
const BLINK_BITS: usize = 5;
/// The candidates into and out of a stop that are tried as its place: choice, against time.
const ARCS_TRIED: usize = 12;

/// The node after which `stop` adds least energy, and the prices of the arcs to it and onward. At
/// least one of `far_places` is placed, and all of those are tried besides the stop's candidates.
#[inline]
pub(super) fn best_place(
    lists: &CandidateLists,
    stop: Node,
    routes: &Routes,
    far_places: &[Node],
    penalised: &PenalisedObjective,
    rng: &mut Rng,
) -> (Node, [Cost; 2]) {
    let price = |from, to| lists.evaluator.arc_price(from, to);
    let mut choice = Choice {
        routes,
        penalised,
        stop: lists.stop(stop),
        best: (Node::NONE, [0; 2]),
        route: usize::MAX,
        added: 0,
        energy: f64::INFINITY,
    };
    for &before in far_places.iter().rev().filter(|&&place| routes.is_placed(place)) {
        choice.consider(before, [price(before, stop), price(stop, routes.next(before))]);
    }
    // Each bit says whether one place is overlooked.
    let mut blinks = (0..BLINK_BITS).fold(u64::MAX, |bits, _| bits & rng.u64(..));
    let mut is_open = |arc: &&Candidate| {
        blinks = blinks.rotate_right(1);
        blinks & 1 == 0 && routes.is_placed(arc.node)
    };
    for arc in lists.incoming(stop).iter().take(ARCS_TRIED).filter(&mut is_open) {
        choice.consider(arc.node, [arc.price, price(stop, routes.next(arc.node))]);
    }
    for arc in lists.outgoing(stop).iter().take(ARCS_TRIED).filter(&mut is_open) {
        let before = routes.previous(arc.node);
        choice.consider(before, [price(before, stop), arc.price]);
    }
    choice.best
}

/// The best place for a stop so far.
struct Choice<'a> {
    routes: &'a Routes<'a>,
    penalised: &'a PenalisedObjective<'a>,
    stop: Segment,
    best: (Node, [Cost; 2]),
    route: usize,
    added: Cost,
    energy: f64,
}

impl Choice<'_> {
    #[inline(always)]
    fn consider(&mut self, before: Node, prices: [Cost; 2]) {
        let route = self.routes.route_of(before);
        let added = prices[0] + prices[1] - self.routes.price_out(before);
        // Within one route, more travel is never less energy.
        if route == self.route && added >= self.added {
            return;
        }
        let segment = self.routes.segments()[route];
        let energy =
            self.penalised.change(route, segment, segment + self.stop + Segment::arc(added));
        if energy < self.energy {
            (self.best, self.route, self.added, self.energy) =
                ((before, prices), route, added, energy);
        }
    }
}
