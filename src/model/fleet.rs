//! Vehicles: as the user states them, and as a validated problem holds them.

use super::{Limits, Location};

/// Where a route starts or ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The location in this row of the costs, from 0.
    Row(usize),
    /// The location of this name. Case and spacing count only where they tell two names apart.
    Named(String),
    /// Nowhere in particular: the route begins or finishes at a stop.
    Open,
}

impl From<usize> for Place {
    fn from(row: usize) -> Self {
        Self::Row(row)
    }
}

impl From<&str> for Place {
    fn from(name: &str) -> Self {
        Self::Named(name.to_owned())
    }
}

impl From<String> for Place {
    fn from(name: String) -> Self {
        Self::Named(name)
    }
}

/// Whether a vehicle must finish at its own end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ends {
    /// Each vehicle finishes at its own end.
    #[default]
    Paired,
    /// Each listed end is used once, by any vehicle.
    Unpaired,
}

/// One vehicle of a fleet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Vehicle {
    pub(crate) name: Option<String>,
    pub(crate) start: Option<Place>,
    pub(crate) end: Option<Place>,
    pub(crate) limits: Limits,
}

impl Vehicle {
    /// A vehicle that starts at the first location and returns to its start.
    pub fn new() -> Self {
        Self::default()
    }

    /// Its name in the plan. The default is its number, from 1.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Where it starts.
    #[must_use]
    pub fn start(mut self, start: impl Into<Place>) -> Self {
        self.start = Some(start.into());
        self
    }

    /// Where it ends. The default is its start.
    #[must_use]
    pub fn end(mut self, end: impl Into<Place>) -> Self {
        self.end = Some(end.into());
        self
    }

    /// The fewest stops on its route. The default is 0, so it may stay idle.
    #[must_use]
    pub fn min_stops(mut self, stops: usize) -> Self {
        self.limits.min_stops = Some(stops);
        self
    }

    /// The most stops on its route.
    #[must_use]
    pub fn max_stops(mut self, stops: usize) -> Self {
        self.limits.max_stops = Some(stops);
        self
    }

    /// The most that its route may cost, in travel and service.
    #[must_use]
    pub fn max_route(mut self, cost: f64) -> Self {
        self.limits.max_route = Some(cost);
        self
    }

    /// The most that the demands of its stops may add up to.
    #[must_use]
    pub fn capacity(mut self, load: f64) -> Self {
        self.limits.capacity = Some(load);
        self
    }

    /// What it adds to the total if it has a stop.
    #[must_use]
    pub fn fixed_cost(mut self, cost: f64) -> Self {
        self.limits.fixed_cost = Some(cost);
        self
    }
}

/// A vehicle with its defaults filled in and its places looked up. `None` is open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FleetVehicle {
    pub(crate) name: String,
    pub(crate) start: Option<Location>,
    pub(crate) end: Option<Location>,
    /// Only those that bind or cost.
    pub(crate) limits: Limits,
}

impl FleetVehicle {
    pub(crate) fn is_round_trip(&self) -> bool {
        self.start.is_some() && self.start == self.end
    }

    /// Whether only their names differ.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.start, self.end, self.limits) == (other.start, other.end, other.limits)
    }

    /// Its start and end, unless they are open.
    pub(crate) fn places(&self) -> impl Iterator<Item = Location> + use<> {
        self.start.into_iter().chain(self.end)
    }
}

impl From<&FleetVehicle> for Vehicle {
    fn from(vehicle: &FleetVehicle) -> Self {
        let place = |side: Option<Location>| side.map_or(Place::Open, |at| Place::Row(at.index()));
        Self { limits: vehicle.limits, ..Self::new() }
            .name(&vehicle.name)
            .start(place(vehicle.start))
            .end(place(vehicle.end))
    }
}
