//! A stretch of a route in a few numbers, so that two stretches join in constant time (Vidal and
//! others, 2014). Segments are never subtracted, since no schedule can be.
//!
//! Each rule is a type of its own, and a pair of rules is a rule. A search that is compiled for
//! some of them pays nothing for the others.

use super::sites::{Call, VehicleType};
use crate::model::{Cost, Leg};

/// The ways in which a route can break its rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Violation {
    Load,
    /// Of any kind after the first.
    FurtherLoad,
    Time,
    Cost,
    Distance,
    Stops,
    Reloads,
    /// Cargo that shares a trip with cargo that it must not.
    Company,
}

impl Violation {
    pub(crate) const ALL: [Self; 8] = [
        Self::Load,
        Self::FurtherLoad,
        Self::Time,
        Self::Cost,
        Self::Distance,
        Self::Stops,
        Self::Reloads,
        Self::Company,
    ];
}

/// By how much, for each.
pub(crate) type Violations = [Cost; Violation::ALL.len()];

#[inline(always)]
pub(super) fn share(used: Cost, room: Cost) -> f64 {
    used as f64 / room.max(1) as f64
}

/// What one rule must know of a stretch.
pub(crate) trait Rule: Copy + Send + Sync {
    #[inline(always)]
    fn start(vehicle: &VehicleType) -> Self {
        Self::end(vehicle)
    }

    fn end(vehicle: &VehicleType) -> Self;

    fn call(call: &Call, vehicle: &VehicleType) -> Self;

    fn join(self, leg: Leg, next: Self) -> Self;

    /// A whole route with one more `task`, as far as that does not depend on its place.
    #[inline(always)]
    fn anywhere(self, task: Self) -> Self {
        self.join(Leg::default(), task)
    }

    /// The least time warp that comes of putting `later` after this, with at least `_time` between.
    #[inline(always)]
    fn clash(&self, _time: Cost, _later: &Self) -> u64 {
        0
    }

    /// How much of what the rule allows a whole route uses.
    fn fill(&self, vehicle: &VehicleType) -> f64;

    /// Tells by how much a whole route breaks the rule, which may be 0.
    fn judge(&self, vehicle: &VehicleType, tell: &mut impl FnMut(Violation, Cost));
}

impl<One: Rule, Other: Rule> Rule for (One, Other) {
    #[inline(always)]
    fn start(vehicle: &VehicleType) -> Self {
        (One::start(vehicle), Other::start(vehicle))
    }

    #[inline(always)]
    fn end(vehicle: &VehicleType) -> Self {
        (One::end(vehicle), Other::end(vehicle))
    }

    #[inline(always)]
    fn call(call: &Call, vehicle: &VehicleType) -> Self {
        (One::call(call, vehicle), Other::call(call, vehicle))
    }

    #[inline(always)]
    fn join(self, leg: Leg, next: Self) -> Self {
        (self.0.join(leg, next.0), self.1.join(leg, next.1))
    }

    #[inline(always)]
    fn anywhere(self, task: Self) -> Self {
        (self.0.anywhere(task.0), self.1.anywhere(task.1))
    }

    #[inline(always)]
    fn clash(&self, time: Cost, later: &Self) -> u64 {
        self.0.clash(time, &later.0) + self.1.clash(time, &later.1)
    }

    #[inline(always)]
    fn fill(&self, vehicle: &VehicleType) -> f64 {
        self.0.fill(vehicle).max(self.1.fill(vehicle))
    }

    #[inline(always)]
    fn judge(&self, vehicle: &VehicleType, tell: &mut impl FnMut(Violation, Cost)) {
        self.0.judge(vehicle, tell);
        self.1.judge(vehicle, tell);
    }
}

/// A stretch's cost, and what the `rules` know of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Segment<R> {
    pub(crate) cost: Cost,
    pub(crate) rules: R,
}

impl<R: Rule> Segment<R> {
    #[inline(always)]
    pub(crate) fn start(vehicle: &VehicleType) -> Self {
        Self { cost: 0, rules: R::start(vehicle) }
    }

    #[inline(always)]
    pub(crate) fn end(vehicle: &VehicleType) -> Self {
        Self { cost: 0, rules: R::end(vehicle) }
    }

    #[inline(always)]
    pub(super) fn call(call: &Call, vehicle: &VehicleType) -> Self {
        Self { cost: call.cost + call.charge, rules: R::call(call, vehicle) }
    }

    /// Those of a whole route.
    #[inline(always)]
    pub(crate) fn violations(&self, vehicle: &VehicleType) -> Violations {
        let mut all = Violations::default();
        self.rules.judge(vehicle, &mut |kind, amount| all[kind as usize] += amount);
        all
    }

    #[inline(always)]
    pub(crate) fn join(self, leg: Leg, next: Self) -> Self {
        Self { cost: self.cost + leg.cost + next.cost, rules: self.rules.join(leg, next.rules) }
    }

