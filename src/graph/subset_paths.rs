//! Held and Karp's table: the cheapest path from one start through each set of a few stops.

use crate::model::{Budget, Cost, FORBIDDEN, Node};

/// A set of stops, a bit for each.
pub(crate) type StopSet = usize;

pub(crate) fn members(set: StopSet) -> impl Iterator<Item = Node> {
    let drop_lowest = |&rest: &StopSet| Some(rest & rest.wrapping_sub(1));
    std::iter::successors(Some(set), drop_lowest)
        .take_while(|&rest| rest != 0)
        .map(|rest| Node::new(rest.trailing_zeros() as usize))
}

/// Every subset of `set`, itself first and the empty one last.
pub(crate) fn subsets(set: StopSet) -> impl Iterator<Item = StopSet> {
    std::iter::successors(Some(set), move |&part| Some(part.checked_sub(1)? & set))
}

/// The stops are the first nodes. A path that takes a [`FORBIDDEN`] arc costs just that.
pub(crate) struct SubsetPaths<'a> {
    start: Node,
    stop_count: usize,
    arc_cost: Box<dyn Fn(Node, Node) -> Cost + 'a>,
    /// By set, and then by the last stop.
    costs: Vec<Cost>,
}

impl<'a> SubsetPaths<'a> {
    /// `None` if the budget ran out.
    pub(crate) fn new(
        start: Node,
        stop_count: usize,
        arc_cost: impl Fn(Node, Node) -> Cost + 'a,
        budget: &Budget,
    ) -> Option<Self> {
        let costs = vec![FORBIDDEN; stop_count << stop_count];
        let mut table = Self { start, stop_count, arc_cost: Box::new(arc_cost), costs };
        let stops = (0..stop_count).map(Node::new);
        let arcs_into: Vec<_> = stops.map(|stop| table.arcs_into(stop)).collect();
        for set in 1..1 << stop_count {
            if set % 1024 == 0 && budget.is_halted() {
                return None;
            }
            for last in members(set) {
                let cost = table.on_to(set ^ 1 << last.index(), last, &arcs_into[last]);
                table.costs[set * stop_count + last.index()] = cost;
            }
        }
        Some(table)
    }

    /// For each set, the least cost of going through it to `end`.
    pub(crate) fn costs_to(&self, end: Node) -> Vec<Cost> {
        let arcs = self.arcs_into(end);
        (0..1 << self.stop_count).map(|set| self.on_to(set, end, &arcs)).collect()
    }

    /// The stops of `set`, in their cheapest order on the way to `end`.
    pub(crate) fn order(&self, mut set: StopSet, end: Node) -> Vec<Node> {
        let mut stops = Vec::new();
        loop {
            let arcs = self.arcs_into(*stops.last().unwrap_or(&end));
            let Some(last) = members(set).min_by_key(|&last| self.leaving(set, last, &arcs)) else {
                stops.reverse();
                return stops;
            };
            stops.push(last);
            set ^= 1 << last.index();
        }
    }

    fn arcs_into(&self, to: Node) -> Vec<Cost> {
        (0..self.stop_count).map(|from| (self.arc_cost)(Node::new(from), to)).collect()
    }

    #[inline]
    fn on_to(&self, set: StopSet, next: Node, arcs_into_next: &[Cost]) -> Cost {
        let ways = members(set).map(|last| self.leaving(set, last, arcs_into_next));
        ways.min().unwrap_or_else(|| (self.arc_cost)(self.start, next))
    }

    #[inline]
    fn leaving(&self, set: StopSet, last: Node, arcs: &[Cost]) -> Cost {
        self.costs[set * self.stop_count + last.index()].saturating_add(arcs[last]).min(FORBIDDEN)
    }
}
