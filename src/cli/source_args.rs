//! The arguments that say how to read a problem's files.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use crate::formats::typed::unit;
use crate::load::{Source, Speed};
use crate::model::{Measure, Unit};

#[derive(clap::Args)]
#[command(next_help_heading = "Tables and lists")]
pub(super) struct SourceArguments {
    /// The sheet of a workbook, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,

    /// Keep costs one-way where no pair is given in both directions, as in a triangle
    #[arg(long)]
    directed: bool,

    /// Mirror such costs, even if they lead everywhere as they are
    #[arg(long, conflicts_with = "directed")]
    undirected: bool,

    /// Whether numbers in a table's first row and column are names [default: told from the table]
    #[arg(long, value_name = "WHETHER", value_parser = first_of(["yes", "no"]))]
    labels: Option<bool>,

    /// The decimal mark, where 1,234 or 1.234 could be read either way
    #[arg(long, value_name = "MARK", value_parser = first_of(["comma", "point"]))]
    decimal: Option<bool>,

    /// Read the column with this heading in a role, such as demand='Total kg' (repeatable).
    /// fleetbound template --roles lists the roles
    #[arg(long, value_name = "ROLE=HEADING", value_parser = role_and_heading)]
    column: Vec<(String, String)>,

    /// The order of a date such as 04/01/2027 [default: that which puts the dates closest]
    #[arg(long, value_name = "ORDER", value_parser = first_of(["mdy", "dmy"]))]
    dates: Option<bool>,

    /// Take this column of a list for mere text, whatever it looks like (repeatable)
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,

    /// Visit only the places of this list, by name, with the rules that its columns state
    #[arg(long, value_name = "FILE")]
    stops: Option<PathBuf>,

    /// A list with one vehicle per row: its name, start, end and limits
    #[arg(long, value_name = "FILE")]
    fleet: Option<PathBuf>,

    /// Beside a list of arcs: a list of where its nodes lie, for the report's drawing
    #[arg(long, value_name = "FILE")]
    nodes: Option<PathBuf>,

    /// Which costs to take where there are both [default: time]
    #[arg(long, value_name = "KIND", value_parser = super::values::keyword::<Measure>())]
    cost: Option<Measure>,

    /// Turn distances into times: 40 (km/h), 25mph or 1.4m/s
    #[arg(long)]
    speed: Option<Speed>,

    /// The unit of the costs, or of x and y: s, min, h, m, km or mi
    #[arg(long, value_parser = unit)]
    unit: Option<Unit>,
}

fn role_and_heading(text: &str) -> Result<(String, String), &'static str> {
    let both = text.split_once('=').map(|(role, heading)| (role.into(), heading.into()));
    both.ok_or("expected a role and a heading, such as demand=Weight")
}

fn first_of(words: [&'static str; 2]) -> impl TypedValueParser<Value = bool> {
    PossibleValuesParser::new(words).map(move |word| word == words[0])
}

impl SourceArguments {
    pub(super) fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.stops, &self.fleet, &self.nodes].into_iter().filter_map(Option::as_deref)
    }

    pub(super) fn source(&self, file: &Path) -> Source {
        let mut source = Source::new(file);
        if self.directed || self.undirected {
            source = source.directed(self.directed);
        }
        source = self.sheet.iter().fold(source, Source::sheet);
        source = self.labels.into_iter().fold(source, Source::labels);
        source = self.decimal.into_iter().fold(source, Source::decimal_comma);
        source = self.ignore.iter().fold(source, Source::ignore);
        source =
            self.column.iter().fold(source, |source, (role, heading)| source.column(role, heading));
        source = self.dates.into_iter().fold(source, Source::month_first);
        source = self.stops.iter().fold(source, Source::stops);
        source = self.fleet.iter().fold(source, Source::fleet);
        source = self.nodes.iter().fold(source, Source::nodes);
        source = self.cost.into_iter().fold(source, Source::cost);
        source = self.speed.into_iter().fold(source, Source::travel_at);
        self.unit.into_iter().fold(source, Source::unit)
    }
}
