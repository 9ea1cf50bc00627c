//! Costs that follow from coordinates, by great circles or the distance functions of TSPLIB 95.

use super::builder::{MOST_DECIMALS, exact_units};
use super::digits::LARGEST_COST;
use crate::model::Location;

/// A distance function. The planar ones are the spatial ones with a third coordinate of 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Distance {
    /// `EUC_2D` and `EUC_3D`.
    Euclidean,
    /// `CEIL_2D`.
    EuclideanRoundedUp,
    /// `MAN_2D` and `MAN_3D`.
    Manhattan,
    /// `MAX_2D` and `MAX_3D`.
    Maximum,
    /// `ATT`.
    PseudoEuclidean,
    /// `GEO`: latitude and longitude as degrees.minutes, distances in kilometres.
    Geographical,
    /// `XRAY1`: three motors of equal speed.
    Xray1,
    /// `XRAY2`: three motors of unequal speed.
    Xray2,
    /// Along the surface of a sphere around the origin, on which all the points lie.
    GreatCircle,
}

/// From here on an `f64` holds no fraction, and its low bits count whole numbers.
const NO_FRACTION: f64 = (1u64 << 52) as f64;

const EARTH_RADIUS_KM: f64 = 6378.388;

/// TSPLIB fixes π to these digits, and its published tour lengths depend on that.
#[allow(clippy::approx_constant)]
const TSPLIB_PI: f64 = 3.141592;

#[derive(Clone, Debug)]
pub(crate) struct Points {
    coordinates: Vec<[f64; 3]>,
    distance: Distance,
    rounded: bool,
    /// In place of the distance's own rounding, with the power of ten that makes its size whole.
    step: Option<(Step, f64)>,
}

/// Distances as multiples of a size, which some benchmark sets ask for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    Nearest(f64),
    Down(f64),
}

impl Step {
    pub(crate) fn size(self) -> f64 {
        let (Self::Nearest(size) | Self::Down(size)) = self;
        size
    }

    /// As a flag, a keyword and a plan name it.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Nearest(_) => "round_to",
            Self::Down(_) => "truncate_to",
        }
    }

    /// `None` if it cannot be a step.
    pub(in crate::model) fn decimals(self) -> Option<u8> {
        let is_whole = |&decimals: &u8| exact_units(self.size(), decimals).is_some_and(|it| it > 0);
        (0..=MOST_DECIMALS).find(is_whole).filter(|_| self.size() <= LARGEST_COST)
    }
}

impl Points {
    /// `coordinates` must be finite. With `rounded`, distances are TSPLIB's integers.
    pub(crate) fn new(mut coordinates: Vec<[f64; 3]>, distance: Distance, rounded: bool) -> Self {
        if distance == Distance::Geographical {
            let radians =
                |angle: f64| TSPLIB_PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
            coordinates.iter_mut().for_each(|point| *point = point.map(radians));
        }
        Self { coordinates, distance, rounded, step: None }
    }

    /// `step` must have [decimals](Step::decimals).
    pub(in crate::model) fn in_steps(self, step: Option<Step>) -> Self {
        let step = step.and_then(|step| Some((step, 10f64.powi(step.decimals()?.into()))));
        Self { rounded: self.rounded && step.is_none(), step, ..self }
    }

    /// Only the points at these `rows`.
    pub(super) fn gathered(&self, rows: &[Location]) -> Self {
        Self { coordinates: rows.iter().map(|&row| self.coordinates[row]).collect(), ..*self }
    }

    #[inline(always)]
    fn stepped(&self, distance: f64) -> f64 {
        let Some((step, one)) = self.step else { return distance };
        let (size, half) = (floor(step.size() * one + 0.5), matches!(step, Step::Nearest(_)));
        floor(distance * one / size + if half { 0.5 } else { 0.0 }) * size / one
    }

    pub(crate) fn len(&self) -> usize {
        self.coordinates.len()
    }

