//! The view of a problem as arcs alone, for the tour search, the bounds and the paper.

pub(super) mod advice;
pub(super) mod evaluator;
pub(super) mod excess;
pub(super) mod network;
pub(super) mod potentials;
