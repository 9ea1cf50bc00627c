//! Hands a file to the reader that its content calls for.

use super::cost_table::{self, CostTable};
use super::foreign::{self, Foreign};
use super::input::{Input, Syntax};
use super::lists::{self, Sheet};
use super::origin::file_and_sheet;
use super::reading::Reading;
use super::table::{Names, SheetChoice, Table};
use super::{Origin, benchmarks, json, npy, tsplib, vroom, waypoints};
use crate::model::wording::{listed, quoted};
use crate::model::{CostSource, Error, Measure, ProblemBuilder};

/// Words in the names of the sheets to try first.
const COST_SHEETS: [&str; 6] = ["cost", "matrix", "time", "distance", "duration", "changeover"];
const PLACE_SHEETS: [&str; 10] = [
    "stop", "place", "customer", "location", "order", "today", "job", "visit", "deliver",
    "shipment",
];
const FLEET_SHEETS: [&str; 9] =
    ["fleet", "vehicle", "van", "truck", "driver", "staff", "machine", "buses", "lorr"];

/// What a problem's file holds.
pub(crate) enum Content {
    Problem(Box<ProblemBuilder>),
    /// A JSON problem, whose costs may still have to be made.
    Document(Box<json::Document>),
    Vroom(Box<vroom::Request>),
    Costs(Box<CostTable>),
    Places(Vec<Sheet>),
}

/// What the other sheets of its workbook add to it.
#[derive(Default)]
pub(crate) struct Beside {
    /// They pick among the locations of a table.
    pub(crate) stops: Vec<Table>,
    pub(crate) fleet: Option<Sheet>,
}

/// Which of a workbook's other sheets are read. A file that the user names takes their place.
#[derive(Clone, Copy)]
pub(crate) struct Wanted {
    pub(crate) stops: bool,
    pub(crate) fleet: bool,
}

pub(crate) fn read_content(
    file: &Origin,
    reading: &Reading,
    wanted: Wanted,
) -> Result<(Content, Beside), Error> {
    let mut input = file.open()?;
    let alone = |content| Ok((content, Beside::default()));
    if reading.sheet.is_some() && input.syntax != Syntax::Workbook {
        return Err(
            Error::bad_input("the file is no workbook, and has no sheets").fix("leave out --sheet")
        );
    }
    if input.syntax == Syntax::Table
        && let Some(problem) = benchmarks::read(&mut input)?
    {
        return alone(Content::Problem(problem.into()));
    }
    let (table, others) = match input.syntax {
        Syntax::Json if vroom::is_one(&input.head, &foreign::first_keys(&input.head)) => {
            return alone(Content::Vroom(vroom::Request::read(&input.bytes()?)?.into()));
        }
        Syntax::Json if foreign::is_foreign(&input.head) => match foreign::read(input, reading)? {
            Foreign::Costs(costs) => return alone(Content::Costs(costs.into())),
            Foreign::Problem(problem) => return alone(Content::Document(problem)),
            Foreign::Records(table) => (table, Vec::new()),
        },
        Syntax::Json => return alone(Content::Document(json::read_problem(input.text)?.into())),
        Syntax::Tsplib => return alone(Content::Problem(tsplib::read_problem(input.text)?.into())),
        Syntax::Npy => return alone(Content::Costs(npy::read(input, reading.directed)?.into())),
        Syntax::Waypoints => (waypoints::read(&mut input.text)?, Vec::new()),
        Syntax::Table | Syntax::Workbook => read_tables(input, reading)?,
    };
    of_tables(table, others, reading, wanted)
}

/// The main table, and the other sheets that are named like stops or vehicles.
fn read_tables(input: Input, reading: &Reading) -> Result<(Table, Vec<Table>), Error> {
    let likely: &[&[&str]] = match reading.cost {
        Some(Measure::Distance) => &[&["distance", "km", "mile"], &COST_SHEETS, &PLACE_SHEETS],
        Some(_) => &[&["time", "duration", "minute"], &COST_SHEETS, &PLACE_SHEETS],
        None => &[&COST_SHEETS, &PLACE_SHEETS],
    };
    let (asked, beside) =
        (reading.sheet.as_deref(), &[PLACE_SHEETS.as_slice(), &FLEET_SHEETS].concat());
    Table::read_with(input, SheetChoice { asked, likely, last: &FLEET_SHEETS, beside })
}

