//! The `fleetbound` command: arguments, progress, signals and printing. It is not a public API.

mod bound;
mod console;
mod describe;
mod generate;
mod geocode;
mod inspect;
mod interrupt;
mod limit_args;
mod matrix;
mod method_args;
mod output_args;
mod outputs;
mod problem_args;
mod progress;
mod replan_args;
mod road_args;
mod saved_day;
mod search_args;
mod serve;
mod settings;
mod solve;
mod source_args;
mod study_file;
mod sweep;
mod template;
mod values;
mod verify;
mod vroom;

use std::ffi::OsString;
use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::model::Error;
use crate::request::guarded;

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
    /// Show how the files are read, and all that is wrong with them, without planning
    Inspect(inspect::Arguments),
    /// Find the positions of a list's addresses on a map
    Geocode(geocode::Arguments),
    /// Write a workbook to fill in with stops and vehicles
    Template(template::Arguments),
    /// Prove a lower bound, without planning routes
    Bound(bound::Arguments),
    /// Save the travel costs between places, so that later runs skip the work
    Matrix(matrix::Arguments),
    /// Compare sizes of the fleet
    Sweep(sweep::Arguments),
    /// Answer over HTTP, and show the planner in a browser
    Serve(serve::Arguments),
    /// Answer a request in VROOM's format, with its flags
    Vroom(vroom::Arguments),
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

/// With the flags of a file of settings, which go before the others.
fn parse(mut arguments: Vec<OsString>) -> Result<Command, Error> {
    let command = Arguments::command();
    if arguments.iter().any(|it| it.to_string_lossy().starts_with("--settings")) {
        let saved = settings::saved_flags(command.clone(), &arguments)?;
        let after_subcommand = 2.min(arguments.len());
        arguments.splice(after_subcommand..after_subcommand, saved);
    }
    let matches = command.clone().get_matches_from(arguments);
    settings::save(&command, &matches)?;
    Ok(Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()).command)
}

/// Gives the exit code. The first of the `arguments` is the program's name.
pub(crate) fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let started = Instant::now();
    let arguments = Vec::from_iter(arguments);
    let json = arguments.iter().any(|it| it == "--json");
    let fail = |error: Error| {
        console::print_status(&error, json);
        console::report(&error)
    };
    let command = match parse(arguments) {
        Ok(Command::Vroom(arguments)) => return vroom::run(&arguments, started),
        Ok(command) => command,
        Err(error) => return fail(error),
    };
    if matches!(
        command,
        Command::Matrix(_) | Command::Generate(_) | Command::Geocode(_) | Command::Template(_)
    ) {
        interrupt::end_tidily();
    }
    let run = || match command {
        Command::Solve(arguments) => solve::run(&arguments, started),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Geocode(arguments) => geocode::run(&arguments),
        Command::Template(arguments) => template::run(&arguments),
        Command::Bound(arguments) => bound::run(&arguments, started),
        Command::Matrix(arguments) => matrix::run(&arguments),
        Command::Sweep(arguments) => sweep::run(&arguments, started),
        Command::Serve(arguments) => serve::run(arguments),
        Command::Vroom(_) => unreachable!("it has exit codes of its own"),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Schema(arguments) => describe::schema(&arguments),
        Command::Completions(arguments) => describe::completions(&arguments),
    };
    guarded(run).map_or_else(fail, |()| 0)
}
