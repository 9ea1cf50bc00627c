//! Makes a problem from the files that state it: costs or places, today's stops and a fleet.

mod addresses;
#[cfg(feature = "cli")]
mod inspection;
mod profiles;
mod roads;
mod speed;
mod straight_lines;
mod vroom;

use std::path::Path;

use crate::formats::{self, Beside, Content, Lists, Names, Origin, Reading, Spots, agreed_unit};
use crate::model::wording::counted;
use crate::model::{Error, Graph, Measure, ProblemBuilder, Unit};

#[cfg(feature = "cli")]
pub(crate) use inspection::Inspection;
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

    /// Reads the files.
    ///
    /// # Errors
    /// If a file is unreadable or malformed, or holds a constraint that fleetbound does not honour,
    /// or a setting does not fit it.
    pub fn read(&self) -> Result<ProblemBuilder, Error> {
        let source = self.with_geocoder();
        source.checked(source.survey(source.content()?))
    }

    /// Reads a list of arcs as a graph. Stops and a fleet are no part of that.
    ///
    /// # Errors
    /// If the file is unreadable or malformed, or is no list of arcs.
    pub fn read_graph(&self) -> Result<Graph, Error> {
        let reading = Reading { revisits: true, ..self.reading.clone() };
        let builder = Self { reading, stops: None, fleet: None, ..self.clone() }.read()?;
        let mut graph = builder.graph().map_err(|error| self.in_file(error))?.clone();
        (graph.unit, graph.positions) =
            (builder.context.unit, builder.context.sites.positions.map(Into::into));
        Ok(graph)
    }

    /// Lays the settings, the stops and the fleet over `content`, which stands for the main file.
    #[cfg(feature = "python")]
    pub(crate) fn read_from(&self, content: Content) -> Result<ProblemBuilder, Error> {
        self.checked(self.with_geocoder().survey((content, Beside::default())))
    }

    fn content(&self) -> Result<(Content, Beside), Error> {
        let files =
            [Some(&self.file), self.stops.as_ref(), self.fleet.as_ref(), self.nodes.as_ref()];
        formats::check_one_stdin(files.into_iter().flatten().map(Origin::is_stdin))?;
        self.speed.map_or(Ok(()), Speed::check)?;
        let cost = self.speed.map(|_| Measure::Distance).or(self.reading.cost);
        let wanted = [self.stops.is_none(), self.fleet.is_none()];
        let content =
            formats::read_content(&self.file, &Reading { cost, ..self.reading.clone() }, wanted);
        content.map_err(|error| self.in_file(error))
    }

    fn in_file(&self, error: Error) -> Error {
        error.in_file(self.file.name())
    }

    /// Before any table is made for so many `places`.
    fn check_size(&self, places: usize) -> Result<(), Error> {
        self.reading.most_places.filter(|&most| places > most).map_or(Ok(()), |most| {
            Err(Error::bad_input(format!(
                "there are {places} places, but this server takes {most}"
            ))
            .fix("split the problem"))
        })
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

    /// For a file from a stranger. Roads serve only where it has no costs of its own.
    #[cfg(feature = "cli")]
    pub(crate) fn served(&self, file: Origin, most_places: usize) -> Self {
        Self {
            file,
            reading: Reading { most_places: Some(most_places), ..self.reading.clone() },
            ..self.clone()
        }
    }

    /// The first fault, with a word on how to see the others.
    fn checked(
        &self,
        (builder, lists): (Result<ProblemBuilder, Error>, Lists),
    ) -> Result<ProblemBuilder, Error> {
        let mut faults = lists.faults().into_iter();
        match (faults.next(), faults.count()) {
            (None, _) => builder,
            (Some(only), 0) => Err(only),
            (Some(first), more) => {
                Err(first.and(format!("fleetbound inspect lists {}", counted(more, "more fault"))))
            }
        }
        .map_err(|error| self.in_file(error))
    }

    /// The problem as far as it could be read, and the lists with all their faults.
    fn survey(
        &self,
        (content, beside): (Content, Beside),
    ) -> (Result<ProblemBuilder, Error>, Lists) {
        let mut lists = Lists::default();
        (self.compose(content, beside, &mut lists), lists)
    }

    fn compose(
        &self,
        mut content: Content,
        beside: Beside,
        lists: &mut Lists,
    ) -> Result<ProblemBuilder, Error> {
        let reading = &self.reading;
        reading.columns.iter().try_for_each(|(role, _)| formats::check_role(role))?;
        let fleet =
            self.fleet.as_ref().map(|file| formats::read_fleet(file, reading)).transpose()?;
        let own = if let Content::Places(sheets) = &mut content {
            std::mem::take(sheets)
        } else {
            Vec::new()
        };
        *lists = Lists::new(own, fleet.or(beside.fleet), reading);
        let speed = self.speed.or(lists.top_speed().map(Speed::MetresPerSecond));
        let mut guesses = Vec::new();
        let spots = matches!(content, Content::Places(_))
            .then(|| lists.spots(&self.positions, reading))
            .transpose()?;
        let (mut builder, is_nameless) =
            self.locations((content, spots.clone()), speed, &mut guesses)?;
        builder.watch = self.roads.watch.clone();
        if let Some(file) = &self.nodes {
            let known = Names::of(builder.location_names());
            let positions =
                formats::read_stops(file, &known, reading)?.node_positions(&known, reading);
            builder.context.sites.positions =
                Some(positions.map_err(|it| it.in_file(file.name()))?);
        }
        let known = || Names::of(builder.location_names());
        let picks = match &self.stops {
            Some(file) => vec![formats::read_stops(file, &known(), reading)?],
            None => beside
                .stops
                .into_iter()
                .map(|it| formats::stops_in(it, &known(), reading))
                .collect::<Result<_, _>>()?,
        };
        picks.into_iter().for_each(|sheet| lists.pick(sheet, &mut builder, is_nameless, reading));
        lists.lay_over(&mut builder, speed.map(Speed::metres_per_second), reading)?;
        spots.map_or(Ok(()), |spots| self.add_profiles(&mut builder, &spots, speed))?;
        builder.notes.extend(lists.notes(guesses));
        builder.file = Some(self.file.name()).filter(|name| !name.is_empty()).or(builder.file);
        Ok(builder)
    }

    /// The problem of the main file, and whether its locations lack names of their own.
    fn locations(
        &self,
        (content, spots): (Content, Option<Spots>),
        speed: Option<Speed>,
        guesses: &mut Vec<String>,
    ) -> Result<(ProblemBuilder, bool), Error> {
        let (mut builder, has_borrowed_names) = match content {
            Content::Places(_) => {
                return Ok((self.plan_between(spots.unwrap_or_default(), speed, guesses)?, false));
            }
            Content::Vroom(request) => return Ok((self.vroom_day(*request, &[])?.1, false)),
            Content::Document(document) => {
                match document
                    .described(&self.reading, |spots| self.plan_between(spots, speed, guesses))?
                {
                    (builder, true) => return Ok((builder, false)),
                    (builder, false) => {
                        return self.locations(
                            (Content::Problem(builder.into()), None),
                            speed,
                            guesses,
                        );
                    }
                }
            }
            Content::Problem(mut builder) => {
                builder.context.unit = self.reading.unit.or(builder.context.unit);
                let limits = builder
                    .fleet
                    .listed
                    .iter()
                    .flatten()
                    .map(|it| &it.limits)
                    .chain([&builder.fleet.default_limits]);
                let has_costs =
                    limits.into_iter().any(|it| it.max_route.or(it.fixed_cost).is_some());
                if speed.is_some()
                    && (has_costs
                        || builder.settings.service.is_some()
                        || builder.stops.is_some()
                        || builder.shipments.is_some())
                {
                    let error = Error::bad_input(
                        "--speed would leave the file's other figures in the unit of its distances",
                    );
                    return Err(
                        error.fix("add a table of durations to it, or give it only distances")
                    );
                }
                (*builder, false)
            }
            Content::Costs(mut table) => {
                table.unit = agreed_unit(table.unit, self.reading.unit)?;
                let has_borrowed_names = table.has_borrowed_names;
                (table.into_builder(), has_borrowed_names)
            }
        };
        speed.map_or(Ok(()), |speed| speed.turn_into_times(&mut builder))?;
        self.refuse_roads()?;
        let builder = self.check_measure(builder, speed)?;
        let is_nameless = has_borrowed_names || builder.names.is_none();
        Ok((builder, is_nameless))
    }

    fn check_measure(
        &self,
        builder: ProblemBuilder,
        speed: Option<Speed>,
    ) -> Result<ProblemBuilder, Error> {
        match (self.reading.cost, builder.context.unit) {
            (Some(wanted), Some(unit)) if unit.measure() != wanted && speed.is_none() => {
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

    fn plan_between(
        &self,
        spots: Spots,
        speed: Option<Speed>,
        guesses: &mut Vec<String>,
    ) -> Result<ProblemBuilder, Error> {
        self.check_size(spots.names.len())?;
        let mut builder = match &spots.positions {
            Some(positions) if !self.wants_roads() => {
                guesses.push(straight_lines::remark(positions));
                let unit = agreed_unit(spots.unit, self.reading.unit)?;
                self.check_measure(straight_lines::between(positions, speed, unit)?, speed)?
            }
            _ => self.road_costs(&spots, speed)?,
        };
        builder.context.sites.positions = spots.positions;
        Ok(builder.names(spots.names))
    }

    /// What the lists say and all that is wrong with them, with the problem if there is one.
    #[cfg(feature = "cli")]
    pub(crate) fn inspect(mut self) -> (Option<ProblemBuilder>, Vec<formats::Finding>, Vec<Error>) {
        self = self.with_geocoder();
        self.reading.goes_on = true;
        let (builder, lists) = self
            .content()
            .map_or_else(|error| (Err(error), Lists::default()), |it| self.survey(it));
        let faults = lists.faults().into_iter().chain(builder.as_ref().err().cloned());
        (
            builder.as_ref().ok().cloned(),
            lists.findings(),
            faults.map(|it| self.in_file(it)).collect(),
        )
    }
}
#[cfg(feature = "cli")]
pub(crate) use vroom::ROUTING;
