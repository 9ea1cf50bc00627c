//! What binds or prices one route: as the user states it, and in the solvers' whole units.
//!
//! Each key is listed once, below. Its setters, its JSON, its schema, its Python keyword and its
//! place in a pickle all follow from that line.

use crate::model::costs::table::LARGEST_COST;
use crate::model::{Cost, Error, Location, ProblemBuilder, Vehicle, Window};

/// A cost, load or time that no route reaches. A few of them can still be added without overflow.
pub(crate) const UNLIMITED: Cost = 1 << 60;

/// More stops than any problem has.
pub(crate) const UNLIMITED_STOPS: usize = i32::MAX as usize;

/// A key's value, by its kind.
pub(crate) enum Slot<'a> {
    Count(&'a mut Option<usize>),
    Load(&'a mut Option<f64>),
    Cost(&'a mut Option<f64>),
    Time(&'a mut Option<f64>),
    Span(&'a mut Option<Window>),
    Flag(&'a mut Option<bool>),
    Rates(&'a mut Option<Rates>),
}

/// The weights in a route's cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(crate) struct Rates {
    /// For each unit of service. Default: 1, or 0 where `durations` stand beside `costs`.
    #[cfg_attr(feature = "cli", schemars(range(min = 0)))]
    pub(crate) service: Option<f64>,
}

/// What each kind of [`Slot`] adds to the schema of its type.
#[cfg(feature = "cli")]
#[expect(non_snake_case)]
mod shape {
    use schemars::Schema;

    pub(in crate::model) use self::{Cost as Load, Cost as Time};
    pub(in crate::model) use self::{Count as Flag, Count as Rates, Count as Span};

    pub(in crate::model) fn Count(_: &mut Schema) {}

    pub(in crate::model) fn Cost(schema: &mut Schema) {
        schema.insert("minimum".into(), 0.into());
    }
}

macro_rules! limits {
    ($($doc:literal $key:ident: $kind:ident($type:ty) $(, set by $setter:ident)?;)+) => {
        /// One vehicle's limits and rates in the user's numbers, where they are given.
        #[derive(Clone, Copy, Debug, Default)]
        #[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
        pub(crate) struct Limits {
            $(#[doc = $doc] #[cfg_attr(feature = "cli", schemars(transform = shape::$kind))] pub(crate) $key: Option<$type>,)+
        }

        impl Limits {
            pub(crate) const KEYS: [&str; KEY_COUNT] = [$(stringify!($key)),+];

            pub(crate) fn slots(&mut self) -> [(&'static str, Slot<'_>); KEY_COUNT] {
                [$((stringify!($key), Slot::$kind(&mut self.$key))),+]
            }

            pub(crate) fn or(self, fallback: Self) -> Self {
                Self { $($key: self.$key.or(fallback.$key)),+ }
            }

            /// Those on which the two agree.
            pub(crate) fn shared(self, other: Self) -> Self {
                Self { $($key: self.$key.filter(|_| self.$key == other.$key)),+ }
            }
        }

        const KEY_COUNT: usize = [$(stringify!($key)),+].len();

        impl Vehicle {
            $($(
                #[doc = $doc]
                #[must_use]
                pub fn $setter(mut self, value: $type) -> Self {
                    self.limits.$key = Some(value);
                    self
                }
            )?)+
        }

        /// A limit that is set here holds for every vehicle, whatever a file or a [`Vehicle`] says
        /// of it. [`f64::INFINITY`] lifts one. Costs are in the unit of the problem's own.
        impl ProblemBuilder {
            $($(
                #[doc = $doc]
                pub fn $setter(mut self, value: $type) -> Self {
                    self.fleet.limits.$key = Some(value);
                    self
                }
            )?)+
        }
    };
}

limits! {
    "The fewest stops on a route. Default: 0, so a vehicle may stay idle."
    min_stops: Count(usize), set by min_stops;
    "The most stops on a route."
    max_stops: Count(usize), set by max_stops;
    "The most that a route may cost, in travel and service. It binds idle drives too."
    max_route: Cost(f64), set by max_route;
    "The most that the demands of a route's stops may add up to."
    capacity: Load(f64), set by capacity;
    "What a vehicle adds to the total if it has a stop. It is no part of its route's cost."
    fixed_cost: Cost(f64), set by fixed_cost;
    "A vehicle leaves at any time from the first, and is at its end by the second."
    hours: Span(Window);
    "Whether a vehicle without a stop stays where it is, at no cost. Default: it drives to its end."
    stays_if_idle: Flag(bool), set by stays_if_idle;
    "The weights in a route's cost."
    rates: Rates(Rates);
    "The most time that a route may take from leaving to arriving, with its waiting."
    max_duration: Time(f64), set by max_duration;
}

impl PartialEq for Limits {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Limits {}

impl Slot<'_> {
    /// By bits, so that even a NaN, which is only refused later, equals itself.
    fn bits(&self) -> [Option<u64>; 2] {
        let bits = |figure: Option<f64>| figure.map(f64::to_bits);
        match self {
            Self::Count(count) => [count.map(|count| count as u64), None],
            Self::Load(figure) | Self::Cost(figure) | Self::Time(figure) => [bits(**figure), None],
            Self::Span(span) => span.map_or([None; 2], |it| [it.opens, it.closes].map(bits)),
            Self::Flag(flag) => [flag.map(u64::from), None],
            Self::Rates(rates) => [bits(rates.and_then(|rates| rates.service)), None],
        }
    }
}

impl Limits {
    /// Each key's value, in a form that sorts and hashes.
    pub(crate) fn key(mut self) -> [[Option<u64>; 2]; KEY_COUNT] {
        self.slots().map(|(_, slot)| slot.bits())
    }

    /// Without those that say nothing, so that like vehicles have equal limits.
    pub(crate) fn binding(mut self) -> Self {
        for (_, slot) in self.slots() {
            match slot {
                Slot::Count(_) => {}
                Slot::Load(figure) | Slot::Cost(figure) | Slot::Time(figure) => {
                    *figure = figure.filter(|figure| figure.is_finite()).map(f64::abs)
                }
                Slot::Span(span) => *span = span.map(Window::binding).filter(|it| !it.is_open()),
                Slot::Flag(flag) => *flag = flag.filter(|&flag| flag),
                Slot::Rates(rates) => *rates = rates.filter(|rates| rates.service.is_some()),
            }
        }
        Self {
            min_stops: self.min_stops.filter(|&stops| stops > 0),
            fixed_cost: self.fixed_cost.filter(|&cost| cost > 0.0),
            ..self
        }
    }

    /// `place` turns a limit's key into its place in an error.
    pub(crate) fn check(mut self, place: impl Fn(&str) -> String) -> Result<(), Error> {
        self.slots().into_iter().try_for_each(|(key, slot)| {
            let is_given = |figure: &f64| *figure != f64::INFINITY || key == "fixed_cost";
            let checked = match slot {
                Slot::Count(_) | Slot::Flag(_) => Ok(()),
                Slot::Load(figure) | Slot::Cost(figure) | Slot::Time(figure) => {
                    figure.filter(is_given).map_or(Ok(()), check_figure)
                }
                Slot::Span(span) => span.map_or(Ok(()), Window::check),
                Slot::Rates(rates) => rates.and_then(|it| it.service).map_or(Ok(()), check_figure),
            };
            checked.map_err(|error| error.at(place(key)))
        })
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
