//! Checks a route's times: those that it states or, where it states none, the scheduler's. It trusts
//! neither.

use std::collections::BTreeSet;

use super::claims::{check_amount, tolerance};
use super::{driving, name, rejected};
use crate::model::{
    Amount, Break, Error, FleetVehicle, Halt, Problem, Rest, Role, StatedRoute, StatedVisit,
    Timing, Window,
};

/// What is stated of one halt, and of the breaks on the leg to it.
#[derive(Clone, Default)]
struct Stated {
    visit: Option<StatedVisit>,
    breaks: Vec<StatedVisit>,
}

/// The times at each of the `halts`, if they keep every rule.
pub(super) fn check(
    problem: &Problem,
    vehicle: &FleetVehicle,
    halts: &[Halt],
    route: &StatedRoute,
) -> Result<Vec<Timing>, Error> {
    let visits = route.visits.as_deref().unwrap_or_default();
    let is_stated = visits.iter().any(|visit| visit.span().is_some());
    let stated =
        if is_stated { by_halt(halts, visits)? } else { scheduled(problem, vehicle, halts) };
    let clock = Clock { problem, vehicle, is_stated };
    let (timings, rests) = clock.follow(halts, &stated)?;
    let (leaves, ends) = (timings[0].departure, timings[halts.len() - 1].arrival);
    clock.check_shift(leaves, ends)?;
    if halts.len() > 2 || !rests.is_empty() {
        clock.check_breaks(halts, &rests, leaves, ends)?;
        driving::check(problem, vehicle, halts, &timings, &rests)?;
    }
    let travel: Amount = halts.iter().map(|halt| halt.drive.time).sum();
    let service: Amount = halts.iter().map(|halt| halt.service).sum();
    let resting = rests.iter().map(|rest| rest.timing.length()).sum();
    let claims = [
        ("duration", route.duration, ends.minus(leaves)),
        ("travel time", route.travel_time, travel),
        ("service time", route.service_time, service),
        ("waiting", route.waiting, ends.minus(leaves).minus(travel).minus(service).minus(resting)),
    ];
    for (what, claim, actual) in claims.into_iter().filter(|_| is_stated) {
        // These are differences of times, and as sure as those.
        check_amount(what, claim.filter(|it| (it - actual.to_f64()).abs() > slack(ends)), actual)?;
    }
    Ok(timings)
}

/// The `visits` have as many tasks and reloads as the `halts`.
fn by_halt(halts: &[Halt], visits: &[StatedVisit]) -> Result<Vec<Stated>, Error> {
    let (mut stated, mut next) = (vec![Stated::default(); halts.len()], 1);
    for visit in visits {
        match visit.role {
            Role::Start => stated[0].visit = Some(visit.clone()),
            Role::End => stated[halts.len() - 1].visit = Some(visit.clone()),
            Role::Break if visit.begin.or(visit.arrival).and(visit.departure).is_none() => {
                return Err(rejected("it states times, but not when a break begins and ends"));
            }
            Role::Break => stated[next].breaks.push(visit.clone()),
            _ => (stated[next].visit, next) = (Some(visit.clone()), next + 1),
        }
    }
    // A start that states no time is left just in time for what follows.
    if stated[0].visit.as_ref().and_then(StatedVisit::span).is_none() {
        let Stated { visit, breaks } = &stated[1];
        let time = |visit: &StatedVisit| Some(Amount::of(visit.span()?[0]));
        let first = breaks.first().and_then(time).or(visit.as_ref().and_then(time));
        let leaves = first.map(|time| Timing::at(time.minus(halts[1].drive.time)));
        stated[0].visit = leaves.map(|it| StatedVisit {
            arrival: None,
            ..StatedVisit::new(Role::End, None, None).timed(Some(it))
        });
    }
    Ok(stated)
}

/// The scheduler's departure, breaks and waits. All else follows from those.
fn scheduled(problem: &Problem, vehicle: &FleetVehicle, halts: &[Halt]) -> Vec<Stated> {
    let (best, mut stated) =
        (problem.timetable(vehicle, halts), vec![Stated::default(); halts.len()]);
    let visit = |role, timing| StatedVisit::new(role, None, None).timed(Some(timing));
    stated[0].visit = Some(visit(Role::Start, best.timings[0]));
    // Only a limit on rides puts off a begin.
    let has_rides = problem.rules().of_tasks.max_ride;
    for (place, timing) in best.timings.iter().enumerate().skip(1).filter(|_| has_rides) {
        stated[place].visit = Some(StatedVisit {
            begin: Some(timing.begin.to_f64()),
            ..StatedVisit::new(halts[place].role, None, None)
        });
    }
    best.rests.iter().for_each(|it| stated[it.before].breaks.push(visit(Role::Break, it.timing)));
    stated
}

