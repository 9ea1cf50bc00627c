//! A column of amounts, such as services or capacities.

use crate::formats::reading::Reading;
use crate::formats::table::{Habits, List, Numbers, Row, Value, split_unit};
use crate::model::wording::quoted;
use crate::model::{Error, Measure, Quantity, Unit, check_figure};

/// Costs that wait until the problem's unit is known.
pub(crate) struct Figures {
    pub(crate) heading: String,
    /// `None` where the cell is empty. Each comes with what places an error at its cell.
    cells: Vec<Option<(Quantity, String)>>,
    /// Whether some number names no unit, in its cell or in the heading.
    pub(crate) has_bare: bool,
}

/// Reads the amounts in some columns of one list, which share their way of writing numbers.
pub(super) struct Amounts<'a> {
    list: &'a List<'a>,
    rows: &'a [Row<'a>],
    numbers: Numbers,
    /// Whether they are limits, so that `inf` is as good as an empty cell.
    pub(super) may_be_lifted: bool,
}

impl<'a> Amounts<'a> {
    pub(super) fn new(
        (list, rows): (&'a List, &'a [Row]),
        columns: &[usize],
        reading: &Reading,
        guesses: &mut Vec<String>,
    ) -> Result<Self, Error> {
        let numbers =
            Habits::of(rows, columns).numbers(list.table, reading.decimal_comma, guesses)?;
        Ok(Self { list, rows, numbers, may_be_lifted: false })
    }

    fn each<T>(
        &self,
        column: usize,
        read: impl Fn(&Row, Value) -> Result<T, Error>,
    ) -> Result<Vec<Option<T>>, Error> {
        let cell = |row: &Row| match Value::of(row.cell(column)) {
            Value::Empty | Value::Missing => Ok(None),
            Value::Infinite if self.may_be_lifted => Ok(None),
            value => read(row, value)
                .map(Some)
                .map_err(|it| self.list.table.at_cell(row.number, column, it)),
        };
        self.rows.iter().map(cell).collect()
    }

    fn mismatch(&self, row: &Row, column: usize, expected: &str) -> Error {
        let heading = quoted(&self.list.headings[column].text);
        Error::bad_input(format!(
            "expected {expected} under {heading}, found {}",
            row.cell(column).shown()
        ))
        .fix(format!("correct it, or add --ignore {heading}"))
    }

    /// Numbers in a unit of the user's own. Cells such as `12 kg` must agree on it.
    pub(super) fn loads(&self, column: usize) -> Result<Vec<Option<f64>>, Error> {
        let texts = self.rows.iter().map(|row| row.cell(column).text());
        let unit = texts
            .filter(|text| text.starts_with(char::is_numeric))
            .find_map(|text| Some(split_unit(&text).1.to_owned()).filter(|it| !it.is_empty()));
        self.each(column, |row, value| {
            let text = row.cell(column).text();
            let number =
                unit.as_ref().filter(|it| it.len() > 1).and_then(|unit| text.strip_suffix(unit));
            let value = number
                .map(|it| Value::of_text(it.trim_end()))
                .filter(|it| !matches!(it, Value::Either(..)))
                .unwrap_or(value);
            let load =
                self.numbers.bare(value).ok_or_else(|| self.mismatch(row, column, "a number"))?;
            check_figure(load).map(|()| load)
        })
    }

    pub(super) fn counts(&self, column: usize) -> Result<Vec<Option<usize>>, Error> {
        self.each(column, |row, value| {
            let count = self.numbers.bare(value).filter(|it| it.fract() == 0.0 && *it >= 0.0);
            count.map(|it| it as usize).ok_or_else(|| self.mismatch(row, column, "a whole number"))
        })
    }

    pub(super) fn costs(&self, column: usize) -> Result<Figures, Error> {
        let heading = &self.list.headings[column];
        let cells = self.each(column, |row, value| match value.is_amount() {
            true => Ok((
                self.numbers.quantity(row.cell(column), &heading.unit)?,
                self.list.table.cell_name(row.number, column),
            )),
            false => Err(self.mismatch(row, column, "a number, or a time such as 5 min")),
        })?;
        let is_bare =
            |row: &Row| self.numbers.bare(Value::of(row.cell(column))).is_some_and(|it| it > 0.0);
        let has_bare = heading.unit.is_empty() && self.rows.iter().any(is_bare);
        Ok(Figures { heading: heading.text.clone(), cells, has_bare })
    }
}

impl Figures {
    pub(crate) fn in_unit(&self, unit: Option<Unit>) -> Result<Vec<Option<f64>>, Error> {
        let figure = |(quantity, place): &(Quantity, String)| {
            quantity
                .in_unit(unit)
                .and_then(|it| check_figure(it).map(|()| it))
                .map_err(|error| error.at(place))
        };
        self.cells.iter().map(|cell| cell.as_ref().map(figure).transpose()).collect()
    }

    /// Whether every cell is a length, and could not be a time.
    pub(crate) fn are_lengths(&self) -> bool {
        let unit = |measure| Unit::ALL.into_iter().find(|unit| unit.measure() == measure);
        self.in_unit(unit(Measure::Time)).is_err() && self.in_unit(unit(Measure::Distance)).is_ok()
    }
}
