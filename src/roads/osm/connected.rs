//! Which roads form a network, in which every road leads to every other.

use super::border::crossings;
use super::map::Map;
use super::paths::{Arc, Graph, strong_components};
use super::turns::Turns;

pub(super) const NO_NETWORK: u32 = u32::MAX;

/// For each link, the strong component that holds it, if that is the largest or has `least` metres of road.
pub(super) fn networks(map: &Map, turns: &Turns, least: f64) -> Vec<u32> {
    let mut components = match map.border.is_empty() {
        true => strong_components(&turns.graph),
        false => strong_components(&with_outside(map, turns)),
    };
    components.truncate(turns.graph.len());
    let open = || {
        let edges =
            (0..components.len()).map(|vertex| (turns.edge(vertex as u32), components[vertex]));
        edges.filter(|&(edge, _)| map.passage(edge).is_some())
    };
    // A lone vertex is no network: it cannot even reach itself.
    let mut sizes = vec![(0u32, 0.0); components.len() + 1];
    for (edge, component) in open() {
        let (link, size) = (&map.links[edge.link()], &mut sizes[component as usize]);
        let ways = link.rule.passages.iter().flatten().count() as f64;
        let metres = if link.rule.is_ferry() { 0.0 } else { f64::from(link.metres) / ways };
        *size = (size.0 + 1, size.1 + metres);
    }
    let metres = |component: u32| match sizes.get(component as usize) {
        Some(&(2.., metres)) => metres,
        _ => 0.0,
    };
    let largest = (0..sizes.len() as u32).map(metres).fold(0.0, f64::max);
    if largest == 0.0 {
        // Nothing but one-way streets that lead away: costs are forbidden where they must be.
        return vec![0; map.links.len()];
    }
    let mut networks = vec![NO_NETWORK; map.links.len()];
    for (edge, component) in open().filter(|it| metres(it.1) >= largest.min(least)) {
        if metres(component) > metres(networks[edge.link()]) {
            networks[edge.link()] = component;
        }
    }
    networks
}

/// With a last vertex for all that lies beyond the border, where any two roads may be joined.
fn with_outside(map: &Map, turns: &Turns) -> Graph {
    let ([exits, entries], outside) = (crossings(map, turns), turns.graph.len() as u32);
    let own =
        (0..outside).flat_map(|tail| turns.graph.of(tail).iter().map(move |&arc| (tail, arc)));
    let out = exits.iter().map(|exit| (exit.vertex, Arc { vertex: outside, weight: 0 }));
    Graph::grouping(
        outside as usize + 1,
        own.chain(out).chain(entries.iter().map(|&it| (outside, it))),
    )
}
