//! Exact reduced costs, and the bound that they prove. Every bound of the LP is made here.
//!
//! An arc's reduced cost is its cost, less the dual of its tail and those of the regions that it
//! enters. A plan pays the duals, and at least the least reduced cost into each node. The depots of
//! a team have the same arcs, duals and regions, so its leader's arcs speak for all.

use super::core::Core;
use super::inequality::{Pool, Region};
use super::setting::ArcLists;
use super::units::WholeDuals;
use crate::bound::teams::Teams;
use crate::bound::total_from_duals;
use crate::graph::keep_cheapest;
use crate::model::{Budget, Cost, FORBIDDEN, Network, Node};

/// The arcs out of each node that one pricing may bring in: fewer pricings, against a larger core.
const NEW_ARCS_PER_NODE: usize = 3;
/// The least reduced cost into a node that no arc leads to. Sums of it still fit.
const UNREACHED: i128 = 1 << 96;

/// Duals, and what they prove of the plans within the arcs that were priced.
#[derive(Clone)]
pub(super) struct Proof {
    pub(super) duals: WholeDuals,
    /// The least total, times the duals' scale.
    scaled_total: i128,
}

impl Proof {
    pub(super) fn bound(&self) -> Cost {
        total_from_duals(self.scaled_total, self.duals.scale)
    }

    pub(super) fn unrounded(&self) -> f64 {
        self.scaled_total as f64 / self.duals.scale as f64
    }

    pub(super) fn is_stronger_than(&self, other: &Self) -> bool {
        (self.bound(), self.unrounded()) > (other.bound(), other.unrounded())
    }
}

pub(super) struct Priced {
    pub(super) proof: Proof,
    /// Arcs outside the core that would lower its optimum.
    pub(super) missing_arcs: Vec<(Node, Node)>,
    /// For each arc of the core, how much more it costs than the cheapest one into its head.
    pub(super) surpluses: Vec<i128>,
}

