//! Iterated local search: kick a tour, descend, and mostly keep the result only if it is better.

use fastrand::Rng;

use super::descent::Descent;
use crate::model::NodeRoute;
use crate::search::candidate_lists::CandidateLists;
use crate::search::run::{Run, Stint};

/// The mean loss that a kick may keep at first, in typical detours. It falls to 0 over the stint.
const FIRST_TOLERANCE: f64 = 0.3;
/// The mean step from one kick to the next: laps at falling tolerance, against cache misses.
const STRIDE: f64 = 3.0;
/// Kicks between looks at the clock.
const KICKS_PER_STEP: u64 = 8;

/// So many for each node.
pub(in crate::search) fn count(lists: &CandidateLists, per_node: f64) -> u64 {
    (per_node * lists.network.node_count() as f64).ceil() as u64
}

/// Improves `routes` for a stint, offers the result to `run`, and returns it.
pub(in crate::search) fn improve(
    lists: &CandidateLists,
    routes: &[NodeRoute],
    stint: Stint,
    run: &Run,
    rng: &mut Rng,
) -> Vec<NodeRoute> {
    let mut descent = Descent::new(lists, routes);
    descent.descend(run.budget);
    let first_score = run.offer(descent.routes());
    // Kicks move along the tour, so that each finds the costs around it in the processor's cache.
    let nodes = lists.network.node_count();
    let stride = (nodes as f64 / stint.iterations().max(1) as f64).max(STRIDE);
    let (mut kicks, mut position) = (0, rng.usize(..nodes) as f64);
    while let Some(progress) =
        stint.progress(kicks, run.budget).filter(|_| !run.ends_task(first_score))
    {
        let tolerance = FIRST_TOLERANCE * lists.typical_detour() * (1.0 - progress);
        for _ in 0..KICKS_PER_STEP {
            position += 2.0 * stride * rng.f64();
            descent.kick(position as usize, -tolerance * rng.f64().ln(), rng, run.budget);
        }
        kicks += KICKS_PER_STEP;
    }
    let routes = descent.routes();
    run.offer(routes.clone());
    routes
}
