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

/// `known` are the locations, and `unit` is that of the costs.
pub(in crate::formats) fn read(
    table: &Table,
    known: &Names,
    unit: Option<Unit>,
    reading: &Reading,
) -> Result<(Vec<Vehicle>, Vec<String>), Error> {
    let max_routes = [&MAX_ROUTES[..], &MAX_TIMES, &MAX_DISTANCES].concat();
    let all = [
        &NAMES[..],
        &STARTS,
        &ENDS,
        &CAPACITIES,
        &MIN_STOPS,
        &MAX_STOPS,
        &max_routes,
        &FIXED_COSTS,
        &COUNTS,
    ];
    let is_ours = |heading: &Heading| all.iter().any(|spellings| heading.is(spellings));
    let mut list = List::find(table, |headings| headings.iter().any(is_ours)).ok_or_else(|| {
        table.in_sheet(Error::bad_input("the list of vehicles has no header").fix(
            "name its columns: name, start, end, capacity, max_route, max_stops, min_stops, fixed_cost or count",
        ))
    })?;
    let (mut guesses, ignored) = (list.guesses(), list.ignore(&reading.ignored));
    let rows: Vec<Row> = list.records().collect::<Result<_, _>>()?;
    check_fleet_size(rows.len()).map_err(|error| table.in_sheet(error))?;
    let mut found = [None; 9];
    for (column, spellings) in found.iter_mut().zip(all) {
        *column = list.column(spellings)?;
    }
    let others =
        (0..list.headings.len()).filter(|it| !found.contains(&Some(*it)) && !ignored.contains(it));
    let records = (&list, &rows[..]);
    constraints::check(
        records,
        &others.collect::<Vec<_>>(),
        &OF_VEHICLES,
        "not read, and binding nothing",
        &mut guesses,
    )?;

    let [name, start, end, capacity, min_stops, max_stops, max_route, fixed_cost, count] = found;
    let figures: Vec<usize> = found[3..].iter().flatten().copied().collect();
    let mut amounts = Amounts::new(records, &figures, reading, &mut guesses)?;
    let count = count.map_or(Ok(vec![None; rows.len()]), |column| amounts.counts(column))?;
    amounts.may_be_lifted = true;
    let counts =
        |column: Option<usize>| column.map_or(Ok(vec![None; rows.len()]), |it| amounts.counts(it));
    let (min_stops, max_stops, counts) = (counts(min_stops)?, counts(max_stops)?, count);
    let capacities = capacity.map_or(Ok(vec![None; rows.len()]), |column| amounts.loads(column))?;
    let mut costs = |column: Option<usize>| {
        let Some(column) = column else { return Ok(vec![None; rows.len()]) };
        check_measure(&list, column, unit)?;
        let figures = amounts.costs(column)?;
        let unit_of_bare = unit.filter(|_| figures.has_bare).map(Unit::name);
        guesses
            .extend(unit_of_bare.map(|it| format!("{} is read as {it}", quoted(&figures.heading))));
        figures.in_unit(unit)
    };
    let (max_routes, fixed_costs) = (costs(max_route)?, costs(fixed_cost)?);

    let (mut fleet, mut names) = (Vec::new(), Names::default());
    for (index, row) in rows.iter().enumerate() {
        let limits = Limits {
            min_stops: min_stops[index],
            max_stops: max_stops[index],
            max_route: max_routes[index],
            capacity: capacities[index],
            fixed_cost: fixed_costs[index],
        };
        let (start, end) = (place(table, row, start, known)?, place(table, row, end, known)?);
        let name = name.filter(|&column| !row.cell(column).is_empty());
        name.map_or(Ok(()), |column| names.push(table, row.cell(column), row.number, column))?;
        let (name, count) =
            (name.map(|column| table.text_of(row.cell(column))), counts[index].unwrap_or(1));
        check_fleet_size(count.saturating_add(fleet.len()).max(1))
            .map_err(|it| table.at_row(row.number, it))?;
        fleet.extend((1..=count).map(|number| {
            Vehicle {
                name: name
                    .as_ref()
                    .map(|it| if count > 1 { format!("{it} {number}") } else { it.clone() }),
                start: start.clone(),
                end: end.clone(),
                limits,
            }
        }));
    }
    check_fleet_size(fleet.len()).map_err(|error| table.in_sheet(error))?;
    Ok((fleet, guesses))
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
