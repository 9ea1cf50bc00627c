//! What a search charges for a plan. It may cross invalid ones, so each violation has a weight.
//! Prices only steer: plans are ranked by whole numbers, and no bound uses a price.

use super::absent::Absent;
use super::segment::{Rule, Segment, Violation};
use super::sites::VehicleType;
use super::surplus::Surplus;
use crate::model::Cost;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Penalties {
    /// For one unit of each [`Violation`].
    pub(crate) weights: [f64; Violation::ALL.len()],
    /// For each optional task that is left out, and for each unit of priority. `None` where all are
    /// to be served.
    pub(crate) absences: Option<[f64; 2]>,
    /// Under `longest`, the cost from which on a route is dearer by `steepness` for each unit.
    pub(crate) knee: Cost,
    pub(crate) steepness: f64,
    /// What is taken off every fixed cost, where a search limits the vehicles by their number.
    pub(crate) waived: f64,
    /// The share of a fixed cost that a route pays only as it fills, so that a vehicle is taken or given up by small
    /// steps. With no `bend` it pays evenly, and work drifts to the vehicles whose room is cheapest. With a `bend` of
    /// 1 it pays most at first, and work drifts from emptier routes to fuller ones.
    pub(crate) spread: f64,
    pub(crate) bend: f64,
}

impl Penalties {
    /// For working at all.
    #[inline(always)]
    pub(crate) fn charge(&self, vehicle: &VehicleType) -> f64 {
        (vehicle.charge - self.waived) * (1.0 - self.spread)
    }

    /// Of a whole route, without the vehicle's [charge](Self::charge). It rises at least as fast as the cost.
    #[inline(always)]
    pub(crate) fn price<R: Rule>(&self, route: &Segment<R>, vehicle: &VehicleType) -> f64 {
        let mut price = self.of_cost(route.cost);
        if self.spread > 0.0 {
            let empty = (1.0 - route.rules.fill(vehicle)).max(0.0);
            price += self.spread
                * (vehicle.charge - self.waived)
                * (1.0 - empty)
                * (1.0 + self.bend * empty);
        }
        route.rules.judge(vehicle, &mut |violation, amount| {
            price += self.weights[violation as usize] * amount as f64;
        });
        price
    }

    /// No route of this `cost` that begins with `head` has a lower price.
    #[inline(always)]
    pub(crate) fn least_price<R: Rule>(
        &self,
        head: &Segment<R>,
        cost: Cost,
        vehicle: &VehicleType,
    ) -> f64 {
        let mut price = self.of_cost(cost);
        head.rules.judge(vehicle, &mut |violation, amount| {
            if violation != Violation::Stops {
                price += self.weights[violation as usize] * amount as f64;
            }
        });
        price
    }

    /// What it adds to the price of a route of this `cost`.
    pub(crate) fn of_surplus(&self, cost: Cost, surplus: &Surplus) -> f64 {
        let penalties =
            self.weights.iter().zip(surplus.violations).map(|(weight, it)| weight * it as f64);
        self.of_cost(cost + surplus.cost) - self.of_cost(cost) + penalties.sum::<f64>()
    }

    /// `None` if it must not be.
    pub(crate) fn of_absence(&self, absent: Absent) -> Option<f64> {
        let [task, priority] = self.absences.or((absent.tasks == 0).then_some([0.0; 2]))?;
        let price =
            task * absent.tasks as f64 + priority * absent.priority as f64 + absent.prizes as f64;
        (absent.required == 0).then_some(price)
    }

    #[inline(always)]
    fn of_cost(&self, cost: Cost) -> f64 {
        if cost > self.knee {
            cost as f64 + self.steepness * (cost - self.knee) as f64
        } else {
            cost as f64
        }
    }
}
