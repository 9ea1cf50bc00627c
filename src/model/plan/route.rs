//! One vehicle's part of a plan.

use crate::model::{Amount, Appointment, Timing, Window, schedule};

/// A route at one location of its path.
#[derive(Clone, Debug, PartialEq)]
pub struct Visit {
    pub(crate) row: usize,
    /// As opposed to a start or an end.
    pub(crate) is_stop: bool,
    /// That of a listed stop.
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
    pub(crate) window: Option<Window>,
    /// `None` where the problem has no times.
    pub(crate) timing: Option<Timing>,
}

/// Times are in the unit of the travel times, and `None` where the problem has none.
impl Visit {
    /// The location's row, from 0.
    pub fn row(&self) -> usize {
        self.row
    }

    /// Whether it is a stop, as opposed to a start or an end.
    pub fn is_stop(&self) -> bool {
        self.is_stop
    }

    /// The stop's name, where the problem [lists its stops](crate::ProblemBuilder::stops).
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

    /// The visit that follows `last` on a route.
    pub(crate) fn after(last: Option<&Self>, row: usize, leg: Amount, work: [Amount; 2]) -> Self {
        let [service, demand] = work;
        let cost_on_arrival = last.map_or(leg, |last| last.cost_on_leaving.plus(leg));
        let load = last.map_or(demand, |last| last.load.plus(demand));
        let (is_stop, name, window, timing) = Default::default();
        let cost_on_leaving = cost_on_arrival.plus(service);
        Self {
            row,
            is_stop,
            name,
            leg,
            cost_on_arrival,
            service,
            cost_on_leaving,
            demand,
            load,
            window,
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
}

/// One vehicle's route.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub(crate) vehicle: String,
    pub(crate) path: Vec<usize>,
    pub(crate) names: Vec<String>,
    pub(crate) walk: Option<Vec<usize>>,
    pub(crate) stop_count: usize,
    /// One for each row of `path`.
    pub(crate) visits: Vec<Visit>,
    pub(crate) cost: Amount,
    pub(crate) load: Amount,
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
        Some([self.visits.first()?.timing?.arrival, self.visits.last()?.timing?.departure])
    }

    pub(crate) fn time_spent(&self) -> Option<TimeSpent> {
        let ([leaves, ends], timings) =
            (self.span()?, self.visits.iter().filter_map(|it| it.timing));
        let sum =
            |part: fn(Timing) -> Amount| timings.clone().map(part).fold(Amount::ZERO, Amount::plus);
        let (service, waiting) =
            (sum(|it| it.departure.minus(it.begin)), sum(|it| it.begin.minus(it.arrival)));
        let duration = ends.minus(leaves);
        Some(TimeSpent {
            duration,
            travel: duration.minus(service).minus(waiting),
            service,
            waiting,
        })
    }

    /// Sets its times where they are just its costs so far.
    pub(crate) fn time_by_costs(&mut self, departure: f64) {
        let appointment = |visit: &Visit| Appointment {
            travel: visit.leg,
            service: Amount::of(visit.service.to_f64()),
            window: Window::default(),
        };
        self.set_times(departure, &self.visits.iter().map(appointment).collect::<Vec<_>>());
    }

    pub(crate) fn set_times(&mut self, earliest_departure: f64, path: &[Appointment]) {
        let timings = schedule(Amount::of(earliest_departure), path);
        self.visits.iter_mut().zip(timings).for_each(|(visit, timing)| visit.timing = Some(timing));
    }

    /// Every location passed, where the problem lets routes revisit.
    pub fn walk(&self) -> Option<&[usize]> {
        self.walk.as_deref()
    }

    /// Whether the vehicle has no stop.
    pub fn is_idle(&self) -> bool {
        self.stop_count == 0
    }

    /// The route's travel and service.
    pub fn cost(&self) -> f64 {
        self.cost.to_f64()
    }

    /// The sum of its stops' demands.
    pub fn load(&self) -> f64 {
        self.load.to_f64()
    }

    /// What the vehicle adds to the total besides [`cost`](Self::cost). 0 if it is idle.
    pub fn fixed_cost(&self) -> f64 {
        self.fixed_cost.to_f64()
    }
}
