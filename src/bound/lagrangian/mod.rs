//! The Held-Karp bound, by subgradient steps over arborescences.

pub(super) mod ascent;
pub(super) mod core;
pub(super) mod depot_subproblem;
pub(super) mod effort;
pub(super) mod geometric;
pub(super) mod moats;
pub(super) mod multipliers;
pub(super) mod preconditioner;
