//! Corollaries 4.1 and 4.2, and each step of their proofs, against the optimum of seeded metrics.

use fastrand::Rng;

use super::course::{Attempt, Course, bisect_cap, joined};
use super::regret::{self, classes_by_slack, cover_by_regret, routes_per_class};
use crate::approx::metric::Metric;
use crate::approx::path_covers;
use crate::approx::tests::{Side, fleet, problem, random_metric, solve_within_factor};
use crate::model::{Cost, Network, Node};
use crate::testing::{brute_force, random_rows, unlimited};
use crate::{Ends, Method, Objective, Options, Place, Problem, Vehicle, solve};

fn shared_fleet(rng: &mut Rng, rows: &[Vec<f64>]) -> Problem {
    let sides = [(); 2].map(|()| [Side::Common, Side::Common, Side::Open][rng.usize(..3)]);
    let k = rng.usize(1..=3);
    problem(rows, fleet(rng, k, sides, rows.len()), Ends::Paired, Objective::Longest)
}

fn small_problem(rng: &mut Rng) -> Problem {
    let size = rng.usize(1..8);
    let rows = random_metric(rng, size, false);
    shared_fleet(rng, &rows)
}

/// Mostly small problems with their optimum, and else larger ones with the value of a good plan.
fn problem_and_upper_bound(rng: &mut Rng) -> (Problem, Cost) {
    if rng.u8(..20) > 0 {
        let problem = small_problem(rng);
        let optimum = brute_force(&problem).unwrap().0;
        return (problem, optimum);
    }
    let rows = random_metric(rng, 40, false);
    let problem = shared_fleet(rng, &rows);
    let value = solve(&problem, &Options::new().threads(1).iterations(100)).unwrap().value();
    (problem, value as Cost)
}

/// L at b = 1.
fn rounds(problem: &Problem) -> usize {
    2 * (problem.stops.len() + 2).ilog2() as usize
}

fn regret_of(course: Course, path: &[Node]) -> Cost {
    let reach = |stop| course.cost(course.depot, stop);
    path.windows(2).map(|arc| reach(arc[0]) + course.cost(arc[0], arc[1]) - reach(arc[1])).sum()
}

/// Cuts each path wherever its regret would pass `limit`.
fn pieces(course: Course, paths: &[Vec<Node>], limit: Cost) -> Vec<Vec<Node>> {
    let mut pieces = Vec::new();
    for mut rest in paths.iter().map(Vec::as_slice) {
        while let Some(fits) =
            (1..=rest.len()).rfind(|&end| regret_of(course, &rest[..end]) <= limit)
        {
            pieces.push(rest[..fits].to_vec());
            rest = &rest[fits..];
        }
    }
    pieces
}

#[test]
fn both_methods_keep_their_factor_and_their_count() {
    let (mut rng, mut with_extra_routes) = (Rng::with_seed(30), [0; 2]);
    for _ in 0..600 {
        let problem = small_problem(&mut rng);
        let (k, m, l) = (problem.vehicles.len(), problem.stops.len(), rounds(&problem));
        let plan = solve_within_factor(&problem, &Options::new().method(Method::Regret));
        let guarantee = plan.guarantee().unwrap();
        assert_eq!((guarantee.factor(), guarantee.most_routes()), (1.0, m.max(k)));
        with_extra_routes[0] += usize::from(plan.has_extra_routes());

        let extra = [None, Some(0), Some(2), Some(k * l), Some(usize::MAX)][rng.usize(..5)];
        let options = Options { extra_routes: extra, ..Options::new().method(Method::Split) };
        let (plan, extra) = (solve_within_factor(&problem, &options), extra.unwrap_or(k));
        let guarantee = plan.guarantee().unwrap();
        let excess = guarantee.factor() - (1.0 + (k * l) as f64 / (extra as f64 + 1.0));
        assert!((-1e-12..=1e-4).contains(&excess), "{excess}");
        assert_eq!(guarantee.most_routes(), extra.saturating_add(2 * k));
        with_extra_routes[1] += usize::from(plan.has_extra_routes());
    }
    assert!(with_extra_routes.iter().all(|&count| count > 50), "{with_extra_routes:?}");
}

