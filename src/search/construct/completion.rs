//! Makes a whole plan of a partial one, and changes as little of it as it can.
//!
//! Routes that break a ceiling shed stops, every stop without a route goes where it costs least and
//! fits, and routes with too few stops take some from the others. What is still wrong then is left
//! to the search.

use crate::graph::boxes::Boxes;
use crate::model::{Budget, Cost, FORBIDDEN, Network, Node, NodeRoute, Objective, RouteLimits};

/// About so many places are tried even when the time is up, which takes a few milliseconds. A day's
/// changes then still go where they belong.
const PLACES_ALWAYS_TRIED: usize = 1_000_000;
/// With more to try on coordinates, a stop is tried only in the routes of so many near ones, and in a new one.
const MOST_PLACES_TRIED: usize = 5_000_000;
const NEIGHBOURS: usize = 8;

/// A sum of arcs. Forbidden ones are counted apart, and outrank any cost.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    forbidden: i64,
    cost: Cost,
}

struct Draft {
    route: NodeRoute,
    limits: RouteLimits,
    cost: Cost,
    load: Cost,
}

/// How good a place for a stop is, lower being better.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Rank {
    forbidden: i64,
    /// How much further the route goes past its ceilings, in shares of them.
    overrun: f64,
    value: Cost,
    total: Cost,
}

impl Rank {
    fn fits(self) -> bool {
        self.forbidden <= 0 && self.overrun <= 0.0
    }
}

/// `routes` are one per depot in fleet order, with each end once and no stop twice.
pub(crate) fn complete(
    network: &Network,
    routes: Vec<NodeRoute>,
    budget: &Budget,
) -> Vec<NodeRoute> {
    let mut drafts: Vec<Draft> =
        routes.into_iter().map(|route| Draft::new(network, route)).collect();
    let mut steps = 0..PLACES_ALWAYS_TRIED / network.node_count();
    let mut in_a_hurry = || steps.next().is_none() && budget.is_halted();
    let mut route_of = vec![None; network.stop_count()];
    for (route, draft) in drafts.iter_mut().enumerate() {
        draft.shed(network, &mut in_a_hurry);
        draft.route.stops.iter().for_each(|&stop| route_of[stop] = Some(route));
    }
    // Large demands and far stops are the hardest to fit late.
    let depot = drafts[0].route.start;
    let mut waiting: Vec<Node> = network.stops().filter(|&stop| route_of[stop].is_none()).collect();
    waiting.sort_by_cached_key(|&stop| (-network.demand(stop), -network.travel(depot, stop)));
    let is_large = waiting.len() * network.node_count() > MOST_PLACES_TRIED;
    let boxes = is_large.then(|| Boxes::new(network)).flatten();
    for stop in waiting {
        let near = boxes.as_ref().and_then(|boxes| {
            let stops = boxes.nearest(stop, NEIGHBOURS, |_| true, |_| true);
            let idle = drafts.iter().position(|draft| draft.route.stops.is_empty());
            let routes = stops.into_iter().filter_map(|(_, near)| route_of[near]).chain(idle);
            best_place(network, &drafts, routes, stop, in_a_hurry()).filter(|(rank, _)| rank.fits())
        });
        let only_ends = boxes.is_some() || in_a_hurry();
        let place = near.or_else(|| best_place(network, &drafts, 0..drafts.len(), stop, only_ends));
        if let Some((_, (route, gap))) = place {
            drafts[route].insert(network, stop, gap);
            route_of[stop] = Some(route);
        }
    }
    for needy in 0..drafts.len() {
        while drafts[needy].route.stops.len() < drafts[needy].limits.min_stops
            && borrow(network, &mut drafts, needy, in_a_hurry())
        {}
    }
    drafts.into_iter().map(|draft| draft.route).collect()
}

/// Among these `routes`, the one and the gap.
fn best_place(
    network: &Network,
    drafts: &[Draft],
    routes: impl Iterator<Item = usize>,
    stop: Node,
    only_ends: bool,
) -> Option<(Rank, (usize, usize))> {
    let longest = drafts.iter().map(|draft| draft.cost).max().unwrap_or(0);
    least(routes.map(|route| {
        let (change, gap) = drafts[route].best_gap(network, stop, only_ends);
        (drafts[route].rank(network, stop, change, longest), (route, gap))
    }))
}

