//! Writes a plan, and reads one back. Reading needs only the routes' paths, or their visits.

use super::document::parse_whole;
use super::field::{Field, Object};
use super::terms::{
    Dialect, InJson, figure, read_loads, read_per_stop, write_limits, write_loads, write_per_stop,
};
use super::{Json, visits};
use crate::formats::input::Stream;
use crate::formats::keyword::Keyword;
use crate::model::{
    Claims, Error, FleetVehicle, Guarantee, Keys, Limits, Location, Plan, Settings, SolvedWith,
    StatedPlan, StatedRoute, Step, check_fleet_size,
};

/// It rises only when an older reader would misread a plan.
const VERSION: usize = 1;

/// Of `solved_with`, besides those of the limits.
pub(super) const SETTINGS_KEYS: [&str; 11] = [
    "vehicles",
    "auto_vehicles",
    "ends",
    "service",
    "demand",
    "depart",
    "revisit",
    "rounding",
    "round_to",
    "truncate_to",
    "left_out",
];

pub(in crate::formats) fn write(plan: &Plan) -> String {
    let mut entries = vec![
        ("version", VERSION.into()),
        ("status", plan.status.word().into()),
        ("stopped_by", plan.stopped_by.word().into()),
        ("objective", plan.solved_with.objective.word().into()),
        ("value", plan.exact_value().into()),
        ("lower_bound", plan.lower_bound.into()),
        ("gap", plan.gap().into()),
        ("total", plan.total.into()),
        ("longest", plan.longest.into()),
    ];
    entries.extend(plan.context.unit.map(|unit| ("unit", unit.word().into())));
    let own_unit = plan.context.duration_unit.filter(|_| plan.context.has_timetable);
    entries.extend(own_unit.map(|unit| ("duration_unit", unit.word().into())));
    entries.extend(
        plan.context
            .distance_unit
            .filter(|_| plan.routes.iter().any(|it| it.distance.is_some()))
            .map(|it| ("distance_unit", it.word().into())),
    );
    entries.extend(plan.context.origin.as_deref().map(|origin| ("origin", origin.into())));
    let has_loads = plan.solved_with.demand.is_some() || plan.carries_loads();
    let unserved = plan
        .unserved
        .iter()
        .map(|it| Json::object([("name", it.name().into()), ("reason", it.reason().into())]));
    if plan.by_paper {
        entries.push(("guarantee", plan.guarantee.as_ref().map(write_guarantee).into()));
    }
    if let Some(lp) = plan.lp {
        entries.extend([("lp", lp.into()), ("lp_ratio", plan.lp_ratio().into())]);
    }
    entries.extend([
        ("routes", Json::list((0..plan.routes.len()).map(|it| write_route(plan, it, has_loads)))),
        ("unserved", Json::list(unserved)),
    ]);
    for (key, count) in
        [("fewest_vehicles", plan.fewest_vehicles), ("most_served", plan.most_served)]
    {
        entries.extend(count.map(|count| (key, count.into())));
    }
    entries.extend(plan.changes.as_ref().map(|it| ("changes", write_changes(it))));
    entries.extend([
        ("solved_with", write_settings(&plan.recorded())),
        ("seconds", ((plan.seconds * 1e6).round() / 1e6).into()),
    ]);
    Json::object(entries).to_string()
}

fn write_changes(changes: &crate::model::Changes) -> Json {
    let names = |names: &[String]| Json::list(names.iter().map(String::as_str));
    let moved = changes.moved.iter().map(|it| {
        Json::object(
            [("name", &it.name), ("from", &it.from), ("to", &it.to)]
                .map(|(key, it)| (key, it.as_str().into())),
        )
    });
    let shifted = changes
        .shifted
        .iter()
        .map(|it| Json::object([("name", it.name.as_str().into()), ("by", it.by.into())]));
    Json::object([
        ("added", names(&changes.added)),
        ("dropped", names(&changes.dropped)),
        ("moved", Json::list(moved)),
        ("shifted", Json::list(shifted)),
    ])
}

fn write_guarantee(guarantee: &Guarantee) -> Json {
    let entries = [
        ("algorithm", guarantee.algorithm.into()),
        ("factor", guarantee.factor.amount().into()),
        ("against", if guarantee.against_lp { "lp" } else { "optimum" }.into()),
    ];
    let most_routes = guarantee.most_routes.map(|most| ("most_routes", most.into()));
    Json::object(entries.into_iter().chain(most_routes))
}

fn write_route(plan: &Plan, index: usize, has_loads: bool) -> Json {
    let route = &plan.routes[index];
    let numbers = |rows: &[usize]| Json::list(rows.iter().map(|&row| plan.number(row)));
    let mut entries = vec![
        ("vehicle", route.vehicle().into()),
        ("path", numbers(&route.path)),
        ("names", Json::list(route.names.iter().map(String::as_str))),
    ];
    entries.extend(route.driver.as_deref().map(|driver| ("driver", driver.into())));
    if let Some(walk) = route.walk() {
        entries.extend([("walk", numbers(walk)), ("walk_names", Json::list(plan.walk(route)))]);
    }
    if plan.context.departure.is_some() {
        let times = route
            .visits
            .iter()
            .filter_map(|visit| Some(plan.context.moment(visit.timing?.arrival)));
        entries.push(("arrivals", Json::list(times.map(|time| Json::Text(time.to_string())))));
    }
    entries.push(("cost", route.cost.into()));
    if has_loads {
        entries.push((
            "load",
            write_loads([route.load].into_iter().chain(route.further_loads.iter().copied())),
        ));
    }
    if route.fixed_cost() > 0.0 {
        entries.push(("fixed_cost", route.fixed_cost.into()));
    }
    entries.extend(visits::write(plan, index, has_loads));
    Json::object(entries)
}

