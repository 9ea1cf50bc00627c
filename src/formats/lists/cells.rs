//! Reads a column's cells as numbers, lengths of time, yes or no, or lists. Each reader gives one
//! value for each row: `None` where the cell is empty or faulty, or there is no such column.

use super::Sheet;
use crate::formats::reading::Reading;
use crate::formats::table::{Cell, Habits, Value, error_in};
use crate::model::wording::{counted, shell_word};
use crate::model::{Error, Quantity, Unit, check_figure};

const YES: &str = "y yes true t 1 x ✓ ✔ ja j oui si sí sim tak wahr vrai required";
const NO: &str = "n no false f 0 nein nee non não nie falsch faux";

pub(super) fn flag(text: &str) -> Option<bool> {
    let text = text.trim().to_lowercase();
    [(YES, true), (NO, false)]
        .into_iter()
        .find(|it| it.0.split(' ').any(|it| it == text))
        .map(|it| it.1)
}

/// The items of `a; b`, `a, b` or `['a', 'b']`.
pub(super) fn items(text: &str) -> Vec<String> {
    let text = text.strip_prefix('[').and_then(|it| it.strip_suffix(']')).unwrap_or(text);
    let items = text.split([';', ',', '|', '\n']).map(|it| it.trim().trim_matches(['\'', '"']));
    items.filter(|item| !item.is_empty()).map(Into::into).collect()
}

impl Sheet {
    /// Settles what `1,234` is, from all the columns that were read as amounts.
    pub(super) fn settle_numbers(&mut self, amounts: &[&str], reading: &Reading) {
        let columns: Vec<_> = amounts.iter().flat_map(|role| self.all(role)).collect();
        let (habits, log) = (Habits::of(&self.rows, &columns), self.log.get_mut());
        match habits.numbers(&self.table, reading.decimal_comma, &mut log.guesses) {
            Ok(numbers) => self.numbers = numbers,
            Err(fault) => log.faults.push(fault),
        }
    }

    /// `read` gets each cell that holds neither nothing nor an error, and gives `None` for one that
    /// says nothing.
    pub(super) fn each<T>(
        &self,
        column: Option<usize>,
        read: impl Fn(usize, &Cell) -> Result<Option<T>, Error>,
    ) -> Vec<Option<T>> {
        let mut values = Vec::new();
        values.resize_with(self.rows.len(), || None);
        if let Some(column) = column {
            self.visit(column, &mut |row, cell| read(column, cell).map(|it| values[row] = it));
        }
        values
    }

    /// The part of [`each`](Self::each) that is compiled once. `read` gets a cell and its row.
    fn visit(&self, column: usize, read: &mut dyn FnMut(usize, &Cell) -> Result<(), Error>) {
        for (row, cell) in self.cells(column).enumerate().filter(|(_, cell)| !cell.is_empty()) {
            if let Err(error) = error_in(cell).map_or_else(|| read(row, cell), Err) {
                self.fault_at(row, column, error);
            }
        }
    }

    /// The same, without the cells that hold a dash, `n/a` or the like.
    pub(super) fn each_given<T>(
        &self,
        column: Option<usize>,
        read: impl Fn(usize, &Cell) -> Result<Option<T>, Error>,
    ) -> Vec<Option<T>> {
        self.each(column, |column, cell| match Value::of(cell) {
            Value::Missing => Ok(None),
            _ => read(column, cell),
        })
    }

    /// The same for a limit, which `inf` lifts. A note says where a cell only lacks it.
    pub(super) fn each_limit<T>(
        &self,
        column: Option<usize>,
        read: impl Fn(usize, &Cell) -> Result<T, Error>,
    ) -> Vec<Option<T>> {
        self.each(column, |column, cell| match Value::of(cell) {
            Value::Infinite => Ok(None),
            Value::Missing => {
                self.guess(format!(
                    "{} under {} is read as unlimited",
                    cell.shown(),
                    self.title(column)
                ));
                Ok(None)
            }
            _ => read(column, cell).map(Some),
        })
    }

    pub(super) fn mismatch(&self, column: usize, cell: &Cell, expected: &str) -> Error {
        let (heading, found) = (self.title(column), cell.shown());
        let is_guessed =
            self.columns[column].role.is_some_and(|role| ["demand", "service"].contains(&role))
                && !self.columns[column].is_said;
        let ignore = shell_word(&self.heading(column).text);
        let fix = match is_guessed {
            true => format!("correct it or, if the column binds no route, add --ignore {ignore}"),
            false => "correct it".into(),
        };
        Error::bad_input(format!("expected {expected} under {heading}, found {found}")).fix(fix)
    }

    pub(super) fn count(&self, column: usize, cell: &Cell) -> Result<usize, Error> {
        let count = self.numbers.bare(Value::of(cell)).filter(|it| it.fract() == 0.0 && *it >= 0.0);
        count.map(|it| it as usize).ok_or_else(|| self.mismatch(column, cell, "a whole number"))
    }

    pub(super) fn counts(&self, role: &str) -> Vec<Option<usize>> {
        self.each_given(self.column(role), |column, cell| self.count(column, cell).map(Some))
    }

