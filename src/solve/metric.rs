//! The costs that a run plans on: the problem's own or, where places may be revisited, their
//! shortest paths.

use crate::graph::shortest_paths::Closure;
use crate::model::{Budget, Legs, Network, Problem};

pub(super) struct MetricClosure<'a> {
    problem: &'a Problem,
    closure: Option<Closure>,
}

impl<'a> MetricClosure<'a> {
    pub(super) fn new(problem: &'a Problem, budget: &Budget) -> Self {
        let costs = &problem.costs;
        let close = || Closure::new(costs.matrix(), costs.largest_units(), budget);
        Self { problem, closure: problem.revisit.then(close).flatten() }
    }

    pub(super) fn legs(&self) -> Legs<'_> {
        let (problem, paths) = (self.problem, self.closure.as_ref());
        paths.map_or(Legs::direct(problem), |it| Legs {
            problem,
            costs: &it.matrix,
            largest_cost: it.largest_cost,
        })
    }

    /// That of a problem that has only a network's rules, or of the `relaxation` of any.
    pub(super) fn network<'b>(&'b self, relaxation: &'b Problem) -> Network<'b> {
        match self.closure.as_ref().filter(|_| relaxation.revisit) {
            Some(paths) => Network::on_matrix(relaxation, &paths.matrix, paths.largest_cost),
            None => Network::new(relaxation),
        }
    }

    /// Whether the budget ran out before the shortest paths were known. Direct arcs still make a
    /// plan that may revisit, but they bound nothing.
    pub(super) fn is_unfinished(&self) -> bool {
        self.problem.revisit && self.closure.is_none()
    }
}

/// Where places may be revisited, the same problem with its shortest paths for costs.
#[cfg(feature = "cli")]
pub(crate) fn with_shortest_paths(
    mut problem: Problem,
    options: &crate::Options,
) -> Result<Problem, crate::Error> {
    use crate::model::{CostsBuilder, FORBIDDEN, Location};
    if !problem.revisit {
        return Ok(problem);
    }
    problem.costs = problem.costs.uncapped().unwrap_or(problem.costs);
    let (budget, size) = (
        Budget::new(&options.clone().time_limit(std::time::Duration::from_secs(86_400))),
        problem.names.len(),
    );
    let (metric, mut table) = (MetricClosure::new(&problem, &budget), CostsBuilder::new(size));
    for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
        let units = if from == to {
            0
        } else {
            metric.legs().costs.get(Location::new(from), Location::new(to))
        };
        table.push(if units >= FORBIDDEN {
            f64::INFINITY
        } else {
            problem.costs.amount(units).to_f64()
        })?;
    }
    problem.costs = table.finish();
    Ok(problem)
}
