//! Plans for where the paper has none: cheapest insertion, and moving one stop at a time.
//!
//! Nothing here has a factor. It works on the evaluator's prices, so it steers clear of forbidden
//! arcs and of routes with too few stops, but may not escape them all.

use super::metric::Metric;
use crate::model::{Budget, Node, NodeRoute, Objective, Segment};

/// How often every stop is offered a better place: a better plan, against a pass over n² arcs.
const MOST_PASSES: usize = 8;

/// Routes, and what the evaluator must know of each.
struct Draft<'a> {
    metric: Metric<'a>,
    routes: Vec<NodeRoute>,
    segments: Vec<Segment>,
}

/// A plan from nothing, in which each vehicle keeps its own end. `None` if the budget ran out.
pub(super) fn construct(metric: Metric, budget: &Budget) -> Option<Vec<NodeRoute>> {
    let network = metric.network;
    let idle = |depot| NodeRoute { start: depot, stops: Vec::new(), end: depot };
    let mut draft = Draft::new(metric, network.depots().map(idle).collect());
    // Scattered stops outline the routes early. The order of a file is often by neighbourhood.
    let mut stops: Vec<Node> = network.stops().collect();
    fastrand::Rng::with_seed(0).shuffle(&mut stops);
    for stop in stops {
        if budget.is_halted() {
            return None;
        }
        draft.insert(stop, draft.cheapest_place(stop));
    }
    Some(relocate(metric, draft.routes, budget))
}

/// Moves each stop to its cheapest place, until none moves.
pub(super) fn relocate(metric: Metric, routes: Vec<NodeRoute>, budget: &Budget) -> Vec<NodeRoute> {
    let mut draft = Draft::new(metric, routes);
    for _ in 0..MOST_PASSES {
        let mut has_moved = false;
        for stop in metric.network.stops().take_while(|_| !budget.is_halted()) {
            let (before, cheapest) = (draft.remove(stop), draft.cheapest_place(stop));
            let is_better = draft.added_burden(stop, cheapest) < draft.added_burden(stop, before);
            draft.insert(stop, if is_better { cheapest } else { before });
            has_moved |= is_better;
        }
        if !has_moved {
            break;
        }
    }
    draft.routes
}

/// A route, and how many of its stops come before.
type Place = (usize, usize);

impl<'a> Draft<'a> {
    fn new(metric: Metric<'a>, routes: Vec<NodeRoute>) -> Self {
        let segments = routes.iter().map(|route| metric.evaluator.segment(route)).collect();
        Self { metric, routes, segments }
    }

    fn visit(&self, stop: Node, (route, position): Place) -> Segment {
        let (from, to) = arc_at(&self.routes[route], position);
        self.metric.evaluator.stop(stop) + Segment::arc(self.metric.detour(from, stop, to))
    }

    /// For `longest` a route weighs its square, which evens the routes out.
    fn added_burden(&self, stop: Node, place: Place) -> i128 {
        let evaluator = self.metric.evaluator;
        let burden = |route: Segment| {
            let missing_stops = (self.metric.network.min_stops() as i64 - route.stops).max(0);
            let price = i128::from(route.cost + evaluator.fault_price() * missing_stops);
            match self.metric.network.objective() {
                Objective::Total => price,
                Objective::Longest => price * price,
            }
        };
        let route = self.segments[place.0];
        burden(route + self.visit(stop, place)) - burden(route)
    }

    fn cheapest_place(&self, stop: Node) -> Place {
        let best_in = |(number, route): (usize, &NodeRoute)| {
            let places = (0..=route.stops.len()).map(|position| (number, position));
            places.min_by_key(|&place| self.visit(stop, place).cost)
        };
        let candidates = self.routes.iter().enumerate().filter_map(best_in);
        candidates.min_by_key(|&place| self.added_burden(stop, place)).expect("there is a trip")
    }

    fn insert(&mut self, stop: Node, place @ (route, position): Place) {
        self.segments[route] = self.segments[route] + self.visit(stop, place);
        self.routes[route].stops.insert(position, stop);
    }

    fn remove(&mut self, stop: Node) -> Place {
        let find = |(number, route): (usize, &NodeRoute)| {
            Some((number, route.stops.iter().position(|&other| other == stop)?))
        };
        let place @ (route, position) =
            self.routes.iter().enumerate().find_map(find).expect("every stop is on a trip");
        self.routes[route].stops.remove(position);
        self.segments[route] = self.segments[route] - self.visit(stop, place);
        place
    }
}

/// The arc that follows the first `position` stops of a route.
#[inline]
pub(super) fn arc_at(route: &NodeRoute, position: usize) -> (Node, Node) {
    let from = position.checked_sub(1).map_or(route.start, |before| route.stops[before]);
    (from, route.stops.get(position).copied().unwrap_or(route.end))
}
