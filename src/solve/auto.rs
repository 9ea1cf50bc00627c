//! The default method: exact where the problem is small, and else a bound and a search that feed
//! each other.

use std::time::Duration;

use super::first_plan::outcome;
use super::prover::Prover;
use super::subgradient_runs::SubgradientRuns;
use super::{Outcome, coarse, paper, whole_routes};
use crate::bound::{self, Ascent, Relaxation, RouteBound, Standing};
use crate::eval::Instance;
use crate::graph::{Assignment, Shortlist};
use crate::model::certificate::{Argument, Evidence};
use crate::model::{
    Advice, Budget, Cost, Error, Evaluator, Network, NodeRoute, Options, StoppedBy,
};
use crate::proof::{Fate, route_relaxation};
use crate::search::{self, Search};

/// The most of the time that the bound on many coordinates may take. It plans for half of that.
const GEOMETRIC_SHARE: f64 = 0.3;
/// From so many nodes on the assignment takes long enough that a sketch of a plan comes first, from
/// so many arcs of each node. The assignment then has at most this share of the time.
const FEWEST_NODES_FOR_SKETCH: usize = 800;
const SKETCH_WIDTH: usize = 6;
const RELAXATION_SHARE: f64 = 0.7;
/// The assignment is left unsolved with less time than this for each cell of the matrix, at least
/// this [share of mutual arcs](Assignment::mutual_share), and so many nodes for each vehicle. The
/// second time holds where whole routes matter, since annealing gains more from its duals.
const AMPLE_TIMES_PER_ARC: [Duration; 2] = [Duration::from_nanos(600), Duration::from_nanos(180)];
const LEAST_MUTUAL_SHARE: f64 = 0.6;
const LEAST_NODES_PER_VEHICLE: usize = 100;
/// With so few stops for each vehicle a valid plan may come late, and whole routes are priced so
/// quickly that they do not wait for one.
const MOST_STOPS_OF_A_PACKING: usize = 6;
/// With more stops, the bounds on arcs do not make up for a lead of those from whole routes.
const MOST_STOPS_TO_CATCH_UP: usize = 100;
/// Nor do further climbs, once that is this share of an early plan.
const CLOSE_ROUTES: f64 = 0.92;
/// Where the radial bound is this share of a first plan, the ways out and back are most of it, which arcs cannot see.
const CLOSE_RADIAL: f64 = 0.55;

