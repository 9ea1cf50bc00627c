//! The smooth stand-in for the objective and the limits that searches steer by: an *energy*, summed
//! over routes.
//!
//! For `total` it is the price itself. The longest route alone is flat almost everywhere, so for
//! `longest` each route's excess over a water line is charged by its square. The line is set so
//! that the excesses add up to a fixed volume. Level routes then share the pressure, and where one
//! far stop decides, its route takes it all. As the volume shrinks, this becomes the true maximum.
//! Whatever a route misses a limit by is charged at a penalty.

use super::penalties::Penalties;
use crate::model::{Cost, Evaluator, Objective, Segment};

/// How hard the energy presses for level routes, and for those that keep their limits.
#[derive(Clone, Copy)]
pub(in crate::search) struct Pressures {
    /// The routes' mean excess over the water line. Where it is infinite only their sum counts.
    pub(in crate::search) depth: f64,
    /// What a route's price counts for in `longest` below the line, where the mean route counts 1:
    /// tidy short routes, against their room to take stops over.
    pub(super) tidiness: f64,
    pub(in crate::search) penalties: Penalties,
}

impl Pressures {
    /// For the least sum of prices.
    pub(in crate::search) const NONE: Self =
        Self { depth: f64::INFINITY, tidiness: 1.0, penalties: Penalties::NONE };
}

pub(in crate::search) struct PenalisedObjective<'a> {
    evaluator: Evaluator<'a>,
    price_weight: f64,
    water_line: Cost,
    excess_weight: f64,
    penalties: Penalties,
}

impl<'a> PenalisedObjective<'a> {
    pub(in crate::search) fn new(
        evaluator: Evaluator<'a>,
        routes: &[Segment],
        pressures: &Pressures,
    ) -> Self {
        let Pressures { depth, tidiness, penalties } = *pressures;
        let by_price = Self {
            evaluator,
            price_weight: 1.0,
            water_line: Cost::MAX,
            excess_weight: 0.0,
            penalties,
        };
        if evaluator.network.objective() == Objective::Total || depth == f64::INFINITY {
            return by_price;
        }
        let mut costs: Vec<Cost> = routes.iter().map(|route| route.cost).collect();
        costs.sort_unstable();
        let mut above = -i128::from((depth * routes.len() as f64).ceil() as Cost);
        let lines = (1..).zip(costs.into_iter().rev()).map(|(count, cost)| {
            above += i128::from(cost);
            (above as Cost).div_euclid(count)
        });
        Self {
            price_weight: tidiness,
            water_line: lines.max().unwrap_or(0).max(Cost::MIN / 4),
            excess_weight: 0.5 / depth,
            ..by_price
        }
    }

    /// That of a whole plan at its own water line. Raising the line is charged too, so that plans
    /// can be compared.
    pub(super) fn energy(evaluator: Evaluator, routes: &[Segment], pressures: &Pressures) -> f64 {
        let penalised = PenalisedObjective::new(evaluator, routes, pressures);
        let line = if penalised.excess_weight > 0.0 { penalised.water_line as f64 } else { 0.0 };
        let of_route = |(vehicle, &route): (usize, &Segment)| {
            let excess = penalised.excess(route) as f64;
            penalised.price_weight * evaluator.route_price(vehicle, route) as f64
                + line
                + penalised.excess_weight * excess * excess
                + penalised.penalties.change([0; 3], evaluator.violations(vehicle, route))
        };
        routes.iter().enumerate().map(of_route).sum()
    }

    /// How the energy changes where a vehicle's route does.
    #[inline(always)]
    pub(in crate::search) fn change(&self, vehicle: usize, before: Segment, after: Segment) -> f64 {
        self.changes([(vehicle, before, after)].into_iter())
    }

    /// The same for several routes.
    #[inline(always)]
    pub(in crate::search) fn changes(
        &self,
        changes: impl Iterator<Item = (usize, Segment, Segment)>,
    ) -> f64 {
        let evaluator = &self.evaluator;
        // Differences in whole units first: a small change to a huge price is lost in a float.
        let (mut price, mut pressure) = (0, 0.0);
        for (vehicle, before, after) in changes {
            let [old, new] = [before, after].map(|route| self.excess(route));
            pressure += self.excess_weight * (new - old) as f64 * (new + old) as f64;
            if evaluator.has_limits() {
                let [old, new] = [before, after].map(|route| evaluator.violations(vehicle, route));
                pressure += self.penalties.change(old, new);
                price +=
                    evaluator.route_price(vehicle, after) - evaluator.route_price(vehicle, before);
            } else {
                price += after.cost - before.cost;
            }
        }
        self.price_weight * price as f64 + pressure
    }

    /// How badly a route needs relief: its excess, and at least 1 if it misses a limit.
    pub(super) fn strain(&self, vehicle: usize, route: Segment) -> Cost {
        let violations =
            self.evaluator.has_limits() && self.evaluator.violations(vehicle, route) != [0; 3];
        self.excess(route).max(violations.into())
    }

    /// How far a route lies above the water line. Where there is none, that is 0.
    #[inline(always)]
    fn excess(&self, route: Segment) -> Cost {
        route.cost.max(self.water_line) - self.water_line
    }

    /// Less than this is rounding.
    pub(in crate::search) fn least_saving(&self) -> f64 {
        self.price_weight / 2.0
    }
}
