//! No bound exceeds the optimum, however a run is cut short, and no certificate can be bent into
//! showing more than is true.

use std::time::Duration;

use fastrand::Rng;

use super::*;
use crate::model::certificate::Evidence;
use crate::model::{Certificate, ErrorKind};
use crate::testing::{
    brute_force, mutate, random_fleet, random_limited_problem, random_rows, with_random_limits,
};
use crate::{Costs, Ends, Objective, Status, verify_certificate};

/// A problem with whole, decimal or endless costs, and its optimum by brute force on whole ones.
fn problem_and_optimum(rng: &mut Rng) -> (Problem, Option<f64>) {
    let (size, vehicles) = (rng.usize(1..9), rng.usize(1..5));
    let mut rows = random_rows(rng, size);
    let fleet = random_fleet(rng, vehicles, size.min(2 * vehicles));
    let ends = [Ends::Paired, Ends::Paired, Ends::Unpaired][rng.usize(..3)];
    let objective = [Objective::Total, Objective::Longest][rng.usize(..2)];
    let (min_stops, revisit) = ([0, 0, 0, 1, 2][rng.usize(..5)], rng.u8(..5) == 0);
    let builder = |rows: &[Vec<f64>]| {
        let builder = Problem::builder(Costs::from_rows(rows).unwrap()).fleet(fleet.clone());
        builder.ends(ends).objective(objective).min_stops(min_stops)
    };
    let divisor = [1.0, 1.0, 1000.0, 3.0][rng.usize(..4)];
    let divided: Vec<Vec<f64>> =
        rows.iter().map(|row| row.iter().map(|cost| cost / divisor).collect()).collect();
    for via in (0..size).filter(|_| revisit) {
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            rows[from][to] = rows[from][to].min(rows[from][via] + rows[via][to]);
        }
    }
    let (whole, problem) = match rng.bool() {
        true => {
            (builder(&rows).build().unwrap(), builder(&divided).revisit(revisit).build().unwrap())
        }
        false => {
            let whole = with_random_limits(&mut rng.clone(), &rows, 4, &rows, 1.0, false);
            (whole, with_random_limits(rng, &rows, 4, &divided, divisor, revisit))
        }
    };
    (problem, brute_force(&whole).map(|(value, _)| value as f64 / divisor))
}

/// What a large problem goes through, which the exact search hides from a small one.
fn solve_by_search(problem: &Problem, options: &Options) -> Result<Plan, Error> {
    solve_by(auto::bound_and_search, problem, options)
}

fn assert_cannot_be_bent(rng: &mut Rng, problem: &Problem, honest: &Certificate, optimum: f64) {
    // Dividing and adding floats moves the optimum by a few bits.
    let beyond = optimum * (1.0 + 1e-14);
    let units = (beyond / problem.costs.amount(1).to_f64()).round() as Cost;
    let mut forged = honest.clone();
    forged.argument.bound = units + 1;
    for _ in 0..12 {
        assert!(verify_certificate(problem, &forged).is_err(), "{forged:?}");
        let Evidence::Tree(tree) = &mut forged.argument.evidence else { return };
        mutate(rng, tree);
    }
}

fn check_seeds(seeds: std::ops::Range<u64>) {
    let (count, mut above_zero, mut cut_short) = (seeds.end - seeds.start, 0, 0);
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let (problem, optimum) = problem_and_optimum(&mut rng);
        let options = Options::new().threads(1).seed(seed).certificate(true);
        let magnitude = 1 << rng.u8(..13);
        let options = match rng.bool() {
            true => options.iterations(rng.u64(..magnitude)),
            false => options.time_limit(Duration::from_micros(rng.u64(..magnitude))),
        };
        let solved = match rng.u8(..6) {
            0 => solve(&problem, &options),
            1 => solve(&problem, &options.method(Method::Approx)),
            _ => solve_by_search(&problem, &options),
        };
        let plan = match solved.map_err(|error| (error.kind(), error)) {
            Ok(plan) => plan,
            Err((ErrorKind::Impossible, _)) if optimum.is_none() => continue,
            Err((ErrorKind::NoPlanFound | ErrorKind::BadInput, _)) => continue,
            Err((_, error)) => panic!("seed {seed}: {error}"),
        };
        // Only a plan with extra routes can exist where the fleet has none.
        let Some(optimum) = optimum else { continue };
        let tolerance = if problem.costs.is_exact() { 0.0 } else { optimum * 1e-12 };
        assert!(plan.lower_bound() <= optimum + tolerance, "seed {seed}");

        let certificate = plan.certificate().unwrap();
        let confirmed = verify_certificate(&problem, certificate).unwrap();
        let admits_less = plan.notes().iter().any(|note| note.contains("certificate"));
        assert!(admits_less || confirmed >= plan.lower_bound() - tolerance, "seed {seed}");
        assert_cannot_be_bent(&mut rng, &problem, certificate, optimum);
        above_zero += u64::from(confirmed > 0.0);
        cut_short += u64::from(plan.stopped_by() != StoppedBy::Proof);
    }
    assert!(above_zero > count / 5 && cut_short > count / 10, "{above_zero} {cut_short}");
}

