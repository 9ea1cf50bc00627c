//! Between the problem's whole numbers and the simplex method's floats.
//!
//! Clp sees costs less the assignment's duals, so its precision goes into the gap that is left,
//! however large the costs are. Its duals come back as whole numbers, and any whole numbers give a
//! valid bound.

use super::inequality::InequalityId;
use crate::bound::cover_total;
use crate::bound::teams::Teams;
use crate::graph::Assignment;
use crate::model::{Cost, Network, Node};

/// Clp's tolerances are absolute, and suit an objective of up to about this.
const LARGEST_OBJECTIVE: f64 = (1 << 24) as f64;
/// Ten times Clp's own tolerance on reduced costs.
const DUAL_TOLERANCE: f64 = 1e-6;
/// The error in Clp's objective that a cutoff allows for.
const OBJECTIVE_TOLERANCE: f64 = 1e-4;
/// Duals are multiples of 2 to the minus this, unless they would then exceed `LARGEST_DUAL`.
const FINEST_SCALE_BITS: u32 = 24;
const LARGEST_DUAL: f64 = (1u64 << 60) as f64;

/// Duals times `scale`. Those for "one arc in" are left out: pricing finds the best ones.
#[derive(Clone)]
pub(super) struct WholeDuals {
    pub(super) scale: i64,
    pub(super) rows: Vec<i64>,
    /// All are above 0.
    pub(super) inequalities: Vec<(InequalityId, i64)>,
}

impl WholeDuals {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.rows[..]) + size_of_val(&self.inequalities[..])
    }
}

pub(super) struct Units<'a> {
    network: &'a Network<'a>,
    cover: &'a Assignment,
    /// The problem's units in one of Clp's.
    unit: f64,
    /// In Clp's terms, the total from which on a node of the tree is of no interest.
    pub(super) cutoff: f64,
}

impl<'a> Units<'a> {
    /// Clp's cutoff lies `margin` below `cutoff`, as far as floats can tell the two apart.
    pub(super) fn new(
        network: &'a Network<'a>,
        cover: &'a Assignment,
        cutoff: Cost,
        margin: f64,
    ) -> Self {
        let gap = (i128::from(cutoff) - cover_total(network, cover)).max(1) as f64;
        let unit = (gap / LARGEST_OBJECTIVE).max(1.0);
        let cutoff = (gap - margin + (unit - 1.0) * OBJECTIVE_TOLERANCE) / unit;
        Self { network, cover, unit, cutoff }
    }

    pub(super) fn arc_cost(&self, from: Node, to: Node) -> f64 {
        let cost = self.network.cost(from, to).expect("the core's arcs are allowed");
        (cost - self.cover.row_dual(from) + self.cover.column_duals()[to]) as f64 / self.unit
    }

    /// How far below 0 a reduced cost at this scale can be through Clp's error alone.
    pub(super) fn tolerance(&self, scale: i64) -> i128 {
        (DUAL_TOLERANCE * self.unit * scale as f64).ceil() as i128
    }

    /// `duals` are Clp's, for a core with these inequalities.
    pub(super) fn whole_duals(
        &self,
        duals: &[f64],
        inequalities: impl Iterator<Item = InequalityId>,
        teams: &Teams,
    ) -> WholeDuals {
        let nodes = self.network.nodes();
        let largest_base = nodes.clone().map(|node| self.cover.row_dual(node).abs()).max();
        let largest = duals.iter().fold(1.0, |most, dual| dual.abs().max(most)) * self.unit
            + largest_base.unwrap_or(0) as f64;
        let scale = 1 << ((LARGEST_DUAL / largest) as u64).max(1).ilog2().min(FINEST_SCALE_BITS);
        let whole = |dual: f64| {
            (dual * self.unit * scale as f64).round().clamp(-LARGEST_DUAL, LARGEST_DUAL) as i64
        };
        let of_inequalities = duals[2 * nodes.len()..].iter().map(|&dual| whole(dual));
        WholeDuals {
            scale,
            inequalities: inequalities.zip(of_inequalities).filter(|&(_, dual)| dual > 0).collect(),
            rows: nodes
                .map(|node| teams.leader(node))
                .map(|node| self.cover.row_dual(node) * scale + whole(duals[node]))
                .collect(),
        }
    }
}
