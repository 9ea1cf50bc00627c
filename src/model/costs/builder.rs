//! The door through which every cost comes in: checked once, and stored exactly where it can be.

use super::digits::{LARGEST_COST, LARGEST_SUM, Precision};
use super::matrix::Cells;
use super::memory::{check_memory, out_of_memory};
use crate::model::{Amount, Cost, Costs, Error, FORBIDDEN, Matrix};

pub(in crate::model) const MOST_DECIMALS: u8 = 6;
const POWERS_OF_TEN: [f64; MOST_DECIMALS as usize + 1] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

/// Takes a square table cell by cell, in reading order. It allocates only for what it is given,
/// so a header that claims a huge size costs nothing. It fails as soon as a cost shows that the whole
/// table cannot fit in memory.
pub(crate) struct CostsBuilder {
    size: usize,
    row: usize,
    column: usize,
    cells: Cells,
    precision: Precision,
    largest: f64,
    /// The bytes per cell that the memory is known to have room for.
    granted_width: u64,
}

impl CostsBuilder {
    pub(crate) fn new(size: usize) -> Self {
        let (cells, precision) = (Cells::Narrow(Vec::new()), Precision::Decimals(0));
        Self { size, row: 0, column: 0, cells, precision, largest: 0.0, granted_width: 0 }
    }

    /// Appends the next cell. Infinity is a forbidden arc, and the diagonal may hold anything.
    /// The caller adds the place to an error.
    #[inline(always)]
    pub(crate) fn push(&mut self, cost: f64) -> Result<(), Error> {
        // Nearly every cell of a large table is whole, and no larger than one before it.
        let is_inner = self.column != 0 && self.column != self.row && self.column + 1 != self.size;
        let whole = cost as u32;
        let is_whole = self.precision == Precision::Decimals(0) && f64::from(whole) == cost;
        match &mut self.cells {
            _ if !(is_inner && is_whole && cost <= self.largest) => return self.push_any(cost),
            Cells::Narrow(cells) => cells.push(whole as u16),
            Cells::Medium(cells) => cells.push(whole),
            _ => return self.push_any(cost),
        }
        self.column += 1;
        Ok(())
    }

    fn push_any(&mut self, cost: f64) -> Result<(), Error> {
        if self.column == 0 {
            self.begin_row()?;
        }
        let cost = if self.row == self.column { 0.0 } else { cost };
        if cost != f64::INFINITY {
            check(cost)?;
            if cost > self.largest {
                self.largest = cost;
                self.check_room()?;
            }
        }
        self.store(cost)?;
        self.column += 1;
        if self.column == self.size {
            (self.row, self.column) = (self.row + 1, 0);
        }
        Ok(())
    }

    /// The caller has pushed `size`² cells.
    pub(crate) fn finish(self) -> Costs {
        debug_assert_eq!((self.row, self.column), (self.size, 0));
        Costs::new(Matrix::new(self.size, self.cells), self.precision, self.largest)
    }

    /// Doubles the cells' room where it is used up, but never beyond the whole table.
    #[cold]
    fn begin_row(&mut self) -> Result<(), Error> {
        fn reserve<Cell>(cells: &mut Vec<Cell>, size: usize) -> Result<(), Error> {
            if cells.capacity() - cells.len() >= size {
                return Ok(());
            }
            let more = cells.len().clamp(size, size.max(size * size - cells.len()));
            let bytes = table_bytes(size, size_of::<Cell>() as u64);
            cells.try_reserve_exact(more).map_err(|_| out_of_memory(&table_of(size), bytes, None))
        }
        self.check_room()?;
        match &mut self.cells {
            Cells::Narrow(cells) => reserve(cells, self.size),
            Cells::Medium(cells) => reserve(cells, self.size),
            Cells::Wide(cells) => reserve(cells, self.size),
            Cells::Real(cells) => reserve(cells, self.size),
            Cells::Points(_) => Ok(()),
        }
    }

