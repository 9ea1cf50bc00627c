//! The lower bound alone, with the value of the paper's LP (1).

use super::metric::MetricClosure;
use super::{auto, by_routes, lp, prover, whole_routes};
use crate::bound::{self, Ascent, BranchAndCut, Slice};
use crate::eval::Instance;
use crate::model::{Bound, Budget, Cost, Error, Evaluator, LpSolution, Network, Options, Problem};
use crate::proof::Relaxation;

/// The steps of the ascent that heeds the limits, which LP (1) does not, and the most of the time
/// left that it takes.
const CLIMB_UNDER_LIMITS: (usize, f64) = (10_000, 0.5);
/// The most of the time that the bounds on arcs take, where whole routes cannot tell more and where they may, and then
/// the share of the rest that those take.
const ARCS_SHARE: [f64; 2] = [1.0, 0.7];
const ROUTES_SHARE: f64 = 0.3;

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
    let (legs, relaxation) = (metric.legs(), Relaxation::of(&metric.legs()));
    let network = metric.network(&relaxation.problem);
    let (units, lp) = match metric.is_unfinished() {
        true => (0, None),
        false => {
            if !relaxation.is_exact {
                by_routes::check_possible(&Instance::new(legs), &relaxation)?;
            }
            auto::on_threads(options, || {
                let on_arcs = bound_network(
                    &network,
                    options,
                    &budget.share(ARCS_SHARE[usize::from(whole_routes::may_tell(&legs))]),
                );
                let (on_arcs, lp) = on_arcs
                    .map_err(|error| by_routes::explained(error, relaxation.reach.is_some()))?;
                Ok((
                    on_arcs.max(whole_routes::bound_alone(
                        legs,
                        on_arcs,
                        options,
                        &budget.quiet_share(ROUTES_SHARE),
                    )?),
                    lp,
                ))
            })?
        }
    };
    let (lp, lp_solution) = lp.unzip();
    Ok(Bound {
        objective: problem.objective,
        lower_bound: costs.amount(units),
        lp: lp.map(|lp| costs.approximate_amount(lp)),
        lp_solution,
        seconds: budget.elapsed().as_secs_f64(),
    })
}

/// The bound and the optimum of LP (1) in units, and that LP's solution.
fn bound_network(
    network: &Network,
    options: &Options,
    budget: &Budget,
) -> Result<(Cost, Option<(f64, LpSolution)>), Error> {
    if let Some(geometric_bound) = bound::geometric_bound(network, 1.0, budget)? {
        return Ok((geometric_bound.argument.bound, None));
    }
    let relaxation = bound::relax(network, budget)?;
    let cover = &relaxation.cover;
    let exact = bound::solve_if_small(network, budget).transpose()?;
    let optimum = exact.as_ref().map(|routes| Evaluator::new(network).score(routes).value);
    let Some(mut ascent) = Ascent::new(network, cover, budget) else {
        return Ok((optimum.unwrap_or(relaxation.value), None));
    };
    let plan = match &exact {
        Some(routes) => Some(network.successors(routes)),
        None => lp::quick_plan(network, cover, &ascent, options, budget),
    };
    lp::climb(&mut ascent, plan.as_deref(), budget);
    let (steps, share) = CLIMB_UNDER_LIMITS;
    if optimum.is_none() {
        let time = budget.time_left().map(|left| left.mul_f64(share));
        ascent.heed_limits(plan.as_deref(), steps, time, budget)?;
    }
    let solved = lp::solve_unpaired(network, &ascent, plan.clone(), budget);
    let lp = solved.optimum.map(|it| (it, lp::solution(network, &solved, plan.as_deref())));
    if let Some(optimum) = optimum {
        return Ok((optimum, lp));
    }
    let from_total = bound::from_total(network, solved.lower_bound.max(ascent.lower_bound()));
    let mut known = relaxation.value.max(from_total);
    if let Some(plan) = &plan {
        let best = Evaluator::new(network).score(&network.routes(plan)).value;
        known = bound::count_routes(&ascent, known, best, budget).map_or(known, |more| more.bound);
    }
    if !budget.is_halted() {
        let mut tree = BranchAndCut::new(&prover::start(network, cover, &ascent, plan), budget);
        tree.advance(&mut Slice::whole(budget), BranchAndCut::has_branched);
        tree.check_possible()?;
        known = known.max(bound::from_total(network, tree.lower_bound()));
    }
    Ok((known, lp))
}
