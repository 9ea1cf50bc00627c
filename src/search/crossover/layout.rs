//! A plan laid out in an array, so that a few changed arcs cut it into a few pieces.

use std::ops::Range;

use super::half_edges::{HalfEdge, Link};
use crate::model::{Cost, Node, NodeRoute, Score, Segment};
use crate::search::candidate_lists::CandidateLists;

/// A pairing of the half-edges, cut into *chains*: first the routes in fleet order, and then any cycle
/// that has no depot.
#[derive(Clone)]
pub(in crate::search) struct Layout {
    pub(in crate::search) mates: Vec<HalfEdge>,
    /// The price of the arc at each half-edge.
    pub(in crate::search) prices: Vec<Cost>,
    /// The stops, chain by chain, each as the half-edge that it is entered by.
    pub(in crate::search) order: Vec<HalfEdge>,
    pub(in crate::search) positions: Vec<u32>,
    /// The position after each chain's last stop.
    chain_ends: Vec<u32>,
    /// Each route's first and last terminal, and the route of each terminal.
    pub(in crate::search) terminals: Vec<[HalfEdge; 2]>,
    routes_by_terminal: Vec<u32>,
    pub(in crate::search) routes: Vec<Segment>,
    /// What the stops before each position cost, with the arcs out of them, and their load.
    sums: Vec<[i64; 2]>,
}

impl Layout {
    pub(in crate::search) fn new(lists: &CandidateLists, successors: &[Node]) -> Self {
        let network = lists.network;
        let mut layout = Self {
            mates: vec![HalfEdge::NONE; 2 * successors.len()],
            prices: vec![0; 2 * successors.len()],
            order: Vec::with_capacity(network.stop_count()),
            positions: vec![0; network.stop_count()],
            chain_ends: Vec::new(),
            terminals: Vec::new(),
            routes_by_terminal: vec![0; 2 * network.vehicle_count()],
            routes: Vec::new(),
            sums: Vec::with_capacity(network.stop_count() + 1),
        };
        let link = |from| lists.link(HalfEdge::way_out(from), HalfEdge::way_in(successors[from]));
        layout.relink(lists, network.nodes().map(link));
        layout
    }

    pub(in crate::search) fn of_trips(lists: &CandidateLists, routes: &[NodeRoute]) -> Self {
        Self::new(lists, &lists.network.successors(routes))
    }

    /// The routes of a layout that has no cycles.
    pub(in crate::search) fn routes(&self, lists: &CandidateLists) -> Vec<NodeRoute> {
        let node_route = |(route, start)| NodeRoute {
            start,
            stops: self.order[self.span(route)].iter().map(|half_edge| half_edge.node()).collect(),
            end: match lists.likeness.terminals_are_alike {
                true => start,
                false => self.terminals[route][1].node(),
            },
        };
        lists.network.depots().enumerate().map(node_route).collect()
    }

    pub(in crate::search) fn rank(&self, lists: &CandidateLists) -> Score {
        lists.evaluator.rank(&self.routes)
    }

    /// `links` must leave every half-edge paired, and a start at one end of each route.
    pub(in crate::search) fn relink(
        &mut self,
        lists: &CandidateLists,
        links: impl IntoIterator<Item = Link>,
    ) {
        for Link { half_edges: [one, other], price } in links {
            (self.mates[one], self.mates[other]) = (other, one);
            (self.prices[one], self.prices[other]) = (price, price);
        }
        self.lay_out(lists);
    }

    pub(in crate::search) fn chain_count(&self) -> usize {
        self.chain_ends.len()
    }

    /// The positions of a chain's stops.
    #[inline]
    pub(in crate::search) fn span(&self, chain: usize) -> Range<usize> {
        let first = chain.checked_sub(1).map_or(0, |before| self.chain_ends[before]);
        first as usize..self.chain_ends[chain] as usize
    }

    #[inline]
    pub(in crate::search) fn chain_of(&self, half_edge: HalfEdge) -> usize {
        match self.positions.get(half_edge.node().index()) {
            Some(&position) => self.chain_ends.partition_point(|&end| end <= position),
            None => self.routes_by_terminal[half_edge.index() - 2 * self.positions.len()] as usize,
        }
    }

    /// The stops at these positions of one chain, and the arcs between them.
    #[inline]
    pub(in crate::search) fn segment(&self, span: Range<usize>) -> Segment {
        let ([cost_before, load_before], [cost, load]) =
            (self.sums[span.start], self.sums[span.end]);
        Segment {
            cost: cost - cost_before - self.prices[self.order[span.end - 1].opposite()],
            stops: span.len() as i64,
            load: load - load_before,
        }
    }

    fn lay_out(&mut self, lists: &CandidateLists) {
        const UNPLACED: u32 = u32::MAX;
        let network = lists.network;
        self.positions.fill(UNPLACED);
        self.routes_by_terminal.fill(UNPLACED);
        self.order.clear();
        self.chain_ends.clear();
        self.terminals.clear();
        self.routes.clear();
        self.sums.clear();
        self.sums.push([0, 0]);
        let slot = |terminal: HalfEdge| terminal.index() - 2 * network.stop_count();
        for first in
            network.depots().map(HalfEdge::way_out).chain(network.depots().map(HalfEdge::way_in))
        {
            if self.routes_by_terminal[slot(first)] == UNPLACED {
                let (last, stops) = self.lay_out_chain(lists, self.mates[first]);
                for terminal in [first, last] {
                    self.routes_by_terminal[slot(terminal)] = self.routes.len() as u32;
                }
                self.terminals.push([first, last]);
                self.routes.push(Segment::arc(self.prices[first]) + stops);
            }
        }
        let mut stops = network.stops();
        while self.order.len() < self.positions.len() {
            let stop = stops.find(|&stop| self.positions[stop] == UNPLACED);
            self.lay_out_chain(lists, HalfEdge::way_in(stop.expect("a stop is unplaced")));
        }
    }

    /// Follows the stops from half-edge `first`. Returns the half-edge that ends the chain, and the stops
    /// with the arcs out of them.
    fn lay_out_chain(&mut self, lists: &CandidateLists, first: HalfEdge) -> (HalfEdge, Segment) {
        let ([cost_before, load_before], mut entry) = (self.sums[self.order.len()], first);
        let mut passed = Segment::default();
        while let Some(position) = self.positions.get_mut(entry.node().index()) {
            *position = self.order.len() as u32;
            self.order.push(entry);
            passed += lists.stop(entry.node()) + Segment::arc(self.prices[entry.opposite()]);
            self.sums.push([cost_before + passed.cost, load_before + passed.load]);
            entry = self.mates[entry.opposite()];
            if entry == first {
                break;
            }
        }
        self.chain_ends.push(self.order.len() as u32);
        (entry, passed)
    }
}
