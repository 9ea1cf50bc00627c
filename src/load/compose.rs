//! Reads a source's files, and lays its lists over the locations of the main one.

use super::{Source, Speed, straight_lines};
use crate::formats::{
    self, Beside, Content, Lists, Names, Origin, Reading, Spots, Wanted, agreed_unit,
};
use crate::model::wording::counted;
use crate::model::{Error, Graph, Limits, Measure, ProblemBuilder};

impl Source {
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
        let wanted = Wanted { stops: self.stops.is_none(), fleet: self.fleet.is_none() };
        let content =
            formats::read_content(&self.file, &Reading { cost, ..self.reading.clone() }, wanted);
        content.map_err(|error| self.in_file(error))
    }

    fn in_file(&self, error: Error) -> Error {
        error.in_file(self.file.name())
    }

    /// Before any table is made for so many `places`.
    pub(super) fn check_size(&self, places: usize) -> Result<(), Error> {
        self.reading.most_places.filter(|&most| places > most).map_or(Ok(()), |most| {
            Err(Error::bad_input(format!(
                "there are {places} places, but this server takes {most}"
            ))
            .fix("split the problem"))
        })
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
            self.locations(content, spots.clone(), speed, &mut guesses)?;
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
                .map(|it| formats::find_stops(it, &known(), reading))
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
        content: Content,
        spots: Option<Spots>,
        speed: Option<Speed>,
        guesses: &mut Vec<String>,
    ) -> Result<(ProblemBuilder, bool), Error> {
        let (mut builder, has_borrowed_names) = match content {
            Content::Places(_) => {
                return Ok((self.plan_between(spots.unwrap_or_default(), speed, guesses)?, false));
            }
            Content::Vroom(request) => return Ok((self.vroom_day(*request, &[])?.1, false)),
            Content::Document(document) => {
                let between = |spots| self.plan_between(spots, speed, guesses);
                match document.described(&self.reading, between)? {
                    (between_places, true) => return Ok((between_places, false)),
                    (builder, false) => (self.with_own_costs(builder, speed)?, false),
                }
            }
            Content::Problem(builder) => (self.with_own_costs(*builder, speed)?, false),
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

    /// Fits a problem that has its own costs to `--unit` and `--speed`.
    fn with_own_costs(
        &self,
        mut builder: ProblemBuilder,
        speed: Option<Speed>,
    ) -> Result<ProblemBuilder, Error> {
        if speed.is_some() && has_further_costs(&builder) {
            let cause = "--speed would leave the file's other figures in the unit of its distances";
            let fix = "add a table of durations to it, or give it only distances";
            return Err(Error::bad_input(cause).fix(fix));
        }
        builder.context.unit = self.reading.unit.or(builder.context.unit);
        Ok(builder)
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
        let faults = faults.map(|it| self.in_file(it)).collect();
        (builder.ok(), lists.findings(), faults)
    }
}

/// Whether it has figures in the unit of its costs, other than those.
fn has_further_costs(builder: &ProblemBuilder) -> bool {
    let own = builder.fleet.listed.iter().flatten().map(|it| &it.limits);
    let may_fold = |it: &Limits| it.max_duration.or(it.max_distance).is_some();
    builder.fleet.may_fold_limits && own.clone().any(may_fold)
        || own
            .chain([&builder.fleet.default_limits])
            .any(|it| it.max_route.or(it.fixed_cost).is_some())
        || builder.settings.service.is_some()
        || builder.stops.is_some()
        || builder.shipments.is_some()
}
