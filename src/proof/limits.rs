//! Checks one route against its vehicle's limits, in the user's own numbers.

use super::{Tally, rejected};
use crate::model::wording::counted;
use crate::model::{Amount, Error, LIMIT_TOLERANCE, Limits, Node, Problem};

pub(super) fn check(limits: &Limits, stops: usize, tally: &Tally) -> Result<(), Error> {
    let (count, Tally { cost, load, .. }) = (counted(stops, "stop"), *tally);
    if let Some(fewest) = limits.min_stops.filter(|&fewest| stops < fewest) {
        return Err(rejected(format!("it has {count}, but min_stops is {fewest}")));
    }
    if let Some(most) = limits.max_stops.filter(|&most| stops > most) {
        return Err(rejected(format!("it has {count}, but max_stops is {most}")));
    }
    if let Some(most) = limits.max_route.filter(|&most| exceeds(cost, most)) {
        return Err(rejected(format!("it costs {cost}, but max_route is {most}")));
    }
    match limits.capacity.filter(|&most| exceeds(load, most)) {
        Some(most) => Err(rejected(format!("its load is {load}, but the capacity is {most}"))),
        None => Ok(()),
    }
}

pub(super) fn load(problem: &Problem, stops: &[Node]) -> Amount {
    stops.iter().map(|&stop| problem.demand(stop)).fold(problem.load_scale.amount(0), Amount::plus)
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
