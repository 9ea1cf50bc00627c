//! Chooses how to split a node of the tree: on how often a region is entered.
//!
//! A set of stops that is entered 1.5 times splits better than an arc, as neither side can dodge
//! by turning round or by swapping stops at one address. Candidates are tried for a few pivots
//! (strong branching), and what each gained is remembered for later nodes. Where many solutions
//! tie, most splits leave one side as it was and only double the work, so more are tried.

use std::collections::HashMap;

use super::clp::{Method, Simplex, UNLIMITED};
use super::combs::contract_whole_edges;
use super::core::{Core, NOISE, Support, is_fractional};
use super::inequality::{Inequality, Kind, Region};
use super::separation::undirected;
use super::setting::Setting;
use super::slice::{PIVOTS_PER_SOLVE, Slice};
use crate::model::Node;

/// A batch of trials, as the best known regions and those never tried: a small tree, against quick
/// nodes. The first batch also has some of the sets that were once cut.
const BATCH: [usize; 2] = [3, 6];
const FROM_CUTS: [usize; 2] = [2, 4];
/// Batches go on until both sides of a split gain this share of the gap.
const MOST_BATCHES: usize = 3;
const FAIR_GAIN: f64 = 0.01;
/// So many of the earliest cuts are looked at. They are around the sets that lie most apart.
const EARLY_CUTS: usize = 200;
const PIVOTS_PER_TRIAL: u64 = 40;
/// A side that gains nothing counts as gaining this share of the gap, so that the other decides.
const LEAST_GAIN: f64 = 1e-5;

/// A region, with its fractional number of entries.
type Candidate = (Region, f64);

/// A candidate, with the shares of the gap that its sides gained.
struct Tried {
    candidate: Candidate,
    gains: [f64; 2],
}

impl Tried {
    fn merit(&self) -> f64 {
        self.gains[0] * self.gains[1]
    }

    fn least_gain(&self) -> f64 {
        self.gains[0].min(self.gains[1])
    }
}

#[derive(Default)]
pub(super) struct Brancher {
    /// Each region's merit at its last trial.
    merits: HashMap<Region, f64>,
}

impl Brancher {
    /// The two sides of the best split, "at most" first. `None` if the solution is whole.
    pub(super) fn split(
        &mut self,
        core: &Core,
        support: &Support,
        objective: f64,
        setting: &Setting,
        slice: &mut Slice,
    ) -> Option<[Inequality; 2]> {
        let mut untried = candidates(setting, support);
        let mut sets = sets_once_cut(setting, support);
        sets.retain(|(set, _)| untried.iter().all(|(region, _)| region != set));
        let mut batch = self.take_promising(&mut untried, BATCH);
        batch.extend(self.take_promising(&mut sets, FROM_CUTS));
        let mut best: Option<Tried> = None;
        for _ in 0..MOST_BATCHES {
            for tried in try_each(batch, core, objective, setting, slice) {
                self.merits.insert(tried.candidate.0.clone(), tried.merit());
                if best.as_ref().is_none_or(|best| tried.merit() > best.merit()) {
                    best = Some(tried);
                }
            }
            batch = self.take_promising(&mut untried, BATCH);
            if batch.is_empty() || best.as_ref().is_some_and(|best| best.least_gain() > FAIR_GAIN) {
                break;
            }
        }
        best.map(|best| sides_of(&best.candidate))
    }

    fn take_promising(&self, candidates: &mut Vec<Candidate>, most: [usize; 2]) -> Vec<Candidate> {
        let (known, new): (Vec<_>, Vec<_>) =
            candidates.drain(..).partition(|(region, _)| self.merits.contains_key(region));
        let promise = |(region, entries): &Candidate| {
            let balance = entries.fract() * (1.0 - entries.fract());
            balance * self.merits.get(region).unwrap_or(&1.0)
        };
        let mut taken = Vec::new();
        for (mut list, most) in [known, new].into_iter().zip(most) {
            list.sort_by(|one, other| promise(other).total_cmp(&promise(one)));
            candidates.extend(list.split_off(most.min(list.len())));
            taken.extend(list);
        }
        taken
    }
}

