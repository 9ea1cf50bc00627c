//! Lists with one place or one vehicle per row. A column is honoured, refused, or named in a note.

mod constraints;
mod degrees;
mod figures;
mod fleet;
mod naming;
mod places;
mod positions;
mod work;

pub(super) use fleet::read as read_fleet;
pub(crate) use places::PlaceList;
pub(super) use places::{read as read_places, read_stops};
pub(super) use positions::is_coordinate;
