//! A tighter bound for `longest`: far regions need several routes, and each must come and go.
//!
//! Suppose that no route costs more than a *trial* maximum. The work in a region then tells how
//! many routes must enter it. The ascent goes on with a reward for each entry, and so bounds the
//! total of such plans. If that is above the trial times the fleet's size, there are none.
//!
//! Estimates of the work steer the subgradient run. Only those that were then proven count towards the bound.

mod chain;
mod rewards;
#[cfg(test)]
mod tests;
mod workload;

use crate::bound::Ascent;
use crate::bound::lagrangian::core::Core;
use crate::bound::lagrangian::effort::{Effort, progress_since};
use crate::bound::lagrangian::moats::Moats;
use crate::bound::lagrangian::multipliers::{Multipliers, damping};
use crate::graph::{ReducedCosts, Shortlist};
use crate::model::certificate::{self, Argument, Cut, Duals, Evidence};
use crate::model::{Budget, Cost, Network, Node, Objective};
use chain::{Chain, Need};
use rewards::{Rewarded, Rewards};
use workload::Prices;

/// The most of the time left that this bound takes from the search.
const TIME_SHARE: f64 = 0.18;
/// The rest of that time is for proving the estimates. More steps gain less than a tenth of a percent.
const EFFORT: Effort = Effort { steps: 800, share: 0.6 };
/// The most matrix cells that all those proofs may read, about three seconds. Each reads them all,
/// and a problem that cannot afford a few of them gets no such bound.
const MOST_CELLS_READ: usize = 1_000_000_000;
const FEWEST_PROOFS: usize = 25;
/// With less time than this for each matrix cell, the share would be spent before it gained
/// anything.
const LEAST_SECONDS_PER_CELL: f64 = 1.5e-7;

/// The first and last step, in mean arcs. Long steps raise the rewards, and short ones settle them.
const FIRST_STEP: f64 = 0.8;
const LAST_STEP: f64 = 0.004;
/// A reward's step against a multiplier's: a quick rise, against swings of nested rewards together.
const REWARD_PACE: f64 = 0.45;
/// How quickly the trial follows the bound. A steady trial lets the rewards settle.
const TRIAL_PACE: f64 = 0.02;
/// All arcs are priced at this step and then at each doubling, and this many join at each node.
const FIRST_PRICING: usize = 10;
const PRICED_WIDTH: usize = 2;

/// Raises the bound from `known` towards `best`, a plan's value, from the multipliers of
/// `ascent`. `None` if the objective is another, nothing was gained, or the budget does not allow it.
pub(crate) fn count_routes(
    ascent: &Ascent,
    known: Cost,
    best: Cost,
    budget: &Budget,
) -> Option<Argument> {
    let (core, multipliers) = ascent.core_and_multipliers()?;
    let network = core.network;
    let most_proofs = MOST_CELLS_READ / network.node_count().pow(2);
    let applies = network.objective() == Objective::Longest
        && network.vehicle_count() > 1
        && network.spare_vehicles() == 0;
    if !applies || known >= best || network.stop_count() == 0 || most_proofs < FEWEST_PROOFS {
        return None;
    }
    let least_seconds = LEAST_SECONDS_PER_CELL * network.node_count().pow(2) as f64;
    let (budget, mut core) = (budget.share(TIME_SHARE), core.clone());
    if budget.time_left().is_some_and(|left| left.as_secs_f64() < least_seconds) {
        return None;
    }
    let prices = Prices::new(&mut core, multipliers, best, &budget)?;
    let chains = Chain::all(network, &prices, &budget)?;
    let mut trials = Trials { network, scale: core.scale, chains, known };
    let mean_arc = ascent.lower_bound() as f64 * core.scale as f64 / network.node_count() as f64;
    let relaxed = trials.ascend(&mut core, multipliers, mean_arc, &budget)?;

    for _ in 0..most_proofs {
        let Some((chain, level)) = trials.most_wanted_proof(&relaxed) else { break };
        let Chain { stops, regions, .. } = &mut trials.chains[chain];
        let region = &mut regions[level];
        let Some(proof) = prices.prove(&stops[..region.stop_count], &budget) else { break };
        (region.load, region.proof) = (Some(proof.load), Some(proof));
    }
    let bound = trials.least_unrefuted(&relaxed, false);
    (bound > known).then(|| trials.argument(bound, &relaxed, &prices, &core))
}

