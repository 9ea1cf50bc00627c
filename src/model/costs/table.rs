//! The user's costs, and the way between their numbers and the solvers' whole units.
//!
//! Integers and decimals of up to six places become units exactly. Other costs keep their
//! originals, which price the plans, and are rounded down into units, which keeps bounds valid.

use super::digits::{LARGEST_COST, Precision, units_per_step};
use super::matrix::Cells;
use crate::model::{Amount, Cost, CostsBuilder, Error, FORBIDDEN, Location, Matrix, Points};

/// Coordinates become a table up to this many locations: quicker lookups, against set-up time.
const MOST_TABULATED_POINTS: usize = 1500;

/// The cost of going from each location to each other one.
#[derive(Clone, Debug)]
pub struct Costs {
    pub(in crate::model) matrix: Matrix,
    pub(in crate::model) precision: Precision,
    /// No allowed arc costs more, in the user's numbers.
    pub(super) largest: f64,
    /// Where costs are capped, the units to the user's one that they would have had without.
    pub(super) uncapped_scale: Option<f64>,
}

impl Costs {
    pub(in crate::model) fn new(matrix: Matrix, precision: Precision, largest: f64) -> Self {
        Self { matrix, precision, largest, uncapped_scale: None }
    }

    /// Costs from a square table, where `rows[u][v]` is the cost from `u` to `v`.
    /// [`f64::INFINITY`] is a forbidden arc, and the diagonal is ignored.
    ///
    /// # Errors
    /// If the table is empty or not square, or a cost is negative, NaN or above 10¹⁵.
    pub fn from_rows<Row, Number>(rows: &[Row]) -> Result<Self, Error>
    where
        Row: AsRef<[Number]>,
        Number: Copy + Into<f64>,
    {
        let size = rows.len();
        if size == 0 {
            return Err(Error::bad_input("the table has no rows").fix("give one row per location"));
        }
        let mut builder = CostsBuilder::new(size);
        for (from, row) in rows.iter().map(AsRef::as_ref).enumerate() {
            if row.len() != size {
                return Err(row_misfit(from, row.len(), size));
            }
            for (to, &cost) in row.iter().enumerate() {
                builder
                    .push(cost.into())
                    .map_err(|error| error.at(format!("costs[{from}][{to}]")))?;
            }
        }
        Ok(builder.finish())
    }

    /// With `as_table`, even many points become one.
    pub(crate) fn from_points(points: Points, as_table: bool) -> Result<Self, Error> {
        let (size, largest) = (points.len(), points.ceiling());
        if largest > LARGEST_COST {
            let cause = format!("the coordinates lie more than {LARGEST_COST:e} apart");
            return Err(Error::bad_input(cause).fix("use a larger unit"));
        }
        if as_table || size <= MOST_TABULATED_POINTS {
            let mut builder = CostsBuilder::new(size);
            for from in 0..size {
                (0..size).try_for_each(|to| builder.push(points.between(from, to)))?;
            }
            return Ok(builder.finish());
        }
        // With more digits than these, floats could not tell one step from the next.
        let is_sure = |&places: &u8| places == 0 || largest * units_per_step(places) < 1e14;
        let decimals = points.decimals().filter(is_sure);
        let mut matrix = Matrix::new(size, Cells::Points(points));
        matrix.units_per_real = decimals.map_or(1.0, units_per_step);
        Ok(Self::new(matrix, decimals.map_or(Precision::Real, Precision::Decimals), largest))
    }

    pub(crate) fn size(&self) -> usize {
        self.matrix.size
    }

    pub(crate) fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// Whether units stand for the user's numbers with no rounding.
    pub(crate) fn is_exact(&self) -> bool {
        self.precision != Precision::Real
    }

    /// The arc's cost as the user gave it, or `None` if it is forbidden.
    pub(crate) fn original(&self, from: Location, to: Location) -> Option<Amount> {
        let (units, cell) = (self.matrix.get(from, to), from.index() * self.size() + to.index());
        (units != FORBIDDEN).then(|| match &self.matrix.cells {
            Cells::Real(cells) => Amount::Real(cells[cell]),
            Cells::Wide(cells) => self.amount(cells[cell]),
            Cells::Points(points) if !self.is_exact() => {
                Amount::Real(points.between(from.index(), to.index()))
            }
            _ => self.amount(units),
        })
    }

