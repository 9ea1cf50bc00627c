//! Rows of cells, from text or from a workbook, with their places for errors. What the cells mean
//! is for the readers above this layer.

mod code_page;
mod heading;
mod list;
mod names;
mod numbers;
mod quoting;
mod separator;
mod split;
mod value;
#[cfg(feature = "spreadsheets")]
mod workbook;
#[cfg(feature = "spreadsheets")]
mod workbook_marks;
#[cfg(feature = "spreadsheets")]
mod workbook_sizes;

use std::borrow::Cow;

use super::input::{Input, Syntax};
use super::write::unguarded;
use crate::model::Error;
use crate::model::wording::quoted;
use split::{Lines, Separator};

pub(super) use heading::Heading;
pub(super) use list::{
    List, MOST_COLUMNS as MOST_LIST_COLUMNS, MOST_TITLE_ROWS, SKIPPED_SUMS, skipped_titles,
};
pub(crate) use names::{NameIndex, Names};

pub(super) use numbers::{Habits, Numbers};
pub(super) use quoting::marked;
pub(super) use split::trimmed;
pub(super) use value::{Value, error_in, split_unit};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    /// Trimmed. A workbook's times are text too, as `h:mm` or `h:mm:ss`.
    Text(Cow<'a, str>),
    /// From a format that types its numbers.
    Number(f64),
}

impl Cell<'_> {
    pub(super) const EMPTY: Cell<'static> = Cell::Text(Cow::Borrowed(""));

    pub(super) fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    pub(super) fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Number(number) => number.to_string().into(),
        }
    }

    /// Its text, without what only keeps a spreadsheet from taking it for a formula or a number:
    /// the apostrophe of `'=1+1`, or the wrapping of `="007"`.
    pub(super) fn name(&self) -> String {
        let text = self.text();
        let unwrapped = text.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"'));
        unwrapped.map_or_else(|| unguarded(&text), String::from)
    }

    /// For a message.
    pub(super) fn shown(&self) -> String {
        if self.is_empty() { "an empty cell".into() } else { quoted(&self.text()) }
    }

    fn borrowed(&self) -> Cell<'_> {
        match self {
            Self::Text(text) => Cell::Text(Cow::Borrowed(text)),
            Self::Number(number) => Cell::Number(*number),
        }
    }
}

/// At least one of its cells is filled.
#[derive(Clone, Debug)]
pub(crate) struct Row<'a> {
    /// The line on which it begins, or its row in the sheet, from 1.
    pub(super) number: usize,
    pub(super) cells: Vec<Cell<'a>>,
}

impl<'a> Row<'a> {
    /// Past the row's end, every cell is empty.
    pub(super) fn cell(&self, column: usize) -> &Cell<'a> {
        self.cells.get(column).unwrap_or(&Cell::EMPTY)
    }

    pub(super) fn into_owned(self) -> Row<'static> {
        let owned = |cell| match cell {
            Cell::Text(text) => Cell::Text(text.into_owned().into()),
            Cell::Number(number) => Cell::Number(number),
        };
        Row { number: self.number, cells: self.cells.into_iter().map(owned).collect() }
    }

    /// Whether it begins with a word such as `Total`.
    pub(super) fn is_of_sums(&self) -> bool {
        self.filled().next().is_some_and(|(_, cell)| Heading::new(cell).is_sum())
    }

    /// The cells that hold something, each with its column.
    pub(super) fn filled(&self) -> impl DoubleEndedIterator<Item = (usize, &Cell<'a>)> + Clone {
        self.cells.iter().enumerate().filter(|(_, cell)| !cell.is_empty())
    }
}

