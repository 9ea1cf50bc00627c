//! The bounds from whole routes, with no exact search before them.

use fastrand::Rng;

use super::{Day, MetricClosure, draw, over};
use crate::bound::route_bound;
use crate::eval::Instance;
use crate::model::certificate::{Argument, Evidence, RoutePrices};
use crate::model::{Budget, Certificate, Cost};
use crate::proof::{Fate, radial_bound};
use crate::search::RouteSearch;
use crate::{Options, Problem, verify_certificate};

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

/// Each of the two kinds, from a run that is cut short after so many `iterations`.
fn arguments(problem: &Problem, iterations: u64) -> Vec<Argument> {
    let [search, bound] = [40, iterations].map(|it| Options::new().threads(1).iterations(it));
    let budget = Budget::new(&search);
    let metric = MetricClosure::new(problem, &budget);
    let instance = Instance::new(metric.legs());
    let mut search = RouteSearch::new(&instance, &[], &search, &budget);
    if search.verdict().is_none() {
        search.round();
    }
    let fates = Vec::from_iter(problem.jobs().iter().map(Fate::of));
    let radial = Argument {
        bound: radial_bound(&instance.legs, &fates, &|| false),
        evidence: Evidence::Radial,
    };
    route_bound(&instance.legs, &fates, &search.plan(), 0, &Budget::new(&bound))
        .into_iter()
        .chain([radial])
        .filter(|it| it.bound > 0)
        .collect()
}

fn days(seed: u64, count: u64) -> impl Iterator<Item = (Day, Problem, f64)> {
    let mut rng = Rng::with_seed(seed);
    (0..count).filter_map(move |case| {
        let (day, divisor) = (draw(&mut rng, case, 5), if case % 4 == 1 { 7.0 } else { 1.0 });
        let problem = day
            .builder(divisor)
            .build()
            .ok()
            .filter(|it| it.objective == crate::Objective::Total)?;
        let optimum = day.optimum().map(over(divisor))?[2];
        Some((day, problem, optimum))
    })
}

#[test]
fn no_bound_is_above_the_optimum_and_the_checker_finds_the_same() {
    let (mut rng, mut counts) = (Rng::with_seed(2), [0; 3]);
    for (day, problem, optimum) in days(22, 2000) {
        for argument in arguments(&problem, rng.u64(5..400)) {
            let bound = problem.costs.amount(argument.bound).to_f64();
            assert!(bound <= optimum + 1e-9, "{bound} by {:?}: {day:?}", argument.evidence);
            counts[usize::from(argument.evidence == Evidence::Radial)] += 1;
            counts[2] += usize::from(bound > optimum - 1e-9);
            let raised = Argument { bound: argument.bound + 1, ..argument.clone() };
            assert!(
                checked(&problem, argument).is_some() && checked(&problem, raised).is_none(),
                "{day:?}"
            );
        }
    }
    assert!(counts.iter().all(|&it| it > 30), "{counts:?}");
}

#[test]
fn no_forged_prices_prove_more_than_the_optimum() {
    let (mut rng, mut forged) = (Rng::with_seed(3), 0);
    for (day, problem, optimum) in days(23, 800) {
        let Some(Evidence::Routes(prices)) =
            arguments(&problem, 300).into_iter().next().map(|it| it.evidence)
        else {
            continue;
        };
        let too_high = (0..)
            .map(|it| 1 << it)
            .find(|&it: &Cost| problem.costs.amount(it).to_f64() > optimum)
            .unwrap();
        let bound = (0..too_high.ilog2()).rev().fold(too_high, |high, bit| {
            Some(high - (1 << bit))
                .filter(|&it| problem.costs.amount(it).to_f64() > optimum + 1e-9)
                .unwrap_or(high)
        });
        for _ in 0..4 {
            let step = prices.tasks.iter().map(|it| it.abs()).max().unwrap_or(0) >> rng.u32(0..6);
            let mut shaken = |all: &[Cost]| {
                Vec::from_iter(
                    all.iter().map(|it| it + rng.i64(-step / 2..=step) * i64::from(rng.bool())),
                )
            };
            let (tasks, kinds, route) =
                (shaken(&prices.tasks), shaken(&prices.kinds), shaken(&[prices.route])[0]);
            let evidence = Evidence::Routes(RoutePrices {
                tasks,
                kinds,
                route,
                memory: rng.usize(0..6),
                ..prices.clone()
            });
            assert_eq!(checked(&problem, Argument { bound, evidence }), None, "{day:?}");
            forged += 1;
        }
    }
    assert!(forged > 100, "{forged}");
}
