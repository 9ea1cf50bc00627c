//! Searches on a graph of roads.

use std::sync::{Mutex, PoisonError};

use super::{Arc, Graph, Search, Weight};

impl Search {
    /// Forgets the last search, and begins at the ends of `seeds`.
    pub(in crate::roads::osm) fn start(&mut self, seeds: &[Arc]) {
        self.forget();
        self.relax(0, seeds);
    }

    #[inline]
    pub(super) fn relax(&mut self, so_far: Weight, arcs: &[Arc]) {
        for arc in arcs {
            self.offer(arc.vertex, so_far.saturating_add(arc.weight));
        }
    }

    /// Settles vertices for as long as `goes_on` says so of the latest one's weight.
    pub(in crate::roads::osm) fn run_while(
        &mut self,
        graph: &Graph,
        mut goes_on: impl FnMut(&Self, Weight) -> bool,
    ) {
        while let Some((vertex, weight)) = self.settle().filter(|it| goes_on(self, it.1)) {
            self.relax(weight, graph.of(vertex));
        }
    }

    /// The weight to the best of `targets`, with its own.
    pub(in crate::roads::osm) fn weight_to(&self, targets: &[Arc]) -> Weight {
        let through = |arc: &Arc| self.weight(arc.vertex).saturating_add(arc.weight);
        targets.iter().map(through).min().unwrap_or(Weight::MAX)
    }

    /// The way back from `vertex` to a seed. `against` is the searched graph, reversed.
    fn trail(&self, against: &Graph, vertex: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(vertex), |&vertex| {
            let is_tight = |arc: &&Arc| {
                self.weight(arc.vertex).saturating_add(arc.weight) == self.weight(vertex)
            };
            against.of(vertex).iter().find(is_tight).map(|arc| arc.vertex)
        })
    }
}

/// One search for each thread that needs one.
pub(super) struct Searches {
    vertices: usize,
    idle: Mutex<Vec<Search>>,
}

impl Searches {
    pub(super) fn new(vertices: usize) -> Self {
        Self { vertices, idle: Mutex::default() }
    }

    pub(super) fn with<T>(&self, work: impl FnOnce(&mut Search) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let mut search = idle().pop().unwrap_or_else(|| Search::new(self.vertices));
        let result = work(&mut search);
        idle().push(search);
        result
    }
}

/// The vertices of the lightest path from a source to a target, if it weighs less than `below`.
/// Each pair holds the forward side first. The sides take turns until they meet.
pub(in crate::roads) fn between(
    graphs: [&Graph; 2],
    seeds: [&[Arc]; 2],
    below: Weight,
    searches: &mut [Search; 2],
) -> Option<Vec<u32>> {
    searches.iter_mut().zip(seeds).for_each(|(search, seeds)| search.start(seeds));
    let (mut best, mut meeting, mut radii) = (below, None, [0; 2]);
    for side in [0, 1].into_iter().cycle() {
        let Some((vertex, weight)) = searches[side].settle() else { break };
        radii[side] = weight;
        let arcs = graphs[side].of(vertex);
        searches[side].relax(weight, arcs);
        for vertex in arcs.iter().map(|arc| arc.vertex).chain([vertex]) {
            let whole = searches[0].weight(vertex).saturating_add(searches[1].weight(vertex));
            if whole < best {
                (best, meeting) = (whole, Some(vertex));
            }
        }
        if radii[0].saturating_add(radii[1]) >= best {
            break;
        }
    }
    let mut path: Vec<u32> = searches[0].trail(graphs[1], meeting?).collect();
    path.reverse();
    path.extend(searches[1].trail(graphs[0], meeting?).skip(1));
    Some(path)
}