    /// Numbers above 0, or percentages.
    pub(super) fn factors(&self, role: &str) -> Vec<Option<f64>> {
        self.each_given(self.column(role), |column, cell| {
            let text = cell.text();
            let (number, whole) = text.strip_suffix('%').map_or((&*text, 1.0), |it| (it, 100.0));
            let number = self.numbers.bare(Value::of_text(number.trim())).filter(|&it| it > 0.0);
            number
                .map(|it| Some(it / whole))
                .ok_or_else(|| self.mismatch(column, cell, "a number above 0"))
        })
    }

    pub(super) fn flags(&self, column: Option<usize>) -> Vec<Option<bool>> {
        self.each(column, |column, cell| match (flag(&cell.text()), Value::of(cell)) {
            (None, Value::Missing) => Ok(None),
            (flag, _) => flag.map(Some).ok_or_else(|| self.mismatch(column, cell, "yes or no")),
        })
    }

    pub(super) fn holds_flags(&self, column: usize) -> bool {
        let says = |cell: &Cell| flag(&cell.text()).is_some();
        let is_void = |cell: &Cell| matches!(Value::of(cell), Value::Empty | Value::Missing);
        self.cells(column).any(says) && self.cells(column).all(|cell| says(cell) || is_void(cell))
    }

    /// Whether any cell has a digit, or a fault where one may have been.
    pub(super) fn holds_amounts(&self, column: usize) -> bool {
        self.cells(column).any(|it| it.text().contains(char::is_numeric) || error_in(it).is_some())
    }

    pub(super) fn labels(&self, role: &str) -> Vec<Option<String>> {
        self.each(self.column(role), |_, cell| {
            Ok(Some(self.table.text_of(cell)).filter(|it| it != "-"))
        })
    }

    /// A time or a length, in `unit`. `bare` is the unit of a number that has none.
    pub(super) fn quantity(
        &self,
        (column, cell): (usize, &Cell),
        bare: &str,
        unit: Option<Unit>,
    ) -> Result<f64, Error> {
        let figure = self.parsed(column, cell, bare)?.in_unit(unit)?;
        check_figure(figure).map(|()| figure)
    }

    pub(super) fn parsed(&self, column: usize, cell: &Cell, bare: &str) -> Result<Quantity, Error> {
        // As pandas writes a length of time.
        let text = cell.text();
        let cell = &text.strip_prefix("0 days ").map_or(cell.clone(), |it| Cell::Text(it.into()));
        if !Value::of(cell).is_amount() {
            return Err(self.mismatch(column, cell, "a number, or a time such as 5 min"));
        }
        // A workbook's own times come as h:mm, whatever they were shown as.
        let are_own =
            || self.table.is_workbook() && self.texts(column).all(|it| it.starts_with("0:"));
        let is_mm_ss = self.heading(column).is_mm_ss() && !are_own();
        self.numbers.in_mm_ss(is_mm_ss).quantity(cell, bare)
    }

    /// The unit of the column's bare numbers: its heading's, or else that of the problem, with a
    /// note. Small ones are in `usual` where the problem's unit is seconds.
    pub(super) fn bare_unit(
        &self,
        column: Option<usize>,
        unit: Option<Unit>,
        usual: Option<(Unit, f64)>,
    ) -> String {
        let Some(column) = column else { return String::new() };
        let bare = self.cells(column).filter_map(|cell| self.numbers.bare(Value::of(cell)));
        let (most, heading) = (bare.fold(0.0, f64::max), self.heading(column));
        let Some(own) = unit.filter(|_| heading.unit.is_empty() && most > 0.0) else {
            self.explain(column, if heading.is_mm_ss() { "mm:ss" } else { &heading.unit });
            return heading.unit.clone();
        };
        let usual = usual.filter(|&(_, limit)| own == Unit::Seconds && most <= limit);
        let own = usual.map_or(own, |(usual, _)| usual);
        self.explain(column, own.name());
        if own == Unit::Money {
            return String::new();
        }
        let example = if own.measure() == crate::model::Measure::Time { "min" } else { "km" };
        let (title, like) = (self.title(column), heading.words.join(" "));
        self.guess(format!(
            "{title} is read as {} (else head it like '{like} ({example})')",
            own.name()
        ));
        own.name().into()
    }

    /// Lengths of time.
    pub(super) fn durations(&self, role: &str, unit: Option<Unit>) -> Vec<Option<f64>> {
        let column = self.column(role);
        let bare = self.bare_unit(column, unit, None);
        self.each_given(column, |column, cell| self.quantity((column, cell), &bare, unit).map(Some))
    }

    /// Says how many of the column's cells count as 0. The first `spared` rows may be depots.
    pub(super) fn note_empty_cells(&self, column: usize, role: &str, spared: usize) {
        let is_empty = |cell: &&Cell| matches!(Value::of(cell), Value::Empty | Value::Missing);
        let empty = self.cells(column).skip(spared).filter(is_empty).count();
        if empty > 0 {
            self.guess(format!("the {role} is 0 in {}", counted(empty, "empty cell")));
        }
        if !self.heading(column).key().starts_with(role) && !self.columns[column].is_said {
            self.guess(format!("{} is read as the {role} (else --ignore)", self.title(column)));
        }
    }
}
