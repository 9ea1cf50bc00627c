//! `fleetbound inspect`.

use super::console;
use super::problem_args::ProblemArguments;
use crate::model::Error;
use crate::model::wording::counted;

const EXAMPLES: &str = "\
Examples:
  fleetbound inspect examples/orders.csv --fleet examples/vans.csv --osm examples/town.osm.pbf

It takes a problem as solve does, and plans nothing. The exit code is 2 if a file has faults.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Arguments {
    #[command(flatten)]
    problem: ProblemArguments,

    /// Print the findings as JSON
    #[arg(long, help_heading = "Output")]
    json: bool,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let found = arguments.problem.inspect()?;
    if arguments.json { console::print(found.json()) } else { console::print(&found) }?;
    match found.faults.len() {
        0 => Ok(()),
        count => Err(Error::bad_input(format!("the problem has {}", counted(count, "fault")))),
    }
}
