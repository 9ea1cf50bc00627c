//! The search for the longest route and for many paired ends: crossover and annealing by turns.

pub(super) mod annealing;
pub(super) mod exchange;
pub(super) mod handover;
pub(super) mod insertion;
pub(super) mod linked_routes;
pub(super) mod penalised;
pub(super) mod penalties;
pub(super) mod population;
pub(super) mod rounds;
pub(super) mod ruin;
