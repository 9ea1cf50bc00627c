//! A validated, immutable problem.

use super::{Context, CostSource, Costs, Ends, FleetVehicle, Location, ProblemBuilder};

/// What a plan should make small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Objective {
    /// The sum of the routes' costs.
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
    /// The starts and ends of listed vehicles that are not in the fleet. They are no stops.
    pub(crate) left_out: Vec<Location>,
    /// Never empty.
    pub(crate) vehicles: Vec<FleetVehicle>,
    pub(crate) ends: Ends,
    pub(crate) objective: Objective,
    pub(crate) min_stops: usize,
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

    /// Remarks on how the input was understood, one line each.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
