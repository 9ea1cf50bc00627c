//! Proves a problem impossible where its routes cannot be short enough.

use crate::bound::infeasible::reasons::{cost_in_words, impossible, named, quoted, vehicle_named};
use crate::bound::teams::{Teams, fleet_size, whole_fleet};
use crate::model::wording::counted;
use crate::model::{
    Budget, Cost, Direction, Ends, Error, FORBIDDEN, Location, Network, Node, UNLIMITED,
};

/// Where a direct drive breaks a limit, a detour may still keep it. So many stops, and so many
/// vehicles, are looked into: more proofs, against passes over the matrix for each.
const MOST_SUSPECTS: usize = 4;

const LONGER_ROUTES: &str = "raise the most that a route may cost";

/// No plan's arcs add up to more.
pub(in crate::bound) fn most_total(network: &Network) -> Cost {
    let most = |depot| network.limits(depot).max_cost + network.charge(depot);
    whole_fleet(network).map(most).fold(0, Cost::saturating_add)
}

/// Refuses a problem in which every plan's arcs add up to `total` or more, if that is too much.
pub(in crate::bound) fn check_total(network: &Network, total: Cost) -> Result<(), Error> {
    if total <= most_total(network) {
        return Ok(());
    }
    let fixed: Cost = whole_fleet(network).map(|depot| network.charge(depot)).sum();
    let [needed, allowed] =
        [total, most_total(network)].map(|it| cost_in_words(network, it - fixed));
    let fleet = counted(fleet_size(network), "route");
    Err(impossible(format!(
        "the work takes at least {needed}, but {fleet} may cost only {allowed}"
    ))
    .fix(format!("add vehicles, or {LONGER_ROUTES}")))
}

/// The reason where `stops` need more routes than the fleet has.
pub(super) fn too_few_vehicles(network: &Network, stops: &[Node]) -> Error {
    let these = match stops.len() {
        1 => named(network, stops),
        count if count == network.stop_count() => format!("all {count} stops"),
        count => format!("these {count} stops ({})", named(network, stops)),
    };
    let fleet = counted(fleet_size(network), "route");
    impossible(format!("{fleet} cannot serve {these} within the limits"))
        .fix("add vehicles, or loosen the limits")
}

/// Refuses a vehicle that cannot reach an end in time, and a stop that none can serve in time. It
/// finds nothing if the budget runs out.
pub(in crate::bound) fn check_drives(network: &Network, budget: &Budget) -> Result<(), Error> {
    if network.depots().all(|depot| network.limits(depot).max_cost == UNLIMITED) {
        return Ok(());
    }
    let leaders = Teams::alike(network).of_depots().iter().map(|team| team[0]).collect();
    let fleet = Fleet { network, leaders, budget };
    fleet.late_vehicle().or_else(|| fleet.far_stop()).map_or(Ok(()), Err)
}

struct Fleet<'a> {
    network: &'a Network<'a>,
    /// One depot of each kind.
    leaders: Vec<Node>,
    budget: &'a Budget,
}

impl Fleet<'_> {
    /// The least `cost` of an end that the vehicle of `depot` may take.
    fn nearest_end(&self, depot: Node, cost: impl Fn(Node) -> Cost) -> Cost {
        match self.network.problem().ends {
            Ends::Paired => cost(depot),
            Ends::Unpaired => self.leaders.iter().map(|&end| cost(end)).fold(FORBIDDEN, Cost::min),
        }
    }

    /// The shortest paths between `place` and a side, which may be open.
    fn paths(
        &self,
        place: Location,
        direction: Direction,
    ) -> Option<impl Fn(Option<Location>) -> Cost> {
        let distances = self.network.matrix().distances(&[place], direction, self.budget)?;
        Some(move |side: Option<Location>| side.map_or(0, |side| distances[side]))
    }

    fn late_vehicle(&self) -> Option<Error> {
        let (network, problem) = (self.network, self.network.problem());
        let is_late = |&&depot: &&Node| {
            self.nearest_end(depot, |end| network.travel(depot, end))
                > network.limits(depot).max_cost
        };
        self.leaders.iter().filter(is_late).take(MOST_SUSPECTS).find_map(|&depot| {
            let (start, most) = (network.origin(depot)?, network.limits(depot).max_cost);
            let onward = self.paths(start, Direction::Outward)?;
            let least = self.nearest_end(depot, |end| onward(network.destination(end)));
            let end = match network.destination(depot) {
                Some(end) if problem.ends == Ends::Paired => quoted(problem, end),
                _ => "an end".into(),
            };
            (most < least && least < FORBIDDEN).then(|| {
                impossible(format!(
                    "{} needs {} just to get from {} to {end}, but its route may cost only {}",
                    vehicle_named(problem, network.vehicle_of(depot)),
                    cost_in_words(network, least),
                    quoted(problem, start),
                    cost_in_words(network, most),
                ))
                .fix(LONGER_ROUTES)
            })
        })
    }

    /// Of the vehicles that can hold `stop`, the least by which `route` breaks the limit of one,
    /// and its depot.
    fn least_excess(&self, stop: Node, route: impl Fn(Node) -> Cost) -> Option<(Cost, Node)> {
        let excess = |&depot: &Node| {
            let limits = self.network.limits(depot);
            let can_hold = limits.max_stops > 0 && self.network.demand(stop) <= limits.capacity;
            can_hold.then(|| (route(depot) - limits.max_cost, depot))
        };
        self.leaders.iter().filter_map(excess).min().filter(|&(excess, _)| excess > 0)
    }

    fn far_stop(&self) -> Option<Error> {
        let network = self.network;
        let suspect = |stop: Node| {
            let direct = |depot| {
                let onward = self.nearest_end(depot, |end| network.travel(stop, end));
                network.travel(depot, stop).saturating_add(onward)
            };
            Some((self.least_excess(stop, direct)?.0, stop))
        };
        let mut suspects: Vec<_> = network.stops().filter_map(suspect).collect();
        suspects.sort_by_key(|&(excess, _)| std::cmp::Reverse(excess));
        suspects.into_iter().take(MOST_SUSPECTS).find_map(|(_, stop)| {
            let place = network.origin(stop)?;
            let (there, onward) =
                (self.paths(place, Direction::Inward)?, self.paths(place, Direction::Outward)?);
            let route = |depot| {
                let onward = self.nearest_end(depot, |end| onward(network.destination(end)));
                (there(network.origin(depot)) + network.service(stop)).saturating_add(onward)
            };
            let (_, depot) = self.least_excess(stop, route).filter(|it| route(it.1) < FORBIDDEN)?;
            let [least, most] =
                [route(depot), network.limits(depot).max_cost].map(|it| cost_in_words(network, it));
            let name = quoted(network.problem(), place);
            let reason = match self.leaders.len() {
                1 => format!(
                    "a route through {name} costs at least {least}, but may cost only {most}"
                ),
                _ => format!(
                    "no vehicle that can hold {name} can serve it in time: the nearest, {}, \
                     needs {least}, but its route may cost only {most}",
                    vehicle_named(network.problem(), network.vehicle_of(depot)),
                ),
            };
            Some(impossible(reason).fix(format!("{LONGER_ROUTES}, or leave out the stop")))
        })
    }
}