    pub(crate) fn coordinates(&self) -> &[[f64; 3]] {
        &self.coordinates
    }

    /// Whether the points span so few units that whole numbers cannot tell their distances apart.
    pub(in crate::model) fn are_lost_to_rounding(&self) -> bool {
        let has_fraction = self.coordinates.iter().flatten().any(|part| part.fract() != 0.0);
        let is_flat = !matches!(self.distance, Distance::Geographical | Distance::GreatCircle);
        is_flat && has_fraction && self.ceiling() < 10.0
    }

    /// The decimal places of the distances, if they are rounded.
    pub(in crate::model) fn decimals(&self) -> Option<u8> {
        self.step.map_or(self.rounded.then_some(0), |(step, _)| step.decimals())
    }

    #[inline]
    pub(crate) fn between(&self, from: usize, to: usize) -> f64 {
        if from == to {
            return 0.0;
        }
        let [from, to] = [self.coordinates[from], self.coordinates[to]];
        self.stepped(self.distance.measure(from, to, self.rounded))
    }

    /// No point between two corners is nearer to `from`. `None` where the distance does not grow
    /// with that along each axis.
    #[inline]
    pub(super) fn least_into(&self, from: usize, [low, high]: [[f64; 3]; 2]) -> Option<f64> {
        let from = self.coordinates[from];
        let nearest = [0, 1, 2].map(|axis| from[axis].max(low[axis]).min(high[axis]));
        let exact = match self.distance {
            Distance::Geographical | Distance::Xray1 | Distance::Xray2 => return None,
            // An arc is no shorter than its chord, but for the error of their floats.
            Distance::GreatCircle => Distance::Euclidean.unrounded(from, nearest) * (1.0 - 1e-12),
            other => other.unrounded(from, nearest),
        };
        Some(if self.rounded { self.distance.round(exact) } else { self.stepped(exact) })
    }

    /// The distances from `from` to the points from `first` on, times `scale` and rounded down,
    /// which must be below 2^52.
    #[inline(always)]
    pub(in crate::model) fn fill_row(
        &self,
        from: usize,
        first: usize,
        scale: f64,
        row: &mut [i64],
    ) {
        // With the function a constant, the loop is vectorised.
        match self.distance {
            _ if self.step.is_some() => {
                let units = |to| (self.between(from, to) * scale) as i64;
                row.iter_mut().zip(first..self.len()).for_each(|(cell, to)| *cell = units(to))
            }
            Distance::Euclidean => self.fill_by(Distance::Euclidean, from, first, scale, row),
            Distance::EuclideanRoundedUp => {
                self.fill_by(Distance::EuclideanRoundedUp, from, first, scale, row)
            }
            other => self.fill_by(other, from, first, scale, row),
        }
        if let Some(diagonal) = from.checked_sub(first).and_then(|place| row.get_mut(place)) {
            *diagonal = 0;
        }
    }

    #[inline(always)]
    fn fill_by(&self, distance: Distance, from: usize, first: usize, scale: f64, row: &mut [i64]) {
        let origin = self.coordinates[from];
        for (units, &point) in row.iter_mut().zip(&self.coordinates[first..]) {
            let whole = floor(distance.measure(origin, point, self.rounded) * scale);
            *units = ((whole + NO_FRACTION).to_bits() - NO_FRACTION.to_bits()) as i64;
        }
    }

    /// No distance is larger than this.
    pub(crate) fn ceiling(&self) -> f64 {
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        for point in &self.coordinates {
            for axis in 0..3 {
                low[axis] = low[axis].min(point[axis]);
                high[axis] = high[axis].max(point[axis]);
            }
        }
        let box_sides: f64 = (0..3).map(|axis| (high[axis] - low[axis]).max(0.0)).sum();
        let step = self.step.map_or(0.0, |(step, _)| step.size());
        step + match self.distance {
            Distance::Geographical => 4.0 * EARTH_RADIUS_KM,
            Distance::Xray1 | Distance::Xray2 => 100.0 * box_sides + 1.0,
            // No arc is more than π/2 times its chord.
            Distance::GreatCircle => 2.0 * box_sides + 1.0,
            _ if self.rounded => box_sides + 1.0,
            _ => box_sides,
        }
    }
}

