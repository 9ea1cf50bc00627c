//! The stops in nested boxes, a k-d tree, which finds cheap edges without reading them all.

use std::ops::Range;

use crate::model::{Budget, Cost, Location, Network, Node};

/// A box of no more stops is not split: shallow searches, against measuring more stops.
const MOST_IN_LEAF: usize = 10;

/// Two stops, after the weight of the edge between them.
pub(super) type Edge = (Cost, Node, Node);

pub(super) fn both_ways<'a>(
    edges: impl Iterator<Item = &'a Edge>,
) -> impl Iterator<Item = (Node, Node)> {
    edges.flat_map(|&(_, one, other)| [(one, other), (other, one)])
}

pub(super) struct Boxes<'a> {
    network: &'a Network<'a>,
    /// Each box holds a stretch of these.
    stops: Vec<(Node, Location)>,
    /// In preorder, so a box's first half follows it.
    boxes: Vec<Bounds>,
}

struct Bounds {
    corners: [[f64; 3]; 2],
    places: Range<usize>,
    second_half: Option<usize>,
}

/// What one search through the boxes looks for.
trait Quest {
    /// Whether nothing in a box can matter, if none of its stops is nearer than `drive`.
    fn may_skip(&self, bounds: usize, drive: Cost) -> bool;
    fn meet(&mut self, stop: Node, drive: impl Fn() -> Cost);
}

impl<'a> Boxes<'a> {
    /// `None` unless the costs follow from coordinates in a way that boxes can bound.
    pub(super) fn new(network: &'a Network<'a>) -> Option<Self> {
        let coordinates = network.matrix().coordinates()?;
        network.matrix().least_into(Location::new(0), [coordinates[0]; 2])?;
        let stops = network.stops().zip(network.problem().stops.iter().copied()).collect();
        let mut boxes = Self { network, stops, boxes: Vec::new() };
        boxes.add(coordinates, 0..network.stop_count());
        Some(boxes)
    }

    fn add(&mut self, coordinates: &[[f64; 3]], places: Range<usize>) {
        let (stops, own) = (&mut self.stops[places.clone()], self.boxes.len());
        let along = |axis: usize| stops.iter().map(move |stop| coordinates[stop.1][axis]);
        let low = [0, 1, 2].map(|axis| along(axis).fold(f64::MAX, f64::min));
        let high = [0, 1, 2].map(|axis| along(axis).fold(f64::MIN, f64::max));
        self.boxes.push(Bounds { corners: [low, high], places: places.clone(), second_half: None });
        if places.len() > MOST_IN_LEAF {
            let side = |axis: usize| high[axis] - low[axis];
            let axis =
                (0..3).fold(0, |best, axis| if side(axis) > side(best) { axis } else { best });
            stops.select_nth_unstable_by(places.len() / 2, |one, other| {
                coordinates[one.1][axis].total_cmp(&coordinates[other.1][axis])
            });
            let middle = places.start + places.len() / 2;
            self.add(coordinates, places.start..middle);
            self.boxes[own].second_half = Some(self.boxes.len());
            self.add(coordinates, middle..places.end);
        }
    }

    fn search(&self, from: Location, bounds: usize, quest: &mut impl Quest) {
        let matrix = self.network.matrix();
        let Some(second) = self.boxes[bounds].second_half else {
            let stops = &self.stops[self.boxes[bounds].places.clone()];
            return stops.iter().for_each(|&(stop, at)| quest.meet(stop, || matrix.get(from, at)));
        };
        let drive = |half: usize| matrix.least_into(from, self.boxes[half].corners).unwrap_or(0);
        let [one, other] = [bounds + 1, second].map(|half| (drive(half), half));
        for (drive, half) in [one.min(other), one.max(other)] {
            if !quest.may_skip(half, drive) {
                self.search(from, half, quest);
            }
        }
    }

