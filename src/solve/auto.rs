//! The default method: exact where the problem is small, and else a bound and a search that feed
//! each other.

use super::first_plan::outcome;
use super::prover::Prover;
use super::schedule::Schedule;
use super::{Outcome, coarse, first_bound, paper, whole_routes};
use crate::bound::{self, Relaxation};
use crate::eval::Instance;
use crate::model::certificate::{Argument, Evidence};
use crate::model::{Budget, Error, Evaluator, Network, NodeRoute, Options, StoppedBy};
use crate::search::{self, Search};

/// The most of the time that the bound on many coordinates may take. It plans for half of that.
const GEOMETRIC_SHARE: f64 = 0.3;
/// Where the radial bound is this share of a first plan, the ways out and back are most of it, which
/// arcs cannot see. It then stands alone: time for the search, against a tighter bound.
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
            let on_routes = whole_routes::for_search(network, &mut search, options, budget)?;
            geometric_bound.argument.or_stronger(on_routes)
        }
        None => match radial_bound(network, &mut search, options, budget)? {
            Some(radial) if stands_alone(&radial, &search) => radial,
            radial => bound_by_turns(network, &mut search, radial, options, budget)?,
        },
    };
    // Where the bounds had no time to take turns, the search has the rest.
    while search.verdict().is_none() && search.has_advice() {
        search.round();
    }
    let stopped_by = search.verdict().unwrap_or(StoppedBy::Done);
    let (routes, lower_bound) = search.finish();
    Ok(Outcome { argument, ..outcome(network, routes, lower_bound, stopped_by)? })
}

/// Where that is all that whole routes can give, it comes first: it is quick, and on so many stops the
/// assignment may never end.
fn radial_bound(
    network: &Network,
    search: &mut Search,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Argument>, Error> {
    let is_due =
        !whole_routes::can_be_priced(&network.legs()) && whole_routes::can_start(network, search);
    is_due.then(|| whole_routes::for_search(network, search, options, budget)).transpose()
}

fn stands_alone(radial: &Argument, search: &Search) -> bool {
    search.has_advice() && whole_routes::reaches(search, CLOSE_RADIAL, radial.bound)
}

/// Raises the bound, between the rounds of `search`, until that has its verdict. It ends sooner if
/// the first bound takes too long. With a `radial` bound, whole routes have had their turn.
fn bound_by_turns(
    network: &Network,
    search: &mut Search,
    radial: Option<Argument>,
    options: &Options,
    budget: &Budget,
) -> Result<Argument, Error> {
    let (Relaxation { value, argument, cover }, footing) =
        first_bound::relax(network, search, budget)?;
    search.raise_bounds(value, cover.lower_bound());
    let Some(ascent) = footing.ascent(network, &cover, search, budget) else {
        return Ok(argument.or_stronger(radial.unwrap_or_default()));
    };
    let is_rough = search.is_rough();
    try_starts(network, search, is_rough, options, budget);

    let mut prover = Prover::new(network, &cover, options, budget);
    let mut schedule = Schedule::new(network, ascent, argument, options, budget);
    schedule.catch_up(0, search)?;
    if !is_rough && search.verdict().is_none() {
        search.warm_up();
    }
    if radial.is_none() {
        schedule.add_whole_routes();
    }
    for round in 0.. {
        schedule.catch_up(round, search)?;
        if search.verdict().is_some() {
            break;
        }
        if schedule.routes_lead {
            prover.give_way();
        }
        prover.share_round(search, &schedule.ascent)?;
    }
    if search.verdict() == Some(StoppedBy::Stagnation) {
        prover.persist(search)?;
    }
    let by_tree = if options.certificate { prover.argument() } else { Argument::default() };
    Ok(schedule.on_arcs.or_stronger(by_tree).or_stronger(radial.unwrap_or(schedule.on_routes)))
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
