//! The sets of stops whose entries an ascent rewards, laid out for quick steps.

use super::violated_cuts::ViolatedCut;
use crate::graph::InArcs;
use crate::model::{Cost, Node};

pub(super) struct CapacityCutPool {
    pub(super) sets: Vec<ViolatedCut>,
    /// For each node, `words` words with a bit for each set that holds it.
    holders: Vec<u64>,
    words: usize,
    /// The sets that each arc of a core enters, and where each arc's begin.
    entered: Vec<u32>,
    firsts: Vec<usize>,
}

/// Calls `visit` with the place of each bit that `select` leaves of two rows of words.
#[inline(always)]
fn for_each_bit(rows: [&[u64]; 2], select: impl Fn(u64, u64) -> u64, mut visit: impl FnMut(usize)) {
    for (word, (&one, &other)) in rows[0].iter().zip(rows[1]).enumerate() {
        let mut bits = select(one, other);
        while bits != 0 {
            visit(word * u64::BITS as usize + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

impl CapacityCutPool {
    pub(super) fn new(sets: Vec<ViolatedCut>, arcs: &InArcs) -> Self {
        let (nodes, words) = (arcs.firsts.len() - 1, sets.len().div_ceil(u64::BITS as usize));
        let mut holders = vec![0; nodes * words];
        for (place, (stops, _)) in sets.iter().enumerate() {
            for stop in stops {
                holders[stop.index() * words + place / 64] |= 1 << (place % 64);
            }
        }
        let mut cut_pool = Self { sets, holders, words, entered: Vec::new(), firsts: vec![0] };
        let mut entered = Vec::new();
        for (to, own) in (0..nodes).map(Node::new).zip(arcs.firsts.windows(2)) {
            for &from in &arcs.tails[own[0]..own[1]] {
                let ends = [cut_pool.holding(from), cut_pool.holding(to)];
                for_each_bit(ends, |from, to| to & !from, |set| entered.push(set as u32));
                cut_pool.firsts.push(entered.len());
            }
        }
        Self { entered, ..cut_pool }
    }

    fn holding(&self, node: Node) -> &[u64] {
        &self.holders[node.index() * self.words..][..self.words]
    }

    /// Takes off each arc the rewards of the sets that it enters.
    pub(super) fn take_off(&self, rewards: &[Cost], arcs: &mut InArcs) {
        for (cost, own) in arcs.costs.iter_mut().zip(self.firsts.windows(2)) {
            let sets = &self.entered[own[0]..own[1]];
            *cost -= sets.iter().map(|&set| rewards[set as usize]).sum::<Cost>();
        }
    }

    /// For each of `nodes` nodes, the rewards of all sets that hold it.
    pub(super) fn depths(&self, rewards: &[Cost], nodes: usize) -> Vec<Cost> {
        let mut depths = vec![0; nodes];
        for ((stops, _), &reward) in self.sets.iter().zip(rewards).filter(|set| *set.1 > 0) {
            stops.iter().for_each(|&stop| depths[stop] += reward);
        }
        depths
    }

    /// For each set, the entries that it needs less half the times that `arcs` cross its border.
    pub(super) fn shortfalls(&self, arcs: &[(Node, Node)]) -> Vec<f64> {
        let mut shortfalls: Vec<f64> = self.sets.iter().map(|&(_, need)| need as f64).collect();
        for &(from, to) in arcs {
            let ends = [self.holding(from), self.holding(to)];
            for_each_bit(ends, |from, to| from ^ to, |set| shortfalls[set] -= 0.5);
        }
        shortfalls
    }

    /// Visits each of `tails` with, for each head, the rewards of the sets that such an arc enters.
    /// It ends with `None` if a visit does.
    pub(super) fn for_each_tail(
        &self,
        rewards: &[Cost],
        nodes: usize,
        mut tails: Vec<Node>,
        mut visit: impl FnMut(Node, &[Cost]) -> Option<()>,
    ) -> Option<()> {
        // Tails in the same sets follow each other, so few sets change from one to the next.
        tails.sort_by_key(|&tail| self.holding(tail));
        let (mut earned, nowhere) = (self.depths(rewards, nodes), vec![0; self.words]);
        let mut before = &nowhere[..];
        for tail in tails {
            let here = self.holding(tail);
            for (rows, sign) in [([before, here], 1), ([here, before], -1)] {
                let change = |set: usize| {
                    if rewards[set] > 0 {
                        self.sets[set].0.iter().for_each(|&to| earned[to] += sign * rewards[set]);
                    }
                };
                for_each_bit(rows, |these, those| these & !those, change);
            }
            visit(tail, &earned)?;
            before = here;
        }
        Some(())
    }
}
