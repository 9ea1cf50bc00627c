use fastrand::Rng;

use super::*;
use crate::bound::{from_total, relax, solve_if_small};
use crate::model::{Certificate, Evaluator, Problem};
use crate::testing::{random_fleet, random_rows, unlimited};
use crate::{Costs, Ends, Vehicle, verify_certificate};

/// The bound before and after counting routes, once the checker has confirmed it.
fn bounds(problem: &Problem, plan: &[Node]) -> (Cost, Cost) {
    let (network, budget) = (Network::new(problem), unlimited());
    let cover = relax(&network, &budget).unwrap().cover;
    let mut ascent = Ascent::new(&network, &cover, &budget).unwrap();
    ascent.run(plan, Effort { steps: 300, share: 1.0 }, &budget);
    let best = Evaluator::new(&network).score(&network.routes(plan)).value;
    let before = from_total(&network, ascent.lower_bound());
    let Some(argument) = count_routes(&ascent, before, best, &budget) else {
        return (before, before);
    };
    let (after, fingerprint) = (argument.bound, problem.fingerprint());
    let certificate =
        Certificate { fingerprint, lower_bound: problem.costs.amount(after), argument };
    verify_certificate(problem, &certificate).unwrap();
    (before, after)
}

/// The exact search, which brute force vouches for, is the oracle here.
#[test]
fn counting_routes_never_passes_the_optimum() {
    let (mut rng, mut raised) = (Rng::with_seed(21), 0);
    for case in 0..250 {
        let (size, vehicles) = (rng.usize(4..11), rng.usize(2..4));
        let problem = Problem::builder(Costs::from_rows(&random_rows(&mut rng, size)).unwrap())
            .fleet(random_fleet(&mut rng, vehicles, vehicles + 1))
            .ends([Ends::Paired, Ends::Unpaired][rng.usize(..2)])
            .objective(Objective::Longest)
            .build()
            .unwrap();
        let network = Network::new(&problem);
        let Ok(best) = solve_if_small(&network, &unlimited()).unwrap() else { continue };
        let (before, after) = bounds(&problem, &network.successors(&best));
        assert!(after <= Evaluator::new(&network).score(&best).value, "case {case}");
        raised += usize::from(after > before);
    }
    assert!(raised > 80, "{raised}");
}

#[test]
fn a_far_village_needs_every_vehicle() {
    // Twelve stops 10 apart, and 100 from the depot. Three routes of four cost 230 each.
    let cost = |from, to| if from == 0 || to == 0 { 100 } else { 10 };
    let rows: Vec<Vec<u8>> =
        (0..13).map(|from| (0..13).map(|to| cost(from, to)).collect()).collect();
    let problem = Problem::builder(Costs::from_rows(&rows).unwrap())
        .fleet(vec![Vehicle::new(); 3])
        .objective(Objective::Longest)
        .build()
        .unwrap();
    let network = Network::new(&problem);
    let best = solve_if_small(&network, &unlimited()).unwrap().unwrap();
    let (before, after) = bounds(&problem, &network.successors(&best));
    assert!(before <= 104 && (225..=230).contains(&after), "{before} {after}");
}
