//! One vehicle's part of a plan.

use crate::model::{Amount, Rest, Role, Timing, VisitKind, Window};

/// A route at one location of its path.
#[derive(Clone, Debug, PartialEq)]
pub struct Visit {
    pub(crate) row: usize,
    /// Whether its `role` is a task's.
    pub(crate) is_stop: bool,
    pub(crate) role: Role,
    /// That of a listed stop, or of a shipment.
    pub(crate) name: Option<String>,
    /// The travel from the location before. 0 at the first.
    pub(crate) leg: Amount,
    pub(crate) cost_on_arrival: Amount,
    /// What the service adds to the route's cost.
    pub(crate) service: Amount,
    pub(crate) cost_on_leaving: Amount,
    pub(crate) demand: Amount,
    /// The demands so far, this one included.
    pub(crate) load: Amount,
    /// On leaving, for each kind of load. It is empty where the demands still to come say all.
    pub(crate) on_board: Vec<Amount>,
    pub(crate) windows: Vec<Window>,
    pub(crate) due: Option<f64>,
    /// By how much it misses a limit that it may miss.
    pub(crate) lateness: Option<Amount>,
    /// At a stop or a delivery with a `max_ride`, its longest time on board.
    pub(crate) ride: Option<Amount>,
    /// `None` where the problem has no times.
    pub(crate) timing: Option<Timing>,
}

/// Times are in the unit of the travel times, and `None` where the problem has none.
impl Visit {
    /// The location's row, from 0.
    pub fn row(&self) -> usize {
        self.row
    }

    /// Whether it is a stop or an end of a shipment, as opposed to a start, a reload or an end.
    pub fn is_stop(&self) -> bool {
        self.is_stop
    }

    /// What the vehicle does here.
    pub fn kind(&self) -> VisitKind {
        self.role
    }

    /// The stop's or the shipment's name, where the problem [lists its stops](crate::ProblemBuilder::stops).
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// When the vehicle arrives. At a start, that is when it leaves.
    pub fn arrival(&self) -> Option<f64> {
        Some(self.timing?.arrival.to_f64())
    }

    /// When the service begins, after any wait.
    pub fn begin(&self) -> Option<f64> {
        Some(self.timing?.begin.to_f64())
    }

    /// When the vehicle leaves.
    pub fn departure(&self) -> Option<f64> {
        Some(self.timing?.departure.to_f64())
    }

    /// At a stop or a delivery with a [`max_ride`](crate::Stop::max_ride), its longest time on board.
    pub fn ride(&self) -> Option<f64> {
        self.ride.map(Amount::to_f64)
    }

    /// The visit that follows `last` on a route.
    pub(crate) fn after(last: Option<&Self>, row: usize, leg: Amount, work: [Amount; 2]) -> Self {
        let [service, demand] = work;
        let cost_on_arrival = last.map_or(leg, |last| last.cost_on_leaving.plus(leg));
        let load = last.map_or(demand, |last| last.load.plus(demand));
        let (is_stop, name, on_board, windows, due, lateness, timing) = Default::default();
        let cost_on_leaving = cost_on_arrival.plus(service);
        Self {
            row,
            is_stop,
            role: Role::Stop,
            name,
            leg,
            cost_on_arrival,
            service,
            cost_on_leaving,
            demand,
            load,
            on_board,
            windows,
            due,
            lateness,
            ride: None,
            timing,
        }
    }
}

/// How a route spends its time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TimeSpent {
    /// From leaving to arriving.
    pub(crate) duration: Amount,
    pub(crate) travel: Amount,
    pub(crate) service: Amount,
    pub(crate) waiting: Amount,
    pub(crate) breaks: Amount,
}

