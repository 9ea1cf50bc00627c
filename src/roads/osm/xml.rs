//! An extract in OSM XML, as the map's website, Overpass and editors save a town.

use std::io::BufRead;

use osmpbf::RelMemberType;
use quick_xml::events::{BytesStart, Event};

use super::elements::{Element, Member, Shape};
use super::point::Point;
use crate::model::Error;

pub(super) fn read(text: impl BufRead) -> Result<Vec<Element>, Error> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(text), Vec::new());
    // An editor keeps what was deleted, with its tags.
    let (mut all, mut is_deleted) = (Vec::<Element>::new(), false);
    loop {
        buffer.clear();
        let start = reader.buffer_position();
        let damaged = || {
            Error::bad_input(format!("the extract is cut off or damaged after byte {start}"))
                .fix("download or copy it again")
        };
        let tag = match reader.read_event_into(&mut buffer).map_err(|_| damaged())? {
            Event::Start(tag) | Event::Empty(tag) => tag,
            Event::End(tag) if tag.name().as_ref() == "osm" => return Ok(all),
            Event::Eof => return Err(damaged()),
            _ => continue,
        };
        let id = |key| attribute(&tag, key).and_then(|it| it.parse().ok()).ok_or_else(damaged);
        let text = |key| attribute(&tag, key).unwrap_or_default();
        let shape = match (tag.name().as_ref(), all.last_mut().filter(|_| !is_deleted)) {
            ("node", _) => Shape::Node(point(&tag)),
            ("way", _) => Shape::Way(Vec::new()),
            ("relation", _) => Shape::Relation(Vec::new()),
            (name, last) => {
                match (name, last) {
                    ("tag", Some(last)) => last.tags.push((text("k"), text("v"))),
                    ("nd", Some(Element { shape: Shape::Way(steps), .. })) => {
                        steps.push((id("ref")?, point(&tag)))
                    }
                    ("member", Some(Element { shape: Shape::Relation(members), .. })) => {
                        let kind = match &*text("type") {
                            "node" => RelMemberType::Node,
                            "way" => RelMemberType::Way,
                            _ => RelMemberType::Relation,
                        };
                        members.push(Member { kind, id: id("ref")?, role: text("role") });
                    }
                    _ => {}
                }
                continue;
            }
        };
        is_deleted = text("action") == "delete" || text("visible") == "false";
        all.extend((!is_deleted).then_some(Element { id: id("id")?, tags: Vec::new(), shape }));
    }
}

fn attribute(tag: &BytesStart, key: &str) -> Option<String> {
    quick_xml::escape::unescape(&tag.try_get_attribute(key).ok()??.value).ok().map(Into::into)
}

fn point(tag: &BytesStart) -> Option<Point> {
    let angle = |key| {
        attribute(tag, key)?
            .parse::<f64>()
            .ok()
            .filter(|it| it.is_finite())
            .map(|it| (it * 1e7).round() as i64)
    };
    Point::from_nanodegrees(angle("lat")?.checked_mul(100)?, angle("lon")?.checked_mul(100)?)
}
