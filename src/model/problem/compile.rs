//! Checks a problem's description once, and compiles it into the form that solvers read.

use super::builder::row_numbers;
use super::compiled::{rated, service_rate};
use super::fleet_request::Fleet;
use super::stops::{self, Figures};
use crate::model::costs::cap::Work;
use crate::model::places::names::Directory;
use crate::model::text::wording::{counted, listed, quoted};
use crate::model::{
    CostSource, Costs, Error, FleetVehicle, ListedStops, Location, Measure, Points, Problem,
    ProblemBuilder, Scale, Settings, Times,
};

/// All shortest paths take time in the cube of the locations, and a table in their square.
const MOST_REVISITED_LOCATIONS: usize = 5_000;
/// Listed stops get a table of their own, unless the costs follow from coordinates.
const MOST_LISTED_STOPS: usize = 30_000;

impl ProblemBuilder {
    /// Checks the settings against each other.
    ///
    /// # Errors
    /// If a name or row is unknown, the fleet is empty, or settings contradict each other.
    pub fn build(mut self) -> Result<Problem, Error> {
        self.check_tables()?;
        let departure = self.settle_time_unit()?;
        let size = self.size();
        let Self {
            source,
            file,
            names,
            selection,
            stops: own,
            durations,
            fleet,
            settings,
            mut context,
            mut notes,
        } = self;
        let in_file = |error: Error| file.iter().fold(error, Error::in_file);

        let names = names.unwrap_or_else(|| row_numbers(size));
        let directory = Directory::new(&names, size).map_err(in_file)?;
        let Fleet { vehicles, is_auto, mut left_out } = fleet.settle(&directory, in_file)?;
        left_out.retain(|_| own.is_none());
        notes.extend(note_on_left_out(&left_out, &names, vehicles.len()));
        let revisit = settings.revisit.unwrap_or(false);
        if let Some(selection) = selection {
            selection.apply(&vehicles, revisit, &mut left_out, &mut context.sites, &mut notes);
        }
        let (stops, listed) = match &own {
            Some(own) => {
                let (stops, listed) = stops::locate(own, &directory, &names).map_err(in_file)?;
                let defaults = [settings.service.clone(), settings.demand.clone()];
                (stops, Some(ListedStops { defaults, ..listed }))
            }
            None => (other_locations(size, &vehicles, &left_out), None),
        };
        let figures =
            Figures { stops: &stops, listed: own.as_deref().unwrap_or(&[]), names: &names };
        let services =
            figures.settle(("service", |it| it.service), settings.service.as_ref(), &mut notes);
        let demands =
            figures.settle(("demand", |it| it.demand), settings.demand.as_ref(), &mut notes);
        let (services, demands) = (services.map_err(in_file)?, demands.map_err(in_file)?);
        if demands.is_empty() && vehicles.iter().any(|it| it.limits.capacity.is_some()) {
            notes.push("no stop has a demand, so the capacity binds nothing".into());
        }

        let legs = stops.len() + if is_auto { stops.len().max(1) } else { vehicles.len() };
        // A leg that may revisit is a shortest path, of fewer arcs than there are locations.
        let arcs = if revisit { legs * size } else { legs };
        let work = Work { stops: &stops, vehicles: &vehicles };
        let costs = measured(source, &settings, durations.as_ref(), &mut notes).map_err(in_file)?;
        let service_costs = service_costs(&services, &vehicles, durations.is_some());
        let fixed_costs: Vec<_> = vehicles.iter().filter_map(|it| it.limits.fixed_cost).collect();
        let costs = costs.fit_with(&service_costs, &fixed_costs, &work, arcs).map_err(in_file)?;
        let durations = durations.map(|table| table.fit_with(&[], &[], &work, arcs)).transpose();
        let durations = durations.map_err(|error| in_file(error.at("durations")))?;
        let has_times =
            durations.is_some() || context.unit.is_none_or(|it| it.measure() == Measure::Time);
        let mut problem = Problem {
            costs,
            min_stops: vehicles.iter().map(|it| it.limits.min_stops).min().flatten().unwrap_or(0),
            auto_vehicles: is_auto,
            load_scale: Scale::holding(&demands),
            times: has_times.then(|| Times::new(durations, departure)),
            services,
            demands,
            names,
            stops,
            listed,
            left_out,
            vehicles,
            ends: settings.ends.unwrap_or_default(),
            objective: settings.objective.unwrap_or_default(),
            revisit,
            rounding: settings.rounding.unwrap_or(true),
            step: settings.step,
            context,
            notes,
        };
        problem.settle_times(legs, arcs).map_err(in_file)?;
        let rules = problem.rules();
        problem.context.has_timetable = rules.on_time().is_some() || rules.durations;
        if is_auto && rules.are_on_arcs() {
            problem.fill_fleet();
        }
        Ok(problem)
    }

