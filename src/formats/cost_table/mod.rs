//! Tables of costs in text and workbooks: squares, triangles and lists of arcs.

mod arcs;
mod frame;
mod grid;
mod header;
mod labels;
mod network;
mod outline;
mod spellings;
mod square;

use super::reading::{Reading, one_line};
use super::table::Table;
use crate::model::{CostSource, Costs, Error, Positions, ProblemBuilder, Spare, Unit};

pub(super) use grid::Grid;

/// Costs from a file that states nothing else of a problem.
pub(crate) struct CostTable {
    pub(crate) costs: CostSource,
    pub(crate) names: Option<Vec<String>>,
    /// Whether a service made the names up, so that a list of stops may replace them.
    pub(crate) has_borrowed_names: bool,
    pub(crate) unit: Option<Unit>,
    pub(crate) spare: Option<Spare>,
    pub(crate) positions: Option<Positions>,
    pub(crate) guesses: Vec<String>,
}

impl CostTable {
    pub(super) fn new(costs: Costs, guesses: Vec<String>) -> Self {
        Self::of(CostSource::Table(costs), guesses)
    }

    fn of(costs: CostSource, guesses: Vec<String>) -> Self {
        let (names, has_borrowed_names, unit, spare, positions) = Default::default();
        Self { costs, names, has_borrowed_names, unit, spare, positions, guesses }
    }

    /// For costs that are known to be a table.
    #[cfg(any(test, feature = "python"))]
    pub(crate) fn into_table(self) -> Costs {
        let CostSource::Table(costs) = self.costs else { unreachable!("only arcs make a graph") };
        costs
    }

    pub(crate) fn into_builder(self) -> ProblemBuilder {
        let mut builder = match self.costs {
            CostSource::Graph(graph) => graph.into_builder(),
            costs => ProblemBuilder { spare: self.spare, ..ProblemBuilder::new(costs) },
        };
        (builder.context.unit, builder.context.sites.positions) = (self.unit, self.positions);
        builder = self.names.into_iter().fold(builder, ProblemBuilder::names);
        one_line(&self.guesses).into_iter().fold(builder, ProblemBuilder::note)
    }
}

/// The costs, if the table has columns named like `from` and `to`.
pub(super) fn arcs_under_header(
    table: &Table,
    reading: &Reading,
) -> Result<Option<CostTable>, Error> {
    arcs::under_header(table, reading)?.map(|arcs| arcs.read(reading)).transpose()
}

pub(super) fn read(table: &Table, reading: &Reading) -> Result<CostTable, Error> {
    if !table.has_ordered_columns() {
        return Err(Error::bad_input("the list holds neither places nor arcs").fix(
            "give objects with name, lat and lon or with from, to and cost, or a list of rows",
        ));
    }
    match arcs::without_header(table) {
        Some(arcs) => arcs.read(reading),
        None => square::read(table, reading),
    }
}

/// The unit of a file that may state one. What the user gave must not contradict it.
pub(crate) fn agreed_unit(
    stated: Option<Unit>,
    given: Option<Unit>,
) -> Result<Option<Unit>, Error> {
    match (stated, given) {
        (Some(stated), Some(given)) if stated != given => {
            let (stated, given) = (stated.name(), given.name());
            Err(Error::bad_input(format!("the costs are in {stated}, not in {given}"))
                .fix("leave out --unit"))
        }
        _ => Ok(stated.or(given)),
    }
}
