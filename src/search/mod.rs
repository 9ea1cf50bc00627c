//! Better plans. A search goes in rounds of growing effort, so that a good plan comes soon and
//! a better one with more time. A unit of effort is about the work of making and crossing one plan.

mod breeding;
mod candidate_lists;
mod construct;
mod crossover;
mod routes;
mod run;
#[cfg(test)]
mod tests;
mod tour;

use std::time::Duration;

use fastrand::Rng;

use self::breeding::rounds::RouteRounds;
use self::candidate_lists::CandidateLists;
use self::construct::initial_population;
use self::crossover::half_edges::Likeness;
use self::run::Run;
use self::tour::rounds::TourRounds;
use crate::eval::Instance;
use crate::graph::boxes::Boxes;
use crate::model::{
    Advice, Budget, Cost, Evaluator, FORBIDDEN, Network, Node, NodeRoute, Objective, Options,
    Score, StoppedBy,
};

pub(crate) use construct::completion::complete;
pub(crate) use construct::first_plan::first_plan;
pub(crate) use routes::RouteSearch;

/// The nearest stops that are advised for each node, on coordinates.
const NEIGHBOURS: usize = 8;
/// A round is the last where less than so many times its effort would fit. It then takes that.
const LAST_ROUND_GROWTH: f64 = 3.5;
/// The share of the time left that a last round plans to take. One that is cut short is lost.
const LAST_ROUND_SHARE: f64 = 0.85;
/// A round with less than this share of the largest effort so far would breed no best plan.
const SMALL_ROUND: f64 = 0.4;
/// Rounds in a row without a better plan, after which the search has stagnated. Rounds for whole
/// routes grow more slowly, and some are in a poor style.
const TOUR_PATIENCE: usize = 3;
const ROUTE_PATIENCE: usize = 5;

/// The route search counts its effort in trials for each stop.
const WARM_UP_TRIALS: f64 = 10.0;
/// With time for fewer than these, one long cooling gains most. It follows the rounds that the first
/// bounds wait for.
const AMPLE_TRIALS: f64 = 10_000.0;
const SHORT_ROUNDS: usize = 2;

pub(crate) struct Search<'a> {
    network: &'a Network<'a>,
    run: Run<'a>,
    rng: Rng,
    lists: Option<CandidateLists<'a>>,
    tour_rounds: TourRounds,
    route_rounds: Option<RouteRounds>,
    /// It takes all rounds, where it is [the better search](suits_route_search).
    route_search: Option<RouteSearch<'a>>,
    /// The most that a round has had.
    largest_effort: f64,
    rounds: usize,
    fruitless_rounds: usize,
    /// As last measured.
    seconds_per_effort: f64,
}

impl<'a> Search<'a> {
    /// It has a plan at once, though not always a valid one. On coordinates it also warms up, since
    /// other advice takes passes over all pairs, which may not fit into the time.
    pub(crate) fn new(network: &'a Network<'a>, options: &Options, budget: &'a Budget) -> Self {
        let mut search = Self {
            network,
            run: Run::new(Evaluator::new(network), first_plan(network, budget), options, budget),
            rng: Rng::with_seed(options.seed),
            lists: None,
            tour_rounds: TourRounds::default(),
            route_rounds: None,
            route_search: None,
            largest_effort: 0.0,
            rounds: 0,
            fruitless_rounds: 0,
            seconds_per_effort: 0.0,
        };
        let boxes = (!budget.is_halted()).then(|| Boxes::new(network)).flatten();
        if let Some(arcs) = boxes.and_then(|boxes| boxes.near_arcs(NEIGHBOURS, budget)) {
            let zeros = vec![0; network.node_count()];
            let (row_duals, column_duals) = (zeros.clone(), zeros);
            search.take_advice(Advice { row_duals, column_duals, arcs, ..Advice::default() });
            search.warm_up();
        }
        search
    }

    /// Leaves the rounds to the route search on `instance`, which is that of the network.
    pub(crate) fn hand_over(&mut self, instance: &'a Instance<'a>, options: &Options) {
        let starts = [self.network.in_fleet_order(self.run.best_plan()), Vec::new()];
        let search = RouteSearch::new(instance, &starts, options, self.run.budget);
        self.run.offer(search.plan());
        self.route_search = Some(search);
    }

