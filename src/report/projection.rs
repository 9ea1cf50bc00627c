//! From places to the whole-numbered units of the drawing.

use std::fmt::Write;

use crate::model::LatLon;

/// The side of the square that the routes are drawn in. Across a town a unit is under a metre.
pub(super) const SIDE: f64 = 40_000.0;

const METRES_PER_DEGREE: f64 = 111_195.0;

/// Mercator's projection has no poles.
const HIGHEST_LATITUDE: f64 = 85.0;

/// East and south.
pub(super) type Spot = [i64; 2];

/// Mercator's projection, in degrees of longitude. It is centred on one place, so that a route
/// across the antimeridian stays in one piece.
#[derive(Clone, Copy)]
pub(super) struct Mercator {
    pub(super) meridian: f64,
}

impl Mercator {
    pub(super) fn flatten(self, place: LatLon) -> [f64; 2] {
        let lat = place.lat.clamp(-HIGHEST_LATITUDE, HIGHEST_LATITUDE).to_radians();
        [
            (place.lon - self.meridian + 180.0).rem_euclid(360.0) - 180.0,
            lat.tan().asinh().to_degrees(),
        ]
    }

    pub(super) fn place(self, [x, y]: [f64; 2]) -> LatLon {
        LatLon { lat: y.to_radians().sinh().atan().to_degrees(), lon: x + self.meridian }
    }

    /// The length of one of its units at `point`.
    pub(super) fn metres(self, point: [f64; 2]) -> f64 {
        METRES_PER_DEGREE * self.place(point).lat.to_radians().cos()
    }
}

/// The square around some points of a plane whose y points up.
pub(super) struct Square {
    pub(super) centre: [f64; 2],
    pub(super) side: f64,
    /// The points' own width and height.
    pub(super) extent: [f64; 2],
}

impl Square {
    pub(super) fn around(points: impl Iterator<Item = [f64; 2]> + Clone, least_side: f64) -> Self {
        let ends = [0, 1].map(|axis| {
            let along = points.clone().map(|point| point[axis]);
            [along.clone().reduce(f64::min), along.reduce(f64::max)].map(Option::unwrap_or_default)
        });
        let extent = ends.map(|[low, high]| high - low);
        let side = extent[0].max(extent[1]).max(least_side);
        Self { centre: ends.map(|[low, high]| low.midpoint(high)), side, extent }
    }

    pub(super) fn spot(&self, [x, y]: [f64; 2]) -> Spot {
        [x - self.centre[0], self.centre[1] - y]
            .map(|offset| ((0.5 + offset / self.side) * SIDE).round() as i64)
    }
}

/// Appends a line to the data of an SVG path: a move, and then steps. Points within `tolerance`
/// of the last are passed over, unless they end the line.
pub(super) fn trace(line: impl IntoIterator<Item = Spot>, tolerance: i64, path: &mut String) {
    let mut line = line.into_iter().peekable();
    let Some(mut last) = line.next() else { return };
    let _ = write!(path, "M{} {}", last[0], last[1]);
    let mut separator = 'l';
    while let Some(spot) = line.next() {
        let [east, south] = [spot[0] - last[0], spot[1] - last[1]];
        if east.abs().max(south.abs()) > tolerance || line.peek().is_none() {
            let _ = write!(path, "{separator}{east} {south}");
            (last, separator) = (spot, ' ');
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn north_is_up_and_the_antimeridian_is_no_edge() {
        let places = [(-17.0, 179.9), (-16.9, -179.9)].map(|(lat, lon)| LatLon { lat, lon });
        let points = places.map(|place| Mercator { meridian: 179.9 }.flatten(place));
        let square = Square::around(points.into_iter(), 0.0);
        // At 17° south, a degree of latitude is 1.0454 times as long as one of longitude.
        assert_eq!(points.map(|point| square.spot(point)), [[0, 30_454], [40_000, 9546]]);
    }

    #[test]
    fn a_traced_line_keeps_its_ends() {
        let mut path = String::new();
        trace([[5, 5], [6, 5], [15, 2], [16, 2]], 2, &mut path);
        assert_eq!(path, "M5 5l10 -3 1 0");
    }
}
