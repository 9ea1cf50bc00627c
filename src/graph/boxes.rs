//! The stops in nested boxes, a k-d tree, which finds near ones without reading them all.

use std::ops::Range;

use crate::model::{Budget, Location, Network, Node};

/// A box of no more stops is not split: shallow searches, against measuring more stops.
const MOST_IN_LEAF: usize = 10;

pub(crate) type Point = [f64; 3];

pub(crate) struct Boxes<'a> {
    network: &'a Network<'a>,
    coordinates: &'a [Point],
    /// Each box holds a stretch of these.
    stops: Vec<(Node, Location)>,
    /// In preorder, so a box's first half follows it.
    boxes: Vec<Bounds>,
}

struct Bounds {
    corners: [Point; 2],
    places: Range<usize>,
    second_half: Option<usize>,
}

/// What one search through the boxes looks for.
pub(crate) trait Quest {
    type Distance: Copy + PartialOrd;
    /// No stop between these corners is nearer.
    fn least(&self, corners: [Point; 2]) -> Self::Distance;
    /// Whether nothing in a box can matter, given that distance.
    fn may_skip(&self, bounds: usize, least: Self::Distance) -> bool;
    fn meet(&mut self, stop: Node, at: Location);
}

impl<'a> Boxes<'a> {
    /// `None` where the costs are a table.
    pub(crate) fn new(network: &'a Network<'a>) -> Option<Self> {
        let coordinates = network.matrix().coordinates()?;
        let stops =
            network.stops().filter_map(|stop| Some((stop, network.origin(stop)?))).collect();
        let mut boxes = Self { network, coordinates, stops, boxes: Vec::new() };
        boxes.add(0..network.stop_count());
        Some(boxes)
    }

    fn add(&mut self, places: Range<usize>) {
        let (coordinates, own) = (self.coordinates, self.boxes.len());
        let stops = &mut self.stops[places.clone()];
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
            self.add(places.start..middle);
            self.boxes[own].second_half = Some(self.boxes.len());
            self.add(middle..places.end);
        }
    }

    /// Near ones stand together.
    pub(crate) fn stops(&self) -> &[(Node, Location)] {
        &self.stops
    }

    pub(crate) fn search(&self, quest: &mut impl Quest) {
        self.search_in(0, quest);
    }

    fn search_in(&self, bounds: usize, quest: &mut impl Quest) {
        let Some(second) = self.boxes[bounds].second_half else {
            let stops = &self.stops[self.boxes[bounds].places.clone()];
            return stops.iter().for_each(|&(stop, at)| quest.meet(stop, at));
        };
        let [one, other] =
            [bounds + 1, second].map(|half| (quest.least(self.boxes[half].corners), half));
        for (least, half) in if other.0 < one.0 { [other, one] } else { [one, other] } {
            if !quest.may_skip(half, least) {
                self.search_in(half, quest);
            }
        }
    }

    /// For each box, what `join` makes of the `value` of its stops.
    pub(crate) fn folded<T: Copy + Default>(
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

    /// The arcs between each node and its `count` nearest stops, both ways. Like all below it
    /// measures straight lines, whatever the costs do. `None` if the budget ran out.
    pub(crate) fn near_arcs(&self, count: usize, budget: &Budget) -> Option<Vec<(Node, Node)>> {
        let mut arcs = Vec::new();
        for node in self.stops.iter().map(|stop| stop.0).chain(self.network.depots()) {
            if budget.is_halted() {
                return None;
            }
            let near = self.nearest(node, count, |_| true, |stop| stop != node);
            arcs.extend(near.into_iter().flat_map(|(_, stop)| [(node, stop), (stop, node)]));
        }
        Some(arcs)
    }

    /// A function that takes the stop nearest to a node off the map.
    pub(crate) fn taker(&self) -> impl FnMut(Node) -> Option<Node> {
        let mut left: Vec<usize> = self.boxes.iter().map(|bounds| bounds.places.len()).collect();
        let mut places = vec![None; self.stops.len()];
        self.stops.iter().enumerate().for_each(|(place, stop)| places[stop.0] = Some(place));
        move |node| {
            let near =
                self.nearest(node, 1, |bounds| left[bounds] > 0, |stop| places[stop].is_some());
            let stop = near.first()?.1;
            let place = places[stop].take()?;
            let half_with_it = |&bounds: &usize| {
                let second = self.boxes[bounds].second_half?;
                Some(if place < self.boxes[second].places.start { bounds + 1 } else { second })
            };
            std::iter::successors(Some(0), half_with_it).for_each(|bounds| left[bounds] -= 1);
            Some(stop)
        }
    }

    pub(crate) fn nearest(
        &self,
        node: Node,
        count: usize,
        is_open: impl Fn(usize) -> bool,
        is_wanted: impl Fn(Node) -> bool,
    ) -> Vec<(f64, Node)> {
        // An open start is anywhere, so the first location serves.
        let from = self.coordinates[self.network.origin(node).unwrap_or_default()];
        let (coordinates, found) = (self.coordinates, Vec::with_capacity(count + 1));
        let mut quest = Nearest { coordinates, from, count, is_open, is_wanted, found };
        self.search(&mut quest);
        quest.found
    }
}

