//! A population of plans that improves by crossover.

use std::time::Duration;

use fastrand::Rng;

use super::census::Census;
use super::crossover::best_child;
use super::guide::Guide;
use super::layout::Layout;
use super::run::Run;
use super::steering::Pressures;
use crate::model::Cost;

/// Generations with no better child, after which a population has converged.
const BARREN_GENERATIONS: usize = 5;
/// It has slowed where recent generations save less than this share of the mean of all.
const SLOW_SHARE: f64 = 0.3;
/// The newest generation's weight among the recent ones.
const RECENCY: f64 = 0.2;

/// When an evolution ends.
#[derive(Clone, Copy)]
pub(super) enum Until {
    Converged,
    /// Or sooner: once it gains little, or only this share of its diversity is left.
    Slowed {
        diversity: f64,
        deadline: Option<Duration>,
    },
}

/// Evolves `population`, and offers its best plans to `run`.
pub(super) fn evolve(
    guide: &Guide,
    population: &mut [Layout],
    pressures: &Pressures,
    until: Until,
    run: &Run,
    rng: &mut Rng,
) {
    let mut census = Census::new(guide, population);
    let first_entropy = census.entropy();
    let (mut pace, mut offered) = (Pace::default(), None);
    while pace.barren < BARREN_GENERATIONS && run.verdict().is_none() {
        if let Until::Slowed { diversity, deadline } = until
            && (pace.has_slowed()
                || census.entropy() < diversity * first_entropy
                || deadline.is_some_and(|deadline| run.budget.elapsed() >= deadline))
        {
            break;
        }
        pace.record(generation(guide, population, &mut census, pressures, run, rng));
        let ranks = population.iter().map(|plan| plan.rank(guide)).zip(0..);
        let (rank, fittest) = ranks.min().expect("a population is not empty");
        if offered.is_none_or(|offered| rank < offered) {
            offered = Some(rank);
            run.offer(population[fittest].trips(guide));
        }
    }
}

/// Each plan gives way to its best child by another. Returns the energy saved.
fn generation(
    guide: &Guide,
    population: &mut [Layout],
    census: &mut Census,
    pressures: &Pressures,
    run: &Run,
    rng: &mut Rng,
) -> f64 {
    let mut order: Vec<usize> = (0..population.len()).collect();
    rng.shuffle(&mut order);
    run.allot(1, order.len());
    let children = run.batch(order.len(), rng, |place, rng| {
        let parents = [place, place + 1].map(|place| &population[order[place % order.len()]]);
        (!run.budget.is_halted()).then(|| best_child(guide, census, pressures, parents, rng))?
    });
    let mut saved = 0.0;
    for (mother, child) in order.into_iter().zip(children) {
        let Some(child) = child else { continue };
        census.record(&population[mother], &child.links);
        let cost = |plan: &Layout| plan.routes.iter().map(|route| route.cost).sum::<Cost>();
        let predicted = cost(&population[mother]) + child.added_cost;
        population[mother].relink(guide, child.links);
        debug_assert_eq!(cost(&population[mother]), predicted);
        saved += child.saving;
    }
    saved
}

/// What the generations have saved.
#[derive(Default)]
struct Pace {
    generations: f64,
    mean: f64,
    recent: f64,
    /// In a row, up to the last.
    barren: usize,
}

impl Pace {
    fn record(&mut self, saved: f64) {
        self.generations += 1.0;
        self.mean += (saved - self.mean) / self.generations;
        self.recent += (saved - self.recent) * RECENCY.max(1.0 / self.generations);
        self.barren = if saved > 0.0 { 0 } else { self.barren + 1 };
    }

    fn has_slowed(&self) -> bool {
        self.recent < SLOW_SHARE * self.mean
    }
}
