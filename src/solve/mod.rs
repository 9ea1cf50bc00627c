//! Who runs when, and until what.

mod assemble;
mod auto;
mod bound_only;
mod coarse;
mod paper;
mod prover;
mod shortfall;
#[cfg(test)]
mod tests;

use crate::bound;
use crate::graph::shortest_paths::Closure;
use crate::model::certificate::Argument;
use crate::model::{
    Budget, Cost, Error, Guarantee, History, Method, Network, Options, Plan, Problem, StoppedBy,
    Trip,
};

pub use bound_only::lower_bound;

/// What a method hands back.
struct Outcome {
    /// A valid plan: one trip per depot, then any that the paper's methods add.
    trips: Vec<Trip>,
    lower_bound: Cost,
    /// The strongest bound that has evidence. It may be below `lower_bound`.
    argument: Argument,
    stopped_by: StoppedBy,
    guarantee: Option<Guarantee>,
    notes: Vec<String>,
}

/// Plans routes, and bounds how far from the best they can be.
///
/// # Errors
/// If the options contradict each other, no plan exists, or none was found within the limits.
pub fn solve(problem: &Problem, options: &Options) -> Result<Plan, Error> {
    solve_by(auto::run, problem, options)
}

fn solve_by(
    default_method: fn(&Network, &Options, &Budget) -> Result<Outcome, Error>,
    problem: &Problem,
    options: &Options,
) -> Result<Plan, Error> {
    options.check()?;
    let history = History::default();
    let budget = Budget::new(&history.listening_to(options));
    if options.chosen_method() != Method::Auto {
        paper::refuse_limits(problem)?;
    }
    bound::check_counts(problem)?;

    // This reads every cost, so it is done while there is time.
    let fingerprint = options.certificate.then(|| problem.fingerprint());

    let costs = &problem.costs;
    let closure =
        problem.revisit.then(|| Closure::new(costs.matrix(), costs.largest_units(), &budget));
    let network = match &closure {
        Some(Some(closure)) => Network::on_matrix(problem, &closure.matrix, closure.largest_cost),
        _ => Network::new(problem),
    };
    let outcome = match (options.chosen_method(), &closure) {
        // Direct arcs still make a plan that may revisit, but they bound nothing.
        (Method::Auto, Some(None)) => auto::first_plan_only(&network, &budget)?,
        (Method::Auto, _) => default_method(&network, options, &budget)?,
        (_, Some(None)) => paper::cut_short(auto::first_plan_only(&network, &budget)?, &budget),
        (_, _) => paper::run(&network, options, &budget)?,
    };
    let closure = closure.as_ref().and_then(Option::as_ref);
    let plan = assemble::plan(&network, closure, outcome, fingerprint, options, &budget)?;
    Ok(Plan { history: history.moments(), ..plan })
}
