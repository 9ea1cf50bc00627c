//! Bytes in, bytes out. A reader either honours all that a file says or refuses it by name.

pub(crate) mod array;
mod benchmarks;
#[cfg(feature = "cli")]
mod bound;
mod calendar;
mod ceilings;
mod content;
mod cost_table;
mod draft;
#[cfg(feature = "cli")]
mod edges;
mod foreign;
mod input;
mod json;
mod keyword;
mod lists;
mod npy;
mod origin;
mod output;
mod reading;
#[cfg(feature = "cli")]
mod replanning;
#[cfg(feature = "cli")]
mod sheets;
mod solution;
mod stop_list;
mod sweep_table;
mod syntax;
mod table;
mod text;
mod tsplib;
#[cfg(feature = "cli")]
pub(crate) mod typed;
#[cfg(feature = "cli")]
pub(crate) mod verdict;
pub(crate) mod vroom;
mod waypoints;
pub(crate) mod write;

use std::path::Path;

use crate::model::{Certificate, Error, Plan, StatedPlan};
use input::Syntax;

pub(crate) use content::{
    Beside, Content, Wanted, read_content, read_fleet, read_geocoded, read_stops,
};
#[cfg(feature = "python")]
pub(crate) use cost_table::CostTable;
pub(crate) use cost_table::agreed_unit;
pub(crate) use input::check_one_stdin;
#[cfg(feature = "python")]
pub(crate) use json::snapshot;
pub(crate) use lists::{Geocoded, Lists, Spots, Traveller, check_role, find_stops};
pub(crate) use origin::Origin;
pub(crate) use output::Output;
pub(crate) use reading::Reading;
pub(crate) use table::Names;
#[cfg(feature = "cli")]
pub(crate) use {
    calendar::Calendar,
    draft::without_drafts,
    edges::read_graph,
    input::is_stdin,
    json::{Dialect, Field, Json, Times, error_json, failure_json, schema},
    keyword::Keyword,
    lists::{ColumnFinding, Finding, all_roles, departure, template},
    replanning::typed_conditions,
    sheets::sheets,
};

/// Reads a JSON plan, stop lists in CSV or a workbook, a `.sol` file or a TSPLIB tour. The file may be gzipped,
/// and the path `-` is standard input.
///
/// # Errors
/// If the file is unreadable or malformed, or is in a newer version of the format.
pub fn read_plan(path: impl AsRef<Path>) -> Result<StatedPlan, Error> {
    read_plan_from(&Origin::Path(path.as_ref().into()))
}

pub(crate) fn read_plan_from(file: &Origin) -> Result<StatedPlan, Error> {
    let read = file.open().and_then(|input| match input.syntax {
        Syntax::Json => json::read_plan(input.text),
        Syntax::Table | Syntax::Tsplib if solution::is_one(&input.head) => {
            solution::read(input.text)
        }
        Syntax::Table | Syntax::Workbook => stop_list::read(input),
        _ => tsplib::read_tour(input.text),
    });
    read.map_err(|error| error.in_file(file.name()))
}

/// Reads a certificate, which may be gzipped. The path `-` is standard input.
///
/// # Errors
/// If the file is unreadable or malformed, or is in a newer version of the format.
pub fn read_certificate(path: impl AsRef<Path>) -> Result<Certificate, Error> {
    read_certificate_from(&Origin::Path(path.as_ref().into()))
}

pub(crate) fn read_certificate_from(file: &Origin) -> Result<Certificate, Error> {
    let read = file.open().and_then(|input| match input.syntax {
        Syntax::Json => json::certificate::read(input.text),
        _ => Err(json::certificate::not_a_certificate()),
    });
    read.map_err(|error| error.in_file(file.name()))
}

impl Certificate {
    /// Writes the certificate as JSON. If that fails, a file that was there stays whole.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        Output::new(path.as_ref()).write_text(self.to_json())
    }

    pub(crate) fn to_json(&self) -> String {
        json::certificate::write(self).to_string()
    }
}

impl Plan {
    /// The plan in fleetbound's JSON format.
    pub fn to_json(&self) -> String {
        json::write_plan(self)
    }
}
