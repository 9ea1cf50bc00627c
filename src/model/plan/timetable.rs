//! A route's best times, in the user's numbers.

use super::schedule::{Schedule, Taken};
use crate::model::{
    Amount, Appointment, Deadlines, FleetVehicle, Halt, LIMIT_TOLERANCE, Problem, Ruler, Scheduler,
    Terms, Window,
};

/// When a vehicle is at one place of its route, or rests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timing {
    pub(crate) arrival: Amount,
    pub(crate) begin: Amount,
    pub(crate) departure: Amount,
}

impl Timing {
    pub(crate) fn at(time: Amount) -> Self {
        Self { arrival: time, begin: time, departure: time }
    }

    /// Of the service or the break, without the wait.
    pub(crate) fn length(self) -> Amount {
        self.departure.minus(self.begin)
    }
}

/// A break that is taken.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rest {
    /// The place that its leg leads to.
    pub(crate) before: usize,
    pub(crate) timing: Timing,
}

#[derive(Clone, Default)]
pub(crate) struct Timetable {
    /// By halt.
    pub(crate) timings: Vec<Timing>,
    pub(crate) rests: Vec<Rest>,
}

/// What the scheduler chose, in its units.
struct Choice {
    schedule: Schedule,
    pauses: Vec<Taken>,
    /// By leg, for the place that it leads to.
    not_before: Vec<f64>,
}

impl Problem {
    /// Where the route has no valid times, these come near, and break a rule. From the departure on,
    /// everything begins as early as it can.
    pub(crate) fn timetable(&self, vehicle: &FleetVehicle, halts: &[Halt]) -> Timetable {
        let scale = self.time_scale();
        let Choice { schedule, pauses, not_before } = if scale.is_exact() {
            self.choose(vehicle, halts, Ruler::Units(self))
        } else {
            // A limit may be met only to the digits that count.
            let [own, raised] =
                [0.0, LIMIT_TOLERANCE].map(|it| self.choose(vehicle, halts, Ruler::Floats(it)));
            let is_better = raised.schedule.warp < own.schedule.warp
                || raised.schedule.cost < own.schedule.cost * (1.0 - 1e-9);
            if is_better { raised } else { own }
        };
        let amount = |time: f64| {
            if scale.is_exact() { scale.amount(time as i64) } else { Amount::Real(time) }
        };
        let from = |time: Amount, earliest: f64| {
            if earliest > 0.0 { time.max(amount(earliest)) } else { time }
        };
        let departure = amount(schedule.departure);
        let slack = if scale.is_exact() { 0.0 } else { 2.0 * LIMIT_TOLERANCE };
        let begin_within = |windows: &[Window], time: Amount| {
            let is_ahead = |it: &&Window| {
                it.closes.is_none_or(|closes| time.to_f64() <= closes * (1.0 + slack))
            };
            let opens = windows.iter().find(is_ahead).and_then(|window| window.opens);
            opens.map_or(time, |opens| time.max(Amount::of(opens)))
        };
        let mut timetable = Timetable { timings: vec![Timing::at(departure)], rests: Vec::new() };
        for (place, halt) in halts.iter().enumerate().skip(1) {
            let mut free = timetable.timings[place - 1].departure;
            let mut arrival = free.plus(halt.drive.time);
            for taken in pauses.iter().filter(|it| it.leg + 1 == place) {
                let (pause, ready) = (
                    taken.number.map(|it| &vehicle.limits.breaks()[it]),
                    from(free, taken.not_before),
                );
                let begin = pause.map_or(ready, |it| begin_within(&it.windows, ready));
                let duration =
                    pause.map(|it| it.duration).or(vehicle.limits.rest.map(|it| it.duration));
                let duration = Amount::of(duration.unwrap_or(0.0));
                free = begin.plus(duration);
                let timing = Timing { arrival: arrival.min(begin), begin, departure: free };
                timetable.rests.push(Rest { before: place, timing });
                arrival = arrival.max(begin).plus(duration);
            }
            let ready = from(arrival, not_before[place - 1]);
            let begin = halt
                .task
                .map_or(ready, |task| begin_within(&self.terms(task).hard_limits().0, ready));
            timetable.timings.push(Timing { arrival, begin, departure: begin.plus(halt.service) });
        }
        timetable
    }

    fn choose(&self, vehicle: &FleetVehicle, halts: &[Halt], ruler: Ruler) -> Choice {
        let none = Terms::default();
        let deadlines =
            |halt: &Halt| Deadlines::new(halt.task.map_or(&none, |it| self.terms(it)), ruler);
        let deadlines: Vec<_> = halts.iter().map(deadlines).collect();
        let release = |place: usize| {
            let release =
                halts[place].task.is_none().then(|| self.release(&halts[place..])).flatten();
            ruler.spent(release.unwrap_or(0.0))
        };
        let barred = self.barred_breaks(vehicle.limits.breaks(), &Halt::calls(halts));
        let (mut rides, task_at) = (Vec::new(), |place: usize| halts[place].task);
        self.each_ride(halts.len(), task_at, |ride| {
            let place = if ride.ends_with_trip { ride.from } else { ride.to };
            rides.push((ride, deadlines[place].max_ride));
        });
        let appointment = |place: usize| {
            let [travel, service] =
                [halts[place].drive.time, halts[place].service].map(|it| ruler.spent(it.to_f64()));
            Appointment {
                not_before: release(place),
                barred: barred[place - 1],
                ..deadlines[place].appointment(travel, service)
            }
        };
        let (mut path, mut scheduler) =
            (Vec::from_iter((1..halts.len()).map(appointment)), Scheduler::default());
        let mut shift = self.shift(vehicle, ruler);
        // A leg that a table has capped may take longer than the horizon.
        shift.until = self.hours(vehicle).closes.map_or(f64::INFINITY, |_| shift.until);
        let schedule = scheduler.best_with_rides(&shift, release(0), (&mut path, &rides), true);
        Choice {
            schedule,
            pauses: scheduler.pauses(&schedule),
            not_before: path.iter().map(|it| it.not_before).collect(),
        }
    }
}
