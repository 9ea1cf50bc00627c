//! `fleetbound solve`.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use super::interrupt::Interrupt;
use super::method_args::MethodArguments;
use super::output_args::OutputArguments;
use super::problem_args::ProblemArguments;
use super::progress::ProgressLine;
use super::{console, report, values};
use crate::formats::Json;
use crate::model::{Error, ErrorKind, Options, Plan, Problem};

const EXAMPLES: &str = "\
Examples:
  fleetbound solve examples/town.json
  fleetbound solve examples/town.json -k 4 --objective longest -t 2 -o plan.json
  fleetbound solve examples/changeovers.atsp --open-start --open-end --json
  fleetbound solve examples/changeovers.atsp --start 1 --start 2 --end 3 --end 4 --unpaired
  fleetbound solve examples/town.json --method approx --revisit
  fleetbound solve examples/changeovers.atsp --algorithm cycle-covers --revisit

With no limit, a run stops on proof or stagnation, and after 30 s at most.
Ctrl-C prints the best plan so far.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    method: MethodArguments,
    #[command(flatten)]
    search: SearchArguments,
    #[command(flatten)]
    output: OutputArguments,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
struct SearchArguments {
    /// Wall-clock time for the whole run: 2.5 (seconds), 500ms or 2m. It is used in full, unless
    /// the plan is proven optimal or another limit is met
    #[arg(short, long, value_name = "TIME", value_parser = values::duration)]
    time_limit: Option<Duration>,

    /// Stop once the plan is proven to be this close to the best possible
    #[arg(long, value_name = "PERCENT", value_parser = values::percent)]
    gap: Option<f64>,

    /// Stop by counted work: the same input, seed and threads then give the same plan
    #[arg(long, value_name = "N", value_parser = values::count::<u64>)]
    iterations: Option<u64>,

    /// The seed of the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = values::count::<u64>)]
    seed: u64,

    /// How many threads work [default: one per core]
    #[arg(long, value_name = "N", value_parser = values::count::<usize>)]
    threads: Option<usize>,
}

impl SearchArguments {
    fn options(&self, started: Instant) -> Options {
        Options {
            time_limit: self.time_limit,
            gap_percent: self.gap,
            iterations: self.iterations,
            seed: self.seed,
            threads: self.threads,
            started: Some(started),
            ..Options::new()
        }
    }
}

pub(super) fn run(arguments: &Arguments, started: Instant) -> Result<(), Error> {
    let OutputArguments { json, ref certificate, quiet, .. } = arguments.output;
    let interrupt = Interrupt::install(move || {
        let error = Error::new(ErrorKind::NoPlanFound, "interrupted while reading the problem");
        print_status(&error, json);
        report(&error)
    });

    // All that can be refused is refused before any time goes into solving.
    let options = arguments.method.applied_to(arguments.search.options(started));
    options.check()?;
    let destinations = arguments.output.destinations(&[&arguments.problem.file])?;
    let problem = destinations.build(arguments.problem.read()?)?;

    let options = options.certificate(certificate.is_some()).cancel_on(interrupt.hand_over());
    if !quiet {
        console::notes(problem.notes());
    }
    let solved = match !quiet && io::stderr().is_terminal() {
        true => solve_with_progress(&problem, options, started),
        false => crate::solve(&problem, &options),
    };
    let plan = solved.inspect_err(|error| print_status(error, json))?;
    if !quiet {
        console::notes(plan.notes());
    }
    destinations.deliver(&plan)
}

fn solve_with_progress(
    problem: &Problem,
    options: Options,
    started: Instant,
) -> Result<Plan, Error> {
    let line = ProgressLine::start(problem, started);
    crate::solve(problem, &options.on_progress(line.sink()))
}

/// Under `--json`, a run that ends without a plan still answers on standard output.
pub(super) fn print_status(error: &Error, json: bool) {
    let status = match error.kind() {
        ErrorKind::Impossible if json => "impossible",
        ErrorKind::NoPlanFound if json => "unknown",
        _ => return,
    };
    let reason = error.to_string();
    // The exit code and standard error tell the same, should this fail.
    let _ = console::print(Json::object([
        ("status", status.into()),
        ("reason", reason.as_str().into()),
    ]));
}
