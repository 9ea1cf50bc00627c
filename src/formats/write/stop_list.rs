//! The drivers' stop lists as a table, and that table as CSV.

use std::io::{self, Write};

use super::guard::write_row;
use super::mark_as_unicode;
use crate::formats::keyword::Keyword;
use crate::formats::table::marked;
use crate::model::{Amount, Call, Clock, Plan, Positions, Route};

pub(super) enum Entry {
    Text(String),
    Number(Amount),
    /// In the unit of the costs.
    Cost(Amount),
    Time(Clock),
}

impl Entry {
    pub(super) fn count(count: usize) -> Self {
        Self::Number(Amount::Exact { units: count as i128, decimals: 0 })
    }

    pub(super) fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Number(amount) | Self::Cost(amount) => amount.to_string(),
            Self::Time(clock) => clock.to_string(),
        }
    }
}

type Reading<'a> = Box<dyn Fn(&Route, &Call) -> Entry + 'a>;

/// The columns that say something of one plan.
pub(super) struct Columns<'a> {
    pub(super) headings: Vec<String>,
    readings: Vec<Reading<'a>>,
}

impl<'a> Columns<'a> {
    /// The headings of costs end in `unit`.
    pub(super) fn new(plan: &'a Plan, unit: &str) -> Self {
        let mut columns = Self { headings: Vec::new(), readings: Vec::new() };
        columns.add("vehicle", |route, _| Entry::Text(route.vehicle.clone()));
        columns.add("order", |_, call| Entry::count(call.order));
        columns.add("kind", |_, call| Entry::Text(call.role.word().into()));
        columns.add("name", |_, call| Entry::Text(call.name.into()));
        if plan.context.departure.is_some() {
            columns
                .add("arrival", |_, call| call.arrival.map_or(Entry::Text("".into()), Entry::Time));
        }
        columns.add(&format!("leg{unit}"), |_, call| Entry::Cost(call.visit.leg));
        if plan.has_service() {
            columns.add(&format!("service{unit}"), |_, call| Entry::Cost(call.visit.service));
        }
        columns.add(&format!("running cost{unit}"), |_, call| Entry::Cost(call.visit.departure));
        if plan.has_loads() {
            columns.add("demand", |_, call| Entry::Number(call.visit.demand));
            columns.add("load", |_, call| Entry::Number(call.visit.load));
        }
        if plan.solved_with.revisit {
            columns.add("via", |_, call| Entry::Text(plan.via(call)));
        }
        columns
    }

    pub(super) fn with_the_lists_own(mut self, plan: &'a Plan) -> Self {
        for column in &plan.context.sites.columns {
            self.add(&column.heading, |_, call| Entry::Text(column.cells[call.visit.row].clone()));
        }
        self
    }

    pub(super) fn with_positions(mut self, plan: &'a Plan) -> Self {
        let number = |value| Entry::Number(Amount::Real(value));
        match &plan.context.sites.positions {
            Some(Positions::Earth(places)) => {
                self.add("lat", move |_, call| number(places[call.visit.row].lat));
                self.add("lon", move |_, call| number(places[call.visit.row].lon));
            }
            Some(Positions::Plane(places)) => {
                self.add("x", move |_, call| number(places[call.visit.row][0]));
                self.add("y", move |_, call| number(places[call.visit.row][1]));
            }
            None => {}
        }
        self
    }

    /// A heading that is taken, such as a list's own `order`, gets a number.
    fn add(&mut self, heading: &str, reading: impl Fn(&Route, &Call) -> Entry + 'a) {
        let is_free = |new: &String| !self.headings.iter().any(|old| old.eq_ignore_ascii_case(new));
        let numbered = (2..).map(|number| format!("{heading} {number}"));
        let free = std::iter::once(heading.into()).chain(numbered).find(is_free);
        self.headings.extend(free);
        self.readings.push(Box::new(reading));
    }

    pub(super) fn row(&self, route: &Route, call: &Call) -> Vec<Entry> {
        self.readings.iter().map(|reading| reading(route, call)).collect()
    }

    /// The rows of each route, for a file that is to be read back.
    pub(super) fn lists(&self, plan: &Plan) -> impl Iterator<Item = Vec<Vec<Entry>>> {
        let names = marked(plan.location_names.iter().map(String::as_str));
        let vehicles = marked(plan.routes.iter().map(Route::vehicle));
        plan.routes.iter().zip(vehicles).enumerate().map(move |(index, (route, vehicle))| {
            let row =
                |call: &Call| self.row(route, &Call { name: &names[call.visit.row], ..*call });
            let mut rows: Vec<_> = plan.calls(index).iter().map(row).collect();
            // An idle vehicle with an open start and end calls nowhere, but it is one of the fleet.
            if rows.is_empty() {
                rows.push(self.headings.iter().map(|_| Entry::Text(String::new())).collect());
            }
            rows.iter_mut().for_each(|row| row[0] = Entry::Text(vehicle.to_string()));
            rows
        })
    }
}

/// What follows the heading of a column of costs.
pub(super) fn unit_suffix(plan: &Plan) -> String {
    plan.context.unit.map(|unit| format!(" ({})", unit.symbol())).unwrap_or_default()
}

pub(crate) fn csv(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let columns =
        Columns::new(plan, &unit_suffix(plan)).with_the_lists_own(plan).with_positions(plan);
    let mut rows = vec![columns.headings.clone()];
    rows.extend(columns.lists(plan).flatten().map(|row| row.iter().map(Entry::text).collect()));
    mark_as_unicode(rows.iter().flatten().map(String::as_str), out)?;
    rows.iter().try_for_each(|row| write_row(row, out))
}