fn of_tables(
    mut table: Table,
    others: Vec<Table>,
    reading: &Reading,
    wanted: Wanted,
) -> Result<(Content, Beside), Error> {
    let (own, mut unread) =
        (table.sheet_name().map(String::from), std::mem::take(&mut table.other_sheets));
    let mut mark_read = |table: &Table| unread.retain(|name| Some(&**name) != table.sheet_name());
    let is_fleet = |it: &Table| is_called(it, &FLEET_SHEETS) && !is_called(it, &["stop", "order"]);
    let (fleets, others): (Vec<_>, Vec<_>) = others.into_iter().partition(is_fleet);
    let fleet = fleets.into_iter().find(|it| wanted.fleet && lists::is_fleet(it, reading));
    let fleet =
        fleet.inspect(&mut mark_read).map(|it| lists::find_fleet(it, reading)).transpose()?;
    // Of several sheets of stops, such as one for each day, only the first is the work.
    let (shipments, others): (Vec<_>, Vec<_>) =
        others.into_iter().filter(|_| wanted.stops).partition(|it| is_called(it, &["shipment"]));
    let mut costs = match cost_table::arcs_under_header(&table, reading)? {
        Some(arcs) => arcs,
        None => match lists::find_places(table, reading)? {
            Err(table) => cost_table::read(&table, reading)?,
            Ok(places) => {
                let shipments = shipments.into_iter().next().inspect(mark_read);
                let shipments = shipments.map(|it| placed_shipments(it, reading)).transpose()?;
                if let Some(guess) = unread_sheets(own, &unread, "--sheet") {
                    places.guess(guess);
                }
                let sheets = [places].into_iter().chain(shipments).collect();
                return Ok((Content::Places(sheets), Beside { stops: Vec::new(), fleet }));
            }
        },
    };
    let known = Names::of(match &costs.costs {
        _ if others.is_empty() && shipments.is_empty() => Vec::new(),
        CostSource::Graph(graph) => graph.names().to_vec(),
        _ => costs.names.clone().unwrap_or_default(),
    });
    let picks = |it: &Table| !is_called(it, &COST_SHEETS) && lists::names_most(it, &known);
    let stops = [others, shipments].into_iter().filter_map(|all| all.into_iter().find(picks));
    let stops = stops.inspect(mark_read).collect();
    costs.guesses.splice(..0, unread_sheets(own, &unread, "--sheet"));
    Ok((Content::Costs(costs.into()), Beside { stops, fleet }))
}

fn is_called(table: &Table, words: &[&str]) -> bool {
    table.sheet_name().is_some_and(|name| words.iter().any(|it| name.to_lowercase().contains(it)))
}

fn placed_shipments(table: Table, reading: &Reading) -> Result<Sheet, Error> {
    lists::find_places(table, reading)?.map_err(|table| {
        let error = Error::bad_input("the shipments have no positions");
        table.in_sheet(error.fix("add the columns lat, lon, pickup lat and pickup lon"))
    })
}

/// `flag` is how the user asks for another.
fn unread_sheets(own: Option<String>, others: &[String], flag: &str) -> Option<String> {
    let others: Vec<_> = others
        .iter()
        .filter(|name| !name.eq_ignore_ascii_case("help"))
        .map(|it| quoted(it))
        .collect();
    let own = own.filter(|_| !others.is_empty())?;
    Some(format!("read the sheet {}, not {} (else {flag})", quoted(&own), listed(others, "or")))
}

/// `known` are the problem's locations.
pub(crate) fn read_stops(file: &Origin, known: &Names, reading: &Reading) -> Result<Sheet, Error> {
    in_file(
        file,
        open_list(file, &PLACE_SHEETS).and_then(|table| lists::find_stops(table, known, reading)),
    )
}

pub(crate) fn read_fleet(file: &Origin, reading: &Reading) -> Result<Sheet, Error> {
    in_file(
        file,
        open_list(file, &FLEET_SHEETS).and_then(|table| lists::find_fleet(table, reading)),
    )
}

pub(crate) fn read_geocoded(file: &Origin, reading: &Reading) -> Result<lists::Geocoded, Error> {
    let table = match &reading.sheet {
        Some(asked) => file.open().and_then(|input| {
            Table::read(input, SheetChoice { asked: Some(asked), ..SheetChoice::default() })
        }),
        None => open_list(file, &PLACE_SHEETS),
    };
    table
        .and_then(|table| lists::Geocoded::of(table, reading))
        .map_err(|error| error.in_file(file.name()))
}

fn in_file(file: &Origin, sheet: Result<Sheet, Error>) -> Result<Sheet, Error> {
    let mut sheet = sheet.map_err(|error| error.in_file(file.name()))?;
    sheet.file = Some(file.name());
    Ok(sheet)
}

pub(super) fn open_list(file: &Origin, likely: &[&str]) -> Result<Table, Error> {
    let (mut input, asked) = match file {
        Origin::Path(path) => {
            let (path, sheet) = file_and_sheet(path);
            (Input::open(path)?, sheet)
        }
        Origin::Memory(..) => (file.open()?, None),
    };
    let no_list = || Error::bad_input("the file is no list").fix("give CSV, a workbook or GeoJSON");
    match input.syntax {
        Syntax::Json if foreign::is_foreign(&input.head) => {
            match foreign::read(input, &Reading::default())? {
                Foreign::Records(table) => Ok(table),
                Foreign::Costs(_) | Foreign::Problem(_) => Err(no_list()),
            }
        }
        Syntax::Waypoints => waypoints::read(&mut input.text),
        Syntax::Table | Syntax::Workbook => {
            let mut table = Table::read(
                input,
                SheetChoice { asked, likely: &[likely], ..SheetChoice::default() },
            )?;
            let guess = unread_sheets(
                table.sheet_name().map(Into::into),
                &table.other_sheets,
                "FILE#SHEET",
            );
            table.guesses.extend(guess);
            Ok(table)
        }
        _ => Err(no_list()),
    }
}
