//! What the user said about how to read a file.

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
    pub(crate) cost: Option<Measure>,
    pub(crate) unit: Option<Unit>,
}

/// All that was guessed about one file, as one line.
pub(crate) fn one_line(guesses: &[String]) -> Option<String> {
    (!guesses.is_empty()).then(|| guesses.join("; "))
}