/// Ends early at a candidate that refutes both of its sides.
fn try_each(
    batch: Vec<Candidate>,
    core: &Core,
    objective: f64,
    setting: &Setting,
    slice: &mut Slice,
) -> Vec<Tried> {
    let sides: Vec<Inequality> = batch.iter().flat_map(sides_of).collect();
    let mut trials = Trials::new(core, setting, &sides);
    let gap = (setting.units.cutoff - objective).max(NOISE);
    let mut tried: Vec<Tried> = Vec::new();
    for (place, candidate) in batch.into_iter().enumerate() {
        if tried.last().is_some_and(|last| last.least_gain() >= 1.0 - NOISE) {
            break;
        }
        let gains = [2 * place, 2 * place + 1].map(|side| {
            let reached = trials.as_mut().and_then(|trials| trials.objective_with(side, slice));
            ((reached.unwrap_or(objective) - objective) / gap).clamp(LEAST_GAIN, 1.0)
        });
        tried.push(Tried { candidate, gains });
    }
    tried
}

fn sets_once_cut(setting: &Setting, support: &Support) -> Vec<Candidate> {
    let mut is_inside = vec![false; setting.network.node_count()];
    let with_entries = |set: &Region| {
        set.heads.iter().for_each(|&stop| is_inside[stop] = true);
        let entering = support.iter().filter(|&&(from, to, _)| is_inside[to] && !is_inside[from]);
        let entries = entering.map(|&(_, _, value)| value).sum();
        set.heads.iter().for_each(|&stop| is_inside[stop] = false);
        is_fractional(entries).then(|| (set.clone(), entries))
    };
    setting.pool.sets_to_reach().take(EARLY_CUTS).filter_map(with_entries).collect()
}

/// Pairs of groups that are each entered once, idle drives, and other arcs where those are few.
fn candidates(setting: &Setting, support: &Support) -> Vec<Candidate> {
    let (network, teams) = (setting.network, setting.teams);
    let (mut graph, depots) = undirected(network, support);
    while contract_whole_edges(&mut graph, depots) {}
    let edges = graph.edges().filter(|&(one, other, _)| one != depots && other != depots);
    let pair = |(one, other, weight)| {
        (Region::around([graph.members(one), graph.members(other)].concat()), 2.0 - weight)
    };
    let mut found: Vec<Candidate> = edges.filter(|edge| is_fractional(edge.2)).map(pair).collect();
    // The head is entered from another tail, or else by this arc. A cut's stops are tails and
    // heads alike, so an arc into a depot has its own tail among the heads.
    let arc = |&(from, to, value): &(Node, Node, f64)| {
        let own_tail = Some(from).filter(|_| network.is_depot(to) && !network.is_depot(from));
        let heads = teams.of(to).iter().copied().chain(own_tail).collect();
        let arcs_in = teams.led_by(to) + usize::from(own_tail.is_some());
        (Region::new(teams.of(from).to_vec(), heads), arcs_in as f64 - value)
    };
    let has_few = found.len() < BATCH[1];
    let is_idle = |arc: &(Node, Node, f64)| network.is_depot(arc.0) && network.is_depot(arc.1);
    let wanted = support.iter().filter(|arc| is_fractional(arc.2) && (has_few || is_idle(arc)));
    found.extend(wanted.map(arc));
    found
}

fn sides_of((region, entries): &Candidate) -> [Inequality; 2] {
    let below = *entries as usize;
    [(Kind::AtMost, below), (Kind::AtLeast, below + 1)]
        .map(|(kind, times)| Inequality::new(kind, region.clone(), times))
}

/// A solved core with further rows, which bind only one at a time.
struct Trials {
    simplex: Simplex,
    basis: Vec<bool>,
    /// Each side's row and its lower limit.
    rows: Vec<(usize, f64)>,
}

impl Trials {
    fn new(core: &Core, setting: &Setting, sides: &[Inequality]) -> Option<Self> {
        let mut simplex = Simplex::new(core.program(setting, sides))?;
        let first = 2 * setting.network.node_count() + core.inequalities().len();
        let freed = |row| (row, simplex.replace_lower(row, -UNLIMITED));
        let rows = (first..first + sides.len()).map(freed).collect();
        Some(Self { simplex, basis: [core.basis(), vec![true; sides.len()]].concat(), rows })
    }

    fn objective_with(&mut self, side: usize, slice: &mut Slice) -> Option<f64> {
        if slice.budget.is_halted() {
            return None;
        }
        let ((row, lower), mut pivots) = (self.rows[side], 0);
        self.simplex.replace_lower(row, lower);
        let solution = self.simplex.solve(Method::Dual, self.basis.clone(), &mut || {
            pivots += 1;
            pivots >= PIVOTS_PER_TRIAL || slice.budget.is_halted()
        });
        self.simplex.replace_lower(row, -UNLIMITED);
        slice.spend(PIVOTS_PER_SOLVE + pivots);
        Some(solution?.objective)
    }
}
