//! The one place that prices routes and ranks plans, for every move, limit and objective.
//!
//! A search must be able to cross invalid plans, so here a forbidden arc has a steep *price*, and a
//! route may *miss* its limits. Prices only steer: [`Evaluator::score`] counts such faults apart
//! from costs, and no bound uses this module.

use crate::model::{Cost, FORBIDDEN, Network, Node, NodeRoute, Objective, RouteLimits};

/// The sum of all prices in one plan stays below this.
const LARGEST_PRICE_SUM: Cost = 1 << 60;
/// The weight of a forbidden arc or a wrong end, and of missing a limit by all of it.
const WHOLE_FAULT: f64 = 1e6;

/// What the evaluator must know of a stretch of a route. Stretches join by addition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Segment {
    /// The prices of its arcs, and the service at its stops.
    pub(crate) cost: Cost,
    pub(crate) stops: i64,
    pub(crate) load: Cost,
}

impl Segment {
    #[inline(always)]
    pub(crate) fn arc(price: Cost) -> Self {
        Self { cost: price, stops: 0, load: 0 }
    }
}

impl std::ops::Add for Segment {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (cost, load) = (self.cost + other.cost, self.load + other.load);
        Self { cost, stops: self.stops + other.stops, load }
    }
}

impl std::ops::AddAssign for Segment {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl std::ops::Sub for Segment {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let (cost, load) = (self.cost - other.cost, self.load - other.load);
        Self { cost, stops: self.stops - other.stops, load }
    }
}

/// By how much a route misses its limits on cost, on load and on the number of stops.
pub(crate) type Violations = [i64; 3];

/// A plan's rank, lower being better: valid before invalid, then by value, then by total.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// How far it is from valid, by forbidden arcs, wrong ends and missed limits. 0 only if it is.
    pub(crate) faults: u64,
    pub(crate) value: Cost,
    pub(crate) total: Cost,
}

#[derive(Clone, Copy)]
pub(crate) struct Evaluator<'a> {
    pub(crate) network: &'a Network<'a>,
    fault_price: Cost,
    has_limits: bool,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(network: &'a Network<'a>) -> Self {
        let nodes = network.node_count() as Cost;
        let above_any_plan = network.largest_cost().saturating_mul(nodes).saturating_add(1);
        Self {
            network,
            fault_price: above_any_plan.min(LARGEST_PRICE_SUM / nodes),
            has_limits: network.has_route_limits()
                || network.has_fixed_costs()
                || network.min_stops() > 0,
        }
    }

    /// The price of one forbidden arc.
    pub(crate) fn fault_price(&self) -> Cost {
        self.fault_price
    }

    /// Whether a route can miss a limit, or has a fixed cost.
    #[inline(always)]
    pub(crate) fn has_limits(&self) -> bool {
        self.has_limits
    }

    /// Without the service where it arrives, so that the way back can cost the same.
    #[inline(always)]
    pub(crate) fn arc_price(&self, from: Node, to: Node) -> Cost {
        self.network.drive(from, to).min(self.fault_price)
    }

    #[inline(always)]
    pub(crate) fn stop(&self, stop: Node) -> Segment {
        Segment { cost: self.network.service(stop), stops: 1, load: self.network.demand(stop) }
    }

    pub(crate) fn segment(&self, route: &NodeRoute) -> Segment {
        let arcs = Segment::arc(route.arcs().map(|(from, to)| self.arc_price(from, to)).sum());
        route.stops.iter().fold(arcs, |segment, &stop| segment + self.stop(stop))
    }

    /// What a vehicle's whole route adds to the objective's sum: under `total`, its fixed cost too.
    #[inline(always)]
    pub(crate) fn route_price(&self, vehicle: usize, route: Segment) -> Cost {
        route.cost + self.network.objective().choose(self.fixed_cost(vehicle, route), 0)
    }

    #[inline(always)]
    pub(crate) fn violations(&self, vehicle: usize, route: Segment) -> Violations {
        let limits = self.limits(vehicle);
        let stops =
            (limits.min_stops as i64 - route.stops).max(route.stops - limits.max_stops as i64);
        [route.cost - limits.max_cost, route.load - limits.capacity, stops].map(|miss| miss.max(0))
    }

    /// Ranks a plan by the prices of its routes, given in fleet order. For valid plans that is the
    /// order of their scores.
    #[inline]
    pub(crate) fn rank(&self, routes: &[Segment]) -> Score {
        let longest = routes.iter().map(|route| route.cost).max().unwrap_or(0);
        let (mut faults, mut total) = (0, routes.iter().map(|route| route.cost).sum());
        for (vehicle, &route) in routes.iter().enumerate().filter(|_| self.has_limits) {
            total += self.fixed_cost(vehicle, route);
            faults += self.faults(vehicle, self.violations(vehicle, route));
        }
        Score { faults, value: self.network.objective().choose(total, longest), total }
    }

    /// Ranks a whole plan by a full recount.
    pub(crate) fn score(&self, routes: &[NodeRoute]) -> Score {
        let network = self.network;
        let (mut faults, mut longest, mut total) = (0, 0, 0);
        for route in routes {
            let (mut cost, mut whole_faults) =
                (0, u64::from(!network.may_end_at(route.start, route.end)));
            for (from, to) in route.arcs() {
                match network.travel(from, to) {
                    FORBIDDEN => whole_faults += 1,
                    travel => cost += travel,
                }
            }
            let (vehicle, excess) = (network.vehicle_of(route.start), network.excess(route, cost));
            let stops = (excess.missing_stops + excess.extra_stops) as i64;
            faults += whole_faults * WHOLE_FAULT as u64;
            faults += self.faults(vehicle, [excess.cost, excess.load, stops]);
            longest = longest.max(cost);
            total +=
                cost + if route.stops.is_empty() { 0 } else { self.limits(vehicle).fixed_cost };
        }
        let value = match network.objective() {
            Objective::Total => total,
            Objective::Longest => longest,
        };
        Score { faults, value, total }
    }

    /// Each miss counts by its share of the limit, so that unlike limits can be weighed.
    #[inline]
    fn faults(&self, vehicle: usize, violations: Violations) -> u64 {
        /// A route that is further off than this many limits is as good as any other such.
        const FURTHEST: f64 = 1e6;
        if violations == [0; 3] {
            return 0;
        }
        let RouteLimits { min_stops, max_stops, max_cost, capacity, .. } = self.limits(vehicle);
        let stops = if min_stops > 0 { min_stops } else { max_stops };
        let share = |(miss, limit): (i64, i64)| (miss as f64 / limit.max(1) as f64).min(FURTHEST);
        let shares = violations.into_iter().zip([max_cost, capacity, stops as i64]).map(share);
        (shares.sum::<f64>() * WHOLE_FAULT).ceil() as u64
    }

    #[inline(always)]
    fn fixed_cost(&self, vehicle: usize, route: Segment) -> Cost {
        if route.stops > 0 { self.limits(vehicle).fixed_cost } else { 0 }
    }

    #[inline(always)]
    fn limits(&self, vehicle: usize) -> RouteLimits {
        self.network.limits(self.network.depot_of(vehicle))
    }
}
