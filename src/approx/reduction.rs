//! Theorems 2.13 and 2.14: any fleet with unpaired ends, as k paths from a source s to a sink t.
//!
//! - Where all vehicles share one start, s is that start. Where all starts are open, s reaches
//!   every vertex at no cost (Theorem 2.13).
//! - Otherwise each start is a *gate*, the paper's s′ᵢ, which only s leads to. As every vertex
//!   must be visited, every start then begins a path. From s, any other vertex costs what it does
//!   from the nearest start (Theorem 2.14).
//!
//! The ends mirror the starts. The vertices are the stops, under their numbers in the network,
//! then s and t, then the gates.

use std::collections::BTreeSet;

use super::metric::Metric;
use crate::graph::Flow;
use crate::model::{Cost, Location, Network, Node, NodeRoute, Vertex};

/// The starts of a fleet, or its ends.
struct Side {
    /// s or t.
    terminal: Vertex,
    /// One for each vehicle, or none where all vehicles are alike on this side.
    gates: Vec<Vertex>,
}

pub(super) struct Reduction<'a> {
    pub(super) metric: Metric<'a>,
    starts: Side,
    ends: Side,
    vertex_count: usize,
}

impl<'a> Reduction<'a> {
    pub(super) fn new(metric: Metric<'a>) -> Self {
        let network = metric.network;
        let mut vertex_count = network.stop_count() + 2;
        let mut side = |terminal: usize, is_shared: bool| {
            let first_gate = vertex_count;
            vertex_count += if is_shared { 0 } else { network.vehicle_count() };
            let gates = (first_gate..vertex_count).map(Vertex::new).collect();
            Side { terminal: Vertex::new(terminal), gates }
        };
        let starts = side(network.stop_count(), shares_start(network));
        let ends = side(network.stop_count() + 1, shares_end(network));
        Self { metric, starts, ends, vertex_count }
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    pub(super) fn source(&self) -> Vertex {
        self.starts.terminal
    }

    pub(super) fn sink(&self) -> Vertex {
        self.ends.terminal
    }

    /// Every vertex but s and t.
    pub(super) fn inner_vertices(&self) -> impl Iterator<Item = Vertex> + '_ {
        let stops = (0..self.metric.network.stop_count()).map(Vertex::new);
        stops.chain(self.starts.gates.iter().chain(&self.ends.gates).copied())
    }

    /// The stop that a vertex stands for, if any.
    pub(super) fn stop(&self, vertex: Vertex) -> Option<Node> {
        (vertex < self.source()).then(|| Node::new(vertex.index()))
    }

    /// The gates of the starts, and those of the ends.
    pub(super) fn gates(&self) -> [&[Vertex]; 2] {
        [&self.starts.gates, &self.ends.gates]
    }

    /// The location that a vertex is, unless the reduction added it.
    pub(super) fn location(&self, vertex: Vertex) -> Option<Location> {
        let (network, first) = (self.metric.network, &self.metric.network.problem().vehicles[0]);
        let start = first.start.filter(|_| self.starts.gates.is_empty());
        match self.stop(vertex) {
            Some(stop) => network.origin(stop),
            None if vertex == self.source() => start,
            None if vertex == self.sink() && self.ends.gates.is_empty() => {
                first.end.filter(|&end| Some(end) != start)
            }
            None => None,
        }
    }

    /// The cost of an arc that some path from s to t can take.
    pub(super) fn cost(&self, from: Vertex, to: Vertex) -> Cost {
        let is_gate_arc = self.starts.gate_number(to).or(self.ends.gate_number(from)).is_some();
        if is_gate_arc { 0 } else { self.cheapest_drive(from, to).0 }
    }

    /// The k-path/cycle cover that a permutation of some of the network's nodes stands for.
    pub(super) fn cover(&self, successors: &[Node]) -> Flow {
        let network = self.metric.network;
        let vertex = |side: &Side, node: Node| match network.is_depot(node) {
            true => side.gates.get(network.vehicle_of(node)).copied().unwrap_or(side.terminal),
            false => Vertex::new(node.index()),
        };
        let mut cover = Flow::new(self.vertex_count);
        for from in network.nodes().filter(|&from| successors[from] != Node::NONE) {
            cover.add(vertex(&self.starts, from), vertex(&self.ends, successors[from]), 1);
        }
        self.starts.gates.iter().for_each(|&gate| cover.add(self.source(), gate, 1));
        self.ends.gates.iter().for_each(|&gate| cover.add(gate, self.sink(), 1));
        cover
    }

