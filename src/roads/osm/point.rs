//! A position as OpenStreetMap stores it, and the little geometry that roads need.

use crate::model::LatLon;

const UNITS_PER_DEGREE: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(super) struct Point {
    lat: i32,
    lon: i32,
}

impl Point {
    /// `None` if it is not on Earth.
    pub(super) fn from_nanodegrees(lat: i64, lon: i64) -> Option<Self> {
        let is_on_earth =
            lat.unsigned_abs() <= 90_000_000_000 && lon.unsigned_abs() <= 180_000_000_000;
        is_on_earth.then_some(Self { lat: (lat / 100) as i32, lon: (lon / 100) as i32 })
    }

    pub(super) fn degrees(self) -> LatLon {
        let degrees = |units: i32| f64::from(units) / UNITS_PER_DEGREE;
        LatLon { lat: degrees(self.lat), lon: degrees(self.lon) }
    }

    pub(super) fn in_space(self) -> [f64; 3] {
        self.degrees().in_space()
    }

    /// The direction to a point nearby, in radians from north.
    pub(super) fn bearing_to(self, other: Self) -> f32 {
        let (from, to) = (self.degrees(), other.degrees());
        let east = shortest_way_round(to.lon - from.lon) * from.lat.to_radians().cos();
        (east as f32).atan2((to.lat - from.lat) as f32)
    }

    /// The point that lies `share` of the way to `other`.
    pub(super) fn towards(self, other: Self, share: f64) -> LatLon {
        let (from, to) = (self.degrees(), other.degrees());
        let lon = shortest_way_round(from.lon + share * shortest_way_round(to.lon - from.lon));
        LatLon { lat: from.lat + share * (to.lat - from.lat), lon }
    }

    /// Points that are near in this order are near on the ground.
    pub(super) fn z_order(self) -> u64 {
        let spread = |units: i32| {
            (12..32).fold(0, |bits, bit| bits | u64::from(units as u32 >> bit & 1) << (2 * bit))
        };
        spread(self.lat) << 1 | spread(self.lon)
    }
}

fn shortest_way_round(degrees: f64) -> f64 {
    if degrees.abs() > 180.0 { degrees - 360f64.copysign(degrees) } else { degrees }
}

/// The square of the straight line through the Earth, which at the length of a road's piece is as
/// long as the way over it.
pub(super) fn squared_gap(one: [f64; 3], other: [f64; 3]) -> f64 {
    (0..3).map(|axis| (one[axis] - other[axis]).powi(2)).sum()
}

/// The metres between each point of a line and the next.
pub(super) fn piece_lengths(line: &[Point]) -> impl Iterator<Item = f64> {
    let mut points = line.iter().map(|point| point.in_space());
    let first = points.next().unwrap_or_default();
    points.scan(first, |last, next| Some(squared_gap(std::mem::replace(last, next), next).sqrt()))
}
