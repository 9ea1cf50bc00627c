//! Edge assembly crossover, and the populations that it evolves.

pub(super) mod ab_cycles;
pub(super) mod arc_frequencies;
pub(super) mod edge_assembly;
pub(super) mod elite;
pub(super) mod evolution;
pub(super) mod half_edges;
pub(super) mod layout;
