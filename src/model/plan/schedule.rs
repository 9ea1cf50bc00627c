//! The one scheduler. Of a route's valid times it takes the earliest finish, and then the latest
//! departure that delays no finish. From there on, everything begins as early as it can. No other
//! times give a shorter duration.

use crate::model::{Amount, Window};

/// When a vehicle is at one place of its path.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timing {
    pub(crate) arrival: Amount,
    pub(crate) begin: Amount,
    pub(crate) departure: Amount,
}

/// What one place of a path asks of the time.
#[derive(Clone, Copy)]
pub(crate) struct Appointment {
    /// From the place before.
    pub(crate) travel: Amount,
    pub(crate) service: Amount,
    pub(crate) window: Window,
}

/// For a vehicle that may leave at `from`.
pub(crate) fn schedule(from: Amount, path: &[Appointment]) -> Vec<Timing> {
    let earliest = leaving_at(from, path);
    let Some(finish) = earliest.last().map(|last| last.departure) else { return earliest };
    if earliest.iter().all(|timing| timing.arrival == timing.begin) {
        return earliest;
    }
    let before = |departure: Amount, place: &Appointment| {
        let begin = departure.minus(place.service);
        place
            .window
            .closes
            .map_or(begin, |closes| begin.min(Amount::of(closes)))
            .minus(place.travel)
    };
    leaving_at(from.max(path.iter().rev().fold(finish, before)), path)
}

fn leaving_at(mut now: Amount, path: &[Appointment]) -> Vec<Timing> {
    let timing = |place: &Appointment| {
        let arrival = now.plus(place.travel);
        let begin = place.window.opens.map_or(arrival, |opens| arrival.max(Amount::of(opens)));
        now = begin.plus(place.service);
        Timing { arrival, begin, departure: now }
    };
    path.iter().map(timing).collect()
}
