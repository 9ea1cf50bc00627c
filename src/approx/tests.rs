//! Every promise of the paper, against a brute-force optimum on seeded random metrics.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::premises_tests::usable_arcs;
use crate::model::Factor;
use crate::testing::{brute_force, random_problem};
use crate::{
    Algorithm, Costs, Ends, ErrorKind, Method, Objective, Options, Place, Plan, Problem, StoppedBy,
    Vehicle, solve, verify_certificate,
};

/// Shortest paths over random arcs: with ties, with zero arcs, spread out, or in far clusters.
pub(super) fn random_metric(rng: &mut Rng, size: usize, is_symmetric: bool) -> Vec<Vec<f64>> {
    let kind = rng.u8(..4);
    let mut arc = |from: usize, to: usize| match kind {
        _ if from == to => 0,
        0 => rng.u32(1..3),
        1 => rng.u32(..4) * rng.u32(..4),
        2 => rng.u32(..1000),
        _ => rng.u32(..5) + if from / 2 == to / 2 { 0 } else { rng.u32(50..100) },
    };
    let mut rows: Vec<Vec<f64>> =
        (0..size).map(|from| (0..size).map(|to| arc(from, to).into()).collect()).collect();
    let pairs = || (0..size).flat_map(|from| (0..size).map(move |to| (from, to)));
    for (from, to) in pairs().filter(|_| is_symmetric) {
        rows[from][to] = rows[to][from];
    }
    for via in 0..size {
        for (from, to) in pairs() {
            rows[from][to] = rows[from][to].min(rows[from][via] + rows[via][to]);
        }
    }
    rows
}

/// How a fleet's starts, or its ends, are given.
#[derive(Clone, Copy, Debug)]
pub(super) enum Side {
    Open,
    Common,
    Multiple,
    /// Multiple, and some of them open.
    Mixed,
}

pub(super) const SIDES: [Side; 4] = [Side::Open, Side::Common, Side::Multiple, Side::Mixed];

/// Starts and ends are among the first `places` locations, so they often coincide.
pub(super) fn fleet(rng: &mut Rng, count: usize, sides: [Side; 2], places: usize) -> Vec<Vehicle> {
    let [starts, ends] = sides.map(|side| {
        let common = rng.usize(..places);
        let place = |_| match side {
            Side::Open => Place::Open,
            Side::Common => Place::Row(common),
            Side::Mixed if rng.bool() => Place::Open,
            _ => Place::Row(rng.usize(..places)),
        };
        (0..count).map(place).collect::<Vec<_>>()
    });
    starts.into_iter().zip(ends).map(|(start, end)| Vehicle::new().start(start).end(end)).collect()
}

pub(super) fn problem(
    rows: &[Vec<f64>],
    fleet: Vec<Vehicle>,
    ends: Ends,
    goal: Objective,
) -> Problem {
    let builder = Problem::builder(Costs::from_rows(rows).unwrap());
    builder.fleet(fleet).ends(ends).objective(goal).build().unwrap()
}

pub(super) fn any_objective(rng: &mut Rng) -> Objective {
    [Objective::Total, Objective::Longest][rng.usize(..2)]
}

/// Solves, and checks the bound, its certificate and the guarantee against the optimum.
pub(super) fn solve_within_factor(problem: &Problem, options: &Options) -> Plan {
    let plan = solve(problem, &options.clone().certificate(true)).unwrap();
    let optimum = brute_force(problem).unwrap().0 as f64;
    let guarantee = plan.guarantee().unwrap_or_else(|| panic!("{:?}", plan.notes));
    let (factor, lp) = (guarantee.factor(), plan.lp_share().unwrap());
    let yardstick = if guarantee.is_against_lp() { lp } else { optimum };
    assert!(plan.value() <= factor * yardstick, "{plan:?} against {optimum} on {problem:?}");
    assert!((problem.vehicles.len()..=guarantee.most_routes()).contains(&plan.routes().len()));
    assert!(lp <= plan.lower_bound() + 1e-3 && plan.lower_bound() <= optimum);
    assert_eq!(verify_certificate(problem, plan.certificate().unwrap()), Ok(plan.lower_bound()));
    assert!(plan.has_extra_routes() || plan.value() >= optimum);
    assert_eq!(plan.stopped_by(), StoppedBy::Done);
    plan
}