/// Moves the most fitting stop that another route can spare to the end of route `needy`.
fn borrow(network: &Network, drafts: &mut [Draft], needy: usize, in_a_hurry: bool) -> bool {
    let gap = drafts[needy].route.stops.len();
    let (taker, lenders) = (&drafts[needy], drafts.iter().enumerate());
    let lenders = lenders.filter(|(_, draft)| draft.route.stops.len() > draft.limits.min_stops);
    let offers = lenders.flat_map(|(route, draft)| {
        draft.route.stops.iter().enumerate().map(move |(position, &stop)| {
            let mut rank = taker.rank(network, stop, taker.insertion(network, stop, gap), 0);
            let saved = draft.saving(network, position);
            rank.forbidden -= saved.forbidden;
            rank.value = rank.total - saved.cost;
            (rank, (route, position))
        })
    });
    let chosen = least(offers.take(if in_a_hurry { 1 } else { usize::MAX }));
    let Some((_, (route, position))) = chosen else { return false };
    let stop = drafts[route].remove(network, position);
    drafts[needy].insert(network, stop, gap);
    true
}

fn least<T>(offers: impl Iterator<Item = (Rank, T)>) -> Option<(Rank, T)> {
    offers.reduce(|best, other| if other.0 < best.0 { other } else { best })
}

/// What it adds to go from `from` to `to` by way of `stop`.
fn detour(network: &Network, from: Node, stop: Node, to: Node) -> Change {
    let arcs = [(from, stop, 1), (stop, to, 1), (from, to, -1)];
    arcs.into_iter().fold(Change::default(), |sum, (from, to, sign)| {
        match network.travel(from, to) {
            FORBIDDEN => Change { forbidden: sum.forbidden + sign, ..sum },
            cost => Change { cost: sum.cost + sign * cost, ..sum },
        }
    })
}

impl Draft {
    fn new(network: &Network, route: NodeRoute) -> Self {
        let arcs = route.arcs().map(|(from, to)| network.travel(from, to));
        Self {
            limits: network.limits(route.start),
            cost: arcs.filter(|&cost| cost != FORBIDDEN).sum(),
            load: route.stops.iter().map(|&stop| network.demand(stop)).sum(),
            route,
        }
    }

    /// Drops the stops that save most, until no ceiling is broken.
    fn shed(&mut self, network: &Network, mut in_a_hurry: impl FnMut() -> bool) {
        while self.overrun(self.route.stops.len(), self.cost, self.load) > 0.0 {
            let stops = &self.route.stops;
            let only_load = self.overrun(stops.len(), self.cost, 0) == 0.0;
            let mut helpful =
                (0..stops.len()).filter(|&at| !only_load || network.demand(stops[at]) > 0);
            let position = match in_a_hurry() {
                true => helpful.next_back(),
                false => helpful.max_by_key(|&position| self.saving(network, position)),
            };
            let Some(position) = position else { return };
            self.remove(network, position);
        }
    }

    fn overrun(&self, stops: usize, cost: Cost, load: Cost) -> f64 {
        let share = |sum: Cost, most: Cost| (sum - most).max(0) as f64 / most.max(1) as f64;
        share(stops as Cost, self.limits.max_stops as Cost)
            + share(cost, self.limits.max_cost)
            + share(load, self.limits.capacity)
    }

    fn rank(&self, network: &Network, stop: Node, change: Change, longest: Cost) -> Rank {
        let (stops, cost) = (self.route.stops.len(), self.cost + change.cost);
        let total = change.cost + if stops == 0 { self.limits.fixed_cost } else { 0 };
        Rank {
            forbidden: change.forbidden,
            overrun: self.overrun(stops + 1, cost, self.load + network.demand(stop))
                - self.overrun(stops, self.cost, self.load),
            value: match network.objective() {
                Objective::Total => total,
                Objective::Longest => cost.max(longest),
            },
            total,
        }
    }

    /// The route's node at `place`, where its start is at 0.
    fn node(&self, place: usize) -> Node {
        let Some(position) = place.checked_sub(1) else { return self.route.start };
        self.route.stops.get(position).copied().unwrap_or(self.route.end)
    }

    fn best_gap(&self, network: &Network, stop: Node, only_last: bool) -> (Change, usize) {
        let last = self.route.stops.len();
        let offer = |gap| (self.insertion(network, stop, gap), gap);
        (0..if only_last { 0 } else { last }).map(offer).fold(offer(last), Ord::min)
    }

    /// `gap` is the position that the stop would take.
    fn insertion(&self, network: &Network, stop: Node, gap: usize) -> Change {
        detour(network, self.node(gap), stop, self.node(gap + 1))
    }

    fn saving(&self, network: &Network, position: usize) -> Change {
        detour(network, self.node(position), self.route.stops[position], self.node(position + 2))
    }

    fn insert(&mut self, network: &Network, stop: Node, gap: usize) {
        self.cost += self.insertion(network, stop, gap).cost;
        self.load += network.demand(stop);
        self.route.stops.insert(gap, stop);
    }

    fn remove(&mut self, network: &Network, position: usize) -> Node {
        self.cost -= self.saving(network, position).cost;
        self.load -= network.demand(self.route.stops[position]);
        self.route.stops.remove(position)
    }
}
