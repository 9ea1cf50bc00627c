//! Checks a problem's description once, and compiles it into the form that solvers read.

use super::builder::row_numbers;
use super::figures::Figures;
use super::fleet_request::Fleet;
use super::tariff::check_sizes;
use crate::model::places::names::Directory;
use crate::model::text::wording::{counted, listed, quoted};
use crate::model::{
    CostSource, Costs, Error, FleetVehicle, ListedStops, Loads, Location, Measure, Points, Problem,
    ProblemBuilder, Scale, Settings, Stop, Tables,
};

/// All shortest paths take time in the cube of the locations, and a table in their square.
pub(super) const MOST_REVISITED_LOCATIONS: usize = 5_000;
/// Listed stops get a table of their own, unless the costs follow from coordinates.
pub(super) const MOST_LISTED_STOPS: usize = 30_000;

pub(super) struct Work {
    pub(super) stops: Vec<Location>,
    pub(super) listed: Option<ListedStops>,
    pub(super) left_out: Vec<Location>,
}

impl ProblemBuilder {
    /// Checks the settings against each other.
    ///
    /// # Errors
    /// If a name or row is unknown, the fleet is empty, or settings contradict each other.
    pub fn build(mut self) -> Result<Problem, Error> {
        self.settle_spare()?;
        self.spare = None;
        self.check_tables().map_err(|error| self.file.iter().fold(error, Error::in_file))?;
        let departure = self.settle_time_unit()?;
        self.context.distance_unit = self.length_unit();
        self.fold_limits_into_costs()?;
        let (size, file) = (self.size(), self.file.take());
        let in_file = |error: Error| file.iter().fold(error, Error::in_file);
        let (needs_profiles, allows_unserved) = (self.needs_profiles, self.allows_unserved);

        let names = self.names.take().unwrap_or_else(|| row_numbers(size));
        let directory = Directory::new(&names, size).map_err(in_file)?;
        let mut fleet = self.fleet.settle(&directory, in_file)?;
        self.notes.extend(self.note_on_first_row(&fleet, &names));
        self.take_out_depots(&mut fleet).map_err(in_file)?;
        let mut work = self.work(&fleet, &directory, &names).map_err(in_file)?;
        drop(directory);
        let names = self.narrow(names, &mut fleet.vehicles, &mut work).map_err(in_file)?;
        let listed_fleet = self.fleet.listed.take().unwrap_or_default();
        let (max_ride, apart) =
            (self.max_ride.filter(|&it| it != f64::INFINITY), std::mem::take(&mut self.apart));
        let problem = self.assembled(names, fleet, work).and_then(|mut problem| {
            problem.settle_profiles(needs_profiles)?;
            problem.settle_jobs(allows_unserved, &listed_fleet)?;
            problem.settle_loads()?;
            problem.settle_company(max_ride, apart)?;
            problem.check_times(departure)?;
            problem.with_units()
        });
        let mut problem = problem.map_err(in_file)?;
        let rules = problem.rules();
        problem.context.has_timetable =
            problem.times.is_some() && (rules.on_time().is_some() || rules.durations);
        if problem.auto_vehicles && rules.are_on_arcs() {
            problem.fill_fleet();
        }
        Ok(problem)
    }

