//! How a run is asked for, what it may spend, and how it fails.

pub(super) mod algorithm;
pub(super) mod budget;
pub(super) mod error;
pub(super) mod history;
pub(super) mod options;
pub(crate) mod watch;
