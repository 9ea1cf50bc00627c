//! Arcs that no route can use change nothing, and every other arc counts.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::tests::{
    SIDES, Side, any_objective, fleet, problem, random_metric, solve_within_factor,
};
use crate::model::{Location, Network};
use crate::{Algorithm, Costs, Ends, Method, Objective, Options, Plan, Problem, Vehicle, solve};

const NO_WAY: f64 = f64::INFINITY;

/// The arcs of every route that is part of some plan. Routes of three stops hold all kinds.
pub(super) fn usable_arcs(problem: &Problem) -> BTreeSet<(usize, usize)> {
    let (fleet, stops) = (&problem.vehicles, &problem.stops);
    let mut middles: Vec<Vec<Location>> = stops.iter().map(|&stop| vec![stop]).collect();
    middles.extend(stops.iter().flat_map(|&one| stops.iter().map(move |&other| vec![one, other])));
    middles.extend((fleet.len() > 1 || stops.is_empty()).then(Vec::new));
    let mut arcs = BTreeSet::new();
    for vehicle in fleet {
        for owner in
            fleet.iter().filter(|it| problem.ends == Ends::Unpaired || it.end == vehicle.end)
        {
            for middle in &middles {
                let path = Vec::from_iter(vehicle.start.iter().chain(middle).chain(&owner.end));
                arcs.extend(path.windows(2).map(|arc| (arc[0].index(), arc[1].index())));
            }
        }
    }
    arcs.into_iter().filter(|(from, to)| from != to).collect()
}

#[test]
fn every_algorithm_ignores_just_the_arcs_that_no_route_can_use() {
    use Algorithm::*;
    let algorithms =
        [PathCovers, Splice, DoubledForest, CycleCovers, Orienteering, Stroll, Regret, Split];
    let (mut rng, mut promised) = (Rng::with_seed(20), [0; 8]);
    for _ in 0..500 {
        let (size, k, is_symmetric) = (rng.usize(2..8), rng.usize(1..=3), rng.bool());
        let rows = random_metric(&mut rng, size, is_symmetric);
        let sides = [(); 2].map(|()| if rng.bool() { Side::Common } else { SIDES[rng.usize(..4)] });
        let mut fleet = fleet(&mut rng, k, sides, size.min(4));
        if rng.u8(..6) == 0 {
            fleet = (0..k).map(|_| Vehicle::new().start(rng.usize(..size))).collect();
        }
        let (ends, goal) =
            ([Ends::Paired, Ends::Unpaired][rng.usize(..2)], any_objective(&mut rng));
        let on = |rows: &[Vec<f64>]| problem(rows, fleet.clone(), ends, goal);
        let (usable, mut spoilt) = (usable_arcs(&on(&rows)), rows.clone());
        for (from, to) in (0..size * size).map(|cell| (cell / size, cell % size)) {
            if !usable.contains(&(from, to)) {
                spoilt[from][to] = [NO_WAY, 0.0, 999_999.0][rng.usize(..3)];
            }
        }
        for (algorithm, promised) in algorithms.into_iter().zip(&mut promised) {
            let options = Options::new().algorithm(algorithm);
            let Ok(before) = solve(&on(&rows), &options) else { continue };
            let after = match algorithm == DoubledForest && !is_symmetric {
                true => solve(&on(&spoilt), &options).unwrap(),
                false => solve_within_factor(&on(&spoilt), &options),
            };
            assert_eq!(after.guarantee, before.guarantee);
            // LP (1) knows no pairing, and so has more idle drives.
            assert!(after.lp == before.lp || Network::new(&on(&rows)).is_paired());
            // Beyond two vehicles the price of such an idle drive may break a tie otherwise.
            assert!(after.routes == before.routes || algorithm == CycleCovers && k > 2);
            *promised += usize::from(spoilt != rows);
        }
        if let Some(&(from, to)) = rng.choice(&usable) {
            spoilt[from][to] = NO_WAY;
            let error = solve(&on(&spoilt), &Options::new().method(Method::Approx)).unwrap_err();
            assert!(error.to_string().contains(&format!("no way from '{from}' to '{to}'")));
        }
    }
    assert!(promised.iter().all(|&count| count >= 20), "{promised:?}");
}

/// Here the usable arcs are a metric among themselves, but not part of one that is symmetric.
#[test]
fn no_guarantee_rests_on_a_way_back_that_the_costs_lack() {
    let (mut rng, mut withheld, mut kept) = (Rng::with_seed(21), 0, 0);
    for _ in 0..400 {
        let (size, k) = (rng.usize(5..8), rng.usize(1..=2));
        let mut rows = random_metric(&mut rng, size, true);
        // Less on all arcs out of a start, or into an end, keeps every usable triangle.
        let rebates = [(); 2].map(|()| f64::from(rng.u32(..3).pow(6)));
        for (start, end) in [(0, 1), (2, 3)].into_iter().take(k) {
            rows[start].iter_mut().for_each(|cost| *cost = (*cost - rebates[0]).max(0.0));
            rows.iter_mut().for_each(|row| row[end] = (row[end] - rebates[1]).max(0.0));
        }
        let fleet = (0..k).map(|it| Vehicle::new().start(2 * it).end(2 * it + 1)).collect();
        let problem = problem(&rows, fleet, Ends::Paired, Objective::Total);
        let mirrored = |one: usize, other: usize| match one < 2 * k && one % 2 == 1
            || other < 2 * k && other.is_multiple_of(2)
        {
            true => rows[other][one],
            false => rows[one][other],
        };
        let is_metric = (0..k).all(|it| {
            let own = || [2 * it, 2 * it + 1].into_iter().chain(2 * k..size);
            let holds = |a, b, c| {
                let is_idle = |arc: [usize; 2]| k == 1 && arc[0] + arc[1] == 1;
                [[a, b], [b, c], [a, c]].into_iter().any(is_idle)
                    || mirrored(a, c) <= mirrored(a, b) + mirrored(b, c)
            };
            own().all(|a| own().all(|b| own().all(|c| holds(a, b, c))))
        });
        let forced = solve(&problem, &Options::new().algorithm(Algorithm::DoubledForest)).unwrap();
        assert_eq!(forced.guarantee.is_some(), is_metric, "{rows:?} {:?}", forced.notes);
        let chosen = solve_within_factor(&problem, &Options::new().method(Method::Approx));
        assert_eq!(chosen.guarantee.unwrap().algorithm == "doubled-forest", is_metric);
        *(if is_metric { &mut kept } else { &mut withheld }) += 1;
    }
    assert!(withheld > 50 && kept > 50, "{withheld} {kept}");
}

#[test]
fn a_location_that_is_left_out_spoils_nothing() {
    let rows = [[0.0, 5.0, 0.0], [5.0, 0.0, NO_WAY], [NO_WAY, 0.0, 0.0]];
    let builder = Problem::builder(Costs::from_rows(&rows).unwrap());
    let problem = builder.fleet([Vehicle::new(), Vehicle::new().start(2)]).vehicles(1).build();
    let plan: Plan = solve_within_factor(&problem.unwrap(), &Options::new().b(2));
    assert_eq!(plan.value(), 10.0);
}
