//! A graph's arcs as plain bytes: all their ends, and then each column of figures.

use crate::model::{ArcList, CostSource, Graph, Measure, ProblemBuilder, Spare, Unit};

pub(super) struct PackedGraph {
    pub(super) nodes: usize,
    pub(super) arcs: usize,
    /// Whether durations follow the costs, and whether distances do.
    pub(super) beside: [bool; 2],
    /// Whether a spare column comes last.
    pub(super) spare: bool,
    pub(super) spare_is_time: bool,
    pub(super) spare_unit: Option<Unit>,
}

impl PackedGraph {
    pub(super) fn of(graph: &Graph) -> (Self, Vec<u8>) {
        let spare = graph.spare.as_ref();
        let ends = graph.ends().flatten().flat_map(|node| (node as u32).to_le_bytes());
        let columns = graph.each_weights().into_iter().chain([spare.map(|it| &it.2)]).flatten();
        let packing = Self {
            nodes: graph.size(),
            arcs: graph.costs.units.len(),
            beside: graph.beside.each_ref().map(Option::is_some),
            spare: spare.is_some(),
            spare_is_time: spare.is_some_and(|it| it.0 == Measure::Time),
            spare_unit: spare.and_then(|it| it.1),
        };
        (
            packing,
            ends.chain(columns.flat_map(|it| it.figures()).flat_map(f64::to_le_bytes)).collect(),
        )
    }

    /// Makes it the costs of `problem`. `None` if the bytes do not fit.
    pub(super) fn unpack(&self, bytes: &[u8], problem: &mut ProblemBuilder) -> Option<()> {
        let columns = 1 + self.beside.iter().chain([&self.spare]).filter(|&&it| it).count();
        let arcs = ArcList::unpacked(self.nodes, columns, bytes)
            .filter(|it| it.ends.len() == self.arcs)?;
        let names = problem.names.clone().filter(|names| names.len() == self.nodes)?;
        let (mut graph, further) = Graph::new(arcs, names).ok()?;
        let (mut further, measure) = (
            further.into_iter(),
            if self.spare_is_time { Measure::Time } else { Measure::Distance },
        );
        graph.beside = self.beside.map(|has| has.then(|| further.next()).flatten());
        graph.spare = further.next().map(|weights| (measure, self.spare_unit, weights));
        problem.spare = self.spare.then(|| Spare::of_graph(measure, self.spare_unit));
        problem.source = CostSource::Graph(graph);
        Some(())
    }
}
