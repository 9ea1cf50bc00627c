//! When the bounds from whole routes get their turn, and for how long.

use std::collections::BTreeSet;

use crate::bound::{RouteBound, Standing, route_bound};
use crate::eval::Instance;
use crate::model::certificate::{Argument, Evidence};
use crate::model::{Budget, Cost, Ends, Error, Legs, Objective, Options};
use crate::proof::{Fate, radial_bound};
use crate::search::RouteSearch;

/// Their share of the time left, with a limit and without: a tighter bound, against a better plan.
const SHARES: [f64; 2] = [0.22, 0.1];
/// Within this factor of the plan, bounds on arcs that know every rule are on their way to a proof.
const NEAR_PROOF: f64 = 1.01;
/// With fewer tasks on a route than this, the way out and back is much of its cost.
const SHORT_ROUTE: usize = 60;
/// With fewer than this, they are quick to price whatever their rules.
pub(super) const QUICK_ROUTE: usize = 30;

/// Within their share of the time.
///
/// # Errors
/// If no plan gives the jobs these `fates`.
pub(super) fn bound(
    legs: &Legs,
    fates: &[Fate],
    standing: Standing,
    options: &Options,
    budget: &Budget,
) -> Result<RouteBound, Error> {
    let is_near = standing.is_valid && standing.value as f64 <= NEAR_PROOF * standing.known as f64;
    if options.is_side_run
        || options.leaves_proof
        || is_near && legs.problem.rules().are_on_arcs()
        || !(may_tell(legs) || are_apart(legs, standing))
    {
        return Ok(RouteBound::default());
    }
    bound_within(
        legs,
        fates,
        standing,
        &budget.quiet_share(SHARES[usize::from(budget.stops_on_stagnation())]),
    )
}

/// With no search beside it. It begins from a quick plan, and has all of the `budget`.
pub(super) fn bound_alone(
    legs: Legs,
    known: Cost,
    options: &Options,
    budget: &Budget,
) -> Result<Cost, Error> {
    if !may_tell(&legs) || budget.is_halted() {
        return Ok(0);
    }
    let (instance, fates) =
        (Instance::new(legs), Vec::from_iter(legs.problem.jobs().iter().map(Fate::of)));
    let mut search = RouteSearch::new(&instance, &[], options, budget);
    if search.verdict().is_none() {
        search.round();
    }
    let (plan, score) = (search.plan(), search.score());
    let standing = Standing { plan: &plan, is_valid: score.faults == 0, value: score.value, known };
    if standing.is_valid && score.value <= known {
        return Ok(0);
    }
    Ok(bound_within(&legs, &fates, standing, budget)?.argument.bound)
}

fn tasks_per_route(legs: &Legs, standing: Standing) -> usize {
    legs.problem.stops.len() / standing.plan.iter().filter(|it| !it.stops.is_empty()).count().max(1)
}

/// Whether the problem has rules that routes know better than arcs do.
pub(super) fn may_tell(legs: &Legs) -> bool {
    let (problem, rules) = (legs.problem, legs.problem.rules());
    let is_one_tour =
        problem.vehicles.len() == 1 && !problem.auto_vehicles && !rules.of_vehicles.reload;
    let has_rules =
        rules.of_tasks.windows || rules.may_leave_out() || !is_one_tour && !rules.are_on_arcs();
    has_rules
        || !is_one_tour && problem.vehicles.iter().any(|it| problem.route_limits(it).has_ceiling())
}

/// Whether it matters which arcs share a route, though no rule limits them, and routes are short.
fn are_apart(legs: &Legs, standing: Standing) -> bool {
    let problem = legs.problem;
    let ends = BTreeSet::from_iter(problem.vehicles.iter().map(|it| (it.start, it.end)));
    let has_own_ends = ends.len() > 2 && problem.ends == Ends::Paired;
    problem.vehicles.len() > 1
        && (has_own_ends || problem.objective == Objective::Longest)
        && tasks_per_route(legs, standing) < QUICK_ROUTE
}

fn bound_within(
    legs: &Legs,
    fates: &[Fate],
    standing: Standing,
    budget: &Budget,
) -> Result<RouteBound, Error> {
    let is_radial =
        legs.problem.objective == Objective::Total && tasks_per_route(legs, standing) < SHORT_ROUTE;
    let bound = if is_radial { radial_bound(legs, fates, &|| budget.is_halted()) } else { 0 };
    let found = route_bound(
        legs,
        fates,
        Standing { known: standing.known.max(bound), ..standing },
        budget,
    )?;
    let radial = Argument::default().or_stronger(Argument { bound, evidence: Evidence::Radial });
    Ok(RouteBound { argument: radial.or_stronger(found.argument), ..found })
}
