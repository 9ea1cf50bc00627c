//! The checker's own reading of a problem as a graph, in which every plan is a permutation.
//!
//! The nodes are the stops and then one depot per vehicle. Arcs out of a depot leave from that
//! vehicle's start, and arcs into it arrive at its end.

use crate::model::{Cost, Ends, FORBIDDEN, FleetVehicle, Location, Node, Problem, RouteLimits};

pub(super) struct Arcs<'a> {
    pub(super) problem: &'a Problem,
    /// An unlimited fleet has a vehicle for each stop.
    pub(super) fleet: Vec<(&'a FleetVehicle, RouteLimits)>,
    /// By stop.
    pub(super) services: Vec<Cost>,
    pub(super) demands: Vec<Cost>,
    /// Between all locations, where routes may revisit.
    shortest: Option<Vec<Vec<Cost>>>,
}

impl<'a> Arcs<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            fleet: problem.whole_fleet().map(|it| (it, problem.route_limits(it))).collect(),
            services: problem.each_stop().map(|stop| problem.service_units(stop)).collect(),
            demands: problem.each_stop().map(|stop| problem.demand_units(stop)).collect(),
            shortest: problem.revisit.then(|| shortest_paths(problem)),
        }
    }

    pub(super) fn stop_count(&self) -> usize {
        self.problem.stops.len()
    }

    pub(super) fn node_count(&self) -> usize {
        self.stop_count() + self.fleet.len()
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.node_count()).map(Node::new)
    }

    /// `None` for a stop.
    pub(super) fn vehicle(&self, node: Node) -> Option<&(&'a FleetVehicle, RouteLimits)> {
        self.fleet.get(node.index().checked_sub(self.stop_count())?)
    }

    /// What the arc adds to the total that a tree bounds. `None` if no plan uses it.
    pub(super) fn cost(&self, from: Node, to: Node) -> Option<Cost> {
        let problem = self.problem;
        let (is_allowed, fixed_cost) = match (self.vehicle(from), self.vehicle(to)) {
            (Some((_, limits)), Some(_)) => {
                let must_work =
                    limits.min_stops > 0 || (self.fleet.len() == 1 && self.stop_count() > 0);
                (!must_work && (from == to || problem.ends == Ends::Unpaired), 0)
            }
            (Some((_, limits)), None) => (true, problem.objective.choose(limits.fixed_cost, 0)),
            (None, _) => (from != to, 0),
        };
        Some(plus(self.travel(from, to), fixed_cost)).filter(|&it| is_allowed && it != FORBIDDEN)
    }

    /// What the arc adds to its route: the drive and the service at its head, or [`FORBIDDEN`].
    pub(super) fn travel(&self, from: Node, to: Node) -> Cost {
        let stop = |node: Node| Some(self.problem.stops[node]);
        let origin = self.vehicle(from).map_or_else(|| stop(from), |own| own.0.start);
        match self.vehicle(to) {
            None => plus(self.leg(origin, stop(to)), self.services[to]),
            Some(_) if self.problem.auto_vehicles && self.vehicle(from).is_some() => 0,
            Some((vehicle, _)) => self.leg(origin, vehicle.end),
        }
    }

    /// The cost between two locations, or [`FORBIDDEN`]. An open side costs nothing.
    pub(super) fn leg(&self, from: Option<Location>, to: Option<Location>) -> Cost {
        match (from.zip(to), &self.shortest) {
            (None, _) => 0,
            (Some((from, to)), Some(shortest)) => shortest[from][to],
            (Some((from, to)), None) => self.problem.costs.matrix().get(from, to),
        }
    }
}

/// The sum of two costs, either of which may be [`FORBIDDEN`].
pub(super) fn plus(one: Cost, other: Cost) -> Cost {
    one.saturating_add(other).min(FORBIDDEN)
}

/// Floyd and Warshall's method.
pub(super) fn shortest_paths(problem: &Problem) -> Vec<Vec<Cost>> {
    let (matrix, locations) =
        (problem.costs.matrix(), (0..problem.costs.size()).map(Location::new));
    let row = |from| locations.clone().map(|to| matrix.get(from, to)).collect();
    let mut costs: Vec<Vec<Cost>> = locations.clone().map(row).collect();
    for via in locations {
        let onward = costs[via].clone();
        for row in costs.iter_mut().filter(|row| row[via] != FORBIDDEN) {
            let there = row[via];
            row.iter_mut().zip(&onward).for_each(|(cost, rest)| *cost = (there + rest).min(*cost));
        }
    }
    costs
}
