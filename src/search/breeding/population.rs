//! One search for a plan in which whole routes matter.
//!
//! Crossover is good at low totals and poor at level routes, and annealing is the reverse. So a
//! population takes turns at both, while it shrinks and the pressure for level routes grows.

use std::time::Duration;

use fastrand::Rng;

use super::annealing::{Cooling, anneal};
use super::penalised::{PenalisedObjective, Pressures};
use super::penalties::Penalties;
use crate::model::NodeRoute;
use crate::search::candidate_lists::CandidateLists;
use crate::search::construct::initial_population;
use crate::search::construct::split::split;
use crate::search::crossover::evolution::{Until, evolve};
use crate::search::crossover::layout::Layout;
use crate::search::run::Run;
use crate::search::tour::kicks;

/// Plans for each unit of effort. Beyond the most, more effort makes each annealing longer.
const PLANS_PER_EFFORT: f64 = 0.5;
const MOST_PLANS: usize = 128;
/// How much longer each plan takes for each unit of heat above the first.
const TOIL_PER_HEAT: f64 = 0.25;
/// Kicks for each node of the tour that an initial plan is cut from.
const SPLIT_KICKS: f64 = 0.03;
/// Turns of crossover and annealing, and what each leaves of the diversity, the plans and the depth.
const STAGES: usize = 4;
const KEPT_DIVERSITY: f64 = 0.3;
const KEPT_PLANS: f64 = 0.7;
const KEPT_DEPTH: f64 = 0.5;
/// The depth at which finished plans are crossed, as a share of the first.
const REFINING_DEPTH: f64 = 0.025;
/// The last depth, in typical detours.
const LAST_DEPTH: f64 = 0.1;
/// Of the time left at the start, the share that is kept for the last annealing.
const POLISH_SHARE: f64 = 0.12;

/// The annealings of initial plans, of a stage, of the fittest plan, and of finished plans.
const FOUNDING: Spell =
    Spell { trials: 0.7, temperatures: [0.7, 0.06], heating: 1.0, leeways: [0.3, 0.3] };
const MUTATING: Spell =
    Spell { trials: 0.5, temperatures: [0.2, 0.06], heating: 0.5, leeways: [0.1, 0.1] };
const POLISHING: Spell =
    Spell { trials: 2.0, temperatures: [0.4, 0.03], heating: 0.5, leeways: [0.05, 0.0] };
const REFINING: Spell = Spell { trials: 10.0, temperatures: [0.2, 0.03], ..POLISHING };

/// A [`Cooling`] at a heat of 1, and its length.
#[derive(Clone, Copy)]
struct Spell {
    /// In all, for each node of each initial plan.
    trials: f64,
    temperatures: [f64; 2],
    /// Trials and temperatures are multiplied by the heat to this power.
    heating: f64,
    leeways: [f64; 2],
}

#[derive(Clone, Copy)]
pub(super) struct Style {
    /// From 1 up: fewer initial plans, which are annealed hotter and longer.
    pub(in crate::search) heat: f64,
    /// At first, as a share of the longest route.
    pub(in crate::search) depth: f64,
    /// See [`Pressures`].
    pub(super) tidiness: f64,
    /// Places at which an initial plan's tour is tried for its first cut: good initial plans, against variety.
    pub(in crate::search) rotations: usize,
}

pub(super) struct Breeding<'a> {
    lists: &'a CandidateLists<'a>,
    run: &'a Run<'a>,
    style: Style,
    /// The initial plans that the effort pays for.
    size: f64,
    pressures: Pressures,
    /// When crossover must end, so that there is time to level the routes.
    deadline: Option<Duration>,
}

impl<'a> Breeding<'a> {
    pub(in crate::search) fn new(
        lists: &'a CandidateLists,
        effort: f64,
        style: Style,
        penalties: Penalties,
        run: &'a Run,
    ) -> Self {
        let before_polish =
            |left: Duration| run.budget.elapsed() + left.mul_f64(1.0 - POLISH_SHARE);
        Self {
            lists,
            run,
            style,
            size: PLANS_PER_EFFORT * effort / (1.0 + TOIL_PER_HEAT * (style.heat - 1.0)),
            pressures: Pressures {
                depth: style.depth * run.best_score().value as f64,
                tidiness: style.tidiness,
                penalties,
            },
            deadline: run.budget.time_left().map(before_polish),
        }
    }

    /// As they have adapted.
    pub(in crate::search) fn penalties(&self) -> Penalties {
        self.pressures.penalties
    }

