//! Cuts that rule out a path, because a route that followed it would break a limit.
//!
//! Each node of the path but the first has a *link*: an arc from the nodes before it. A plan that
//! has every link has the path itself, since a stop has only one arc out.

use super::arcs::{Arcs, plus};
use super::drives::Drives;
use super::require;
use crate::model::certificate::Cut;
use crate::model::{Cost, Error, FORBIDDEN, Node};

/// Each head of the path, with the tails from which an arc does not enter the cut.
pub(super) fn links<'a>(stops: &'a [Node], cut: &'a Cut) -> Vec<(Node, &'a [Node])> {
    let first = stops.first().filter(|_| !cut.starts.is_empty());
    let later = (1..stops.len()).map(|place| (stops[place], &stops[..place]));
    let before_end = stops.last().map_or(&cut.starts[..], std::slice::from_ref);
    let ends = cut.ends.iter().map(|&end| (end, before_end));
    first.map(|&stop| (stop, &cut.starts[..])).into_iter().chain(later).chain(ends).collect()
}

/// How often every plan enters the cut, provided that no vehicle may follow its path.
pub(super) fn entries(
    arcs: &Arcs,
    drives: Option<&Drives>,
    stops: &[Node],
    cut: &Cut,
) -> Result<usize, Error> {
    let is_whole = !cut.starts.is_empty() && !cut.ends.is_empty();
    require(is_whole || !stops.is_empty(), "a path without stops needs starts and ends")?;
    let load = stops.iter().map(|&stop| arcs.demands[stop]).fold(0, plus);
    let between = stops.windows(2).map(|arc| arcs.travel(arc[0], arc[1])).fold(0, plus);
    let to_end =
        |from| cut.ends.iter().map(|&end| arcs.travel(from, end)).fold(FORBIDDEN, Cost::min);
    let cost = |start: Node| {
        let (Some(&first), Some(&last)) = (stops.first(), stops.last()) else {
            return to_end(start);
        };
        let before = match cut.starts.is_empty() {
            true => drives.map_or(0, |drives| drives.outward[first]),
            false => arcs.travel(start, first),
        };
        let after = match cut.ends.is_empty() {
            true => drives.map_or(0, |drives| drives.inward[last]),
            false => to_end(last),
        };
        plus(plus(before, between), after)
    };
    let may_follow = |depot: Node| {
        arcs.vehicle(depot).is_some_and(|(_, limits)| {
            (stops.len() >= limits.min_stops || !is_whole)
                && stops.len() <= limits.max_stops
                && load <= limits.capacity
                && cost(depot) <= limits.max_cost
        })
    };
    let is_possible = match cut.starts.is_empty() {
        true => arcs.nodes().any(may_follow),
        false => cut.starts.iter().copied().any(may_follow),
    };
    require(!is_possible, "a path breaks no limit")?;
    Ok(cut.ends.len().max(1))
}
