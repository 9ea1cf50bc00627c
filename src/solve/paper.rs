//! The paper's methods: run one, bound the optimum, and check the conditions of its guarantee.

use std::time::Duration;

use super::{Outcome, auto};
use crate::approx::Recipe;
use crate::bound;
use crate::graph::triangle::{self, Detour, Triangles};
use crate::model::{
    Budget, Cost, Error, Evaluator, FORBIDDEN, Guarantee, Location, Network, Options, Problem,
    StoppedBy, Trip,
};

/// Costs that were computed as floats may miss the triangle inequality in their last few bits.
const FLOAT_NOISE_BITS: u32 = f64::MANTISSA_DIGITS - 3;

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
    let fallback = auto::first_plan_only(network, None, budget);
    let Some(trips) = recipe.plan(budget) else { return Ok(cut_short(fallback?, budget)) };
    let promise = match budget.is_halted() {
        true => Err("it was stopped early".to_owned()),
        false => recipe.promise(),
    };
    let argument = bound::relax(network, budget)?.argument;
    let lower_bound = argument.bound;

    let value = Evaluator::new(network).score(&trips).value;
    let verdict = promise.and_then(|promise| {
        check_triangle_inequality(network, budget)?;
        check_despite_rounding(network, &promise, value, lower_bound)?;
        Ok(promise)
    });
    let note =
        verdict.as_ref().err().map(|why| format!("no guarantee from {}: {why}", recipe.name()));
    Ok(Outcome {
        trips,
        lower_bound,
        argument,
        stopped_by: budget.halt().unwrap_or(StoppedBy::Done),
        notes: Vec::from_iter(note),
        guarantee: verdict.ok(),
    })
}

/// For a run whose budget was gone before the algorithm had a plan.
pub(super) fn cut_short(fallback: Outcome, budget: &Budget) -> Outcome {
    let notes = vec!["no guarantee: the run was stopped early, so this is a quick plan".into()];
    Outcome { stopped_by: budget.halt().unwrap_or(StoppedBy::Time), notes, ..fallback }
}

/// The plan of the approximation that fits, where there is time for it. A search that is offered
/// this plan inherits the paper's factor.
pub(super) fn plan_if_cheap(network: &Network, budget: &Budget) -> Option<Vec<Trip>> {
    if network.has_route_limits() {
        return None;
    }
    let expected = TIME_PER_ARC.mul_f64((network.node_count() as f64).powi(2));
    let allowed = budget.time_left().unwrap_or(TIME_OF_COUNTED_RUN).mul_f64(SHARE_FOR_APPROX);
    (expected <= allowed).then(|| Recipe::best(network, budget).plan(budget))?
}

/// The paper knows no limit on a route, and no cost but that of travel.
pub(super) fn refuse_limits(problem: &Problem) -> Result<(), Error> {
    match problem.rule_beyond_travel() {
        Some((task, flag)) => Err(Error::bad_input(format!("the paper's methods cannot {task}"))
            .fix(format!("use the default method, --method auto, or leave out {flag}"))),
        None => Ok(()),
    }
}

/// The paper's graph is complete.
fn refuse_forbidden_arcs(network: &Network) -> Result<(), Error> {
    let (problem, matrix) = (network.problem(), network.matrix());
    let mut row = vec![0; matrix.size()];
    let forbidden_from = |from| {
        matrix.fill_row(Location::new(from), Location::new(0), &mut row);
        Some([from, row.iter().position(|&cost| cost == FORBIDDEN)?])
    };
    // Coordinates forbid nothing, and may be too many to read.
    let rows = if matrix.coordinates().is_some() { 0 } else { matrix.size() };
    let Some(arc) = (0..rows).find_map(forbidden_from) else { return Ok(()) };
    let [from, to] = arc.map(|location| problem.names[location].escape_debug());
    let cause =
        format!("the paper's methods need every arc, but there is no way from '{from}' to '{to}'");
    Err(Error::bad_input(cause).fix(match problem.revisit {
        true => "use the default method, --method auto",
        false => "use the default method, --method auto, or try --revisit",
    }))
}

fn check_triangle_inequality(network: &Network, budget: &Budget) -> Result<(), String> {
    let (problem, largest_cost) = (network.problem(), network.largest_cost());
    if problem.revisit {
        return Ok(());
    }
    // Rounding down takes less than one unit from each leg of a detour.
    let slack = if problem.costs.is_exact() { 0 } else { 2 + (largest_cost >> FLOAT_NOISE_BITS) };
    match triangle::check(network.matrix(), largest_cost, slack, budget) {
        Triangles::Hold => Ok(()),
        Triangles::Unchecked => {
            Err("the run ended before the triangle inequality was checked".into())
        }
        Triangles::BrokenBy(Detour { from, via, to }) => {
            let [from, via, to] = [from, via, to].map(|at| problem.names[at].escape_debug());
            Err(format!(
                "the costs break the triangle inequality ('{from}' to '{to}' is cheaper through \
                 '{via}'); --revisit restores it"
            ))
        }
    }
}

/// The theorems speak of exact costs. Where costs were rounded into units, the factor must be seen
/// to hold between the plan's value, rounded up, and the bound, which is at most LP (1).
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
    let allowed = promise.factor.saturating_mul(lower_bound as u128);
    if problem.costs.is_exact() || value_rounded_up <= allowed {
        return Ok(());
    }
    Err("the costs had to be rounded, and the bound does not confirm the factor; \
         give them with at most six decimal places"
        .into())
}
