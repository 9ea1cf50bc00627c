//! The one copy of the costs, in the narrowest type that holds them, read as whole units.

use multiversion::multiversion;

use crate::model::{Location, Points};

/// A cost in whole units. Sums over a whole plan fit with room to spare: see `Costs::fit`.
pub(crate) type Cost = i64;

/// Marks a forbidden arc in a row of costs. It must be tested for, never added into a result.
/// It is far enough below `Cost::MAX` that a scan may add a dual to it before the test.
pub(crate) const FORBIDDEN: Cost = 1 << 62;

/// A square table of costs whose diagonal is 0.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    pub(super) size: usize,
    pub(super) cells: Cells,
    /// Units per user's unit, for `Real` and `Points` cells. A power of two, so that multiplying
    /// is exact and truncating never rounds up: bounds in units then hold for the originals.
    pub(super) units_per_real: f64,
    /// No allowed arc reads as more units. Only `Wide` and `Real` cells are ever above it.
    pub(super) cap: Cost,
}

/// Each type's largest value marks a forbidden arc.
#[derive(Clone, Debug)]
pub(super) enum Cells {
    Narrow(Vec<u16>),
    Medium(Vec<u32>),
    Wide(Vec<Cost>),
    Real(Vec<f64>),
    Points(Points),
}

impl Cells {
    /// Appends a whole number of units, or [`FORBIDDEN`], widening the cells where it must.
    #[inline]
    pub(super) fn push_units(&mut self, units: Cost) {
        let forbidden = units == FORBIDDEN;
        match self {
            Self::Narrow(cells) if forbidden => cells.push(u16::MAX),
            Self::Narrow(cells) if units < u16::MAX.into() => cells.push(units as u16),
            Self::Medium(cells) if forbidden => cells.push(u32::MAX),
            Self::Medium(cells) if units < u32::MAX.into() => cells.push(units as u32),
            Self::Wide(cells) => cells.push(units),
            _ => {
                self.widen();
                self.push_units(units);
            }
        }
    }

    #[cold]
    fn widen(&mut self) {
        *self = match self {
            Self::Narrow(cells) => {
                let widen = |&cell: &u16| if cell == u16::MAX { u32::MAX } else { cell.into() };
                Self::Medium(converted(cells, widen))
            }
            Self::Medium(cells) => Self::Wide(converted(cells, |&cell| units_of(cell, u32::MAX))),
            _ => Self::Wide(self.units().collect()),
        };
    }

    /// Every cell of an integer table.
    pub(super) fn units(&self) -> Box<dyn Iterator<Item = Cost> + '_> {
        match self {
            Self::Narrow(cells) => Box::new(cells.iter().map(|&cell| units_of(cell, u16::MAX))),
            Self::Medium(cells) => Box::new(cells.iter().map(|&cell| units_of(cell, u32::MAX))),
            Self::Wide(cells) => Box::new(cells.iter().copied()),
            Self::Real(_) | Self::Points(_) => unreachable!("only integer tables hold units"),
        }
    }
}

/// Empties `cells` from the back as it fills their successor, so that both are never held whole.
fn converted<Old, New: Clone + Default>(
    cells: &mut Vec<Old>,
    convert: impl Fn(&Old) -> New,
) -> Vec<New> {
    const CELLS_AT_ONCE: usize = 1 << 20;
    // Zeroed memory takes no room until it is written.
    let mut new = vec![New::default(); cells.len()];
    while !cells.is_empty() {
        let rest = cells.len().saturating_sub(CELLS_AT_ONCE);
        new[rest..].iter_mut().zip(&cells[rest..]).for_each(|(new, old)| *new = convert(old));
        cells.truncate(rest);
        cells.shrink_to_fit();
    }
    new
}

#[inline(always)]
fn units_of<Cell: Into<Cost> + PartialEq>(cell: Cell, forbidden: Cell) -> Cost {
    if cell == forbidden { FORBIDDEN } else { cell.into() }
}

impl Matrix {
    /// A table of `size` rows from its cells in reading order.
    pub(crate) fn from_units(size: usize, units: impl IntoIterator<Item = Cost>) -> Self {
        let mut cells = Cells::Narrow(Vec::new());
        units.into_iter().for_each(|units| cells.push_units(units));
        Self::new(size, cells)
    }

    pub(super) fn new(size: usize, cells: Cells) -> Self {
        Self { size, cells, units_per_real: 1.0, cap: FORBIDDEN }
    }

    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// Each location's place, where the costs follow from too many coordinates for a table.
    pub(crate) fn coordinates(&self) -> Option<&[[f64; 3]]> {
        match &self.cells {
            Cells::Points(points) => Some(points.coordinates()),
            _ => None,
        }
    }

    /// No arc from `from` to a location between two corners of the coordinates costs less. `None`
    /// if the costs do not tell.
    #[inline]
    pub(crate) fn least_into(&self, from: Location, corners: [[f64; 3]; 2]) -> Option<Cost> {
        let Cells::Points(points) = &self.cells else { return None };
        Some(self.round_down(points.least_into(from.index(), corners)?))
    }

    /// The arc's cost, or [`FORBIDDEN`].
    #[inline(always)]
    pub(crate) fn get(&self, from: Location, to: Location) -> Cost {
        let at = from.index() * self.size + to.index();
        match &self.cells {
            Cells::Narrow(cells) => units_of(cells[at], u16::MAX),
            Cells::Medium(cells) => units_of(cells[at], u32::MAX),
            Cells::Wide(cells) => self.capped(cells[at]),
            Cells::Real(cells) => self.round_down(cells[at]),
            Cells::Points(points) => self.measure(points, from, to),
        }
    }

    /// The costs from `from` to the locations from `first` on, as many as `row` holds.
    pub(crate) fn fill_row(&self, from: Location, first: Location, row: &mut [Cost]) {
        fill_row(self, from, first, row);
    }

    #[inline(always)]
    fn round_down(&self, real: f64) -> Cost {
        let units = ((real * self.units_per_real) as Cost).min(self.cap);
        if real == f64::INFINITY { FORBIDDEN } else { units }
    }

    #[inline(always)]
    fn capped(&self, units: Cost) -> Cost {
        if units == FORBIDDEN { units } else { units.min(self.cap) }
    }

    /// Out of line, so that the distance functions do not bloat every lookup.
    #[inline(never)]
    fn measure(&self, points: &Points, from: Location, to: Location) -> Cost {
        self.round_down(points.between(from.index(), to.index()))
    }
}

#[multiversion(targets("x86_64+avx2"))]
fn fill_row(matrix: &Matrix, from: Location, first: Location, row: &mut [Cost]) {
    #[inline(always)]
    fn convert<Cell: Copy>(cells: &[Cell], row: &mut [Cost], units: impl Fn(Cell) -> Cost) {
        row.iter_mut().zip(cells).for_each(|(cost, &cell)| *cost = units(cell));
    }
    let at = from.index() * matrix.size + first.index();
    match &matrix.cells {
        Cells::Narrow(cells) => convert(&cells[at..], row, |cell| units_of(cell, u16::MAX)),
        Cells::Medium(cells) => convert(&cells[at..], row, |cell| units_of(cell, u32::MAX)),
        Cells::Wide(cells) => convert(&cells[at..], row, |cell| matrix.capped(cell)),
        Cells::Real(cells) => convert(&cells[at..], row, |cell| matrix.round_down(cell)),
        Cells::Points(points) => {
            points.fill_row(from.index(), first.index(), matrix.units_per_real, row)
        }
    }
}
