//! When the bounds from whole routes get their turn, and for how long.

use crate::bound::route_bound;
use crate::model::certificate::{Argument, Evidence};
use crate::model::{Budget, Cost, Legs, NodeRoute, Objective, Options};
use crate::proof::{Fate, radial_bound};

/// Their share of the time left, with a limit and without: a tighter bound, against a better plan.
const SHARES: [f64; 2] = [0.22, 0.1];
/// Within this factor of the plan, the bounds on arcs are on their way to a proof.
const NEAR_PROOF: f64 = 1.01;
/// With fewer tasks on a route than this, the way out and back is much of its cost.
const RADIAL_TASKS: usize = 60;

/// `plan` is in fleet order, and has this `value`. `None` unless it passes the bound that is `known`.
pub(super) fn bound(
    (legs, fates): (&Legs, &[Fate]),
    (plan, value): (&[NodeRoute], Cost),
    known: Cost,
    options: &Options,
    budget: &Budget,
) -> Option<Argument> {
    if legs.problem.objective == Objective::Longest
        || options.is_side_run
        || options.leaves_proof
        || value as f64 <= NEAR_PROOF * known as f64
    {
        return None;
    }
    let budget = budget.quiet_share(SHARES[usize::from(budget.stops_on_stagnation())]);
    let are_short = legs.problem.stops.len()
        < RADIAL_TASKS * plan.iter().filter(|it| !it.stops.is_empty()).count();
    let radial = if are_short {
        Argument {
            bound: radial_bound(legs, fates, &|| budget.is_halted()),
            evidence: Evidence::Radial,
        }
    } else {
        Argument::default()
    };
    let priced = route_bound(legs, fates, plan, known.max(radial.bound), &budget);
    Some(radial.or_stronger(priced.unwrap_or_default())).filter(|it| it.bound > known)
}