pub(super) struct Pricer<'a> {
    network: &'a Network<'a>,
    teams: &'a Teams,
    pool: &'a Pool,
    duals: &'a WholeDuals,
    regions: Vec<(&'a Region, i128)>,
    /// Each node, with the regions that hold it as a tail. Nodes in the same regions are adjacent.
    tails: Vec<(Vec<usize>, Node)>,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(
        network: &'a Network<'a>,
        teams: &'a Teams,
        pool: &'a Pool,
        duals: &'a WholeDuals,
    ) -> Self {
        let mut regions = Vec::new();
        for &(id, dual) in &duals.inequalities {
            let signed = i128::from(dual) * i128::from(pool[id].sign());
            regions.extend(pool[id].regions.iter().map(|region| (region, signed)));
        }
        regions.sort_by_key(|(region, _)| std::cmp::Reverse(region.heads.len()));
        let mut tails: Vec<_> = network.nodes().map(|node| (Vec::new(), node)).collect();
        for (place, (region, _)) in regions.iter().enumerate() {
            region.tails.iter().for_each(|&tail| tails[tail].0.push(place));
        }
        tails.retain(|&(_, tail)| teams.leader(tail) == tail);
        tails.sort_unstable();
        Self { network, teams, pool, duals, regions, tails }
    }

    /// Prices `arcs`, or all arcs. One is missing from the core if it undercuts the core's arcs
    /// into its head by more than `tolerance`. `None` if the budget ran out.
    pub(super) fn price(
        &self,
        core: &Core,
        arcs: Option<&ArcLists>,
        tolerance: i128,
        budget: &Budget,
    ) -> Option<Priced> {
        let size = self.network.node_count();
        let (least_in_core, surpluses) = self.price_core(core, budget)?;
        let mut least = vec![UNREACHED; size];
        let mut undercutting = vec![Vec::new(); size];
        self.for_each_arc(arcs, budget, |from, to, reduced| {
            least[to] = reduced.min(least[to]);
            if reduced < least_in_core[to] - tolerance {
                let arc = (reduced - least_in_core[to], to);
                keep_cheapest(&mut undercutting[from], arc, NEW_ARCS_PER_NODE);
            }
        })?;
        let by_tail = self.network.nodes().zip(undercutting);
        let missing =
            by_tail.flat_map(|(from, best)| best.into_iter().map(move |(_, to)| (from, to)));
        let proof = Proof { duals: self.duals.clone(), scaled_total: self.scaled_total(&least) };
        Some(Priced { proof, missing_arcs: missing.collect(), surpluses })
    }

    /// The arcs that a plan with a total below `cutoff` could use, the most promising first.
    pub(super) fn survivors(&self, cutoff: Cost, budget: &Budget) -> Option<ArcLists> {
        let mut least = vec![UNREACHED; self.network.node_count()];
        self.for_each_arc(None, budget, |_, to, reduced| least[to] = reduced.min(least[to]))?;
        let room =
            i128::from(cutoff - 1) * i128::from(self.duals.scale) - self.scaled_total(&least);
        let mut kept = vec![Vec::new(); least.len()];
        self.for_each_arc(None, budget, |from, to, reduced| {
            if reduced - least[to] <= room {
                kept[from].push((((reduced - least[to]) as f32).to_bits(), to));
            }
        })?;
        let listed = |(from, mut arcs): (Node, Vec<(u32, Node)>)| {
            arcs.sort_unstable();
            let with_cost = |(_, to)| Some((to, self.network.cost(from, to)?));
            (!budget.is_halted()).then(|| arcs.into_iter().filter_map(with_cost).collect())
        };
        self.network.nodes().zip(kept).map(listed).collect()
    }

    fn scaled_total(&self, least_into: &[i128]) -> i128 {
        let for_nodes = self.teams.leaders().map(|node| {
            (i128::from(self.duals.rows[node]) + least_into[node]) * self.teams.led_by(node) as i128
        });
        let for_inequalities = self.duals.inequalities.iter().map(|&(id, dual)| {
            i128::from(dual) * i128::from(self.pool[id].sign()) * self.pool[id].times as i128
        });
        for_nodes.chain(for_inequalities).sum()
    }

    /// The least reduced cost into each node within the core, and each arc's surplus over that.
    fn price_core(&self, core: &Core, budget: &Budget) -> Option<(Vec<i128>, Vec<i128>)> {
        let mut leaving = vec![Vec::new(); self.network.node_count()];
        core.arcs().enumerate().for_each(|(place, (from, to))| leaving[from].push((place, to)));
        let mut least = vec![UNREACHED; leaving.len()];
        let mut reduced = vec![0; core.arcs().len()];
        self.for_each_tail(budget, |from, charges| {
            for &(place, to) in &leaving[from] {
                let cost = self.network.cost(from, to).expect("the core's arcs are allowed");
                reduced[place] = self.before_charges(from, cost) - charges[to];
                least[to] = reduced[place].min(least[to]);
            }
        })?;
        reduced.iter_mut().zip(core.arcs()).for_each(|(reduced, (_, to))| *reduced -= least[to]);
        Some((least, reduced))
    }

    fn for_each_arc(
        &self,
        arcs: Option<&ArcLists>,
        budget: &Budget,
        mut visit: impl FnMut(Node, Node, i128),
    ) -> Option<()> {
        let mut row = vec![0; self.network.node_count()];
        self.for_each_tail(budget, |from, charges| {
            let price = |(to, cost)| visit(from, to, self.before_charges(from, cost) - charges[to]);
            if let Some(lists) = arcs {
                return lists[from].iter().copied().for_each(price);
            }
            self.network.fill_row(from, &mut row);
            let all = self.teams.leaders().map(|to| (to, row[to]));
            all.filter(|&(_, cost)| cost != FORBIDDEN).for_each(price);
        })
    }

    #[inline(always)]
    fn before_charges(&self, from: Node, cost: Cost) -> i128 {
        i128::from(cost) * i128::from(self.duals.scale) - i128::from(self.duals.rows[from])
    }

    /// Visits each tail with, for each head, the duals of the regions that such an arc enters.
    fn for_each_tail(&self, budget: &Budget, mut visit: impl FnMut(Node, &[i128])) -> Option<()> {
        let mut charges = vec![0; self.network.node_count()];
        let charge = |charges: &mut [i128], place: usize, sign: i128| {
            let (region, dual) = self.regions[place];
            region.heads.iter().for_each(|&head| charges[head] += sign * dual);
        };
        (0..self.regions.len()).for_each(|place| charge(&mut charges, place, 1));
        let mut before: &[usize] = &[];
        for (around, tail) in &self.tails {
            if budget.is_halted() {
                return None;
            }
            for (these, those, sign) in [(before, &around[..], 1), (around, before, -1)] {
                let changed = these.iter().filter(|place| those.binary_search(place).is_err());
                changed.for_each(|&place| charge(&mut charges, place, sign));
            }
            visit(*tail, &charges);
            before = around;
        }
        Some(())
    }
}
