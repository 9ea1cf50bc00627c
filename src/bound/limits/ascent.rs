//! An ascent that rewards each entry into a set of stops that needs several routes: relax and cut.
//!
//! It nears the value of the LP with rounded capacity cuts, on problems far too large for that.
//! The sets come from the arcs' recent usage, and leave when their reward is gone. While it steers,
//! half of a reward is for entering and half for leaving, so that the multipliers need not follow
//! it. Floats only steer: the bound comes from whole-number duals, priced over all arcs.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::Needs;
use super::cut_pool::CapacityCutPool;
use super::rings::rings;
use super::shifts::{most_total, too_few_vehicles};
use super::violated_cuts::{Separation, ViolatedCut, violated_cuts_of};
use crate::bound::lagrangian::core::Core;
use crate::bound::lagrangian::depot_subproblem::{DepotSubproblem, paid_by_spares};
use crate::bound::lagrangian::effort::{Effort, progress_since};
use crate::bound::lagrangian::moats::Moats;
use crate::bound::lagrangian::multipliers::{Multipliers, damping};
use crate::bound::teams::{Teams, fleet_size, last_depot};
use crate::bound::total_from_duals;
use crate::graph::{CostRows, ReducedCosts, keep_cheapest, scan};
use crate::model::certificate::{Duals, Tree};
use crate::model::{Budget, Cost, Error, Network, Node};

/// The first and last step, in mean arcs. Long steps raise the rewards, and short ones settle them.
const FIRST_STEP: f64 = 0.5;
const LAST_STEP: f64 = 0.01;
/// A reward's step against a multiplier's: a quick rise, against swings of overlapping sets together.
const REWARD_PACE: f64 = 0.3;
/// A reward below this many mean arcs is gone.
const LEAST_REWARD: f64 = 0.001;
/// The newest step's weight in the arcs' usage, and the usage below which an arc is noise.
const USAGE_RECENCY: f64 = 0.05;
const LEAST_SHARE: f64 = 0.02;
/// New sets are sought every so many steps, until this part of the run.
const STEPS_PER_RENEWAL: usize = 20;
const LAST_RENEWAL: f64 = 0.9;
/// At each renewal. More seeds gain nothing.
const SEPARATION: Separation = Separation { seeds: 24, least_lack: 0.1 };
/// All arcs are priced every so many steps, or at one step for so many stops if that is rarer: a
/// true core, against dense passes.
const STEPS_PER_PRICING: usize = 20;
const STOPS_PER_STEP: usize = 50;
/// The sets may hold so many stops in all, and each stop so many times beyond that: a tighter
/// bound, against slow steps and a large certificate.
const MOST_HELD: usize = 300_000;
const MOST_HELD_PER_STOP: usize = 30;
/// Arcs into each stop that join at a pricing.
const PRICED_WIDTH: usize = 2;

/// A bound on the total, its evidence, and where a later run may go on from.
pub(in crate::bound) struct BestDuals {
    pub(in crate::bound) total: Cost,
    pub(in crate::bound) evidence: Tree,
    multipliers: Vec<f64>,
    rewarded: Vec<(ViolatedCut, f64)>,
    arcs: Vec<(Node, Node)>,
}

/// Raises the `best` duals, or makes them from `multipliers`, unless no set can need more than one route.
/// Every node has an arc in `core`, and every stop is reached there. It ends once the total is `enough`.
///
/// # Errors
/// If some stops need more routes than there are vehicles.
pub(in crate::bound) fn ascend(
    core: Core,
    multipliers: &[f64],
    best: &mut Option<BestDuals>,
    effort: Effort,
    enough: Cost,
    budget: &Budget,
) -> Result<(), Error> {
    let network = core.network;
    let progress_at = progress_since(budget.elapsed(), effort.steps, effort.time(budget), budget);
    let Some(needs) = Needs::new(network, budget).filter(Needs::can_bind) else { return Ok(()) };
    let mut run = SubgradientRun::new(core, multipliers, best, &needs);
    let enough = enough.min(most_total(network).saturating_add(1));
    let per_pricing = STEPS_PER_PRICING.max(network.stop_count() / STOPS_PER_STEP);
    let mut next_pricing = 1;
    for step in 1.. {
        if let Some((stops, _)) = run.cut_pool.sets.iter().find(|it| it.1 > fleet_size(network)) {
            return Err(too_few_vehicles(network, stops));
        }
        let progress = progress_at(step);
        if progress >= 1.0 || run.bound() >= enough || budget.is_halted() {
            break;
        }
        let length = FIRST_STEP * (LAST_STEP / FIRST_STEP).powf(progress * progress);
        run.step(length, USAGE_RECENCY.max(1.0 / step as f64));
        if step == next_pricing {
            next_pricing += per_pricing.min(3 * step);
            run.price(false, budget);
        }
        if step % STEPS_PER_RENEWAL == 0 && progress < LAST_RENEWAL {
            run.renew_sets(budget);
        }
    }
    // The second pass has the arcs that the first one missed.
    for _ in 0..2 {
        run.price(true, budget);
    }
    Ok(())
}

