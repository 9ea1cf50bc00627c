//! A cost in the user's own numbers, as opposed to the solvers' whole units.

use std::fmt;

use super::builder::{MOST_DECIMALS, exact_units};

/// A sum of costs. Exact amounts print digit for digit, even beyond the 53 bits of an `f64`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Amount {
    /// `units / 10^decimals`.
    Exact { units: i128, decimals: u8 },
    /// A sum of costs that have more than six decimal places.
    Real(f64),
}

impl Amount {
    pub(crate) const ZERO: Self = Self::Exact { units: 0, decimals: 0 };

    /// The nearest `f64`.
    pub(crate) fn to_f64(self) -> f64 {
        match self {
            Self::Exact { units, decimals } if units < 1 << f64::MANTISSA_DIGITS => {
                units as f64 / 10u32.pow(decimals.into()) as f64
            }
            // Dividing would round twice.
            Self::Exact { .. } => self.to_string().parse().expect("decimal digits"),
            Self::Real(value) => value,
        }
    }

    /// A figure as the user gave it: exact, if it has few enough places.
    pub(crate) fn of(figure: f64) -> Self {
        let exact =
            |decimals| Some(Self::Exact { units: exact_units(figure, decimals)?.into(), decimals });
        (0..=MOST_DECIMALS).find_map(exact).unwrap_or(Self::Real(figure))
    }

    /// The units of both in the finer one's places, if both are exact.
    fn aligned(self, other: Self) -> Option<([i128; 2], u8)> {
        let [Self::Exact { units, decimals }, Self::Exact { units: more, decimals: places }] =
            [self, other]
        else {
            return None;
        };
        let finer = decimals.max(places);
        let refined = |units: i128, own: u8| units * 10i128.pow((finer - own).into());
        Some(([refined(units, decimals), refined(more, places)], finer))
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        match self.aligned(other) {
            Some(([units, more], decimals)) => Self::Exact { units: units + more, decimals },
            None => Self::Real(self.to_f64() + other.to_f64()),
        }
    }

    /// Never below 0.
    pub(crate) fn minus(self, other: Self) -> Self {
        match self.aligned(other) {
            Some(([units, less], decimals)) => {
                Self::Exact { units: (units - less).max(0), decimals }
            }
            None => Self::Real((self.to_f64() - other.to_f64()).max(0.0)),
        }
    }

    /// Exact, if the product has few enough places.
    pub(crate) fn times(self, factor: f64) -> Self {
        let product = match (self, Self::of(factor)) {
            _ if factor == 1.0 => return self,
            (Self::Exact { units, decimals }, Self::Exact { units: by, decimals: places }) => {
                units.checked_mul(by).map(|units| (units, decimals + places))
            }
            _ => None,
        };
        let shorter = |&(units, decimals): &(i128, u8)| {
            (decimals > 0 && units % 10 == 0).then(|| (units / 10, decimals - 1))
        };
        // Sums of products must still fit.
        match std::iter::successors(product, shorter).last() {
            Some((units @ ..0x1_0000_0000_0000_0000, decimals @ ..=MOST_DECIMALS)) => {
                Self::Exact { units, decimals }
            }
            _ => Self::Real(self.to_f64() * factor),
        }
    }

    pub(crate) fn is_above(self, other: Self) -> bool {
        match self.aligned(other) {
            Some(([units, rival], _)) => units > rival,
            None => self.to_f64() > other.to_f64(),
        }
    }

    pub(crate) fn max(self, other: Self) -> Self {
        if other.is_above(self) { other } else { self }
    }

    pub(crate) fn min(self, other: Self) -> Self {
        if self.is_above(other) { other } else { self }
    }
}

impl std::iter::Sum for Amount {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::ZERO, Self::plus)
    }
}

/// Plain decimal digits with no trailing zeros: a valid JSON number.
impl fmt::Display for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exact { units, decimals } => {
                let one = 10i128.pow(decimals.into());
                let fraction = format!("{:0width$}", units % one, width = decimals.into());
                match fraction.trim_end_matches('0') {
                    "" => write!(out, "{}", units / one),
                    digits => write!(out, "{}.{digits}", units / one),
                }
            }
            Self::Real(value) => write!(out, "{value}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_amounts_print_every_digit() {
        let text = |units, decimals| Amount::Exact { units, decimals }.to_string();
        assert_eq!(text(7500, 3), "7.5");
        assert_eq!(text(5, 6), "0.000005");
        assert_eq!(text(1200, 2), "12");
        assert_eq!(text(0, 0), "0");
        assert_eq!(text((1 << 53) + 1, 0), "9007199254740993");
    }
}
