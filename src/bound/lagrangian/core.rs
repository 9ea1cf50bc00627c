//! The few arcs that an ascent works on, and their cheapest arborescence.

use crate::bound::teams::Teams;
use crate::graph::{Arborescence, InArcs};
use crate::model::{Cost, Network, Node};

/// Costs are scaled by up to this power of two, so that multipliers can be fractions of a unit.
const FINEST_SCALE_BITS: u32 = 12;
/// The sum of all scaled costs, and that of all multipliers, stay below this.
const LARGEST_SUM: Cost = 1 << 58;

#[derive(Clone)]
pub(in crate::bound) struct Core<'a> {
    pub(in crate::bound) network: &'a Network<'a>,
    pub(in crate::bound) scale: Cost,
    /// Their costs are scaled.
    pub(in crate::bound) arcs: InArcs,
    /// As last solved.
    pub(in crate::bound) tree: Arborescence,
    /// For each arc, the share of recent arborescences that used it.
    usage: Vec<f64>,
    /// The depots, grouped by their start and fixed cost.
    shared_starts: Vec<Vec<Node>>,
}

impl<'a> Core<'a> {
    /// With no arcs yet.
    pub(in crate::bound) fn new(network: &'a Network<'a>) -> Self {
        let size = network.node_count();
        let room = LARGEST_SUM / network.largest_cost().max(1).saturating_mul(size as Cost);
        let starts = Teams::by(network, |depot| (network.origin(depot), network.charge(depot)));
        Self {
            network,
            scale: 1 << room.max(1).ilog2().min(FINEST_SCALE_BITS),
            arcs: InArcs { firsts: vec![0; size + 1], tails: Vec::new(), costs: Vec::new() },
            tree: Arborescence::default(),
            usage: Vec::new(),
            shared_starts: starts.of_depots().to_vec(),
        }
    }

    /// With each arc's share of the usage.
    pub(in crate::bound) fn arcs(&self) -> impl Iterator<Item = (Node, Node, f64)> + '_ {
        self.network.nodes().flat_map(move |to| {
            let arcs = self.arcs.firsts[to]..self.arcs.firsts[to.index() + 1];
            arcs.map(move |arc| (self.arcs.tails[arc], to, self.usage[arc]))
        })
    }

    /// No arc ever leaves: multipliers would drift back to where it was missed.
    pub(in crate::bound) fn add(&mut self, new_arcs: Vec<(Node, Node)>) {
        let mut arcs: Vec<_> =
            self.arcs().chain(new_arcs.into_iter().map(|(from, to)| (from, to, 0.0))).collect();
        arcs.sort_by_key(|&(from, to, _)| (to, from));
        arcs.dedup_by_key(|&mut (from, to, _)| (to, from));
        let cost = |from, to| self.network.cost(from, to).expect("the core's arcs are allowed");
        let first_into = |node| arcs.partition_point(|&(_, to, _)| to.index() < node);
        self.arcs = InArcs {
            firsts: (0..=self.network.node_count()).map(first_into).collect(),
            tails: arcs.iter().map(|&(from, _, _)| from).collect(),
            costs: arcs.iter().map(|&(from, to, _)| cost(from, to) * self.scale).collect(),
        };
        self.usage = arcs.into_iter().map(|(_, _, share)| share).collect();
    }

    /// The most that may be added to an arc or taken off it.
    pub(in crate::bound) fn largest_dual(&self) -> Cost {
        LARGEST_SUM / self.network.node_count() as Cost
    }

    pub(in crate::bound) fn rounded(&self, multipliers: &[f64]) -> Vec<Cost> {
        let most = self.largest_dual();
        multipliers.iter().map(|&multiplier| (multiplier as Cost).clamp(-most, most)).collect()
    }

    /// Finds the cheapest arborescence, and returns its weight less all multipliers.
    pub(in crate::bound) fn solve(&mut self, multipliers: &[Cost]) -> i128 {
        self.tree.solve(&self.arcs, multipliers, self.network.stop_count());
        let duals = self.tree.sets().iter().map(|set| set.dual);
        duals.chain(multipliers.iter().map(|multiplier| -multiplier)).map(i128::from).sum()
    }

    /// The same on costs that `change` alters, for this once.
    pub(in crate::bound) fn solve_with(
        &mut self,
        multipliers: &[Cost],
        change: impl Fn(&mut InArcs),
    ) -> i128 {
        let costs = self.arcs.costs.clone();
        change(&mut self.arcs);
        let paid = self.solve(multipliers);
        self.arcs.costs = costs;
        paid
    }

    /// The arcs of the arborescence, provided that none has been added since.
    pub(in crate::bound) fn chosen(&self) -> impl Iterator<Item = (Node, Node)> + '_ {
        self.tree.arcs().map(|arc| self.arcs.tails[arc]).zip(self.network.nodes())
    }

    /// Gives the arborescence `share` of the usage.
    pub(in crate::bound) fn record_usage(&mut self, share: f64) {
        self.usage.iter_mut().for_each(|usage| *usage *= 1.0 - share);
        self.tree.arcs().for_each(|arc| self.usage[arc] += share);
    }

    /// Each node's outgoing arcs in the arborescence, less 1.
    pub(in crate::bound) fn gradient(&self) -> Vec<f64> {
        let mut gradient = vec![-1.0; self.network.node_count()];
        self.chosen().for_each(|(from, _)| gradient[from] += 1.0);
        self.level_starts(&mut gradient);
        gradient
    }

    /// Gives the vehicles of one start their mean. Else the one with the least multiplier would take
    /// all arcs.
    pub(super) fn level_starts(&self, gradient: &mut [f64]) {
        for depots in &self.shared_starts {
            let mean =
                depots.iter().map(|&depot| gradient[depot]).sum::<f64>() / depots.len() as f64;
            depots.iter().for_each(|&depot| gradient[depot] = mean);
        }
    }
}
