//! Turns stop lists, which know only names, into a plan with rows and a route for each vehicle.

use std::collections::HashMap;

use crate::model::places::names::{Directory, folded};
use crate::model::text::wording::{did_you_mean, quoted};
use crate::model::{
    Error, FleetVehicle, Location, Node, Problem, Role, StatedPlan, StatedRoute, StatedVisit,
};

impl StatedPlan {
    /// A vehicle that has no list is idle. Where the lists mark no starts and ends, they may
    /// leave them out.
    pub(crate) fn located(&self, problem: &Problem) -> Result<Self, Error> {
        let directory = Directory::new(&problem.names, problem.names.len())?;
        let own_names = problem.listed.as_ref().map(|it| Directory::new(&it.names, it.names.len()));
        let (own_names, fleet) = (own_names.transpose()?, &problem.vehicles);
        let marks_sides = self.fleet.iter().flatten().any(|vehicle| vehicle.start.is_some());
        let mut routes = Vec::new();
        for (index, listed) in self.in_fleet_order(problem).into_iter().enumerate() {
            let vehicle = fleet.get(index).unwrap_or(&fleet[0]);
            let mut route = StatedRoute {
                vehicle: listed.and_then(|it| it.vehicle.clone()),
                ..Default::default()
            };
            // Whether each place of the path is a stop.
            let mut are_stops = Vec::new();
            match listed.map(|route| (&route.visits, &route.path)) {
                Some((Some(visits), _)) => {
                    let mut stops = Vec::new();
                    for (place, visit) in visits.iter().enumerate() {
                        let may_be_side = !marks_sides && (place == 0 || place + 1 == visits.len());
                        let (at, stop) =
                            find(problem, visit, may_be_side, &directory, own_names.as_ref())?;
                        let name = stop.map(|stop| problem.stop_name(stop).to_owned());
                        stops.extend(name.map(|name| StatedVisit::named(Role::Stop, name)));
                        route.path.push(at.index());
                        are_stops.push(stop.is_some());
                    }
                    route.visits = Some(stops).filter(|_| problem.listed.is_some());
                }
                Some((None, rows)) => {
                    (route.path, are_stops) = (rows.clone(), vec![true; rows.len()])
                }
                None => {}
            }
            if !marks_sides || listed.is_none() {
                add_sides(&mut route.path, &are_stops, vehicle);
            }
            routes.push(route);
        }
        Ok(Self { routes, by_name: false, ..self.clone() })
    }

    /// Each vehicle takes the list of its name, however that is typed, or else the next one that is left.
    fn in_fleet_order(&self, problem: &Problem) -> Vec<Option<&StatedRoute>> {
        let fleet = if problem.auto_vehicles { &[][..] } else { &problem.vehicles };
        let mut left: Vec<_> = self.routes.iter().map(Some).collect();
        let mut named = vec![None; fleet.len()];
        for spelled in [str::to_owned, folded] {
            let mut lists = HashMap::<_, Vec<usize>>::new();
            for (place, route) in left.iter().enumerate().rev() {
                if let Some(name) = route.and_then(|route| route.vehicle.as_deref()) {
                    lists.entry(spelled(name)).or_default().push(place);
                }
            }
            for (own, vehicle) in named.iter_mut().zip(fleet).filter(|(own, _)| own.is_none()) {
                let place = lists.get_mut(&spelled(&vehicle.name)).and_then(Vec::pop);
                *own = place.and_then(|place| left[place].take());
            }
        }
        let mut left = left.into_iter().flatten();
        let mut routes: Vec<_> = named.into_iter().map(|own| own.or_else(|| left.next())).collect();
        routes.extend(left.map(Some));
        routes
    }
}

/// The location of `visit`, and its stop if it is one. `stops` has the names of listed stops.
fn find(
    problem: &Problem,
    visit: &StatedVisit,
    may_be_side: bool,
    locations: &Directory,
    stops: Option<&Directory>,
) -> Result<(Location, Option<Node>), Error> {
    let name = visit.name.as_deref().unwrap_or_default();
    let location = || locations.locate(&name.into()).map(Option::unwrap_or_default);
    let Some(stops) = stops else { return location().map(|at| (at, problem.stop_at(at))) };
    match stops.find(name).map(Node::new).filter(|_| visit.role == Role::Stop) {
        Some(stop) => Ok((problem.stops[stop], Some(stop))),
        None if visit.role != Role::Stop => location().map(|at| (at, None)),
        None => {
            let side = location().ok().filter(|_| may_be_side);
            side.map(|at| (at, None)).ok_or_else(|| unknown_stop(problem, name))
        }
    }
}

pub(crate) fn unknown_stop(problem: &Problem, name: &str) -> Error {
    let error = Error::bad_input(format!("no stop is named {}", quoted(name)));
    let hint = did_you_mean(name, problem.each_stop().map(|stop| problem.stop_name(stop)));
    hint.into_iter().fold(error, Error::fix)
}

fn add_sides(path: &mut Vec<usize>, are_stops: &[bool], vehicle: &FleetVehicle) {
    let names_start = vehicle.start.is_some() && are_stops.first() == Some(&false);
    let names_end = are_stops[usize::from(names_start)..].last() == Some(&false);
    path.splice(..0, vehicle.start.filter(|_| !names_start).map(Location::index));
    path.extend(vehicle.end.filter(|_| !names_end).map(Location::index));
}
