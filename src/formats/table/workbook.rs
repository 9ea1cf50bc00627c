//! Takes one sheet out of an xlsx, xls or ods workbook.

use std::io::{Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, ExcelDateTime, Ods, Reader, SheetType, SheetVisible, Sheets, Xls, Xlsx};

use super::split::trimmed;
use super::workbook_marks::Marks;
use super::workbook_sizes::{self, Kind, check_cell_count, damaged};
use super::{Body, Cell, SheetChoice, SparseRow, Table};
use crate::formats::ceilings::{Capped, MOST_HELD_BYTES, check_bytes};
use crate::formats::input::{Input, unreadable};
use crate::model::Error;
use crate::model::wording::{did_you_mean, listed, quoted};

/// A cell in a date's format is a duration below this many days, and else a date.
const MOST_DURATION_DAYS: f64 = 32.0;

struct Workbook<'a> {
    sheets: Sheets<Cursor<&'a [u8]>>,
    marks: Marks,
    /// How many cells have been read.
    cells: u64,
}

pub(super) fn read(input: Input, choice: SheetChoice) -> Result<(Table, Vec<Table>), Error> {
    opened(input, |workbook| choose(workbook, choice))
}

pub(super) fn read_all(input: Input) -> Result<Vec<Table>, Error> {
    opened(input, |mut workbook| workbook.names(true).iter().map(|it| workbook.table(it)).collect())
}

fn opened<T>(input: Input, take: impl FnOnce(Workbook) -> Result<T, Error>) -> Result<T, Error> {
    check_bytes(input.size.unwrap_or(0), MOST_HELD_BYTES)?;
    let mut bytes = Vec::new();
    Capped::new(input.text, MOST_HELD_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    let (kind, mut marks) = workbook_sizes::check(&bytes)?;
    let bytes =
        if matches!(kind, Kind::Xlsx) { marks.settle(&bytes)?.unwrap_or(bytes) } else { bytes };
    // calamine indexes past the end of some damaged records.
    catch_unwind(AssertUnwindSafe(|| {
        take(Workbook { sheets: open(&bytes, kind)?, marks, cells: 0 })
    }))
    .unwrap_or_else(|_| Err(damaged("a record is malformed")))
}

impl Workbook<'_> {
    fn names(&self, only_visible: bool) -> Vec<String> {
        let sheets =
            self.sheets.sheets_metadata().iter().filter(|it| it.typ == SheetType::WorkSheet);
        sheets
            .filter(|it| !only_visible || it.visible == SheetVisible::Visible)
            .map(|it| it.name.clone())
            .collect()
    }

    fn table(&mut self, name: &str) -> Result<Table, Error> {
        let rows = rows(&mut self.sheets, name)?;
        self.cells +=
            rows.iter().flat_map(|row| row.1.last()).map(|it| it.0 as u64 + 1).sum::<u64>();
        check_cell_count(self.cells)?;
        let hidden = self.marks.hidden.get(name).map(Vec::as_slice).unwrap_or_default();
        let hidden = rows.iter().filter(|row| hidden.binary_search(&row.0).is_ok());
        let hidden = listed(hidden.map(|row| row.0.to_string()), "and");
        let guess = format!(
            "rows that are hidden or filtered out are read too: {hidden} (else copy the others to a new sheet)"
        );
        let guesses = Vec::from_iter((!hidden.is_empty()).then_some(guess));
        Ok(Table { body: Body::Sheet(name.into(), rows), guesses, other_sheets: Vec::new() })
    }
}

fn open(bytes: &[u8], kind: Kind) -> Result<Sheets<Cursor<&[u8]>>, Error> {
    let bytes = Cursor::new(bytes);
    match kind {
        Kind::Xlsx => Xlsx::new(bytes).map(Sheets::Xlsx).map_err(damaged),
        Kind::Xls => Xls::new(bytes).map(Sheets::Xls).map_err(damaged),
        Kind::Ods => Ods::new(bytes).map(Sheets::Ods).map_err(damaged),
    }
}

fn choose(mut workbook: Workbook, choice: SheetChoice) -> Result<(Table, Vec<Table>), Error> {
    if let Some(asked) = choice.asked {
        let names = workbook.names(false);
        let name = find(asked, &names.iter().map(String::as_str).collect::<Vec<_>>())?;
        return Ok((workbook.table(name)?, Vec::new()));
    }
    let is_called =
        |name: &str, words: &[&str]| words.iter().any(|it| name.to_lowercase().contains(it));
    let rank = |name: &str| choice.likely.iter().position(|words| is_called(name, words));
    let mut names = workbook.names(true);
    names.sort_by_key(|name| {
        (
            rank(name).unwrap_or(usize::MAX),
            is_called(name, choice.last) || is_called(name, &["shipment"]),
        )
    });

    // A cover sheet has a title and some sentences, but no two rows of several cells.
    let mut chosen = None;
    for name in &names {
        let table = workbook.table(name)?;
        let (is_filled, is_table) = (
            table.rows().next().is_some(),
            table.rows().filter(|row| row.filled().count() > 1).count() > 1,
        );
        if is_filled && (is_table || rank(name).is_some()) {
            chosen = Some(table);
            break;
        } else if is_filled {
            chosen.get_or_insert(table);
        }
    }
    let mut table = chosen.ok_or_else(|| Error::bad_input("the workbook is empty"))?;
    names.retain(|name| Some(&**name) != table.sheet_name());
    let beside = names.iter().filter(|name| is_called(name, choice.beside));
    let beside = beside.map(|name| workbook.table(name)).collect::<Result<_, _>>()?;
    table.other_sheets = names;
    Ok((table, beside))
}

