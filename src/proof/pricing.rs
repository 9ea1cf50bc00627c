//! Prices a route from the user's own numbers.

use super::course::no_row;
use super::walks::Walks;
use super::{name, rejected};
use crate::model::{Amount, Costs, Error, Location, Problem};

/// The cost of each leg of `path`. Where routes may revisit, that is along its `walk`, or else the
/// shortest one.
pub(super) fn legs(
    problem: &Problem,
    costs: &Costs,
    path: &[Location],
    walk: Option<&[usize]>,
) -> Result<Vec<Amount>, Error> {
    let (arc, on_graph) = (|from, to| costs.original(from, to), Walks::of(problem));
    let price = |leg: &[Location], walk: Option<&[usize]>| match (&on_graph, walk) {
        (Some(graph), _) => graph.leg([leg[0], leg[1]], walk),
        (_, Some(walk)) => {
            sum(problem, &Vec::from_iter(walk.iter().copied().map(Location::new)), arc)
        }
        _ if problem.revisit => sum(problem, leg, |from, to| shortest(problem, from, to)),
        _ => sum(problem, leg, arc),
    };
    let Some(walk) = walk else { return path.windows(2).map(|leg| price(leg, None)).collect() };
    let size = problem.graph().map_or(problem.names.len(), |(graph, _)| graph.size());
    walk.iter().find(|&&row| row >= size).map_or(Ok(()), |&row| Err(no_row(row, size)))?;
    let rows: Vec<_> = path.iter().map(|&location| problem.number(location)).collect();
    check_walk(problem, &rows, walk)?;
    let mut ahead = walk;
    let leg = |(place, to): (usize, &usize)| {
        let length = match place + 1 == path.len() {
            true => ahead.len() - 1,
            false => ahead.iter().position(|passed| passed == to).expect("it follows the path"),
        };
        let cost = price(&path[place - 1..=place], Some(&ahead[..=length]));
        ahead = &ahead[length..];
        cost
    };
    rows.iter().enumerate().skip(1).map(leg).collect()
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

fn check_walk(problem: &Problem, path: &[usize], walk: &[usize]) -> Result<(), Error> {
    // An idle round trip may name its depot once or twice.
    let (mut path, mut walk) = (path.to_vec(), walk.to_vec());
    path.dedup();
    walk.dedup();
    if !problem.may_revisit() && walk != path {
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
