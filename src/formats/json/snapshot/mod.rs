//! Snapshots: a problem or a result with nothing left out, as Python pickles them.
//!
//! Later releases must open them. A key is therefore never renamed, and a new one must have a
//! meaning when it is absent. Only the streets beneath a map are not kept.

mod records;
#[cfg(test)]
mod tests;
mod values;

use super::Json;
use super::field::{Field, Object};
use crate::model::{CostSource, Costs, Error, Packing, ProblemBuilder};

/// It rises only when an older reader would misread a snapshot. A new key needs no new version,
/// since readers refuse every key that they do not know.
const VERSION: usize = 1;
const FORMAT: &str = "fleetbound snapshot";

/// What can be part of a snapshot.
pub(crate) trait Kept: Sized {
    fn keep(&self) -> Json;

    fn restore(field: Field) -> Result<Self, Error>;

    /// What it is where its key is absent, if it may be.
    fn absent() -> Option<Self> {
        None
    }
}

pub(crate) fn write(content: &impl Kept) -> String {
    sealed([("content", content.keep())])
}

pub(crate) fn read<Content: Kept>(text: &str) -> Result<Content, Error> {
    opened(text, |top| entry(top, "content"))
}

/// Tables are too large for text, and come beside it: the costs, and then any durations.
pub(crate) fn write_problem(problem: &ProblemBuilder) -> (String, Vec<u8>) {
    let (mut entries, mut cells) = (vec![("content", problem.keep())], Vec::new());
    match &problem.source {
        CostSource::Table(costs) => {
            let packing;
            (packing, cells) = costs.packed();
            entries.push(("table", packing.keep()));
        }
        CostSource::Coordinates(points, distance) => {
            entries.extend([("coordinates", points.keep()), ("distance", distance.keep())])
        }
    }
    if let Some((packing, bytes)) = problem.durations.as_ref().map(Costs::packed) {
        entries.extend([("durations", packing.keep()), ("durations_from", cells.len().keep())]);
        cells.extend(bytes);
    }
    (sealed(entries), cells)
}

pub(crate) fn read_problem(text: &str, cells: &[u8]) -> Result<ProblemBuilder, Error> {
    opened(text, |top| {
        let from = entry::<Option<usize>>(top, "durations_from")?.unwrap_or(usize::MAX);
        let (costs, durations) = cells.split_at(from.min(cells.len()));
        let table = |key, cells| {
            let misfit = || Error::bad_input("the costs do not fill their table");
            entry::<Option<Packing>>(top, key)?
                .map(|it| Costs::unpacked(&it, cells).ok_or_else(misfit))
                .transpose()
        };
        let source = match table("table", costs)? {
            Some(costs) => CostSource::Table(costs),
            None => CostSource::Coordinates(entry(top, "coordinates")?, entry(top, "distance")?),
        };
        Ok(ProblemBuilder {
            source,
            durations: table("durations", durations)?,
            ..entry(top, "content")?
        })
    })
}

fn sealed<'a>(entries: impl IntoIterator<Item = (&'a str, Json)>) -> String {
    let seal = [("format", FORMAT.into()), ("version", VERSION.into())];
    Json::object(seal.into_iter().chain(entries)).to_string()
}

fn opened<T>(text: &str, read: impl FnOnce(&Object) -> Result<T, Error>) -> Result<T, Error> {
    let open = || {
        let json = serde_json::from_str(text).map_err(|it| Error::bad_input(it.to_string()))?;
        let top = Field::root(&json).object()?;
        let (format, version): (String, usize) = (entry(&top, "format")?, entry(&top, "version")?);
        if (&*format, version) != (FORMAT, VERSION) {
            let cause = format!("it is in version {version} of the format, not {VERSION}");
            return Err(Error::bad_input(cause));
        }
        read(&top.only(&[
            "format",
            "version",
            "content",
            "table",
            "coordinates",
            "distance",
            "durations",
            "durations_from",
        ])?)
    };
    open().map_err(|error| {
        error.in_file("the pickle").fix("it is damaged, or needs a newer fleetbound")
    })
}

fn entry<T: Kept>(object: &Object, key: &str) -> Result<T, Error> {
    match (object.get(key), T::absent()) {
        (None, Some(absent)) => Ok(absent),
        _ => T::restore(object.required(key)?),
    }
}