    /// The tasks, and the locations that are left out.
    fn work(
        &mut self,
        fleet: &Fleet,
        directory: &Directory,
        names: &[String],
    ) -> Result<Work, Error> {
        let (vehicles, is_listed) =
            (&fleet.vehicles, self.stops.is_some() || self.shipments.is_some());
        let mut left_out = if is_listed { Vec::new() } else { fleet.left_out.clone() };
        self.notes.extend(note_on_left_out(&left_out, names, vehicles.len()));
        if let Some(selection) = &self.selection {
            let revisit = self.settings.revisit == Some(true);
            selection.apply(
                vehicles,
                revisit,
                &mut left_out,
                &mut self.context.sites,
                &mut self.notes,
            );
        }
        if !is_listed {
            let stops = other_locations(names.len(), vehicles, &left_out);
            // These rules tell one stop from another, or a stop from a reload.
            let mut limits = vehicles.iter().map(|vehicle| &vehicle.limits);
            if !self.allows_unserved
                && self.max_ride.is_none()
                && !limits.any(|it| it.first.is_some() || it.reload.is_some())
            {
                return Ok(Work { stops, listed: None, left_out });
            }
            self.stops = Some(stops.into_iter().map(|at| Stop::at(at.index())).collect());
        }
        let stops = self.stops.as_deref().unwrap_or_default();
        let shipments = self.shipments.as_deref().unwrap_or_default();
        let (stops, mut listed) =
            ListedStops::new(stops, shipments, self.max_ride, directory, names)?;
        listed.defaults = [self.settings.service.clone(), self.settings.demand.clone()];
        Ok(Work { stops, listed: Some(listed), left_out })
    }

    /// The problem before its rules are checked against each other, and its units are settled.
    fn assembled(self, names: Vec<String>, fleet: Fleet, work: Work) -> Result<Problem, Error> {
        let Self {
            source,
            durations,
            distances,
            no_ways,
            mut profiles,
            settings,
            context,
            mut notes,
            ..
        } = self;
        let (Fleet { vehicles, is_auto, .. }, Work { stops, listed, left_out }) = (fleet, work);
        let figures = Figures { stops: &stops, listed: listed.as_ref(), names: &names };
        let services =
            figures.settle("service", |it| it.service, settings.service.as_ref(), &mut notes)?;
        let demands = figures.settle(
            "demand",
            |it| Loads::get(&it.demand, 0),
            settings.demand.as_ref(),
            &mut notes,
        )?;
        for (_, Tables { costs, durations, distances }) in &mut profiles {
            durations.iter().chain(&*distances).for_each(|table| costs.forbid_as(table));
        }
        let beside: Vec<_> = durations.iter().chain(&distances).chain(&no_ways).collect();
        let mut costs = measured(source, &settings, !beside.is_empty(), &mut notes)?;
        beside.iter().for_each(|table| costs.forbid_as(table));
        Ok(Problem {
            costs,
            durations,
            distances,
            profiles,
            dearest_leg: 0.0,
            min_stops: vehicles.iter().map(|it| it.limits.min_stops).min().flatten().unwrap_or(0),
            auto_vehicles: is_auto,
            kinds_of_load: 0,
            load_scale: Scale::Decimals(0),
            times: None,
            steadiness: Default::default(),
            services,
            demands,
            names,
            stops,
            listed,
            left_out,
            vehicles,
            ends: settings.ends.unwrap_or_default(),
            objective: settings.objective.unwrap_or_default(),
            revisit: settings.revisit.unwrap_or(false),
            rounding: settings.rounding.unwrap_or(true),
            step: settings.step,
            context,
            notes,
        })
    }

    /// The costs as they stand, with a cell for each arc.
    pub(crate) fn cost_table(&self) -> Result<Costs, Error> {
        measured(self.source.clone(), &self.settings, true, &mut Vec::new())
    }

