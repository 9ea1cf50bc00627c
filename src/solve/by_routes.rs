//! The default method where arcs alone do not hold the rules: the route search plans, and the
//! problem's relaxation gives the bound.

use super::initial::Starts;
use super::metric::MetricClosure;
use super::{Outcome, assemble, auto};
use crate::bound;
use crate::eval::Instance;
use crate::model::certificate::Argument;
use crate::model::{
    Budget, Cost, Error, ErrorKind, Network, NodeRoute, Options, Problem, StoppedBy,
};
use crate::proof::Relaxation;
use crate::search::RouteSearch;

/// The share of the time left in which the relaxation is solved: the bound, against the plan. It
/// gets the second too if its own plan keeps every rule, since it then plans and proves best.
const SHARES: [f64; 2] = [0.06, 0.7];

/// The routes come in fleet order, with their value.
pub(super) fn run(
    metric: &MetricClosure,
    mut relaxation: Relaxation,
    starts: Starts,
    options: &Options,
    budget: &Budget,
) -> Result<(Outcome, Cost), Error> {
    let (legs, can_prove) = (metric.legs(), !metric.is_unfinished());
    if can_prove {
        bound::check_times(&legs, relaxation.reach.as_ref())?;
    }
    let (instance, has_dropped_arcs) = (Instance::new(legs), relaxation.reach.is_some());
    let network = Network::new(&relaxation.problem);
    let exact = can_prove.then(|| bound::solve_by_routes(&instance, &network, budget)).flatten();
    // The relaxation's reason, where it has one, names the stops at fault.
    let reason = |proof| {
        bound::relax(&network, budget).err().map_or(proof, |it| explained(it, has_dropped_arcs))
    };
    let (exact, (mut starts, notes)) = (exact.transpose().map_err(reason)?, starts.drafts());
    starts.extend(exact.clone());

    auto::on_threads(options, || {
        let mut search = RouteSearch::new(
            &instance,
            &Network::new(&relaxation.problem),
            &starts,
            options,
            budget,
        );
        let proven = options.proven.map(|bound| legs.problem.costs.scale().units_of(bound));
        search.raise_bound(exact.as_ref().map(|_| search.score().value).or(proven).unwrap_or(0));
        if search.verdict().is_none() {
            search.round();
        }
        let mut argument = Argument::default();
        for share in
            SHARES.into_iter().filter(|_| can_prove && (exact.is_none() || options.certificate))
        {
            let bounded = bound_by(
                relaxation.problem.to_mut(),
                &mut search,
                options,
                &budget.quiet_share(share),
            );
            let (found, has_good_plan) =
                bounded.map_err(|error| explained(error, has_dropped_arcs))?;
            argument = argument.or_stronger(found);
            if !has_good_plan || search.verdict().is_some() {
                break;
            }
        }
        let stopped_by = loop {
            match search.verdict() {
                Some(verdict) => break verdict,
                None => search.round(),
            }
        };
        let (routes, score) = (search.plan(), search.score());
        if score.faults > 0 {
            return Err(shortfall(legs.problem, &routes, stopped_by));
        }
        let outcome = Outcome::new(routes, search.lower_bound(), stopped_by);
        Ok((Outcome { argument, notes, ..outcome }, score.value))
    })
}

/// Solves the `relaxed` problem, from the plan of `search`, and tells that of the bound and the plan.
/// Gives the bound's evidence, and whether the plan was as good as any.
fn bound_by(
    relaxed: &mut Problem,
    search: &mut RouteSearch,
    options: &Options,
    budget: &Budget,
) -> Result<(Argument, bool), Error> {
    let (mut routes, stops) = (search.plan(), relaxed.stops.len());
    if relaxed.auto_vehicles {
        relaxed.resize_fleet(relaxed.vehicles.len().max(routes.len()));
        routes.extend(
            (routes.len()..relaxed.vehicles.len()).map(|vehicle| NodeRoute::idle(stops + vehicle)),
        );
    }
    let (network, options) =
        (Network::new(relaxed), Options { gap_percent: None, ..options.clone() });
    match auto::exact_or_search(&network, Some(&routes), &options, budget) {
        Ok(Outcome { routes, lower_bound, argument, .. }) => {
            search.raise_bound(lower_bound);
            Ok((argument, search.offer(&network.in_fleet_order(routes))))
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

/// The checker says what the nearest plan lacks.
fn shortfall(problem: &Problem, routes: &[NodeRoute], stopped_by: StoppedBy) -> Error {
    let fault = crate::proof::verify(problem, &assemble::stated(problem, routes)).err();
    let fault = fault.map(|fault| format!(". The nearest fails on {fault}")).unwrap_or_default();
    let more_time = if stopped_by == StoppedBy::Stagnation { "" } else { "allow more time, " };
    Error::new(
        ErrorKind::NoPlanFound,
        format!("no plan that keeps every rule was found, though one may exist{fault}"),
    )
    .fix(format!("{more_time}add a vehicle, or loosen the windows, hours or limits"))
}