    /// No plan has a lower value, or a lower total.
    pub(crate) fn raise_bounds(&mut self, value: Cost, total: Cost) {
        self.run.raise_bounds(value, total);
    }

    pub(crate) fn take_advice(&mut self, advice: Advice) {
        let likeness =
            self.lists.take().map_or_else(|| Likeness::new(self.network), |lists| lists.likeness);
        self.lists = Some(CandidateLists::new(self.network, likeness, advice));
    }

    /// Patches a cover by paths and cycles into a plan, and descends from it.
    pub(crate) fn patch(&mut self, cover: &[Node]) {
        let Some(lists) = &self.lists else { return };
        let cover =
            initial_population::with_few_cycles(lists, cover, self.run.budget, &mut self.rng);
        if let Some(routes) = initial_population::patched(lists, &cover, self.run.budget) {
            tour::kicks::improve(lists, &routes, self.run.allot(0, 1), &self.run, &mut self.rng);
        }
    }

    /// A fair plan from rough advice.
    pub(crate) fn sketch(&mut self, advice: Advice) {
        self.take_advice(advice);
        let Self { run, rng, lists: Some(lists), .. } = self else { return };
        tour::kicks::improve(lists, &run.best_plan(), run.allot(0, 1), run, rng);
    }

    /// Without any it can do no work.
    pub(crate) fn has_advice(&self) -> bool {
        self.lists.is_some()
    }

    /// Keeps a plan from elsewhere, if it is the best so far.
    pub(crate) fn offer(&mut self, routes: Vec<NodeRoute>) {
        self.run.offer(routes);
    }

    /// Whether it matters which routes the arcs form.
    pub(crate) fn heeds_whole_routes(&self) -> bool {
        !goes_by_tours(self.network)
    }

    /// Whether it should warm up before the first climb: that needs a plan of allowed arcs, and
    /// where whole routes matter a descent leaves them far from level.
    pub(crate) fn is_rough(&self) -> bool {
        self.heeds_whole_routes() || self.plan_of_allowed_arcs().is_none()
    }

    /// A short spell, which gives a good plan and times the machine.
    pub(crate) fn warm_up(&mut self) {
        let plans = if goes_by_tours(self.network) { self.run.threads } else { 1 };
        self.work(if self.route_search.is_some() { WARM_UP_TRIALS } else { plans as f64 }, false);
    }

    pub(crate) fn round(&mut self) {
        let before = self.run.best_score();
        let (effort, is_last) = self.next_effort();
        self.work(effort, is_last);
        self.rounds += 1;
        self.fruitless_rounds =
            if self.run.best_score() < before { 0 } else { self.fruitless_rounds + 1 };
    }

    /// Whether the next round will fill the time.
    pub(crate) fn is_last_round_next(&self) -> bool {
        self.next_effort().1
    }

    /// Why the search is over, if it is.
    pub(crate) fn verdict(&self) -> Option<StoppedBy> {
        let patience = if goes_by_tours(self.network) { TOUR_PATIENCE } else { ROUTE_PATIENCE };
        let has_stagnated = self.fruitless_rounds >= patience;
        match self.run.verdict() {
            // Once `longest` is proven, only the total is still being cut.
            Some(StoppedBy::Time | StoppedBy::Iterations) if self.run.is_proven() => {
                Some(StoppedBy::Proof)
            }
            None if has_stagnated && self.run.is_proven() => Some(StoppedBy::Proof),
            None if has_stagnated && self.run.budget.stops_on_stagnation() => {
                Some(StoppedBy::Stagnation)
            }
            verdict => verdict,
        }
    }

    /// How many rounds in a row have found no better plan.
    pub(crate) fn fruitless_rounds(&self) -> usize {
        self.fruitless_rounds
    }

    /// The mean cost of an arc in the best plan.
    pub(crate) fn mean_arc(&self) -> Cost {
        self.run.best_score().total / self.network.node_count() as Cost
    }

    /// That of the best plan, if it is valid.
    pub(crate) fn valid_score(&self) -> Option<Score> {
        Some(self.run.best_score()).filter(|score| score.faults == 0)
    }

    /// The permutation of the best plan, if that is valid.
    pub(crate) fn valid_plan(&self) -> Option<Vec<Node>> {
        self.valid_score().map(|_| self.network.successors(&self.run.best_plan()))
    }

