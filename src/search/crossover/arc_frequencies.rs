//! How many plans of a population use each arc, and the entropy of that: its diversity.

use super::half_edges::{HalfEdge, Link};
use super::layout::Layout;
use crate::search::candidate_lists::CandidateLists;

pub(super) struct ArcFrequencies<'a> {
    lists: &'a CandidateLists<'a>,
    /// For each class of a stop's half-edge, the later classes that it is paired with, and how often.
    counts: Vec<Vec<(HalfEdge, u32)>>,
    /// The entropy of an arc that is used so many times.
    entropies: Vec<f64>,
}

impl<'a> ArcFrequencies<'a> {
    pub(in crate::search) fn new(lists: &'a CandidateLists<'a>, population: &[Layout]) -> Self {
        let size = population.len() as f64;
        let entropy = |count: usize| count as f64 / size * (size / count.max(1) as f64).ln();
        let mut frequencies = Self {
            lists,
            counts: vec![Vec::new(); 2 * lists.network.stop_count()],
            // A route of one stop has the same arc twice, where arcs have no direction.
            entropies: (0..=2 * population.len() + 1).map(entropy).collect(),
        };
        population.iter().for_each(|plan| frequencies.tally(plan, 1));
        frequencies
    }

    /// Counts each arc of `plan` once more, or once less.
    pub(in crate::search) fn tally(&mut self, plan: &Layout, change: i32) {
        for stop in self.lists.network.stops() {
            for arc in arcs_from(plan, [HalfEdge::way_in(stop), HalfEdge::way_out(stop)]) {
                self.add(arc, change);
            }
        }
    }

    pub(super) fn entropy(&self) -> f64 {
        self.counts.iter().flatten().map(|&(_, count)| self.entropies[count as usize]).sum()
    }

    /// The diversity that would be lost if `plan` took `links`.
    pub(super) fn entropy_loss(&self, plan: &Layout, links: &[Link]) -> f64 {
        let loss = |arc, change| {
            let Some(count) = self.count(arc) else { return 0.0 };
            self.entropies[count] - self.entropies[count.saturating_add_signed(change)]
        };
        let dropped = links.iter().flat_map(|link| arcs_from(plan, link.half_edges));
        dropped
            .map(|arc| loss(arc, -1))
            .chain(links.iter().map(|link| loss(link.half_edges, 1)))
            .sum()
    }

    /// Notes that `plan` is about to take `links`.
    pub(super) fn record(&mut self, plan: &Layout, links: &[Link]) {
        for link in links {
            arcs_from(plan, link.half_edges).for_each(|arc| self.add(arc, -1));
            self.add(link.half_edges, 1);
        }
    }

    pub(super) fn is_unknown(&self, link: &Link) -> bool {
        self.count(link.half_edges) == Some(0)
    }

    /// `None` for an idle drive, which is not counted.
    fn count(&self, arc: [HalfEdge; 2]) -> Option<usize> {
        let [first, second] = self.key(arc);
        let known = self.counts.get(first.index())?.iter().find(|&&(known, _)| known == second);
        Some(known.map_or(0, |&(_, count)| count as usize))
    }

    fn add(&mut self, arc: [HalfEdge; 2], change: i32) {
        let [first, second] = self.key(arc);
        let Some(counts) = self.counts.get_mut(first.index()) else { return };
        match counts.iter_mut().find(|(known, _)| *known == second) {
            Some((_, count)) => *count = count.saturating_add_signed(change),
            None => counts.push((second, 1)),
        }
    }

    fn key(&self, arc: [HalfEdge; 2]) -> [HalfEdge; 2] {
        let [one, other] = arc.map(|half_edge| self.lists.likeness.class(half_edge));
        [one.min(other), one.max(other)]
    }
}

/// The arcs of `plan` whose first half-edge is among `half-edges`, so that each arc comes once.
fn arcs_from(plan: &Layout, half_edges: [HalfEdge; 2]) -> impl Iterator<Item = [HalfEdge; 2]> + '_ {
    half_edges
        .into_iter()
        .map(|half_edge| [half_edge, plan.mates[half_edge]])
        .filter(|[half_edge, mate]| half_edge < mate)
}
