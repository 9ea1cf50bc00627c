//! The optimum of small problems, over sets of stops.

pub(super) mod enumeration;
mod sharing;
pub(super) mod subsets;
