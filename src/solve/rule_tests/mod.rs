//! The rules of a working day, against a brute force.

mod day;
mod oracle;
mod riders;
mod whole_routes;

use fastrand::Rng;

use self::day::{Call, Day, NEVER, Task, Van};
use self::oracle::Rank;
use super::metric::MetricClosure;
use crate::eval::Instance;
use crate::formats::{Origin, read_plan_from};
use crate::model::{Budget, Role, StatedRoute, StatedVisit};
use crate::search::RouteSearch;
use crate::{
    ErrorKind, Options, Plan, Problem, StatedPlan, Status, Verified, lower_bound, solve, verify,
    verify_certificate,
};

fn options(case: u64) -> Options {
    Options::new().threads(1).iterations(6000).seed(case).certificate(true)
}

/// Every third has only windows.
fn draw(rng: &mut Rng, case: u64, most_tasks: usize) -> Day {
    [Day::with_any_rules, Day::with_windows][usize::from(case.is_multiple_of(3))](rng, most_tasks)
}

fn calls_of(route: &crate::Route) -> Vec<Call> {
    let call = |visit: &crate::Visit| match visit.role {
        Role::Reload => Call::Reload,
        role => Call::Task(
            visit.name().unwrap().parse::<usize>().unwrap() + usize::from(role == Role::Delivery),
        ),
    };
    route.visits().iter().filter(|visit| visit.role.is_call()).map(call).collect()
}

fn rank(verified: &Verified) -> [f64; 3] {
    [verified.left_out.priority as f64, verified.left_out.tasks as f64, verified.value()]
}

/// Of the plan as it is saved.
fn rank_of(problem: &Problem, plan: &Plan) -> [f64; 3] {
    let file = Origin::Memory("plan".into(), plan.to_json().as_bytes().into());
    rank(&verify(problem, &read_plan_from(&file).unwrap()).unwrap())
}

fn over(divisor: f64) -> impl Fn(Rank) -> [f64; 3] {
    move |[priority, tasks, value]| [priority as f64, tasks as f64, value as f64 / divisor]
}

#[test]
fn small_days_are_solved_exactly_and_scheduled_by_the_rule() {
    let (mut rng, mut impossible, mut waits, mut reloads, mut rests) =
        (Rng::with_seed(1), 0, 0, 0, 0);
    for case in 0..2400 {
        let day = draw(&mut rng, case, 5);
        let problem = day.builder(1.0).build().unwrap_or_else(|error| panic!("{error}: {day:?}"));
        let (outcome, bound) =
            (solve(&problem, &options(case)), lower_bound(&problem, &options(case)));
        let Some(optimum) = day.optimum().map(over(1.0)) else {
            assert_eq!(outcome.err().map(|it| it.kind()), Some(ErrorKind::Impossible), "{day:?}");
            impossible += 1;
            continue;
        };
        let plan = outcome.unwrap_or_else(|error| panic!("{error}: {day:?}"));
        assert_eq!(
            (rank_of(&problem, &plan), plan.status()),
            (optimum, Status::Optimal),
            "{day:?}"
        );
        assert!(bound.unwrap().lower_bound() <= optimum[2], "{day:?}");
        assert!(verify_certificate(&problem, plan.certificate().unwrap()).unwrap() <= optimum[2]);
        for (van, route) in plan.routes().iter().enumerate().filter(|it| !it.1.is_idle()) {
            let (calls, last) = (calls_of(route), route.visits().last().unwrap());
            let times = day.route(van, &calls, (!last.is_stop()).then(|| last.row())).unwrap();
            let stated = route.span().unwrap().map(|time| time.to_f64() as i64);
            assert_eq!(stated, [times.leaves.0, times.ends], "van {van}, {calls:?}: {day:?}");
            waits += usize::from(route.visits().iter().any(|it| it.begin() > it.arrival()));
            reloads += usize::from(calls.contains(&Call::Reload));
            rests += route.rests.len();
        }
    }
    assert!((200..1400).contains(&impossible), "{impossible}");
    assert!(waits.min(reloads).min(rests) > 10, "{waits} {reloads} {rests}");
}

