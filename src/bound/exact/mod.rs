//! The optimum of small problems, over sets of stops.

pub(super) mod enumeration;
pub(super) mod subsets;
