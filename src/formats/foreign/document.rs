//! Takes a document apart as it streams by: tables and features at once, the small rest as values.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use super::elements::Elements;
use super::features::Records;
use super::rows::{Row, Tables};
use crate::formats::input::Stream;
use crate::formats::json::{Failure, duplicate_key, is_problem_key, parse};
use crate::model::Error;

#[derive(Default)]
pub(super) struct Document {
    pub(super) tables: Tables,
    pub(super) elements: Elements,
    pub(super) records: Option<Records>,
    /// The keys of those three.
    pub(super) streamed: Vec<String>,
    /// The other entries, those of a wrapping object included.
    pub(super) rest: Map<String, Value>,
}

pub(super) fn read(text: Stream) -> Result<Document, Error> {
    let (mut document, mut failure) = (Document::default(), Failure::default());
    let parsed = parse(text, Part { document: &mut document, failure: &mut failure, key: "" });
    parsed.map_err(|complaint| failure.explain(complaint))?;
    if document.rest.get("type").is_some_and(|kind| kind == "Feature") {
        let feature = Value::Object(std::mem::take(&mut document.rest));
        document.records.insert(Records::new("features")).push(0, feature)?;
    }
    Ok(document)
}

/// The value of `key`, or the whole document.
struct Part<'a> {
    document: &'a mut Document,
    failure: &'a mut Failure,
    key: &'a str,
}

const STREAMED: [&str; 8] = [
    "durations",
    "times",
    "distances",
    "weights",
    "rows",
    "sources_to_targets",
    "solution",
    "features",
];

impl<'de> DeserializeSeed<'de> for Part<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Part<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list or an object")
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<(), A::Error> {
        let Self { document, failure, .. } = self;
        let mut seen = Vec::new();
        while let Some(key) = entries.next_key::<String>()? {
            if seen.contains(&key) || is_problem_key(&key) && document.rest.contains_key(&key) {
                return Err(failure.raise(duplicate_key(&key)));
            } else if !STREAMED.contains(&key.as_str()) {
                document.rest.insert(key, entries.next_value()?);
                continue;
            }
            let read = entries.next_value_seed(Part { document, failure, key: &key });
            read.inspect_err(|_| failure.within(key.clone()))?;
            document.streamed.push(key.clone());
            seen.push(key);
        }
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let Self { document, failure, key } = self;
        if key == "features" {
            document.records = Some(Records::new("features"));
        }
        for index in 0.. {
            let place = || format!("{key}[{index}]");
            let Some(item) = items.next_element().inspect_err(|_| failure.within(place()))? else {
                break;
            };
            if let Err(error) = document.take(key, index, item) {
                failure.within(place());
                return Err(failure.raise(error));
            }
        }
        Ok(())
    }
}

impl Document {
    fn take(&mut self, key: &str, index: usize, item: Row) -> Result<(), Error> {
        match (item, key) {
            (Row::Cells(cells), _) if self.records.is_none() && self.elements.is_empty() => {
                self.tables.push(key, index, &cells)
            }
            (Row::Object(mut object), "") if object.contains_key("error") => {
                self.rest.append(&mut object);
                Ok(())
            }
            (Row::Object(object), "")
                if !self.elements.is_empty() || index == 0 && Elements::fits(&object) =>
            {
                self.elements.push(&object)
            }
            (Row::Object(object), "" | "features") if index == 0 || self.records.is_some() => self
                .records
                .get_or_insert_with(|| Records::new(""))
                .push(index, Value::Object(object)),
            _ => Err(Error::bad_input("the item is unlike the others, or no row of costs")
                .fix("give a list of rows, such as [[0, 4], [6, 0]]")),
        }
    }
}
