//! Bounds from whole routes, by column generation (Desrochers, Desrosiers and Solomon, 1992). Each task gets
//! a price. If no route costs less than the prices that it collects, no plan costs less than their sum.

mod ascent;
mod bars;
mod floor;
mod generation;
mod master;
mod memory;
mod params;
mod pricing;
mod queue;
mod resource;
mod route;
mod rows;
mod sets;
mod splits;
mod tree;

use self::ascent::{DualAscent, Meter};
use self::generation::{Generation, Priced};
use self::params::{AIM_GROWTH, FIRST_AIM, ROOT_PATIENCE};
use self::route::Route;
use self::tree::Tree;
use crate::model::certificate::{Argument, Resource, RouteStep};
use crate::model::{Budget, Cost, Error, ErrorKind, Legs, NodeRoute, Objective};
use crate::proof::Fate;
use crate::proof::route_relaxation::{NO_WAY, Needs, RouteRelaxation};

/// The best plan so far, in fleet order, and a bound that is known.
pub(crate) struct Standing {
    pub(crate) plan: Vec<NodeRoute>,
    pub(crate) is_valid: bool,
    pub(crate) value: Cost,
    pub(crate) known: Cost,
}

#[derive(Default)]
pub(crate) struct RouteBound {
    pub(crate) argument: Argument,
    /// In fleet order, one that is better if it is valid.
    pub(crate) plan: Option<Vec<NodeRoute>>,
}

/// For the plans in which the jobs have these `fates`. It gives up where it could not pass the bound that is known.
///
/// # Errors
/// If there is no such plan.
pub(crate) fn route_bound(
    legs: &Legs,
    fates: &[Fate],
    standing: &Standing,
    budget: &Budget,
) -> Result<RouteBound, Error> {
    let meter = Meter::new(budget);
    let is_ample = meter.suffices_for(legs.problem.stops.len().pow(2));
    let Some(relaxed) = is_ample.then(|| RouteRelaxation::new(legs, fates)).flatten() else {
        return Ok(RouteBound::default());
    };
    let (needs, routes) = (Needs::of(&relaxed), Route::all_of(&relaxed, &standing.plan));
    let is_capped = standing.is_valid && legs.problem.objective == Objective::Longest;
    let resource = if is_capped {
        Resource::Cost(standing.value)
    } else {
        resource::binding(&relaxed, &routes)
    };
    let known = legs
        .problem
        .objective
        .choose(standing.known, standing.known.saturating_mul(relaxed.vehicles() as Cost));
    let mut ascent =
        DualAscent::new(Generation::new(&relaxed, &needs, resource, &routes), known, meter);
    let RouteBound { argument, plan } = match standing.is_valid {
        false => RouteBound { argument: without_plan(&mut ascent, &routes)?, plan: None },
        true if is_capped => {
            RouteBound { argument: refute_caps(&mut ascent, standing), plan: None }
        }
        true => Tree::bound(&mut ascent, standing.value),
    };
    Ok(RouteBound { argument: floor::floor(&relaxed, &needs).or_stronger(argument), plan })
}

/// Raises the prices towards `aim` with no split. Gives the total that it has proven.
fn ascend_to(aim: Cost, ascent: &mut DualAscent, best: &mut Argument) -> Option<Cost> {
    ascent.rise(aim, ROOT_PATIENCE);
    let Priced { total, prices, .. } = ascent.settle(aim)?;
    *best = std::mem::take(best)
        .or_stronger(ascent.generation.argument(total, vec![RouteStep::Close(prices)]));
    Some(total)
}

/// For `longest`. A cap is refuted if routes that cost less could only do the work at a total that they cannot have.
fn refute_caps(
    ascent: &mut DualAscent,
    &Standing { mut known, mut value, .. }: &Standing,
) -> Argument {
    let (mut best, vehicles) = (Argument::default(), ascent.generation.relaxed.vehicles() as Cost);
    while known < value && ascent.used() < 1.0 {
        let cap = known + 1 + (value - known - 1) / 2;
        let aim = (cap - 1).saturating_mul(vehicles).saturating_add(1);
        ascent.generation.keep_to(Resource::Cost(cap));
        let Some(total) = ascend_to(aim, ascent, &mut best) else { break };
        (known, value) = (known.max(best.bound), if total < aim { cap - 1 } else { value });
    }
    best
}

/// Where no plan exists, the prices may rise past what the dearest would cost.
fn without_plan(ascent: &mut DualAscent, nearest: &[Route]) -> Result<Argument, Error> {
    let relaxed = ascent.generation.relaxed;
    let (cutoff, mut best) = (above_any_total(relaxed), Argument::default());
    let value = nearest.iter().map(|it| it.cost(relaxed)).sum::<f64>() + idle_drives(relaxed);
    let mut aim = ((FIRST_AIM * value / relaxed.unit()) as Cost).saturating_add(1).min(cutoff);
    while let Some(total) = ascend_to(aim, ascent, &mut best).filter(|&total| total >= aim) {
        if total >= cutoff {
            let cause = "the vehicles cannot do all the work: no routes that keep the limits add up to a plan, even in fractions";
            return Err(Error::new(ErrorKind::Impossible, cause)
                .fix("add vehicles, or loosen the windows, hours or limits"));
        }
        aim = total.saturating_mul(AIM_GROWTH).min(cutoff);
    }
    Ok(best)
}

/// In the problem's units.
fn above_any_total(relaxed: &RouteRelaxation) -> Cost {
    let sides = relaxed.kinds.iter().flat_map(|it| [&it.starts, &it.ends]);
    let costs = relaxed.tables.iter().chain(sides).flatten().map(|it| it.cost);
    let dearest = costs.filter(|&it| it < NO_WAY).max().unwrap_or(0) as f64;
    // Each task has a leg in and perhaps a reload, or else loses its prize. Each vehicle has one more leg.
    let legs_per_task = if relaxed.places.len() > relaxed.size { 2 } else { 1 };
    let legs = relaxed.size * legs_per_task + relaxed.vehicles();
    let prizes: f64 = relaxed.prizes().map(|it| it as f64).sum();
    let total = (dearest * legs as f64 + prizes + idle_drives(relaxed)) / relaxed.unit();
    // The margins cover what floats and whole units have rounded away.
    ((total * 1.001) as Cost).saturating_add(2)
}

/// What it costs if all vehicles that may stay idle do.
fn idle_drives(relaxed: &RouteRelaxation) -> f64 {
    relaxed.kinds.iter().filter_map(|it| Some(it.idle_drive()? as f64 * it.count as f64)).sum()
}
