//! What a run hands back when it has routes on a network, and nothing more.

use super::Outcome;
use crate::model::{Budget, Cost, Error, Evaluator, Network, NodeRoute, StoppedBy};
use crate::search;

/// For a run whose budget was gone before it could bound anything.
pub(super) fn first_plan_only(
    network: &Network,
    initial: Option<&[NodeRoute]>,
    budget: &Budget,
) -> Result<Outcome, Error> {
    let (quick, evaluator) = (search::first_plan(network, budget), Evaluator::new(network));
    let better = initial.filter(|routes| evaluator.score(routes) <= evaluator.score(&quick));
    outcome(
        network,
        better.map_or(quick, <[NodeRoute]>::to_vec),
        0,
        budget.halt().unwrap_or(StoppedBy::Time),
    )
}

/// An error if the `routes` are not valid.
pub(super) fn outcome(
    network: &Network,
    routes: Vec<NodeRoute>,
    lower_bound: Cost,
    stopped_by: StoppedBy,
) -> Result<Outcome, Error> {
    if Evaluator::new(network).score(&routes).faults > 0 {
        return Err(super::shortfall::explain(network, &routes));
    }
    Ok(Outcome::new(routes, lower_bound, stopped_by))
}