#[test]
fn a_route_costs_its_regret_and_its_last_stop_alone_and_no_split_has_fewer_pieces() {
    let mut rng = Rng::with_seed(31);
    for _ in 0..300 {
        let rows = random_metric(&mut rng, 12, false);
        let problem = shared_fleet(&mut rng, &rows);
        let network = Network::new(&problem);
        let course = Course::new(Metric::new(&network), true);
        let mut sequence: Vec<Node> = network.stops().collect();
        rng.shuffle(&mut sequence);
        let cap = course.lowest_cap(0) * rng.i64(2..6) / 2;
        let mut fewest = vec![0];
        for end in 1..=sequence.len() {
            let (path, last) = (&sequence[..end], &sequence[end - 1..end]);
            assert_eq!(course.length(path), regret_of(course, path) + course.length(last));
            let fits = |&begin: &usize| course.length(&sequence[begin..end]) <= cap;
            fewest.push((0..end).filter(fits).map(|begin| fewest[begin] + 1).min().unwrap());
        }
        let paths = course.split(&sequence, cap);
        assert!(paths.iter().all(|path| course.length(path) <= cap));
        assert_eq!((paths.concat(), Some(&paths.len())), (sequence, fewest.last()));
    }
}

/// The least total regret of k paths through `class`.
fn least_regret(course: Course, class: &[Node], k: usize) -> Cost {
    let row =
        |&from: &Node| class.iter().map(|&to| regret_of(course, &[from, to]) as f64).collect();
    let rows: Vec<Vec<f64>> = class.iter().map(row).collect();
    let fleet = vec![Vehicle::new().start(Place::Open).end(Place::Open); k];
    brute_force(&problem(&rows, fleet, Ends::Paired, Objective::Total)).unwrap().0
}

#[test]
fn each_step_of_the_proof_for_regret_holds_at_caps_from_the_optimum_on() {
    let (mut rng, mut without_slack, mut with_regret) = (Rng::with_seed(32), 0, 0);
    for _ in 0..1200 {
        let (problem, upper_bound) = problem_and_upper_bound(&mut rng);
        let (network, k, l) = (Network::new(&problem), problem.vehicles.len(), rounds(&problem));
        let course = Course::new(Metric::new(&network), true);
        let cap = upper_bound + rng.i64(0..3) * rng.i64(0..=upper_bound);
        let classes = classes_by_slack(course, cap);
        assert!(classes.len() as u32 <= cap.max(1).ilog2() + 2);
        assert_eq!(routes_per_class(&network), 2 * k * (l + 1));
        for class in classes {
            let slacks = || class.iter().map(|&stop| cap - course.length(&[stop]));
            let lambda = slacks().min().unwrap().checked_ilog2().map_or(0, |bits| 1 << bits);
            let most_slack = (2 * lambda - 1).max(0);
            assert!(slacks().all(|slack| (lambda..=most_slack).contains(&slack)));

            let paths = cover_by_regret(course, &class, &unlimited()).unwrap();
            let regret: Cost = paths.iter().map(|path| regret_of(course, path)).sum();
            assert!(paths.len() <= 2 * k && paths.concat().len() == class.len());
            assert!(regret <= (k * l) as Cost * most_slack);
            if class.len() < 7 {
                let least = least_regret(course, &class, k);
                assert!(least <= k as Cost * most_slack && regret <= l as Cost * least);
            }
            let pieces = pieces(course, &paths, lambda);
            assert!(pieces.iter().all(|piece| course.length(piece) <= cap));
            let cuts =
                (pieces.len() - paths.iter().filter(|path| !path.is_empty()).count()) as Cost;
            assert!(cuts == 0 || cuts * lambda < regret);
            assert!(pieces.len() <= routes_per_class(&network));
            without_slack += usize::from(lambda == 0 && class.len() > 1);
            with_regret += usize::from(cuts > 0);
        }
    }
    assert!(without_slack > 20 && with_regret > 20, "{without_slack} {with_regret}");
}

