//! Checks one route against its vehicle's limits, in the user's own numbers.

use super::{Tally, rejected};
use crate::model::wording::counted;
use crate::model::{Amount, Error, LIMIT_TOLERANCE, Limits};

pub(super) fn check(limits: &Limits, tally: &Tally) -> Result<(), Error> {
    let (count, Tally { tasks, cost, distance, .. }) = (counted(tally.tasks, "stop"), *tally);
    if let Some(fewest) = limits.min_stops.filter(|&fewest| tasks < fewest) {
        return Err(rejected(format!("it has {count}, but min_stops is {fewest}")));
    }
    if let Some(most) = limits.max_stops.filter(|&most| tasks > most) {
        return Err(rejected(format!("it has {count}, but max_stops is {most}")));
    }
    if let Some(most) = limits.max_route.filter(|&most| exceeds(cost, most)) {
        return Err(rejected(format!("it costs {cost}, but max_route is {most}")));
    }
    match limits.max_distance.filter(|&most| exceeds(distance, most)) {
        Some(most) => {
            Err(rejected(format!("its distance is {distance}, but max_distance is {most}")))
        }
        None => Ok(()),
    }
}

pub(super) fn exceeds(sum: Amount, limit: f64) -> bool {
    match sum {
        // A sum can have more digits than a float tells apart.
        Amount::Exact { .. } if sum.to_f64() == limit => digits(sum) > digits(limit),
        Amount::Exact { .. } => sum.to_f64() > limit,
        Amount::Real(sum) => sum > limit * (1.0 + LIMIT_TOLERANCE),
    }
}

/// The digits of a plain decimal, in a form that sorts as the numbers do.
fn digits(number: impl ToString) -> (usize, String) {
    let text = number.to_string();
    (text.find('.').unwrap_or(text.len()), text)
}
