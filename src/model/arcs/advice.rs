//! What a relaxation can tell a search. None of it is trusted: bad advice only costs time.

use crate::model::{Cost, Node};

#[derive(Default)]
pub(crate) struct Advice {
    /// No allowed arc costs less than its tail's `row_duals` entry, less its head's column dual.
    pub(crate) row_duals: Vec<Cost>,
    pub(crate) column_duals: Vec<Cost>,
    /// Allowed arcs that are worth trying, in any order and with repeats.
    pub(crate) arcs: Vec<(Node, Node)>,
    /// The arcs that the relaxation uses, each with its share of 1.
    pub(crate) support: Vec<(Node, Node, f64)>,
    pub(crate) trees: Trees,
}

/// Some of the arborescences that a relaxation averages.
#[derive(Clone, Default)]
pub(crate) struct Trees {
    /// For each tree, the tail of the arc into every node.
    pub(crate) tails: Vec<Vec<Node>>,
    /// About what the relaxation adds to the arcs out of each node.
    pub(crate) multipliers: Vec<Cost>,
}
