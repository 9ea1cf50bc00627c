//! The weights from every source to every target.
//!
//! A row is one search up the hierarchy and through its core, and then one sweep down over only
//! those vertices that lead to a target (RPHAST, by Delling, Goldberg and Werneck, 2011).

use rayon::prelude::*;

use super::contraction::{Hierarchy, contract};
use super::corridor::corridor;
use super::search::Searches;
use super::{Arc, Graph, Lists, Search, Weight};
use crate::model::Error;
use crate::roads::Watch;

/// How many rows each thread makes before they are handed over: memory, against idle threads.
const ROWS_PER_THREAD: usize = 64;

const LEFT_OUT: u32 = u32::MAX;

type RowSink<'a> = dyn FnMut(usize, &mut [Weight]) -> Result<(), Error> + 'a;

/// `graphs` are a graph and its reverse. A source is given by arcs into the graph, and a target by
/// arcs out of it. `take` gets the rows in order, each with its number.
pub(in crate::roads) fn table(
    graphs: [&Graph; 2],
    sources: &[Vec<Arc>],
    targets: &[Vec<Arc>],
    watch: &Watch,
    take: &mut RowSink,
) -> Result<(), Error> {
    watch.step("preparing the roads", 0, 1)?;
    let kept = Numbering::new(graphs[0].len(), corridor(graphs, [sources, targets]));
    let (sources, targets) = (kept.places(sources), kept.places(targets));
    let hierarchy = contract(kept.graph(graphs[0]), sources.len(), watch)?;
    let sweep = Sweep::new(&hierarchy, &targets);
    let pool = Searches::new(hierarchy.up.len());

    let batch = ROWS_PER_THREAD * rayon::current_num_threads();
    for first in (0..sources.len()).step_by(batch) {
        let rows = sources[first..].par_iter().take(batch).map(|source| {
            watch.step("finding the costs", first, sources.len())?;
            Ok(pool.with(|search| sweep.row(&hierarchy.up, source, search)))
        });
        for (index, mut row) in rows.collect::<Result<Vec<_>, Error>>()?.into_iter().enumerate() {
            take(first + index, &mut row)?;
        }
    }
    Ok(())
}

/// New numbers, from 0, for some of the vertices.
struct Numbering {
    old: Vec<u32>,
    new: Vec<u32>,
}

impl Numbering {
    fn new(size: usize, old: Vec<u32>) -> Self {
        let mut new = vec![LEFT_OUT; size];
        old.iter().zip(0..).for_each(|(&vertex, number)| new[vertex as usize] = number);
        Self { old, new }
    }

    fn arcs(&self, arcs: &[Arc]) -> impl Iterator<Item = Arc> {
        let renumbered =
            arcs.iter().map(|arc| Arc { vertex: self.new[arc.vertex as usize], ..*arc });
        renumbered.filter(|arc| arc.vertex != LEFT_OUT)
    }

    fn places(&self, places: &[Vec<Arc>]) -> Vec<Vec<Arc>> {
        places.iter().map(|arcs| self.arcs(arcs).collect()).collect()
    }

    fn graph(&self, graph: &Graph) -> Graph {
        Lists::from_fn(self.old.len(), |vertex, arcs| {
            arcs.extend(self.arcs(graph.of(self.old[vertex])))
        })
    }
}

/// The vertices from which arcs lead down to a target, the highest first.
struct Sweep {
    numbering: Numbering,
    entering: Graph,
    targets: Graph,
}

impl Sweep {
    fn new(hierarchy: &Hierarchy, targets: &[Vec<Arc>]) -> Self {
        let size = hierarchy.up.len();
        let mut is_waiting = vec![false; size];
        targets.iter().flatten().for_each(|arc| is_waiting[arc.vertex as usize] = true);
        let mut vertices = Vec::new();
        for &vertex in &hierarchy.order {
            if std::mem::take(&mut is_waiting[vertex as usize]) {
                vertices.push(vertex);
                hierarchy
                    .down
                    .of(vertex)
                    .iter()
                    .for_each(|arc| is_waiting[arc.vertex as usize] = true);
            }
        }
        vertices.extend((0..size as u32).filter(|&in_core| is_waiting[in_core as usize]));
        vertices.reverse();
        let numbering = Numbering::new(size, vertices);
        Self {
            entering: numbering.graph(&hierarchy.down),
            targets: Lists::from_fn(targets.len(), |it, arcs| {
                arcs.extend(numbering.arcs(&targets[it]))
            }),
            numbering,
        }
    }

    fn row(&self, up: &Graph, source: &[Arc], search: &mut Search) -> Vec<Weight> {
        search.start(source);
        search.run_while(up, |_, _| true);
        let mut weights = vec![Weight::MAX; self.entering.len()];
        for &vertex in search.reached() {
            if let Some(weight) = weights.get_mut(self.numbering.new[vertex as usize] as usize) {
                *weight = search.weight(vertex);
            }
        }
        let lightest = |weights: &[Weight], arcs: &[Arc], known: Weight| {
            let through = |arc: &Arc| weights[arc.vertex as usize].saturating_add(arc.weight);
            arcs.iter().map(through).fold(known, Weight::min)
        };
        for vertex in 0..weights.len() {
            weights[vertex] = lightest(&weights, self.entering.of(vertex as u32), weights[vertex]);
        }
        let targets = 0..self.targets.len() as u32;
        targets.map(|target| lightest(&weights, self.targets.of(target), Weight::MAX)).collect()
    }
}
