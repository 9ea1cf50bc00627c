//! When the bounds from whole routes get their turn, and for how long.

use std::collections::BTreeSet;
use std::time::Duration;

use crate::bound::{RouteBound, Standing, route_bound};
use crate::eval::Instance;
use crate::model::certificate::{Argument, Evidence};
use crate::model::{Budget, Cost, Ends, Error, Evaluator, Legs, Network, Objective, Options};
use crate::proof::route_relaxation::MOST_TASKS;
use crate::proof::{Fate, radial_bound};
use crate::search::{RouteSearch, Search};

/// Their share of the time left, with a limit and without: a tighter bound, against a better plan.
const SHARE: f64 = 0.22;
const SHARE_WITHOUT_LIMIT: f64 = 0.1;
/// Within this factor of the plan, bounds on arcs that know every rule are on their way to a proof.
const NEAR_PROOF: f64 = 1.01;
/// With fewer tasks on a route than this, the way out and back is much of its cost.
const SHORT_ROUTE: usize = 60;
/// With fewer than this, they are quick to price whatever their rules.
pub(super) const QUICK_ROUTE: usize = 30;
/// With fewer than this a valid plan may come late, and they are priced so quickly that they do not
/// wait for one.
const TINY_ROUTE: usize = 6;
/// For each pair of tasks. With less, the radial bound would only take time from the search.
const LEAST_RADIAL_TIME: Duration = Duration::from_nanos(10);

/// Whether this run may have a use for them, as far as that can be told without a plan.
pub(super) fn are_wanted(legs: &Legs, options: &Options) -> bool {
    !options.is_side_run && !options.leaves_proof && (have_rules(legs) || are_apart(legs))
}

/// Else there is only the radial bound.
pub(super) fn can_be_priced(legs: &Legs) -> bool {
    legs.problem.stops.len() <= MOST_TASKS
}

/// Whether `search` has a plan to learn from. It must be valid, unless such a one may be long in coming.
pub(super) fn can_start(network: &Network, search: &Search) -> bool {
    let cannot_wait = network.stop_count() < TINY_ROUTE * network.vehicle_count()
        || search.is_last_round_next()
        || search.fruitless_rounds() > 1;
    search.valid_score().is_some() || cannot_wait && search.plan_of_allowed_arcs().is_some()
}

/// Whether `bound` is above this `share` of a valid plan's value.
pub(super) fn reaches(search: &Search, share: f64, bound: Cost) -> bool {
    search.valid_score().is_some_and(|best| bound as f64 > share * best.value as f64)
}

/// Their turn in the default method on a network. It tells `search` of the bound, and of a better plan.
///
/// # Errors
/// If no plan exists.
pub(super) fn for_search(
    network: &Network,
    search: &mut Search,
    options: &Options,
    budget: &Budget,
) -> Result<Argument, Error> {
    let legs = network.legs();
    let can_run = are_wanted(&legs, options) && can_start(network, search);
    let plan = can_run.then(|| search.valid_plan().or_else(|| search.plan_of_allowed_arcs()));
    let Some(routes) = plan.flatten().map(|plan| network.routes(&plan)) else {
        return Ok(Argument::default());
    };
    let standing = Standing {
        is_valid: search.valid_score().is_some(),
        value: Evaluator::new(network).score(&routes).value,
        known: search.lower_bound(),
        plan: network.in_fleet_order(routes),
    };
    let fates = vec![Fate::Served; legs.problem.stops.len()];
    let RouteBound { argument, plan } = within_share(&legs, &fates, standing, budget)?;
    if let Some(plan) = plan.filter(|it| it.len() == network.vehicle_count()) {
        search.offer(plan);
    }
    search.raise_bounds(argument.bound, argument.bound);
    Ok(argument)
}

/// The same under further rules.
///
/// # Errors
/// If no plan gives the jobs these `fates`.
pub(super) fn for_route_search(
    legs: &Legs,
    fates: &[Fate],
    search: &mut RouteSearch,
    options: &Options,
    budget: &Budget,
) -> Result<Argument, Error> {
    if !are_wanted(legs, options) || search.verdict().is_some() {
        return Ok(Argument::default());
    }
    let RouteBound { argument, plan } = within_share(legs, fates, standing_of(search), budget)?;
    if let Some(plan) = plan {
        search.offer(&plan);
    }
    search.raise_bound(argument.bound);
    Ok(argument)
}