#[test]
fn algorithm_1_keeps_its_factor_and_route_count_for_every_kind_of_start_and_end() {
    let mut rng = Rng::with_seed(6);
    let mut with_extra_routes = 0;
    for sides in SIDES.into_iter().flat_map(|starts| SIDES.map(|ends| [starts, ends])) {
        for _ in 0..120 {
            let (size, k) = (rng.usize(1..8), rng.usize(1..=3));
            let (rows, b) = (random_metric(&mut rng, size, false), rng.usize(1..=k + 1));
            let fleet = fleet(&mut rng, k, sides, size.min(3));
            let problem = problem(&rows, fleet, Ends::Unpaired, any_objective(&mut rng));
            let plan = solve_within_factor(&problem, &Options::new().b(b as u64));
            assert_eq!(plan.guarantee().unwrap().most_routes(), k + k / b);
            with_extra_routes += usize::from(plan.has_extra_routes());
        }
    }
    assert!(with_extra_routes > 0, "the cases must include extra routes");
}

/// Too large for a brute force, but with enough rounds to test the lemmas that the code asserts.
#[test]
fn algorithm_1_covers_every_stop_start_and_end_of_larger_metrics() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..300 {
        let (size, k) = (rng.usize(10..50), rng.usize(1..8));
        let (rows, b) = (random_metric(&mut rng, size, false), rng.usize(1..=k + 1));
        let sides = [(); 2].map(|()| SIDES[rng.usize(..4)]);
        let problem =
            problem(&rows, fleet(&mut rng, k, sides, 8), Ends::Unpaired, Objective::Total);
        let plan = solve(&problem, &Options::new().b(b as u64)).unwrap();
        assert!((k..=k + k / b).contains(&plan.routes().len()));
        let visited: BTreeSet<_> = plan.routes().iter().flat_map(|route| route.path()).collect();
        assert_eq!(visited.len(), size);
        let visits: usize = plan.routes().iter().map(|route| route.stop_count).sum();
        assert_eq!(visits, problem.stops.len());
    }
}

#[test]
fn the_factor_counts_nodes_as_the_paper_does_and_survives_any_b() {
    let rows = random_metric(&mut Rng::with_seed(8), 7, false);
    let promise = |ends: [Place; 2], b: u64| {
        let fleet = ends.map(|end| Vehicle::new().end(end)).into();
        let problem = problem(&rows, fleet, Ends::Paired, Objective::Total);
        let guarantee = solve_within_factor(&problem, &Options::new().b(b)).guarantee.unwrap();
        (guarantee.factor.0 / Factor::whole(1).0, guarantee.against_lp)
    };
    assert_eq!(promise([1.into(), 1.into()], 3), (4 * 2, true));
    assert_eq!(promise([0.into(), 0.into()], 3), (4 * 3, false));
    assert_eq!(promise([Place::Open, Place::Open], 1), (2 * 3, false));
    assert_eq!(promise([1.into(), 2.into()], u64::MAX), (3 << 64, false));
}

#[test]
fn two_paired_routes_keep_their_factor() {
    let mut rng = Rng::with_seed(13);
    for _ in 0..800 {
        let size = rng.usize(2..9);
        let sides = [(); 2].map(|()| [Side::Multiple, Side::Mixed][rng.usize(..2)]);
        let (rows, fleet) =
            (random_metric(&mut rng, size, false), fleet(&mut rng, 2, sides, size.min(4)));
        let problem = problem(&rows, fleet, Ends::Paired, any_objective(&mut rng));
        let plan = solve_within_factor(&problem, &Options::new().algorithm(Algorithm::Splice));
        assert_own_ends(&problem, &plan);
    }
}

#[test]
fn paired_routes_on_symmetric_costs_keep_a_factor_of_3() {
    let mut rng = Rng::with_seed(14);
    for _ in 0..800 {
        let (size, k) = (rng.usize(1..9), rng.usize(1..=3));
        let rows = random_metric(&mut rng, size, true);
        let fleet = fleet(&mut rng, k, [Side::Multiple; 2], size.min(2 * k));
        let problem = problem(&rows, fleet, Ends::Paired, any_objective(&mut rng));
        let plan =
            solve_within_factor(&problem, &Options::new().algorithm(Algorithm::DoubledForest));
        let times = if problem.objective == Objective::Total { 1 } else { k as u8 };
        assert_own_ends(&problem, &plan);
        assert_eq!(plan.guarantee.unwrap().factor(), f64::from(3 * times));
    }
}

#[test]
fn round_trips_keep_their_factor() {
    let mut rng = Rng::with_seed(15);
    for _ in 0..800 {
        let (size, k) = (rng.usize(1..8), rng.usize(1..=3));
        let rows = random_metric(&mut rng, size, false);
        let fleet = (0..k).map(|_| Vehicle::new().start(rng.usize(..size.min(k)))).collect();
        let ends = [Ends::Paired, Ends::Unpaired][rng.usize(..2)];
        let problem = problem(&rows, fleet, ends, any_objective(&mut rng));
        let plan = solve_within_factor(&problem, &Options::new().algorithm(Algorithm::CycleCovers));
        assert_own_ends(&problem, &plan);
    }
}

