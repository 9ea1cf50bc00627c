//! The ascent for coordinates that are too many to measure every arc, in near-linear time.
//!
//! Such costs are symmetric. With each stop's multiplier on the arcs into it as well, the cheapest
//! arborescence is a lightest spanning tree, which a k-d tree finds exactly. The order in which
//! Kruskal's method joins that tree gives duals that hold for all arcs.

mod pricing;
mod spanning;
#[cfg(test)]
mod tests;

use std::time::Duration;

use self::pricing::Pricer;
use super::core::Core;
use super::depot_subproblem::DepotSubproblem;
use super::effort::{Effort, progress_since};
use super::multipliers::{Multipliers, damping};
use crate::bound::longest::forced_drives::dearest_forced_drive;
use crate::bound::teams::Teams;
use crate::bound::{argue, limits};
use crate::graph::boxes::Boxes;
use crate::model::certificate::Argument;
use crate::model::{Budget, Cost, Error, Network, Node, Objective};

/// With less time than this for each cell of the matrix, passes over all arcs would take too much
/// of it. A counted run has no clock, and goes by the nodes.
const SECONDS_PER_CELL: f64 = 1e-7;
const MOST_NODES_WHEN_COUNTED: usize = 20_000;
/// The rest of its time is for the exact trees.
const EFFORT: Effort = Effort { steps: 1000, share: 0.45 };
/// The share that the forced drive may take as well, and the seconds that it needs for each cell.
const FORCED_DRIVE_SHARE: f64 = 0.7;
const FORCED_DRIVE_SECONDS: f64 = 6e-9;
/// The first and last step, in mean arcs.
const FIRST_STEP: f64 = 0.6;
const LAST_STEP: f64 = 0.02;
/// The exact tree's edges join the core at these parts of the run.
const PRICINGS: [f64; 2] = [0.15, 0.5];
/// Each stop's nearest that are in the core.
const CORE_WIDTH: usize = 4;

pub(crate) struct GeometricBound {
    pub(crate) argument: Argument,
    /// No plan has a lower total.
    pub(crate) total: Cost,
}

/// Takes the place of [`relax`](crate::bound::relax) and the ascent. `None` unless the costs follow from
/// coordinates and time is too short for those, or if `share` of the time left ran out at once.
///
/// # Errors
/// If it finds that no plan exists.
pub(crate) fn geometric_bound(
    network: &Network,
    share: f64,
    budget: &Budget,
) -> Result<Option<GeometricBound>, Error> {
    let cells = (network.node_count() as f64).powi(2);
    let is_too_large = match budget.time_left() {
        Some(left) => left.as_secs_f64() < SECONDS_PER_CELL * cells,
        None => network.node_count() > MOST_NODES_WHEN_COUNTED,
    };
    let own = budget.share(share);
    let time = EFFORT.time(&own);
    let geometric_bound = is_too_large.then(|| ascend(network, EFFORT.steps, time, &own)).flatten();
    let Some(GeometricBound { total, mut argument }) = geometric_bound else { return Ok(None) };
    limits::check_total(network, total)?;

    let own = budget.share(share * FORCED_DRIVE_SHARE);
    let has_time =
        own.time_left().is_some_and(|left| left.as_secs_f64() > FORCED_DRIVE_SECONDS * cells);
    if network.objective() == Objective::Longest && has_time {
        argument = argument.or_stronger(dearest_forced_drive(network, &own)?);
    }
    Ok(Some(GeometricBound { total, argument }))
}

fn ascend(
    network: &Network,
    steps: usize,
    time: Option<Duration>,
    budget: &Budget,
) -> Option<GeometricBound> {
    let boxes = Boxes::new(network).filter(|_| network.stop_count() > 0)?;
    let (mut core, near) = (Core::new(network), boxes.near_arcs(CORE_WIDTH, budget)?);
    let (depot_subproblem, teams) = (DepotSubproblem::new(&core), Teams::alike(network));
    let mut pricer = Pricer { network, scale: core.scale, boxes, depot_subproblem, teams };
    let mut best = pricer.price(vec![0; network.node_count()], budget)?;
    let into_depots = network.depots().map(|depot| (Node::new(0), depot));
    let is_inner = |&(from, to): &(Node, Node)| !network.is_depot(from) && !network.is_depot(to);
    core.add(
        near.into_iter()
            .filter(is_inner)
            .chain(into_depots)
            .chain(best.arcs.iter().copied())
            .collect(),
    );

    let drives: f64 = best
        .arcs
        .iter()
        .map(|&(from, to)| (network.travel(from, to) - network.service(to)) as f64)
        .sum();
    let mean_arc = drives * core.scale as f64 / best.arcs.len() as f64;
    let first = best.multipliers.iter().map(|&multiplier| multiplier as f64).collect();
    let mut multipliers = Multipliers::new(first, f64::MIN);
    let progress_at = progress_since(budget.elapsed(), steps, time, budget);
    let mut pricings = PRICINGS.into_iter().peekable();
    for step in 1.. {
        let progress = progress_at(step);
        let is_over = progress >= 1.0 || budget.is_halted();
        if is_over || pricings.next_if(|&due| due <= progress).is_some() {
            let Some(priced) = pricer.price(core.rounded(&multipliers.mean), budget) else { break };
            core.add(priced.arcs.clone());
            best = if priced.total > best.total { priced } else { best };
        }
        if is_over {
            break;
        }
        let whole = core.rounded(&multipliers.values);
        core.solve(&whole);
        let arcs = pricer.depot_subproblem.arcs(&core, &whole);
        let gradient = pricer.depot_subproblem.gradient(&arcs);
        let length = mean_arc * FIRST_STEP * (LAST_STEP / FIRST_STEP).powf(progress * progress);
        multipliers.step(&gradient, damping(&gradient), length);
    }
    Some(GeometricBound { total: best.total, argument: argue(network, best.total, best.evidence) })
}
