//! Exact search for small problems of any shape, by dynamic programming over sets of stops.
//!
//! Held and Karp's table gives each vehicle's cheapest route through each set. The stops are then
//! shared out among those.

use std::collections::BTreeMap;

use super::sharing::{Sharing, grouped};
use crate::bound::infeasible::reasons::no_way_at_all;
use crate::graph::subset_paths::{StopSet, SubsetPaths, members};
use crate::model::{
    Budget, Cost, Ends, Error, Evaluator, FORBIDDEN, Location, Network, Node, NodeRoute,
};

/// The best plan and, for `longest`, the one of least total among the best. `None` if the problem
/// is too large, the budget ran out or rounding hid a broken limit, and an error if no plan exists.
pub(crate) fn solve_if_small(
    network: &Network,
    budget: &Budget,
) -> Option<Result<Vec<NodeRoute>, Error>> {
    let ends = network.depots().filter(|_| network.problem().ends == Ends::Unpaired);
    let sharing = Sharing {
        tasks: network.stop_count(),
        objective: network.objective(),
        fixed_costs: network.depots().map(|depot| network.limits(depot).fixed_cost).collect(),
        ends: grouped(ends.map(|depot| network.destination(depot))),
    };
    let stops = network.stop_count() as f64;
    let routing = network.vehicle_count() as f64 * 2f64.powf(stops) * stops * stops / 4.0;
    if network.spare_vehicles() > 0 || !sharing.is_small(routing, false) {
        return None;
    }
    let mut paths = BTreeMap::new();
    for depot in network.depots() {
        if let std::collections::btree_map::Entry::Vacant(slot) = paths.entry(network.origin(depot))
        {
            slot.insert(Paths::new(network, depot, budget)?);
        }
    }
    let load = |set| members(set).map(|stop| network.demand(stop)).sum();
    let loads: Vec<Cost> = (0..1 << network.stop_count()).map(load).collect();
    let depot = |vehicle: usize| Node::new(network.stop_count() + vehicle);
    let from = |vehicle: usize| &paths[&network.origin(depot(vehicle))];
    let routes = |vehicle: usize, end: usize| {
        let limits = network.limits(depot(vehicle));
        let if_valid = |(set, &cost): (StopSet, &Cost)| {
            let is_valid = cost <= limits.max_cost
                && (limits.min_stops..=limits.max_stops).contains(&(set.count_ones() as usize))
                && loads[set] <= limits.capacity;
            if is_valid { cost } else { FORBIDDEN }
        };
        from(vehicle).routes[&network.destination(depot(end))]
            .iter()
            .enumerate()
            .map(if_valid)
            .collect()
    };
    let Some(shares) = sharing.best(&routes, None, budget)? else {
        return Some(Err(no_way_at_all(network)));
    };
    let route = |(vehicle, (set, end))| NodeRoute {
        start: depot(vehicle),
        stops: from(vehicle).table.order(set, depot(end)),
        end: depot(end),
    };
    let routes: Vec<_> = shares.into_iter().enumerate().map(route).collect();
    (Evaluator::new(network).score(&routes).faults == 0).then_some(Ok(routes))
}

/// The cheapest paths from one start.
struct Paths<'a> {
    table: SubsetPaths<'a>,
    /// For each end that a route from this start may have, the cheapest one through each set.
    routes: BTreeMap<Option<Location>, Vec<Cost>>,
}

impl<'a> Paths<'a> {
    fn new(network: &'a Network, start: Node, budget: &Budget) -> Option<Self> {
        let travel = |from, to| network.travel(from, to);
        let table = SubsetPaths::new(start, network.stop_count(), travel, budget)?;
        let is_own = |&end: &Node| {
            network.problem().ends == Ends::Unpaired || network.origin(end) == network.origin(start)
        };
        let mut routes = BTreeMap::new();
        for end in network.depots().filter(is_own) {
            routes.entry(network.destination(end)).or_insert_with(|| table.costs_to(end));
        }
        Some(Self { table, routes })
    }
}
