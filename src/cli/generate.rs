//! `fleetbound generate`.

use std::path::PathBuf;

use super::{console, values};
use crate::formats::{Keyword, Output};
use crate::generate::{Kind, generate};
use crate::model::Error;

const AFTER_HELP: &str = "\
Kinds:
  metric          random costs with no geometry
  streets         seconds through a grid of one-way streets
  hills           distances on which climbing costs extra
  changeovers     minutes to reset a machine between jobs
  packing-yes     paired routes that can all be free, if a hidden triangle packing is found
  packing-no      the same with no packing, so that every plan costs at least 1
  second-vehicle  free for two vehicles (or for k), but not for one fewer

Examples:
  fleetbound generate streets -n 200 -k 4 | fleetbound solve - --objective longest
  fleetbound generate hills -n 1000 --seed 7 -o hills.json
  fleetbound generate packing-yes -k 30 | fleetbound solve -
  fleetbound generate second-vehicle | fleetbound solve - -k 1";

impl Keyword for Kind {
    const WORDS: &[(&str, Self)] = &[
        ("metric", Self::Metric),
        ("streets", Self::Streets),
        ("hills", Self::Hills),
        ("changeovers", Self::Changeovers),
        ("packing-yes", Self::PackingYes),
        ("packing-no", Self::PackingNo),
        ("second-vehicle", Self::SecondVehicle),
    ];
}

#[derive(clap::Args)]
#[command(after_help = AFTER_HELP, allow_negative_numbers = true)]
pub(super) struct Arguments {
    /// What to make, from the kinds below
    #[arg(value_parser = values::keyword::<Kind>(), hide_possible_values = true)]
    kind: Kind,

    /// How many locations. In a packing, those beyond 4k pad one route [default: 50; 4k for a
    /// packing; k + 2 for second-vehicle]
    #[arg(short = 'n', long, value_name = "N", value_parser = values::count::<usize>)]
    size: Option<usize>,

    /// How many vehicles [default: 1; 5 or a quarter of the size for a packing; 2 for
    /// second-vehicle]
    #[arg(short = 'k', long, value_name = "N", value_parser = values::count::<usize>)]
    vehicles: Option<usize>,

    /// The same seed gives the same problem
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = values::count::<u64>)]
    seed: u64,

    /// Write the problem to this .json file, or its costs to this .npy file, instead of standard
    /// output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let instance = generate(arguments.kind, arguments.size, arguments.vehicles, arguments.seed)?;
    let Some(path) = &arguments.output else { return console::print(instance) };
    let refused =
        |cause, fix| Err(Error::bad_input(cause).in_file(path.display().to_string()).fix(fix));
    match path.extension().map(|ending| ending.to_string_lossy().to_lowercase()).as_deref() {
        Some("json") => Output::new(path).write_text(instance),
        Some("npy") if instance.has_default_fleet() => {
            Output::new(path).write(|out| instance.write_npy(out))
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
