//! Settles the whole units of a problem's tables, so that they hold all that a route can cost.

use super::compiled::rated;
use crate::model::costs::cap::Work;
use crate::model::{Costs, Error, Problem};

/// No allowed arc of `table` counts as more.
pub(super) fn largest(table: &Costs) -> f64 {
    table.amount(table.largest_units()).to_f64()
}

impl Problem {
    pub(super) fn with_units(mut self) -> Result<Self, Error> {
        let (tasks, reloads) = (self.stops.len(), self.rules().of_vehicles.reload);
        let routes = if self.auto_vehicles { tasks.max(1) } else { self.vehicles.len() };
        let legs = routes + if reloads { 2 * tasks } else { tasks };
        // A leg that may revisit is a shortest path, of fewer arcs than there are locations.
        let arcs = if self.revisit { legs * self.names.len() } else { legs };
        let (stops, vehicles) = (self.stops.clone(), self.vehicles.clone());
        let work = Work { stops: &stops, vehicles: &vehicles };
        let fit = |table: Option<Costs>, key: &str| {
            table.map(|it| it.fit_with(&[], &[], &work, arcs)).transpose().map_err(|it| it.at(key))
        };
        self.durations = fit(self.durations, "durations")?;
        self.distances = fit(self.distances, "distances")?;
        for (name, mut tables) in std::mem::take(&mut self.profiles) {
            let key = format!("profiles.{name}");
            tables.costs = fit(Some(tables.costs), &key)?.expect("it was given");
            (tables.durations, tables.distances) =
                (fit(tables.durations, &key)?, fit(tables.distances, &key)?);
            self.profiles.push((name, tables));
        }

        let (of_legs, services) = (self.leg_grains(), self.service_costs());
        let prizes = self.listed.iter().flat_map(|it| &it.terms).filter_map(|it| it.prize);
        let once: Vec<_> =
            vehicles.iter().filter_map(|it| it.limits.fixed_cost).chain(prizes).collect();
        self.costs = self.costs.fit_with(&services, &once, &work, arcs)?;
        self.settle_times(legs, arcs);
        let on_time = self.rates_on_time();
        if of_legs.is_empty() && on_time.is_empty() {
            return Ok(self);
        }
        // What time costs is known only now.
        self.dearest_leg = self.dearest_rated_leg(arcs / legs);
        let horizon = self.time_scale().amount(self.horizon()).to_f64();
        let dearest =
            self.dearest_leg + 2.0 * on_time.iter().fold(0.0, |most, it| it.max(most)) * horizon;
        let of_time = on_time.iter().map(|&rate| rated(self.time_scale().grain(), rate));
        let figures: Vec<_> = services.into_iter().chain(of_legs).chain(of_time).collect();
        let once = [once, vec![dearest.ceil()]].concat();
        self.costs = self.costs.fit_with(&figures, &once, &work, arcs)?;
        self.settle_times(legs, arcs);
        Ok(self)
    }

    /// What each service, setup and reload costs at each rate of the fleet.
    fn service_costs(&self) -> Vec<f64> {
        let setups =
            self.listed.iter().flat_map(|it| &it.terms).flat_map(|it| it.extras().chain(it.setup));
        let times: Vec<_> = self.services.iter().copied().chain(setups).collect();
        let mut rates: Vec<_> =
            self.tariffs().iter().map(|it| rated(it.service_factor, it.service_rate)).collect();
        rates.sort_by(f64::total_cmp);
        rates.dedup();
        let reloading = self.vehicles.iter().filter(|it| it.limits.reload.is_some());
        let reloads =
            reloading.map(|it| rated(it.limits.reload_service(), self.tariff(it).service_rate));
        rates
            .iter()
            .flat_map(|&rate| times.iter().map(move |&time| rated(time, rate)))
            .chain(reloads)
            .collect()
    }

    /// The steps between the costs of legs that rates or profiles price.
    fn leg_grains(&self) -> Vec<f64> {
        let rated_tables = self.tariffs().into_iter().filter(|it| !it.is_plain()).flat_map(|it| {
            [
                Some((it.costs, it.cost_rate)),
                it.distance_table().map(|table| (table, it.distance_rate)),
            ]
        });
        rated_tables.flatten().map(|(table, rate)| rated(table.scale().grain(), rate)).collect()
    }

    /// Those on duration and on lateness that are above 0.
    fn rates_on_time(&self) -> Vec<f64> {
        let late_costs = self.listed.iter().flat_map(|it| &it.terms).filter_map(|it| it.late_cost);
        let rates = self.tariffs().into_iter().map(|tariff| tariff.duration_rate);
        rates.chain(late_costs).filter(|&rate| rate > 0.0).collect()
    }

    /// Of a leg of so many `arcs`.
    fn dearest_rated_leg(&self, arcs: usize) -> f64 {
        let dearest = self.tariffs().into_iter().map(|it| {
            it.cost_rate * largest(it.costs)
                + it.distance_rate * it.distance_table().map_or(0.0, largest)
                + it.duration_rate * it.travel_factor * it.time_table().map_or(0.0, largest)
        });
        dearest.fold(0.0, f64::max) * arcs as f64
    }
}
