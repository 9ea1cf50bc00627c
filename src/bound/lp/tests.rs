use fastrand::Rng;

use super::clp::{Method, Program, Simplex, UNLIMITED};
use super::inequality::Kind;
use super::*;
use crate::bound::{check_counts, solve_if_small};
use crate::model::certificate::Evidence;
use crate::model::{Evaluator, NodeRoute, Objective, Problem};
use crate::testing::{is_confirmed, mutate, random_problem, unlimited};
use crate::{Costs, Vehicle};

fn solved_cover(network: &Network) -> Option<Assignment> {
    let mut cover = Assignment::new(network.node_count());
    check_counts(network.problem()).ok()?;
    cover.solve(network, &unlimited()).ok().map(|()| cover)
}

fn total(network: &Network, routes: &[NodeRoute]) -> Cost {
    let score = Evaluator::new(network).score(routes);
    assert_eq!(score.faults, 0);
    score.total
}

/// Nearly symmetric costs, low within triangles and 0 within pairs, which LP (1) splits into
/// halves. Random costs seldom need a comb or a branch.
fn knotty_problem(rng: &mut Rng, size: usize) -> Problem {
    let (unit, is_sparse) = ([1.0, 0.125, 1e10][rng.usize(..3)], rng.u8(..3) == 0);
    let mut far = |_| match is_sparse && rng.u8(..30) > 0 {
        true => f64::INFINITY,
        false => f64::from(rng.u8(50..60)) * unit,
    };
    let mut rows: Vec<Vec<f64>> = (0..size).map(|_| (0..size).map(&mut far).collect()).collect();
    let mut order: Vec<usize> = (0..size).collect();
    rng.shuffle(&mut order);
    let mut join =
        |one: usize, other: usize, cost| (rows[one][other], rows[other][one]) = (cost, cost);
    for corners in order.chunks_exact(3) {
        (0..3).for_each(|side| join(corners[side], corners[(side + 1) % 3], 10.0 * unit));
    }
    rng.shuffle(&mut order);
    order.chunks_exact(2).for_each(|ends| join(ends[0], ends[1], 0.0));
    let fleet = (0..rng.usize(1..3)).map(|row| Vehicle::new().start(row));
    Problem::builder(Costs::from_rows(&rows).unwrap()).fleet(fleet).build().unwrap()
}

fn random_total_problem(rng: &mut Rng, most_locations: usize) -> Problem {
    let size = rng.usize(1..=most_locations);
    match rng.u8(..4) {
        0 => knotty_problem(rng, most_locations),
        _ => Problem { objective: Objective::Total, ..random_problem(rng, size, 4) },
    }
}

/// LP (1) with every arc and every cut written out, and no escape.
fn lp_in_full(network: &Network) -> Option<f64> {
    let pairs = network.nodes().flat_map(|from| network.nodes().map(move |to| (from, to)));
    let arcs: Vec<_> =
        pairs.filter_map(|(from, to)| Some((from, to, network.cost(from, to)?))).collect();
    let unit = network.largest_cost().max(1) as f64 / 1e4;
    let mut program = Program::new(arcs.iter().map(|arc| arc.2 as f64 / unit).collect());
    let mut add_row = |holds: &dyn Fn(Node, Node) -> bool, upper| {
        let columns = (0..arcs.len()).filter(|&column| holds(arcs[column].0, arcs[column].1));
        program.add_row(columns.map(|column| (column, 1.0)), 1.0, upper);
    };
    for node in network.nodes() {
        add_row(&|from, _| from == node, 1.0);
        add_row(&|_, to| to == node, 1.0);
    }
    let sets = 1..1usize << network.stop_count();
    for set in sets.clone() {
        add_row(&|from, to| set >> from.index() & 1 < set >> to.index() & 1, UNLIMITED);
    }
    let basis = [vec![false; arcs.len()], vec![true; 2 * network.node_count() + sets.len()]];
    let solution = Simplex::new(program)?.solve(Method::Dual, basis.concat(), &mut || false)?;
    Some(solution.objective * unit)
}

#[test]
fn the_sparse_lp_equals_the_lp_written_out_in_full() {
    let mut rng = Rng::with_seed(11);
    let mut above_cover = 0;
    for case in 0..500 {
        let problem = random_total_problem(&mut rng, 9);
        let network = Network::new(&problem).unpaired();
        let Some(cover) = solved_cover(&network) else { continue };
        let best = solve_if_small(&Network::new(&problem), &unlimited()).unwrap().ok();
        let total = best.filter(|_| rng.bool()).map(|routes| total(&network, &routes));
        let start =
            Start { network: &network, cover: &cover, arcs: Vec::new(), sets: Vec::new(), total };
        let found = paper_lp(&start, &unlimited());
        assert_eq!(found.argument.bound, found.lower_bound, "case {case}");
        assert!(is_confirmed(&problem, found.argument), "case {case}");
        match (found.optimum, lp_in_full(&network)) {
            (Some(sparse), Some(full)) => {
                assert!(
                    (sparse - full).abs() <= 1e-3 + 1e-9 * full,
                    "case {case}: {sparse} {full}"
                );
                above_cover += usize::from(found.lower_bound > cover.lower_bound());
            }
            (sparse, full) => assert_eq!(sparse, full, "case {case}"),
        }
    }
    assert!(above_cover > 50, "{above_cover}");
}

/// The subset table, which brute force vouches for, is the oracle. The tree gets no plan from it.
#[test]
fn branch_and_cut_finds_the_optimum_and_shows_every_bound_on_the_way() {
    let (mut rng, budget) = (Rng::with_seed(12), unlimited());
    let (mut kinds_used, mut impossible) = (std::collections::HashSet::new(), 0);
    for case in 0..800 {
        let problem = random_total_problem(&mut rng, 12);
        let network = Network::new(&problem);
        let Some(cover) = solved_cover(&network) else { continue };
        let Some(best) = solve_if_small(&network, &budget) else { continue };
        let optimum = best.ok().map(|routes| total(&network, &routes));
        let start = Start {
            network: &network,
            cover: &cover,
            arcs: Vec::new(),
            sets: Vec::new(),
            total: None,
        };
        let mut tree = BranchAndCut::new(&start, &budget);
        while !tree.is_finished() {
            tree.advance(&mut Slice::of_pivots(&budget, rng.u64(1..200)), |_| false);
            assert!(optimum.is_none_or(|optimum| tree.lower_bound() <= optimum), "case {case}");
            assert!(is_confirmed(&problem, tree.argument()), "case {case}");
        }
        let mut forged = tree.argument();
        forged.bound += 1;
        for _ in (0..10).filter(|_| optimum.is_some()) {
            assert!(!is_confirmed(&problem, forged.clone()), "case {case}");
            if let Evidence::Tree(tree) = &mut forged.evidence {
                mutate(&mut rng, tree);
            }
        }
        assert_eq!(tree.take_plan().map(|routes| total(&network, &routes)), optimum, "case {case}");
        assert_eq!(tree.check_possible().ok().map(|()| tree.lower_bound()), optimum, "case {case}");
        let proofs = tree.nodes.iter().filter_map(|node| node.proof.as_ref());
        let used = proofs.flat_map(|proof| &proof.duals.inequalities);
        kinds_used.extend(used.map(|&(id, _)| tree.pool[id].kind));
        impossible += usize::from(optimum.is_none());
    }
    let kinds = [Kind::Reach, Kind::Comb, Kind::MinStops, Kind::AtLeast, Kind::AtMost];
    assert_eq!(kinds_used, kinds.into());
    assert!(impossible > 0);
}
