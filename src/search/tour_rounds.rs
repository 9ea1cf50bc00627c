//! Rounds for the least sum of arcs, whatever routes they form.

use fastrand::Rng;

use super::evolution::{Until, evolve};
use super::founders::{self, MOST_POPULATION_NODES};
use super::guide::Guide;
use super::kicks;
use super::layout::Layout;
use super::run::Run;
use super::steering::Pressures;
use super::winners::Winners;

/// Efforts grow from the first figure by the second, up to the third: a sooner plan, against less
/// work on small rounds.
const FIRST_EFFORT: f64 = 8.0;
const EFFORT_GROWTH: f64 = 2.0;
const MOST_EFFORT: f64 = 256.0;
/// Kicks for each node of a founder: good founders, against many of them. Within this range, a
/// small problem gets so many in all.
const FOUNDER_KICKS: [f64; 2] = [0.06, 0.3];
const SMALL_FOUNDER_KICKS: f64 = 60.0;
/// The most of the time left that founders take. Crossing them needs the rest.
const FOUNDING_SHARE: f64 = 0.66;
/// The kicks for each node that take about as long as a founder and all its children.
const KICKS_PER_EFFORT: f64 = 0.35;
/// Fewer founders than this lose to as many kicks on the best plan.
const SMALLEST_POPULATION: usize = 4;

/// The effort of a round that is not the last.
pub(super) fn effort(round: usize) -> f64 {
    (FIRST_EFFORT * EFFORT_GROWTH.powf(round as f64)).min(MOST_EFFORT)
}

/// Evolves `effort` new plans, and crosses the winner with those before it. The last round takes as
/// many as its time allows.
pub(super) fn breed(
    guide: &Guide,
    (effort, is_last): (f64, bool),
    winners: &mut Winners,
    run: &Run,
    rng: &mut Rng,
) {
    let nodes = guide.network.node_count();
    let most = MOST_POPULATION_NODES / nodes;
    // One rounded tree is far better than any plan that kicks alone have made.
    let is_first_rounding = winners.is_empty() && !guide.trees.tails.is_empty();
    if (effort as usize).min(most) < SMALLEST_POPULATION && !is_first_rounding {
        return kick_best(guide, kicks::count(guide, KICKS_PER_EFFORT * effort), run, rng);
    }
    let size = ((if is_last { 2.0 * effort } else { effort }) as usize).min(most).max(run.threads);
    let per_node = (SMALL_FOUNDER_KICKS / nodes as f64).clamp(FOUNDER_KICKS[0], FOUNDER_KICKS[1]);
    let stint = run.allot(kicks::count(guide, per_node), size);
    let founding = run.budget.share(FOUNDING_SHARE);
    let found = run.batch(size, rng, |place, rng| {
        let trips = (place == 0 || !founding.is_halted())
            .then(|| founders::tour(guide, stint, run, rng))?;
        Some(Layout::of_trips(guide, &trips?))
    });
    let population: Vec<Layout> = found.into_iter().flatten().collect();
    if !population.is_empty() {
        winners.add(guide, converge(guide, population, run, rng));
        converge(guide, winners.with_best(guide, run), run, rng);
    }
}

/// Each thread kicks the best plan, and crossing then joins what they gained in different places.
fn kick_best(guide: &Guide, kicks: u64, run: &Run, rng: &mut Rng) {
    let (best, stint) =
        (run.best_plan(), run.allot(kicks.div_ceil(run.threads as u64).max(1), run.threads));
    let improve =
        |_, rng: &mut Rng| Layout::of_trips(guide, &kicks::improve(guide, &best, stint, run, rng));
    let mut results = run.batch(run.threads, rng, improve);
    results.push(Layout::of_trips(guide, &best));
    converge(guide, results, run, rng);
}

/// Returns the fittest.
fn converge(guide: &Guide, mut population: Vec<Layout>, run: &Run, rng: &mut Rng) -> Layout {
    evolve(guide, &mut population, &Pressures::NONE, Until::Converged, run, rng);
    population.into_iter().min_by_key(|plan| plan.rank(guide)).expect("a population is not empty")
}
