//! The cells of a file as text, for a page on which they can be changed.

use super::input::Syntax;
use super::table::{MOST_LIST_COLUMNS, Table};
use super::{Json, Origin, content};
use crate::model::Error;

/// More could not be edited by hand.
const MOST_CELLS: usize = 4_000_000;

/// Each sheet's name, its rows, and whether commas part its cells.
pub(crate) fn sheets(file: &Origin) -> Result<Json, Error> {
    let read = file.open().and_then(|input| match input.syntax {
        Syntax::Table | Syntax::Workbook => Table::read_all(input),
        _ => content::open_list(file, &[]).map(|table| vec![table]),
    });
    let (tables, mut cells) = (read.map_err(|error| error.in_file(file.name()))?, 0);
    let mut sheet = |table: &Table| {
        let rows = table.rows().map(|row| {
            cells += row.cells.len();
            let is_too_large = cells > MOST_CELLS || row.cells.len() > 2 * MOST_LIST_COLUMNS;
            let too_large = || {
                Error::bad_input("it has too many cells to show")
                    .in_file(file.name())
                    .fix("give it to the command, or to /v1/solve")
            };
            (!is_too_large)
                .then(|| Json::list(row.cells.iter().map(|cell| Json::Text(table.text_of(cell)))))
                .ok_or_else(too_large)
        });
        let rows = Json::List(rows.collect::<Result<_, _>>()?);
        Ok(Json::object([
            ("name", table.sheet_name().into()),
            ("by_commas", Json::Bool(table.is_comma_parted() || !table.is_text())),
            ("rows", rows),
        ]))
    };
    Ok(Json::object([(
        "sheets",
        Json::List(tables.iter().map(&mut sheet).collect::<Result<_, Error>>()?),
    )]))
}
