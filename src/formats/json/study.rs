//! Writes what a reader of the paper wants to see: a trace of Algorithm 1, and LP (1)'s solution.
//! The keys are the paper's symbols.

use super::Json;
use crate::model::{Amount, Bound, Location, Plan, Trace, TraceArc, TraceRound};

/// It rises only when an older reader would misread a file.
const VERSION: usize = 1;

impl Plan {
    /// Each round of Algorithm 1 as JSON, if [`Options::trace`](crate::Options::trace) asked for it
    /// and the algorithm ran to its end.
    pub fn trace_json(&self) -> Option<String> {
        Some(write_trace(self.trace.as_ref()?).to_string())
    }
}

impl Bound {
    /// The arcs of the optimum of LP (1) and the cuts that bind it, as JSON. `None` where
    /// [`lp`](Self::lp) is.
    pub fn lp_solution_json(&self) -> Option<String> {
        let solution = self.lp_solution.as_ref()?;
        let arc = |&(ends, value): &([Option<Location>; 2], f64)| {
            let [from, to] = ends.map(|end| end.map(Location::index).into());
            Json::object([("from", from), ("to", to), ("x", value.into())])
        };
        let cut = |(stops, dual): &(Vec<Location>, f64)| {
            let rows = Json::list(stops.iter().map(|stop| stop.index()));
            Json::object([("stops", rows), ("dual", (*dual).into())])
        };
        let entries = [
            ("version", VERSION.into()),
            ("lp", self.lp.into()),
            ("arcs", Json::list(solution.arcs.iter().map(arc))),
            ("cuts", Json::list(solution.cuts.iter().map(cut))),
        ];
        Some(Json::object(entries).to_string())
    }
}

fn write_trace(trace: &Trace) -> Json {
    let labels = trace.rounds.last().into_iter().flat_map(|round| &round.labels);
    let from_source = trace.paths.iter().filter(|arc| arc.from == trace.source);
    Json::object([
        ("version", VERSION.into()),
        ("n", trace.nodes.into()),
        ("k", trace.vehicles.into()),
        ("b", trace.b.into()),
        ("L", trace.round_count.into()),
        ("s", trace.source.into()),
        ("t", trace.sink.into()),
        ("starts", Json::list(trace.start_gates.iter().copied())),
        ("ends", Json::list(trace.end_gates.iter().copied())),
        ("rounds", Json::list(trace.rounds.iter().map(write_round))),
        ("repeats", trace.round_count.saturating_sub(trace.rounds.len() as u128).into()),
        ("gamma", labels.copied().max().unwrap_or(0).into()),
        ("level_F", write_arcs(&trace.level_flow)),
        ("k_prime", from_source.map(|arc| arc.units).sum::<u128>().into()),
        ("P", write_arcs(&trace.paths)),
        ("P_cost", cost(&trace.paths)),
        ("result", write_arcs(&trace.result)),
        ("result_cost", cost(&trace.result)),
    ])
}

fn write_round(round: &TraceRound) -> Json {
    Json::object([
        ("cover", write_arcs(&round.cover)),
        ("cover_cost", cost(&round.cover)),
        ("H", write_arcs(&round.cycles)),
        ("F", write_arcs(&round.flow)),
        ("W", Json::list(round.remaining.iter().copied())),
        ("labels", Json::list(round.labels.iter().copied())),
    ])
}

fn write_arcs(arcs: &[TraceArc]) -> Json {
    let entry = |arc: &TraceArc| {
        Json::List(vec![arc.from.into(), arc.to.into(), arc.units.into(), arc.cost.into()])
    };
    Json::list(arcs.iter().map(entry))
}

/// Of a flow of no more units than there are routes.
fn cost(arcs: &[TraceArc]) -> Json {
    let each_unit = arcs.iter().flat_map(|arc| (0..arc.units).map(|_| arc.cost));
    each_unit.reduce(Amount::plus).into()
}
