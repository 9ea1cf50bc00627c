use super::*;
use crate::model::{Guarantee, Objective, Options, Place, Plan, Problem, Vehicle};
use crate::testing::random_problem;

#[test]
fn tables_of_every_width_come_back_as_they_were() {
    for cost in [7.0, 70_000.0, 1e15, 0.125, 1.0 / 3.0] {
        let rows = [[0.0, cost, f64::INFINITY], [2.0, 0.0, cost], [cost, 1.0, 0.0]];
        let builder = Problem::builder(Costs::from_rows(&rows).unwrap())
            .names(["a", "\"b\"\n", "é"])
            .fleet([Vehicle::new().start("é").end(Place::Open).max_route(0.1), Vehicle::new()])
            .max_route(f64::INFINITY)
            .max_stops(usize::MAX)
            .demands([0.0, 0.1 + 0.2, 0.0]);
        let (text, cells) = write_problem(&builder);
        assert_eq!(format!("{:?}", read_problem(&text, &cells).unwrap()), format!("{builder:?}"));
        let short = read_problem(&text, &cells[1..]).unwrap_err();
        assert!(short.to_string().contains("do not fill"), "{short}");
    }
}

#[test]
fn plans_and_failures_come_back_as_they_were() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut plans = 0;
    for _ in 0..200 {
        let size = rng.usize(1..9);
        let problem = random_problem(&mut rng, size, 3);
        let outcome = crate::solve(&problem, &Options::new().threads(1).certificate(true));
        let back: Result<Plan, Error> = read(&write(&outcome)).unwrap();
        plans += usize::from(back.is_ok());
        let worded = |error: Error| (error.kind(), error.to_string());
        assert_eq!(back.map_err(worded), outcome.map_err(worded));
    }
    assert!((50..200).contains(&plans), "{plans}");
}

#[test]
fn a_guarantee_and_a_trace_come_back_and_the_first_releases_guarantee_opens() {
    let costs =
        Costs::from_rows(&[[0, 2, 3, 3], [2, 0, 1, 2], [3, 1, 0, 2], [3, 2, 2, 0]]).unwrap();
    let problem = Problem::builder(costs).objective(Objective::Longest).build().unwrap();
    for options in [Options::new().extra_routes(2), Options::new().b(u64::MAX)] {
        let plan = crate::solve(&problem, &options.trace(true)).unwrap();
        assert!(plan.guarantee.is_some() && plan.trace.is_some() && plan.lp.is_some());
        assert_eq!(read::<Plan>(&write(&plan)), Ok(plan));
    }
    let first = r#"{"format": "fleetbound snapshot", "version": 1,
        "content": {"algorithm": "splice", "factor": "17", "against_lp": false}}"#;
    let guarantee: Guarantee = read(first).unwrap();
    assert_eq!((guarantee.factor(), guarantee.most_routes), (17.0, None));
}

#[test]
fn what_a_later_release_adds_is_refused() {
    let text = write(&Vehicle::new().capacity(3.0));
    for (old, new, cause) in [
        ("capacity", "time_window", "unknown key"),
        ("\"version\": 1", "\"version\": 2", "version 2"),
    ] {
        let message = read::<Vehicle>(&text.replace(old, new)).unwrap_err().to_string();
        assert!(message.contains(cause) && message.contains("newer fleetbound"), "{message}");
    }
}
