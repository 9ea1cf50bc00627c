//! A list with one vehicle, or one kind of vehicle, per row.

use super::constraints::{self, OF_VEHICLES};
use super::figures::Amounts;
use crate::formats::reading::Reading;
use crate::formats::table::{Heading, List, Names, Row, Table};
use crate::model::wording::quoted;
use crate::model::{Error, Limits, Measure, Place, Unit, Vehicle, check_fleet_size};

/// In each list of spellings, an earlier one wins.
const NAMES: [&str; 9] =
    ["name", "vehicle", "vehiclename", "van", "truck", "driver", "id", "vehicleid", "type"];
const STARTS: [&str; 9] = [
    "start",
    "startlocation",
    "startdepot",
    "startsat",
    "startat",
    "from",
    "origin",
    "depot",
    "base",
];
const ENDS: [&str; 8] =
    ["end", "endlocation", "enddepot", "endsat", "endat", "to", "destination", "finish"];
const CAPACITIES: [&str; 6] = ["capacity", "cap", "maxload", "payload", "maxweight", "maxcapacity"];
const MIN_STOPS: [&str; 2] = ["minstops", "minimumstops"];
const MAX_STOPS: [&str; 3] = ["maxstops", "maximumstops", "stoplimit"];
const MAX_TIMES: [&str; 5] = ["maxtime", "maxduration", "shift", "shiftlength", "maxshift"];
const MAX_DISTANCES: [&str; 3] = ["maxdistance", "maxlength", "range"];
const MAX_ROUTES: [&str; 3] = ["maxroute", "maxcost", "max"];
const FIXED_COSTS: [&str; 2] = ["fixedcost", "fixed"];
const COUNTS: [&str; 4] = ["count", "quantity", "qty", "vehicles"];

/// For a start or an end that is nowhere in particular.
const OPEN: [&str; 5] = ["open", "any", "anywhere", "none", "null"];

/// Which column says what.
struct Columns {
    name: Option<usize>,
    start: Option<usize>,
    end: Option<usize>,
    capacity: Option<usize>,
    min_stops: Option<usize>,
    max_stops: Option<usize>,
    max_route: Option<usize>,
    fixed_cost: Option<usize>,
    count: Option<usize>,
}

impl Columns {
    /// `column` gives the column that has one of some spellings.
    fn find(
        mut column: impl FnMut(&[&str]) -> Result<Option<usize>, Error>,
    ) -> Result<Self, Error> {
        Ok(Self {
            name: column(&NAMES)?,
            start: column(&STARTS)?,
            end: column(&ENDS)?,
            capacity: column(&CAPACITIES)?,
            min_stops: column(&MIN_STOPS)?,
            max_stops: column(&MAX_STOPS)?,
            max_route: column(&[&MAX_ROUTES[..], &MAX_TIMES, &MAX_DISTANCES].concat())?,
            fixed_cost: column(&FIXED_COSTS)?,
            count: column(&COUNTS)?,
        })
    }

    fn of_amounts(&self) -> Vec<usize> {
        let Self { capacity, min_stops, max_stops, max_route, fixed_cost, count, .. } = *self;
        [capacity, min_stops, max_stops, max_route, fixed_cost, count]
            .into_iter()
            .flatten()
            .collect()
    }

    fn all(&self) -> Vec<usize> {
        [self.name, self.start, self.end].into_iter().flatten().chain(self.of_amounts()).collect()
    }
}

/// `known` are the locations, and `unit` is that of the costs.
pub(in crate::formats) fn read(
    table: &Table,
    known: &Names,
    unit: Option<Unit>,
    reading: &Reading,
) -> Result<(Vec<Vehicle>, Vec<String>), Error> {
    let mut list = List::find(table, is_header).ok_or_else(|| {
        let fix = "name its columns: name, start, end, capacity, max_route, max_stops, min_stops, \
                   fixed_cost or count";
        table.in_sheet(Error::bad_input("the list of vehicles has no header").fix(fix))
    })?;
    let (mut guesses, ignored) = (list.guesses(), list.ignore(&reading.ignored));
    let columns = Columns::find(|spellings| list.column(spellings))?;
    let mut rows: Vec<Row> = list.records().collect::<Result<_, _>>()?;
    // A vehicle may be named `Total` too, and start at a place of that name.
    let has_place = |row: &Row| {
        let mut sides = columns.start.iter().chain(&columns.end);
        sides.any(|&column| known.find(&table.text_of(row.cell(column))).is_some())
    };
    if rows.len() > 1 && !rows.last().is_some_and(has_place) {
        List::drop_sums(&mut rows, None, &mut guesses);
    }
    check_fleet_size(rows.len()).map_err(|error| table.in_sheet(error))?;

    let (records, taken) = ((&list, &rows[..]), [columns.all(), ignored].concat());
    let others: Vec<_> = (0..list.headings.len()).filter(|it| !taken.contains(it)).collect();
    let fate = "not read, and binding nothing";
    constraints::check(records, &others, &OF_VEHICLES, fate, &mut guesses)?;

    let mut amounts = Amounts::new(records, &columns.of_amounts(), reading, &mut guesses)?;
    let counts = or_empty(columns.count, rows.len(), |column| amounts.counts(column))?;
    amounts.may_be_lifted = true;
    let limits = limits(records, &columns, &amounts, unit, &mut guesses)?;

    let (mut fleet, mut names) = (Vec::new(), Names::default());
    for ((row, limits), count) in rows.iter().zip(limits).zip(counts) {
        let start = place(table, row, columns.start, known)?;
        let end = place(table, row, columns.end, known)?;
        let name = columns.name.filter(|&column| !row.cell(column).is_empty());
        name.map_or(Ok(()), |column| names.push(table, row.cell(column), row.number, column))?;
        let name = name.map(|column| table.text_of(row.cell(column)));
        check_fleet_size(count.unwrap_or(1).saturating_add(fleet.len()).max(1))
            .map_err(|error| table.at_row(row.number, error))?;
        fleet.extend(Vehicle { name, start, end, count, family: None, limits }.each());
    }
    check_fleet_size(fleet.len()).map_err(|error| table.in_sheet(error))?;
    Ok((fleet, guesses))
}

