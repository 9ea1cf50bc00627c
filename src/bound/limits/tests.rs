//! Each method on its own, under every mix of limits, against a brute force.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::check_counts;
use crate::bound::{
    Ascent, BranchAndCut, Effort, Slice, Start, count_routes, relax, solve_if_small,
};
use crate::model::certificate::{Argument, Evidence};
use crate::model::{Certificate, Cost, Error, Evaluator, Network, Node, Objective, Problem};
use crate::testing::{brute_force, is_confirmed, mutate, random_limited_problem, unlimited};
use crate::{Costs, Options, ProblemBuilder, Vehicle, solve, verify_certificate};

fn assert_honest(rng: &mut Rng, problem: &Problem, argument: Argument, optimum: Option<Cost>) {
    assert!(is_confirmed(problem, argument.clone()), "{problem:?} {argument:?}");
    let Some(optimum) = optimum else { return };
    assert!(argument.bound <= optimum, "{problem:?} {argument:?}");
    let mut forged = Argument { bound: optimum + 1, ..argument };
    for _ in 0..6 {
        assert!(!is_confirmed(problem, forged.clone()), "{problem:?} {forged:?}");
        if let Evidence::Tree(tree) = &mut forged.evidence {
            mutate(rng, tree);
        }
    }
}

fn assert_survives_a_file(problem: &Problem, argument: Argument) {
    let (fingerprint, lower_bound) = (problem.fingerprint(), problem.costs.amount(argument.bound));
    let (certificate, folder) =
        (Certificate { fingerprint, lower_bound, argument }, tempfile::tempdir().unwrap());
    let path = folder.path().join("proof.json");
    certificate.save(&path).unwrap();
    assert_eq!(crate::read_certificate(&path).unwrap().argument, certificate.argument);
}

/// Runs every method that needs no search, and notes those that raised the bound.
fn bound_by_turns(
    rng: &mut Rng,
    problem: &Problem,
    optimum: Option<Cost>,
    helped: &mut Vec<&'static str>,
) -> Result<(), Error> {
    let (network, budget) = (Network::new(problem), unlimited());
    check_counts(problem)?;
    let relaxation = relax(&network, &budget)?;
    assert_honest(rng, problem, relaxation.argument, optimum);
    let Some(mut ascent) = Ascent::new(&network, &relaxation.cover, &budget) else { return Ok(()) };

    let finite = Problem { auto_vehicles: false, ..problem.clone() };
    let best = solve_if_small(&Network::new(&finite), &budget).and_then(Result::ok);
    let plan: Option<Vec<Node>> = best.as_ref().map(|routes| network.successors(routes));
    if let Some((plan, best)) = plan.as_ref().zip(best).filter(|_| rng.bool()) {
        ascent.run(plan, Effort { steps: 40, share: 1.0 }, &budget);
        assert_honest(rng, problem, ascent.argument(), optimum);
        let value = Evaluator::new(&network).score(&best).value;
        if let Some(counted) = count_routes(&ascent, ascent.argument().bound, value, &budget) {
            assert_honest(rng, problem, counted, optimum);
            helped.push("route counts");
        }
    }
    for _ in 0..2 {
        let before = ascent.lower_bound();
        ascent.heed_limits(None, Effort { steps: rng.usize(1..80), share: 1.0 }, &budget)?;
        assert_honest(rng, problem, ascent.argument(), optimum);
        helped.extend((ascent.lower_bound() > before).then_some("ascent"));
    }
    if problem.objective == Objective::Longest {
        return Ok(());
    }

    let (cover, arcs, sets) = (&relaxation.cover, Vec::new(), Vec::new());
    let start = Start { network: &network, cover, arcs, sets, total: None };
    let mut tree = BranchAndCut::new(&start, &budget);
    while !tree.is_finished() {
        tree.advance(&mut Slice::of_pivots(&budget, rng.u64(1..2000)), |_| false);
        assert_honest(rng, problem, tree.argument(), optimum);
    }
    if let Evidence::Tree(evidence) = tree.argument().evidence
        && evidence.cuts.iter().any(|cut| cut.is_path)
    {
        assert_survives_a_file(problem, tree.argument());
        helped.push("paths");
    }
    tree.check_possible()?;
    assert_eq!(Some(tree.lower_bound()), optimum, "{problem:?}");
    let found = tree.take_plan().map(|routes| Evaluator::new(&network).score(&routes));
    let found = found.map(|score| (score.faults, Some(score.value)));
    assert!(found == Some((0, optimum)) || network.spare_vehicles() > 0, "{problem:?}");
    helped.extend((network.spare_vehicles() > 0).then_some("spares"));
    Ok(())
}

fn check_seeds(seeds: std::ops::Range<u64>, most_locations: usize) {
    let mut helped = Vec::new();
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let size = rng.usize(1..most_locations + 1);
        let problem = random_limited_problem(&mut rng, size, 4);
        let optimum = brute_force(&problem).map(|(value, _)| value);
        if let Err(error) = bound_by_turns(&mut rng, &problem, optimum, &mut helped) {
            assert_eq!(optimum, None, "seed {seed}: {error}");
            helped.push("refusal");
        }
    }
    let often = |kind: &&str| helped.iter().filter(|other| other == &kind).count() >= 10;
    let often: BTreeSet<_> = helped.iter().copied().filter(often).collect();
    assert_eq!(often, ["ascent", "paths", "refusal", "route counts", "spares"].into());
}

