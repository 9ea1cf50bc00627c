//! What is known of the locations besides their costs.

pub(super) mod address;
pub(super) mod context;
pub(super) mod names;
pub(super) mod sites;
pub(super) mod spare;
pub(super) mod streets;
