//! A list with one vehicle, or one kind of vehicle, per row.

mod limits;

use super::day::Setting;
use super::loads::Kind;
use super::roles::OF_VEHICLES;
use super::sheet::Records;
use super::{Sheet, moments, positions, prices};
use crate::formats::reading::Reading;
use crate::formats::table::{Heading, List, Names, SKIPPED_SUMS, Table, Value, split_unit};
use crate::model::wording::{column_flag, quoted};
use crate::model::{Error, Measure, Place, Unit, Vehicle, check_fleet_size};

/// The roles whose cells share their way of writing numbers.
pub(super) const AMOUNTS: [&str; 21] = [
    "capacity",
    "min_stops",
    "max_stops",
    "max_route",
    "shift",
    "max_distance",
    "max_driving",
    "break",
    "rest",
    "rest_after_driving",
    "rest_after_working",
    "reload_service",
    "fixed_cost",
    "count",
    "cost_per_distance",
    "cost_per_hour",
    "speed",
    "travel_speed",
    "work_speed",
    "travel_factor",
    "service_factor",
];

/// For a start or an end that is nowhere in particular.
const OPEN: [&str; 5] = ["open", "any", "anywhere", "none", "null"];

/// A bare `speed` up to this is a factor.
const LARGEST_FACTOR: f64 = 4.0;

fn find_list<'a>(table: &'a Table, reading: &Reading) -> Option<List<'a>> {
    let is_ours = |it: &Heading| {
        reading.names(it)
            || is_capacity(it)
            || OF_VEHICLES.iter().any(|role| role.rank(it).is_some())
    };
    // A title such as "Vehicles" has one cell, above a row of headings.
    let has_several =
        |headings: &[Heading]| headings.iter().filter(|it| !it.text.is_empty()).count() > 1;
    List::find(table, |headings| {
        has_several(headings) && (headings.iter().any(is_ours) || positions::are_in(headings))
    })
    .or_else(|| List::find(table, |headings| headings.iter().any(is_ours)))
}

pub(in crate::formats) fn is_one(table: &Table, reading: &Reading) -> bool {
    find_list(table, reading).is_some_and(|list| list.records().next().is_some())
}

pub(in crate::formats) fn find(table: Table, reading: &Reading) -> Result<Sheet, Error> {
    let list = find_list(&table, reading).ok_or_else(|| {
        let fix = "name its columns, such as name, start, end, capacity or count, or say what they are with --column ROLE=HEADING";
        table.in_sheet(Error::bad_input("the list of vehicles has no header").fix(fix))
    })?;
    let records = Records::of(&list)?;
    let mut sheet = Sheet::new(table, records, OF_VEHICLES, reading);
    sheet.assign_positions(
        ["start_", "end_"],
        &["end", "finish", "destination", "dest", "to"],
        false,
    );
    for column in sheet.free() {
        if let Some(role) = by_heading(&sheet, column) {
            sheet.assign(column, role);
        }
    }
    sheet.assign_by_spelling(|sheet, role, column| {
        role != "capacity" || sheet.heading(column).unit.is_empty()
    });
    Ok(sheet)
}

fn is_capacity(heading: &Heading) -> bool {
    heading.has_word(&["capacity", "payload"]) && heading.cost_unit().is_none()
}

/// The roles that more than a spelling decides.
fn by_heading(sheet: &Sheet, column: usize) -> Option<&'static str> {
    let heading = sheet.heading(column);
    let (key, measure) = (heading.key(), heading.cost_unit().map(Unit::measure));
    let is_load = || Kind::of(sheet, column).is_known() && sheet.holds_amounts(column);
    let is_limit = heading.words.len() < 2 && heading.unit.is_empty()
        || heading.has_word(&["max", "maximum", "limit"]);
    let is_day = matches!(
        (&*key, measure),
        ("" | "working" | "shift" | "max" | "maximum" | "work" | "daily", Some(Measure::Time))
    );
    Some(match &*key {
        "rest" if measure == Some(Measure::Time) => "rest",
        _ if prices::rate_in(heading).is_some() => return prices::rate_in(heading),
        _ if heading.has_word(&["speed"]) && heading.text.contains(['/', '('])
            || heading.has_word(&["kmh", "mph", "kph"]) =>
        {
            "speed"
        }
        _ if (is_day || key == "shift") && sheet.holds_spans(column) => "hours",
        _ if is_day => "shift",
        "max" | "maximum" if measure == Some(Measure::Distance) => "max_distance",
        "start" | "from" if sheet.holds_times(column) => "opens",
        "end" | "to" | "finish" if sheet.holds_times(column) => "closes",
        "reload" if measure == Some(Measure::Time) => "reload_service",
        "amount"
            if sheet
                .cells(column)
                .all(|it| matches!(Value::of(it), Value::Number(..100.0, None))) =>
        {
            sheet.guess(format!(
                "{} is read as the number of such vehicles (else --ignore)",
                sheet.title(column)
            ));
            "count"
        }
        _ if is_capacity(heading)
            || is_limit && measure.is_none() && key != "weight" && is_load() =>
        {
            "capacity"
        }
        _ => return None,
    })
}

