//! A route in the user's numbers, place by place, before its times are chosen.

use crate::model::problem::tariff::Drive;
use crate::model::{Amount, FleetVehicle, Location, Node, Problem, Timing};

/// What a vehicle does at one point of its route.
// Fingerprints hold their numbers, so a new kind goes last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VisitKind {
    /// It leaves.
    Start,
    /// It serves a stop.
    Stop,
    /// It takes a shipment on board.
    Pickup,
    /// It delivers a shipment.
    Delivery,
    /// It ends one trip and begins the next.
    Reload,
    /// It takes a break. Saved plans list those among their visits, but no [`Visit`](crate::Visit)
    /// is one: see [`Route::breaks`](crate::Route::breaks).
    Break,
    /// It is done.
    End,
}

impl VisitKind {
    pub(crate) fn is_task(self) -> bool {
        matches!(self, Self::Stop | Self::Pickup | Self::Delivery)
    }

    /// Whether it has a place in a path, between the start and the end.
    pub(crate) fn is_call(self) -> bool {
        self.is_task() || self == Self::Reload
    }
}

/// A start, a task, a reload or an end.
#[derive(Clone, Copy)]
pub(crate) struct Halt {
    pub(crate) role: VisitKind,
    /// `None` is open.
    pub(crate) at: Option<Location>,
    pub(crate) task: Option<Node>,
    /// From the halt before.
    pub(crate) drive: Drive,
    /// The time spent, and what that costs at the rate of service.
    pub(crate) service: Amount,
    pub(crate) service_cost: Amount,
}

impl Halt {
    /// The task of each of a route's `halts` between its start and its end. `None` is a reload.
    pub(crate) fn calls(halts: &[Self]) -> Vec<Option<Node>> {
        halts[1..halts.len() - 1].iter().map(|halt| halt.task).collect()
    }
}

impl Problem {
    /// `places` lead from the start to the end, and those between that have no task are reloads.
    /// `costs` has what the vehicle's table says of each leg between two locations.
    pub(crate) fn halts(
        &self,
        vehicle: &FleetVehicle,
        places: &[(Option<Location>, Option<Node>)],
        costs: &[Amount],
    ) -> Vec<Halt> {
        let (tariff, zero, mut costs) = (self.tariff(vehicle), self.costs.amount(0), costs.iter());
        let halt = |(place, &(at, task)): (usize, &(Option<Location>, Option<Node>))| {
            let before = places[..place].last().and_then(|it| it.0);
            let drive = match before.zip(at).and_then(|leg| Some((leg, *costs.next()?))) {
                Some(((from, to), cost)) => tariff.drive(from, to, cost),
                None => Drive { cost: zero, time: Amount::ZERO, distance: Amount::ZERO },
            };
            let (role, service) = match task {
                Some(task) => (self.role(task), self.work_time(task, &tariff, before != at)),
                None if place == 0 => (VisitKind::Start, Amount::ZERO),
                None if place + 1 == places.len() => (VisitKind::End, Amount::ZERO),
                None => (VisitKind::Reload, Amount::of(vehicle.limits.reload_service())),
            };
            let service_cost = zero.plus(service.times(tariff.service_rate));
            Halt { role, at, task, drive, service, service_cost }
        };
        places.iter().enumerate().map(halt).collect()
    }

    /// By how much `task` misses a limit that it may miss.
    pub(crate) fn lateness(&self, task: Node, begin: Amount, service: Amount) -> Amount {
        let terms = self.terms(task);
        let time = if terms.due.is_some() { begin.plus(service) } else { begin };
        terms.soft_limit().map_or(Amount::ZERO, |limit| time.minus(Amount::of(limit)))
    }

    /// For each halt, what the time adds to the route's cost from leaving the one before to leaving it.
    pub(crate) fn time_costs(
        &self,
        vehicle: &FleetVehicle,
        halts: &[Halt],
        timings: &[Timing],
    ) -> Vec<Amount> {
        let rate = self.tariff(vehicle).duration_rate;
        let cost = |(place, (halt, timing)): (usize, (&Halt, &Timing))| {
            let rated =
                |time: Amount, rate: f64| if rate > 0.0 { time.times(rate) } else { Amount::ZERO };
            let late = halt.task.map(|task| {
                rated(
                    self.lateness(task, timing.begin, halt.service),
                    self.terms(task).late_cost.unwrap_or(0.0),
                )
            });
            let since = timings[place.saturating_sub(1)].departure;
            rated(timing.departure.minus(since), rate).plus(late.unwrap_or(Amount::ZERO))
        };
        halts.iter().zip(timings).enumerate().map(cost).collect()
    }

    /// No trip that begins at the first of these `halts` may begin sooner.
    pub(crate) fn release(&self, halts: &[Halt]) -> Option<f64> {
        let trip = halts[1..].iter().map_while(|halt| halt.task);
        trip.filter_map(|task| self.terms(task).release).reduce(f64::max)
    }
}
