//! Local search on a [`Tour`], made for asymmetry: its main move swaps two stretches and reverses
//! nothing. Reversals are tried too, priced exactly, since road costs are nearly symmetric.

use std::collections::VecDeque;

use fastrand::Rng;

use super::guide::Guide;
use super::tour::{Change, Tour};
use crate::model::{Budget, Cost, Node, Trip};

/// The longest of the three stretches that a kick reorders: escapes, against repair time.
const LONGEST_KICKED_STRETCH: usize = 30;
/// Nodes examined between looks at the budget.
const NODES_PER_BUDGET_CHECK: usize = 32;

pub(super) struct Descent<'a> {
    guide: &'a Guide<'a>,
    tour: Tour<'a>,
    /// Where whole routes matter every stop keeps its own, and this holds each node's depot. Else it
    /// is empty.
    own_depots: Vec<Node>,
    /// The nodes near which a better tour may lie.
    queue: VecDeque<Node>,
    is_queued: Vec<bool>,
    undo: Vec<Change>,
}

impl<'a> Descent<'a> {
    pub(super) fn new(guide: &'a Guide<'a>, trips: &[Trip]) -> Self {
        let network = guide.network;
        let mut own_depots = Vec::new();
        if !guide.arcs_decide() {
            own_depots.extend(network.nodes());
            for trip in trips {
                trip.stops.iter().for_each(|&stop| own_depots[stop] = trip.start);
            }
        }
        Self {
            guide,
            tour: Tour::new(guide, trips),
            own_depots,
            queue: trips.iter().flat_map(|trip| trip.nodes().take(trip.stops.len() + 1)).collect(),
            is_queued: vec![true; network.node_count()],
            undo: Vec::new(),
        }
    }

    pub(super) fn trips(&self) -> Vec<Trip> {
        self.tour.trips()
    }

    /// Makes improving changes until there is none.
    pub(super) fn descend(&mut self, budget: &Budget) {
        let mut examined = 0;
        while let Some(node) = self.queue.pop_front() {
            self.is_queued[node] = false;
            if let Some((change, gain)) = self.find_swap(node).or_else(|| self.find_reversal(node))
            {
                let before = self.tour.price();
                self.make(change);
                debug_assert_eq!(self.tour.price(), before - gain);
            }
            examined += 1;
            if examined % NODES_PER_BUDGET_CHECK == 0 && budget.is_halted() {
                return;
            }
        }
    }

    /// Turns three short neighbouring stretches around, which no single swap undoes, and descends.
    /// They begin at `position`, counted round and round the tour. The result stays unless it is
    /// dearer by more than `tolerance`.
    pub(super) fn kick(&mut self, position: usize, tolerance: f64, rng: &mut Rng, budget: &Budget) {
        let longest = LONGEST_KICKED_STRETCH.min((self.tour.len() - 1) / 3);
        if longest == 0 {
            return;
        }
        let before = self.tour.price();
        self.undo.clear();
        let mut cuts = [self.tour.at(position % self.tour.len()); 4];
        for place in 1..4 {
            cuts[place] = self.tour.ahead(cuts[place - 1], rng.usize(1..=longest));
        }
        let [first, second, third, fourth] = cuts;
        for change in [Change::Swap([first, second, third]), Change::Swap([first, second, fourth])]
        {
            if self.allows(change) {
                self.make(change);
            }
        }
        self.descend(budget);
        if (self.tour.price() - before) as f64 > tolerance {
            while let Some(change) = self.undo.pop() {
                self.tour.apply(change);
            }
            debug_assert_eq!(self.tour.price(), before);
        }
    }

    fn make(&mut self, change: Change) {
        let cuts = match &change {
            Change::Swap(cuts) => &cuts[..],
            Change::Reverse(cuts) => &cuts[..],
        };
        for node in cuts.iter().flat_map(|&cut| [cut, self.tour.next(cut)]) {
            if !std::mem::replace(&mut self.is_queued[node], true) {
                self.queue.push_back(node);
            }
        }
        self.undo.push(self.tour.apply(change));
    }

