//! The price of a plan as it stands.

use super::initial::earlier_routes;
use super::metric::MetricClosure;
use super::{Outcome, assemble};
use crate::model::{Budget, Error, Options, Plan, Problem, StatedPlan, StoppedBy};

/// The routes of `stated` with their best times and their costs, whatever rules they break. It has no bound.
pub(crate) fn priced(problem: &Problem, stated: &StatedPlan) -> Result<Plan, Error> {
    let mut work = problem.work();
    if problem.auto_vehicles {
        work.vehicles =
            problem.like_vehicles(stated.routes.len().max(1)).iter().map(Into::into).collect();
    }
    let (listed, options) =
        (problem.auto_vehicles.then(|| problem.restated(work)).transpose()?, Options::new());
    let (problem, budget) = (listed.as_ref().unwrap_or(problem), Budget::new(&options));
    let routes = Vec::from_iter(earlier_routes(problem, Some(stated)).into_iter().map(|it| it.0));
    let served =
        std::collections::HashSet::<_>::from_iter(routes.iter().flat_map(|it| &it.stops).copied());
    let jobs = problem.jobs();
    let absent =
        (0..jobs.len()).filter(|&job| !jobs[job].tasks.iter().any(|task| served.contains(task)));
    let unserved = absent.map(|job| (job, "it is on no route".into())).collect();
    let outcome = Outcome {
        unserved,
        is_beyond_rules: true,
        may_serve_more: true,
        ..Outcome::new(routes, 0, StoppedBy::Done)
    };
    let plan = assemble::plan(
        &MetricClosure::new(problem, &budget).legs(),
        outcome,
        1,
        None,
        &options,
        &budget,
    );
    plan.map_err(|error| error.parts()[2].map_or(error.clone(), Error::bad_input))
}
