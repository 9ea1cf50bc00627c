//! Re-planning: carries an earlier plan over to today's stops and fleet.

use crate::model::wording::{counted, listed, quoted};
use crate::model::{
    Budget, Directory, Ends, Evaluator, FleetVehicle, Location, Network, Node, Problem, StatedPlan,
    StatedRoute, Trip,
};
use crate::search;

/// An earlier plan, as far as it applies to a problem.
pub(super) struct Initial<'a> {
    routes: Vec<OldRoute<'a>>,
    notes: Vec<String>,
}

struct OldRoute<'a> {
    label: Option<&'a str>,
    /// Those of its locations that the problem still has.
    path: Vec<Location>,
    stops: Vec<Node>,
}

impl<'a> Initial<'a> {
    /// Locations are matched by name, and by row where a route has no names.
    pub(super) fn new(problem: &Problem, plan: &'a StatedPlan) -> Self {
        let size = problem.names.len();
        let directory =
            Directory::new(&problem.names, size).expect("a problem's names are distinct");
        let mut is_seen = vec![false; problem.stops.len()];
        let (mut routes, mut gone, mut repeated) = (Vec::new(), Vec::new(), Vec::new());
        for route in &plan.routes {
            let mut path = locate(route, &directory, size, &mut gone);
            if plan.is_tour {
                let start = problem.vehicles[0].start;
                let first = path.iter().position(|&location| Some(location) == start);
                path.rotate_left(first.unwrap_or(0));
            }
            let mut stops = Vec::new();
            for stop in
                path.iter().filter_map(|location| problem.stops.binary_search(location).ok())
            {
                match std::mem::replace(&mut is_seen[stop], true) {
                    true => repeated.push(quoted(&problem.names[problem.stops[stop]])),
                    false => stops.push(Node::new(stop)),
                }
            }
            routes.push(OldRoute { label: route.vehicle.as_deref(), path, stops });
        }
        let unseen = problem.stops.iter().zip(&is_seen).filter(|&(_, &is_seen)| !is_seen);
        let new: Vec<_> = unseen.map(|(&stop, _)| quoted(&problem.names[stop])).collect();
        let changes = [
            (gone, "location", "gone since the initial plan, and dropped"),
            (repeated, "visit", "a repeat in the initial plan, and dropped"),
            (new, "stop", "new since the initial plan, and placed"),
        ];
        let notes = match is_seen.contains(&true) || is_seen.is_empty() {
            true => changes.into_iter().filter_map(note).collect(),
            false => vec!["the initial plan has none of the problem's stops, by name".into()],
        };
        Self { routes, notes }
    }

    /// An unlimited fleet with a vehicle for each route, if it was built with fewer.
    pub(super) fn widen(&self, problem: &Problem) -> Option<Problem> {
        (problem.auto_vehicles && self.working_routes() > problem.vehicles.len()).then(|| {
            let mut problem = problem.clone();
            problem.resize_fleet(self.working_routes());
            problem
        })
    }

    fn working_routes(&self) -> usize {
        self.routes.iter().filter(|route| !route.stops.is_empty()).count()
    }

    /// A whole plan, which is valid if the earlier one is, and notes on what had to change.
    pub(super) fn carry_over(self, network: &Network, budget: &Budget) -> (Vec<Trip>, Vec<String>) {
        let evaluator = Evaluator::new(network);
        let by_place = (0..network.vehicle_count()).map(|place| self.routes.get(place));
        let as_it_stands = trips(network, &by_place.collect::<Vec<_>>());
        let visits: usize = as_it_stands.iter().map(|trip| trip.stops.len()).sum();
        let drivers = self.drivers(network);
        let handed_out = trips(network, &drivers);
        let left_over =
            self.working_routes() - handed_out.iter().filter(|it| !it.stops.is_empty()).count();
        let completed = search::complete(network, handed_out, budget);

        // By place is how the checker reads a plan, so this keeps a valid one from getting worse.
        let (own, adapted) = (evaluator.score(&as_it_stands), evaluator.score(&completed));
        let mut notes = self.notes;
        if visits == network.stop_count() && own.faults == 0 && own < adapted {
            return (as_it_stands, notes);
        }
        if left_over > 0 {
            let routes = counted(left_over, "route");
            notes.push(format!(
                "the fleet has no vehicle for {routes} of the initial plan: the others take over"
            ));
        }
        if visits == network.stop_count() && own.faults > 0 && left_over == 0 && own != adapted {
            notes.push("the initial plan breaks a rule of this problem, so it was repaired".into());
        }
        (completed, notes)
    }

