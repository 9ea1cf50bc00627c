//! The paper's complete graph with its costs d, laid over a network.
//!
//! The paper knows no forbidden arcs and no limits, and its covers ignore pairing. So here every
//! start may drive straight to every end, and a forbidden arc has the evaluator's steep price.
//! Capping costs at a price keeps the triangle inequality wherever it held. No cost is read from an
//! arc that no route can use.

use crate::graph::CostRows;
use crate::model::{Cost, Evaluator, FORBIDDEN, Network, Node};

#[derive(Clone, Copy)]
pub(super) struct Metric<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) evaluator: Evaluator<'a>,
    /// Makes it the regret metric. For each stop v it holds d(s, v).
    reaches: Option<&'a [Cost]>,
}

impl<'a> Metric<'a> {
    pub(super) fn new(network: &'a Network<'a>) -> Self {
        Self { network, evaluator: Evaluator::new(network), reaches: None }
    }

    /// The regret r(u, v) = d(s, u) + d(u, v) − d(s, v) between stops, with both ends open.
    pub(super) fn of_regrets(network: &'a Network<'a>, reaches: &'a [Cost]) -> Self {
        Self { reaches: Some(reaches), ..Self::new(network) }
    }

    /// From a depot this leaves its vehicle's start, and to a depot it reaches its vehicle's end.
    #[inline]
    pub(super) fn cost(&self, from: Node, to: Node) -> Cost {
        let price = || self.evaluator.arc_price(from, to);
        match (self.reaches, self.network.is_depot(from), self.network.is_depot(to)) {
            (Some(reaches), false, false) => regret(reaches[from], price(), reaches[to]),
            (Some(_), ..) => 0,
            (None, true, true) if !self.may_drive_idle(from, to) => self.by_any_stop(from, to),
            (None, ..) => price(),
        }
    }

    /// A drive that has no arc, since it stays in place or has an open side, is always allowed.
    fn may_drive_idle(&self, from: Node, to: Node) -> bool {
        let network = self.network;
        let arc = network.origin(from).zip(network.destination(to));
        arc.is_none_or(|(start, end)| start == end)
            || network.may_idle(from) && network.may_end_at(from, to)
    }

    /// Stands in for an idle drive that no route can make. Only the proofs for one vehicle and for
    /// two shortcut onto such a drive, and need it to cost no more than any way through a stop.
    #[cold]
    fn by_any_stop(&self, from: Node, to: Node) -> Cost {
        let stops = self.network.stops().take_while(|_| self.network.vehicle_count() <= 2);
        let ways = stops.map(|via| self.cost(from, via) + self.cost(via, to));
        ways.min().unwrap_or(self.evaluator.fault_price())
    }

    /// How much dearer the way from `from` to `to` gets by passing `via`.
    #[inline]
    pub(super) fn detour(&self, from: Node, via: Node, to: Node) -> Cost {
        self.cost(from, via) + self.cost(via, to) - self.cost(from, to)
    }
}

/// A permutation of this table is a cover by k paths and any number of cycles.
impl CostRows for Metric<'_> {
    fn size(&self) -> usize {
        self.network.node_count()
    }

    fn fill_row(&self, from: Node, row: &mut [Cost]) {
        self.network.fill_row(from, row);
        let price = self.evaluator.fault_price();
        row.iter_mut().for_each(|cost| *cost = price.min(*cost));
        match (self.reaches, self.network.is_depot(from)) {
            (None, true) => self.network.depots().for_each(|to| row[to] = self.cost(from, to)),
            (None, false) => row[from] = FORBIDDEN,
            (Some(_), true) => row.fill(0),
            (Some(reaches), false) => {
                for (cost, &reach) in row.iter_mut().zip(reaches) {
                    *cost = regret(reaches[from], *cost, reach);
                }
                row[reaches.len()..].fill(0);
                row[from] = FORBIDDEN;
            }
        }
    }
}

/// Only costs that break the triangle inequality could make it negative.
#[inline]
fn regret(to_tail: Cost, arc: Cost, to_head: Cost) -> Cost {
    (to_tail + arc - to_head).max(0)
}
