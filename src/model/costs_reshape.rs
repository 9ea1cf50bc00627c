//! Rearranges a table of costs in place, so that no second copy is needed.

use super::matrix::Cells;
use super::{Costs, Location};

/// The side of the tiles in which cells meet their mirror images: small enough for the cache.
const TILE: usize = 64;

/// Calls `meet` with each cell above the diagonal and its mirror image.
fn each_pair<Cell: Copy>(cells: &mut [Cell], size: usize, meet: impl Fn(Cell, Cell) -> [Cell; 2]) {
    for top in (0..size).step_by(TILE) {
        for left in (top..size).step_by(TILE) {
            for row in top..size.min(top + TILE) {
                for column in left.max(row + 1)..size.min(left + TILE) {
                    let (above, below) = (row * size + column, column * size + row);
                    [cells[above], cells[below]] = meet(cells[above], cells[below]);
                }
            }
        }
    }
}

macro_rules! for_each_pair {
    ($costs:expr, $meet:expr) => {
        match (&mut $costs.matrix.cells, $costs.matrix.size) {
            (Cells::Narrow(cells), size) => each_pair(cells, size, $meet),
            (Cells::Medium(cells), size) => each_pair(cells, size, $meet),
            (Cells::Wide(cells), size) => each_pair(cells, size, $meet),
            (Cells::Real(cells), size) => each_pair(cells, size, $meet),
            (Cells::Points(_), _) => {}
        }
    };
}

impl Costs {
    /// The cost as the user gave it, or infinity for a forbidden arc.
    pub(crate) fn between(&self, from: usize, to: usize) -> f64 {
        let cost = self.original(Location::new(from), Location::new(to));
        cost.map_or(f64::INFINITY, |cost| cost.to_f64())
    }

    /// Gives both directions of each pair the lower of their costs.
    pub(crate) fn mirror(&mut self) {
        for_each_pair!(self, |one, other| [if one < other { one } else { other }; 2]);
    }

    pub(crate) fn transpose(&mut self) {
        for_each_pair!(self, |one, other| [other, one]);
    }
}
