//! `fleetbound generate`.

use std::path::{Path, PathBuf};

use super::outputs::check_outputs;
use super::{console, values};
use crate::formats::write::npy;
use crate::formats::{Keyword, Origin, Output, check_one_stdin, is_stdin, read_graph};
use crate::generate::{Instance, Kind, generate, triangles};
use crate::model::Error;

const AFTER_HELP: &str = "\
Kinds:
  metric          random costs with no geometry
  streets         seconds through a grid of one-way streets
  hills           distances on which climbing costs extra
  changeovers     minutes to reset a machine between jobs
  packing-yes     paired routes that can all be free, if a hidden triangle packing is found
  packing-no      the same with one triangle too few, so that the best plan costs 1
  packing         the same for your own graph, which --edges gives
  second-vehicle  free for two vehicles (or for k), but not for one fewer
  trade-off       each extra route that -b allows Algorithm 1 saves 1

Examples:
  fleetbound generate streets -n 200 -k 4 | fleetbound solve - --objective longest
  fleetbound generate hills -n 1000 --seed 7 -o hills.json
  fleetbound generate packing-yes -k 30 | fleetbound solve -
  fleetbound generate packing --edges graph.csv --triangles plan.json
  fleetbound generate trade-off | fleetbound solve - -b 2
  fleetbound generate second-vehicle | fleetbound solve - -k 1";

impl Keyword for Kind {
    const WORDS: &[(&str, Self)] = &[
        ("metric", Self::Metric),
        ("streets", Self::Streets),
        ("hills", Self::Hills),
        ("changeovers", Self::Changeovers),
        ("packing-yes", Self::PackingYes),
        ("packing-no", Self::PackingNo),
        ("packing", Self::Packing),
        ("second-vehicle", Self::SecondVehicle),
        ("trade-off", Self::TradeOff),
    ];
}

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
pub(super) struct Arguments {
    /// What to make, from the kinds below
    #[arg(value_parser = values::keyword::<Kind>(), hide_possible_values = true)]
    kind: Kind,

    /// How many locations. In a packing, those beyond 4k pad one route [default: 50; 4k for a
    /// packing; k + 2 for second-vehicle; 3k + 2 for trade-off]
    #[arg(short = 'n', long, value_name = "N", value_parser = values::count::<usize>)]
    size: Option<usize>,

    /// How many vehicles [default: 1; 5 or a quarter of the size for a packing; 2 for
    /// second-vehicle; 6 for trade-off]
    #[arg(short = 'k', long, value_name = "N", value_parser = values::count::<usize>)]
    vehicles: Option<usize>,

    /// The same seed gives the same problem
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = values::count::<u64>)]
    seed: u64,

    /// For the kind packing: a tripartite graph, with one edge such as u1,v1 per row
    #[arg(long, value_name = "FILE")]
    edges: Option<PathBuf>,

    /// Instead of a packing's problem, print the triangles that this plan of cost 0 for it drives
    #[arg(long, value_name = "PLAN", conflicts_with = "output")]
    triangles: Option<PathBuf>,

    /// Write the problem to this .json file, or its costs to this .npy file, instead of standard
    /// output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let Arguments { kind, size, vehicles, seed, ref edges, ref triangles, .. } = *arguments;
    check_one_stdin(edges.iter().chain(triangles).map(|path| is_stdin(path)))?;
    let read = edges.as_ref().map(|path| read_graph(&Origin::Path(path.clone())));
    let (graph, notes) = read.transpose()?.unzip();
    console::notes(&notes.unwrap_or_default());
    let instance = generate(kind, size, vehicles, seed, graph)?;
    if let Some(plan) = triangles {
        return print_triangles(&instance, plan);
    }
    let Some(path) = &arguments.output else { return console::print(instance) };
    check_outputs([&Output::new(path)], &Vec::from_iter(edges.as_deref()))?;
    let refused =
        |cause, fix| Err(Error::bad_input(cause).in_file(path.display().to_string()).fix(fix));
    match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
        Some("json") => Output::new(path).write_text(instance),
        Some("npy") if instance.has_default_fleet() => {
            let (size, cells) = instance.cells();
            Output::new(path).write(|out| npy("<i4", size, cells.map(u32::to_le_bytes), out))
        }
        Some("npy") => refused(
            "an array holds no fleet",
            "end the name in .json, or give the fleet to solve instead",
        ),
        _ => {
            refused("a problem is written as JSON or as an array", "end the name in .json or .npy")
        }
    }
}

fn print_triangles(instance: &Instance, plan: &Path) -> Result<(), Error> {
    let found = triangles(&instance.problem()?.build()?, &crate::read_plan(plan)?);
    let found = found.map_err(|error| error.in_file(Origin::Path(plan.into()).name()))?;
    console::print(Vec::from_iter(found.iter().map(|corners| corners.join("\t"))).join("\n"))
}
