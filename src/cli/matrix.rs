//! `fleetbound matrix`.

use std::path::PathBuf;

use super::console;
use super::outputs::{check_outputs, every, files_at};
use super::problem_args::ProblemArguments;
use crate::formats::write::SquareTable;
use crate::model::wording::{counted, listed, printable, steers_terminal};
use crate::model::{Error, FleetVehicle, Limits, Location, Options, Problem};
use crate::save::CostsFile;

const EXAMPLES: &str = "\
Examples:
  fleetbound matrix examples/town.json
  fleetbound matrix examples/stops.csv --osm examples/town.osm.pbf -o times.csv
  fleetbound solve times.csv --stops examples/stops.csv -k 3

Without -o or --json, the table is printed as CSV. A row holds the costs from one place.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(super) struct Arguments {
    /// Save the costs, as .csv, .json, NumPy's .npy or TSPLIB's .atsp. Can be repeated
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Print the costs as a JSON problem
    #[arg(long)]
    json: bool,

    /// How many threads work on road costs [default: one per core]
    #[arg(long, value_name = "N", value_parser = super::values::count::<usize>)]
    threads: Option<usize>,

    /// Show no progress and no notes
    #[arg(short, long)]
    quiet: bool,

    #[command(flatten)]
    problem: ProblemArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let files = files_at(&arguments.files, CostsFile::new)?;
    check_outputs(files.iter().map(|file| &file.output), &arguments.problem.files())?;
    let options = Options { threads: arguments.threads, ..Options::new() };
    options.check()?;
    let problem = arguments.problem.read(&options, arguments.quiet)?.build()?;
    let problem = crate::solve::with_shortest_paths(problem, &options)?;

    let table = SquareTable::of(&problem)?;
    let prints_table = files.is_empty() && !arguments.json;
    if !arguments.quiet {
        console::notes(problem.notes());
        console::notes(left_behind(&problem).as_slice());
        files.iter().for_each(|file| console::notes(&file.caveats(&table)));
        if prints_table && table.names.iter().any(|name| name.contains(steers_terminal)) {
            console::remark("note", "control characters are printed as escapes; -o keeps them");
        }
    }
    let mut deliveries: Vec<_> = files.iter().map(|file| file.write(&table)).collect();
    deliveries.extend(arguments.json.then(|| console::stream(|out| table.json(out))));
    every(deliveries)?;
    match (prints_table, arguments.json) {
        (true, _) => console::stream(|out| table.csv(printable, out)),
        (_, false) => console::print(summary(&table, &files)),
        (_, true) => Ok(()),
    }
}

/// A note, where the problem is more than one round trip on its costs.
fn left_behind(problem: &Problem) -> Option<String> {
    let is_plain = |vehicle: &FleetVehicle| {
        let first = Some(Location::default());
        (vehicle.start, vehicle.end, &vehicle.limits) == (first, first, &Limits::default())
    };
    let has_figures = !problem.services.is_empty() || !problem.demands.is_empty();
    let is_plain_fleet = matches!(&problem.vehicles[..], [only] if is_plain(only));
    (!is_plain_fleet || has_figures || !problem.rules().are_on_arcs()).then(|| {
        "only the travel costs are written, not the fleet, limits, service or demands".into()
    })
}

fn summary(table: &SquareTable, files: &[CostsFile]) -> String {
    let unit = table.unit.map(|unit| format!(", in {},", unit.name()));
    format!(
        "Saved the costs between {}{} to {}",
        counted(table.names.len(), "location"),
        unit.unwrap_or_default(),
        listed(files.iter().map(|file| printable(file.output.name())), "and"),
    )
}
