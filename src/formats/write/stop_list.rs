//! The drivers' stop lists as a table, and that table as CSV.

use std::collections::HashMap;
use std::io::{self, Write};

use super::guard::write_row;
use super::mark_as_unicode;
use crate::formats::json::Json;
use crate::formats::keyword::Keyword;
use crate::formats::stop_list::UNSERVED;
use crate::formats::table::marked;
use crate::model::{Amount, Call, Clock, Line, Moment, Plan, Positions, Role, Route, Window};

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

impl From<Entry> for Json {
    fn from(entry: Entry) -> Self {
        match entry {
            Entry::Number(amount) | Entry::Cost(amount) => amount.into(),
            Entry::Text(_) | Entry::Time(_) => Self::Text(entry.text()),
        }
    }
}

impl From<Option<Moment>> for Entry {
    fn from(moment: Option<Moment>) -> Self {
        match moment {
            Some(Moment::Clock(clock)) => Self::Time(clock),
            Some(Moment::Number(time)) => Self::Number(time),
            None => Self::Text(String::new()),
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
    pub(super) fn all(plan: &'a Plan, unit: &str) -> Self {
        Self::of_calls(plan, unit).with_positions(plan).with_capacities(plan)
    }

    /// Those on the calls themselves, and then the lists' own.
    pub(super) fn of_calls(plan: &'a Plan, unit: &str) -> Self {
        let mut columns = Self { headings: Vec::new(), readings: Vec::new() };
        columns.add("vehicle", |route, _| Entry::Text(route.vehicle.clone()));
        columns.add("order", |_, call| Entry::count(call.order));
        columns.add("kind", |_, call| Entry::Text(call.role.word().into()));
        columns.add("name", |_, call| Entry::Text(call.name.into()));
        if plan.routes.iter().flat_map(|route| &route.visits).any(|visit| visit.name.is_some()) {
            columns.add("at", |_, call| Entry::Text(plan.location_names[call.visit.row].clone()));
        }
        if plan.routes.iter().any(|route| route.driver.is_some()) {
            columns.add("driver", |route, _| Entry::Text(route.driver.clone().unwrap_or_default()));
        }
        let shown =
            if plan.context.has_timetable { 3 } else { usize::from(plan.context.shows_times()) };
        for (place, heading) in
            ["arrival", "begin", "departure"].into_iter().enumerate().take(shown)
        {
            columns.add(heading, move |_, call| call.times.map(|times| times[place]).into());
        }
        if plan.has_windows() {
            let moment =
                |time: Option<f64>| time.map(|time| plan.context.moment(Amount::of(time))).into();
            columns.add("opens", move |_, call| moment(window_met(call).and_then(|it| it.opens)));
            columns.add("closes", move |_, call| moment(window_met(call).and_then(|it| it.closes)));
        }
        let visits = || plan.routes.iter().flat_map(|route| &route.visits);
        if visits().any(|visit| visit.due.is_some()) {
            columns.add("due", |_, call| plan.due(call.visit).into());
        }
        if visits().any(|visit| visit.lateness.is_some()) {
            columns
                .add("late", |_, call| Entry::Number(call.visit.lateness.unwrap_or(Amount::ZERO)));
        }
        if visits().any(|visit| visit.ride.is_some()) {
            columns.add("ride", |_, call| {
                call.visit.ride.map_or(Entry::Text(String::new()), Entry::Number)
            });
        }
        columns.add(&format!("leg{unit}"), |_, call| Entry::Cost(call.visit.leg));
        if plan.has_service() {
            columns.add(&format!("service{unit}"), |_, call| Entry::Cost(call.visit.service));
        }
        columns
            .add(&format!("running cost{unit}"), |_, call| Entry::Cost(call.visit.cost_on_leaving));
        for kind in 0..plan.kinds_on_board() {
            let heading = load_heading(plan, "on board", kind);
            columns.add(&heading, move |_, call| Entry::Number(call.visit.on_board[kind]));
        }
        if plan.has_loads() && plan.kinds_on_board() == 0 {
            columns.add("demand", |_, call| Entry::Number(call.visit.demand));
            columns.add("load", |_, call| Entry::Number(call.visit.load));
        }
        if plan.solved_with.revisit {
            columns.add("via", |_, call| Entry::Text(plan.via(call)));
        }
        for column in &plan.context.sites.columns {
            columns.add(&column.heading, |_, call| {
                Entry::Text(plan.context.sites.cell(column, call.visit).into())
            });
        }
        columns
    }

    fn with_positions(mut self, plan: &'a Plan) -> Self {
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

    /// These come last, so that a program finds the other columns where they have always been.
    fn with_capacities(mut self, plan: &'a Plan) -> Self {
        let fleet = &plan.solved_with.vehicles;
        let limits: HashMap<&str, _> = fleet.iter().map(|it| (&*it.name, &it.limits)).collect();
        let kinds = 0..plan.kinds_on_board().max(usize::from(plan.has_loads()));
        for kind in kinds.filter(|&kind| fleet.iter().any(|it| it.limits.capacity(kind).is_some()))
        {
            if plan.kinds_on_board() == 0 {
                self.add("on board", |route, call| Entry::Number(route.carried(call.visit)[0]));
            }
            let limits = limits.clone();
            self.add(&load_heading(plan, "capacity", kind), move |route, _| {
                let capacity = limits.get(route.vehicle()).and_then(|it| it.capacity(kind));
                capacity.map_or(Entry::Text(String::new()), |it| Entry::Number(Amount::of(it)))
            });
        }
        self
    }

    fn add(&mut self, heading: &str, reading: impl Fn(&Route, &Call) -> Entry + 'a) {
        self.headings.push(self.free_heading(heading));
        self.readings.push(Box::new(reading));
    }

    /// One that is taken, such as a list's own `order`, gets a number.
    fn free_heading(&self, heading: &str) -> String {
        let is_free = |new: &String| !self.headings.iter().any(|old| old.eq_ignore_ascii_case(new));
        let numbered = (2..).map(|number| format!("{heading} {number}"));
        let mut all = std::iter::once(heading.into()).chain(numbered);
        all.find(is_free).expect("the numbers do not end")
    }

    pub(super) fn row(&self, route: &Route, call: &Call) -> Vec<Entry> {
        self.readings.iter().map(|reading| reading(route, call)).collect()
    }

    pub(super) fn break_row(&self, route: &Route, times: &[Moment; 3]) -> Vec<Entry> {
        let entry = |heading: &String| match ["arrival", "begin", "departure"]
            .iter()
            .position(|it| it == heading)
        {
            Some(place) => Some(times[place]).into(),
            None if heading == "vehicle" => Entry::Text(route.vehicle.clone()),
            None => Entry::Text(if heading == "kind" { Role::Break.word() } else { "" }.into()),
        };
        self.headings.iter().map(entry).collect()
    }

    /// The rows of each route, for a file that is to be read back.
    pub(super) fn lists(&self, plan: &Plan) -> impl Iterator<Item = Vec<Vec<Entry>>> {
        let names = marked(plan.location_names.iter().map(String::as_str));
        let vehicles = marked(plan.routes.iter().map(Route::vehicle));
        let own = plan.routes.iter().flat_map(|it| &it.visits).filter_map(|it| it.name());
        let own = std::collections::BTreeSet::from_iter(own);
        let own: HashMap<_, _> = own.iter().copied().zip(marked(own.iter().copied())).collect();
        plan.routes.iter().zip(vehicles).enumerate().map(move |(index, (route, vehicle))| {
            let name =
                |call: &Call| call.visit.name().map_or(&names[call.visit.row], |it| &own[it]);
            let row = |line: &Line| match line {
                Line::Call(call) => self.row(route, &Call { name: name(call), ..*call }),
                Line::Break(times) => self.break_row(route, times),
            };
            let mut rows: Vec<_> = plan.lines(index).iter().map(row).collect();
            // An idle vehicle with an open start and end calls nowhere, but it is one of the fleet.
            if rows.is_empty() {
                rows.push(self.headings.iter().map(|_| Entry::Text(String::new())).collect());
            }
            rows.iter_mut().for_each(|row| row[0] = Entry::Text(vehicle.to_string()));
            rows
        })
    }
}

fn load_heading(plan: &Plan, what: &str, kind: usize) -> String {
    let label = plan.context.loads.get(kind).filter(|label| !label.is_empty());
    label.map_or(what.into(), |label| format!("{what} ({label})"))
}

/// The window in which the service begins, or else the last.
fn window_met<'a>(call: &Call<'a>) -> Option<&'a Window> {
    let is_ahead =
        |window: &&Window| window.closes.is_none() || window.closes >= call.visit.begin();
    call.visit.windows.iter().find(is_ahead).or(call.visit.windows.last())
}

/// What follows the heading of a column of costs.
pub(super) fn unit_suffix(plan: &Plan) -> String {
    plan.context.unit.map(|unit| format!(" ({})", unit.symbol())).unwrap_or_default()
}

pub(crate) fn csv(plan: &Plan, out: &mut dyn Write) -> io::Result<()> {
    let columns = Columns::all(plan, &unit_suffix(plan));
    let mut rows = vec![columns.headings.clone()];
    rows.extend(columns.lists(plan).flatten().map(|row| row.iter().map(Entry::text).collect()));
    if !plan.unserved.is_empty() {
        rows.iter_mut().for_each(|row| row.push(String::new()));
        let last = rows[0].len() - 1;
        rows[0][last] = "why unserved".into();
        rows.extend(plan.unserved.iter().map(|it| {
            let mut row = vec![String::new(); last + 1];
            (row[2], row[3], row[last]) = (UNSERVED.into(), it.name().into(), it.reason().into());
            row
        }));
    }
    mark_as_unicode(rows.iter().flatten().map(String::as_str), out)?;
    rows.iter().try_for_each(|row| write_row(row, out))
}
