//! How many routes it takes to serve a set of stops.
//!
//! Each limit gives a *measure*: stops have weights, and vehicles have room for so much weight.
//! The checker derives the same numbers on its own, in `proof/bounds/needs.rs`.

use crate::bound::teams::whole_fleet;
use crate::graph::scan;
use crate::model::{
    Budget, Cost, Direction, FORBIDDEN, Location, Network, Node, UNLIMITED, UNLIMITED_STOPS,
};

/// No vehicle holds more than so many stops of above 1 / (so many + 1) of the largest capacity.
const BULKY_STOPS: [Cost; 2] = [1, 2];

pub(in crate::bound) struct Needs {
    measures: Vec<Measure>,
    /// Empty unless a shift binds. No route reaches and serves a stop for less than `outward`, or
    /// goes on to an end for less than `inward`.
    pub(in crate::bound) outward: Vec<Cost>,
    pub(in crate::bound) inward: Vec<Cost>,
}

struct Measure {
    weights: Vec<Cost>,
    /// What a route spends of its room before its first stop in a set and after its last, beyond
    /// the weights. Empty for none.
    overheads: Vec<[Cost; 2]>,
    /// In descending order, and the sums of the first few.
    rooms: Vec<Cost>,
    sums: Vec<i128>,
}

impl Measure {
    fn new(weights: Vec<Cost>, overheads: Vec<[Cost; 2]>, mut rooms: Vec<Cost>) -> Self {
        rooms.sort_unstable_by(|one, other| other.cmp(one));
        let mut sums = vec![0];
        rooms.iter().for_each(|&room| sums.push(sums[sums.len() - 1] + i128::from(room)));
        Self { weights, overheads, rooms, sums }
    }

    /// The weight and the overhead of each beginning of `order`.
    fn loads<'a>(&'a self, order: &'a [Node]) -> impl Iterator<Item = (i128, i128)> + 'a {
        order.iter().scan((0, [Cost::MAX; 2]), |(weight, least), &stop| {
            let own = self.overheads.get(stop.index()).unwrap_or(&[0; 2]);
            *least = [least[0].min(own[0]), least[1].min(own[1])];
            *weight += i128::from(self.weights[stop]);
            Some((*weight, i128::from(least[0]) + i128::from(least[1])))
        })
    }

    /// One more than the fleet has if no number will do.
    fn routes(&self, (weight, overhead): (i128, i128)) -> usize {
        let useful = self.rooms.partition_point(|&room| i128::from(room) >= overhead);
        let (mut low, mut high) = (1, useful + 1);
        while low < high {
            let routes = low.midpoint(high);
            let is_enough = self.sums[routes] - routes as i128 * overhead >= weight;
            (low, high) = if is_enough { (low, routes) } else { (routes + 1, high) };
        }
        if low > useful { self.rooms.len() + 1 } else { low }
    }
}

impl Needs {
    /// `None` if the budget ran out.
    pub(in crate::bound) fn new(network: &Network, budget: &Budget) -> Option<Self> {
        let mut needs = Self { measures: Vec::new(), outward: Vec::new(), inward: Vec::new() };
        let limits = || whole_fleet(network).map(|depot| network.limits(depot));
        let mut add = |weights, overheads, rooms| {
            needs.measures.push(Measure::new(weights, overheads, rooms));
        };
        if limits().all(|it| it.max_stops < UNLIMITED_STOPS) {
            let rooms = limits().map(|it| it.max_stops as Cost).collect();
            add(vec![1; network.stop_count()], Vec::new(), rooms);
        }
        let largest = limits().map(|it| it.capacity).max()?;
        if largest < UNLIMITED {
            let demands = || network.stops().map(|stop| network.demand(stop));
            add(demands().collect(), Vec::new(), limits().map(|it| it.capacity).collect());
            for bulky in BULKY_STOPS.map(|count| largest / (count + 1) + 1) {
                if demands().any(|demand| demand >= bulky) {
                    let weights = demands().map(|demand| Cost::from(demand >= bulky)).collect();
                    add(weights, Vec::new(), limits().map(|it| it.capacity / bulky).collect());
                }
            }
        }
        if limits().any(|it| it.max_cost < UNLIMITED) {
            [needs.outward, needs.inward] = drives(network, budget)?;
        }
        if limits().all(|it| it.max_cost < UNLIMITED) {
            let weights = cheapest_arrivals(network, &needs.outward, budget)?;
            let overheads = |stop: Node| [needs.outward[stop] - weights[stop], needs.inward[stop]];
            let overheads = network.stops().map(overheads).collect();
            add(weights, overheads, limits().map(|it| it.max_cost).collect());
        }
        Some(needs)
    }

    /// Whether any set can need more than one route.
    pub(in crate::bound) fn can_bind(&self) -> bool {
        !self.measures.is_empty()
    }

    /// The routes that `stops` need, at least 1.
    pub(in crate::bound) fn of(&self, stops: &[Node]) -> usize {
        let routes = |measure: &Measure| Some(measure.routes(measure.loads(stops).last()?));
        self.measures.iter().filter_map(routes).fold(1, usize::max)
    }

    /// The same for each beginning of `order`.
    pub(super) fn along(&self, order: &[Node]) -> Vec<usize> {
        let mut needs = vec![1; order.len()];
        for measure in &self.measures {
            for (need, load) in needs.iter_mut().zip(measure.loads(order)) {
                *need = measure.routes(load).max(*need);
            }
        }
        needs
    }

    /// About what part of a route `stop` fills.
    pub(super) fn part_of_route(&self, stop: Node) -> f64 {
        let part = |it: &Measure| it.weights[stop] as f64 / it.rooms[0].max(1) as f64;
        let plain = self.measures.iter().map(part).filter(|&part| part < 0.5);
        plain.fold(0.0, f64::max)
    }
}

/// For each stop, the shortest path from any start with its own service, and that to any end.
pub(in crate::bound) fn drives(network: &Network, budget: &Budget) -> Option<[Vec<Cost>; 2]> {
    let reach = |side: fn(&Network, Node) -> Option<Location>, direction| -> Option<Vec<Cost>> {
        let sides: Option<Vec<_>> = network.depots().map(|depot| side(network, depot)).collect();
        let Some(sides) = sides else { return Some(vec![0; network.stop_count()]) };
        let distances = network.matrix().distances(&sides, direction, budget)?;
        network.stops().map(|stop| Some(distances[network.origin(stop)?])).collect()
    };
    let mut outward = reach(|network, depot| network.origin(depot), Direction::Outward)?;
    network
        .stops()
        .for_each(|stop| outward[stop] = FORBIDDEN.min(outward[stop] + network.service(stop)));
    Some([outward, reach(|network, depot| network.destination(depot), Direction::Inward)?])
}

/// For each stop, the cheapest arc from another, or `outward` if that is less.
fn cheapest_arrivals(network: &Network, outward: &[Cost], budget: &Budget) -> Option<Vec<Cost>> {
    let (mut least, mut row) = (outward.to_vec(), vec![0; network.node_count()]);
    for from in network.stops() {
        if budget.is_halted() {
            return None;
        }
        network.fill_row(from, &mut row);
        scan::lower_minima(&mut least, &row, 0);
    }
    Some(least)
}
