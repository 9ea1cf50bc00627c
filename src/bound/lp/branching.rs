//! Chooses how to split a case: on how often a region is entered.
//!
//! A set of stops that is entered 1.5 times splits better than an arc, as neither side can dodge
//! by turning round or by swapping stops at one address. Candidates are tried for a few pivots
//! (strong branching), and what each gained is remembered for later cases.

use std::collections::HashMap;

use super::clp::{Method, Simplex, UNLIMITED};
use super::combs::contract_whole_edges;
use super::core::{Core, NOISE, Support};
use super::cutting::Setting;
use super::inequality::{Inequality, Kind, Region};
use super::separation::undirected;
use super::slice::{PIVOTS_PER_SOLVE, Slice};
use crate::model::Node;

/// Trials for each case, of regions never tried and of the best known: a small tree, against
/// quick cases.
const NEW_TRIALS: usize = 6;
const REPEAT_TRIALS: usize = 3;
const PIVOTS_PER_TRIAL: u64 = 40;
/// A side that gains nothing counts as gaining this share of the gap, so that the other decides.
const LEAST_GAIN: f64 = 1e-3;

/// A region, with its fractional number of entries.
type Candidate = (Region, f64);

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
        let shortlist = self.shortlist(candidates(setting, support));
        let sides: Vec<Inequality> = shortlist.iter().flat_map(sides_of).collect();
        let gap = setting.units.cutoff - objective;
        let mut best = (0.0, 0);
        if let Some(mut trials) = Trials::new(core, setting, &sides) {
            for (place, (region, _)) in shortlist.iter().enumerate() {
                let gains = [2 * place, 2 * place + 1].map(|side| {
                    let reached = trials.objective_with(side, slice).unwrap_or(objective);
                    (reached - objective).min(gap).max(LEAST_GAIN * gap)
                });
                let merit = gains[0] * gains[1];
                self.merits.insert(region.clone(), merit);
                if merit > best.0 {
                    best = (merit, place);
                }
                if gains.iter().all(|&gain| gain >= gap - NOISE) {
                    break;
                }
            }
        }
        shortlist.get(best.1).map(sides_of)
    }

    fn shortlist(&self, candidates: Vec<Candidate>) -> Vec<Candidate> {
        let (mut known, mut new): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|(region, _)| self.merits.contains_key(region));
        let promise = |(region, entries): &Candidate| {
            let balance = entries.fract() * (1.0 - entries.fract());
            balance * self.merits.get(region).unwrap_or(&1.0)
        };
        for (list, most) in [(&mut known, REPEAT_TRIALS), (&mut new, NEW_TRIALS)] {
            list.sort_by(|one, other| promise(other).total_cmp(&promise(one)));
            list.truncate(most);
        }
        [known, new].concat()
    }
}

/// Pairs of groups that are each entered once, idle drives, and other arcs where those are few.
fn candidates(setting: &Setting, support: &Support) -> Vec<Candidate> {
    let (network, teams) = (setting.network, setting.teams);
    let is_fractional = |value: f64| (value - value.round()).abs() >= NOISE;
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
    let has_few = found.len() < NEW_TRIALS;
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
