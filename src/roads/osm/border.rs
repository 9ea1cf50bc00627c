//! Tells whether a map that was cut from a larger one holds the shortest ways between its places.
//!
//! A way from s to t that leaves the map weighs at least out(s) + in(t), the weights to and from
//! the nearest border. The way through a hub h weighs d(s,h) + d(h,t). So no way outside is needed
//! if every place is nearer to the hub than to the border, there and back.

use super::map::{Edge, Map};
use super::paths::{Arc, Graph, Search, Weight};
use super::turns::Turns;

/// The vertices of the edges that lead to the border, and those of the edges that come from it.
pub(super) fn crossings(map: &Map, turns: &Turns) -> [Vec<Arc>; 2] {
    let inward = map.border.iter().flat_map(|&junction| map.leaving(junction)).copied();
    [Edge::reversed, |edge| edge].map(|turned| {
        let open = inward.clone().map(turned).filter(|&edge| map.passage(edge).is_some());
        open.flat_map(|edge| turns.vertices(edge)).map(|vertex| Arc { vertex, weight: 0 }).collect()
    })
}

/// Each pair holds the forward side first. One of the `hubs` has to show it.
pub(super) fn is_far_enough(
    graphs: [&Graph; 2],
    places: [&[Vec<Arc>]; 2],
    crossings: &[Vec<Arc>; 2],
    mut hubs: impl Iterator<Item = u32>,
) -> bool {
    // From each source to the `seeds`, or from those to each target.
    let weights = |side: usize, seeds: &[Arc]| -> Vec<Weight> {
        let on_roads = places[side].iter().filter(|place| !place.is_empty());
        let (mut search, mut waiting) = (Search::new(graphs[0].len()), on_roads.clone().peekable());
        search.start(seeds);
        search.run_while(graphs[1 - side], |search, radius| {
            while waiting.next_if(|place| search.weight_to(place) <= radius).is_some() {}
            waiting.peek().is_some()
        });
        on_roads.map(|place| search.weight_to(place)).collect()
    };
    let outside = rayon::join(|| weights(0, &crossings[0]), || weights(1, &crossings[1]));
    let is_nearer = |side: usize, outside: &[Weight], vertex: u32| {
        weights(side, &[Arc { vertex, weight: 0 }])
            .iter()
            .zip(outside)
            .all(|(own, other)| own < other)
    };
    let is_closed = |weights: &[Weight]| weights.iter().all(|&weight| weight == Weight::MAX);
    is_closed(&outside.0)
        || is_closed(&outside.1)
        || hubs.any(|hub| is_nearer(0, &outside.0, hub) && is_nearer(1, &outside.1, hub))
}
