//! The door through which every cost comes in: checked once, and stored exactly where it can be.

use super::costs::{LARGEST_COST, LARGEST_SUM, Precision};
use super::matrix::Cells;
use super::{Amount, Cost, Costs, Error, FORBIDDEN, Matrix};

pub(super) const MOST_DECIMALS: u8 = 6;
const POWERS_OF_TEN: [f64; MOST_DECIMALS as usize + 1] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

/// Takes a square table cell by cell, in reading order. It allocates only for what it is given,
/// so a header that claims a huge size costs nothing.
pub(crate) struct CostsBuilder {
    size: usize,
    row: usize,
    column: usize,
    cells: Cells,
    precision: Precision,
    largest: f64,
}

impl CostsBuilder {
    pub(crate) fn new(size: usize) -> Self {
        let (cells, precision) = (Cells::Narrow(Vec::new()), Precision::Decimals(0));
        Self { size, row: 0, column: 0, cells, precision, largest: 0.0 }
    }

    /// Appends the next cell. Infinity is a forbidden arc, and the diagonal may hold anything.
    /// The caller adds the place to an error.
    #[inline]
    pub(crate) fn push(&mut self, cost: f64) -> Result<(), Error> {
        let cost = if self.row == self.column { 0.0 } else { cost };
        if cost != f64::INFINITY {
            check(cost)?;
            self.largest = self.largest.max(cost);
        }
        self.store(cost);
        self.column += 1;
        if self.column == self.size {
            (self.row, self.column) = (self.row + 1, 0);
        }
        Ok(())
    }

    /// The caller has pushed `size`² cells.
    pub(crate) fn finish(self) -> Costs {
        debug_assert_eq!((self.row, self.column), (self.size, 0));
        let matrix = Matrix { size: self.size, cells: self.cells, units_per_real: 1.0 };
        Costs { matrix, precision: self.precision, largest: self.largest }
    }

    #[inline]
    fn store(&mut self, cost: f64) {
        loop {
            match (self.precision, &mut self.cells) {
                (_, Cells::Real(cells)) => return cells.push(cost.abs()),
                (_, cells) if cost == f64::INFINITY => return cells.push_units(FORBIDDEN),
                (Precision::Decimals(decimals), cells) => match exact_units(cost, decimals) {
                    Some(units) => return cells.push_units(units),
                    None => self.refine(cost, decimals),
                },
                (Precision::Real, _) => unreachable!("real costs are in real cells"),
            }
        }
    }

    /// Moves to the fewest decimals that hold `cost` and all before it, or else to reals.
    #[cold]
    fn refine(&mut self, cost: f64, decimals: u8) {
        let holds_all = |finer: &u8| {
            exact_units(cost, *finer).is_some()
                && self.largest * POWERS_OF_TEN[*finer as usize] <= LARGEST_SUM
        };
        match (decimals + 1..=MOST_DECIMALS).find(holds_all) {
            Some(finer) => {
                let factor = 10i64.pow((finer - decimals).into());
                let scale = |units| if units == FORBIDDEN { units } else { units * factor };
                self.cells = Matrix::from_units(self.size, self.cells.units().map(scale)).cells;
                self.precision = Precision::Decimals(finer);
            }
            None => {
                self.cells = as_reals(&self.cells, decimals);
                self.precision = Precision::Real;
            }
        }
    }
}

/// The numbers that the user gave, back from their units.
pub(super) fn as_reals(cells: &Cells, decimals: u8) -> Cells {
    let real = |units: Cost| match units {
        FORBIDDEN => f64::INFINITY,
        _ => Amount::Exact { units: units.into(), decimals }.to_f64(),
    };
    Cells::Real(cells.units().map(real).collect())
}

/// `cost` in units of `10^-decimals`, if it is the nearest `f64` to a whole number of them.
#[inline]
pub(super) fn exact_units(cost: f64, decimals: u8) -> Option<Cost> {
    match decimals {
        0 => (cost as Cost as f64 == cost).then_some(cost as Cost),
        _ => exact_fractions(cost, decimals),
    }
}

fn exact_fractions(cost: f64, decimals: u8) -> Option<Cost> {
    let one = POWERS_OF_TEN[decimals as usize];
    let scaled = cost * one;
    if scaled > LARGEST_COST {
        // Past the digits of an `f64`, the last places can only be zeros.
        let coarser = exact_units(cost, decimals - 1).filter(|_| scaled <= LARGEST_SUM);
        return coarser.map(|units| 10 * units);
    }
    let units = (scaled + 0.5) as Cost;
    (units as f64 / one == cost).then_some(units)
}

/// Refuses what cannot be the cost of an allowed arc.
#[inline]
pub(crate) fn check(cost: f64) -> Result<(), Error> {
    if (0.0..=LARGEST_COST).contains(&cost) {
        Ok(())
    } else if cost.is_nan() {
        Err(Error::bad_input("the cost is NaN").fix("give a number, or mark the arc as forbidden"))
    } else if cost < 0.0 {
        Err(Error::bad_input(format!("the cost {cost} is negative")).fix("costs must be 0 or more"))
    } else {
        Err(Error::bad_input(format!("the cost {cost:e} is above the limit of {LARGEST_COST:e}"))
            .fix("use a larger unit or, if it stands for no way, mark the arc as forbidden"))
    }
}
