//! What one of the paper's theorems promises of a plan.

use crate::model::Amount;

/// What one of the paper's theorems promises of a plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Guarantee {
    pub(crate) algorithm: &'static str,
    pub(crate) factor: Factor,
    pub(crate) against_lp: bool,
    /// Only a pickle of the first release lacks it.
    pub(crate) most_routes: Option<usize>,
}

impl Guarantee {
    /// The name of the algorithm that gives the promise.
    pub fn algorithm(&self) -> &str {
        self.algorithm
    }

    /// The plan's value is at most this many times the optimum.
    pub fn factor(&self) -> f64 {
        self.factor.amount().to_f64()
    }

    /// Whether the factor holds even against the paper's LP (1), which is at most the optimum.
    pub fn is_against_lp(&self) -> bool {
        self.against_lp
    }

    /// The most routes that the theorem allows for this problem, and at least one per vehicle.
    pub fn most_routes(&self) -> usize {
        self.most_routes.unwrap_or(usize::MAX)
    }
}

/// A factor in ten-thousandths, so that it prints exactly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Factor(pub(crate) u128);

impl Factor {
    pub(crate) const DECIMALS: u8 = 4;
    const ONE: u128 = 10u128.pow(Self::DECIMALS as u32);

    pub(crate) fn whole(times: u128) -> Self {
        Self::ratio(times, 1)
    }

    /// Rounded up, so that the promise stays true.
    pub(crate) fn ratio(numerator: u128, denominator: u128) -> Self {
        Self((numerator * Self::ONE).div_ceil(denominator))
    }

    pub(crate) fn amount(self) -> Amount {
        Amount::Exact { units: self.0 as i128, decimals: Self::DECIMALS }
    }

    /// Whether `value` is at most this many times `bound`.
    pub(crate) fn allows(self, value: u128, bound: u128) -> bool {
        value * Self::ONE <= self.0.saturating_mul(bound)
    }
}
