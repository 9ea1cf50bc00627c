//! All shortest paths on a dense matrix. A pair with no path gets [`FORBIDDEN`].

use std::ops::Add;

use super::scan::shorten_through;
use crate::model::{Budget, Cost, FORBIDDEN, Location, Matrix};

/// Pivot rows that Floyd and Warshall's method applies together, so that they stay in the cache.
const PIVOT_BLOCK: usize = 32;

/// All shortest paths of a matrix.
pub(crate) struct Closure {
    pub(crate) matrix: Matrix,
    /// No path costs more.
    pub(crate) largest_cost: Cost,
}

impl Closure {
    /// No arc of `matrix` costs more than `largest_cost`. `None` if the budget ran out.
    pub(crate) fn new(matrix: &Matrix, largest_cost: Cost, budget: &Budget) -> Option<Self> {
        // Half the type's range stands for no path, so that a sum of two never overflows.
        if largest_cost.saturating_mul(matrix.size() as Cost) < (i32::MAX / 2).into() {
            Self::in_cells(matrix, i32::MAX / 2, budget)
        } else {
            Self::in_cells(matrix, Cost::MAX / 2, budget)
        }
    }

    fn in_cells<Cell>(matrix: &Matrix, no_path: Cell, budget: &Budget) -> Option<Self>
    where
        Cell: Copy + Ord + Add<Output = Cell> + Into<Cost> + TryFrom<Cost>,
    {
        let size = matrix.size();
        let (mut rows, mut row) = (Vec::with_capacity(size), vec![0; size]);
        for from in 0..size {
            matrix.fill_row(Location::new(from), Location::new(0), &mut row);
            let narrow = |&cost| Cell::try_from(cost).map_or(no_path, |cell| cell.min(no_path));
            rows.push(row.iter().map(narrow).collect::<Vec<Cell>>());
        }
        let relax = |rows: &mut [Vec<Cell>], from: usize, pivot: usize| {
            if let Ok([row, onward]) = rows.get_disjoint_mut([from, pivot])
                && row[pivot] != no_path
            {
                shorten_through(row[pivot], onward, row);
            }
        };
        for first in (0..size).step_by(PIVOT_BLOCK) {
            let block = first..size.min(first + PIVOT_BLOCK);
            for pivot in block.clone() {
                block.clone().for_each(|from| relax(&mut rows, from, pivot));
            }
            for from in (0..size).filter(|from| !block.contains(from)) {
                if budget.is_halted() {
                    return None;
                }
                block.clone().for_each(|pivot| relax(&mut rows, from, pivot));
            }
        }
        let paths = rows.iter().flatten().filter(|&&cell| cell != no_path);
        let largest_cost = paths.max().map_or(0, |&cell| cell.into());
        let units = |cell: Cell| if cell == no_path { FORBIDDEN } else { cell.into() };
        Some(Self {
            matrix: Matrix::from_units(size, rows.into_iter().flatten().map(units)),
            largest_cost,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Direction;
    use crate::testing::unlimited;

    #[test]
    fn both_methods_agree_and_walks_cost_what_they_claim() {
        let mut rng = fastrand::Rng::with_seed(3);
        for _ in 0..40 {
            let (size, largest) = (rng.usize(1..80), [3, 1000, 1 << 40][rng.usize(..3)]);
            let sparsity = rng.u8(1..40);
            let cell = |at: usize| match at.is_multiple_of(size + 1) {
                true => 0,
                false if rng.u8(..sparsity) == 0 => rng.i64(0..=largest),
                false => FORBIDDEN,
            };
            let matrix = Matrix::from_units(size, (0..size * size).map(cell));
            let closure = Closure::new(&matrix, largest, &unlimited()).unwrap();
            let root = Location::new(rng.usize(..size));
            let outward = matrix.distances(&[root], Direction::Outward, &unlimited()).unwrap();
            let inward = matrix.distances(&[root], Direction::Inward, &unlimited()).unwrap();
            for other in (0..size).map(Location::new) {
                assert_eq!(closure.matrix.get(root, other), outward[other]);
                assert_eq!(closure.matrix.get(other, root), inward[other]);
                if outward[other] != FORBIDDEN {
                    let walk = [vec![root], closure.matrix.walk(&matrix, root, other)].concat();
                    let cost: Cost = walk.windows(2).map(|leg| matrix.get(leg[0], leg[1])).sum();
                    assert_eq!((walk.last(), cost), (Some(&other), outward[other]));
                }
            }
        }
    }
}
