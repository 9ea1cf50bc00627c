//! A box on the ground, to which a large extract is cut.

use serde::{Deserialize, Serialize};

use crate::model::LatLon;

const METRES_PER_DEGREE: f64 = 111_000.0;

/// The least and the greatest latitude, and then longitude.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Area([[f32; 2]; 2]);

impl Area {
    pub(super) const WHOLE: Self = Self([[-90.0, 90.0], [-180.0, 180.0]]);
    pub(super) const NONE: Self = Self([[90.0, -90.0], [180.0, -180.0]]);

    pub(super) fn with(self, place: LatLon) -> Self {
        let widened = |[low, high]: [f32; 2], it: f64| [low.min(it as f32), high.max(it as f32)];
        Self([widened(self.0[0], place.lat), widened(self.0[1], place.lon)])
    }

    fn metres_per_degree(self) -> [f64; 2] {
        let [south, north] = self.0[0].map(|lat| f64::from(lat).abs());
        [METRES_PER_DEGREE, METRES_PER_DEGREE * south.max(north).to_radians().cos().max(1e-6)]
    }

    /// In metres, from its centre to a corner.
    pub(super) fn radius(self) -> f64 {
        let side = |axis: usize| {
            f64::from(self.0[axis][1] - self.0[axis][0]) * self.metres_per_degree()[axis]
        };
        side(0).hypot(side(1)) / 2.0
    }

    pub(super) fn centre(self) -> LatLon {
        let [lat, lon] = self.0.map(|[low, high]| f64::from(low + high) / 2.0);
        LatLon { lat, lon }
    }

    /// So many `metres` larger on every side. Across a pole or the antimeridian it goes all the way round.
    pub(super) fn grown(self, metres: f64) -> Self {
        Self([0, 1].map(|axis| {
            let ([low, high], [least, most]) = (self.0[axis], Self::WHOLE.0[axis]);
            let more = (metres / self.metres_per_degree()[axis]) as f32;
            if low - more < least || high + more > most {
                [least, most]
            } else {
                [low - more, high + more]
            }
        }))
    }

    #[inline]
    pub(super) fn holds(self, place: LatLon) -> bool {
        let [[south, north], [west, east]] = self.0;
        (south..=north).contains(&(place.lat as f32)) && (west..=east).contains(&(place.lon as f32))
    }

    pub(super) fn covers(self, other: Self) -> bool {
        (0..2).all(|it| self.0[it][0] <= other.0[it][0] && other.0[it][1] <= self.0[it][1])
    }

    pub(super) fn meets(self, other: Self) -> bool {
        (0..2).all(|it| self.0[it][0] <= other.0[it][1] && other.0[it][0] <= self.0[it][1])
    }
}
