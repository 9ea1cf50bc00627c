//! The scheduler's part for a driver who must rest after so much driving or work (Goel, 2009).
//!
//! A rest comes as late as it may, or else on arriving, where it can use a wait. What a rest is worth
//! depends on the very times, so this follows one departure at a time.

use super::schedule::{Appointment, Pause, Schedule, Shift, Taken};

/// A longer leg is one that cannot be driven.
const MOST_RESTS_ON_A_LEG: usize = 200;
/// Of the search for the latest departure.
const MOST_HALVINGS: usize = 44;

/// In the scheduler's units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stamina {
    /// The most driving, and the most driving and service, between two rests.
    pub(crate) limits: [f64; 2],
    /// How much of each is behind it when it leaves.
    pub(crate) spent: [f64; 2],
    pub(crate) duration: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Label {
    time: f64,
    /// Since the last rest.
    spent: [f64; 2],
    cost: f64,
    warp: f64,
    /// How many breaks it has taken, or is excused from.
    pauses: usize,
    trail: u32,
}

impl Label {
    fn driving(self, time: f64) -> Self {
        Self { time: self.time + time, spent: self.spent.map(|it| it + time), ..self }
    }

    fn keep_to(&mut self, limit: f64) {
        (self.warp, self.time) = (self.warp + (self.time - limit).max(0.0), self.time.min(limit));
    }

    fn beats(&self, other: &Self) -> bool {
        if self.warp != other.warp {
            return self.warp < other.warp && self.pauses >= other.pauses;
        }
        let figures = |it: &Self| [it.time, it.spent[0], it.spent[1], it.cost];
        self.pauses == other.pauses
            && figures(self).iter().zip(figures(other)).all(|(own, its)| *own <= its)
    }
}

pub(super) struct Resting<'a> {
    pub(super) shift: &'a Shift,
    pub(super) stamina: Stamina,
    pub(super) path: &'a [Appointment<'a>],
    pub(super) trail: &'a mut Vec<(Taken, u32)>,
    /// Empty. They only lend their room.
    pub(super) lists: &'a mut [Vec<Label>; 2],
}

