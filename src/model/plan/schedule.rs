//! The one scheduler. Of a route's valid times it takes the cheapest, then the earliest finish, and
//! then the latest departure.
//!
//! Once the departure and the breaks' legs are chosen, nothing is gained by being later than need be.
//! So it follows all departures at once, in ranges over which the time and the cost are linear, and
//! keeps each way to place the breaks that no other beats. Where a route has no valid times, it goes
//! back in time to the limit that it missed, and that *time warp* says how far off it is.

use super::rests::{self, Resting, Stamina};

/// From when and until when, both included.
pub(crate) type Span = [f64; 2];

/// What one place of a route asks of the time.
#[derive(Clone, Copy)]
pub(crate) struct Appointment<'a> {
    /// From the place before.
    pub(crate) travel: f64,
    pub(crate) service: f64,
    /// The service begins within one, and between the next two times. It is never empty.
    pub(crate) windows: &'a [Span],
    pub(crate) not_before: f64,
    pub(crate) not_after: f64,
    /// Each unit of time by which it begins after this costs `late_cost`.
    pub(crate) late_after: f64,
    pub(crate) late_cost: f64,
    /// A bit for each break that cannot be on the leg to it.
    pub(crate) barred: u64,
}

impl Appointment<'_> {
    pub(super) fn bars(&self, pause: usize) -> bool {
        self.barred >> pause & 1 == 1
    }

    /// In which the service begins, for one who is there at `time`.
    pub(super) fn window_at(&self, time: f64) -> Span {
        let [opens, closes] = first_ahead(self.windows, larger(time, self.not_before));
        [larger(opens, self.not_before), smaller(closes, self.not_after)]
    }
}

/// Or else the last.
fn first_ahead(windows: &[Span], time: f64) -> Span {
    *windows.iter().find(|it| time <= it[1]).unwrap_or(&windows[windows.len() - 1])
}

/// A break or a rest of a schedule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Taken {
    /// From 0.
    pub(crate) leg: usize,
    /// Which of the breaks it is. `None` is a rest.
    pub(crate) number: Option<usize>,
    pub(crate) not_before: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Pause {
    pub(crate) duration: f64,
    pub(crate) windows: Vec<Span>,
    /// A vehicle that leaves from this time on does not owe it. Infinity if all owe it.
    pub(crate) excused_from: f64,
}

impl Pause {
    pub(super) fn warp_if_skipped(&self) -> f64 {
        if self.excused_from == f64::INFINITY { 1.0 + self.duration } else { 0.0 }
    }

    pub(super) fn close(&self) -> f64 {
        self.windows[self.windows.len() - 1][1]
    }
}

/// What a vehicle asks of the time.
#[derive(Clone, Debug)]
pub(crate) struct Shift {
    pub(crate) departure: Span,
    pub(crate) until: f64,
    pub(crate) max_duration: f64,
    pub(crate) duration_rate: f64,
    /// Their last windows close in order.
    pub(crate) pauses: Vec<Pause>,
    pub(crate) max_driving: f64,
    pub(crate) stamina: Option<Stamina>,
    /// 1 where times are whole units, and else 0.
    pub(crate) grain: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    pub(crate) departure: f64,
    pub(super) finish: f64,
    /// Of lateness, and of the duration beyond travel and service.
    pub(crate) cost: f64,
    /// With what is above the longest duration. 0 if it is valid.
    pub(crate) warp: f64,
    pub(super) trail: u32,
}

impl Schedule {
    pub(super) fn or_better(self, other: Self) -> Self {
        let rank = |it: &Self| (it.warp, it.cost, it.finish, -it.departure, it.trail);
        if rank(&other) < rank(&self) { other } else { self }
    }
}

/// The departures from `first` to `last`, under one choice of windows and breaks. Leaving at t, the
/// vehicle is here at max(t + `busy`, `floor`), and has paid `cost` + `slope` · (t − `first`).
#[derive(Clone, Copy)]
struct Label {
    first: f64,
    last: f64,
    busy: f64,
    floor: f64,
    cost: f64,
    slope: f64,
    warp: f64,
    /// How many breaks it has taken, or is excused from.
    pauses: u32,
    /// Its last break's place in the scheduler's trail, from 1.
    trail: u32,
}

