//! Every method here, against Floyd and Warshall's on random graphs.

use fastrand::Rng;

use super::corridor::corridor;
use super::*;
use crate::roads::Watch;

/// Arcs join vertices with near numbers, as roads do. Light weights make many ties.
fn random_graph(rng: &mut Rng) -> Graph {
    let (size, heaviest, reach) = (rng.u32(1..70), [2, 5, 1000][rng.usize(..3)], rng.u32(1..9));
    let arcs: Vec<_> = (0..size * rng.u32(1..7))
        .map(|_| {
            let tail = rng.u32(..size);
            let vertex = (tail + size * reach + rng.u32(..=2 * reach) - reach) % size;
            (tail, Arc { vertex, weight: rng.u64(1..=heaviest) })
        })
        .collect();
    Lists::grouping(size as usize, arcs.into_iter())
}

fn all_weights(graph: &Graph) -> Vec<Vec<Weight>> {
    let size = graph.len();
    let mut weights = vec![vec![Weight::MAX; size]; size];
    for (tail, row) in weights.iter_mut().enumerate() {
        row[tail] = 0;
        for arc in graph.of(tail as u32) {
            row[arc.vertex as usize] = row[arc.vertex as usize].min(arc.weight);
        }
    }
    for via in 0..size {
        for (from, to) in (0..size * size).map(|pair| (pair / size, pair % size)) {
            let through = weights[from][via].saturating_add(weights[via][to]);
            weights[from][to] = weights[from][to].min(through);
        }
    }
    weights
}

fn random_places(rng: &mut Rng, count: usize, among: u32) -> Vec<Vec<Arc>> {
    let mut place = |_| {
        (0..rng.u32(1..3)).map(|_| Arc { vertex: rng.u32(..among), weight: rng.u64(..4) }).collect()
    };
    (0..count).map(&mut place).collect()
}

fn lightest(weights: &[Vec<Weight>], source: &[Arc], target: &[Arc]) -> Weight {
    let whole = |out: &Arc, back: &Arc| {
        weights[out.vertex as usize][back.vertex as usize].saturating_add(out.weight + back.weight)
    };
    source.iter().flat_map(|out| target.iter().map(|back| whole(out, back))).min().unwrap()
}

#[test]
fn tables_are_exact_with_and_without_a_hierarchy() {
    let (mut rng, mut narrowed) = (Rng::with_seed(1), 0);
    for _ in 0..300 {
        let graph = random_graph(&mut rng);
        let (reversed, weights) = (graph.reversed(), all_weights(&graph));
        let (count, among) = ([2, 20, 150][rng.usize(..3)], rng.u32(1..=graph.len() as u32));
        let [sources, targets] = [(); 2].map(|()| random_places(&mut rng, count, among));
        let graphs = [&graph, &reversed];
        narrowed += usize::from(corridor(graphs, [&sources, &targets]).len() < graph.len());
        let mut rows = 0;
        let mut check = |from: usize, row: &mut [Weight]| {
            let expected = targets.iter().map(|target| lightest(&weights, &sources[from], target));
            assert_eq!((from, &*row), (rows, &expected.collect::<Vec<_>>()[..]));
            rows += 1;
            Ok(())
        };
        table(graphs, &sources, &targets, &Watch::default(), &mut check).unwrap();
        assert_eq!(rows, count);
    }
    assert!(narrowed > 50, "only {narrowed} graphs had vertices to leave out");
}

#[test]
fn a_path_from_both_ends_is_the_lightest() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..200 {
        let graph = random_graph(&mut rng);
        let (reversed, weights) = (graph.reversed(), all_weights(&graph));
        let mut searches = [(); 2].map(|()| Search::new(graph.len()));
        for ends in random_places(&mut rng, 40, graph.len() as u32).chunks(2) {
            let path =
                between([&graph, &reversed], [&ends[0], &ends[1]], Weight::MAX, &mut searches);
            let step = |arcs: &[Arc], to: u32| {
                arcs.iter().filter(|arc| arc.vertex == to).map(|arc| arc.weight).min().unwrap()
            };
            let weight = path.map_or(Weight::MAX, |path| {
                let inner: Weight = path.windows(2).map(|it| step(graph.of(it[0]), it[1])).sum();
                step(&ends[0], path[0]) + inner + step(&ends[1], path[path.len() - 1])
            });
            assert_eq!(weight, lightest(&weights, &ends[0], &ends[1]));
        }
    }
}

#[test]
fn a_component_holds_just_the_vertices_that_reach_each_other() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..200 {
        let graph = random_graph(&mut rng);
        let (components, weights, size) =
            (strong_components(&graph), all_weights(&graph), graph.len());
        for (one, other) in (0..size * size).map(|pair| (pair / size, pair % size)) {
            let is_mutual = weights[one][other].max(weights[other][one]) < Weight::MAX;
            assert_eq!(components[one] == components[other], is_mutual);
        }
    }
}
