//! Writes the steps of Algorithm 1 into a trace, if one is wanted.

use std::collections::BTreeSet;

use super::reduction::{Reduction, paper_node_count};
use crate::graph::{Flow, Units};
use crate::model::{Trace, TraceArc, TraceRound, Vertex};

pub(super) struct Recorder<'a> {
    graph: &'a Reduction<'a>,
    /// For each vertex, its number in the trace.
    numbers: Vec<usize>,
    trace: Option<&'a mut Trace>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(
        graph: &'a Reduction,
        b: u64,
        rounds: Units,
        mut trace: Option<&'a mut Trace>,
    ) -> Self {
        let network = graph.metric.network;
        let problem = network.problem();
        let mut added = problem.graph().map_or(network.matrix().size(), |it| it.0.size())..;
        let number =
            |vertex| graph.location(vertex).map(|it| problem.number(it)).or_else(|| added.next());
        let numbers: Vec<usize> =
            (0..graph.vertex_count()).map(Vertex::new).filter_map(number).collect();
        if let Some(trace) = &mut trace {
            let [start_gates, end_gates] =
                graph.gates().map(|gates| gates.iter().map(|&gate| numbers[gate]).collect());
            **trace = Trace {
                nodes: paper_node_count(network),
                vehicles: network.vehicle_count(),
                b,
                round_count: rounds,
                source: numbers[graph.source()],
                sink: numbers[graph.sink()],
                start_gates,
                end_gates,
                ..Trace::default()
            };
        }
        Self { graph, numbers, trace }
    }

    /// The flows are F′, H and F.
    pub(super) fn round(
        &mut self,
        flows: [&Flow; 3],
        remaining: &BTreeSet<Vertex>,
        labels: &[Units],
    ) {
        let Some(trace) = self.trace.take() else { return };
        let [cover, cycles, flow] = flows.map(|flow| self.arcs(flow));
        trace.rounds.push(TraceRound {
            cover,
            cycles,
            flow,
            remaining: remaining.iter().map(|&vertex| self.numbers[vertex]).collect(),
            labels: remaining.iter().map(|&vertex| labels[vertex]).collect(),
        });
        self.trace = Some(trace);
    }

    pub(super) fn finish(mut self, level_flow: &Flow, paths: &Flow, walks: &[Vec<Vertex>]) {
        let Some(trace) = self.trace.take() else { return };
        let mut result = Flow::new(self.graph.vertex_count());
        let steps = walks.iter().flat_map(|walk| walk.windows(2));
        steps.for_each(|step| result.add(step[0], step[1], 1));
        [trace.level_flow, trace.paths, trace.result] =
            [level_flow, paths, &result].map(|flow| self.arcs(flow));
    }

    fn arcs(&self, flow: &Flow) -> Vec<TraceArc> {
        let costs = &self.graph.metric.network.problem().costs;
        let arc = |(from, to, units)| TraceArc {
            from: self.numbers[from],
            to: self.numbers[to],
            units,
            cost: costs.amount(self.graph.cost(from, to)),
        };
        flow.arcs().map(arc).collect()
    }
}