    /// Refuses tables and lists that do not go together.
    fn check_tables(&self) -> Result<(), Error> {
        let (size, revisit) = (self.size(), self.settings.revisit == Some(true));
        check_sizes([None, self.durations.as_ref(), self.distances.as_ref()], size)?;
        for (name, tables) in &self.profiles {
            check_sizes(tables.each(), size)
                .map_err(|error| error.at(format!("profiles.{name}")))?;
        }
        let is_listed = self.stops.is_some() || self.shipments.is_some();
        let listed = self.stops.as_ref().map_or(0, Vec::len)
            + 2 * self.shipments.as_ref().map_or(0, Vec::len);
        let has_tables = self.durations.is_some() || self.distances.is_some();
        let has_others = has_tables || !self.profiles.is_empty();
        let is_graph = matches!(self.source, CostSource::Graph(_));
        let is_table = !matches!(self.source, CostSource::Coordinates(..)) || has_others;
        let (cause, fix) = match self.context.distance_unit {
            Some(unit) if unit.measure() != Measure::Distance => (
                format!("distance_unit: {} are no lengths", unit.name()),
                "give metres, kilometres or miles",
            ),
            _ if revisit && !self.profiles.is_empty() => (
                "routes cannot revisit where vehicles have profiles".into(),
                "plan without revisits, or give all the same tables",
            ),
            _ if is_graph && has_tables => (
                "a graph can have no table beside it".into(),
                "give its arcs both times and distances",
            ),
            _ if revisit && self.no_ways.is_some() => (
                "routes that revisit could put a backhaul before a delivery".into(),
                "plan without revisits",
            ),
            _ if revisit && !is_graph && size > MOST_REVISITED_LOCATIONS => (
                format!(
                    "routes can revisit up to {MOST_REVISITED_LOCATIONS} locations, not {size}"
                ),
                "plan without revisits, or give the network as a list of arcs",
            ),
            _ if listed > MOST_LISTED_STOPS && (is_table || size < listed) => (
                format!("a table can have up to {MOST_LISTED_STOPS} stops, not {listed}"),
                "split the problem",
            ),
            _ if is_listed && self.stops.is_none() && self.selection.is_some() => (
                "the problem lists its stops, so a list of places cannot choose among them".into(),
                "leave out --stops",
            ),
            _ => return Ok(()),
        };
        Err(Error::bad_input(cause).fix(fix))
    }
}

fn measured(
    source: CostSource,
    settings: &Settings,
    as_table: bool,
    notes: &mut Vec<String>,
) -> Result<Costs, Error> {
    if let Some(step) = settings.step.filter(|step| step.decimals().is_none()) {
        return Err(Error::bad_input(format!("{} cannot be a step", step.size()))
            .at(step.key())
            .fix("give a number above 0 with up to six decimal places, such as 0.1"));
    }
    let rounding = settings.rounding.unwrap_or(true);
    match source {
        CostSource::Table(costs) => {
            let note = "only coordinates are ever rounded: a table's costs are used as given";
            notes.extend((!rounding || settings.step.is_some()).then(|| note.into()));
            Ok(costs)
        }
        CostSource::Graph(graph) => {
            measured(CostSource::Table(graph.table(&graph.costs)?), settings, as_table, notes)
        }
        CostSource::Coordinates(at, distance) => {
            let points = Points::new(at, distance, rounding).in_steps(settings.step);
            if rounding && settings.step.is_none() && points.are_lost_to_rounding() {
                let note = "the places lie so close that rounding their distances to whole numbers \
                            changes much: --no-rounding keeps them";
                notes.push(note.into());
            }
            Costs::from_points(points, as_table)
        }
    }
}

fn note_on_left_out(left_out: &[Location], names: &[String], vehicles: usize) -> Option<String> {
    (!left_out.is_empty()).then(|| {
        format!(
            "the plan is for the first {} of the list, \
             and leaves out where the others start and end: {}",
            counted(vehicles, "vehicle"),
            listed(left_out.iter().map(|&location| quoted(&names[location])), "and"),
        )
    })
}

/// Those that are no start, end or place to reload, and are not left out.
fn other_locations(size: usize, vehicles: &[FleetVehicle], left_out: &[Location]) -> Vec<Location> {
    let mut is_stop = vec![true; size];
    let places = vehicles.iter().flat_map(|it| it.places().chain(it.limits.reload_places()));
    for location in places.chain(left_out.iter().copied()) {
        is_stop[location] = false;
    }
    (0..size).map(Location::new).filter(|&location| is_stop[location]).collect()
}
