//! Whatever a certificate holds, the checker must never accept more than brute force finds true.

use fastrand::Rng;

use super::arcs::Arcs;
use super::{check, exhaustive};
use crate::model::certificate::{Argument, Cut, Duals, Evidence, Step, Tree, Workload};
use crate::model::{Cost, FORBIDDEN, Legs, Location, Node, Problem};
use crate::testing::{brute_force, random_limited_problem, random_problem};

fn any_problem(rng: &mut Rng, size: usize, most_vehicles: usize) -> Problem {
    let make = if rng.bool() { random_problem } else { random_limited_problem };
    make(rng, size, most_vehicles)
}

fn some_of(rng: &mut Rng, nodes: std::ops::Range<usize>) -> Vec<Node> {
    let mut chosen: Vec<Node> = nodes.filter(|_| rng.bool()).map(Node::new).collect();
    rng.shuffle(&mut chosen);
    chosen
}

/// Splits on one node's successor at a time. With no duals but zeros, a leaf is then refuted
/// exactly if its permutation costs too much or has a cycle of stops, for which it gets a cut.
fn enumerate(arcs: &Arcs, tree: &mut Tree, successors: &mut Vec<Node>) {
    let zeros = Duals { scale: 1, rows: vec![0; arcs.node_count()], cuts: Vec::new() };
    let from = Node::new(successors.len());
    if successors.len() < arcs.node_count() {
        for to in arcs.nodes() {
            if !successors.contains(&to) && arcs.cost(from, to).is_some() {
                tree.steps.push(Step::Split { from: vec![from], to: vec![to] });
                successors.push(to);
                enumerate(arcs, tree, successors);
                successors.pop();
            }
        }
        // No arc is left out of `from`, so its row dual can be as large as it likes.
        let mut ray = Duals { scale: 0, ..zeros };
        ray.rows[from] = 1;
        return tree.steps.extend([Step::Duals(ray), Step::Close]);
    }
    let cycle = |first: Node| -> Vec<Node> {
        let next = |&node: &Node| Some(successors[node]).filter(|&next| next != first);
        std::iter::successors(Some(first), next).collect()
    };
    let is_stop = |node: &Node| node.index() < arcs.stop_count();
    let duals = match arcs.nodes().map(cycle).find(|cycle| cycle.iter().all(is_stop)) {
        Some(stops) => {
            let cuts = vec![(tree.add_cut(stops, Vec::new(), Vec::new()), 1)];
            Duals { scale: 0, cuts, ..zeros }
        }
        None => zeros,
    };
    tree.steps.extend([Step::Duals(duals), Step::Close]);
}

fn random_tree(rng: &mut Rng, arcs: &Arcs, size: Cost) -> Tree {
    let (stops, nodes, mut tree) = (arcs.stop_count(), arcs.node_count(), Tree::default());
    for list in 0..3 {
        tree.lists.push(some_of(rng, 0..stops));
        for has_sides in [false, true] {
            let past = rng.usize(..=tree.lists[list].len());
            let [starts, ends] =
                [(); 2].map(|()| some_of(rng, stops..if has_sides { nodes } else { 0 }));
            let places = rng.usize(..=past)..past;
            tree.cuts.push(Cut {
                list,
                places,
                starts,
                ends,
                teeth: Vec::new(),
                is_path: rng.u8(..8) == 0,
            });
        }
    }
    let duals = |rng: &mut Rng, cuts: usize| Duals {
        scale: rng.i64(0..4),
        rows: (0..nodes).map(|_| rng.i64(-size..=size) * rng.i64(0..2)).collect(),
        cuts: (0..rng.usize(..3)).map(|_| (rng.usize(..cuts), rng.i64(-size / 2..=size))).collect(),
    };
    if rng.u8(..3) == 0 {
        tree.workloads.push(Workload { cut: 0, duals: duals(rng, 1) });
    }
    let mut open_cases = 1;
    while open_cases > 0 {
        tree.steps.extend((0..3).map(|_| Step::Duals(duals(rng, 6))));
        if rng.u8(..3) == 0 {
            tree.steps.push(match rng.bool() {
                true => Step::Split { from: some_of(rng, 0..nodes), to: some_of(rng, 0..nodes) },
                false => Step::Count { cut: rng.usize(..6), most: rng.usize(..3) },
            });
            open_cases += 1;
        } else {
            tree.steps.push(Step::Close);
            open_cases -= 1;
        }
    }
    tree
}

fn accepts(problem: &Problem, bound: Cost, evidence: &Evidence) -> bool {
    check(problem, &Legs::direct(problem), &Argument { bound, evidence: evidence.clone() }).is_ok()
}

#[test]
fn the_exhaustive_search_agrees_with_brute_force_and_no_drive_exceeds_it() {
    let mut rng = Rng::with_seed(11);
    for case in 0..2500 {
        let size = rng.usize(1..8);
        let problem = any_problem(&mut rng, size, 4);
        let optimum = brute_force(&problem).map_or(FORBIDDEN, |(value, _)| value);
        assert_eq!(exhaustive::optimum(&problem), Ok(optimum), "case {case}");
        for location in (0..=size).map(Location::new) {
            assert!(
                !accepts(&problem, optimum + 1, &Evidence::ForcedDrive(location)),
                "case {case}"
            );
        }
    }
}

#[test]
fn a_full_tree_confirms_the_optimum_and_no_more_even_with_steps_changed() {
    let (mut rng, mut confirmed) = (Rng::with_seed(12), 0);
    for case in 0..400 {
        let size = rng.usize(2..6);
        let mut problem = random_problem(&mut rng, size, 2);
        (problem.objective, problem.ends) = (crate::Objective::Total, crate::Ends::Unpaired);
        if problem.min_stops > 1 {
            continue;
        }
        let Some((optimum, _)) = brute_force(&problem) else { continue };
        let mut tree = Tree::default();
        enumerate(&Arcs::new(&problem), &mut tree, &mut Vec::new());
        assert!(accepts(&problem, optimum, &Evidence::Tree(tree.clone())), "case {case}");
        confirmed += 1;
        for _ in 0..20 {
            assert!(!accepts(&problem, optimum + 1, &Evidence::Tree(tree.clone())), "case {case}");
            crate::testing::mutate(&mut rng, &mut tree);
        }
    }
    assert!(confirmed > 200, "{confirmed}");
}

#[test]
fn no_random_tree_shows_more_than_is_true() {
    let (mut rng, mut showed_something) = (Rng::with_seed(13), 0);
    for case in 0..2500 {
        let size = rng.usize(2..6);
        let problem = any_problem(&mut rng, size, 3);
        let Some((optimum, _)) = brute_force(&problem) else { continue };
        for _ in 0..30 {
            let tree = Evidence::Tree(random_tree(&mut rng, &Arcs::new(&problem), optimum + 1));
            assert!(!accepts(&problem, optimum + 1, &tree), "case {case}: {tree:?}");
            showed_something += usize::from(optimum > 0 && accepts(&problem, optimum, &tree));
        }
    }
    assert!(showed_something > 1000, "{showed_something}");
}
