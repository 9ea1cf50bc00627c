//! Makes the costs from a list of arcs that has been read: a graph, or a table.

use super::grid::{Pairs, is_mirrored};
use super::{CostTable, Grid};
use crate::formats::ceilings::check_table_size;
use crate::model::{ArcList, CostSource, Costs, Error, Graph, Measure, Spare, Unit};

/// What a second column holds.
pub(super) type Second = (Measure, Option<Unit>);

/// The `arcs` are tidy.
pub(super) fn as_graph(
    (mut arcs, names): (ArcList, Vec<String>),
    second: Option<Second>,
    directed: Option<bool>,
    mut guesses: Vec<String>,
) -> Result<CostTable, Error> {
    let pairs = match arcs.ends.len() {
        0 => Pairs::None,
        _ if arcs.has_way_back() => Pairs::SomeBothWays,
        _ => Pairs::EachOneWay,
    };
    if is_mirrored(pairs, directed, || arcs.leads_everywhere(), &mut guesses) {
        arcs.mirror();
    }
    let (mut graph, mut further) = Graph::new(arcs, names)?;
    graph.spare = second.zip(further.pop()).map(|((measure, unit), it)| (measure, unit, it));
    Ok(CostTable::of(CostSource::Graph(graph), guesses))
}

pub(super) fn as_table(
    (arcs, names): (ArcList, Vec<String>),
    second: Option<Second>,
    directed: Option<bool>,
    mut guesses: Vec<String>,
) -> Result<CostTable, Error> {
    check_table_size(names.len())
        .map_err(|it| it.fix("if it is a network, add --revisit and --stops"))?;
    let costs = table(&arcs, 0, directed, &mut guesses)?;
    let spare = second.map(|(measure, unit)| {
        Spare::of_graph(measure, unit).made_by(move || table(&arcs, 1, directed, &mut Vec::new()))
    });
    Ok(CostTable { names: Some(names), spare, ..CostTable::new(costs, guesses) })
}

fn table(
    arcs: &ArcList,
    column: usize,
    directed: Option<bool>,
    guesses: &mut Vec<String>,
) -> Result<Costs, Error> {
    let mut listed = arcs.ends.iter().zip(&arcs.columns[column]).peekable();
    let mut grid = Grid::new(arcs.nodes);
    for from in 0..arcs.nodes as u32 {
        for to in 0..arcs.nodes as u32 {
            grid.push(listed.next_if(|arc| *arc.0 == [from, to]).map_or(f64::NAN, |arc| *arc.1))?;
        }
    }
    Ok(grid.finish(directed, "unlisted arc", guesses))
}
