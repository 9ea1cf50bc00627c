//! Stops and shipments, as the user lists them.

use super::builder_limits::texts;
use super::keys::{Keys, Slot, keys};
use super::values::{Extras, Loads};
use crate::model::{Place, Window};

/// A piece of work at a location, which may hold many. It is also an end of a [`Shipment`].
///
/// Times are in the unit of the travel times.
///
/// ```
/// use fleetbound::{Costs, Options, Problem, Stop, solve};
///
/// let costs = Costs::from_rows(&[[0, 10], [10, 0]])?;
/// let flour = Stop::at(1).name("flour").service(5.0).window(60.0, 90.0);
/// let plan = solve(&Problem::builder(costs).stops([flour]).build()?, &Options::new())?;
/// assert_eq!(plan.routes()[0].visits()[1].begin(), Some(60.0));
/// # Ok::<(), fleetbound::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub(crate) at: Place,
    pub(crate) name: Option<String>,
    pub(crate) terms: Terms,
}

/// Goods that one vehicle picks up and then delivers, within one trip.
#[derive(Clone, Debug, PartialEq)]
pub struct Shipment {
    pub(crate) name: Option<String>,
    pub(crate) pickup: Stop,
    pub(crate) delivery: Stop,
    pub(crate) terms: Terms,
}

macro_rules! setters {
    ($doc:literal $key:ident $setter:ident $type:ty) => {
        impl Stop {
            #[doc = $doc]
            #[must_use]
            pub fn $setter(mut self, value: $type) -> Self {
                self.terms.$key = Some(value);
                self
            }
        }
    };
}

keys! {
    /// What a stop, a shipment or one of its ends asks, in the user's numbers.
    Terms, TaskRules, setters;
    "The time spent there. Default for a stop: the problem's `service`."
    service: Time(f64), set by service;
    "More service, unless the task, reload or start before it was at the same location."
    setup: Time(f64), set by setup;
    "Its service begins within one. They ascend, and may touch but not overlap."
    windows: Spans(Vec<Window>);
    "Its service ends by this time."
    due: Closing(f64), set by due;
    "Lets it miss `due`, or else the close of its last window, at this cost for each unit of time."
    late_cost: Factor(f64), set by late_cost;
    "Lets it miss that by at most so much."
    max_late: Time(f64), set by max_late;
    "Loaded where the trip begins, and left here."
    demand: Load(Loads);
    "Taken from here to where the trip ends."
    pickup: Load(Loads);
    "The start or reload where its trip begins has a begin no sooner than this."
    release: Opening(f64), set by release;
    "The names of stops that come earlier on the same route."
    after: Names(Vec<String>);
    "Of the stops with this label, exactly one is served."
    group: Name(String);
    "The vehicle must have all of these."
    skills: Names(Vec<String>);
    "Only vehicles of these names may serve it."
    vehicles: Names(Vec<String>);
    "Whether it may be left out where it does not fit."
    optional: Flag(bool);
    "Of optional work, that of the higher priority is kept first. Default: 0."
    priority: Count(usize);
    "It may be left out, and the total then grows by this."
    prize: Cost(f64);
    "What is on board from the pickup to the delivery."
    amount: Load(Loads);
    "The longest time on board: from the end of a pickup or a trip's departure, to the begin of a delivery or a trip's arrival."
    max_ride: Time(f64);
    "Those with this label that are served share one vehicle."
    together: Name(String);
    "What kind of goods it is, for `apart`."
    cargo: Name(String);
    "On roads, the vehicle arrives with the stop on its own side, and does not turn round there."
    kerbside: Flag(bool), set by kerbside;
    "By skill, what a vehicle with that skill adds to the service."
    extra_service: Extras(Extras);
    "The same for the setup."
    extra_setup: Extras(Extras);
}

impl Terms {
    pub(crate) const OF_STOP: &[&str] = &[
        "service",
        "setup",
        "windows",
        "due",
        "late_cost",
        "max_late",
        "demand",
        "pickup",
        "release",
        "after",
        "group",
        "skills",
        "vehicles",
        "optional",
        "priority",
        "prize",
        "max_ride",
        "together",
        "cargo",
        "kerbside",
        "extra_service",
        "extra_setup",
    ];
    /// Of a shipment's pickup or delivery.
    pub(crate) const OF_END: &[&str] = &[
        "service",
        "setup",
        "windows",
        "due",
        "late_cost",
        "max_late",
        "kerbside",
        "extra_service",
        "extra_setup",
    ];
    pub(crate) const OF_SHIPMENT: &[&str] = &[
        "skills", "vehicles", "optional", "priority", "prize", "amount", "max_ride", "together",
        "cargo",
    ];

