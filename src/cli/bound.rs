//! `fleetbound bound`.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::console;
use super::interrupt::Interrupt;
use super::outputs::{check_outputs, every};
use super::problem_args::ProblemArguments;
use super::study_file::StudyFile;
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

    /// Save the solution of the paper's LP (1) and its cuts, as JSON
    #[arg(long, value_name = "FILE")]
    lp_solution: Option<PathBuf>,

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
    let file = arguments.lp_solution.as_deref().map(|it| StudyFile::new("the LP's solution", it));
    check_outputs(file.as_ref().map(|file| &file.output), &arguments.problem.files())?;
    let problem = arguments.problem.read(&options, quiet)?.build()?;

    let options = options.cancel_on(interrupt.hand_over());
    if !quiet {
        console::notes(problem.notes());
    }
    let bound = crate::lower_bound(&problem, &options)
        .map_err(|error| error.with_fleet_advice(&problem))?;
    let saved = file.map_or(Ok(()), |file| file.write(bound.lp_solution_json()));
    let printed = match json {
        true => console::print(bound.to_json()),
        false => console::print(bound.summary(problem.context.unit)),
    };
    every([saved, printed]).map(drop)
}
