//! Settles what only a whole table can tell: whether `1,234` is a thousand, and the unit.

use super::split::Separator;
use super::value::{Mark, error_in, split_unit};
use super::{Cell, Row, Table, Value};
use crate::model::wording::quoted;
use crate::model::{Error, Measure, Quantity, Unit};

const SETTLES_IT: &str = "say which with --decimal comma or --decimal point";

/// A cell that stands for its kind in a message.
#[derive(Clone)]
struct Example {
    text: String,
    row: usize,
    column: usize,
}

/// How a table writes its numbers, gathered cell by cell. Arrays are indexed by [`Mark`].
#[derive(Default)]
pub(crate) struct Habits {
    is_decimal: [bool; 2],
    unsure: [Option<Example>; 2],
    /// Whether an unsure number ends in 0, as no decimal does beside bare whole numbers.
    is_padded: bool,
    has_small_whole: bool,
    has_large_whole: bool,
    /// The smallest unit of each measured cell, once.
    units: Vec<Unit>,
    /// A cell such as `5m`, which is minutes or metres.
    bare_m: Option<Example>,
    has_clock: bool,
    /// A number other than 0 with no unit.
    has_bare: bool,
}

impl Habits {
    pub(crate) fn of(rows: &[Row], columns: &[usize]) -> Self {
        let mut habits = Self::default();
        for row in rows {
            for &column in columns {
                habits.observe(row.cell(column), row.number, column);
            }
        }
        habits
    }

    /// Whether some cell has a unit, or reads otherwise by `numbers` than by [`Numbers::POINT`].
    pub(crate) fn need_second_look(&self, numbers: Numbers) -> bool {
        let is_unsure = self.unsure.iter().any(Option::is_some);
        !self.units.is_empty()
            || self.bare_m.is_some()
            || is_unsure && numbers.decimal != Mark::Point
    }

    /// Takes note of the cell in `column` of the row numbered `row`, and tells what it says.
    #[inline]
    pub(crate) fn observe(&mut self, cell: &Cell, row: usize, column: usize) -> Value {
        let value = Value::of(cell);
        self.has_bare |= matches!(value, Value::Number(1e-300.., _) | Value::Either(..));
        match value {
            Value::Measured => self.observe_measured(&cell.text(), row, column),
            _ => self.observe_number(value, || Example { text: cell.text().into(), row, column }),
        }
        value
    }

    #[inline]
    fn observe_number(&mut self, value: Value, example: impl FnOnce() -> Example) {
        match value {
            Value::Number(_, Some(mark)) => self.is_decimal[mark as usize] = true,
            Value::Number(number, None) => {
                self.has_small_whole |= number != 0.0 && number < 1000.0;
                self.has_large_whole |= number >= 1000.0;
            }
            Value::Either(thousands, mark) => {
                self.is_padded |= thousands as i64 % 10 == 0;
                self.unsure[mark as usize].get_or_insert_with(example);
            }
            _ => {}
        }
    }

    fn observe_measured(&mut self, text: &str, row: usize, column: usize) {
        let (number, word) = split_unit(text);
        let example = || Example { text: text.into(), row, column };
        if let spelled @ (Value::Either(..) | Value::Number(_, Some(_))) = Value::of_text(number) {
            self.observe_number(spelled, example);
        }
        self.has_clock |= text.contains(':');
        let is_compound = number.contains(char::is_alphabetic);
        let unit = match [Measure::Time, Measure::Distance].map(|it| Unit::spelled(word, it)) {
            [Some(_), Some(length)] if number.to_lowercase().contains("km") => length,
            [Some(_), Some(_)] if !is_compound => {
                self.bare_m.get_or_insert_with(example);
                return;
            }
            [Some(unit), _] | [_, Some(unit)] => unit,
            [None, None] => Unit::Minutes,
        };
        if !self.units.contains(&unit) {
            self.units.push(unit);
        }
    }

