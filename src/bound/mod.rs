//! Lower bounds, proofs of impossibility and exact search. Nothing here may ever claim too much.

mod entries;
mod exact;
mod fleet_size;
mod infeasible;
mod lagrangian;
mod limits;
mod longest;
mod lp;
mod routes;
mod teams;

use self::infeasible::{reach, reasons};
use self::longest::forced_drives::dearest_forced_drive;
use crate::graph::{Assignment, Unsolved};
use crate::model::certificate::{Argument, Duals, Evidence, Tree};
use crate::model::{Budget, Cost, Error, FORBIDDEN, Network, Objective};

pub(crate) use entries::entry_bound;
pub(crate) use exact::enumeration::solve_by_routes;
pub(crate) use exact::subsets::solve_if_small;
pub(crate) use fleet_size::{FleetSize, fleet_size};
pub(crate) use infeasible::hopeless::hopeless_jobs;
pub(crate) use infeasible::too_late::check_hours;
pub(crate) use lagrangian::ascent::Ascent;
pub(crate) use lagrangian::effort::Effort;
pub(crate) use lagrangian::geometric::geometric_bound;
pub(crate) use limits::check_counts;
pub(crate) use longest::regions::count_routes;
pub(crate) use lp::{BranchAndCut, PaperLp, Slice, Start, paper_lp};
pub(crate) use routes::{RouteBound, Standing, route_bound};

pub(crate) struct Relaxation {
    /// No plan has a lower value.
    pub(crate) value: Cost,
    /// The evidence for `value`.
    pub(crate) argument: Argument,
    /// The cheapest cover by paths and cycles, as far as the budget let it be solved. It leaves out
    /// an unlimited fleet's spare vehicles, so its own bound is none to report.
    pub(crate) cover: Assignment,
}

/// Bounds the objective. Stopped at any moment, it gives a weaker bound that is still valid.
///
/// # Errors
/// If it finds that no plan exists.
pub(crate) fn relax(network: &Network, budget: &Budget) -> Result<Relaxation, Error> {
    relax_from(Assignment::of(network), network, budget)
}

/// The same, going on from a `cover` that was begun on `network`.
pub(crate) fn relax_from(
    mut cover: Assignment,
    network: &Network,
    budget: &Budget,
) -> Result<Relaxation, Error> {
    reach::check(network, budget)?;
    limits::check_drives(network, budget)?;
    if let Err(Unsolved::Blocked(nodes)) = cover.solve(network, budget)
        && network.spare_vehicles() == 0
    {
        return Err(reasons::explain_blocked(network, &nodes));
    }
    relaxation_of(cover, network, budget)
}

/// The bound from the duals that `cover` has now, solved or not.
pub(crate) fn relaxation_of(
    cover: Assignment,
    network: &Network,
    budget: &Budget,
) -> Result<Relaxation, Error> {
    let total = cover_total(network, &cover).clamp(0, Cost::MAX.into()) as Cost;
    limits::check_total(network, total)?;
    let forced = match network.objective() {
        Objective::Total => Argument::default(),
        Objective::Longest => dearest_forced_drive(network, budget)?,
    };
    let rows = network.nodes().map(|node| cover.row_dual(node)).collect();
    let duals = Tree::default().closed_by(Duals { scale: 1, rows, cuts: Vec::new() });
    let argument =
        Argument::default().or_stronger(forced).or_stronger(argue(network, total, duals));
    Ok(Relaxation { value: argument.bound, argument, cover })
}

/// What the duals of `cover` add up to, with those of the spare vehicles. No total is lower.
fn cover_total(network: &Network, cover: &Assignment) -> i128 {
    let last = teams::last_depot(network);
    let each =
        cover.column_duals().last().map_or(0, |column_dual| cover.row_dual(last) - column_dual);
    i128::from(cover.lower_bound()) + network.spare_vehicles() as i128 * i128::from(each.min(0))
}

/// The bound on the total from duals that add up to `paid`, which is times `scale`. Totals are whole
/// numbers of units, so it rounds up.
fn total_from_duals(paid: i128, scale: Cost) -> Cost {
    (paid.max(0) as u128).div_ceil(scale as u128).min(FORBIDDEN as u128) as Cost
}

/// The bound on the objective that follows from a bound on the total of the arcs.
pub(crate) fn from_total(network: &Network, total: Cost) -> Cost {
    match network.objective() {
        Objective::Total => total,
        Objective::Longest => (total as u64).div_ceil(teams::fleet_size(network) as u64) as Cost,
    }
}

/// The same, where `tree` is the evidence for `total`.
fn argue(network: &Network, total: Cost, tree: Tree) -> Argument {
    // Duals that add up to less than 0 do not show even that.
    if total == 0 {
        return Argument::default();
    }
    let evidence = Evidence::Tree(teams::with_spares(network, tree));
    Argument { bound: from_total(network, total), evidence }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Evaluator;
    use crate::testing::{brute_force, random_problem, unlimited};

    #[test]
    fn a_bound_of_0_is_confirmed_whatever_its_duals_are() {
        let costs = crate::Costs::from_rows(&[[0, 1, 1], [1, 0, 1], [1, 1, 0]]).unwrap();
        let problem = crate::Problem::builder(costs).build().unwrap();
        let poor = Duals { scale: 1, rows: vec![50, 0, 0], cuts: Vec::new() };
        let argument = argue(&Network::new(&problem), 0, Tree::default().closed_by(poor));
        assert!(crate::testing::is_confirmed(&problem, argument));
    }

    #[test]
    fn bounds_and_exact_search_agree_with_brute_force() {
        let mut rng = fastrand::Rng::with_seed(4);
        let (mut impossible, mut tight, mut raised) = (0, 0, 0);
        for case in 0..3000 {
            let size = rng.usize(1..8);
            let problem = random_problem(&mut rng, size, 4);
            let network = Network::new(&problem);
            let exact = solve_if_small(&network, &unlimited()).unwrap();
            let bound = check_counts(&problem).and_then(|()| relax(&network, &unlimited()));
            let Some((optimum, least_total)) = brute_force(&problem) else {
                assert!(exact.is_err(), "case {case}");
                impossible += 1;
                continue;
            };
            let exact = exact.unwrap();
            let score = Evaluator::new(&network).score(&exact);
            assert_eq!(
                (score.faults, score.value, score.total),
                (0, optimum, least_total),
                "case {case}"
            );
            let bound = bound.unwrap();
            assert!(bound.value <= optimum, "case {case}");
            let mut listed = Assignment::of(&network);
            listed.list_arcs(&network, &unlimited()).unwrap();
            let rough = relaxation_of(listed, &network, &unlimited()).unwrap();
            assert!(rough.value <= optimum, "case {case}");
            let solved = Ascent::new(&network, &bound.cover, &unlimited()).unwrap();
            let mut ascents = [solved, Ascent::of_listed(&network, &rough.cover)];
            for ascent in &mut ascents {
                let effort = Effort { steps: rng.usize(1..40), share: 1.0 };
                ascent.run(&network.successors(&exact), effort, &unlimited());
                assert!(ascent.lower_bound() <= least_total, "case {case}");
                assert!(crate::testing::is_confirmed(&problem, ascent.argument()), "case {case}");
            }
            raised += usize::from(ascents[0].lower_bound() > bound.cover.lower_bound());
            tight += usize::from(bound.value == optimum);
        }
        assert!(impossible > 100 && tight > 1000 && raised > 100, "{impossible} {tight} {raised}");
    }
}