/// `initial` is a whole plan to start from, which may be invalid.
pub(super) fn run(
    network: &Network,
    initial: Option<&[NodeRoute]>,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome, Error> {
    exact(network, budget).unwrap_or_else(|| {
        on_threads(options, || bound_and_search(network, initial, options, budget))
    })
}

/// The same, where the threads are running already.
pub(super) fn exact_or_search(
    network: &Network,
    initial: Option<&[NodeRoute]>,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome, Error> {
    exact(network, budget).unwrap_or_else(|| bound_and_search(network, initial, options, budget))
}

/// `None` unless the problem is small.
fn exact(network: &Network, budget: &Budget) -> Option<Result<Outcome, Error>> {
    // The relaxation's reason, where it has one, names the stops at fault.
    let routes = bound::solve_if_small(network, budget)?
        .or_else(|proof| bound::relax(network, budget).and(Err(proof)));
    Some(routes.and_then(|routes| {
        let optimum = Evaluator::new(network).score(&routes).value;
        let argument = Argument { bound: optimum, evidence: Evidence::Exhaustive };
        Ok(Outcome { argument, ..outcome(network, routes, optimum, StoppedBy::Proof)? })
    }))
}

/// Runs `work` with as many threads as the options ask for. One thread starts no other.
pub(super) fn on_threads<T: Send>(
    options: &Options,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    match options.thread_count() {
        1 => work(),
        threads => {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let refused = |error| {
                Error::bad_input(format!("{threads} threads could not be started: {error}"))
                    .fix("ask for fewer")
            };
            pool.map_err(refused)?.install(work)
        }
    }
}

pub(super) fn bound_and_search(
    network: &Network,
    initial: Option<&[NodeRoute]>,
    options: &Options,
    budget: &Budget,
) -> Result<Outcome, Error> {
    // It comes first, since on so many stops the search fills any time that it is given.
    let geometric_bound = bound::geometric_bound(network, GEOMETRIC_SHARE, budget)?;
    let instance = search::suits_route_search(network).then(|| Instance::of(network));
    let mut search = Search::new(network, options, budget);
    if let Some(routes) = initial {
        search.offer(routes.to_vec());
    }
    if let Some(instance) = &instance {
        search.hand_over(instance, options);
    }
    if let Some(bound) = options.proven {
        search.raise_bounds(network.problem().costs.scale().units_of(bound), 0);
    }
    let argument = match geometric_bound {
        Some(geometric_bound) => {
            search.raise_bounds(geometric_bound.argument.bound, geometric_bound.total);
            if network.has_route_limits() && search.verdict().is_none() && search.has_advice() {
                search.round();
            }
            let on_routes = bound_by_routes(network, &mut search, options, budget)?;
            geometric_bound.argument.or_stronger(on_routes.unwrap_or_default())
        }
        None => bound_by_turns(network, &mut search, options, budget)?,
    };
    // Where the bounds had no time to take turns, the search has the rest.
    while search.verdict().is_none() && search.has_advice() {
        search.round();
    }
    let stopped_by = search.verdict().unwrap_or(StoppedBy::Done);
    let (routes, lower_bound) = search.finish();
    Ok(Outcome { argument, ..outcome(network, routes, lower_bound, stopped_by)? })
}

/// Raises the bound, between the rounds of `search`, until that has its verdict. It ends sooner if
/// the first bound takes too long.
fn bound_by_turns(
    network: &Network,
    search: &mut Search,
    options: &Options,
    budget: &Budget,
) -> Result<Argument, Error> {
    // So many stops get only the radial bound, which is quick, and the assignment may never end.
    let is_large = network.stop_count() > route_relaxation::MOST_TASKS;
    let mut on_routes =
        if is_large { bound_by_routes(network, search, options, budget)? } else { None };
    let is_close =
        |it: &mut Argument| search.has_advice() && reaches(search, CLOSE_RADIAL, it.bound);
    if let Some(radial) = on_routes.take_if(is_close) {
        return Ok(radial);
    }
    let (Relaxation { value, argument, cover }, footing) = relax(network, search, budget)?;
    search.raise_bounds(value, cover.lower_bound());
    let ascent = match footing {
        Footing::ListedArcs => Ascent::of_listed(network, &cover),
        Footing::Assignment => {
            let Some(ascent) = Ascent::new(network, &cover, budget) else {
                return Ok(argument.or_stronger(on_routes.unwrap_or_default()));
            };
            search.take_advice(ascent.advice());
            search.patch(cover.successors());
            ascent
        }
    };
    let is_rough = search.is_rough();
    try_starts(network, search, is_rough, options, budget);

    let mut prover = Prover::new(network, &cover, options, budget);
    let mut subgradient_runs = SubgradientRuns::new(ascent, argument, options, budget);
    subgradient_runs.catch_up(0, search)?;
    if !is_rough && search.verdict().is_none() {
        search.warm_up();
    }
    for round in 0.. {
        let is_due = on_routes.is_none() && (round > 0 || search.is_last_round_next());
        // Whole routes pass the further climbs where they are short, and else must know what they have to pass.
        if !is_due || network.stop_count() >= whole_routes::QUICK_ROUTE * network.vehicle_count() {
            subgradient_runs.catch_up(round, search)?;
        }
        if is_due && search.verdict().is_none() {
            on_routes = bound_by_routes(network, search, options, budget)?;
            let is_ahead = on_routes
                .as_ref()
                .is_some_and(|it| it.bound > 0 && it.bound >= search.lower_bound());
            if is_ahead && network.stop_count() >= MOST_STOPS_TO_CATCH_UP {
                prover.give_way();
                if reaches(search, CLOSE_ROUTES, search.lower_bound()) {
                    subgradient_runs.give_way();
                }
            }
        }
        subgradient_runs.catch_up(round, search)?;
        if search.verdict().is_some() {
            break;
        }
        prover.share_round(search, &subgradient_runs.ascent)?;
    }
    if search.verdict() == Some(StoppedBy::Stagnation) {
        prover.persist(search)?;
    }
    let proven = if options.certificate { prover.argument() } else { Argument::default() };
    Ok(subgradient_runs.argument.or_stronger(proven).or_stronger(on_routes.unwrap_or_default()))
}

/// Whether `bound` is above this `share` of a valid plan's value.
fn reaches(search: &Search, share: f64, bound: Cost) -> bool {
    search.valid_score().is_some_and(|best| bound as f64 > share * best.value as f64)
}

/// `None` while there is no plan to learn from.
fn bound_by_routes(
    network: &Network,
    search: &mut Search,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Argument>, Error> {
    let is_packing = network.stop_count() < MOST_STOPS_OF_A_PACKING * network.vehicle_count();
    let is_due = is_packing || search.is_last_round_next() || search.fruitless_rounds() > 1;
    let Some(plan) =
        search.valid_plan().or_else(|| search.plan_of_allowed_arcs().filter(|_| is_due))
    else {
        return Ok(None);
    };
    let routes = network.routes(&plan);
    let (value, is_valid) =
        (Evaluator::new(network).score(&routes).value, search.valid_score().is_some());
    let standing = Standing {
        plan: &network.in_fleet_order(routes),
        is_valid,
        value,
        known: search.lower_bound(),
    };
    let fates = vec![Fate::Served; network.problem().stops.len()];
    let RouteBound { argument, plan } =
        whole_routes::bound(&network.legs(), &fates, standing, options, budget)?;
    if let Some(plan) = plan.filter(|it| it.len() == network.vehicle_count()) {
        search.offer(plan);
    }
    search.raise_bounds(argument.bound, argument.bound);
    Ok(Some(argument))
}

/// What the ascent starts from.
enum Footing {
    Assignment,
    /// The assignment is left unsolved by choice.
    ListedArcs,
}

/// The first bound. On a large problem the search gets a sketch of a plan before it.
fn relax(
    network: &Network,
    search: &mut Search,
    budget: &Budget,
) -> Result<(Relaxation, Footing), Error> {
    let mut cover = Assignment::of(network);
    if network.node_count() < FEWEST_NODES_FOR_SKETCH || cover.list_arcs(network, budget).is_err() {
        return Ok((bound::relax_from(cover, network, budget)?, Footing::Assignment));
    }
    if !search.has_advice() {
        let arcs = Shortlist::of_listed(&cover, SKETCH_WIDTH).arcs(SKETCH_WIDTH).collect();
        search.sketch(Advice { arcs, ..cover.advice() });
    }
    let own = budget.share(RELAXATION_SHARE);
    Ok(match is_better_unsolved(network, &cover, search, budget) {
        true => (bound::relaxation_of(cover, network, &own)?, Footing::ListedArcs),
        false => (bound::relax_from(cover, network, &own)?, Footing::Assignment),
    })
}

/// Whether to go straight to the ascent: time is short, the assignment would say little, and the
/// sketch shows that a plan exists.
fn is_better_unsolved(
    network: &Network,
    cover: &Assignment,
    search: &Search,
    budget: &Budget,
) -> bool {
    let per_arc = AMPLE_TIMES_PER_ARC[usize::from(search.heeds_whole_routes())];
    let ample = per_arc.mul_f64((network.node_count() as f64).powi(2));
    budget.time_left().is_some_and(|left| left < ample)
        && !network.has_route_limits()
        && network.node_count() >= LEAST_NODES_PER_VEHICLE * network.vehicle_count()
        && search.valid_score().is_some()
        && cover.mutual_share() >= LEAST_MUTUAL_SHARE
}

/// The quick ways to a fair plan.
fn try_starts(
    network: &Network,
    search: &mut Search,
    warms_up: bool,
    options: &Options,
    budget: &Budget,
) {
    if search.verdict().is_none()
        && let Some(routes) = coarse::plan(network, search.mean_arc(), options, budget)
    {
        search.offer(routes);
    }
    if warms_up {
        search.warm_up();
    }
    if search.verdict() != Some(StoppedBy::Proof)
        && let Some(routes) = paper::plan_if_cheap(network, budget)
    {
        search.offer(routes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{ErrorKind, Problem};
    use crate::testing::{random_limited_problem, random_problem};

    fn search_only(network: &Network, options: &Options) -> Result<Outcome, Error> {
        bound::check_counts(network.problem())?;
        bound_and_search(network, None, options, &Budget::new(options))
    }

    /// The exact search, which brute force vouches for, is the oracle here.
    fn missed_optima(draw: fn(&mut fastrand::Rng, usize, usize) -> Problem, cases: u64) -> usize {
        let mut rng = fastrand::Rng::with_seed(6);
        let (mut compared, mut missed) = (0, 0);
        for case in 0.. {
            if compared == cases {
                break;
            }
            let size = rng.usize(1..13);
            let problem = draw(&mut rng, size, 4);
            let network = Network::new(&problem);
            let options = Options::new().threads(1).iterations(8000).seed(case);
            let Some(exact) = bound::solve_if_small(&network, &Budget::new(&options)) else {
                continue;
            };
            compared += 1;
            let value = |routes: &[NodeRoute]| Evaluator::new(&network).score(routes).value;
            match (search_only(&network, &options), exact) {
                (Ok(found), Ok(best)) => {
                    assert!(value(&found.routes) >= value(&best), "case {case}");
                    missed += usize::from(value(&found.routes) > value(&best));
                    assert!(found.lower_bound <= value(&best), "case {case}");
                }
                (Err(error), Ok(_)) => {
                    assert_eq!(error.kind(), ErrorKind::NoPlanFound, "case {case}");
                    missed += 1;
                }
                (found, Err(_)) => assert!(found.is_err(), "case {case}"),
            }
        }
        missed
    }

    #[test]
    fn the_search_finds_nearly_every_optimum_and_the_bound_stays_below() {
        let missed = missed_optima(random_problem, 600);
        assert!(missed <= 3, "a short search missed {missed} optima");
    }

    #[test]
    fn it_does_so_under_every_mix_of_limits() {
        let missed = missed_optima(random_limited_problem, 400);
        assert!(missed <= 3, "a short search missed {missed} optima");
    }
}
