//! The default method where arcs alone do not hold the rules: the route search plans, and the
//! problem's relaxation gives the bound.

use super::initial::Starts;
use super::metric::MetricClosure;
use super::{Outcome, assemble, auto, together, unserved, whole_routes};
use crate::bound;
use crate::eval::Instance;
use crate::model::certificate::Argument;
use crate::model::{
    Budget, Cost, Error, ErrorKind, LeftOut, Network, NodeRoute, Options, Problem, StoppedBy,
};
use crate::proof::{Fate, Relaxation};
use crate::search::RouteSearch;

/// The share of the time left in which the relaxation is solved: the bound, against the plan. It
/// gets the second too if it found the best plan or [nearly proves it](NEAR_PROOF), since it then plans
/// and proves best.
const SHARES: [f64; 2] = [0.05, 0.5];
const NEAR_PROOF: f64 = 1.005;

/// The routes come in fleet order, with their value.
pub(super) fn run(
    metric: &MetricClosure,
    relaxation: Relaxation,
    starts: Starts,
    options: &Options,
    budget: &Budget,
) -> Result<(Outcome, Cost), Error> {
    let (instance, can_prove) = (Instance::new(metric.legs()), !metric.is_unfinished());
    let hopeless = if can_prove {
        check_possible(&instance, &relaxation)?
    } else {
        vec![None; instance.jobs.len()]
    };
    let exact = can_prove.then(|| bound::solve_by_routes(&instance, budget)).flatten();
    // The relaxation's reason, where it has one, is the plainer.
    let reason = |proof| {
        let fault = bound::relax(&Network::new(&relaxation.problem), budget).err();
        fault.map_or(proof, |fault| explained(fault, relaxation.reach.is_some()))
    };
    let (exact, (starts, notes)) = (exact.transpose().map_err(reason)?, starts.drafts());
    let starts = [starts, Vec::from_iter(exact.clone())].concat();

    auto::on_threads(options, || {
        let mut search = RouteSearch::new(&instance, &starts, options, budget);
        let is_lost = |&(_, reason): &(_, &Option<String>)| reason.is_some();
        let mut least =
            instance.jobs.iter().zip(&hopeless).filter(is_lost).map(|it| it.0.left_out()).sum();
        if exact.is_some() {
            least = search.score().left_out;
            search.raise_bound(search.score().value);
        }
        search.set_least_left_out(least);
        let proven = options.proven.filter(|_| !instance.rules.of_tasks.optional);
        search.raise_bound(
            proven.map_or(0, |bound| instance.legs.problem.costs.scale().units_of(bound)),
        );
        if search.verdict().is_none() {
            search.round();
        }
        let argument = match can_prove && (exact.is_none() || options.certificate) {
            true => raise_bound(&instance, &mut search, (relaxation, &hopeless), options, budget)?,
            false => Argument::default(),
        };
        let stopped_by = loop {
            match search.verdict() {
                Some(verdict) => break verdict,
                None => search.round(),
            }
        };
        let routes = together::gather(&instance.legs, search.plan(), |routes| {
            search.take_if_as_good(&routes)
        });
        let score = search.score();
        if score.faults > 0 {
            check_nearest(instance.legs.problem, &routes, stopped_by)?;
        }
        let outcome = Outcome::new(routes, search.lower_bound(), stopped_by);
        let (unserved, may_serve_more) =
            (unserved::reasons(&instance, &mut search, &hopeless), score.left_out > least);
        Ok((Outcome { argument, notes, unserved, may_serve_more, ..outcome }, score.value))
    })
}

/// The quick proofs that no plan exists. Gives, by job, the reason where no plan can serve it.
pub(super) fn check_possible(
    instance: &Instance,
    relaxation: &Relaxation,
) -> Result<Vec<Option<String>>, Error> {
    let hopeless = bound::hopeless_jobs(instance, relaxation.reach.as_ref())?;
    bound::check_counts(&relaxation.problem)?;
    bound::check_hours(&instance.legs, relaxation.reach.is_some()).map(|()| hopeless)
}

