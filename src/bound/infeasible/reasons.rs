//! Says why no plan exists, in the user's terms.

use crate::model::notation::worded;
use crate::model::wording::{self, counted};
use crate::model::{
    Amount, Cost, Error, ErrorKind, FORBIDDEN, Location, Network, Node, Problem, Scale,
};

/// How many locations a reason names before it only counts the rest.
const MOST_NAMED: usize = 5;

pub(in crate::bound) fn impossible(reason: impl Into<String>) -> Error {
    Error::new(ErrorKind::Impossible, reason)
}

pub(in crate::bound) fn quoted(problem: &Problem, location: Location) -> String {
    format!("'{}'", problem.names[location].escape_debug())
}

/// The first few of these stops and starts.
pub(in crate::bound) fn named(network: &Network, nodes: &[Node]) -> String {
    let name = |&node: &Node| match network.origin(node) {
        Some(location) => quoted(network.problem(), location),
        None => "an open start".into(),
    };
    let rest = (nodes.len() > MOST_NAMED).then(|| format!("{} more", nodes.len() - MOST_NAMED));
    nodes.iter().take(MOST_NAMED).map(name).chain(rest).collect::<Vec<_>>().join(", ")
}

/// "vehicle 'van'", or "each vehicle" where the fleet is unlimited.
pub(in crate::bound) fn vehicle_named(problem: &Problem, vehicle: usize) -> String {
    match problem.auto_vehicles {
        true => "each vehicle".into(),
        false => format!("vehicle {}", wording::quoted(&problem.vehicles[vehicle].name)),
    }
}

/// Whole units in the user's numbers.
pub(in crate::bound) fn in_words(scale: Scale, units: i128) -> String {
    let amount = match scale {
        Scale::Decimals(decimals) => Amount::Exact { units, decimals },
        Scale::Real(one) => Amount::Real(units as f64 / one),
    };
    worded(amount, None)
}

/// Digit for digit, since in hours and minutes two costs that differ can read the same.
pub(in crate::bound) fn cost_in_words(network: &Network, units: Cost) -> String {
    let problem = network.problem();
    let number = in_words(problem.costs.scale(), units.into());
    problem
        .context
        .unit
        .map_or_else(|| number.clone(), |unit| format!("{number} {}", unit.symbol()))
}

/// The reason where an exact search has found no plan.
pub(in crate::bound) fn no_way_at_all(network: &Network) -> Error {
    let reason = "every way to share out and order the stops";
    if !network.has_route_limits() {
        return with_remedy(network, format!("{reason} takes a forbidden arc"));
    }
    let has_forbidden_arc = |from| network.nodes().any(|to| network.travel(from, to) == FORBIDDEN);
    let or = if network.nodes().any(has_forbidden_arc) { " or takes a forbidden arc" } else { "" };
    impossible(format!("{reason} breaks a limit{or}")).fix("add vehicles, or loosen the limits")
}

/// The reason where the arcs out of `nodes` reach fewer nodes than they number.
pub(in crate::bound) fn explain_blocked(network: &Network, nodes: &[Node]) -> Error {
    let is_shut_out = |&to: &Node| network.nodes().all(|from| network.cost(from, to).is_none());
    let dead_end = network.nodes().find(is_shut_out).and_then(|node| network.destination(node));
    let mut nodes = nodes.to_vec();
    nodes.sort_unstable();
    let (count, names) = (nodes.len(), named(network, &nodes));
    let reason = match dead_end {
        Some(location) => format!("no way leads to {}", quoted(network.problem(), location)),
        None if count == 1 => format!("no way leads on from {names}"),
        None => {
            let has_start = nodes.iter().any(|&node| network.is_depot(node));
            let kind = if has_start { "stops and starts" } else { "stops" };
            let places = counted(count - 1, "place");
            format!("these {count} {kind} ({names}) can be left towards only {places}")
        }
    };
    with_remedy(network, reason)
}

pub(in crate::bound) fn with_remedy(network: &Network, reason: impl Into<String>) -> Error {
    impossible(reason).fix(match network.problem().may_revisit() {
        true => "allow more arcs",
        false => "allow more arcs, or let routes revisit locations",
    })
}

/// Why a task cannot be served, and what would change that.
pub(super) type Obstacle = (String, &'static str);
