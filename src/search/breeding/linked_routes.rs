//! A plan as linked lists, for changes between routes that cost no more than their own size and
//! can be taken back.

use fastrand::Rng;

use crate::model::{Cost, Node, NodeRoute, Segment};
use crate::search::candidate_lists::CandidateLists;

pub(in crate::search) struct Routes<'a> {
    lists: &'a CandidateLists<'a>,
    next: Vec<Node>,
    /// For a depot, the last node of the route that ends there.
    previous: Vec<Node>,
    exits: Vec<Exit>,
    /// In fleet order.
    segments: Vec<Segment>,
    /// What each changed node and route was at the last `keep`.
    node_journal: Vec<(Node, Node, Exit)>,
    route_journal: Vec<(usize, Segment)>,
}

/// The arc out of a node.
#[derive(Clone, Copy)]
struct Exit {
    price: Cost,
    /// Its route's place in the fleet, or [`TAKEN_OUT`].
    route: u32,
}

const TAKEN_OUT: u32 = u32::MAX;

impl<'a> Routes<'a> {
    pub(in crate::search) fn new(lists: &'a CandidateLists<'a>, node_routes: &[NodeRoute]) -> Self {
        let size = lists.network.node_count();
        let mut routes = Self {
            lists,
            next: vec![Node::NONE; size],
            previous: vec![Node::NONE; size],
            exits: vec![Exit { price: 0, route: TAKEN_OUT }; size],
            segments: node_routes
                .iter()
                .map(|node_route| lists.evaluator.segment(node_route))
                .collect(),
            node_journal: Vec::new(),
            route_journal: Vec::new(),
        };
        for (route, node_route) in (0..).zip(node_routes) {
            for (from, to) in node_route.arcs() {
                routes.set(from, to, Exit { price: lists.evaluator.arc_price(from, to), route });
            }
            routes.keep();
        }
        routes
    }

    pub(in crate::search) fn successors(&self) -> &[Node] {
        &self.next
    }

    pub(in crate::search) fn segments(&self) -> &[Segment] {
        &self.segments
    }

    #[inline(always)]
    pub(in crate::search) fn next(&self, node: Node) -> Node {
        self.next[node]
    }

    #[inline(always)]
    pub(in crate::search) fn previous(&self, node: Node) -> Node {
        self.previous[node]
    }

    #[inline(always)]
    pub(in crate::search) fn price_out(&self, node: Node) -> Cost {
        self.exits[node].price
    }

    #[inline(always)]
    pub(in crate::search) fn is_placed(&self, node: Node) -> bool {
        self.exits[node].route != TAKEN_OUT
    }

    /// The place in the fleet of the route that leaves `node`, which is placed.
    #[inline(always)]
    pub(in crate::search) fn route_of(&self, node: Node) -> usize {
        self.exits[node].route as usize
    }

