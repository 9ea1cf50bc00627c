//! One list, with a role for each column that has one. A fault in a cell is noted and the reading
//! goes on, so that all can be shown at once.

use std::cell::RefCell;

use super::roles::{self, Role};
use crate::formats::ceilings::check_place_count;
use crate::formats::reading::Reading;
use crate::formats::table::{Cell, Heading, List, Numbers, Row, Table};
use crate::model::Error;
use crate::model::wording::quoted;

/// A list apart from its table.
pub(super) struct Records {
    header: usize,
    headings: Vec<Heading>,
    rows: Vec<Row<'static>>,
    log: Log,
}

#[derive(Default)]
pub(super) struct Log {
    pub(super) guesses: Vec<String>,
    pub(super) faults: Vec<Error>,
}

pub(super) struct Column {
    pub(super) heading: Heading,
    pub(super) role: Option<&'static str>,
    /// Whether the user gave it its role, or said that it has none.
    pub(super) is_said: bool,
    /// The unit in which it was read, or what else helps to check that.
    pub(super) how: RefCell<String>,
    /// Whether it was looked up as a part of an address, which needs no role.
    pub(super) is_address: std::cell::Cell<bool>,
    /// The skill that its yes and no are about, where the heading has another word for it.
    pub(super) skill: Option<String>,
}

pub(crate) struct Sheet {
    pub(super) table: Table,
    /// `None` for the problem's own.
    pub(crate) file: Option<String>,
    header: usize,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row<'static>>,
    roles: &'static [Role],
    pub(super) numbers: Numbers,
    pub(super) log: RefCell<Log>,
}

impl Records {
    pub(super) fn of(list: &List) -> Result<Self, Error> {
        let (mut rows, mut log) = (Vec::new(), Log { guesses: list.guesses(), faults: Vec::new() });
        for row in list.records() {
            match row {
                Ok(row) => rows.push(row.into_owned()),
                Err(fault) => log.faults.push(fault),
            }
            check_place_count(rows.len() + log.faults.len())?;
        }
        match log.faults.first().filter(|_| rows.is_empty()) {
            Some(fault) => Err(fault.clone()),
            None => Ok(Self { header: list.header, headings: list.headings.clone(), rows, log }),
        }
    }
}