impl Label {
    #[inline(always)]
    fn time(&self, departure: f64) -> f64 {
        larger(departure + self.busy, self.floor)
    }

    #[inline(always)]
    fn paid(&self, departure: f64) -> f64 {
        self.cost + self.slope * (departure - self.first)
    }

    #[inline(always)]
    fn spend(&mut self, time: f64) {
        (self.busy, self.floor) = (self.busy + time, self.floor + time);
    }

    /// Keeps the departures that are here by `limit`, or else warps the first.
    #[inline(always)]
    fn keep_to(&mut self, limit: f64) {
        let late = self.time(self.first) - limit;
        if late > 0.0 {
            (self.warp, self.last) = (self.warp + late, self.first);
            (self.busy, self.floor) = (limit - self.first, limit);
        } else {
            self.last = larger(smaller(self.last, limit - self.busy), self.first);
        }
    }

    /// Waits until the window `opens`, and keeps to `not_after`.
    #[inline(always)]
    fn begin_between(&mut self, opens: f64, not_after: f64) {
        self.floor = larger(self.floor, opens);
        if not_after < f64::INFINITY {
            self.keep_to(not_after);
        }
    }

    /// Tells of its departures by the first of the `windows` that each can keep, before any wait.
    #[inline(always)]
    fn split(mut self, windows: &[Span], mut tell: impl FnMut(Self, f64)) {
        let mut has_told = false;
        for (place, &[opens, closes]) in windows.iter().enumerate() {
            if self.time(self.first) > closes && (has_told || place + 1 < windows.len()) {
                continue;
            }
            let mut part = self;
            part.keep_to(closes);
            tell(part, opens);
            if part.last >= self.last || part.warp > self.warp {
                return;
            }
            (self.cost, self.first, has_told) = (self.paid(part.last), part.last, true);
        }
    }

    fn beats(&self, other: &Self) -> bool {
        if self.warp != other.warp {
            return self.warp < other.warp && self.pauses >= other.pauses;
        }
        if self.pauses != other.pauses || self.first > other.first || self.last < other.last {
            return false;
        }
        let bend = (other.floor - other.busy).clamp(other.first, other.last);
        [other.first, bend, other.last].iter().all(|&at| self.time(at) <= other.time(at))
            && [other.first, other.last].iter().all(|&at| self.paid(at) <= other.paid(at))
    }
}

/// These spare the test for NaN.
#[inline(always)]
fn larger(one: f64, other: f64) -> f64 {
    if one > other { one } else { other }
}

#[inline(always)]
fn smaller(one: f64, other: f64) -> f64 {
    if one < other { one } else { other }
}

/// It keeps its lists from one route to the next.
#[derive(Default)]
pub(crate) struct Scheduler {
    labels: Vec<Label>,
    next: Vec<Label>,
    rest_labels: [Vec<rests::Label>; 2],
    /// Each break that some label took, and the one before it.
    trail: Vec<(Taken, u32)>,
    times: Vec<[f64; 2]>,
}

impl Scheduler {
    /// `path` is all that follows the start, which is not left before `release`. A path of only an end
    /// is an idle drive, and has no breaks. Unless the departure `is_wanted`, it is only some valid one.
    pub(crate) fn best(
        &mut self,
        shift: &Shift,
        release: f64,
        path: &[Appointment],
        is_wanted: bool,
    ) -> Schedule {
        let has_range =
            is_wanted || shift.max_duration < f64::INFINITY || shift.duration_rate > 0.0;
        self.trail.clear();
        let mut best = match shift.stamina.filter(|_| path.len() > 1) {
            Some(stamina) => {
                let Self { trail, rest_labels: lists, .. } = self;
                Resting { shift, stamina, path, trail, lists }.best(release, has_range)
            }
            None => self.without_rests(shift, release, path, has_range),
        };
        if shift.max_driving < f64::INFINITY && path.len() > 1 {
            best.warp +=
                larger(path.iter().map(|it| it.travel).sum::<f64>() - shift.max_driving, 0.0);
        }
        best
    }