#[test]
fn no_method_passes_the_optimum_and_the_tree_reaches_it() {
    check_seeds(0..700, 9);
}

#[test]
#[ignore = "the same on 10,000 smaller problems"]
fn no_method_passes_the_optimum_on_many_problems() {
    rayon::join(|| check_seeds(700..5700, 7), || check_seeds(5700..10_700, 7));
}

/// A depot and then `stops` stops along a road, 10 apart.
fn along_a_road(stops: u8) -> ProblemBuilder {
    let row = |from: u8| (0..=stops).map(|to| 10 * u16::from(from.abs_diff(to))).collect();
    let rows: Vec<Vec<u16>> = (0..=stops).map(row).collect();
    Problem::builder(Costs::from_rows(&rows).unwrap())
}

#[test]
fn each_reason_speaks_in_the_users_numbers() {
    let loaded = |demands: &[f64], vehicles| {
        let demands = [&[0.0], demands].concat();
        along_a_road(demands.len() as u8 - 1).demands(demands).vehicles(vehicles).capacity(10.0)
    };
    let unlike = [Vehicle::new().name("van").max_route(50.0), Vehicle::new().max_stops(0)];
    let sizes = [10.0, 4.0, 4.0].map(|size| Vehicle::new().capacity(size));
    let cost = |from, to| if from == 0 || to == 0 { 100 } else { 10 };
    let rows: Vec<Vec<u8>> =
        (0..31).map(|from| (0..31).map(|to| cost(from, to)).collect()).collect();
    let far_village = Problem::builder(Costs::from_rows(&rows).unwrap());
    for (builder, reason) in [
        (loaded(&[9.5, 8.0, 3.0], 2), "demand 20.5 exceeds the fleet's 20"),
        (loaded(&[1.0, 11.0], 5), "'2' has demand 11, but no vehicle holds more than 10"),
        (loaded(&[11.0; 30], 1).auto_vehicles(), "'1' has demand 11, but no vehicle holds"),
        (loaded(&[6.0; 3], 2), "3 stops have demand 6 or more, but the fleet has room for 2 of"),
        (loaded(&[8.0, 8.0, 5.0, 3.0, 3.0], 3), "2 of them can share a vehicle with no other"),
        (loaded(&[6.0, 6.0], 1).min_stops(2), "holds 10, but even the lightest have demand 12"),
        (
            along_a_road(3).demands([0, 6, 5, 1]).fleet(sizes),
            "2 stops have demand 5 or more, 11 in all, but the vehicles that are large enough hold 10",
        ),
        (
            along_a_road(7).vehicles(2).max_stops(3),
            "the fleet can make 6 stops, at most 3 per vehicle, but the problem has 7",
        ),
        (
            along_a_road(7).min_stops(3).max_stops(2),
            "vehicle '1' needs 3 stops, but may make only 2",
        ),
        (
            along_a_road(30).auto_vehicles().service(5.0).max_route(604.0),
            "a route through '30' costs at least 605, but may cost only 604",
        ),
        (along_a_road(3).fleet(unlike), "the nearest, vehicle 'van', needs 60, but its route may"),
        (
            along_a_road(4).fleet([Vehicle::new().end(4)]).max_route(39.0),
            "vehicle '1' needs 40 just to get from '0' to '4', but its route may cost only 39",
        ),
        (
            along_a_road(30).vehicles(2).service(100.0).max_route(1000.0).fixed_cost(7.0),
            "but 2 routes may cost only 2000",
        ),
        (far_village.vehicles(4).max_route(250.0), "4 routes cannot serve all 30 stops"),
    ] {
        let options = Options::new().threads(1).iterations(20_000);
        let error = solve(&builder.build().unwrap(), &options).unwrap_err();
        assert_eq!(error.kind(), crate::ErrorKind::Impossible, "{error}");
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn a_certificate_for_other_limits_is_rejected() {
    let base = || along_a_road(4).vehicles(3).demands([0, 1, 2, 3, 4]).capacity(5.0);
    let plan = solve(&base().build().unwrap(), &Options::new().certificate(true)).unwrap();
    let certificate = plan.certificate().unwrap();
    assert_eq!(verify_certificate(&base().build().unwrap(), certificate), Ok(plan.value()));
    for other in [
        base().capacity(6.0),
        base().demands([0, 2, 1, 3, 4]),
        base().max_stops(3),
        base().min_stops(1),
        base().max_route(500.0),
        base().service(1.0),
        base().fixed_cost(1.0),
        base().auto_vehicles(),
    ] {
        let error = verify_certificate(&other.build().unwrap(), certificate).unwrap_err();
        assert!(error.to_string().contains("another problem"), "{error}");
    }
}
