//! Reads a problem. The tables are streamed, and the rest is small enough to parse first.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, Visitor};

use super::costs::Table;
use super::document::{Failure, parse};
use super::field::{Field, check_key, duplicate_key, missing_key};
use super::terms::{Dialect, InJson, read_per_stop};
use super::times::Times;
use super::{Json, locations};
use crate::formats::calendar::Calendar;
use crate::formats::input::Stream;
use crate::formats::{Reading, Spots};
use crate::model::{
    Costs, Error, Keys, Limits, Measure, PerStop, Problem, ProblemBuilder, Tables, Unit,
    check_fleet_size,
};

/// Besides those of the limits. A map service's reply may have the last three.
pub(super) const KEYS: [&str; 20] = [
    "costs",
    "names",
    "unit",
    "vehicles",
    "stops",
    "shipments",
    "objective",
    "service",
    "demand",
    "optional",
    "max_ride",
    "apart",
    "ends",
    "profiles",
    "duration_unit",
    "distance_unit",
    "$schema",
    "durations",
    "distances",
    "locations",
];

/// Whether a problem has it, and no map service's reply.
pub(in crate::formats) fn is_key(key: &str) -> bool {
    KEYS[..KEYS.len() - 3].contains(&key) || Limits::KEYS.contains(&key) && key != "profile"
}

/// Whether `key` is one of a problem's, or looks like a slip for one.
pub(in crate::formats) fn is_near_key(key: &str) -> bool {
    KEYS.iter()
        .chain(Limits::KEYS)
        .any(|own| strsim::osa_distance(own, &key.to_lowercase()) <= usize::from(own.len() > 4))
}

/// A problem, or one of its profiles.
#[derive(Default)]
pub(crate) struct Document {
    /// By [key](Tables::KEYS).
    tables: [Option<Costs>; 3],
    profiles: Vec<(String, Document)>,
    rest: Vec<(String, Json)>,
}

pub(in crate::formats) fn read(text: Stream) -> Result<Document, Error> {
    let mut failure = Failure::default();
    parse(text, Level::Top(&mut failure)).map_err(|complaint| failure.explain(complaint))
}

/// For a problem that was taken for a reply until its tables were read.
pub(in crate::formats) fn read_parsed(
    [durations, distances]: [Option<Costs>; 2],
    rest: serde_json::Value,
) -> Result<Document, Error> {
    let mut failure = Failure::default();
    let mut document =
        Level::Top(&mut failure).deserialize(rest).map_err(|it| failure.explain(it))?;
    let [costs, own_durations, own_distances] = std::mem::take(&mut document.tables);
    document.tables = [costs, durations.or(own_durations), distances.or(own_distances)];
    Ok(document)
}

impl Document {
    /// The costs, which the durations stand for where there are none, and the other two tables.
    fn take_tables(&mut self) -> (Option<Costs>, Option<Costs>, Option<Costs>) {
        let [costs, mut durations, distances] = std::mem::take(&mut self.tables);
        (costs.or_else(|| durations.take()), durations, distances)
    }

    /// `between` makes the costs between places, where the problem has only those.
    pub(crate) fn described(
        mut self,
        reading: &Reading,
        between: impl FnOnce(Spots) -> Result<ProblemBuilder, Error>,
    ) -> Result<(ProblemBuilder, bool), Error> {
        let no_costs = || missing_key("costs").fix("give a square table of costs");
        let mut profiles = Vec::new();
        for (name, mut own) in std::mem::take(&mut self.profiles) {
            let (costs, durations, distances) = own.take_tables();
            let costs = costs.ok_or_else(|| no_costs().at(format!("profiles.{name}")))?;
            profiles.push((name, Tables { costs, durations, distances }));
        }
        let ((costs, durations, distances), rest) = (self.take_tables(), Json::Object(self.rest));
        let settings = Field::root(&rest).object()?;
        let (places, unit) = (
            settings.optional("locations", locations::read)?,
            settings.optional("unit", unit(Measure::Distance))?,
        );
        let has_own_costs = costs.is_some();
        let (mut builder, is_between_places) =
            match (costs.or_else(|| Some(profiles.first()?.1.costs.clone())), places) {
                (None, Some(places)) => (
                    between(Spots {
                        unit,
                        kerbside: locations::kerbside(&settings, &places.names),
                        ..places
                    })?,
                    true,
                ),
                (costs, places) => {
                    let mut builder = Problem::builder(costs.ok_or_else(no_costs)?);
                    (builder.context.unit, builder.needs_profiles) = (unit, !has_own_costs);
                    (places.into_iter().try_fold(builder, with_places)?, false)
                }
            };
        (builder.durations, builder.distances, builder.profiles) = (durations, distances, profiles);
        describe(builder, &rest, reading).map(|builder| (builder, is_between_places))
    }
}

