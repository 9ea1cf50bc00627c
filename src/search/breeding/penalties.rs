//! What a search charges for missing a limit. Each penalty finds its own level: low enough that the
//! search passes through invalid plans, and high enough that it keeps coming back near valid ones.

use crate::model::{Evaluator, Segment, Violations};
use crate::search::candidate_lists::CandidateLists;

/// The share of the time that a search should miss each kind of limit by no more than it may.
const KEPT_SHARE: f64 = 0.3;
/// At first one stop too many costs so many typical detours.
const FIRST_DETOURS: f64 = 4.0;
/// A penalty stays between these multiples of its first value.
const LEAST_FACTOR: f64 = 0.1;
const MOST_FACTOR: f64 = 1e5;

/// For each unit of each kind of miss.
#[derive(Clone, Copy)]
pub(in crate::search) struct Penalties {
    current: [f64; 3],
    first: [f64; 3],
}

impl Penalties {
    pub(in crate::search) const NONE: Self = Self { current: [0.0; 3], first: [0.0; 3] };

    pub(in crate::search) fn new(lists: &CandidateLists) -> Self {
        let network = lists.network;
        let load: f64 = network.stops().map(|stop| network.demand(stop) as f64).sum();
        let mean_demand = (load / network.stop_count() as f64).max(1.0);
        let per_stop = FIRST_DETOURS * lists.typical_detour();
        let first = [1.0, per_stop / mean_demand, per_stop];
        Self { current: first, first }
    }

    /// The geometric mean of at least one.
    pub(in crate::search) fn mean(all: &[Self]) -> Self {
        let logarithms = |kind: usize| all.iter().map(|one| one.current[kind].ln()).sum::<f64>();
        let current = std::array::from_fn(|kind| (logarithms(kind) / all.len() as f64).exp());
        Self { current, ..all[0] }
    }

    /// Moves each penalty by a step of `rate`, as a logarithm. The working routes may miss their
    /// limits by `leeway` on average, in mean stops.
    ///
    /// Returns what a unit of travel then counts for on average, since temperatures scale with it.
    pub(super) fn adapt(
        &mut self,
        evaluator: Evaluator,
        routes: &[Segment],
        leeway: f64,
        rate: f64,
    ) -> f64 {
        let (mut whole, mut missed) = (Segment::default(), [0.0; 3]);
        let (mut working, mut stops_over_cost) = (0.0, 0);
        for (vehicle, &route) in routes.iter().enumerate() {
            let violations = evaluator.violations(vehicle, route);
            missed = std::array::from_fn(|kind| missed[kind] + violations[kind] as f64);
            whole += route;
            working += f64::from(route.stops > 0);
            stops_over_cost += if violations[0] > 0 { route.stops } else { 0 };
        }
        let share = leeway * working / whole.stops as f64;
        for (kind, sum) in [whole.cost, whole.load, whole.stops].into_iter().enumerate() {
            let step = KEPT_SHARE - f64::from(missed[kind] <= share * sum as f64);
            let [least, most] = [LEAST_FACTOR, MOST_FACTOR].map(|factor| factor * self.first[kind]);
            self.current[kind] = (self.current[kind] * (rate * step).exp()).clamp(least, most);
        }
        1.0 + self.current[0] * stops_over_cost as f64 / whole.stops as f64
    }

    #[inline(always)]
    pub(in crate::search) fn change(&self, before: Violations, after: Violations) -> f64 {
        (0..3).map(|kind| self.current[kind] * (after[kind] - before[kind]) as f64).sum()
    }
}
