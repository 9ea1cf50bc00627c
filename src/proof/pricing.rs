//! Prices a route from the user's own numbers.

use super::course::locations;
use super::{name, rejected};
use crate::model::{Amount, Costs, Error, Location, Problem};

/// The cost of each leg of `path`. Where routes may revisit, that is along its `walk`, or else the
/// shortest one.
pub(super) fn legs(
    (problem, costs): (&Problem, &Costs),
    path: &[Location],
    walk: Option<&[usize]>,
) -> Result<Vec<Amount>, Error> {
    let arc = |from, to| costs.original(from, to);
    let Some(walk) = walk else {
        let way =
            |from, to| if problem.revisit { shortest(problem, from, to) } else { arc(from, to) };
        return path.windows(2).map(|leg| sum(problem, leg, way)).collect();
    };
    let walk = locations(problem, walk)?;
    check_walk(problem, path, &walk)?;
    let mut ahead = &walk[..];
    let leg = |(place, to): (usize, &Location)| {
        let length = match place + 1 == path.len() {
            true => ahead.len() - 1,
            false => ahead.iter().position(|passed| passed == to).expect("it follows the path"),
        };
        let cost = sum(problem, &ahead[..=length], arc);
        ahead = &ahead[length..];
        cost
    };
    path.iter().enumerate().skip(1).map(leg).collect()
}

fn sum(
    problem: &Problem,
    along: &[Location],
    leg: impl Fn(Location, Location) -> Option<Amount>,
) -> Result<Amount, Error> {
    along.windows(2).try_fold(problem.costs.amount(0), |so_far, pair| {
        leg(pair[0], pair[1]).map(|cost| so_far.plus(cost)).ok_or_else(|| {
            let (from, to) = (name(problem, pair[0]), name(problem, pair[1]));
            rejected(format!("the way from {from} to {to} is forbidden"))
        })
    })
}

fn check_walk(problem: &Problem, path: &[Location], walk: &[Location]) -> Result<(), Error> {
    // An idle round trip may name its depot once or twice.
    let (mut path, mut walk) = (path.to_vec(), walk.to_vec());
    path.dedup();
    walk.dedup();
    if !problem.revisit && walk != path {
        return Err(rejected("its walk differs from its path, but routes may not revisit"));
    }
    let mut ahead = walk.iter();
    let passes_in_order = path.iter().all(|location| ahead.any(|passed| passed == location));
    if !passes_in_order || walk.first() != path.first() || walk.last() != path.last() {
        return Err(rejected("its walk does not follow its path from first to last"));
    }
    Ok(())
}

/// Dijkstra's method, in its plainest form.
fn shortest(problem: &Problem, from: Location, to: Location) -> Option<Amount> {
    let others = (0..problem.names.len()).map(Location::new).filter(|&location| location != from);
    let mut unsettled: Vec<(Location, Option<Amount>)> =
        others.map(|other| (other, None)).collect();
    let (mut settled, mut so_far) = (from, problem.costs.amount(0));
    while settled != to {
        let mut nearest: Option<(usize, Amount)> = None;
        for (index, (other, best)) in unsettled.iter_mut().enumerate() {
            if let Some(through) =
                problem.costs.original(settled, *other).map(|arc| so_far.plus(arc))
                && best.is_none_or(|best| best.is_above(through))
            {
                *best = Some(through);
            }
            if let Some(best) = *best
                && nearest.is_none_or(|(_, least)| least.is_above(best))
            {
                nearest = Some((index, best));
            }
        }
        let (index, distance) = nearest?;
        (settled, so_far) = (unsettled.swap_remove(index).0, distance);
    }
    Some(so_far)
}
