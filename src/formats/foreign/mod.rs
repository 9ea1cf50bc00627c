//! JSON from other programs: map services' replies, GeoJSON, and bare lists of rows or records.

mod document;
mod elements;
mod features;
mod reply;
mod rows;
mod shapes;

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Visitor};

use super::cost_table::CostTable;
use super::input::Input;
use super::json::{Document, Failure, is_near_key, is_problem_key, parse, read_parsed_problem};
use super::reading::Reading;
use super::table::Table;
use crate::model::Error;

pub(super) use features::Records;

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

/// The keys of the object that begins with `head`, as far as that goes.
pub(super) fn first_keys(head: &[u8]) -> Vec<String> {
    let mut keys = Keys(Vec::new());
    // The head may end anywhere, and the keys up to there are all that is asked for.
    let _ = serde_json::Deserializer::from_slice(head).deserialize_map(&mut keys);
    keys.0
}

/// Whether the JSON that begins with `head` is for this module, and not a problem in our format.
pub(super) fn is_foreign(head: &[u8]) -> bool {
    let keys = first_keys(head);
    let is_telling = keys.iter().any(|key| TELLING.contains(&key.as_str()));
    head.trim_ascii_start().starts_with(b"[")
        || is_telling && !keys.iter().any(|key| is_problem_key(key))
        || is_homemade(head)
}

/// Whether the object that begins with `head` is neither a reply nor a problem of ours.
fn is_homemade(head: &[u8]) -> bool {
    let keys = first_keys(head);
    let has_positions = head.windows(4).any(|it| it.eq_ignore_ascii_case(b"\"lat"));
    if let ([only], true) =
        (&keys[..], has_positions && head.len() < crate::formats::input::HEAD_BYTES as usize)
    {
        return only != "locations" && !TELLING.contains(&only.as_str());
    }
    let is_of_or_tools =
        keys.iter().any(|key| ["distance_matrix", "time_matrix", "num_vehicles"].contains(&&**key));
    is_of_or_tools
        || !keys.is_empty()
            && !keys.iter().any(|key| is_near_key(key) || TELLING.contains(&key.as_str()))
}

/// An object's entries, in their order.
struct Entries;

impl<'de> Visitor<'de> for Entries {
    type Value = Vec<(String, serde_json::Value)>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect()
    }
}

impl<'de> DeserializeSeed<'de> for Entries {
    type Value = Vec<(String, serde_json::Value)>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_map(self)
    }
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

pub(super) fn read(Input { text, head, .. }: Input, reading: &Reading) -> Result<Foreign, Error> {
    if is_homemade(&head) {
        let entries = parse(text, Entries).map_err(|it| Failure::default().explain(it))?;
        return shapes::by_names(&entries)
            .unwrap_or_else(|| shapes::read(entries.into_iter().collect()));
    }
    let mut document = document::read(text)?;
    let has = |table: &str| document.streamed.iter().any(|key| key == table);
    if (has("durations") || has("distances") && document.rest.contains_key("costs"))
        && document.rest.keys().any(|it| is_problem_key(it))
    {
        let mut tables = [None, None];
        let squares = [document.tables.times.take(), document.tables.distances.take()];
        for ((table, square), key) in tables.iter_mut().zip(squares).zip(["durations", "distances"])
        {
            let unread = || Error::bad_input(format!("the {key} are missing"));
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