    /// Each vehicle's route. It is that of its name, else one with its start and end, else one
    /// with either, else any. Where routes must be left over, they are the shortest.
    fn drivers(&self, network: &Network) -> Vec<Option<&OldRoute<'a>>> {
        let fleet = &network.problem().vehicles;
        let mut waiting: Vec<_> =
            self.routes.iter().filter(|route| !route.stops.is_empty()).collect();
        waiting.sort_by_key(|route| std::cmp::Reverse(route.stops.len()));
        let numbers_hold = self.routes.len() <= fleet.len();
        let mut drivers = vec![None; fleet.len()];
        for wanted in (0..=3).rev() {
            waiting.retain(|&route| {
                let affinity = |vehicle: &FleetVehicle| {
                    let is_number = vehicle.name.bytes().all(|byte| byte.is_ascii_digit());
                    let starts = vehicle.start.is_none_or(|start| route.path[0] == start);
                    let ends = vehicle.end.is_none_or(|end| route.path.last() == Some(&end));
                    match route.label == Some(&vehicle.name)
                        && (!is_number || (numbers_hold && starts))
                    {
                        true => 3,
                        false => u8::from(starts) + u8::from(ends),
                    }
                };
                let mut free = drivers.iter_mut().zip(fleet).filter(|(driven, _)| driven.is_none());
                let found = free.find(|(_, vehicle)| affinity(vehicle) >= wanted);
                found.map(|(driven, _)| *driven = Some(route)).is_none()
            });
        }
        drivers
    }
}

/// The route's locations in the problem. Those that it lacks are added to `gone`.
fn locate(
    route: &StatedRoute,
    directory: &Directory,
    size: usize,
    gone: &mut Vec<String>,
) -> Vec<Location> {
    let found: Vec<Result<usize, String>> = match &route.names {
        Some(names) => {
            names.iter().map(|name| directory.find(name).ok_or_else(|| quoted(name))).collect()
        }
        None => route
            .path
            .iter()
            .map(|&row| if row < size { Ok(row) } else { Err(format!("row {row}")) })
            .collect(),
    };
    gone.extend(found.iter().filter_map(|row| row.clone().err()));
    found.into_iter().flatten().map(Location::new).collect()
}

fn note((mut names, noun, fate): (Vec<String>, &str, &str)) -> Option<String> {
    let mut seen = std::collections::HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    let (count, verb) = (counted(names.len(), noun), if names.len() == 1 { "is" } else { "are" });
    (!names.is_empty()).then(|| format!("{count} {verb} {fate}: {}", listed(names, "and")))
}

/// Gives each vehicle its route's stops and, where ends are unpaired, its route's end if it can.
fn trips(network: &Network, drivers: &[Option<&OldRoute>]) -> Vec<Trip> {
    let mut trips: Vec<Trip> = (network.depots().zip(drivers))
        .map(|(start, route)| Trip {
            start,
            stops: route.map_or(Vec::new(), |it| it.stops.clone()),
            end: start,
        })
        .collect();
    if network.problem().ends == Ends::Paired {
        return trips;
    }
    let (mut free, mut unserved): (Vec<Node>, _) = (network.depots().collect(), Vec::new());
    for (trip, route) in trips.iter_mut().zip(drivers) {
        let old_end = route.map(|route| {
            let after_start =
                route.path.iter().skip(usize::from(network.origin(trip.start).is_some()));
            after_start
                .copied()
                .next_back()
                .filter(|end| network.problem().stops.binary_search(end).is_err())
        });
        match free.iter().position(|&end| Some(network.destination(end)) == old_end) {
            Some(place) => trip.end = free.remove(place),
            None => unserved.push(trip),
        }
    }
    unserved.into_iter().zip(free).for_each(|(trip, end)| trip.end = end);
    trips
}
