//! Turns stop lists, which know only names, into a plan with rows and a route for each vehicle.

use std::collections::HashMap;

use super::names::{Directory, folded};
use super::{Error, FleetVehicle, Location, Problem, StatedPlan, StatedRoute};

impl StatedPlan {
    /// A vehicle that has no list is idle. Where the lists mark no starts and ends, they may
    /// leave them out.
    pub(crate) fn located(&self, problem: &Problem) -> Result<Self, Error> {
        let directory = Directory::new(&problem.names, problem.names.len())?;
        let fleet = &problem.vehicles;
        let marks_sides = self.fleet.iter().flatten().any(|vehicle| vehicle.start.is_some());
        let mut routes = Vec::new();
        for (index, listed) in self.in_fleet_order(problem).into_iter().enumerate() {
            let names = listed.iter().flat_map(|route| route.names.iter().flatten());
            let places = names.map(|name| directory.locate(&name.as_str().into()));
            let places: Vec<_> = places.collect::<Result<_, _>>()?;
            let mut path: Vec<Location> = places.into_iter().flatten().collect();
            if !marks_sides || listed.is_none() {
                add_sides(&mut path, fleet.get(index).unwrap_or(&fleet[0]), problem);
            }
            routes.push(StatedRoute {
                path: path.into_iter().map(Location::index).collect(),
                vehicle: listed.and_then(|route| route.vehicle.clone()),
                ..StatedRoute::default()
            });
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

fn add_sides(path: &mut Vec<Location>, vehicle: &FleetVehicle, problem: &Problem) {
    let is_stop = |location: &Location| problem.stops.binary_search(location).is_ok();
    if let Some(start) = vehicle.start.filter(|_| path.first().is_none_or(is_stop)) {
        path.insert(0, start);
    }
    let after_start = &path[usize::from(vehicle.start.is_some())..];
    let end = vehicle.end.filter(|_| after_start.last().is_none_or(is_stop));
    path.extend(end);
}
