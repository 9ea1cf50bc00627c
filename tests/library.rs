//! The public API, used as another crate uses it.

use fleetbound::{
    Costs, ErrorKind, Objective, Options, Place, Problem, ProblemBuilder, StatedPlan, Status,
    Vehicle, read_plan, read_problem, solve, verify,
};

fn three_places() -> ProblemBuilder {
    let costs = Costs::from_rows(&[[0, 1, 9], [8, 0, 2], [3, 7, 0]]).unwrap();
    Problem::builder(costs).names(["yard", "mill", "dock"])
}

#[test]
fn a_plan_is_saved_read_back_and_verified() {
    let file = || read_problem("examples/changeovers.atsp").unwrap();
    let problem = file().vehicles(2).end_at([Place::Open]).objective(Objective::Longest);
    let plan = solve(&problem.build().unwrap(), &Options::new().iterations(100)).unwrap();

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("plan.json");
    plan.save(&path).unwrap();
    assert_eq!(std::fs::read_to_string(&path).unwrap(), plan.to_json() + "\n");
    assert_eq!(plan.save(folder.path().join("plan.tour")).unwrap_err().kind(), ErrorKind::BadInput);

    let saved = read_plan(&path).unwrap();
    let verified = verify(&file().defaults_from(&saved).build().unwrap(), &saved).unwrap();
    assert_eq!((verified.value(), verified.total()), (plan.longest(), plan.total()));
    assert_eq!(verify(&file().build().unwrap(), &saved).unwrap_err().kind(), ErrorKind::Rejected);
}

#[test]
fn a_plan_is_priced_under_another_objective() {
    let fleet = || three_places().vehicles(2).min_stops(1);
    let plan = solve(&fleet().build().unwrap(), &Options::new()).unwrap();
    assert_eq!((plan.value(), plan.status()), (21.0, Status::Optimal));
    assert!(plan.to_string().ends_with("Total 21, proven optimal"));

    let balanced = fleet().objective(Objective::Longest).build().unwrap();
    assert_eq!(verify(&balanced, &StatedPlan::from(&plan)).unwrap().value(), 12.0);
}

#[test]
fn overrides_apply_in_any_order() {
    let fleet = [Vehicle::new().start("yard"), Vehicle::new().start(2)];
    let before = three_places().vehicles(1).fleet(fleet.clone());
    let after = three_places().fleet(fleet).vehicles(1);
    for builder in [before, after] {
        let problem = builder.build().unwrap();
        assert!(problem.notes()[0].ends_with("'dock'"));
        let plan = solve(&problem, &Options::new()).unwrap();
        assert_eq!(plan.routes()[0].names(), ["yard", "mill", "yard"]);
    }
}

#[test]
fn the_longest_time_limit_is_as_good_as_none() {
    let options = Options::new().time_limit(std::time::Duration::MAX).gap_percent(5.0);
    let town = read_problem("examples/town.json").unwrap();
    for problem in [three_places(), town] {
        let sweep = fleetbound::sweep(&problem, 1..=1, &options).unwrap();
        let problem = problem.vehicles(1).build().unwrap();
        let bound = fleetbound::lower_bound(&problem, &options).unwrap().lower_bound();
        assert!(bound <= sweep.rows()[0].plan().unwrap().value());
        assert!(bound <= solve(&problem, &options).unwrap().value());
    }
}

#[test]
fn problems_and_results_can_be_shared_between_threads() {
    fn is_shareable<T: Send + Sync + Clone + std::fmt::Debug + 'static>() {}
    is_shareable::<(fleetbound::Source, ProblemBuilder, Problem, Options, fleetbound::Error)>();
    is_shareable::<(fleetbound::Plan, fleetbound::Sweep, fleetbound::Certificate, StatedPlan)>();
    let problem = three_places().build().unwrap();
    let value = || solve(&problem, &Options::new()).unwrap().value();
    let values = std::thread::scope(|scope| (scope.spawn(value).join().unwrap(), value()));
    assert_eq!(values, (6.0, 6.0));
}
