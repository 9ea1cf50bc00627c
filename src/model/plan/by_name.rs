//! Turns stop lists, which know only names, into a plan with rows and a route for each vehicle.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::model::places::names::{Directory, folded};
use crate::model::{
    Error, FleetVehicle, Location, Node, Problem, Role, StatedPlan, StatedRoute, StatedVisit,
    TaskNames,
};

impl StatedPlan {
    /// The plan in the rows of `problem`.
    pub(crate) fn in_rows_of(&self, problem: &Problem) -> Result<Cow<'_, Self>, Error> {
        match &problem.context.nodes {
            _ if self.by_name => self.located(problem).map(Cow::Owned),
            Some(nodes) if self.by_node => {
                let mut own = Self { by_node: false, ..self.clone() };
                own.renumber(|node| nodes.row(node));
                Ok(Cow::Owned(own))
            }
            _ => Ok(Cow::Borrowed(self)),
        }
    }

    /// A vehicle that has no list is idle. Where the lists mark no starts and ends, they may
    /// leave them out.
    fn located(&self, problem: &Problem) -> Result<Self, Error> {
        let directory = Directory::new(&problem.names, problem.names.len())?;
        let own_names = problem.listed.as_ref().map(|_| TaskNames::new(problem));
        let marks_sides = self.fleet.iter().flatten().any(|vehicle| vehicle.start.is_some());
        let mut routes = Vec::new();
        for (index, listed) in self.in_fleet_order(problem).into_iter().enumerate() {
            let vehicle = problem.vehicle_of_route(index);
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
                        let named = |it| {
                            StatedVisit::new(
                                problem.role(it),
                                Some(problem.stop_name(it).into()),
                                None,
                            )
                        };
                        let reload = (visit.role == Role::Reload)
                            .then(|| StatedVisit::new(Role::Reload, None, None));
                        let call = stop.map(named).or(reload);
                        route.path.push(at.index());
                        are_stops.push(call.is_some());
                        stops.extend(call);
                    }
                    route.visits = Some(stops).filter(|_| problem.listed.is_some());
                }
                Some((None, rows)) => {
                    let is_side = |row: usize| {
                        vehicle.places().any(|at| at.index() == row && !problem.stops.contains(&at))
                    };
                    are_stops = rows.iter().map(|&row| !is_side(row)).collect();
                    route.path.clone_from(rows);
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
    stops: Option<&TaskNames>,
) -> Result<(Location, Option<Node>), Error> {
    let name = visit.name.as_deref().unwrap_or_default();
    let location = || locations.locate(&name.into()).map(Option::unwrap_or_default);
    let Some(stops) = stops else { return location().map(|at| (at, problem.stop_at(at))) };
    if !visit.role.is_task() {
        return location().map(|at| (at, None));
    }
    // Another list's kind may call any stop a delivery.
    match stops.get(visit.role, name).or_else(|error| stops.find(Role::Stop, name).ok_or(error)) {
        Ok(stop) => Ok((problem.stops[stop], Some(stop))),
        Err(error) => location().ok().filter(|_| may_be_side).map(|at| (at, None)).ok_or(error),
    }
}

fn add_sides(path: &mut Vec<usize>, are_stops: &[bool], vehicle: &FleetVehicle) {
    let names_start = vehicle.start.is_some() && are_stops.first() == Some(&false);
    let names_end = are_stops[usize::from(names_start)..].last() == Some(&false);
    path.splice(..0, vehicle.start.filter(|_| !names_start).map(Location::index));
    path.extend(vehicle.end.filter(|_| !names_end).map(Location::index));
}
