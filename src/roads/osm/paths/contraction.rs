//! A contraction hierarchy (Geisberger, Sanders, Schultes and Delling, 2008) that is built only as
//! far as it pays.
//!
//! Each round takes out vertices that are not neighbours, and adds shortcuts that keep all weights
//! between the others. Rounds grow dearer as the graph grows denser. They end once one costs more
//! than it saves the searches to come, and what is left is the core.

use rayon::prelude::*;

use super::search::Searches;
use super::{Arc, Graph, Lists, Search};
use crate::model::Error;
use crate::roads::Watch;

/// A search for a way round a vertex gives up after this many: fewer shortcuts, against time.
const MOST_SETTLED: usize = 60;
/// Work is counted in arcs scanned. Settling a vertex is worth this many.
const WORK_PER_VERTEX: usize = 12;
/// With fewer searches to come, setting up costs more than all rounds save.
const LEAST_SEARCHES: usize = 48;
const VERTICES_PER_TASK: usize = 256;

pub(super) struct Hierarchy {
    /// Arcs to vertices that were taken out later, and all arcs within the core.
    pub(super) up: Graph,
    /// For each vertex that was taken out, the arcs into it from those that outlasted it.
    pub(super) down: Graph,
    /// The vertices that were taken out, in that order.
    pub(super) order: Vec<u32>,
}

pub(super) fn contract(graph: Graph, searches: usize, watch: &Watch) -> Result<Hierarchy, Error> {
    let size = graph.len();
    if searches < LEAST_SEARCHES {
        return Ok(Hierarchy {
            up: graph,
            down: Lists::from_fn(size, |_, _| ()),
            order: Vec::new(),
        });
    }
    let mut rest = Rest::new(graph);
    let (mut core, mut order) = ((0..size as u32).collect::<Vec<_>>(), Vec::new());
    let pool = Searches::new(size);
    while !core.is_empty() {
        let chosen = rest.choose(&core);
        let tasks = chosen.par_chunks(VERTICES_PER_TASK).map(|vertices| {
            watch.step("preparing the roads", order.len(), size)?;
            Ok(pool.with(|search| rest.shortcuts(vertices, search)))
        });
        let found: Vec<Found> = tasks.collect::<Result<_, Error>>()?;
        let work = core.len() + found.iter().map(|found| found.work).sum::<usize>();
        let spared = |&vertex: &u32| WORK_PER_VERTEX + rest.neighbours(vertex).count();
        let saving = searches * chosen.iter().map(spared).sum::<usize>();
        chosen.iter().for_each(|&vertex| rest.take_out(vertex));
        found
            .iter()
            .flat_map(|found| &found.shortcuts)
            .for_each(|&(tail, arc)| rest.add(tail, arc));
        core.retain(|&vertex| !rest.is_out[vertex as usize]);
        order.extend(&chosen);
        if work > saving {
            break;
        }
    }
    core.iter().for_each(|&vertex| rest.entering[vertex as usize].clear());
    let pack =
        |lists: Vec<Vec<Arc>>| Lists::from_fn(size, |vertex, arcs| arcs.extend(&lists[vertex]));
    Ok(Hierarchy { up: pack(rest.leaving), down: pack(rest.entering), order })
}

#[derive(Default)]
struct Found {
    shortcuts: Vec<(u32, Arc)>,
    work: usize,
}

/// The graph while it shrinks. A vertex that is out keeps the arcs that it had then.
struct Rest {
    leaving: Vec<Vec<Arc>>,
    entering: Vec<Vec<Arc>>,
    is_out: Vec<bool>,
    /// The longest chain of vertices that were taken out below each.
    depths: Vec<u16>,
    ranks: Vec<u64>,
}

