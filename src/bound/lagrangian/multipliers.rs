//! Lagrangian multipliers, steered by subgradient steps with momentum.

/// The newest subgradient's weights in the momentum, and again beside it. A bare subgradient needs
/// a long memory to find the way, and a [better direction](super::preconditioner) does not.
const STEADY_WEIGHTS: [f64; 2] = [0.05, 0.05];
const NIMBLE_WEIGHTS: [f64; 2] = [0.1, 0.3];
/// The newest step's weight in the mean, times the steps so far.
const RECENCY: f64 = 15.0;
/// Keeps steps finite as the subgradient's mean square nears 0.
const LEAST_SPREAD: f64 = 0.2;

pub(in crate::bound) struct Multipliers {
    pub(in crate::bound) values: Vec<f64>,
    /// Over the recent steps. It bounds better than any one of them.
    pub(in crate::bound) mean: Vec<f64>,
    momentum: Vec<f64>,
    fresh_weights: [f64; 2],
    floor: f64,
    steps: f64,
}

impl Multipliers {
    /// No value will fall below `floor`.
    pub(in crate::bound) fn new(values: Vec<f64>, floor: f64) -> Self {
        Self {
            mean: values.clone(),
            momentum: vec![0.0; values.len()],
            values,
            fresh_weights: STEADY_WEIGHTS,
            floor,
            steps: 0.0,
        }
    }

    /// With less momentum, and no floor.
    pub(super) fn nimble(values: Vec<f64>) -> Self {
        Self { fresh_weights: NIMBLE_WEIGHTS, ..Self::new(values, f64::MIN) }
    }

    /// Drops those that are below `least`, lately as well as now. Returns whether each was kept.
    pub(in crate::bound) fn drop_spent(&mut self, least: f64) -> Vec<bool> {
        let is_kept: Vec<bool> =
            self.values.iter().zip(&self.mean).map(|(now, mean)| now.max(*mean) >= least).collect();
        for list in [&mut self.values, &mut self.mean, &mut self.momentum] {
            let mut is_kept = is_kept.iter();
            list.retain(|_| is_kept.next() == Some(&true));
        }
        is_kept
    }

    /// New ones begin at 0.
    pub(in crate::bound) fn extend_to(&mut self, count: usize) {
        for list in [&mut self.values, &mut self.mean, &mut self.momentum] {
            list.resize(count, 0.0);
        }
    }

    /// Follows `gradient` times `weight`, for `length`.
    pub(in crate::bound) fn step(&mut self, gradient: &[f64], weight: f64, length: f64) {
        self.steps += 1.0;
        let recency = (RECENCY / self.steps).min(1.0);
        let [within, beside] = self.fresh_weights;
        for (place, part) in gradient.iter().enumerate() {
            let (fresh, momentum) = (part * weight, &mut self.momentum[place]);
            *momentum += within * (fresh - *momentum);
            let moved = self.values[place] + length * (*momentum + beside * fresh);
            self.values[place] = moved.max(self.floor);
            self.mean[place] += recency * (self.values[place] - self.mean[place]);
        }
    }
}

/// The weight for a gradient over the nodes. One node can be the tail of hundreds of arcs, and must
/// not be thrown out of reach.
pub(in crate::bound) fn damping(gradient: &[f64]) -> f64 {
    let spread = gradient.iter().map(|part| part * part).sum::<f64>() / gradient.len() as f64;
    1.0 / (spread + LEAST_SPREAD)
}
