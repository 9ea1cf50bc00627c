//! What the theorems ask of the costs, tested on just the arcs that some route can use.
//!
//! No route enters a location that is only a start, leaves one that is only an end, or touches one
//! that is left out. It goes straight from a start to an end only where a vehicle may stay idle
//! that way. The [`Metric`](super::metric::Metric) never reads the other arcs.

use std::collections::BTreeSet;

use crate::graph::triangle::{self, Triangles};
use crate::model::{Budget, Cost, Error, FORBIDDEN, Location, Network};

/// Costs that were computed as floats may miss the triangle inequality in their last few bits.
const FLOAT_NOISE_BITS: u32 = f64::MANTISSA_DIGITS - 3;

struct UsableArcs {
    /// By location: whether it is a stop, a start and an end.
    is_stop: Vec<bool>,
    is_start: Vec<bool>,
    is_end: Vec<bool>,
    /// The locations that are no stops.
    others: Vec<Location>,
    /// The only arcs from a start to an end that count. `None` where all do.
    idle_drives: Option<BTreeSet<(Location, Location)>>,
}

impl UsableArcs {
    fn new(network: &Network) -> Self {
        let (problem, size) = (network.problem(), network.matrix().size());
        let marked = |locations: &mut dyn Iterator<Item = Location>| {
            let mut marks = vec![false; size];
            locations.for_each(|location| marks[location] = true);
            marks
        };
        let (fleet, may_idle) = (problem.vehicles.iter(), network.may_idle(network.depot_of(0)));
        let own_drives = fleet.clone().filter(|_| may_idle).filter_map(|it| it.start.zip(it.end));
        let is_stop = marked(&mut problem.stops.iter().copied());
        Self {
            is_start: marked(&mut fleet.clone().filter_map(|vehicle| vehicle.start)),
            is_end: marked(&mut fleet.filter_map(|vehicle| vehicle.end)),
            others: locations(network).filter(|&location| !is_stop[location]).collect(),
            is_stop,
            idle_drives: (network.is_paired() || !may_idle).then(|| own_drives.collect()),
        }
    }

    fn contains(&self, from: Location, to: Location) -> bool {
        match (self.is_stop[from], self.is_stop[to], &self.idle_drives) {
            (false, false, Some(drives)) => drives.contains(&(from, to)),
            (leaves_stop, enters_stop, _) => {
                (leaves_stop || self.is_start[from]) && (enters_stop || self.is_end[to])
            }
        }
    }

    /// The heads of the arcs out of `from` that no route can use.
    fn ignored_from(&self, from: Location) -> Vec<Location> {
        match self.is_stop[from] || self.is_start[from] {
            true => self.others.iter().copied().filter(|&to| !self.contains(from, to)).collect(),
            false => (0..self.is_stop.len()).map(Location::new).collect(),
        }
    }
}

fn locations(network: &Network) -> impl Iterator<Item = Location> + Clone + use<> {
    (0..network.matrix().size()).map(Location::new)
}

/// The paper's graph is complete.
pub(crate) fn refuse_forbidden_arcs(network: &Network) -> Result<(), Error> {
    let (problem, matrix, usable) = (network.problem(), network.matrix(), UsableArcs::new(network));
    let mut row = vec![0; matrix.size()];
    let forbidden_from = |from| {
        matrix.fill_row(from, Location::new(0), &mut row);
        let is_missed = |&to: &Location| row[to] == FORBIDDEN && usable.contains(from, to);
        Some([from, locations(network).find(is_missed)?])
    };
    // Coordinates forbid nothing, and may be too many to read.
    let mut rows = locations(network).filter(|_| matrix.coordinates().is_none());
    let Some(arc) = rows.find_map(forbidden_from) else { return Ok(()) };
    let [from, to] = arc.map(|location| problem.names[location].escape_debug());
    let cause =
        format!("the paper's methods need every arc, but there is no way from '{from}' to '{to}'");
    Err(Error::bad_input(cause).fix(match problem.may_revisit() {
        true => "use the default method, --method auto",
        false => "use the default method, --method auto, or try --revisit",
    }))
}

pub(super) fn triangles(network: &Network, budget: &Budget) -> Triangles {
    if network.problem().may_revisit() {
        return Triangles::Hold;
    }
    let usable = UsableArcs::new(network);
    let ignored = |from| usable.ignored_from(from);
    triangle::check(network.matrix(), ignored, network.largest_cost(), slack(network), budget)
}

/// What a detour may seem to save through rounding, which takes less than one unit from each leg.
pub(super) fn slack(network: &Network) -> Cost {
    match network.problem().costs.is_exact() {
        true => 0,
        false => 2 + (network.largest_cost() >> FLOAT_NOISE_BITS),
    }
}

/// Two locations whose costs differ by direction. If the budget runs out there seem to be none,
/// but then no algorithm gets to run either.
pub(super) fn asymmetric_pair(network: &Network, budget: &Budget) -> Option<[Location; 2]> {
    let (matrix, usable) = (network.matrix(), UsableArcs::new(network));
    locations(network).take_while(|_| !budget.is_halted()).find_map(|from| {
        let differs = |&to: &Location| {
            matrix.get(from, to) != matrix.get(to, from)
                && usable.contains(from, to)
                && usable.contains(to, from)
        };
        Some([from, locations(network).skip(from.index()).find(differs)?])
    })
}
