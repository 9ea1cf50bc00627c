//! The arguments that ask for road costs, and the line that shows how far those are.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::console::write_to_stderr;
use super::values;
use crate::formats::typed::metres;
use crate::load::Source;
use crate::model::Options;
use crate::roads::{Profile, Step, StepSink, Watch};

/// Work that is shorter than this shows no line at all.
const REDRAW_EVERY: Duration = Duration::from_millis(100);
/// Wider than every line.
const LINE_WIDTH: usize = 32;

#[derive(clap::Args)]
#[command(next_help_heading = "Road costs, for a list of places")]
pub(super) struct RoadArguments {
    /// Take the costs, and find addresses, in an OpenStreetMap extract (.osm.pbf or .osm)
    #[arg(long, value_name = "FILE")]
    osm: Option<PathBuf>,

    /// Keep the roads around the places in this file, so that later runs need not read the extract
    #[arg(long, value_name = "FILE", requires = "osm", conflicts_with = "osrm")]
    prepared_map: Option<PathBuf>,

    /// Take the costs from an OSRM server, such as http://localhost:5000
    #[arg(long, value_name = "URL", conflicts_with = "osm")]
    osrm: Option<String>,

    /// Who travels [default: car]
    #[arg(long, value_name = "WHO", value_parser = values::keyword::<Profile>())]
    profile: Option<Profile>,

    /// How far a place may lie from the nearest usable road: 800 (metres) or 2km [default: 500]
    #[arg(long, value_name = "LENGTH", value_parser = metres)]
    max_snap: Option<f64>,

    /// Keep places off motorways and tunnels, even where one of those is the nearest road
    #[arg(long, requires = "osm", conflicts_with = "osrm")]
    snap_to_streets: bool,

    /// The side to which traffic keeps, for kerbside stops [default: that of the country]
    #[arg(long, value_name = "SIDE", value_parser = ["left", "right"], requires = "osm")]
    drive_on: Option<String>,

    /// How long the server may take over one request [default: 15]
    #[arg(long, value_name = "TIME", value_parser = values::duration, requires = "osrm", conflicts_with = "osm")]
    osrm_timeout: Option<Duration>,

    /// The least time between two requests to the server: 1s for a public one
    #[arg(long, value_name = "TIME", value_parser = values::duration, requires = "osrm", conflicts_with = "osm")]
    osrm_pace: Option<Duration>,

    /// A CSV file of addresses with their lat and lon, which is asked first. Doubtful ones are added to it
    #[arg(long, value_name = "FILE")]
    address_book: Option<PathBuf>,

    /// Ask this Nominatim server for the addresses that the map lacks
    #[arg(long, value_name = "URL")]
    geocoder: Option<String>,

    /// Where a house is not found for sure, take the likeliest candidate
    #[arg(long)]
    loose_addresses: bool,
}

impl RoadArguments {
    pub(super) fn files(&self) -> impl Iterator<Item = &Path> {
        [&self.osm, &self.prepared_map, &self.address_book].into_iter().filter_map(Option::as_deref)
    }

    pub(super) fn applied_to(&self, mut source: Source, options: &Options, quiet: bool) -> Source {
        source = self.osm.iter().fold(source, Source::osm);
        source = self.prepared_map.iter().fold(source, Source::prepared_map);
        source = self.osrm.iter().fold(source, Source::osrm);
        source = self.profile.into_iter().fold(source, Source::profile);
        source = self.max_snap.into_iter().fold(source, Source::max_snap);
        source = self.osrm_timeout.into_iter().fold(source, Source::osrm_timeout);
        source =
            self.drive_on.iter().fold(source, |source, side| source.drive_on_left(side == "left"));
        source = self.osrm_pace.into_iter().fold(source, Source::osrm_pace);
        source = self.address_book.iter().fold(source, Source::address_book);
        source = self
            .geocoder
            .iter()
            .fold(source, Source::geocoder)
            .loose_addresses(self.loose_addresses);
        let sink = (!quiet && io::stderr().is_terminal()).then(progress_line);
        source.snap_to_streets(self.snap_to_streets).watched_by(Watch::new(options, sink))
    }
}

/// The cursor stays at the line's start, so that a message after Ctrl-C takes its place.
fn progress_line() -> StepSink {
    let drawn = Mutex::new((Instant::now(), false));
    Arc::new(move |step| {
        let mut drawn = drawn.lock().unwrap_or_else(PoisonError::into_inner);
        let (last, is_shown) = *drawn;
        let line = match step {
            Step::Working(doing, share) if last.elapsed() >= REDRAW_EVERY => {
                format!("{doing}  {:.0}%", 100.0 * share)
            }
            Step::Ended if is_shown => String::new(),
            _ => return,
        };
        *drawn = (Instant::now(), !line.is_empty());
        write_to_stderr(&format!("\r{line:LINE_WIDTH$}\r"));
    })
}
