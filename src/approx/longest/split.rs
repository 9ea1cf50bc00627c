//! Corollary 4.2: at most 2k + E routes, within 1 + kL/(E + 1) of the least longest route, OPT.
//!
//! At b = 1, Algorithm 1 gives at most 2k paths that cost kL·OPT together, so their regret is no
//! more. E cuts then leave pieces of regret at most λ = kL·OPT/(E + 1), and as a route each costs at
//! most λ + OPT. So every cap from there on passes. docs/paper.md has the whole proof.

use super::course::{Attempt, Course, bisect_cap, joined};
use crate::approx::metric::Metric;
use crate::approx::path_covers;
use crate::model::{Budget, Cost, Factor, Network, NodeRoute, Trace};

pub(in crate::approx) fn factor(network: &Network, extra_routes: usize) -> Factor {
    let pieces = extra_routes as u128 + 1;
    let total = network.vehicle_count() as u128 * path_covers::factor(network, 1);
    Factor::ratio(pieces + total, pieces)
}

pub(in crate::approx) fn most_routes(network: &Network, extra_routes: usize) -> usize {
    path_covers::most_routes(network, 1).saturating_add(extra_routes)
}

/// `proven` is at most OPT. `None` if the budget ran out.
pub(in crate::approx) fn plan(
    metric: Metric,
    extra_routes: usize,
    proven: Cost,
    trace: Option<&mut Trace>,
    budget: &Budget,
) -> Option<Vec<NodeRoute>> {
    let (course, allowed) = (Course::new(metric, true), most_routes(metric.network, extra_routes));
    let sequence = joined(path_covers::plan(metric, 1, trace, budget)?);
    let attempt = |cap| Some(Attempt { cap, paths: course.split(&sequence, cap), allowed });
    Some(course.routes(bisect_cap(course.lowest_cap(proven), attempt)?.paths))
}
