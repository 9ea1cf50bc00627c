//! A table of costs as plain bytes, in the width in which it is held.

use super::digits::Precision;
use super::matrix::{Cells, Matrix};
use crate::model::Costs;

/// How to read the bytes. They are the cells row by row, each little-endian.
pub(crate) struct Packing {
    pub(crate) size: usize,
    /// The cells are whole units of this many decimal places, with a mark for a forbidden arc:
    /// all bits set in two or four bytes, and 2⁶² in eight. With `None` they are floats.
    pub(crate) decimals: Option<u8>,
    pub(crate) largest: f64,
}

impl Costs {
    /// For a table that is in no problem yet.
    pub(crate) fn packed(&self) -> (Packing, Vec<u8>) {
        let bytes = match &self.matrix.cells {
            Cells::Narrow(cells) => pack(cells, u16::to_le_bytes),
            Cells::Medium(cells) => pack(cells, u32::to_le_bytes),
            Cells::Wide(cells) => pack(cells, i64::to_le_bytes),
            Cells::Real(cells) => pack(cells, f64::to_le_bytes),
            Cells::Points(_) => unreachable!("coordinates become costs only in a problem"),
        };
        let decimals = match self.precision {
            Precision::Decimals(decimals) => Some(decimals),
            Precision::Real => None,
        };
        (Packing { size: self.size(), decimals, largest: self.largest }, bytes)
    }

    /// `None` if there are too many or too few bytes.
    pub(crate) fn unpacked(packing: &Packing, bytes: &[u8]) -> Option<Self> {
        let Packing { size, decimals, largest } = *packing;
        let count =
            size.checked_mul(size).filter(|&it| it > 0 && bytes.len().is_multiple_of(it))?;
        let cells = match (decimals, bytes.len() / count) {
            (Some(_), 2) => Cells::Narrow(unpack(bytes, u16::from_le_bytes)),
            (Some(_), 4) => Cells::Medium(unpack(bytes, u32::from_le_bytes)),
            (Some(_), 8) => Cells::Wide(unpack(bytes, i64::from_le_bytes)),
            (None, 8) => Cells::Real(unpack(bytes, f64::from_le_bytes)),
            _ => return None,
        };
        let precision = decimals.map_or(Precision::Real, Precision::Decimals);
        Some(Self::new(Matrix::new(size, cells), precision, largest))
    }
}

fn pack<Cell: Copy, const N: usize>(cells: &[Cell], bytes: impl Fn(Cell) -> [u8; N]) -> Vec<u8> {
    cells.iter().copied().map(bytes).collect::<Vec<_>>().into_flattened()
}

fn unpack<Cell, const N: usize>(bytes: &[u8], cell: impl Fn([u8; N]) -> Cell) -> Vec<Cell> {
    bytes.as_chunks().0.iter().copied().map(cell).collect()
}
