//! The one form of every fleet shape, for the solvers that see only arcs. A problem with further
//! [rules](crate::model::Rules) has a network only by way of its relaxation.
//!
//! The nodes are the stops and then one *depot* per vehicle. Arcs out of a depot leave from that
//! vehicle's start, arcs into it arrive at that vehicle's end, and an open side costs nothing.
//! A plan is then a permutation of the nodes in which every cycle holds a depot. An arc from depot
//! to depot is an idle drive. Paired ends add one rule, [`Network::may_end_at`].
//!
//! A vehicle is the depot that it starts from: a route has that depot's [`Network::limits`]. An arc
//! into a stop includes the service there, so a route's cost is the sum of its arcs.

use std::ops::Range;
use std::sync::OnceLock;

use super::potentials::potentials;
use crate::model::{
    Cost, Ends, FORBIDDEN, Keys, Legs, Location, Matrix, Node, Objective, Problem, RouteLimits,
};

/// One route in the network's terms: from the start of one depot to the end of another, or the
/// same.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct NodeRoute {
    pub(crate) start: Node,
    pub(crate) stops: Vec<Node>,
    pub(crate) end: Node,
}

impl NodeRoute {
    /// From the depot with this number to itself.
    pub(crate) fn idle(depot: usize) -> Self {
        Self { start: Node::new(depot), stops: Vec::new(), end: Node::new(depot) }
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> + Clone + '_ {
        [self.start].into_iter().chain(self.stops.iter().copied()).chain([self.end])
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = (Node, Node)> + '_ {
        self.nodes().zip(self.nodes().skip(1))
    }
}

#[derive(Clone)]
pub(crate) struct Network<'a> {
    problem: &'a Problem,
    matrix: &'a Matrix,
    stops: &'a [Location],
    /// Stretches of stops that are consecutive locations, so that rows are copied in bulk.
    runs: Vec<Range<usize>>,
    /// By stop, or empty where there are none.
    services: Vec<Cost>,
    /// As `services`.
    demands: Vec<Cost>,
    /// By vehicle.
    limits: Vec<RouteLimits>,
    is_paired: bool,
    has_route_limits: bool,
    /// Whether an idle vehicle would have a way to go, but does not drive.
    waives_idle_drives: bool,
    largest_drive: Cost,
    largest_cost: Cost,
    potentials: OnceLock<Vec<Cost>>,
}

impl<'a> Network<'a> {
    /// The network on the problem's own costs.
    pub(crate) fn new(problem: &'a Problem) -> Self {
        Self::on_matrix(problem, problem.costs.matrix(), problem.costs.largest_units())
    }

    /// The network on costs derived from the problem's, such as its shortest paths.
    pub(crate) fn on_matrix(problem: &'a Problem, matrix: &'a Matrix, largest_cost: Cost) -> Self {
        Self::of_parts(problem, matrix, largest_cost, &problem.stops)
    }

    /// The same network on only some of its stops, given in ascending order.
    pub(crate) fn on_stops<'b>(&'b self, stops: &'b [Location]) -> Network<'b> {
        Network::of_parts(self.problem, self.matrix, self.largest_drive, stops)
    }

    fn of_parts(
        problem: &'a Problem,
        matrix: &'a Matrix,
        largest_drive: Cost,
        stops: &'a [Location],
    ) -> Self {
        assert!(problem.rules().are_on_arcs(), "a network would drop a rule: relax the problem");
        let mut runs = Vec::new();
        for run in stops.chunk_by(|stop, next| stop.index() + 1 == next.index()) {
            let first = runs.last().map_or(0, |before: &Range<usize>| before.end);
            runs.push(first..first + run.len());
        }
        let (first, fleet) = (&problem.vehicles[0], &problem.vehicles);
        let by_stop = |figures: &[f64], units: fn(&Problem, Node) -> Cost| -> Vec<Cost> {
            let own = stops.iter().filter(|_| !figures.is_empty());
            own.filter_map(|&at| problem.stop_at(at)).map(|stop| units(problem, stop)).collect()
        };
        let services = by_stop(&problem.services, Problem::service_units);
        let limits: Vec<_> = fleet.iter().map(|vehicle| problem.route_limits(vehicle)).collect();
        let largest_fixed_cost = limits.iter().map(|limits| limits.fixed_cost).max().unwrap_or(0);
        let is_paired = problem.ends == Ends::Paired
            && fleet.iter().any(|it| (it.start, &it.limits) != (first.start, &first.limits))
            && fleet.iter().any(|vehicle| vehicle.end != first.end);
        Self {
            problem,
            matrix,
            stops,
            runs,
            is_paired,
            largest_drive,
            largest_cost: largest_drive + services.iter().max().unwrap_or(&0) + largest_fixed_cost,
            has_route_limits: limits
                .iter()
                .any(|it| it.has_ceiling() || it.min_stops != limits[0].min_stops),
            waives_idle_drives: problem.auto_vehicles && first.start != first.end,
            demands: by_stop(&problem.demands, Problem::demand_units),
            services,
            limits,
            potentials: OnceLock::new(),
        }
    }

