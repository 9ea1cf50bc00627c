//! Whole-number duals for the regions: what an arc earns back by entering them.

use super::chain::Chain;
use crate::graph::{CostRows, InArcs, ReducedCosts, scan};
use crate::model::{Cost, Node};

pub(super) struct Rewards {
    /// For each chain and level.
    pub(super) duals: Vec<Vec<Cost>>,
    /// For each chain that has a dual above 0, and each node: the duals of all regions around it as
    /// a tail, and as a head. An arc earns what its head has beyond its tail.
    depths: Vec<(Vec<Cost>, Vec<Cost>)>,
}

impl Rewards {
    /// Rounds `multipliers` down, and keeps their sum within `allowance`.
    pub(super) fn new<'a>(
        chains: &[Chain],
        multipliers: impl Iterator<Item = &'a Vec<f64>>,
        mut allowance: Cost,
    ) -> Self {
        let mut whole = |&multiplier: &f64| {
            let dual = (multiplier as Cost).clamp(0, allowance);
            allowance -= dual;
            dual
        };
        let duals: Vec<Vec<Cost>> =
            multipliers.map(|own| own.iter().map(&mut whole).collect()).collect();
        let depths_in = |(chain, duals): (&Chain, &Vec<Cost>)| {
            let mut depths = vec![0; duals.len() + 1];
            (0..duals.len())
                .rev()
                .for_each(|level| depths[level] = depths[level + 1] + duals[level]);
            let at = |levels: &[usize]| levels.iter().map(|&level| depths[level]).collect();
            (depths[0] > 0).then(|| (at(&chain.tail_levels), at(&chain.head_levels)))
        };
        Self { depths: chains.iter().zip(&duals).filter_map(depths_in).collect(), duals }
    }

    pub(super) fn take_off(&self, arcs: &mut InArcs) {
        for (tails, heads) in &self.depths {
            for (own_arcs, head) in arcs.firsts.windows(2).zip(heads).filter(|&(_, &head)| head > 0)
            {
                for arc in own_arcs[0]..own_arcs[1] {
                    arcs.costs[arc] -= (head - tails[arcs.tails[arc]]).max(0);
                }
            }
        }
    }
}

/// Reduced costs, less the rewards.
pub(super) struct Rewarded<'a>(pub(super) ReducedCosts<'a>, pub(super) &'a Rewards);

impl CostRows for Rewarded<'_> {
    fn size(&self) -> usize {
        self.0.size()
    }

    fn fill_row(&self, from: Node, row: &mut [Cost]) {
        self.0.fill_row(from, row);
        for (tails, heads) in &self.1.depths {
            let tail = tails[from];
            for (cost, head) in row.iter_mut().zip(heads) {
                *cost -= if *cost < scan::ABSENT { (head - tail).max(0) } else { 0 };
            }
        }
    }
}
