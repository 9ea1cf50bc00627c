//! Reads a problem. The costs are streamed, and the rest is small enough to parse first.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, Visitor};

use super::Json;
use super::costs::Table;
use super::document::{Failure, parse};
use super::field::{Field, check_key, duplicate_key, missing_key};
use super::terms::{Dialect, InJson, read_per_stop};
use crate::formats::input::Stream;
use crate::model::{Costs, Error, Limits, PerStop, Problem, ProblemBuilder, check_fleet_size};

/// Besides those of the limits.
pub(super) const KEYS: [&str; 12] = [
    "costs",
    "names",
    "unit",
    "vehicles",
    "stops",
    "durations",
    "duration_unit",
    "ends",
    "objective",
    "service",
    "demand",
    "$schema",
];

/// Whether a problem has it, and no map service's reply.
pub(in crate::formats) fn is_key(key: &str) -> bool {
    key != "durations" && (KEYS.contains(&key) || Limits::KEYS.contains(&key))
}

#[derive(Default)]
struct Document {
    costs: Option<Costs>,
    durations: Option<Costs>,
    rest: Vec<(String, Json)>,
}

pub(in crate::formats) fn read(text: Stream) -> Result<ProblemBuilder, Error> {
    let mut failure = Failure::default();
    let parsed = parse(text, TopLevel(&mut failure));
    described(parsed.map_err(|complaint| failure.explain(complaint))?)
}

/// For a problem that was taken for a reply until its `durations` were read.
pub(in crate::formats) fn read_parsed(
    durations: Costs,
    rest: serde_json::Value,
) -> Result<ProblemBuilder, Error> {
    let mut failure = Failure::default();
    let parsed = TopLevel(&mut failure).deserialize(rest);
    described(Document {
        durations: Some(durations),
        ..parsed.map_err(|complaint| failure.explain(complaint))?
    })
}

fn described(Document { costs, mut durations, rest }: Document) -> Result<ProblemBuilder, Error> {
    let costs = costs.or_else(|| durations.take());
    let costs = costs.ok_or_else(|| missing_key("costs").fix("give a square table of costs"))?;
    let (mut builder, rest) = (Problem::builder(costs), Json::Object(rest));
    let settings = Field::root(&rest).object()?;
    builder.durations = durations;
    builder.names = settings.optional("names", |names| names.list(Field::text))?;
    builder.context.duration_unit = settings.optional("duration_unit", Field::keyword)?;
    let stands_for_costs = builder.context.duration_unit.filter(|_| builder.durations.is_none());
    builder.context.unit = settings.optional("unit", Field::keyword)?.or(stands_for_costs);
    let json = InJson(builder.time_unit());
    builder.stops = settings.optional("stops", |stops| stops.list(|stop| json.stop(stop)))?;
    if let Some(fleet) = settings.get("vehicles") {
        builder = match fleet.value {
            Json::Null => builder,
            Json::List(_) => builder.fleet(fleet.list(|vehicle| json.vehicle(vehicle))?),
            Json::Text(word) if word == "auto" => builder.default_auto_vehicles(),
            Json::Number(_) => {
                let size = check_fleet_size(fleet.count()?).map_err(|error| fleet.locate(error))?;
                builder.default_vehicles(size)
            }
            _ => return Err(fleet.mismatch(r#"a list of vehicles, their number, or "auto""#)),
        };
    }
    builder.settings.ends = settings.optional("ends", Field::keyword)?;
    builder.settings.objective = settings.optional("objective", Field::keyword)?;
    let service = settings.optional("service", |field| match field.value {
        Json::Text(_) if json.time_unit().is_some() => json.time(field).map(PerStop::All),
        _ => read_per_stop(field),
    })?;
    let demand = settings.optional("demand", read_per_stop)?;
    Ok(builder.per_stop(service, demand).default_limits(json.limits_in(&settings)?))
}

/// Splits the document into its tables and all else.
struct TopLevel<'a>(&'a mut Failure);

impl<'de> DeserializeSeed<'de> for TopLevel<'_> {
    type Value = Document;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for TopLevel<'_> {
    type Value = Document;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object with the key 'costs'")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let (failure, mut document) = (self.0, Document::default());
        while let Some(key) = entries.next_key::<String>()? {
            check_key(&key, &[&KEYS[..], &Limits::KEYS].concat())
                .map_err(|error| failure.raise(error))?;
            let table = match key.as_str() {
                "costs" => Some(&mut document.costs),
                "durations" => Some(&mut document.durations),
                _ => None,
            };
            let read = match table {
                Some(Some(_)) => return Err(failure.raise(duplicate_key(&key))),
                Some(table) => {
                    entries.next_value_seed(Table(failure, &key)).map(|it| *table = Some(it))
                }
                None => entries.next_value().map(|value| document.rest.push((key.clone(), value))),
            };
            read.inspect_err(|_| failure.within(key))?;
        }
        Ok(document)
    }
}
