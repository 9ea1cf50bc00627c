//! Reduced costs: an arc's cost times the scale, less the row dual of its tail and the duals of the
//! cuts that it enters.
//!
//! None can overflow: it is one product below 2¹²⁵, less some numbers below 2⁶³.

use super::arcs::Arcs;
use super::{paths, require};
use crate::model::certificate::{Cut, Duals, Tree};
use crate::model::{Error, Node};

pub(super) type Arc = (Node, Node);

pub(super) struct Pricer<'a> {
    arcs: &'a Arcs<'a>,
    lists: &'a [Vec<Node>],
    duals: &'a Duals,
    /// Sorted by list.
    cuts: Vec<(&'a Cut, i128)>,
    /// For each head, the duals of the paths that an arc enters unless its tail is among these.
    paths: Vec<Vec<(&'a [Node], i128)>>,
}

impl<'a> Pricer<'a> {
    /// The lists and cuts of `tree` are known to be well formed.
    pub(super) fn new(arcs: &'a Arcs, tree: &'a Tree, duals: &'a Duals) -> Result<Self, Error> {
        require(duals.scale >= 0, "a scale is negative")?;
        require(duals.rows.len() == arcs.node_count(), "there must be one row dual per node")?;
        let (mut cuts, mut paths) = (Vec::new(), vec![Vec::new(); arcs.node_count()]);
        for &(cut, dual) in &duals.cuts {
            require(cut < tree.cuts.len(), "a dual names no cut")?;
            if let path @ Cut { is_path: true, .. } = &tree.cuts[cut] {
                let stops = &tree.lists[path.list][path.places.clone()];
                for (head, tails) in paths::links(stops, path) {
                    paths[head].push((tails, dual.into()));
                }
                continue;
            }
            let regions = [cut].into_iter().chain(tree.cuts[cut].teeth.iter().copied());
            cuts.extend(regions.map(|region| (&tree.cuts[region], dual.into())));
        }
        cuts.sort_by_key(|(cut, _)| cut.list);
        Ok(Self { arcs, lists: &tree.lists, duals, cuts, paths })
    }

    /// Calls `visit` with every arc that exists, and its reduced cost. The work per row is the
    /// length of the lists, however many nested sets they hold.
    pub(super) fn for_every_arc(&self, mut visit: impl FnMut(Arc, i128)) {
        let (mut entered, mut changes) = (vec![0; self.arcs.node_count()], Vec::new());
        for from in self.arcs.nodes() {
            entered.fill(0);
            for family in self.cuts.chunk_by(|(one, _), (other, _)| one.list == other.list) {
                let list = &self.lists[family[0].0.list];
                let place = list.iter().position(|&stop| stop == from).unwrap_or(usize::MAX);
                changes.clear();
                changes.resize(list.len() + 1, 0);
                for &(cut, dual) in family {
                    if !cut.places.contains(&place) && !cut.starts.contains(&from) {
                        changes[cut.places.start] += dual;
                        changes[cut.places.end] -= dual;
                        cut.ends.iter().for_each(|&end| entered[end] += dual);
                    }
                }
                let mut sum = 0;
                for (&stop, change) in list.iter().zip(&changes) {
                    sum += change;
                    entered[stop] += sum;
                }
            }
            for to in self.arcs.nodes() {
                if let Some(reduced) = self.before_cuts((from, to)) {
                    visit((from, to), reduced - entered[to]);
                }
            }
        }
    }

    /// The same for a few arcs.
    pub(super) fn for_each_of(&self, arcs: &[Arc], mut visit: impl FnMut(Arc, i128)) {
        let mut entered = vec![0; arcs.len()];
        for batch in self.cuts.chunks(u64::BITS as usize) {
            // For each node, a bit for each cut that it lies in as a tail, and as a head.
            let mut as_tail = vec![0u64; self.arcs.node_count()];
            let mut as_head = as_tail.clone();
            for (bit, (cut, _)) in batch.iter().enumerate() {
                let stops = self.lists[cut.list][cut.places.clone()].iter();
                stops.clone().chain(&cut.starts).for_each(|&node| as_tail[node] |= 1 << bit);
                stops.chain(&cut.ends).for_each(|&node| as_head[node] |= 1 << bit);
            }
            for (&(from, to), sum) in arcs.iter().zip(&mut entered) {
                let mut bits = as_head[to] & !as_tail[from];
                while bits != 0 {
                    *sum += batch[bits.trailing_zeros() as usize].1;
                    bits &= bits - 1;
                }
            }
        }
        for (&arc, entered) in arcs.iter().zip(entered) {
            if let Some(reduced) = self.before_cuts(arc) {
                visit(arc, reduced - entered);
            }
        }
    }

    /// The reduced cost, but for the cuts that are no paths.
    fn before_cuts(&self, (from, to): Arc) -> Option<i128> {
        let scaled = i128::from(self.arcs.cost(from, to)?) * i128::from(self.duals.scale);
        let entered = self.paths[to].iter().filter(|(tails, _)| !tails.contains(&from));
        Some(scaled - i128::from(self.duals.rows[from]) - entered.map(|it| it.1).sum::<i128>())
    }
}
