//! A plan laid out in an array, so that a few changed arcs cut it into a few pieces.

use std::ops::Range;

use super::half_edges::Port;
use crate::model::{Cost, Node, Score, Segment, Trip};
use crate::search::guide::Guide;

/// A pairing of the ports, cut into *chains*: first the routes in fleet order, and then any cycle
/// that has no depot.
#[derive(Clone)]
pub(in crate::search) struct Layout {
    pub(in crate::search) mates: Vec<Port>,
    /// The price of the arc at each port.
    pub(in crate::search) prices: Vec<Cost>,
    /// The stops, chain by chain, each as the port that it is entered by.
    pub(in crate::search) order: Vec<Port>,
    pub(in crate::search) positions: Vec<u32>,
    /// The position after each chain's last stop.
    chain_ends: Vec<u32>,
    /// Each route's first and last terminal, and the route of each terminal.
    pub(in crate::search) terminals: Vec<[Port; 2]>,
    routes_by_terminal: Vec<u32>,
    pub(in crate::search) routes: Vec<Segment>,
    /// What the stops before each position cost, with the arcs out of them, and their load.
    sums: Vec<[i64; 2]>,
}

/// A new arc, with its price.
#[derive(Clone, Copy)]
pub(in crate::search) struct Link {
    pub(in crate::search) ports: [Port; 2],
    pub(in crate::search) price: Cost,
}

impl Layout {
    pub(in crate::search) fn new(guide: &Guide, successors: &[Node]) -> Self {
        let network = guide.network;
        let mut layout = Self {
            mates: vec![Port::NONE; 2 * successors.len()],
            prices: vec![0; 2 * successors.len()],
            order: Vec::with_capacity(network.stop_count()),
            positions: vec![0; network.stop_count()],
            chain_ends: Vec::new(),
            terminals: Vec::new(),
            routes_by_terminal: vec![0; 2 * network.vehicle_count()],
            routes: Vec::new(),
            sums: Vec::with_capacity(network.stop_count() + 1),
        };
        let link = |from| guide.link(Port::way_out(from), Port::way_in(successors[from]));
        layout.relink(guide, network.nodes().map(link));
        layout
    }

    pub(in crate::search) fn of_trips(guide: &Guide, trips: &[Trip]) -> Self {
        Self::new(guide, &guide.network.successors(trips))
    }

    /// The trips of a layout that has no cycles.
    pub(in crate::search) fn trips(&self, guide: &Guide) -> Vec<Trip> {
        let trip = |(route, start)| Trip {
            start,
            stops: self.order[self.span(route)].iter().map(|port| port.node()).collect(),
            end: match guide.likeness.terminals_are_alike {
                true => start,
                false => self.terminals[route][1].node(),
            },
        };
        guide.network.depots().enumerate().map(trip).collect()
    }

    pub(in crate::search) fn rank(&self, guide: &Guide) -> Score {
        guide.evaluator.rank(&self.routes)
    }

    /// `links` must leave every port paired, and a start at one end of each route.
    pub(in crate::search) fn relink(
        &mut self,
        guide: &Guide,
        links: impl IntoIterator<Item = Link>,
    ) {
        for Link { ports: [one, other], price } in links {
            (self.mates[one], self.mates[other]) = (other, one);
            (self.prices[one], self.prices[other]) = (price, price);
        }
        self.lay_out(guide);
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
    pub(in crate::search) fn chain_of(&self, port: Port) -> usize {
        match self.positions.get(port.node().index()) {
            Some(&position) => self.chain_ends.partition_point(|&end| end <= position),
            None => self.routes_by_terminal[port.index() - 2 * self.positions.len()] as usize,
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

    fn lay_out(&mut self, guide: &Guide) {
        const UNPLACED: u32 = u32::MAX;
        let network = guide.network;
        self.positions.fill(UNPLACED);
        self.routes_by_terminal.fill(UNPLACED);
        self.order.clear();
        self.chain_ends.clear();
        self.terminals.clear();
        self.routes.clear();
        self.sums.clear();
        self.sums.push([0, 0]);
        let slot = |terminal: Port| terminal.index() - 2 * network.stop_count();
        for first in network.depots().map(Port::way_out).chain(network.depots().map(Port::way_in)) {
            if self.routes_by_terminal[slot(first)] == UNPLACED {
                let (last, stops) = self.lay_out_chain(guide, self.mates[first]);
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
            self.lay_out_chain(guide, Port::way_in(stop.expect("a stop is unplaced")));
        }
    }

    /// Follows the stops from port `first`. Returns the port that ends the chain, and the stops
    /// with the arcs out of them.
    fn lay_out_chain(&mut self, guide: &Guide, first: Port) -> (Port, Segment) {
        let ([cost_before, load_before], mut entry) = (self.sums[self.order.len()], first);
        let mut passed = Segment::default();
        while let Some(position) = self.positions.get_mut(entry.node().index()) {
            *position = self.order.len() as u32;
            self.order.push(entry);
            passed += guide.stop(entry.node()) + Segment::arc(self.prices[entry.opposite()]);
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
