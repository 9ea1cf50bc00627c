//! A route's visits and the way it spends its time, written and read back.

use super::Json;
use super::field::{Field, Object};
use crate::formats::keyword::Keyword;
use crate::model::{
    Amount, Call, Error, Measure, Plan, Role, StatedRoute, StatedVisit, TimeSpent, Timing,
};

/// The entries for the route at `index`.
pub(super) fn write(plan: &Plan, index: usize, has_loads: bool) -> Vec<(&'static str, Json)> {
    let (route, calls, unit) = (&plan.routes[index], plan.calls(index), plan.context.unit);
    let has_times =
        plan.context.has_timetable || unit.is_none_or(|it| it.measure() == Measure::Time);
    let entry = |role: Role, call: Option<&Call>, timing: Option<Timing>, carried: Amount| {
        let mut entries = vec![("kind", role.word().into())];
        entries.extend(call.filter(|_| role == Role::Stop).map(|call| ("name", call.name.into())));
        entries.push(("at", call.map(|call| call.visit.row).into()));
        if let Some(Timing { arrival, begin, departure }) = timing {
            entries.extend([
                ("arrival", arrival.into()),
                ("begin", begin.into()),
                ("departure", departure.into()),
            ]);
        }
        entries.extend(has_loads.then(|| ("on_board", carried.into())));
        Json::object(entries)
    };
    // An open side is where the first stop is reached, or the last one left.
    let [leaves, ends] = route.span().unwrap_or([Amount::ZERO; 2]);
    let open = |role: Role, time: Amount, carried: Amount| {
        let timing = has_times.then_some(Timing { arrival: time, begin: time, departure: time });
        calls.iter().all(|call| call.role != role).then(|| entry(role, None, timing, carried))
    };
    let own = calls
        .iter()
        .map(|it| entry(it.role, Some(it), it.visit.timing, route.load.minus(it.visit.load)));
    let visits = open(Role::Start, leaves, route.load).into_iter().chain(own).chain(open(
        Role::End,
        ends,
        Amount::ZERO,
    ));

    let mut entries = Vec::new();
    if has_times {
        let zero = Amount::ZERO;
        let none = TimeSpent { duration: zero, travel: zero, service: zero, waiting: zero };
        let TimeSpent { duration, travel, service, waiting } = route.time_spent().unwrap_or(none);
        let figures = [
            ("duration", duration),
            ("travel_time", travel),
            ("service_time", service),
            ("waiting", waiting),
        ];
        entries.extend(figures.map(|(key, figure)| (key, figure.into())));
    }
    if unit.is_some_and(|unit| unit.measure() == Measure::Distance) {
        let distance = route.visits.iter().map(|visit| visit.leg).fold(Amount::ZERO, Amount::plus);
        entries.push(("distance", distance.into()));
    }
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
            on_board: visit.optional("on_board", Field::number)?,
        })
    };
    Ok(StatedRoute {
        visits: route.optional("visits", |visits| visits.list(visit))?,
        duration: route.optional("duration", Field::number)?,
        travel_time: route.optional("travel_time", Field::number)?,
        service_time: route.optional("service_time", Field::number)?,
        waiting: route.optional("waiting", Field::number)?,
        ..StatedRoute::default()
    })
}
