//! Re-planning under conditions: stops that keep their vehicles, a day that has begun, a vehicle
//! that is lost. What is still open becomes a problem of its own, and its plan is joined to the past.

mod changes;
mod handover;
mod past;
mod rest_of_day;
mod under_way;

use std::sync::Arc;

use self::past::Past;
use self::rest_of_day::RestOfDay;
use super::metric::MetricClosure;
use super::{DefaultMethod, Outcome, assemble, outcome_of};
use crate::model::wording::{counted, did_you_mean, listed, quoted};
use crate::model::{
    Budget, Ends, Error, Keep, Method, Options, Plan, Problem, Status, StoppedBy, Vehicle,
};

pub(super) use changes::changes;

/// Goods that stay on board undelivered take room. Each further try counts those of the one before,
/// and gets what this share of the time leaves.
const MOST_TRIES: usize = 4;
const SHARE_OF_TRY: f64 = 0.9;
/// An unlimited fleet gets at most so many vehicles beyond the earlier plan's.
const MOST_SPARES: usize = 200;

pub(super) fn run(
    method: DefaultMethod,
    problem: &Problem,
    options: &Options,
    budget: &Budget,
) -> Result<Plan, Error> {
    check(problem, options)?;
    let mut work = problem.work();
    if problem.auto_vehicles {
        let routes = options.initial.as_ref().map_or(0, |plan| plan.routes.len());
        let fleet = problem.like_vehicles(routes + problem.jobs().len().clamp(1, MOST_SPARES));
        work.vehicles = fleet
            .iter()
            .map(|own| Vehicle { family: own.family.clone(), ..own.into() }.stays_if_idle(true))
            .collect();
    }
    options.initial.iter().for_each(|plan| handover::repeat(&mut work, plan));
    let day = problem.restated(work)?;
    let past = Past::new(&MetricClosure::new(&day, budget).legs(), options, &lost(&day, options)?)?;
    let mut ballast = Vec::new();
    for tries in 1.. {
        let rest = RestOfDay::new(&day, &past, &ballast, options)?;
        let own = Options { initial: None, warm: Some(Arc::new(rest.start())), ..options.clone() };
        let (metric, is_last) = (
            MetricClosure::new(&rest.problem, budget),
            tries == MOST_TRIES || !rest.may_overfill(),
        );
        let share = if is_last { 1.0 } else { SHARE_OF_TRY };
        let (outcome, value) = outcome_of(method, &metric, &own, &budget.share(share))?;
        let stranded = rest.stranded(&outcome.routes, &ballast);
        if !is_last && !stranded.is_empty() {
            ballast.extend(stranded);
            continue;
        }
        let (is_proven, stopped_by) =
            (value == outcome.lower_bound && !outcome.may_serve_more, outcome.stopped_by);
        let gap = rest.problem.costs.amount(value - outcome.lower_bound);
        let (whole, joined) = rest.joined(&metric.legs(), outcome)?;
        let joined = Outcome { notes: conditions(problem, options, &past), ..joined };
        let mut plan = assemble::plan(
            &MetricClosure::new(&whole, &Budget::new(&Options::new())).legs(),
            joined,
            1,
            None,
            options,
            budget,
        )?;
        plan.lower_bound = plan.exact_value().minus(gap).max(crate::model::Amount::ZERO);
        plan.status = if is_proven { Status::Optimal } else { Status::Feasible };
        plan.stopped_by =
            if stopped_by == StoppedBy::Proof && !is_proven { StoppedBy::Done } else { stopped_by };
        plan.is_conditional = true;
        return Ok(plan);
    }
    unreachable!("the last try ends it")
}

fn check(problem: &Problem, options: &Options) -> Result<(), Error> {
    let (cause, fix) = match options.now {
        _ if options.initial.is_none()
            && (options.keep.is_some()
                || options.change_cost.is_some()
                || options.now.is_some()) =>
        {
            ("--keep, --change-cost and --now need the plan so far", "add --initial")
        }
        _ if options.chosen_method() != Method::Auto => {
            ("the paper's methods cannot keep to an earlier plan", "leave out --method")
        }
        _ if options.certificate => {
            ("a certificate is for a problem without such conditions", "leave out --certificate")
        }
        Some(_) if problem.times.is_none() => (
            "--now needs travel times, but the costs are none",
            "turn them into times with --speed",
        ),
        Some(_) if problem.ends == Ends::Unpaired => {
            ("--now needs to know each vehicle's end", "leave out --unpaired")
        }
        _ => {
            return options
                .now
                .into_iter()
                .chain(options.change_cost)
                .try_for_each(crate::model::check_figure);
        }
    };
    Err(Error::bad_input(cause).fix(fix))
}

/// By vehicle, whether `--without` names it, or its driver.
fn lost(problem: &Problem, options: &Options) -> Result<Vec<bool>, Error> {
    let is_called = |vehicle: &crate::model::FleetVehicle, name: &str| {
        [Some(&vehicle.name), vehicle.family.as_ref(), vehicle.driver.as_ref()]
            .into_iter()
            .flatten()
            .any(|own| own.eq_ignore_ascii_case(name))
    };
    if let Some(name) =
        options.without.iter().find(|name| !problem.vehicles.iter().any(|it| is_called(it, name)))
    {
        let names = || problem.vehicles.iter().map(|it| &*it.name);
        let fix = did_you_mean(name, names())
            .unwrap_or(format!("the names are {}", listed(names().map(quoted), "and")));
        return Err(Error::bad_input(format!("no vehicle is named {}", quoted(name)))
            .at("--without")
            .fix(fix));
    }
    Ok(problem
        .vehicles
        .iter()
        .map(|vehicle| options.without.iter().any(|name| is_called(vehicle, name)))
        .collect())
}

/// The notes that say what the bound speaks of.
fn conditions(problem: &Problem, options: &Options, past: &Past) -> Vec<String> {
    let worded = |cost| problem.context.worded(crate::model::Amount::of(cost));
    let conditions = [
        options.keep.map(|keep| {
            format!(
                "keep each stop on its vehicle{}",
                if keep == Keep::Order { ", in its order" } else { "" }
            )
        }),
        options
            .change_cost
            .map(|cost| format!("pay {} for each stop that changes vehicle", worded(cost))),
        options.now.map(|now| {
            let now = problem.context.moment(crate::model::Amount::of(now));
            format!("keep the {} begun or under way at {now}", counted(past.task_count(), "visit"))
        }),
        (!options.without.is_empty()).then(|| {
            format!("do without {}", listed(options.without.iter().map(|it| quoted(it)), "and"))
        }),
    ];
    let bound = format!(
        "the bound speaks of the plans that {}",
        listed(conditions.into_iter().flatten(), "and")
    );
    [bound].into_iter().chain(past.notes.iter().cloned()).collect()
}
