use super::*;
use crate::graph::triangle::{self, Triangles};
use crate::model::{Ends, Options, StatedPlan};
use crate::testing::{brute_force, unlimited};

fn stated(kind: Kind, size: Option<usize>, vehicles: usize, seed: u64) -> ProblemBuilder {
    generate(kind, size, Some(vehicles), seed, None).unwrap().problem().unwrap()
}

fn optimum(problem: ProblemBuilder) -> i64 {
    brute_force(&problem.build().unwrap()).unwrap().0
}

#[test]
fn every_kind_is_an_asymmetric_metric_that_depends_on_its_seed_alone() {
    use Kind::*;
    for kind in
        [Metric, Streets, Hills, Changeovers, PackingYes, PackingNo, SecondVehicle, TradeOff]
    {
        for (size, vehicles) in [(5, 1), (13, 3), (70, 2), (120, 30)] {
            let costs = stated(kind, Some(size), vehicles, size as u64).build().unwrap().costs;
            let verdict = triangle::check(
                costs.matrix(),
                |_| Vec::new(),
                costs.largest_units(),
                0,
                &unlimited(),
            );
            assert_eq!((costs.size(), verdict), (size, Triangles::Hold), "{kind:?}");
        }
        let instance = |seed| generate(kind, Some(40), None, seed, None).unwrap();
        assert_eq!(instance(1).to_string(), instance(1).to_string());
        assert_ne!(instance(1).to_string(), instance(2).to_string());
        let rows: Vec<Vec<u32>> = (0..40).map(instance(1).rows).collect();
        assert!((0..40).any(|to| rows[0][to] != rows[to][0]), "{kind:?}");
    }
}

/// Claim 3.5, with and without the padding of Theorems A.3 and A.4.
#[test]
fn a_reduction_is_free_just_if_its_graph_can_be_packed() {
    for (vehicles, padding, seeds) in [(1, 0, 3), (2, 0, 20), (2, 2, 20), (3, 0, 20), (4, 0, 2)] {
        for seed in 0..seeds {
            let problem = |kind| stated(kind, Some(4 * vehicles + padding), vehicles, seed);
            assert_eq!(optimum(problem(Kind::PackingYes)), 0);
            assert_eq!(optimum(problem(Kind::PackingNo)), 1);
        }
    }
}

#[test]
fn only_the_pairing_makes_a_no_instance_cost_anything() {
    for (k, seed) in (2..9).flat_map(|k| (0..3).map(move |seed| (k, seed))) {
        let value = |ends| {
            let problem = stated(Kind::PackingNo, None, k, seed).ends(ends).build().unwrap();
            let plan = crate::solve(&problem, &Options::new().threads(1)).unwrap();
            (plan.lower_bound(), plan.value())
        };
        assert_eq!([Ends::Paired, Ends::Unpaired].map(value), [(1.0, 1.0), (0.0, 0.0)], "k = {k}");
    }
}

#[test]
fn the_last_vehicle_makes_the_cost_vanish() {
    for (size, vehicles) in [(None, 2), (Some(8), 2), (Some(8), 3)] {
        let problem = stated(Kind::SecondVehicle, size, vehicles, 0);
        assert_eq!(optimum(problem.clone()), 0);
        let one_fewer = vec![Vehicle::new().start(0).end(1); vehicles - 1];
        assert_eq!(optimum(problem.fleet(one_fewer)), 1);
    }
}

#[test]
fn every_vertex_of_a_no_instance_lies_in_a_triangle_and_on_a_ladder_in_two() {
    for (k, seed) in (2..12).flat_map(|k| (0..10).map(move |seed| (k, seed))) {
        let problem = stated(Kind::PackingNo, None, k, seed).build().unwrap();
        let mut counts = vec![0; 3 * k];
        for [u, v, w] in (0..k.pow(3)).map(|at| [at % k, k + at / k % k, 2 * k + at / k / k]) {
            if problem.cost(u, v) + problem.cost(v, w) + problem.cost(w, 3 * k + u) == 0.0 {
                [u, v, w].into_iter().for_each(|vertex| counts[vertex] += 1);
            }
        }
        let least = if k >= 4 && k % 2 == 0 { 2 } else { 1 };
        assert!(counts.iter().all(|&count| count >= least), "k = {k}, seed {seed}");
    }
}

/// Claim 3.5 on any graph, against a search of the graph itself.
#[test]
fn a_users_graph_is_free_just_if_it_can_be_packed_and_its_plan_shows_how() {
    const ORDERS: [[usize; 3]; 6] =
        [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let (mut rng, mut packed) = (Rng::with_seed(1), 0);
    for _ in 0..60 {
        let pairs = (0..81).map(|at| [at / 9, at % 9]).filter(|[a, b]| a / 3 != b / 3);
        let edges: Vec<[usize; 2]> = pairs.filter(|_| rng.u8(..5) < 2).collect();
        let has = |a, b| edges.contains(&[a, b]) || edges.contains(&[b, a]);
        let is_triangle = |[u, v, w]: [usize; 3]| has(u, v) && has(v, w) && has(w, u);
        let packs = |vs: &[usize; 3], ws: &[usize; 3]| {
            (0..3).all(|u| is_triangle([u, 3 + vs[u], 6 + ws[u]]))
        };
        let is_packable = ORDERS.iter().any(|vs| ORDERS.iter().any(|ws| packs(vs, ws)));

        let names = (0..9).map(|vertex| vertex.to_string()).collect();
        let graph = Some(Tripartite { names, edges: edges.clone() });
        let instance = generate(Kind::Packing, Some(rng.usize(12..14)), None, 0, graph).unwrap();
        let problem = instance.problem().unwrap().build().unwrap();
        let plan = crate::solve(&problem, &Options::new().threads(1)).unwrap();
        let found = triangles(&problem, &StatedPlan::from(&plan));
        assert_eq!((plan.value() == 0.0, found.is_ok()), (is_packable, is_packable));
        for triangle in found.iter().flatten() {
            assert!(is_triangle(triangle.each_ref().map(|name| name.parse().unwrap())));
        }
        packed += usize::from(is_packable);
    }
    assert!((10..50).contains(&packed), "{packed}");
}

#[test]
fn each_route_that_b_allows_saves_1() {
    for (k, padding, seed) in [(1, 0, 0), (2, 0, 1), (2, 1, 2), (6, 0, 0), (7, 20, 3), (12, 90, 4)]
    {
        let builder = stated(Kind::TradeOff, Some(3 * k + 2 + padding), k, seed);
        assert!(k > 2 || optimum(builder.clone()) == k as i64);
        let problem = builder.build().unwrap();
        for b in 1..=k + 1 {
            let plan = crate::solve(&problem, &Options::new().b(b as u64)).unwrap();
            assert_eq!((plan.routes().len(), plan.value()), (k + k / b, (k - k / b) as f64));
        }
    }
}
