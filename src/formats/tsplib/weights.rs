//! The `EDGE_WEIGHT_SECTION`, in its nine layouts.

use super::scanner::Scanner;
use crate::formats::keyword::Keyword;
use crate::model::{Costs, CostsBuilder, Error, check_cost};

/// The cells of each row that a file holds. One triangle by columns is the other by rows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    Full,
    Upper {
        diagonal: bool,
    },
    Lower {
        diagonal: bool,
    },
    /// The costs follow from coordinates.
    Function,
}

impl Keyword for Layout {
    const WORDS: &[(&str, Self)] = &[
        ("FULL_MATRIX", Self::Full),
        ("UPPER_ROW", Self::Upper { diagonal: false }),
        ("LOWER_ROW", Self::Lower { diagonal: false }),
        ("UPPER_DIAG_ROW", Self::Upper { diagonal: true }),
        ("LOWER_DIAG_ROW", Self::Lower { diagonal: true }),
        ("UPPER_COL", Self::Lower { diagonal: false }),
        ("LOWER_COL", Self::Upper { diagonal: false }),
        ("UPPER_DIAG_COL", Self::Lower { diagonal: true }),
        ("LOWER_DIAG_COL", Self::Upper { diagonal: true }),
        ("FUNCTION", Self::Function),
    ];
}

impl Layout {
    fn columns(self, row: usize, size: usize) -> std::ops::Range<usize> {
        match self {
            Self::Full => 0..size,
            Self::Upper { diagonal } => row + usize::from(!diagonal)..size,
            Self::Lower { diagonal } => 0..row + usize::from(diagonal),
            Self::Function => 0..0,
        }
    }

    fn cell_count(self, size: usize) -> u128 {
        let size = size as u128;
        match self {
            Self::Upper { diagonal: true } | Self::Lower { diagonal: true } => {
                size * (size + 1) / 2
            }
            Self::Upper { .. } | Self::Lower { .. } => size * (size - 1) / 2,
            Self::Full => size * size,
            Self::Function => 0,
        }
    }
}

pub(in crate::formats) fn read_full(scanner: &mut Scanner, size: usize) -> Result<Costs, Error> {
    read(scanner, Layout::Full, size, None)
}

/// Memory grows with the rows that are read, never with the `size` that the header claims.
/// The number `no_way` is a forbidden arc.
pub(super) fn read(
    scanner: &mut Scanner,
    layout: Layout,
    size: usize,
    no_way: Option<f64>,
) -> Result<Costs, Error> {
    let miscount = |scanner: &Scanner, found: String| {
        let needed = layout.cell_count(size);
        let cause =
            format!("EDGE_WEIGHT_SECTION needs {needed} numbers for DIMENSION {size}, but {found}");
        scanner.locate(
            Error::bad_input(cause).fix("check DIMENSION, EDGE_WEIGHT_FORMAT and the numbers"),
        )
    };
    let (mut builder, mut count) = (CostsBuilder::new(size), 0u64);
    // The other triangle is forbidden until it is mirrored.
    let skip = |builder: &mut CostsBuilder, cells: usize| {
        (0..cells).try_for_each(|_| builder.push(f64::INFINITY))
    };
    for row in 0..size {
        let columns = layout.columns(row, size);
        skip(&mut builder, columns.start)?;
        for column in columns.clone() {
            let Some(cost) = scanner.number()? else {
                let found = format!("{} comes after {count}", scanner.upcoming());
                return Err(miscount(scanner, found));
            };
            // The builder would take a number that overflowed to infinity for a forbidden arc.
            let checked = match no_way == Some(cost) {
                true => Ok(f64::INFINITY),
                false if row == column => Ok(cost),
                false => check_cost(cost).map(|()| cost),
            };
            checked.and_then(|cost| builder.push(cost)).map_err(|error| {
                scanner.locate(error.at(format!("node {} to node {}", row + 1, column + 1)))
            })?;
            count += 1;
        }
        skip(&mut builder, size - columns.end)?;
    }
    if scanner.number()?.is_some() {
        return Err(miscount(scanner, "it holds more".into()));
    }
    let mut costs = builder.finish();
    if layout != Layout::Full {
        costs.mirror();
    }
    Ok(costs)
}
