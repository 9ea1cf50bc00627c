//! Stops: as the user lists them, and as they are settled.

use std::collections::HashSet;

use crate::model::places::names::Directory;
use crate::model::text::wording::{counted, listed, quoted};
use crate::model::{Error, Location, PerStop, Place, Window, check_figure};

/// A piece of work at a location, which may hold many.
#[derive(Clone, Debug, PartialEq)]
pub struct Stop {
    pub(crate) at: Place,
    pub(crate) name: Option<String>,
    pub(crate) service: Option<f64>,
    pub(crate) demand: Option<f64>,
    pub(crate) window: Option<Window>,
}

impl Stop {
    /// A stop at the location of this row or name.
    pub fn at(place: impl Into<Place>) -> Self {
        Self { at: place.into(), name: None, service: None, demand: None, window: None }
    }

    /// Its name in the plan. Default: its location's, numbered where that repeats.
    #[must_use]
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// The time spent there. Default: the problem's [`service`](crate::ProblemBuilder::service).
    #[must_use]
    pub fn service(mut self, time: f64) -> Self {
        self.service = Some(time);
        self
    }

    /// What it takes of a vehicle's capacity. Default: that of its location in the problem's
    /// [`demands`](crate::ProblemBuilder::demands).
    #[must_use]
    pub fn demand(mut self, load: f64) -> Self {
        self.demand = Some(load);
        self
    }

    /// Its service begins between these times, both included. A vehicle that is early waits.
    /// `closes` may be [`f64::INFINITY`].
    #[must_use]
    pub fn window(mut self, opens: f64, closes: f64) -> Self {
        self.window = Some(Window::between(opens, closes));
        self
    }
}

/// What only listed stops have.
#[derive(Clone, Debug)]
pub(crate) struct ListedStops {
    pub(crate) names: Vec<String>,
    pub(crate) windows: Vec<Window>,
    /// The service and the demand of a stop that has none of its own.
    pub(crate) defaults: [Option<PerStop>; 2],
}

/// Each stop's location, name and window, and no defaults yet.
pub(in crate::model) fn locate(
    stops: &[Stop],
    directory: &Directory,
    places: &[String],
) -> Result<(Vec<Location>, ListedStops), Error> {
    let place = |(index, stop): (usize, &Stop)| {
        let open = || Error::bad_input("a stop needs a location").fix("give a row or a name");
        let location = directory.locate(&stop.at).and_then(|location| location.ok_or_else(open));
        location.map_err(|error| error.at(format!("stops[{index}].at")))
    };
    let locations: Vec<_> = stops.iter().enumerate().map(place).collect::<Result<_, _>>()?;
    let names = names(stops, &locations, places)?;
    for (index, (stop, name)) in stops.iter().zip(&names).enumerate() {
        let figures = [("service", stop.service), ("demand", stop.demand)];
        let checks = figures.map(|(key, figure)| (key, figure.map_or(Ok(()), check_figure)));
        let window = ("windows", stop.window.map_or(Ok(()), Window::check));
        for (key, check) in checks.into_iter().chain([window]) {
            check.map_err(|error| error.at(format!("stops[{index}].{key} of {}", quoted(name))))?;
        }
    }
    let windows = stops.iter().map(|stop| stop.window.unwrap_or_default().binding()).collect();
    Ok((locations, ListedStops { names, windows, defaults: [None, None] }))
}

/// A stop without a name takes its location's, and where that is taken a number after it.
fn names(stops: &[Stop], locations: &[Location], places: &[String]) -> Result<Vec<String>, Error> {
    let mut taken = HashSet::new();
    for (index, name) in
        stops.iter().enumerate().filter_map(|(at, it)| Some((at, it.name.as_ref()?)))
    {
        if !taken.insert(name.clone()) {
            return Err(Error::bad_input(format!("the name {} is a duplicate", quoted(name)))
                .at(format!("stops[{index}].name"))
                .fix("give each stop a name of its own"));
        }
    }
    let mut counts = vec![0; places.len()];
    let mut borrow = |location: Location| loop {
        counts[location] += 1;
        let name = match counts[location] {
            1 => places[location].clone(),
            number => format!("{} {number}", places[location]),
        };
        if taken.insert(name.clone()) {
            break name;
        }
    };
    Ok(stops
        .iter()
        .zip(locations)
        .map(|(stop, &at)| stop.name.clone().unwrap_or_else(|| borrow(at)))
        .collect())
}

/// Settles a figure that each stop has, such as its service.
pub(super) struct Figures<'a> {
    pub(in crate::model) stops: &'a [Location],
    /// Empty where the stops are not listed.
    pub(in crate::model) listed: &'a [Stop],
    pub(in crate::model) names: &'a [String],
}

impl Figures<'_> {
    /// One per stop: its `own`, or else the one that is `given` for its location. Empty if all are 0.
    pub(super) fn settle(
        &self,
        (key, own): (&str, fn(&Stop) -> Option<f64>),
        given: Option<&PerStop>,
        notes: &mut Vec<String>,
    ) -> Result<Vec<f64>, Error> {
        match given {
            None => {}
            Some(PerStop::All(figure)) => check_figure(*figure).map_err(|error| error.at(key))?,
            Some(PerStop::Each(given)) => {
                self.check(given, key)?;
                notes.extend(self.note_on_unused(given, key));
            }
        }
        let figure = |(stop, &at): (usize, &Location)| {
            let default = given.map(|given| given.at(at));
            self.listed.get(stop).and_then(own).or(default).map_or(0.0, f64::abs)
        };
        let figures = self.stops.iter().enumerate().map(figure);
        Ok(if figures.clone().any(|figure| figure > 0.0) { figures.collect() } else { Vec::new() })
    }

    fn note_on_unused(&self, given: &[f64], key: &str) -> Option<String> {
        let mut unused = given.to_vec();
        self.stops.iter().for_each(|&stop| unused[stop] = 0.0);
        let unused = self.names.iter().zip(unused).filter(|&(_, figure)| figure > 0.0);
        let unused: Vec<_> = unused.map(|(name, _)| quoted(name)).collect();
        (!unused.is_empty()).then(|| {
            format!("only stops have a {key}: that of {} is not counted", listed(unused, "and"))
        })
    }

    fn check(&self, given: &[f64], key: &str) -> Result<(), Error> {
        if given.len() != self.names.len() {
            let (numbers, rows) = (counted(given.len(), "number"), self.names.len());
            return Err(Error::bad_input(format!("{numbers} for {}", counted(rows, "location")))
                .at(key)
                .fix("give one per row of the costs, with 0 for starts and ends"));
        }
        given.iter().enumerate().try_for_each(|(row, &figure)| {
            check_figure(figure).map_err(|error| error.at(format!("{key}[{row}]")))
        })
    }
}
