//! Proofs that no plan exists, each with its reason.

pub(super) mod hopeless;
mod on_board;
pub(super) mod reach;
pub(super) mod reasons;
pub(super) mod too_late;
