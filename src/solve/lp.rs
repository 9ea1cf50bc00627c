//! The way to the paper's LP (1): a quick plan, an ascent, and then the cutting planes.

use std::collections::BTreeMap;
use std::time::Duration;

use super::prover;
use crate::bound::{self, Ascent, Effort, PaperLp};
use crate::graph::Assignment;
use crate::model::certificate::Argument;
use crate::model::{Budget, Location, LpSolution, Network, Node, Options};
use crate::search::Search;

/// The ascent's: a good first core and a bound to fall back on, against time for the LP.
const EFFORT: Effort = Effort { steps: 300, share: 0.3 };
/// The most of the time left that the LP takes once one of the paper's methods has its plan: the LP
/// of larger problems, against a longer wait for a plan that is ready.
const SHARE_AFTER_PLAN: f64 = 0.5;
/// With less time for each cell of the matrix, not even the ascent would finish.
const LEAST_TIME_PER_ARC: Duration = Duration::from_nanos(400);
/// A saved solution has this many steps from 0 to 1. Finer ones would show the solver's noise.
const SOLUTION_STEPS: f64 = 1e9;

/// For the paper's methods: the best bound on the way to LP (1), and its optimum in units if the
/// time allows.
pub(super) fn after_plan(
    network: &Network,
    cover: &Assignment,
    budget: &Budget,
) -> (Argument, Option<f64>) {
    // The quick plan is not the run's, so nobody hears of it.
    let Options { time_cap, cancel, .. } = budget.share(SHARE_AFTER_PLAN).options_for_one_of(1);
    let options = &Options { time_cap, cancel, ..Options::new().threads(1) };
    let budget = &Budget::new(options);
    let needed = LEAST_TIME_PER_ARC.mul_f64((network.node_count() as f64).powi(2));
    let has_time = budget.time_left().is_none_or(|left| needed <= left);
    let Some(mut ascent) = has_time.then(|| Ascent::new(network, cover, budget)).flatten() else {
        return Default::default();
    };
    let plan = quick_plan(network, cover, &ascent, options, budget);
    ascend(&mut ascent, plan.as_deref(), budget);
    let lp = solve_unpaired(network, &ascent, plan, budget);
    (ascent.argument().or_stronger(lp.argument), lp.optimum)
}

/// A plan sizes the ascent's steps, and keeps the LP's core feasible.
pub(super) fn quick_plan(
    network: &Network,
    cover: &Assignment,
    ascent: &Ascent,
    options: &Options,
    budget: &Budget,
) -> Option<Vec<Node>> {
    let mut search = Search::new(network, options, budget);
    search.raise_bounds(bound::from_total(network, cover.lower_bound()), cover.lower_bound());
    search.take_advice(ascent.advice());
    search.patch(cover.successors());
    search.warm_up();
    search.valid_plan()
}

pub(super) fn ascend(ascent: &mut Ascent, plan: Option<&[Node]>, budget: &Budget) {
    if let Some(plan) = plan {
        ascent.run(plan, EFFORT, budget);
    }
}

/// Pairing only rules arcs out, so the evidence holds for `network` too.
pub(super) fn solve_unpaired(
    network: &Network,
    ascent: &Ascent,
    plan: Option<Vec<Node>>,
    budget: &Budget,
) -> PaperLp {
    let unpaired = network.unpaired();
    let mut cover = Assignment::of(&unpaired);
    if cover.solve(&unpaired, budget).is_err() {
        return PaperLp::default();
    }
    bound::paper_lp(&prover::start(&unpaired, &cover, ascent, plan), budget)
}

/// The optimum that `lp` reached from `plan`, on the problem's locations.
pub(super) fn solution(network: &Network, lp: &PaperLp, plan: Option<&[Node]>) -> LpSolution {
    let (problem, mut sums) = (network.problem(), BTreeMap::<_, f64>::new());
    let numbered = |at: Option<Location>| at.map(|at| Location::new(problem.number(at)));
    let plan = plan.filter(|_| lp.support.is_empty()).unwrap_or_default();
    let of_plan = network.nodes().zip(plan).map(|(from, &to)| (from, to, 1.0));
    for (from, to, value) in of_plan.chain(lp.support.iter().copied()) {
        // The idle vehicles of an unlimited fleet do not drive.
        if !(problem.auto_vehicles && network.is_depot(from) && network.is_depot(to)) {
            *sums
                .entry([network.origin(from), network.destination(to)].map(numbered))
                .or_default() += value;
        }
    }
    let tidy = |(arc, value): (_, f64)| (arc, (value * SOLUTION_STEPS).round() / SOLUTION_STEPS);
    let cut = |(stops, dual): &(Vec<Node>, f64)| {
        let locations = stops.iter().filter_map(|&stop| numbered(network.origin(stop))).collect();
        (locations, problem.costs.approximate_amount(*dual))
    };
    LpSolution {
        arcs: sums.into_iter().map(tidy).collect(),
        cuts: lp.cuts.iter().map(cut).filter(|&(_, dual)| dual > 0.0).collect(),
    }
}