fn is_header(headings: &[Heading]) -> bool {
    let columns = Columns::find(|spellings| Ok(headings.iter().position(|it| it.is(spellings))));
    columns.is_ok_and(|columns| !columns.all().is_empty())
}

/// One for each row.
fn limits(
    (list, rows): (&List, &[Row]),
    columns: &Columns,
    amounts: &Amounts,
    unit: Option<Unit>,
    guesses: &mut Vec<String>,
) -> Result<Vec<Limits>, Error> {
    let mut costs = |column: usize| {
        check_measure(list, column, unit)?;
        let figures = amounts.costs(column)?;
        if let Some(unit) = unit.filter(|_| figures.has_bare) {
            guesses.push(format!("{} is read as {}", quoted(&figures.heading), unit.name()));
        }
        figures.in_unit(unit)
    };
    let min_stops = or_empty(columns.min_stops, rows.len(), |column| amounts.counts(column))?;
    let max_stops = or_empty(columns.max_stops, rows.len(), |column| amounts.counts(column))?;
    let capacities = or_empty(columns.capacity, rows.len(), |column| amounts.loads(column))?;
    let max_routes = or_empty(columns.max_route, rows.len(), &mut costs)?;
    let fixed_costs = or_empty(columns.fixed_cost, rows.len(), &mut costs)?;
    let of_row = |row: usize| Limits {
        min_stops: min_stops[row],
        max_stops: max_stops[row],
        max_route: max_routes[row],
        capacity: capacities[row].map(Into::into),
        fixed_cost: fixed_costs[row],
        ..Limits::default()
    };
    Ok((0..rows.len()).map(of_row).collect())
}

/// A column that is not there is one of so many empty `rows`.
fn or_empty<T: Clone>(
    column: Option<usize>,
    rows: usize,
    read: impl FnOnce(usize) -> Result<Vec<Option<T>>, Error>,
) -> Result<Vec<Option<T>>, Error> {
    column.map_or_else(|| Ok(vec![None; rows]), read)
}

/// A limit on the distance cannot bind costs that are times, nor the other way round.
fn check_measure(list: &List, column: usize, unit: Option<Unit>) -> Result<(), Error> {
    let heading = &list.headings[column];
    let Some(unit) = unit.filter(|unit| match unit.measure() {
        Measure::Time => heading.is(&MAX_DISTANCES),
        Measure::Distance => heading.is(&MAX_TIMES),
    }) else {
        return Ok(());
    };
    let (heading, unit) = (quoted(&heading.text), unit.name());
    let error = Error::bad_input(format!("{heading} cannot bind costs that are in {unit}"))
        .fix(format!("choose other costs with --cost or --speed, or add --ignore {heading}"));
    Err(list.table.at_cell(list.header, column, error))
}

fn place(
    table: &Table,
    row: &Row,
    column: Option<usize>,
    known: &Names,
) -> Result<Option<Place>, Error> {
    let Some(column) = column else { return Ok(None) };
    let name = table.text_of(row.cell(column));
    match known.find(&name) {
        Some(location) => Ok(Some(Place::Row(location))),
        None if name.is_empty() => Ok(None),
        None if OPEN.contains(&name.to_lowercase().as_str()) => Ok(Some(Place::Open)),
        None => {
            let fix =
                known.suggestion(&name).unwrap_or_else(|| "give a location's name, or open".into());
            let error =
                Error::bad_input(format!("no location is named {}", quoted(&name))).fix(fix);
            Err(table.at_cell(row.number, column, error))
        }
    }
}