/// Any spelling will do. `m` is of the `likelier` measure.
fn unit(likelier: Measure) -> impl Fn(Field) -> Result<Unit, Error> {
    move |field| {
        let Json::Text(word) = field.value else { return field.keyword() };
        let spelled = [likelier, Measure::Time, Measure::Distance]
            .into_iter()
            .find_map(|it| Unit::spelled(word, it));
        spelled.map_or_else(|| field.keyword(), Ok)
    }
}

fn with_places(mut builder: ProblemBuilder, places: Spots) -> Result<ProblemBuilder, Error> {
    let (count, rows) = (places.names.len(), builder.size());
    if count != rows {
        let error = Error::bad_input(format!("there are {count}, but the costs have {rows} rows"));
        return Err(error.at("locations").fix("give one for each row"));
    }
    builder.context.sites.positions = places.positions;
    Ok(builder.names(places.names))
}

/// Adds all that is no table.
fn describe(
    mut builder: ProblemBuilder,
    rest: &Json,
    reading: &Reading,
) -> Result<ProblemBuilder, Error> {
    let settings = Field::root(rest).object()?;
    builder.names = settings.optional("names", |names| names.list(Field::text))?.or(builder.names);
    builder.context.duration_unit = settings.optional("duration_unit", unit(Measure::Time))?;
    builder.context.distance_unit = settings.optional("distance_unit", unit(Measure::Distance))?;
    if settings.get("stops").or(settings.get("shipments")).is_some() {
        builder.show_spare()?;
    }
    let stands_for_costs = builder.context.duration_unit.filter(|_| !builder.has_durations());
    builder.context.unit = builder.context.unit.or(stands_for_costs);
    let calendar = Calendar::of(settings.entries(), reading.date, None);
    let json = InJson {
        times: Times { unit: builder.time_unit(), calendar },
        length_unit: builder.length_unit(),
    };
    builder.context.origin = calendar.origin();
    builder.stops = settings.optional("stops", |stops| stops.list(|stop| json.stop(stop)))?;
    builder.shipments = settings.optional("shipments", |all| all.list(|it| json.shipment(it)))?;
    builder.max_ride = settings.optional("max_ride", |it| json.times.time(it))?;
    builder.apart =
        settings.optional("apart", |all| all.list(|it| json.pair(it)))?.unwrap_or_default();
    builder.allows_unserved = settings.optional("optional", Field::flag)?.unwrap_or(false);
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
        Json::Text(_) if json.times.unit.is_some() => json.times.time(field).map(PerStop::All),
        _ => read_per_stop(field),
    })?;
    let demand = settings.optional("demand", read_per_stop)?;
    Ok(builder.per_stop(service, demand).default_limits(json.keys(|key| settings.get(key))?))
}

/// Splits an object into its tables and all else.
enum Level<'a> {
    Top(&'a mut Failure),
    Profiles(&'a mut Failure),
    Profile(&'a mut Failure, &'a str),
}

impl<'de> DeserializeSeed<'de> for Level<'_> {
    type Value = Document;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Self::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Level<'_> {
    type Value = Document;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Profiles(_) => "an object with the tables of each profile under its name",
            _ => "an object with the key 'costs'",
        })
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let (failure, known, within) = match self {
            Self::Top(failure) => (failure, [&KEYS, Limits::KEYS].concat(), String::new()),
            Self::Profiles(failure) => (failure, Vec::new(), "profiles.".into()),
            Self::Profile(failure, path) => (failure, Tables::KEYS.into(), format!("{path}.")),
        };
        let (mut document, mut seen) = (Document::default(), std::collections::HashSet::new());
        while let Some(key) = entries.next_key::<String>()? {
            let (table, path) =
                (Tables::KEYS.iter().position(|it| *it == key), format!("{within}{key}"));
            if !seen.insert(key.clone()) {
                return Err(failure.raise(duplicate_key(&key)));
            } else if !known.is_empty() {
                check_key(&key, &known).map_err(|error| failure.raise(error))?;
            }
            let read = match table {
                _ if known.is_empty() => entries
                    .next_value_seed(Level::Profile(failure, &path))
                    .map(|it| document.profiles.push((key, it))),
                Some(table) => entries
                    .next_value_seed(Table(failure, &path))
                    .map(|it| document.tables[table] = Some(it)),
                None if key == "profiles" => entries
                    .next_value_seed(Level::Profiles(failure))
                    .map(|it| document.profiles = it.profiles),
                None => entries.next_value().map(|value| document.rest.push((key, value))),
            };
            read.inspect_err(|_| failure.within(path))?;
        }
        Ok(document)
    }
}
