//! The bounds from whole routes, with no exact search before them.

use fastrand::Rng;

use super::{Day, MetricClosure, draw, over};
use crate::bound::{route_bound, solve_by_routes};
use crate::eval::Instance;
use crate::model::certificate::{
    Argument, Evidence, Resource, RoutePrices, RouteProof, RouteStep, Tally,
};
use crate::model::{Budget, Certificate, Legs};
use crate::proof::{Fate, radial_bound};
use crate::search::RouteSearch;
use crate::solve::assemble;
use crate::solve::whole_routes::standing_of;
use crate::{Costs, Objective, Options, Problem, Stop, Vehicle, verify, verify_certificate};

/// What the checker makes of `argument`, when it has been saved.
fn checked(problem: &Problem, argument: Argument) -> Option<f64> {
    let fingerprint = problem.fingerprint();
    let certificate =
        Certificate { fingerprint, lower_bound: problem.costs.amount(argument.bound), argument };
    let file = crate::formats::Origin::Memory(
        "certificate".into(),
        certificate.to_json().as_bytes().into(),
    );
    verify_certificate(problem, &crate::formats::read_certificate_from(&file).ok()?).ok()
}

/// Each of the two kinds, from a run that is cut short after so many `iterations`. With `is_blind` it is told that its
/// plan is invalid. `None` if it finds that there is no plan.
fn arguments(problem: &Problem, iterations: u64, is_blind: bool) -> Option<Vec<Argument>> {
    let [search, bound] = [40, iterations].map(|it| Options::new().threads(1).iterations(it));
    let budget = Budget::new(&search);
    let metric = MetricClosure::new(problem, &budget);
    let instance = Instance::new(metric.legs());
    let mut search = RouteSearch::new(&instance, &[], &search, &budget);
    if search.verdict().is_none() {
        search.round();
    }
    let fates = Vec::from_iter(problem.jobs().iter().map(Fate::of));
    let radial = problem.objective.choose(radial_bound(&instance.legs, &fates, &|| false), 0);
    let mut standing = standing_of(&search);
    standing.is_valid &= !is_blind;
    let priced =
        route_bound(&instance.legs, &fates, &standing, &Budget::new(&bound)).ok()?.argument;
    Some(
        [priced, Argument { bound: radial, evidence: Evidence::Radial }]
            .into_iter()
            .filter(|it| it.bound > 0)
            .collect(),
    )
}

/// With their optima, by brute force.
fn days(seed: u64, count: u64) -> impl Iterator<Item = (Day, Problem, Option<f64>)> {
    let mut rng = Rng::with_seed(seed);
    (0..count).filter_map(move |case| {
        let (day, divisor) = (draw(&mut rng, case, 5), if case % 4 == 1 { 7.0 } else { 1.0 });
        let (problem, optimum) =
            (day.builder(divisor).build().ok()?, day.optimum().map(over(divisor)));
        Some((day, problem, optimum.map(|it| it[2])))
    })
}

/// Large enough for sets and splits, with their optima by the exact search.
fn rounds(seed: u64, count: usize) -> impl Iterator<Item = (Problem, f64)> {
    let mut rng = Rng::with_seed(seed);
    let draw = move || {
        let size = rng.usize(9..13);
        let points = Vec::from_iter((0..size + 2).map(|_| [rng.i32(0..60), rng.i32(0..60)]));
        let mut leg = |from: &[i32; 2], to: &[i32; 2]| {
            f64::from(
                (from[0] - to[0]).abs()
                    + (from[1] - to[1]).abs()
                    + if from == to { 0 } else { rng.i32(0..12) },
            )
        };
        let costs = Vec::from_iter(
            points.iter().map(|from| Vec::from_iter(points.iter().map(|to| leg(from, to)))),
        );
        let (has_windows, has_groups, reloads) = (rng.bool(), rng.u8(..5) == 0, rng.u8(..4) == 0);
        let stops = Vec::from_iter((2..size + 2).map(|at| {
            let (stop, opens) = (
                Stop::at(at).demand(f64::from(rng.u8(2..9))).service(5.0),
                f64::from(rng.u8(..200)),
            );
            let stop = if has_windows { stop.window(opens, opens + 90.0) } else { stop };
            if has_groups { stop.group((at / 2).to_string()) } else { stop }
        }));
        let mut van = |start: usize| {
            let van = Vehicle::new()
                .start(start)
                .capacity(f64::from(rng.u8(15..30)))
                .fixed_cost(f64::from(rng.u8(..3) * 30));
            if reloads { van.reload([start], 10.0, None) } else { van }
        };
        let (one, other) = (van(0), van(1));
        let objective = if rng.u8(..5) == 0 { Objective::Longest } else { Objective::Total };
        let builder =
            Problem::builder(Costs::from_rows(&costs).unwrap()).stops(stops).objective(objective);
        builder.fleet([one.clone(), one, other.clone(), other]).build().ok()
    };
    let solved = std::iter::repeat_with(draw).take(count).flatten().filter_map(|problem| {
        let budget = Budget::new(&Options::new().iterations(1));
        let best = solve_by_routes(&Instance::new(Legs::direct(&problem)), &budget)?.ok()?;
        let optimum = verify(&problem, &assemble::stated(&problem, &best)).unwrap().value();
        Some((problem, optimum))
    });
    Vec::from_iter(solved).into_iter()
}

