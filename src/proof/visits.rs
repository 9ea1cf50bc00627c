//! Checks where the routes go: their starts, their ends and their stops.

use std::collections::{BTreeMap, BTreeSet};

use super::{in_route, name, rejected};
use crate::model::wording::{counted, listed};
use crate::model::{Ends, Error, FleetVehicle, Location, Problem, StatedPlan};

/// A start or end. `None` is open.
type Side = Option<Location>;

/// A path, taken apart.
struct Course<'a> {
    start: Side,
    stops: &'a [Location],
    end: Side,
}

/// The routes' paths, if together they serve `problem`. There is at least one per vehicle, unless
/// the fleet is unlimited.
pub(super) fn check(problem: &Problem, plan: &StatedPlan) -> Result<Vec<Vec<Location>>, Error> {
    let mut paths = Vec::new();
    for (index, route) in plan.routes.iter().enumerate() {
        paths.push(locations(problem, &route.path).map_err(in_route(index))?);
    }
    if plan.is_tour {
        close_tour(problem, &mut paths[0])?;
    }
    let size = if problem.auto_vehicles { paths.len() } else { problem.vehicles.len() };
    let fleet: Vec<_> = problem.vehicles.iter().cycle().take(size).collect();
    // Only the paper's methods add routes, and they take no problem with further rules.
    let may_cover = plan.by_paper && problem.rule_beyond_travel().is_none();
    let is_cover = may_cover && paths.len() > fleet.len();
    if paths.len() != fleet.len() && !is_cover {
        let (routes, vehicles) = (counted(paths.len(), "route"), counted(fleet.len(), "vehicle"));
        return Err(rejected(format!("the plan has {routes} for {vehicles}"))
            .fix("give one route per vehicle, idle ones included"));
    }

    let mut is_stop = vec![false; problem.names.len()];
    problem.stops.iter().for_each(|&stop| is_stop[stop] = true);
    let courses = match is_cover {
        true => check_cover(problem, &paths, &is_stop)?,
        false => check_fleet(problem, &fleet, &paths, &is_stop)?,
    };
    check_stops(problem, &courses, &is_stop)?;
    Ok(paths)
}

pub(super) fn locations(problem: &Problem, rows: &[usize]) -> Result<Vec<Location>, Error> {
    let size = problem.names.len();
    match rows.iter().find(|&&row| row >= size) {
        Some(row) => {
            Err(rejected(format!("there is no row {row}: rows count from 0 to {}", size - 1)))
        }
        None => Ok(rows.iter().map(|&row| Location::new(row)).collect()),
    }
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

/// Takes `path` apart, given whether it has a start. What follows ends openly if it ends at a stop.
fn course<'a>(path: &'a [Location], has_start: bool, is_stop: &[bool]) -> Course<'a> {
    let (start, rest) = match path.split_first() {
        Some((&first, rest)) if has_start => (Some(first), rest),
        _ => (None, path),
    };
    match rest.split_last() {
        Some((&last, stops)) if !is_stop[last] => Course { start, stops, end: Some(last) },
        _ => Course { start, stops: rest, end: None },
    }
}

/// One route per vehicle, each from its own start.
fn check_fleet<'a>(
    problem: &Problem,
    fleet: &[&FleetVehicle],
    paths: &'a [Vec<Location>],
    is_stop: &[bool],
) -> Result<Vec<Course<'a>>, Error> {
    let mut unused_ends = BTreeMap::<Side, usize>::new();
    fleet.iter().for_each(|vehicle| *unused_ends.entry(vehicle.end).or_default() += 1);
    let mut follow = |vehicle: &FleetVehicle, path: &'a [Location]| {
        let course = course(path, vehicle.start.is_some(), is_stop);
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
    let routes = fleet.iter().zip(paths).enumerate();
    routes.map(|(index, (vehicle, path))| follow(vehicle, path).map_err(in_route(index))).collect()
}

/// More routes than vehicles: each between a listed start and a listed end, and all of those used.
fn check_cover<'a>(
    problem: &Problem,
    paths: &'a [Vec<Location>],
    is_stop: &[bool],
) -> Result<Vec<Course<'a>>, Error> {
    let starts: BTreeSet<Side> = problem.vehicles.iter().map(|vehicle| vehicle.start).collect();
    let ends: BTreeSet<Side> = problem.vehicles.iter().map(|vehicle| vehicle.end).collect();
    let mut courses = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        // A path of one location reads both ways where some starts and ends are open.
        let likelier = problem.vehicles.get(index).is_none_or(|vehicle| vehicle.start.is_some());
        let readings = [likelier, !likelier].map(|has_start| course(path, has_start, is_stop));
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

fn check_stops(problem: &Problem, courses: &[Course], is_stop: &[bool]) -> Result<(), Error> {
    let mut visitor = vec![None; is_stop.len()];
    for (index, course) in courses.iter().enumerate() {
        let fault = |reason: String| Err(in_route(index)(rejected(reason)));
        for &stop in course.stops {
            if !is_stop[stop] {
                return fault(format!(
                    "{} is no stop, but the path passes through it",
                    name(problem, stop)
                ));
            }
            if let Some(first) = visitor[stop].replace(index + 1) {
                return fault(format!(
                    "{} is visited twice, first by route {first}",
                    name(problem, stop)
                ));
            }
        }
    }
    let missed = problem.stops.iter().filter(|&&stop| visitor[stop].is_none());
    let missed: Vec<String> = missed.map(|&stop| name(problem, stop)).collect();
    if missed.is_empty() {
        Ok(())
    } else {
        Err(rejected(format!("no route visits {}", listed(missed, "or"))))
    }
}

fn side(problem: &Problem, side: Side) -> String {
    side.map_or("a stop".into(), |location| name(problem, location))
}