/// The duals at the end of the subgradient run, priced over all arcs.
struct Relaxed {
    multipliers: Vec<Cost>,
    rewards: Rewards,
    /// What every plan pays, before the rewards for the entries that it needs.
    paid: i128,
}

struct Trials<'a> {
    network: &'a Network<'a>,
    scale: Cost,
    chains: Vec<Chain>,
    /// All trials below this are refuted already.
    known: Cost,
}

impl Trials<'_> {
    /// Leaves the last arborescence in `core`. `None` if the budget ran out.
    fn ascend(
        &self,
        core: &mut Core,
        start: &[f64],
        mean_arc: f64,
        budget: &Budget,
    ) -> Option<Relaxed> {
        let progress_at =
            progress_since(budget.elapsed(), EFFORT.steps, EFFORT.time(budget), budget);
        let vehicles = self.network.vehicle_count();
        let mut node_multipliers = Multipliers::new(start.to_vec(), f64::MIN);
        let zeros = |chain: &Chain| Multipliers::new(vec![0.0; chain.regions.len()], 0.0);
        let mut multipliers: Vec<Multipliers> = self.chains.iter().map(zeros).collect();
        let floor = self.least(|trial| !is_too_many(&self.needs(trial, true), vehicles)) as f64;
        let (mut trial, mut next_pricing) = (floor, FIRST_PRICING);
        for step in 1.. {
            let progress = progress_at(step);
            if progress >= 1.0 || budget.is_halted() {
                break;
            }
            let here = self.solve(
                core,
                &node_multipliers.values,
                multipliers.iter().map(|own| &own.values),
            );
            let (needs, gradient) = (self.needs(trial as Cost, true), core.gradient());
            let length = mean_arc * FIRST_STEP * (LAST_STEP / FIRST_STEP).powf(progress * progress);
            let weight = damping(&gradient);
            node_multipliers.step(&gradient, weight, length);
            for ((chain, needs), own) in self.chains.iter().zip(&needs).zip(&mut multipliers) {
                own.step(&chain.shortfalls(needs, core.chosen()), weight * REWARD_PACE, length);
            }
            let per_route = here.total(&needs) as f64 / self.scale as f64 / vehicles as f64;
            trial = (trial + TRIAL_PACE * (per_route - trial))
                .clamp(floor, floor.max(self.dearest() as f64));
            if step == next_pricing {
                next_pricing *= 2;
                self.price(core, here, budget)?;
            }
        }
        let relaxed =
            self.solve(core, &node_multipliers.mean, multipliers.iter().map(|own| &own.mean));
        self.price(core, relaxed, budget)
    }

    /// On the core alone, so it bounds nothing yet.
    fn solve<'a>(
        &self,
        core: &mut Core,
        node_multipliers: &[f64],
        multipliers: impl Iterator<Item = &'a Vec<f64>>,
    ) -> Relaxed {
        let rewards = Rewards::new(&self.chains, multipliers, core.largest_dual());
        let node_multipliers = core.rounded(node_multipliers);
        let paid = core.solve_with(&node_multipliers, |arcs| rewards.take_off(arcs));
        Relaxed { multipliers: node_multipliers, rewards, paid }
    }

    /// Charges the least reduced cost into each node, and lets the cheapest arcs join the core.
    fn price(&self, core: &mut Core, mut relaxed: Relaxed, budget: &Budget) -> Option<Relaxed> {
        let multipliers = relaxed.multipliers.clone();
        let reduced =
            ReducedCosts::of_arborescence(self.network, self.scale, multipliers, &core.tree);
        let cheapest = Shortlist::new(&Rewarded(reduced, &relaxed.rewards), PRICED_WIDTH, budget)?;
        relaxed.paid += cheapest.incoming.iter().map(|arcs| i128::from(arcs[0].0)).sum::<i128>();
        core.add(cheapest.arcs(PRICED_WIDTH).collect());
        Some(relaxed)
    }

    fn needs(&self, trial: Cost, trusts_estimates: bool) -> Vec<Vec<Need>> {
        let (most, vehicles) = (trial * self.scale, self.network.vehicle_count());
        self.chains.iter().map(|chain| chain.needs(most, vehicles, trusts_estimates)).collect()
    }

    /// No route costs more.
    fn dearest(&self) -> Cost {
        self.network.largest_cost() * self.network.node_count() as Cost
    }

    /// The least trial from `known` on that passes `test`, as all higher ones do.
    fn least(&self, test: impl Fn(Cost) -> bool) -> Cost {
        let (mut low, mut high) = (self.known, self.dearest());
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if test(middle) { (low, middle) } else { (middle + 1, high) };
        }
        low
    }

    fn least_unrefuted(&self, relaxed: &Relaxed, trusts_estimates: bool) -> Cost {
        let vehicles = self.network.vehicle_count();
        self.least(|trial| {
            let needs = self.needs(trial, trusts_estimates);
            let most = i128::from(trial * self.scale) * vehicles as i128;
            !is_too_many(&needs, vehicles) && relaxed.total(&needs) <= most
        })
    }

    /// The chain and level of the estimate whose proof would add most to the bound.
    fn most_wanted_proof(&self, relaxed: &Relaxed) -> Option<(usize, usize)> {
        let trial =
            Some(self.least_unrefuted(relaxed, true) - 1).filter(|&trial| trial >= self.known)?;
        let (hoped, proven) = (self.needs(trial, true), self.needs(trial, false));
        let mut gains = std::collections::BTreeMap::<_, f64>::new();
        for (chain, duals) in relaxed.rewards.duals.iter().enumerate() {
            for ((hoped, proven), &dual) in hoped[chain].iter().zip(&proven[chain]).zip(duals) {
                let Some(level) = hoped.reason.filter(|_| hoped.entries > proven.entries) else {
                    continue;
                };
                *gains.entry((chain, level)).or_default() +=
                    match hoped.entries > self.network.vehicle_count() {
                        true => f64::INFINITY,
                        false => (hoped.entries - proven.entries) as f64 * dual as f64,
                    };
            }
        }
        let best = gains.into_iter().max_by(|one, other| one.1.total_cmp(&other.1));
        best.filter(|&(_, gain)| gain > 0.0).map(|(wanted, _)| wanted)
    }

    fn argument(&self, bound: Cost, relaxed: &Relaxed, prices: &Prices, core: &Core) -> Argument {
        let mut tree = prices.pool();
        let mut cuts = Moats::new(&core.tree, self.network).add_to(&mut tree);
        for (chain, duals) in self.chains.iter().zip(&relaxed.rewards.duals) {
            let list = tree.lists.len();
            tree.lists.push(chain.stops.clone());
            for (level, (region, &dual)) in chain.regions.iter().zip(duals).enumerate() {
                let stops = Cut { list, places: 0..region.stop_count, ..Cut::default() };
                if let Some(proof) = &region.proof {
                    let duals = prices.duals(proof);
                    tree.workloads.push(certificate::Workload { cut: tree.cuts.len(), duals });
                    tree.cuts.push(stops.clone());
                }
                if dual > 0 {
                    let inside = |levels: &[usize]| -> Vec<Node> {
                        self.network.depots().filter(|&depot| levels[depot] <= level).collect()
                    };
                    let (starts, ends) = (inside(&chain.tail_levels), inside(&chain.head_levels));
                    cuts.push((tree.cuts.len(), dual));
                    tree.cuts.push(Cut { starts, ends, ..stops });
                }
            }
        }
        let rows = relaxed.multipliers.iter().map(|multiplier| -multiplier).collect();
        let tree = tree.closed_by(Duals { scale: self.scale, rows, cuts });
        Argument { bound, evidence: Evidence::Tree(tree) }
    }
}

impl Relaxed {
    /// The least total, times the scale, of the plans that meet `needs`.
    fn total(&self, needs: &[Vec<Need>]) -> i128 {
        let pairs = needs.iter().flatten().zip(self.rewards.duals.iter().flatten());
        self.paid + pairs.map(|(need, &dual)| need.entries as i128 * i128::from(dual)).sum::<i128>()
    }
}

fn is_too_many(needs: &[Vec<Need>], vehicles: usize) -> bool {
    needs.iter().flatten().any(|need| need.entries > vehicles)
}