impl Rest {
    fn new(graph: Graph) -> Self {
        let unpack = |graph: &Graph| {
            let arcs =
                |tail: u32| graph.of(tail).iter().copied().filter(|it| it.vertex != tail).collect();
            (0..graph.len() as u32).into_par_iter().map(arcs).collect()
        };
        let size = graph.len();
        let (leaving, entering) = (unpack(&graph), unpack(&graph.reversed()));
        Self {
            leaving,
            entering,
            is_out: vec![false; size],
            depths: vec![0; size],
            ranks: vec![0; size],
        }
    }

    fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> {
        let arcs = self.leaving[vertex as usize].iter().chain(&self.entering[vertex as usize]);
        arcs.map(|arc| arc.vertex)
    }

    /// The vertices that promise fewer shortcuts than each of their neighbours.
    fn choose(&mut self, core: &[u32]) -> Vec<u32> {
        for &vertex in core {
            let index = vertex as usize;
            let pairs = self.leaving[index].len() * self.entering[index].len();
            let score = (pairs + usize::from(self.depths[index])) as u64;
            // An odd factor scatters the numbers, and keeps them all different.
            self.ranks[index] = score << 32 | u64::from(vertex.wrapping_mul(0x9e37_79b1));
        }
        let rank = |vertex: u32| self.ranks[vertex as usize];
        let is_first =
            |&vertex: &u32| self.neighbours(vertex).all(|other| rank(vertex) < rank(other));
        core.par_iter().copied().filter(is_first).collect()
    }

    /// A shortcut is spared only for a strictly lighter way. So every shortest path stays whole,
    /// even where that way leads over another vertex of the same round.
    fn shortcuts(&self, vertices: &[u32], search: &mut Search) -> Found {
        let mut found = Found::default();
        for &vertex in vertices {
            let onward = &self.leaving[vertex as usize];
            for &Arc { vertex: tail, weight: first } in &self.entering[vertex as usize] {
                let through = |arc: &Arc| Arc { weight: first.saturating_add(arc.weight), ..*arc };
                let is_needed =
                    |search: &Search, arc: &Arc| search.weight(arc.vertex) >= { arc.weight };
                search.start(&[Arc { vertex: tail, weight: 0 }]);
                for _ in 0..MOST_SETTLED {
                    let needed = onward.iter().map(through).filter(|arc| is_needed(search, arc));
                    let Some(bound) = needed.map(|arc| arc.weight).max() else { break };
                    let Some((next, weight)) = search.settle().filter(|it| it.1 < bound) else {
                        break;
                    };
                    let arcs = &self.leaving[next as usize];
                    found.work += WORK_PER_VERTEX + arcs.len() + onward.len();
                    for arc in arcs.iter().filter(|arc| arc.vertex != vertex) {
                        if weight.saturating_add(arc.weight) < bound {
                            search.offer(arc.vertex, weight + arc.weight);
                        }
                    }
                }
                let needed = onward.iter().map(through).filter(|arc| is_needed(search, arc));
                found.shortcuts.extend(needed.map(|arc| (tail, arc)));
            }
        }
        found
    }

    fn take_out(&mut self, vertex: u32) {
        let index = vertex as usize;
        self.is_out[index] = true;
        let depth = self.depths[index].saturating_add(1);
        let mut unhook = |own: &[Arc], others: &mut [Vec<Arc>]| {
            for other in own.iter().map(|arc| arc.vertex as usize) {
                others[other].retain(|arc| arc.vertex != vertex);
                self.depths[other] = self.depths[other].max(depth);
            }
        };
        unhook(&self.leaving[index], &mut self.entering);
        unhook(&self.entering[index], &mut self.leaving);
    }

    fn add(&mut self, tail: u32, arc: Arc) {
        let put = |arcs: &mut Vec<Arc>, new: Arc| match arcs
            .iter_mut()
            .find(|it| it.vertex == new.vertex)
        {
            Some(old) => old.weight = old.weight.min(new.weight),
            None => arcs.push(new),
        };
        put(&mut self.leaving[tail as usize], arc);
        put(&mut self.entering[arc.vertex as usize], Arc { vertex: tail, ..arc });
    }
}
