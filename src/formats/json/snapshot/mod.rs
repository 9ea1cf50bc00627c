//! Snapshots: a problem or a result with nothing left out, as Python pickles them.
//!
//! Later releases must open them. A key is therefore never renamed, and a new one must have a
//! meaning when it is absent. Only the streets beneath a map are not kept.

mod graph;
mod records;
#[cfg(test)]
mod tests;
mod values;

use self::graph::PackedGraph;
use super::Json;
use super::field::{Field, Object};
use crate::model::{CostSource, Costs, Error, Packing, ProblemBuilder, Tables};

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

/// Tables are too large for text, and come beside it: the costs, and then any others.
pub(crate) fn write_problem(problem: &ProblemBuilder) -> (String, Vec<u8>) {
    let (mut entries, mut cells) = (vec![("content", problem.keep())], Vec::new());
    match &problem.source {
        CostSource::Table(costs) => {
            let packing;
            (packing, cells) = costs.packed();
            entries.push(("table", packing.keep()));
        }
        CostSource::Graph(graph) => {
            let packing;
            (packing, cells) = PackedGraph::of(graph);
            entries.push(("graph", packing.keep()));
        }
        CostSource::Coordinates(points, distance) => {
            entries.extend([("coordinates", points.keep()), ("distance", distance.keep())])
        }
    }
    let own = [None, problem.durations.as_ref(), problem.distances.as_ref()];
    let profiles =
        problem.profiles.iter().map(|(name, tables)| (Some(name.clone()), tables.each()));
    let mut others = Vec::new();
    for (profile, tables) in [(None, own)].into_iter().chain(profiles) {
        let no_ways = ("no_ways", problem.no_ways.as_ref().filter(|_| profile.is_none()));
        let tables = Tables::KEYS.into_iter().zip(tables).chain([no_ways]);
        for (key, table) in tables.filter_map(|(key, it)| Some((key, it?))) {
            let (packing, bytes) = table.packed();
            others.push(FurtherTable {
                profile: profile.clone(),
                key: key.into(),
                packing,
                from: cells.len(),
            });
            cells.extend(bytes);
        }
    }
    entries.extend((!others.is_empty()).then(|| ("further_tables", others.keep())));
    (sealed(entries), cells)
}

/// A table beside the costs. Those of a profile follow its costs.
struct FurtherTable {
    profile: Option<String>,
    key: String,
    packing: Packing,
    /// Its first byte among the cells.
    from: usize,
}

pub(crate) fn read_problem(text: &str, cells: &[u8]) -> Result<ProblemBuilder, Error> {
    opened(text, |top| {
        let others: Vec<FurtherTable> = entry(top, "further_tables")?;
        let misfit = || Error::bad_input("the costs do not fill their table");
        // `next` is the place of the table after it.
        let table = |packing: &Packing, from: usize, next: usize| {
            let bytes = cells.get(from..others.get(next).map_or(cells.len(), |it| it.from));
            bytes.and_then(|bytes| Costs::unpacked(packing, bytes)).ok_or_else(misfit)
        };
        let mut problem: ProblemBuilder = entry(top, "content")?;
        match (entry(top, "table")?, entry::<Option<PackedGraph>>(top, "graph")?) {
            (Some(packing), _) => problem.source = CostSource::Table(table(&packing, 0, 0)?),
            (_, Some(graph)) => graph.unpack(cells, &mut problem).ok_or_else(misfit)?,
            _ => {
                problem.source =
                    CostSource::Coordinates(entry(top, "coordinates")?, entry(top, "distance")?)
            }
        }
        for (place, FurtherTable { profile, key, packing, from }) in others.iter().enumerate() {
            let costs = table(packing, *from, place + 1)?;
            match (profile, &**key, problem.profiles.last_mut()) {
                (None, "durations", _) => problem.durations = Some(costs),
                (None, "distances", _) => problem.distances = Some(costs),
                (None, "no_ways", _) => problem.no_ways = Some(costs),
                (Some(name), "costs", _) => problem = problem.profile(name, costs, None, None),
                (Some(_), "durations", Some((_, tables))) => tables.durations = Some(costs),
                (Some(_), "distances", Some((_, tables))) => tables.distances = Some(costs),
                _ => return Err(misfit()),
            }
        }
        Ok(problem)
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
            "graph",
            "coordinates",
            "distance",
            "further_tables",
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
