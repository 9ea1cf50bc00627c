//! A plan as a pairing of *half-edges*, two at each node. Crossover then needs no direction of travel
//! where costs have none, and no names for vehicles that are alike.

use std::collections::HashMap;

use crate::model::{Location, Network, Node};

/// A node's way in or out. Those of a depot are *terminals*: a route's end and a route's start.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::search) struct HalfEdge(u32);

impl HalfEdge {
    pub(in crate::search) const NONE: Self = Self(u32::MAX);

    #[inline(always)]
    pub(in crate::search) fn way_in(node: Node) -> Self {
        Self(2 * node.index() as u32)
    }

    #[inline(always)]
    pub(in crate::search) fn way_out(node: Node) -> Self {
        Self::way_in(node).opposite()
    }

    #[inline(always)]
    pub(in crate::search) fn node(self) -> Node {
        Node::new(self.index() / 2)
    }

    /// The other half-edge of the same node.
    #[inline(always)]
    pub(in crate::search) fn opposite(self) -> Self {
        Self(self.0 ^ 1)
    }

    #[inline(always)]
    pub(in crate::search) fn is_out(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(in crate::search) fn index(self) -> usize {
        self.0 as usize
    }
}

impl<T> std::ops::Index<HalfEdge> for Vec<T> {
    type Output = T;
    #[inline(always)]
    fn index(&self, half_edge: HalfEdge) -> &T {
        &self[half_edge.index()]
    }
}

impl<T> std::ops::IndexMut<HalfEdge> for Vec<T> {
    #[inline(always)]
    fn index_mut(&mut self, half_edge: HalfEdge) -> &mut T {
        &mut self[half_edge.index()]
    }
}

/// Which half-edges can stand in for each other without changing what a plan costs.
#[derive(Clone)]
pub(in crate::search) struct Likeness {
    /// Whether a stop may be passed either way.
    pub(in crate::search) is_undirected: bool,
    /// Whether besides any two terminals may bound a route.
    pub(in crate::search) terminals_are_alike: bool,
    /// For each half-edge, the first that is like it.
    classes: Vec<HalfEdge>,
}

impl Likeness {
    pub(in crate::search) fn new(network: &Network) -> Self {
        let is_undirected = !network.is_paired() && is_symmetric(network);
        let (mut starts, mut ends) = (HashMap::new(), HashMap::new());
        let mut classes = Vec::with_capacity(2 * network.node_count());
        for stop in network.stops() {
            let way_out =
                if is_undirected { HalfEdge::way_in(stop) } else { HalfEdge::way_out(stop) };
            classes.extend([HalfEdge::way_in(stop), way_out]);
        }
        for depot in network.depots() {
            let own_end = network.destination(depot).filter(|_| network.is_paired());
            let start = (network.origin(depot), own_end, network.limits(depot));
            classes
                .push(*ends.entry(network.destination(depot)).or_insert(HalfEdge::way_in(depot)));
            classes.push(*starts.entry(start).or_insert(HalfEdge::way_out(depot)));
        }
        let first = Node::new(network.stop_count());
        let terminals_are_alike = is_undirected
            && (starts.len(), ends.len()) == (1, 1)
            && network.origin(first) == network.destination(first);
        if terminals_are_alike {
            classes[HalfEdge::way_in(first).index()..].fill(HalfEdge::way_in(first));
        }
        Self { is_undirected, terminals_are_alike, classes }
    }

    #[inline(always)]
    pub(in crate::search) fn class(&self, half_edge: HalfEdge) -> HalfEdge {
        self.classes[half_edge]
    }
}

/// Whether the way back always costs the same.
fn is_symmetric(network: &Network) -> bool {
    /// The side of a square of cells that stays in the cache together with its mirror image.
    const TILE: usize = 64;
    let matrix = network.matrix();
    let span = |first: usize| (first..matrix.size().min(first + TILE)).map(Location::new);
    let tile_is_symmetric = |row, column| {
        span(row).all(|from| span(column).all(|to| matrix.get(from, to) == matrix.get(to, from)))
    };
    let mut rows = (0..matrix.size()).step_by(TILE);
    matrix.coordinates().is_some()
        || rows.all(|row| (0..=row).step_by(TILE).all(|column| tile_is_symmetric(row, column)))
}

/// A new arc, with its price.
#[derive(Clone, Copy)]
pub(in crate::search) struct Link {
    pub(in crate::search) half_edges: [HalfEdge; 2],
    pub(in crate::search) price: crate::model::Cost,
}