#[test]
fn each_step_of_the_proof_for_split_holds() {
    let (mut rng, mut with_cuts) = (Rng::with_seed(33), 0);
    for _ in 0..1200 {
        let (problem, upper_bound) = problem_and_upper_bound(&mut rng);
        let (network, k, l) = (Network::new(&problem), problem.vehicles.len(), rounds(&problem));
        let course = Course::new(Metric::new(&network), true);
        let routes = path_covers::plan(course.metric, 1, None, &unlimited()).unwrap();
        let paths: Vec<Vec<Node>> = routes.iter().map(|route| route.stops.clone()).collect();
        let total: Cost = paths.iter().map(|path| course.length(path)).sum();
        let regret: Cost = paths.iter().map(|path| regret_of(course, path)).sum();
        let allowed = (k * l) as Cost * upper_bound;
        assert!(paths.len() <= 2 * k && regret <= total && total <= allowed);

        // The proof takes `allowed` for the regret. The true one is the harder case.
        let extra = rng.usize(..6);
        let lambda = regret / (extra as Cost + 1);
        let pieces = pieces(course, &paths, lambda);
        assert!(pieces.len() <= paths.len() + extra);
        assert!(pieces.iter().all(|piece| course.length(piece) <= lambda + upper_bound));
        assert!(course.split(&joined(routes), lambda + upper_bound).len() <= pieces.len());
        with_cuts += usize::from(pieces.len() > paths.len());
    }
    assert!(with_cuts > 100, "{with_cuts}");
}

/// One route through m stops costs m + 1 here, and one stop alone 2.
#[test]
fn regret_raises_a_cap_that_takes_too_many_routes() {
    let rows = vec![vec![1.0; 101]; 101];
    let problem = problem(&rows, vec![Vehicle::new()], Ends::Paired, Objective::Longest);
    let network = Network::new(&problem);
    let (routes, most) = regret::plan(Metric::new(&network), 0, &unlimited()).unwrap();
    assert_eq!((routes.len(), routes[0].stops.len(), most), (25, 4, 2 * (12 + 1)));
}

#[test]
fn the_bisection_stays_below_the_last_failure_though_passing_is_not_monotone() {
    let mut rng = Rng::with_seed(34);
    for _ in 0..500 {
        let fails: Vec<bool> = (0..rng.usize(..40)).map(|_| rng.u8(..4) > 0).collect();
        let is_failure = |cap: Cost| fails.get(cap as usize) == Some(&true);
        let attempt = |cap| {
            Some(Attempt { cap, paths: vec![Vec::new(); is_failure(cap).into()], allowed: 0 })
        };
        let lowest = rng.i64(0..=fails.len() as Cost);
        let cap = bisect_cap(lowest, attempt).unwrap().cap;
        assert!((lowest..=fails.len() as Cost).contains(&cap) && !is_failure(cap));
        assert!(cap == lowest || is_failure(cap - 1));
    }
}

#[test]
fn costs_that_are_no_metric_get_a_plan_but_no_false_promise() {
    let (mut rng, mut unpromised) = (Rng::with_seed(35), 0);
    for _ in 0..300 {
        let size = rng.usize(1..8);
        let mut rows = random_rows(&mut rng, size);
        rows.iter_mut().flatten().for_each(|cost| *cost = cost.min(1e12));
        let problem = shared_fleet(&mut rng, &rows);
        for options in [Method::Regret, Method::Split].map(|it| Options::new().method(it)) {
            match solve(&problem, &options).unwrap().guarantee {
                Some(_) => drop(solve_within_factor(&problem, &options)),
                None => unpromised += 1,
            }
        }
    }
    assert!((100..550).contains(&unpromised), "{unpromised}");
}
