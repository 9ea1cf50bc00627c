//! Prices every route of the relaxation, by labels that are extended in the order of their levels.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::require;
use crate::model::certificate::{RoutePrices, RouteProof, Tally};
use crate::model::{Cost, Error};
use crate::proof::route_relaxation::{Arc, NO_WAY, Needs, RouteRelaxation};

/// More than any run of the solver keeps.
const MOST_LABELS: usize = 60_000_000;

/// A route from its start, so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    level: Cost,
    cost: Cost,
    /// A bit for each task in its site's list that it has visited.
    memory: u16,
    site: u16,
}

/// The labels of one site.
#[derive(Clone, Default)]
struct Front {
    /// Of those that were extended, the ones that no later one beats.
    done: Vec<Label>,
    /// By level, the costs of all that remember nothing. They fall.
    stairs: BTreeMap<Cost, Cost>,
}

impl Front {
    /// For a `label` whose level is no lower than that of any which is done.
    fn beats(&self, label: &Label) -> bool {
        self.done.iter().any(|it| it.cost <= label.cost && it.memory & !label.memory == 0)
    }

    /// Takes note of a new `label`, unless another beats it.
    fn admits(&mut self, label: &Label) -> bool {
        let below = self.stairs.range(..=label.level).next_back();
        if below.is_some_and(|(_, &cost)| cost <= label.cost) || self.beats(label) {
            return false;
        }
        if label.memory == 0 {
            while let Some((&level, _)) =
                self.stairs.range(label.level..).next().filter(|it| *it.1 >= label.cost)
            {
                self.stairs.remove(&level);
            }
            self.stairs.insert(label.level, label.cost);
        }
        true
    }
}

pub(super) struct Pricing<'a> {
    relaxed: &'a RouteRelaxation<'a>,
    proof: &'a RouteProof,
    prices: &'a RoutePrices,
    /// By site and then for a start, what the arc to each site collects from the sets that it enters.
    rewards: Vec<Vec<Cost>>,
}

impl<'a> Pricing<'a> {
    pub(super) fn new(
        relaxed: &'a RouteRelaxation<'a>,
        proof: &'a RouteProof,
        prices: &'a RoutePrices,
    ) -> Self {
        let sites = relaxed.places.len();
        let mut rewards = vec![vec![0; sites]; sites + 1];
        for &(tally, price) in &prices.tallies {
            let Tally::Entries(leads) = &proof.tallies[tally] else { continue };
            let (inside, outside): (Vec<_>, Vec<_>) =
                (0..=sites).partition(|&it| it < sites && leads.contains(&relaxed.leads[it]));
            outside
                .iter()
                .for_each(|&from| inside.iter().for_each(|&to| rewards[from][to] += price));
        }
        Self { relaxed, proof, prices, rewards }
    }

    /// The least that a route costs beyond what it collects, or 0.
    pub(super) fn least_by_last_task(&self, needs: &Needs) -> Result<Vec<Cost>, Error> {
        let mut least = vec![0; self.relaxed.places.len()];
        (0..self.relaxed.kinds.len()).try_for_each(|kind| self.lower(needs, kind, &mut least))?;
        Ok(least)
    }

    /// By the routes of the kind at `index`.
    fn lower(&self, needs: &Needs, index: usize, least: &mut [Cost]) -> Result<(), Error> {
        let Self { relaxed, proof, prices, rewards } = self;
        let (kind, sites) = (&relaxed.kinds[index], relaxed.places.len());
        let (gauge, charges) = (
            relaxed.gauge(kind, proof.resource),
            relaxed.charges(needs, index, &proof.tallies, prices),
        );
        // By site: its labels, and the least cost of one that is done and remembers nothing.
        let (mut fronts, mut plain) = (vec![Front::default(); sites], vec![NO_WAY; sites]);
        let mut from = Label { level: gauge.first, cost: -charges.own, memory: 0, site: 0 };
        let (mut here, mut arcs): (usize, &[Arc]) = (sites, &kind.starts);
        let (mut open, mut visited, mut count) = (BinaryHeap::new(), Vec::new(), 0);
        loop {
            for (site, &arc) in arcs
                .iter()
                .enumerate()
                .filter(|(site, arc)| arc.cost < NO_WAY && kind.allows[*site])
            {
                let cost =
                    from.cost + charges.along(arc) - rewards[here][site] - charges.by_site[site];
                let is_open = cost < plain[site] && !visited.contains(&relaxed.leads[site]);
                let Some(level) = is_open.then(|| gauge.after(from.level, arc, site)).flatten()
                else {
                    continue;
                };
                let known =
                    proof.memories[site].iter().zip(0..).filter(|it| visited.contains(it.0));
                let label = Label {
                    level,
                    cost,
                    memory: known.map(|it| 1 << it.1).sum(),
                    site: site as u16,
                };
                if fronts[site].admits(&label) {
                    count += 1;
                    open.push(Reverse(label));
                }
            }
            let mut all = std::iter::from_fn(|| open.pop()).map(|it| it.0);
            let Some(label) = all.find(|it| !fronts[usize::from(it.site)].beats(it)) else {
                return Ok(());
            };
            require(
                count <= MOST_LABELS && label.cost.abs() < NO_WAY / 4,
                "its routes are too many to price",
            )?;
            (from, here, arcs) = (label, label.site.into(), relaxed.arcs(kind, label.site.into()));
            fronts[here].done.retain(|it| it.cost < from.cost || from.memory & !it.memory != 0);
            fronts[here].done.push(from);
            plain[here] = if from.memory == 0 { from.cost } else { plain[here] };
            let home = kind.ends[here];
            if home.cost < NO_WAY && from.level + gauge.along(home) <= gauge.last {
                least[here] = least[here].min(from.cost + charges.along(home));
            }
            let known =
                proof.memories[here].iter().zip(0..).filter(|it| from.memory >> it.1 & 1 == 1);
            visited = known
                .map(|it| *it.0)
                .chain((here < relaxed.size).then(|| relaxed.leads[here]))
                .collect();
        }
    }
}
