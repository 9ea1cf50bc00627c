//! The values of keys that are more than one figure.

use super::checks::{check_count, check_figure};
use super::window::{Window, check_windows};
use crate::model::{Error, Place};

pub(crate) const MOST_KINDS_OF_LOAD: usize = 64;
const MOST_BREAKS: usize = 64;

/// One figure for each kind of load.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Loads(pub(crate) Vec<f64>);

impl From<f64> for Loads {
    fn from(load: f64) -> Self {
        Self(vec![load])
    }
}

impl Loads {
    pub(super) fn of(loads: impl IntoIterator<Item = impl Into<f64>>) -> Option<Self> {
        Some(Self(loads.into_iter().map(Into::into).collect()))
    }

    /// `None` where it is infinite, or there is no such kind.
    pub(crate) fn get(loads: &Option<Self>, kind: usize) -> Option<f64> {
        loads.as_ref()?.0.get(kind).filter(|load| load.is_finite()).map(|load| load.abs())
    }

    pub(super) fn check(&self, may_be_infinite: bool) -> Result<(), Error> {
        check_count(self.0.len(), MOST_KINDS_OF_LOAD, "kinds of load")?;
        let loads = self.0.iter().copied();
        loads.filter(|&it| !(may_be_infinite && it == f64::INFINITY)).try_for_each(check_figure)
    }
}

#[cfg(feature = "cli")]
impl schemars::JsonSchema for Loads {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Loads".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({
            "description": "A number, or a list with one for each kind of load. In a capacity, null is no limit.",
            "type": ["number", "array"],
            "minimum": 0,
            "items": {"type": ["number", "null"], "minimum": 0},
            "maxItems": MOST_KINDS_OF_LOAD,
        })
    }
}

/// The weights in a route's cost.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(crate) struct Rates {
    /// For each unit of the costs of its legs. Default: 1.
    #[cfg_attr(feature = "cli", schemars(range(min = 0)))]
    pub(crate) cost: Option<f64>,
    /// For each unit of distance. Default: 0.
    #[cfg_attr(feature = "cli", schemars(range(min = 0)))]
    pub(crate) distance: Option<f64>,
    /// For each unit of service, reloads included. Default: 1, or 0 where `durations` stand beside
    /// `costs`.
    #[cfg_attr(feature = "cli", schemars(range(min = 0)))]
    pub(crate) service: Option<f64>,
    /// For each unit of time from leaving to arriving. Default: 0.
    #[cfg_attr(feature = "cli", schemars(range(min = 0)))]
    pub(crate) duration: Option<f64>,
}

impl Rates {
    pub(crate) const KEYS: [&str; 4] = ["cost", "distance", "service", "duration"];

    /// In the order of [`KEYS`](Self::KEYS).
    pub(crate) fn each(&self) -> [Option<f64>; 4] {
        [self.cost, self.distance, self.service, self.duration]
    }
}

/// A rest that a working vehicle owes if it leaves before the last window closes, and arrives after.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(crate) struct Break {
    #[cfg_attr(feature = "cli", schemars(transform = super::shape::Time))]
    pub(crate) duration: f64,
    /// It begins within one. The last must close.
    pub(crate) windows: Vec<Window>,
    /// It is taken with no more than this on board.
    pub(crate) max_load: Option<Loads>,
    /// Whether a working vehicle takes it and those before it, whenever it leaves and arrives.
    #[cfg_attr(feature = "cli", schemars(with = "Option<bool>"))]
    pub(crate) always: bool,
}

impl Break {
    /// When its last window closes.
    pub(crate) fn close(&self) -> f64 {
        self.windows.last().and_then(|last| last.closes).unwrap_or(f64::INFINITY)
    }

    fn check(&self) -> Result<(), Error> {
        check_figure(self.duration)?;
        check_windows(&self.windows)?;
        self.max_load.iter().try_for_each(|it| it.check(true))?;
        if self.duration == 0.0 && !self.always {
            return Err(Error::bad_input("its duration is 0").fix("give more, or leave it out"));
        }
        if self.close() == f64::INFINITY {
            let error = Error::bad_input("its last window never closes");
            return Err(error.fix("say by when it must begin"));
        }
        Ok(())
    }
}

pub(super) fn check_breaks(breaks: &[Break]) -> Result<(), Error> {
    check_count(breaks.len(), MOST_BREAKS, "breaks")?;
    let check = |(pause, number): (&Break, usize)| {
        pause.check().map_err(|error| error.at(format!("break {number}")))
    };
    breaks.iter().zip(1..).try_for_each(check)
}

/// Where a vehicle can end one trip and begin the next, between any two tasks.
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(crate) struct Reload {
    /// Rows or names. Default: its start.
    #[cfg_attr(feature = "cli", schemars(with = "Option<Vec<serde_json::Value>>"))]
    pub(crate) at: Vec<Place>,
    /// The time that each takes.
    #[cfg_attr(feature = "cli", schemars(transform = super::shape::Time))]
    pub(crate) service: Option<f64>,
    /// How often at most. Default: no limit.
    pub(crate) most: Option<usize>,
}

/// By skill, a length of time.
pub(crate) type Extras = std::collections::BTreeMap<String, f64>;

/// A driver rests before driving, or driving and serving, longer than a limit. It needs one or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema), schemars(deny_unknown_fields))]
pub(crate) struct RestRule {
    #[cfg_attr(feature = "cli", schemars(transform = super::shape::Time))]
    pub(crate) after_driving: Option<f64>,
    #[cfg_attr(feature = "cli", schemars(transform = super::shape::Time))]
    pub(crate) after_working: Option<f64>,
    /// A break that is this long counts too.
    #[cfg_attr(feature = "cli", schemars(transform = super::shape::Time))]
    pub(crate) duration: f64,
    /// In a re-planning, how much of each limit is used up on leaving.
    #[cfg_attr(feature = "cli", schemars(skip))]
    pub(crate) spent: [f64; 2],
}

impl RestRule {
    pub(crate) const KEYS: [&str; 3] = ["after_driving", "after_working", "duration"];

    pub(super) fn times(&self) -> Vec<f64> {
        [self.after_driving, self.after_working]
            .into_iter()
            .flatten()
            .chain([self.duration])
            .chain(self.spent)
            .collect()
    }

    /// The shorter of the two.
    pub(crate) fn limit(&self) -> f64 {
        self.after_driving.into_iter().chain(self.after_working).fold(f64::INFINITY, f64::min)
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        self.times().into_iter().try_for_each(check_figure)?;
        match self.limit().is_finite() && self.limit().min(self.duration) > 0.0 {
            true => Ok(()),
            false => {
                Err(Error::bad_input("it needs a duration, and after_driving or after_working")
                    .fix("give times above 0"))
            }
        }
    }
}
