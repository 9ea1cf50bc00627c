//! By how much a route breaks its vehicle's limits.

use crate::model::{Amount, Cost, LIMIT_TOLERANCE, Location, Network, NodeRoute};

/// All 0 for a route that keeps its limits. Cost and load are in units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Excess {
    pub(crate) missing_stops: usize,
    pub(crate) extra_stops: usize,
    pub(crate) cost: Cost,
    pub(crate) load: Cost,
}

impl Network<'_> {
    /// `cost` is the sum of the route's `travel`. Where figures were rounded down into units, a
    /// route that breaks a limit only in the user's numbers is over by one unit.
    pub(crate) fn excess(&self, route: &NodeRoute, cost: Cost) -> Excess {
        let (limits, stops) = (self.limits(route.start), route.stops.len());
        let load: Cost = route.stops.iter().map(|&stop| self.demand(stop)).sum();
        let over = |sum: Cost, limit: Cost, hides_excess: fn(&Self, &NodeRoute, Cost) -> bool| {
            if sum > limit { sum - limit } else { Cost::from(hides_excess(self, route, sum)) }
        };
        Excess {
            missing_stops: limits.min_stops.saturating_sub(stops),
            extra_stops: stops.saturating_sub(limits.max_stops),
            cost: over(cost, limits.max_cost, Self::rounding_hides_cost),
            load: over(load, limits.capacity, Self::rounding_hides_load),
        }
    }

    fn rounding_hides_cost(&self, route: &NodeRoute, cost: Cost) -> bool {
        let (problem, scale) = (self.problem(), self.problem().costs.scale());
        let limit = problem.vehicles[self.vehicle_of(route.start)].limits.max_route;
        let is_capped = problem.costs.reaches_cap(cost);
        let Some(limit) = limit.filter(|_| is_capped || !scale.is_exact()) else { return false };
        // Each arc and each service lost less than a unit.
        let arcs_per_leg = if problem.revisit { problem.costs.size() } else { 1 };
        let most_lost = ((route.stops.len() + 1) * (arcs_per_leg + 1)) as Cost;
        if !is_capped && keeps(scale.amount(cost + most_lost).to_f64(), limit) {
            return false;
        }
        let path = self.path(route);
        let arcs = problem.costs.matrix();
        let leg = |pair: &[Location]| -> f64 {
            let walk = [vec![pair[0]], self.matrix().walk(arcs, pair[0], pair[1])].concat();
            let costs = walk.windows(2).filter_map(|arc| problem.costs.original(arc[0], arc[1]));
            costs.map(Amount::to_f64).sum()
        };
        let services = path.iter().filter_map(|&at| Some(problem.service(problem.stop_at(at)?)));
        let is_driven = !(problem.auto_vehicles && route.stops.is_empty());
        is_driven && !keeps(path.windows(2).map(leg).chain(services).sum(), limit)
    }

    fn rounding_hides_load(&self, route: &NodeRoute, _: Cost) -> bool {
        let problem = self.problem();
        let limit = problem.vehicles[self.vehicle_of(route.start)].limits.capacity(0);
        limit.filter(|_| !problem.load_scale.is_exact()).is_some_and(|limit| {
            let stops = route.stops.iter().filter_map(|&stop| problem.stop_at(self.origin(stop)?));
            !keeps(stops.map(|stop| problem.demand(stop).to_f64()).sum(), limit)
        })
    }
}

/// Stricter than the checker, which adds in another order.
fn keeps(sum: f64, limit: f64) -> bool {
    sum <= limit * (1.0 + LIMIT_TOLERANCE / 2.0)
}
