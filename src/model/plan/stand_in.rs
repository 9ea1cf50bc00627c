//! Costs such as 999999, which people write where there is no way.

use crate::model::text::wording::quoted;
use crate::model::{Location, Problem, Route};

/// A stand-in is at least this many times every ordinary cost.
const LEAST_MARGIN: f64 = 2.0;
const ODD_MARGIN: f64 = 1000.0;

/// Nines, a large power of ten, or the largest number of an integer type.
pub(crate) fn looks_like_stand_in(cost: f64) -> bool {
    let whole = cost as u64;
    let is_power_of_ten = |number: u64| number == 10u64.pow(number.ilog10());
    (999.0..=1e18).contains(&cost)
        && whole as f64 == cost
        && (is_power_of_ten(whole + 1)
            || whole >= 10_000 && is_power_of_ten(whole)
            || [15, 16, 30, 31, 32].iter().any(|bits| whole + 1 == 1 << bits))
}

/// Says so if `routes` drive an arc whose cost looks like a stand-in, and dwarfs the others.
pub(crate) fn note_on_stand_in(problem: &Problem, routes: &[Route]) -> Option<String> {
    let (costs, size) = (&problem.costs, problem.costs.size());
    let legs = legs(routes).map(|(from, to)| (costs.between(from, to), from, to));
    let (cost, from, to) = legs.filter(|leg| leg.0 >= 999.0).max_by(|a, b| {
        (looks_like_stand_in(a.0).cmp(&looks_like_stand_in(b.0))).then(a.0.total_cmp(&b.0))
    })?;
    let mut all = (0..size).flat_map(|from| (0..size).map(move |to| costs.between(from, to)));
    // In another unit, a stand-in has any digits. It then repeats, far above all other costs.
    let margin = if looks_like_stand_in(cost) { LEAST_MARGIN } else { ODD_MARGIN };
    let is_rival = |other: f64| {
        other.is_finite() && margin * other > cost && other != cost && !looks_like_stand_in(other)
    };
    let repeats = || {
        looks_like_stand_in(cost)
            || size > 2
                && (0..size)
                    .filter(|&it| costs.between(from, it) == cost || costs.between(it, to) == cost)
                    .count()
                    > 2
    };
    let [from, to] = [from, to].map(|row| quoted(&problem.names[row]));
    (costs.matrix().coordinates().is_none() && !all.any(is_rival) && repeats()).then(|| {
        format!(
            "the plan goes from {from} to {to} at a cost of {cost}, which looks like a stand-in for \
             no way: to forbid an arc, write inf in a table or null in JSON"
        )
    })
}

/// Says so if `routes` drive an arc that the solvers saw at its cap, and not at its cost.
pub(crate) fn note_on_cap(problem: &Problem, routes: &[Route]) -> Option<String> {
    let (costs, mut legs) = (&problem.costs, legs(routes));
    let (from, to) = legs.find(|&(from, to)| {
        costs.reaches_cap(costs.matrix().get(Location::new(from), Location::new(to)))
    })?;
    let (cost, [from, to]) =
        (costs.between(from, to), [from, to].map(|row| quoted(&problem.names[row])));
    Some(format!(
        "the plan goes from {from} to {to} at a cost of {cost}, so far above the others that the \
         bound and the search count it as {}: the gap may be much smaller than is proven",
        costs.amount(costs.largest_units()),
    ))
}

fn legs(routes: &[Route]) -> impl Iterator<Item = (usize, usize)> {
    let legs = routes.iter().flat_map(|route| route.walk().unwrap_or(route.path()).windows(2));
    legs.map(|leg| (leg[0], leg[1]))
}
