use super::*;
use crate::model::{Costs, Network, NodeRoute};
use crate::solve::{Outcome, auto, solve, solve_by};
use crate::testing::random_problem;

/// Runs the searches here, without the exact method, and takes them in either order.
fn in_rounds(problem: &Problem, options: &Options, backwards: bool) -> Result<Plan, Error> {
    let mut rounds = Rounds::new(problem.clone(), options.clone(), 3)?;
    loop {
        let mut searches: Vec<_> = rounds.begin().into_iter().enumerate().collect();
        if searches.is_empty() {
            return rounds.finish();
        } else if backwards {
            searches.reverse();
        }
        for (place, search) in searches {
            rounds.take(place, solve_by(auto::bound_and_search, problem, &search));
        }
    }
}

fn row_by_row(
    network: &Network,
    _: Option<&[NodeRoute]>,
    _: &Options,
    _: &Budget,
) -> Result<Outcome, Error> {
    let route = |start| NodeRoute { start, stops: network.stops().collect(), end: start };
    Ok(Outcome {
        timetables: Vec::new(),
        is_beyond_rules: false,
        unserved: Vec::new(),
        may_serve_more: false,
        routes: network.depots().map(route).collect(),
        lower_bound: 0,
        argument: Default::default(),
        stopped_by: StoppedBy::Done,
        guarantee: None,
        lp: None,
        trace: None,
        notes: Vec::new(),
    })
}

fn round_trip(size: usize, cost: impl Fn(&mut fastrand::Rng) -> f64) -> crate::ProblemBuilder {
    let mut rng = fastrand::Rng::with_seed(1);
    let rows: Vec<Vec<_>> =
        (0..size).map(|_| (0..size).map(|_| cost(&mut rng)).collect()).collect();
    Problem::builder(Costs::from_rows(&rows).unwrap())
}

#[test]
fn shared_bounds_stay_below_the_optimum_whichever_worker_is_first() {
    let mut rng = fastrand::Rng::with_seed(11);
    let (mut proven, mut open) = (0, 0);
    for case in 0..120 {
        let size = rng.usize(4..12);
        let problem = random_problem(&mut rng, size, 3);
        let options = Options::new().iterations(rng.u64(0..60)).seed(case).certificate(true);
        let Ok(plan) = in_rounds(&problem, &options, false) else { continue };
        let optimum = solve(&problem, &Options::new()).unwrap().value();
        let slack = 1e-12 * optimum;
        assert!(plan.lower_bound() - slack <= optimum && optimum <= plan.value() + slack, "{case}");
        let is_optimal = plan.status == Status::Optimal;
        assert!(!is_optimal || plan.value() <= optimum + slack, "case {case}");
        assert_eq!(is_optimal, plan.stopped_by == StoppedBy::Proof, "case {case}");
        (proven, open) = (proven + usize::from(is_optimal), open + usize::from(!is_optimal));
        crate::verify_certificate(&problem, plan.certificate().unwrap()).unwrap();

        let other = in_rounds(&problem, &options, true).unwrap();
        assert_eq!((other.routes, other.lower_bound), (plan.routes, plan.lower_bound), "{case}");
    }
    assert!(proven > 10 && open > 2, "{proven} were proven, and {open} not");
}

#[test]
fn one_workers_bound_proves_anothers_plan() {
    let costs: [fn(&mut fastrand::Rng) -> f64; 2] = [|rng| rng.u8(1..).into(), |rng| rng.f64()];
    for cost in costs {
        let problem = round_trip(9, cost).build().unwrap();
        let best = solve(&problem, &Options::new()).unwrap();
        let poor = solve_by(row_by_row, &problem, &Options::new()).unwrap();
        assert!(poor.value() > best.value());

        let mut rounds = Rounds::new(problem.clone(), Options::new(), 2).unwrap();
        rounds.begin();
        let zero = problem.costs.amount(0);
        rounds.take(0, Ok(Plan { lower_bound: zero, status: Status::Feasible, ..best.clone() }));
        assert_eq!(rounds.finish().unwrap().status, Status::Feasible);
        rounds.take(1, Ok(Plan { lower_bound: best.lower_bound, ..poor }));
        let plan = rounds.finish().unwrap();
        assert_eq!((plan.status, plan.routes), (Status::Optimal, best.routes));
        assert!(rounds.begin().is_empty());
    }
}

