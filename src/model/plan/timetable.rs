//! A route's best times, in the user's numbers.

use crate::model::{
    Amount, Deadlines, FleetVehicle, Halt, LIMIT_TOLERANCE, Problem, Ruler, Scheduler, Terms,
    Window,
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

impl Problem {
    /// Where the route has no valid times, these come near, and break a rule. From the departure on,
    /// everything begins as early as it can.
    pub(crate) fn timetable(&self, vehicle: &FleetVehicle, halts: &[Halt]) -> Timetable {
        let scale = self.time_scale();
        let (departure, pauses) = if scale.is_exact() {
            let (_, departure, pauses) = self.choose(vehicle, halts, Ruler::Units(self));
            (scale.amount(departure as i64), pauses)
        } else {
            // A limit may be met only to the digits that count.
            let [own, raised] =
                [0.0, LIMIT_TOLERANCE].map(|it| self.choose(vehicle, halts, Ruler::Floats(it)));
            let is_better = raised.0.0 < own.0.0 || raised.0.1 < own.0.1 * (1.0 - 1e-9);
            let (_, departure, pauses) = if is_better { raised } else { own };
            (Amount::Real(departure), pauses)
        };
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
            for &(_, number) in pauses.iter().filter(|&&(leg, _)| leg + 1 == place) {
                let pause = &vehicle.limits.breaks()[number];
                let (begin, duration) =
                    (begin_within(&pause.windows, free), Amount::of(pause.duration));
                free = begin.plus(duration);
                let timing = Timing { arrival: arrival.min(begin), begin, departure: free };
                timetable.rests.push(Rest { before: place, timing });
                arrival = arrival.max(begin).plus(duration);
            }
            let begin = match halt.task {
                Some(task) => begin_within(&self.terms(task).hard_limits().0, arrival),
                None => {
                    self.release(&halts[place..]).map_or(arrival, |it| arrival.max(Amount::of(it)))
                }
            };
            timetable.timings.push(Timing { arrival, begin, departure: begin.plus(halt.service) });
        }
        timetable
    }

    /// The time warp and the cost, the departure, and the breaks as the scheduler gives them.
    fn choose(
        &self,
        vehicle: &FleetVehicle,
        halts: &[Halt],
        ruler: Ruler,
    ) -> ((f64, f64), f64, Vec<(usize, usize)>) {
        let none = Terms::default();
        let deadlines =
            |halt: &Halt| Deadlines::new(halt.task.map_or(&none, |it| self.terms(it)), ruler);
        let deadlines: Vec<_> = halts.iter().map(deadlines).collect();
        let release = |place: usize| {
            let release =
                halts[place].task.is_none().then(|| self.release(&halts[place..])).flatten();
            ruler.spent(release.unwrap_or(0.0))
        };
        let appointment = |place: usize| {
            let [travel, service] =
                [halts[place].drive.time, halts[place].service].map(|it| ruler.spent(it.to_f64()));
            crate::model::Appointment {
                not_before: release(place),
                ..deadlines[place].appointment(travel, service)
            }
        };
        let (path, mut scheduler) =
            (Vec::from_iter((1..halts.len()).map(appointment)), Scheduler::default());
        let mut shift = self.shift(vehicle, ruler);
        // A leg that a table has capped may take longer than the horizon.
        shift.until = self.hours(vehicle).closes.map_or(f64::INFINITY, |_| shift.until);
        let best = scheduler.best(&shift, release(0), &path, true);
        ((best.warp, best.cost), best.departure, scheduler.pauses(&best))
    }
}
