//! Tells which stops a route serves, and checks that each is served once. Its path tells, unless
//! stops share a location or lie at a start or an end. Its visits then must.

use std::collections::HashMap;

use super::visits::{Course, locations};
use super::{in_route, name, rejected};
use crate::model::wording::{counted, listed, quoted};
use crate::model::{
    Ends, Error, FleetVehicle, Location, Node, Problem, Role, StatedRoute, StatedVisit,
    unknown_stop,
};

pub(super) struct Stops<'a> {
    problem: &'a Problem,
    /// By location: the first stop there, and whether there are more.
    by_location: Vec<Option<(Node, bool)>>,
    /// Empty unless the stops are listed.
    by_name: HashMap<&'a str, Node>,
    /// Without further rules than a network's, a path overrules its route's visits.
    heeds_visits: bool,
}

impl<'a> Stops<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let mut by_location = vec![None; problem.names.len()];
        for (stop, &at) in problem.each_stop().zip(&problem.stops) {
            by_location[at] =
                Some(by_location[at].map_or((stop, false), |(first, _)| (first, true)));
        }
        let names =
            problem.listed.iter().flat_map(|listed| listed.names.iter().map(String::as_str));
        let by_name = names.zip(problem.each_stop()).collect();
        Self { problem, by_location, by_name, heeds_visits: !problem.rules().are_on_arcs() }
    }

    /// The path of a route that states only its `visits`.
    pub(super) fn path_of(
        &self,
        visits: &[StatedVisit],
        vehicle: &FleetVehicle,
    ) -> Result<Vec<Location>, Error> {
        let stated = |visit: &StatedVisit| {
            locations(self.problem, visit.at.as_slice()).map(|mut it| it.pop())
        };
        let side =
            |role, own: Option<Location>| match visits.iter().find(|visit| visit.role == role) {
                Some(visit)
                    if visit.at.is_some()
                        || self.problem.ends == Ends::Unpaired && role == Role::End =>
                {
                    stated(visit)
                }
                _ => Ok(own),
            };
        let mut path = Vec::from_iter(side(Role::Start, vehicle.start)?);
        for visit in visits.iter().filter(|visit| visit.role == Role::Stop) {
            let named = || {
                let name = visit
                    .name
                    .as_deref()
                    .ok_or_else(|| rejected("a visit needs a name or a row"))?;
                self.named(name).map(|stop| self.problem.stops[stop])
            };
            path.push(stated(visit)?.map_or_else(named, Ok)?);
        }
        path.extend(side(Role::End, vehicle.end)?);
        Ok(path)
    }

    /// Whether the last of the locations that follow a route's start is a stop.
    pub(super) fn ends_openly(
        &self,
        rest: &[Location],
        route: &StatedRoute,
        vehicle: Option<&FleetVehicle>,
    ) -> bool {
        let problem = self.problem;
        let holds_stop = rest.last().is_some_and(|&last| self.by_location[last].is_some());
        let may_be_open = || match vehicle.filter(|_| problem.ends == Ends::Paired) {
            Some(vehicle) => vehicle.end.is_none(),
            None => problem.vehicles.iter().any(|vehicle| vehicle.end.is_none()),
        };
        match route.stops() {
            _ if problem.listed.is_none() => holds_stop,
            Some(stops) => stops.count() >= rest.len(),
            None => holds_stop && may_be_open(),
        }
    }

    /// Gives each of the `courses` its stops.
    pub(super) fn assign(
        &self,
        courses: &mut [Course],
        routes: &[StatedRoute],
    ) -> Result<(), Error> {
        let problem = self.problem;
        let mut visitor = vec![None; problem.stops.len()];
        for (index, (course, route)) in courses.iter_mut().zip(routes).enumerate() {
            course.stops = self.along(course.between(), route).map_err(in_route(index))?;
            for &stop in &course.stops {
                if let Some(first) = visitor[stop].replace(index + 1) {
                    let name = quoted(problem.stop_name(stop));
                    return Err(in_route(index)(rejected(format!(
                        "{name} is visited twice, first by route {first}"
                    ))));
                }
            }
        }
        let missed = problem.each_stop().filter(|&stop| visitor[stop].is_none());
        let missed: Vec<String> = missed.map(|stop| quoted(problem.stop_name(stop))).collect();
        match missed.is_empty() {
            true => Ok(()),
            false => Err(rejected(format!("no route visits {}", listed(missed, "or")))),
        }
    }

    fn along(&self, places: &[Location], route: &StatedRoute) -> Result<Vec<Node>, Error> {
        let Some(visits) = route.stops().filter(|_| self.heeds_visits) else {
            return places.iter().map(|&at| self.only_one_at(at)).collect();
        };
        if visits.clone().count() != places.len() {
            let (visits, places) = (counted(visits.count(), "stop"), places.len());
            return Err(rejected(format!("its visits have {visits}, but its path has {places}")));
        }
        let stop = |(visit, &at): (&StatedVisit, &Location)| {
            let stop = match (visit.name.as_deref(), self.only_one_at(at)) {
                (Some(name), Ok(stop)) if name == self.problem.stop_name(stop) => stop,
                (Some(name), _) => self.named(name)?,
                (None, only) => only?,
            };
            if self.problem.stops[stop] != at || visit.at.is_some_and(|row| row != at.index()) {
                let (stop, place) = (quoted(self.problem.stop_name(stop)), name(self.problem, at));
                return Err(rejected(format!(
                    "its visit to {stop} does not fit its path, which is at {place}"
                )));
            }
            Ok(stop)
        };
        visits.zip(places).map(stop).collect()
    }

    fn named(&self, name: &str) -> Result<Node, Error> {
        let problem = self.problem;
        let found = match problem.listed {
            Some(_) => self.by_name.get(name).copied(),
            None => problem.each_stop().find(|&stop| problem.stop_name(stop) == name),
        };
        found.ok_or_else(|| rejected(unknown_stop(problem, name).to_string()))
    }

    fn only_one_at(&self, location: Location) -> Result<Node, Error> {
        let place = || name(self.problem, location);
        match self.by_location[location] {
            Some((stop, false)) => Ok(stop),
            Some(_) => Err(rejected(format!(
                "{} has several stops, and a path does not say which",
                place()
            ))
            .fix("give the route's visits, each with its name")),
            None => {
                Err(rejected(format!("{} is no stop, but the path passes through it", place())))
            }
        }
    }
}