    /// For each box, what `join` makes of the `value` of its stops.
    fn folded<T: Copy + Default>(
        &self,
        value: impl Fn(Node) -> T,
        join: impl Fn(T, T) -> T,
    ) -> Vec<T> {
        let mut folded = vec![T::default(); self.boxes.len()];
        for (own, bounds) in self.boxes.iter().enumerate().rev() {
            let values = self.stops[bounds.places.clone()].iter().map(|stop| value(stop.0));
            folded[own] = match bounds.second_half {
                Some(second) => join(folded[own + 1], folded[second]),
                None => values.reduce(&join).unwrap_or_default(),
            };
        }
        folded
    }

    /// Each stop's `count` nearest, as edges from it. `None` if the budget ran out.
    pub(super) fn neighbours(&self, count: usize, budget: &Budget) -> Option<Vec<Edge>> {
        let mut edges = Vec::new();
        for &(from, at) in &self.stops {
            let mut quest = Nearest { from, count, found: Vec::with_capacity(count + 1) };
            self.search(at, 0, &mut quest);
            edges.extend(Some(quest.found).filter(|_| !budget.is_halted())?);
        }
        Some(edges)
    }

    /// The lightest tree on all stops, where an edge weighs its drive times `scale` and the
    /// surcharges of both its stops: Borůvka's method. `None` if the budget ran out.
    pub(super) fn spanning_tree(
        &self,
        scale: Cost,
        surcharges: &[Cost],
        budget: &Budget,
    ) -> Option<Vec<Edge>> {
        let least_surcharges = self.folded(|stop| surcharges[stop], Cost::min);
        let (mut forest, mut edges) = (Forest::new(self.stops.len()), Vec::new());
        while edges.len() + 1 < self.stops.len() {
            let trees: Vec<Node> = self.network.stops().map(|stop| forest.root(stop)).collect();
            let sole_trees =
                self.folded(|stop| Some(trees[stop]), |one, other| one.filter(|_| one == other));
            let mut lightest = vec![(Cost::MAX, Node::NONE, Node::NONE); trees.len()];
            for stops in self.stops.chunks(256) {
                if budget.is_halted() {
                    return None;
                }
                for &(from, at) in stops {
                    let (least_surcharges, sole_trees, trees) =
                        (&least_surcharges[..], &sole_trees[..], &trees[..]);
                    let lightest = &mut lightest[trees[from]];
                    let mut quest = WayOut {
                        from,
                        scale,
                        surcharges,
                        least_surcharges,
                        trees,
                        sole_trees,
                        lightest,
                    };
                    self.search(at, 0, &mut quest);
                }
            }
            // Edges that close a cycle here all weigh the same, so any of them may be left out.
            let found = lightest.into_iter().filter(|edge| edge.1 != Node::NONE);
            edges.extend(found.filter(|&(_, one, other)| forest.join(one, other)));
        }
        Some(edges)
    }
}

struct Nearest {
    from: Node,
    count: usize,
    found: Vec<Edge>,
}

impl Quest for Nearest {
    fn may_skip(&self, _: usize, drive: Cost) -> bool {
        self.found.get(self.count - 1).is_some_and(|farthest| drive >= farthest.0)
    }

    fn meet(&mut self, stop: Node, drive: impl Fn() -> Cost) {
        let edge = (drive(), self.from, stop);
        if stop != self.from && !self.may_skip(0, edge.0) {
            self.found.insert(self.found.partition_point(|other| *other < edge), edge);
            self.found.truncate(self.count);
        }
    }
}

/// Looks for a lighter edge from one stop out of its tree.
struct WayOut<'a> {
    from: Node,
    scale: Cost,
    /// By stop, and for the second of each pair by box.
    surcharges: &'a [Cost],
    least_surcharges: &'a [Cost],
    trees: &'a [Node],
    sole_trees: &'a [Option<Node>],
    lightest: &'a mut Edge,
}

impl Quest for WayOut<'_> {
    fn may_skip(&self, bounds: usize, drive: Cost) -> bool {
        let least = drive * self.scale + self.surcharges[self.from] + self.least_surcharges[bounds];
        least >= self.lightest.0 || self.sole_trees[bounds] == Some(self.trees[self.from])
    }

    fn meet(&mut self, stop: Node, drive: impl Fn() -> Cost) {
        if self.trees[stop] != self.trees[self.from] {
            let weight = drive() * self.scale + self.surcharges[self.from] + self.surcharges[stop];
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