/// A row's number, and its filled cells with their columns, which ascend.
pub(super) type SparseRow = (usize, Vec<(usize, Cell<'static>)>);

pub(crate) struct Table {
    body: Body,
    /// What had to be guessed to get this far.
    pub(super) guesses: Vec<String>,
    /// The names of those that its workbook has too, if none was asked for.
    pub(super) other_sheets: Vec<String>,
}

enum Body {
    Text(String, Separator),
    #[cfg_attr(not(feature = "spreadsheets"), expect(dead_code))]
    Sheet(String, Vec<SparseRow>),
    /// A JSON list, with its key. Row 0 holds the names of the properties.
    Records(&'static str, Vec<SparseRow>),
}

/// Which sheet of a workbook to read.
#[derive(Clone, Copy, Default)]
#[cfg_attr(not(feature = "spreadsheets"), expect(dead_code))]
pub(super) struct SheetChoice<'a> {
    /// By name, or by number from 1.
    pub(super) asked: Option<&'a str>,
    /// Where none is asked for, sheets come in the order of the first group with a part of their
    /// name.
    pub(super) likely: &'a [&'a [&'a str]],
    /// Sheets with a part of these come last.
    pub(super) last: &'a [&'a str],
    /// Those with a part of these are read too.
    pub(super) beside: &'a [&'a str],
}

impl Table {
    /// Reads a workbook, or else takes the input for text.
    pub(super) fn read(input: Input, sheet: SheetChoice) -> Result<Self, Error> {
        Self::read_with(input, sheet).map(|(table, _)| table)
    }

    /// The same, with the sheets that are wanted beside it.
    pub(super) fn read_with(input: Input, sheet: SheetChoice) -> Result<(Self, Vec<Self>), Error> {
        if input.syntax == Syntax::Workbook {
            return workbook::read(input, sheet);
        }
        let mut guesses = Vec::new();
        let mut text = code_page::read(input, &mut guesses)?;
        let separator = separator::find(&mut text);
        Ok((
            Self { body: Body::Text(text, separator), guesses, other_sheets: Vec::new() },
            Vec::new(),
        ))
    }

    /// Every visible sheet of a workbook, or else the one table of a text.
    pub(super) fn read_all(input: Input) -> Result<Vec<Self>, Error> {
        match input.syntax {
            #[cfg(feature = "spreadsheets")]
            Syntax::Workbook => workbook::read_all(input),
            _ => Self::read(input, SheetChoice::default()).map(|table| vec![table]),
        }
    }

    pub(super) fn of_records(
        key: &'static str,
        rows: Vec<SparseRow>,
        guesses: Vec<String>,
    ) -> Self {
        Self { body: Body::Records(key, rows), guesses, other_sheets: Vec::new() }
    }

    /// Takes each line of a text for one cell, if the table then `fits`.
    pub(super) fn unsplit_if(&mut self, fits: impl Fn(&Self) -> bool) {
        let swap = |table: &mut Self, new| match &mut table.body {
            Body::Text(_, separator) => std::mem::replace(separator, new),
            _ => new,
        };
        let old = swap(self, Separator::None);
        if !fits(self) {
            swap(self, old);
        }
    }

    /// The text that `cell` stands for. Only in CSV does text need a guard.
    pub(super) fn text_of(&self, cell: &Cell) -> String {
        quoting::unmarked(if self.is_text() { cell.name() } else { cell.text().into() })
    }

    /// All but the empty rows.
    pub(super) fn rows(&self) -> Box<dyn Iterator<Item = Row<'_>> + '_> {
        match &self.body {
            Body::Text(text, separator) => Box::new(Lines::new(text, *separator)),
            Body::Sheet(_, rows) | Body::Records(_, rows) => Box::new(rows.iter().map(dense)),
        }
    }

    fn separator(&self) -> Option<Separator> {
        match self.body {
            Body::Text(_, separator) => Some(separator),
            _ => None,
        }
    }

    /// Whether a row ends where its writer ended it, so that its length says something.
    pub(super) fn is_text(&self) -> bool {
        self.separator().is_some()
    }

    pub(super) fn sheet_name(&self) -> Option<&str> {
        if let Body::Sheet(name, _) = &self.body { Some(name) } else { None }
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.sheet_name().is_some()
    }

    pub(super) fn is_comma_parted(&self) -> bool {
        self.separator() == Some(Separator::Mark(b','))
    }

    /// The keys of a JSON object have no order.
    pub(super) fn has_ordered_columns(&self) -> bool {
        !matches!(self.body, Body::Records(..))
    }

    /// Whether only blanks part the cells, so that an empty cell leaves no trace.
    pub(super) fn is_spaced(&self) -> bool {
        matches!(self.separator(), Some(Separator::Blanks | Separator::Gaps))
    }

    /// What a message calls the row of this number.
    pub(super) fn row_name(&self, number: usize) -> String {
        match &self.body {
            Body::Text(..) => format!("line {number}"),
            Body::Sheet(..) => format!("row {number}"),
            Body::Records(..) if number == 0 => "properties".into(),
            Body::Records(key, _) => format!("{key}[{}]", number - 1),
        }
    }

    pub(super) fn at_row(&self, number: usize, error: Error) -> Error {
        self.in_sheet(error.at(self.row_name(number)))
    }

    /// `column` counts from 0.
    pub(super) fn cell_name(&self, number: usize, column: usize) -> String {
        let row = self.row_name(number);
        match &self.body {
            Body::Text(..) => format!("{row}, column {}", column + 1),
            Body::Sheet(name, _) => {
                format!("sheet {}, cell {}{number}", quoted(name), letters(column))
            }
            Body::Records(_, rows) => {
                let key = rows[0].1.iter().find(|(own, _)| *own == column);
                key.iter().fold(row, |row, (_, key)| format!("{row}, {}", key.text()))
            }
        }
    }

    pub(super) fn at_cell(&self, number: usize, column: usize, error: Error) -> Error {
        error.at(self.cell_name(number, column))
    }

    pub(super) fn in_sheet(&self, error: Error) -> Error {
        match &self.body {
            Body::Sheet(name, _) => error.at(format!("sheet {}", quoted(name))),
            _ => error,
        }
    }
}

fn dense((number, filled): &SparseRow) -> Row<'_> {
    let mut cells = vec![Cell::EMPTY; filled.last().map_or(0, |(column, _)| column + 1)];
    filled.iter().for_each(|(column, cell)| cells[*column] = cell.borrowed());
    Row { number: *number, cells }
}

/// A, B, ... Z, AA and so on.
fn letters(column: usize) -> String {
    let front = if column < 26 { String::new() } else { letters(column / 26 - 1) };
    format!("{front}{}", char::from(b'A' + (column % 26) as u8))
}

#[cfg(not(feature = "spreadsheets"))]
mod workbook {
    use super::{Error, Input, SheetChoice, Table};

    pub(super) fn read(_: Input, _: SheetChoice) -> Result<(Table, Vec<Table>), Error> {
        Err(Error::bad_input("this build of fleetbound reads no workbooks")
            .fix("save the sheet as CSV, or turn on the feature 'spreadsheets'"))
    }
}
