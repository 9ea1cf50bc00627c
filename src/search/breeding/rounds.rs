//! Rounds for what depends on whole routes: `longest`, limits and fixed costs.
//!
//! No one style suits all problems: a cut tour is best left nearly as it is, unless the best routes
//! lie quite otherwise. So at each effort the style that has done best meets a random one.

use fastrand::Rng;

use super::penalties::Penalties;
use super::population::{Breeding, Style};
use crate::model::{Network, Score};
use crate::search::candidate_lists::CandidateLists;
use crate::search::crossover::elite::Elite;
use crate::search::run::Run;

/// The heat of the first style, for `longest` and for `total`, whose routes tend to be short.
const FIRST_LONGEST_HEAT: f64 = 1.0;
const FIRST_TOTAL_HEAT: f64 = 3.0;
const FIRST_ROTATIONS: usize = 10;
/// The ends of the ranges that styles are drawn from. The first style is the deepest and tidiest.
const MOST_HEAT: f64 = 32.0;
const MOST_DEPTH: f64 = 0.7;
const LEAST_DEPTH: f64 = 0.005;
const MOST_TIDINESS: f64 = 0.1;
const LEAST_TIDINESS: f64 = 0.0002;

/// Every second round the effort grows by this factor, from the first up to the most.
const FIRST_EFFORT: f64 = 8.0;
const EFFORT_GROWTH: f64 = 3.0;
/// The most effort for each node: small problems gain more from many styles than from many plans.
/// The smallest still get so much effort times nodes, or their annealings would be too short.
const MOST_EFFORT_PER_NODE: f64 = 0.16;
const SMALL_PROBLEM_WORK: f64 = 10_000.0;
/// The share of a round's effort that goes to the elite plans after it.
const WINNERS_SHARE: f64 = 0.04;

/// The effort of a round that is not the last.
pub(in crate::search) fn effort(network: &Network, round: usize) -> f64 {
    let nodes = network.node_count() as f64;
    let most = (MOST_EFFORT_PER_NODE * nodes).max(SMALL_PROBLEM_WORK / nodes);
    (FIRST_EFFORT * EFFORT_GROWTH.powf((round / 2) as f64)).min(most)
}

/// What one round hands on to the next.
pub(in crate::search) struct RouteRounds {
    elite: Elite,
    penalties: Penalties,
    best_style: Style,
    /// The effort at which that style last bred a plan, and the plan's rank.
    mark: Option<(f64, Score)>,
}

impl RouteRounds {
    pub(in crate::search) fn new(lists: &CandidateLists) -> Self {
        let best_style = Style {
            heat: lists.network.objective().choose(FIRST_TOTAL_HEAT, FIRST_LONGEST_HEAT),
            depth: MOST_DEPTH,
            tidiness: MOST_TIDINESS,
            rotations: FIRST_ROTATIONS,
        };
        Self { elite: Elite::default(), penalties: Penalties::new(lists), best_style, mark: None }
    }

    /// Breeds a new plan, and crosses it with the elite plans before it.
    pub(in crate::search) fn breed(
        &mut self,
        lists: &CandidateLists,
        effort: f64,
        run: &Run,
        rng: &mut Rng,
    ) {
        let to_beat = self.mark.filter(|&(marked, _)| marked == effort).map(|(_, rank)| rank);
        let style = if to_beat.is_some() { random_style(rng) } else { self.best_style };
        let mut breeding = Breeding::new(lists, effort, style, self.penalties, run);
        let Some(elite_plan) = breeding.breed(rng) else { return };
        if to_beat.is_none_or(|rank| elite_plan.rank(lists) < rank) {
            (self.best_style, self.mark) = (style, Some((effort, elite_plan.rank(lists))));
        }
        self.penalties = breeding.penalties();
        self.elite.add(lists, elite_plan);
        self.refine(lists, WINNERS_SHARE * effort, run, rng);
    }

    /// Crosses the elite plans and the run's best plan, and anneals the outcome.
    pub(in crate::search) fn refine(
        &mut self,
        lists: &CandidateLists,
        effort: f64,
        run: &Run,
        rng: &mut Rng,
    ) {
        let style = Style { tidiness: MOST_TIDINESS, ..self.best_style };
        let mut breeding = Breeding::new(lists, effort, style, self.penalties, run);
        breeding.refine(self.elite.with_best(lists, run), rng);
        self.penalties = breeding.penalties();
    }
}

fn random_style(rng: &mut Rng) -> Style {
    let mut between = |one: f64, other: f64| one * (other / one).powf(rng.f64());
    Style {
        heat: between(1.0, MOST_HEAT),
        depth: between(LEAST_DEPTH, MOST_DEPTH),
        tidiness: between(LEAST_TIDINESS, MOST_TIDINESS),
        rotations: 1,
    }
}
