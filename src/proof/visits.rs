//! Checks where the routes go: their starts, their ends and their stops.

use std::collections::{BTreeMap, BTreeSet};

use super::course::{Course, Side, locations};
use super::stops::Stops;
use super::{in_route, name, rejected};
use crate::model::wording::counted;
use crate::model::{Ends, Error, FleetVehicle, Location, Problem, StatedPlan};

/// The routes, if they fit the fleet and serve no task twice. There is at least one per vehicle, unless the fleet
/// is unlimited.
pub(super) fn check(problem: &Problem, plan: &StatedPlan) -> Result<Vec<Course>, Error> {
    let stops = Stops::new(problem);
    let mut paths = Vec::new();
    for (index, route) in plan.routes.iter().enumerate() {
        let path = match &route.visits {
            Some(visits) if route.path.is_empty() => {
                stops.path_of(visits, problem.vehicle_of_route(index))
            }
            _ => locations(problem, &route.path),
        };
        paths.push(path.map_err(in_route(index))?);
    }
    if plan.is_tour {
        close_tour(problem, &mut paths[0])?;
    }
    let size = if problem.auto_vehicles { paths.len() } else { problem.vehicles.len() };
    let fleet: Vec<_> = problem.vehicles.iter().cycle().take(size).collect();
    // Only the paper's methods add routes, and they take no problem with further rules.
    let may_cover = plan.by_paper && problem.rules().beyond_travel().is_none();
    let is_cover = may_cover && paths.len() > fleet.len();
    if paths.len() != fleet.len() && !is_cover {
        let (routes, vehicles) = (counted(paths.len(), "route"), counted(fleet.len(), "vehicle"));
        return Err(rejected(format!("the plan has {routes} for {vehicles}"))
            .fix("give one route per vehicle, idle ones included"));
    }

    let course = |index: usize, has_start: bool| {
        let path: &Vec<Location> = &paths[index];
        let start = path.first().copied().filter(|_| has_start);
        let rest = &path[usize::from(start.is_some())..];
        let ends_openly = stops.ends_openly(rest, &plan.routes[index], fleet.get(index).copied());
        Course {
            path: path.clone(),
            start,
            calls: Vec::new(),
            end: rest.last().copied().filter(|_| !ends_openly),
        }
    };
    let mut courses = match is_cover {
        true => check_cover(problem, paths.len(), course)?,
        false => check_fleet(problem, &fleet, course)?,
    };
    stops.assign(&mut courses, &plan.routes)?;
    Ok(courses)
}

/// Turns a tour into a path from the vehicle's start and back.
fn close_tour(problem: &Problem, tour: &mut Vec<Location>) -> Result<(), Error> {
    let depot = match &problem.vehicles[..] {
        [first, others @ ..] if others.is_empty() || problem.auto_vehicles => {
            first.start.filter(|_| first.is_round_trip())
        }
        _ => None,
    };
    let depot = depot.ok_or_else(|| {
        rejected("a tour is one closed route, but the fleet is not one round trip")
    })?;
    let first = tour.iter().position(|&location| location == depot);
    tour.rotate_left(
        first.ok_or_else(|| rejected(format!("the tour omits {}", name(problem, depot))))?,
    );
    tour.push(depot);
    Ok(())
}

/// One route per vehicle, each from its own start. `course` takes the path of a route apart, given
/// whether it has a start.
fn check_fleet(
    problem: &Problem,
    fleet: &[&FleetVehicle],
    course: impl Fn(usize, bool) -> Course,
) -> Result<Vec<Course>, Error> {
    let mut unused_ends = BTreeMap::<Side, usize>::new();
    fleet.iter().for_each(|vehicle| *unused_ends.entry(vehicle.end).or_default() += 1);
    let mut follow = |index: usize, vehicle: &FleetVehicle| {
        let course = course(index, vehicle.start.is_some());
        if course.start != vehicle.start {
            return Err(rejected(format!(
                "its path must begin at {}",
                side(problem, vehicle.start)
            )));
        }
        if problem.ends == Ends::Paired && course.end != vehicle.end {
            return Err(rejected(format!(
                "its path must finish at {}",
                side(problem, vehicle.end)
            )));
        }
        match unused_ends.get_mut(&course.end) {
            Some(unused @ 1..) => *unused -= 1,
            _ => {
                let end = side(problem, course.end);
                return Err(rejected(format!(
                    "more routes finish at {end} than the fleet has ends there"
                )));
            }
        }
        Ok(course)
    };
    fleet
        .iter()
        .enumerate()
        .map(|(index, vehicle)| follow(index, vehicle).map_err(in_route(index)))
        .collect()
}

/// More routes than vehicles: each between a listed start and a listed end, and all of those used.
fn check_cover(
    problem: &Problem,
    routes: usize,
    course: impl Fn(usize, bool) -> Course,
) -> Result<Vec<Course>, Error> {
    let starts: BTreeSet<Side> = problem.vehicles.iter().map(|vehicle| vehicle.start).collect();
    let ends: BTreeSet<Side> = problem.vehicles.iter().map(|vehicle| vehicle.end).collect();
    let mut courses = Vec::new();
    for index in 0..routes {
        // A path of one location reads both ways where some starts and ends are open.
        let likelier = problem.vehicles.get(index).is_none_or(|vehicle| vehicle.start.is_some());
        let readings = [likelier, !likelier].map(|has_start| course(index, has_start));
        let fits = |course: &Course| starts.contains(&course.start) && ends.contains(&course.end);
        let fault = || rejected("its path does not lead from a listed start to a listed end");
        courses.push(readings.into_iter().find(fits).ok_or_else(fault).map_err(in_route(index))?);
    }
    let used_starts = courses.iter().map(|course| course.start).collect();
    let used_ends = courses.iter().map(|course| course.end).collect();
    for (listed, used, verb) in [(starts, used_starts, "begins"), (ends, used_ends, "finishes")] {
        if let Some(&unused) = listed.difference(&used).next() {
            return Err(rejected(format!("no route {verb} at {}", side(problem, unused))));
        }
    }
    Ok(courses)
}

fn side(problem: &Problem, side: Side) -> String {
    side.map_or("a stop".into(), |location| name(problem, location))
}
