//! Shortest paths from a few locations of a matrix. A pair with no path gets [`FORBIDDEN`].

use std::collections::VecDeque;

use multiversion::multiversion;

use crate::model::{Budget, Cost, FORBIDDEN, Location, Matrix};

/// On nearly metric costs a few sweeps along the rows find all paths, many times sooner than
/// Dijkstra's method, which reads single cells.
const MOST_SWEEPS: usize = 5;

#[derive(Clone, Copy)]
pub(crate) enum Direction {
    Outward,
    Inward,
}

impl Matrix {
    /// Each location's distance from the nearest of `roots`, or to it. `None` if the budget ran out.
    pub(crate) fn distances(
        &self,
        roots: &[Location],
        direction: Direction,
        budget: &Budget,
    ) -> Option<Vec<Cost>> {
        let mut distances = vec![FORBIDDEN; self.size()];
        roots.iter().for_each(|&root| distances[root] = 0);
        let mut row = vec![0; self.size()];
        // The direct arcs give the first sweep its order.
        for &root in roots.iter().take(1) {
            for other in (0..self.size()).map(Location::new) {
                distances[other] = distances[other].min(self.arc(root, other, direction));
            }
        }
        for _ in 0..MOST_SWEEPS {
            if !self.sweep(&mut distances, direction, &mut row, budget)? {
                return Some(distances);
            }
        }
        self.dijkstra(roots, distances, direction, budget)
    }

    /// Shortens the distances by each row in turn, nearest first. Says whether that could leave
    /// more to do.
    fn sweep(
        &self,
        distances: &mut [Cost],
        direction: Direction,
        row: &mut [Cost],
        budget: &Budget,
    ) -> Option<bool> {
        let before = distances.to_vec();
        let mut order: Vec<Location> = (0..self.size()).map(Location::new).collect();
        order.sort_by_key(|&location| before[location]);
        for location in order {
            if budget.is_halted() {
                return None;
            }
            self.fill_row(location, Location::new(0), row);
            shorten(distances, location, row, direction);
        }
        Some(before != distances)
    }

    /// `distances` are 0 at the roots, and elsewhere those of some paths.
    fn dijkstra(
        &self,
        roots: &[Location],
        mut distances: Vec<Cost>,
        direction: Direction,
        budget: &Budget,
    ) -> Option<Vec<Cost>> {
        let mut unsettled: Vec<Location> = (0..self.size()).map(Location::new).collect();
        let mut nearest = roots.first().map(|root| root.index());
        while let Some(place) = nearest.take() {
            if budget.is_halted() {
                return None;
            }
            let settled = unsettled.swap_remove(place);
            let (so_far, mut least) = (distances[settled], FORBIDDEN);
            for (place, &other) in unsettled.iter().enumerate() {
                let arc = self.arc(settled, other, direction);
                distances[other] = distances[other].min(so_far + arc);
                if distances[other] < least {
                    (least, nearest) = (distances[other], Some(place));
                }
            }
        }
        Some(distances)
    }

    #[inline(always)]
    fn arc(&self, near: Location, far: Location, direction: Direction) -> Cost {
        match direction {
            Direction::Outward => self.get(near, far),
            Direction::Inward => self.get(far, near),
        }
    }

    /// The locations after `from` on a shortest path of fewest `arcs` to `to`, which must exist.
    /// This matrix holds their shortest paths, or is `arcs` itself.
    pub(crate) fn walk(&self, arcs: &Matrix, from: Location, to: Location) -> Vec<Location> {
        let remaining = |at| self.get(at, to);
        if arcs.get(from, to) == remaining(from) {
            return vec![to];
        }
        // Breadth first, since arcs of no cost can lead in circles.
        let mut reached_from = vec![None; arcs.size()];
        let mut queue = VecDeque::from([from]);
        while let Some(at) = queue.pop_front().filter(|_| reached_from[to].is_none()) {
            for next in (0..arcs.size()).map(Location::new) {
                let is_new = next != from && reached_from[next].is_none();
                if is_new && remaining(at) - arcs.get(at, next) == remaining(next) {
                    reached_from[next] = Some(at);
                    queue.push_back(next);
                }
            }
        }
        let backwards = std::iter::successors(Some(to), |&at| reached_from[at]);
        let mut walk: Vec<Location> = backwards.take_while(|&at| at != from).collect();
        walk.reverse();
        walk
    }
}

/// Applies the arcs out of `from`, which `row` holds.
#[multiversion(targets("x86_64+avx2"))]
fn shorten(distances: &mut [Cost], from: Location, row: &[Cost], direction: Direction) {
    // Unsigned, since two forbidden arcs would overflow a cost.
    let sum = |one: Cost, other: Cost| one as u64 + other as u64;
    match direction {
        Direction::Outward => {
            let so_far = distances[from];
            for (distance, &arc) in distances.iter_mut().zip(row) {
                *distance = sum(so_far, arc).min(*distance as u64) as Cost;
            }
        }
        Direction::Inward => {
            let ways = distances.iter().zip(row).map(|(&rest, &arc)| sum(arc, rest));
            distances[from] = ways.fold(distances[from] as u64, u64::min) as Cost;
        }
    }
}
