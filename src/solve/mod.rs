//! Who runs when, and until what.

mod assemble;
mod auto;
mod best_vehicles;
mod bound_only;
mod by_routes;
mod coarse;
mod first_bound;
mod first_plan;
mod initial;
#[cfg(test)]
mod limit_tests;
mod lp;
mod metric;
mod paper;
#[cfg(feature = "cli")]
mod priced;
mod prover;
mod replan;
#[cfg(any(test, feature = "python"))]
mod rounds;
#[cfg(test)]
mod rule_tests;
mod schedule;
mod shortfall;
#[cfg(feature = "cli")]
mod stages;
mod sweep;
#[cfg(test)]
mod tests;
mod together;
mod unserved;
mod whole_routes;

use std::time::Duration;

use self::first_plan::first_plan_only;
use self::initial::Starts;
use self::metric::MetricClosure;
#[cfg(feature = "cli")]
pub(crate) use self::metric::with_shortest_paths;
use crate::bound::{self, FleetSize};
use crate::model::certificate::Argument;
use crate::model::{
    Budget, Cost, Error, Evaluator, Guarantee, History, Method, Network, NodeRoute, Options, Plan,
    Problem, StoppedBy, Trace,
};
use crate::proof::Relaxation;

pub use bound_only::lower_bound;
#[cfg(feature = "cli")]
pub(crate) use priced::priced;
#[cfg(feature = "python")]
pub(crate) use rounds::Rounds;
#[cfg(feature = "cli")]
pub(crate) use stages::solve_in_stages;
pub use sweep::sweep;
#[cfg(feature = "cli")]
pub(crate) use unserved::unservable;

/// What a method hands back.
struct Outcome {
    /// A valid plan: one route per depot, then any that the paper's methods add.
    routes: Vec<NodeRoute>,
    lower_bound: Cost,
    /// The strongest bound that has evidence. It may be below `lower_bound`.
    argument: Argument,
    stopped_by: StoppedBy,
    guarantee: Option<Guarantee>,
    /// For each job that is left out, its place and why.
    unserved: Vec<(usize, String)>,
    /// Whether a plan that leaves out less optional work may exist.
    may_serve_more: bool,
    /// By route, where its times are settled already.
    timetables: Vec<Option<crate::model::Timetable>>,
    /// Whether it holds what really happened, which no checker can mend.
    is_beyond_rules: bool,
    lp: Option<f64>,
    trace: Option<Trace>,
    notes: Vec<String>,
}

impl Outcome {
    fn new(routes: Vec<NodeRoute>, lower_bound: Cost, stopped_by: StoppedBy) -> Self {
        let (argument, guarantee, unserved, may_serve_more, lp, trace, notes) = Default::default();
        Self {
            routes,
            lower_bound,
            argument,
            stopped_by,
            guarantee,
            unserved,
            may_serve_more,
            timetables: Vec::new(),
            is_beyond_rules: false,
            lp,
            trace,
            notes,
        }
    }
}

/// Plans routes, and bounds how far from the best they can be.
///
/// # Errors
/// If the options contradict each other, no plan exists, or none was found within the limits.
pub fn solve(problem: &Problem, options: &Options) -> Result<Plan, Error> {
    solve_by(auto::run, problem, options)
}

type DefaultMethod =
    fn(&Network, Option<&[NodeRoute]>, &Options, &Budget) -> Result<Outcome, Error>;

