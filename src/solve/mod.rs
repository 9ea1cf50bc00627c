//! Who runs when, and until what.

mod assemble;
mod auto;
mod bound_only;
mod climbs;
mod coarse;
mod ground;
mod initial;
#[cfg(test)]
mod limit_tests;
mod lp;
mod paper;
mod prover;
#[cfg(any(test, feature = "python"))]
mod rounds;
mod shortfall;
mod sweep;
#[cfg(test)]
mod tests;

use std::time::Duration;

use self::ground::Ground;
use self::initial::Initial;
use crate::bound;
use crate::model::certificate::Argument;
use crate::model::{
    Budget, Cost, Error, Evaluator, Guarantee, History, Method, Network, Options, Plan, Problem,
    StoppedBy, Trace, Trip,
};

pub use bound_only::lower_bound;
#[cfg(feature = "python")]
pub(crate) use rounds::Rounds;
pub use sweep::sweep;

/// What a method hands back.
struct Outcome {
    /// A valid plan: one trip per depot, then any that the paper's methods add.
    trips: Vec<Trip>,
    lower_bound: Cost,
    /// The strongest bound that has evidence. It may be below `lower_bound`.
    argument: Argument,
    stopped_by: StoppedBy,
    guarantee: Option<Guarantee>,
    lp: Option<f64>,
    trace: Option<Trace>,
    notes: Vec<String>,
}

/// Plans routes, and bounds how far from the best they can be.
///
/// # Errors
/// If the options contradict each other, no plan exists, or none was found within the limits.
pub fn solve(problem: &Problem, options: &Options) -> Result<Plan, Error> {
    solve_by(auto::run, problem, options)
}

type DefaultMethod = fn(&Network, Option<&[Trip]>, &Options, &Budget) -> Result<Outcome, Error>;

fn solve_by(
    default_method: DefaultMethod,
    problem: &Problem,
    options: &Options,
) -> Result<Plan, Error> {
    options.check()?;
    let history = History::default();
    let budget = Budget::new(&history.listening_to(options)).keeping(wrapping_up(problem));
    check_method(problem, options)?;
    bound::check_counts(problem)?;
    // Stop lists are read as the checker reads them, where they fit the problem.
    let stated = options.initial.as_deref();
    let located = stated.filter(|plan| plan.by_name).and_then(|plan| plan.located(problem).ok());
    let initial = located.as_ref().or(stated).map(|plan| Initial::new(problem, plan));
    let widened = initial.as_ref().and_then(|initial| initial.widen(problem));
    let problem = widened.as_ref().unwrap_or(problem);

    // This reads every cost, so it is done while there is time.
    let fingerprint = options.certificate.then(|| problem.fingerprint());

    let ground = Ground::new(problem, &budget);
    let network = ground.network();
    let (initial, notes) = initial.map(|initial| initial.carry_over(&network, &budget)).unzip();
    let carry_over = |plan| Initial::new(problem, plan).carry_over(&network, &budget).0;
    let starts = initial.into_iter().chain(options.warm.as_deref().map(carry_over));
    let initial = starts.min_by_key(|trips| Evaluator::new(&network).score(trips));
    let initial = initial.as_deref();
    let mut outcome = match (options.chosen_method(), ground.is_unfinished()) {
        (Method::Auto, true) => auto::first_plan_only(&network, initial, &budget)?,
        (Method::Auto, false) => default_method(&network, initial, options, &budget)?,
        (_, true) => paper::cut_short(auto::first_plan_only(&network, None, &budget)?, &budget),
        (_, false) => paper::run(&network, options, &budget)?,
    };
    outcome.notes.splice(..0, notes.unwrap_or_default());
    let plan = assemble::plan(&network, outcome, fingerprint, options, &budget)?;
    Ok(Plan { history: history.moments(), ..plan })
}

/// About what checking and printing a plan takes, where that is long enough to notice.
fn wrapping_up(problem: &Problem) -> Duration {
    const TIME_PER_STOP: Duration = Duration::from_nanos(1500);
    const UNNOTICED: Duration = Duration::from_millis(20);
    TIME_PER_STOP.mul_f64(problem.stops.len() as f64).saturating_sub(UNNOTICED)
}

/// Refuses a method that would drop some of the problem's rules.
fn check_method(problem: &Problem, options: &Options) -> Result<(), Error> {
    match options.chosen_method() {
        Method::Auto => Ok(()),
        _ => paper::refuse_limits(problem),
    }
}
