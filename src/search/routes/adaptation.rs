//! Penalties that find their own level: low enough that the search passes through invalid plans, and
//! high enough that it keeps coming back.

use super::params::PARAMS;
use super::route::Route;
use super::solution::Solution;
use crate::eval::{Penalties, Rule, Table, Violation};
use crate::model::{Cost, Objective};

type ByViolation = [f64; Violation::ALL.len()];

/// Where a round stands.
#[derive(Clone, Copy)]
pub(super) struct Course {
    /// From 0 to 1.
    pub(super) cooled: f64,
    /// About so many in all.
    pub(super) trials: u64,
    pub(super) is_lenient: bool,
}

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Those for the next stride, where in the last each rule was `broken` by so many routes on average.
    pub(super) fn adapted(&self, broken: ByViolation, course: Course) -> Penalties {
        let mut penalties = Penalties { weights: self.weights(broken, course), ..self.penalties };
        if self.instance.types.iter().any(|it| it.charge > penalties.waived) {
            let over =
                |[from, until]: [f64; 2]| ((course.cooled - from) / (until - from)).clamp(0.0, 1.0);
            (penalties.spread, penalties.bend) =
                (1.0 - over(PARAMS.gathering), over(PARAMS.bending));
        }
        penalties
    }

    /// Under `longest`, routes are dearer from just below the `best` value on.
    pub(super) fn with_knee(&self, penalties: Penalties, best: Cost) -> Penalties {
        match self.instance.objective {
            Objective::Longest => {
                Penalties { knee: (PARAMS.knee * best as f64) as Cost, ..penalties }
            }
            _ => penalties,
        }
    }

    fn weights(&self, broken: ByViolation, course: Course) -> ByViolation {
        let (instance, Course { cooled, trials, is_lenient }) = (self.instance, course);
        let usual = PARAMS.broken_routes[usize::from(instance.rules.of_tasks.max_ride)];
        let early = if is_lenient { (1.0 - cooled / PARAMS.lenient_part).max(0.0) } else { 0.0 };
        let further = usual * PARAMS.leniency * self.working as f64 * early;
        let own_share = self.tasks.len() as f64 / instance.task_count as f64;
        let wanted = usual * own_share * ((1.0 - cooled) / PARAMS.last_part).min(1.0) + further;

        let mut paces = [PARAMS.adaptation; Violation::ALL.len()];
        let mut floors = instance.exchange_rates.map(|rate| rate * PARAMS.lightest);
        if instance.task_count >= PARAMS.large_plan {
            let (load, [scale, slowest]) = (Violation::Load as usize, PARAMS.load_adaptation);
            paces[load] = (scale / trials as f64).clamp(slowest, PARAMS.adaptation);
            floors[load] = floors[load].max(PARAMS.room_weight * self.dearest_room());
        }
        std::array::from_fn(|kind| {
            let excess = ((broken[kind] - wanted) / (1.0 + 2.0 * further)).min(1.0);
            (self.penalties.weights[kind] * (1.0 + paces[kind] * excess))
                .min(instance.exchange_rates[kind] * PARAMS.heaviest)
                .max(floors[kind])
        })
    }

    /// The most that a route costs for each unit of its capacity. 0 where room is used more than once.
    fn dearest_room(&self) -> f64 {
        let Self { instance, routes, penalties, .. } = self;
        let is_used_once = !(instance.rules.shipments || instance.rules.of_vehicles.reload);
        let per_unit = |route: &Route<R>| {
            let vehicle = &instance.types[route.kind];
            (route.cost() as f64 + vehicle.charge - penalties.waived)
                / vehicle.limits.capacity.max(1) as f64
        };
        routes.iter().filter(|it| is_used_once && !it.is_idle()).map(per_unit).fold(0.0, f64::max)
    }
}
