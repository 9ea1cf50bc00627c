//! Makes sense of a map service's reply: its complaint, or its table with unit, names and places.

use std::collections::HashSet;

use serde_json::Value;

use super::document::Document;
use super::rows::Square;
use crate::formats::cost_table::CostTable;
use crate::formats::reading::Reading;
use crate::model::notation::worded;
use crate::model::wording::{counted, listed, quoted};
use crate::model::{Amount, Error, LatLon, Measure, Positions, Spare, Unit};

/// The keys of the services' replies, besides their tables.
const KEYS: [&str; 21] = [
    "code",
    "sources",
    "destinations",
    "targets",
    "locations",
    "units",
    "algorithm",
    "id",
    "shapes",
    "warnings",
    "metadata",
    "info",
    "hints",
    "status",
    "origin_addresses",
    "destination_addresses",
    "fallback_speed_cells",
    "data_version",
    "uuid",
    "job_id",
    "attribution",
];

/// About 100 m. A service may put one place on two sides of a street.
const SAME_PLACE_DEGREES: f64 = 0.001;

/// In seconds or metres. More from a place to itself suggests that it is two places.
const MOST_ON_DIAGONAL: f64 = 10.0;

/// In metres from a place to its road.
const FAR_FROM_ROAD: f64 = 500.0;
const OFF_THE_MAP: f64 = 50_000.0;

const SAME_PLACES: &str = "ask for the same places, in the same order, as origins and destinations";

pub(super) fn read(document: Document, reading: &Reading) -> Result<CostTable, Error> {
    let Document { mut tables, elements, rest, .. } = document;
    let rest = Value::Object(rest);
    check_success(&rest)?;
    if !elements.is_empty() {
        elements.fill(&mut tables)?;
    }
    let mut guesses = Vec::new();
    let spare = |unit: Unit, square: Square| Spare::new(unit, || square.finish());
    let (square, unit, spare) = match (reading.cost, tables.times, tables.distances, tables.others)
    {
        (None | Some(Measure::Time), Some(times), distances, _) => {
            let distances = unit_of_distances(&rest).ok().zip(distances);
            (times, Some(Unit::Seconds), distances.map(|(unit, square)| spare(unit, square)))
        }
        (wanted @ (None | Some(Measure::Distance)), times, Some(distances), _) => {
            let guess = "the reply has no times, so the costs are distances";
            guesses.extend(wanted.is_none().then(|| guess.into()));
            (distances, Some(unit_of_distances(&rest)?), times.map(|it| spare(Unit::Seconds, it)))
        }
        (wanted, .., Some(others)) if wanted.is_none() || tables.is_bare => (others, None, None),
        _ => return Err(no_table(&rest, reading.cost)),
    };
    check_snapping(&rest, &mut guesses)?;
    let (no_routes, diagonal) = (square.no_routes, square.largest_on_diagonal);
    let costs = square.finish()?;
    if tables.is_bare {
        return Ok(CostTable::new(costs, guesses));
    }
    if no_routes > 0 {
        let why = listed(tables.remarks.iter().map(|it| quoted(it)), "and");
        let why = if why.is_empty() { why } else { format!(" ({why})") };
        guesses.push(format!("no route was found for {}{why}", counted(no_routes, "pair")));
    }
    if diagonal * unit.map_or(1.0, Unit::size) > MOST_ON_DIAGONAL {
        guesses.push(format!(
            "a place is {diagonal} from itself, so the destinations may not be the origins"
        ));
    }
    if let Some(cells @ [_, ..]) = rest["fallback_speed_cells"].as_array().map(Vec::as_slice) {
        guesses.push(format!(
            "the service estimated {} from straight lines",
            counted(cells.len(), "cost")
        ));
    }
    let has_traffic = tables.has_traffic && unit == Some(Unit::Seconds);
    guesses.extend(has_traffic.then(|| "the times are those in traffic".into()));
    let keys = rest.as_object().into_iter().flatten().map(|(key, _)| key.as_str());
    let unknown: Vec<&str> = keys.filter(|key| !KEYS.contains(key)).collect();
    let rules: Vec<_> =
        unknown.iter().filter(|key| looks_like_rule(key)).map(|it| quoted(it)).collect();
    if !rules.is_empty() {
        return Err(Error::bad_input(format!("a map reply has no {}", listed(rules, "or"))).fix(
            "if it is a problem, call its table costs, and state the rest as demand, capacity, stops or vehicles",
        ));
    }
    let unknown: Vec<String> = unknown.into_iter().map(quoted).collect();
    guesses.extend(
        (!unknown.is_empty())
            .then(|| format!("not read, and binding nothing: {}", listed(unknown, "and"))),
    );

    let positions =
        places(&rest)?.filter(|places| places.len() == costs.size()).map(Positions::Earth);
    let names = addresses(&rest)?.filter(|names| names.len() == costs.size());
    Ok(CostTable {
        names,
        has_borrowed_names: true,
        unit,
        spare,
        positions,
        ..CostTable::new(costs, guesses)
    })
}

fn looks_like_rule(key: &str) -> bool {
    let words =
        ["demand", "capacit", "window", "vehicle", "truck", "depot", "service_time", "pickup"];
    words.iter().any(|word| key.to_lowercase().contains(word))
}

