//! `fleetbound sweep`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Instant;

use super::console;
use super::interrupt::Interrupt;
use super::limit_args::FleetSize;
use super::outputs::{check_outputs, every, files_at};
use super::problem_args::ProblemArguments;
use super::progress::ProgressLine;
use super::search_args::SearchArguments;
use crate::model::{Error, ErrorKind, Sweep};
use crate::save::SweepFile;

const EXAMPLES: &str = "\
Examples:
  fleetbound sweep examples/town.json -k 1..6 --objective longest -t 5
  fleetbound sweep examples/deliveries.json -k 2..6 --json

Each size starts from the plan for the one before. The time limit is for the whole run, and is 30 s
by default. Ctrl-C prints the sizes so far. The exit code is 0 if any size has a plan.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
#[command(mut_arg("vehicles", |sizes| {
    sizes.required(true).value_name("FROM..TO").help("The sizes of the fleet, such as 1..8. Both ends are included")
}))]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    search: SearchArguments,

    /// Of an unlike fleet, each size takes the best so many vehicles, and not the first
    #[arg(long, help_heading = "Search")]
    best_vehicles: bool,

    /// Print the rows as JSON
    #[arg(long, help_heading = "Output")]
    json: bool,

    /// Also save the rows: as a curve (.html), or as .csv, .json or .txt. Can be repeated
    #[arg(short = 'o', long = "output", value_name = "FILE", help_heading = "Output")]
    files: Vec<PathBuf>,

    /// Show no progress and no notes
    #[arg(short, long, help_heading = "Output")]
    quiet: bool,
}

pub(super) fn run(arguments: &Arguments, started: Instant) -> Result<(), Error> {
    let Arguments { json, quiet, .. } = *arguments;
    let interrupt = Interrupt::install(json);
    let sizes = match arguments.problem.vehicles.clone() {
        Some(FleetSize::Range(sizes)) => sizes,
        Some(FleetSize::Count(size)) => size..=size,
        Some(FleetSize::Auto) | None => {
            return Err(Error::bad_input("sweep needs the sizes to compare")
                .at("-k")
                .fix("give a range, such as 1..8"));
        }
    };
    let mut inputs = arguments.problem.files();
    let options = arguments.search.options(&inputs, started)?;
    options.check()?;
    inputs.extend(arguments.search.initial.as_deref());
    let files = files_at(&arguments.files, SweepFile::new)?;
    check_outputs(files.iter().map(|file| &file.output), &inputs)?;
    let problem = arguments.problem.read_for_any_size(&options, quiet)?;

    let mut options =
        options.best_vehicles(arguments.best_vehicles).cancel_on(interrupt.hand_over());
    let shows_progress = !quiet && io::stderr().is_terminal();
    let line = shows_progress
        .then(|| ProgressLine::start(problem.chosen_objective(), problem.context.unit, started));
    if let Some(line) = &line {
        options = options.on_progress(line.sink());
    }
    let sweep = crate::sweep(&problem, sizes, &options)?;
    drop(line);
    if !quiet {
        console::notes(sweep.notes());
    }
    let mut deliveries: Vec<_> = files.iter().map(|file| file.write(&sweep)).collect();
    deliveries.push(if json { console::print(sweep.to_json()) } else { console::print(&sweep) });
    every(deliveries).and_then(|_| verdict(&sweep))
}

fn verdict(sweep: &Sweep) -> Result<(), Error> {
    let failures: Vec<_> = sweep.rows().iter().filter_map(|row| row.outline().err()).collect();
    if failures.len() < sweep.rows().len() {
        return Ok(());
    }
    Err(match failures.iter().all(|error| error.kind() == ErrorKind::Impossible) {
        true => Error::new(ErrorKind::Impossible, "no size in the range has a plan"),
        false => Error::new(ErrorKind::NoPlanFound, "none was found for any size in the range"),
    })
}