    /// The same network, but any route may finish at any end.
    pub(crate) fn unpaired(&self) -> Self {
        Self { is_paired: false, ..self.clone() }
    }

    pub(crate) fn problem(&self) -> &'a Problem {
        self.problem
    }

    /// The costs between locations, for what concerns more than the network's own arcs.
    pub(crate) fn matrix(&self) -> &'a Matrix {
        self.matrix
    }

    pub(crate) fn legs(&self) -> Legs<'a> {
        Legs { problem: self.problem, costs: self.matrix, largest_cost: self.largest_drive }
    }

    pub(crate) fn objective(&self) -> Objective {
        self.problem.objective
    }

    /// No vehicle may have fewer stops. Some may need more: see [`limits`](Self::limits).
    pub(crate) fn min_stops(&self) -> usize {
        self.problem.min_stops
    }

    /// Those of the route that starts from `depot`.
    #[inline(always)]
    pub(crate) fn limits(&self, depot: Node) -> RouteLimits {
        self.limits[self.vehicle_of(depot)]
    }

    /// Whether any limit binds a route, other than one minimum of stops for all.
    pub(crate) fn has_route_limits(&self) -> bool {
        self.has_route_limits
    }

    pub(crate) fn has_fixed_costs(&self) -> bool {
        self.limits.iter().any(|limits| limits.fixed_cost > 0)
    }

    /// 0 for a depot.
    #[inline(always)]
    pub(crate) fn demand(&self, node: Node) -> Cost {
        self.demands.get(node.index()).copied().unwrap_or(0)
    }

    /// 0 for a depot.
    #[inline(always)]
    pub(crate) fn service(&self, node: Node) -> Cost {
        self.services.get(node.index()).copied().unwrap_or(0)
    }

    /// See [`potentials`].
    pub(crate) fn potentials(&self) -> &[Cost] {
        self.potentials.get_or_init(|| potentials(self))
    }

    /// No allowed arc costs more, with its service and fixed cost.
    pub(crate) fn largest_cost(&self) -> Cost {
        self.largest_cost
    }

    #[inline(always)]
    pub(crate) fn stop_count(&self) -> usize {
        self.stops.len()
    }

    pub(crate) fn vehicle_count(&self) -> usize {
        self.problem.vehicles.len()
    }

    /// How many more vehicles, all alike, an unlimited fleet could put to work. A bound must hold
    /// for plans that use them.
    pub(crate) fn spare_vehicles(&self) -> usize {
        self.problem.spare_vehicles()
    }

    pub(crate) fn node_count(&self) -> usize {
        self.stop_count() + self.vehicle_count()
    }

    pub(crate) fn nodes(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.node_count()).map(Node::new)
    }

    pub(crate) fn stops(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.stop_count()).map(Node::new)
    }

    /// In fleet order.
    pub(crate) fn depots(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (self.stop_count()..self.node_count()).map(Node::new)
    }

    #[inline(always)]
    pub(crate) fn is_depot(&self, node: Node) -> bool {
        node.index() >= self.stop_count()
    }

    /// The depot's place in the fleet.
    #[inline(always)]
    pub(crate) fn vehicle_of(&self, depot: Node) -> usize {
        depot.index() - self.stop_count()
    }

    #[inline(always)]
    pub(crate) fn depot_of(&self, vehicle: usize) -> Node {
        Node::new(self.stop_count() + vehicle)
    }

    /// The location that arcs out of `node` leave from. `None` is an open start.
    #[inline(always)]
    pub(crate) fn origin(&self, node: Node) -> Option<Location> {
        match self.stops.get(node.index()) {
            Some(&stop) => Some(stop),
            None => self.problem.vehicles[self.vehicle_of(node)].start,
        }
    }

    /// The location that arcs into `node` arrive at. `None` is an open end.
    #[inline(always)]
    pub(crate) fn destination(&self, node: Node) -> Option<Location> {
        match self.stops.get(node.index()) {
            Some(&stop) => Some(stop),
            None => self.problem.vehicles[self.vehicle_of(node)].end,
        }
    }

    /// Whether pairing rules anything out. It does not where all ends are alike, or where the
    /// vehicles differ in nothing else.
    pub(crate) fn is_paired(&self) -> bool {
        self.is_paired
    }

    /// Whether a route from depot `start` may finish at depot `end`.
    #[inline]
    pub(crate) fn may_end_at(&self, start: Node, end: Node) -> bool {
        !self.is_paired || self.destination(start) == self.destination(end)
    }

    /// A lone vehicle must work if there is a stop, which tightens the assignment bound.
    pub(crate) fn may_idle(&self, depot: Node) -> bool {
        self.limits(depot).min_stops == 0 && (self.vehicle_count() > 1 || self.stops.is_empty())
    }

    /// What the objective adds to each arc from `node` to a stop: a depot's fixed cost, for `total`.
    #[inline]
    pub(crate) fn charge(&self, node: Node) -> Cost {
        match self.is_depot(node) && self.objective() == Objective::Total {
            true => self.limits(node).fixed_cost,
            false => 0,
        }
    }

    /// The arc's [`travel`](Self::travel) and [`charge`](Self::charge), or `None` if no plan may
    /// use it.
    #[inline]
    pub(crate) fn cost(&self, from: Node, to: Node) -> Option<Cost> {
        let (is_allowed, charge) = match (self.is_depot(from), self.is_depot(to)) {
            (true, true) => (self.may_idle(from) && self.may_end_at(from, to), 0),
            (true, false) => (true, self.charge(from)),
            (false, _) => (from != to, 0),
        };
        let travel = self.travel(from, to);
        (is_allowed && travel != FORBIDDEN).then_some(travel + charge)
    }

    /// The drive and the service where it arrives, or [`FORBIDDEN`], whatever the rules on routes
    /// say.
    #[inline(always)]
    pub(crate) fn travel(&self, from: Node, to: Node) -> Cost {
        (self.drive(from, to) + self.service(to)).min(FORBIDDEN)
    }

    /// The drive alone, or [`FORBIDDEN`].
    #[inline(always)]
    pub(in crate::model) fn drive(&self, from: Node, to: Node) -> Cost {
        let end = match self.stops.get(to.index()) {
            Some(&stop) => Some(stop),
            None if self.waives_idle_drives && self.is_depot(from) => None,
            None => self.destination(to),
        };
        match (self.origin(from), end) {
            (Some(from), Some(to)) => self.matrix.get(from, to),
            _ => 0,
        }
    }

    /// [`cost`](Self::cost) from `from` to every node, with [`FORBIDDEN`] for `None`.
    pub(crate) fn fill_row(&self, from: Node, row: &mut [Cost]) {
        match self.origin(from) {
            Some(origin) => {
                for run in &self.runs {
                    self.matrix.fill_row(origin, self.stops[run.start], &mut row[run.clone()]);
                }
            }
            None => row[..self.stop_count()].fill(0),
        }
        let add = |cost: &mut Cost, more: Cost| *cost = (*cost + more).min(FORBIDDEN);
        row.iter_mut().zip(&self.services).for_each(|(cost, &service)| add(cost, service));
        if let charge @ 1.. = self.charge(from) {
            row[..self.stop_count()].iter_mut().for_each(|cost| add(cost, charge));
        }
        for to in self.depots().chain([from]) {
            row[to] = self.cost(from, to).unwrap_or(FORBIDDEN);
        }
    }

    /// The route out of each depot, in fleet order. Cycles without a depot are left out.
    pub(crate) fn routes(&self, successors: &[Node]) -> Vec<NodeRoute> {
        let follow = |start: Node| {
            let mut route = NodeRoute { start, stops: Vec::new(), end: successors[start] };
            while !self.is_depot(route.end) {
                route.stops.push(route.end);
                route.end = successors[route.end];
            }
            route
        };
        self.depots().map(follow).collect()
    }

    /// The permutation of a whole plan.
    pub(crate) fn successors(&self, routes: &[NodeRoute]) -> Vec<Node> {
        let mut successors = vec![Node::NONE; self.node_count()];
        routes.iter().flat_map(NodeRoute::arcs).for_each(|(from, to)| successors[from] = to);
        successors
    }

    /// Hands one route per depot to the vehicles, in fleet order. Of like vehicles the first work.
    pub(crate) fn in_fleet_order(&self, mut routes: Vec<NodeRoute>) -> Vec<NodeRoute> {
        let binding_end = |end| self.destination(end).filter(|_| self.problem.ends == Ends::Paired);
        let kind = |depot| {
            (self.origin(depot), self.problem.vehicles[self.vehicle_of(depot)].limits.words())
        };
        let mut depots: Vec<Node> = self.depots().collect();
        depots.sort_by_cached_key(|&depot| (kind(depot), binding_end(depot)));
        routes.sort_by_cached_key(|route| {
            (kind(route.start), binding_end(route.end), route.stops.is_empty())
        });
        let mut handed_out: Vec<_> = depots.into_iter().zip(routes).collect();
        handed_out.sort_unstable_by_key(|&(depot, _)| depot);
        handed_out.into_iter().map(|(_, route)| route).collect()
    }

    /// The locations along a route, without its open sides.
    pub(crate) fn path(&self, route: &NodeRoute) -> Vec<Location> {
        let stops = route.stops.iter().map(|&stop| self.stops[stop]);
        self.origin(route.start)
            .into_iter()
            .chain(stops)
            .chain(self.destination(route.end))
            .collect()
    }
}
