//! What the checker says of a plan and its certificate, as JSON and in a sentence.

use super::{Json, Keyword};
use crate::model::sentences::headline;
use crate::model::wording::{counted, listed, printable, quoted};
use crate::model::{
    Amount, Breach, Certificate, Ends, Error, Keys, Limits, Problem, SolvedWith, StatedPlan,
    Vehicle,
};
use crate::proof::{Verified, breaches, confirmed_bound, verify};

/// The limits that have a phrase here. The others are named by their keys.
const WORDED: [&str; 5] = ["min_stops", "max_stops", "max_route", "capacity", "fixed_cost"];

pub(crate) struct Verdict<'a> {
    problem: &'a Problem,
    plan: &'a StatedPlan,
    has_certificate: bool,
    /// The plan's price, and the bound that a certificate confirms.
    outcome: Result<(Verified, Option<Amount>), Error>,
}

impl<'a> Verdict<'a> {
    pub(crate) fn new(
        problem: &'a Problem,
        plan: &'a StatedPlan,
        certificate: Option<&Certificate>,
    ) -> Self {
        let outcome = verify(problem, plan).and_then(|verified| {
            Ok((verified, certificate.map(|it| confirmed_bound(problem, it)).transpose()?))
        });
        Self { problem, plan, has_certificate: certificate.is_some(), outcome }
    }

    pub(crate) fn to_json(&self) -> Json {
        match &self.outcome {
            Ok((verified, bound)) => acceptance(verified, *bound),
            Err(fault) => {
                let reason = Json::Text(fault.to_string());
                let entries = [("valid", false.into()), ("value", Json::Null), ("reason", reason)];
                let no_bound = self.has_certificate.then_some(("confirmed_bound", Json::Null));
                let breach = |(route, it): (Option<usize>, Breach)| {
                    let name = it.task.map(|task| self.problem.stop_name(task));
                    Json::object([
                        ("route", route.into()),
                        ("rule", it.rule.into()),
                        ("name", name.into()),
                        ("by", it.by.into()),
                        ("message", Json::Text(it.fault)),
                    ])
                };
                let breaches = (
                    "breaches",
                    Json::list(breaches(self.problem, self.plan).into_iter().map(breach)),
                );
                Json::object(entries.into_iter().chain(no_bound).chain([breaches]))
            }
        }
    }

    /// A line for each rule that an invalid plan breaks.
    pub(crate) fn breaches(&self) -> Vec<String> {
        let all =
            if self.outcome.is_err() { breaches(self.problem, self.plan) } else { Vec::new() };
        let line = |(route, it): (Option<usize>, Breach)| {
            route.into_iter().fold(it.fault, |fault, route| format!("route {}: {fault}", route + 1))
        };
        all.into_iter().map(line).collect()
    }

    /// # Errors
    /// The first fault that was found.
    pub(crate) fn summary(&self) -> Result<String, Error> {
        let (verified, bound) = self.outcome.clone()?;
        Ok(summary(self.problem, self.plan, &verified, bound))
    }
}

fn acceptance(verified: &Verified, confirmed: Option<Amount>) -> Json {
    let entries = [
        ("valid", true.into()),
        ("objective", verified.objective.word().into()),
        ("value", verified.exact_value().into()),
        ("total", verified.total.into()),
        ("longest", verified.longest.into()),
        ("extra_routes", verified.extra_routes.into()),
        ("unserved", Json::list(verified.unserved.iter().map(String::as_str))),
        ("unserved_priority", verified.left_out.priority.into()),
        ("unserved_tasks", verified.left_out.tasks.into()),
    ];
    Json::object(
        entries.into_iter().chain(confirmed.map(|bound| ("confirmed_bound", bound.into()))),
    )
}

/// It names the rules that were applied, since the plan itself may have chosen them.
fn summary(
    problem: &Problem,
    plan: &StatedPlan,
    verified: &Verified,
    confirmed: Option<Amount>,
) -> String {
    let has_open_side = problem.vehicles.iter().any(|vehicle| vehicle.places().count() < 2);
    // A limit that all vehicles share takes the place of the # in its phrase.
    let limit = |of: fn(&Limits) -> Option<f64>, shared: &str, unlike: &str| {
        let first = of(&problem.vehicles[0].limits);
        match (first, problem.vehicles.iter().all(|vehicle| of(&vehicle.limits) == first)) {
            (Some(all), true) => (!shared.is_empty(), shared.replace('#', &all.to_string())),
            (_, is_shared) => (!is_shared, unlike.to_owned()),
        }
    };
    let fleet = match problem.auto_vehicles {
        true => format!("{} of an unlimited fleet", counted(plan.routes.len(), "vehicle")),
        false => counted(problem.vehicles.len(), "vehicle"),
    };
    let rules = [
        (has_open_side, "open routes".into()),
        (problem.ends == Ends::Unpaired, "unpaired ends".into()),
        (problem.min_stops > 0, format!("at least {} each", counted(problem.min_stops, "stop"))),
        limit(|it| it.min_stops.map(|it| it as f64), "", "unlike minimums of stops"),
        limit(|it| it.max_stops.map(|it| it as f64), "at most # stops each", "maximums of stops"),
        limit(|it| it.max_route, "routes of at most #", "limits on the routes' costs"),
        limit(|it| it.capacity(0), "a capacity of #", "capacities"),
        limit(|it| it.fixed_cost, "a fixed cost of #", "fixed costs"),
        (!problem.services.is_empty(), "service at stops".into()),
        (problem.may_revisit(), "revisits".into()),
        (!problem.rounding && problem.step.is_none(), "unrounded distances".into()),
        (verified.extra_routes > 0, counted(verified.extra_routes, "extra route")),
    ];
    let by_key = problem.rules().further_keys();
    let left_out = match verified.unserved.len() {
        0 => String::new(),
        _ => format!(
            "It leaves out {}. ",
            listed(verified.unserved.iter().map(|it| printable(&quoted(it)).into_owned()), "and")
        ),
    };
    let step = problem.step.map(|step| format!("{} {}", step.key(), step.size()));
    let rules = rules.into_iter().chain(by_key.map(String::from).chain(step).map(|it| (true, it)));
    let rules = listed(rules.filter(|(applies, _)| *applies).map(|(_, rule)| rule), "and");
    format!(
        "Valid for {} and {fleet}{}{rules}. {left_out}{}{}",
        counted(problem.stops.len(), "stop"),
        if rules.is_empty() { "" } else { ", with " },
        headline(verified.objective, verified.exact_value(), problem.context.unit),
        on_the_bound(plan, verified, confirmed),
    )
}

