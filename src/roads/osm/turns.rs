//! The graph that is searched. A vertex stands for being at the start of an edge, and an arc for
//! travelling that edge and turning into the next.
//!
//! Each edge has the vertex of its own number. Where a restriction leads over whole ways, what may
//! follow an edge depends on what came before, and each such history has a further vertex.

use std::collections::HashMap;

use super::bans::{Bans, Rule};
use super::map::{Edge, Map};
use super::paths::{Arc, Graph, Lists, Weight};
use super::rules::{Gate, TurnTimes};
use crate::model::Measure;
use crate::roads::Profile;

/// A weight counts thousandths of a second or a metre.
const WEIGHT_PER_UNIT: f64 = 1000.0;

/// Keeps the sums over absurd data below the weight of a local entry.
const HEAVIEST_EDGE: Weight = 1 << 32;

/// What a weight stands for.
#[derive(Clone, Copy)]
pub(super) struct Gauge {
    /// That which the ways make small.
    pub(super) measure: Measure,
    /// Whether it is the other measure that is wanted, along those ways. A weight then has hundredths
    /// of the first above tenths of the other, which only break ties.
    pub(super) reads_other: bool,
}

impl Gauge {
    const OTHER_BITS: u32 = 28;

    /// The weight of entering roads that are not for through traffic. It outweighs any detour, and
    /// is no part of the cost.
    pub(super) fn local_entry(self) -> Weight {
        if self.reads_other { 1 << 57 } else { 1 << 44 }
    }

    fn weight(self, seconds: f32, metres: f32) -> Weight {
        let (own, other) =
            if self.measure == Measure::Time { (seconds, metres) } else { (metres, seconds) };
        let steps = |units: f32, steps: f64| (f64::from(units) * steps + 0.5) as Weight;
        match self.reads_other {
            true => {
                steps(own, 100.0).min(1 << 26) << Self::OTHER_BITS | steps(other, 10.0).min(1 << 25)
            }
            false => ((f64::from(own) * WEIGHT_PER_UNIT) as Weight).min(HEAVIEST_EDGE),
        }
    }

    fn share(self, weight: Weight, share: f64) -> Weight {
        let part = |whole: Weight| (share * whole as f64) as Weight;
        let bits = if self.reads_other { Self::OTHER_BITS } else { 0 };
        part(weight >> bits) << bits | part(weight % (1 << bits))
    }

    /// In whole seconds or metres.
    pub(super) fn cost(self, weight: Weight) -> f64 {
        match weight {
            Weight::MAX => f64::INFINITY,
            _ if self.reads_other => ((weight % (1 << Self::OTHER_BITS) + 5) / 10) as f64,
            _ => ((weight % self.local_entry() + 500) / WEIGHT_PER_UNIT as Weight) as f64,
        }
    }
}

pub(super) struct Turns {
    pub(super) graph: Graph,
    pub(super) gauge: Gauge,
    /// The edge of each further vertex, in rising order.
    further: Vec<Edge>,
}

impl Turns {
    pub(super) fn new(map: &Map, bans: &Bans, profile: Profile, gauge: Gauge) -> Self {
        let mut histories: Vec<&[Edge]> =
            bans.keys().filter(|run| run.len() > 1).map(Vec::as_slice).collect();
        histories.sort_by_key(|run| run[run.len() - 1]);
        let mut is_restricted = vec![false; map.edge_count()];
        bans.keys().for_each(|run| is_restricted[run[run.len() - 1].0 as usize] = true);
        let vertices = histories.iter().copied().zip(map.edge_count() as u32..).collect();
        let times = TurnTimes::of(profile);
        let builder = Builder { map, bans, is_restricted, vertices, times, gauge };

        let graph = Lists::from_fn(map.edge_count() + histories.len(), |vertex, arcs| match vertex
            .checked_sub(map.edge_count())
        {
            None => builder.add_arcs(&[Edge(vertex as u32)], arcs),
            Some(further) => builder.add_arcs(histories[further], arcs),
        });
        Self { graph, gauge, further: histories.iter().map(|run| run[run.len() - 1]).collect() }
    }