fn assert_own_ends(problem: &Problem, plan: &Plan) {
    assert_eq!(plan.routes().len(), problem.vehicles.len());
    for (route, vehicle) in plan.routes().iter().zip(&problem.vehicles) {
        assert!(vehicle.start.is_none_or(|start| route.path().first() == Some(&start.index())));
        assert!(vehicle.end.is_none_or(|end| route.path().last() == Some(&end.index())));
    }
}

const COVERS: [(Algorithm, f64); 3] = [
    (Algorithm::Orienteering, 1.0),
    (Algorithm::OrienteeringFreeEnd, 2.0),
    (Algorithm::Stroll, 1.0),
];

fn assert_route_count_of_cover(problem: &Problem, plan: &Plan) {
    let (k, m) = (problem.vehicles.len() as f64, problem.stops.len() as f64);
    let most = k.max((k * m.ln()).floor() + 1.0);
    assert!((k..=most).contains(&(plan.routes().len() as f64)));
    assert!(plan.guarantee().is_none_or(|it| it.most_routes() as f64 == most));
}

#[test]
fn the_covers_keep_every_route_within_their_factor_and_to_their_number() {
    let mut rng = Rng::with_seed(16);
    for _ in 0..500 {
        let (size, k) = (rng.usize(1..8), rng.usize(1..=3));
        let sides = [(); 2].map(|()| [Side::Common, Side::Common, Side::Open][rng.usize(..3)]);
        let (rows, fleet) = (random_metric(&mut rng, size, false), fleet(&mut rng, k, sides, size));
        let problem = problem(&rows, fleet, Ends::Paired, Objective::Longest);
        for (algorithm, factor) in COVERS {
            let plan = solve_within_factor(&problem, &Options::new().algorithm(algorithm));
            assert_eq!(plan.guarantee().unwrap().factor(), factor);
            assert_route_count_of_cover(&problem, &plan);
        }
    }
}

#[test]
fn large_covers_keep_to_their_number_of_routes_but_promise_nothing() {
    let mut rng = Rng::with_seed(17);
    for k in 1..=6 {
        let fleet = vec![Vehicle::new().start(0).end(1); k];
        let rows = random_metric(&mut rng, 50, false);
        let problem = problem(&rows, fleet, Ends::Paired, Objective::Longest);
        for (algorithm, _) in COVERS {
            let plan = solve(&problem, &Options::new().algorithm(algorithm)).unwrap();
            assert!(plan.guarantee().is_none() && plan.notes[0].contains("local search"));
            assert_route_count_of_cover(&problem, &plan);
        }
    }
}

#[test]
fn approx_picks_the_best_factor_that_fits() {
    let choice = |is_symmetric: bool, pairs: &[(usize, usize)]| {
        // Along a line, with a column dual in one direction unless symmetric.
        let cost =
            |from: u8, to: u8| f64::from(from.abs_diff(to) + u8::from(from < to && !is_symmetric));
        let rows: Vec<Vec<f64>> =
            (0..20).map(|from| (0..20).map(|to| cost(from, to)).collect()).collect();
        let fleet =
            pairs.iter().map(|&(start, end)| Vehicle::new().start(start).end(end)).collect();
        let problem = problem(&rows, fleet, Ends::Paired, Objective::Total);
        let plan = solve(&problem, &Options::new().method(Method::Approx)).unwrap();
        assert_own_ends(&problem, &plan);
        plan.guarantee.map(|guarantee| (guarantee.algorithm, guarantee.factor() as u32))
    };
    assert_eq!(choice(false, &[(0, 1), (0, 1)]), Some(("path-covers", 16)));
    assert_eq!(choice(false, &[(0, 1), (0, 2), (0, 3)]), Some(("path-covers", 20)));
    assert_eq!(choice(false, &[(0, 1), (2, 3)]), Some(("splice", 17)));
    assert_eq!(choice(false, &[(0, 0), (1, 1), (1, 1)]), Some(("cycle-covers", 5)));
    assert_eq!(choice(true, &[(0, 0), (1, 1), (1, 1)]), Some(("doubled-forest", 3)));
    assert_eq!(choice(true, &[(0, 1), (2, 3), (4, 5)]), Some(("doubled-forest", 3)));
    assert_eq!(choice(false, &[(0, 1), (2, 3), (4, 5)]), None);
}

