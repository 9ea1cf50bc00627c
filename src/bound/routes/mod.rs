//! Bounds from whole routes, by column generation (Desrochers, Desrosiers and Solomon, 1992). Each task gets
//! a price. If no route costs less than the prices that it collects, no plan costs less than their sum.

mod bars;
mod cases;
mod climb;
mod floor;
mod generation;
mod master;
mod memory;
mod pricing;
mod queue;
mod resource;
mod route;
mod rows;
mod sets;
mod splits;

use std::time::Duration;

use self::cases::{Cases, PATIENCE};
use self::climb::{Climb, Meter};
use self::generation::{Generation, Priced};
use self::route::Route;
use crate::model::certificate::{Argument, Resource, RouteStep};
use crate::model::{Budget, Cost, Error, ErrorKind, Legs, NodeRoute, Objective};
use crate::proof::Fate;
use crate::proof::route_relaxation::{NO_WAY, Needs, RouteRelaxation};

/// With less for each arc, of time or of counted work, not even the relaxation is made.
const LEAST_TIME: Duration = Duration::from_nanos(400);
const LEAST_WORK: u64 = 20;
/// Without a valid plan, the bound first aims at so many times the value of the nearest, and then at multiples of that.
const FIRST_AIM: f64 = 1.2;
const AIM_GROWTH: Cost = 3;

/// The best plan so far, in fleet order, and a bound that is known.
#[derive(Clone, Copy)]
pub(crate) struct Standing<'a> {
    pub(crate) plan: &'a [NodeRoute],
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
    standing: Standing,
    budget: &Budget,
) -> Result<RouteBound, Error> {
    let (meter, cells) = (Meter::new(budget), legs.problem.stops.len().pow(2) as u64);
    let is_ample = meter
        .time
        .map_or(meter.work > LEAST_WORK * cells, |time| time > LEAST_TIME.mul_f64(cells as f64));
    let Some(relaxed) = is_ample.then(|| RouteRelaxation::new(legs, fates)).flatten() else {
        return Ok(RouteBound::default());
    };
    let (needs, routes) = (Needs::of(&relaxed), Route::all_of(&relaxed, standing.plan));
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
    let mut climb = Climb::new(Generation::new(&relaxed, &needs, resource, &routes), known, meter);
    let RouteBound { argument, plan } = match standing.is_valid {
        false => RouteBound { argument: without_plan(&mut climb, &routes)?, plan: None },
        true if is_capped => RouteBound { argument: refute_caps(&mut climb, standing), plan: None },
        true => Cases::bound(&mut climb, standing.value),
    };
    Ok(RouteBound { argument: floor::floor(&relaxed, &needs).or_stronger(argument), plan })
}

/// Climbs towards `aim` with no split. Gives the total that it has proven.
fn climb_to(aim: Cost, climb: &mut Climb, best: &mut Argument) -> Option<Cost> {
    climb.rise(aim, PATIENCE[0]);
    let Priced { total, prices, .. } = climb.settle(aim)?;
    *best = std::mem::take(best)
        .or_stronger(climb.generation.argument(total, vec![RouteStep::Close(prices)]));
    Some(total)
}

/// For `longest`. A cap is refuted if routes that cost less could only do the work at a total that they cannot have.
fn refute_caps(climb: &mut Climb, Standing { mut known, mut value, .. }: Standing) -> Argument {
    let (mut best, vehicles) = (Argument::default(), climb.generation.relaxed.vehicles() as Cost);
    while known < value && climb.used() < 1.0 {
        let cap = known + 1 + (value - known - 1) / 2;
        let aim = (cap - 1).saturating_mul(vehicles).saturating_add(1);
        climb.generation.keep_to(Resource::Cost(cap));
        let Some(total) = climb_to(aim, climb, &mut best) else { break };
        (known, value) = (known.max(best.bound), if total < aim { cap - 1 } else { value });
    }
    best
}

/// Where no plan exists, the prices may rise past what the dearest would cost.
fn without_plan(climb: &mut Climb, nearest: &[Route]) -> Result<Argument, Error> {
    let relaxed = climb.generation.relaxed;
    let arcs = relaxed
        .tables
        .iter()
        .chain(relaxed.kinds.iter().flat_map(|it| [&it.starts, &it.ends]))
        .flatten();
    let dearest = arcs.map(|it| it.cost).filter(|&it| it < NO_WAY).max().unwrap_or(0) as f64;
    // Each task has a leg in and perhaps a reload, or else loses its prize. Each vehicle has one more leg.
    let prizes: f64 = relaxed.prizes().map(|it| it as f64).sum();
    let idle: f64 =
        relaxed.kinds.iter().filter_map(|it| Some(it.idle_drive()? as f64 * it.count as f64)).sum();
    let legs =
        relaxed.size * if relaxed.places.len() > relaxed.size { 2 } else { 1 } + relaxed.vehicles();
    let ceiling = (((dearest * legs as f64 + prizes + idle) / relaxed.unit() * 1.001) as Cost)
        .saturating_add(2);
    let value: f64 = nearest.iter().map(|it| it.cost(relaxed)).sum();
    let (mut best, mut aim) = (
        Argument::default(),
        ((FIRST_AIM * (value + idle) / relaxed.unit()) as Cost).saturating_add(1),
    );
    while let Some(total) =
        climb_to(aim.min(ceiling), climb, &mut best).filter(|&total| total >= aim.min(ceiling))
    {
        if total >= ceiling {
            let cause = "the vehicles cannot do all the work: no routes that keep the limits add up to a plan, even in fractions";
            return Err(Error::new(ErrorKind::Impossible, cause)
                .fix("add vehicles, or loosen the windows, hours or limits"));
        }
        aim = total.saturating_mul(AIM_GROWTH);
    }
    Ok(best)
}