/// Sevenths have no exact unit, so nothing is solved exactly: the relaxations give the bounds and
/// the proofs of impossibility. Ties rest on the rounding.
#[test]
fn no_bound_passes_the_optimum_and_no_plan_is_denied() {
    let (mut rng, mut plans, mut missed) = (Rng::with_seed(2), 0, 0);
    for case in 0..1200 {
        let day = draw(&mut rng, case, 5);
        let problem = day.builder(7.0).build().unwrap();
        match (solve(&problem, &options(case)), day.optimum().map(over(7.0))) {
            (Ok(plan), Some(optimum)) => {
                let (own, [priority, tasks, value]) = (rank_of(&problem, &plan), optimum);
                assert!(own > [priority, tasks, value - 1e-9], "{day:?}");
                assert!(plan.lower_bound() < value + 1e-9, "{day:?}");
                assert!(verify_certificate(&problem, plan.certificate().unwrap()).is_ok());
                let is_missed = own > [priority, tasks, value + 1e-9];
                assert!(!(is_missed && plan.status() == Status::Optimal), "{day:?}");
                (plans, missed) = (plans + 1, missed + usize::from(is_missed));
            }
            (Err(error), Some(_)) => {
                assert_eq!(error.kind(), ErrorKind::NoPlanFound, "{error}: {day:?}");
                missed += 1;
            }
            (Ok(_), None) => panic!("there is no plan: {day:?}"),
            (Err(error), None) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}: {day:?}"),
        }
    }
    assert!(plans > 500 && 25 * missed < plans, "{plans} plans, {missed} missed");
}

/// What the route search reaches with no exact search and no bound, if that is valid.
fn search_alone(problem: &Problem, options: &Options) -> Option<[f64; 3]> {
    let budget = Budget::new(options);
    let metric = MetricClosure::new(problem, &budget);
    let instance = Instance::new(metric.legs());
    let mut search = RouteSearch::new(&instance, &[], options, &budget);
    while search.verdict().is_none() {
        search.round();
    }
    let stated = super::assemble::stated(problem, &search.plan());
    let (score, costs) = (search.score(), &problem.costs);
    (score.faults == 0).then(|| {
        assert!(problem.revisit || verify(problem, &stated).is_ok());
        let left_out = score.left_out;
        [left_out.priority as f64, left_out.tasks as f64, costs.amount(score.value).to_f64()]
    })
}

#[test]
fn the_route_search_alone_finds_nearly_every_optimum() {
    let (mut rng, mut plans, mut missed) = (Rng::with_seed(6), 0, 0);
    for case in 0..1000 {
        let day = draw(&mut rng, case, 5);
        let Some(optimum) = day.optimum().map(over(1.0)) else { continue };
        let found = search_alone(&day.builder(1.0).build().unwrap(), &options(case));
        assert!(found.is_none_or(|found| found >= optimum), "{day:?}");
        (plans, missed) = (plans + 1, missed + usize::from(found != Some(optimum)));
    }
    assert!(plans > 400 && 100 * missed <= plans, "{plans} plans, {missed} missed");
}

/// Those of the outside data that have a plan, with their names and their optima.
fn rule_cases() -> Vec<(String, Problem, [f64; 3])> {
    let (data, folder) = (std::env::var("FLEETBOUND_DATA").unwrap(), tempfile::tempdir().unwrap());
    let (file, keys) =
        (folder.path().join("problem"), ["unserved_priority", "unserved_tasks", "value"]);
    let case = |line: &str| {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let [priority, tasks, value] = keys.map(|it| case["optimum"][it].as_f64());
        std::fs::write(&file, case["problem"].to_string()).unwrap();
        let optimum = [priority?, tasks?, value?];
        Some((
            case["name"].to_string(),
            crate::read_problem(&file).unwrap().build().unwrap(),
            optimum,
        ))
    };
    std::fs::read_to_string(format!("{data}/rule-cases.jsonl"))
        .unwrap()
        .lines()
        .filter_map(case)
        .collect()
}

