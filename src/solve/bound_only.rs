//! The lower bound alone, with the value of the paper's LP (1).

use super::metric::MetricClosure;
use super::{auto, by_routes, lp, prover, whole_routes};
use crate::bound::{self, Ascent, BranchAndCut, Effort, Slice};
use crate::eval::Instance;
use crate::graph::Assignment;
use crate::model::{
    Bound, Budget, Cost, Error, Evaluator, LpSolution, Network, Node, Options, Problem,
};
use crate::proof::{Fate, Relaxation};

/// Of the ascent that heeds the limits, which LP (1) does not: a tighter bound, against time for that.
const EFFORT_UNDER_LIMITS: Effort = Effort { steps: 10_000, share: 0.5 };
/// The most of the time left that whole routes take: their bound, against the LP, which has the rest.
const ROUTES_SHARE: f64 = 0.3;

#[derive(Default)]
struct Found {
    bound: Cost,
    /// The optimum of LP (1) in units, and its solution.
    lp: Option<(f64, LpSolution)>,
}

/// Bounds the objective from below, and solves the linear program of Friggstad's paper.
///
/// It does not branch on arcs, so [`solve`](crate::solve()) may prove more. Of the options it heeds the
/// time limit, which is 30 seconds by default, the cancel flag, the seed and the threads. Stopped
/// at any moment, it gives a valid bound.
///
/// ```
/// let problem = fleetbound::read_problem("examples/changeovers.atsp")?.build()?;
/// let bound = fleetbound::lower_bound(&problem, &fleetbound::Options::new())?;
/// assert!(bound.lp().is_some_and(|lp| lp <= bound.lower_bound()));
/// # Ok::<(), fleetbound::Error>(())
/// ```
///
/// # Errors
/// If the options contradict each other, or it finds that no plan exists.
pub fn lower_bound(problem: &Problem, options: &Options) -> Result<Bound, Error> {
    options.check()?;
    let options = &Options { iterations: None, gap_percent: None, ..options.clone() };
    let budget = Budget::new(options);
    super::check_counts(problem)?;

    let (costs, metric) = (&problem.costs, MetricClosure::new(problem, &budget));
    let Found { bound, lp } = match metric.is_unfinished() {
        true => Found::default(),
        false => auto::on_threads(options, || by_all_methods(&metric, options, &budget))?,
    };
    let (lp, lp_solution) = lp.unzip();
    Ok(Bound {
        objective: problem.objective,
        lower_bound: costs.amount(bound),
        lp: lp.map(|lp| costs.approximate_amount(lp)),
        lp_solution,
        seconds: budget.elapsed().as_secs_f64(),
    })
}

/// The quick bounds come first, so that whole routes know what they have to pass. The LP comes last,
/// and has all the time that is left.
fn by_all_methods(
    metric: &MetricClosure,
    options: &Options,
    budget: &Budget,
) -> Result<Found, Error> {
    let (legs, relaxation) = (metric.legs(), Relaxation::of(&metric.legs()));
    if !relaxation.is_exact {
        by_routes::check_possible(&Instance::new(legs), &relaxation)?;
    }
    let network = &metric.network(&relaxation.problem);
    let explained = |error| by_routes::explained(error, relaxation.reach.is_some());
    let fates = Vec::from_iter(legs.problem.jobs().iter().map(Fate::of));
    let radial = whole_routes::radial(&legs, &fates, &budget.share(ROUTES_SHARE)).bound;
    let with_routes = |known: Cost| {
        whole_routes::alone(&legs, known.max(radial), options, &budget.quiet_share(ROUTES_SHARE))
    };

    if let Some(geometric) = bound::geometric_bound(network, 1.0, budget).map_err(explained)? {
        return Ok(Found { bound: with_routes(geometric.argument.bound)?, lp: None });
    }
    let bound::Relaxation { value, cover, .. } =
        bound::relax(network, budget).map_err(explained)?;
    let exact = bound::solve_if_small(network, budget).transpose().map_err(explained)?;
    let optimum = exact.as_ref().map(|routes| Evaluator::new(network).score(routes).value);
    let Some(mut ascent) = Ascent::new(network, &cover, budget) else {
        return Ok(Found { bound: with_routes(optimum.unwrap_or(value))?, lp: None });
    };
    let plan = match &exact {
        Some(routes) => Some(network.successors(routes)),
        None => lp::quick_plan(network, &cover, &ascent, options, budget),
    };
    lp::ascend(&mut ascent, plan.as_deref(), budget);
    if optimum.is_none() {
        ascent.heed_limits(plan.as_deref(), EFFORT_UNDER_LIMITS, budget).map_err(explained)?;
    }
    let on_arcs = optimum.unwrap_or(value.max(bound::from_total(network, ascent.lower_bound())));
    let on_routes = with_routes(on_arcs)?;

    let solved = lp::solve_unpaired(network, &ascent, plan.clone(), budget);
    let lp = solved.optimum.map(|it| (it, lp::solution(network, &solved, plan.as_deref())));
    if optimum.is_some() {
        return Ok(Found { bound: on_routes, lp });
    }
    let known = on_arcs.max(bound::from_total(network, solved.lower_bound));
    let on_arcs = beyond_lp(network, &cover, &ascent, plan, known, budget).map_err(explained)?;
    Ok(Found { bound: on_arcs.max(on_routes), lp })
}

/// Raises the `known` bound by counts of routes, and by the cuts at the root of the tree.
fn beyond_lp(
    network: &Network,
    cover: &Assignment,
    ascent: &Ascent,
    plan: Option<Vec<Node>>,
    mut known: Cost,
    budget: &Budget,
) -> Result<Cost, Error> {
    if let Some(plan) = &plan {
        let best = Evaluator::new(network).score(&network.routes(plan)).value;
        known = bound::count_routes(ascent, known, best, budget).map_or(known, |more| more.bound);
    }
    if !budget.is_halted() {
        let mut tree = BranchAndCut::new(&prover::start(network, cover, ascent, plan), budget);
        tree.advance(&mut Slice::whole(budget), BranchAndCut::has_branched);
        tree.check_possible()?;
        known = known.max(bound::from_total(network, tree.lower_bound()));
    }
    Ok(known)
}
