//! `fleetbound geocode`.

use std::path::PathBuf;

use super::console;
use super::outputs::check_outputs;
use super::road_args::RoadArguments;
use super::source_args::SourceArguments;
use crate::formats::Output;
use crate::model::wording::{listed, printable};
use crate::model::{Error, Match, Options};

const EXAMPLES: &str = "\
Examples:
  fleetbound geocode examples/orders.csv --osm examples/town.osm.pbf -o placed.csv

The list gets the columns lat, lon, match and matched. The exit code is 0 whatever was found.";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
    /// A list with a column of addresses, or with columns for their parts
    #[arg(value_name = "LIST")]
    list: PathBuf,

    /// Save the list as CSV, in place of printing it
    #[arg(short = 'o', long = "output", value_name = "FILE")]
    output: Option<PathBuf>,

    #[command(flatten)]
    source: SourceArguments,

    #[command(flatten)]
    roads: RoadArguments,
}

pub(super) fn run(arguments: &Arguments) -> Result<(), Error> {
    let output = arguments.output.as_deref().map(Output::new);
    if let Some(output) = output.as_ref().filter(|it| it.name().to_lowercase().ends_with(".xlsx")) {
        return Err(Error::bad_input("the list is saved as CSV")
            .in_file(output.name())
            .fix("end its name in .csv"));
    }
    let Arguments { list, source, roads, .. } = arguments;
    let inputs = [&**list].into_iter().chain(source.files()).chain(roads.files());
    check_outputs(&output, &Vec::from_iter(inputs))?;
    let list = roads.applied_to(source.source(list), &Options::new(), false).geocode()?;
    let counts = Match::ALL.map(|quality| {
        (list.rows.iter().filter(|it| it.found.quality == quality).count(), quality.name())
    });
    let counts = listed(
        counts.iter().filter(|it| it.0 > 0).map(|(count, name)| format!("{count} {name}")),
        "and",
    );
    match output {
        Some(output) => output
            .write(|out| list.csv(out))
            .and_then(|()| console::print(format!("Saved {}: {counts}", printable(output.name())))),
        None => console::stream(|out| list.csv(out)),
    }
}
