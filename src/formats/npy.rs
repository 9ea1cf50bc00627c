//! NumPy's `.npy` files, streamed row by row.
//!
//! The header is a Python literal of three fixed keys. A general parser of those would recurse as
//! deep as a damaged header nests.

use std::io::{self, Read};

use super::array::{self, Element};
use super::cost_table::CostTable;
use super::input::{Input, unreadable};
use super::syntax::NPY_MAGIC;
use crate::model::Error;

pub(super) fn read(mut input: Input, directed: Option<bool>) -> Result<CostTable, Error> {
    let (header, start) = header(&input.head).ok_or_else(damaged)?;
    let value = |key: &str| Some(header.split_once(key)?.1.split_once(':')?.1.trim_start());
    let descr = value("descr").ok_or_else(damaged)?;
    let element = Element::named(
        descr
            .strip_prefix(['\'', '"'])
            .and_then(|it| it.split(['\'', '"']).next())
            .unwrap_or("record"),
    )?;
    let by_columns = match value("fortran_order") {
        Some(order) if order.starts_with("True") => true,
        Some(order) if order.starts_with("False") => false,
        _ => return Err(damaged()),
    };
    let size = array::side_of(&value("shape").and_then(shape).ok_or_else(damaged)?)?;
    let cut_short = || {
        Error::bad_input(format!(
            "the header claims {size} by {size} costs, but the file holds fewer"
        ))
        .fix("it may be cut short: save it again")
    };
    let mut bytes = vec![0; size * element.bytes];
    if input.size.is_some_and(|held| held < start as u64 + size as u64 * bytes.len() as u64) {
        return Err(cut_short());
    }
    input.text.read_exact(&mut vec![0; start]).map_err(unreadable)?;
    let mut table = array::read(size, by_columns, directed, |_, line| {
        input.text.read_exact(&mut bytes).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => cut_short(),
            _ => unreadable(error),
        })?;
        element.decode(&bytes, 0, element.bytes as isize, line);
        Ok(())
    })?;
    // This reaches the checksum of a gzipped file too.
    if input.text.read(&mut [0]).map_err(unreadable)? > 0 {
        table.guesses.push("only the file's first array is read".into());
    }
    Ok(table)
}

fn damaged() -> Error {
    Error::bad_input("the header of the NumPy file is damaged or cut short")
        .fix("save it again with numpy.save")
}

/// Its text, and where the numbers begin.
fn header(head: &[u8]) -> Option<(&str, usize)> {
    let (length, rest) = match head.strip_prefix(NPY_MAGIC)? {
        [1, 0, low, high, rest @ ..] => (u16::from_le_bytes([*low, *high]).into(), rest),
        [2 | 3, 0, rest @ ..] => (u32::from_le_bytes(*rest.first_chunk()?) as usize, &rest[4..]),
        _ => return None,
    };
    Some((str::from_utf8(rest.get(..length)?).ok()?, head.len() - rest.len() + length))
}

fn shape(text: &str) -> Option<Vec<usize>> {
    let sides = text.strip_prefix('(')?.split_once(')')?.0.split(',').map(str::trim);
    // Python 2 marked long integers.
    sides
        .filter(|side| !side.is_empty())
        .map(|side| side.trim_end_matches('L').parse().ok())
        .collect()
}
