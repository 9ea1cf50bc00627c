//! `fleetbound verify`.

use std::path::PathBuf;

use super::console;
use super::problem_args::ProblemArguments;
use crate::formats::verdict::{Verdict, mismatch};
use crate::formats::{check_one_stdin, is_stdin, read_certificate, read_plan};
use crate::model::{Error, Options};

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

    /// The plan: JSON, stop lists in CSV or a workbook, .sol, a TSPLIB tour, or - for standard input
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
    let mut files = arguments.problem.files();
    files.extend([Some(&*arguments.plan), arguments.certificate.as_deref()].into_iter().flatten());
    check_one_stdin(files.into_iter().map(is_stdin))?;
    let plan = read_plan(&arguments.plan)?;
    let certificate = arguments.certificate.as_ref().map(read_certificate).transpose()?;
    let builder = arguments.problem.read(&Options::new(), arguments.quiet)?;
    let problem = builder.defaults_from(&plan).build()?;
    if !arguments.quiet {
        console::notes(problem.notes());
        console::notes(mismatch(&problem, &plan).filter(|_| !plan.by_name).as_slice());
    }
    let verdict = Verdict::new(&problem, &plan, certificate.as_ref());
    if !arguments.json {
        verdict.breaches().iter().for_each(|line| console::remark("breach", line));
    }
    match (arguments.json, verdict.summary()) {
        (true, summary) => console::print(verdict.to_json()).and(summary.map(drop)),
        (false, summary) => console::print(summary?),
    }
}
