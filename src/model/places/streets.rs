//! The roads behind the costs, as far as a drawing needs them.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::model::{LatLon, Location};

/// A stretch of road to draw beneath the routes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Street {
    pub(crate) line: Vec<LatLon>,
    pub(crate) is_main: bool,
}

pub(crate) trait Streets: Debug + Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The line that each leg of `path` follows. `None` where it is not known.
    fn legs(&self, path: &[Location]) -> Vec<Option<Vec<LatLon>>>;

    /// The roads that reach into the box between two corners.
    fn within(&self, south_west: LatLon, north_east: LatLon) -> Vec<Street>;

    /// Those of a vehicle that uses others than the rest.
    fn of(&self, _vehicle: &str) -> Option<&dyn Streets> {
        None
    }
}
