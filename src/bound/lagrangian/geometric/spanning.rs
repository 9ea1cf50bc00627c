//! The lightest spanning tree of the stops, found in their [`Boxes`] without reading all edges.

use crate::graph::boxes::{Boxes, Point, Quest};
use crate::model::{Budget, Cost, Location, Matrix, Node};

/// Two stops, after the weight of the edge between them.
pub(super) type Edge = (Cost, Node, Node);

/// An edge weighs its drive times `scale` and the multipliers of both its stops: Borůvka's method.
/// `None` if the budget ran out, or if boxes cannot bound these costs.
pub(super) fn spanning_tree(
    boxes: &Boxes,
    matrix: &Matrix,
    scale: Cost,
    multipliers: &[Cost],
    budget: &Budget,
) -> Option<Vec<Edge>> {
    matrix.least_into(Location::new(0), [Point::default(); 2])?;
    let (size, least_multipliers) =
        (boxes.stops().len(), &boxes.folded(|stop| multipliers[stop], Cost::min));
    let (mut forest, mut edges) = (Forest::new(size), Vec::new());
    while edges.len() + 1 < size {
        let trees: &Vec<Node> = &(0..size).map(|stop| forest.root(Node::new(stop))).collect();
        let sole_trees =
            &boxes.folded(|stop| Some(trees[stop]), |one, other| one.filter(|_| one == other));
        let weights = Weights { matrix, scale, multipliers, least_multipliers, trees, sole_trees };
        let mut lightest = vec![(Cost::MAX, Node::NONE, Node::NONE); size];
        for stops in boxes.stops().chunks(256) {
            if budget.is_halted() {
                return None;
            }
            for &(from, at) in stops {
                let lightest = &mut lightest[trees[from]];
                boxes.search(&mut WayOut { from, at, weights: &weights, lightest });
            }
        }
        // Edges that close a cycle here all weigh the same, so any of them may be left out.
        let found = lightest.into_iter().filter(|edge| edge.1 != Node::NONE);
        edges.extend(found.filter(|&(_, one, other)| forest.join(one, other)));
    }
    Some(edges)
}

struct Weights<'a> {
    matrix: &'a Matrix,
    scale: Cost,
    /// By stop, and for the second of each pair by box.
    multipliers: &'a [Cost],
    least_multipliers: &'a [Cost],
    trees: &'a [Node],
    sole_trees: &'a [Option<Node>],
}

/// Looks for a lighter edge from one stop out of its tree.
struct WayOut<'a> {
    from: Node,
    at: Location,
    weights: &'a Weights<'a>,
    lightest: &'a mut Edge,
}

impl Quest for WayOut<'_> {
    type Distance = Cost;

    fn least(&self, corners: [Point; 2]) -> Cost {
        self.weights.matrix.least_into(self.at, corners).unwrap_or(0)
    }

    fn may_skip(&self, bounds: usize, drive: Cost) -> bool {
        let Weights { scale, multipliers, least_multipliers, trees, sole_trees, .. } = self.weights;
        drive * scale + multipliers[self.from] + least_multipliers[bounds] >= self.lightest.0
            || sole_trees[bounds] == Some(trees[self.from])
    }

    fn meet(&mut self, stop: Node, at: Location) {
        let Weights { matrix, scale, multipliers, trees, .. } = self.weights;
        if trees[stop] != trees[self.from] {
            let weight =
                matrix.get(self.at, at) * scale + multipliers[self.from] + multipliers[stop];
            *self.lightest = (weight, self.from, stop).min(*self.lightest);
        }
    }
}

/// Disjoint sets of nodes.
pub(super) struct Forest {
    parents: Vec<Node>,
}

impl Forest {
    pub(super) fn new(size: usize) -> Self {
        Self { parents: (0..size).map(Node::new).collect() }
    }

    /// The highest node of its set.
    pub(super) fn root(&mut self, mut node: Node) -> Node {
        while self.parents[node] != node {
            self.parents[node] = self.parents[self.parents[node]];
            node = self.parents[node];
        }
        node
    }

    /// Returns whether they were apart.
    pub(super) fn join(&mut self, one: Node, other: Node) -> bool {
        let (one, other) = (self.root(one), self.root(other));
        self.parents[one.min(other)] = one.max(other);
        one != other
    }
}