#[test]
fn misfits_and_contradictions_are_refused_with_their_reason() {
    let rows = [vec![0.0, 1.0, 1.0], vec![2.0, 0.0, 1.0], vec![1.0, 1.0, 0.0]];
    let fleet =
        [(0, 1), (1, 0), (2, 2)].map(|(from, to)| Vehicle::new().start(from).end(to)).into();
    let problem = problem(&rows, fleet, Ends::Paired, Objective::Longest);
    let forced = |algorithm| Options::new().algorithm(algorithm);
    for (options, reason) in [
        (Options::new().b(2), "its own end; --method approx fits"),
        (forced(Algorithm::Splice), "exactly two vehicles"),
        (forced(Algorithm::DoubledForest), "'0' to '1' differs"),
        (forced(Algorithm::CycleCovers), "return to its start"),
        (Options::new().method(Method::Stroll), "share one start"),
        (Options::new().method(Method::Regret), "share one start"),
        (Options::new().extra_routes(0), "share one start"),
        (Options::new().extra_routes(1).b(1), "--extra-routes belongs to the algorithm split"),
        (Options::new().extra_routes(1).method(Method::Regret), "split, not to regret"),
        (Options::new().trace(true).method(Method::Regret), "split, not in regret"),
        (Options::new().trace(true).method(Method::Auto), "split, not in auto"),
        (Options::new().b(0), "b cannot be 0"),
        (Options::new().b(1).method(Method::Auto), "b belongs to the method approx"),
        (forced(Algorithm::Splice).b(3), "b belongs to the algorithm path-covers"),
        (forced(Algorithm::Splice).method(Method::Stroll), "splice belongs to the method approx"),
    ] {
        let error = solve(&problem, &options).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::BadInput);
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn forbidden_arcs_and_limits_are_refused_and_other_costs_get_no_false_promise() {
    let mut rng = Rng::with_seed(9);
    let (mut promised, mut refused) = (0, 0);
    for _ in 0..2000 {
        let size = rng.usize(1..8);
        let problem = random_problem(&mut rng, size, 4);
        let result = solve(&problem, &Options::new().method(Method::Approx));
        let is_forbidden = |&(from, to): &(usize, usize)| problem.cost(from, to).is_infinite();
        if problem.min_stops > 0 || usable_arcs(&problem).iter().any(is_forbidden) {
            let error = result.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BadInput);
            assert!(error.to_string().contains("--method auto"), "{error}");
            refused += 1;
            continue;
        }
        let (plan, optimum) = (result.unwrap(), brute_force(&problem).unwrap().0 as f64);
        assert!(plan.lower_bound() <= optimum && optimum <= plan.value());
        match plan.guarantee() {
            Some(guarantee) => assert!(plan.value() <= guarantee.factor() * optimum),
            None => assert!(plan.notes[0].starts_with("no guarantee from ")),
        }
        promised += usize::from(plan.guarantee().is_some());
    }
    assert!(promised > 100 && refused > 100, "{promised} promised, {refused} refused");
}

#[test]
fn revisiting_restores_the_guarantee() {
    let costs = Costs::from_rows(&[[0, 1, 9], [1, 0, 1], [9, 1, 0]]).unwrap();
    let plan = |revisit| {
        let problem = Problem::builder(costs.clone()).revisit(revisit).build().unwrap();
        solve(&problem, &Options::new().method(Method::Approx)).unwrap()
    };
    assert!(plan(false).guarantee().is_none() && plan(false).notes[0].contains("--revisit"));
    assert!(plan(true).guarantee().is_some() && plan(true).notes.is_empty());
}

#[test]
fn rounded_costs_keep_a_guarantee_only_where_the_bound_confirms_it() {
    let places = [0.0f64, 0.0, 5.0, 5.0];
    let rows = places.map(|from| places.iter().map(|to| (from - to).abs() / 7.0).collect());
    let problem = problem(&rows, vec![Vehicle::new()], Ends::Paired, Objective::Longest);
    assert!(!problem.costs.is_exact());
    assert!(solve(&problem, &Options::new().b(2)).unwrap().guarantee.is_some());
    let plan = solve(&problem, &Options::new().method(Method::Regret)).unwrap();
    assert!(plan.guarantee.is_none() && plan.notes[0].contains("had to be rounded"));
}

#[test]
fn a_run_without_time_gives_a_plan_but_no_guarantee() {
    let rows = random_metric(&mut Rng::with_seed(10), 30, false);
    let problem = problem(&rows, vec![Vehicle::new()], Ends::Paired, Objective::Total);
    let options = Options::new().method(Method::Approx).time_limit(std::time::Duration::ZERO);
    let plan = solve(&problem, &options).unwrap();
    assert_eq!((plan.stopped_by(), plan.guarantee()), (StoppedBy::Time, None));
}
