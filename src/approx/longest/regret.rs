//! Corollary 4.1: no route above the least longest route, OPT, with at most 2k(L + 1)J routes.
//!
//! Under a cap B, a stop's *slack* is B less the cost of the route through it alone. A route fits
//! B just if its regret is within the slack of its last stop. Among stops whose slacks lie from λ to
//! below 2λ, the k best routes have a regret below 2kλ if B ≥ OPT. Algorithm 1 stays within L times
//! that, so its 2k paths fall into 2k + 2kL pieces that fit. With J such classes, every B ≥ OPT
//! passes. docs/paper.md has the whole proof.

use std::collections::BTreeMap;

use super::course::{Attempt, Course, bisect_cap, joined};
use crate::approx::metric::Metric;
use crate::approx::path_covers;
use crate::model::{Budget, Cost, Location, Network, Node, NodeRoute};

/// The routes, and the most that the proof allows. `proven` is at most OPT. `None` if the budget ran
/// out.
pub(in crate::approx) fn plan(
    metric: Metric,
    proven: Cost,
    budget: &Budget,
) -> Option<(Vec<NodeRoute>, usize)> {
    let (network, course) = (metric.network, Course::new(metric, true));
    let attempt = |cap| {
        let classes = classes_by_slack(course, cap);
        let covers = classes.iter().map(|class| cover_by_regret(course, class, budget));
        let sequence = covers.collect::<Option<Vec<_>>>()?.concat().concat();
        let allowed = routes_per_class(network) * classes.len();
        Some(Attempt { cap, paths: course.split(&sequence, cap), allowed })
    };
    let Attempt { cap, paths, allowed } = bisect_cap(course.lowest_cap(proven), attempt)?;

    // Algorithm 1's own paths have no bound on their pieces, but often make fewer.
    let plain = course.split(&joined(path_covers::plan(metric, 1, None, budget)?), cap);
    let fewest = if plain.len() < paths.len() { plain } else { paths };
    Some((course.routes(fewest), allowed.min(network.stop_count()).max(network.vehicle_count())))
}

/// 2k(L + 1).
pub(super) fn routes_per_class(network: &Network) -> usize {
    path_covers::most_routes(network, 1) * (path_covers::factor(network, 1) as usize + 1)
}

/// The stops by the bit length of their slack, in ascending order within each class.
pub(super) fn classes_by_slack(course: Course, cap: Cost) -> Vec<Vec<Node>> {
    let mut classes = BTreeMap::<_, Vec<Node>>::new();
    for stop in course.metric.network.stops() {
        let slack = cap - course.length(&[stop]);
        classes.entry(slack.checked_ilog2()).or_default().push(stop);
    }
    classes.into_values().collect()
}

/// Algorithm 1 at b = 1 on the regrets among `stops`. Both ends are open, since the regret of the
/// last drive to t need not be small.
pub(super) fn cover_by_regret(
    course: Course,
    stops: &[Node],
    budget: &Budget,
) -> Option<Vec<Vec<Node>>> {
    let network = course.metric.network;
    let locations: Vec<Location> = stops.iter().filter_map(|&stop| network.origin(stop)).collect();
    let reaches: Vec<Cost> = stops.iter().map(|&stop| course.cost(course.depot, stop)).collect();
    let part = network.on_stops(&locations);
    let routes = path_covers::plan(Metric::of_regrets(&part, &reaches), 1, None, budget)?;
    let in_whole = |route: NodeRoute| route.stops.into_iter().map(|stop| stops[stop]).collect();
    Some(routes.into_iter().map(in_whole).collect())
}