    fn first_further(&self) -> usize {
        self.graph.len() - self.further.len()
    }

    pub(super) fn edge(&self, vertex: u32) -> Edge {
        let further = (vertex as usize).checked_sub(self.first_further());
        further.map_or(Edge(vertex), |further| self.further[further])
    }

    pub(super) fn vertices(&self, edge: Edge) -> impl Iterator<Item = u32> {
        let first = self.further.partition_point(|&other| other < edge);
        let further = (first..self.further.len()).take_while(move |&it| self.further[it] == edge);
        [edge.0].into_iter().chain(further.map(|further| (self.first_further() + further) as u32))
    }

    /// The weight of the first `share` of an open edge.
    pub(super) fn along(&self, map: &Map, edge: Edge, share: f64) -> Weight {
        self.gauge.share(edge_weight(map, edge, self.gauge), share)
    }
}

fn edge_weight(map: &Map, edge: Edge, gauge: Gauge) -> Weight {
    let metres = map.links[edge.link()].metres;
    let seconds = map.passage(edge).map_or(metres, |passage| metres / passage.metres_per_second);
    gauge.weight(seconds, metres).max(1)
}

struct Builder<'a> {
    map: &'a Map,
    bans: &'a Bans,
    /// Spares nearly every edge a look into `bans`.
    is_restricted: Vec<bool>,
    vertices: HashMap<&'a [Edge], u32>,
    times: TurnTimes,
    gauge: Gauge,
}

impl Builder<'_> {
    /// The turns that may follow `history`.
    fn add_arcs(&self, history: &[Edge], arcs: &mut Vec<Arc>) {
        let (map, edge) = (self.map, history[history.len() - 1]);
        let Some(passage) = map.passage(edge) else { return };
        let (junction, back) = (map.end(edge), edge.reversed());
        let node = map.junctions[junction as usize].rule;
        let is_restricted = self.is_restricted[edge.0 as usize];
        let tails = (0..history.len()).filter(|_| is_restricted).map(|skip| &history[skip..]);
        let rules: Vec<&Rule> = tails.filter_map(|tail| self.bans.get(tail)).collect();

        let is_allowed = |&next: &Edge| {
            let passes_gate = next == back || node.gate != Gate::Shut;
            passes_gate && map.passage(next).is_some() && rules.iter().all(|it| it.allows(next))
        };
        let enters_local = |next: Edge| {
            let is_local = map.passage(next).is_some_and(|next| next.is_local);
            (is_local && !passage.is_local) || (next != back && node.gate == Gate::Local)
        };
        let allowed = || map.leaving(junction).iter().copied().filter(is_allowed);
        let may_turn_round = node.has_room_to_turn
            || rules.iter().any(|rule| rule.demands(back))
            || allowed().all(|next| next == back || enters_local(next));

        let travel = edge_weight(map, edge, self.gauge);
        for next in allowed().filter(|&next| next != back || may_turn_round) {
            let entry = if enters_local(next) { self.gauge.local_entry() } else { 0 };
            let vertex = if is_restricted { self.vertex_after(history, next) } else { next.0 };
            arcs.push(Arc { vertex, weight: travel + self.turn_weight(edge, next) + entry });
        }
    }

    /// That of the longest history which still matters.
    fn vertex_after(&self, history: &[Edge], next: Edge) -> u32 {
        let run = [history, &[next]].concat();
        (0..history.len())
            .find_map(|skip| self.vertices.get(&run[skip..]).copied())
            .unwrap_or(next.0)
    }

    fn turn_weight(&self, edge: Edge, next: Edge) -> Weight {
        let junction = self.map.end(edge);
        let mut seconds = match self.map.leaving(junction).len() {
            _ if next == edge.reversed() => self.times.turning_round,
            // A bend in a road is part of its speed.
            ..=2 => 0.0,
            _ => self.times.sharpest * self.map.sharpness(edge, next),
        };
        if self.map.junctions[junction as usize].rule.signals[edge.direction() as usize] {
            seconds += self.times.signal;
        }
        self.gauge.weight(seconds, 0.0)
    }
}
