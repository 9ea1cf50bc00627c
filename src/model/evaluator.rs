//! The one place that prices routes and ranks plans, for every move and objective.
//!
//! A search must be able to cross invalid plans, so here a forbidden arc or a missing stop has a
//! steep *price*. Prices only steer: [`Evaluator::score`] counts such faults apart from costs, and
//! no bound uses this module.

use super::{Cost, FORBIDDEN, Network, Node, Objective, Trip};

/// The sum of all prices in one plan stays below this.
const LARGEST_PRICE_SUM: Cost = 1 << 61;

/// What the evaluator must know of a stretch of a route. Stretches join by addition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Segment {
    /// The prices of its arcs.
    pub(crate) travel: Cost,
    pub(crate) stops: i64,
}

impl std::ops::Add for Segment {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { travel: self.travel + other.travel, stops: self.stops + other.stops }
    }
}

impl std::ops::Sub for Segment {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { travel: self.travel - other.travel, stops: self.stops - other.stops }
    }
}

/// A plan's rank, lower being better: valid before invalid, then by value, then by total.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// Forbidden arcs, broken limits and wrong ends. Only a plan with none is valid.
    pub(crate) faults: usize,
    pub(crate) value: Cost,
    pub(crate) total: Cost,
}

#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub(crate) network: &'a Network<'a>,
    fault_price: Cost,
    min_stops: i64,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(network: &'a Network<'a>) -> Self {
        let nodes = network.node_count() as Cost;
        let above_any_plan = network.largest_cost().saturating_mul(nodes).saturating_add(1);
        // Each node can bring a forbidden arc and a missing stop.
        let fault_price = above_any_plan.min(LARGEST_PRICE_SUM / (2 * nodes));
        Self { network, fault_price, min_stops: network.min_stops() as i64 }
    }

    /// The price of one forbidden arc or missing stop.
    pub(crate) fn fault_price(&self) -> Cost {
        self.fault_price
    }

    #[inline(always)]
    pub(crate) fn arc_price(&self, from: Node, to: Node) -> Cost {
        self.network.travel(from, to).min(self.fault_price)
    }

    /// The price of a whole route.
    #[inline(always)]
    pub(crate) fn route_price(&self, route: Segment) -> Cost {
        route.travel + self.fault_price * (self.min_stops - route.stops).max(0)
    }

    pub(crate) fn segment(&self, trip: &Trip) -> Segment {
        let travel = trip.arcs().map(|(from, to)| self.arc_price(from, to)).sum();
        Segment { travel, stops: trip.stops.len() as i64 }
    }

    /// A plan's value and total, by prices. For valid plans that is the order of their scores.
    #[inline]
    pub(crate) fn rank(&self, routes: &[Segment]) -> (Cost, Cost) {
        let prices = routes.iter().map(|&route| self.route_price(route));
        let (longest, total) =
            prices.fold((0, 0), |(longest, total), price| (price.max(longest), total + price));
        match self.network.objective() {
            Objective::Total => (total, total),
            Objective::Longest => (longest, total),
        }
    }

    /// Ranks a whole plan by a full recount.
    pub(crate) fn score(&self, trips: &[Trip]) -> Score {
        let network = self.network;
        let (mut faults, mut longest, mut total) = (0, 0, 0);
        for trip in trips {
            let mut cost = 0;
            for (from, to) in trip.arcs() {
                match network.travel(from, to) {
                    FORBIDDEN => faults += 1,
                    travel => cost += travel,
                }
            }
            faults += network.excess(trip, cost).faults();
            faults += usize::from(!network.may_end_at(trip.start, trip.end));
            longest = longest.max(cost);
            total += cost;
            if !trip.stops.is_empty() {
                total += network.limits(trip.start).fixed_cost;
            }
        }
        let value = match network.objective() {
            Objective::Total => total,
            Objective::Longest => longest,
        };
        Score { faults, value, total }
    }
}