    /// Those of a vehicle's route, in order.
    pub(in crate::search) fn stops(&self, vehicle: usize) -> impl Iterator<Item = Node> + '_ {
        self.walk(self.lists.network.depot_of(vehicle), &self.next).skip(1)
    }

    pub(super) fn any_stop(&self, vehicle: usize, rng: &mut Rng) -> Option<Node> {
        self.stops(vehicle).nth(rng.usize(..self.segments[vehicle].stops.max(1) as usize))
    }

    /// Takes out `centre` with up to so many stops behind it and ahead of it, and adds them to
    /// `removed`. Returns the node before the gap.
    pub(super) fn remove_around(
        &mut self,
        centre: Node,
        [behind, ahead]: [usize; 2],
        removed: &mut Vec<Node>,
    ) -> Node {
        let reach =
            |steps, links| self.walk(centre, links).take(steps + 1).last().unwrap_or(centre);
        let (first, last) = (reach(behind, &self.previous), reach(ahead, &self.next));
        let before = self.previous[first];
        self.remove(first, last, removed);
        before
    }

    /// Takes out the stops from `first` to `last` of one route, and adds them to `removed`.
    fn remove(&mut self, first: Node, last: Node, removed: &mut Vec<Node>) {
        let (before, after) = (self.previous[first], self.next[last]);
        let mut lost = Segment::arc(self.price_out(before));
        let mut stop = first;
        while stop != after {
            self.note(stop);
            self.exits[stop].route = TAKEN_OUT;
            removed.push(stop);
            lost += self.lists.stop(stop) + Segment::arc(self.price_out(stop));
            stop = self.next[stop];
        }
        let price = self.lists.evaluator.arc_price(before, after);
        self.set(before, after, Exit { price, ..self.exits[before] });
        self.adjust(self.route_of(before), Segment::arc(price) - lost);
    }

    /// `prices` are those of the arcs to `stop` and onward.
    #[inline]
    pub(in crate::search) fn insert(
        &mut self,
        stop: Node,
        before: Node,
        [there, onward]: [Cost; 2],
    ) {
        let (after, Exit { price, route }) = (self.next[before], self.exits[before]);
        self.adjust(route as usize, self.lists.stop(stop) + Segment::arc(there + onward - price));
        self.set(before, stop, Exit { price: there, route });
        self.set(stop, after, Exit { price: onward, route });
    }

    /// The routes of two nodes trade all stops after them, and their ends too where they may.
    pub(in crate::search) fn swap_tails(&mut self, cuts: [Node; 2]) {
        let network = self.lists.network;
        let start = network.depot_of(self.route_of(cuts[0]));
        let lasts = self.trade_successors(cuts);
        if !network.may_end_at(start, self.next[lasts[0]]) {
            self.trade_successors(lasts);
        }
    }

    /// Each route that changed since the last `keep`: its place in the fleet, before and after.
    pub(in crate::search) fn changes(
        &self,
    ) -> impl Iterator<Item = (usize, Segment, Segment)> + '_ {
        self.route_journal.iter().map(|&(route, before)| (route, before, self.segments[route]))
    }

    pub(in crate::search) fn keep(&mut self) {
        self.node_journal.clear();
        self.route_journal.clear();
    }

    /// Back to the last `keep`.
    pub(in crate::search) fn take_back(&mut self) {
        while let Some((node, next, exit)) = self.node_journal.pop() {
            (self.next[node], self.previous[next], self.exits[node]) = (next, node, exit);
        }
        self.route_journal.drain(..).for_each(|(route, before)| self.segments[route] = before);
    }

    /// `first`, and then the stops that `links` lead to.
    #[inline]
    fn walk<'b>(&'b self, first: Node, links: &'b [Node]) -> impl Iterator<Item = Node> + 'b {
        let is_stop = |node: &Node| !self.lists.network.is_depot(*node);
        std::iter::successors(Some(first), move |&node| Some(links[node]).filter(is_stop))
    }

    /// Returns the two routes' new last nodes.
    fn trade_successors(&mut self, cuts: [Node; 2]) -> [Node; 2] {
        let tails = cuts.map(|cut| self.next[cut]);
        let old = cuts.map(|cut| self.exits[cut]);
        [(0, 1), (1, 0)].map(|(own, other)| {
            let (mut last, route) = (cuts[own], old[own].route);
            let price = self.lists.evaluator.arc_price(last, tails[other]);
            self.set(last, tails[other], Exit { price, route });
            let mut moved = Segment::default();
            while !self.lists.network.is_depot(self.next[last]) {
                last = self.next[last];
                self.note(last);
                self.exits[last].route = route;
                moved += self.lists.stop(last) + Segment::arc(self.price_out(last));
            }
            self.adjust(route as usize, moved + Segment::arc(price - old[own].price));
            self.adjust(old[other].route as usize, Segment::default() - moved);
            last
        })
    }

    #[inline(always)]
    fn set(&mut self, from: Node, to: Node, exit: Exit) {
        self.note(from);
        (self.next[from], self.previous[to], self.exits[from]) = (to, from, exit);
    }

    #[inline(always)]
    fn note(&mut self, node: Node) {
        self.node_journal.push((node, self.next[node], self.exits[node]));
    }

    #[inline(always)]
    fn adjust(&mut self, route: usize, change: Segment) {
        if self.route_journal.iter().all(|&(noted, _)| noted != route) {
            self.route_journal.push((route, self.segments[route]));
        }
        self.segments[route] += change;
    }
}
