//! How many routes a set of stops needs, if none may cost more than a given amount.
//!
//! Take a route's first stop `a` and last stop `b` in the set. Between stops, no arc may have a
//! reduced cost below minus its head's row dual. So, at the duals' scale, the way from `a` to `b`
//! costs at least `rows[a] - rows[b]`, plus the duals of the cuts that it enters. The route thus
//! pays an *overhead* for coming and going, and the dual of each cut in which it serves a stop of
//! the set. Every cut holds such a stop, so together the routes pay all the duals: the *work*.

use super::arcs::Arcs;
use super::cuts::stops_of;
use super::drives::Drives;
use super::duals::Pricer;
use super::require;
use crate::model::certificate::{Tree, Workload};
use crate::model::{Cost, Error, Node, Objective};

/// Cuts, each with the routes that must enter it: one more than the fleet has if no number will do.
/// A workload speaks for every cut of its list that holds all its stops and no start.
pub(super) fn routes_needed(
    arcs: &Arcs,
    tree: &Tree,
    most: Cost,
) -> Result<Vec<(usize, usize)>, Error> {
    let (problem, fleet) = (arcs.problem, &arcs.fleet);
    if tree.workloads.is_empty() {
        return Ok(Vec::new());
    }
    require(problem.objective == Objective::Longest, "a workload bounds the longest route")?;
    let Drives { outward, inward } = Drives::new(arcs);

    let count = |Workload { cut, duals }: &Workload| {
        let (stops, scale) = (stops_of(tree, *cut)?, i128::from(duals.scale));
        let row = |node: Node| i128::from(duals.rows[node]);
        let mut is_feasible = true;
        Pricer::new(arcs, tree, duals)?.for_every_arc(|(from, to), reduced| {
            is_feasible &= from.max(to).index() >= arcs.stop_count() || reduced + row(to) >= 0;
        });
        require(is_feasible, "a workload's duals charge an arc more than it costs")?;

        let mut is_in_set = vec![false; arcs.stop_count()];
        stops.iter().for_each(|&stop| is_in_set[stop] = true);
        let (mut work, mut around) = (0, vec![0; arcs.stop_count()]);
        for &(cut, dual) in &duals.cuts {
            require(dual >= 0, "a workload's dual is negative")?;
            let inside = stops_of(tree, cut)?;
            require(
                inside.iter().any(|&stop| is_in_set[stop]),
                "a workload counts work elsewhere",
            )?;
            inside.iter().for_each(|&stop| around[stop] += i128::from(dual));
            work += i128::from(dual);
        }
        // Each product is below 2¹²⁵, as no distance is above `FORBIDDEN`.
        let drive = |distances: &[Cost], stop: Node| scale * i128::from(distances[stop]);
        let coming = stops.iter().map(|&a| drive(&outward, a) + row(a) - around[a]);
        let going = stops.iter().map(|&b| drive(&inward, b) - row(b));
        let overhead = coming.fold(i128::MAX, i128::min) + going.fold(i128::MAX, i128::min);
        let room = (scale * i128::from(most)).saturating_sub(overhead);
        let enough = (1..=fleet.len()).find(|&routes| room.saturating_mul(routes as i128) >= work);
        Ok::<_, Error>(enough.unwrap_or(fleet.len() + 1))
    };
    let mut needs: Vec<_> = tree.cuts.iter().map(|_| 0).enumerate().collect();
    for workload in &tree.workloads {
        let (routes, own) = (count(workload)?, &tree.cuts[workload.cut]);
        for (cut, (_, need)) in tree.cuts.iter().zip(&mut needs) {
            let holds_all =
                cut.places.start <= own.places.start && own.places.end <= cut.places.end;
            if cut.list == own.list && holds_all && cut.starts.is_empty() && !cut.is_path {
                *need = routes.max(*need);
            }
        }
    }
    Ok(needs)
}
