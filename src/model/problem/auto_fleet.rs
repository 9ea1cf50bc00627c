//! An unlimited fleet, as a finite one with room to spare.
//!
//! Every vehicle is a node, so one for each stop would slow every algorithm. A greedy plan shows
//! about how many a good one needs. Bounds still hold for the rest: see
//! [`Problem::spare_vehicles`].

use crate::model::{
    Budget, Cost, Direction, FORBIDDEN, FleetVehicle, Network, Node, Objective, Options, Problem,
};

/// Up to this many stops each gets a vehicle, so that the exact methods leave no plan out.
const MOST_STOPS_WITH_A_VEHICLE_EACH: usize = 16;

/// Vehicles beyond the greedy plan's: a share of those, and some more. They trade the search's
/// freedom against its speed.
const MARGIN: (f64, usize) = (0.25, 2);

/// About how many arcs the greedy plan looks at. With fewer it is worse, and so asks for more.
const MOST_ARCS_READ: usize = 10_000_000;

impl Problem {
    /// How many more vehicles an unlimited fleet could put to work. 0 for any other.
    pub(crate) fn spare_vehicles(&self) -> usize {
        match self.auto_vehicles {
            true => self.stops.len().saturating_sub(self.vehicles.len()),
            false => 0,
        }
    }

    /// The vehicles, and then the last again for each spare one.
    pub(crate) fn whole_fleet(&self) -> impl Iterator<Item = &FleetVehicle> + Clone {
        let last = &self.vehicles[self.vehicles.len() - 1];
        self.vehicles.iter().chain(std::iter::repeat_n(last, self.spare_vehicles()))
    }

    /// Copies the one kind of vehicle until there are enough.
    pub(crate) fn fill_fleet(&mut self) {
        let (stops, (share, more)) = (self.stops.len(), MARGIN);
        self.resize_fleet(match stops {
            ..=MOST_STOPS_WITH_A_VEHICLE_EACH => stops.max(1),
            _ => {
                let greedy = greedy_routes(&Network::new(self)).len();
                stops.min(greedy + (greedy as f64 * share) as usize + more)
            }
        });
    }

    /// For a fleet of like vehicles.
    pub(crate) fn resize_fleet(&mut self, size: usize) {
        self.vehicles = self.like_vehicles(size);
    }

    /// The first so many of a fleet of like vehicles.
    pub(crate) fn like_vehicles(&self, count: usize) -> Vec<FleetVehicle> {
        let numbered = |index: usize| FleetVehicle {
            name: (index + 1).to_string(),
            ..self.vehicles[0].clone()
        };
        (0..count)
            .map(|at| self.vehicles.get(at).cloned().unwrap_or_else(|| numbered(at)))
            .collect()
    }
}

/// The stops of routes that go on to the nearest stop that fits, for as long as that is cheaper
/// than a new route.
pub(crate) fn greedy_routes(network: &Network) -> Vec<Vec<Node>> {
    let depot = Node::new(network.stop_count());
    let mut limits = network.limits(depot);
    let (out, back) = (|to| network.travel(depot, to), |from| network.travel(from, depot));
    if network.objective() == Objective::Longest {
        limits.max_cost = limits.max_cost.min(dearest_lone_route(network, depot));
    }
    let reach = (MOST_ARCS_READ / network.stop_count()).max(1);
    let mut waiting: Vec<Node> = network.stops().collect();
    let mut routes = Vec::new();
    // The farthest stops are the hardest to fit into a route.
    waiting.sort_by_key(|&stop| out(stop));
    while let Some(mut last) = waiting.pop() {
        let (mut cost, mut load) = (out(last), network.demand(last));
        let mut stops = vec![last];
        for _ in 1..limits.max_stops {
            let new_route = back(last).saturating_add(limits.fixed_cost);
            let fits = |&(arc, place): &(Cost, usize)| {
                let next = waiting[place];
                load + network.demand(next) <= limits.capacity
                    && cost.saturating_add(arc).saturating_add(back(next)) <= limits.max_cost
                    && arc <= new_route.saturating_add(out(next))
            };
            let near = waiting.len().saturating_sub(reach)..waiting.len();
            let arcs = near.map(|place| (network.travel(last, waiting[place]), place));
            let nearer = |best: Option<(Cost, usize)>, arc| match best {
                Some(best) if best <= arc => Some(best),
                _ => Some(arc).filter(fits).or(best),
            };
            let Some((arc, place)) = arcs.fold(None, nearer) else { break };
            last = waiting.remove(place);
            (cost, load) = (cost + arc, load + network.demand(last));
            stops.push(last);
        }
        routes.push(stops);
    }
    routes
}

/// What the longest route costs at best. In a table a way round may beat the direct arc, which can
/// be a stand-in for no way.
fn dearest_lone_route(network: &Network, depot: Node) -> Cost {
    let (matrix, budget) = (network.matrix(), Budget::new(&Options::new()));
    let paths = |side: Option<_>, direction| {
        matrix.distances(&[side.filter(|_| matrix.coordinates().is_none())?], direction, &budget)
    };
    let out = paths(network.origin(depot), Direction::Outward);
    let back = paths(network.destination(depot), Direction::Inward);
    let lone_route = |stop: Node| {
        let at = network.problem().stops[stop];
        let out = out.as_ref().map_or_else(|| network.drive(depot, stop), |paths| paths[at]);
        let back = back.as_ref().map_or_else(|| network.drive(stop, depot), |paths| paths[at]);
        (out + network.service(stop)).saturating_add(back)
    };
    network.stops().map(lone_route).filter(|&cost| cost < FORBIDDEN).max().unwrap_or(Cost::MAX)
}
