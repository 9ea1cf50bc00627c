//! The route search: it takes any rule, since it knows routes only as segments that can be joined.
//! It needs no bound, and an unlimited fleet grows as it goes.
//!
//! Each round cools once, from the best plan so far. Rounds grow, so that a good plan comes soon, and
//! with a time limit the last one fills it.

mod adaptation;
mod annealing;
mod candidates;
mod engine;
mod exchange;
mod first_plan;
mod insertions;
mod opening;
mod or_opt;
mod order;
mod params;
mod parts;
mod recreate;
mod repair;
mod round;
mod route;
mod ruin;
mod shrinking;
mod solution;
mod trials;

use std::sync::Mutex;
use std::time::Duration;

use fastrand::Rng;

use self::engine::{Build, Engine};
use self::first_plan::Obstacle;
use self::params::PARAMS;
use self::round::Round;
use self::solution::{Paths, Score};
use crate::eval::Instance;
use crate::graph::boxes::Boxes;
use crate::model::{
    Budget, Cost, LeftOut, Network, Node, NodeRoute, Options, Place, Problem, StoppedBy, Vehicle,
    relative_gap,
};

/// For each stop, the trials of the first round, and the most of any.
const FIRST_TRIALS: u64 = 20;
const MOST_TRIALS: u64 = 20_000;
/// No round has fewer: small problems need more for each stop.
const FEWEST_TRIALS: u64 = 2000;
/// The most of the time that the first round takes.
const FIRST_SHARE: f64 = 0.05;
/// From one round to the next, where the search is left to say when it is done.
const GROWTH: u64 = 4;
/// Under a limit, a round that would take more than this share of what is left takes it all.
const LAST_SHARE: f64 = 0.03;
/// Rounds in a row without a better plan, after which the search has stagnated.
const PATIENCE: usize = 2;

pub(crate) struct RouteSearch<'a> {
    instance: &'a Instance<'a>,
    engine: Box<dyn Engine + Send + 'a>,
    budget: &'a Budget,
    threads: usize,
    rng: Rng,
    best: (Score, Paths),
    /// No plan leaves out less.
    least_left_out: LeftOut,
    /// For the plans that leave out no more than the best.
    lower_bound: Cost,
    /// The gap that the user settles for, as a share of the bound.
    wanted_gap: Option<f64>,
    /// For each thread: those of the last round, and those of a second in it.
    trials: u64,
    pace: f64,
    fruitless_rounds: usize,
}

impl<'a> RouteSearch<'a> {
    /// It has a plan at once, though not always a valid one: the best of the `starts` once they are
    /// whole, or else a new one.
    pub(crate) fn new(
        instance: &'a Instance<'a>,
        starts: &[Vec<NodeRoute>],
        options: &Options,
        budget: &'a Budget,
    ) -> Self {
        let among = near_by_coordinates(instance.legs.problem, budget);
        let engine = instance.with_rules(Build { instance, among: among.as_deref(), budget });
        let mut search = Self {
            instance,
            engine,
            budget,
            threads: options.thread_count(),
            rng: Rng::with_seed(options.seed),
            best: (Score { faults: u64::MAX, ..Score::default() }, Paths::new()),
            least_left_out: LeftOut::default(),
            lower_bound: 0,
            wanted_gap: options.gap_percent.map(|percent| percent / 100.0),
            trials: 0,
            pace: 0.0,
            fruitless_rounds: 0,
        };
        for routes in starts.iter().map(Vec::as_slice).chain(starts.is_empty().then_some(&[][..])) {
            search.offer(routes);
        }
        search
    }

    /// Keeps a plan from elsewhere, if it is the best so far. Its routes are in fleet order, and the
    /// jobs that they lack or tear apart are placed. Says whether it is valid, and better than any before.
    pub(crate) fn offer(&mut self, routes: &[NodeRoute]) -> bool {
        let found = self.completed(routes);
        let is_good = found.0.faults == 0 && found.0 < self.best.0;
        self.keep(found);
        is_good
    }

    /// The same for a plan that is preferred on a tie. Gives the best plan if this is it now.
    pub(crate) fn take_if_as_good(&mut self, routes: &[NodeRoute]) -> Option<Vec<NodeRoute>> {
        self.best = Some(self.completed(routes)).filter(|found| found.0 <= self.best.0)?;
        Some(self.plan())
    }

