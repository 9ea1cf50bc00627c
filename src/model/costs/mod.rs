//! Tables of costs and times, and the way between the user's numbers and whole units.

pub(super) mod amount;
pub(super) mod builder;
pub(super) mod cap;
pub(super) mod digits;
pub(super) mod matrix;
pub(super) mod memory;
#[cfg(any(test, feature = "python"))]
pub(super) mod packed;
pub(super) mod paths;
pub(super) mod points;
pub(super) mod reshape;
pub(super) mod scale;
pub(super) mod table;
