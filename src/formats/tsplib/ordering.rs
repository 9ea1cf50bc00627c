//! Sequential ordering: one path from the first node to the last, in which −1 in row i and column j
//! puts j before i.

use super::scanner::Scanner;
use crate::model::{Costs, CostsBuilder, Error, ProblemBuilder, Stop, Vehicle, check_cost};

const PRECEDES: f64 = -1.0;

/// For each node, those that come before it.
pub(super) struct Precedence(Vec<Vec<usize>>);

/// Reads the `EDGE_WEIGHT_SECTION`.
pub(super) fn read(scanner: &mut Scanner, size: usize) -> Result<(Costs, Precedence), Error> {
    let numbers = std::iter::from_fn(|| scanner.number().transpose()).take(size * size + 2);
    let numbers: Vec<f64> = numbers.collect::<Result<_, _>>()?;
    // TSPLIB's own files repeat the dimension before the table.
    let repeats_size = numbers.len() == size * size + 1 && numbers[0] == size as f64;
    let cells = &numbers[usize::from(repeats_size)..];
    if cells.len() != size * size {
        let cause =
            format!("EDGE_WEIGHT_SECTION needs {} numbers for DIMENSION {size}", size * size);
        return Err(scanner.locate(Error::bad_input(cause).fix("give the full table")));
    }
    let (mut table, mut earlier) = (CostsBuilder::new(size), vec![Vec::new(); size]);
    for (cell, &cost) in cells.iter().enumerate() {
        let (row, column) = (cell / size, cell % size);
        let cost = match cost {
            _ if row == column => Ok(0.0),
            PRECEDES if row == 0 || column + 1 == size => {
                Err(Error::bad_input("-1 puts a node before the first, or after the last")
                    .fix("the path runs from the first node to the last"))
            }
            PRECEDES => {
                earlier[row].extend((column > 0).then_some(column));
                Ok(f64::INFINITY)
            }
            _ => check_cost(cost).map(|()| cost),
        };
        cost.and_then(|cost| table.push(cost))
            .map_err(|error| error.at(format!("node {} to node {}", row + 1, column + 1)))?;
    }
    Ok((table.finish(), Precedence(earlier)))
}

impl Precedence {
    pub(super) fn apply(self, builder: ProblemBuilder) -> ProblemBuilder {
        let (names, last) = (builder.location_names(), self.0.len() - 1);
        let stop = |row: usize| Stop::at(row).after(self.0[row].iter().map(|&it| &names[it]));
        builder.stops((1..last).map(stop)).fleet([Vehicle::new().start(0).end(last)])
    }
}
