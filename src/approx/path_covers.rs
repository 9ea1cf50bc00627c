//! Algorithm 1 (Theorem 1.1): k to k + k/b routes, at most L = (b + 1)⌊log₂ n⌋ times LP (1).
//!
//! | paper | here        | what it is                                          |
//! | ----- | ----------- | --------------------------------------------------- |
//! | L     | `rounds`    | how many covers are added up                        |
//! | W     | `remaining` | the vertices that are not yet discarded             |
//! | l     | `labels`    | the flow that each vertex has lost to circulations  |
//! | F     | `flow`      | an acyclic flow from s to t through W               |
//! | F′    | `cover`     | a cheapest k-path/cycle cover of W                  |
//! | H     | `cycles`    | the circulation that one round takes out of F       |
//! | A, v_A| `component`, `keeper` | a component of H, and its vertex that stays in W |
//! | C     | `grafts`    | the sum of all H, which reaches the discarded vertices |
//! | P     | `paths`     | k′ paths through W                                  |

use std::collections::BTreeSet;

use super::integral_point::cheapest_integral_point;
use super::metric::Metric;
use super::recorder::Recorder;
use super::reduction::{Reduction, paper_node_count};
use crate::graph::{Assignment, Flow, Units, shortcut_repeats};
use crate::model::{Budget, Network, NodeRoute, Trace, Vertex};

/// L, which is both the number of rounds and the factor.
pub(super) fn factor(network: &Network, b: u64) -> Units {
    (Units::from(b) + 1) * Units::from(paper_node_count(network).ilog2())
}

/// The least b that gives exactly k routes.
pub(super) fn b_for_whole_fleet(network: &Network) -> u64 {
    network.vehicle_count() as u64 + 1
}

/// k + k/b.
pub(super) fn most_routes(network: &Network, b: u64) -> usize {
    network.vehicle_count() + (network.vehicle_count() as u64 / b) as usize
}

/// Algorithm 1, which ignores pairing. The numbers are its lines. `None` if the budget ran out.
pub(super) fn plan(
    metric: Metric,
    b: u64,
    trace: Option<&mut Trace>,
    budget: &Budget,
) -> Option<Vec<NodeRoute>> {
    let (network, graph) = (metric.network, Reduction::new(metric));
    let highest_label = Units::from(paper_node_count(network).ilog2());

    // 1-5. `covers` is kept warm from round to round.
    let mut remaining: BTreeSet<Vertex> = graph.inner_vertices().collect();
    let mut labels: Vec<Units> = vec![0; graph.vertex_count()];
    let mut flow = Flow::new(graph.vertex_count());
    let mut grafts = Flow::new(graph.vertex_count());
    let rounds = factor(network, b);
    let mut covers = Assignment::new(network.node_count());
    let mut recorder = Recorder::new(&graph, b, rounds, trace);

    for round in 1..=rounds {
        // 7-9.
        covers.solve(&metric, budget).ok()?;
        let cover = graph.cover(covers.successors());
        flow.add_flow(&cover, 1);
        let cycles = flow.cancel_cycles();

        // 10-18.
        let components = cycles.components();
        for component in &components {
            let raised_label = |vertex: Vertex| labels[vertex] + cycles.outflow(vertex);
            let keeper = component.iter().copied().min_by_key(|&vertex| raised_label(vertex))?;
            for &discarded in component.iter().filter(|&&vertex| vertex != keeper) {
                flow.shortcut(discarded, 0);
                remaining.remove(&discarded);
                covers.remove(graph.stop(discarded).expect("only stops lie on cycles"));
            }
            labels[keeper] = raised_label(keeper);
            assert!(labels[keeper] <= highest_label, "Lemma 2.5");
        }
        grafts.add_flow(&cycles, 1);
        assert!(flow.is_acyclic(), "F is acyclic");
        recorder.round([&cover, &cycles, &flow], &remaining, &labels);

        if components.is_empty() {
            // Nothing changed, so every later round would add this same cover.
            flow.add_flow(&cover, rounds - round);
            break;
        }
    }
    let carries_its_share = |&vertex: &Vertex| flow.outflow(vertex) == rounds - labels[vertex];
    assert!(remaining.iter().all(carries_its_share), "Lemma 2.6");

    // 20.
    level_flow(&mut flow, &remaining);
    let path_counts = network.vehicle_count()..=most_routes(network, b);
    let paths = cheapest_integral_point(&graph, &flow, &remaining, path_counts, budget)?;

    // 21-26.
    let mut walks = graft(&graph, &paths, grafts);
    shortcut_repeats(&mut walks, |from, to| graph.cost(from, to));
    recorder.finish(&flow, &paths, &walks);
    Some(graph.routes(walks))
}

/// Lemma 2.7: shortcuts until every remaining vertex carries the same flow, L − γ.
fn level_flow(flow: &mut Flow, remaining: &BTreeSet<Vertex>) {
    let least = remaining.iter().map(|&vertex| flow.outflow(vertex)).min().unwrap_or(0);
    remaining.iter().for_each(|&vertex| flow.shortcut(vertex, least));
}

/// The Euler circuit of P + C + B, cut at the arcs of B, which lead from t back to s.
fn graft(graph: &Reduction, paths: &Flow, mut circulation: Flow) -> Vec<Vec<Vertex>> {
    circulation.add_flow(paths, 1);
    circulation.add(graph.sink(), graph.source(), paths.outflow(graph.source()));
    let mut circuit = circulation.take_euler_circuit(graph.source());
    assert!(circulation.arcs().next().is_none(), "Lemma 2.2: the circulation is connected");
    circuit.pop();
    circuit.split_inclusive(|&vertex| vertex == graph.sink()).map(<[Vertex]>::to_vec).collect()
}
