//! How large and how fine a figure can be in whole units.

/// Every whole number up to here survives the route through an `f64`.
pub(in crate::model) const LARGEST_COST: f64 = 1e15;

/// No plan may cost more units than this, which leaves room for duals and penalties in a `Cost`.
pub(in crate::model) const LARGEST_SUM: f64 = (1u64 << 58) as f64;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::model) enum Precision {
    Decimals(u8),
    Real,
}

/// For distances that are whole numbers of so many decimal places. It is a hair above the power of
/// ten, since 0.29 times 100 falls short of 29 as floats.
pub(super) fn units_per_step(decimals: u8) -> f64 {
    ten_to(decimals) * if decimals == 0 { 1.0 } else { 1.0 + 4.0 * f64::EPSILON }
}

pub(super) fn ten_to(decimals: u8) -> f64 {
    10u32.pow(decimals.into()).into()
}
