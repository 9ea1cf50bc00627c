//! A route's visits and the way it spends its time, written and read back.

use super::Json;
use super::field::{Field, Object};
use super::terms::{read_loads, write_loads};
use crate::formats::keyword::Keyword;
use crate::model::{
    Amount, Error, Measure, Plan, Role, StatedRoute, StatedVisit, TimeSpent, Timing, Visit,
};

/// The entries for the route at `index`.
pub(super) fn write(plan: &Plan, index: usize, has_loads: bool) -> Vec<(&'static str, Json)> {
    let (route, unit) = (&plan.routes[index], plan.context.unit);
    let has_times =
        plan.context.has_timetable || unit.is_none_or(|it| it.measure() == Measure::Time);
    // What is on board on leaving the start, or the visit before this place.
    let carried = |place: usize| match route.visits[..place].last() {
        Some(visit) => route.carried(visit),
        None if route.first_load.is_empty() => vec![route.load],
        None => route.first_load.clone(),
    };
    let entry = |role: Role, visit: Option<&Visit>, timing: Option<Timing>, passed: usize| {
        let mut entries = vec![("kind", role.word().into())];
        let name = visit
            .filter(|_| role.is_task())
            .map(|it| it.name().unwrap_or(&plan.location_names[it.row]));
        entries.extend(name.map(|name| ("name", name.into())));
        entries.push(("at", visit.map(|visit| plan.number(visit.row)).into()));
        if let Some(Timing { arrival, begin, departure }) = timing {
            entries.extend([
                ("arrival", arrival.into()),
                ("begin", begin.into()),
                ("departure", departure.into()),
            ]);
        }
        entries
            .extend(visit.and_then(|it| it.lateness).map(|lateness| ("lateness", lateness.into())));
        entries.extend(visit.and_then(|it| it.ride).map(|ride| ("ride", ride.into())));
        entries.extend(has_loads.then(|| ("on_board", write_loads(carried(passed)))));
        Json::object(entries)
    };
    let own = route
        .visits
        .iter()
        .zip(1..)
        .map(|(it, passed)| entry(it.role, Some(it), it.timing, passed));
    let mut visits: Vec<_> = own.collect();
    for rest in route.rests.iter().rev() {
        visits.insert(rest.before, entry(Role::Break, None, Some(rest.timing), rest.before));
    }
    for (side, role) in [Role::Start, Role::End].into_iter().enumerate() {
        if route.visits.iter().all(|visit| visit.role != role) {
            let timing =
                has_times.then(|| Timing::at(route.span().map_or(Amount::ZERO, |span| span[side])));
            visits
                .insert(side * visits.len(), entry(role, None, timing, side * route.visits.len()));
        }
    }

    let mut entries = Vec::new();
    if has_times {
        let zero = Amount::ZERO;
        let none =
            TimeSpent { duration: zero, travel: zero, service: zero, waiting: zero, breaks: zero };
        let TimeSpent { duration, travel, service, waiting, breaks } =
            route.time_spent().unwrap_or(none);
        let figures = [
            ("duration", duration),
            ("travel_time", travel),
            ("service_time", service),
            ("waiting", waiting),
        ];
        entries.extend(figures.map(|(key, figure)| (key, figure.into())));
        entries.extend((!route.rests.is_empty()).then(|| ("break_time", breaks.into())));
    }
    let legs = || route.visits.iter().map(|visit| visit.leg).fold(Amount::ZERO, Amount::plus);
    let of_costs = unit.filter(|unit| unit.measure() == Measure::Distance).map(|_| legs());
    entries.extend(route.distance.or(of_costs).map(|distance| ("distance", distance.into())));
    entries.push(("visits", Json::list(visits)));
    entries
}

/// All else of the route is left as it is by default.
pub(super) fn read(route: &Object) -> Result<StatedRoute, Error> {
    let visit = |field: Field| {
        let visit = field.object()?;
        Ok(StatedVisit {
            role: visit.optional("kind", Field::keyword)?.unwrap_or(Role::Stop),
            name: visit.optional("name", Field::text)?,
            at: visit.optional("at", |row| row.count())?,
            arrival: visit.optional("arrival", Field::number)?,
            begin: visit.optional("begin", Field::number)?,
            departure: visit.optional("departure", Field::number)?,
            on_board: visit.optional("on_board", read_loads)?.flatten().map(|loads| loads.0),
        })
    };
    Ok(StatedRoute {
        visits: route.optional("visits", |visits| visits.list(visit))?,
        duration: route.optional("duration", Field::number)?,
        travel_time: route.optional("travel_time", Field::number)?,
        service_time: route.optional("service_time", Field::number)?,
        waiting: route.optional("waiting", Field::number)?,
        distance: route.optional("distance", Field::number)?,
        ..StatedRoute::default()
    })
}
