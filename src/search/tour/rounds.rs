//! Rounds for the least sum of arcs, whatever routes they form.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use fastrand::Rng;

use super::kicks;
use crate::model::NodeRoute;
use crate::search::breeding::penalised::Pressures;
use crate::search::candidate_lists::CandidateLists;
use crate::search::construct::initial_population;
use crate::search::crossover::elite::Elite;
use crate::search::crossover::evolution::{Until, evolve};
use crate::search::crossover::layout::Layout;
use crate::search::run::Run;

/// Efforts grow from the first figure by the second, up to the third: a sooner plan, against less
/// work on small rounds.
const FIRST_EFFORT: f64 = 8.0;
const EFFORT_GROWTH: f64 = 2.0;
const MOST_EFFORT: f64 = 256.0;
/// Kicks for each node of an initial plan: good initial plans, against many of them. Within this range, a
/// small problem gets so many in all.
const FOUNDER_KICKS: [f64; 2] = [0.08, 0.3];
const SMALL_FOUNDER_KICKS: f64 = 90.0;
/// The time that is kept for crossing an initial plan, as a share of the time to make one.
const CROSSING_SHARE: f64 = 0.5;
/// The kicks for each node that take about as long as an initial plan and all its children.
const KICKS_PER_EFFORT: f64 = 0.45;
/// Fewer initial plans than this lose to as many kicks on the best plan.
const SMALLEST_POPULATION: usize = 4;

/// The effort of a round that is not the last.
pub(in crate::search) fn effort(round: usize) -> f64 {
    (FIRST_EFFORT * EFFORT_GROWTH.powf(round as f64)).min(MOST_EFFORT)
}

/// What one round hands on to the next.
#[derive(Default)]
pub(in crate::search) struct TourRounds {
    /// Oldest first. Making them takes most of a round, so later rounds cross them again.
    initial_plans: Vec<Vec<NodeRoute>>,
    /// That of the next initial plan.
    ordinal: usize,
    elite: Elite,
}

impl TourRounds {
    /// Evolves `effort` new initial plans with up to as many old ones, and crosses the best plan with those
    /// before it. The last round makes as many as its time allows.
    pub(in crate::search) fn breed(
        &mut self,
        lists: &CandidateLists,
        (effort, is_last): (f64, bool),
        run: &Run,
        rng: &mut Rng,
    ) {
        let most = initial_population::most(lists, run);
        // One rounded tree is far better than any plan that kicks alone have made.
        let is_first_rounding = self.ordinal == 0 && !lists.trees.tails.is_empty();
        if (effort as usize).min(most) < SMALLEST_POPULATION && !is_first_rounding {
            return kick_best(lists, kicks::count(lists, KICKS_PER_EFFORT * effort), run, rng);
        }
        let count =
            ((if is_last { 2.0 * effort } else { effort }) as usize).clamp(run.threads, most);
        self.keep_newest(effort as usize);
        self.found(lists, count, run, rng);
        self.keep_newest(most);
        let population: Vec<Layout> =
            self.initial_plans.iter().map(|routes| Layout::of_trips(lists, routes)).collect();
        if !population.is_empty() {
            let elite_plan = converge(lists, population, run, rng);
            self.elite.add(lists, elite_plan);
            converge(lists, self.elite.with_best(lists, run), run, rng);
        }
    }

    fn keep_newest(&mut self, count: usize) {
        self.initial_plans.drain(..self.initial_plans.len().saturating_sub(count));
    }

    /// Adds `count` initial plans, or as many as leave the time to cross them.
    fn found(&mut self, lists: &CandidateLists, count: usize, run: &Run, rng: &mut Rng) {
        let nodes = lists.network.node_count() as f64;
        let per_node = (SMALL_FOUNDER_KICKS / nodes).clamp(FOUNDER_KICKS[0], FOUNDER_KICKS[1]);
        let stint = run.allot(kicks::count(lists, per_node), count);
        let (began, made) = (run.budget.elapsed(), AtomicUsize::new(0));
        let has_time = || {
            let made = made.load(Relaxed);
            let each = (run.budget.elapsed() - began).div_f64(made.max(run.threads) as f64);
            let crossing = each.mul_f64(CROSSING_SHARE * (self.initial_plans.len() + made) as f64);
            made == 0 || run.budget.time_left().is_none_or(|left| left > crossing)
        };
        let new = run.batch(count, rng, |place, rng| {
            let ordinal = has_time().then_some(self.ordinal + place)?;
            let routes = initial_population::tour(lists, ordinal, stint, run, rng);
            made.fetch_add(1, Relaxed);
            routes
        });
        self.ordinal += count;
        self.initial_plans.extend(new.into_iter().flatten());
    }
}

/// Each thread kicks the best plan, and crossing then joins what they gained in different places.
fn kick_best(lists: &CandidateLists, kicks: u64, run: &Run, rng: &mut Rng) {
    let (best, stint) =
        (run.best_plan(), run.allot(kicks.div_ceil(run.threads as u64).max(1), run.threads));
    let improve =
        |_, rng: &mut Rng| Layout::of_trips(lists, &kicks::improve(lists, &best, stint, run, rng));
    let mut results = run.batch(run.threads, rng, improve);
    results.push(Layout::of_trips(lists, &best));
    converge(lists, results, run, rng);
}

/// Returns the fittest.
fn converge(
    lists: &CandidateLists,
    mut population: Vec<Layout>,
    run: &Run,
    rng: &mut Rng,
) -> Layout {
    evolve(lists, &mut population, &Pressures::NONE, Until::Converged, run, rng);
    population.into_iter().min_by_key(|plan| plan.rank(lists)).expect("a population is not empty")
}
