//! Tells which stops a route serves, and checks that none is served twice. Its path tells, unless
//! stops share a location or lie at a start or an end. Its visits then must.

use super::course::{Course, locations};
use super::{in_route, name, rejected};
use crate::model::wording::counted;
use crate::model::{
    Ends, Error, FleetVehicle, Location, Node, Problem, Role, StatedRoute, StatedVisit, TaskNames,
};

pub(super) struct Stops<'a> {
    problem: &'a Problem,
    /// By location: the first stop there, and whether there are more.
    by_location: Vec<Option<(Node, bool)>>,
    names: std::cell::OnceCell<TaskNames<'a>>,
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
        Self {
            problem,
            by_location,
            names: Default::default(),
            heeds_visits: !problem.rules().are_on_arcs(),
        }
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
        for visit in visits.iter().filter(|visit| visit.role.is_call()) {
            let named = || {
                if visit.role == Role::Reload {
                    let mut places = vehicle.limits.reload_places();
                    let only = places.next().filter(|_| places.next().is_none());
                    return only.ok_or_else(|| rejected("a reload needs a row"));
                }
                let name = visit
                    .name
                    .as_deref()
                    .ok_or_else(|| rejected("a visit needs a name or a row"))?;
                self.named(visit.role, name).map(|stop| self.problem.stops[stop])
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
        match route.calls() {
            _ if problem.listed.is_none() => holds_stop,
            Some(stops) => stops.count() >= rest.len(),
            None => holds_stop && may_be_open(),
        }
    }

    /// Gives each of the `courses` its calls.
    pub(super) fn assign(
        &self,
        courses: &mut [Course],
        routes: &[StatedRoute],
    ) -> Result<(), Error> {
        let problem = self.problem;
        let mut visitor = vec![None; problem.stops.len()];
        for (index, (course, route)) in courses.iter_mut().zip(routes).enumerate() {
            let vehicle = problem.vehicle_of_route(index);
            course.calls = self.along(course.between(), route, vehicle).map_err(in_route(index))?;
            for &stop in course.calls.iter().flatten() {
                if let Some(first) = visitor[stop].replace(index + 1) {
                    let name = problem.task_title(stop);
                    return Err(in_route(index)(rejected(format!(
                        "{name} is visited twice, first by route {first}"
                    ))));
                }
            }
        }
        Ok(())
    }

    fn along(
        &self,
        places: &[Location],
        route: &StatedRoute,
        vehicle: &FleetVehicle,
    ) -> Result<Vec<Option<Node>>, Error> {
        let Some(visits) = route.calls().filter(|_| self.heeds_visits) else {
            let is_reload = |at: Location| {
                self.by_location[at].is_none() && vehicle.limits.reload_places().any(|it| it == at)
            };
            return places
                .iter()
                .map(|&at| (!is_reload(at)).then(|| self.only_one_at(at)).transpose())
                .collect();
        };
        if visits.clone().count() != places.len() {
            let (visits, places) = (counted(visits.count(), "stop"), places.len());
            return Err(rejected(format!("its visits have {visits}, but its path has {places}")));
        }
        let problem = self.problem;
        let call = |(visit, &at): (&StatedVisit, &Location)| {
            let task = match (visit.role, visit.name.as_deref(), self.only_one_at(at)) {
                (Role::Reload, ..) => None,
                (role, Some(name), Ok(task))
                    if (role, name) == (problem.role(task), problem.stop_name(task)) =>
                {
                    Some(task)
                }
                (role, Some(name), _) => Some(self.named(role, name)?),
                (_, None, only) => Some(only?),
            };
            if task.is_some_and(|it| problem.stops[it] != at)
                || visit.at.is_some_and(|row| row != at.index())
            {
                let (task, place) = (
                    task.map_or("a reload".into(), |it| problem.task_title(it)),
                    name(problem, at),
                );
                return Err(rejected(format!(
                    "its visit to {task} does not fit its path, which is at {place}"
                )));
            }
            Ok(task)
        };
        visits.zip(places).map(call).collect()
    }

    fn named(&self, role: Role, name: &str) -> Result<Node, Error> {
        let found = self.names.get_or_init(|| TaskNames::new(self.problem)).get(role, name);
        found.map_err(|error| rejected(error.to_string()))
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