impl Sheet {
    /// Its columns have only the roles that the user gave them.
    pub(super) fn new(
        table: Table,
        records: Records,
        roles: &'static [Role],
        reading: &Reading,
    ) -> Self {
        let Records { header, headings, rows, log } = records;
        let column = |heading: Heading| {
            let mut said = reading.columns.iter().filter(|(_, text)| heading.is_written(text));
            let role = said.find_map(|(key, _)| roles::named(roles, key)).map(|role| role.key);
            let is_said = role.is_some() || heading.is_among(&reading.ignored);
            let (how, is_address, skill) = Default::default();
            Column { heading, role, is_said, how, is_address, skill }
        };
        let mut columns: Vec<_> = headings.into_iter().map(column).collect();
        // In a workbook, cells may stand beyond the last heading.
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0).max(columns.len());
        columns.resize_with(width, || column(Heading::new(&Cell::EMPTY)));
        let (numbers, log) = (Numbers::POINT, log.into());
        let sheet = Self { table, file: None, header, columns, rows, roles, numbers, log };
        for role in roles.iter().filter(|role| !role.repeats) {
            if let [first, second, ..] = sheet.all(role.key)[..] {
                sheet.say_the_same(first, second);
            }
        }
        sheet
    }

    /// Gives each role to the columns with its spellings whose cells `suit` it.
    pub(super) fn assign_by_spelling(&mut self, suits: impl Fn(&Self, &str, usize) -> bool) {
        for role in self.roles {
            let ranked = self.free().into_iter().filter(|&it| suits(self, role.key, it));
            let mut ranked: Vec<_> =
                ranked.filter_map(|it| Some((role.rank(self.heading(it))?, it))).collect();
            ranked.sort_unstable();
            if let ([(rank, first), (same, second), ..], false) = (&ranked[..], role.repeats)
                && rank == same
                && self.column(role.key).is_none()
            {
                self.say_the_same(*first, *second);
            }
            ranked.into_iter().for_each(|(_, column)| self.assign(column, role.key));
        }
    }

    /// Unless the role is one of a kind, and taken.
    pub(super) fn assign(&mut self, column: usize, key: &str) {
        let role = roles::named(self.roles, key).expect("it is listed");
        if role.repeats || self.column(key).is_none() {
            self.columns[column].role = Some(role.key);
        }
    }

    pub(super) fn say_the_same(&self, first: usize, second: usize) {
        let cause = format!(
            "the columns {} and {} say the same thing",
            self.title(first),
            self.title(second)
        );
        self.fault_of(second, Error::bad_input(cause).fix("rename or remove one"));
    }

    /// The place of a column's heading among the spellings of its role. What the user said is first.
    pub(super) fn rank(&self, column: usize) -> Option<usize> {
        let Column { heading, role, is_said, .. } = &self.columns[column];
        let spelled = role.and_then(|key| roles::named(self.roles, key)?.rank(heading));
        (!is_said).then(|| spelled.unwrap_or(usize::MAX))
    }

    pub(super) fn all(&self, role: &str) -> Vec<usize> {
        debug_assert!(roles::named(self.roles, role).is_some(), "{role}");
        (0..self.columns.len()).filter(|&it| self.columns[it].role == Some(role)).collect()
    }

    pub(super) fn column(&self, role: &str) -> Option<usize> {
        debug_assert!(roles::named(self.roles, role).is_some(), "{role}");
        self.columns.iter().position(|it| it.role == Some(role))
    }

    /// Whether a column of one of the `roles` holds anything.
    pub(super) fn has(&self, roles: &[&str]) -> bool {
        roles.iter().flat_map(|role| self.all(role)).any(|column| self.is_filled(column))
    }

    /// The columns that may still get a role.
    pub(super) fn free(&self) -> Vec<usize> {
        let is_free = |column: &Column| column.role.is_none() && !column.is_said;
        (0..self.columns.len()).filter(|&it| is_free(&self.columns[it])).collect()
    }

    pub(super) fn heading(&self, column: usize) -> &Heading {
        &self.columns[column].heading
    }

    /// For a message.
    pub(super) fn title(&self, column: usize) -> String {
        match &*self.heading(column).text {
            "" => format!("column {}", column + 1),
            text => quoted(text),
        }
    }

    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &Cell<'static>> + Clone {
        self.rows.iter().map(move |row| row.cell(column))
    }

    pub(super) fn is_filled(&self, column: usize) -> bool {
        self.cells(column).any(|cell| !cell.is_empty())
    }

    /// Whether it is copied to the stop lists.
    pub(super) fn is_for_drivers(&self, column: usize) -> bool {
        matches!(self.columns[column].role, None | Some("address" | "pickup_address"))
            && (!self.heading(column).text.is_empty() || self.is_filled(column))
    }

    pub(super) fn text(&self, row: usize, column: usize) -> String {
        self.table.text_of(self.rows[row].cell(column))
    }

    /// The texts of its filled cells.
    pub(super) fn texts(&self, column: usize) -> impl Iterator<Item = String> + Clone {
        self.cells(column).filter(|cell| !cell.is_empty()).map(|cell| self.table.text_of(cell))
    }

    pub(in crate::formats) fn guess(&self, guess: impl Into<String>) {
        let (guess, guesses) = (guess.into(), &mut self.log.borrow_mut().guesses);
        if !guesses.contains(&guess) {
            guesses.push(guess);
        }
    }

    pub(super) fn explain(&self, column: usize, how: impl Into<String>) {
        self.columns[column].how.replace(how.into());
    }

    pub(super) fn fault(&self, error: Error) {
        self.log.borrow_mut().faults.push(error);
    }

    /// Fails with the first fault so far.
    pub(super) fn check_faults(&self) -> Result<(), Error> {
        self.log.borrow().faults.first().cloned().map_or(Ok(()), Err)
    }

    /// `row` counts the records, from 0.
    pub(super) fn fault_at(&self, row: usize, column: usize, error: Error) {
        self.fault(self.table.at_cell(self.rows[row].number, column, error));
    }

    /// For a fault of a whole column.
    pub(super) fn fault_of(&self, column: usize, error: Error) {
        self.fault(self.table.at_cell(self.header, column, error));
    }

    pub(super) fn at_header(&self, error: Error) -> Error {
        self.table.at_row(self.header, error)
    }
}
