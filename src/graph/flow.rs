//! A whole number of units on each arc of a sparse directed graph: a flow or a circulation.

use std::collections::BTreeMap;

use super::euler_circuit;
use crate::model::Vertex;

/// An amount of flow. It is wide, since one cover may be added 2⁶⁴ times and more.
pub(crate) type Units = u128;

/// Only arcs that carry something are stored, and they are always met in the same order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Flow {
    leaving: Vec<BTreeMap<Vertex, Units>>,
    entering: Vec<BTreeMap<Vertex, Units>>,
}

impl Flow {
    pub(crate) fn new(vertex_count: usize) -> Self {
        let no_arcs = vec![BTreeMap::new(); vertex_count];
        Self { leaving: no_arcs.clone(), entering: no_arcs }
    }

    pub(crate) fn vertex_count(&self) -> usize {
        self.leaving.len()
    }

    fn vertices(&self) -> impl Iterator<Item = Vertex> + use<> {
        (0..self.vertex_count()).map(Vertex::new)
    }

    pub(crate) fn arcs_from(&self, from: Vertex) -> impl Iterator<Item = (Vertex, Units)> + '_ {
        self.leaving[from].iter().map(|(&to, &units)| (to, units))
    }

    pub(crate) fn arcs(&self) -> impl Iterator<Item = (Vertex, Vertex, Units)> + '_ {
        let arcs_from = |from| self.arcs_from(from).map(move |(to, units)| (from, to, units));
        self.vertices().flat_map(arcs_from)
    }

    pub(crate) fn outflow(&self, vertex: Vertex) -> Units {
        self.leaving[vertex].values().sum()
    }

    pub(crate) fn add(&mut self, from: Vertex, to: Vertex, units: Units) {
        if units > 0 {
            *self.leaving[from].entry(to).or_default() += units;
            *self.entering[to].entry(from).or_default() += units;
        }
    }

    pub(crate) fn add_flow(&mut self, other: &Self, times: Units) {
        other.arcs().for_each(|(from, to, units)| self.add(from, to, units * times));
    }

    /// The arc must carry at least `units`.
    pub(crate) fn subtract(&mut self, from: Vertex, to: Vertex, units: Units) {
        for (arcs, other_end) in [(&mut self.leaving[from], to), (&mut self.entering[to], from)] {
            match arcs[&other_end] - units {
                0 => arcs.remove(&other_end),
                left => arcs.insert(other_end, left),
            };
        }
    }

    /// Sends flow that passes `vertex` straight from where it came to where it goes, until only
    /// `kept` passes. An acyclic flow stays acyclic.
    pub(crate) fn shortcut(&mut self, vertex: Vertex, kept: Units) {
        let mut surplus = self.outflow(vertex) - kept;
        while surplus > 0 {
            let [(from, arriving), (to, departing)] = [&self.entering, &self.leaving].map(|arcs| {
                let (&end, &units) = arcs[vertex].first_key_value().expect("flow is conserved");
                (end, units)
            });
            let units = surplus.min(arriving).min(departing);
            self.subtract(from, vertex, units);
            self.subtract(vertex, to, units);
            self.add(from, to, units);
            surplus -= units;
        }
    }

    /// Takes cycles out until none is left, and returns the circulation that they add up to.
    pub(crate) fn cancel_cycles(&mut self) -> Self {
        let mut cancelled = Self::new(self.vertex_count());
        let mut leads_to_no_cycle = vec![false; self.vertex_count()];
        let mut place_on_path = vec![None; self.vertex_count()];
        // The search has ruled out every arc to a lower vertex than this.
        let mut resume_at = vec![Vertex::new(0); self.vertex_count()];
        for root in self.vertices() {
            let mut path = vec![root];
            while let Some(&at) = path.last() {
                place_on_path[at] = Some(path.len() - 1);
                let mut onward = self.leaving[at].range(resume_at[at]..).map(|(&to, _)| to);
                let Some(next) = onward.find(|&to| !leads_to_no_cycle[to]) else {
                    leads_to_no_cycle[at] = true;
                    path.pop();
                    continue;
                };
                resume_at[at] = next;
                match place_on_path[next] {
                    None => path.push(next),
                    Some(first) => {
                        self.move_cycle(&path[first..], &mut cancelled);
                        path.drain(first + 1..).for_each(|vertex| place_on_path[vertex] = None);
                    }
                }
            }
        }
        cancelled
    }

    fn move_cycle(&mut self, cycle: &[Vertex], into: &mut Self) {
        let arcs = cycle.iter().zip(cycle.iter().cycle().skip(1));
        let units = arcs.clone().map(|(&from, to)| self.leaving[from][to]).min().unwrap_or(0);
        for (&from, &to) in arcs {
            self.subtract(from, to, units);
            into.add(from, to, units);
        }
    }

    pub(crate) fn is_acyclic(&self) -> bool {
        let mut arcs_in: Vec<usize> = self.entering.iter().map(BTreeMap::len).collect();
        let mut ready: Vec<Vertex> = self.vertices().filter(|&at| arcs_in[at] == 0).collect();
        while let Some(from) = ready.pop() {
            for (to, _) in self.arcs_from(from) {
                arcs_in[to] -= 1;
                ready.extend((arcs_in[to] == 0).then_some(to));
            }
        }
        arcs_in.iter().all(|&count| count == 0)
    }

    /// The connected components of a circulation, without the vertices that it does not touch.
    pub(crate) fn components(&self) -> Vec<Vec<Vertex>> {
        let mut is_new: Vec<bool> = self.leaving.iter().map(|arcs| !arcs.is_empty()).collect();
        let mut claim = |vertex: Vertex| std::mem::take(&mut is_new[vertex]);
        let mut components = Vec::new();
        for root in self.vertices() {
            let mut component = Vec::new();
            let mut waiting = Vec::from_iter(claim(root).then_some(root));
            while let Some(from) = waiting.pop() {
                component.push(from);
                waiting.extend(self.arcs_from(from).map(|(to, _)| to).filter(|&to| claim(to)));
            }
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }

    /// Takes every unit of a circulation's component out of it, as one closed walk that begins and
    /// ends with `root`.
    pub(crate) fn take_euler_circuit(&mut self, root: Vertex) -> Vec<Vertex> {
        euler_circuit(root, |at| {
            let next = *self.leaving[at].keys().next()?;
            self.subtract(at, next, 1);
            Some(next)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SIZE: usize = 12;

    fn random_flow(rng: &mut fastrand::Rng) -> Flow {
        let mut flow = Flow::new(SIZE);
        for _ in 0..rng.usize(..40) {
            let [from, to] = [(); 2].map(|()| Vertex::new(rng.usize(..SIZE)));
            flow.add(from, to, rng.u128(..4));
        }
        flow
    }

    #[test]
    fn a_flow_splits_into_an_acyclic_rest_and_euler_circuits() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let whole = random_flow(&mut rng);
            let mut rest = whole.clone();
            let mut cycles = rest.cancel_cycles();
            assert!(rest.is_acyclic());
            assert_eq!(whole.is_acyclic(), cycles.components().is_empty());
            for component in cycles.components() {
                let circuit = cycles.take_euler_circuit(component[0]);
                assert_eq!(circuit.first(), circuit.last());
                assert!(circuit.iter().all(|vertex| component.contains(vertex)));
                circuit.windows(2).for_each(|arc| rest.add(arc[0], arc[1], 1));
            }
            assert_eq!(rest, whole);
        }
    }

    #[test]
    fn a_shortcut_joins_what_arrives_to_what_departs() {
        let flow_of = |arcs: &[(usize, usize, Units)]| {
            let mut flow = Flow::new(SIZE);
            for &(from, to, units) in arcs {
                flow.add(Vertex::new(from), Vertex::new(to), units);
            }
            flow
        };
        let mut flow = flow_of(&[(0, 2, 1), (1, 2, 4), (2, 3, 5)]);
        flow.shortcut(Vertex::new(2), 2);
        assert_eq!(flow, flow_of(&[(0, 3, 1), (1, 3, 2), (1, 2, 2), (2, 3, 2)]));
    }
}