#[test]
fn no_bound_exceeds_the_optimum_and_no_forged_certificate_passes() {
    check_seeds(0..800);
}

/// The exact search needs a depot for each vehicle that an unlimited fleet could use, as it has
/// when it is built.
#[test]
fn small_problems_under_any_limits_end_optimal_or_impossible() {
    let (mut rng, mut impossible) = (Rng::with_seed(31), 0);
    for case in 0..1500 {
        let size = rng.usize(1..9);
        let mut problem = random_limited_problem(&mut rng, size, 4);
        if problem.auto_vehicles {
            problem.resize_fleet(problem.stops.len().max(1));
        }
        let solved = solve(&problem, &Options::new().threads(1).certificate(true));
        let Some((optimum, least_total)) = brute_force(&problem) else {
            assert_eq!(solved.unwrap_err().kind(), ErrorKind::Impossible, "case {case}");
            impossible += 1;
            continue;
        };
        let plan = solved.unwrap();
        let found = (plan.status(), plan.value(), plan.total());
        assert_eq!(found, (Status::Optimal, optimum as f64, least_total as f64), "case {case}");
        let certificate = plan.certificate().unwrap();
        assert_eq!(verify_certificate(&problem, certificate), Ok(plan.value()), "case {case}");
    }
    assert!((200..900).contains(&impossible), "{impossible}");
}

#[test]
fn the_bound_alone_never_exceeds_the_optimum() {
    for seed in 0..150 {
        let (problem, optimum) = problem_and_optimum(&mut Rng::with_seed(seed));
        match (lower_bound(&problem, &Options::new().threads(1)), optimum) {
            (Ok(bound), Some(optimum)) => {
                assert!(bound.lower_bound() <= optimum * (1.0 + 1e-12), "seed {seed}")
            }
            (Err(error), Some(_)) => panic!("seed {seed}: {error}"),
            (_, None) => {}
        }
    }
}

#[test]
#[ignore = "the same on 20,000 problems"]
fn no_bound_exceeds_the_optimum_on_many_problems() {
    rayon::join(|| check_seeds(0..10_000), || check_seeds(10_000..20_000));
}

#[test]
fn the_checker_counts_the_driving_before_a_vehicle_leaves() {
    let problem = |spent| {
        let mut vehicle = crate::Vehicle::new().rest(45.0, Some(120.0), None);
        vehicle.limits.rest.iter_mut().for_each(|rule| rule.spent = spent);
        let costs = crate::Costs::from_rows(&[[0, 50], [50, 0]]).unwrap();
        crate::Problem::builder(costs).fleet([vehicle]).build().unwrap()
    };
    let plan = crate::solve(&problem([0.0; 2]), &crate::Options::new()).unwrap();
    let fault = crate::verify(&problem([100.0; 2]), &(&plan).into()).unwrap_err();
    assert!(fault.to_string().contains("needs a rest"), "{fault}");
}

#[test]
fn a_route_among_other_locations_has_no_walk() {
    let plan = |size: usize| {
        let costs = crate::Costs::from_rows(&vec![vec![1; size]; size]).unwrap();
        crate::solve(&crate::Problem::builder(costs).build().unwrap(), &crate::Options::new())
    };
    assert!(plan(2).unwrap().walk(&plan(3).unwrap().routes()[0]).is_empty());
}
