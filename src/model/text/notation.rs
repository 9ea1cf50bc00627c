//! Numbers as people read them: `1 h 12 min`, `14.2 km`, `4.1%`.

use crate::model::{Amount, Measure, Unit};

/// How many digits are shown of a cost that is not exact.
const SIGNIFICANT_DIGITS: i32 = 7;

/// A cost in the terms that suit its size. Without a unit it is the bare number.
pub(crate) fn worded(cost: Amount, unit: Option<Unit>) -> String {
    match (unit, cost) {
        (Some(unit), _) => measured(cost.to_f64(), unit, f64::round),
        (None, Amount::Exact { .. }) => cost.to_string(),
        (None, Amount::Real(value)) => rounded(value),
    }
}

/// As [`worded`], but never rounded up, so that a lower bound stays one.
pub(crate) fn worded_bound(bound: Amount, unit: Option<Unit>) -> String {
    // The nudge keeps 0.3 km from becoming 299 m through the error of its float.
    let down = |steps: f64| (steps * (1.0 + 4.0 * f64::EPSILON)).floor();
    unit.map_or_else(|| bound.to_string(), |unit| measured(bound.to_f64(), unit, down))
}

fn measured(value: f64, unit: Unit, round: fn(f64) -> f64) -> String {
    let to_tenths = |value: f64| round(value * 10.0) / 10.0;
    // Below 10, whole numbers would hide too much.
    let finely = |value: f64| match value > 0.0 && value < 10.0 {
        true => {
            let steps = 10f64.powi((1 - value.log10().floor() as i32).min(15));
            round(value * steps) / steps
        }
        false => round(value),
    };
    let size = value * unit.size();
    match unit.measure() {
        Measure::Time if round(size) < 60.0 => format!("{} s", finely(size)),
        Measure::Time if round(size) < 3600.0 => sixtieths(round(size), "min", "s"),
        Measure::Time => sixtieths(round(round(size) / 60.0), "h", "min"),
        Measure::Distance if unit == Unit::Miles && value < 1.0 => format!("{} mi", finely(value)),
        Measure::Distance if unit == Unit::Miles => format!("{} mi", to_tenths(value)),
        Measure::Distance if round(size) < 1000.0 => format!("{} m", finely(size)),
        Measure::Distance => format!("{} km", to_tenths(size / 1000.0)),
        Measure::Money => format!("{:.2}", round(value * 100.0) / 100.0),
    }
}

fn sixtieths(count: f64, large: &str, small: &str) -> String {
    match ((count / 60.0).floor(), count % 60.0) {
        (whole, 0.0) => format!("{whole} {large}"),
        (whole, rest) => format!("{whole} {large} {rest} {small}"),
    }
}

/// A gap in percent, to one decimal, or two if it is small. Rounding down would claim too much.
pub(crate) fn percent_rounded_up(gap: f64) -> String {
    let steps_per_percent = if gap < 0.01 { 100.0 } else { 10.0 };
    // The shave keeps a gap of exactly 7% from becoming 7.1% through the error of its float.
    let steps = (gap * 100.0 * steps_per_percent * (1.0 - 4.0 * f64::EPSILON)).ceil();
    (steps / steps_per_percent).to_string()
}

/// `value` without the digits that nobody reads. Its whole part stays.
pub(crate) fn rounded(value: f64) -> String {
    let whole_digits = if value > 0.0 { value.log10().floor() as i32 + 1 } else { 0 };
    match usize::try_from(SIGNIFICANT_DIGITS - whole_digits) {
        Ok(decimals @ 1..) => {
            format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').into()
        }
        _ => format!("{value:.0}"),
    }
}

/// From a minute on, people have no use for a time's seconds.
pub(crate) fn brief(amount: Amount, unit: Option<Unit>) -> String {
    let time = unit.filter(|unit| unit.measure() == Measure::Time);
    match time.map(|unit| amount.to_f64() * unit.size() / Unit::Minutes.size()) {
        Some(minutes @ 1.0..) => worded(Amount::Real(minutes.round()), Some(Unit::Minutes)),
        _ => worded(amount, unit),
    }
}

#[cfg(test)]
mod tests {
    use super::Unit::*;
    use super::*;

    #[test]
    fn costs_come_in_the_terms_that_suit_their_size() {
        for (value, unit, nearest, at_most) in [
            (0.0, Hours, "0 s", "0 s"),
            (0.256, Seconds, "0.26 s", "0.25 s"),
            (59.6, Seconds, "1 min", "59 s"),
            (12.5, Minutes, "12 min 30 s", "12 min 30 s"),
            (3599.7, Seconds, "1 h", "59 min 59 s"),
            (1.2, Hours, "1 h 12 min", "1 h 12 min"),
            (7190.0, Seconds, "2 h", "1 h 59 min"),
            (30.0, Hours, "30 h", "30 h"),
            (0.3, Kilometres, "300 m", "300 m"),
            (999.6, Metres, "1 km", "999 m"),
            (14_160.0, Metres, "14.2 km", "14.1 km"),
            (0.049, Miles, "0.049 mi", "0.049 mi"),
            (8.86, Miles, "8.9 mi", "8.8 mi"),
        ] {
            assert_eq!(worded(Amount::Real(value), Some(unit)), nearest);
            assert_eq!(worded_bound(Amount::Real(value), Some(unit)), at_most);
        }
    }

    #[test]
    fn gaps_are_rounded_up() {
        let gaps = [0.0, 1e-12, 0.00123, 0.04001, 0.07, 2.5];
        assert_eq!(gaps.map(percent_rounded_up), ["0", "0.01", "0.13", "4.1", "7", "250"]);
    }

    #[test]
    fn real_costs_keep_seven_digits() {
        let values = [0.0, 1.0 / 3.0, 12177.183746, 1200.0, 123456780.4];
        assert_eq!(values.map(rounded), ["0", "0.3333333", "12177.18", "1200", "123456780"]);
    }
}
