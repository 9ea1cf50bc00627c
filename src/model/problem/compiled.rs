//! A validated, immutable problem.

use crate::model::{
    Amount, Context, Cost, CostSource, Costs, Ends, FleetVehicle, ListedStops, Location, Node,
    ProblemBuilder, Rounding, RouteLimits, Scale, Steadiness, Step, Tables, Times, UNLIMITED,
    UNLIMITED_STOPS,
};

/// What a plan should make small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the routes' costs, the fixed costs of the vehicles that work, and the lost prizes.
    #[default]
    Total,
    /// The cost of the dearest route.
    Longest,
}

impl Objective {
    /// Whichever of the two this objective speaks of.
    pub(crate) fn choose<T>(self, total: T, longest: T) -> T {
        match self {
            Self::Total => total,
            Self::Longest => longest,
        }
    }
}

/// Costs, stops, a fleet and an objective. Unless the stops are listed, every location that is no
/// vehicle's start or end is one.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) costs: Costs,
    pub(crate) durations: Option<Costs>,
    pub(crate) distances: Option<Costs>,
    /// Only those that a vehicle uses.
    pub(crate) profiles: Vec<(String, Tables)>,
    /// No leg adds more to a route's cost, where rates or profiles price it. Else 0.
    pub(crate) dearest_leg: f64,
    pub(crate) names: Vec<String>,
    /// Where each task is: the stops, and then each shipment's pickup and delivery. Unless they are `listed`, these ascend.
    pub(crate) stops: Vec<Location>,
    pub(crate) listed: Option<ListedStops>,
    /// In ascending order: the starts and ends of listed vehicles that are not in the fleet, and the
    /// locations that a list of stops lacks. They are no stops.
    pub(crate) left_out: Vec<Location>,
    /// Never empty.
    pub(crate) vehicles: Vec<FleetVehicle>,
    /// Whether the fleet is unlimited. Its `vehicles` are then alike and more can be had,
    /// and one without a stop does not drive: it costs nothing, wherever its end is.
    pub(crate) auto_vehicles: bool,
    pub(crate) ends: Ends,
    pub(crate) objective: Objective,
    /// The least of the vehicles' minimums.
    pub(crate) min_stops: usize,
    /// By stop. Empty if all are 0.
    pub(crate) services: Vec<f64>,
    /// As `services`, of the first kind of load.
    pub(crate) demands: Vec<f64>,
    /// 0 where no task has a load.
    pub(crate) kinds_of_load: usize,
    pub(crate) load_scale: Scale,
    /// `None` where the costs are lengths, and no table gives times.
    pub(crate) times: Option<Times>,
    pub(crate) steadiness: Steadiness,
    pub(crate) revisit: bool,
    pub(crate) rounding: bool,
    pub(crate) step: Option<Step>,
    pub(crate) context: Context,
    pub(crate) notes: Vec<String>,
}

impl Problem {
    /// Begins a problem on `costs`: by default, one vehicle's round trip from the first location.
    pub fn builder(costs: Costs) -> ProblemBuilder {
        ProblemBuilder::new(CostSource::Table(costs))
    }

    /// The locations' names, in the order of the costs' rows.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The travel cost from one row to another. [`f64::INFINITY`] is a forbidden arc.
    ///
    /// # Panics
    /// If there is no such row.
    pub fn cost(&self, from: usize, to: usize) -> f64 {
        assert!(from.max(to) < self.names.len(), "there is no row {}", from.max(to));
        self.costs.between(from, to)
    }

    /// Remarks on how the input was understood, one line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn each_stop(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.stops.len()).map(Node::new)
    }

    /// The stop at `location`, where the stops are not listed.
    pub(crate) fn stop_at(&self, location: Location) -> Option<Node> {
        debug_assert!(self.listed.is_none());
        self.stops.binary_search(&location).ok().map(Node::new)
    }

    pub(crate) fn stop_name(&self, stop: Node) -> &str {
        self.listed.as_ref().map_or(&self.names[self.stops[stop]], |listed| &listed.names[stop])
    }

    /// The time spent at `stop`.
    pub(crate) fn service(&self, stop: Node) -> f64 {
        figure(&self.services, stop)
    }

    pub(crate) fn demand(&self, stop: Node) -> Amount {
        self.load_scale.original(figure(&self.demands, stop))
    }

    /// That of the route at `index` of a plan. A route beyond the list has one like the first.
    pub(crate) fn vehicle_of_route(&self, index: usize) -> &FleetVehicle {
        self.vehicles.get(index).unwrap_or(&self.vehicles[0])
    }

    /// Whether `vehicle` does not drive without a stop.
    pub(crate) fn stays_if_idle(&self, vehicle: &FleetVehicle) -> bool {
        self.auto_vehicles || vehicle.stays_if_idle()
    }

    /// What `vehicle` adds to the total if it has a stop.
    pub(crate) fn fixed_cost(&self, vehicle: &FleetVehicle) -> Amount {
        self.costs.scale().original(vehicle.limits.fixed_cost.unwrap_or(0.0))
    }

    /// At a rate of 1, and rounded down like the costs.
    pub(crate) fn service_units(&self, stop: Node) -> Cost {
        self.costs.scale().units(self.service(stop))
    }

    /// Rounded down.
    pub(crate) fn demand_units(&self, stop: Node) -> Cost {
        self.load_scale.units(figure(&self.demands, stop))
    }

    pub(crate) fn route_limits(&self, vehicle: &FleetVehicle) -> RouteLimits {
        let (limits, scale) = (&vehicle.limits, self.costs.scale());
        RouteLimits {
            min_stops: limits.min_stops.unwrap_or(0).min(UNLIMITED_STOPS),
            max_stops: limits.max_stops.unwrap_or(usize::MAX).min(UNLIMITED_STOPS),
            max_cost: scale.allowed(limits.max_route, Rounding::Lenient),
            capacity: match self.kinds_of_load == 0 {
                true => UNLIMITED,
                false => self.load_scale.allowed(limits.capacity(0), Rounding::Lenient),
            },
            fixed_cost: scale.units(limits.fixed_cost.unwrap_or(0.0)),
        }
    }
}

fn figure(figures: &[f64], stop: Node) -> f64 {
    figures.get(stop.index()).copied().unwrap_or(0.0)
}

/// Their product, which for 0.1 and 3 is 0.3, and not a hair more.
pub(crate) fn rated(figure: f64, rate: f64) -> f64 {
    if rate == 1.0 || rate == 0.0 { figure * rate } else { to_fifteen_digits(figure * rate) }
}

/// Sheds the error that one operation on floats leaves.
pub(in crate::model) fn to_fifteen_digits(number: f64) -> f64 {
    format!("{number:.14e}").parse().expect("a float's own digits")
}
