//! Duals of the network's relaxations, and the reduced costs that they give to every arc.

use std::cell::RefCell;
use std::ops::Range;

use super::scan;
use super::{Arborescence, Assignment, CostRows};
use crate::model::{Cost, Network, Node};

/// An arc's reduced cost is its cost times `scale`, plus the multiplier of its tail and the column dual of
/// its head, less the duals of the nested sets of stops that it enters.
pub(crate) struct ReducedCosts<'a> {
    network: &'a Network<'a>,
    scale: Cost,
    multipliers: Vec<Cost>,
    /// With the duals of *all* sets around each node taken off. Rows give back those not entered.
    column_duals: Vec<Cost>,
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
        let multipliers = network.nodes().map(|node| -cover.row_dual(node)).collect();
        Self {
            network,
            scale: 1,
            multipliers,
            column_duals: cover.column_duals().to_vec(),
            nests: Vec::new(),
            ranks: Vec::new(),
            refunds: RefCell::default(),
        }
    }

    /// `tree` was solved with these multipliers, on costs times `scale`.
    pub(crate) fn of_arborescence(
        network: &'a Network<'a>,
        scale: Cost,
        multipliers: Vec<Cost>,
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
        let column_duals = nests[..size].iter().map(|nest| -nest.depth).collect();
        let ranks = nests[..size].iter().map(|nest| nest.ranks.start as u32).collect();
        Self {
            network,
            scale,
            multipliers,
            column_duals,
            nests,
            ranks,
            refunds: RefCell::new(vec![0; size]),
        }
    }

    /// For the duals of an arborescence: finds the arcs whose reduced cost is below `ceiling`.
    pub(crate) fn sieve(&self, ceiling: Cost) -> Sieve<'_> {
        let size = self.network.node_count();
        Sieve {
            table: self,
            ceiling,
            unit_column_duals: self
                .column_duals
                .iter()
                .map(|column_dual| column_dual.div_euclid(self.scale))
                .collect(),
            row: vec![0; size],
            refunds: vec![0; size],
            columns: Vec::new(),
        }
    }

    /// What an arc out of `from` gets back, by the rank of its head. It is never negative.
    fn find_refunds(&self, from: Node, refunds: &mut [Cost]) {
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
    }
}

impl CostRows for ReducedCosts<'_> {
    fn size(&self) -> usize {
        self.network.node_count()
    }

    /// Where there is no arc, the entry is [`scan::ABSENT`] or more.
    fn fill_row(&self, from: Node, row: &mut [Cost]) {
        self.network.fill_row(from, row);
        scan::reduce(row, self.scale.trailing_zeros(), self.multipliers[from], &self.column_duals);
        if !self.nests.is_empty() {
            let refunds = &mut self.refunds.borrow_mut()[..];
            self.find_refunds(from, refunds);
            row.iter_mut()
                .zip(&self.ranks)
                .for_each(|(cost, &rank)| *cost += refunds[rank as usize]);
        }
    }
}

/// Most arcs are too dear even with no refund, which one vector pass over the plain costs shows.
pub(crate) struct Sieve<'a> {
    table: &'a ReducedCosts<'a>,
    ceiling: Cost,
    /// Rounded down to whole units.
    unit_column_duals: Vec<Cost>,
    row: Vec<Cost>,
    refunds: Vec<Cost>,
    columns: Vec<Node>,
}

impl Sieve<'_> {
    /// The reduced costs and heads of the arcs out of `from` that pass. The heads after `from` come
    /// first, so that rows of equal costs prefer different ones.
    pub(crate) fn arcs(&mut self, from: Node) -> impl Iterator<Item = (Cost, Node)> + '_ {
        let Self { table, ceiling, unit_column_duals, row, refunds, columns } = self;
        let multiplier = table.multipliers[from];
        table.network.fill_row(from, row);
        scan::sums_below(
            row,
            unit_column_duals,
            (*ceiling - multiplier).div_euclid(table.scale) + 1,
            columns,
        );
        table.find_refunds(from, refunds);
        let (before, after) = columns.split_at(columns.partition_point(|&to| to < from));
        let reduced = move |to: Node| {
            row[to] * table.scale
                + multiplier
                + table.column_duals[to]
                + refunds[table.ranks[to] as usize]
        };
        after.iter().chain(before).map(move |&to| (reduced(to), to)).filter(|arc| arc.0 < *ceiling)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::InArcs;
    use crate::testing::random_problem;

    #[test]
    fn the_sieve_passes_just_the_arcs_below_its_ceiling() {
        let mut rng = fastrand::Rng::with_seed(3);
        let (mut passed, mut held) = (0, 0);
        for _ in 0..300 {
            let size = rng.usize(2..90);
            let problem = random_problem(&mut rng, size, 4);
            let (network, scale) = (Network::new(&problem), 1 << rng.u8(..3));
            // Any arborescence has duals, so its arcs need not be the network's.
            let mut graph = InArcs { firsts: vec![0], tails: Vec::new(), costs: Vec::new() };
            for to in network.nodes() {
                graph.tails.extend(network.nodes().filter(|&from| from != to || size == 2));
                graph.costs.resize_with(graph.tails.len(), || rng.i64(0..80));
                graph.firsts.push(graph.tails.len());
            }
            let multipliers: Vec<Cost> = network.nodes().map(|_| rng.i64(-40..40)).collect();
            let mut tree = Arborescence::default();
            tree.solve(&graph, &multipliers, network.stop_count());
            let table = ReducedCosts::of_arborescence(&network, scale, multipliers, &tree);
            let (ceiling, mut row) = (rng.i64(-10..90), vec![0; network.node_count()]);
            let mut sieve = table.sieve(ceiling);
            for from in network.nodes() {
                table.fill_row(from, &mut row);
                let all = row.iter().copied().zip(network.nodes());
                let mut found: Vec<_> = sieve.arcs(from).collect();
                found.sort_by_key(|&(_, to)| to);
                assert_eq!(found, Vec::from_iter(all.filter(|&(cost, _)| cost < ceiling)));
                (passed, held) = (passed + found.len(), held + row.len() - found.len());
            }
        }
        assert!(passed > 10_000 && held > 10_000, "{passed} {held}");
    }
}
