//! A lower bound on the longest route: some stops are far from every start and end.

use std::collections::{BTreeMap, BTreeSet};

use crate::bound::infeasible::reasons::{quoted, with_remedy};
use crate::model::certificate::{Argument, Evidence};
use crate::model::{Budget, Cost, Direction, Error, FORBIDDEN, Location, Network};

/// The most matrix cells that telling paired vehicles apart may read: a tighter bound, against
/// time for the search.
const MOST_CELLS_READ: usize = 100_000_000;

/// Vehicles that are treated as one, which may use any of their starts and any of their ends.
type Team = (BTreeSet<Option<Location>>, BTreeSet<Option<Location>>);

/// The dearest drive that some route must make, or 0 if the budget ran out.
pub(in crate::bound) fn dearest_forced_drive(
    network: &Network,
    budget: &Budget,
) -> Result<Argument, Error> {
    let forced = forced_drives(network, budget).unwrap_or_default();
    match forced.into_iter().max_by_key(|&(_, cost)| cost) {
        Some((location, FORBIDDEN)) => {
            let name = quoted(network.problem(), location);
            Err(with_remedy(network, format!("no way from a start to an end passes {name}")))
        }
        Some((location, bound)) => {
            Ok(Argument { bound, evidence: Evidence::ForcedDrive(location) })
        }
        None => Ok(Argument::default()),
    }
}

/// For each stop, start and end, the cheapest route that could hold it. These go over shortest
/// paths, since a detour can cost less than the direct arc.
fn forced_drives(network: &Network, budget: &Budget) -> Option<Vec<(Location, Cost)>> {
    let matrix = network.matrix();
    let reach = |places: &BTreeSet<Option<Location>>, direction| match places
        .iter()
        .copied()
        .collect::<Option<Vec<_>>>()
    {
        Some(roots) => matrix.distances(&roots, direction, budget),
        None => Some(vec![0; matrix.size()]),
    };
    let mut forced: Vec<_> =
        network.problem().stops.iter().map(|&stop| (stop, FORBIDDEN)).collect();
    let teams = teams(network);
    let team_count = teams.len();
    for (starts, ends) in teams {
        let outward = reach(&starts, Direction::Outward)?;
        let is_mirrored = starts == ends && matrix.coordinates().is_some();
        let inward = if is_mirrored { outward.clone() } else { reach(&ends, Direction::Inward)? };
        for (stop, (at, cheapest)) in network.stops().zip(&mut forced) {
            let served = outward[*at] + network.service(stop);
            *cheapest = served.saturating_add(inward[*at]).min(*cheapest);
        }
        // With nothing to do, an unlimited fleet stays where it is.
        if network.problem().auto_vehicles && network.stop_count() == 0 {
            break;
        }
        forced.extend(starts.iter().flatten().map(|&start| (start, inward[start])));
        forced.extend(ends.iter().flatten().map(|&end| (end, outward[end])));
    }
    // A team of all vehicles forgets that one of them has far to go.
    let routes = network.problem().vehicles.iter().filter_map(|it| it.start.zip(it.end));
    let furthest = routes.max_by_key(|&(start, end)| matrix.get(start, end));
    if let Some((start, end)) = furthest.filter(|_| network.is_paired() && team_count == 1) {
        forced.push((start, matrix.distances(&[start], Direction::Outward, budget)?[end]));
    }
    Some(forced)
}

/// One team per end where the ends are paired and that is affordable, and else one of all.
fn teams(network: &Network) -> Vec<Team> {
    let group = |by_end: bool| {
        let mut teams = BTreeMap::<_, Team>::new();
        for vehicle in &network.problem().vehicles {
            let (starts, ends) = teams.entry(vehicle.end.filter(|_| by_end)).or_default();
            starts.insert(vehicle.start);
            ends.insert(vehicle.end);
        }
        teams.into_values().collect::<Vec<_>>()
    };
    let apart = group(network.is_paired());
    let cells = apart.len().saturating_mul(network.matrix().size().pow(2));
    if cells <= MOST_CELLS_READ { apart } else { group(false) }
}
