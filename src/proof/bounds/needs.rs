//! How many routes the limits ask for a set of stops.
//!
//! Each limit gives a *measure*. Every stop has a weight, and a route's weights in the set add up
//! to at most its vehicle's room, less an overhead. So the routes that serve the set are at least
//! as many as it takes of the roomiest vehicles to bear it all.

use super::arcs::Arcs;
use super::drives::Drives;
use crate::model::{Cost, Node, RouteLimits, UNLIMITED, UNLIMITED_STOPS};

pub(super) struct Needs {
    /// `None` unless some route's cost has a limit.
    pub(super) drives: Option<Drives>,
    measures: Vec<Measure>,
}

struct Measure {
    weights: Vec<Cost>,
    /// In descending order.
    rooms: Vec<Cost>,
    is_cost: bool,
}

impl Needs {
    pub(super) fn new(arcs: &Arcs) -> Self {
        let of_fleet = |limit: &dyn Fn(&RouteLimits) -> Cost| {
            let mut limits: Vec<Cost> = arcs.fleet.iter().map(|(_, own)| limit(own)).collect();
            limits.sort_unstable_by(|one, other| other.cmp(one));
            limits
        };
        let mut measures = Vec::new();
        let most_stops = of_fleet(&|limits| limits.max_stops as Cost);
        if most_stops[0] < UNLIMITED_STOPS as Cost {
            let weights = vec![1; arcs.stop_count()];
            measures.push(Measure { weights, rooms: most_stops, is_cost: false });
        }
        let capacities = of_fleet(&|limits| limits.capacity);
        if capacities[0] < UNLIMITED {
            // The stops of more than a half, and a third, of the largest capacity are counted too.
            for bulky in [2, 3].map(|part| capacities[0] / part + 1) {
                let weights = arcs.demands.iter().map(|&it| Cost::from(it >= bulky)).collect();
                let rooms = capacities.iter().map(|capacity| capacity / bulky).collect();
                measures.push(Measure { weights, rooms, is_cost: false });
            }
            let weights = arcs.demands.clone();
            measures.push(Measure { weights, rooms: capacities, is_cost: false });
        }
        let shifts = of_fleet(&|limits| limits.max_cost);
        let drives = shifts.iter().any(|&shift| shift < UNLIMITED).then(|| Drives::new(arcs));
        if let Some(drives) = drives.as_ref().filter(|_| shifts[0] < UNLIMITED) {
            // A route's first stop in the set costs it `outward`, and each later one an arc.
            let stops = || arcs.nodes().take(arcs.stop_count());
            let weight = |to| {
                let arcs_in = stops().filter_map(|from| arcs.cost(from, to));
                arcs_in.fold(drives.outward[to], Cost::min)
            };
            let weights = stops().map(weight).collect();
            measures.push(Measure { weights, rooms: shifts, is_cost: true });
        }
        Self { drives, measures }
    }

    /// One more than the fleet has if no number will do.
    pub(super) fn routes(&self, stops: &[Node]) -> usize {
        let routes = |Measure { weights, rooms, is_cost }: &Measure| {
            let least = |cost: &dyn Fn(Node) -> Cost| stops.iter().map(|&it| cost(it)).min();
            let overhead = match self.drives.as_ref().filter(|_| *is_cost) {
                Some(Drives { outward, inward }) => {
                    i128::from(least(&|first| outward[first] - weights[first])?)
                        + i128::from(least(&|last| inward[last])?)
                }
                None => stops.first().map(|_| 0)?,
            };
            let mut left: i128 = stops.iter().map(|&stop| i128::from(weights[stop])).sum();
            let bears_the_rest = |&room: &Cost| {
                left -= i128::from(room) - overhead;
                left <= 0
            };
            Some(rooms.iter().position(bears_the_rest).unwrap_or(rooms.len()) + 1)
        };
        self.measures.iter().filter_map(routes).max().unwrap_or(0)
    }
}
