//! Confirms a certificate's lower bound in whole-number arithmetic, with no solver and no LP.
//!
//! Soundness rests on these files alone. The fingerprint only gives a mix-up a clear message.

mod arcs;
mod cuts;
mod drives;
mod duals;
mod exhaustive;
mod labels;
mod needs;
mod paths;
mod routes;
#[cfg(test)]
mod tests;
mod tree;
mod workload;

use super::walks::Walks;
use super::{Fate, Relaxation, radial_bound, rejected};
use crate::model::certificate::{Argument, Evidence};
use crate::model::{Amount, Certificate, Error, FORBIDDEN, Legs, Matrix, Objective, Problem};

/// Checks that `certificate` is for `problem` and shows all that it claims. Returns the confirmed
/// bound: no plan has a lower value.
///
/// # Errors
/// [`ErrorKind::Rejected`](crate::ErrorKind::Rejected), with the first fault that was found.
pub fn verify_certificate(problem: &Problem, certificate: &Certificate) -> Result<f64, Error> {
    confirmed_bound(problem, certificate).map(Amount::to_f64)
}

/// The same, with all its digits.
pub(crate) fn confirmed_bound(
    problem: &Problem,
    certificate: &Certificate,
) -> Result<Amount, Error> {
    if !problem.has_fingerprint(certificate.fingerprint) {
        let uncapped = || Some(Problem { costs: problem.costs.uncapped()?, ..problem.clone() });
        let as_in_version_1 = problem.on_whole_table().or_else(uncapped).ok_or_else(|| {
            rejected("the certificate is for another problem")
                .fix("give the costs, the fleet and the settings that it was made with")
        })?;
        return confirmed_bound(&as_in_version_1, certificate);
    }
    Walks::of(problem).map_or(Ok(()), |graph| graph.check_tables())?;
    let (claimed, shown) =
        (certificate.lower_bound(), problem.costs.amount(certificate.argument.bound));
    if claimed > shown.to_f64() {
        return Err(rejected(format!(
            "the certificate claims a bound of {claimed}, but its evidence is for {shown}"
        )));
    }
    check_relaxed(problem, &certificate.argument).map_err(|fault| {
        rejected(format!("the certificate does not show a bound of {shown}: {fault}"))
    })?;
    Ok(shown)
}

/// The evidence speaks of the problem's relaxation.
fn check_relaxed(problem: &Problem, argument: &Argument) -> Result<(), Error> {
    let is_on_routes = matches!(argument.evidence, Evidence::Radial | Evidence::Routes(_));
    let needs_paths = problem.revisit && (is_on_routes || !problem.rules().are_on_arcs());
    let paths = needs_paths.then(|| arcs::shortest_paths(problem).concat());
    let largest = paths.iter().flatten().copied().filter(|&cost| cost != FORBIDDEN).max();
    let paths = paths.map(|cells| Matrix::from_units(problem.costs.size(), cells));
    let legs = match paths.as_ref().zip(largest) {
        Some((costs, largest_cost)) => Legs { problem, costs, largest_cost },
        None => Legs::direct(problem),
    };
    let relaxation = Relaxation::of(&legs);
    // The relaxation of a problem on arcs is the problem itself.
    let is_copy = relaxation.is_exact && !problem.rules().are_on_arcs();
    let on = |legs: &Legs| check(&relaxation.problem, legs, argument);
    match is_copy {
        // Whole routes may have been priced on either, and both are sound.
        true => on(&Legs::direct(&relaxation.problem))
            .or_else(|fault| if is_on_routes { on(&legs) } else { Err(fault) }),
        false => on(&legs),
    }
}

/// Evidence from whole routes speaks of the `legs`, and all else of the relaxed `problem`.
fn check(
    problem: &Problem,
    legs: &Legs,
    Argument { bound, evidence }: &Argument,
) -> Result<(), Error> {
    let of_total = || require(problem.objective == Objective::Total, "its evidence is for a total");
    let shown = match evidence {
        Evidence::Trivial => 0,
        Evidence::Radial => of_total().map(|()| {
            radial_bound(legs, &Vec::from_iter(legs.problem.jobs().iter().map(Fate::of)), &|| false)
        })?,
        Evidence::Routes(proof) => routes::bound(legs, proof)?,
        Evidence::ForcedDrive(location) => drives::forced(problem, *location)?,
        Evidence::Exhaustive => exhaustive::optimum(problem)?,
        Evidence::Tree(tree) => return tree::refute(problem, tree, bound.saturating_sub(1)),
    };
    require(*bound <= shown, "its evidence gives less")
}

fn require(holds: bool, fault: &str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(rejected(fault)) }
}

/// The result of a checked operation.
fn exact(result: Option<i128>) -> Result<i128, Error> {
    result.ok_or_else(|| rejected("its numbers are too large"))
}
