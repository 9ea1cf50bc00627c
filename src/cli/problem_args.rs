//! The arguments of every command that reads a problem.

use std::path::{Path, PathBuf};

use super::limit_args::{FleetSize, LimitArguments};
use super::road_args::RoadArguments;
use super::saved_day::SavedDay;
use super::settings::SettingsArguments;
use super::source_args::SourceArguments;
use super::values;
use crate::formats::{Calendar, departure};
use crate::load::{Inspection, Source};
use crate::model::{Clock, Ends, Error, Objective, Options, Place, ProblemBuilder};

#[derive(clap::Args)]
#[command(next_help_heading = "Problem (a flag overrides the file)")]
pub(super) struct ProblemArguments {
    /// The problem: a table of costs, a list of places, a map service's reply, JSON or a benchmark file.
    /// It may be gzipped, or - for standard input
    #[arg(help_heading = None)]
    file: PathBuf,

    /// The size of the fleet, or auto for as many vehicles as the limits need [default: what the
    /// file or --start and --end imply; auto where the file has a capacity; else 1]
    #[arg(short = 'k', long, value_name = "N|auto", value_parser = FleetSize::parse)]
    pub(super) vehicles: Option<FleetSize>,

    /// Where vehicles start, by name or as LAT,LON: once for all, or once per vehicle. TSPLIB nodes are named
    /// from 1, rows without names from 0 [default: the file's depot, else the first location]
    #[arg(long, value_name = "LOC", allow_hyphen_values = true)]
    start: Vec<String>,

    /// Where vehicles end: once for all, or once per vehicle [default: each at its start]
    #[arg(long, value_name = "LOC", allow_hyphen_values = true)]
    end: Vec<String>,

    /// Routes begin at their first stop
    #[arg(long, conflicts_with = "start")]
    open_start: bool,

    /// Routes finish at their last stop
    #[arg(long, conflicts_with = "end")]
    open_end: bool,

    /// Each end is used once, by any vehicle
    #[arg(long)]
    unpaired: bool,

    /// Make small the sum of the routes, or the dearest one [default: total]
    #[arg(long, value_name = "GOAL", value_parser = values::keyword::<Objective>())]
    objective: Option<Objective>,

    /// Routes may pass through any location, and take the shortest way between stops
    #[arg(long)]
    revisit: bool,

    /// Do not round the distances between TSPLIB coordinates
    #[arg(long)]
    no_rounding: bool,

    /// Round the distances between coordinates to the nearest multiple of STEP, such as 0.1
    #[arg(long, value_name = "STEP", conflicts_with = "no_rounding")]
    round_to: Option<f64>,

    /// Round them down to a multiple of STEP
    #[arg(long, value_name = "STEP", conflicts_with_all = ["no_rounding", "round_to"])]
    truncate_to: Option<f64>,

    /// When the vehicles may leave, such as 08:00 or '2027-01-04 06:00', unless their hours say. It adds times of arrival
    #[arg(long, value_name = "TIME", value_parser = departure)]
    depart: Option<(Option<jiff::civil::Date>, Clock)>,

    /// Leave out the stops and shipments that do not fit, and list them with the reasons
    #[arg(long)]
    allow_unserved: bool,

    #[command(flatten)]
    limits: LimitArguments,

    #[command(flatten)]
    source: SourceArguments,

    #[command(flatten)]
    roads: RoadArguments,

    #[command(flatten)]
    settings: SettingsArguments,
}

impl ProblemArguments {
    /// The files that state the problem, its own first.
    pub(super) fn files(&self) -> Vec<&Path> {
        let mut files = vec![&*self.file];
        files.extend(self.source.files().chain(self.roads.files()));
        files.extend(self.settings.settings.as_deref());
        files.extend(self.settings.save_settings.as_deref());
        files
    }

    /// The file, with the flags laid over it. Road costs keep to the threads and time of `options`.
    pub(super) fn read(&self, options: &Options, quiet: bool) -> Result<ProblemBuilder, Error> {
        self.sized(self.read_for_any_size(options, quiet)?)
    }

    pub(super) fn sized(&self, builder: ProblemBuilder) -> Result<ProblemBuilder, Error> {
        self.vehicles.iter().try_fold(builder, |builder, size| size.applied_to(builder))
    }

    /// The same without `-k`.
    pub(super) fn read_for_any_size(
        &self,
        options: &Options,
        quiet: bool,
    ) -> Result<ProblemBuilder, Error> {
        self.read_from(&self.source(options, quiet))
    }

    pub(super) fn read_from(&self, source: &Source) -> Result<ProblemBuilder, Error> {
        self.laid_over(match self.saved_day(source) {
            Some(day) => day.and_then(SavedDay::read).map_err(|error| self.in_file(error))?,
            None => source.read()?,
        })
    }

    pub(super) fn inspect(&self) -> Result<Inspection, Error> {
        let source = self.source(&Options::new(), false);
        let finish = |builder| self.sized(self.laid_over(builder)?);
        let day = self.saved_day(&source).transpose();
        Ok(match day.map_err(|error| self.in_file(error))? {
            Some(SavedDay { source, options }) => Inspection::new(source, |builder| {
                finish(crate::request::settings::apply(&options, builder)?)
            }),
            None => Inspection::new(source, finish),
        })
    }

    fn saved_day(&self, source: &Source) -> Option<Result<SavedDay, Error>> {
        // A position that is no longer a start or an end would become a stop.
        let sides = [
            (self.open_start || !self.start.is_empty()).then_some("start"),
            (self.open_end || !self.end.is_empty()).then_some("end"),
        ];
        SavedDay::open(&self.file, source, &Vec::from_iter(sides.into_iter().flatten()))
    }

    fn in_file(&self, error: Error) -> Error {
        error.in_file(self.file.display().to_string())
    }

    pub(super) fn source(&self, options: &Options, quiet: bool) -> Source {
        let (sides, date) =
            ([&self.start[..], &self.end].concat(), self.depart.and_then(|it| it.0));
        let is_timed = self.depart.is_some()
            || self.limits.max_duration.is_some()
            || self.limits.max_ride.is_some();
        let source =
            self.source.source(&self.file).expecting(sides, [is_timed, self.revisit], date);
        self.roads.applied_to(source, options, quiet)
    }

    fn laid_over(&self, builder: ProblemBuilder) -> Result<ProblemBuilder, Error> {
        let places = |names: &[String], is_open: bool| match is_open {
            true => vec![Place::Open],
            false => names.iter().cloned().map(Place::Named).collect(),
        };
        let mut builder = builder
            .start_at(places(&self.start, self.open_start))
            .end_at(places(&self.end, self.open_end));
        if let Some(objective) = self.objective {
            builder = builder.objective(objective);
        }
        if self.unpaired {
            builder = builder.ends(Ends::Unpaired);
        }
        if self.revisit {
            builder = builder.revisit(true);
        }
        if self.allow_unserved {
            builder = builder.allow_unserved(true);
        }
        if self.no_rounding {
            builder = builder.rounding(false);
        }
        builder = self.round_to.into_iter().fold(builder, ProblemBuilder::round_to);
        builder = self.truncate_to.into_iter().fold(builder, ProblemBuilder::truncate_to);
        let departure =
            self.depart.map(|it| Calendar::departure(builder.context.origin.as_deref(), it));
        builder = departure.into_iter().fold(builder, ProblemBuilder::depart_at);
        self.limits.applied_to(builder)
    }
}