    /// `decimal_comma` is what the user said, if anything.
    pub(crate) fn numbers(
        &self,
        table: &Table,
        decimal_comma: Option<bool>,
        guesses: &mut Vec<String>,
    ) -> Result<Numbers, Error> {
        if let Some(is_comma) = decimal_comma {
            return Ok(Numbers::of(if is_comma { Mark::Comma } else { Mark::Point }));
        }
        let unclear = |Example { text, row, column }: &Example| {
            let cause = format!("{} may have decimals or thousands", quoted(text));
            table.at_cell(*row, *column, Error::bad_input(cause).fix(SETTLES_IT))
        };
        let is_parted_by = |mark: u8| table.separator() == Some(Separator::Mark(mark));
        let may_be_thousands = self.has_small_whole && !self.has_large_whole;
        let decimal = match (self.is_decimal, &self.unsure) {
            ([true, false], _) | ([false, false] | [true, true], [None, None]) => Mark::Point,
            ([false, true], _) => Mark::Comma,
            ([true, true], [Some(unsure), _] | [_, Some(unsure)]) => return Err(unclear(unsure)),
            (_, [_, Some(_)]) if is_parted_by(b',') => Mark::Point,
            (_, [_, Some(_)]) if is_parted_by(b';') => Mark::Comma,
            (_, [_, Some(unsure)]) => return Err(unclear(unsure)),
            (_, [Some(unsure), None]) => {
                if is_parted_by(b';') || may_be_thousands && self.is_padded {
                    return Err(unclear(unsure));
                } else if may_be_thousands {
                    let text = quoted(&unsure.text);
                    guesses.push(format!("{text} is read with decimals (else --decimal comma)"));
                }
                Mark::Point
            }
        };
        match (decimal, &self.unsure) {
            (Mark::Comma, _) => {
                guesses.push("commas are read as decimal (else --decimal point)".into())
            }
            (Mark::Point, [_, Some(unsure)]) => guesses.push(format!(
                "{} is read as thousands (else --decimal comma)",
                quoted(&unsure.text)
            )),
            _ => {}
        }
        Ok(Numbers::of(decimal))
    }

    /// The unit for all the cells: `given`, or else the smallest that one of them names.
    pub(crate) fn unit(
        &self,
        table: &Table,
        (given, is_mm_ss): (Option<Unit>, bool),
        guesses: &mut Vec<String>,
    ) -> Result<Option<Unit>, Error> {
        let smallest = self.units.iter().copied().min_by(|a, b| a.size().total_cmp(&b.size()));
        if let (None, Some(Example { text, row, column })) = (given.or(smallest), &self.bare_m) {
            let error = Error::bad_input(format!("{} may be minutes or metres", quoted(text)));
            return Err(table.at_cell(*row, *column, error.fix("say which with --unit")));
        }
        let unit = given.or(smallest);
        if let Some(unit) = unit.filter(|_| self.has_clock && !is_mm_ss) {
            guesses.push(format!("times such as 1:30 are read as h:mm, in {}", unit.name()));
        }
        if let Some(unit) = smallest.filter(|_| given.is_none())
            && self.has_bare
        {
            guesses.push(format!("bare numbers are read as {} (else --unit)", unit.name()));
        }
        Ok(unit)
    }
}

/// Reads the numbers of a table whose habits are settled.
#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    decimal: Mark,
    /// Whether `4:30` is minutes and seconds.
    is_mm_ss: bool,
}

impl Numbers {
    pub(crate) const POINT: Self = Self::of(Mark::Point);

    const fn of(decimal: Mark) -> Self {
        Self { decimal, is_mm_ss: false }
    }

    pub(crate) fn in_mm_ss(self, is_mm_ss: bool) -> Self {
        Self { is_mm_ss, ..self }
    }

    /// For numbers that cannot reach a thousand, such as degrees.
    pub(crate) fn small(value: Value) -> Option<f64> {
        match value {
            Value::Either(_, decimal) => Self::of(decimal).bare(value),
            _ => Self::POINT.bare(value),
        }
    }

    /// The number, if `value` is one and has no unit.
    #[inline]
    pub(crate) fn bare(self, value: Value) -> Option<f64> {
        match value {
            Value::Number(number, _) => Some(number),
            Value::Either(thousands, mark) if mark == self.decimal => Some(thousands / 1000.0),
            Value::Either(thousands, _) => Some(thousands),
            _ => None,
        }
    }

    /// The cell as a quantity, in which a bare number is in `heading_unit`, if there is one.
    pub(crate) fn quantity(self, cell: &Cell, heading_unit: &str) -> Result<Quantity, Error> {
        let text = cell.text();
        let (number, unit) = split_unit(&text);
        match (self.bare(Value::of(cell)), self.bare(Value::of_text(number))) {
            (Some(number), _) => format!("{number} {heading_unit}").parse(),
            (_, Some(number)) => format!("{number} {unit}").parse(),
            _ if self.is_mm_ss && text.matches(':').count() == 1 => format!("0:{text}").parse(),
            _ => text.parse(),
        }
    }

    /// The cost in `cell`, which says `value`: infinity for no way, and NaN where it gives nothing.
    #[inline]
    pub(crate) fn cost(self, cell: &Cell, value: Value, unit: Option<Unit>) -> Result<f64, Error> {
        match value {
            Value::Infinite => Ok(f64::INFINITY),
            Value::Measured => self.quantity(cell, "")?.in_unit(unit),
            Value::Word => Err(error_in(cell).unwrap_or_else(|| {
                Error::bad_input(format!("expected a cost, found {}", cell.shown()))
                    .fix("write a number such as 12 or 3.5, a time such as 1:30, or inf for no way")
            })),
            _ => Ok(self.bare(value).unwrap_or(f64::NAN)),
        }
    }
}
