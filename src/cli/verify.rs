//! `fleetbound verify`.

use std::path::PathBuf;

use super::console;
use super::problem_args::ProblemArguments;
use crate::formats::{Json, Keyword, is_stdin, read_certificate, read_plan};
use crate::model::sentences::headline;
use crate::model::wording::{counted, listed};
use crate::model::{Amount, Ends, Error, Limits, Problem, SolvedWith, StatedPlan, Vehicle};
use crate::proof::{Verified, verify, verify_certificate};

const EXAMPLES: &str = "\
Examples:
  fleetbound verify examples/town.json plan.json
  fleetbound verify examples/changeovers.atsp best.tour --json
  fleetbound verify examples/town.json plan.json --certificate proof.json

A plan records the fleet and the settings that it was solved with. Each is used where neither the
file nor a flag gives it. The exit code is 0 for a valid plan and 1 for an invalid one, or for a
certificate that does not show what it claims.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,

    /// The plan: JSON or a TSPLIB tour, or - for standard input
    #[arg(help_heading = None)]
    plan: PathBuf,

    /// Also confirm the lower bound, from the file that solve --certificate saved
    #[arg(long, value_name = "FILE", help_heading = "Options")]
    certificate: Option<PathBuf>,

    /// Print the verdict as JSON
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Show no notes
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    if is_stdin(&arguments.problem.file) && is_stdin(&arguments.plan) {
        return Err(Error::bad_input("the problem and the plan cannot both be standard input")
            .fix("name a file for one of them"));
    }
    if arguments.certificate.as_deref().is_some_and(is_stdin)
        && (is_stdin(&arguments.problem.file) || is_stdin(&arguments.plan))
    {
        return Err(Error::bad_input("only one of the files can be standard input")
            .fix("name a file for the certificate"));
    }
    let plan = read_plan(&arguments.plan)?;
    let certificate = arguments.certificate.as_ref().map(read_certificate).transpose()?;
    let problem =
        arguments.problem.read(&crate::Options::new(), false)?.defaults_from(&plan).build()?;
    if !arguments.quiet {
        console::notes(problem.notes());
        console::notes(mismatch(&problem, &plan).as_slice());
    }
    let verdict = verify(&problem, &plan).and_then(|verified| {
        let Some(certificate) = &certificate else { return Ok((verified, None)) };
        verify_certificate(&problem, certificate)?;
        Ok((verified, Some(problem.costs.amount(certificate.argument.bound))))
    });
    match verdict {
        Ok((verified, bound)) if arguments.json => console::print(acceptance(&verified, bound)),
        Ok((verified, bound)) => console::print(summary(&problem, &plan, &verified, bound)),
        Err(fault) => {
            if arguments.json {
                let reason = fault.to_string();
                let entries = [
                    ("valid", false.into()),
                    ("value", Json::Null),
                    ("reason", reason.as_str().into()),
                ];
                let no_bound = certificate.map(|_| ("confirmed_bound", Json::Null));
                console::print(Json::object(entries.into_iter().chain(no_bound)))?;
            }
            Err(fault)
        }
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
        limit(|it| it.capacity, "a capacity of #", "capacities"),
        limit(|it| it.fixed_cost, "a fixed cost of #", "fixed costs"),
        (!problem.services.is_empty(), "service at stops".into()),
        (problem.revisit, "revisits".into()),
        (!problem.rounding, "unrounded distances".into()),
        (verified.extra_routes > 0, counted(verified.extra_routes, "extra route")),
    ];
    let rules =
        listed(rules.into_iter().filter(|(applies, _)| *applies).map(|(_, rule)| rule), "and");
    format!(
        "Valid for {} and {fleet}{}{rules}. {}{}",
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
        (Some(bound), _) if bound == verified.exact_value() && verified.extra_routes == 0 => {
            "; the certificate confirms that it is optimal.".into()
        }
        (Some(bound), Some(stated)) if stated > bound.to_f64() => {
            format!("; the certificate confirms a lower bound of {bound}, not the stated {stated}.")
        }
        (Some(bound), _) => format!("; the certificate confirms a lower bound of {bound}."),
    }
}

/// A note on the settings in which the file or a flag overrules what the plan was solved with.
fn mismatch(problem: &Problem, plan: &StatedPlan) -> Option<String> {
    fn differs<T: PartialEq>(recorded: Option<T>, applied: T) -> bool {
        recorded.is_some_and(|recorded| recorded != applied)
    }
    let applied = SolvedWith::new(problem, 1);
    let compared = if problem.auto_vehicles && plan.auto_vehicles { 1 } else { usize::MAX };
    let sides = |vehicle: Vehicle| (vehicle.start, vehicle.end);
    let fleet: Vec<_> =
        problem.vehicles.iter().take(compared).map(Vehicle::from).map(sides).collect();
    let recorded = plan.fleet.iter().flatten().take(compared);
    let recorded_fleet =
        plan.fleet.as_ref().map(|_| recorded.clone().cloned().map(sides).collect());
    let limit_differs = |of: fn(&Limits) -> Option<f64>| {
        let mut pairs = recorded.clone().zip(&problem.vehicles);
        pairs.any(|(then, now)| of(&then.limits.or(plan.limits).binding()) != of(&now.limits))
    };
    let has_record = plan.fleet.is_some();
    let settings = [
        (differs(recorded_fleet, fleet), "fleet"),
        (differs(plan.settings.ends, problem.ends), "pairing of ends"),
        (differs(plan.settings.objective, problem.objective), "objective"),
        (limit_differs(|it| it.min_stops.map(|it| it as f64)), "minimum of stops"),
        (limit_differs(|it| it.max_stops.map(|it| it as f64)), "maximum of stops"),
        (limit_differs(|it| it.max_route), "limit on a route's cost"),
        (limit_differs(|it| it.capacity), "capacity"),
        (limit_differs(|it| it.fixed_cost), "fixed cost"),
        (has_record && plan.settings.service != applied.service, "service"),
        (has_record && plan.settings.demand != applied.demand, "demand"),
        (differs(plan.settings.revisit, problem.revisit), "rule on revisits"),
        (differs(plan.settings.rounding, problem.rounding), "rounding"),
    ];
    let overruled =
        listed(settings.iter().filter(|(differs, _)| *differs).map(|&(_, what)| what), "and");
    (!overruled.is_empty()).then(|| {
        format!(
            "the plan was solved with another {overruled} than the file and flags give; \
             to check it as it was solved, repeat the flags of solve"
        )
    })
}
