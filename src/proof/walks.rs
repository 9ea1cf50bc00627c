//! Checks walks and shortest paths against the arcs of a problem's graph.

use std::collections::{BTreeSet, HashMap};

use super::rejected;
use crate::model::wording::quoted;
use crate::model::{Amount, Error, Graph, Location, Nodes, Problem};

/// A share of a sum that adding floats in another order may lose.
const TOLERANCE: f64 = 1e-12;

/// A cost, a duration and a distance, in the units of the graph's weights.
type Sums = [f64; 3];

pub(super) struct Walks<'a> {
    problem: &'a Problem,
    graph: &'a Graph,
    nodes: &'a Nodes,
}

impl<'a> Walks<'a> {
    pub(super) fn of(problem: &'a Problem) -> Option<Self> {
        problem.graph().map(|(graph, nodes)| Self { problem, graph, nodes })
    }

    /// The cost of the leg between `ends` along `walk`, or else along the shortest one.
    pub(super) fn leg(&self, ends: [Location; 2], walk: Option<&[usize]>) -> Result<Amount, Error> {
        let [from, to] = ends.map(|end| self.nodes.of_rows[end]);
        let sums = match walk {
            Some(walk) => self.along(walk)?,
            None => Some(self.shortest(from, &[to])[0])
                .filter(|sums| sums[0].is_finite())
                .ok_or_else(|| rejected(format!("no way leads {}", self.between(from, to))))?,
        };
        match self.problem.costs.original(ends[0], ends[1]) {
            Some(cost) if self.is_in_tables(ends, sums) => Ok(cost),
            // The times and the distances that the rules see are those of the cheapest way.
            _ if self.graph.beside.iter().any(Option::is_some) => {
                Err(rejected(format!("its walk {} is not the cheapest", self.between(from, to))))
            }
            _ => Ok(Amount::of(sums[0] / self.graph.costs.one)),
        }
    }

    /// A bound speaks of the tables, so they must hold the shortest paths.
    pub(super) fn check_tables(&self) -> Result<(), Error> {
        let in_use = &self.nodes.of_rows;
        for (row, &from) in in_use.iter().enumerate() {
            for (column, sums) in self.shortest(from, in_use).into_iter().enumerate() {
                if !self.is_in_tables([row, column].map(Location::new), sums) {
                    let leg = self.between(from, in_use[column]);
                    return Err(rejected(format!("the way {leg} is not the shortest")));
                }
            }
        }
        Ok(())
    }

    fn is_in_tables(&self, [from, to]: [Location; 2], sums: Sums) -> bool {
        let Problem { costs, durations, distances, .. } = self.problem;
        let tables = [Some(costs), durations.as_ref(), distances.as_ref()];
        tables.into_iter().zip(self.graph.each_weights()).zip(sums).all(
            |((table, weights), sum)| {
                table.zip(weights).is_none_or(|(table, weights)| {
                    let (stated, own) =
                        (table.between(from.index(), to.index()), sum / weights.one);
                    stated == own || (stated - own).abs() <= TOLERANCE * own.min(stated)
                })
            },
        )
    }

    fn plus(&self, sums: Sums, arc: usize) -> Sums {
        let weights = self.graph.each_weights();
        [0, 1, 2].map(|kind| sums[kind] + weights[kind].map_or(0.0, |it| it.units[arc]))
    }

    fn along(&self, walk: &[usize]) -> Result<Sums, Error> {
        walk.windows(2).filter(|step| step[0] != step[1]).try_fold([0.0; 3], |sums, step| {
            let arc = self.graph.arc(step[0], step[1]);
            let lacking = || rejected(format!("no arc leads {}", self.between(step[0], step[1])));
            Ok(self.plus(sums, arc.ok_or_else(lacking)?))
        })
    }

    /// Dijkstra's method, in its plainest form. Sums that are not negative order as their bits do.
    fn shortest(&self, from: usize, targets: &[usize]) -> Vec<Sums> {
        let (mut settled, mut wanted) = (HashMap::new(), BTreeSet::from_iter(targets));
        let mut open = BTreeSet::from([([0; 3], from)]);
        while let Some((bits, near)) = open.pop_first().filter(|_| !wanted.is_empty()) {
            if settled.contains_key(&near) {
                continue;
            }
            let sums: Sums = bits.map(f64::from_bits);
            settled.insert(near, sums);
            wanted.remove(&near);
            let onward = self.graph.arcs_from(near).filter(|(far, _)| !settled.contains_key(far));
            open.extend(onward.map(|(far, arc)| (self.plus(sums, arc).map(f64::to_bits), far)));
        }
        targets.iter().map(|node| *settled.get(node).unwrap_or(&[f64::INFINITY; 3])).collect()
    }

    fn between(&self, from: usize, to: usize) -> String {
        let [from, to] = [from, to].map(|node| quoted(&self.graph.names()[node]));
        format!("from {from} to {to}")
    }
}