#[test]
#[ignore = "needs FLEETBOUND_DATA"]
fn the_route_search_alone_finds_nearly_every_optimum_of_the_rule_cases() {
    let (cases, mut missed) = (rule_cases(), Vec::new());
    let plans = cases.len();
    for (name, problem, [priority, tasks, value]) in cases {
        let found = search_alone(&problem, &options(0).iterations(20_000));
        if found.is_none_or(|found| found > [priority, tasks, value + 1e-6]) {
            missed.push(name);
        }
    }
    println!("{} of {plans} missed: {missed:?}", missed.len());
    assert!(plans > 0 && 100 * missed.len() <= plans);
}

#[test]
fn the_checker_accepts_just_the_valid_plans_at_their_price() {
    let (mut rng, mut valid) = (Rng::with_seed(3), 0);
    for case in 0..15_000 {
        let day = Day { is_unpaired: false, revisit: false, ..draw(&mut rng, case, 4) };
        let mut routes = vec![Vec::new(); day.vans.len()];
        let mut calls: Vec<_> =
            (0..day.tasks.len()).filter(|_| rng.u8(..12) > 0).map(Call::Task).collect();
        calls.extend(day.vans[0].reload.filter(|_| rng.bool()).map(|_| Call::Reload));
        rng.shuffle(&mut calls);
        let working = rng.usize(1..=day.vans.len());
        calls.into_iter().for_each(|call| routes[rng.usize(..working)].push(call));
        let visit = |call: &Call| match *call {
            Call::Task(number) => {
                let role = day.tasks[number].role();
                let name = number - usize::from(role == Role::Delivery);
                StatedVisit::new(role, Some(name.to_string()), None)
            }
            Call::Reload => StatedVisit::new(Role::Reload, None, None),
        };
        let stated = |calls: &Vec<Call>| StatedRoute {
            visits: Some(calls.iter().map(visit).collect()),
            ..StatedRoute::default()
        };
        let plan =
            StatedPlan { routes: routes.iter().map(stated).collect(), ..StatedPlan::default() };
        let found = verify(&day.builder(1.0).build().unwrap(), &plan).map(|it| rank(&it));
        assert_eq!(
            found.clone().ok(),
            day.rank(&routes).map(over(1.0)),
            "{found:?} {routes:?} {day:?}"
        );
        valid += usize::from(found.is_ok());
    }
    assert!((2000..12_000).contains(&valid), "{valid}");
}

#[test]
fn larger_days_get_plans_as_good_as_the_planted_ones_and_the_same_each_time() {
    let mut rng = Rng::with_seed(4);
    for case in 0..24 {
        let (day, planted) = Day::planted(&mut rng, 50);
        let problem = day.builder([1.0, 7.0][case % 2]).build().unwrap();
        let options = Options::new().threads(1 + case % 3).iterations(15_000).seed(case as u64);
        let plan = solve(&problem, &options).unwrap_or_else(|error| panic!("{error}: {day:?}"));
        assert!(plan.value() <= planted as f64 / [1.0, 7.0][case % 2] + 1e-9, "{day:?}");
        let paths = |plan: &Plan| plan.routes().iter().map(calls_of).collect::<Vec<_>>();
        if case < 6 {
            assert_eq!(paths(&solve(&problem, &options).unwrap()), paths(&plan));
        }
        let again =
            solve(&problem, &Options::new().threads(1).iterations(0).initial(&plan)).unwrap();
        assert!(
            again.value() <= plan.value() + 1e-9 && again.notes().is_empty(),
            "{:?}",
            again.notes()
        );
    }
}

