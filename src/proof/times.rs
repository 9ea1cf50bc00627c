//! Checks that a route can keep its times, and that those it states are such times.

use super::claims::{check_amount, tolerance};
use super::limits::exceeds;
use super::visits::Course;
use super::{name, rejected};
use crate::model::wording::quoted;
use crate::model::{
    Amount, Error, FleetVehicle, Problem, Role, Rules, StatedRoute, StatedVisit, VehicleRules,
    Window,
};

/// A start, a stop or an end, open or not.
struct Place {
    role: Role,
    name: String,
    /// From the place before.
    travel: Amount,
    service: Amount,
    window: Window,
}

/// `costs` are those of the travel between the locations of the course's path.
pub(super) fn check(
    (problem, rules): (&Problem, Rules),
    vehicle: &FleetVehicle,
    (course, costs): (&Course, &[Amount]),
    route: &StatedRoute,
) -> Result<(), Error> {
    let Rules { on_arcs: _, listed_stops: _, durations: _, windows: _, of_vehicles } = rules;
    // Staying and rates change only what a route costs.
    let VehicleRules { hours: _, stays_if_idle: _, rates: _, max_duration: _ } = of_vehicles;
    let places = places(problem, vehicle, course, costs);
    // Where any time is rounded, all are added as floats.
    let as_summed = |time: Amount| {
        if problem.time_scale().is_exact() { time } else { Amount::Real(time.to_f64()) }
    };
    // `busy` is the time without waiting, and `latest` the last departure that misses no close.
    let (mut now, mut busy, mut latest) = (Amount::ZERO, Amount::ZERO, None::<Amount>);
    for place in &places {
        busy = busy.plus(place.travel);
        let own = place.window.closes.map(|closes| Amount::of(closes).minus(busy));
        latest = latest.into_iter().chain(own).reduce(Amount::min);
        busy = busy.plus(place.service);
        let begin = now.plus(place.travel).max(Amount::of(place.window.opens.unwrap_or(0.0)));
        if let Some(closes) =
            place.window.closes.filter(|&closes| exceeds(as_summed(begin), closes))
        {
            let limit =
                if place.role == Role::Stop { "its window closes" } else { "its hours end" };
            return Err(rejected(format!(
                "it reaches {} at {begin} at the earliest, but {limit} at {closes}",
                place.name
            )));
        }
        now = begin.plus(place.service);
    }
    let check_duration = |how: &str, duration: Amount| {
        let is_above = |&most: &f64| match problem.time_scale().is_exact() {
            true => exceeds(duration, most),
            false => duration.to_f64() > most + slack(now),
        };
        vehicle.limits.max_duration.filter(is_above).map_or(Ok(()), |most| {
            Err(rejected(format!("{how} {duration}, but max_duration is {most}")))
        })
    };
    check_duration("it takes at least", latest.map_or(busy, |latest| now.minus(latest).max(busy)))?;
    let stated = route.visits.as_deref().unwrap_or_default();
    let Some(duration) = check_stated(&places, stated)? else { return Ok(()) };
    check_duration("by its stated times it takes", duration.end.minus(duration.start))?;
    let sum = |part: fn(&Place) -> Amount| places.iter().map(part).fold(Amount::ZERO, Amount::plus);
    let (travel, service) = (sum(|place| place.travel), sum(|place| place.service));
    // These are differences of times, and as sure as those.
    let claims = [
        ("duration", route.duration, duration.end.minus(duration.start)),
        ("travel time", route.travel_time, travel),
        ("service time", route.service_time, service),
        ("waiting", route.waiting, duration.end.minus(duration.start).minus(travel).minus(service)),
    ];
    claims.into_iter().try_for_each(|(what, claim, actual)| {
        check_amount(
            what,
            claim.filter(|claim| (claim - actual.to_f64()).abs() > slack(duration.end)),
            actual,
        )
    })
}

fn places(
    problem: &Problem,
    vehicle: &FleetVehicle,
    course: &Course,
    costs: &[Amount],
) -> Vec<Place> {
    let legs = course.path.windows(2).zip(costs);
    let times = legs.map(|(leg, &cost)| problem.travel_time(leg[0], leg[1], cost));
    // An open side is at no distance.
    let open_start = course.start.is_none().then_some(Amount::ZERO);
    let mut travel = [Amount::ZERO].into_iter().chain(open_start).chain(times);
    let mut place = |role, name, service, window| Place {
        role,
        name,
        travel: travel.next().unwrap_or(Amount::ZERO),
        service: Amount::of(service),
        window,
    };
    let side = |at: Option<_>, open: &str| at.map_or(open.into(), |at| name(problem, at));
    let mut places =
        vec![place(Role::Start, side(course.start, "its start"), 0.0, problem.hours(vehicle))];
    for &stop in &course.stops {
        places.push(place(
            Role::Stop,
            quoted(problem.stop_name(stop)),
            problem.service(stop),
            problem.window(stop),
        ));
    }
    places.push(place(Role::End, side(course.end, "its end"), 0.0, problem.hours(vehicle)));
    places
}

struct Span {
    start: Amount,
    end: Amount,
}

/// How far a stated time may be off, by the error of its float.
fn slack(time: Amount) -> f64 {
    tolerance(time).min(time.to_f64() * 4e-12)
}

/// Follows the times that the `visits` state, and where they state none goes on as early as it can.
/// `None` if they state none at all.
fn check_stated(places: &[Place], visits: &[StatedVisit]) -> Result<Option<Span>, Error> {
    if visits.iter().all(|visit| visit.arrival.or(visit.begin).or(visit.departure).is_none()) {
        return Ok(None);
    }
    let mut stops = visits.iter().filter(|visit| visit.role == Role::Stop);
    // A start that states no time is left just in time for the first arrival.
    let is_start = |visit: &&StatedVisit| visit.role == Role::Start;
    let first = visits.iter().find(|visit| !is_start(visit)).and_then(|it| it.arrival.or(it.begin));
    let has_start =
        visits.iter().filter(is_start).any(|it| it.departure.or(it.begin).or(it.arrival).is_some());
    let leaves = first.filter(|_| !has_start).map(|it| Amount::of(it).minus(places[1].travel));
    let (mut now, mut start) = (leaves.unwrap_or(Amount::ZERO), None);
    for place in places {
        let visit = match place.role {
            Role::Stop => stops.next(),
            side => visits.iter().find(|visit| visit.role == side),
        };
        let stated =
            |what: &str, time: fn(&StatedVisit) -> Option<f64>, earliest: Amount| match visit
                .and_then(time)
            {
                Some(time) if time < earliest.to_f64() - slack(earliest) => Err(rejected(format!(
                    "the stated {what} at {} is {time}, but it cannot be before {earliest}",
                    place.name
                ))),
                time => Ok(time.map_or(earliest, Amount::of)),
            };
        let opens = Amount::of(place.window.opens.unwrap_or(0.0));
        let earliest =
            now.plus(place.travel).max(if place.role == Role::Stop { now } else { opens });
        let arrival = stated("arrival", |it| it.arrival, earliest)?;
        let begin = stated("begin", |it| it.begin, arrival.max(opens))?;
        now = stated("departure", |it| it.departure, begin.plus(place.service))?;
        if let Some(closes) =
            place.window.closes.filter(|&closes| begin.to_f64() > closes + slack(begin))
        {
            return Err(rejected(format!(
                "by its stated times it is at {} at {begin}, which is after {closes}",
                place.name
            )));
        }
        start = start.or(Some(now));
    }
    Ok(start.map(|start| Span { start, end: now }))
}
