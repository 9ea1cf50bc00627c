//! What the limits on routes add to the bounds: far or heavy sets of stops need several routes.

mod ascent;
mod counts;
mod needs;
mod overfull;
mod rings;
mod shifts;
mod starved;
#[cfg(test)]
mod tests;

pub(super) use ascent::{Goal, Summit, climb};
pub(crate) use counts::check_counts;
pub(super) use needs::{Needs, drives};
pub(super) use overfull::overfull_sets;
pub(super) use shifts::{check_drives, check_total, most_total};