/// One vehicle's route.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub(crate) vehicle: String,
    pub(crate) driver: Option<String>,
    pub(crate) path: Vec<usize>,
    pub(crate) names: Vec<String>,
    pub(crate) walk: Option<Vec<usize>>,
    pub(crate) stop_count: usize,
    /// One for each row of `path`.
    pub(crate) visits: Vec<Visit>,
    /// Each is before one of the `visits`, or after them all.
    pub(crate) rests: Vec<Rest>,
    /// When it leaves and when it is done, where it has `rests`, since they can be on an open leg.
    pub(crate) sides: Vec<Amount>,
    /// What is on board on leaving an open start, where its visits say that too.
    pub(crate) first_load: Vec<Amount>,
    /// Where a table of its own gives it.
    pub(crate) distance: Option<Amount>,
    pub(crate) cost: Amount,
    pub(crate) load: Amount,
    /// The same of each further kind.
    pub(crate) further_loads: Vec<Amount>,
    /// What the vehicle adds to the total besides. 0 if it is idle.
    pub(crate) fixed_cost: Amount,
}

impl Route {
    /// The vehicle's name.
    pub fn vehicle(&self) -> &str {
        &self.vehicle
    }

    /// Row numbers from 0, with the start and the end unless they are open.
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// The names of the locations in [`path`](Self::path).
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// One for each row of the [`path`](Self::path).
    pub fn visits(&self) -> &[Visit] {
        &self.visits
    }

    /// The time from leaving to arriving, where the problem has times.
    pub fn duration(&self) -> Option<f64> {
        Some(self.time_spent()?.duration.to_f64())
    }

    /// When it leaves, and when it is at its end.
    pub(crate) fn span(&self) -> Option<[Amount; 2]> {
        if let [leaves, ends] = self.sides[..] {
            return Some([leaves, ends]);
        }
        Some([self.visits.first()?.timing?.arrival, self.visits.last()?.timing?.departure])
    }

    pub(crate) fn time_spent(&self) -> Option<TimeSpent> {
        let [leaves, ends] = self.span()?;
        let visits = self.visits.iter().filter_map(|it| it.timing);
        let rests = self.rests.iter().map(|rest| rest.timing);
        let service = visits.clone().map(Timing::length).sum();
        let breaks = rests.clone().map(Timing::length).sum();
        let waiting = visits.chain(rests).map(|it| it.begin.minus(it.arrival)).sum();
        let duration = ends.minus(leaves);
        let travel = duration.minus(service).minus(waiting).minus(breaks);
        Some(TimeSpent { duration, travel, service, waiting, breaks })
    }

    /// Sets its times where they are just its costs so far.
    pub(crate) fn time_by_costs(&mut self, departure: f64) {
        let mut now = Amount::of(departure);
        for visit in &mut self.visits {
            let arrival = now.plus(visit.leg);
            now = arrival.plus(Amount::of(visit.service.to_f64()));
            visit.timing = Some(Timing { arrival, begin: arrival, departure: now });
        }
    }

    /// When each of its breaks, and of its driver's rests, begins and ends.
    pub fn breaks(&self) -> impl Iterator<Item = (f64, f64)> {
        self.rests.iter().map(|it| (it.timing.begin.to_f64(), it.timing.departure.to_f64()))
    }

    /// What is on board on leaving one of its visits, for each kind of load. At its end, that
    /// is on arriving. A problem without loads gives one 0.
    pub fn on_board(&self, visit: &Visit) -> Vec<f64> {
        self.carried(visit).into_iter().map(Amount::to_f64).collect()
    }

    pub(crate) fn carried(&self, visit: &Visit) -> Vec<Amount> {
        if visit.on_board.is_empty() {
            vec![self.load.minus(visit.load)]
        } else {
            visit.on_board.clone()
        }
    }

    /// Every location passed, where the problem lets routes revisit. On a [`Graph`](crate::Graph),
    /// rows beyond the problem's are nodes that are only passed: see [`Plan::walk`](crate::Plan::walk).
    pub fn walk(&self) -> Option<&[usize]> {
        self.walk.as_deref()
    }

    /// Whether the vehicle has no stop.
    pub fn is_idle(&self) -> bool {
        self.stop_count == 0
    }

    /// The route's travel and service, and whatever else its rates and its lateness add.
    pub fn cost(&self) -> f64 {
        self.cost.to_f64()
    }

    /// The sum of its stops' demands, of the first kind of load.
    pub fn load(&self) -> f64 {
        self.load.to_f64()
    }

    /// What the vehicle adds to the total besides [`cost`](Self::cost). 0 if it is idle.
    pub fn fixed_cost(&self) -> f64 {
        self.fixed_cost.to_f64()
    }
}
