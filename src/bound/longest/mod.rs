//! Bounds that hold only for the longest route.

pub(super) mod forced_drives;
pub(super) mod regions;
