//! Local search on a [`Tour`], made for asymmetry: its main move is a chain of swaps, which
//! reverses nothing. Reversals are tried too, priced exactly, since roads are nearly symmetric.

use std::collections::VecDeque;

use fastrand::Rng;

use super::array::{Change, Tour};
use super::swap_chain::{self, MOST_SWAPS, Rules};
use crate::model::{Budget, Cost, Node, NodeRoute};
use crate::search::candidate_lists::CandidateLists;

/// The longest of the three stretches that a kick reorders: escapes, against repair time.
const LONGEST_KICKED_STRETCH: usize = 14;
/// Nodes examined between looks at the budget.
const NODES_PER_BUDGET_CHECK: usize = 32;

pub(in crate::search) struct Descent<'a> {
    lists: &'a CandidateLists<'a>,
    tour: Tour<'a>,
    /// Where whole routes matter every stop keeps its own, and this holds each node's depot. Else it
    /// is empty.
    own_depots: Vec<Node>,
    /// The nodes near which a better tour may lie.
    queue: VecDeque<Node>,
    is_queued: Vec<bool>,
    undo: Vec<Change>,
    most_swaps: usize,
}

impl<'a> Descent<'a> {
    pub(in crate::search) fn new(lists: &'a CandidateLists<'a>, routes: &[NodeRoute]) -> Self {
        let network = lists.network;
        let mut own_depots = Vec::new();
        if !lists.arcs_decide() {
            own_depots.extend(network.nodes());
            for route in routes {
                route.stops.iter().for_each(|&stop| own_depots[stop] = route.start);
            }
        }
        Self {
            lists,
            tour: Tour::new(lists, routes),
            own_depots,
            queue: routes
                .iter()
                .flat_map(|route| route.nodes().take(route.stops.len() + 1))
                .collect(),
            is_queued: vec![true; network.node_count()],
            undo: Vec::new(),
            most_swaps: MOST_SWAPS,
        }
    }

    /// For frequent, quick descents: it makes no chains.
    pub(in crate::search) fn of_single_swaps(
        lists: &'a CandidateLists<'a>,
        routes: &[NodeRoute],
    ) -> Self {
        Self { most_swaps: 1, ..Self::new(lists, routes) }
    }

    /// For a plan that can be improved only at the arcs out of `nodes`.
    pub(in crate::search) fn near(
        lists: &'a CandidateLists<'a>,
        routes: &[NodeRoute],
        nodes: &[Node],
    ) -> Self {
        let mut descent = Self::new(lists, routes);
        descent.queue.clear();
        descent.is_queued.fill(false);
        descent.wake(nodes);
        descent
    }

    pub(in crate::search) fn routes(&self) -> Vec<NodeRoute> {
        self.tour.routes()
    }

    pub(in crate::search) fn price(&self) -> Cost {
        self.tour.price()
    }

    /// Makes improving changes until there is none.
    pub(in crate::search) fn descend(&mut self, budget: &Budget) {
        let mut examined = 0;
        while let Some(node) = self.queue.pop_front() {
            self.is_queued[node] = false;
            if !self.swap_from(node)
                && let Some((change, gain)) = self.find_reversal(node)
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
            self.take_back(0);
            debug_assert_eq!(self.tour.price(), before);
        }
    }

    fn make(&mut self, change: Change) {
        match &change {
            Change::Swap(cuts) => self.wake(cuts),
            Change::Reverse(cuts) => self.wake(cuts),
        }
        self.undo.push(self.tour.apply(change));
    }

    /// Undoes all changes but the first `kept`.
    fn take_back(&mut self, kept: usize) {
        for change in self.undo.drain(kept..).rev() {
            self.tour.apply(change);
        }
    }

    /// Queues both ends of the arcs out of `cuts`.
    fn wake(&mut self, cuts: &[Node]) {
        for node in cuts.iter().flat_map(|&cut| [cut, self.tour.next(cut)]) {
            if !std::mem::replace(&mut self.is_queued[node], true) {
                self.queue.push_back(node);
            }
        }
    }

    /// Whether it found a chain of swaps from `node`, and could make it.
    fn swap_from(&mut self, node: Node) -> bool {
        let Some(chain) = swap_chain::find(self.lists, &self.tour, self, node, self.most_swaps)
        else {
            return false;
        };
        let (before, kept) = (self.tour.price(), self.undo.len());
        for &cuts in chain.swaps() {
            if !self.allows_swap(cuts) {
                self.take_back(kept);
                return false;
            }
            self.undo.push(self.tour.apply(Change::Swap(cuts)));
        }
        debug_assert_eq!(self.tour.price(), before - chain.gain);
        chain.swaps().iter().for_each(|cuts| self.wake(cuts));
        true
    }

    /// The first improving reversal that brings `node` beside one of its candidates.
    fn find_reversal(&self, node: Node) -> Option<(Change, Cost)> {
        let (tour, lists) = (&self.tour, self.lists);
        let before = tour.previous(node);
        let level_out = |cut| tour.price_out(cut) - lists.rise(cut, tour.next(cut));
        let [after_node, before_node] = [node, before].map(level_out);
        for candidate in lists.outgoing(node) {
            let before_other = tour.tail(candidate.node);
            let other = tour.next(before_other);
            let level_price = candidate.price - lists.rise(node, other);
            for (cut, other_cut, freed) in
                [(node, other, after_node), (before, before_other, before_node)]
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
        let (tour, lists) = (&self.tour, self.lists);
        let is_shorter = 2 * tour.steps(cut, other_cut) <= tour.len();
        let [before, last] = if is_shorter { [cut, other_cut] } else { [other_cut, cut] };
        let (first, length) = (tour.next(before), tour.steps(before, last));
        if length < 2 || !self.may_meet(before, last) {
            return None;
        }
        let joins = tour.link_price(before, last) + tour.link_price(first, tour.next(last));
        let mut gain = tour.price_out(before) + tour.price_out(last) - joins;
        let expected = gain + 2 * lists.rise(first, last);
        if expected <= 0 {
            return None;
        }
        for step in 1..length {
            let node = tour.ahead(before, step);
            // A stretch that has lost this much rarely wins it back.
            if gain + 2 * lists.rise(node, last) < -expected {
                return None;
            }
            gain -= tour.skew(node);
        }
        let change = Change::Reverse([before, last]);
        (gain > 0 && self.allows(change)).then_some((change, gain))
    }

    fn allows(&self, change: Change) -> bool {
        let (tour, network) = (&self.tour, self.lists.network);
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

impl Rules for Descent<'_> {
    #[inline(always)]
    fn may_meet(&self, one: Node, other: Node) -> bool {
        self.own_depots.get(one.index()) == self.own_depots.get(other.index())
    }

    fn allows_swap(&self, cuts: [Node; 3]) -> bool {
        self.allows(Change::Swap(cuts))
    }
}
