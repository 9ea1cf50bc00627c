//! The rows of a list of stops, as stops and shipments.

use std::collections::BTreeMap;

use super::cells::items;
use super::day::Setting;
use super::locations::Placed;
use super::{Sheet, skills, times};
use crate::formats::table::Names;
use crate::model::wording::quoted;
use crate::model::{Error, Keys, Measure, Shipment, Stop, Terms, Unit};

/// The roles whose cells share their way of writing numbers.
pub(super) const AMOUNTS: [&str; 10] = [
    "max_ride",
    "service",
    "setup",
    "demand",
    "pickup",
    "late_cost",
    "max_late",
    "priority",
    "prize",
    "pickup_service",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Type {
    Delivery,
    Pickup,
    Depot,
}

impl Type {
    pub(super) fn of(text: &str) -> Option<Self> {
        match &*text.to_lowercase().replace([' ', '-'], "") {
            "delivery" | "deliver" | "drop" | "dropoff" | "d" | "stop" | "customer" | "visit"
            | "service" => Some(Self::Delivery),
            "pickup" | "return" | "returns" | "collection" | "collect" | "backhaul" | "p" => {
                Some(Self::Pickup)
            }
            "depot" | "warehouse" | "yard" => Some(Self::Depot),
            _ => None,
        }
    }
}

/// One row.
pub(super) struct Order {
    pub(super) placed: Placed,
    pub(super) kind: Type,
    pub(super) terms: Terms,
    /// What a shipment's pickup asks.
    pickup: Terms,
    /// That of a shipment on two rows.
    pub(super) label: Option<String>,
}

/// A name in a list, and what it stands for.
pub(super) struct Directory {
    pub(super) names: Names,
    pub(super) meanings: Vec<String>,
    pub(super) thing: &'static str,
}

impl Directory {
    /// Of two entries with one name, the first counts.
    pub(super) fn new(thing: &'static str, entries: Vec<(String, String)>) -> Self {
        let mut seen = std::collections::HashSet::new();
        let (names, meanings): (Vec<_>, _) =
            entries.into_iter().filter(|it| seen.insert(it.0.clone())).unzip();
        Self { names: Names::of(names), meanings, thing }
    }

    /// Without any entries, the names stay as they are, for the problem to check.
    pub(super) fn look_up(&self, text: &str) -> Result<Vec<String>, Error> {
        let find = |name: &str| self.names.find(name).map(|it| self.meanings[it].clone());
        let each = |item: String| {
            let pieces = || item.split(['/', ' ']).filter(|it| !it.is_empty()).map(find).collect();
            let unchecked = || self.meanings.is_empty().then(|| vec![item.clone()]);
            find(&item).map(|it| vec![it]).or_else(pieces).or_else(unchecked).ok_or_else(|| {
                let fix = self
                    .names
                    .suggestion(&item)
                    .unwrap_or("part several names by semicolons".into());
                Error::bad_input(format!("no {} is named {}", self.thing, quoted(&item))).fix(fix)
            })
        };
        match find(text) {
            Some(whole) => Ok(vec![whole]),
            None => items(text)
                .into_iter()
                .map(each)
                .collect::<Result<Vec<_>, _>>()
                .map(|all| all.concat()),
        }
    }
}

impl Sheet {
    /// Whether a column says more than a place, its service and one load.
    pub(super) fn has_further_rules(&self) -> bool {
        let plain = ["name", "lat", "lon", "position", "x", "y", "service", "demand"];
        let is_further =
            |it: &usize| self.columns[*it].role.is_some_and(|role| !plain.contains(&role));
        (0..self.columns.len()).filter(is_further).any(|column| self.is_filled(column))
    }

    pub(super) fn named(&self, role: &str, directory: &Directory) -> Vec<Option<Vec<String>>> {
        self.each(self.column(role), |_, cell| {
            let text = self.table.text_of(cell);
            let says_nothing =
                ["any", "all", "*", "-", "none", "n/a", "[]"].contains(&&*text.to_lowercase());
            match says_nothing && directory.names.find(&text).is_none() {
                true => Ok(None),
                false => {
                    directory.look_up(&text).map(|names| Some(names).filter(|it| !it.is_empty()))
                }
            }
        })
    }

    /// Service counts where the costs are lengths only if it is in lengths too.
    fn services(&self, setting: &Setting) -> Vec<Option<f64>> {
        let (Some(column), None) = (self.column("service"), setting.timeline.unit) else {
            return self.durations("service", setting.timeline.unit);
        };
        let reads_as = |unit| {
            let bare = &self.heading(column).unit;
            self.cells(column)
                .filter_map(|it| self.parsed(column, it, bare).ok())
                .all(|it| it.in_unit(Some(unit)).is_ok())
        };
        let are_lengths = setting.unit.is_some_and(|unit| unit.measure() != Measure::Time);
        if are_lengths && (reads_as(Unit::Seconds) || !reads_as(Unit::Metres)) {
            self.each_given(Some(column), |column, cell| self.parsed(column, cell, "").map(Some));
            let title = self.title(column);
            self.guess(format!("{title} does not count, since the costs are distances (else --speed or --cost time)"));
            self.explain(column, "does not count");
            return vec![None; self.rows.len()];
        }
        self.durations("service", setting.unit)
    }

    /// It is the `list` of this number. Its first `spared` rows may be depots.
    pub(super) fn orders(
        &self,
        list: usize,
        spared: usize,
        placed: Vec<Placed>,
        setting: &Setting,
    ) -> Vec<Order> {
        let (timeline, time) = (&setting.timeline, setting.timeline.unit);
        let mut terms = vec![Terms::default(); self.rows.len()];
        macro_rules! set {
            ($($key:ident: $values:expr),+ $(,)?) => {
                $(terms.iter_mut().zip($values).for_each(|(terms, value)| terms.$key = value);)+
            };
        }
        let days = timeline.days(self, self.column("date"));
        let windows = |roles: [&str; 3], more: Vec<usize>| {
            let [spans, opens, closes] = roles.map(|role| self.all(role));
            let all = timeline.all_windows(self, [[spans, more].concat(), opens, closes], &days);
            all.into_iter().map(|windows| Some(windows).filter(|it| !it.is_empty()))
        };
        let ([demands, pickups], services) =
            (setting.loads.of_stops(list, self), self.services(setting));
        let has_service = services.iter().any(Option::is_some);
        set! {
            service: services.into_iter().map(|it| it.or(has_service.then_some(0.0))),
            setup: self.durations("setup", time),
            windows: windows(["window", "opens", "closes"], self.all("appointment")),
            due: timeline.moments(self, "due", true, &days),
            release: timeline.moments(self, "release", false, &days),
            late_cost: self.rates("late_cost", setting.unit, [time, None]),
            max_late: self.durations("max_late", time),
            demand: demands,
            pickup: pickups,
            after: self.named("after", &setting.stops),
            group: self.labels("group"),
            max_ride: self.durations("max_ride", time),
            together: self.labels("together"),
            cargo: self.labels("cargo"),
            kerbside: self.flags(self.column("kerbside")),
            skills: skills::read(self, &setting.skills),
            vehicles: self.named("vehicles", &setting.vehicles),
            optional: self.flags(self.column("optional")),
            priority: self.counts("priority"),
            prize: self.costs("prize", setting.unit, false),
        }
        // A day without any time is open all day.
        let whole_days =
            timeline.all_windows(self, [self.all("date"), Vec::new(), Vec::new()], &[]);
        for (terms, day) in
            terms.iter_mut().zip(whole_days).filter(|it| !it.0.speaks_of_time() && !it.1.is_empty())
        {
            terms.windows = Some(day);
        }
        for role in ["service", "demand"] {
            for column in self.all(role) {
                self.note_empty_cells(column, role, spared);
            }
        }
        let kinds = self.each(self.column("type"), |column, cell| {
            Type::of(&cell.text())
                .map(Some)
                .ok_or_else(|| self.mismatch(column, cell, "delivery, pickup, return or depot"))
        });
        let pickups = windows(["pickup_window", "pickup_opens", "pickup_closes"], Vec::new())
            .zip(self.durations("pickup_service", time));
        let pickups =
            pickups.map(|(windows, service)| Terms { windows, service, ..Terms::default() });
        let rows =
            placed.into_iter().zip(kinds).zip(terms).zip(pickups).zip(self.labels("shipment"));
        let orders = rows.map(|((((placed, kind), terms), pickup), label)| Order {
            placed,
            kind: kind.unwrap_or(Type::Delivery),
            terms,
            pickup,
            label,
        });
        orders.collect()
    }

    /// Notes what a row says that it cannot have.
    pub(super) fn check(&self, orders: &[Order]) {
        let at = |roles: &[&str]| roles.iter().find_map(|role| self.column(role)).unwrap_or(0);
        let mut ends = BTreeMap::<_, Vec<usize>>::new();
        for (row, order) in orders.iter().enumerate() {
            let terms = Terms { pickup: None, demand: None, ..order.terms.clone() };
            let has_pickup = order.terms.pickup.iter().flat_map(|it| &it.0).any(|&load| load > 0.0);
            let is_foreign =
                |key: &&str| !Terms::OF_END.contains(key) && !Terms::OF_SHIPMENT.contains(key);
            if let Some(key) = terms
                .given()
                .into_iter()
                .find(is_foreign)
                .or(has_pickup.then_some("pickup"))
                .filter(|_| order.is_shipment())
            {
                self.fault_at(
                    row,
                    at(&[key]),
                    Error::bad_input(format!("a shipment can have no {key}"))
                        .fix("leave the cell empty"),
                );
            } else if order.placed.pickup.is_none() && !order.pickup.given().is_empty() {
                let error =
                    Error::bad_input("the row has times for a pickup, but no place for one");
                let column =
                    at(&["pickup_window", "pickup_opens", "pickup_closes", "pickup_service"]);
                self.fault_at(row, column, error.fix("add pickup lat and pickup lon, or pickup at; or say what the column is with --column"));
            } else if let Err(error) = order.terms.check(str::to_owned) {
                self.fault_at(row, at(&times::OF_STOPS), error);
            }
            order.label.iter().for_each(|label| ends.entry(label).or_default().push(row));
        }
        for (label, rows) in ends {
            let count = |kind: Type| rows.iter().filter(|&&row| orders[row].kind == kind).count();
            if rows.len() != 2 || [Type::Pickup, Type::Delivery].map(count) != [1, 1] {
                let error = Error::bad_input(format!(
                    "the shipment {} needs one pickup row and one delivery row",
                    quoted(label)
                ));
                let fix = match self.column("shipment") {
                    Some(_) => "give it both, or leave the cell empty",
                    None => "list both, or neither",
                };
                self.fault_at(rows[0], at(&["shipment"]), error.fix(fix));
            }
        }
    }
}

impl Order {
    pub(super) fn is_shipment(&self) -> bool {
        self.placed.pickup.is_some() || self.label.is_some()
    }

    /// Whether it is the pickup of a shipment on two rows.
    pub(super) fn is_shipments_pickup(&self) -> bool {
        self.label.is_some() && self.kind == Type::Pickup
    }

    /// That of its stop or its shipment.
    pub(super) fn name(&self) -> &str {
        self.label.as_ref().unwrap_or(&self.placed.name)
    }

    /// Takes from an `earlier` row for its place all that it does not say itself.
    pub(super) fn inherit(&mut self, earlier: &Self) {
        self.terms = std::mem::take(&mut self.terms).or(&earlier.terms);
        self.pickup = std::mem::take(&mut self.pickup).or(&earlier.pickup);
        self.placed.pickup = self.placed.pickup.or(earlier.placed.pickup);
        self.label = self.label.take().or_else(|| earlier.label.clone());
        if self.kind == Type::Delivery {
            self.kind = earlier.kind;
        }
    }

    /// The load of a pickup's row is taken on board.
    pub(super) fn stop(&self) -> Stop {
        let mut terms = self.terms.clone();
        if let (Type::Pickup, Some(mut loads)) = (self.kind, terms.demand.clone()) {
            let more = terms.pickup.iter().flat_map(|it| &it.0);
            loads.0.iter_mut().zip(more).for_each(|(load, more)| *load += more);
            terms.demand.iter_mut().for_each(|it| it.0.fill(0.0));
            terms.pickup = Some(loads);
        }
        Stop { terms, ..Stop::at(self.placed.at).name(&self.placed.name) }
    }

    /// `from` is the row of its pickup, where that has one.
    pub(super) fn shipment(&self, from: Option<&Self>) -> Shipment {
        let end = |at: usize, terms: &Terms| Stop {
            terms: terms.clone().only(Terms::OF_END),
            ..Stop::at(at)
        };
        let pickup = match from {
            Some(from) => end(from.placed.at, &from.terms),
            None => end(self.placed.pickup.unwrap_or(0), &self.pickup),
        };
        let both = from.iter().fold(self.terms.clone(), |terms, from| terms.or(&from.terms));
        let loaded = [Some(self), from].into_iter().flatten().find(|it| it.terms.has_load());
        let amount = loaded.unwrap_or(self).terms.demand.clone();
        let terms = Terms { amount, ..both.only(Terms::OF_SHIPMENT) };
        Shipment {
            terms,
            ..Shipment::new(pickup, end(self.placed.at, &self.terms)).name(self.name())
        }
    }
}
