//! A sweep as CSV, with the keys of its JSON as columns.

use std::io::{self, Write};

use super::guard::write_row;
use super::mark_as_unicode;
use crate::formats::json::{Json, sweep_row};
use crate::model::Sweep;

pub(crate) fn sweep_csv(sweep: &Sweep, out: &mut dyn Write) -> io::Result<()> {
    let text = |(_, value): (&str, Json)| match value {
        Json::Null => String::new(),
        Json::Text(text) => text,
        number => number.to_string(),
    };
    let headings = Vec::from_iter(sweep_row(sweep, &sweep.rows[0]).into_iter().map(|(key, _)| key));
    let rows: Vec<_> = sweep
        .rows
        .iter()
        .map(|row| Vec::from_iter(sweep_row(sweep, row).into_iter().map(text)))
        .collect();
    mark_as_unicode(rows.iter().flatten().map(String::as_str), out)?;
    write_row(&headings, out)?;
    rows.iter().try_for_each(|row| write_row(row, out))
}
