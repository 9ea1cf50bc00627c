//! What the user said about how to read a file.

use super::table::Heading;
use crate::model::{Measure, Unit};

#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// By name, or by number from 1.
    pub(crate) sheet: Option<String>,
    pub(crate) directed: Option<bool>,
    /// Whether numbers in a table's first row and column are names.
    pub(crate) labels: Option<bool>,
    pub(crate) decimal_comma: Option<bool>,
    /// The headings of a list's columns that are only text, whatever they look like.
    pub(crate) ignored: Vec<String>,
    /// Roles, each with the heading of the column that has it.
    pub(crate) columns: Vec<(String, String)>,
    pub(crate) is_month_first: Option<bool>,
    pub(crate) cost: Option<Measure>,
    pub(crate) unit: Option<Unit>,
    /// That on which the vehicles may leave.
    pub(crate) date: Option<jiff::civil::Date>,
    /// Whether a setting will need travel times.
    pub(crate) is_timed: bool,
    pub(crate) revisits: bool,
    /// Whether the day has begun, so that a column may say what is done.
    pub(crate) is_under_way: bool,
    /// Where a server limits them.
    pub(crate) most_places: Option<usize>,
    pub(crate) geocoder: Option<std::sync::Arc<dyn crate::model::Geocoder>>,
    /// Whether the likeliest candidate will do for an address.
    pub(crate) accepts_loose: bool,
    /// Whether there is an extract, which has roads for every kind of vehicle.
    pub(crate) has_map: bool,
    /// Whether to make what costs can be made, even after a fault.
    pub(crate) goes_on: bool,
}

impl Reading {
    /// Whether the user gave `heading` a role.
    pub(super) fn names(&self, heading: &Heading) -> bool {
        self.columns.iter().any(|(_, text)| heading.is_written(text))
    }
}

/// All that was guessed about one file, as one line.
pub(crate) fn one_line(guesses: &[String]) -> Option<String> {
    (!guesses.is_empty()).then(|| guesses.join("; "))
}
