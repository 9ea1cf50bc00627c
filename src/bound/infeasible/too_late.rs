//! Proves a problem impossible where the time does not suffice: for one stop, or for all together.

use super::reasons::{Obstacle, impossible};
use crate::model::{
    Absence, Amount, Cost, Error, FORBIDDEN, Legs, Moment, Node, Problem, Rounding, Tariff,
};
use crate::proof::reach::{Reach, least_service};

const ROUNDING: Rounding = Rounding::Lenient;

/// Tells which tasks no vehicle can serve in time.
pub(super) struct Lateness<'a> {
    legs: &'a Legs<'a>,
    tariffs: Vec<Tariff<'a>>,
    reach: Option<&'a Reach>,
    /// Where none is given, it is worked out once some task is late by the direct way.
    own_reach: std::cell::OnceCell<Reach>,
    has_deadlines: bool,
}

impl<'a> Lateness<'a> {
    pub(super) fn new(legs: &'a Legs<'a>, reach: Option<&'a Reach>) -> Self {
        let (tariffs, has_deadlines) =
            (legs.problem.tariffs(), legs.problem.rules().on_time().is_some());
        Self { legs, tariffs, reach, own_reach: Default::default(), has_deadlines }
    }

    /// A task that forbidden arcs cut off is left to the check that names those.
    pub(super) fn of(&self, task: Node, name: &str) -> Option<Obstacle> {
        let problem = Some(self.legs.problem).filter(|_| self.has_deadlines)?;
        let service = least_service(problem, &self.tariffs, task);
        let [opens, closes] = problem.outer_window(task, service, ROUNDING);
        let own = || {
            (!self.fits_alone(task, [opens, closes], service))
                .then(|| self.own_reach.get_or_init(|| Reach::new(self.legs)))
        };
        let reach = self.reach.or_else(own)?;
        let (arrival, (windows, due)) =
            (reach.earliest_arrival[task], problem.terms(task).hard_limits());
        let (moment, given) = (
            |units| in_words(problem, problem.time_scale().amount(units)),
            |it| in_words(problem, Amount::of(it)),
        );
        let last = windows.last().and_then(|it| it.closes);
        let is_after =
            |time: Cost, limit: &f64| time > problem.time_scale().allowed(Some(*limit), ROUNDING);
        if arrival == FORBIDDEN {
            None
        } else if let Some(closes) = last.filter(|it| is_after(arrival, it)) {
            let opens = windows
                .last()
                .and_then(|it| it.opens)
                .map(|it| format!("opens at {} and ", given(it)));
            let cause = format!(
                "no vehicle can reach {name} in time: its {}window {}closes at {}, and the earliest arrival is {}",
                if windows.len() > 1 { "last " } else { "" },
                opens.unwrap_or_default(),
                given(closes),
                moment(arrival),
            );
            Some((cause, "widen the window, or let a vehicle leave earlier"))
        } else if let Some(due) = due.filter(|it| is_after(reach.earliest_end[task], it)) {
            let (due, end) = (given(due), moment(reach.earliest_end[task]));
            Some((
                format!(
                    "no vehicle can be done with {name} by {due}: the service ends at {end} at best"
                ),
                "put off its due, or allow it a max_late",
            ))
        } else if last.is_some_and(|it| is_after(opens, &it)) {
            Some((
                format!("the release of {name} is after its window closes"),
                "release it sooner, or widen the window",
            ))
        } else {
            let latest = reach.latest_begin[task];
            (latest != -FORBIDDEN && arrival.max(opens) > latest).then(|| {
                let cause = format!(
                    "no vehicle can serve {name} and be at its end within its hours: the earliest arrival is {}, and the service ends at {} at best",
                    moment(arrival),
                    moment(reach.earliest_end[task]),
                );
                (cause, "lengthen the hours, or open the window earlier")
            })
        }
    }

    fn fits_alone(&self, task: Node, [opens, closes]: [Cost; 2], service: Cost) -> bool {
        let (problem, at) = (self.legs.problem, Some(self.legs.problem.stops[task]));
        let travel = |from, to| self.legs.least(&self.tariffs, from, to).time;
        problem.vehicles.iter().any(|vehicle| {
            let [from, until] = problem.window_units(problem.hours(vehicle), ROUNDING);
            let begin = (from + travel(vehicle.start, at)).max(opens);
            begin <= closes && begin + service + travel(at, vehicle.end) <= until
        })
    }
}

/// Every task that must be served takes its service and, `with_travel`, the quickest leg into it.
pub(crate) fn check_hours(legs: &Legs, with_travel: bool) -> Result<(), Error> {
    let (problem, tariffs) = (legs.problem, legs.problem.tariffs());
    if problem.vehicles.iter().any(|vehicle| problem.hours(vehicle).closes.is_none()) {
        return Ok(());
    }
    let shifts =
        problem.whole_fleet().map(|vehicle| problem.window_units(problem.hours(vehicle), ROUNDING));
    let time: i128 = shifts.map(|[from, until]| i128::from(until - from)).sum();
    let places = problem
        .vehicles
        .iter()
        .flat_map(|it| it.limits.reload_places().map(Some).chain([it.start]));
    let places = std::collections::BTreeSet::from_iter(places);
    let least = |&task: &Node| {
        let others =
            problem.each_stop().filter(|&other| other != task).map(|it| Some(problem.stops[it]));
        let times = places
            .iter()
            .copied()
            .chain(others)
            .map(|from| legs.least(&tariffs, from, Some(problem.stops[task])).time);
        let leg = with_travel.then(|| times.min()).flatten().filter(|&leg| leg != FORBIDDEN);
        i128::from(leg.unwrap_or(0) + least_service(problem, &tariffs, task))
    };
    let jobs = problem.jobs();
    let required = jobs.iter().filter(|job| job.absence == Absence::Refused && !job.is_group);
    let work: i128 = required.flat_map(|job| &job.tasks).map(least).sum();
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
