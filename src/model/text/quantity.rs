//! A cost as people type it: `8h`, `1h30`, `14.2km`, or a bare number in the problem's own unit.

use std::str::FromStr;

use super::wording::quoted;
use crate::model::problem::compiled::to_fifteen_digits;
use crate::model::{Error, Measure, Unit};

const FORMS: &str = "give a number, a time such as 8h, 5m or 1h30, or a length such as 14.2km";

/// It is read before the problem's unit is known, and [`in_unit`](Self::in_unit) settles it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Quantity {
    text: String,
    reading: Reading,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Reading {
    Bare(f64),
    /// `5m` has both: it is minutes or metres, whichever the costs measure.
    Measured {
        seconds: Option<f64>,
        metres: Option<f64>,
    },
}

impl FromStr for Quantity {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let malformed =
            || Error::bad_input(format!("{} is not a cost of 0 or more", quoted(text))).fix(FORMS);
        let reading = match text.parse::<f64>() {
            Ok(number @ 0.0..f64::INFINITY) => Reading::Bare(number.abs()),
            Ok(_) => return Err(malformed()),
            Err(_) => {
                let terms = terms(text).ok_or_else(malformed)?;
                let [seconds, metres] =
                    [Measure::Time, Measure::Distance].map(|measure| sum(&terms, measure));
                seconds.or(metres).ok_or_else(malformed)?;
                Reading::Measured { seconds, metres }
            }
        };
        Ok(Self { text: text.into(), reading })
    }
}

impl Quantity {
    /// The number that stands for it among costs in `unit`.
    pub(crate) fn in_unit(&self, unit: Option<Unit>) -> Result<f64, Error> {
        let text = quoted(&self.text);
        let (seconds, metres, unit) = match (self.reading, unit) {
            (Reading::Bare(number), _) => return Ok(number),
            (Reading::Measured { seconds, metres }, Some(unit)) => (seconds, metres, unit),
            (Reading::Measured { .. }, None) => {
                return Err(Error::bad_input(format!(
                    "{text} has a unit, but the costs have none"
                ))
                .fix("say theirs with --unit, or give a bare number"));
            }
        };
        let (size, found, wanted) = match unit.measure() {
            Measure::Time => (seconds, "a length", "a time such as 8h"),
            Measure::Distance => (metres, "a time", "a length such as 50km"),
            Measure::Money => (None, "a time or a length", "a bare number"),
        };
        let size = size.ok_or_else(|| {
            Error::bad_input(format!("{text} is {found}, but the costs are in {}", unit.name()))
                .fix(format!("give {wanted}, or choose other costs with --cost"))
        })?;
        Ok(to_fifteen_digits(size / unit.size()))
    }

    /// Whether it is one such as `5m`, which is minutes or metres.
    #[cfg(feature = "cli")]
    pub(crate) fn has_two_readings(&self) -> bool {
        matches!(self.reading, Reading::Measured { seconds: Some(_), metres: Some(_) })
    }

    /// The number that stands for it among travel times in `unit`.
    pub(crate) fn as_time(&self, unit: Option<Unit>) -> Result<f64, Error> {
        let text = quoted(&self.text);
        match (self.reading, unit) {
            (Reading::Measured { seconds: None, .. }, _) => {
                Err(Error::bad_input(format!("{text} is a length")).fix("give a time, such as 8h"))
            }
            (Reading::Measured { .. }, None) => {
                Err(Error::bad_input(format!("{text} has a unit, but the travel times have none"))
                    .fix("give theirs as unit or duration_unit, or give a bare number"))
            }
            _ => self.in_unit(unit),
        }
    }
}

/// Each number with the word after it. `1:30` is `1h 30`.
fn terms(text: &str) -> Option<Vec<(f64, &str)>> {
    let mut terms = Vec::new();
    let mut rest = text;
    while !rest.is_empty() {
        let after_number = rest.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
        let number = rest[..rest.len() - after_number.len()].parse().ok()?;
        let word_start = after_number.trim_start();
        let (word, after_word) = match word_start.strip_prefix(':') {
            Some("") => return None,
            Some(after) => (*["h", "min"].get(terms.len())?, after),
            None => {
                let after = word_start.trim_start_matches(char::is_alphabetic);
                (&word_start[..word_start.len() - after.len()], after)
            }
        };
        terms.push((number, word));
        rest = after_word.trim_start();
    }
    Some(terms)
}

/// In seconds or metres, if the terms are all of `measure`, each in a smaller unit than the last.
fn sum(terms: &[(f64, &str)], measure: Measure) -> Option<f64> {
    let (mut total, mut last) = (0.0, None::<Unit>);
    for &(number, word) in terms {
        let unit = match (word, last) {
            ("", Some(Unit::Hours)) if number < 60.0 => Unit::Minutes,
            ("", Some(Unit::Minutes)) if number < 60.0 => Unit::Seconds,
            _ => Unit::spelled(word, measure)?,
        };
        if last.replace(unit).is_some_and(|last| last.size() <= unit.size()) {
            return None;
        }
        total += number * unit.size();
    }
    last.and(Some(total)).filter(|total| total.is_finite())
}

#[cfg(test)]
mod tests {
    use super::Unit::*;
    use super::*;

    fn read(text: &str, unit: Option<Unit>) -> Result<f64, String> {
        text.parse::<Quantity>().and_then(|it| it.in_unit(unit)).map_err(|error| error.to_string())
    }

    #[test]
    fn quantities_come_in_the_unit_of_the_costs() {
        for (text, unit, number) in [
            ("8h", Seconds, 28800.0),
            ("1.1h", Seconds, 3960.0),
            ("5m", Seconds, 300.0),
            ("5m", Kilometres, 0.005),
            ("1h30", Minutes, 90.0),
            ("1 h 12 min", Hours, 1.2),
            ("1:30", Minutes, 90.0),
            ("0:01:30", Seconds, 90.0),
            ("2m30s", Minutes, 2.5),
            ("90 Minutes", Hours, 1.5),
            ("14.2km", Metres, 14200.0),
            ("10 miles", Kilometres, 16.09344),
            ("1e3", Hours, 1000.0),
        ] {
            assert_eq!(read(text, Some(unit)), Ok(number), "{text}");
        }
        assert_eq!(read(" 7.5 ", None), Ok(7.5));
    }

    #[test]
    fn malformed_quantities_are_refused() {
        for text in
            ["", "h", "-5m", "-1", "nan", "inf", "1,5h", "30m1h", "1h75", "1h5km", "1:", "5 5"]
        {
            assert!(read(text, Some(Seconds)).unwrap_err().contains("such as 8h"), "{text}");
        }
    }

    #[test]
    fn a_unit_must_fit_the_costs() {
        assert!(read("8h", None).unwrap_err().contains("--unit"));
        assert!(
            read("8h", Some(Metres)).unwrap_err().contains("a time, but the costs are in metres")
        );
        assert!(read("8km", Some(Hours)).unwrap_err().contains("is a length"));
    }
}
