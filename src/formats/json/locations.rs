//! A problem's `locations`: a name and a position for each row.

use super::field::{Field, Object};
use crate::formats::Spots;
use crate::formats::ceilings::check_place_count;
use crate::model::{Error, LatLon, Positions};

pub(super) fn read(field: Field) -> Result<Spots, Error> {
    let places = field.clone().list(|it| it.object()?.only(&["name", "lat", "lon", "x", "y"]))?;
    check_place_count(places.len()).map_err(|error| field.locate(error))?;
    let empty = || field.locate(Error::bad_input("the list is empty").fix("give one for each row"));
    let first = places.first().ok_or_else(empty)?;
    let pairs = |axes: [(&str, f64); 2]| {
        let figure = |field: Field, most: f64| match field.clone().number()? {
            figure if figure.abs() <= most => Ok(figure),
            _ => Err(field.mismatch(&format!("a number from -{most} to {most}"))),
        };
        let pair = |place: &Object| {
            let [one, other] = axes.map(|(key, most)| figure(place.required(key)?, most));
            Ok([one?, other?])
        };
        places.iter().map(pair).collect::<Result<Vec<_>, Error>>()
    };
    let has = |keys: [&str; 2]| {
        places.iter().any(|place| keys.iter().any(|key| place.get(key).is_some()))
    };
    let positions = if first.get("lat").is_some() || !has(["x", "y"]) && has(["lat", "lon"]) {
        let places = pairs([("lat", 90.0), ("lon", 180.0)])?.into_iter();
        Some(Positions::Earth(places.map(|[lat, lon]| LatLon { lat, lon }).collect()))
    } else {
        has(["x", "y"])
            .then(|| pairs([("x", 1e15), ("y", 1e15)]).map(Positions::Plane))
            .transpose()?
    };
    let name = |(row, place): (usize, &Object)| {
        Ok(place.optional("name", Field::text)?.unwrap_or_else(|| row.to_string()))
    };
    let names = places.iter().enumerate().map(name).collect::<Result<_, Error>>()?;
    Ok(Spots { names, positions, ..Spots::default() })
}

/// The rows of the tasks that are `kerbside`. What is malformed is refused when the tasks are read.
pub(super) fn kerbside(problem: &Object, names: &[String]) -> Vec<usize> {
    let items =
        |key| problem.get(key).and_then(|all| all.list(Field::object).ok()).unwrap_or_default();
    let ends = items("shipments")
        .into_iter()
        .flat_map(|it| ["pickup", "delivery"].map(|end| it.get(end)?.object().ok()));
    let row = |task: Object| {
        let at = task.get("kerbside")?.flag().ok().filter(|&it| it).and(task.get("at"))?;
        at.count()
            .ok()
            .or_else(|| names.iter().position(|name| at.clone().text().as_ref() == Ok(name)))
    };
    items("stops").into_iter().chain(ends.flatten()).filter_map(row).collect()
}
