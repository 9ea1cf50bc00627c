//! What a search charges for a route. It may cross invalid plans, so each violation has a weight.
//! Prices only steer: plans are ranked by whole numbers, and no bound uses a price.

use super::{Rule, Segment, VehicleType, Violation};
use crate::model::Cost;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Penalties {
    /// For one unit of each [`Violation`].
    pub(crate) weights: [f64; Violation::ALL.len()],
    /// Under `longest`, the cost from which on a route is dearer by `steepness` for each unit.
    pub(crate) knee: Cost,
    pub(crate) steepness: f64,
}

impl Penalties {
    /// Of a whole route, without the vehicle's fixed cost. It rises at least as fast as the cost.
    #[inline(always)]
    pub(crate) fn price<R: Rule>(&self, route: &Segment<R>, vehicle: &VehicleType) -> f64 {
        let mut price = route.cost as f64;
        if route.cost > self.knee {
            price += self.steepness * (route.cost - self.knee) as f64;
        }
        route.rules.judge(vehicle, &mut |violation, amount| {
            price += self.weights[violation as usize] * amount as f64;
        });
        price
    }
}
