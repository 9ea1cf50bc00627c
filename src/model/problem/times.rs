//! A problem's travel times, and the way from its times to whole units.
//!
//! Where they cannot be exact, a search rounds against itself and a bound rounds in the plans'
//! favour. So the checker never finds a plan late, or a bound too high.

use super::limits::Slot;
use crate::model::costs::builder::{MOST_DECIMALS, exact_units};
use crate::model::costs::table::{LARGEST_SUM, Precision};
use crate::model::text::wording::quoted;
use crate::model::{
    Amount, Cost, Costs, Error, FleetVehicle, Location, Node, Problem, Scale, Window,
};

#[derive(Clone, Debug)]
pub(crate) struct Times {
    /// `None` where the costs are the times.
    pub(in crate::model) table: Option<Costs>,
    /// When a vehicle may leave whose hours do not say.
    pub(in crate::model) departure: Option<f64>,
    pub(in crate::model) scale: Scale,
    /// No route ends later, unless it waits for no reason.
    pub(super) horizon: f64,
}

/// Whom rounding favours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rounding {
    /// Whatever is valid in the user's numbers is valid in units. That is for bounds.
    Lenient,
    /// Whatever is valid in units is valid in the user's numbers. That is for plans.
    Strict,
}

impl Times {
    /// Its scale is [settled](Problem::settle_times) once the problem stands.
    pub(in crate::model) fn new(table: Option<Costs>, departure: Option<f64>) -> Self {
        Self { table, departure, scale: Scale::Decimals(0), horizon: 0.0 }
    }
}

impl Problem {
    pub(crate) fn has_durations(&self) -> bool {
        self.times.as_ref().is_some_and(|times| times.table.is_some())
    }

    pub(crate) fn time_table(&self) -> Option<&Costs> {
        self.times.as_ref().map(|times| times.table.as_ref().unwrap_or(&self.costs))
    }

    pub(crate) fn time_scale(&self) -> Scale {
        self.times.as_ref().map_or(Scale::Decimals(0), |times| times.scale)
    }

    pub(crate) fn stated_departure(&self) -> Option<f64> {
        self.times.as_ref()?.departure
    }

    pub(crate) fn departure(&self) -> f64 {
        self.stated_departure().unwrap_or(0.0)
    }

    /// They always open.
    pub(crate) fn hours(&self, vehicle: &FleetVehicle) -> Window {
        let own = vehicle.limits.hours.unwrap_or_default();
        Window { opens: own.opens.or(Some(self.departure())), ..own }
    }

    /// How long a leg takes whose travel has this `cost`. It must be allowed.
    pub(crate) fn travel_time(&self, from: Location, to: Location, cost: Amount) -> Amount {
        let table = self.times.as_ref().and_then(|times| times.table.as_ref());
        table.and_then(|table| table.original(from, to)).unwrap_or(cost)
    }

    /// The latest time that matters, in units.
    pub(crate) fn horizon(&self) -> Cost {
        self.times.as_ref().map_or(0, |times| times.scale.at_least(times.horizon))
    }

    /// In units. Its close is at most the [horizon](Self::horizon).
    pub(crate) fn window_units(&self, window: Window, rounding: Rounding) -> [Cost; 2] {
        let scale = self.time_scale();
        let opens = scale.spent(window.opens.unwrap_or(0.0), rounding);
        [opens, scale.allowed(window.closes, rounding).min(self.horizon())]
    }

    /// In units, and 0 where the problem has no times.
    pub(crate) fn service_time_units(&self, stop: Node, rounding: Rounding) -> Cost {
        self.times.as_ref().map_or(0, |times| times.scale.spent(self.service(stop), rounding))
    }

    /// Checks the rules on time, and chooses a scale for plans of so many `legs` and `arcs`.
    pub(super) fn settle_times(&mut self, legs: usize, arcs: usize) -> Result<(), Error> {
        let Some(table) = self.time_table() else {
            let Some(key) = self.rules().on_time() else { return Ok(()) };
            let unit = self.context.unit.map_or("", |unit| unit.name());
            return Err(Error::bad_input(format!(
                "{key} need travel times, but the costs are in {unit}"
            ))
            .fix("add a table of durations, or turn the costs into times with --speed"));
        };
        let hours = self.vehicles.iter().map(|vehicle| self.hours(vehicle));
        for (vehicle, hours) in self.vehicles.iter().zip(hours.clone()) {
            let place = format!("hours of vehicle {}", quoted(&vehicle.name));
            hours
                .check()
                .map_err(|error| error.at(place).fix("depart earlier, or give both times"))?;
        }
        let windows = || hours.clone().chain(self.listed.iter().flat_map(|it| it.windows.clone()));
        let last_opening = windows().filter_map(|window| window.opens).fold(0.0, f64::max);
        let travel = table.amount(table.largest_units()).to_f64() * arcs as f64;
        let horizon = (last_opening + self.services.iter().sum::<f64>() + travel).max(1.0);

        let mut figures = self.services.clone();
        figures.extend(windows().flat_map(|window| [window.opens, window.closes]).flatten());
        figures.extend(self.vehicles.iter().flat_map(spans_of_time));
        figures.retain(|&figure| figure <= horizon);
        // Each leg can add the whole horizon to a sum of time warps.
        let scale = scale_holding(table.precision, &figures, horizon * legs as f64);
        self.times.iter_mut().for_each(|times| (times.scale, times.horizon) = (scale, horizon));
        Ok(())
    }
}

/// Its limits that are lengths of time.
fn spans_of_time(vehicle: &FleetVehicle) -> Vec<f64> {
    let mut limits = vehicle.limits;
    let time = |(_, slot)| if let Slot::Time(time) = slot { *time } else { None };
    limits.slots().into_iter().filter_map(time).collect()
}

fn scale_holding(table: Precision, figures: &[f64], sum: f64) -> Scale {
    let own = if let Precision::Decimals(decimals) = table { decimals } else { MOST_DECIMALS + 1 };
    let fits = |&decimals: &u8| sum * 10f64.powi(decimals.into()) <= LARGEST_SUM;
    let holds = |&decimals: &u8| figures.iter().all(|&it| exact_units(it, decimals).is_some());
    match (own..=MOST_DECIMALS).take_while(fits).find(holds) {
        Some(decimals) => Scale::Decimals(decimals),
        None => Scale::Real((LARGEST_SUM / sum).log2().floor().exp2()),
    }
}