    /// Refuses tables and lists that do not go together.
    fn check_tables(&self) -> Result<(), Error> {
        let (size, revisit) = (self.size(), self.settings.revisit == Some(true));
        let listed = self.stops.as_ref().map_or(0, Vec::len);
        let is_table = matches!(self.source, CostSource::Table(_)) || self.durations.is_some();
        let (cause, fix) = match &self.durations {
            Some(durations) if durations.size() != size => (
                format!("durations has {}, but costs has {size}", counted(durations.size(), "row")),
                "give both tables the same locations",
            ),
            Some(_) if revisit => (
                "routes cannot revisit where durations stand beside the costs".into(),
                "plan without revisits, or give one table",
            ),
            _ if revisit && size > MOST_REVISITED_LOCATIONS => (
                format!(
                    "routes can revisit up to {MOST_REVISITED_LOCATIONS} locations, not {size}"
                ),
                "plan without revisits, or split the problem",
            ),
            _ if listed > MOST_LISTED_STOPS && (is_table || size < listed) => (
                format!("a table can have up to {MOST_LISTED_STOPS} stops, not {listed}"),
                "split the problem",
            ),
            _ if self.stops.is_some() && self.selection.is_some() => (
                "the problem lists its stops, so a list of places cannot choose among them".into(),
                "leave out --stops",
            ),
            _ => return Ok(()),
        };
        Err(Error::bad_input(cause).fix(fix))
    }
}

/// The costs, with no way wherever the `durations` have none.
fn measured(
    source: CostSource,
    settings: &Settings,
    durations: Option<&Costs>,
    notes: &mut Vec<String>,
) -> Result<Costs, Error> {
    if let Some(step) = settings.step.filter(|step| step.decimals().is_none()) {
        return Err(Error::bad_input(format!("{} cannot be a step", step.size()))
            .at(step.key())
            .fix("give a number above 0 with up to six decimal places, such as 0.1"));
    }
    let rounding = settings.rounding.unwrap_or(true);
    let mut costs = match source {
        CostSource::Table(costs) => {
            let note = "only coordinates are ever rounded: a table's costs are used as given";
            notes.extend((!rounding || settings.step.is_some()).then(|| note.into()));
            costs
        }
        CostSource::Coordinates(at, distance) => {
            let points = Points::new(at, distance, rounding).in_steps(settings.step);
            Costs::from_points(points, durations.is_some())?
        }
    };
    durations.into_iter().for_each(|durations| costs.forbid_as(durations));
    Ok(costs)
}

/// What each service costs at each rate of the fleet.
fn service_costs(services: &[f64], vehicles: &[FleetVehicle], has_durations: bool) -> Vec<f64> {
    let mut rates: Vec<f64> = vehicles.iter().map(|it| service_rate(it, has_durations)).collect();
    rates.sort_by(f64::total_cmp);
    rates.dedup();
    rates.iter().flat_map(|&rate| services.iter().map(move |&time| rated(time, rate))).collect()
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

/// Those that are no start or end, and are not left out.
fn other_locations(size: usize, vehicles: &[FleetVehicle], left_out: &[Location]) -> Vec<Location> {
    let mut is_stop = vec![true; size];
    for location in vehicles.iter().flat_map(FleetVehicle::places).chain(left_out.iter().copied()) {
        is_stop[location] = false;
    }
    (0..size).map(Location::new).filter(|&location| is_stop[location]).collect()
}