    /// All that its extras could add to its service, and to its setup.
    pub(crate) fn extras(&self) -> impl Iterator<Item = f64> {
        [&self.extra_service, &self.extra_setup]
            .into_iter()
            .flatten()
            .flat_map(|it| it.values().copied())
    }

    pub(crate) fn windows(&self) -> &[Window] {
        self.windows.as_deref().unwrap_or_default()
    }

    /// Other than by the work that it is.
    pub(crate) fn speaks_of_time(&self) -> bool {
        !Self { service: None, setup: None, extra_service: None, extra_setup: None, ..self.clone() }
            .times()
            .is_empty()
    }

    pub(crate) fn has_load(&self) -> bool {
        let loads = [&self.demand, &self.pickup, &self.amount].into_iter().flatten();
        loads.flat_map(|loads| &loads.0).any(|&load| load > 0.0)
    }
}

/// The setters that stops and shipments share.
macro_rules! shared_setters {
    () => {
        /// The vehicle must have all of these.
        #[must_use]
        pub fn skills(mut self, skills: impl IntoIterator<Item = impl Into<String>>) -> Self {
            self.terms.skills = texts(skills);
            self
        }

        /// Only vehicles of these names may serve it.
        #[must_use]
        pub fn vehicles(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
            self.terms.vehicles = texts(names);
            self
        }

        /// Whether it may be left out where it does not fit. Default: the problem's
        /// [`allow_unserved`](crate::ProblemBuilder::allow_unserved).
        #[must_use]
        pub fn optional(mut self, optional: bool) -> Self {
            self.terms.optional = Some(optional);
            self
        }

        /// Of optional work, that of the higher priority is kept first. Default: 0.
        #[must_use]
        pub fn priority(mut self, priority: usize) -> Self {
            self.terms.priority = Some(priority);
            self
        }

        /// The longest time on board. Default: the problem's [`max_ride`](crate::ProblemBuilder::max_ride).
        #[must_use]
        pub fn max_ride(mut self, time: f64) -> Self {
            self.terms.max_ride = Some(time);
            self
        }

        /// Those with this label that are served share one vehicle.
        #[must_use]
        pub fn together(mut self, label: impl Into<String>) -> Self {
            self.terms.together = Some(label.into());
            self
        }

        /// What kind of goods it is, for [`apart`](crate::ProblemBuilder::apart).
        #[must_use]
        pub fn cargo(mut self, label: impl Into<String>) -> Self {
            self.terms.cargo = Some(label.into());
            self
        }

        /// It may be left out, and the total then grows by this.
        #[must_use]
        pub fn prize(mut self, prize: f64) -> Self {
            self.terms.prize = Some(prize);
            self
        }
    };
}

impl Stop {
    /// A stop at the location of this row or name.
    pub fn at(place: impl Into<Place>) -> Self {
        Self { at: place.into(), name: None, terms: Terms::default() }
    }

    /// Its name in the plan. Default: its location's, numbered where that repeats.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// What is loaded where the trip begins, and left here. Default: that of its location in the
    /// problem's [`demands`](crate::ProblemBuilder::demands).
    #[must_use]
    pub fn demand(self, load: f64) -> Self {
        self.demands([load])
    }

    /// The same, with one figure for each kind of load.
    #[must_use]
    pub fn demands(mut self, loads: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        self.terms.demand = Loads::of(loads);
        self
    }

    /// What is taken from here to where the trip ends, with one figure for each kind of load.
    #[must_use]
    pub fn pickups(mut self, loads: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        self.terms.pickup = Loads::of(loads);
        self
    }

    /// Adds a window after any others. Service begins within one, ends included, and a vehicle
    /// that is early waits. `closes` may be [`f64::INFINITY`].
    #[must_use]
    pub fn window(mut self, opens: f64, closes: f64) -> Self {
        self.terms.windows.get_or_insert_default().push(Window::between(opens, closes));
        self
    }

    /// The stops of these names come earlier on the same route.
    #[must_use]
    pub fn after(mut self, stops: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.terms.after = texts(stops);
        self
    }

    /// Of the stops with this label, exactly one is served.
    #[must_use]
    pub fn group(mut self, label: impl Into<String>) -> Self {
        self.terms.group = Some(label.into());
        self
    }

    shared_setters!();
}

impl Shipment {
    /// Each end may have its location, what it asks of the time, and [`kerbside`](Stop::kerbside).
    /// Its name is not used, and [`build`](crate::ProblemBuilder::build) refuses any other setting.
    pub fn new(pickup: Stop, delivery: Stop) -> Self {
        Self { name: None, pickup, delivery, terms: Terms::default() }
    }

    /// Its name in the plan. Default: `shipment 1` and so on.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// What is on board in between, with one figure for each kind of load.
    #[must_use]
    pub fn amount(mut self, loads: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        self.terms.amount = Loads::of(loads);
        self
    }

    shared_setters!();
}
