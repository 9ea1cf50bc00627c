//! The few cheapest arcs out of and into each node of a dense table, found in one pass over it.

use super::scan::{self, ABSENT};
use super::{Assignment, CostRows, ReducedCosts};
use crate::model::{Budget, Cost, Node};

pub(crate) struct Shortlist {
    /// For each node, the costs and other ends of its arcs, cheapest first.
    pub(crate) outgoing: Vec<Vec<(Cost, Node)>>,
    pub(crate) incoming: Vec<Vec<(Cost, Node)>>,
    width: usize,
    /// What an arc into each node must cost less than, to be listed.
    limits: Vec<Cost>,
}

impl Shortlist {
    /// `None` if the budget ran out.
    pub(crate) fn new(table: &impl CostRows, width: usize, budget: &Budget) -> Option<Self> {
        let size = table.size();
        let mut list = Self::empty(size, width);
        let (mut row, no_column_duals) = (vec![0; size], vec![0; size]);
        let (mut cheapest, mut columns) = (Vec::new(), Vec::new());
        for from in (0..size).map(Node::new) {
            if budget.is_halted() {
                return None;
            }
            table.fill_row(from, &mut row);
            scan::cheapest(&row, &no_column_duals, from.index(), width, &mut cheapest);
            list.outgoing.push(cheapest.clone());
            scan::below_limits(&row, &list.limits, &mut columns);
            columns.iter().for_each(|&to| list.offer_incoming(from, to, row[to]));
        }
        Some(list)
    }

    /// The same, but only of the arcs that cost less than `ceiling`, which is far quicker.
    pub(crate) fn below(
        table: &ReducedCosts,
        ceiling: Cost,
        width: usize,
        budget: &Budget,
    ) -> Option<Self> {
        let mut list = Self::empty(table.size(), width);
        let mut sieve = table.sieve(ceiling);
        for from in (0..table.size()).map(Node::new) {
            if budget.is_halted() {
                return None;
            }
            list.add_row(sieve.arcs(from));
        }
        Some(list)
    }

    /// The same, but only of the arcs that `cover` lists, with no pass at all.
    pub(crate) fn of_listed(cover: &Assignment, width: usize) -> Self {
        let size = cover.successors().len();
        let mut list = Self::empty(size, width);
        (0..size).for_each(|from| list.add_row(cover.listed_arcs(Node::new(from))));
        list
    }

    /// The `width` cheapest arcs out of and into each node. An arc that is both comes twice.
    pub(crate) fn arcs(&self, width: usize) -> impl Iterator<Item = (Node, Node)> + '_ {
        (0..self.outgoing.len()).map(Node::new).flat_map(move |node| {
            let outgoing = self.outgoing[node].iter().take(width).map(move |&(_, to)| (node, to));
            outgoing
                .chain(self.incoming[node].iter().take(width).map(move |&(_, from)| (from, node)))
        })
    }

    fn empty(size: usize, width: usize) -> Self {
        let incoming = (0..size).map(|_| Vec::with_capacity(width + 1)).collect();
        Self { outgoing: Vec::with_capacity(size), incoming, width, limits: vec![ABSENT; size] }
    }

    fn add_row(&mut self, arcs: impl Iterator<Item = (Cost, Node)>) {
        let from = Node::new(self.outgoing.len());
        let (mut outgoing, mut limit) = (Vec::with_capacity(self.width + 1), ABSENT);
        for (cost, to) in arcs {
            if cost < limit {
                limit = keep_cheapest(&mut outgoing, (cost, to), self.width).unwrap_or(ABSENT);
            }
            self.offer_incoming(from, to, cost);
        }
        self.outgoing.push(outgoing);
    }

    #[inline]
    fn offer_incoming(&mut self, from: Node, to: Node, cost: Cost) {
        if cost < self.limits[to] {
            let limit = keep_cheapest(&mut self.incoming[to], (cost, from), self.width);
            self.limits[to] = limit.unwrap_or(ABSENT);
        }
    }
}

/// Adds `arc` to the ascending `arcs`, and keeps the `width` cheapest. Once there are so many, it
/// returns what a further one must cost less than.
pub(crate) fn keep_cheapest<C: Copy + Ord>(
    arcs: &mut Vec<(C, Node)>,
    arc: (C, Node),
    width: usize,
) -> Option<C> {
    arcs.insert(arcs.partition_point(|&(cost, _)| cost <= arc.0), arc);
    arcs.truncate(width);
    arcs.get(width - 1).map(|&(cost, _)| cost)
}
