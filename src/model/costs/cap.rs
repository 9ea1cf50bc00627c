//! Keeps a huge cost, such as one that stands for no way, from coarsening the unit of all others.
//!
//! The solvers see such a cost as the *cap*, which is dearer than a good plan. That lowers costs,
//! so every bound holds, and plans are still priced by the originals.

use super::builder::as_reals;
use super::digits::Precision;
use crate::model::{Cost, Costs, FORBIDDEN, FleetVehicle, Location};

/// A cap leaves a near arc about this many units where costs are rounded: precision, against
/// lowering more costs than need be.
const UNITS_PER_NEAR_ARC: f64 = (1u64 << 30) as f64;
/// The units that all of a plan's arcs can share.
const UNITS_PER_PLAN: f64 = (1u64 << 56) as f64;
/// A cap is this many times a plan whose every leg is as dear as the dearest arc that is needed.
const MARGIN: f64 = 4.0;
/// A cap that would refine the unit by less than this is not worth having.
const LEAST_GAIN: f64 = 16.0;
const SAMPLED_ROWS: usize = 64;

/// Who must be reached, and from where.
pub(in crate::model) struct Work<'a> {
    pub(in crate::model) stops: &'a [Location],
    pub(in crate::model) vehicles: &'a [FleetVehicle],
}

impl Costs {
    /// The cap for plans of so many `arcs`, if some cost is far above it.
    pub(super) fn cap_for(&self, work: &Work, arcs: usize) -> Option<f64> {
        let is_worthwhile = |cap: &f64| cap * LEAST_GAIN < self.largest;
        if self.matrix.coordinates().is_some() {
            return None;
        }
        let precise = self.near_arc()? * UNITS_PER_PLAN / UNITS_PER_NEAR_ARC / arcs as f64;
        let legs = (work.stops.len() + work.vehicles.len()).max(self.size());
        let safe = |precise: f64| precise.max(MARGIN * legs as f64 * self.dearest_needed(work));
        Some(precise).filter(is_worthwhile).map(safe).filter(is_worthwhile)
    }

    /// The median, over some rows, of their least cost above 0.
    fn near_arc(&self) -> Option<f64> {
        let size = self.size();
        let least = |from| {
            let costs = (0..size).map(|to| self.between(from, to));
            costs.filter(|&cost| cost > 0.0 && cost.is_finite()).min_by(f64::total_cmp)
        };
        let mut costs: Vec<f64> =
            (0..size).step_by(size.div_ceil(SAMPLED_ROWS)).filter_map(least).collect();
        costs.sort_by(f64::total_cmp);
        costs.get(costs.len() / 2).copied()
    }

    /// With no dearer arc, the stops can be joined to each other, to a start and to an end.
    fn dearest_needed(&self, Work { stops, vehicles }: &Work) -> f64 {
        let (there, back) = (|a, b| self.between(a, b), |a, b| self.between(b, a));
        let roots = |side: fn(&FleetVehicle) -> Option<Location>| {
            vehicles.iter().map(side).collect::<Option<Vec<_>>>().unwrap_or_default()
        };
        let (starts, ends) = (roots(|it| it.start), roots(|it| it.end));
        let first = Vec::from_iter(stops.first().copied());
        self.bottleneck(&starts, &[stops, &ends[..]].concat(), there)
            .max(self.bottleneck(&ends, &[stops, &starts[..]].concat(), back))
            .max(self.bottleneck(&first, stops, |a, b| there(a, b).min(back(a, b))))
    }

    /// The dearest arc on the ways from `roots` to `goals`, where that is least (Prim's method).
    fn bottleneck(
        &self,
        roots: &[Location],
        goals: &[Location],
        arc: impl Fn(usize, usize) -> f64,
    ) -> f64 {
        let mut dearest = vec![f64::INFINITY; self.size()];
        roots.iter().for_each(|&root| dearest[root] = 0.0);
        let mut open: Vec<usize> = (0..self.size()).collect();
        while let Some(place) =
            (0..open.len()).min_by(|&a, &b| dearest[open[a]].total_cmp(&dearest[open[b]]))
        {
            let near = open.swap_remove(place);
            for &far in &open {
                dearest[far] = dearest[far].min(arc(near, far).max(dearest[near]));
            }
        }
        goals.iter().map(|&goal| dearest[goal]).filter(|it| it.is_finite()).fold(0.0, f64::max)
    }

    /// Whether so many `units` may stand for a higher cost.
    pub(crate) fn reaches_cap(&self, units: Cost) -> bool {
        (self.matrix.cap..FORBIDDEN).contains(&units)
    }

    /// The costs with no cap, in the coarse unit that they then have. Certificates of version 1
    /// may count in it.
    pub(crate) fn uncapped(&self) -> Option<Self> {
        let (units_per_real, mut costs) = (self.uncapped_scale?, self.clone());
        if let Precision::Decimals(decimals) = self.precision {
            costs.matrix.cells = as_reals(&self.matrix.cells, decimals);
        }
        (costs.matrix.units_per_real, costs.matrix.cap) = (units_per_real, FORBIDDEN);
        Some(Self { precision: Precision::Real, uncapped_scale: None, ..costs })
    }
}