    /// Asks about the memory once for each width that the cells take.
    #[cold]
    fn check_room(&mut self) -> Result<(), Error> {
        let width = cell_width(self.precision, self.largest);
        if width > self.granted_width {
            check_table_memory(self.size, width)?;
            self.granted_width = width;
        }
        Ok(())
    }

    #[inline]
    fn store(&mut self, cost: f64) -> Result<(), Error> {
        loop {
            match (self.precision, &mut self.cells) {
                (_, Cells::Real(cells)) => break cells.push(cost.abs()),
                (_, cells) if cost == f64::INFINITY => break cells.push_units(FORBIDDEN),
                (Precision::Decimals(decimals), cells) => match exact_units(cost, decimals) {
                    Some(units) => break cells.push_units(units),
                    None => self.refine(cost, decimals)?,
                },
                (Precision::Real, _) => unreachable!("real costs are in real cells"),
            }
        }
        Ok(())
    }

    /// Moves to the fewest decimals that hold `cost` and all before it, or else to reals.
    #[cold]
    fn refine(&mut self, cost: f64, decimals: u8) -> Result<(), Error> {
        let holds_all = |finer: &u8| {
            exact_units(cost, *finer).is_some()
                && self.largest * POWERS_OF_TEN[*finer as usize] <= LARGEST_SUM
        };
        let finer = (decimals + 1..=MOST_DECIMALS).find(holds_all);
        self.precision = finer.map_or(Precision::Real, Precision::Decimals);
        self.granted_width = cell_width(self.precision, self.largest);
        self.cells = refined(&self.cells, self.size, self.largest, decimals, finer)?;
        Ok(())
    }
}

/// The bytes of the narrowest cell that holds `largest`.
fn cell_width(precision: Precision, largest: f64) -> u64 {
    let Precision::Decimals(decimals) = precision else { return 8 };
    match (largest * POWERS_OF_TEN[decimals as usize]).round() {
        units if units < u16::MAX.into() => 2,
        units if units < u32::MAX.into() => 4,
        _ => 8,
    }
}

fn table_bytes(size: usize, width: u64) -> u64 {
    (size as u64).pow(2).saturating_mul(width)
}

fn table_of(size: usize) -> String {
    format!("a table of {size} locations")
}

/// Fails if a table of `size` rows, at `width` bytes a cost, is known not to fit.
pub(crate) fn check_table_memory(size: usize, width: u64) -> Result<(), Error> {
    check_memory(table_bytes(size, width), || table_of(size))
}

/// A copy of `cells`, which have `decimals` places and are at most `largest`, with `finer` places
/// or else as reals.
pub(super) fn refined(
    cells: &Cells,
    size: usize,
    largest: f64,
    decimals: u8,
    finer: Option<u8>,
) -> Result<Cells, Error> {
    let precision = finer.map_or(Precision::Real, Precision::Decimals);
    check_table_memory(size, cell_width(precision, largest))?;
    let Some(finer) = finer else { return Ok(as_reals(cells, decimals)) };
    let factor = 10i64.pow((finer - decimals).into());
    let scale = |units| if units == FORBIDDEN { units } else { units * factor };
    Ok(Matrix::from_units(size, cells.units().map(scale)).cells)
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
pub(in crate::model) fn exact_units(cost: f64, decimals: u8) -> Option<Cost> {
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
#[inline(always)]
pub(crate) fn check(cost: f64) -> Result<(), Error> {
    if (0.0..=LARGEST_COST).contains(&cost) { Ok(()) } else { Err(refusal(cost)) }
}

#[cold]
fn refusal(cost: f64) -> Error {
    if cost.is_nan() {
        Error::bad_input("the cost is NaN").fix("give a number, or mark the arc as forbidden")
    } else if cost < 0.0 {
        Error::bad_input(format!("the cost {cost} is negative")).fix("costs must be 0 or more")
    } else {
        Error::bad_input(format!("the cost {cost:e} is above the limit of {LARGEST_COST:e}"))
            .fix("use a larger unit or, if it stands for no way, mark the arc as forbidden")
    }
}