/// With no search beside it: raises the `known` bound from a quick plan, in all of the `budget`.
pub(super) fn alone(
    legs: &Legs,
    known: Cost,
    options: &Options,
    budget: &Budget,
) -> Result<Cost, Error> {
    if !have_rules(legs) || !can_be_priced(legs) || budget.is_halted() {
        return Ok(known);
    }
    let instance = Instance::new(*legs);
    let mut search = RouteSearch::new(&instance, &[], options, budget);
    if search.verdict().is_none() {
        search.round();
    }
    let standing = Standing { known, ..standing_of(&search) };
    if standing.is_valid && standing.value <= known {
        return Ok(known);
    }
    let fates = Vec::from_iter(instance.jobs.iter().map(Fate::of));
    Ok(known.max(route_bound(legs, &fates, &standing, budget)?.argument.bound))
}

/// Nothing where it does not apply, or the budget runs out.
pub(super) fn radial(legs: &Legs, fates: &[Fate], budget: &Budget) -> Argument {
    let is_total = legs.problem.objective == Objective::Total;
    let pairs = (legs.problem.stops.len() as f64).powi(2);
    let may_end = budget.time_left().is_none_or(|left| left >= LEAST_RADIAL_TIME.mul_f64(pairs));
    let bound =
        if is_total && may_end { radial_bound(legs, fates, &|| budget.is_halted()) } else { 0 };
    Argument::default().or_stronger(Argument { bound, evidence: Evidence::Radial })
}

pub(super) fn standing_of(search: &RouteSearch) -> Standing {
    let (plan, score, known) = (search.plan(), search.score(), search.lower_bound());
    Standing { plan, is_valid: score.faults == 0, value: score.value, known }
}

/// The radial bound, and then branch and price.
fn within_share(
    legs: &Legs,
    fates: &[Fate],
    standing: Standing,
    budget: &Budget,
) -> Result<RouteBound, Error> {
    let working = standing.plan.iter().filter(|it| !it.stops.is_empty()).count();
    let tasks_per_route = legs.problem.stops.len() / working.max(1);
    let is_near = standing.is_valid && standing.value as f64 <= NEAR_PROOF * standing.known as f64;
    let may_gain = have_rules(legs) || tasks_per_route < QUICK_ROUTE;
    if !may_gain || is_near && legs.problem.rules().are_on_arcs() {
        return Ok(RouteBound::default());
    }
    let share = if budget.stops_on_stagnation() { SHARE_WITHOUT_LIMIT } else { SHARE };
    // The radial bound alone has no use for iterations.
    let budget = &if can_be_priced(legs) { budget.quiet_share(share) } else { budget.share(share) };
    let radial = match tasks_per_route < SHORT_ROUTE {
        true => radial(legs, fates, budget),
        false => Argument::default(),
    };
    let standing = Standing { known: standing.known.max(radial.bound), ..standing };
    let found = route_bound(legs, fates, &standing, budget)?;
    Ok(RouteBound { argument: radial.or_stronger(found.argument), ..found })
}

/// Whether the problem has rules that routes know better than arcs do.
fn have_rules(legs: &Legs) -> bool {
    let (problem, rules) = (legs.problem, legs.problem.rules());
    let is_one_tour =
        problem.vehicles.len() == 1 && !problem.auto_vehicles && !rules.of_vehicles.reload;
    let is_limited = || problem.vehicles.iter().any(|it| problem.route_limits(it).has_ceiling());
    rules.of_tasks.windows
        || rules.may_leave_out()
        || !is_one_tour && (!rules.are_on_arcs() || is_limited())
}

/// Whether it matters which arcs share a route, though no rule limits them.
fn are_apart(legs: &Legs) -> bool {
    let problem = legs.problem;
    let ends = BTreeSet::from_iter(problem.vehicles.iter().map(|it| (it.start, it.end)));
    let has_own_ends = ends.len() > 2 && problem.ends == Ends::Paired;
    problem.vehicles.len() > 1 && (has_own_ends || problem.objective == Objective::Longest)
}
