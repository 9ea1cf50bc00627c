//! JSON from other programs: map services' replies, GeoJSON, and bare lists of rows or records.

mod document;
mod elements;
mod features;
mod reply;
mod rows;

use std::fmt;

use serde::de::{Deserializer, IgnoredAny, MapAccess, Visitor};

use super::cost_table::CostTable;
use super::input::Stream;
use super::json::{Document, is_problem_key, read_parsed_problem};
use super::reading::Reading;
use super::table::Table;
use crate::model::Error;

pub(super) enum Foreign {
    Costs(CostTable),
    Records(Table),
    /// One of ours after all, whose first keys lie beyond the head.
    Problem(Box<Document>),
}

/// Any of these keys marks an object as a reply or as GeoJSON.
const TELLING: [&str; 19] = [
    "code",
    "durations",
    "distances",
    "times",
    "weights",
    "sources",
    "destinations",
    "sources_to_targets",
    "solution",
    "rows",
    "origin_addresses",
    "destination_addresses",
    "error",
    "error_message",
    "message",
    "job_id",
    "type",
    "features",
    "status",
];

/// Whether the JSON that begins with `head` is for this module, and not a problem in our format.
pub(super) fn is_foreign(head: &[u8]) -> bool {
    let mut keys = Keys(Vec::new());
    // The head may end anywhere, and the keys up to there are all that is asked for.
    let _ = serde_json::Deserializer::from_slice(head).deserialize_map(&mut keys);
    let is_telling = keys.0.iter().any(|key| TELLING.contains(&key.as_str()));
    head.trim_ascii_start().starts_with(b"[")
        || is_telling && !keys.0.iter().any(|key| is_problem_key(key))
}

struct Keys(Vec<String>);

impl<'de> Visitor<'de> for &mut Keys {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        while let Some(key) = entries.next_key()? {
            self.0.push(key);
            entries.next_value::<IgnoredAny>()?;
        }
        Ok(())
    }
}

pub(super) fn read(text: Stream, reading: &Reading) -> Result<Foreign, Error> {
    let mut document = document::read(text, reading.cost)?;
    let has = |table: &str| document.streamed.iter().any(|key| key == table);
    if (has("durations") || has("distances") && document.rest.contains_key("costs"))
        && document.rest.keys().any(|it| is_problem_key(it))
    {
        let mut tables = [None, None];
        let squares = [
            document.tables.times.take(),
            document.tables.distances.take().or(document.tables.spare.take()),
        ];
        for ((table, square), key) in tables.iter_mut().zip(squares).zip(["durations", "distances"])
        {
            let unread =
                || Error::bad_input(format!("the {key} are missing, or --cost passes them over"));
            *table = has(key).then(|| square.ok_or_else(unread)?.finish()).transpose()?;
        }
        // The other tables are refused by their keys.
        let others =
            document.streamed.into_iter().filter(|key| key != "durations" && key != "distances");
        document.rest.extend(others.map(|key| (key, serde_json::Value::Null)));
        return read_parsed_problem(tables, document.rest.into())
            .map(|it| Foreign::Problem(it.into()));
    }
    match document.records.take() {
        Some(records) => Ok(Foreign::Records(records.into_table(document.rest.get("crs")))),
        None => reply::read(document, reading).map(Foreign::Costs),
    }
}
