//! Both oracles with α = 1, from one table of the cheapest path through every set of stops.

use std::cmp::Reverse;

use super::{Course, OrienteeringOracle, StrollOracle};
use crate::graph::subset_paths::{StopSet, SubsetPaths, subsets};
use crate::model::{Budget, Cost, Node};

pub(super) struct ExactOracle<'a> {
    depot: Node,
    paths: SubsetPaths<'a>,
    /// For each set, the least cost of a whole path through it.
    lengths: Vec<Cost>,
}

impl<'a> ExactOracle<'a> {
    /// `None` if the budget ran out.
    pub(super) fn new(course: Course<'a>, budget: &Budget) -> Option<Self> {
        let (depot, stop_count) = (course.depot, course.metric.network.stop_count());
        let arc_cost = move |from, to| course.cost(from, to);
        let paths = SubsetPaths::new(depot, stop_count, arc_cost, budget)?;
        Some(Self { depot, lengths: paths.costs_to(depot), paths })
    }

    /// Every set of some of `stops`, with its size and the cost of its path.
    fn sets_among(&self, stops: &[Node]) -> impl Iterator<Item = (StopSet, usize, Cost)> {
        let all = stops.iter().map(|stop| 1 << stop.index()).sum();
        subsets(all).map(|set| (set, set.count_ones() as usize, self.lengths[set]))
    }
}

impl OrienteeringOracle for ExactOracle<'_> {
    fn most_stops(&self, stops: &[Node], limit: Cost, budget: &Budget) -> Option<Vec<Node>> {
        let within = self.sets_among(stops).filter(|&(set, _, length)| length <= limit || set == 0);
        let (best, ..) = within.min_by_key(|&(_, size, length)| (Reverse(size), length))?;
        (!budget.is_halted()).then(|| self.paths.order(best, self.depot))
    }
}

impl StrollOracle for ExactOracle<'_> {
    fn cheapest(&self, stops: &[Node], count: usize, budget: &Budget) -> Option<Vec<Node>> {
        let enough = self.sets_among(stops).filter(|&(_, size, _)| size >= count);
        let (best, ..) = enough.min_by_key(|&(_, size, length)| (length, Reverse(size)))?;
        (!budget.is_halted()).then(|| self.paths.order(best, self.depot))
    }
}