#[test]
fn a_bound_above_the_plan_is_a_fault_and_no_proof() {
    let problem = round_trip(6, |rng| rng.u8(1..).into()).build().unwrap();
    let best = solve(&problem, &Options::new()).unwrap();
    let mut rounds = Rounds::new(problem.clone(), Options::new(), 1).unwrap();
    rounds.begin();
    let lower_bound = best.total.plus(problem.costs.amount(1));
    rounds.take(0, Ok(Plan { lower_bound, ..best }));
    assert_eq!(rounds.finish().unwrap_err().kind(), ErrorKind::Internal);
}

#[test]
fn later_rounds_start_from_the_best_plan_and_bound() {
    let problem = round_trip(60, |rng| rng.u8(1..).into()).vehicles(5);
    let problem = problem.objective(crate::Objective::Longest).build().unwrap();
    let mut rounds = Rounds::new(problem.clone(), Options::new().iterations(800), 2).unwrap();
    let first = rounds.begin();
    assert!(first[0].seed != first[1].seed && !first[0].leaves_proof && first[1].leaves_proof);
    let plan = solve(&problem, &first[0]).unwrap();
    rounds.take(0, Ok(plan.clone()));

    // With no time at all, a search can only hand back what it was given.
    let second = rounds.begin().remove(1);
    let idle = |options: Options| solve(&problem, &options.time_limit(Duration::ZERO)).unwrap();
    let (told, alone) = (idle(second.clone()), idle(Options::new()));
    assert!(told.value() <= plan.value() && told.lower_bound == plan.lower_bound);
    assert!(alone.value() > plan.value() && alone.lower_bound() < plan.lower_bound());
    let counts = [&first[0], &second, &rounds.begin()[0]].map(|it| it.iterations.unwrap());
    assert_eq!(counts.iter().sum::<u64>(), 800);
}

#[test]
fn only_a_run_with_a_plan_gives_up_on_a_search() {
    let problem = round_trip(6, |rng| rng.u8(1..).into()).build().unwrap();
    let best = solve(&problem, &Options::new()).unwrap();
    let options = Options::new().time_limit(Duration::from_secs(800));
    let mut rounds = Rounds::new(problem.clone(), options, 3).unwrap();
    rounds.begin();
    rounds.lose("its worker died".into());
    assert_eq!((rounds.has_answer(), rounds.patience()), (false, None));

    rounds.take(1, Ok(Plan { lower_bound: problem.costs.amount(1), ..best }));
    assert!((50..=100).contains(&rounds.patience().unwrap().as_secs()));
    rounds.interrupt();
    assert_eq!(rounds.patience(), Some(Duration::ZERO));
    let plan = rounds.finish().unwrap();
    assert_eq!((plan.status, plan.stopped_by), (Status::Feasible, StoppedBy::Interrupt));
    assert_eq!(plan.notes, ["1 task failed: its worker died"]);
}

#[test]
fn a_cheaper_plan_that_leaves_out_more_is_neither_optimal_nor_the_best() {
    let problem = Problem::builder(Costs::from_rows(&[[0, 4], [6, 0]]).unwrap()).build().unwrap();
    let (whole, free) = (solve(&problem, &Options::new()).unwrap(), problem.costs.amount(0));
    let poorer = Plan {
        left_out: LeftOut { priority: 0, tasks: 1 },
        status: Status::Feasible,
        total: free,
        lower_bound: free,
        ..whole.clone()
    };
    let mut rounds = Rounds::new(problem, Options::new().gap_percent(5.0), 2).unwrap();
    rounds.begin();
    rounds.take(0, Ok(poorer));
    assert_eq!(rounds.success(), None);
    rounds.take(1, Ok(whole));
    assert_eq!(rounds.finish().unwrap().value(), 10.0);
}
