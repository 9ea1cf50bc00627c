//! A start where whole routes matter: one good tour through all stops, cut into routes that are
//! level, or as full as their limits allow. Each stretch then already runs the cheap way round,
//! which annealing alone is slow to find on one-way streets.

use std::ops::Range;

use fastrand::Rng;

use crate::model::{Budget, Cost, Evaluator, Node, NodeRoute, Objective, Segment};

/// Each stretch chooses among this many kinds of vehicle, so that large fleets stay quick.
const MOST_KINDS_TRIED: usize = 16;
/// Halvings of the range in which the longest route lies.
const BISECTIONS: usize = 12;

/// The best of `rotations` cuts, each from a random stop on. One is made even past the deadline.
pub(in crate::search) fn split(
    evaluator: Evaluator,
    node_routes: &[NodeRoute],
    rotations: usize,
    budget: &Budget,
    rng: &mut Rng,
) -> Vec<NodeRoute> {
    let tour = Ring::new(evaluator, node_routes);
    let attempt = |_| {
        let first = rng.usize(..=evaluator.network.stop_count());
        match evaluator.network.objective() {
            Objective::Total => tour.fill(first, Cost::MAX),
            Objective::Longest => tour.level(first),
        }
    };
    let turns = (0..rotations).take_while(|&turn| turn == 0 || !budget.is_halted());
    let best = turns.map(attempt).min_by_key(|cut| evaluator.rank(&cut.routes));
    let spans = best.expect("at least one rotation is tried").spans;
    let route = |(start, span)| NodeRoute {
        start,
        stops: tour.stops[span as Range<usize>].to_vec(),
        end: start,
    };
    evaluator.network.depots().zip(spans).map(route).collect()
}

/// The tour twice over, so that it can be cut from any stop on.
struct Ring<'a> {
    evaluator: Evaluator<'a>,
    stops: Vec<Node>,
    /// The tour up to the arrival at each stop, and up to leaving it.
    arrivals: Vec<Segment>,
    departures: Vec<Segment>,
    /// The depots, in groups of like vehicles.
    kinds: Vec<Vec<Node>>,
}

/// Each vehicle's stretch of the ring, and its route.
struct Cut {
    spans: Vec<Range<usize>>,
    routes: Vec<Segment>,
}

impl<'a> Ring<'a> {
    fn new(evaluator: Evaluator<'a>, routes: &[NodeRoute]) -> Self {
        let network = evaluator.network;
        let stops =
            routes.iter().flat_map(|route| route.stops.clone()).collect::<Vec<_>>().repeat(2);
        let (mut arrivals, mut departures) = (Vec::new(), Vec::<Segment>::new());
        for (place, &stop) in stops.iter().enumerate() {
            let arrive = |before: usize| {
                departures[before] + Segment::arc(evaluator.arc_price(stops[before], stop))
            };
            arrivals.push(place.checked_sub(1).map(arrive).unwrap_or_default());
            departures.push(arrivals[place] + evaluator.stop(stop));
        }
        let kind = |&depot: &Node| {
            (network.origin(depot), network.destination(depot), network.limits(depot))
        };
        let mut depots: Vec<Node> = network.depots().collect();
        depots.sort_by_key(|depot| (kind(depot), std::cmp::Reverse(*depot)));
        let kinds = depots.chunk_by(|one, other| kind(one) == kind(other)).map(<[_]>::to_vec);
        Self { evaluator, stops, arrivals, departures, kinds: kinds.collect() }
    }

    /// The cut from stop `first` on whose longest route is about the least.
    fn level(&self, first: usize) -> Cut {
        let rank = |cut: &Cut| self.evaluator.rank(&cut.routes);
        let mut best = self.fill(first, Cost::MAX);
        let (mut low, mut high) = (0, rank(&best).value);
        for _ in 0..BISECTIONS {
            let most = low + (high - low) / 2;
            let cut = self.fill(first, most);
            let reached = rank(&cut);
            if reached.value <= most && reached.faults <= rank(&best).faults {
                high = reached.value;
            } else {
                low = most;
            }
            if reached < rank(&best) {
                best = cut;
            }
        }
        best
    }

    /// From stop `first` on, the vehicle that serves the next stretch most cheaply takes all that
    /// it can at a cost of `most`. The last vehicle takes the rest.
    fn fill(&self, first: usize, most: Cost) -> Cut {
        let network = self.evaluator.network;
        let count = network.vehicle_count();
        let mut cut = Cut { spans: vec![0..0; count], routes: vec![Segment::default(); count] };
        let mut free: Vec<&[Node]> = self.kinds.iter().map(Vec::as_slice).collect();
        let least_stops = |depot| network.limits(depot).min_stops;
        let mut promised: usize = network.depots().map(least_stops).sum();
        let (mut at, end) = (first, first + network.stop_count());
        for later_vehicles in (0..count).rev() {
            let bid = |(kind, depots): (usize, &&[Node])| {
                let depot = depots[depots.len() - 1];
                let last = end.saturating_sub(promised - least_stops(depot)).max(at);
                let least =
                    if later_vehicles == 0 { end } else { last.min(at + least_stops(depot)) };
                let span = at..self.furthest(depot, at, least..last.max(least), most);
                (self.price_of_progress(depot, span.clone()), kind, depot, span)
            };
            let bids = free.iter().enumerate().take(MOST_KINDS_TRIED).map(bid);
            let (_, kind, depot, span) =
                bids.min_by(|one, other| one.0.total_cmp(&other.0)).expect("a vehicle is left");
            free[kind].split_off_last();
            if free[kind].is_empty() {
                free.swap_remove(kind);
            }
            (at, promised) = (span.end, promised - least_stops(depot));
            cut.routes[network.vehicle_of(depot)] = self.route(depot, span.clone());
            cut.spans[network.vehicle_of(depot)] = span;
        }
        cut
    }

    /// The last of `ends`, its own end included, up to which a route from `first` stays in bounds.
    /// Else the first.
    fn furthest(&self, depot: Node, first: usize, mut ends: Range<usize>, most: Cost) -> usize {
        let vehicle = self.evaluator.network.vehicle_of(depot);
        while !ends.is_empty() {
            let middle = (ends.start + ends.end).div_ceil(2);
            let route = self.route(depot, first..middle);
            match route.cost <= most && self.evaluator.violations(vehicle, route) == [0; 3] {
                true => ends.start = middle,
                false => ends.end = middle - 1,
            }
        }
        ends.start
    }

    /// What the route adds to the vehicle's idle drive and to the tour, for each stop.
    fn price_of_progress(&self, depot: Node, span: Range<usize>) -> f64 {
        let vehicle = self.evaluator.network.vehicle_of(depot);
        if span.is_empty() {
            return f64::INFINITY;
        }
        let route = self.evaluator.route_price(vehicle, self.route(depot, span.clone()));
        let idle = self.evaluator.network.objective().choose(self.route(depot, 0..0).cost, 0);
        (route - idle - self.stretch(span.clone()).cost) as f64 / span.len() as f64
    }

    fn stretch(&self, span: Range<usize>) -> Segment {
        self.departures[span.end - 1] - self.arrivals[span.start]
    }

    fn route(&self, depot: Node, span: Range<usize>) -> Segment {
        let price = |from, to| Segment::arc(self.evaluator.arc_price(from, to));
        match self.stops[span.clone()] {
            [] => price(depot, depot),
            ref stops => {
                price(depot, stops[0]) + self.stretch(span) + price(stops[stops.len() - 1], depot)
            }
        }
    }
}
