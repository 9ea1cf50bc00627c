//! A call's costs and keywords, and the way from them to a problem.

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::costs::{Given, Table};
use super::job::Line;
use super::keywords::Keywords;
use crate::formats::typed::duration;
use crate::formats::{Content, CostTable, Origin};
use crate::load::Source;
use crate::model::{Error, Measure, Options, ProblemBuilder, Unit};
use crate::request::keywords::{label, typed};
use crate::request::{reading, settings};
use crate::roads::Watch;

/// Those that give tables, files and servers.
const SOURCE: &[&str] = &[
    "names",
    "durations",
    "duration_unit",
    "distances",
    "distance_unit",
    "profiles",
    "stops",
    "fleet",
    "nodes",
    "osm",
    "prepared_map",
    "osrm",
    "osrm_timeout",
    "osrm_pace",
    "address_book",
    "geocoder",
];

/// The keywords of a problem, and the `others`.
pub(super) fn keys_with(others: &[&'static str]) -> Vec<&'static str> {
    [SOURCE, reading::KEYS, settings::PROBLEM, &settings::limits(), others].concat()
}

pub(super) struct Request {
    costs: Given,
    pub(super) keywords: Keywords,
}

impl Request {
    /// It takes the keywords of a problem, and the `others`.
    pub(super) fn new(
        costs: &Bound<PyAny>,
        keywords: &Bound<PyDict>,
        others: &[&'static str],
    ) -> PyResult<Self> {
        let keywords = Keywords::new(keywords, &keys_with(others))?;
        Ok(Self { costs: Given::new(costs)?, keywords })
    }

    /// The costs, with the keywords laid over them. Road costs keep to the `options`.
    pub(super) fn read(&self, options: &Options) -> Result<ProblemBuilder, Error> {
        let keywords = &self.keywords;
        let mut names = keywords.get("names", |names| names.list(label))?;
        let directed = keywords.get("directed", |it| it.flag())?;
        let source = self.source()?.watched_by(Watch::new(options, None));
        let mut builder = match &self.costs {
            Given::File(_) => source.read()?,
            Given::Problem(problem) => {
                let mut builder = problem.get().builder.clone();
                // A list of all the locations selects nothing, and would leave the earlier choice.
                builder.selection.take_if(|_| keywords.file("stops").is_some());
                source.read_from(Content::Problem(builder.into()))?
            }
            Given::Table(table) => {
                let mut table = table.read(directed)?;
                // A list of stops needs them. With too many or too few, the builder says so.
                table.names = names.take_if(|names| names.len() == table.costs.size());
                source.read_from(Content::Costs(table.into()))?
            }
        };
        let read = |table: &Option<Table>, key: &str| {
            table
                .as_ref()
                .map(|it| it.read(directed).map(CostTable::into_table).map_err(|it| it.at(key)))
                .transpose()
        };
        builder.durations = read(&keywords.durations, "durations")?.or(builder.durations);
        builder.distances = read(&keywords.distances, "distances")?.or(builder.distances);
        for (name, [costs, durations, distances]) in &keywords.profiles {
            let key = format!("profiles.{name}");
            let mut durations = read(durations, &key)?;
            let costs = read(costs, &key)?.or_else(|| durations.take());
            let costs = costs.ok_or_else(|| {
                Error::bad_input("it has no costs").at(&key).fix("give it a table of costs")
            })?;
            builder = builder.profile(name, costs, durations, read(distances, &key)?);
        }
        let length_unit =
            |word: &str| Unit::spelled(word, Measure::Distance).ok_or("expected m, km or mi");
        builder = keywords
            .get("distance_unit", typed(length_unit))?
            .into_iter()
            .fold(builder, ProblemBuilder::distance_unit);
        let time_unit =
            |word: &str| Unit::spelled(word, Measure::Time).ok_or("expected s, min or h");
        builder = keywords
            .get("duration_unit", typed(time_unit))?
            .into_iter()
            .fold(builder, ProblemBuilder::duration_unit);
        let mut builder =
            settings::apply(keywords, names.into_iter().fold(builder, ProblemBuilder::names))?;
        // A pickle has no spare table.
        builder.settle_spare().map(|()| builder)
    }

    /// Tells those of the `notes` that the user has not seen for an earlier problem.
    pub(super) fn tell(&self, line: &Line, notes: &[String]) {
        line.tell(notes.iter().filter(|note| match &self.costs {
            Given::Problem(problem) => problem.get().is_news(note),
            _ => true,
        }));
    }

    fn source(&self) -> Result<Source, Error> {
        let keywords = &self.keywords;
        let mut source = match &self.costs {
            Given::File(file) => Source::of(file.clone()),
            _ if keywords.get("sheet", label)?.is_some() => {
                return Err(settings::conflict("sheet", "costs that are in no file"));
            }
            // Only its settings are used.
            _ => Source::new(""),
        };
        source = keywords.get("osrm", |it| it.text())?.into_iter().fold(source, Source::osrm);
        source = keywords
            .get("osrm_timeout", typed(duration))?
            .into_iter()
            .fold(source, Source::osrm_timeout);
        source =
            keywords.get("osrm_pace", typed(duration))?.into_iter().fold(source, Source::osrm_pace);
        source =
            keywords.get("geocoder", |it| it.text())?.into_iter().fold(source, Source::geocoder);
        let path = |key: &str| match keywords.file(key) {
            Some(Origin::Path(path)) => Ok(Some(path)),
            Some(_) => Err(Error::bad_input("expected a path").at(key)),
            None => Ok(None),
        };
        source = path("address_book")?.into_iter().fold(source, Source::address_book);
        source = path("prepared_map")?.into_iter().fold(source, Source::prepared_map);
        source = reading::apply(keywords, source)?;
        match (path("osm")?, keywords.get("osrm", |it| it.text())?) {
            (None, _) => Ok(source),
            (Some(path), None) => Ok(source.osm(path)),
            (Some(_), Some(_)) => Err(settings::conflict("osm", "osrm")),
        }
    }
}
