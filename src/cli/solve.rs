//! `fleetbound solve`.

use std::io::{self, IsTerminal};
use std::time::Instant;

use super::console;
use super::interrupt::Interrupt;
use super::method_args::MethodArguments;
use super::output_args::OutputArguments;
use super::outputs::every;
use super::problem_args::ProblemArguments;
use super::progress::ProgressLine;
use super::replan_args::ReplanArguments;
use super::search_args::SearchArguments;
use super::study_file::StudyFile;
use crate::model::{Error, Options, Plan, Problem};

const EXAMPLES: &str = "\
Examples:
  fleetbound solve examples/town.json
  fleetbound solve examples/town.json -k 4 --objective longest -t 2 -o plan.json
  fleetbound solve examples/deliveries.json -k auto --max-stops 5 --initial yesterday.json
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
    replan: ReplanArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub(super) fn run(arguments: &Arguments, started: Instant) -> Result<(), Error> {
    let OutputArguments { json, ref certificate, quiet, .. } = arguments.output;
    let interrupt = Interrupt::install(json);

    // All that can be refused is refused before any time goes into solving.
    let inputs = arguments.problem.files();
    let options = arguments.method.applied_to(arguments.search.options(&inputs, started)?);
    options.check()?;
    let trace = arguments.method.trace.as_deref().map(|path| StudyFile::new("the trace", path));
    let (initial, also) =
        (arguments.search.initial.as_deref(), trace.as_ref().map(|it| &it.output));
    let destinations = arguments.output.destinations(&inputs, initial, also)?;
    let source =
        arguments.problem.source(&options, quiet).under_way(arguments.replan.now.is_some());
    let builder = arguments.problem.read_from(&source)?;
    let problem = destinations.build(arguments.problem.sized(builder)?)?;

    let options = arguments.replan.applied_to(options, &problem)?;
    let options = options.certificate(certificate.is_some()).cancel_on(interrupt.hand_over());
    if !quiet {
        console::notes(problem.notes());
    }
    let solved = match !quiet && io::stderr().is_terminal() {
        true => solve_with_progress(&problem, options, started),
        false => crate::solve(&problem, &options),
    };
    let plan = solved.map_err(|error| error.with_fleet_advice(&problem))?;
    if !quiet {
        console::notes(plan.notes());
    }
    let traced = trace.map_or(Ok(()), |file| file.write(plan.trace_json()));
    every([traced, destinations.deliver(&plan)]).map(drop)
}

fn solve_with_progress(
    problem: &Problem,
    options: Options,
    started: Instant,
) -> Result<Plan, Error> {
    let line = ProgressLine::start(problem.objective, problem.context.unit, started);
    crate::solve(problem, &options.on_progress(line.sink()))
}
