//! What a run gives back, and what somebody states of it.

pub(super) mod bound;
pub(super) mod breaches;
mod by_name;
pub(crate) mod certificate;
pub(super) mod changes;
pub(super) mod guarantee;
pub(super) mod halts;
pub(super) mod itinerary;
pub(super) mod packed;
pub(super) mod rests;
pub(super) mod rides;
pub(super) mod route;
pub(super) mod schedule;
pub(super) mod solved;
pub(super) mod stand_in;
pub(super) mod stated;
pub(super) mod sweep;
pub(super) mod timetable;
pub(super) mod trace;
mod walks;
