//! What the limits on routes add to the bounds: far or heavy sets of stops need several routes.

mod ascent;
mod counts;
mod cut_pool;
mod needs;
mod rings;
mod shifts;
#[cfg(test)]
mod tests;
mod violated_cuts;

pub(super) use ascent::{BestDuals, ascend};
pub(crate) use counts::check_counts;
pub(super) use needs::{Needs, drives};
pub(super) use shifts::{check_drives, check_total, most_total};
pub(super) use violated_cuts::{Separation, violated_cuts_of};
