//! Tells the paper's problems, which know only travel, from those with further rules.

use super::{Limits, Problem};

impl Problem {
    /// What the first such rule asks of a method, and the flag that sets it.
    pub(crate) fn rule_beyond_travel(&self) -> Option<(&'static str, &'static str)> {
        let any = |has: fn(&Limits) -> bool| self.vehicles.iter().any(|it| has(&it.limits));
        let has_demands = !self.demands.is_empty();
        let rules = [
            (any(|it| it.min_stops.is_some()), "keep a minimum of stops", "--min-stops"),
            (any(|it| it.max_stops.is_some()), "keep a maximum of stops", "--max-stops"),
            (any(|it| it.max_route.is_some()), "keep a limit on a route's cost", "--max-route"),
            (has_demands && any(|it| it.capacity.is_some()), "keep a capacity", "--capacity"),
            (any(|it| it.fixed_cost.is_some()), "count fixed costs", "--fixed-cost"),
            (!self.services.is_empty(), "count service at stops", "--service"),
            (self.auto_vehicles, "choose the size of the fleet", "-k auto"),
        ];
        rules.into_iter().find_map(|(is_given, task, flag)| is_given.then_some((task, flag)))
    }
}