impl Sheet {
    /// Drops a last row of sums. A vehicle may be named `Total` too, and start at a place of that name.
    pub(super) fn drop_fleet_sums(&mut self, known: &Names) {
        let (last, sides) =
            (self.rows.len().saturating_sub(1), [self.all("start"), self.all("end")].concat());
        let is_placed = || sides.iter().any(|&it| known.find(&self.text(last, it)).is_some());
        if last > 0 && self.rows[last].is_of_sums() && !is_placed() {
            self.rows.pop();
            self.guess(SKIPPED_SUMS);
        }
    }

    /// The column `speed`, if it holds factors.
    pub(super) fn speed_factor(&self) -> Option<usize> {
        let is_factor = |text: String| {
            text.ends_with('%')
                || text.replace(',', ".").parse::<f64>().is_ok_and(|it| it <= LARGEST_FACTOR)
        };
        let is_bare = |it: usize| {
            self.heading(it).text.eq_ignore_ascii_case("speed") && !self.columns[it].is_said
        };
        self.column("speed")
            .filter(|&it| is_bare(it) && self.is_filled(it) && self.texts(it).all(is_factor))
    }

    /// Settles what such a factor speeds up. `has_machines` if the stops' service is a processing time.
    pub(super) fn settle_speed(&mut self, has_machines: bool) {
        let Some(column) = self.speed_factor() else { return };
        let [work, travel] = ["work_speed", "travel_speed"]
            .map(|role| column_flag(role, &self.heading(column).text));
        if has_machines
            || self.column("name").is_some_and(|it| self.heading(it).has_word(&["machine"]))
        {
            self.guess(format!(
                "{} divides the processing times (else --column {travel})",
                self.title(column)
            ));
        } else {
            let error = Error::bad_input(format!(
                "{} is a factor, but does not say of what",
                self.title(column)
            ));
            self.fault_of(
                column,
                error.fix(format!(
                    "add --column {travel} for travel, or --column {work} for service"
                )),
            );
        }
        self.columns[column].role = Some("work_speed");
    }

    /// By row, in metres per second.
    pub(super) fn speeds(&self) -> Vec<Option<f64>> {
        let size = |text: &str| match text.to_lowercase().replace(' ', "") {
            text if text.contains("mph") || text.contains("mi/h") => {
                Some(("mph", 1609.344 / 3600.0))
            }
            text if text.contains("m/s") => Some(("m/s", 1.0)),
            text if ["km/h", "kmh", "kph", "km_h"].iter().any(|it| text.contains(it)) => {
                Some(("km/h", 1.0 / 3.6))
            }
            _ => None,
        };
        self.each_given(self.column("speed"), |column, cell| {
            let text = cell.text();
            let stated = size(&text).or(size(&self.heading(column).text));
            if stated.is_none() {
                self.guess(format!("{} is read as km/h", self.title(column)));
            }
            let (name, size) = stated.unwrap_or(("km/h", 1.0 / 3.6));
            self.explain(column, name);
            let number = self
                .numbers
                .bare(Value::of_text(split_unit(&text.replace('/', "")).0))
                .filter(|it| (1e-6..1e6).contains(it));
            number
                .map(|it| Some(it * size))
                .ok_or_else(|| self.mismatch(column, cell, "a speed above 0"))
        })
    }

    /// By row, the `start` or `end` that it names.
    pub(super) fn sides(&self, role: &str, known: &Names) -> Vec<Option<Place>> {
        self.each(self.column(role), |_, cell| place(&self.table.text_of(cell), known).map(Some))
    }

    /// One for each row. Each of `sides` has a place by row.
    pub(super) fn vehicles(
        &self,
        sides: [Vec<Option<Place>>; 2],
        known: &Names,
        setting: &Setting,
    ) -> Vec<Vehicle> {
        let (mut seen, [starts, ends]) = (Names::default(), sides);
        if let Some(column) = self.column("name") {
            let named = self.rows.iter().filter(|row| !row.cell(column).is_empty());
            named
                .filter_map(|row| {
                    seen.push(&self.table, row.cell(column), row.number, column).err()
                })
                .for_each(|it| self.fault(it));
        }
        let rows = self
            .labels("name")
            .into_iter()
            .zip(self.labels("driver"))
            .zip(starts.into_iter().zip(ends));
        let rows = rows.zip(self.counts("count")).zip(self.limits(known, setting));
        let mut fleet = Vec::new();
        for (row, ((((name, driver), (start, end)), count), limits)) in rows.enumerate() {
            match check_fleet_size(count.unwrap_or(1).saturating_add(fleet.len()).max(1)) {
                Ok(_) => fleet.extend(
                    Vehicle { name, driver, start, end, count, family: None, limits }.each(),
                ),
                Err(error) => self.fault(self.table.at_row(self.rows[row].number, error)),
            }
        }
        if let Err(error) = check_fleet_size(fleet.len()) {
            self.fault(self.table.in_sheet(error));
        }
        fleet
    }
}

fn place(name: &str, known: &Names) -> Result<Place, Error> {
    match known.find(name) {
        Some(location) => Ok(Place::Row(location)),
        None if OPEN.contains(&name.to_lowercase().as_str()) => Ok(Place::Open),
        None => {
            let is_time = name.contains(':') && moments::when(name).is_some();
            let usual = if is_time {
                "if the column holds times, head it like 'shift start'"
            } else {
                "give a location's name, or open"
            };
            Err(Error::bad_input(format!("no location is named {}", quoted(name)))
                .fix(known.suggestion(name).unwrap_or(usual.into())))
        }
    }
}
