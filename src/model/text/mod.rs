//! Units, clocks and wording, as people type and read them.

pub(super) mod clock;
pub(crate) mod notation;
pub(super) mod quantity;
pub(crate) mod sentences;
pub(super) mod sweep_sentences;
pub(super) mod totals;
pub(super) mod unit;
pub(crate) mod wording;
