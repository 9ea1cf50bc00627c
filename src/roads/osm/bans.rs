//! Turn restrictions, as rules on what may follow a run of edges.

use std::collections::{BTreeMap, HashMap};

use super::extract::{Id, Restriction};
use super::map::{Edge, Map};
use super::rules::{Command, Direction};

/// No real restriction spans more edges, and the work grows with their square.
const LONGEST_RUN: usize = 64;

#[derive(Default)]
pub(super) struct Rule {
    never: Vec<Edge>,
    only: Vec<Edge>,
}

impl Rule {
    pub(super) fn allows(&self, next: Edge) -> bool {
        !self.never.contains(&next) && (self.only.is_empty() || self.demands(next))
    }

    pub(super) fn demands(&self, next: Edge) -> bool {
        self.only.contains(&next)
    }
}

/// Every run of edges that a restriction begins with, and the rule at its end.
pub(super) type Bans = BTreeMap<Vec<Edge>, Rule>;

/// A restriction that traces no single open way through the map binds nobody, and is left out.
pub(super) fn resolve(restrictions: &[Restriction], map: &Map) -> Bans {
    let tracer = Tracer::new(restrictions, map);
    let mut bans = Bans::new();
    for restriction in restrictions {
        let ends = restriction
            .from
            .iter()
            .flat_map(|&from| restriction.to.iter().map(move |&to| (from, to)));
        for run in ends.filter_map(|(from, to)| tracer.trace(from, restriction, to)) {
            for length in 1..run.len() {
                let rule = bans.entry(run[..length].to_vec()).or_default();
                match restriction.command {
                    Command::Only => rule.only.push(run[length]),
                    Command::Never if length + 1 == run.len() => rule.never.push(run[length]),
                    Command::Never => {}
                }
            }
        }
    }
    bans
}

struct Tracer<'a> {
    map: &'a Map,
    /// The links of each way that a restriction names, in the way's order.
    links: HashMap<Id, Vec<usize>>,
}

impl<'a> Tracer<'a> {
    fn new(restrictions: &[Restriction], map: &'a Map) -> Self {
        let ways = restrictions.iter().flat_map(|it| [&it.from, &it.via_ways, &it.to]).flatten();
        let mut links: HashMap<Id, Vec<usize>> = ways.map(|&way| (way, Vec::new())).collect();
        for (index, link) in map.links.iter().enumerate() {
            links.entry(link.way).and_modify(|links| links.push(index));
        }
        Self { map, links }
    }

    fn open_edges(&self, way: Id) -> impl Iterator<Item = Edge> {
        let edges =
            self.links[&way].iter().flat_map(|&link| Direction::BOTH.map(|it| Edge::new(link, it)));
        edges.filter(|&edge| self.map.passage(edge).is_some())
    }

    /// From the last edge of `from` to the first of `to`.
    fn trace(&self, from: Id, restriction: &Restriction, to: Id) -> Option<Vec<Edge>> {
        let map = self.map;
        let run_after = |first: Edge| {
            let mut run = vec![first];
            if restriction.via_ways.is_empty() {
                let node = map.junctions[map.end(first) as usize].node;
                return (Some(node) == restriction.via_node).then_some(run);
            }
            // Mappers do not always list the ways in order.
            let mut left = restriction.via_ways.clone();
            while !left.is_empty() && run.len() < LONGEST_RUN {
                let at = map.end(run[run.len() - 1]);
                let mut ways = left.iter().enumerate();
                let (index, edges) =
                    ways.find_map(|(index, &way)| Some((index, self.whole(way, at)?)))?;
                left.remove(index);
                run.extend(edges);
            }
            (run.len() < LONGEST_RUN).then_some(run)
        };
        let mut runs = self.open_edges(from).filter_map(run_after).flat_map(|run| {
            let at = map.end(run[run.len() - 1]);
            let lasts = self.open_edges(to).filter(move |&edge| map.start(edge) == at);
            lasts.map(move |last| [&run[..], &[last]].concat())
        });
        runs.next().filter(|_| runs.next().is_none())
    }

    /// The edges of `way` from end to end, if one end is at `junction`.
    fn whole(&self, way: Id, junction: u32) -> Option<Vec<Edge>> {
        let links = &self.links[&way];
        let forward: Vec<_> = links.iter().map(|&it| Edge::new(it, Direction::Forward)).collect();
        let backward = forward.iter().rev().map(|edge| edge.reversed()).collect();
        let begins_here = |edges: &Vec<Edge>| {
            edges.first().is_some_and(|&first| self.map.start(first) == junction)
        };
        [forward, backward].into_iter().find(begins_here)
    }
}
