//! Proves a problem impossible where the time does not suffice: for one stop, or for all together.

use super::reasons::impossible;
use crate::model::wording::quoted;
use crate::model::{Amount, Cost, Error, FORBIDDEN, Legs, Moment, Node, Problem, Rounding};
use crate::proof::reach::{Reach, travel};

/// `reach` is worked out here if it is missing, and some stop is late by the direct way.
pub(crate) fn check_times(legs: &Legs, reach: Option<&Reach>) -> Result<(), Error> {
    let problem = legs.problem;
    if problem.rules().on_time().is_none() {
        return Ok(());
    }
    let own = (reach.is_none() && !problem.each_stop().all(|stop| fits_alone(legs, stop)))
        .then(|| Reach::new(legs));
    if let Some(reach) = reach.or(own.as_ref()) {
        problem.each_stop().try_for_each(|stop| check_stop(problem, reach, stop))?;
    }
    check_work(legs, reach.is_some())
}

fn fits_alone(legs: &Legs, stop: Node) -> bool {
    let (problem, at) = (legs.problem, Some(legs.problem.stops[stop]));
    let [opens, closes] = problem.window_units(problem.window(stop), Rounding::Lenient);
    problem.vehicles.iter().any(|vehicle| {
        let [from, until] = problem.window_units(problem.hours(vehicle), Rounding::Lenient);
        let begin = (from + travel(legs, vehicle.start, at)).max(opens);
        begin <= closes
            && begin
                + problem.service_time_units(stop, Rounding::Lenient)
                + travel(legs, at, vehicle.end)
                <= until
    })
}

/// A stop that forbidden arcs cut off is left to the check that names those.
fn check_stop(problem: &Problem, reach: &Reach, stop: Node) -> Result<(), Error> {
    let (arrival, window) = (reach.earliest_arrival[stop], problem.window(stop));
    let [opens, closes] = problem.window_units(window, Rounding::Lenient);
    let name = quoted(problem.stop_name(stop));
    let moment = |units| in_words(problem, problem.time_scale().amount(units));
    if arrival == FORBIDDEN || reach.latest_begin[stop] == -FORBIDDEN && arrival <= closes {
        return Ok(());
    }
    if arrival > closes && window.closes.is_some() {
        let opens = window
            .opens
            .map(|opens| format!("opens at {} and ", in_words(problem, Amount::of(opens))));
        return Err(impossible(format!(
            "no vehicle can reach {name} in time: its window {}closes at {}, and the earliest arrival is {}",
            opens.unwrap_or_default(),
            moment(closes),
            moment(arrival),
        ))
        .fix("widen the window, or let a vehicle leave earlier"));
    }
    if arrival.max(opens) > reach.latest_begin[stop] {
        return Err(impossible(format!(
            "no vehicle can serve {name} and be at its end within its hours: the earliest arrival is {}, and the service ends at {} at best",
            moment(arrival),
            moment(reach.earliest_end[stop]),
        ))
        .fix("lengthen the hours, or open the window earlier"));
    }
    Ok(())
}

/// Every stop takes its service and, `with_travel`, the quickest leg into it.
fn check_work(legs: &Legs, with_travel: bool) -> Result<(), Error> {
    let (problem, rounding) = (legs.problem, Rounding::Lenient);
    if problem.vehicles.iter().any(|vehicle| problem.hours(vehicle).closes.is_none()) {
        return Ok(());
    }
    let shifts =
        problem.whole_fleet().map(|vehicle| problem.window_units(problem.hours(vehicle), rounding));
    let time: i128 = shifts.map(|[from, until]| i128::from(until - from)).sum();
    let mut starts: Vec<_> = problem.vehicles.iter().map(|vehicle| vehicle.start).collect();
    starts.dedup();
    let least = |stop: Node| {
        let others =
            problem.each_stop().filter(|&other| other != stop).map(|it| Some(problem.stops[it]));
        let legs = starts
            .iter()
            .copied()
            .chain(others)
            .map(|from| travel(legs, from, Some(problem.stops[stop])));
        let leg = with_travel.then(|| legs.min()).flatten().filter(|&leg| leg != FORBIDDEN);
        i128::from(leg.unwrap_or(0) + problem.service_time_units(stop, rounding))
    };
    let work: i128 = problem.each_stop().map(least).sum();
    if work <= time {
        return Ok(());
    }
    let worded = |units: i128| {
        let unit = problem.context.duration_unit.map(|unit| format!(" {}", unit.symbol()));
        format!("{}{}", problem.time_scale().amount(units as Cost), unit.unwrap_or_default())
    };
    let reason = format!(
        "the stops take at least {}, but the fleet's hours add up to {}",
        worded(work),
        worded(time)
    );
    Err(impossible(reason).fix("add vehicles, or lengthen their hours"))
}

/// With its number, since two times that differ can be the same minute.
fn in_words(problem: &Problem, time: Amount) -> String {
    match problem.context.moment(time) {
        Moment::Clock(clock) => format!("{clock} ({})", Moment::Number(time)),
        number => number.to_string(),
    }
}
