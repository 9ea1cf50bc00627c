//! Paths between the one start and the one end that a fleet shares.

use crate::approx::metric::Metric;
use crate::model::{Cost, Node, NodeRoute};

/// Where a single path runs: from the fleet's common start, to its common end or to anywhere.
#[derive(Clone, Copy)]
pub(super) struct Course<'a> {
    pub(super) metric: Metric<'a>,
    /// Stands for s as the tail of an arc, and for t as its head.
    pub(super) depot: Node,
    fixes_end: bool,
}

/// Paths that cover the stops, each within a cap.
pub(super) struct Attempt {
    pub(super) cap: Cost,
    pub(super) paths: Vec<Vec<Node>>,
    /// The cap *passes* if it takes no more paths than this.
    pub(super) allowed: usize,
}

impl<'a> Course<'a> {
    pub(super) fn new(metric: Metric<'a>, fixes_end: bool) -> Self {
        Self { metric, depot: Node::new(metric.network.stop_count()), fixes_end }
    }

    #[inline]
    pub(super) fn cost(&self, from: Node, to: Node) -> Cost {
        if to == self.depot && !self.fixes_end { 0 } else { self.metric.cost(from, to) }
    }

    pub(super) fn length(&self, stops: &[Node]) -> Cost {
        let (tails, heads) =
            ([&self.depot].into_iter().chain(stops), stops.iter().chain([&self.depot]));
        tails.zip(heads).map(|(&from, &to)| self.cost(from, to)).sum()
    }

    /// B₀, which is at most the optimum if `proven` is. Every stop alone fits into it.
    pub(super) fn lowest_cap(&self, proven: Cost) -> Cost {
        self.metric.network.stops().map(|stop| self.length(&[stop])).fold(proven, Cost::max)
    }

    /// Begins a new path wherever the next stop would lift one above `cap`. On a metric every
    /// stretch of a path that fits also fits, so no other cuts make fewer paths.
    pub(super) fn split(&self, sequence: &[Node], cap: Cost) -> Vec<Vec<Node>> {
        let mut paths: Vec<Vec<Node>> = Vec::new();
        let (mut last, mut so_far) = (self.depot, 0);
        for &stop in sequence {
            so_far += self.cost(last, stop);
            match paths.last_mut().filter(|_| so_far + self.cost(stop, self.depot) <= cap) {
                Some(path) => path.push(stop),
                None => {
                    so_far = self.cost(self.depot, stop);
                    paths.push(vec![stop]);
                }
            }
            last = stop;
        }
        paths
    }

    /// Vehicles without a path stay idle, and paths without a vehicle follow the fleet's.
    pub(super) fn routes(&self, mut paths: Vec<Vec<Node>>) -> Vec<NodeRoute> {
        let network = self.metric.network;
        paths.resize(paths.len().max(network.vehicle_count()), Vec::new());
        let depots = network.depots().chain(std::iter::repeat(self.depot));
        depots
            .zip(paths)
            .map(|(depot, stops)| NodeRoute { start: depot, stops, end: depot })
            .collect()
    }
}

/// The stops of all routes, one route after another.
pub(super) fn joined(routes: Vec<NodeRoute>) -> Vec<Node> {
    routes.into_iter().flat_map(|route| route.stops).collect()
}

/// The attempt at `lowest` if that passes, and else one that passes where one unit less fails. So
/// its cap is at most any B ≥ `lowest` from which on all caps pass, even if some lower ones pass too.
/// `None` if the budget ran out.
pub(super) fn bisect_cap(
    lowest: Cost,
    attempt: impl Fn(Cost) -> Option<Attempt>,
) -> Option<Attempt> {
    let passes = |attempt: &Attempt| attempt.paths.len() <= attempt.allowed;
    let (mut failed, mut best) = (lowest - 1, attempt(lowest)?);
    // This ends on any costs, at the latest when one path holds all stops.
    while !passes(&best) {
        (failed, best) = (best.cap, attempt(2 * best.cap + 1)?);
    }
    while best.cap - failed > 1 {
        match attempt(failed + (best.cap - failed) / 2)? {
            middle if passes(&middle) => best = middle,
            middle => failed = middle.cap,
        }
    }
    Some(best)
}
