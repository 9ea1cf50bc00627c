//! Streams the table of costs into a [`CostsBuilder`], so that it is never held twice.

use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, SeqAccess, Visitor};

use super::document::Failure;
use crate::formats::ceilings::{MOST_TABLE_LOCATIONS, too_many_locations};
use crate::model::wording::counted;
use crate::model::{Costs, CostsBuilder, Error, check_cost};

const SQUARE: &str = "give one row per location, and in each row one cost per location";

/// Reads the list of rows that is the value of a key.
pub(super) struct Table<'a>(pub(super) &'a mut Failure, pub(super) &'a str);

impl<'de> DeserializeSeed<'de> for Table<'_> {
    type Value = Costs;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Costs, D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Table<'_> {
    type Value = Costs;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a list of rows, such as [[0, 4], [6, 0]]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut rows: A) -> Result<Costs, A::Error> {
        let Self(failure, key) = self;
        let (mut cells, mut table, mut size, mut count) = (Vec::new(), None, 0, 0);
        loop {
            let row = Row { key, index: count, cells: &mut cells, failure };
            match rows.next_element_seed(row) {
                Ok(None) => break,
                Ok(Some(())) => {}
                Err(complaint) => {
                    failure.within(format!("{key}[{count}]"));
                    return Err(complaint);
                }
            }
            if count == 0 {
                size = cells.len();
            }
            let builder = table.get_or_insert_with(|| CostsBuilder::new(size));
            if let Err(error) = push_row(builder, &cells, count, size) {
                failure.within(format!("{key}[{count}]"));
                return Err(failure.raise(error));
            }
            count += 1;
        }
        let cause = match table {
            Some(builder) if count == size => return Ok(builder.finish()),
            Some(_) => {
                format!("the table is not square: {} of {size} costs", counted(count, "row"))
            }
            None => "the table has no rows".into(),
        };
        Err(failure.raise(Error::bad_input(cause).fix(SQUARE)))
    }
}

fn push_row(
    builder: &mut CostsBuilder,
    cells: &[f64],
    index: usize,
    size: usize,
) -> Result<(), Error> {
    let cause = if cells.len() != size {
        format!("the row has {}, but the first row has {size}", counted(cells.len(), "cost"))
    } else if index >= size {
        format!("the table is not square: it has more rows than a row's {}", counted(size, "cost"))
    } else {
        return cells.iter().try_for_each(|&cost| builder.push(cost));
    };
    Err(Error::bad_input(cause).fix(SQUARE))
}

/// Reads one row into `cells`. A bad cost is refused at once, while the parser is at its place.
struct Row<'a> {
    key: &'a str,
    index: usize,
    cells: &'a mut Vec<f64>,
    failure: &'a mut Failure,
}

impl<'de> DeserializeSeed<'de> for Row<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Row<'_> {
    type Value = ();

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a row of costs, such as [0, 4]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut costs: A) -> Result<(), A::Error> {
        self.cells.clear();
        let complaint = loop {
            match costs.next_element_seed(Cell) {
                Ok(None) => return Ok(()),
                Ok(Some(_)) if self.cells.len() == MOST_TABLE_LOCATIONS => {
                    break self.failure.raise(too_many_locations());
                }
                Ok(Some(cost)) if cost == f64::INFINITY || self.cells.len() == self.index => {
                    self.cells.push(cost)
                }
                Ok(Some(cost)) => match check_cost(cost) {
                    Ok(()) => self.cells.push(cost),
                    Err(error) => break self.failure.raise(error),
                },
                Err(complaint) => break complaint,
            }
        };
        self.failure.within(format!("{}[{}][{}]", self.key, self.index, self.cells.len()));
        Err(complaint)
    }
}

/// Reads one cost. `null` becomes infinity, which no JSON number does.
struct Cell;

impl<'de> DeserializeSeed<'de> for Cell {
    type Value = f64;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<f64, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl Visitor<'_> for Cell {
    type Value = f64;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a number, or null for a forbidden arc")
    }

    fn visit_unit<E>(self) -> Result<f64, E> {
        Ok(f64::INFINITY)
    }

    fn visit_u64<E>(self, cost: u64) -> Result<f64, E> {
        Ok(cost as f64)
    }

    fn visit_i64<E>(self, cost: i64) -> Result<f64, E> {
        Ok(cost as f64)
    }

    fn visit_f64<E>(self, cost: f64) -> Result<f64, E> {
        Ok(cost)
    }
}
