//! Reads a problem. The costs are streamed, and the rest is small enough to parse first.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, Visitor};

use super::costs::Table;
use super::document::{Failure, parse};
use super::field::{Field, check_key, duplicate_key, missing_key};
use super::{Json, limits};
use crate::formats::input::Stream;
use crate::model::{Costs, Error, Place, Problem, ProblemBuilder, Vehicle, check_fleet_size};

/// Besides those of the limits.
pub(super) const KEYS: [&str; 9] =
    ["costs", "names", "unit", "vehicles", "ends", "objective", "service", "demand", "$schema"];
pub(super) const VEHICLE_KEYS: [&str; 3] = ["name", "start", "end"];

pub(in crate::formats) fn is_key(key: &str) -> bool {
    KEYS.contains(&key) || limits::KEYS.contains(&key)
}

pub(in crate::formats) fn read(text: Stream) -> Result<ProblemBuilder, Error> {
    let mut failure = Failure::default();
    let parsed = parse(text, TopLevel(&mut failure));
    let (costs, rest) = parsed.map_err(|complaint| failure.explain(complaint))?;
    let costs = costs.ok_or_else(|| missing_key("costs").fix("give a square table of costs"))?;

    let (mut builder, settings) = (Problem::builder(costs), Field::root(&rest).object()?);
    if let Some(names) = settings.optional("names", |names| names.list(Field::text))? {
        builder = builder.names(names);
    }
    builder.context.unit = settings.optional("unit", Field::keyword)?;
    if let Some(fleet) = settings.get("vehicles") {
        builder = match fleet.value {
            Json::Null => builder,
            Json::List(_) => builder.fleet(fleet.list(vehicle)?),
            Json::Text(word) if word == "auto" => builder.default_auto_vehicles(),
            Json::Number(_) => {
                let size = check_fleet_size(fleet.count()?).map_err(|error| fleet.locate(error))?;
                builder.default_vehicles(size)
            }
            _ => return Err(fleet.mismatch(r#"a list of vehicles, their number, or "auto""#)),
        };
    }
    if let Some(ends) = settings.optional("ends", Field::keyword)? {
        builder = builder.ends(ends);
    }
    if let Some(objective) = settings.optional("objective", Field::keyword)? {
        builder = builder.objective(objective);
    }
    let service = settings.optional("service", limits::read_per_stop)?;
    let demand = settings.optional("demand", limits::read_per_stop)?;
    Ok(builder.per_stop(service, demand).default_limits(limits::read(&settings)?))
}

pub(super) fn vehicle(field: Field) -> Result<Vehicle, Error> {
    let vehicle = field.object()?.only(&[&VEHICLE_KEYS[..], &limits::KEYS].concat())?;
    Ok(Vehicle {
        name: vehicle.optional("name", Field::text)?,
        start: vehicle.get("start").map(place).transpose()?,
        end: vehicle.get("end").map(place).transpose()?,
        limits: limits::read(&vehicle)?,
    })
}

fn place(field: Field) -> Result<Place, Error> {
    match field.value {
        Json::Null => Ok(Place::Open),
        Json::Text(name) => Ok(name.as_str().into()),
        _ => field
            .count()
            .map(Place::Row)
            .map_err(|_| field.mismatch("a row number from 0, a name or null")),
    }
}

/// Splits the document into its costs and an object of all else.
struct TopLevel<'a>(&'a mut Failure);

impl<'de> DeserializeSeed<'de> for TopLevel<'_> {
    type Value = (Option<Costs>, Json);

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for TopLevel<'_> {
    type Value = (Option<Costs>, Json);

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object with the key 'costs'")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let (failure, mut costs, mut rest) = (self.0, None, Vec::new());
        while let Some(key) = entries.next_key::<String>()? {
            check_key(&key, &[&KEYS[..], &limits::KEYS].concat())
                .map_err(|error| failure.raise(error))?;
            let read = match key.as_str() {
                "costs" if costs.is_some() => return Err(failure.raise(duplicate_key(&key))),
                "costs" => entries.next_value_seed(Table(failure)).map(|table| costs = Some(table)),
                _ => entries.next_value().map(|value| rest.push((key.clone(), value))),
            };
            read.inspect_err(|_| failure.within(key))?;
        }
        Ok((costs, Json::Object(rest)))
    }
}
