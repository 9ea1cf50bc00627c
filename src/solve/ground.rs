//! The costs that a run plans on: the problem's own or, where places may be revisited, their
//! shortest paths.

use crate::graph::shortest_paths::Closure;
use crate::model::{Budget, Network, Problem};

pub(super) struct Ground<'a> {
    problem: &'a Problem,
    closure: Option<Closure>,
}

impl<'a> Ground<'a> {
    pub(super) fn new(problem: &'a Problem, budget: &Budget) -> Self {
        let costs = &problem.costs;
        let close = || Closure::new(costs.matrix(), costs.largest_units(), budget);
        Self { problem, closure: problem.revisit.then(close).flatten() }
    }

    pub(super) fn network(&self) -> Network<'_> {
        match &self.closure {
            Some(paths) => Network::on_matrix(self.problem, &paths.matrix, paths.largest_cost),
            None => Network::new(self.problem),
        }
    }

    /// Whether the budget ran out before the shortest paths were known. Direct arcs still make a
    /// plan that may revisit, but they bound nothing.
    pub(super) fn is_unfinished(&self) -> bool {
        self.problem.revisit && self.closure.is_none()
    }
}