    /// The same if it breaks nothing but the limits on whole routes.
    pub(crate) fn plan_of_allowed_arcs(&self) -> Option<Vec<Node>> {
        let routes = self.run.best_plan();
        let is_allowed = |(from, to)| self.network.cost(from, to).is_some();
        routes
            .iter()
            .flat_map(NodeRoute::arcs)
            .all(is_allowed)
            .then(|| self.network.successors(&routes))
    }

    pub(crate) fn lower_bound(&self) -> Cost {
        self.run.lower_bound()
    }

    /// The best plan, valid or not, and the bound.
    pub(crate) fn finish(self) -> (Vec<NodeRoute>, Cost) {
        (self.run.best_plan(), self.run.lower_bound())
    }

    /// `is_last` says that no larger round will fit after this one.
    fn work(&mut self, effort: f64, is_last: bool) {
        let Self { network, run, rng, lists: Some(lists), .. } = self else { return };
        let began = run.budget.elapsed();
        // Crossing plans finds a way past forbidden arcs far sooner than moving stops does.
        let lacks_a_way = self.rounds % 2 == 1 && !is_drivable(network, &run.best_plan());
        if goes_by_tours(network) || lacks_a_way {
            self.tour_rounds.breed(lists, (effort, is_last), run, rng);
        } else if let Some(search) = &mut self.route_search {
            search.raise_bound(run.lower_bound());
            search.offer(&network.in_fleet_order(run.best_plan()));
            let left =
                run.budget.iterations_left().map_or(u64::MAX, |it| it.div_ceil(run.threads as u64));
            let time = is_last.then(|| Duration::from_secs_f64(effort * self.seconds_per_effort));
            search.cool(
                ((effort * network.stop_count() as f64) as u64).min(left),
                time.or(run.budget.time_left()),
                is_last,
            );
            run.offer(search.plan());
        } else {
            let rounds = self.route_rounds.get_or_insert_with(|| RouteRounds::new(lists));
            if is_last && effort < SMALL_ROUND * self.largest_effort {
                return rounds.refine(lists, effort, run, rng);
            }
            rounds.breed(lists, effort, run, rng);
        }
        self.largest_effort = self.largest_effort.max(effort);
        self.seconds_per_effort = (run.budget.elapsed() - began).as_secs_f64() / effort;
    }

    /// The next of the growing efforts. Where the one after would not fit, it is all that time
    /// allows, and the last.
    fn next_effort(&self) -> (f64, bool) {
        let wanted = match goes_by_tours(self.network) {
            true => tour::rounds::effort(self.rounds),
            false if self.route_search.is_some() => routes::trials_per_stop(self.rounds / 2) as f64,
            false => breeding::rounds::effort(self.network, self.rounds),
        };
        let Some(left) = self.run.budget.time_left() else { return (wanted, false) };
        if self.largest_effort == 0.0 {
            return (1.0, false);
        }
        let affordable = LAST_ROUND_SHARE * left.as_secs_f64() / self.seconds_per_effort;
        let is_cooling = self.route_search.is_some();
        let is_due = is_cooling && self.rounds >= SHORT_ROUNDS && affordable < AMPLE_TRIALS;
        let is_last = is_due || affordable < wanted * LAST_ROUND_GROWTH;
        // A cooling ends by the clock, so it is never cut short.
        let affordable = if is_cooling { affordable / LAST_ROUND_SHARE } else { affordable };
        (if is_last { affordable.max(1.0) } else { wanted }, is_last)
    }
}

/// Whether the route search finds better plans than the breeding of whole routes does.
pub(crate) fn suits_route_search(network: &Network) -> bool {
    network.objective() == Objective::Total
        && !candidate_lists::arcs_decide(network)
        && network.stop_count() > 0
}

/// Whether rounds may ignore which routes the arcs form.
fn goes_by_tours(network: &Network) -> bool {
    candidate_lists::arcs_decide(network) && !candidate_lists::has_many_pairs(network)
}

fn is_drivable(network: &Network, routes: &[NodeRoute]) -> bool {
    routes.iter().flat_map(NodeRoute::arcs).all(|(from, to)| network.travel(from, to) != FORBIDDEN)
}
