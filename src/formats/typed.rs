//! Settings as people type them.

use std::time::Duration;

use crate::model::{Measure, Quantity, Unit};

/// A year: any deadline then fits the clock.
const MOST_SECONDS: f64 = 365.0 * 24.0 * 3600.0;

pub(crate) fn duration(text: &str) -> Result<Duration, &'static str> {
    const FORMS: &str = "expected a time such as 2.5 (seconds), 500ms, 2m or 1h";
    let number = text.trim_end_matches(char::is_alphabetic);
    let seconds_per_unit = match &text[number.len()..] {
        "ms" => 1e-3,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => return Err(FORMS),
    };
    match seconds_per_unit * number.trim().parse::<f64>().map_err(|_| FORMS)? {
        seconds @ 0.0..=MOST_SECONDS => Ok(Duration::from_secs_f64(seconds)),
        _ => Err("the time must be between 0 and a year"),
    }
}

pub(crate) fn percent(text: &str) -> Result<f64, &'static str> {
    match text.strip_suffix('%').unwrap_or(text).parse() {
        Ok(percent @ 0.0..f64::INFINITY) => Ok(percent),
        _ => Err("expected a percentage of 0 or more, such as 1 or 0.5"),
    }
}

pub(crate) fn metres(text: &str) -> Result<f64, &'static str> {
    let metres = text.parse().and_then(|length: Quantity| length.in_unit(Some(Unit::Metres)));
    metres.map_err(|_| "expected a length such as 800 (metres) or 2km")
}

pub(crate) fn unit(word: &str) -> Result<Unit, &'static str> {
    // Distances come first, so that `m` is metres.
    let known =
        [Measure::Distance, Measure::Time].into_iter().find_map(|it| Unit::spelled(word, it));
    known.ok_or("expected s, min, h, m, km or mi")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_unit_is_read_in_each_spelling_that_a_file_may_have() {
        let units = [Unit::Metres, Unit::Metres, Unit::Kilometres, Unit::Minutes, Unit::Hours];
        assert_eq!(["m", "meters", "KM", "mins", "hr"].map(unit), units.map(Ok));
        assert!(unit("ms").is_err());
    }

    #[test]
    fn times_take_units() {
        let milliseconds = |text| duration(text).map(|time| time.as_millis()).ok();
        assert_eq!(
            ["2.5", "500ms", "2m", "1h", "3 s", "0"].map(milliseconds),
            [2500, 500, 120_000, 3_600_000, 3000, 0].map(Some)
        );
        assert_eq!(
            ["", "-1", "nan", "inf", "1e99", "2d", "ms", "1,5"].map(milliseconds),
            [None; 8]
        );
    }
}
