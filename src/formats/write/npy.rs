//! A square table as a NumPy array.

use std::io::{self, Write};

use crate::formats::syntax::NPY_MAGIC;

/// The numbers begin at a multiple of this.
const ALIGNMENT: usize = 64;

/// `descr` is NumPy's name for the type of the `cells`, which come row by row.
pub(crate) fn npy<const BYTES: usize>(
    descr: &str,
    size: usize,
    mut cells: impl Iterator<Item = [u8; BYTES]>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let keys = format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({size}, {size})}}");
    // The version and the header's length take two bytes each.
    let before = NPY_MAGIC.len() + 4;
    let length = (before + keys.len() + 1).next_multiple_of(ALIGNMENT) - before;
    out.write_all(NPY_MAGIC)?;
    out.write_all([[1, 0], (length as u16).to_le_bytes()].as_flattened())?;
    writeln!(out, "{keys:width$}", width = length - 1)?;
    cells.try_for_each(|cell| out.write_all(&cell))
}
