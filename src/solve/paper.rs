//! The paper's methods: run one, bound the optimum, and check the conditions of its guarantee.

use std::time::Duration;

use super::first_plan::first_plan_only;
use super::{Outcome, lp};
use crate::approx::{Recipe, refuse_forbidden_arcs};
use crate::bound;
use crate::model::{
    Budget, Cost, Error, Evaluator, Guarantee, Network, NodeRoute, Options, Problem, StoppedBy,
};

/// About what an approximation takes on road costs, per cell of the matrix.
const TIME_PER_ARC: Duration = Duration::from_nanos(200);
/// The share of its time that the default method gives to the approximation: its factor on larger
/// problems, against time for a search that almost always beats it.
const SHARE_FOR_APPROX: f64 = 0.05;
/// A counted run must not depend on the clock, so it plans as if it had this long.
const TIME_OF_COUNTED_RUN: Duration = Duration::from_secs(30);

pub(super) fn run(network: &Network, options: &Options, budget: &Budget) -> Result<Outcome, Error> {
    refuse_forbidden_arcs(network)?;
    let recipe = Recipe::choose(network, options, budget)?;
    // The algorithms have nothing to show until they finish, and by then it is too late for this.
    let fallback = first_plan_only(network, None, budget);
    let relax = || bound::relax(network, budget);
    let early = recipe.gains_from_bound().then(relax).transpose()?;
    let Some(run) = recipe.run(early.as_ref().map_or(0, |it| it.value), budget) else {
        return Ok(cut_short(fallback?, budget));
    };
    let promise = match budget.is_halted() {
        true => Err("it was stopped early".to_owned()),
        false => recipe.promise(&run).and_then(|it| recipe.check_costs(budget).map(|()| it)),
    };
    // The LP comes last, so that neither the plan nor its guarantee waits for it.
    let relaxation = early.map_or_else(relax, Ok)?;
    let (argument, lp) = lp::after_plan(network, &relaxation.cover, budget);
    let argument = relaxation.argument.or_stronger(argument);

    let value = Evaluator::new(network).score(&run.routes).value;
    let verdict = promise
        .and_then(|it| check_despite_rounding(network, &it, value, argument.bound).map(|()| it));
    let why_not =
        verdict.as_ref().err().map(|why| format!("no guarantee from {}: {why}", recipe.name()));
    let no_lp = lp.is_none().then(|| "LP (1) was not solved in the time, which -t sets".into());
    let outcome =
        Outcome::new(run.routes, argument.bound, budget.halt().unwrap_or(StoppedBy::Done));
    Ok(Outcome {
        notes: why_not.into_iter().chain(no_lp).collect(),
        guarantee: verdict.ok(),
        lp: lp.map(|units| network.problem().costs.approximate_amount(units)),
        trace: run.trace,
        argument,
        ..outcome
    })
}

/// For a run whose budget was gone before the algorithm had a plan.
pub(super) fn cut_short(fallback: Outcome, budget: &Budget) -> Outcome {
    let notes = vec!["no guarantee: the run was stopped early, so this is a quick plan".into()];
    Outcome { stopped_by: budget.halt().unwrap_or(StoppedBy::Time), notes, ..fallback }
}

/// The plan of the approximation that fits, where there is time for it. A search that is offered
/// this plan inherits the paper's factor.
pub(super) fn plan_if_cheap(network: &Network, budget: &Budget) -> Option<Vec<NodeRoute>> {
    if network.has_route_limits() {
        return None;
    }
    let expected = TIME_PER_ARC.mul_f64((network.node_count() as f64).powi(2));
    let allowed = budget.time_left().unwrap_or(TIME_OF_COUNTED_RUN).mul_f64(SHARE_FOR_APPROX);
    Some((expected <= allowed).then(|| Recipe::best(network, budget).run(0, budget))??.routes)
}

/// The paper knows no limit on a route, and no cost but that of travel.
pub(super) fn refuse_limits(problem: &Problem) -> Result<(), Error> {
    match problem.rules().beyond_travel() {
        Some((task, flag)) => Err(Error::bad_input(format!("the paper's methods cannot {task}"))
            .fix(format!("use the default method, --method auto, or leave out {flag}"))),
        None => Ok(()),
    }
}

/// The theorems speak of exact costs. Where costs were rounded into units, the factor must be seen
/// to hold between the plan's value, rounded up, and the bound, which less one unit is at most LP (1).
fn check_despite_rounding(
    network: &Network,
    promise: &Guarantee,
    value: Cost,
    lower_bound: Cost,
) -> Result<(), String> {
    let problem = network.problem();
    let arcs_per_leg = if problem.revisit { network.matrix().size() } else { 1 };
    let most_legs = network.stop_count() + 2 * network.vehicle_count();
    let value_rounded_up = value as u128 + most_legs as u128 * arcs_per_leg as u128;
    let below_lp = (lower_bound as u128).saturating_sub(1);
    if problem.costs.is_exact() || promise.factor.allows(value_rounded_up, below_lp) {
        return Ok(());
    }
    Err("the costs had to be rounded, and the bound does not confirm the factor; \
         give them with at most six decimal places"
        .into())
}
