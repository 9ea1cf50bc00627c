//! Lists with one order or one vehicle per row. A column is honoured, refused, or named in a note.
//!
//! Each list becomes a [`Sheet`], whose columns have [roles](roles). [`Lists`] then reads them
//! together, since loads, skills, names and dates of one mean something only beside the other's.

mod addresses;
mod cells;
mod day;
mod degrees;
mod fleet;
mod geocoded;
mod loads;
mod locations;
mod moments;
mod naming;
mod nodes;
mod orders;
mod places;
mod positions;
mod prices;
mod roles;
mod sheet;
mod skills;
#[cfg(feature = "cli")]
mod template;
mod times;
mod travellers;
mod unread;

pub(crate) use day::Lists;
pub(super) use fleet::{find as find_fleet, is_one as is_fleet};
pub(crate) use geocoded::Geocoded;
pub(crate) use locations::Spots;
#[cfg(feature = "cli")]
pub(crate) use moments::departure;
pub(crate) use places::find_stops;
pub(super) use places::{find as find_places, names_most};
pub(super) use positions::is_coordinate;
pub(crate) use roles::check as check_role;
pub(crate) use sheet::Sheet;
pub(crate) use travellers::Traveller;
#[cfg(feature = "cli")]
pub(crate) use {
    day::{ColumnFinding, Finding},
    roles::all as all_roles,
    template::template,
};
