//! The part of a graph that shortest paths between the places can use, so that one town's stops
//! cost little in a whole region's extract.
//!
//! No shortest path from s to t is heavier than the way through a hub h. So each vertex v on one
//! has (d(s,v) − d(s,h)) + (d(v,t) − d(h,t)) ≤ 0. One search finds the least of the first term over
//! all s, and one that of the second over all t.

use super::{Arc, Graph, Search, Weight};

/// The vertices to keep, in rising order. Each pair holds the forward side first.
pub(super) fn corridor(graphs: [&Graph; 2], places: [&[Vec<Arc>]; 2]) -> Vec<u32> {
    let everything = || (0..graphs[0].len() as u32).collect();
    let Some(hub) = places[1].iter().flatten().next() else { return everything() };
    let side = |side: usize| {
        let mut search = Search::new(graphs[0].len());
        let lead = lead(&mut search, graphs[1 - side], hub.vertex, places[side])?;
        Some((search, lead))
    };
    let (Some(forward), Some(backward)) = rayon::join(|| side(0), || side(1)) else {
        return everything();
    };
    let bound = forward.1.most.saturating_add(backward.1.most);
    let spread = |side: usize, (mut search, lead): (Search, Lead)| {
        search.start(&lead.seeds);
        search.run_while(graphs[side], |_, weight| weight <= bound);
        search
    };
    let (forward, backward) = rayon::join(|| spread(0, forward), || spread(1, backward));
    let is_kept =
        |&vertex: &u32| forward.weight(vertex).saturating_add(backward.weight(vertex)) <= bound;
    (0..graphs[0].len() as u32).filter(is_kept).collect()
}

/// The places' seeds, each with `most` − d(place, hub) added, which keeps weights from going negative.
struct Lead {
    seeds: Vec<Arc>,
    most: Weight,
}

/// `None` if a place has no way to or from the hub.
fn lead(search: &mut Search, graph: &Graph, hub: u32, places: &[Vec<Arc>]) -> Option<Lead> {
    search.start(&[Arc { vertex: hub, weight: 0 }]);
    let mut waiting = places.iter().peekable();
    search.run_while(graph, |search, radius| {
        while waiting.next_if(|seeds| search.weight_to(seeds) <= radius).is_some() {}
        waiting.peek().is_some()
    });
    let most = places.iter().map(|seeds| search.weight_to(seeds)).max();
    let most = most.filter(|&most| most < Weight::MAX)?;
    let seeds = places.iter().flat_map(|seeds| {
        let start = most - search.weight_to(seeds);
        seeds.iter().map(move |arc| Arc { weight: start.saturating_add(arc.weight), ..*arc })
    });
    Some(Lead { seeds: seeds.collect(), most })
}