/// The end of the summary's last sentence.
fn on_the_bound(plan: &StatedPlan, verified: &Verified, confirmed: Option<Amount>) -> String {
    match (confirmed, plan.claims.lower_bound) {
        (None, None) => ".".into(),
        (None, Some(_)) => "; the stated lower bound is not proven here.".into(),
        (Some(bound), _)
            if bound == verified.exact_value()
                && verified.extra_routes == 0
                && verified.left_out.tasks == 0 =>
        {
            "; the certificate confirms that it is optimal.".into()
        }
        (Some(bound), Some(stated)) if stated > bound.to_f64() => {
            format!("; the certificate confirms a lower bound of {bound}, not the stated {stated}.")
        }
        (Some(bound), _) => format!("; the certificate confirms a lower bound of {bound}."),
    }
}

/// A note on the settings in which the file or a flag overrules what the plan was solved with.
pub(crate) fn mismatch(problem: &Problem, plan: &StatedPlan) -> Option<String> {
    fn differs<T: PartialEq>(recorded: Option<T>, applied: T) -> bool {
        recorded.is_some_and(|recorded| recorded != applied)
    }
    let applied = SolvedWith::new(problem, problem.vehicles.len());
    let applied = problem.graph().map(|(_, nodes)| nodes.widened(&applied)).unwrap_or(applied);
    let compared = if problem.auto_vehicles && plan.auto_vehicles { 1 } else { usize::MAX };
    let sides = |vehicle: Vehicle| (vehicle.start, vehicle.end);
    let fleet: Vec<_> =
        applied.vehicles.iter().take(compared).map(Vehicle::from).map(sides).collect();
    let recorded = plan.fleet.iter().flatten().take(compared);
    let recorded_fleet =
        plan.fleet.as_ref().map(|_| recorded.clone().cloned().map(sides).collect());
    let limit_differs = |of: fn(&Limits) -> Option<f64>| {
        let mut pairs = recorded.clone().zip(&applied.vehicles);
        pairs.any(|(then, now)| {
            of(&then.limits.clone().or(&plan.limits).binding()) != of(&now.limits)
        })
    };
    let has_record = plan.fleet.is_some();
    let settings = [
        (differs(recorded_fleet, fleet), "fleet"),
        (differs(plan.settings.ends, problem.ends), "pairing of ends"),
        (differs(plan.settings.objective, problem.objective), "objective"),
        (limit_differs(|it| it.min_stops.map(|it| it as f64)), "minimum of stops"),
        (limit_differs(|it| it.max_stops.map(|it| it as f64)), "maximum of stops"),
        (limit_differs(|it| it.max_route), "limit on a route's cost"),
        (limit_differs(|it| it.capacity(0)), "capacity"),
        (limit_differs(|it| it.fixed_cost), "fixed cost"),
        (has_record && plan.settings.service != applied.service, "service"),
        (has_record && plan.settings.demand != applied.demand, "demand"),
        (differs(plan.settings.revisit, problem.may_revisit()), "rule on revisits"),
        (
            differs(plan.settings.rounding, problem.rounding)
                || has_record && plan.settings.step != problem.step,
            "rounding",
        ),
    ];
    let mut by_key = std::collections::BTreeSet::new();
    for (then, now) in recorded.clone().zip(&applied.vehicles) {
        let then = then.limits.clone().or(&plan.limits).binding();
        let values = Limits::KEYS.iter().zip(then.words().into_iter().zip(now.limits.words()));
        by_key.extend(
            values
                .filter(|(key, (then, now))| then != now && !WORDED.contains(key))
                .map(|it| *it.0),
        );
    }
    let overruled = settings.iter().filter(|(differs, _)| *differs).map(|&(_, what)| what);
    let overruled = listed(overruled.chain(by_key), "and");
    (!overruled.is_empty()).then(|| {
        format!(
            "the plan was solved with another {overruled} than the file and flags give; \
             to check it as it was solved, repeat the flags of solve"
        )
    })
}
