//! Local search on a whole plan as one tour, where arcs decide its value.

pub(super) mod array;
pub(super) mod descent;
pub(super) mod kicks;
pub(super) mod rounds;
pub(super) mod swap_chain;