/// A server answers for any place on Earth, from the nearest road that it has.
fn check_snapping(reply: &Value, guesses: &mut Vec<String>) -> Result<(), Error> {
    let gap = |it: &Value| it["distance"].as_f64().or(it["snapped_distance"].as_f64());
    let gaps = reply["sources"].as_array().into_iter().flatten().map(|it| gap(it).unwrap_or(0.0));
    let Some((index, metres)) = gaps.enumerate().max_by(|one, other| one.1.total_cmp(&other.1))
    else {
        return Ok(());
    };
    let cause = format!(
        "place {index} lies {} from its road",
        worded(Amount::Real(metres), Some(Unit::Metres))
    );
    if metres > OFF_THE_MAP {
        let fix = "the server's map may not cover it, or latitude and longitude may be swapped";
        return Err(Error::bad_input(cause).at("sources").fix(fix));
    }
    guesses.extend((metres > FAR_FROM_ROAD).then_some(cause));
    Ok(())
}

fn check_success(reply: &Value) -> Result<(), Error> {
    let text = |pointer: &str| reply.pointer(pointer).and_then(Value::as_str);
    let code = text("/code").filter(|code| !code.eq_ignore_ascii_case("ok"));
    let code = code.or(text("/status").filter(|status| !["OK", "finished"].contains(status)));
    if matches!(code, Some("waiting" | "processing")) {
        return Err(
            Error::bad_input("the service had not finished the table").fix("fetch it again")
        );
    }
    let message =
        ["/error/message", "/error", "/error_message", "/message"].into_iter().find_map(text);
    let said = match (message, code.or(text("/error/status"))) {
        (Some(message), Some(code)) => format!("{message} ({code})"),
        (Some(said), None) | (None, Some(said)) => said.into(),
        (None, None) => return Ok(()),
    };
    let said: String = said.chars().take(1000).collect();
    Err(Error::bad_input(format!("the service replied with an error: {said}"))
        .fix("mend the request, and save the new reply"))
}

fn no_table(reply: &Value, wanted: Option<Measure>) -> Error {
    match (reply["type"].as_str(), wanted) {
        (Some(kind), _) => {
            Error::bad_input(format!("the file is a {}, with no features", quoted(kind)))
                .fix("give a GeoJSON FeatureCollection of points")
        }
        (_, None) => Error::bad_input("the file holds no table of costs")
            .fix("give a list of rows, or the reply of a service's matrix or table request"),
        (_, Some(wanted)) => {
            let wanted = if wanted == Measure::Time { "times" } else { "distances" };
            Error::bad_input(format!("the reply has no {wanted}"))
                .fix("ask the service for them, or leave out --cost")
        }
    }
}

/// Valhalla and openrouteservice name theirs. The others' are metres.
fn unit_of_distances(reply: &Value) -> Result<Unit, Error> {
    let named = ["/units", "/metadata/query/units", "/info/query/units"].into_iter();
    let Some(word) = named.filter_map(|pointer| reply.pointer(pointer)?.as_str()).next() else {
        return Ok(Unit::Metres);
    };
    Unit::spelled(word, Measure::Distance).ok_or_else(|| {
        Error::bad_input(format!("unknown unit {}", quoted(word)))
            .at("units")
            .fix("ask for m, km or miles")
    })
}

fn places(reply: &Value) -> Result<Option<Vec<LatLon>>, Error> {
    let place = |point: &Value| {
        let lat = point["lat"].as_f64().or(point["location"][1].as_f64());
        let lon = point["lon"].as_f64().or(point["location"][0].as_f64());
        Some(LatLon {
            lat: lat.filter(|it| it.abs() <= 90.0)?,
            lon: lon.filter(|it| it.abs() <= 180.0)?,
        })
    };
    // Older versions of Valhalla wrap the list in another.
    let side = |key: &str| {
        Some(
            reply[key][0]
                .as_array()
                .or(reply[key].as_array())?
                .iter()
                .map(place)
                .collect::<Vec<_>>(),
        )
    };
    let (origins, destinations) = (side("sources"), side("destinations").or(side("targets")));
    let differs = |pair: (&Option<LatLon>, &Option<LatLon>)| match pair {
        (Some(one), Some(other)) => {
            (one.lat - other.lat).abs().max((one.lon - other.lon).abs()) > SAME_PLACE_DEGREES
        }
        _ => false,
    };
    match origins.iter().flatten().zip(destinations.iter().flatten()).position(differs) {
        Some(index) => Err(other_places(index)),
        None => Ok(origins.and_then(|origins| origins.into_iter().collect())),
    }
}

/// Google's, if they can serve as names.
fn addresses(reply: &Value) -> Result<Option<Vec<String>>, Error> {
    let side =
        |key: &str| reply[key].as_array().into_iter().flatten().map(|it| it.as_str().unwrap_or(""));
    if let Some(index) = side("origin_addresses")
        .zip(side("destination_addresses"))
        .position(|(one, other)| one != other)
    {
        return Err(other_places(index));
    }
    let mut seen = HashSet::new();
    Ok(side("origin_addresses")
        .map(|name| (!name.is_empty() && seen.insert(name)).then(|| name.into()))
        .collect())
}

fn other_places(index: usize) -> Error {
    Error::bad_input(format!("origin {index} and destination {index} are different places"))
        .fix(SAME_PLACES)
}