    fn without_rests(
        &mut self,
        shift: &Shift,
        release: f64,
        path: &[Appointment],
        has_range: bool,
    ) -> Schedule {
        let pauses = if path.len() > 1 { &shift.pauses[..] } else { &[] };
        let is_bound = shift.max_duration < f64::INFINITY;
        self.leave(shift, pauses, release, has_range);
        let mut busy = 0.0;
        for (place, appointment) in path.iter().enumerate() {
            busy += appointment.travel + appointment.service;
            if self.labels.iter().all(|label| label.pauses as usize == pauses.len()) {
                self.labels.iter_mut().for_each(|label| label.spend(appointment.travel));
            } else {
                self.next.clear();
                for index in 0..self.labels.len() {
                    self.drive(self.labels[index], 0.0, (place, appointment), pauses);
                }
                std::mem::swap(&mut self.labels, &mut self.next);
            }
            // Leaving later at a higher cost than it saves can only help a limit on the duration.
            self.serve(appointment, if is_bound { f64::INFINITY } else { shift.duration_rate });
            if self.labels.len() > 1 {
                self.prune(!pauses.is_empty());
            }
        }
        let finish = |&label: &Label| finished(label, shift, pauses, busy);
        self.labels.iter().map(finish).reduce(Schedule::or_better).expect("a label always goes on")
    }

    /// The breaks and the rests of the last route's `schedule`, in order.
    pub(crate) fn pauses(&self, schedule: &Schedule) -> Vec<Taken> {
        let entry = |trail: u32| self.trail.get((trail as usize).checked_sub(1)?);
        let mut pauses = Vec::from_iter(
            std::iter::successors(entry(schedule.trail), |it| entry(it.1)).map(|it| it.0),
        );
        pauses.reverse();
        pauses
    }

    /// The arrival and the begin at each place under that schedule, from the start on.
    pub(super) fn follow(
        &mut self,
        shift: &Shift,
        path: &[Appointment],
        schedule: &Schedule,
    ) -> &[[f64; 2]] {
        let (mut pauses, mut free) =
            (self.pauses(schedule).into_iter().peekable(), schedule.departure);
        self.times.clear();
        self.times.push([free; 2]);
        for (leg, appointment) in path.iter().enumerate() {
            let mut arrival = free + appointment.travel;
            while let Some(Taken { number, not_before, .. }) = pauses.next_if(|it| it.leg == leg) {
                let (pause, ready) = (number.map(|it| &shift.pauses[it]), larger(free, not_before));
                let begin =
                    pause.map_or(ready, |it| larger(ready, first_ahead(&it.windows, ready)[0]));
                let duration = pause
                    .map(|it| it.duration)
                    .or(shift.stamina.map(|it| it.duration))
                    .unwrap_or(0.0);
                (free, arrival) = (begin + duration, larger(arrival, begin) + duration);
            }
            let begin = larger(arrival, appointment.window_at(arrival)[0]);
            free = begin + appointment.service;
            self.times.push([arrival, begin]);
        }
        &self.times
    }

    fn leave(&mut self, shift: &Shift, pauses: &[Pause], release: f64, has_range: bool) {
        let [from, latest] = [larger(shift.departure[0], release), shift.departure[1]];
        let later = pauses.iter().map(|it| it.excused_from).filter(|&it| from < it && it <= latest);
        let label = |time: f64| {
            // Where it does not matter, all leave at 0 and wait, so that any can beat any other.
            let (first, last) = if has_range { (time, larger(time, latest)) } else { (0.0, 0.0) };
            let pauses = pauses.iter().take_while(|it| it.excused_from <= time).count() as u32;
            let warp = larger(time - latest, 0.0);
            Label {
                first,
                last,
                busy: 0.0,
                floor: time,
                cost: 0.0,
                slope: 0.0,
                warp,
                pauses,
                trail: 0,
            }
        };
        self.labels.clear();
        self.labels.extend([from].into_iter().chain(later).map(label));
    }

    /// Adds each way to take further breaks on a leg. `free` is when the next could begin, and by the
    /// breaks so far the leg is not done before `floor`.
    #[inline]
    fn drive(&mut self, free: Label, floor: f64, leg: (usize, &Appointment), pauses: &[Pause]) {
        let (mut arrived, travel) = (free, leg.1.travel);
        arrived.busy += travel;
        arrived.floor = if floor > 0.0 { floor } else { free.floor + travel };
        let Some(pause) =
            pauses.get(free.pauses as usize).filter(|_| !leg.1.bars(free.pauses as usize))
        else {
            return self.next.push(arrived);
        };
        if free.time(free.first) <= pause.close() {
            self.next.push(arrived);
        }
        self.take(pause, free, arrived.floor, leg, pauses);
    }