#[test]
fn no_bound_is_above_the_optimum_and_no_plan_is_denied() {
    let (mut rng, mut counts) = (Rng::with_seed(2), [0; 4]);
    for (day, problem, optimum) in days(22, 2000) {
        let Some(arguments) = arguments(&problem, rng.u64(5..1500), rng.u8(..4) == 0) else {
            assert_eq!(optimum, None, "{day:?}");
            counts[3] += 1;
            continue;
        };
        for (argument, optimum) in arguments.into_iter().filter_map(|it| Some((it, optimum?))) {
            let bound = problem.costs.amount(argument.bound).to_f64();
            assert!(bound <= optimum + 1e-9, "{bound} by {:?}: {day:?}", argument.evidence);
            counts[usize::from(argument.evidence == Evidence::Radial)] += 1;
            counts[2] += usize::from(bound > optimum - 1e-9);
            assert!(checked(&problem, argument).is_some(), "{day:?}");
        }
    }
    assert!(counts.iter().all(|&it| it > 30), "{counts:?}");
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn no_bound_is_above_the_optimum_of_a_rule_case() {
    let (mut rng, mut met) = (Rng::with_seed(4), 0);
    for (name, problem, [.., optimum]) in super::rule_cases() {
        for argument in arguments(&problem, rng.u64(5..1500), rng.u8(..4) == 0).expect(&name) {
            let bound = problem.costs.amount(argument.bound).to_f64();
            assert!(bound <= optimum + 1e-6 && checked(&problem, argument).is_some(), "{name}");
            met += usize::from(bound > optimum - 1e-6);
        }
    }
    assert!(met > 100, "{met}");
}

/// One that is changed somewhere.
fn forged(mut proof: RouteProof, rng: &mut Rng) -> RouteProof {
    let (place, tallies) = (rng.usize(..proof.steps.len()), proof.tallies.len());
    match (rng.u8(..8), &mut proof.steps[place], &mut proof.tallies[rng.usize(..tallies)]) {
        (0, ..) => _ = proof.steps.remove(place),
        (1, _, Tally::Entries(set)) => set.push(rng.usize(..proof.memories.len())),
        (2, ..) => proof.memories.iter_mut().for_each(|it| it.push(rng.usize(..5))),
        (3, ..) => proof.resource = Resource::Cost(rng.i64(1..400)),
        (_, RouteStep::Split { most, .. }, _) => {
            *most = [0, 1, 2, 3, u32::MAX as usize][rng.usize(..5)]
        }
        (_, RouteStep::Close(RoutePrices { tasks, kinds, tolls, tallies: priced }), _) => {
            let step = tasks.iter().map(|it| it.abs()).max().unwrap_or(0) >> rng.u32(0..6);
            priced.push((rng.usize(..tallies), 0));
            let all = tasks
                .iter_mut()
                .chain(kinds)
                .chain(tolls.iter_mut().flatten())
                .chain(priced.iter_mut().map(|it| &mut it.1));
            all.for_each(|it| *it += rng.i64(-step / 4..=step) * i64::from(rng.u8(..3) == 0));
        }
    }
    proof
}

#[test]
fn splits_and_sets_prove_optima_and_no_forgery_proves_more() {
    let (mut rng, mut counts) = (Rng::with_seed(3), [0; 3]);
    for (problem, optimum) in rounds(23, 120) {
        let argument = arguments(&problem, rng.u64(300..20_000), false)
            .expect("there is a plan")
            .swap_remove(0);
        let (Evidence::Routes(proof), best) =
            (&argument.evidence, problem.costs.scale().units(optimum))
        else {
            continue;
        };
        assert!(argument.bound <= best, "{argument:?}");
        let has_sets =
            proof.tallies.iter().any(|it| matches!(it, Tally::Entries(set) if set.len() > 2));
        let facts = [argument.bound == best, proof.steps.len() > 1, has_sets];
        counts.iter_mut().zip(facts).for_each(|(count, it)| *count += usize::from(it));
        assert!(checked(&problem, argument.clone()).is_some(), "{argument:?}");
        for proof in (0..12).map(|_| forged(proof.clone(), &mut rng)).chain([proof.clone()]) {
            assert_eq!(
                checked(&problem, Argument { bound: best + 1, evidence: Evidence::Routes(proof) }),
                None
            );
        }
    }
    assert!(counts.iter().all(|&it| it > 15), "{counts:?}");
}
