//! Exact search for small problems of any shape, by dynamic programming over sets of stops.
//!
//! Held and Karp's table gives each vehicle's cheapest route through each set. A second table then
//! shares the stops out, vehicle by vehicle.

use std::collections::BTreeMap;

use crate::bound::infeasible::reasons::no_way_at_all;
use crate::graph::subset_paths::{StopSet, SubsetPaths, members, subsets};
use crate::model::{
    Budget, Cost, Ends, Error, Evaluator, FORBIDDEN, Location, Network, Node, NodeRoute, Objective,
};

/// About a tenth of a second: proofs for more stops, against a late plan.
const MOST_STEPS: f64 = 6e7;
/// The second table holds no more entries than this, which bounds its memory.
const MOST_ENTRIES: f64 = 2e6;

/// The best plan and, for `longest`, the one of least total among the best. `None` if the problem
/// is too large, the budget ran out or rounding hid a broken limit, and an error if no plan exists.
pub(crate) fn solve_if_small(
    network: &Network,
    budget: &Budget,
) -> Option<Result<Vec<NodeRoute>, Error>> {
    if !is_small(network) {
        return None;
    }
    let mut paths = BTreeMap::new();
    for depot in network.depots() {
        if let std::collections::btree_map::Entry::Vacant(slot) = paths.entry(network.origin(depot))
        {
            slot.insert(Paths::new(network, depot, budget)?);
        }
    }
    let by_vehicle: Vec<_> = network.depots().map(|depot| &paths[&network.origin(depot)]).collect();
    match best_plan(network, &ByArcs { network, paths: by_vehicle }, budget)? {
        None => Some(Err(no_way_at_all(network))),
        Some(routes) => (Evaluator::new(network).score(&routes).faults == 0).then_some(Ok(routes)),
    }
}

/// Each vehicle's cheapest route through each set of stops.
pub(super) trait CheapestRoutes {
    /// By set, from the start of one depot to the end of another. [`FORBIDDEN`] where there is none.
    fn costs(&self, start: Node, end: Node) -> &[Cost];

    fn order(&self, start: Node, end: Node, set: StopSet) -> Vec<Node>;
}

/// The best plan of those `routes` that keep the network's limits, or none. The network must be
/// [small](is_small). `None` if the budget ran out.
pub(super) fn best_plan(
    network: &Network,
    routes: &dyn CheapestRoutes,
    budget: &Budget,
) -> Option<Option<Vec<NodeRoute>>> {
    let load = |set| members(set).map(|stop| network.demand(stop)).sum();
    let loads = (0..1 << network.stop_count()).map(load).collect();
    let tables = Tables { network, routes, ends: EndPool::new(network), loads };
    let cap = match network.objective() {
        Objective::Total => FORBIDDEN,
        Objective::Longest => tables.share_out(None, Cost::max, budget)?.0,
    };
    let (total, node_routes) =
        tables.share_out(Some(cap), |before, route| before + route, budget)?;
    Some((total != FORBIDDEN).then_some(node_routes))
}

pub(super) fn is_small(network: &Network) -> bool {
    let ends = EndPool::new(network);
    let (stops, vehicles) = (network.stop_count() as f64, network.vehicle_count() as f64);
    let (sets, usages) = (2f64.powf(stops), ends.usage_count());
    let routing = vehicles * sets * stops * stops / 4.0;
    // The first vehicle has nothing to share with, and the last takes all that is left.
    let splits = if vehicles > 2.0 { 3f64.powf(stops) } else { sets };
    let sharing = usages * ends.kinds.len().max(1) as f64 * (splits + sets * stops);
    network.spare_vehicles() == 0
        && routing + sharing <= MOST_STEPS
        && sets * usages.max(stops) <= MOST_ENTRIES
}

/// The ends that vehicles choose among, where they are unpaired, grouped by location.
struct EndPool {
    kinds: Vec<Vec<Node>>,
    vehicles: usize,
}

/// How many ends of each kind are taken.
type Usage = Vec<usize>;

impl EndPool {
    fn new(network: &Network) -> Self {
        let mut kinds = BTreeMap::<_, Vec<Node>>::new();
        if network.problem().ends == Ends::Unpaired {
            network
                .depots()
                .for_each(|depot| kinds.entry(network.destination(depot)).or_default().push(depot));
        }
        Self { kinds: kinds.into_values().collect(), vehicles: network.vehicle_count() }
    }

    fn usage_count(&self) -> f64 {
        self.kinds
            .iter()
            .map(|ends| ends.len() as f64 + 1.0)
            .product::<f64>()
            .max(self.vehicles as f64)
    }

    /// The ends that `depot`'s vehicle may take, each with the usage that follows.
    fn choices(&self, depot: Node, usage: &Usage) -> Vec<(Node, Usage)> {
        if self.kinds.is_empty() {
            return vec![(depot, Usage::new())];
        }
        let take = |(kind, ends): (usize, &Vec<Node>)| {
            let mut after = usage.clone();
            after[kind] += 1;
            Some((*ends.get(usage[kind])?, after))
        };
        self.kinds.iter().enumerate().filter_map(take).collect()
    }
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

/// Where the arcs alone make a route's cost.
struct ByArcs<'a> {
    network: &'a Network<'a>,
    /// In fleet order.
    paths: Vec<&'a Paths<'a>>,
}

