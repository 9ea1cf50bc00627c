//! What is known of the locations besides their costs: where they lie, and what a list says of them.

/// In degrees.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LatLon {
    pub(crate) lat: f64,
    pub(crate) lon: f64,
}

/// The mean radius.
const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

impl LatLon {
    /// In metres from the centre of a round Earth.
    pub(crate) fn in_space(self) -> [f64; 3] {
        let (lat, lon) = (self.lat.to_radians(), self.lon.to_radians());
        [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
            .map(|part| part * EARTH_RADIUS_METRES)
    }
}

/// One position for each location.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Positions {
    Earth(Vec<LatLon>),
    Plane(Vec<[f64; 2]>),
}

/// A column of a list of places that only drivers read, such as an address.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub(crate) heading: String,
    /// One for each location.
    pub(crate) cells: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sites {
    pub(crate) positions: Option<Positions>,
    pub(crate) columns: Vec<Column>,
}