impl Distance {
    #[inline(always)]
    fn measure(self, from: [f64; 3], to: [f64; 3], rounded: bool) -> f64 {
        let exact = self.unrounded(from, to);
        if rounded { self.round(exact) } else { exact }
    }

    #[inline(always)]
    fn unrounded(self, from: [f64; 3], to: [f64; 3]) -> f64 {
        let [x, y, z] = [(from[0] - to[0]).abs(), (from[1] - to[1]).abs(), (from[2] - to[2]).abs()];
        let turn = x.min((x - 360.0).abs());
        match self {
            Distance::Euclidean | Distance::EuclideanRoundedUp => (x * x + y * y + z * z).sqrt(),
            Distance::Manhattan => x + y + z,
            Distance::Maximum => x.max(y).max(z),
            Distance::PseudoEuclidean => ((x * x + y * y) / 10.0).sqrt(),
            Distance::Geographical => {
                let (along, apart, together) = (y.cos(), x.cos(), (from[0] + to[0]).cos());
                let cosine = 0.5 * ((1.0 + along) * apart - (1.0 - along) * together);
                EARTH_RADIUS_KM * cosine.clamp(-1.0, 1.0).acos()
            }
            Distance::Xray1 => 100.0 * turn.max(y).max(z),
            Distance::Xray2 => 100.0 * (turn / 1.25).max(y / 1.5).max(z / 1.15),
            Distance::GreatCircle => {
                // The chord and the sum of the points are the legs of a right triangle on a diameter.
                let [u, v, w] = [from[0] + to[0], from[1] + to[1], from[2] + to[2]];
                let (chord, sum) = (x * x + y * y + z * z, u * u + v * v + w * w);
                (chord + sum).sqrt() * (chord / sum.max(f64::MIN_POSITIVE)).sqrt().atan()
            }
        }
    }

    #[inline(always)]
    fn round(self, exact: f64) -> f64 {
        match self {
            Distance::EuclideanRoundedUp | Distance::PseudoEuclidean => {
                floor(exact) + f64::from(floor(exact) < exact)
            }
            Distance::Geographical => floor(exact + 1.0),
            _ => floor(exact + 0.5),
        }
    }
}

/// For values from 0 to 2^52. `f64::floor` is a library call on baseline x86-64, and a cast is not
/// vectorised.
#[inline(always)]
fn floor(value: f64) -> f64 {
    let nearest = value + NO_FRACTION - NO_FRACTION;
    if nearest > value { nearest - 1.0 } else { nearest }
}

#[cfg(test)]
mod tests {
    use super::Distance::*;
    use super::*;
    use crate::model::{Costs, Location};

    #[test]
    fn a_row_holds_the_same_costs_as_its_single_arcs() {
        let mut rng = fastrand::Rng::with_seed(10);
        for distance in
            [Euclidean, EuclideanRoundedUp, Manhattan, PseudoEuclidean, Geographical, Xray2]
        {
            for (rounded, legs) in [(true, 1600), (false, 1600), (false, 3)] {
                let mut point = |_| [(); 3].map(|()| f64::from(rng.i8(-80..80)) / 2.0);
                let points = Points::new((0..1600).map(&mut point).collect(), distance, rounded);
                let costs = Costs::from_points(points, false).unwrap().fit(legs).unwrap();
                let (from, mut row) = (Location::new(700), vec![0; 1500]);
                costs.matrix().fill_row(from, Location::new(100), &mut row);
                let arcs = (100..1600).map(|to| costs.matrix().get(from, Location::new(to)));
                assert!(arcs.eq(row), "{distance:?}");
            }
        }
    }
}
