//! Makes a problem from the files that state it: costs or places, today's stops and a fleet.

mod roads;
mod speed;
mod straight_lines;

use std::path::{Path, PathBuf};

use crate::formats::{self, Content, PlaceList};
use crate::model::{Error, Measure, ProblemBuilder, Unit};

pub(crate) use speed::Speed;

/// Reads a problem in any format, as [`Source`] does with no further settings.
///
/// The format is told from the content. Settings made on the builder override the file's.
///
/// # Errors
/// If the file is unreadable or malformed, or holds a constraint that fleetbound does not honour.
pub fn read_problem(path: impl AsRef<Path>) -> Result<ProblemBuilder, Error> {
    Source::new(path).read()
}

/// A file that states a problem, and how to read it.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Source {
    path: PathBuf,
    sheet: Option<String>,
    directed: bool,
    stops: Option<PathBuf>,
    fleet: Option<PathBuf>,
    cost: Option<Measure>,
    speed: Option<Speed>,
    unit: Option<Unit>,
    roads: roads::RoadSettings,
}

impl Source {
    /// The file at `path`, which may be gzipped. The path `-` is standard input.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self { path: path.as_ref().into(), ..Self::default() }
    }

    /// The sheet of a workbook, by its name or its number from 1.
    pub fn sheet(mut self, sheet: impl Into<String>) -> Self {
        self.sheet = Some(sheet.into());
        self
    }

    /// Whether costs stay one-way where no pair is given in both directions. Default: they are
    /// mirrored.
    pub fn directed(mut self, directed: bool) -> Self {
        self.directed = directed;
        self
    }

    /// A list of the places to visit, matched by name. The other locations are left out, unless
    /// a vehicle starts or ends there.
    pub fn stops(mut self, path: impl AsRef<Path>) -> Self {
        self.stops = Some(path.as_ref().into());
        self
    }

    /// A list with one vehicle per row.
    pub fn fleet(mut self, path: impl AsRef<Path>) -> Self {
        self.fleet = Some(path.as_ref().into());
        self
    }

    /// Which costs to take where there are both times and distances. Default: times.
    pub fn cost(mut self, measure: Measure) -> Self {
        self.cost = Some(measure);
        self
    }

    /// Turns distances into times, at this many kilometres an hour. Distances of no known unit
    /// are just divided by it.
    pub fn speed(self, speed: f64) -> Self {
        self.travel_at(Speed::Bare(speed))
    }

    pub(crate) fn travel_at(mut self, speed: Speed) -> Self {
        self.speed = Some(speed);
        self
    }

    /// The unit of a table's costs or of x and y. For latitudes and longitudes, the unit in which
    /// straight lines are measured.
    pub fn unit(mut self, unit: Unit) -> Self {
        self.unit = Some(unit);
        self
    }

    /// Reads the files.
    ///
    /// # Errors
    /// If a file is unreadable or malformed, or holds a constraint that fleetbound does not honour,
    /// or a setting does not fit it.
    pub fn read(&self) -> Result<ProblemBuilder, Error> {
        let name = formats::name_of(&self.path);
        let builder = formats::read_content(&self.path).and_then(|content| match content {
            Content::Problem(mut builder) => {
                self.refuse_roads()?;
                builder.context.unit = self.unit.or(builder.context.unit);
                Ok(*builder)
            }
            Content::Places(list) => self.plan_between(list),
        });
        Ok(builder.map_err(|error| error.in_file(&name))?.in_file(name))
    }

    fn plan_between(&self, list: PlaceList) -> Result<ProblemBuilder, Error> {
        let mut builder = self.costs_between(&list)?.names(list.names);
        builder.context.sites = list.sites;
        Ok(builder)
    }

    /// A problem with only the costs between the places, their unit, and notes on them.
    fn costs_between(&self, list: &PlaceList) -> Result<ProblemBuilder, Error> {
        if self.wants_roads() {
            return self.road_costs(&list.names, list.sites.positions.as_ref());
        }
        let positions = list.sites.positions.as_ref().expect("the first reader needs positions");
        straight_lines::between(positions, self.speed, self.unit)
    }
}
