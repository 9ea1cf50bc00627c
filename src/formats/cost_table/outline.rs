//! A first look at a table: where each row's cells lie, without reading its numbers.

use crate::formats::ceilings::{MOST_TABLE_LOCATIONS, check_table_size};
use crate::formats::table::{Cell, MOST_TITLE_ROWS, Row, Table, Value};
use crate::model::Error;

pub(super) struct Line<'a> {
    pub(super) number: usize,
    /// Its first and its last filled cell, each with its column.
    pub(super) first: (usize, Cell<'a>),
    pub(super) last: (usize, Cell<'a>),
    /// The filled cell after the first.
    pub(super) second: Option<(usize, Cell<'a>)>,
    pub(super) filled: usize,
}

impl Line<'_> {
    pub(super) fn begins_with_word(&self) -> bool {
        is_word(&self.first.1)
    }
}

pub(super) struct Outline<'a> {
    pub(super) table: &'a Table,
    /// The rows that may be titles or the header, in full.
    pub(super) top: Vec<Row<'a>>,
    pub(super) lines: Vec<Line<'a>>,
    /// How many columns before the rows' names are passed over.
    pub(super) margin: usize,
    /// The columns of texts, such as addresses, between the rows' names and the costs.
    pub(super) gap: std::ops::Range<usize>,
    /// For each column, one more than the index of the last line that fills it, or 0.
    depths: Vec<usize>,
}

impl<'a> Outline<'a> {
    pub(super) fn of(table: &'a Table) -> Result<Self, Error> {
        let mut outline = Self {
            table,
            top: Vec::new(),
            lines: Vec::new(),
            margin: margin(table),
            gap: gap(table),
            depths: Vec::new(),
        };
        for row in outline.rows() {
            let (depth, mut filled) = (outline.lines.len() + 1, 0);
            outline.depths.resize(outline.depths.len().max(row.cells.len()), 0);
            for (column, _) in row.filled() {
                (outline.depths[column], filled) = (depth, filled + 1);
            }
            if depth.max(filled) > MOST_TABLE_LOCATIONS + MOST_TITLE_ROWS {
                check_table_size(depth.max(filled)).map_err(|it| table.at_row(row.number, it))?;
            }
            let mut cells = row.filled().map(|(column, cell)| (column, cell.clone()));
            let Some(first) = cells.next() else { continue };
            let second = cells.next();
            let last = cells.next_back().or(second.clone()).unwrap_or(first.clone());
            drop(cells);
            outline.lines.push(Line { number: row.number, first, last, second, filled });
            if depth <= MOST_TITLE_ROWS {
                outline.top.push(row);
            }
        }
        Ok(outline)
    }

    /// One for each of the lines.
    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'a>> + use<'a> {
        let (margin, gap) = (self.margin, self.gap.clone());
        self.table.rows().filter_map(move |mut row| {
            row.cells.iter_mut().take(margin).for_each(|cell| *cell = Cell::EMPTY);
            row.cells.drain(gap.start.min(row.cells.len())..gap.end.min(row.cells.len()));
            let is_filled = row.filled().next().is_some();
            is_filled.then_some(row)
        })
    }

    /// The columns that any line from the one at `index` on fills.
    pub(super) fn columns_from(&self, index: usize) -> Vec<usize> {
        (0..self.depths.len()).filter(|&column| self.depths[column] > index).collect()
    }
}

/// Ids, or a caption such as `From`, may stand before the column that repeats the header's names.
fn margin(table: &Table) -> usize {
    const ROWS: usize = 8;
    let rows: Vec<Row> = table.rows().take(ROWS).collect();
    let repeats_header = |column: usize| {
        (1..rows.len().saturating_sub(1)).any(|first| {
            let names = rows[first - 1].cells.get(column + 1..).unwrap_or_default();
            let below = rows[first..].iter().map(|row| row.cell(column));
            names.len() > 1
                && names.iter().zip(below).all(|(name, cell)| name == cell && is_word(cell))
        })
    };
    let has_more = |column: usize| {
        rows.iter()
            .skip(1)
            .any(|row| !row.cell(column).is_empty() && row.filled().any(|it| it.0 < column))
    };
    (1..4).find(|&column| repeats_header(column)).filter(|&column| has_more(column)).unwrap_or(0)
}

/// Where the first column repeats the header's names, but those begin further right.
fn gap(table: &Table) -> std::ops::Range<usize> {
    let rows: Vec<Row> = table.rows().take(4).collect();
    let begins_at = |first: &usize| {
        let mut below = rows[1..].iter().enumerate();
        below.all(|(index, row)| {
            is_word(row.cell(0))
                && row.cell(0) == rows[0].cell(first + index)
                && (1..*first).any(|it| is_word(row.cell(it)))
        })
    };
    1..(2..5).filter(|_| rows.len() > 2).find(begins_at).unwrap_or(1)
}

pub(super) fn is_word(cell: &Cell) -> bool {
    Value::of(cell) == Value::Word
}

/// Whether `cell` holds what people put on a diagonal: nothing, 0, or a stand-in for no way.
pub(super) fn suits_diagonal(cell: &Cell) -> bool {
    match Value::of(cell) {
        Value::Empty | Value::Missing | Value::Infinite => true,
        Value::Number(number, _) => number <= 0.0 || crate::model::looks_like_stand_in(number),
        Value::Measured => !cell.text().contains(|digit| matches!(digit, '1'..='9')),
        Value::Either(..) | Value::Word => false,
    }
}
