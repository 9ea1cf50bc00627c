//! A list with one vehicle, or one kind of vehicle, per row.

use super::cells::{flag, items};
use super::day::Setting;
use super::loads::Kind;
use super::roles::OF_VEHICLES;
use super::sheet::Records;
use super::{Sheet, moments, positions, prices, skills};
use crate::formats::reading::Reading;
use crate::formats::table::{Cell, Heading, List, Names, SKIPPED_SUMS, Table, Value, split_unit};
use crate::model::wording::{column_flag, quoted};
use crate::model::{
    Break, Error, Limits, Measure, Place, Rates, Reload, RestRule, Unit, Vehicle, Window,
    check_fleet_size,
};

/// The roles whose cells share their way of writing numbers.
pub(super) const AMOUNTS: [&str; 15] = [
    "capacity",
    "min_stops",
    "max_stops",
    "max_route",
    "shift",
    "max_distance",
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
        by_heading(&sheet, column).into_iter().for_each(|role| sheet.assign(column, role));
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
        check_fleet_size(fleet.len())
            .err()
            .into_iter()
            .for_each(|error| self.fault(self.table.in_sheet(error)));
        fleet
    }

    fn limits(&self, known: &Names, setting: &Setting) -> Vec<Limits> {
        let (timeline, mut all) = (&setting.timeline, vec![Limits::default(); self.rows.len()]);
        macro_rules! set {
            ($($key:ident: $values:expr),+ $(,)?) => {
                $(all.iter_mut().zip($values).for_each(|(limits, value)| limits.$key = value);)+
            };
        }
        let count =
            |role| self.each_limit(self.column(role), |column, cell| self.count(column, cell));
        let hours = timeline.all_windows(
            self,
            ["hours", "opens", "closes"].map(|role| self.all(role)),
            &[],
        );
        for row in (0..hours.len()).filter(|&row| hours[row].len() > 1) {
            let error = Error::bad_input("a vehicle has one span of hours")
                .fix("give it a break, or a row for each shift");
            self.fault_at(row, self.column("hours").unwrap_or(0), error);
        }
        let product = |factors: Vec<Option<f64>>, divisors: Vec<Option<f64>>| -> Vec<Option<f64>> {
            let each = factors.into_iter().zip(divisors);
            each.map(|(factor, divisor)| {
                factor.or(divisor).map(|_| factor.unwrap_or(1.0) / divisor.unwrap_or(1.0))
            })
            .collect()
        };
        let speeds = setting
            .speeds
            .iter()
            .map(|own| own.zip(setting.speed).map(|(own, base)| own / base))
            .collect();
        set! {
            min_stops: count("min_stops"),
            max_stops: count("max_stops"),
            capacity: setting.loads.capacities(self),
            max_route: self.costs("max_route", setting.unit, true),
            max_duration: self.ceilings("shift", timeline.unit, setting),
            max_distance: self.ceilings("max_distance", setting.length_unit, setting),
            fixed_cost: self.costs("fixed_cost", setting.unit, false),
            hours: hours.iter().map(|all| all.first().copied()),
            leave_by: timeline.moments(self, "leave_by", true, &[]),
            breaks: self.breaks(setting),
            max_driving: self.ceilings("max_driving", timeline.unit, setting),
            rest: self.rests(setting),
            reload: self.reloads(known, timeline.unit),
            skills: skills::read(self, &setting.skills),
            first: self.named("first", &setting.stops),
            profile: if setting.profiles.is_empty() { self.labels("profile") } else { setting.profiles.clone() },
            stays_if_idle: self.flags(self.column("stays_if_idle")),
            travel_factor: product(product(self.factors("travel_factor"), self.factors("travel_speed")), speeds),
            service_factor: product(self.factors("service_factor"), self.factors("work_speed")),
            rates: self.money_rates(setting),
        }
        if self.has_sizes() && setting.profiles.is_empty() {
            self.fault(
                self.at_header(
                    Error::bad_input(
                        "a vehicle's size says which roads it may use, but there is no map",
                    )
                    .fix("add --osm"),
                ),
            );
        }
        // Where nobody waits, a limit on what the costs measure is one on a route's cost.
        for limits in all.iter_mut().filter(|_| !setting.has_further_rules) {
            let mut own = [limits.max_route, None, None];
            if setting.unit.is_none_or(|unit| unit.measure() == Measure::Time) {
                own[1] = limits.max_duration.take();
            }
            if setting.unit.is_none_or(|unit| unit.measure() == Measure::Distance) {
                own[2] = limits.max_distance.take();
            }
            limits.max_route = own.into_iter().flatten().reduce(f64::min);
        }
        all
    }

    /// Limits on a route's time or length, whose table is in `unit`.
    fn ceilings(&self, role: &str, unit: Option<Unit>, setting: &Setting) -> Vec<Option<f64>> {
        let column = self.column(role).filter(|&column| self.is_filled(column));
        if let (Some(column), None, Some(other)) = (column, unit, setting.unit) {
            let cause =
                format!("{} cannot bind costs that are in {}", self.title(column), other.name());
            self.fault_of(
                column,
                Error::bad_input(cause)
                    .fix("choose other costs with --cost, or give distances and a --speed"),
            );
            return vec![None; self.rows.len()];
        }
        let bare = self.bare_unit(column, unit, Some((Unit::Hours, 24.0)));
        self.each_limit(column, |column, cell| self.quantity((column, cell), &bare, unit))
    }

    fn money_rates(&self, setting: &Setting) -> Vec<Option<Rates>> {
        let per_length =
            if setting.length_unit == Some(Unit::Miles) { Unit::Miles } else { Unit::Kilometres };
        let distance =
            self.rates("cost_per_distance", setting.unit, [setting.length_unit, Some(per_length)]);
        let duration =
            self.rates("cost_per_hour", setting.unit, [setting.timeline.unit, Some(Unit::Hours)]);
        let is_money = self.has(&["cost_per_distance", "cost_per_hour"]);
        if distance.iter().zip(&duration).any(|(one, other)| is_money && one.or(*other).is_none()) {
            self.guess("a vehicle without a cost per km or per hour drives for nothing");
        }
        let rates = |(distance, duration)| {
            is_money.then_some(Rates { cost: Some(0.0), service: Some(0.0), distance, duration })
        };
        distance.into_iter().zip(duration).map(rates).collect()
    }

    fn breaks(&self, setting: &Setting) -> Vec<Option<Vec<Break>>> {
        let (timeline, mut all) = (&setting.timeline, vec![None; self.rows.len()]);
        let columns =
            ["break", "break_window", "break_opens", "break_closes"].map(|role| self.all(role));
        for place in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
            let [length, spans, opens, closes] =
                columns.each_ref().map(|it| it.get(place).copied());
            let (fixed, length) = if length.is_some_and(|it| self.holds_spans(it)) {
                (length, None)
            } else {
                (None, length)
            };
            let bare = self.bare_unit(length, timeline.unit, Some((Unit::Minutes, 120.0)));
            let lengths = self.each_given(length, |column, cell| match flag(&cell.text()) {
                Some(false) => Ok(Some(0.0)),
                _ => self.quantity((column, cell), &bare, timeline.unit).map(Some),
            });
            let windows = timeline.windows(self, [spans.or(fixed), opens, closes], &[]);
            for (row, (own, mut windows)) in lengths.into_iter().zip(windows).enumerate() {
                // Without a length, it lasts from one time to the other.
                let span =
                    |it: &Window| it.closes.zip(it.opens).map(|(closes, opens)| closes - opens);
                let Some(duration) =
                    own.or(windows.first().and_then(span).filter(|_| length.is_none()))
                else {
                    self.note_break(
                        row,
                        closes.or(opens).or(spans),
                        !windows.is_empty(),
                        "how long it is",
                    );
                    continue;
                };
                windows.iter_mut().filter(|_| own.is_none()).for_each(|it| it.closes = it.opens);
                let is_timed = windows.last().is_some_and(|last| last.closes.is_some());
                self.note_break(row, length, duration > 0.0 && !is_timed, "by when it must begin");
                if duration > 0.0 && is_timed {
                    all[row].get_or_insert_with(Vec::new).push(Break {
                        duration,
                        windows,
                        ..Break::default()
                    });
                }
            }
        }
        all
    }

    fn rests(&self, setting: &Setting) -> Vec<Option<RestRule>> {
        let [driving, working] = ["rest_after_driving", "rest_after_working"]
            .map(|role| self.ceilings(role, setting.timeline.unit, setting));
        let rule = |((after_driving, after_working), duration): (
            (Option<f64>, Option<f64>),
            Option<f64>,
        )| {
            duration.or(after_driving).or(after_working)?;
            Some(RestRule {
                after_driving,
                after_working,
                duration: duration.unwrap_or(0.0),
                ..RestRule::default()
            })
        };
        driving
            .into_iter()
            .zip(working)
            .zip(self.durations("rest", setting.timeline.unit))
            .map(rule)
            .collect()
    }

    fn note_break(&self, row: usize, column: Option<usize>, is_faulty: bool, lacking: &str) {
        if let Some(column) = column.filter(|_| is_faulty) {
            let error = Error::bad_input(format!("the break does not say {lacking}"));
            self.fault_at(
                row,
                column,
                error.fix("give it the columns break (min), break from and break by"),
            );
        }
    }

    fn reloads(&self, known: &Names, time: Option<Unit>) -> Vec<Option<Reload>> {
        let most = self.each(self.column("reload"), |column, cell: &Cell| {
            match (Value::of(cell), flag(&cell.text())) {
                (Value::Number(..), _) => self.count(column, cell).map(|most| Some(Some(most))),
                (Value::Infinite, _) | (_, Some(true)) => Ok(Some(None)),
                (Value::Missing, _) | (_, Some(false)) => Ok(Some(Some(0))),
                _ => Err(self.mismatch(column, cell, "yes, no or a number")),
            }
        });
        let places = self.each_given(self.column("reload_at"), |_, cell| {
            let text = self.table.text_of(cell);
            let names = if known.find(&text).is_some() { vec![text] } else { items(&text) };
            names.iter().map(|name| place(name, known)).collect::<Result<Vec<_>, _>>().map(Some)
        });
        let rows = most.into_iter().zip(places).zip(self.durations("reload_service", time));
        let says_all = self.column("reload").is_some();
        let reload = |((most, at), service): ((Option<_>, Option<Vec<Place>>), Option<f64>)| {
            let most =
                most.or((!says_all && (at.is_some() || service.is_some())).then_some(None))?;
            (most != Some(0)).then(|| Reload { at: at.unwrap_or_default(), service, most })
        };
        rows.map(reload).collect()
    }

    /// Whether it says more than a network holds.
    pub(super) fn has_further_limits(&self) -> bool {
        let further = [
            "break",
            "reload",
            "reload_at",
            "skills",
            "first",
            "profile",
            "travel_speed",
            "work_speed",
            "travel_factor",
            "service_factor",
            "cost_per_distance",
            "cost_per_hour",
        ];
        let are_unlike =
            |column| self.texts(column).any(|it| Some(it) != self.texts(column).next());
        self.has(&further)
            || self.has_sizes()
            || self.has(&super::times::OF_VEHICLES)
            || self.column("speed").is_some_and(are_unlike)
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
