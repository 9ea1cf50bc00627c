//! What one cell says, as far as that can be told without the others.

use super::Cell;
use crate::model::{Error, Quantity};

/// Integers of this many digits are exact in an `f64`.
const MOST_EXACT_DIGITS: usize = 15;

/// Nothing longer is taken for a value.
const LONGEST_VALUE: usize = 400;

const INFINITE: [&str; 7] = ["unlimited", "inf", "+inf", "infinity", "∞", "infinite", "forbidden"];
const MISSING: [&str; 15] =
    ["-", "--", "---", "–", "—", "x", "×", "*", "na", "n/a", "#n/a", "<na>", "nan", "null", "none"];
const CURRENCIES: [char; 4] = ['$', '€', '£', '¥'];

/// Besides the point and the comma, these part thousands.
const GROUPERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

/// A point or a comma.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Value {
    Empty,
    /// A dash, a cross, `NA` and the like.
    Missing,
    Infinite,
    /// With the decimal mark that its spelling implies, if any. It is finite.
    Number(f64, Option<Mark>),
    /// `1,234` or `1.234`: this number, or a thousandth of it.
    Either(f64, Mark),
    /// `1:30`, `12 min` or `4,5 km`.
    Measured,
    Word,
}

impl Value {
    #[inline]
    pub(crate) fn of(cell: &Cell) -> Self {
        match cell {
            Cell::Number(number) => Self::Number(*number, None),
            Cell::Text(text) => Self::of_text(text),
        }
    }

    #[inline]
    pub(crate) fn of_text(text: &str) -> Self {
        let digit =
            |sum: i64, byte: u8| byte.is_ascii_digit().then(|| 10 * sum + i64::from(byte - b'0'));
        match text.len() {
            0 => Self::Empty,
            1..=MOST_EXACT_DIGITS => match text.bytes().try_fold(0, digit) {
                Some(whole) => Self::Number(whole as f64, None),
                None => spelled(text),
            },
            length if length <= LONGEST_VALUE => spelled(text),
            _ => Self::Word,
        }
    }

    pub(crate) fn is_amount(self) -> bool {
        matches!(self, Self::Number(..) | Self::Either(..) | Self::Measured)
    }
}

/// Stands for a workbook's formula that has no saved value.
pub(super) const UNSAVED_FORMULA: &str = "#FORMULA!";

/// The fault, if `cell` holds one of a spreadsheet's errors, in any of its languages.
pub(crate) fn error_in(cell: &Cell) -> Option<Error> {
    let Cell::Text(text) = cell else { return None };
    let is_code = |rest: &str| {
        let is_marked =
            rest.ends_with(['!', '?']) && rest.len() > 2 && !rest.contains(char::is_lowercase);
        is_marked
            || ["N/A", "NV", "N/D", "N/B", "GETTING_DATA"].contains(&rest)
            || rest.len() > 2 && rest.bytes().all(|it| it == b'#')
    };
    let is_error = text.strip_prefix('#').is_some_and(is_code)
        || text.strip_prefix("Err:").is_some_and(|it| it.parse::<u16>().is_ok());
    is_error.then(|| match text == UNSAVED_FORMULA {
        true => Error::bad_input("the cell has a formula, but no saved value")
            .fix("open the workbook in a spreadsheet, and save it"),
        false => Error::bad_input(format!("the cell holds the error {text}"))
            .fix("correct its formula, or empty it"),
    })
}

/// The number and the unit of `4,5 km`.
pub(crate) fn split_unit(text: &str) -> (&str, &str) {
    let number = text.trim_end_matches(char::is_alphabetic);
    (number.trim_end(), &text[number.len()..])
}

fn spelled(text: &str) -> Value {
    plain(text).unwrap_or_else(|| unusual(text))
}

/// A number as programs write it.
#[inline]
fn plain(text: &str) -> Option<Value> {
    let bytes = text.as_bytes();
    if !matches!(bytes.last()?, b'0'..=b'9' | b'.') {
        return None;
    }
    let number = fast_float2::parse::<f64, _>(bytes).ok()?.clamp(f64::MIN, f64::MAX);
    Some(match bytes.strip_prefix(b"-").unwrap_or(bytes) {
        [b'1'..=b'9', front @ .., b'.', b'0'..=b'9', b'0'..=b'9', _] if front.len() < 3 => {
            Value::Either((number * 1000.0).round(), Mark::Point)
        }
        _ => Value::Number(number, bytes.contains(&b'.').then_some(Mark::Point)),
    })
}