    fn completed(&mut self, routes: &[NodeRoute]) -> (Score, Paths) {
        let paths = repair::repaired(self.instance, self.paths_of(routes));
        self.engine.complete(&paths, self.budget, &mut self.rng)
    }

    fn paths_of(&self, routes: &[NodeRoute]) -> Paths {
        let instance = self.instance;
        let path = |vehicle: usize| {
            let (mut path, Some(route)) = (instance.idle_path(vehicle), routes.get(vehicle)) else {
                return instance.idle_path(vehicle);
            };
            if instance.has_unpaired_ends {
                path[1] = instance.vehicle(route.end.index() - instance.task_count).end;
            }
            let own = &instance.types[instance.vehicle(vehicle).kind];
            path.splice(1..1, route.stops.iter().filter_map(|&node| instance.call_of(node, own)));
            path
        };
        (0..routes.len().max(instance.fleet.len())).map(path).collect()
    }

    /// No plan leaves out less.
    pub(crate) fn set_least_left_out(&mut self, least: LeftOut) {
        self.least_left_out = least;
    }

    /// One for each job that the best plan leaves out. Their routes are numbered as in [`plan`](Self::plan).
    pub(crate) fn obstacles(&mut self) -> Vec<Obstacle> {
        let paths = self.paths_of(&self.plan());
        self.engine.obstacles(&paths, &mut self.rng)
    }

    /// No plan has a lower value, unless it leaves out more than the best so far.
    pub(crate) fn raise_bound(&mut self, bound: Cost) {
        if bound > self.lower_bound {
            self.lower_bound = bound;
            self.report(self.best.0);
        }
    }

    pub(crate) fn round(&mut self) {
        let (trials, time) = self.next_round();
        self.cool(trials, time, self.trials > 0);
    }

    /// A round of so many `trials` for each thread. See [`Round`].
    pub(super) fn cool(&mut self, trials: u64, time: Option<Duration>, fills_time: bool) {
        let (budget, before, began) = (self.budget, self.best.0, self.budget.elapsed());
        let mut rng = self.rng.fork();
        let (heard, is_counted) = (Mutex::new(before), budget.iterations_left().is_some());
        let is_over = |own: Score| {
            let mut best = heard.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
            if own < *best {
                *best = own;
                self.report(own);
            }
            // In a counted run, no thread may depend on how quick another is.
            self.success(if is_counted { own } else { *best }).is_some()
        };
        // Where cooling finds nothing, the way out may be over a higher ridge.
        let (fewest, factor) = PARAMS.reheat;
        let is_long = trials >= fewest * self.instance.task_count as u64;
        let heat = if is_long { factor.powi((self.fruitless_rounds % 3) as i32) } else { 1.0 };
        let round = Round {
            began,
            trials,
            time,
            fills_time,
            heat,
            threads: self.threads,
            budget,
            is_over: &is_over,
        };
        let (found, made) = self.engine.anneal(&self.best.1, &round, &mut rng);
        budget.spend(made.max(1) * self.threads as u64);
        (self.trials, self.pace) = (trials, made as f64 / (budget.elapsed() - began).as_secs_f64());
        self.keep(found);
        self.fruitless_rounds = if self.best.0 < before { 0 } else { self.fruitless_rounds + 1 };
    }

    /// Why the search is over, if it is.
    pub(crate) fn verdict(&self) -> Option<StoppedBy> {
        let budget = self.budget;
        let is_spent = budget.iterations_left() == Some(0);
        // Without a valid plan, it is worth a longer look.
        let patience = if self.best.0.faults == 0 { PATIENCE } else { 2 * PATIENCE };
        let has_stagnated = budget.stops_on_stagnation() && self.fruitless_rounds >= patience;
        (self.success(self.best.0).or(budget.halt()))
            .or(is_spent.then_some(StoppedBy::Iterations))
            .or((has_stagnated || self.instance.task_count == 0).then_some(StoppedBy::Stagnation))
    }

    pub(crate) fn score(&self) -> Score {
        self.best.0
    }

    pub(crate) fn lower_bound(&self) -> Cost {
        self.lower_bound
    }

