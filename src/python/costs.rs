//! The first argument of every call: costs in memory, a file, or an earlier problem.

use pyo3::buffer::PyUntypedBuffer;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};

use super::values::{misfit, origin};
use super::{objects, raised};
use crate::formats::array::{Element, Strided, side_of};
use crate::formats::{CostTable, Origin};
use crate::model::{Error, row_misfit};

pub(super) enum Given {
    File(Origin),
    Table(Table),
    Problem(Py<objects::Problem>),
}

pub(super) enum Table {
    /// It is read in place, as NumPy's own functions read it while other threads run.
    Array(PyUntypedBuffer, Element),
    /// So many rows, and their cells as floats.
    Rows(usize, Vec<u8>),
}

impl Given {
    pub(super) fn new(costs: &Bound<PyAny>) -> PyResult<Self> {
        if let Ok(problem) = costs.cast::<objects::Problem>() {
            Ok(Self::Problem(problem.clone().unbind()))
        } else if is_table(costs)? {
            Table::new(costs, "costs").map(Self::Table)
        } else {
            origin(costs, "costs").map(Self::File)
        }
    }
}

fn is_table(value: &Bound<PyAny>) -> PyResult<bool> {
    Ok(value.is_instance_of::<PyList>()
        || value.is_instance_of::<PyTuple>()
        || value.hasattr("dtype")?)
}

fn rows(table: &Bound<PyAny>, key: &str) -> PyResult<Table> {
    let (size, mut cells) = (table.len()?, Vec::new());
    if size == 0 {
        return Err(raised(
            Error::bad_input("the table has no rows").fix("give one row per location"),
        ));
    }
    for from in 0..size {
        let (row, place) = (table.get_item(from)?, format!("{key}[{from}]"));
        let is_row =
            !row.is_instance_of::<PyString>() && row.cast::<pyo3::types::PyMapping>().is_err();
        let items = row.try_iter().ok().filter(|_| is_row);
        let mut count = 0;
        for cost in items.ok_or_else(|| misfit(&row, &place, "a row of costs"))? {
            let cost = cost?;
            let number = if cost.is_none() { Ok(f64::INFINITY) } else { cost.extract() };
            let not_a_cost = |_| misfit(&cost, &format!("{place}[{count}]"), "a number or None");
            cells.extend(number.map_err(not_a_cost)?.to_le_bytes());
            count += 1;
        }
        if count != size {
            return Err(raised(row_misfit(from, count, size)));
        }
        table.py().check_signals()?;
    }
    Ok(Table::Rows(size, cells))
}

impl Table {
    pub(super) fn new(table: &Bound<PyAny>, key: &str) -> PyResult<Self> {
        if !is_table(table)? {
            return Err(misfit(table, key, "a table"));
        }
        let Some(dtype) = table.getattr_opt("dtype")? else { return rows(table, key) };
        let element =
            Element::named(&dtype.getattr("str")?.extract::<String>()?).map_err(raised)?;
        side_of(&table.getattr("shape")?.extract::<Vec<usize>>()?).map_err(raised)?;
        Ok(Self::Array(PyUntypedBuffer::get(table)?, element))
    }

    pub(super) fn read(&self, directed: Option<bool>) -> Result<CostTable, Error> {
        match *self {
            Self::Rows(size, ref bytes) => {
                let (element, strides) = (Element::named("<f8")?, &[8 * size as isize, 8]);
                Strided { bytes, element, shape: &[size, size], first: 0, strides }.costs(directed)
            }
            Self::Array(ref buffer, element) => {
                let (shape, strides) = (buffer.shape(), buffer.strides());
                let last = side_of(shape)? - 1;
                let reach = |stride: &isize| stride.unsigned_abs() * last;
                let first = strides.iter().filter(|&&stride| stride < 0).map(reach).sum();
                let length = strides.iter().map(reach).sum::<usize>() + buffer.item_size();
                // SAFETY: these are the bytes from the array's lowest element to its highest, which
                // lie in one allocation. It stays in place for as long as the buffer is held.
                let bytes = unsafe {
                    std::slice::from_raw_parts(buffer.buf_ptr().cast::<u8>().sub(first), length)
                };
                Strided { bytes, element, shape, first, strides }.costs(directed)
            }
        }
    }
}
