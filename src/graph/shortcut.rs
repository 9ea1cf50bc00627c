//! Shortcuts walks so that each vertex is visited once.
//!
//! On a metric any choice of the visit to keep makes the walks no dearer, and the paper leaves it
//! open. Here the visits whose shortcuts save the most are dropped first.

use std::collections::BinaryHeap;

use crate::model::{Cost, Vertex};

/// The first and last vertex of each walk stay, and do not count as visits.
pub(crate) fn shortcut_repeats(walks: &mut [Vec<Vertex>], cost: impl Fn(Vertex, Vertex) -> Cost) {
    // All walks in one row, as a doubly linked list of places.
    let row = walks.concat();
    let mut neighbours: Vec<Option<(usize, usize)>> = Vec::with_capacity(row.len());
    let mut visits = vec![0; row.iter().max().map_or(0, |last| last.index() + 1)];
    for walk in walks.iter() {
        for (step, &vertex) in walk.iter().enumerate() {
            let (place, is_inner) = (neighbours.len(), step > 0 && step + 1 < walk.len());
            neighbours.push(is_inner.then(|| (place - 1, place + 1)));
            visits[vertex] += usize::from(is_inner);
        }
    }
    let offer = |place: usize, (before, after): (usize, usize)| {
        let (from, via, to) = (row[before], row[place], row[after]);
        (cost(from, via) + cost(via, to) - cost(from, to), place, (before, after))
    };
    let repeats = (0..row.len()).filter(|&place| visits[row[place]] > 1);
    let mut offers: BinaryHeap<_> =
        repeats.filter_map(|place| Some(offer(place, neighbours[place]?))).collect();

    let mut is_kept = vec![true; row.len()];
    while let Some((_, place, (before, after))) = offers.pop() {
        if neighbours[place] != Some((before, after)) || visits[row[place]] == 1 {
            continue;
        }
        visits[row[place]] -= 1;
        (is_kept[place], neighbours[place]) = (false, None);
        neighbours[before] = neighbours[before].map(|(earlier, _)| (earlier, after));
        neighbours[after] = neighbours[after].map(|(_, later)| (before, later));
        for changed in [before, after].into_iter().filter(|&place| visits[row[place]] > 1) {
            offers.extend(neighbours[changed].map(|around| offer(changed, around)));
        }
    }
    let mut is_kept = is_kept.into_iter();
    walks.iter_mut().for_each(|walk| walk.retain(|_| is_kept.next() == Some(true)));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_visit_that_lies_on_the_way_is_kept() {
        let walk = |places: &[usize]| places.iter().copied().map(Vertex::new).collect::<Vec<_>>();
        let mut walks = [walk(&[0, 8, 1, 2, 0]), walk(&[7, 8, 1, 8, 9])];
        shortcut_repeats(&mut walks, |from, to| from.index().abs_diff(to.index()) as Cost);
        assert_eq!(walks, [walk(&[0, 1, 2, 0]), walk(&[7, 8, 9])]);
    }
}