    /// The routes that k or more paths from s to t stand for: one per vehicle, then the extra ones.
    pub(super) fn routes(&self, mut paths: Vec<Vec<Vertex>>) -> Vec<NodeRoute> {
        let start_gate = |path: &[Vertex]| self.starts.gate_number(path[1]);
        let end_gate = |path: &[Vertex]| self.ends.gate_number(path[path.len() - 2]);
        // The fleet's own paths are those through the gates. A bare arc from s to t does no work.
        let is_bare = |path: &[Vertex]| path.len() == 2;
        paths.sort_by_key(|path| {
            (start_gate(path).is_none(), end_gate(path).is_none(), is_bare(path))
        });
        let needed = paths.iter().filter(|path| !is_bare(path)).count();
        paths.truncate(needed.max(self.metric.network.vehicle_count()));

        let route = |path: &Vec<Vertex>| {
            let first = usize::from(start_gate(path).is_some());
            let last = path.len() - 1 - usize::from(end_gate(path).is_some());
            NodeRoute {
                start: self.cheapest_drive(path[first], path[first + 1]).1,
                stops: path.iter().filter_map(|&vertex| self.stop(vertex)).collect(),
                end: self.cheapest_drive(path[last - 1], path[last]).2,
            }
        };
        let mut routes: Vec<NodeRoute> = paths.iter().map(route).collect();
        // On a side without gates any depot would do, but a plan uses each once.
        for (route, depot) in routes.iter_mut().zip(self.metric.network.depots()) {
            route.start = if self.starts.gates.is_empty() { depot } else { route.start };
            route.end = if self.ends.gates.is_empty() { depot } else { route.end };
        }
        routes
    }

    /// The cheapest of the network's arcs that an arc between vertices can stand for.
    fn cheapest_drive(&self, from: Vertex, to: Vertex) -> (Cost, Node, Node) {
        let drives = self.nodes(&self.starts, from).flat_map(|tail| {
            self.nodes(&self.ends, to).map(move |head| (self.metric.cost(tail, head), tail, head))
        });
        drives.min().expect("a fleet is never empty")
    }

    fn nodes(&self, side: &Side, vertex: Vertex) -> impl Iterator<Item = Node> + use<> {
        let first_depot = self.metric.network.stop_count();
        let (first, count) = match side.gate_number(vertex) {
            Some(vehicle) => (first_depot + vehicle, 1),
            None if vertex == side.terminal => (first_depot, side.gates.len().max(1)),
            None => (vertex.index(), 1),
        };
        (first..first + count).map(Node::new)
    }
}

impl Side {
    /// The vehicle whose gate on this side `vertex` is.
    fn gate_number(&self, vertex: Vertex) -> Option<usize> {
        let number = vertex.index().checked_sub(self.gates.first()?.index())?;
        (number < self.gates.len()).then_some(number)
    }
}

/// Whether all vehicles start at one location, or all are open.
pub(super) fn shares_start(network: &Network) -> bool {
    let fleet = &network.problem().vehicles;
    fleet.iter().all(|vehicle| vehicle.start == fleet[0].start)
}

/// Whether all vehicles end at one location, or all are open.
pub(super) fn shares_end(network: &Network) -> bool {
    let fleet = &network.problem().vehicles;
    fleet.iter().all(|vehicle| vehicle.end == fleet[0].end)
}

/// How many nodes the paper adds to the locations to reach k-ATSPP: one for an open side, k + 1
/// for a side with gates, and a copy of a shared start that is also the shared end.
pub(super) fn added_nodes(network: &Network) -> usize {
    let first = &network.problem().vehicles[0];
    let sides = [(shares_start(network), first.start), (shares_end(network), first.end)];
    let added = |(is_shared, place): (bool, Option<_>)| match is_shared {
        true => usize::from(place.is_none()),
        false => network.vehicle_count() + 1,
    };
    let needs_copy = matches!(sides, [(true, Some(start)), (true, Some(end))] if start == end);
    sides.into_iter().map(added).sum::<usize>() + usize::from(needs_copy)
}

/// The paper's n: the locations in use, and the nodes that the reduction adds.
pub(super) fn paper_node_count(network: &Network) -> usize {
    let fleet = &network.problem().vehicles;
    let places: BTreeSet<_> =
        fleet.iter().flat_map(|vehicle| [vehicle.start, vehicle.end]).flatten().collect();
    network.stop_count() + places.len() + added_nodes(network)
}