    /// `None` if the budget ran out.
    pub(in crate::search) fn breed(&mut self, rng: &mut Rng) -> Option<Layout> {
        let initial_plans = self.initial_plans(rng)?;
        let value =
            initial_plans.iter().map(|plan| self.lists.evaluator.score(plan).value).min()?;
        self.pressures.depth = self.shallower(value as f64, self.style.depth);
        let mut population = self.anneal(&initial_plans, FOUNDING, 1.0, rng);
        for _ in 0..STAGES {
            if self.deadline.is_some_and(|deadline| self.run.budget.elapsed() >= deadline) {
                break;
            }
            self.evolve(&mut population, KEPT_DIVERSITY, rng);
            let survivors = (population.len() as f64 * KEPT_PLANS) as usize;
            let plans = self.fittest(&population, survivors.max(self.run.threads));
            population = self.anneal(&plans, MUTATING, KEPT_DEPTH, rng);
        }
        self.finish(population, POLISHING, rng).into_iter().min_by_key(|plan| plan.rank(self.lists))
    }

    /// Goes on from finished plans.
    pub(in crate::search) fn refine(&mut self, plans: Vec<Layout>, rng: &mut Rng) {
        self.pressures.depth = self.shallower(self.pressures.depth, REFINING_DEPTH);
        self.finish(plans, REFINING, rng);
    }

    /// Each thread anneals one of the fittest plans that `population` evolves to.
    fn finish(&mut self, mut population: Vec<Layout>, spell: Spell, rng: &mut Rng) -> Vec<Layout> {
        self.evolve(&mut population, 0.0, rng);
        self.anneal(&self.fittest(&population, self.run.threads), spell, 0.0, rng)
    }

    fn initial_plans(&self, rng: &mut Rng) -> Option<Vec<Vec<NodeRoute>>> {
        let (lists, run) = (self.lists, self.run);
        let count = (self.size as usize)
            .min(MOST_PLANS)
            .clamp(run.threads, initial_population::most(lists, run));
        let stint = run.allot(kicks::count(lists, SPLIT_KICKS), count);
        // So that each round begins with other trees.
        let first = rng.usize(..MOST_PLANS);
        let found = run.batch(count, rng, |place, rng| {
            Some(split(
                lists.evaluator,
                &initial_population::tour(lists, first + place, stint, run, rng)?,
                self.style.rotations,
                run.budget,
                rng,
            ))
        });
        found.into_iter().collect()
    }

    fn evolve(&self, population: &mut [Layout], diversity: f64, rng: &mut Rng) {
        let until = Until::Slowed { diversity, deadline: self.deadline };
        evolve(self.lists, population, &self.pressures, until, self.run, rng);
    }

    /// Anneals each plan, while the depth falls to the share `kept_depth`.
    fn anneal(
        &mut self,
        plans: &[Vec<NodeRoute>],
        spell: Spell,
        kept_depth: f64,
        rng: &mut Rng,
    ) -> Vec<Layout> {
        let (lists, run, heat) = (self.lists, self.run, self.style.heat.powf(spell.heating));
        let Pressures { depth, tidiness, penalties } = self.pressures;
        let cooling = Cooling {
            temperatures: spell.temperatures.map(|temperature| temperature * heat),
            depths: [depth, self.shallower(depth, kept_depth)],
            tidiness,
            leeways: spell.leeways,
            penalties,
        };
        let trials = spell.trials * heat * self.size * lists.network.node_count() as f64;
        let stint = run.allot((trials / plans.len() as f64).ceil() as u64, plans.len());
        let ends = run.batch(plans.len(), rng, |place, rng| {
            let (routes, penalties) = anneal(lists, &plans[place], cooling, stint, run, rng);
            (Layout::of_trips(lists, &routes), penalties)
        });
        let (population, penalties): (Vec<_>, Vec<_>) = ends.into_iter().unzip();
        self.pressures = Pressures {
            depth: cooling.depths[1],
            tidiness,
            penalties: Penalties::mean(&penalties),
        };
        population
    }

    /// The `count` plans of least energy, with repeats where there are fewer.
    fn fittest(&self, population: &[Layout], count: usize) -> Vec<Vec<NodeRoute>> {
        let energy = |plan: &Layout| {
            PenalisedObjective::energy(self.lists.evaluator, &plan.routes, &self.pressures)
        };
        let mut ranked: Vec<_> = population.iter().map(|plan| (energy(plan), plan)).collect();
        ranked.sort_by(|one, other| one.0.total_cmp(&other.0));
        ranked.iter().cycle().take(count).map(|(_, plan)| plan.routes(self.lists)).collect()
    }

    fn shallower(&self, depth: f64, share: f64) -> f64 {
        (depth * share).max(LAST_DEPTH * self.lists.typical_detour())
    }
}
