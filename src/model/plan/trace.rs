//! One run of the paper's Algorithm 1, step by step.
//!
//! A vertex is numbered by its row where it has one to itself. Those that the reduction adds follow
//! the last row.

use crate::model::Amount;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Trace {
    /// n.
    pub(crate) nodes: usize,
    /// k.
    pub(crate) vehicles: usize,
    pub(crate) b: u64,
    /// L.
    pub(crate) round_count: u128,
    /// s.
    pub(crate) source: usize,
    /// t.
    pub(crate) sink: usize,
    /// For each vehicle the vertex of its start, unless s stands for all.
    pub(crate) start_gates: Vec<usize>,
    pub(crate) end_gates: Vec<usize>,
    /// They end with the first that changes neither W nor a label. The rest of the L repeat it.
    pub(crate) rounds: Vec<TraceRound>,
    /// F after Lemma 2.7.
    pub(crate) level_flow: Vec<TraceArc>,
    /// P.
    pub(crate) paths: Vec<TraceArc>,
    /// The paths that are returned, through all vertices.
    pub(crate) result: Vec<TraceArc>,
}

/// The state at the end of a round.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TraceRound {
    /// F′.
    pub(crate) cover: Vec<TraceArc>,
    /// H.
    pub(crate) cycles: Vec<TraceArc>,
    /// F.
    pub(crate) flow: Vec<TraceArc>,
    /// W without s and t.
    pub(crate) remaining: Vec<usize>,
    /// One for each of those.
    pub(crate) labels: Vec<u128>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TraceArc {
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) units: u128,
    /// Of one unit.
    pub(crate) cost: Amount,
}
