//! The way from services, fixed costs, demands and limits to whole units.

use super::builder::{MOST_DECIMALS, exact_units, refined};
use super::cap::Work;
use super::digits::{LARGEST_COST, LARGEST_SUM, Precision, ten_to, units_per_step};
use crate::model::{Amount, Cost, Costs, Error, Rounding, UNLIMITED};

/// A sum of figures that are not exact keeps a limit if it does so to 12 digits. Beyond those, the
/// order in which floats are added decides.
pub(crate) const LIMIT_TOLERANCE: f64 = 1e-12;

/// Real costs are scaled to stay this many bits below [`LARGEST_SUM`]: precision, against the
/// room in which a search prices forbidden arcs.
const REAL_HEADROOM_BITS: f64 = 2.0;

/// How whole units stand for the user's numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    /// Exactly, with this many decimal places.
    Decimals(u8),
    /// Rounded down, with this many units to the user's one: a power of two.
    Real(f64),
}

impl Scale {
    /// The coarsest that holds every one of `figures`, and their sum.
    pub(crate) fn holding(figures: &[f64]) -> Self {
        let sum: f64 = figures.iter().sum();
        let fits = |&decimals: &u8| sum * ten_to(decimals) <= LARGEST_SUM / 2.0;
        match (0..=MOST_DECIMALS).take_while(fits).find(|&it| are_exact(figures, it)) {
            Some(decimals) => Self::Decimals(decimals),
            None => {
                let exponent = (LARGEST_SUM.log2() - sum.log2() - 2.0).floor().min(1000.0);
                Self::Real(2f64.powi(exponent as i32))
            }
        }
    }

    pub(crate) fn is_exact(self) -> bool {
        matches!(self, Self::Decimals(_))
    }

    /// The step between its figures. Where they are not exact, no decimal scale holds it.
    pub(crate) fn grain(self) -> f64 {
        if self.is_exact() { self.amount(1).to_f64() } else { 1e-9 / 3.0 }
    }

    /// The units to the user's one.
    pub(crate) fn one(self) -> f64 {
        match self {
            Self::Decimals(decimals) => ten_to(decimals),
            Self::Real(one) => one,
        }
    }

    /// `figure` in units, or a little more.
    pub(crate) fn at_least(self, figure: f64) -> Cost {
        (figure * self.one()).next_up().ceil() as Cost
    }

    /// `figure` in units, rounded down, and at most [`UNLIMITED`].
    pub(crate) fn units(self, figure: f64) -> Cost {
        let one = self.one();
        if figure * one > LARGEST_SUM {
            return UNLIMITED;
        }
        let floor = (figure * one) as Cost;
        match self {
            // The product may have been rounded up to a whole number.
            Self::Decimals(decimals) => exact_units(figure, decimals)
                .unwrap_or_else(|| floor - Cost::from(self.amount(floor).to_f64() > figure)),
            Self::Real(_) => floor,
        }
    }

    /// A `figure` that counts towards a limit, in units.
    pub(crate) fn spent(self, figure: f64, rounding: Rounding) -> Cost {
        match (self, rounding) {
            (Self::Real(one), Rounding::Strict) => ((figure * one).ceil() as Cost).min(UNLIMITED),
            _ => self.units(figure),
        }
    }

    /// The most units that a sum can have which keeps `limit`.
    pub(crate) fn allowed(self, limit: Option<f64>, rounding: Rounding) -> Cost {
        let tolerances = match rounding {
            _ if self.is_exact() => 0.0,
            Rounding::Lenient => 2.0,
            Rounding::Strict => 0.5,
        };
        limit.map_or(UNLIMITED, |limit| self.units(limit * (1.0 + tolerances * LIMIT_TOLERANCE)))
    }

    /// `units` in the user's numbers.
    pub(crate) fn amount(self, units: Cost) -> Amount {
        match self {
            Self::Decimals(decimals) => Amount::Exact { units: units.into(), decimals },
            Self::Real(one) => Amount::Real(units as f64 / one),
        }
    }

    /// An amount of this scale in units, rounded down.
    pub(crate) fn units_of(self, amount: Amount) -> Cost {
        match amount {
            Amount::Exact { units, decimals } if self == Self::Decimals(decimals) => units as Cost,
            _ => self.units(amount.to_f64()),
        }
    }

    /// One of the figures that the scale was made for, as the user gave it.
    pub(crate) fn original(self, figure: f64) -> Amount {
        if self.is_exact() { self.amount(self.units(figure)) } else { Amount::Real(figure) }
    }
}

