//! Hands a file to the reader that its content calls for.

use super::cost_table::{self, CostTable};
use super::foreign::{self, Foreign};
use super::input::{Input, Syntax};
use super::lists::{self, PlaceList};
use super::origin::file_and_sheet;
use super::reading::Reading;
use super::table::{Names, SheetChoice, Table};
use super::{Origin, benchmarks, json, npy, tsplib};
use crate::model::{Error, Measure, ProblemBuilder, Unit, Vehicle};

/// Words in the names of the sheets to try first.
const COST_SHEETS: [&str; 6] = ["cost", "matrix", "time", "distance", "duration", "changeover"];
const PLACE_SHEETS: [&str; 6] = ["stop", "place", "customer", "location", "order", "today"];
const FLEET_SHEETS: [&str; 5] = ["fleet", "vehicle", "van", "truck", "driver"];

/// What a problem's file holds.
pub(crate) enum Content {
    Problem(Box<ProblemBuilder>),
    /// A JSON problem, whose costs may still have to be made.
    Document(Box<json::Document>),
    Costs(CostTable),
    Places(PlaceList),
}

pub(crate) fn read_content(file: &Origin, reading: &Reading) -> Result<Content, Error> {
    let mut input = file.open()?;
    if reading.sheet.is_some() && input.syntax != Syntax::Workbook {
        return Err(
            Error::bad_input("the file is no workbook, and has no sheets").fix("leave out --sheet")
        );
    }
    if input.syntax == Syntax::Table
        && let Some(problem) = benchmarks::read(&mut input)?
    {
        return Ok(Content::Problem(problem.into()));
    }
    let table = match input.syntax {
        Syntax::Json if foreign::is_foreign(&input.head) => {
            match foreign::read(input.text, reading)? {
                Foreign::Costs(costs) => return Ok(Content::Costs(costs)),
                Foreign::Problem(problem) => return Ok(Content::Document(problem)),
                Foreign::Records(table) => table,
            }
        }
        Syntax::Json => return Ok(Content::Document(json::read_problem(input.text)?.into())),
        Syntax::Tsplib => return Ok(Content::Problem(tsplib::read_problem(input.text)?.into())),
        Syntax::Npy => return npy::read(input, reading.directed).map(Content::Costs),
        Syntax::Table | Syntax::Workbook => {
            let likely: &[&[&str]] = match reading.cost {
                Some(Measure::Distance) => {
                    &[&["distance", "km", "mile"], &COST_SHEETS, &PLACE_SHEETS]
                }
                Some(_) => &[&["time", "duration", "minute"], &COST_SHEETS, &PLACE_SHEETS],
                None => &[&COST_SHEETS, &PLACE_SHEETS],
            };
            Table::read(
                input,
                SheetChoice { asked: reading.sheet.as_deref(), likely, flag: "--sheet" },
            )?
        }
    };
    if let Some(arcs) = cost_table::arcs_under_header(&table, reading)? {
        return Ok(Content::Costs(arcs));
    }
    match lists::read_places(&table, reading)? {
        Some(places) => Ok(Content::Places(places)),
        None => cost_table::read(&table, reading).map(Content::Costs),
    }
}

/// `known` are the problem's locations.
pub(crate) fn read_stops(
    file: &Origin,
    known: &Names,
    reading: &Reading,
) -> Result<PlaceList, Error> {
    lists::read_stops(&mut open_list(file, &PLACE_SHEETS)?, known, reading)
}

/// The vehicles, and what was guessed. `unit` is that of the costs.
pub(crate) fn read_fleet(
    file: &Origin,
    known: &Names,
    unit: Option<Unit>,
    reading: &Reading,
) -> Result<(Vec<Vehicle>, Vec<String>), Error> {
    lists::read_fleet(&open_list(file, &FLEET_SHEETS)?, known, unit, reading)
}

fn open_list(file: &Origin, likely: &[&str]) -> Result<Table, Error> {
    let (input, asked) = match file {
        Origin::Path(path) => {
            let (path, sheet) = file_and_sheet(path);
            (Input::open(path)?, sheet)
        }
        Origin::Memory(..) => (file.open()?, None),
    };
    let no_list = || Error::bad_input("the file is no list").fix("give CSV, a workbook or GeoJSON");
    match input.syntax {
        Syntax::Json if foreign::is_foreign(&input.head) => {
            match foreign::read(input.text, &Reading::default())? {
                Foreign::Records(table) => Ok(table),
                Foreign::Costs(_) | Foreign::Problem(_) => Err(no_list()),
            }
        }
        Syntax::Table | Syntax::Workbook => {
            Table::read(input, SheetChoice { asked, likely: &[likely], flag: "FILE#SHEET" })
        }
        _ => Err(no_list()),
    }
}
