//! How many plans of a population use each arc, and the entropy of that: its diversity.

use super::half_edges::Port;
use super::layout::{Layout, Link};
use crate::search::guide::Guide;

pub(super) struct Census<'a> {
    guide: &'a Guide<'a>,
    /// For each class of a stop's port, the later classes that it is paired with, and how often.
    counts: Vec<Vec<(Port, u32)>>,
    /// The entropy of an arc that is used so many times.
    entropies: Vec<f64>,
}

impl<'a> Census<'a> {
    pub(in crate::search) fn new(guide: &'a Guide<'a>, population: &[Layout]) -> Self {
        let size = population.len() as f64;
        let entropy = |count: usize| count as f64 / size * (size / count.max(1) as f64).ln();
        let mut census = Self {
            guide,
            counts: vec![Vec::new(); 2 * guide.network.stop_count()],
            // A route of one stop has the same arc twice, where arcs have no direction.
            entropies: (0..=2 * population.len() + 1).map(entropy).collect(),
        };
        population.iter().for_each(|plan| census.tally(plan, 1));
        census
    }

    /// Counts each arc of `plan` once more, or once less.
    pub(in crate::search) fn tally(&mut self, plan: &Layout, change: i32) {
        for stop in self.guide.network.stops() {
            for arc in arcs_from(plan, [Port::way_in(stop), Port::way_out(stop)]) {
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
        let dropped = links.iter().flat_map(|link| arcs_from(plan, link.ports));
        dropped.map(|arc| loss(arc, -1)).chain(links.iter().map(|link| loss(link.ports, 1))).sum()
    }

    /// Notes that `plan` is about to take `links`.
    pub(super) fn record(&mut self, plan: &Layout, links: &[Link]) {
        for link in links {
            arcs_from(plan, link.ports).for_each(|arc| self.add(arc, -1));
            self.add(link.ports, 1);
        }
    }

    pub(super) fn is_unknown(&self, link: &Link) -> bool {
        self.count(link.ports) == Some(0)
    }

    /// `None` for an idle drive, which is not counted.
    fn count(&self, arc: [Port; 2]) -> Option<usize> {
        let [first, second] = self.key(arc);
        let known = self.counts.get(first.index())?.iter().find(|&&(known, _)| known == second);
        Some(known.map_or(0, |&(_, count)| count as usize))
    }

    fn add(&mut self, arc: [Port; 2], change: i32) {
        let [first, second] = self.key(arc);
        let Some(counts) = self.counts.get_mut(first.index()) else { return };
        match counts.iter_mut().find(|(known, _)| *known == second) {
            Some((_, count)) => *count = count.saturating_add_signed(change),
            None => counts.push((second, 1)),
        }
    }

    fn key(&self, arc: [Port; 2]) -> [Port; 2] {
        let [one, other] = arc.map(|port| self.guide.likeness.class(port));
        [one.min(other), one.max(other)]
    }
}

/// The arcs of `plan` whose first port is among `ports`, so that each arc comes once.
fn arcs_from(plan: &Layout, ports: [Port; 2]) -> impl Iterator<Item = [Port; 2]> + '_ {
    ports.into_iter().map(|port| [port, plan.mates[port]]).filter(|[port, mate]| port < mate)
}
