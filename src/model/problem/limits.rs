//! What binds or prices one route: as the user states it, and in the solvers' whole units.

use super::keys::{Keys, Slot, keys};
use super::values::{Break, Loads, Rates, Reload, RestRule};
use crate::model::{Cost, Location, Place, ProblemBuilder, Vehicle, Window};

/// A cost, load or time that no route reaches. A few of them can still be added without overflow.
pub(crate) const UNLIMITED: Cost = 1 << 60;

/// More stops than any problem has.
pub(crate) const UNLIMITED_STOPS: usize = i32::MAX as usize;

macro_rules! setters {
    ($doc:literal $key:ident $setter:ident $type:ty) => {
        impl Vehicle {
            #[doc = $doc]
            #[must_use]
            pub fn $setter(mut self, value: $type) -> Self {
                self.limits.$key = Some(value);
                self
            }
        }

        impl ProblemBuilder {
            #[doc = $doc]
            /// It holds for every vehicle, whatever a file or a [`Vehicle`] says.
            pub fn $setter(mut self, value: $type) -> Self {
                self.fleet.limits.$key = Some(value);
                self
            }
        }
    };
}

keys! {
    /// One vehicle's limits and rates in the user's numbers, where they are given.
    Limits, VehicleRules, setters;
    "The fewest tasks on a route. Default: 0, so a vehicle may stay idle."
    min_stops: Count(usize), set by min_stops;
    "The most tasks on a route."
    max_stops: Count(usize), set by max_stops;
    "The most that a route may cost. It binds idle drives too."
    max_route: Cost(f64), set by max_route;
    "The most that a vehicle carries at any point of a trip."
    capacity: Load(Loads);
    "What a vehicle adds to the total if it has a stop. It is no part of its route's cost."
    fixed_cost: Cost(f64), set by fixed_cost;
    "A vehicle leaves at any time from the first, and is at its end by the second."
    hours: Span(Window);
    "Whether a vehicle without a stop stays where it is, at no cost. Default: it drives to its end."
    stays_if_idle: Flag(bool), set by stays_if_idle;
    "The weights in a route's cost."
    rates: Rates(Rates);
    "The most time that a route may take from leaving to arriving, with waiting and breaks."
    max_duration: Time(f64), set by max_duration;
    "The most that the distances of a route's legs may add up to."
    max_distance: Length(f64), set by max_distance;
    "A vehicle leaves no later than this."
    leave_by: Closing(f64), set by leave_by;
    "A vehicle's breaks, in order."
    breaks: Breaks(Vec<Break>);
    "Where a vehicle can end one trip and begin the next."
    reload: Reload(Reload);
    "The name of the profile whose tables a vehicle uses."
    profile: Name(String);
    "What a vehicle can do."
    skills: Names(Vec<String>);
    "The names of the stops with which a route must begin, in order."
    first: Names(Vec<String>);
    "Multiplies a vehicle's travel times, and so its costs where those are the times."
    travel_factor: Factor(f64), set by travel_factor;
    "Multiplies the service and the setup of a vehicle's tasks."
    service_factor: Factor(f64), set by service_factor;
    "The most time that a working vehicle may spend on travel."
    max_driving: Time(f64), set by max_driving;
    "When a working vehicle's driver must rest, and for how long."
    rest: Rest(RestRule);
}

impl Vehicle {
    /// Its driver rests for `duration` before driving longer than `after_driving`, or driving and
    /// serving longer than `after_working`. One of the two must be given.
    #[must_use]
    pub fn rest(
        mut self,
        duration: f64,
        after_driving: Option<f64>,
        after_working: Option<f64>,
    ) -> Self {
        self.limits.rest =
            Some(RestRule { after_driving, after_working, duration, ..RestRule::default() });
        self
    }
}

impl Limits {
    /// Without those that say nothing, so that like vehicles have equal limits.
    pub(crate) fn binding(self) -> Self {
        let limits = self.tidied();
        Self {
            min_stops: limits.min_stops.filter(|&stops| stops > 0),
            fixed_cost: limits.fixed_cost.filter(|&cost| cost > 0.0),
            stays_if_idle: limits.stays_if_idle.filter(|&stays| stays),
            travel_factor: limits.travel_factor.filter(|&factor| factor != 1.0),
            service_factor: limits.service_factor.filter(|&factor| factor != 1.0),
            ..limits
        }
    }

    /// What a plan's record of them may add to a problem. It cannot grant itself the rest.
    pub(super) fn recorded(&self) -> Self {
        let (reload, profile, skills, travel_factor, service_factor) = Default::default();
        Self { reload, profile, skills, travel_factor, service_factor, ..self.clone() }
    }

    /// Those on which the two agree.
    pub(crate) fn shared(mut self, other: &Self) -> Self {
        if self != *other {
            let differs: Vec<_> =
                self.words().into_iter().zip(other.words()).map(|(own, its)| own != its).collect();
            let slots = self.slots().into_iter().zip(differs);
            slots.filter(|(_, differs)| *differs).for_each(|((_, slot), _)| slot.clear());
        }
        self
    }

    /// That for one `kind` of load.
    pub(crate) fn capacity(&self, kind: usize) -> Option<f64> {
        Loads::get(&self.capacity, kind)
    }

    pub(crate) fn breaks(&self) -> &[Break] {
        self.breaks.as_deref().unwrap_or_default()
    }

    /// Once the fleet is settled.
    pub(crate) fn reload_places(&self) -> impl Iterator<Item = Location> {
        let row =
            |at: &Place| if let Place::Row(row) = *at { Some(Location::new(row)) } else { None };
        self.reload.iter().flat_map(|reload| &reload.at).filter_map(row)
    }

    pub(crate) fn reload_service(&self) -> f64 {
        self.reload.as_ref().and_then(|reload| reload.service).unwrap_or(0.0)
    }
}

/// A figure that each stop has, such as its service or its demand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PerStop {
    All(f64),
    /// One per location.
    Each(Vec<f64>),
}

impl PerStop {
    pub(in crate::model) fn at(&self, location: Location) -> f64 {
        match self {
            Self::All(figure) => *figure,
            Self::Each(figures) => figures[location],
        }
    }
}

/// One vehicle's limits in whole units. Where it has none they are [`UNLIMITED_STOPS`] and
/// [`UNLIMITED`].
///
/// Where figures were rounded into units, every route that keeps a limit in the user's numbers
/// keeps it here, so bounds may use it. For the converse ask `Network::excess`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RouteLimits {
    pub(crate) min_stops: usize,
    pub(crate) max_stops: usize,
    /// On travel and service, without the fixed cost.
    pub(crate) max_cost: Cost,
    pub(crate) capacity: Cost,
    /// Paid if the vehicle has a stop. It counts in the total, never in a route's cost.
    pub(crate) fixed_cost: Cost,
}

impl RouteLimits {
    /// Whether anything caps the route.
    pub(crate) fn has_ceiling(&self) -> bool {
        self.max_stops < UNLIMITED_STOPS || self.max_cost < UNLIMITED || self.capacity < UNLIMITED
    }
}
