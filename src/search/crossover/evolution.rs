//! A population of plans that improves by crossover.

use std::time::Duration;

use fastrand::Rng;

use super::arc_frequencies::ArcFrequencies;
use super::edge_assembly::best_child;
use super::half_edges::HalfEdge;
use super::layout::Layout;
use crate::model::{Cost, Node};
use crate::search::breeding::penalised::Pressures;
use crate::search::candidate_lists::CandidateLists;
use crate::search::run::Run;
use crate::search::tour::descent::Descent;

/// Generations with no better child, after which a population has converged.
const BARREN_GENERATIONS: usize = 4;
/// Sooner gains from new arcs, against the time to lay each plan out for a descent.
const GENERATIONS_PER_DESCENT: f64 = 8.0;
/// It has slowed where recent generations save less than this share of the mean of all.
const SLOW_SHARE: f64 = 0.3;
/// The newest generation's weight among the recent ones.
const RECENCY: f64 = 0.2;

/// When an evolution ends.
#[derive(Clone, Copy)]
pub(in crate::search) enum Until {
    Converged,
    /// Or sooner: once it gains little, or only this share of its diversity is left.
    Slowed {
        diversity: f64,
        deadline: Option<Duration>,
    },
}

/// Evolves `population`, and offers its best plans to `run`.
pub(in crate::search) fn evolve(
    lists: &CandidateLists,
    population: &mut [Layout],
    pressures: &Pressures,
    until: Until,
    run: &Run,
    rng: &mut Rng,
) {
    let mut frequencies = ArcFrequencies::new(lists, population);
    let mut novel = vec![Vec::new(); population.len()];
    let first_entropy = frequencies.entropy();
    let (mut pace, mut offered) = (Pace::default(), None);
    while pace.barren < BARREN_GENERATIONS && run.verdict().is_none() {
        if let Until::Slowed { diversity, deadline } = until
            && (pace.has_slowed()
                || frequencies.entropy() < diversity * first_entropy
                || deadline.is_some_and(|deadline| run.budget.elapsed() >= deadline))
        {
            break;
        }
        let mut saved =
            generation(lists, population, &mut frequencies, &mut novel, pressures, run, rng);
        let is_due = saved == 0.0 || pace.generations % GENERATIONS_PER_DESCENT == 0.0;
        if lists.arcs_decide() && is_due {
            saved += descend(lists, population, &mut frequencies, &mut novel, run, rng);
        }
        pace.record(saved);
        let ranks = population.iter().map(|plan| plan.rank(lists)).zip(0..);
        let (rank, fittest) = ranks.min().expect("a population is not empty");
        if offered.is_none_or(|offered| rank < offered) {
            offered = Some(rank);
            run.offer(population[fittest].routes(lists));
        }
    }
}

/// Each plan gives way to its best child by another. Returns the energy saved.
/// `novel` gains, for each plan, the ends of the arcs that none had before.
fn generation(
    lists: &CandidateLists,
    population: &mut [Layout],
    frequencies: &mut ArcFrequencies,
    novel: &mut [Vec<Node>],
    pressures: &Pressures,
    run: &Run,
    rng: &mut Rng,
) -> f64 {
    let mut order: Vec<usize> = (0..population.len()).collect();
    rng.shuffle(&mut order);
    run.allot(1, order.len());
    let children = run.batch(order.len(), rng, |place, rng| {
        let parents = [place, place + 1].map(|place| &population[order[place % order.len()]]);
        (!run.budget.is_halted())
            .then(|| best_child(lists, frequencies, pressures, parents, rng))?
    });
    let mut saved = 0.0;
    for (mother, child) in order.into_iter().zip(children) {
        let Some(child) = child else { continue };
        let unknown = child.links.iter().filter(|link| frequencies.is_unknown(link));
        novel[mother].extend(unknown.flat_map(|link| link.half_edges).map(HalfEdge::node));
        frequencies.record(&population[mother], &child.links);
        let cost = |plan: &Layout| plan.routes.iter().map(|route| route.cost).sum::<Cost>();
        let predicted = cost(&population[mother]) + child.added_cost;
        population[mother].relink(lists, child.links);
        debug_assert_eq!(cost(&population[mother]), predicted);
        saved += child.saving;
    }
    saved
}

/// Local search at the novel arcs, which no descent has seen yet. Returns the price saved.
fn descend(
    lists: &CandidateLists,
    population: &mut [Layout],
    frequencies: &mut ArcFrequencies,
    novel: &mut [Vec<Node>],
    run: &Run,
    rng: &mut Rng,
) -> f64 {
    let results = run.batch(population.len(), rng, |place, _| {
        let nodes = Some(&novel[place]).filter(|nodes| !nodes.is_empty())?;
        let mut descent = Descent::near(lists, &population[place].routes(lists), nodes);
        let before = descent.price();
        descent.descend(run.budget);
        let saving = before - descent.price();
        (saving > 0).then(|| (Layout::of_trips(lists, &descent.routes()), saving))
    });
    novel.iter_mut().for_each(Vec::clear);
    let mut saved = 0.0;
    for (plan, result) in population.iter_mut().zip(results) {
        let Some((better, saving)) = result else { continue };
        frequencies.tally(plan, -1);
        frequencies.tally(&better, 1);
        *plan = better;
        saved += saving as f64;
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
