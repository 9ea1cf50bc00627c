//! Vehicles: as the user states them, and as a validated problem holds them.

use crate::model::{Limits, Location};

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
    pub(crate) driver: Option<String>,
    pub(crate) start: Option<Place>,
    pub(crate) end: Option<Place>,
    pub(crate) count: Option<usize>,
    /// See [`FleetVehicle::family`].
    pub(crate) family: Option<String>,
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

    /// Who drives it. Only people read that.
    #[must_use]
    pub fn driver(mut self, driver: impl Into<String>) -> Self {
        self.driver = Some(driver.into());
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

    /// Makes it so many like vehicles. With a name, they are `van 1`, `van 2` and so on.
    #[must_use]
    pub fn count(mut self, count: usize) -> Self {
        self.count = Some(count);
        self
    }

    /// The vehicles that it stands for, one by one.
    pub(crate) fn each(&self) -> impl Iterator<Item = Self> {
        let count = self.count.unwrap_or(1);
        (1..=count).map(move |number| {
            let numbered = |name: String| if count > 1 { format!("{name} {number}") } else { name };
            let (name, family) =
                (self.name.clone().map(numbered), self.family.clone().or(self.name.clone()));
            Self { name, family, count: None, ..self.clone() }
        })
    }
}

/// A vehicle with its defaults filled in and its places looked up. `None` is open.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct FleetVehicle {
    pub(crate) name: String,
    pub(crate) driver: Option<String>,
    /// The name of the entry that it is one of, by which a stop can name them all.
    pub(crate) family: Option<String>,
    pub(crate) start: Option<Location>,
    pub(crate) end: Option<Location>,
    /// Only those that bind or cost.
    pub(crate) limits: Limits,
}

impl FleetVehicle {
    pub(crate) fn is_round_trip(&self) -> bool {
        self.start.is_some() && self.start == self.end
    }

    /// Whether it does not drive without a stop.
    pub(crate) fn stays_if_idle(&self) -> bool {
        self.limits.stays_if_idle.is_some()
    }

    pub(crate) fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.family.as_deref() == Some(name)
    }

    /// Whether only their names differ.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.start, self.end, &self.limits) == (other.start, other.end, &other.limits)
    }

    /// Its start and end, unless they are open.
    pub(crate) fn places(&self) -> impl Iterator<Item = Location> + use<> {
        self.start.into_iter().chain(self.end)
    }
}

impl From<&FleetVehicle> for Vehicle {
    fn from(vehicle: &FleetVehicle) -> Self {
        let place = |side: Option<Location>| side.map_or(Place::Open, |at| Place::Row(at.index()));
        Self { limits: vehicle.limits.clone(), driver: vehicle.driver.clone(), ..Self::new() }
            .name(&vehicle.name)
            .start(place(vehicle.start))
            .end(place(vehicle.end))
    }
}