struct SubgradientRun<'a> {
    network: &'a Network<'a>,
    needs: &'a Needs,
    core: Core<'a>,
    depot_subproblem: DepotSubproblem<'a>,
    cut_pool: CapacityCutPool,
    multipliers: Multipliers,
    /// One for each set.
    rewards: Multipliers,
    /// The recent usage of the arcs from stops into depots.
    returns: BTreeMap<(Node, Node), f64>,
    /// The scaled mean drive between stops, which sizes the steps.
    mean_arc: f64,
    best: &'a mut Option<BestDuals>,
    rng: Rng,
}

impl<'a> SubgradientRun<'a> {
    fn new(
        mut core: Core<'a>,
        multipliers: &[f64],
        best: &'a mut Option<BestDuals>,
        needs: &'a Needs,
    ) -> Self {
        let (network, mut depot_subproblem) = (core.network, DepotSubproblem::new(&core));
        let mut whole = core.rounded(multipliers);
        depot_subproblem.settle(&mut whole);
        core.solve(&whole);
        let drive = |(from, to)| network.travel(from, to) - network.service(to);
        let drives: Cost = core.chosen().map(drive).take(network.stop_count()).sum();
        let mut rewarded: Vec<_> = rings(network, needs, core.scale).collect();
        let radial: f64 = rewarded.iter().map(|(set, reward)| set.1 as f64 * reward).sum();
        let mut multipliers = whole.iter().map(|&it| it as f64).collect();
        if let Some(best) = best {
            (multipliers, rewarded) = (best.multipliers.clone(), best.rewarded.clone());
            core.add(best.arcs.clone());
        }
        let (sets, rewards) = rewarded.into_iter().unzip();
        Self {
            network,
            needs,
            depot_subproblem,
            cut_pool: CapacityCutPool::new(sets, &core.arcs),
            multipliers: Multipliers::new(multipliers, f64::MIN),
            rewards: Multipliers::new(rewards, 0.0),
            returns: BTreeMap::new(),
            mean_arc: (drives.max(1) as f64 * core.scale as f64 + radial)
                / network.stop_count() as f64,
            core,
            best,
            rng: Rng::with_seed(0),
        }
    }

    fn bound(&self) -> Cost {
        self.best.as_ref().map_or(0, |best| best.total)
    }

    /// Whole multipliers and rewards, where a reward is for entering alone.
    fn duals(&self, at_mean: bool) -> (Vec<Cost>, Vec<Cost>) {
        let [multipliers, rewards] = [&self.multipliers, &self.rewards]
            .map(|it| if at_mean { &it.mean } else { &it.values });
        let mut allowance = self.core.largest_dual();
        let whole = |&reward: &f64| {
            let reward = (reward as Cost).clamp(0, allowance);
            allowance -= reward;
            reward
        };
        let rewards: Vec<Cost> = rewards.iter().map(whole).collect();
        let mut multipliers = self.core.rounded(multipliers);
        let depths = self.cut_pool.depths(&rewards, multipliers.len());
        multipliers.iter_mut().zip(depths).for_each(|(multiplier, depth)| *multiplier -= depth / 2);
        (multipliers, rewards)
    }

    fn step(&mut self, length: f64, recency: f64) {
        let (multipliers, rewards) = self.duals(false);
        self.core.solve_with(&multipliers, |arcs| self.cut_pool.take_off(&rewards, arcs));
        let arcs = self.depot_subproblem.arcs(&self.core, &multipliers);
        self.core.record_usage(recency);
        self.returns.values_mut().for_each(|usage| *usage *= 1.0 - recency);
        for &arc in
            arcs[self.network.stop_count()..].iter().filter(|arc| !self.network.is_depot(arc.0))
        {
            *self.returns.entry(arc).or_default() += recency;
        }

        let gradient = self.depot_subproblem.gradient(&arcs);
        let weight = damping(&gradient[..self.network.stop_count()]);
        self.multipliers.step(&gradient, weight, length * self.mean_arc);
        let mut shortfalls = self.cut_pool.shortfalls(&arcs);
        for (shortfall, &(_, need)) in shortfalls.iter_mut().zip(&self.cut_pool.sets) {
            *shortfall /= (need as f64).sqrt();
        }
        self.rewards.step(&shortfalls, weight * REWARD_PACE, length * self.mean_arc);
    }

