//! The `fleetbound` command: arguments, progress, signals and printing. It is not a public API.

mod bound;
mod console;
mod describe;
mod generate;
mod interrupt;
mod limit_args;
mod matrix;
mod method_args;
mod output_args;
mod outputs;
mod problem_args;
mod progress;
mod road_args;
mod search_args;
mod solve;
mod source_args;
mod study_file;
mod sweep;
mod values;
mod verify;

use std::ffi::OsString;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::ExitCode;
use std::time::Instant;

use clap::{Parser, Subcommand};

use crate::model::{Error, ErrorKind};

const AFTER_HELP: &str = "\
Examples:
  fleetbound solve examples/town.json -o plan.json
  fleetbound verify examples/town.json plan.json

Exit codes:
  0  done
  1  verify rejects the plan, or an internal fault
  2  bad input or usage
  3  it is proven that no plan exists
  4  no plan was found within the limit";

/// Plans routes for a fleet when the way there does not cost the same as the way back, and proves
/// how far from the best possible the plan can be.
#[derive(Parser)]
#[command(name = "fleetbound", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Plan routes
    Solve(solve::Arguments),
    /// Check a plan and price it
    Verify(verify::Arguments),
    /// Prove a lower bound, without planning routes
    Bound(bound::Arguments),
    /// Save the travel costs between places, so that later runs skip the work
    Matrix(matrix::Arguments),
    /// Compare sizes of the fleet
    Sweep(sweep::Arguments),
    /// Make a problem to solve
    Generate(generate::Arguments),
    /// Print the JSON Schema of a problem or a plan
    Schema(describe::SchemaArguments),
    /// Print a shell's script for completing commands and flags
    Completions(describe::CompletionArguments),
}

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    run(std::env::args_os()).into()
}

/// Gives the exit code. The first of the `arguments` is the program's name.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let started = Instant::now();
    let command = Arguments::parse_from(arguments).command;
    if matches!(command, Command::Matrix(_) | Command::Generate(_)) {
        interrupt::end_tidily();
    }
    let run = || match command {
        Command::Solve(arguments) => solve::run(&arguments, started),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Bound(arguments) => bound::run(&arguments, started),
        Command::Matrix(arguments) => matrix::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments, started),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Schema(arguments) => describe::schema(&arguments),
        Command::Completions(arguments) => describe::completions(&arguments),
    };
    let outcome = catch_unwind(AssertUnwindSafe(run)).unwrap_or_else(|_| {
        Err(Error::new(ErrorKind::Internal, "fleetbound met a fault of its own"))
    });
    outcome.map_or_else(|error| console::report(&error), |()| 0)
}
