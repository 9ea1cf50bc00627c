//! A validated, immutable problem.

use super::{
    Amount, Context, Cost, CostSource, Costs, Ends, FleetVehicle, Location, ProblemBuilder,
    RouteLimits, Scale, UNLIMITED, UNLIMITED_STOPS,
};

/// What a plan should make small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the routes' costs, and of the fixed costs of the vehicles that work.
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

/// Costs, a fleet and an objective. Every location that is no vehicle's start or end is a stop.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) costs: Costs,
    pub(crate) names: Vec<String>,
    /// In ascending order.
    pub(crate) stops: Vec<Location>,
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
    /// By location, and 0 for all but the stops. Empty if all are 0.
    pub(crate) services: Vec<f64>,
    /// As `services`.
    pub(crate) demands: Vec<f64>,
    pub(crate) load_scale: Scale,
    pub(crate) revisit: bool,
    pub(crate) rounding: bool,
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

    pub(crate) fn service(&self, location: Location) -> Amount {
        self.costs.scale().original(figure(&self.services, location))
    }

    pub(crate) fn demand(&self, location: Location) -> Amount {
        self.load_scale.original(figure(&self.demands, location))
    }

    /// What `vehicle` adds to the total if it has a stop.
    pub(crate) fn fixed_cost(&self, vehicle: &FleetVehicle) -> Amount {
        self.costs.scale().original(vehicle.limits.fixed_cost.unwrap_or(0.0))
    }

    /// Rounded down, like the costs.
    pub(crate) fn service_units(&self, location: Location) -> Cost {
        self.costs.scale().units(figure(&self.services, location))
    }

    /// Rounded down.
    pub(crate) fn demand_units(&self, location: Location) -> Cost {
        self.load_scale.units(figure(&self.demands, location))
    }

    pub(crate) fn route_limits(&self, vehicle: &FleetVehicle) -> RouteLimits {
        let (limits, scale) = (vehicle.limits, self.costs.scale());
        RouteLimits {
            min_stops: limits.min_stops.unwrap_or(0).min(UNLIMITED_STOPS),
            max_stops: limits.max_stops.unwrap_or(usize::MAX).min(UNLIMITED_STOPS),
            max_cost: scale.ceiling(limits.max_route),
            capacity: match self.demands.is_empty() {
                true => UNLIMITED,
                false => self.load_scale.ceiling(limits.capacity),
            },
            fixed_cost: scale.units(limits.fixed_cost.unwrap_or(0.0)),
        }
    }
}

fn figure(figures: &[f64], location: Location) -> f64 {
    figures.get(location.index()).copied().unwrap_or(0.0)
}