    fn take(
        &mut self,
        pause: &Pause,
        free: Label,
        floor: f64,
        leg: (usize, &Appointment),
        pauses: &[Pause],
    ) {
        self.trail.push((
            Taken { leg: leg.0, number: Some(free.pauses as usize), not_before: 0.0 },
            free.trail,
        ));
        let trail = self.trail.len() as u32;
        free.split(&pause.windows, |mut part, opens| {
            let floor = larger(floor - (part.warp - free.warp), opens) + pause.duration;
            part.floor = larger(part.floor, opens);
            part.spend(pause.duration);
            self.drive(Label { pauses: free.pauses + 1, trail, ..part }, floor, leg, pauses);
        });
    }

    /// Drops the departures at which being later costs more than `steepest`.
    #[inline]
    fn serve(&mut self, appointment: &Appointment, steepest: f64) {
        let Appointment { service, windows, not_before, not_after, late_after, late_cost, .. } =
            *appointment;
        // With one window and no price on lateness, no label splits. Most places are like that.
        if let &[[opens, closes]] = windows
            && late_cost == 0.0
        {
            for label in &mut self.labels {
                label.floor = larger(label.floor, not_before);
                label.keep_to(closes);
                label.begin_between(opens, not_after);
                label.spend(service);
            }
            return;
        }
        let next = &mut self.next;
        next.clear();
        let mut begin = |mut label: Label, opens: f64| {
            label.begin_between(opens, not_after);
            if late_cost > 0.0 && label.time(label.last) > late_after {
                label.cost += late_cost * larger(label.floor - late_after, 0.0);
                let bend = larger(label.floor, late_after) - label.busy;
                if bend <= label.first {
                    label.cost += late_cost * (label.first - bend);
                    label.slope += late_cost;
                } else if bend < label.last {
                    let (cost, slope) = (label.paid(bend), label.slope + late_cost);
                    let mut later = Label { first: bend, cost, slope, ..label };
                    later.spend(service);
                    next.extend((slope <= steepest).then_some(later));
                    label.last = bend;
                }
            }
            label.spend(service);
            next.push(label);
        };
        // The wait comes first, since it decides which window can be kept.
        self.labels.iter().for_each(|label| {
            Label { floor: larger(label.floor, not_before), ..*label }.split(windows, &mut begin)
        });
        std::mem::swap(&mut self.labels, &mut self.next);
    }

    /// Without breaks, no two labels have the same departures.
    #[inline]
    fn prune(&mut self, has_pauses: bool) {
        if !has_pauses {
            let least = self.labels.iter().fold(f64::INFINITY, |least, it| smaller(least, it.warp));
            return self.labels.retain(|label| label.warp == least);
        }
        let kept = &mut self.next;
        kept.clear();
        for label in &self.labels {
            if !kept.iter().any(|other| other.beats(label)) {
                kept.retain(|other| !label.beats(other));
                kept.push(*label);
            }
        }
        std::mem::swap(&mut self.labels, &mut self.next);
    }
}

/// The best departure of a `label` that has come to the end, after `busy` travel and service.
fn finished(mut label: Label, shift: &Shift, pauses: &[Pause], busy: f64) -> Schedule {
    label.keep_to(
        pauses
            .get(label.pauses as usize)
            .map_or(shift.until, |it| smaller(it.close(), shift.until)),
    );
    let wanted = if label.slope <= shift.duration_rate { label.busy } else { shift.max_duration };
    let departure =
        (label.floor - smaller(wanted, shift.max_duration)).clamp(label.first, label.last);
    let duration = larger(label.busy, label.floor - departure);
    Schedule {
        departure,
        finish: label.time(departure),
        cost: label.paid(departure) + shift.duration_rate * larger(duration - busy, 0.0),
        warp: label.warp
            + pauses.get(label.pauses as usize).map_or(0.0, Pause::warp_if_skipped)
            + larger(duration - shift.max_duration, 0.0),
        trail: label.trail,
    }
}