impl CheapestRoutes for ByArcs<'_> {
    fn costs(&self, start: Node, end: Node) -> &[Cost] {
        &self.paths[self.network.vehicle_of(start)].routes[&self.network.destination(end)]
    }

    fn order(&self, start: Node, end: Node, set: StopSet) -> Vec<Node> {
        self.paths[self.network.vehicle_of(start)].table.order(set, end)
    }
}

struct Tables<'a> {
    network: &'a Network<'a>,
    routes: &'a dyn CheapestRoutes,
    ends: EndPool,
    /// The demand of each set.
    loads: Vec<Cost>,
}

/// For each usage of the ends, and each set served by the vehicles so far, the best value.
type Layer = BTreeMap<Usage, Vec<Cost>>;

impl Tables<'_> {
    /// The cheapest route through each set, or [`FORBIDDEN`] where it breaks a limit or the cap.
    /// With a cap the total is wanted, so the fixed cost is added.
    fn routes(&self, start: Node, end: Node, cap: Option<Cost>) -> Vec<Cost> {
        let limits = self.network.limits(start);
        let route = |(set, &cost): (StopSet, &Cost)| {
            let is_valid = cost <= limits.max_cost.min(cap.unwrap_or(FORBIDDEN))
                && (limits.min_stops..=limits.max_stops).contains(&(set.count_ones() as usize))
                && self.loads[set] <= limits.capacity;
            let fixed_cost = if set != 0 && cap.is_some() { limits.fixed_cost } else { 0 };
            if is_valid { cost + fixed_cost } else { FORBIDDEN }
        };
        self.routes.costs(start, end).iter().enumerate().map(route).collect()
    }

    /// The least `join` of all routes' costs, none above `cap`, and a plan that has it.
    fn share_out(
        &self,
        cap: Option<Cost>,
        join: impl Fn(Cost, Cost) -> Cost,
        budget: &Budget,
    ) -> Option<(Cost, Vec<NodeRoute>)> {
        let everything = (1 << self.network.stop_count()) - 1;
        let mut nothing_served = vec![FORBIDDEN; everything + 1];
        nothing_served[0] = 0;
        let mut layers = vec![Layer::from([(vec![0; self.ends.kinds.len()], nothing_served)])];
        for (vehicle, depot) in self.network.depots().enumerate() {
            let is_last = vehicle + 1 == self.network.vehicle_count();
            let mut layer = Layer::new();
            for (usage, before) in &layers[vehicle] {
                for (end, usage) in self.ends.choices(depot, usage) {
                    let routes = self.routes(depot, end, cap);
                    let after =
                        layer.entry(usage).or_insert_with(|| vec![FORBIDDEN; everything + 1]);
                    for served in (0..=everything).filter(|&served| before[served] != FORBIDDEN) {
                        if served % 1024 == 1023 && budget.is_halted() {
                            return None;
                        }
                        let parts =
                            subsets(everything ^ served).take(if is_last { 1 } else { usize::MAX });
                        for part in parts {
                            after[served | part] =
                                after[served | part].min(join(before[served], routes[part]));
                        }
                    }
                }
            }
            layers.push(layer);
        }
        let best = layers.last()?.values().next()?[everything];
        Some((
            best,
            if best == FORBIDDEN { Vec::new() } else { self.trace_back(&layers, cap, join)? },
        ))
    }

    fn trace_back(
        &self,
        layers: &[Layer],
        cap: Option<Cost>,
        join: impl Fn(Cost, Cost) -> Cost,
    ) -> Option<Vec<NodeRoute>> {
        let (mut usage, mut served) =
            (layers.last()?.keys().next()?, (1 << self.network.stop_count()) - 1);
        let mut node_routes = Vec::new();
        for (vehicle, depot) in
            self.network.depots().enumerate().collect::<Vec<_>>().into_iter().rev()
        {
            let value = layers[vehicle + 1][usage][served];
            let (earlier, part, end) = layers[vehicle].iter().find_map(|(earlier, before)| {
                let (end, _) = self
                    .ends
                    .choices(depot, earlier)
                    .into_iter()
                    .find(|(_, after)| after == usage)?;
                let routes = self.routes(depot, end, cap);
                let fits = |&part: &StopSet| {
                    before[served ^ part] != FORBIDDEN
                        && join(before[served ^ part], routes[part]) == value
                };
                Some((earlier, subsets(served).find(fits)?, end))
            })?;
            node_routes.push(NodeRoute {
                start: depot,
                stops: self.routes.order(depot, end, part),
                end,
            });
            (usage, served) = (earlier, served ^ part);
        }
        node_routes.reverse();
        Some(node_routes)
    }
}
