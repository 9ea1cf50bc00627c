//! A plan as GeoJSON (RFC 7946): a line for each route, then a point for each call, and for
//! the work that is left out.

use std::io::{self, Write};

use super::stop_list::Columns;
use super::{OSM_CREDIT, degrees};
use crate::formats::json::Json;
use crate::formats::stop_list::UNSERVED;
use crate::model::{LatLon, Plan};

pub(crate) fn geojson(plan: &Plan, places: &[LatLon], out: &mut dyn Write) -> io::Result<()> {
    let lines = plan.routes.iter().filter_map(|route| {
        let mut line = plan.course(route, places).line;
        // Stops at the start's own address make a route that goes nowhere.
        if let [only] = line[..]
            && !route.is_idle()
        {
            line.push(only);
        }
        let mut properties = vec![
            ("vehicle", route.vehicle().into()),
            ("kind", "route".into()),
            ("stops", route.stop_count.into()),
            ("cost", route.cost.into()),
        ];
        properties.extend(plan.context.unit.map(|unit| ("unit", unit.name().into())));
        properties.extend(plan.has_loads().then(|| ("load", route.load.into())));
        (line.len() > 1).then(|| feature(geometry_of(&line), Json::object(properties)))
    });
    let columns = &Columns::of_calls(plan, "");
    let points = plan.routes.iter().enumerate().flat_map(|(index, route)| {
        plan.calls(index).into_iter().map(move |call| {
            let values = columns.row(route, &call).into_iter().map(Json::from);
            let properties = Json::Object(columns.headings.iter().cloned().zip(values).collect());
            feature(geometry("Point", position(places[call.visit.row])), properties)
        })
    });
    let unserved = plan.unserved.iter().filter_map(|it| {
        let properties = [("kind", UNSERVED), ("name", it.name()), ("reason", it.reason())];
        let properties = Json::object(properties.map(|(key, text)| (key, text.into())));
        Some(feature(geometry("Point", position(places[it.row?])), properties))
    });
    let mut collection = vec![("type", "FeatureCollection".into())];
    collection.extend(plan.context.streets.as_ref().map(|_| ("attribution", OSM_CREDIT.into())));
    collection.push(("features", Json::list(lines.chain(points).chain(unserved))));
    // `<` only occurs within strings. Escaped, it ends no script that the file is pasted into.
    writeln!(out, "{}", Json::object(collection).to_string().replace('<', r"\u003c"))
}

fn feature(geometry: Json, properties: Json) -> Json {
    Json::object([("type", "Feature".into()), ("properties", properties), ("geometry", geometry)])
}

fn geometry(kind: &str, coordinates: Json) -> Json {
    Json::object([("type", kind.into()), ("coordinates", coordinates)])
}

fn position(place: LatLon) -> Json {
    Json::list([place.lon, place.lat].map(degrees))
}

fn geometry_of(line: &[LatLon]) -> Json {
    let positions = |part: &Vec<LatLon>| Json::list(part.iter().copied().map(position));
    match &cut_at_antimeridian(line)[..] {
        [whole] => geometry("LineString", positions(whole)),
        parts => geometry("MultiLineString", Json::list(parts.iter().map(positions))),
    }
}

/// A map would draw an uncut step from 179° to -179° around the world.
fn cut_at_antimeridian(line: &[LatLon]) -> Vec<Vec<LatLon>> {
    let (mut parts, mut part) = (Vec::new(), line[..1].to_vec());
    for (from, &to) in line.iter().zip(&line[1..]) {
        let apart = (to.lon - from.lon).abs();
        if apart > 180.0 {
            let edge = 180f64.copysign(from.lon);
            let share = (edge - from.lon).abs() / (360.0 - apart).max(f64::MIN_POSITIVE);
            let lat = from.lat + share * (to.lat - from.lat);
            part.push(LatLon { lat, lon: edge });
            parts.push(std::mem::replace(&mut part, vec![LatLon { lat, lon: -edge }]));
        }
        part.push(to);
    }
    parts.push(part);
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_where_it_crosses_the_antimeridian() {
        let at = |lat, lon| LatLon { lat, lon };
        let (west, east) = (at(-16.0, 179.0), at(-20.0, -177.0));
        let parts = [[west, at(-17.0, 180.0)], [at(-17.0, -180.0), east]];
        assert_eq!(cut_at_antimeridian(&[west, east]), parts);
    }
}
