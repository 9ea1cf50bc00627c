//! Loads that rise and fall along a trip, and trips that reloads part.

use super::segment::{Rule, Violation, share};
use super::sites::{Call, Handled, VehicleType};
use crate::model::{Cost, Leg};

/// For `pickup` and shipments, of the `KIND`th load.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cargo<const KIND: usize> {
    brought: Cost,
    kept: Cost,
    /// The most that is on board, of what the stretch itself handles.
    pub(super) peak: Cost,
}

impl<const KIND: usize> Cargo<KIND> {
    #[inline(always)]
    pub(super) fn of(Handled { brought, kept }: Handled) -> Self {
        Self { brought, kept, peak: brought.max(kept) }
    }

    #[inline(always)]
    pub(super) fn then(self, next: Self) -> Self {
        let peak = (self.peak + next.brought).max(self.kept + next.peak);
        Self { brought: self.brought + next.brought, kept: self.kept + next.kept, peak }
    }
}

impl<const KIND: usize> Rule for Cargo<KIND> {
    #[inline(always)]
    fn end(_: &VehicleType) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn call(call: &Call, _: &VehicleType) -> Self {
        Self::of(call.loads[KIND])
    }

    #[inline(always)]
    fn join(self, _: Leg, next: Self) -> Self {
        self.then(next)
    }

    /// All that is brought is on board at the start, and all that is kept at the end.
    #[inline(always)]
    fn anywhere(self, task: Self) -> Self {
        Self { peak: self.peak.max(self.brought + task.brought).max(self.kept + task.kept), ..self }
    }

    #[inline(always)]
    fn fill(&self, vehicle: &VehicleType) -> f64 {
        share(self.peak, if KIND == 0 { vehicle.limits.capacity } else { vehicle.second_capacity })
    }

    #[inline(always)]
    fn judge(&self, vehicle: &VehicleType, tell: &mut impl FnMut(Violation, Cost)) {
        match KIND {
            0 => tell(Violation::Load, (self.peak - vehicle.limits.capacity).max(0)),
            _ => tell(Violation::FurtherLoad, (self.peak - vehicle.second_capacity).max(0)),
        }
    }
}

/// For `reload`, of the first kind of load: the open trip at each end, and the excess of those between.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Trips {
    first: Cargo<0>,
    /// Empty without a reload.
    last: Cargo<0>,
    excess: Cost,
    reloads: Cost,
    /// Only with a reload.
    capacity: Cost,
}

impl Rule for Trips {
    #[inline(always)]
    fn end(_: &VehicleType) -> Self {
        Self::default()
    }

    #[inline(always)]
    fn call(call: &Call, vehicle: &VehicleType) -> Self {
        let (first, capacity) = (Cargo::of(call.loads[0]), vehicle.limits.capacity);
        Self { first, reloads: call.is_reload.into(), capacity, ..Self::default() }
    }

    #[inline(always)]
    fn join(self, _: Leg, next: Self) -> Self {
        match (self.reloads, next.reloads) {
            (0, _) => Self { first: self.first.then(next.first), ..next },
            (_, 0) => Self { last: self.last.then(next.first), ..self },
            _ => Self {
                last: next.last,
                excess: self.excess
                    + next.excess
                    + (self.last.then(next.first).peak - self.capacity).max(0),
                reloads: self.reloads + next.reloads,
                ..self
            },
        }
    }

    #[inline(always)]
    fn anywhere(self, _: Self) -> Self {
        self
    }

    #[inline(always)]
    fn fill(&self, vehicle: &VehicleType) -> f64 {
        if vehicle.reloads.is_empty() { self.first.fill(vehicle) } else { 0.0 }
    }

    #[inline(always)]
    fn judge(&self, vehicle: &VehicleType, tell: &mut impl FnMut(Violation, Cost)) {
        let over = |trip: Cargo<0>| (trip.peak - vehicle.limits.capacity).max(0);
        tell(Violation::Load, self.excess + over(self.first) + over(self.last));
        tell(Violation::Reloads, (self.reloads - vehicle.most_reloads).max(0));
    }
}