    /// `units` in the user's numbers. Never rounded up, so a lower bound stays one.
    pub(crate) fn amount(&self, units: Cost) -> Amount {
        match self.precision {
            Precision::Decimals(decimals) => Amount::Exact { units: units.into(), decimals },
            Precision::Real => {
                let nearest = units as f64;
                let at_most = if nearest as Cost > units { nearest.next_down() } else { nearest };
                Amount::Real(at_most / self.matrix.units_per_real)
            }
        }
    }

    /// A fractional number of units in the user's numbers, to the nearest ten-thousandth of a unit.
    pub(crate) fn approximate_amount(&self, units: f64) -> f64 {
        const STEPS_PER_UNIT: f64 = 1e4;
        let steps = (units * STEPS_PER_UNIT).round();
        match self.precision {
            Precision::Decimals(decimals) => steps / (STEPS_PER_UNIT * 10f64.powi(decimals.into())),
            Precision::Real => units / self.matrix.units_per_real,
        }
    }

    /// No allowed arc costs more units than this.
    pub(crate) fn largest_units(&self) -> Cost {
        self.scale().at_least(self.largest).min(self.matrix.cap)
    }
}

pub(crate) fn row_misfit(row: usize, costs: usize, rows: usize) -> Error {
    Error::bad_input(format!("the row has {costs} costs, but there are {rows} rows"))
        .at(format!("costs[{row}]"))
        .fix("give every row one cost per location")
}

#[cfg(test)]
mod tests {
    use super::*;

    const NO_WAY: f64 = f64::INFINITY;

    fn original(costs: &Costs, from: usize, to: usize) -> Option<String> {
        costs.original(Location::new(from), Location::new(to)).map(|amount| amount.to_string())
    }

    #[test]
    fn cells_keep_their_values_as_the_table_widens() {
        let rows = [[-1.0, 3.0, NO_WAY], [65535.0, f64::NAN, 0.25], [5e9, 0.000001, 1e300]];
        let costs = Costs::from_rows(&rows).unwrap().fit(3).unwrap();
        assert!(costs.is_exact());
        for (from, to) in [(0, 1), (1, 0), (1, 2), (2, 0), (2, 1)] {
            assert_eq!(original(&costs, from, to), Some(rows[from][to].to_string()));
        }
        assert_eq!(original(&costs, 0, 2), None);
        assert_eq!(original(&costs, 2, 2).as_deref(), Some("0"));
    }

    #[test]
    fn small_integers_take_two_bytes() {
        let costs = Costs::from_rows(&[[1e9, 65534.0], [NO_WAY, 1e9]]).unwrap();
        assert!(matches!(costs.matrix.cells, Cells::Narrow(_)));
    }

    #[test]
    fn long_decimals_keep_their_originals_and_round_down() {
        let rows = [[0.0, 2.5, NO_WAY], [1.0 / 3.0, 0.0, 1e-9], [7.0, 0.1234567, 0.0]];
        let costs = Costs::from_rows(&rows).unwrap().fit(3).unwrap();
        assert!(!costs.is_exact());
        assert_eq!(original(&costs, 0, 2), None);
        for (from, to) in [(0, 1), (1, 0), (1, 2), (2, 0), (2, 1)] {
            assert_eq!(original(&costs, from, to), Some(rows[from][to].to_string()));
            let units = costs.matrix.get(Location::new(from), Location::new(to));
            let shortfall = rows[from][to] - costs.amount(units).to_f64();
            assert!((0.0..1e-14).contains(&shortfall), "{shortfall}");
        }
    }

    #[test]
    fn sums_that_could_overflow_are_refused_or_rounded() {
        let fit = |cost: f64| Costs::from_rows(&[[0.0, cost], [0.5, 0.0]]).unwrap().fit(100_000);
        assert!(!fit(1e13).unwrap().is_exact());
        let integers = Costs::from_rows(&[[0.0, 1e15], [1.0, 0.0]]).unwrap();
        assert!(integers.fit(1000).unwrap_err().to_string().contains("could overflow"));
    }

    #[test]
    fn bad_costs_name_their_cell() {
        for (cost, cause) in [(-2.0, "negative"), (f64::NAN, "NaN"), (1e16, "above the limit")] {
            let message = Costs::from_rows(&[[0.0, 1.0], [cost, 0.0]]).unwrap_err().to_string();
            assert!(message.starts_with("costs[1][0]: ") && message.contains(cause), "{message}");
        }
    }
}
