//! One vehicle's part of a plan.

use super::Amount;

/// A route at one location of its path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Visit {
    pub(crate) row: usize,
    /// As opposed to a start or an end.
    pub(crate) is_stop: bool,
    /// The travel from the location before. 0 at the first.
    pub(crate) leg: Amount,
    /// The route's cost on arrival.
    pub(crate) arrival: Amount,
    pub(crate) service: Amount,
    /// The route's cost on leaving: `arrival` and `service`.
    pub(crate) departure: Amount,
    pub(crate) demand: Amount,
    /// The demands so far, this one included.
    pub(crate) load: Amount,
}

/// One vehicle's route.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub(crate) vehicle: String,
    pub(crate) path: Vec<usize>,
    pub(crate) names: Vec<String>,
    pub(crate) walk: Option<Vec<usize>>,
    pub(crate) stop_count: usize,
    /// One for each row of `path`.
    pub(crate) visits: Vec<Visit>,
    pub(crate) cost: Amount,
    pub(crate) load: Amount,
    /// What the vehicle adds to the total besides. 0 if it is idle.
    pub(crate) fixed_cost: Amount,
}

impl Route {
    /// The vehicle's name.
    pub fn vehicle(&self) -> &str {
        &self.vehicle
    }

    /// Row numbers from 0, with the start and the end unless they are open.
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// The names of the locations in [`path`](Self::path).
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Every location passed, where the problem lets routes revisit.
    pub fn walk(&self) -> Option<&[usize]> {
        self.walk.as_deref()
    }

    /// Whether the vehicle has no stop.
    pub fn is_idle(&self) -> bool {
        self.stop_count == 0
    }

    /// The route's travel and service.
    pub fn cost(&self) -> f64 {
        self.cost.to_f64()
    }

    /// The sum of its stops' demands.
    pub fn load(&self) -> f64 {
        self.load.to_f64()
    }

    /// What the vehicle adds to the total besides [`cost`](Self::cost). 0 if it is idle.
    pub fn fixed_cost(&self) -> f64 {
        self.fixed_cost.to_f64()
    }
}