    /// See [`Rule::anywhere`].
    #[inline(always)]
    pub(crate) fn anywhere(self, task: Self) -> Self {
        Self { cost: self.cost + task.cost, rules: self.rules.anywhere(task.rules) }
    }
}

/// For `capacity`, where all goods are brought from the start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Load(Cost);

impl Rule for Load {
    #[inline(always)]
    fn end(_: &VehicleType) -> Self {
        Self(0)
    }

    #[inline(always)]
    fn call(call: &Call, _: &VehicleType) -> Self {
        Self(call.loads[0].brought)
    }

    #[inline(always)]
    fn join(self, _: Leg, next: Self) -> Self {
        Self(self.0 + next.0)
    }

    #[inline(always)]
    fn fill(&self, vehicle: &VehicleType) -> f64 {
        share(self.0, vehicle.limits.capacity)
    }

    #[inline(always)]
    fn judge(&self, vehicle: &VehicleType, tell: &mut impl FnMut(Violation, Cost)) {
        tell(Violation::Load, (self.0 - vehicle.limits.capacity).max(0));
    }
}

/// For `min_stops`, `max_stops`, `max_route` and `max_distance`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Length {
    stops: Cost,
    cost: Cost,
    distance: Cost,
}

impl Rule for Length {
    #[inline(always)]
    fn end(_: &VehicleType) -> Self {
        Self { stops: 0, cost: 0, distance: 0 }
    }

    #[inline(always)]
    fn call(call: &Call, _: &VehicleType) -> Self {
        Self { stops: (!call.is_reload).into(), cost: call.cost, distance: 0 }
    }

    #[inline(always)]
    fn join(self, leg: Leg, next: Self) -> Self {
        Self {
            stops: self.stops + next.stops,
            cost: self.cost + leg.cost + next.cost,
            distance: self.distance + leg.distance + next.distance,
        }
    }

    #[inline(always)]
    fn fill(&self, vehicle: &VehicleType) -> f64 {
        share(self.stops, vehicle.limits.max_stops as Cost)
            .max(share(self.cost, vehicle.limits.max_cost))
    }

    #[inline(always)]
    fn judge(&self, vehicle: &VehicleType, tell: &mut impl FnMut(Violation, Cost)) {
        let limits = &vehicle.limits;
        let (fewest, most) = (limits.min_stops as Cost, limits.max_stops as Cost);
        tell(Violation::Stops, (fewest - self.stops).max(self.stops - most).max(0));
        tell(Violation::Cost, (self.cost - limits.max_cost).max(0));
        tell(Violation::Distance, (self.distance - vehicle.max_distance).max(0));
    }
}

/// For windows, hours and `max_duration`. A late vehicle goes back in time to the window's close, and
/// that *time warp* is the violation (Nagata, Bräysy and Dullaert, 2010).
///
/// Begun at t, the stretch ends at max(min(t, `latest_begin`) + `busy`, `earliest_end`).
#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// Travel and service, less the warp.
    busy: Cost,
    earliest_end: Cost,
    /// The latest that adds no warp.
    latest_begin: Cost,
    warp: Cost,
}

impl Rule for Schedule {
    #[inline(always)]
    fn start(vehicle: &VehicleType) -> Self {
        Self { latest_begin: vehicle.leave_by, ..Self::end(vehicle) }
    }

    #[inline(always)]
    fn end(vehicle: &VehicleType) -> Self {
        let [from, until] = vehicle.hours;
        Self { busy: 0, earliest_end: from, latest_begin: until, warp: 0 }
    }

    #[inline(always)]
    fn call(call: &Call, _: &VehicleType) -> Self {
        let ([opens, closes], busy) = (call.window, call.service);
        Self { busy, earliest_end: opens + busy, latest_begin: closes, warp: 0 }
    }

    #[inline(always)]
    fn join(self, leg: Leg, next: Self) -> Self {
        let arrival = self.earliest_end + leg.time;
        let warp = (arrival - next.latest_begin).max(0);
        let until_next = self.busy + leg.time - warp;
        Self {
            busy: until_next + next.busy,
            earliest_end: (arrival - warp + next.busy).max(next.earliest_end),
            latest_begin: self.latest_begin.min(next.latest_begin - until_next),
            warp: self.warp + warp + next.warp,
        }
    }

    #[inline(always)]
    fn anywhere(self, _: Self) -> Self {
        self
    }

    #[inline(always)]
    fn clash(&self, time: Cost, later: &Self) -> u64 {
        (self.earliest_end + time - later.latest_begin).max(0) as u64
    }

    #[inline(always)]
    fn fill(&self, vehicle: &VehicleType) -> f64 {
        share(self.busy, vehicle.max_duration.min(vehicle.hours[1] - vehicle.hours[0]))
    }

    #[inline(always)]
    fn judge(&self, vehicle: &VehicleType, tell: &mut impl FnMut(Violation, Cost)) {
        let duration = self.busy.max(self.earliest_end - self.latest_begin);
        tell(Violation::Time, self.warp + (duration - vehicle.max_duration).max(0));
    }
}
