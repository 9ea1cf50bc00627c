//! Makes a problem from the files that state it: costs or places, today's stops and a fleet.

mod addresses;
mod compose;
#[cfg(feature = "cli")]
mod inspection;
mod profiles;
mod roads;
mod speed;
mod straight_lines;
#[cfg(all(test, feature = "cli"))]
mod tests;
mod vroom;

use std::path::Path;

use crate::formats::{Origin, Reading};
use crate::model::{Error, Measure, ProblemBuilder, Unit};

pub(crate) use speed::Speed;
#[cfg(feature = "cli")]
pub(crate) use {inspection::Inspection, vroom::ROUTING};

/// Reads a problem in any format, as [`Source`] does with no further settings.
///
/// The format is told from the content. Settings made on the builder override the file's.
///
/// # Errors
/// If the file is unreadable or malformed, or holds a constraint that fleetbound does not honour.
pub fn read_problem(path: impl AsRef<Path>) -> Result<ProblemBuilder, Error> {
    Source::new(path).read()
}

/// A file that states a problem, and how to read it. Each setting is a flag of the command.
///
/// ```
/// let source = fleetbound::Source::new("examples/stops.csv").speed(30.0);
/// let problem = source.read()?.vehicles(3).build()?;
/// assert!(problem.notes()[0].contains("straight lines"));
/// # Ok::<(), fleetbound::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Source {
    file: Origin,
    reading: Reading,
    stops: Option<Origin>,
    fleet: Option<Origin>,
    nodes: Option<Origin>,
    speed: Option<Speed>,
    /// The names of starts and ends, some of which may be positions such as `47.0,8.0`.
    positions: Vec<String>,
    roads: roads::RoadSettings,
    addresses: addresses::AddressSettings,
}