fn find<'a>(asked: &str, names: &[&'a str]) -> Result<&'a str, Error> {
    let named = names.iter().find(|name| name.trim().to_lowercase() == asked.trim().to_lowercase());
    let numbered = || names.get(asked.parse::<usize>().ok()?.checked_sub(1)?);
    named.or_else(numbered).copied().ok_or_else(|| {
        let all = || format!("the sheets are {}", listed(names.iter().map(|it| quoted(it)), "and"));
        Error::bad_input(format!("no sheet is named {}", quoted(asked)))
            .fix(did_you_mean(asked, names.iter().copied()).unwrap_or_else(all))
    })
}

fn rows(workbook: &mut Sheets<Cursor<&[u8]>>, name: &str) -> Result<Vec<SparseRow>, Error> {
    let mut rows = Rows::default();
    if let Sheets::Xlsx(workbook) = workbook {
        // Cell by cell, since a range would fill all the space up to a stray cell far away.
        let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            rows.push(row as usize, column as usize, &cell.get_value().clone().into())?;
        }
    } else {
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            rows.push(top as usize + row, left as usize + column, data)?;
        }
    }
    Ok(rows.rows)
}

#[derive(Default)]
struct Rows {
    rows: Vec<SparseRow>,
    /// Counting the empty ones that lie before the last of a row.
    cells: u64,
}

impl Rows {
    fn push(&mut self, row: usize, column: usize, data: &Data) -> Result<(), Error> {
        let (number, cell) = (row + 1, cell(data));
        if cell.is_empty() {
            return Ok(());
        }
        let last = self.rows.last().and_then(|(number, cells)| Some((*number, cells.last()?.0)));
        if last >= Some((number, column)) || column >= workbook_sizes::MOST_COLUMNS {
            return Err(damaged("its cells are out of order"));
        }
        match (last, self.rows.last_mut()) {
            (Some((same, previous)), Some((_, cells))) if same == number => {
                self.cells += (column - previous) as u64;
                cells.push((column, cell));
            }
            _ => {
                self.cells += column as u64 + 1;
                self.rows.push((number, vec![(column, cell)]));
            }
        }
        check_cell_count(self.cells)
    }
}

fn cell(data: &Data) -> Cell<'static> {
    let text = match data {
        Data::Int(number) => return Cell::Number(*number as f64),
        Data::Float(number) if number.is_finite() => return Cell::Number(*number),
        Data::String(text) => trimmed(text).into(),
        Data::DateTime(time) => date_or_clock(time),
        Data::DurationIso(text) => iso_seconds(text).map_or_else(|| text.clone(), clock),
        other => other.to_string(),
    };
    Cell::Text(text.into())
}

fn date_or_clock(time: &ExcelDateTime) -> String {
    if time.is_duration() || time.as_f64() < MOST_DURATION_DAYS {
        return clock(time.as_f64() * 86_400.0);
    }
    let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
    let date = format!("{year}-{month:02}-{day:02}");
    match (hour, minute, second) {
        (0, 0, 0) => date,
        (_, _, 0) => format!("{date} {hour:02}:{minute:02}"),
        _ => format!("{date} {hour:02}:{minute:02}:{second:02}"),
    }
}

/// `h:mm`, with the seconds where there are any. Days are stored with too few digits for less than
/// a thousandth of one.
fn clock(seconds: f64) -> String {
    let (sign, millis) =
        (if seconds < 0.0 { "-" } else { "" }, (seconds.abs() * 1e3).round() as u64);
    let minutes = format!("{sign}{}:{:02}", millis / 3_600_000, millis / 60_000 % 60);
    match (millis / 1000 % 60, millis % 1000) {
        (0, 0) => minutes,
        (seconds, 0) => format!("{minutes}:{seconds:02}"),
        (seconds, millis) => format!("{minutes}:{seconds:02}.{millis:03}"),
    }
}

/// Reads the `PT01H30M00S` of an ods file.
fn iso_seconds(text: &str) -> Option<f64> {
    let (days, time) = text.strip_prefix('P')?.split_once('T')?;
    let term = |term: &str| {
        let (number, letter) = term.split_at_checked(term.len() - 1)?;
        let size = [86_400.0, 3600.0, 60.0, 1.0]["DHMS".find(letter)?];
        Some(size * number.parse::<f64>().ok()?)
    };
    days.split_inclusive('D').chain(time.split_inclusive(['H', 'M', 'S'])).map(term).sum()
}

#[cfg(test)]
mod tests {
    use calamine::ExcelDateTimeType::DateTime;

    use super::*;

    #[test]
    fn a_date_keeps_its_seconds() {
        let text = |seconds: f64| {
            date_or_clock(&ExcelDateTime::new(46_391.0 + seconds / 86_400.0, DateTime, false))
        };
        assert_eq!(
            [0.0, 30.0, 28_800.0, 28_830.0].map(text),
            ["2027-01-04", "2027-01-04 00:00:30", "2027-01-04 08:00", "2027-01-04 08:00:30"]
        );
    }
}
