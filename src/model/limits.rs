//! What binds one route: as the user states it, and in the solvers' whole units.

use super::costs::LARGEST_COST;
use super::{Cost, Error};

/// A cost or load that no route reaches. A few of them can still be added without overflow.
pub(crate) const UNLIMITED: Cost = 1 << 60;

/// More stops than any problem has.
pub(crate) const UNLIMITED_STOPS: usize = i32::MAX as usize;

/// One vehicle's limits in the user's numbers, where they are given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Limits {
    pub(crate) min_stops: Option<usize>,
    pub(crate) max_stops: Option<usize>,
    pub(crate) max_route: Option<f64>,
    pub(crate) capacity: Option<f64>,
    pub(crate) fixed_cost: Option<f64>,
}

impl PartialEq for Limits {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Limits {}

impl Limits {
    /// By bits, so that even a NaN, which is only refused later, equals itself.
    pub(super) fn key(&self) -> ([Option<usize>; 2], [Option<u64>; 3]) {
        let figures = [self.max_route, self.capacity, self.fixed_cost];
        ([self.min_stops, self.max_stops], figures.map(|figure| figure.map(f64::to_bits)))
    }

    pub(crate) fn or(self, fallback: Self) -> Self {
        Self {
            min_stops: self.min_stops.or(fallback.min_stops),
            max_stops: self.max_stops.or(fallback.max_stops),
            max_route: self.max_route.or(fallback.max_route),
            capacity: self.capacity.or(fallback.capacity),
            fixed_cost: self.fixed_cost.or(fallback.fixed_cost),
        }
    }

    /// Those on which the two agree.
    pub(crate) fn shared(self, other: Self) -> Self {
        fn both<T: PartialEq + Copy>(one: Option<T>, other: Option<T>) -> Option<T> {
            one.filter(|_| one == other)
        }
        Self {
            min_stops: both(self.min_stops, other.min_stops),
            max_stops: both(self.max_stops, other.max_stops),
            max_route: both(self.max_route, other.max_route),
            capacity: both(self.capacity, other.capacity),
            fixed_cost: both(self.fixed_cost, other.fixed_cost),
        }
    }

    /// Without those that say nothing, so that like vehicles have equal limits.
    pub(crate) fn binding(self) -> Self {
        let finite = |limit: Option<f64>| limit.filter(|limit| limit.is_finite()).map(f64::abs);
        Self {
            min_stops: self.min_stops.filter(|&stops| stops > 0),
            max_stops: self.max_stops,
            max_route: finite(self.max_route),
            capacity: finite(self.capacity),
            fixed_cost: self.fixed_cost.filter(|&cost| cost > 0.0),
        }
    }

    /// `place` turns a limit's key into its place in an error.
    pub(crate) fn check(&self, place: impl Fn(&str) -> String) -> Result<(), Error> {
        let unless_lifted = |limit: Option<f64>| limit.filter(|&limit| limit != f64::INFINITY);
        for (key, figure) in [
            ("max_route", unless_lifted(self.max_route)),
            ("capacity", unless_lifted(self.capacity)),
            ("fixed_cost", self.fixed_cost),
        ] {
            figure.map_or(Ok(()), check_figure).map_err(|error| error.at(place(key)))?;
        }
        Ok(())
    }
}

/// Refuses what cannot be a limit, a service, a demand or a fixed cost.
pub(crate) fn check_figure(figure: f64) -> Result<(), Error> {
    let (cause, fix) = match figure {
        0.0..=LARGEST_COST => return Ok(()),
        ..0.0 => (format!("{figure} is negative"), "give 0 or more"),
        _ if figure.is_nan() => ("NaN is not a number".into(), "give 0 or more"),
        _ => (format!("{figure:e} is above the limit of {LARGEST_COST:e}"), "use a larger unit"),
    };
    Err(Error::bad_input(cause).fix(fix))
}

/// A figure that each stop has, such as its service or its demand.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PerStop {
    All(f64),
    /// One per location.
    Each(Vec<f64>),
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
