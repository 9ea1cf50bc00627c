//! Plans and costs in the formats of other programs.

mod costs;
mod geojson;
mod gpx;
mod guard;
mod npy;
mod stop_list;
#[cfg(feature = "python")]
mod stop_table;
mod sweep;
#[cfg(feature = "spreadsheets")]
mod workbook;

use std::io::{self, Write};

use super::tsplib;
use crate::model::{Error, Plan};

pub(crate) use guard::{unguarded, write_row};
#[cfg(feature = "python")]
pub(crate) use stop_table::{rows_json, stop_list_json};
#[cfg(feature = "spreadsheets")]
pub(crate) use workbook::xlsx;
pub(crate) use {
    costs::SquareTable, geojson::geojson, gpx::gpx, npy::npy, stop_list::csv, sweep::sweep_csv,
};

const OSM_CREDIT: &str = "Roads © OpenStreetMap contributors, under the Open Database License";

/// To seven places, which is about a centimetre.
fn degrees(angle: f64) -> f64 {
    (angle * 1e7).round() / 1e7
}

/// Begins a CSV file with a byte-order mark, if any of its `texts` needs one: without it, Excel
/// reads the file in a legacy code page.
pub(crate) fn mark_as_unicode<'a>(
    texts: impl IntoIterator<Item = &'a str>,
    out: &mut dyn Write,
) -> io::Result<()> {
    if texts.into_iter().all(str::is_ascii) { Ok(()) } else { write!(out, "\u{feff}") }
}

/// Finds whether the plans of `problem` are TSPLIB tours.
#[cfg(feature = "cli")]
pub(crate) fn check_tour(problem: &crate::model::Problem) -> Result<(), Error> {
    tsplib::check_is_tour(&problem.vehicles, &problem.left_out)
}

pub(crate) fn tour(plan: &Plan, name: &str) -> Result<String, Error> {
    tsplib::write_tour(plan, name)
}

/// Finds whether the plans of `problem` fit a `.sol` file.
#[cfg(feature = "cli")]
pub(crate) fn check_sol(problem: &crate::model::Problem) -> Result<(), Error> {
    super::solution::check(problem.stops.iter().copied(), problem.ends)
}

pub(crate) fn sol(plan: &Plan) -> Result<String, Error> {
    super::solution::write(plan)
}