impl Resting<'_> {
    pub(super) fn best(&mut self, release: f64, has_range: bool) -> Schedule {
        let (shift, busy) =
            (self.shift, self.path.iter().map(|it| it.travel + it.service).sum::<f64>());
        let [from, latest] = [shift.departure[0].max(release), shift.departure[1]];
        let excused =
            shift.pauses.iter().map(|it| it.excused_from).filter(|&it| from < it && it <= latest);
        let delayed = |first: f64| {
            let mut best = self.leaving_at(first);
            // It leaves as late as delays no finish.
            let mut too_late =
                if has_range { latest.min(best.finish - busy) + shift.grain } else { first };
            for _ in 0..MOST_HALVINGS {
                let middle = best.departure.midpoint(too_late);
                let middle = if shift.grain > 0.0 { middle.floor() } else { middle };
                if middle <= best.departure {
                    break;
                }
                let later = self.leaving_at(middle);
                if later.warp <= best.warp && later.cost <= best.cost && later.finish <= best.finish
                {
                    best = later;
                } else {
                    too_late = middle;
                }
            }
            let duration = best.finish - best.departure;
            best.warp += (duration - shift.max_duration).max(0.0) + (first - latest).max(0.0);
            best.cost += shift.duration_rate * (duration - busy).max(0.0);
            best
        };
        [from]
            .into_iter()
            .chain(excused)
            .map(delayed)
            .reduce(Schedule::or_better)
            .expect("there is one")
    }

    /// Without what its duration adds.
    fn leaving_at(&mut self, departure: f64) -> Schedule {
        let pauses = self.shift.pauses.iter().take_while(|it| it.excused_from <= departure).count();
        let [mut labels, mut arrived] = std::mem::take(self.lists);
        let spent = self.stamina.spent;
        labels.push(Label { time: departure, spent, cost: 0.0, warp: 0.0, pauses, trail: 0 });
        for (leg, appointment) in self.path.iter().enumerate() {
            labels
                .drain(..)
                .for_each(|label| self.drive(label, leg, appointment.travel, &mut arrived));
            for label in arrived.drain(..).filter_map(|label| self.serve(label, appointment)) {
                if !labels.iter().any(|other: &Label| other.beats(&label)) {
                    labels.retain(|other| !label.beats(other));
                    labels.push(label);
                }
            }
        }
        let finished = |mut label: Label| {
            let next = self.shift.pauses.get(label.pauses);
            label.keep_to(next.map_or(f64::INFINITY, Pause::close).min(self.shift.until));
            let Label { time, cost, warp, trail, .. } = label;
            Schedule {
                departure,
                finish: time,
                cost,
                warp: warp + next.map_or(0.0, Pause::warp_if_skipped),
                trail,
            }
        };
        let best = labels.drain(..).map(finished).reduce(Schedule::or_better);
        *self.lists = [labels, arrived];
        best.expect("a label always goes on")
    }

    /// After the break of this `number`, or with none after a rest.
    fn rested(&mut self, label: Label, leg: usize, number: Option<usize>) -> Label {
        let duration = number.map_or(self.stamina.duration, |it| self.shift.pauses[it].duration);
        self.trail.push((Taken { leg, number, not_before: label.time }, label.trail));
        let spent = if duration >= self.stamina.duration { [0.0; 2] } else { label.spent };
        Label { time: label.time + duration, spent, trail: self.trail.len() as u32, ..label }
    }

    /// Adds each way to drive what is `left` of a leg.
    fn drive(&mut self, mut label: Label, leg: usize, mut left: f64, arrived: &mut Vec<Label>) {
        let (limits, shift) = (self.stamina.limits, self.shift);
        for _ in 0..MOST_RESTS_ON_A_LEG {
            let stretch =
                left.min(limits[0] - label.spent[0]).min(limits[1] - label.spent[1]).max(0.0);
            if let Some(pause) =
                shift.pauses.get(label.pauses).filter(|_| !self.path[leg].bars(label.pauses))
            {
                let missed = pause.windows.iter().take_while(|it| it[1] < label.time).count();
                for &[opens, closes] in &pause.windows[missed.min(pause.windows.len() - 1)..] {
                    let before = stretch.min(closes - label.time).max(0.0);
                    let mut there = label.driving(before);
                    there.keep_to(closes);
                    let there =
                        Label { time: there.time.max(opens), pauses: label.pauses + 1, ..there };
                    let there = self.rested(there, leg, Some(label.pauses));
                    self.drive(there, leg, left - before, arrived);
                }
                if label.time > pause.close() {
                    return;
                }
            }
            (label, left) = (label.driving(stretch), left - stretch);
            if left <= 0.0 {
                let is_tired = label.spent[1] > 0.0 && leg + 1 < self.path.len();
                let rested = is_tired.then(|| self.rested(label, leg, None));
                return arrived.extend([label].into_iter().chain(rested));
            }
            label = self.rested(label, leg, None);
        }
        arrived.push(Label { warp: label.warp + left, spent: [0.0; 2], ..label });
    }

    /// `None` if it must rest first.
    fn serve(&self, mut label: Label, appointment: &Appointment) -> Option<Label> {
        let beyond = label.spent[1] + appointment.service - self.stamina.limits[1];
        if beyond > 0.0 && appointment.service > 0.0 {
            if label.spent[1] > 0.0 {
                return None;
            }
            label.warp += beyond;
        }
        let [opens, closes] = appointment.window_at(label.time);
        label.time = label.time.max(opens);
        label.keep_to(closes);
        label.cost += appointment.late_cost * (label.time - appointment.late_after).max(0.0);
        (label.time, label.spent[1]) =
            (label.time + appointment.service, label.spent[1] + appointment.service);
        Some(label)
    }
}
