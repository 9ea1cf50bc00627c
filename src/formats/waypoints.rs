//! The places of a GPX or a KML file, as the records of a list.

use std::io::{BufReader, Read};

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};
use serde_json::{Map, Value, json};

use super::foreign::Records;
use super::table::Table;
use crate::model::Error;

/// The elements that are one place each. A route's points count only where there are no waypoints.
const PLACES: [&str; 2] = ["wpt", "Placemark"];
const OF_ROUTES: &str = "rtept";
/// Those of their children that are columns.
const TEXTS: [&str; 8] =
    ["name", "desc", "description", "cmt", "address", "phoneNumber", "value", "SimpleData"];

#[derive(Default)]
struct Place {
    point: Value,
    is_line: bool,
    properties: Map<String, Value>,
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let value = tag.try_get_attribute(name).ok()??.value;
    quick_xml::escape::unescape(&value).ok().map(Into::into)
}

pub(super) fn read(xml: &mut dyn Read) -> Result<Table, Error> {
    let (mut reader, mut buffer) = (Reader::from_reader(BufReader::new(xml)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    let (mut lists, mut place) = ([Vec::new(), Vec::new()], None::<Place>);
    let (mut text, mut label, mut depth) = (String::new(), None, 0usize);
    let malformed = |cause: String| {
        Error::bad_input(format!("malformed XML: {cause}")).fix("export the file again")
    };
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|it| malformed(it.to_string()))? {
            Event::Eof if depth > 0 => return Err(malformed("the file is cut short".into())),
            Event::Eof => break,
            Event::Start(tag) => {
                depth += 1;
                text.clear();
                match tag.local_name().as_ref() {
                    name if PLACES.contains(&name) || name == OF_ROUTES => {
                        let angle = |name| {
                            attribute(&tag, name).and_then(|it| it.trim().parse::<f64>().ok())
                        };
                        place = Some(Place {
                            point: json!([angle("lon"), angle("lat")]),
                            ..Place::default()
                        });
                    }
                    "Data" | "SimpleData" => label = attribute(&tag, "name"),
                    "LineString" | "Polygon" | "Track" => {
                        place.iter_mut().for_each(|it| it.is_line = true)
                    }
                    _ => {}
                }
            }
            Event::Text(part) => text += &part,
            Event::CData(part) => text += &part,
            Event::GeneralRef(name) => {
                text += &quick_xml::escape::unescape(&format!("&{};", &*name)).unwrap_or_default()
            }
            Event::End(tag) => {
                depth = depth.saturating_sub(1);
                match (tag.local_name().as_ref(), &mut place) {
                    ("coordinates", Some(place)) if !place.is_line => {
                        place.point = text
                            .split(',')
                            .take(2)
                            .map(|it| it.trim().parse::<f64>().ok())
                            .collect();
                    }
                    (name, Some(place)) if TEXTS.contains(&name) => {
                        place
                            .properties
                            .entry(label.take().unwrap_or(name.into()))
                            .or_insert(text.trim().into());
                    }
                    (name, _) if PLACES.contains(&name) || name == OF_ROUTES => {
                        lists[usize::from(name == OF_ROUTES)].extend(place.take());
                        super::ceilings::check_place_count(lists[0].len().max(lists[1].len()))?;
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    let places = lists.into_iter().find(|list| !list.is_empty());
    let places = places.ok_or_else(|| {
        Error::bad_input("the file has no waypoints or placemarks")
            .fix("export the places, not only a track")
    })?;
    let mut records = Records::new("places");
    for (index, Place { point, is_line, properties }) in places.into_iter().enumerate() {
        let kind = if is_line && point[0].is_null() { "LineString" } else { "Point" };
        let feature =
            json!({"geometry": {"type": kind, "coordinates": point}, "properties": properties});
        records.push(index, feature).map_err(|error| error.at(format!("places[{index}]")))?;
    }
    Ok(records.into_table(None))
}
