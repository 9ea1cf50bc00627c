//! JSON objects that other programs' users write by hand: a table by names, a list of places under
//! some key, and the data of OR-Tools' examples.

use serde_json::{Map, Value, json};

use super::{Foreign, Records};
use crate::formats::json::read_parsed_problem;
use crate::model::Error;
use crate::model::wording::{listed, quoted};

/// Each key of OR-Tools' examples that has a key of ours.
const OR_TOOLS: [(&str, &str); 4] = [
    ("distance_matrix", "costs"),
    ("time_matrix", "durations"),
    ("demands", "demand"),
    ("service_times", "service"),
];

pub(super) fn read(mut object: Map<String, Value>) -> Result<Foreign, Error> {
    if object.contains_key("distance_matrix") || object.contains_key("time_matrix") {
        return of_or_tools(object);
    }
    let is_list = |value: &Value| {
        value.as_array().is_some_and(|items| items.first().is_some_and(Value::is_object))
    };
    let lists: Vec<String> =
        object.iter().filter(|it| is_list(it.1)).map(|it| it.0.clone()).collect();
    let is_remark = |value: &Value| value.is_string() || value.is_null();
    if let ([key], true) = (&lists[..], object.values().all(|it| is_list(it) || is_remark(it))) {
        let mut records = Records::new("");
        let items = object
            .remove(key)
            .and_then(|it| if let Value::Array(items) = it { Some(items) } else { None });
        items
            .into_iter()
            .flatten()
            .enumerate()
            .try_for_each(|(index, item)| records.push(index, item))?;
        return Ok(Foreign::Records(records.into_table(None)));
    }
    let keys = listed(object.keys().map(|key| quoted(key)), "and");
    Err(Error::bad_input(format!("a problem has none of the keys {keys}")).fix(
        "give its table as costs or its places as locations, each with a name, lat and lon, and then stops and vehicles",
    ))
}

/// Whether each of the `entries` is a row of costs, by the names of the others.
pub(super) fn by_names(entries: &[(String, Value)]) -> Option<Result<Foreign, Error>> {
    let names: Vec<&String> = entries.iter().map(|(name, _)| name).collect();
    let rows: Vec<_> = entries.iter().map(|(_, row)| row.as_object()).collect::<Option<_>>()?;
    let known = std::collections::HashSet::<&String>::from_iter(names.iter().copied());
    let is_cost =
        |(to, cost): (&String, &Value)| known.contains(to) && (cost.is_number() || cost.is_null());
    if names.len() < 2 || !rows.iter().copied().flatten().all(is_cost) {
        return None;
    }
    let row = |row: &&Map<_, _>| {
        Value::from_iter(names.iter().map(|&to| row.get(to).cloned().unwrap_or_default()))
    };
    let problem = || json!({"names": names, "costs": Value::from_iter(rows.iter().map(row))});
    Some(crate::formats::ceilings::check_table_size(names.len()).and_then(|_| ours(problem())))
}

fn ours(problem: Value) -> Result<Foreign, Error> {
    read_parsed_problem([None, None], problem).map(|it| Foreign::Problem(it.into()))
}

fn of_or_tools(mut data: Map<String, Value>) -> Result<Foreign, Error> {
    let mut problem = Map::from_iter(
        OR_TOOLS.iter().filter_map(|&(theirs, own)| Some((own.into(), data.remove(theirs)?))),
    );
    let [count, capacities, depot, starts, ends, windows, pairs] = [
        "num_vehicles",
        "vehicle_capacities",
        "depot",
        "starts",
        "ends",
        "time_windows",
        "pickups_deliveries",
    ]
    .map(|key| data.remove(key));
    if let Some(key) = data.keys().next() {
        return Err(Error::bad_input(format!("unknown key {}", quoted(key)))
            .fix("remove it, or state the problem in fleetbound's own JSON"));
    }
    let length = |list: &Option<Value>| list.as_ref()?.as_array().map(Vec::len);
    let count = count
        .and_then(|it| it.as_u64())
        .map(|it| it as usize)
        .or(length(&capacities))
        .or(length(&starts))
        .unwrap_or(1);
    crate::model::check_fleet_size(count).map_err(|error| error.at("num_vehicles"))?;
    let lists = [("vehicle_capacities", &capacities), ("starts", &starts), ("ends", &ends)];
    if let Some((key, _)) =
        lists.iter().find(|(_, list)| list.is_some() && length(list) != Some(count))
    {
        return Err(Error::bad_input(format!(
            "it must be a list of {count}, one for each vehicle"
        ))
        .at(*key));
    }
    let item = |list: &Option<Value>, index: usize| list.as_ref().map(|list| list[index].clone());
    let row = |place: &Value| place.as_u64().map(|it| it as usize);
    let vehicle = |index: usize| {
        let start = item(&starts, index).or(depot.clone()).unwrap_or(0.into());
        let hours = row(&start).and_then(|start| item(&windows, start));
        // There a depot's window binds only the departure.
        let [from, by] = [0, 1].map(|side| hours.as_ref().map(|it| it[side].clone()));
        json!({"end": item(&ends, index).unwrap_or(start.clone()), "start": start, "capacity": item(&capacities, index),
            "hours": from.map(|from| json!([from, null])), "leave_by": by, "stays_if_idle": true})
    };
    let fleet: Vec<Value> = (0..count).map(vehicle).collect();
    if windows.is_some() || pairs.is_some() {
        let size = problem
            .get("costs")
            .or(problem.get("durations"))
            .and_then(Value::as_array)
            .map_or(0, Vec::len);
        let pairs = pairs.and_then(|it| it.as_array().cloned()).unwrap_or_default();
        let task = |at: &Value| json!({"at": at, "windows": row(at).and_then(|at| item(&windows, at)).map(|it| [it])});
        let taken = fleet
            .iter()
            .flat_map(|it| [&it["start"], &it["end"]])
            .chain(pairs.iter().flat_map(|it| [&it[0], &it[1]]));
        let taken: std::collections::HashSet<_> = taken.filter_map(row).collect();
        if !pairs.is_empty() && (problem.contains_key("demand") || problem.contains_key("service"))
        {
            return Err(Error::bad_input("they cannot be read beside demands or service times")
                .at("pickups_deliveries")
                .fix("state them as shipments"));
        }
        problem.insert(
            "stops".into(),
            (0..size).filter(|it| !taken.contains(it)).map(|it| task(&it.into())).collect(),
        );
        problem.insert(
            "shipments".into(),
            pairs
                .iter()
                .map(|it| json!({"pickup": task(&it[0]), "delivery": task(&it[1])}))
                .collect(),
        );
    }
    problem.insert("vehicles".into(), fleet.into());
    ours(problem.into())
}
