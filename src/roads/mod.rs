//! Travel costs between places on real roads, from an OpenStreetMap extract or an OSRM server.

#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "osm")]
mod addresses;
mod far;
#[cfg(feature = "osm")]
pub(crate) mod osm;
#[cfg(feature = "osrm")]
pub(crate) mod osrm;
mod profile;
mod sides;

use std::sync::Arc;

pub(crate) use crate::model::watch::{Step, StepSink, Watch};
use crate::model::wording::{listed, quoted};
use crate::model::{Error, LatLon, Measure, Streets};

#[cfg(feature = "osrm")]
pub(crate) use osrm::Nominatim;
pub(crate) use profile::Bulk;
pub use profile::Profile;
pub(crate) use sides::keeps_left;

/// Which costs are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) places: &'a [LatLon],
    pub(crate) names: &'a [String],
    pub(crate) profile: Profile,
    pub(crate) bulk: Bulk,
    /// Whether no way leads to a place that is too far from a road. Else that is an error.
    pub(crate) bars_far: bool,
    /// The least time between two requests to a server.
    pub(crate) pace: std::time::Duration,
    pub(crate) measure: Measure,
    /// How many metres a place may lie from its road.
    pub(crate) max_snap: f64,
    /// Whether places keep off motorways and tunnels.
    pub(crate) snaps_to_streets: bool,
    /// The rows of the places that a vehicle must have on its own side.
    pub(crate) kerbside: &'a [usize],
    pub(crate) drives_on_left: bool,
    pub(crate) watch: &'a Watch,
}

impl Request<'_> {
    /// The places in `rows`, if there are any, as a note lists them.
    fn name_all(&self, rows: impl IntoIterator<Item = usize>) -> Option<String> {
        let names = listed(rows.into_iter().map(|row| quoted(&self.names[row])), "and");
        (!names.is_empty()).then_some(names)
    }
}

/// Takes each row of the table in turn, in seconds or metres. Infinity is a forbidden arc.
pub(crate) type RowSink<'a> = dyn FnMut(&[f64]) -> Result<(), Error> + Send + 'a;

/// What comes with the costs.
pub(crate) struct Roads {
    pub(crate) streets: Arc<dyn Streets>,
    pub(crate) notes: Vec<String>,
    pub(crate) other: OtherMeasure,
}

/// Hands over the distances of the quickest ways, or the times of the shortest.
pub(crate) type OtherMeasure = Box<dyn FnOnce(&mut RowSink) -> Result<(), Error> + Send>;