fn are_exact(figures: &[f64], decimals: u8) -> bool {
    figures.iter().all(|&figure| exact_units(figure, decimals).is_some())
}

impl Costs {
    pub(crate) fn scale(&self) -> Scale {
        match self.precision {
            Precision::Decimals(decimals) => Scale::Decimals(decimals),
            Precision::Real => Scale::Real(self.matrix.units_per_real),
        }
    }

    /// Settles the unit so that no sum of `arcs` costs can overflow.
    #[cfg(test)]
    pub(super) fn fit(self, arcs: usize) -> Result<Self, Error> {
        let stops: Vec<_> = (0..self.size()).map(crate::model::Location::new).collect();
        self.fit_with(&[], &[], &Work { stops: &stops, vehicles: &[] }, arcs)
    }

    /// Settles a unit that also holds the services and fixed costs, and in which no sum of `arcs`
    /// costs can overflow, each with one of either. Without them it is the costs' own.
    pub(in crate::model) fn fit_with(
        mut self,
        services: &[f64],
        fixed_costs: &[f64],
        work: &Work,
        arcs: usize,
    ) -> Result<Self, Error> {
        let most = |figures: &[f64]| figures.iter().copied().fold(0.0, f64::max);
        let (figures, beside) =
            ([services, fixed_costs].concat(), most(services) + most(fixed_costs));
        let decimals_up_to = |largest| self.decimals_holding(&figures, largest + beside, arcs);
        let cap =
            decimals_up_to(self.largest).is_none().then(|| self.cap_for(work, arcs)).flatten();
        let largest = cap.unwrap_or(self.largest);
        match (self.precision, decimals_up_to(largest)) {
            (Precision::Decimals(0), None) if are_exact(&figures, 0) => {
                let largest = self.largest + beside;
                let cause = format!("a plan of {arcs} costs of up to {largest:e} could overflow");
                return Err(Error::bad_input(cause).at("costs").fix(
                    "use a larger unit, or mark the arcs that stand for no way as forbidden",
                ));
            }
            (Precision::Decimals(own), finer) if finer != Some(own) => self.refine(own, finer)?,
            _ => {}
        }
        if self.precision == Precision::Real {
            self.matrix.units_per_real = self.real_scale(largest + beside, arcs);
        }
        if let Some(cap) = cap {
            self.uncapped_scale = Some(self.real_scale(self.largest + beside, arcs));
            self.matrix.cap = self.scale().at_least(cap);
        }
        Ok(self)
    }

    /// The fewest places that hold the costs and `figures`, and `arcs` times the `largest`.
    fn decimals_holding(&self, figures: &[f64], largest: f64, arcs: usize) -> Option<u8> {
        let Precision::Decimals(own) = self.precision else { return None };
        if are_exact(figures, own) {
            let sum = Scale::Decimals(own).at_least(largest) as f64 * arcs as f64;
            return (sum <= LARGEST_SUM).then_some(own);
        }
        let room = match self.matrix.coordinates() {
            Some(_) if own == 0 => LARGEST_COST,
            Some(_) => LARGEST_COST / 10.0,
            None => LARGEST_SUM,
        };
        let fits = |&finer: &u8| {
            largest * ten_to(finer) * arcs as f64 <= LARGEST_SUM / 2.0
                && largest.max(self.largest) * ten_to(finer) <= room
        };
        (own + 1..=MOST_DECIMALS).take_while(fits).find(|&it| are_exact(figures, it))
    }

    /// Moves from `decimals` places to `finer` ones, or else to reals.
    fn refine(&mut self, decimals: u8, finer: Option<u8>) -> Result<(), Error> {
        if self.matrix.coordinates().is_none() {
            let cells = &self.matrix.cells;
            self.matrix.cells = refined(cells, self.size(), self.largest, decimals, finer)?;
        } else if let Some(finer) = finer {
            self.matrix.units_per_real =
                if decimals == 0 { ten_to(finer) } else { units_per_step(finer) };
        }
        self.precision = finer.map_or(Precision::Real, Precision::Decimals);
        Ok(())
    }

    /// The units to the user's one, where costs are rounded.
    fn real_scale(&self, largest: f64, arcs: usize) -> f64 {
        // A row of distances is exact only below 2^52 units.
        let arcs = if self.matrix.coordinates().is_some() { arcs.max(32) } else { arcs };
        let spare_bits = LARGEST_SUM.log2() - (largest * arcs as f64).log2();
        2f64.powi((spare_bits - REAL_HEADROOM_BITS).floor().min(1000.0) as i32)
    }
}
