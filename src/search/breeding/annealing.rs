//! Simulated annealing over ruin and recreate: the search that moves stops between routes.

use fastrand::Rng;

use super::linked_routes::Routes;
use super::penalised::{PenalisedObjective, Pressures};
use super::penalties::Penalties;
use super::ruin::Ruin;
use crate::model::{Node, NodeRoute, Score};
use crate::search::candidate_lists::CandidateLists;
use crate::search::run::{Run, Stint};
use crate::search::tour::descent::Descent;

/// Trials between looks at the clock, the temperature, the water line and the penalties.
const TRIALS_PER_STEP: u64 = 32;
/// Trials for each node between descents, which move longer stretches than a ruin can.
const TRIALS_PER_DESCENT: f64 = 1.5;
/// How far a penalty can move in one cooling, and at least in one step, as logarithms.
const PENALTY_RANGE: f64 = 30.0;
const LEAST_PENALTY_RATE: f64 = 0.01;

/// The course of an annealing. Each figure moves from its first value to its second.
#[derive(Clone, Copy)]
pub(super) struct Cooling {
    /// In typical detours.
    pub(in crate::search) temperatures: [f64; 2],
    /// Deep water lets whole districts change hands, and shallow water levels the routes.
    pub(super) depths: [f64; 2],
    /// See [`Pressures`].
    pub(super) tidiness: f64,
    /// By how many mean stops the mean route may miss its limits. It is there by half-time.
    pub(super) leeways: [f64; 2],
    /// At the start.
    pub(in crate::search) penalties: Penalties,
}

/// Anneals from `routes`, and offers its best plans to `run`. Returns where it ends.
pub(super) fn anneal(
    lists: &CandidateLists,
    node_routes: &[NodeRoute],
    cooling: Cooling,
    stint: Stint,
    run: &Run,
    rng: &mut Rng,
) -> (Vec<NodeRoute>, Penalties) {
    let (network, evaluator) = (lists.network, lists.evaluator);
    let (mut routes, mut ruin) = (Routes::new(lists, node_routes), Ruin::new(lists));
    let mut best = Best::of(lists, &routes);
    let mut own_score = evaluator.score(node_routes);
    let (mut trials, mut last_descent, mut penalties) = (0, 0, cooling.penalties);
    let steps = stint.iterations().div_ceil(TRIALS_PER_STEP) as f64;
    let penalty_rate = (PENALTY_RANGE / steps).clamp(LEAST_PENALTY_RATE, 0.5);
    while let Some(progress) =
        stint.progress(trials, run.budget).filter(|_| !run.ends_task(own_score))
    {
        let between = |[first, last]: [f64; 2]| first * (last / first).powf(progress);
        let mut temperature = lists.typical_detour() * between(cooling.temperatures);
        if evaluator.has_limits() {
            let [first, last] = cooling.leeways;
            let leeway = first + (last - first) * (2.0 * progress).min(1.0);
            temperature *= penalties.adapt(evaluator, routes.segments(), leeway, penalty_rate);
        }
        let pressures =
            Pressures { depth: between(cooling.depths), tidiness: cooling.tidiness, penalties };
        let penalised = PenalisedObjective::new(evaluator, routes.segments(), &pressures);
        if trials % (network.node_count() as u64 / 4 + 1) < TRIALS_PER_STEP {
            ruin.find_long_arcs(&routes);
        }
        ruin.find_pressed(&routes, &penalised);
        for _ in 0..TRIALS_PER_STEP {
            if ruin.and_recreate(&mut routes, &penalised, -temperature * rng.f64().ln(), rng) {
                best.update(lists, &routes);
                routes.keep();
            } else {
                routes.take_back();
            }
        }
        trials += TRIALS_PER_STEP;
        if (trials - last_descent) as f64 >= TRIALS_PER_DESCENT * network.node_count() as f64 {
            last_descent = trials;
            routes = Routes::new(lists, &descended(lists, &routes, run, rng));
            if std::mem::take(&mut best.is_new) {
                own_score = run.offer(network.routes(&best.successors));
            }
        }
    }
    let last = descended(lists, &routes, run, rng);
    if best.rank < run.offer(last.clone()) {
        run.offer(descended(
            lists,
            &Routes::new(lists, &network.routes(&best.successors)),
            run,
            rng,
        ));
    }
    (last, penalties)
}

/// The best plan that an annealing has passed through.
struct Best {
    rank: Score,
    successors: Vec<Node>,
    is_new: bool,
}

impl Best {
    fn of(lists: &CandidateLists, routes: &Routes) -> Self {
        let rank = lists.evaluator.rank(routes.segments());
        Self { rank, successors: routes.successors().to_vec(), is_new: false }
    }

    #[inline]
    fn update(&mut self, lists: &CandidateLists, routes: &Routes) {
        // Most trials put everything back as it was, and ranking reads every route.
        if routes.changes().all(|(_, before, after)| before == after) {
            return;
        }
        let rank = lists.evaluator.rank(routes.segments());
        if rank < self.rank {
            (self.rank, self.is_new) = (rank, true);
            self.successors.copy_from_slice(routes.successors());
        }
    }
}

/// Where it costs nothing, routes also turn round at random. Swaps of tails then join heads too.
fn descended(lists: &CandidateLists, routes: &Routes, run: &Run, rng: &mut Rng) -> Vec<NodeRoute> {
    let node_routes = lists.network.routes(routes.successors());
    let recount = node_routes.iter().map(|route| lists.evaluator.segment(route));
    debug_assert!(recount.eq(routes.segments().iter().copied()));
    let mut descent = Descent::of_single_swaps(lists, &node_routes);
    descent.descend(run.budget);
    let mut node_routes = descent.routes();
    if lists.likeness.terminals_are_alike {
        node_routes.iter_mut().filter(|_| rng.bool()).for_each(|route| route.stops.reverse());
    }
    node_routes
}