/// How far a stated time may be off, by the error of its float.
fn slack(time: Amount) -> f64 {
    tolerance(time).min(time.to_f64() * 4e-12)
}

struct Clock<'a> {
    problem: &'a Problem,
    vehicle: &'a FleetVehicle,
    /// Whether the times are the plan's own.
    is_stated: bool,
}

impl Clock<'_> {
    fn is_after(&self, time: Amount, limit: f64) -> bool {
        let is_exact = self.problem.time_scale().is_exact();
        time.to_f64() > limit + slack(if is_exact { time } else { Amount::Real(time.to_f64()) })
    }

    /// The first moment from `time` on that is within one of the `windows`, or else `time`.
    fn within(&self, windows: &[Window], time: Amount) -> Amount {
        let ahead =
            windows.iter().find(|it| it.closes.is_none_or(|closes| !self.is_after(time, closes)));
        ahead.and_then(|window| window.opens).map_or(time, |opens| time.max(Amount::of(opens)))
    }

    fn place(&self, halt: &Halt) -> String {
        match (halt.task, halt.at) {
            (Some(task), _) => self.problem.task_title(task),
            (None, Some(at)) => name(self.problem, at),
            (None, None) => if halt.role == Role::Start { "its start" } else { "its end" }.into(),
        }
    }

    /// Follows the `stated` times, and where there are none goes on as early as it can. Gives the times
    /// of the halts, and of the breaks.
    fn follow(&self, halts: &[Halt], stated: &[Stated]) -> Result<(Vec<Timing>, Vec<Rest>), Error> {
        let (problem, mut timings, mut rests) = (self.problem, Vec::new(), Vec::new());
        let mut now = Amount::of(problem.hours(self.vehicle).opens.unwrap_or(0.0));
        for (place, (halt, Stated { visit, breaks })) in halts.iter().zip(stated).enumerate() {
            let time = |what: &str, time: Option<f64>, earliest: Amount| match time.map(Amount::of)
            {
                Some(time) if self.is_after(earliest, time.to_f64()) => Err(rejected(format!(
                    "the stated {what} at {} is {time}, but it cannot be before {earliest}",
                    self.place(halt)
                ))),
                time => Ok(time.unwrap_or(earliest)),
            };
            // A break that is listed before a halt may be taken there, while it waits.
            let undisturbed = now.plus(halt.drive.time);
            let mut ready = undisturbed;
            for rest in breaks {
                let begin = time("break on the way to arrive", rest.begin.or(rest.arrival), now)?;
                now = time("end of a break on the way to arrive", rest.departure, begin)?;
                ready = ready.max(begin).plus(now.minus(begin));
                rests.push(Rest {
                    before: place,
                    timing: Timing { arrival: begin, begin, departure: now },
                });
            }
            let own = |part: fn(&StatedVisit) -> Option<f64>| visit.as_ref().and_then(part);
            let arrival = time("arrival", own(|it| it.arrival), undisturbed)?.max(ready);
            let begin = match halt.task {
                Some(task) => {
                    let (windows, due) = problem.terms(task).hard_limits();
                    let begin = time("begin", own(|it| it.begin), self.within(&windows, arrival))?;
                    self.check_task(halt, &windows, due, begin)?;
                    begin
                }
                None => {
                    let release = problem.release(&halts[place..]).map_or(arrival, Amount::of);
                    let own = own(|it| it.begin).or(own(|it| it.departure).filter(|_| place == 0));
                    time("begin", own, arrival.max(release))?
                }
            };
            now = time("departure", own(|it| it.departure), begin.plus(halt.service))?;
            let arrival = if halt.role == Role::End { now } else { arrival };
            timings.push(Timing { arrival, begin, departure: now });
        }
        if let Some(until) = problem.hours(self.vehicle).closes.filter(|&it| self.is_after(now, it))
        {
            return Err(self.too_late(&halts[halts.len() - 1], now, "its hours end", until));
        }
        Ok((timings, rests))
    }

    fn too_late(&self, halt: &Halt, time: Amount, limit: &str, closes: f64) -> Error {
        let place = self.place(halt);
        rejected(match self.is_stated {
            true => {
                format!("by its stated times it is at {place} at {time}, which is after {closes}")
            }
            false => {
                format!("it reaches {place} at {time} at the earliest, but {limit} at {closes}")
            }
        })
    }

    fn check_task(
        &self,
        halt: &Halt,
        windows: &[Window],
        due: Option<f64>,
        begin: Amount,
    ) -> Result<(), Error> {
        let is_soft = halt.task.is_some_and(|task| self.problem.terms(task).soft_limit().is_some());
        if let Some(closes) =
            windows.last().and_then(|it| it.closes).filter(|&it| self.is_after(begin, it))
        {
            let limit =
                if is_soft && due.is_none() { "its max_late ends" } else { "its window closes" };
            return Err(self.too_late(halt, begin, limit, closes));
        }
        let (place, end) = (self.place(halt), begin.plus(halt.service));
        match due.filter(|&due| self.is_after(end, due)) {
            _ if self.is_after(self.within(windows, begin), begin.to_f64()) => Err(rejected(
                format!("it begins {place} at {begin}, which is in none of its windows"),
            )),
            Some(due) => {
                let limit = if is_soft { "its max_late ends at" } else { "it is due by" };
                Err(rejected(format!("it is done with {place} at {end}, but {limit} {due}")))
            }
            None => Ok(()),
        }
    }

    fn check_shift(&self, leaves: Amount, ends: Amount) -> Result<(), Error> {
        let limits = &self.vehicle.limits;
        if let Some(by) = limits.leave_by.filter(|&by| self.is_after(leaves, by)) {
            return Err(rejected(format!("it leaves at {leaves}, but leave_by is {by}")));
        }
        let is_above = |&most: &f64| self.is_after(ends, leaves.plus(Amount::of(most)).to_f64());
        limits.max_duration.filter(is_above).map_or(Ok(()), |most| {
            let how =
                if self.is_stated { "by its stated times it takes" } else { "it takes at least" };
            Err(rejected(format!("{how} {}, but max_duration is {most}", ends.minus(leaves))))
        })
    }

    fn lasts(&self, rest: &Rest, duration: f64) -> bool {
        let Timing { begin, departure, .. } = rest.timing;
        !self.is_after(begin.plus(Amount::of(duration)), departure.to_f64())
    }

    /// Whether the times of `rest` are those of this break.
    fn fits(&self, rest: &Rest, pause: &Break) -> bool {
        let begin = rest.timing.begin;
        !self.is_after(begin, pause.close())
            && !self.is_after(self.within(&pause.windows, begin), begin.to_f64())
            && self.lasts(rest, pause.duration)
    }

    /// The `rests` must be some of the vehicle's breaks, in order, and all of those that it owes. Any
    /// other must be its driver's rest.
    fn check_breaks(
        &self,
        halts: &[Halt],
        rests: &[Rest],
        leaves: Amount,
        ends: Amount,
    ) -> Result<(), Error> {
        let (limits, is_working) = (&self.vehicle.limits, halts.len() > 2);
        let barred = self.problem.barred_breaks(limits.breaks(), &Halt::calls(halts));
        let is_rest =
            |rest: &&Rest| limits.rest.is_some_and(|rule| self.lasts(rest, rule.duration));
        let with_rests =
            |count: usize| count..=count + rests[count..].iter().take_while(is_rest).count();
        // How many of the rests the breaks so far can account for.
        let mut counts = BTreeSet::from_iter(with_rests(0));
        for (index, pause) in limits.breaks().iter().enumerate().filter(|_| is_working) {
            let close = pause.close();
            let is_owed = limits.breaks()[index..].iter().any(|it| it.always)
                || self.is_after(Amount::of(close), leaves.to_f64()) && self.is_after(ends, close);
            let is_it =
                |rest: &Rest| self.fits(rest, pause) && barred[rest.before - 1] >> index & 1 == 0;
            let taken = counts.iter().filter(|&&count| rests.get(count).is_some_and(is_it));
            counts = taken
                .flat_map(|count| with_rests(count + 1))
                .chain(counts.iter().copied().filter(|_| !is_owed))
                .collect();
            if counts.is_empty() {
                return Err(rejected(format!(
                    "it works from {leaves} to {ends}, but does not take break {}, of {}, \
                     within its windows by {close}{}",
                    index + 1,
                    pause.duration,
                    if pause.max_load.is_some() { " and its max_load" } else { "" },
                )));
            }
        }
        match counts.last().and_then(|&most| rests.get(most)) {
            Some(rest) => Err(rejected(format!(
                "its break at {} is none that it may take",
                rest.timing.begin
            ))),
            None => Ok(()),
        }
    }
}
