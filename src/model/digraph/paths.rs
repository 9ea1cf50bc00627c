//! Shortest paths between a few nodes of a graph. Of equally cheap ones the quickest counts, and
//! then the shortest.

use std::sync::Mutex;

use super::Graph;
use super::search::{Search, Weight};
use crate::model::{Costs, CostsBuilder, Error, Watch};

/// How many rows each thread makes before they are stored: memory, against idle threads.
const ROWS_PER_THREAD: usize = 256;

/// A thread of its own pays where it has at least so many arcs to look at.
const LEAST_ARCS_PER_THREAD: usize = 50_000;

/// A path's cost, duration and distance, in the units of their weights.
type Sums = [f64; 3];

pub(crate) struct Paths<'a> {
    graph: &'a Graph,
    /// Its weights are the bits of floats, which order as the floats do.
    search: Search,
    /// For each node that is reached, the one before it.
    before: Vec<u32>,
    /// For each such node, its duration and distance. Empty where the graph has neither.
    beside: Vec<[f64; 2]>,
    is_wanted: Vec<bool>,
}

impl<'a> Paths<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        let (size, has_more) = (graph.size(), graph.beside.iter().any(Option::is_some));
        Self {
            graph,
            search: Search::new(size),
            before: vec![0; size],
            beside: vec![[0.0; 2]; if has_more { size } else { 0 }],
            is_wanted: vec![false; size],
        }
    }

    /// The nodes after `from` on the way to `to`, which must exist.
    pub(crate) fn walk(&mut self, from: usize, to: usize) -> Vec<usize> {
        self.reach(from, &[to]);
        let backwards = std::iter::successors(Some(to), |&at| Some(self.before[at] as usize));
        let mut walk: Vec<_> = backwards.take_while(|&at| at != from).collect();
        walk.reverse();
        walk
    }

    fn row(&mut self, from: usize, targets: &[usize]) -> Vec<Sums> {
        self.reach(from, targets);
        let sums = |&node: &usize| match self.search.weight(node as u32) {
            Weight::MAX => [f64::INFINITY; 3],
            cost => {
                let [duration, distance] = self.beside.get(node).copied().unwrap_or_default();
                [f64::from_bits(cost), duration, distance]
            }
        };
        targets.iter().map(sums).collect()
    }

    /// Searches until the `targets`, which all differ, are settled.
    fn reach(&mut self, from: usize, targets: &[usize]) {
        let Self { graph, search, before, beside, is_wanted } = self;
        targets.iter().for_each(|&node| is_wanted[node] = true);
        beside.get_mut(from).into_iter().for_each(|sums| *sums = [0.0; 2]);
        search.forget();
        search.offer(from as u32, 0);
        let (mut wanted, mut farthest, costs) = (targets.len(), 0, &*graph.costs.units);
        // An arc of no cost can still lead to the last target by a quicker way.
        while let Some((near, weight)) = search.settle().filter(|it| wanted > 0 || it.1 == farthest)
        {
            if std::mem::take(&mut is_wanted[near as usize]) {
                (wanted, farthest) = (wanted - 1, weight);
            }
            for (far, arc) in graph.arcs_from(near as usize) {
                let through = (f64::from_bits(weight) + costs[arc]).to_bits();
                let mut is_better = search.offer(far as u32, through);
                if !beside.is_empty() && through == search.weight(far as u32) {
                    let own =
                        |kind: usize| graph.beside[kind].as_ref().map_or(0.0, |it| it.units[arc]);
                    let sums = [0, 1].map(|kind| beside[near as usize][kind] + own(kind));
                    if !is_better && sums < beside[far] {
                        is_better = true;
                        (through == weight).then(|| search.enqueue(far as u32));
                    }
                    beside[far] = if is_better { sums } else { beside[far] };
                }
                if is_better {
                    before[far] = near;
                }
            }
        }
        targets.iter().for_each(|&node| is_wanted[node] = false);
    }
}

impl Graph {
    /// The costs, the durations and the distances of the paths between `nodes`.
    pub(crate) fn between(
        &self,
        nodes: &[usize],
        watch: &Watch,
    ) -> Result<[Option<Costs>; 3], Error> {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        let worthwhile = nodes.len() * self.costs.units.len() / LEAST_ARCS_PER_THREAD;
        let threads = watch.threads.unwrap_or_else(cores).min(worthwhile).min(nodes.len()).max(1);
        let mut searches: Vec<_> = (0..threads).map(|_| Paths::new(self)).collect();
        let mut tables =
            self.each_weights().map(|it| it.map(|it| (CostsBuilder::new(nodes.len()), it.one)));
        for first in (0..nodes.len()).step_by(ROWS_PER_THREAD * threads) {
            let mut rows = vec![Vec::new(); (nodes.len() - first).min(ROWS_PER_THREAD * threads)];
            let waiting = Mutex::new(rows.iter_mut().zip(first..));
            let work = |paths: &mut Paths| {
                while let Some((row, place)) = waiting.lock().ok().and_then(|mut it| it.next()) {
                    watch.path_step(place, nodes.len())?;
                    *row = paths.row(nodes[place], nodes);
                }
                Ok::<(), Error>(())
            };
            std::thread::scope(|scope| {
                let (own, others) = searches.split_first_mut().expect("there is a thread");
                let others: Vec<_> = others.iter_mut().map(|it| scope.spawn(|| work(it))).collect();
                work(own)?;
                others.into_iter().try_for_each(|it| it.join().expect("a search does not panic"))
            })?;
            for (kind, table) in tables.iter_mut().enumerate() {
                let Some((table, one)) = table else { continue };
                rows.iter().flatten().try_for_each(|sums| table.push(sums[kind] / *one))?;
            }
        }
        Ok(tables.map(|table| table.map(|(table, _)| table.finish())))
    }
}
