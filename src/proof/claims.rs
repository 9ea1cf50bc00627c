//! Compares what a plan says of itself with what the checker found.

use super::{Tally, Verified, rejected};
use crate::model::wording::{counted, quoted};
use crate::model::{
    Amount, Error, FleetVehicle, Location, Problem, StatedPlan, StatedRoute, StatedVisit, Status,
};

/// A share of a sum that adding floats in another order may lose.
const RELATIVE_TOLERANCE: f64 = 1e-9;

/// How far a stated gap may be from its definition: enough for one that is written to six places.
const GAP_TOLERANCE: f64 = 1e-6;

/// How far a claim may be from `actual`. For exact costs it is never as much as one unit.
pub(super) fn tolerance(actual: Amount) -> f64 {
    let relative = RELATIVE_TOLERANCE * actual.to_f64();
    match actual {
        Amount::Exact { decimals, .. } => relative.min(0.25 / 10f64.powi(decimals.into())),
        Amount::Real(_) => relative,
    }
}

pub(super) fn check_amount(what: &str, claimed: Option<f64>, actual: Amount) -> Result<(), Error> {
    match claimed.filter(|claimed| (claimed - actual.to_f64()).abs() > tolerance(actual)) {
        Some(claimed) => {
            Err(rejected(format!("the stated {what} is {claimed}, but it comes to {actual}")))
        }
        None => Ok(()),
    }
}

/// The rows of `route` are known to exist.
pub(super) fn check_route(
    problem: &Problem,
    index: usize,
    route: &StatedRoute,
    tally: &Tally,
) -> Result<(), Error> {
    if let Some(names) =
        route.names.as_ref().filter(|_| !route.path.is_empty() || route.visits.is_none())
    {
        if names.len() != route.path.len() {
            let (names, rows) = (counted(names.len(), "name"), route.path.len());
            return Err(rejected(format!("it has {names} for a path of {rows}")));
        }
        if let Some((stated, &row)) =
            names.iter().zip(&route.path).find(|&(name, &row)| *name != problem.names[row])
        {
            let (stated, actual) = (quoted(stated), quoted(&problem.names[row]));
            let row = problem.number(Location::new(row));
            return Err(rejected(format!("row {row} is named {actual}, not {stated}")));
        }
    }
    // Any label will do, unless it hands the route to a vehicle that cannot drive it.
    if let (Some(label), Some(own)) = (&route.vehicle, problem.vehicles.get(index))
        && *label != own.name
    {
        let is_unlike = |other: &FleetVehicle| !other.is_like(own);
        if problem.vehicles.iter().any(|other| other.name == *label && is_unlike(other)) {
            let (label, own) = (quoted(label), quoted(&own.name));
            return Err(rejected(format!(
                "it names vehicle {label}, but it is the route of {own}"
            )));
        }
    }
    check_amount("cost", route.cost, tally.cost)?;
    check_amount("load", route.load, tally.load)?;
    check_amount("distance", route.distance.filter(|_| tally.has_distance), tally.distance)?;
    check_amount("fixed cost", route.fixed_cost, tally.fixed_cost)
}

pub(super) fn check_plan(plan: &StatedPlan, verified: &Verified) -> Result<(), Error> {
    let claims = &plan.claims;
    // The claims are about the plan's own objective, even where it is scored by another.
    let objective = plan.settings.objective.unwrap_or(verified.objective);
    let value = objective.choose(verified.total, verified.longest);
    claims.unserved.iter().try_for_each(|it| check_unserved(it, &verified.unserved))?;
    check_amount("value", claims.value, value)?;
    check_amount("total", claims.total, verified.total)?;
    check_amount("longest route", claims.longest, verified.longest)?;

    let is_optimal = claims.status == Some(Status::Optimal);
    if verified.extra_routes > 0 {
        return match is_optimal || claims.gap.is_some() {
            true => Err(rejected(
                "a plan with more routes than vehicles has no gap, and is never optimal",
            )),
            false => Ok(()),
        };
    }
    let Some(bound) = claims.lower_bound else { return Ok(()) };
    let excess = value.to_f64() - bound;
    if excess < -tolerance(value) {
        return Err(rejected(format!(
            "the lower bound {bound} is above the plan's own value, {value}"
        )));
    }
    if is_optimal && excess > tolerance(value) {
        return Err(rejected(format!(
            "the plan is called optimal, but its lower bound {bound} is below its value, {value}"
        )));
    }
    let gap = if excess > 0.0 { excess / bound } else { 0.0 };
    let is_wrong = |stated: &f64| (stated - gap).abs() > GAP_TOLERANCE * stated.max(1.0);
    match claims.gap.filter(is_wrong) {
        Some(stated) => Err(rejected(format!("the stated gap is {stated}, but it comes to {gap}"))),
        None => Ok(()),
    }
}

/// Compares what the `visits` say is on board with the `loads`, by kind and then by halt.
pub(super) fn check_on_board(loads: &[Vec<Amount>], visits: &[StatedVisit]) -> Result<(), Error> {
    let mut place = 0;
    visits.iter().try_for_each(|visit| {
        place += usize::from(visit.role.is_call());
        visit.on_board.iter().flatten().enumerate().try_for_each(|(kind, &claim)| {
            let loads = loads.get(kind).map_or(&[][..], Vec::as_slice);
            let load = loads.get(place).copied().unwrap_or(Amount::ZERO);
            let peak = loads.iter().copied().fold(load, Amount::max);
            check_amount(
                "load on board",
                Some(claim).filter(|it| (it - load.to_f64()).abs() > tolerance(peak)),
                load,
            )
        })
    })
}

/// Compares the `stated` names of the work that is left out with the `actual` ones.
fn check_unserved(stated: &[String], actual: &[String]) -> Result<(), Error> {
    let [stated, actual] = [stated, actual].map(std::collections::BTreeSet::from_iter);
    match (stated.difference(&actual).next(), actual.difference(&stated).next()) {
        (Some(name), _) => {
            Err(rejected(format!("it lists {} as unserved, which it is not", quoted(name))))
        }
        (_, Some(name)) => Err(rejected(format!(
            "it leaves out {}, but does not list it as unserved",
            quoted(name)
        ))),
        _ => Ok(()),
    }
}
