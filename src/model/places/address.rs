//! What came of looking for an address.

use std::fmt;
use std::panic::RefUnwindSafe;

use crate::model::{Error, LatLon};

/// From the best to the worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Match {
    House,
    /// Between two neighbours that the map has.
    Interpolated,
    Street,
    Ambiguous,
    #[default]
    None,
}

impl Match {
    pub(crate) const ALL: [Self; 5] =
        [Self::House, Self::Interpolated, Self::Street, Self::Ambiguous, Self::None];

    pub(crate) fn name(self) -> &'static str {
        ["house", "interpolated", "street", "ambiguous", "none"][self as usize]
    }

    /// Whether a driver may be sent there unasked.
    pub(crate) fn is_sure(self) -> bool {
        self <= Self::Interpolated
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Found {
    pub(crate) quality: Match,
    /// Each as the map has it. The likeliest is first.
    pub(crate) candidates: Vec<(String, LatLon)>,
}

pub(crate) trait Geocoder: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// One for each of the `addresses`.
    fn find(&self, addresses: &[String]) -> Result<Vec<Found>, Error>;
}