fn unusual(text: &str) -> Value {
    let is_among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    if let Some(number) = local(text).or_else(|| full_width(text)) {
        number
    } else if is_among(&INFINITE) {
        Value::Infinite
    } else if is_among(&MISSING) {
        Value::Missing
    } else if text.starts_with(|letter: char| letter.is_ascii_digit()) {
        let (number, unit) = split_unit(text);
        let is_quantity = |text: &str| text.parse::<Quantity>().is_ok();
        let has_unit = !unit.is_empty() && local(number).is_some();
        match is_quantity(text) || has_unit && is_quantity(&format!("1 {unit}")) {
            true => Value::Measured,
            false => Value::Word,
        }
    } else {
        Value::Word
    }
}

/// A number with a decimal comma, separators between thousands or a currency's sign.
fn local(text: &str) -> Option<Value> {
    let text = text.trim_matches(CURRENCIES).trim();
    text.find(|letter: char| letter.is_ascii_digit())?;
    let (sign, text) = text.strip_prefix(['-', '−']).map_or((1.0, text), |rest| (-1.0, rest));
    let mark_of = |letter: u8| if letter == b',' { Mark::Comma } else { Mark::Point };
    let last_mark = text.rfind([',', '.']).map(|at| (at, text.as_bytes()[at]));
    let (whole, fraction, mark) = match last_mark {
        // A mark that comes twice parts thousands, so the other is the decimal one.
        Some((at, mark)) if text.as_bytes()[..at].contains(&mark) => {
            (text, "0", Some(mark_of(if mark == b',' { b'.' } else { b',' })))
        }
        Some((at, mark)) => (&text[..at], &text[at + 1..], Some(mark_of(mark))),
        None => (text, "0", None),
    };
    let mut digits = ungrouped(whole)?;
    digits.extend([".", fraction]);
    if !fraction.starts_with(|letter: char| letter.is_ascii_digit()) {
        return None;
    }
    Some(match (plain(&digits)?, mark) {
        (Value::Either(thousands, _), Some(mark)) => Value::Either(sign * thousands, mark),
        (Value::Number(number, _), _) => Value::Number(sign * number, mark),
        _ => return None,
    })
}

/// A number as Chinese and Japanese keyboards type it: `１２．５`.
fn full_width(text: &str) -> Option<Value> {
    let narrow = |letter: char| match letter {
        '，'..='９' => char::from_u32(u32::from(letter) + u32::from('0') - u32::from('０')),
        _ => None,
    };
    local(&text.chars().map(narrow).collect::<Option<String>>()?)
}

/// The digits of a whole number, if they are grouped in threes or, as in India, in twos and a three.
fn ungrouped(whole: &str) -> Option<String> {
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some(grouper) = whole.chars().find(|letter| !letter.is_ascii_digit()) else {
        return Some(whole.into());
    };
    let groups: Vec<&str> = whole.split(grouper).collect();
    let [first, middle @ .., last] = &groups[..] else { return None };
    let is_grouped = (GROUPERS.contains(&grouper) || matches!(grouper, ',' | '.'))
        && groups.iter().all(|group| is_digits(group))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && middle.iter().all(|group| group.len() == 3 || group.len() == 2 && grouper == ',')
        && last.len() == 3;
    is_grouped.then(|| groups.concat())
}

#[cfg(test)]
mod tests {
    use super::Mark::*;
    use super::Value::{self, *};

    #[test]
    fn a_spelling_settles_what_it_can() {
        for (text, value) in [
            ("007", Number(7.0, None)),
            ("1e5", Number(1e5, None)),
            ("1e999", Number(f64::MAX, None)),
            ("-2.50", Number(-2.5, Some(Point))),
            ("1.5e12", Number(1.5e12, Some(Point))),
            ("1.5e3", Number(1500.0, Some(Point))),
            ("1.50e3", Number(1500.0, Some(Point))),
            ("0.125", Number(0.125, Some(Point))),
            ("1234.567", Number(1234.567, Some(Point))),
            ("−2,5", Number(-2.5, Some(Comma))),
            ("1,5E+03", Number(1500.0, Some(Comma))),
            ("1,234.5", Number(1234.5, Some(Point))),
            ("1.234,567", Number(1234.567, Some(Comma))),
            ("1.234.567", Number(1234567.0, Some(Comma))),
            ("12,34,567", Number(1234567.0, Some(Point))),
            ("1\u{a0}234", Number(1234.0, None)),
            ("1'234.5", Number(1234.5, Some(Point))),
            ("4,50 €", Number(4.5, Some(Comma))),
            ("１２．５", Number(12.5, Some(Point))),
            ("1,234", Either(1234.0, Comma)),
            ("-12.001", Either(-12001.0, Point)),
            ("1:30", Measured),
            ("4,5 km", Measured),
            ("Inf", Infinite),
            ("N/A", Missing),
        ] {
            assert_eq!(Value::of_text(text), value, "{text}");
        }
        for word in
            ["1,2,3", "4 5", "1,", "1.2.3", "21.12.2026", "12 Mill", "-inf", ".", "$", "1:75"]
        {
            assert_eq!(Value::of_text(word), Word, "{word}");
        }
    }
}
