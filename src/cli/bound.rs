//! `fleetbound bound`.

use std::time::{Duration, Instant};

use super::console::{self, print_status};
use super::interrupt::Interrupt;
use super::problem_args::ProblemArguments;
use super::values;
use crate::model::{Error, Options};

const EXAMPLES: &str = "\
Examples:
  fleetbound bound examples/changeovers.atsp
  fleetbound bound examples/town.json -k 3 -t 2 --json

Ctrl-C prints the bound so far.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Arguments {
    /// The most wall-clock time for the whole run: 2.5 (seconds), 500ms or 2m [default: 30]
    #[arg(short, long, value_name = "TIME", value_parser = values::duration)]
    time_limit: Option<Duration>,

    /// The seed of the short search whose plan starts the LP
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = values::count::<u64>)]
    seed: u64,

    /// How many threads work [default: one per core]
    #[arg(long, value_name = "N", value_parser = values::count::<usize>)]
    threads: Option<usize>,

    /// Print the bound as JSON
    #[arg(long)]
    json: bool,

    /// Show no notes
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    problem: ProblemArguments,
}

pub(super) fn run(arguments: &Arguments, started: Instant) -> Result<(), Error> {
    let Arguments { time_limit, seed, threads, json, quiet, .. } = *arguments;
    let interrupt = Interrupt::install(json);
    let options = Options { time_limit, seed, threads, started: Some(started), ..Options::new() };
    options.check()?;
    let problem = arguments
        .problem
        .read(&options, quiet)
        .inspect_err(|error| print_status(error, json))?
        .build()?;

    let options = options.cancel_on(interrupt.hand_over());
    if !quiet {
        console::notes(problem.notes());
    }
    let bound = crate::lower_bound(&problem, &options)
        .map_err(|error| error.with_fleet_advice(&problem))
        .inspect_err(|error| print_status(error, json))?;
    if json {
        console::print(bound.to_json())
    } else {
        console::print(bound.summary(problem.context.unit))
    }
}