/// Distances are squared.
struct Nearest<'a, Open, Wanted> {
    coordinates: &'a [Point],
    from: Point,
    count: usize,
    /// Of a box, and of a stop.
    is_open: Open,
    is_wanted: Wanted,
    found: Vec<(f64, Node)>,
}

impl<Open: Fn(usize) -> bool, Wanted: Fn(Node) -> bool> Quest for Nearest<'_, Open, Wanted> {
    type Distance = f64;

    fn least(&self, [low, high]: [Point; 2]) -> f64 {
        let beyond = |axis: usize| (low[axis] - self.from[axis]).max(self.from[axis] - high[axis]);
        (0..3).map(|axis| beyond(axis).max(0.0).powi(2)).sum()
    }

    fn may_skip(&self, bounds: usize, least: f64) -> bool {
        !(self.is_open)(bounds) || self.found.get(self.count - 1).is_some_and(|far| least >= far.0)
    }

    fn meet(&mut self, stop: Node, at: Location) {
        let distance = self.least([self.coordinates[at]; 2]);
        if (self.is_wanted)(stop) && !self.may_skip(0, distance) {
            let place = self.found.partition_point(|other| other.0 <= distance);
            self.found.insert(place, (distance, stop));
            self.found.truncate(self.count);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Costs, Distance, Points, Problem};
    use crate::testing::unlimited;

    #[test]
    fn searches_agree_with_reading_every_stop() {
        let mut rng = fastrand::Rng::with_seed(8);
        let mut point = |_| [(); 3].map(|()| f64::from(rng.u8(..20)));
        let points = Points::new((0..1510).map(&mut point).collect(), Distance::Euclidean, false);
        let problem = Problem::builder(Costs::from_points(points, false).unwrap()).build().unwrap();
        let network = Network::new(&problem);
        let boxes = Boxes::new(&network).unwrap();

        let arcs = boxes.near_arcs(3, &unlimited()).unwrap();
        for own in arcs.chunks(6).step_by(50) {
            let mut costs: Vec<_> =
                network.stops().filter_map(|to| network.cost(own[0].0, to)).collect();
            costs.sort_unstable();
            let found = own.iter().step_by(2).filter_map(|&(from, to)| network.cost(from, to));
            assert_eq!(found.collect::<Vec<_>>(), costs[..3]);
        }

        let (mut take, mut left) = (boxes.taker(), Vec::from_iter(network.stops()));
        let mut at = Node::new(network.stop_count());
        while let Some(next) = take(at) {
            assert_eq!(
                network.cost(at, next),
                left.iter().filter_map(|&to| network.cost(at, to)).min()
            );
            left.retain(|&stop| stop != next);
            at = next;
        }
        assert_eq!(left, []);
    }
}
