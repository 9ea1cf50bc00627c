//! A table with one record per row, under a header that may have titles above it.

use super::{Cell, Heading, Row, Table, Value};
use crate::model::Error;
use crate::model::wording::{counted, quoted};

/// How far down a header is looked for.
pub(crate) const MOST_TITLE_ROWS: usize = 30;

/// No list has more columns. The rows of a large table of costs are not worth a look.
pub(crate) const MOST_COLUMNS: usize = 1000;

pub(crate) const SKIPPED_SUMS: &str = "skipped the row of sums";

pub(crate) struct List<'a> {
    pub(crate) table: &'a Table,
    /// One per column, empty where it has none.
    pub(crate) headings: Vec<Heading>,
    /// The header's number in the table.
    pub(crate) header: usize,
    titles: usize,
    /// How many rows come before the first record.
    skipped: usize,
}

impl<'a> List<'a> {
    /// The list under the first row that `is_header` accepts.
    pub(crate) fn find(table: &'a Table, is_header: impl Fn(&[Heading]) -> bool) -> Option<Self> {
        Self::find_by(table, &is_header)
    }

    /// Not generic, so that it is compiled once.
    fn find_by(table: &'a Table, is_header: &dyn Fn(&[Heading]) -> bool) -> Option<Self> {
        let rows = table.rows().take(MOST_TITLE_ROWS);
        let mut rows = rows.take_while(|row| row.filled().count() <= MOST_COLUMNS).enumerate();
        let (titles, header, mut headings) = rows.find_map(|(index, row)| {
            let headings: Vec<Heading> = row.cells.iter().map(Heading::new).collect();
            is_header(&headings).then_some((index, row.number, headings))
        })?;
        let is_units = |row: &Row| {
            row.filled().all(|(_, cell)| Heading::is_unit(&cell.text()))
                && row.filled().any(|(column, cell)| {
                    column > 0 && matches!(Value::of(cell), Value::Word | Value::Missing)
                })
        };
        let units = rows.next().map(|(_, row)| row).filter(is_units);
        for (heading, cell) in headings.iter_mut().zip(units.iter().flat_map(|row| &row.cells)) {
            heading.take_unit_from(&cell.text());
        }
        let skipped = titles + 1 + usize::from(units.is_some());
        Some(Self { table, headings, header, titles, skipped })
    }

    /// A list of `width` columns that begins after `titles` rows, with no header.
    pub(crate) fn without_header(table: &'a Table, titles: usize, width: usize) -> Self {
        let headings = vec![Heading::new(&Cell::EMPTY); width];
        Self { table, headings, header: 0, titles, skipped: titles }
    }

    /// Whether the headings are the names in a table of costs, such as `x`, `y` and `z`. They then
    /// begin the rows too, or stand above as many rows with 0 on their diagonal.
    pub(crate) fn heads_a_square(&self) -> bool {
        let is_heading = |row: &&Row| {
            let first = row.filled().next().map(|(_, cell)| cell.name());
            self.headings.iter().any(|heading| Some(&heading.text) == first.as_ref())
        };
        let rows: Vec<Row> = self.table.rows().skip(self.skipped).take(MOST_TITLE_ROWS).collect();
        let is_of_square = |(index, row): (usize, &Row)| {
            Value::of(row.cell(index)) == Value::Number(0.0, None)
                && row.filled().all(|(_, cell)| Value::of(cell) != Value::Word)
        };
        2 * rows.iter().filter(is_heading).count() > rows.len().max(2)
            || rows.len() == self.headings.len().clamp(3, MOST_TITLE_ROWS)
                && rows.iter().enumerate().all(is_of_square)
    }

    /// What had to be guessed to find the records.
    pub(crate) fn guesses(&self) -> Vec<String> {
        let titles = (self.titles > 0).then(|| skipped_titles(self.titles));
        self.table.guesses.iter().cloned().chain(titles).collect()
    }

    /// The column with the earliest of `spellings` that the header has.
    pub(crate) fn column(&self, spellings: &[&str]) -> Result<Option<usize>, Error> {
        let keys: Vec<String> = self.headings.iter().map(Heading::key).collect();
        match spellings.iter().find(|spelling| keys.iter().any(|key| key == *spelling)) {
            Some(spelling) => self.only(|heading| heading.is(&[spelling])),
            None => Ok(None),
        }
    }

    /// The column that `fits`. It is an error if two do.
    pub(crate) fn only(&self, fits: impl Fn(&Heading) -> bool) -> Result<Option<usize>, Error> {
        let mut columns = self.headings.iter().enumerate().filter(|(_, heading)| fits(heading));
        match (columns.next(), columns.next()) {
            (Some((_, first)), Some((column, second))) => {
                let (first, second) = (quoted(&first.text), quoted(&second.text));
                let cause = format!("the columns {first} and {second} say the same thing");
                let error = Error::bad_input(cause).fix("rename or remove one");
                Err(self.table.at_cell(self.header, column, error))
            }
            (first, _) => Ok(first.map(|(column, _)| column)),
        }
    }

    /// A line with more cells than the header is an error, since its cells may have slipped.
    pub(crate) fn records(&self) -> impl Iterator<Item = Result<Row<'a>, Error>> {
        let (table, width) = (self.table, self.headings.len());
        table.rows().skip(self.skipped).map(move |row| {
            let beyond = row.filled().next_back().map(|(column, _)| column);
            let Some(column) = beyond.filter(|&last| last >= width && table.is_text()) else {
                return Ok(row);
            };
            let cause =
                format!("the row has {} cells, but the list has {width} columns", column + 1);
            let fix = "put quotes around a name or a number that holds the separator";
            Err(table.at_cell(row.number, column, Error::bad_input(cause).fix(fix)))
        })
    }
}

pub(crate) fn skipped_titles(count: usize) -> String {
    format!("skipped {} above the table", counted(count, "row"))
}
