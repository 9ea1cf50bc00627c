//! Where a route's time or length is just its cost, a list's limit on it becomes `max_route`, so that
//! the problem stays one of arcs alone. That is only known once all settings are made.

use crate::model::{Error, Keys, Limits, Measure, ProblemBuilder, Terms};

impl ProblemBuilder {
    pub(super) fn fold_limits_into_costs(&mut self) -> Result<(), Error> {
        if !self.fleet.may_fold_limits {
            return Ok(());
        }
        let (is_time, is_length) = (self.cost_is_duration(), self.cost_is_distance());
        let fleet = &mut self.fleet;
        fleet.limits.check(str::to_owned)?;
        // Each vehicle takes it over, since it must not override what is folded.
        let for_all = fleet.limits.max_route.take();
        let unless_lifted = |own: &mut Option<f64>, for_all: Option<f64>| {
            own.take().filter(|&own| for_all.is_none_or(|it| it <= own))
        };
        for Limits { max_route, max_duration, max_distance, .. } in
            fleet.listed.iter_mut().flatten().map(|vehicle| &mut vehicle.limits)
        {
            let ceilings = [
                for_all.or(*max_route).or(fleet.default_limits.max_route),
                is_time.then(|| unless_lifted(max_duration, fleet.limits.max_duration)).flatten(),
                is_length.then(|| unless_lifted(max_distance, fleet.limits.max_distance)).flatten(),
            ];
            *max_route = ceilings.into_iter().flatten().reduce(f64::min);
        }
        Ok(())
    }

    /// Nobody waits or rests, and nothing but time is paid for.
    fn cost_is_duration(&self) -> bool {
        self.context.unit.is_none_or(|unit| unit.measure() == Measure::Time)
            && !self.has_durations()
            && !self.any_limits(|it| it.rates.is_some() || it.rest.is_some())
            && !self.any_limits(|it| !it.breaks().is_empty())
            && !self.any_terms(|it| it.windows.is_some() || it.release.or(it.late_cost).is_some())
    }

    fn cost_is_distance(&self) -> bool {
        let has_service = self.settings.service.is_some()
            || self.any_terms(|it| it.service.or(it.setup).is_some())
            || self.any_terms(|it| it.extra_service.is_some() || it.extra_setup.is_some())
            || self.any_limits(|it| it.reload_service() > 0.0);
        let is_length = match self.context.unit {
            Some(unit) => {
                unit.measure() == Measure::Distance && (self.has_durations() || !has_service)
            }
            // Costs of no unit are the times too, unless those have a table.
            None => self.has_durations() || !self.any_limits(|it| it.travel_factor.is_some()),
        };
        is_length
            && !self.has_distances()
            && self.profiles.iter().all(|(_, tables)| tables.distances.is_none())
            && !self.any_limits(|it| it.rates.is_some())
            && !self.any_terms(|it| it.late_cost.is_some())
    }

    /// Whoever gave them.
    pub(in crate::model) fn any_limits(&self, test: fn(&Limits) -> bool) -> bool {
        let fleet = &self.fleet;
        let own = fleet.listed.iter().flatten().map(|vehicle| &vehicle.limits);
        own.chain([&fleet.limits, &fleet.default_limits]).chain(&fleet.recorded_limits).any(test)
    }

    pub(in crate::model) fn any_terms(&self, test: fn(&Terms) -> bool) -> bool {
        let shipments = self.shipments.iter().flatten();
        shipments
            .flat_map(|it| [&it.terms, &it.pickup.terms, &it.delivery.terms])
            .chain(self.stops.iter().flatten().map(|it| &it.terms))
            .any(test)
    }
}