/// Tells `search` what bounds the plans that leave out no more than its best. Gives the evidence, as far
/// as that holds for all plans.
fn raise_bound(
    instance: &Instance,
    search: &mut RouteSearch,
    (relaxation, hopeless): (Relaxation, &[Option<String>]),
    options: &Options,
    budget: &Budget,
) -> Result<Argument, Error> {
    let score = search.score();
    let any = LeftOut { priority: u64::MAX, tasks: u64::MAX };
    let (fates, slack) =
        unserved::fates(instance, hopeless, if score.faults == 0 { score.left_out } else { any });
    search.raise_bound(bound::entry_bound(instance, &fates, slack, &budget.share(SHARES[0])));
    let is_general = fates.iter().copied().eq(instance.jobs.iter().map(Fate::of));
    let own = (!is_general).then(|| Relaxation::under(&instance.legs, &fates));
    own.map(|own| bound_by_shares(instance, own, search, options, budget)).transpose()?;
    let on_arcs = match is_general || options.certificate {
        true => bound_by_shares(instance, relaxation, search, options, budget)?,
        false => Argument::default(),
    };
    let on_routes =
        whole_routes::for_route_search(&instance.legs, &fates, search, options, budget)?;
    Ok(if is_general { on_arcs.or_stronger(on_routes) } else { on_arcs })
}

fn bound_by_shares(
    instance: &Instance,
    mut relaxation: Relaxation,
    search: &mut RouteSearch,
    options: &Options,
    budget: &Budget,
) -> Result<Argument, Error> {
    let (mut argument, has_dropped_arcs) = (Argument::default(), relaxation.reach.is_some());
    for share in SHARES {
        let bounded = bound_by(
            instance,
            relaxation.problem.to_mut(),
            search,
            options,
            &budget.quiet_share(share),
        );
        let (found, has_good_plan) = bounded.map_err(|error| explained(error, has_dropped_arcs))?;
        argument = argument.or_stronger(found);
        if !has_good_plan || search.verdict().is_some() {
            break;
        }
    }
    Ok(argument)
}

/// Solves the `relaxed` problem, from the plan of `search`, and tells that of the bound and the plan.
/// Gives the bound's evidence, and whether it deserves more time.
fn bound_by(
    instance: &Instance,
    relaxed: &mut Problem,
    search: &mut RouteSearch,
    options: &Options,
    budget: &Budget,
) -> Result<(Argument, bool), Error> {
    let (mut routes, stops) = (search.plan(), relaxed.stops.len());
    let has_same_tasks =
        stops == instance.task_count && relaxed.auto_vehicles == instance.is_unlimited;
    routes.iter_mut().for_each(|route| route.stops.retain(|&call| instance.is_task(call)));
    if relaxed.auto_vehicles && has_same_tasks {
        relaxed.resize_fleet(relaxed.vehicles.len().max(routes.len()));
        routes.extend(
            (routes.len()..relaxed.vehicles.len()).map(|vehicle| NodeRoute::idle(stops + vehicle)),
        );
    }
    let (network, options) = (
        Network::new(relaxed),
        Options { gap_percent: None, is_side_run: true, ..options.clone() },
    );
    match auto::exact_or_search(
        &network,
        Some(&routes[..]).filter(|_| has_same_tasks),
        &options,
        budget,
    ) {
        Ok(Outcome { routes, lower_bound, argument, .. }) => {
            search.raise_bound(lower_bound);
            let is_better = has_same_tasks && search.offer(&network.in_fleet_order(routes));
            let is_near = search.score().value as f64 <= NEAR_PROOF * lower_bound as f64;
            Ok((argument, is_better || is_near))
        }
        Err(error) if error.kind() == ErrorKind::NoPlanFound => Ok((Argument::default(), false)),
        Err(error) => Err(error),
    }
}

/// A relaxation that `has_dropped_arcs` speaks of them as if the user had forbidden them.
pub(super) fn explained(error: Error, has_dropped_arcs: bool) -> Error {
    match has_dropped_arcs && error.kind() == ErrorKind::Impossible {
        true => error
            .at("counting only the legs that can be driven in time")
            .fix("add vehicles, or loosen the windows, hours or limits"),
        false => error,
    }
}

/// The checker says what the nearest plan lacks. That may be nothing, where only rounding made it late.
fn check_nearest(
    problem: &Problem,
    routes: &[NodeRoute],
    stopped_by: StoppedBy,
) -> Result<(), Error> {
    let Err(fault) = crate::proof::verify(problem, &assemble::stated(problem, routes)) else {
        return Ok(());
    };
    let more_time = if stopped_by == StoppedBy::Stagnation { "" } else { "allow more time, " };
    let cause = "no plan that keeps every rule was found, though one may exist";
    Err(Error::new(ErrorKind::NoPlanFound, format!("{cause}. The nearest fails on {fault}"))
        .fix(format!("{more_time}add a vehicle, or loosen the windows, hours or limits")))
}