/// So many stops are annealed by parts: for two threads and for three, with a fleet that grows, and with shipments.
#[test]
fn threads_share_a_large_day_and_make_the_same_valid_plan_each_time() {
    use crate::{Shipment, Stop, Vehicle};
    let mut rng = Rng::with_seed(10);
    let points: Vec<_> = (0..400).map(|_| [rng.i64(0..1000), rng.i64(0..1000)]).collect();
    let cost =
        |from: &[i64; 2], to: &[i64; 2]| ((from[0] - to[0]).abs() + (from[1] - to[1]).abs()) as f64;
    let costs: Vec<Vec<f64>> =
        points.iter().map(|from| points.iter().map(|to| cost(from, to)).collect()).collect();
    for (threads, is_unlimited, shipments) in [(2, false, 0), (3, true, 0), (2, false, 30)] {
        let stops = (1 + 2 * shipments..400).map(|at| Stop::at(at).demand(rng.u8(1..10).into()));
        let shipment = |it: usize| Shipment::new(Stop::at(1 + 2 * it), Stop::at(2 + 2 * it));
        let builder = Problem::builder(crate::Costs::from_rows(&costs).unwrap())
            .stops(stops)
            .shipments((0..shipments).map(shipment))
            .capacity(60.0);
        let problem = match is_unlimited {
            true => builder.auto_vehicles(),
            false => builder.fleet(
                (0..40).map(|it| Vehicle::new().start(0).capacity(60.0 + f64::from(it % 2))),
            ),
        };
        let problem = problem.build().unwrap();
        let value = |threads: usize| {
            search_alone(&problem, &options(0).iterations(20_000 * threads as u64).threads(threads))
                .unwrap()[2]
        };
        let (alone, shared) = (value(1), value(threads));
        // Runs this short differ by a percent or two.
        assert!(shared < 1.03 * alone, "{shared} on {threads} threads, {alone} on one");
        assert_eq!(shared, value(threads));
    }
}

/// The near routes have room by their segments, but not with their breaks.
#[test]
fn a_first_plan_takes_an_idle_vehicle_before_it_breaks_a_rule() {
    let mut day = Day::planted(&mut Rng::with_seed(9), 60).0;
    day.tasks.iter_mut().for_each(|task| (task.service, task.windows) = (5, vec![[0, NEVER]]));
    let van = Van {
        hours: [0, 400],
        capacity: [NEVER; 3],
        breaks: vec![(200, vec![[0, 9]])],
        ..Van::default()
    };
    (day.vans, day.is_longest, day.is_unlimited) =
        (vec![Van { fixed_cost: 50, ..van }], false, true);
    assert!(search_alone(&day.builder(1.0).build().unwrap(), &options(0).iterations(0)).is_some());
}

/// Each stop alone is worth a tenth of the way there.
#[test]
fn a_far_crowd_gets_a_route_for_its_prizes() {
    let mut day = Day::planted(&mut Rng::with_seed(7), 40).0;
    day.costs = vec![vec![0, 100], vec![100, 0]];
    day.tasks.fill(Task { at: 1, prize: Some(20), windows: vec![[0, NEVER]], ..Task::default() });
    let (start, hours, capacity) = (Some(0), [0, NEVER], [NEVER; 3]);
    day.vans = vec![Van { start, end: start, hours, capacity, ..Van::default() }; 2];
    day.is_longest = false;
    assert_eq!(
        search_alone(&day.builder(1.0).build().unwrap(), &options(0)),
        Some([0.0, 0.0, 200.0])
    );
}

#[test]
fn dear_vehicles_are_given_up_until_the_planted_number_is_left() {
    let mut rng = Rng::with_seed(8);
    for case in 0..6 {
        let mut day = Day::planted(&mut rng, 60).0;
        let van = Van {
            start: None,
            end: None,
            min_stops: 0,
            fixed_cost: 100_000,
            ..day.vans[0].clone()
        };
        (day.vans, day.is_longest, day.is_unlimited) = (vec![van], false, true);
        let found = search_alone(&day.builder(1.0).build().unwrap(), &options(case));
        assert!(found.unwrap()[2] < 700_000.0, "{found:?}");
    }
}

/// No two of the stops can share a route, which no count of loads or costs shows.
#[test]
fn an_unlimited_fleet_grows_as_the_windows_ask() {
    let mut day = Day::planted(&mut Rng::with_seed(5), 40).0;
    day.tasks.iter_mut().for_each(|task| (task.service, task.windows) = (5, vec![[500, 501]]));
    (day.vans[0].hours, day.vans[0].min_stops, day.is_unlimited) = ([0, NEVER], 0, true);
    let problem = day.builder(1.0).build().unwrap();
    let plan = solve(&problem, &options(0)).unwrap();
    assert_eq!((plan.routes().len(), plan.routes()[39].vehicle()), (40, "40"));
    assert_eq!(verify_certificate(&problem, plan.certificate().unwrap()), Ok(plan.value()));
}
