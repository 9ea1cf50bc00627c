//! Duals of the network's relaxations, and the reduced costs that they give to every arc.

use std::cell::RefCell;
use std::ops::Range;

use super::scan;
use super::{Arborescence, Assignment, CostRows};
use crate::model::{Cost, Network, Node};

/// An arc's reduced cost is its cost times `scale`, plus the surcharge of its tail and the toll of
/// its head, less the duals of the nested sets of stops that it enters.
pub(crate) struct ReducedCosts<'a> {
    network: &'a Network<'a>,
    scale: Cost,
    surcharges: Vec<Cost>,
    /// With the duals of *all* sets around each node taken off. Rows give back those not entered.
    tolls: Vec<Cost>,
    nests: Vec<Nest>,
    /// Each node's place in the order of the nests.
    ranks: Vec<u32>,
    /// For each rank, what the current row gives back.
    refunds: RefCell<Vec<Cost>>,
}

/// A set, in an order of the nodes that keeps every set together.
#[derive(Clone)]
struct Nest {
    ranks: Range<usize>,
    /// Its dual and those of all sets around it.
    depth: Cost,
    /// The next set around it whose dual is not 0.
    around: Option<usize>,
}

impl<'a> ReducedCosts<'a> {
    pub(crate) fn of_assignment(network: &'a Network<'a>, cover: &Assignment) -> Self {
        let surcharges = network.nodes().map(|node| -cover.row_dual(node)).collect();
        Self {
            network,
            scale: 1,
            surcharges,
            tolls: cover.tolls().to_vec(),
            nests: Vec::new(),
            ranks: Vec::new(),
            refunds: RefCell::default(),
        }
    }

    /// `tree` was solved with these surcharges, on costs times `scale`.
    pub(crate) fn of_arborescence(
        network: &'a Network<'a>,
        scale: Cost,
        surcharges: Vec<Cost>,
        tree: &Arborescence,
    ) -> Self {
        let (sets, size) = (tree.sets(), network.node_count());
        let mut sizes: Vec<usize> = (0..sets.len()).map(|set| usize::from(set < size)).collect();
        for (set, parent) in
            sets.iter().enumerate().filter_map(|(place, set)| Some((place, set.parent()?)))
        {
            sizes[parent] += sizes[set];
        }
        let mut nests = vec![Nest { ranks: 0..0, depth: 0, around: None }; sets.len()];
        // The next free rank within each set, and last within none.
        let mut free_ranks = vec![0; sets.len() + 1];
        for (place, set) in sets.iter().enumerate().rev() {
            let free = &mut free_ranks[set.parent().unwrap_or(sets.len())];
            let ranks = *free..*free + sizes[place];
            (*free, free_ranks[place]) = (ranks.end, ranks.start);
            let around = set.parent().and_then(|parent| {
                if sets[parent].dual == 0 { nests[parent].around } else { Some(parent) }
            });
            nests[place] = Nest {
                ranks,
                depth: set.dual + around.map_or(0, |around| nests[around].depth),
                around,
            };
        }
        let tolls = nests[..size].iter().map(|nest| -nest.depth).collect();
        let ranks = nests[..size].iter().map(|nest| nest.ranks.start as u32).collect();
        Self {
            network,
            scale,
            surcharges,
            tolls,
            nests,
            ranks,
            refunds: RefCell::new(vec![0; size]),
        }
    }

    fn refund_sets_around(&self, from: Node, row: &mut [Cost]) {
        let mut refunds = self.refunds.borrow_mut();
        let mut inner = self.nests[from].ranks.clone();
        refunds[inner.start] = 0;
        for nest in std::iter::successors(self.nests[from].around, |&set| self.nests[set].around)
            .map(|set| &self.nests[set])
        {
            refunds[nest.ranks.start..inner.start].fill(nest.depth);
            refunds[inner.end..nest.ranks.end].fill(nest.depth);
            inner = nest.ranks.clone();
        }
        refunds[..inner.start].fill(0);
        refunds[inner.end..].fill(0);
        let refunds = refunds.as_slice();
        row.iter_mut().zip(&self.ranks).for_each(|(cost, &rank)| *cost += refunds[rank as usize]);
    }
}

impl CostRows for ReducedCosts<'_> {
    fn size(&self) -> usize {
        self.network.node_count()
    }

    /// Where there is no arc, the entry is [`scan::ABSENT`] or more.
    fn fill_row(&self, from: Node, row: &mut [Cost]) {
        self.network.fill_row(from, row);
        scan::reduce(row, self.scale.trailing_zeros(), self.surcharges[from], &self.tolls);
        if !self.nests.is_empty() {
            self.refund_sets_around(from, row);
        }
    }
}