    /// Drops the sets without a reward, and adds those that the recent arcs enter too seldom.
    fn renew_sets(&mut self, budget: &Budget) {
        let network = self.network;
        self.returns.retain(|_, usage| *usage >= LEAST_SHARE);
        let into_stops =
            self.core.arcs().filter(|it| it.2 >= LEAST_SHARE && !network.is_depot(it.1));
        let returns = self.returns.iter().map(|(&(from, to), &usage)| (from, to, usage));
        let support: Vec<_> = into_stops.chain(returns).collect();
        let found =
            violated_cuts_of(network, self.needs, &support, SEPARATION, &mut self.rng, budget);

        let mut is_kept = self.rewards.drop_spent(LEAST_REWARD * self.mean_arc).into_iter();
        let mut sets = std::mem::take(&mut self.cut_pool.sets);
        sets.retain(|_| is_kept.next() == Some(true));
        let known: BTreeSet<&ViolatedCut> = sets.iter().collect();
        let held: usize = sets.iter().map(|set| set.0.len()).sum();
        let room = (MOST_HELD + MOST_HELD_PER_STOP * network.stop_count()).saturating_sub(held);
        let within_room = |room: &mut usize, set: ViolatedCut| {
            *room = room.checked_sub(set.0.len())?;
            Some(set)
        };
        let new = found.into_iter().filter(|set| !known.contains(set)).scan(room, within_room);
        sets.extend(new.collect::<Vec<_>>());
        self.rewards.extend_to(sets.len());
        self.cut_pool = CapacityCutPool::new(sets, &self.core.arcs);
    }

    /// Every plan pays the duals, and at least the least reduced cost into each node, whatever the
    /// core lacks. The cheapest arcs then join the core.
    fn price(&mut self, at_mean: bool, budget: &Budget) -> Option<()> {
        let (network, scale) = (self.network, self.core.scale);
        let (mut multipliers, rewards) = self.duals(at_mean);
        self.depot_subproblem.settle(&mut multipliers);
        let on_core =
            self.core.solve_with(&multipliers, |arcs| self.cut_pool.take_off(&rewards, arcs));
        let reduced =
            ReducedCosts::of_arborescence(network, scale, multipliers.clone(), &self.core.tree);

        let size = network.node_count();
        let (mut row, mut columns) = (vec![0; size], Vec::new());
        let (mut limits, mut cheapest) = (vec![0; size], vec![Vec::new(); size]);
        // Vehicles that are alike have the same arcs and the same multiplier.
        let tails = Teams::alike(network).leaders().collect();
        self.cut_pool.for_each_tail(&rewards, size, tails, |from, earned| {
            reduced.fill_row(from, &mut row);
            row.iter_mut().zip(earned).for_each(|(cost, earned)| *cost -= earned);
            scan::below_limits(&row, &limits, &mut columns);
            for &to in &columns {
                limits[to] =
                    keep_cheapest(&mut cheapest[to], (row[to], from), PRICED_WIDTH).unwrap_or(0);
            }
            (!budget.is_halted()).then_some(())
        })?;

        let least = |to: Node| cheapest[to].first().map_or(0, |arc| arc.0);
        let lost = network.nodes().map(|to| i128::from(least(to)));
        let on_core =
            on_core + paid_by_spares(&self.core, &multipliers, least(last_depot(network)));
        let rewarded = self.cut_pool.sets.iter().zip(&rewards).filter(|(_, reward)| **reward > 0);
        let gained = rewarded.clone().map(|(set, &reward)| set.1 as i128 * i128::from(reward));
        let paid = on_core + lost.chain(gained).sum::<i128>();
        let bound = total_from_duals(paid, scale);
        if bound > self.bound() {
            let mut evidence = Tree::default();
            let mut cuts = Moats::new(&self.core.tree, network).add_to(&mut evidence);
            for ((stops, _), &reward) in rewarded.clone() {
                cuts.push((evidence.add_cut(stops.clone(), Vec::new(), Vec::new()), reward));
            }
            let rows = multipliers.iter().map(|multiplier| -multiplier).collect();
            let depths = self.cut_pool.depths(&rewards, size);
            let steered = multipliers.iter().zip(depths).map(|(it, depth)| (it + depth / 2) as f64);
            *self.best = Some(BestDuals {
                total: bound,
                evidence: evidence.closed_by(Duals { scale, rows, cuts }),
                multipliers: steered.collect(),
                rewarded: rewarded.map(|(set, &reward)| (set.clone(), reward as f64)).collect(),
                arcs: self.core.arcs().map(|(from, to, _)| (from, to)).collect(),
            });
        }
        let into = |to: Node| cheapest[to].iter().map(move |&(_, from)| (from, to));
        self.core.add(network.stops().flat_map(into).collect());
        self.cut_pool =
            CapacityCutPool::new(std::mem::take(&mut self.cut_pool.sets), &self.core.arcs);
        Some(())
    }
}
