//! Makes a problem from the files that state it: costs or places, today's stops and a fleet.

mod lists;
mod roads;
mod speed;
mod straight_lines;

use std::path::Path;

use crate::formats::{self, Content, Names, Origin, PlaceList, Reading, agreed_unit, one_line};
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
    speed: Option<Speed>,
    roads: roads::RoadSettings,
}

impl Source {
    /// The file at `path`, which may be gzipped. The path `-` is standard input.
    pub fn new(path: impl AsRef<Path>) -> Self {
        Self::of(Origin::Path(path.as_ref().into()))
    }

    pub(crate) fn of(file: Origin) -> Self {
        let (reading, roads) = Default::default();
        Self { file, reading, stops: None, fleet: None, speed: None, roads }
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

    /// Reads the files.
    ///
    /// # Errors
    /// If a file is unreadable or malformed, or holds a constraint that fleetbound does not honour,
    /// or a setting does not fit it.
    pub fn read(&self) -> Result<ProblemBuilder, Error> {
        let files = [Some(&self.file), self.stops.as_ref(), self.fleet.as_ref()];
        formats::check_one_stdin(files.into_iter().flatten().map(Origin::is_stdin))?;
        self.speed.map_or(Ok(()), Speed::check)?;
        let cost = self.speed.map(|_| Measure::Distance).or(self.reading.cost);
        let content = formats::read_content(&self.file, &Reading { cost, ..self.reading.clone() });
        let name = self.file.name();
        let builder = content.and_then(|content| self.read_from(content));
        Ok(builder.map_err(|error| error.in_file(&name))?.in_file(name))
    }

    /// Lays the settings, the stops and the fleet over `content`, which stands for the main file.
    pub(crate) fn read_from(&self, content: Content) -> Result<ProblemBuilder, Error> {
        let (mut builder, is_nameless) = self.locations(content)?;
        if let Some(file) = &self.stops {
            builder = with_list(file, |guesses| {
                let known = Names::of(builder.location_names());
                let mut list = formats::read_stops(file, &known, &self.reading)?;
                let (builder, rows) = lists::select(builder, &known, is_nameless, &mut list)?;
                lists::attach(builder, list, &rows, guesses)
            })?;
        }
        if let Some(file) = &self.fleet {
            builder = with_list(file, |guesses| {
                let (known, unit) = (Names::of(builder.location_names()), builder.context.unit);
                let fleet;
                (fleet, *guesses) = formats::read_fleet(file, &known, unit, &self.reading)?;
                Ok(builder.fleet(fleet))
            })?;
        }
        Ok(builder)
    }

    /// The problem of the main file, and whether its locations lack names of their own.
    fn locations(&self, content: Content) -> Result<(ProblemBuilder, bool), Error> {
        let (builder, has_borrowed_names) = match content {
            Content::Places(list) => return Ok((self.plan_between(list)?, false)),
            Content::Document(document) => {
                match document.described(|list| self.plan_between(list))? {
                    (builder, true) => return Ok((builder, false)),
                    (builder, false) => return self.locations(Content::Problem(builder.into())),
                }
            }
            Content::Problem(_) if self.speed.is_some() => {
                return Err(Error::bad_input(
                    "--speed is for a table of distances or a list of places",
                )
                .fix("leave it out"));
            }
            Content::Problem(mut builder) => {
                builder.context.unit = self.reading.unit.or(builder.context.unit);
                (*builder, false)
            }
            Content::Costs(mut table) => {
                table.unit = agreed_unit(table.unit, self.reading.unit)?;
                self.speed.map_or(Ok(()), |speed| speed.turn_into_times(&mut table))?;
                let has_borrowed_names = table.has_borrowed_names;
                (table.into_builder(), has_borrowed_names)
            }
        };
        self.refuse_roads()?;
        let builder = self.check_measure(builder)?;
        let is_nameless = has_borrowed_names || builder.names.is_none();
        Ok((builder, is_nameless))
    }

    fn check_measure(&self, builder: ProblemBuilder) -> Result<ProblemBuilder, Error> {
        match (self.reading.cost, builder.context.unit) {
            (Some(wanted), Some(unit)) if unit.measure() != wanted && self.speed.is_none() => {
                let fix = if wanted == Measure::Time {
                    "add --speed"
                } else {
                    "give a table of distances"
                };
                Err(Error::bad_input(format!(
                    "the costs are in {}, which --cost does not fit",
                    unit.name()
                ))
                .fix(fix))
            }
            _ => Ok(builder),
        }
    }

    fn plan_between(&self, mut list: PlaceList) -> Result<ProblemBuilder, Error> {
        let mut guesses = Vec::new();
        let builder = match &list.sites.positions {
            Some(positions) if !self.wants_roads() => {
                guesses.push(straight_lines::remark(positions));
                let unit = agreed_unit(list.unit, self.reading.unit)?;
                self.check_measure(straight_lines::between(positions, self.speed, unit)?)?
            }
            positions => self.road_costs(&list.names, positions.as_ref())?,
        };
        let rows: Vec<usize> = (0..list.names.len()).collect();
        let builder = builder.names(std::mem::take(&mut list.names));
        let builder = lists::attach(builder, list, &rows, &mut guesses)?;
        Ok(one_line(&guesses).into_iter().fold(builder, ProblemBuilder::note))
    }
}

/// Names the list in `file` in the errors of `read`, and in the note on what it guessed.
fn with_list(
    file: &Origin,
    read: impl FnOnce(&mut Vec<String>) -> Result<ProblemBuilder, Error>,
) -> Result<ProblemBuilder, Error> {
    let (name, mut guesses) = (file.name(), Vec::new());
    let builder = read(&mut guesses).map_err(|error| error.in_file(&name))?;
    let note = one_line(&guesses).map(|guesses| format!("{name}: {guesses}"));
    Ok(note.into_iter().fold(builder, ProblemBuilder::note))
}