/// A limit that all vehicles share stands once. Without limits, the first release can read it.
fn write_settings(settings: &SolvedWith) -> Json {
    let mut shared = settings.shared_limits();
    let shared_keys = shared.given();
    let write_vehicle = |vehicle: &FleetVehicle| {
        let sides = [
            ("name", vehicle.name.as_str().into()),
            ("start", vehicle.start.map(Location::index).into()),
            ("end", vehicle.end.map(Location::index).into()),
        ];
        let is_own = |(key, _): &(&str, Json)| !shared_keys.contains(key);
        Json::object(
            sides.into_iter().chain(write_limits(&vehicle.limits).into_iter().filter(is_own)),
        )
    };
    let mut entries = vec![("vehicles", Json::list(settings.vehicles.iter().map(write_vehicle)))];
    entries.extend(settings.auto_vehicles.then(|| ("auto_vehicles", true.into())));
    entries.push(("ends", settings.ends.word().into()));
    shared.min_stops.get_or_insert(0);
    entries.extend(write_limits(&shared));
    for (key, figures) in [("service", &settings.service), ("demand", &settings.demand)] {
        entries.extend(figures.as_ref().map(|figures| (key, write_per_stop(figures))));
    }
    entries.extend(settings.depart.map(|time| ("depart", time.into())));
    entries.extend(settings.step.map(|step| (step.key(), step.size().into())));
    entries.extend([
        ("revisit", settings.revisit.into()),
        ("rounding", settings.rounding.into()),
        ("left_out", Json::list(settings.left_out.iter().map(|location| location.index()))),
    ]);
    Json::object(entries)
}

pub(in crate::formats) fn read(text: Stream) -> Result<StatedPlan, Error> {
    let root = parse_whole(text)?;
    let plan = Field::root(&root).object()?;

    if let Some(version) = plan.optional("version", |version| version.count())?
        && version != VERSION
    {
        let cause =
            format!("the plan is in version {version} of the format, but only {VERSION} is known");
        return Err(Error::bad_input(cause)
            .fix("check it with the fleetbound that wrote it, or a newer one"));
    }
    let routes = plan.required("routes").map_err(|error| match plan.get("costs") {
        Some(_) => error.fix("this looks like a problem: name the problem first, then the plan"),
        None => error.fix(r#"the least plan is {"routes": [{"path": [0, 1, 2, 0]}]}"#),
    })?;
    let mut stated = StatedPlan {
        routes: routes.list(read_route)?,
        by_node: true,
        by_paper: plan.get("guarantee").is_some(),
        claims: Claims {
            status: plan.optional("status", Field::keyword)?,
            value: plan.optional("value", Field::number)?,
            total: plan.optional("total", Field::number)?,
            longest: plan.optional("longest", Field::number)?,
            lower_bound: plan.optional("lower_bound", Field::number)?,
            gap: plan.optional("gap", Field::number)?,
            unserved: plan
                .optional("unserved", |all| all.list(|it| it.object()?.required("name")?.text()))?,
        },
        ..StatedPlan::default()
    };
    if let Some(solved_with) = plan.optional("solved_with", Field::object)? {
        read_settings(solved_with, &mut stated)?;
    }
    stated.settings.objective = plan.optional("objective", Field::keyword)?;
    Ok(stated)
}

fn read_route(field: Field) -> Result<StatedRoute, Error> {
    let (route, rows) = (field.object()?, |rows: Field| rows.list(|row| row.count()));
    let timed = visits::read(&route)?;
    Ok(StatedRoute {
        path: match timed.visits {
            Some(_) => route.optional("path", rows)?.unwrap_or_default(),
            None => rows(route.required("path")?)?,
        },
        walk: route.optional("walk", rows)?,
        vehicle: route.optional("vehicle", Field::text)?,
        names: route.optional("names", |names| names.list(Field::text))?,
        cost: route.optional("cost", Field::number)?,
        load: route.optional("load", read_loads)?.flatten().map(|loads| loads.0[0]),
        fixed_cost: route.optional("fixed_cost", Field::number)?,
        ..timed
    })
}

/// Other keys of a plan may be unknown, but here one would be a limit that goes unchecked.
/// `left_out` is only for the reader's information: a plan cannot excuse itself from a stop.
fn read_settings(settings: Object, plan: &mut StatedPlan) -> Result<(), Error> {
    let settings = settings.only(&[&SETTINGS_KEYS, Limits::KEYS].concat())?;
    let json = InJson::default();
    plan.limits = json.keys(|key| settings.get(key))?;
    plan.limits.check(|key| format!("solved_with.{key}"))?;
    plan.auto_vehicles = settings.optional("auto_vehicles", Field::flag)?.unwrap_or(false);
    plan.fleet = settings.optional("vehicles", |fleet| fleet.list(|it| json.vehicle(it)))?;
    if let Some(fleet) = plan.fleet.as_ref().filter(|_| !plan.auto_vehicles) {
        check_fleet_size(fleet.len()).map_err(|error| error.at("solved_with.vehicles"))?;
    }
    plan.settings = Settings {
        objective: None,
        ends: settings.optional("ends", Field::keyword)?,
        service: settings.optional("service", read_per_stop)?,
        demand: settings.optional("demand", read_per_stop)?,
        revisit: settings.optional("revisit", Field::flag)?,
        rounding: settings.optional("rounding", Field::flag)?,
        step: (settings.optional("round_to", figure)?.map(Step::Nearest))
            .or(settings.optional("truncate_to", figure)?.map(Step::Down)),
        depart: settings.optional("depart", figure)?,
    };
    Ok(())
}