impl Source {
    /// The file at `path`, which may be gzipped. The path `-` is standard input.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self::of(Origin::Path(path.as_ref().into()))
    }

    pub(crate) fn of(file: Origin) -> Self {
        let (reading, roads, addresses) = Default::default();
        Self {
            file,
            reading,
            stops: None,
            fleet: None,
            nodes: None,
            speed: None,
            positions: Vec::new(),
            roads,
            addresses,
        }
    }

    /// The sheet of a workbook, by its name or its number from 1.
    pub fn sheet(mut self, sheet: impl Into<String>) -> Self {
        self.reading.sheet = Some(sheet.into());
        self
    }

    /// Whether costs stay one-way where no pair is given in both directions. Default: they do if
    /// they lead from every location to every other, and else they are mirrored.
    pub fn directed(mut self, directed: bool) -> Self {
        self.reading.directed = Some(directed);
        self
    }

    /// Whether numbers in a table's first row and column are names. Default: the table's corner
    /// and diagonal tell.
    pub fn labels(mut self, labels: bool) -> Self {
        self.reading.labels = Some(labels);
        self
    }

    /// Whether `1,234` has decimals and `1.234` thousands, or the other way round. Default: the
    /// file's other numbers tell.
    pub fn decimal_comma(mut self, decimal_comma: bool) -> Self {
        self.reading.decimal_comma = Some(decimal_comma);
        self
    }

    /// Takes the column of a list with this heading for mere text, whatever it looks like.
    pub fn ignore(mut self, heading: impl Into<String>) -> Self {
        self.reading.ignored.push(heading.into());
        self
    }

    /// Reads the column of a list with this `heading` in a `role`, such as `demand` or `capacity`.
    pub fn column(mut self, role: impl Into<String>, heading: impl Into<String>) -> Self {
        self.reading.columns.push((role.into(), heading.into()));
        self
    }

    /// Whether `04/01/2027` has the month first. Default: the reading that puts the dates closest.
    pub fn month_first(mut self, month_first: bool) -> Self {
        self.reading.is_month_first = Some(month_first);
        self
    }

    /// What the settings that are laid over the files will ask of them: `sides` that may be positions,
    /// travel times, a date of departure, or ways through other places.
    #[cfg(feature = "cli")]
    pub(crate) fn expecting(
        mut self,
        sides: Vec<String>,
        [is_timed, revisits]: [bool; 2],
        date: Option<jiff::civil::Date>,
    ) -> Self {
        (self.positions, self.reading.is_timed, self.reading.revisits, self.reading.date) =
            (sides, is_timed, revisits, date);
        self
    }

    /// Whether the day has begun, which needs travel times, and lets a list say what is done.
    #[cfg(feature = "cli")]
    pub(crate) fn under_way(mut self, is_under_way: bool) -> Self {
        (self.reading.is_under_way, self.reading.is_timed) =
            (is_under_way, self.reading.is_timed || is_under_way);
        self
    }

    /// A list of the places to visit, matched by name. The other locations are left out, unless
    /// a vehicle starts or ends there.
    pub fn stops(self, path: impl AsRef<Path>) -> Self {
        self.stops_in(Origin::Path(path.as_ref().into()))
    }

    pub(crate) fn stops_in(mut self, list: Origin) -> Self {
        self.stops = Some(list);
        self
    }

    /// A list with one vehicle per row.
    pub fn fleet(self, path: impl AsRef<Path>) -> Self {
        self.fleet_in(Origin::Path(path.as_ref().into()))
    }

    pub(crate) fn fleet_in(mut self, list: Origin) -> Self {
        self.fleet = Some(list);
        self
    }

    /// A list of where the nodes of a graph lie, for the report's drawing.
    pub fn nodes(self, path: impl AsRef<Path>) -> Self {
        self.nodes_in(Origin::Path(path.as_ref().into()))
    }

    pub(crate) fn nodes_in(mut self, list: Origin) -> Self {
        self.nodes = Some(list);
        self
    }

    /// Which costs to take where there are both times and distances. Default: times.
    pub fn cost(mut self, measure: Measure) -> Self {
        self.reading.cost = Some(measure);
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
        self.reading.unit = Some(unit);
        self
    }

    /// Equal for sources in memory that give the same problem on the same roads.
    #[cfg(feature = "cli")]
    pub(crate) fn identity(&self) -> impl std::hash::Hash {
        let Self { file, reading, stops, fleet, nodes, speed, positions, roads, addresses: _ } =
            self;
        (
            file,
            stops,
            fleet,
            nodes,
            positions,
            format!("{reading:?} {speed:?} {:?}", roads.choices()),
        )
    }

    /// With all that `flags` says in place of its own settings.
    #[cfg(feature = "cli")]
    pub(crate) fn overridden_by(mut self, flags: &Self) -> Self {
        let (own, given) = (&mut self.reading, flags.reading.clone());
        own.sheet = given.sheet.or(own.sheet.take());
        own.directed = given.directed.or(own.directed);
        own.labels = given.labels.or(own.labels);
        own.decimal_comma = given.decimal_comma.or(own.decimal_comma);
        own.is_month_first = given.is_month_first.or(own.is_month_first);
        own.cost = given.cost.or(own.cost);
        own.unit = given.unit.or(own.unit);
        own.date = given.date.or(own.date);
        own.is_timed |= given.is_timed;
        own.revisits |= given.revisits;
        own.accepts_loose |= given.accepts_loose;
        own.ignored.retain(|heading| given.columns.iter().all(|it| it.1 != *heading));
        own.columns.retain(|(role, heading)| {
            !given.ignored.contains(heading)
                && given.columns.iter().all(|it| it.0 != *role && it.1 != *heading)
        });
        own.columns.extend(given.columns);
        self.stops = flags.stops.clone().or(self.stops);
        self.fleet = flags.fleet.clone().or(self.fleet);
        self.speed = flags.speed.or(self.speed);
        self.positions.extend_from_slice(&flags.positions);
        self.roads.override_by(&flags.roads);
        self
    }

    /// For a file from a stranger. Roads serve only where it has no costs of its own.
    #[cfg(feature = "cli")]
    pub(crate) fn served(&self, file: Origin, most_places: usize) -> Self {
        Self {
            file,
            reading: Reading { most_places: Some(most_places), ..self.reading.clone() },
            ..self.clone()
        }
    }
}
