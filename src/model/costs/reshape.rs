//! Rearranges a table of costs in place, so that no second copy is needed.

use super::matrix::Cells;
use crate::model::{Cost, Costs, FORBIDDEN, Location, Matrix};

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

    /// Forbids each arc that `other` does.
    pub(in crate::model) fn forbid_as(&mut self, other: &Self) {
        fn forbid<Cell: Copy>(cells: &mut [Cell], mark: Cell, other: &Matrix) {
            let mut row = vec![0; other.size()];
            for (from, cells) in cells.chunks_mut(other.size()).enumerate() {
                other.fill_row(Location::new(from), Location::new(0), &mut row);
                cells
                    .iter_mut()
                    .zip(&row)
                    .filter(|it| *it.1 == FORBIDDEN)
                    .for_each(|it| *it.0 = mark);
            }
        }
        match &mut self.matrix.cells {
            Cells::Narrow(cells) => forbid(cells, u16::MAX, &other.matrix),
            Cells::Medium(cells) => forbid(cells, u32::MAX, &other.matrix),
            Cells::Wide(cells) => forbid(cells, FORBIDDEN, &other.matrix),
            Cells::Real(cells) => forbid(cells, f64::INFINITY, &other.matrix),
            Cells::Points(_) => unreachable!("beside a table, coordinates become one"),
        }
    }

    /// Other costs in the same unit. None of the `units` is above `largest`, unless it is forbidden.
    pub(crate) fn in_same_unit(
        &self,
        size: usize,
        units: impl Iterator<Item = Cost>,
        largest: Cost,
    ) -> Self {
        let matrix = Matrix {
            units_per_real: self.matrix.units_per_real,
            ..Matrix::from_units(size, units)
        };
        Self::new(matrix, self.precision, self.amount(largest).to_f64())
    }

    /// The costs between these `rows` alone, where they follow from coordinates.
    pub(crate) fn between_points(&self, rows: &[Location]) -> Option<Self> {
        let Cells::Points(points) = &self.matrix.cells else { return None };
        let matrix =
            Matrix { size: rows.len(), cells: Cells::Points(points.gathered(rows)), ..self.matrix };
        Some(Self { matrix, ..*self })
    }

    pub(crate) fn transpose(&mut self) {
        for_each_pair!(self, |one, other| [other, one]);
    }
}
