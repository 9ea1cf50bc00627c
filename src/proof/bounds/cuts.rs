//! Whether a tree's cuts are well formed, and how often every plan enters each.

use std::collections::BTreeSet;

use super::arcs::Arcs;
use super::require;
use crate::model::certificate::{Cut, Tree};
use crate::model::{Ends, Error, Node};

pub(super) fn check_form(arcs: &Arcs, tree: &Tree) -> Result<(), Error> {
    let (stops, depots) = (0..arcs.stop_count(), arcs.stop_count()..arcs.node_count());
    let are_distinct_in = |nodes: &[Node], range: &std::ops::Range<usize>| {
        let mut seen = BTreeSet::new();
        nodes.iter().all(|node| range.contains(&node.index()) && seen.insert(node))
    };
    for list in &tree.lists {
        require(are_distinct_in(list, &stops), "a list must hold distinct stops")?;
    }
    for cut in &tree.cuts {
        let stretch = tree.lists.get(cut.list).and_then(|list| list.get(cut.places.clone()));
        require(stretch.is_some(), "a cut lies outside its list")?;
        let are_depots =
            are_distinct_in(&cut.starts, &depots) && are_distinct_in(&cut.ends, &depots);
        require(are_depots, "a cut's starts and ends must be distinct depots")?;
        require(!cut.is_path || cut.teeth.is_empty(), "a path has no teeth")?;
    }
    tree.cuts.iter().filter(|cut| !cut.teeth.is_empty()).try_for_each(|comb| check_comb(tree, comb))
}

/// A tooth's two parts are each entered, so a tooth that is entered only once has an arc between
/// them, across the handle. As the handle is left as often as it is entered, twice the comb's
/// entries are at least 3 per tooth. For an odd number of teeth, that rounds up.
fn check_comb(tree: &Tree, comb: &Cut) -> Result<(), Error> {
    require(comb.starts.is_empty() && comb.ends.is_empty(), "a comb must hold only stops")?;
    require(comb.teeth.len() % 2 == 1, "a comb needs an odd number of teeth")?;
    let handle: BTreeSet<_> = tree.lists[comb.list][comb.places.clone()].iter().collect();
    let mut in_teeth = BTreeSet::new();
    for &tooth in &comb.teeth {
        let stops = stops_of(tree, tooth)?;
        require(stops.iter().all(|stop| in_teeth.insert(stop)), "a comb's teeth overlap")?;
        let inside = stops.iter().filter(|stop| handle.contains(stop)).count();
        require((1..stops.len()).contains(&inside), "a tooth must cross its comb's handle")?;
    }
    Ok(())
}

/// How often every plan enters the region of a cut that is no path, whatever the routes may hold.
pub(super) fn entries(arcs: &Arcs, cut: &Cut) -> usize {
    if !cut.teeth.is_empty() {
        return (3 * cut.teeth.len()).div_ceil(2);
    }
    let (problem, fleet) = (arcs.problem, arcs.fleet.len());
    if cut.starts.len() == fleet && cut.ends.len() == fleet && cut.places.len() < problem.min_stops
    {
        // Every route has a stop outside, and its end inside.
        return fleet;
    }
    let from_outside = match problem.ends {
        Ends::Paired => cut.ends.iter().filter(|end| !cut.starts.contains(end)).count(),
        Ends::Unpaired => cut.ends.len().saturating_sub(cut.starts.len()),
    };
    from_outside.max(usize::from(!cut.places.is_empty() && cut.starts.is_empty()))
}

/// The stops of a cut that serves as a tooth or in a workload.
pub(super) fn stops_of(tree: &Tree, cut: usize) -> Result<&[Node], Error> {
    require(cut < tree.cuts.len(), "a workload or a comb names no cut")?;
    let cut = &tree.cuts[cut];
    let is_plain =
        cut.starts.is_empty() && cut.ends.is_empty() && cut.teeth.is_empty() && !cut.is_path;
    require(is_plain && !cut.places.is_empty(), "teeth and workloads must be plain sets of stops")?;
    Ok(&tree.lists[cut.list][cut.places.clone()])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Costs, Problem};

    /// Seven stops are enough for a comb that only the rounding makes valid.
    #[test]
    fn a_tour_enters_every_accepted_comb_as_often_as_is_claimed() {
        let problem = Problem::builder(Costs::from_rows(&[[0; 8]; 8]).unwrap()).build().unwrap();
        let (mut rng, mut tight) = (fastrand::Rng::with_seed(14), 0);
        for _ in 0..100_000 {
            let mut stops: Vec<Node> = (0..7).map(Node::new).collect();
            let mut tree = Tree::default();
            tree.add_cut(stops.iter().copied().filter(|_| rng.bool()).collect(), vec![], vec![]);
            for first in (0..rng.usize(1..5)).map(|tooth| 2 * tooth % 7) {
                if rng.u8(..4) == 0 {
                    rng.shuffle(&mut stops);
                }
                let tooth = tree.add_cut(stops[first..7.min(first + 2)].to_vec(), vec![], vec![]);
                tree.cuts[0].teeth.push(tooth);
            }
            if check_form(&Arcs::new(&problem), &tree).is_ok() {
                // The tour takes the stops in order.
                let entries_into = |list: &Vec<Node>| {
                    let follows =
                        |stop: &Node| list.iter().any(|at| at.index() + 1 == stop.index());
                    list.iter().filter(|stop| !follows(stop)).count()
                };
                let made: usize = tree.lists.iter().map(entries_into).sum();
                assert!(made >= entries(&Arcs::new(&problem), &tree.cuts[0]), "{tree:?}");
                tight += usize::from(made == 5 && tree.cuts[0].teeth.len() == 3);
            }
        }
        assert!(tight > 10, "{tight}");
    }
}
