//! Windows, hours and listed stops, against a brute force that reads only the user's own figures.

use fastrand::Rng;

use super::time_oracle::{Day, NEVER};
use crate::model::{Role, StatedRoute, StatedVisit};
use crate::{ErrorKind, Options, Plan, StatedPlan, Status, solve, verify, verify_certificate};

fn options(case: u64) -> Options {
    Options::new().threads(1).iterations(6000).seed(case).certificate(true)
}

fn stops_of(route: &crate::Route) -> Vec<usize> {
    route.visits().iter().filter_map(|visit| visit.name()?.parse().ok()).collect()
}

#[test]
fn small_days_are_solved_exactly_and_scheduled_by_the_rule() {
    let (mut rng, mut impossible, mut waits) = (Rng::with_seed(1), 0, 0);
    for case in 0..1500 {
        let day = Day::random(&mut rng, 5);
        let problem = day.builder(1.0).build().unwrap();
        let (outcome, bound) =
            (solve(&problem, &options(case)), crate::lower_bound(&problem, &options(case)));
        let Some(optimum) = day.optimum() else {
            assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Impossible, "{day:?}");
            impossible += 1;
            continue;
        };
        let plan = outcome.unwrap_or_else(|error| panic!("{error}: {day:?}"));
        assert_eq!((plan.value(), plan.status()), (optimum as f64, Status::Optimal), "{day:?}");
        assert!(bound.unwrap().lower_bound() <= optimum as f64, "{day:?}");
        assert!(
            verify_certificate(&problem, plan.certificate().unwrap()).unwrap() <= optimum as f64
        );
        for (vehicle, route) in plan.routes().iter().enumerate().filter(|it| !it.1.is_idle()) {
            let (first, last) = (&route.visits()[0], route.visits().last().unwrap());
            let end = (!last.is_stop()).then(|| last.row());
            let (leaves, ends) = day.best_times(vehicle, &stops_of(route), end).unwrap();
            assert_eq!(
                [first.arrival(), last.departure()],
                [leaves, ends].map(|it| Some(it as f64)),
                "{day:?}"
            );
            waits += usize::from(route.visits().iter().any(|it| it.begin() > it.arrival()));
        }
    }
    assert!((100..900).contains(&impossible) && waits > 20, "{impossible} {waits}");
}

/// Sevenths have no exact unit, so nothing is solved exactly, and ties rest on the rounding.
#[test]
fn the_search_finds_nearly_every_optimum_and_no_bound_passes_it() {
    let (mut rng, mut plans, mut missed) = (Rng::with_seed(2), 0, 0);
    for case in 0..700 {
        let day = Day::random(&mut rng, 6);
        let problem = day.builder(7.0).build().unwrap();
        match (solve(&problem, &options(case)), day.optimum().map(|it| it as f64 / 7.0)) {
            (Ok(plan), Some(optimum)) => {
                assert!(
                    plan.value() > optimum - 1e-9 && plan.lower_bound() < optimum + 1e-9,
                    "{day:?}"
                );
                assert!(verify_certificate(&problem, plan.certificate().unwrap()).is_ok());
                (plans, missed) = (plans + 1, missed + usize::from(plan.value() > optimum + 1e-9));
            }
            (Err(error), Some(_)) => {
                assert_eq!(error.kind(), ErrorKind::NoPlanFound, "{error}: {day:?}");
                missed += 1;
            }
            (Ok(_), None) => panic!("there is no plan: {day:?}"),
            (Err(error), None) => assert_ne!(error.kind(), ErrorKind::Internal, "{error}: {day:?}"),
        }
    }
    assert!(plans > 300 && missed <= 4, "{plans} plans, {missed} missed");
}

#[test]
fn the_checker_accepts_just_the_valid_plans_at_their_price() {
    let (mut rng, mut valid) = (Rng::with_seed(3), 0);
    for _ in 0..6000 {
        let day = Day { is_unpaired: false, revisit: false, ..Day::random(&mut rng, 4) };
        let mut routes = vec![Vec::new(); day.vans.len()];
        let mut stops: Vec<usize> = (0..day.jobs.len()).collect();
        rng.shuffle(&mut stops);
        stops.into_iter().for_each(|stop| routes[rng.usize(..day.vans.len())].push(stop));
        let stated = |stops: &Vec<usize>| StatedRoute {
            visits: Some(
                stops
                    .iter()
                    .map(|it| StatedVisit::new(Role::Stop, Some(it.to_string()), None))
                    .collect(),
            ),
            ..StatedRoute::default()
        };
        let plan =
            StatedPlan { routes: routes.iter().map(stated).collect(), ..StatedPlan::default() };
        let found = verify(&day.builder(1.0).build().unwrap(), &plan).map(|it| it.value());
        let ends: Vec<_> = day.vans.iter().map(|van| van.end).collect();
        assert_eq!(
            found.clone().ok(),
            day.value(&routes, &ends).map(|it| it as f64),
            "{found:?} {day:?}"
        );
        valid += usize::from(found.is_ok());
    }
    assert!((1000..5000).contains(&valid), "{valid}");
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
        let paths = |plan: &Plan| plan.routes().iter().map(stops_of).collect::<Vec<_>>();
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

/// No two of the stops can share a route, which no count of loads or costs shows.
#[test]
fn an_unlimited_fleet_grows_as_the_windows_ask() {
    let mut day = Day::planted(&mut Rng::with_seed(5), 40).0;
    day.jobs.iter_mut().for_each(|job| (job.service, job.window) = (5, [500, 501]));
    day.vans.truncate(1);
    (day.vans[0].hours, day.vans[0].min_stops, day.is_unlimited) = ([0, NEVER], 0, true);
    let problem = day.builder(1.0).build().unwrap();
    let plan = solve(&problem, &options(0)).unwrap();
    assert_eq!((plan.routes().len(), plan.routes()[39].vehicle()), (40, "40"));
    assert_eq!(verify_certificate(&problem, plan.certificate().unwrap()), Ok(plan.value()));
}
