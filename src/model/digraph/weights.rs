//! One figure for each arc of a graph, in a form that adds up exactly where it can.

use std::sync::Arc;

use crate::model::costs::builder::{MOST_DECIMALS, exact_units};

/// Floats hold every whole number up to here.
const LARGEST_EXACT_SUM: f64 = (1u64 << 52) as f64;

#[derive(Clone, Debug)]
pub(crate) struct Weights {
    /// Whole numbers where the figures have few decimals, so that 0.1 and 0.2 come to 0.3.
    pub(crate) units: Arc<[f64]>,
    /// The units in the user's one.
    pub(crate) one: f64,
}

impl Weights {
    /// The `figures` are finite, and none is negative.
    pub(crate) fn new(figures: &[f64]) -> Self {
        let sum: f64 = figures.iter().sum();
        let one = |decimals: u8| 10f64.powi(decimals.into());
        let holds_all = |&decimals: &u8| {
            sum * one(decimals) <= LARGEST_EXACT_SUM
                && figures.iter().all(|&figure| exact_units(figure, decimals).is_some())
        };
        match (0..=MOST_DECIMALS).find(holds_all).map(one) {
            Some(one) => Self { units: figures.iter().map(|it| (it * one).round()).collect(), one },
            None => Self { units: figures.into(), one: 1.0 },
        }
    }

    pub(crate) fn figures(&self) -> impl Iterator<Item = f64> {
        self.units.iter().map(|units| units / self.one)
    }
}