fn solve_by(
    default_method: DefaultMethod,
    problem: &Problem,
    options: &Options,
) -> Result<Plan, Error> {
    options.check()?;
    let history = History::default();
    let budget = Budget::new(&history.listening_to(options)).keeping(wrapping_up(problem));
    check_method(problem, options)?;
    let plan = if options.has_conditions() {
        replan::run(default_method, problem, options, &budget)?
    } else {
        // This reads every cost, so it is done while there is time.
        let fingerprint = options.certificate.then(|| problem.fingerprint());
        check_counts(problem)?;
        let metric = MetricClosure::new(problem, &budget);
        let FleetSize { fewest_vehicles, most_served } = match metric.is_unfinished() {
            true => FleetSize::default(),
            false => bound::fleet_size(&metric.legs(), &budget),
        };
        let (outcome, value) = outcome_of(default_method, &metric, options, &budget)?;
        let plan = assemble::plan(&metric.legs(), outcome, value, fingerprint, options, &budget)?;
        let is_whole = plan.unserved.is_empty() && !plan.has_extra_routes();
        debug_assert!(most_served.is_none_or(|most| plan.stop_count() <= most));
        debug_assert!(!is_whole || fewest_vehicles <= Some(plan.working_vehicles()));
        Plan { fewest_vehicles, most_served, ..plan }
    };
    let changes = options.initial.as_ref().and_then(|earlier| replan::changes(earlier, &plan));
    Ok(Plan { history: history.moments(), changes, ..plan })
}

/// The routes come in fleet order, with their value.
fn outcome_of(
    default_method: DefaultMethod,
    metric: &MetricClosure,
    options: &Options,
    budget: &Budget,
) -> Result<(Outcome, Cost), Error> {
    let starts = Starts::new(metric.legs().problem, options);
    let mut relaxation = Relaxation::of(&metric.legs());
    match relaxation.is_exact {
        true => {
            starts.widen(&mut relaxation.problem);
            let network = metric.network(&relaxation.problem);
            on_arcs(default_method, (&network, metric.is_unfinished()), starts, options, budget)
        }
        false => by_routes::run(metric, relaxation, starts, options, budget),
    }
}

/// For a problem that its `network` holds in full. The routes come in fleet order, with their value.
fn on_arcs(
    default_method: DefaultMethod,
    (network, lacks_paths): (&Network, bool),
    starts: Starts,
    options: &Options,
    budget: &Budget,
) -> Result<(Outcome, Cost), Error> {
    let (initial, notes) = starts.best_on(network, budget);
    let initial = initial.as_deref();
    let mut outcome = match (options.chosen_method(), lacks_paths) {
        (Method::Auto, true) => first_plan_only(network, initial, budget)?,
        (Method::Auto, false) => default_method(network, initial, options, budget)?,
        (_, true) => paper::cut_short(first_plan_only(network, None, budget)?, budget),
        (_, false) => paper::run(network, options, budget)?,
    };
    outcome.notes.splice(..0, notes);
    let evaluator = Evaluator::new(network);
    if options.chosen_method() == Method::Auto {
        let score = evaluator.score(&outcome.routes);
        let accept =
            |routes: Vec<_>| Some(routes).filter(|routes| evaluator.score(routes) <= score);
        outcome.routes = together::gather(&network.legs(), outcome.routes, accept);
    }
    let value = evaluator.score(&outcome.routes).value;
    let extra_routes = outcome.routes.split_off(network.vehicle_count());
    outcome.routes = [network.in_fleet_order(outcome.routes), extra_routes].concat();
    Ok((outcome, value))
}

/// Where a task may go unserved or a vehicle reload, the relaxation is counted instead.
fn check_counts(problem: &Problem) -> Result<(), Error> {
    let rules = problem.rules();
    if rules.may_leave_out() || rules.of_vehicles.reload {
        Ok(())
    } else {
        bound::check_counts(problem)
    }
}

/// About what checking and printing a plan takes, where that is long enough to notice.
fn wrapping_up(problem: &Problem) -> Duration {
    /// Where arcs hold all rules, and where routes are scheduled too.
    const TIMES_PER_STOP: [Duration; 2] = [Duration::from_micros(3), Duration::from_micros(12)];
    const UNNOTICED: Duration = Duration::from_millis(20);
    let per_stop = TIMES_PER_STOP[usize::from(!problem.rules().are_on_arcs())];
    per_stop.mul_f64(problem.stops.len() as f64).saturating_sub(UNNOTICED)
}

/// Refuses a method that would drop some of the problem's rules.
fn check_method(problem: &Problem, options: &Options) -> Result<(), Error> {
    match options.chosen_method() {
        Method::Auto => Ok(()),
        _ => paper::refuse_limits(problem),
    }
}
