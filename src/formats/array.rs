//! Costs from a block of typed numbers, as NumPy keeps them in memory and in files.

use super::ceilings::check_table_size;
use super::cost_table::{CostTable, Grid};
use crate::model::Error;
use crate::model::wording::{listed, quoted};

/// The type of an array's numbers.
#[derive(Clone, Copy)]
pub(crate) struct Element {
    kind: u8,
    pub(super) bytes: usize,
    is_big_endian: bool,
}

impl Element {
    /// From NumPy's name for it, such as `<i4`: a `dtype`'s `str`.
    pub(crate) fn named(name: &str) -> Result<Self, Error> {
        let is_big_endian =
            name.starts_with('>') || cfg!(target_endian = "big") && !name.starts_with('<');
        match *name.trim_start_matches(['<', '>', '=', '|']).as_bytes() {
            [kind @ (b'i' | b'u'), bytes @ b'1']
            | [kind @ (b'i' | b'u' | b'f'), bytes @ (b'2' | b'4' | b'8')] => {
                Ok(Self { kind, bytes: (bytes - b'0').into(), is_big_endian })
            }
            _ => Err(Error::bad_input(format!(
                "the array's type {} is neither integer nor float",
                quoted(name)
            ))
            .fix("convert it with astype(float)")),
        }
    }

    /// Fills `row` with the numbers that begin at `first` and then at every `stride` bytes.
    pub(super) fn decode(self, bytes: &[u8], first: usize, stride: isize, row: &mut [f64]) {
        macro_rules! each {
            ($type:ty, $convert:expr) => {
                for (index, cost) in row.iter_mut().enumerate() {
                    let at = first.wrapping_add_signed(index as isize * stride);
                    let own = *bytes[at..].first_chunk().expect("the strides stay in the buffer");
                    let number = if self.is_big_endian {
                        <$type>::from_be_bytes(own)
                    } else {
                        <$type>::from_le_bytes(own)
                    };
                    *cost = $convert(number);
                }
            };
        }
        match (self.kind, self.bytes) {
            (b'i', 1) => each!(i8, f64::from),
            (b'i', 2) => each!(i16, f64::from),
            (b'i', 4) => each!(i32, f64::from),
            (b'i', _) => each!(i64, |number| number as f64),
            (b'u', 1) => each!(u8, f64::from),
            (b'u', 2) => each!(u16, f64::from),
            (b'u', 4) => each!(u32, f64::from),
            (b'u', _) => each!(u64, |number| number as f64),
            (_, 2) => each!(u16, from_half),
            (_, 4) => each!(f32, from_single),
            _ => each!(f64, f64::from),
        }
    }
}

fn from_half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let size = match exponent {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// The decimal that NumPy prints for it, if that is short: 0.1, and not 0.10000000149.
#[inline]
fn from_single(single: f32) -> f64 {
    let exact = f64::from(single);
    let rounded = |one: f64| (exact * one + 0.5) as i64 as f64 / one;
    let mut decimals = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6].into_iter().map(rounded);
    decimals.find(|&decimal| decimal as f32 == single).unwrap_or(exact)
}

/// The number of locations of an array of this shape.
pub(crate) fn side_of(shape: &[usize]) -> Result<usize, Error> {
    match *shape {
        [rows, columns] if rows == columns && rows > 0 => check_table_size(rows),
        _ => {
            let shape = listed(shape.iter().map(usize::to_string), "by");
            Err(Error::bad_input(format!("the array is not square: its shape is ({shape})"))
                .fix("give one row and one column per location"))
        }
    }
}

/// `fill` gives each row in turn or, if `by_columns`, each column. NaN is a cost that is left out.
pub(super) fn read(
    size: usize,
    by_columns: bool,
    directed: Option<bool>,
    mut fill: impl FnMut(usize, &mut [f64]) -> Result<(), Error>,
) -> Result<CostTable, Error> {
    let (mut grid, mut line, mut guesses) = (Grid::new(size), vec![0.0; size], Vec::new());
    for outer in 0..size {
        fill(outer, &mut line)?;
        for (inner, &cost) in line.iter().enumerate() {
            let (from, to) = if by_columns { (inner, outer) } else { (outer, inner) };
            grid.push(cost).map_err(|error| error.at(format!("costs[{from}][{to}]")))?;
        }
    }
    grid.by_columns = by_columns;
    let costs = grid.finish(directed, "NaN", &mut guesses);
    Ok(CostTable::new(costs, guesses))
}

/// A square array in memory, which is read in place.
#[cfg(any(test, feature = "python"))]
pub(crate) struct Strided<'a> {
    /// It holds every element.
    pub(crate) bytes: &'a [u8],
    pub(crate) element: Element,
    pub(crate) shape: &'a [usize],
    /// Where the element `[0][0]` begins.
    pub(crate) first: usize,
    /// The bytes from one row to the next, and from one column to the next.
    pub(crate) strides: &'a [isize],
}

#[cfg(any(test, feature = "python"))]
impl Strided<'_> {
    pub(crate) fn costs(&self, directed: Option<bool>) -> Result<CostTable, Error> {
        let size = side_of(self.shape)?;
        let by_columns = self.strides[0].abs() < self.strides[1].abs();
        let (outer, inner) =
            (self.strides[usize::from(by_columns)], self.strides[usize::from(!by_columns)]);
        read(size, by_columns, directed, |index, line| {
            let first = self.first.wrapping_add_signed(index as isize * outer);
            self.element.decode(self.bytes, first, inner, line);
            Ok(())
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_strides_give_the_view_that_they_describe() {
        let bytes: Vec<u8> = (0..100u16).flat_map(u16::to_be_bytes).collect();
        for (first, rows, columns) in
            [(0, 10, 1), (0, 1, 10), (99, -20, -2), (7, -1, 30), (5, 0, 1)]
        {
            let (element, strides) = (Element::named(">u2").unwrap(), [2 * rows, 2 * columns]);
            let view = Strided {
                bytes: &bytes,
                element,
                shape: &[3, 3],
                first: 2 * first,
                strides: &strides,
            };
            let costs = view.costs(None).unwrap().into_table();
            for (from, to) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
                let expected = first as isize + from as isize * rows + to as isize * columns;
                assert_eq!(costs.between(from, to), expected as f64);
            }
        }
    }

    #[test]
    fn narrow_floats_are_the_numbers_that_were_meant() {
        assert_eq!([0.1, 1234.56, 1e-9, 3e9].map(from_single), [0.1, 1234.56, 1e-9f32.into(), 3e9]);
        assert_eq!(
            [0x3e00, 0xc000, 0x7bff, 0x7c00].map(from_half),
            [1.5, -2.0, 65504.0, f64::INFINITY]
        );
    }
}