    /// The best swap that gives `first` a successor of lower reduced cost. Every improving swap
    /// has such a node, from which each partial gain is positive (Lin and Kernighan).
    fn find_swap(&self, first: Node) -> Option<(Change, Cost)> {
        let (tour, guide) = (&self.tour, self.guide);
        let after_first = tour.next(first);
        let open_toll = guide.toll(tour.head(after_first));
        let freed = tour.price_out(first) + open_toll;
        let (mut best, mut best_gain) = (None, 0);
        for to_second in guide.outgoing(first) {
            let gain = freed - to_second.price;
            if gain <= guide.toll(to_second.node) {
                break;
            }
            let second = tour.previous(tour.node_with_head(to_second.node));
            if !self.may_meet(first, second) {
                continue;
            }
            let (gain, reach) = (gain + tour.price_out(second), tour.steps(first, second));
            for to_third in guide.outgoing(second) {
                let gain = gain - to_third.price;
                if gain <= guide.toll(to_third.node) {
                    break;
                }
                let third = tour.previous(tour.node_with_head(to_third.node));
                if tour.steps(first, third) <= reach || !self.may_meet(first, third) {
                    continue;
                }
                let gain = gain + tour.price_out(third) - open_toll;
                if gain - guide.price_floor(third, tour.head(after_first)) <= best_gain {
                    continue;
                }
                let gain = gain - tour.link_price(third, after_first);
                let change = Change::Swap([first, second, third]);
                if gain > best_gain && self.allows(change) {
                    (best, best_gain) = (Some(change), gain);
                }
            }
        }
        Some((best?, best_gain))
    }

    /// The first improving reversal that brings `node` beside one of its candidates.
    fn find_reversal(&self, node: Node) -> Option<(Change, Cost)> {
        let (tour, guide) = (&self.tour, self.guide);
        let before = tour.previous(node);
        let level_out = |cut| tour.price_out(cut) - guide.rise(cut, tour.next(cut));
        let [after_node, before_node] = [node, before].map(level_out);
        for candidate in guide.outgoing(node) {
            let other = tour.node_with_head(candidate.node);
            let level_price = candidate.price - guide.rise(node, other);
            for (cut, other_cut, freed) in
                [(node, other, after_node), (before, tour.previous(other), before_node)]
            {
                if level_price < freed
                    && let Some(found) = self.price_reversal(cut, other_cut)
                {
                    return Some(found);
                }
            }
        }
        None
    }

    /// Reverses the shorter side between the two cuts, if that gains.
    fn price_reversal(&self, cut: Node, other_cut: Node) -> Option<(Change, Cost)> {
        let (tour, guide) = (&self.tour, self.guide);
        let is_shorter = 2 * tour.steps(cut, other_cut) <= tour.len();
        let [before, last] = if is_shorter { [cut, other_cut] } else { [other_cut, cut] };
        let (first, length) = (tour.next(before), tour.steps(before, last));
        if length < 2 || !self.may_meet(before, last) {
            return None;
        }
        let joins = tour.link_price(before, last) + tour.link_price(first, tour.next(last));
        let mut gain = tour.price_out(before) + tour.price_out(last) - joins;
        let expected = gain + 2 * guide.rise(first, last);
        if expected <= 0 {
            return None;
        }
        for step in 1..length {
            let node = tour.ahead(before, step);
            // A stretch that has lost this much rarely wins it back.
            if gain + 2 * guide.rise(node, last) < -expected {
                return None;
            }
            gain -= tour.skew(node);
        }
        let change = Change::Reverse([before, last]);
        (gain > 0 && self.allows(change)).then_some((change, gain))
    }

    /// Whether one change may cut after both nodes.
    #[inline(always)]
    fn may_meet(&self, one: Node, other: Node) -> bool {
        self.own_depots.get(one.index()) == self.own_depots.get(other.index())
    }

    fn allows(&self, change: Change) -> bool {
        let (tour, network) = (&self.tour, self.guide.network);
        let lies_within = |depot, before, last| {
            (1..=tour.steps(before, last)).contains(&tour.steps(before, depot))
        };
        let holds_depot =
            |before, last| network.depots().any(|depot| lies_within(depot, before, last));
        match (change, self.own_depots.is_empty()) {
            (Change::Swap([first, second, third]), false) => {
                self.may_meet(first, second) && self.may_meet(first, third)
            }
            (Change::Reverse([before, last]), false) => {
                self.may_meet(before, last) && !lies_within(self.own_depots[before], before, last)
            }
            _ if !network.is_paired() => true,
            // Every route keeps its end, unless each of the three stretches holds a depot.
            (Change::Swap([first, second, third]), true) => {
                !(holds_depot(first, second)
                    && holds_depot(second, third)
                    && holds_depot(third, first))
            }
            (Change::Reverse([before, last]), true) => !holds_depot(before, last),
        }
    }
}
