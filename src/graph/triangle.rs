//! Checks the triangle inequality, over every routele of locations whose three arcs count.
//!
//! It holds only a block of rows at a time, in the narrowest type that fits, so that the n³ sums
//! run from the cache at full vector width.

use std::ops::Add;

use super::scan::first_undercut;
use crate::model::{Budget, Cost, FORBIDDEN, Location, Matrix};

/// The bytes of rows held at once: converting each row less often, against staying in the cache.
const BLOCK_BYTES: usize = 512 << 10;

/// Going through `via` costs less than the direct arc, or that arc is forbidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Detour {
    pub(crate) from: Location,
    pub(crate) via: Location,
    pub(crate) to: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Triangles {
    Hold,
    BrokenBy(Detour),
    /// The budget ran out.
    Unchecked,
}

/// Looks for a detour that saves more than `slack`. No allowed arc costs more than `largest_cost`.
/// `ignored` gives the heads of the arcs out of a location that do not count.
pub(crate) fn check(
    matrix: &Matrix,
    ignored: impl Fn(Location) -> Vec<Location>,
    largest_cost: Cost,
    slack: Cost,
    budget: &Budget,
) -> Triangles {
    // Half the type's range stands for a forbidden arc: above any detour, and safe to add to one.
    let dearest_detour = 2 * largest_cost + slack;
    if dearest_detour < (u16::MAX / 2).into() {
        check_in_cells(matrix, ignored, u16::MAX / 2, slack, budget)
    } else if dearest_detour < (i32::MAX / 2).into() {
        check_in_cells(matrix, ignored, i32::MAX / 2, slack, budget)
    } else {
        check_in_cells(matrix, ignored, Cost::MAX / 2, slack, budget)
    }
}

fn check_in_cells<Cell>(
    matrix: &Matrix,
    ignored: impl Fn(Location) -> Vec<Location>,
    no_arc: Cell,
    slack: Cost,
    budget: &Budget,
) -> Triangles
where
    Cell: Copy + Ord + Add<Output = Cell> + TryFrom<Cost>,
{
    let locations: Vec<Location> = (0..matrix.size()).map(Location::new).collect();
    let narrow = |cost: Cost| Cell::try_from(cost).map_or(no_arc, |cell| cell.min(no_arc));
    let mut wide_row = vec![0; matrix.size()];
    let mut read_row = |from: Location| -> (Vec<Cell>, Vec<Location>) {
        matrix.fill_row(from, Location::new(0), &mut wide_row);
        let ignored = ignored(from);
        ignored.iter().for_each(|&to| wide_row[to] = FORBIDDEN);
        (wide_row.iter().map(|&cost| narrow(cost)).collect(), ignored)
    };
    for block in locations.chunks(BLOCK_BYTES.div_ceil(matrix.size() * size_of::<Cell>())) {
        let onward_rows: Vec<Vec<Cell>> = block.iter().map(|&via| read_row(via).0).collect();
        for &from in &locations {
            if budget.is_halted() {
                return Triangles::Unchecked;
            }
            let (mut direct, ignored) = read_row(from);
            let first_legs: Vec<Cell> = block.iter().map(|&via| direct[via]).collect();
            // No detour undercuts an arc that is free.
            ignored.into_iter().for_each(|to| direct[to] = narrow(0));
            for ((&via, onward), first_leg) in block.iter().zip(&onward_rows).zip(first_legs) {
                if first_leg != no_arc
                    && let Some(to) = first_undercut(&direct, first_leg + narrow(slack), onward)
                {
                    return Triangles::BrokenBy(Detour { from, via, to: Location::new(to) });
                }
            }
        }
    }
    Triangles::Hold
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::shortest_paths::Closure;
    use crate::testing::unlimited;

    #[test]
    fn the_check_agrees_with_its_plain_form() {
        let mut rng = fastrand::Rng::with_seed(5);
        let mut metrics = 0;
        for _ in 0..300 {
            let size = rng.usize(1..45);
            let largest: Cost = [3, 16_383, 20_000, 1 << 29, 1 << 50][rng.usize(..5)];
            let sparsity = rng.usize(1..=size);
            let arc = |at: usize| match at.is_multiple_of(size + 1) {
                true => 0,
                false if rng.usize(..sparsity) == 0 => rng.i64(0..=largest),
                false => FORBIDDEN,
            };
            let arcs = Matrix::from_units(size, (0..size * size).map(arc));
            let paths = Closure::new(&arcs, largest, &unlimited()).unwrap();

            // A metric with at most one arc made dearer.
            let (raised, rise, slack) = (rng.usize(..size * size), rng.i64(1..4), rng.i64(0..2));
            let cell = |at: usize| {
                let cost = paths.matrix.get(Location::new(at / size), Location::new(at % size));
                let is_raised = at == raised && !at.is_multiple_of(size + 1);
                if is_raised && rise == 3 { FORBIDDEN } else { cost + rise * Cost::from(is_raised) }
            };
            let matrix =
                Matrix::from_units(size, (0..size * size).map(|at| cell(at).min(FORBIDDEN)));
            let shut = Location::new([raised % size, rng.usize(..size), size][rng.usize(..3)]);
            let ignored = |_| Vec::from_iter((shut.index() < size).then_some(shut));
            let saves = |Detour { from, via, to }| {
                let legs = matrix.get(from, via).saturating_add(matrix.get(via, to));
                legs < matrix.get(from, to) - slack && via != shut && to != shut
            };
            let detour = |at: usize| {
                let [from, via, to] = [at / size / size, at / size % size, at % size];
                Detour { from: Location::new(from), via: Location::new(via), to: Location::new(to) }
            };
            match check(&matrix, ignored, paths.largest_cost + rise, slack, &unlimited()) {
                Triangles::BrokenBy(found) => assert!(saves(found)),
                verdict => {
                    assert_eq!(verdict, Triangles::Hold);
                    assert!(!(0..size.pow(3)).map(detour).any(saves));
                    metrics += 1;
                }
            }
        }
        assert!((50..250).contains(&metrics), "{metrics} metrics");
    }
}