    /// The best plan, valid or not, in fleet order. Of like vehicles the first work.
    pub(crate) fn plan(&self) -> Vec<NodeRoute> {
        let (instance, paths) = (self.instance, &self.best.1);
        let depot = |vehicle: usize| Node::new(instance.task_count + vehicle);
        let (mut vehicles, mut routes): (Vec<_>, Vec<_>) =
            (0..paths.len()).map(|it| (it, it)).unzip();
        vehicles.sort_by_key(|&vehicle| instance.vehicle(vehicle).kind);
        routes.sort_by_key(|&route| (instance.vehicle(route).kind, paths[route].len() == 2));
        let mut handed_out: Vec<_> = vehicles.iter().copied().zip(routes).collect();
        handed_out.sort_unstable();
        let mut unused_ends = vehicles;
        let mut node_route = |(vehicle, route): (usize, usize)| {
            let (end, stops) = paths[route][1..].split_last().expect("it has an end");
            let has_end = |other: &usize| instance.vehicle(*other).end == *end;
            let place = (instance.has_unpaired_ends)
                .then(|| unused_ends.iter().position(has_end))
                .flatten();
            let owner = place.map_or(vehicle, |place| unused_ends.swap_remove(place));
            NodeRoute {
                start: depot(vehicle),
                stops: stops.iter().map(|&it| instance.node_of(it)).collect(),
                end: depot(owner),
            }
        };
        handed_out.into_iter().map(&mut node_route).collect()
    }

    /// Its trials for each thread, and its time where it is to end by the clock.
    fn next_round(&self) -> (u64, Option<Duration>) {
        let (budget, stops) = (self.budget, self.instance.task_count as u64);
        let most = (MOST_TRIALS * stops).max(FEWEST_TRIALS);
        let wanted = (self.trials * GROWTH).max(FIRST_TRIALS * stops).clamp(FEWEST_TRIALS, most);
        let left = budget.iterations_left().map(|left| left.div_ceil(self.threads as u64));
        let affordable = budget.time_left().map(|time| (time.as_secs_f64() * self.pace) as u64);
        let (Some(left), 1..) = (left.or(affordable), self.trials) else {
            // The pace is not known yet.
            let time = budget.time_left().map(|time| time.mul_f64(FIRST_SHARE));
            return (left.map_or(wanted, |left| wanted.min(left.div_ceil(2))), time);
        };
        let share = if budget.stops_on_stagnation() { 1.0 / GROWTH as f64 } else { LAST_SHARE };
        match wanted as f64 > share * left as f64 {
            true if left <= 2 * most => (left.max(1), budget.time_left()),
            true => (most, None),
            false => (wanted, None),
        }
    }

    fn keep(&mut self, found: (Score, Paths)) {
        if found < self.best {
            self.best = found;
            self.report(self.best.0);
        }
    }

    fn success(&self, score: Score) -> Option<StoppedBy> {
        let gap = relative_gap(score.value as f64, self.lower_bound as f64).zip(self.wanted_gap);
        match score.faults {
            _ if score.left_out > self.least_left_out => None,
            0 if score.value <= self.lower_bound => Some(StoppedBy::Proof),
            0 if gap.is_some_and(|(gap, wanted)| gap <= wanted) => Some(StoppedBy::Gap),
            _ => None,
        }
    }

    fn report(&self, score: Score) {
        let amount = |units| self.instance.legs.problem.costs.amount(units).to_f64();
        // A plan that serves more may cost more, and values are only heard to fall.
        let is_whole = score.faults == 0 && score.left_out <= self.least_left_out;
        self.budget.report(is_whole.then(|| amount(score.value)), amount(self.lower_bound));
    }
}

/// For each stop, the nearest others, where the costs follow from many coordinates.
fn near_by_coordinates(problem: &Problem, budget: &Budget) -> Option<Vec<Vec<Node>>> {
    let points = problem.costs.between_points(&problem.stops).filter(|it| it.size() > 0)?;
    let points =
        Problem::builder(points).fleet([Vehicle::new().start(Place::Open)]).build().ok()?;
    let network = Network::new(&points);
    let boxes = Boxes::new(&network)?;
    let near = |stop: Node| match budget.is_halted() {
        true => Vec::new(),
        false => boxes
            .nearest(stop, PARAMS.ruin_neighbours, |_| true, |other| other != stop)
            .into_iter()
            .map(|it| it.1)
            .collect(),
    };
    Some(network.stops().map(near).collect())
}

/// Those of the round with this number, where the rounds grow from the first.
pub(super) fn trials_per_stop(round: usize) -> u64 {
    GROWTH.saturating_pow(round as u32).saturating_mul(FIRST_TRIALS).min(MOST_TRIALS)
}
