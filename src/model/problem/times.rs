//! The way from a problem's times to whole units.
//!
//! Where they cannot be exact, a search rounds against itself and a bound rounds in the plans'
//! favour. So the checker never finds a plan late, or a bound too high.

use super::compiled::rated;
use super::units::largest;
use super::window::settle_days;
use crate::model::costs::builder::{MOST_DECIMALS, exact_units};
use crate::model::costs::digits::LARGEST_SUM;
use crate::model::text::wording::{listed, quoted};
use crate::model::{Cost, Error, FleetVehicle, Keys, Node, Problem, Scale, Unit, Window};

/// The scheduler counts in floats, which hold every whole number up to well above this.
const LATEST_UNIT: f64 = (1u64 << 51) as f64;

#[derive(Clone, Debug)]
pub(crate) struct Times {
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

impl Problem {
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

    /// A length of time in units, and 0 where the problem has no times.
    pub(crate) fn time_units(&self, time: f64, rounding: Rounding) -> Cost {
        self.times.as_ref().map_or(0, |times| times.scale.spent(time, rounding))
    }

    /// Gives the problem times if all its vehicles have a table of them, and checks the rules on time.
    pub(super) fn check_times(&mut self, departure: Option<f64>) -> Result<(), Error> {
        if self.tariffs().iter().any(|tariff| tariff.time_table().is_none()) {
            let Some(key) = self.rules().on_time() else { return Ok(()) };
            let unit = self.context.unit.map_or("", |unit| unit.name());
            let verb = if key.ends_with('s') { "need" } else { "needs" };
            return Err(Error::bad_input(format!(
                "{key} {verb} travel times, but the costs are in {unit}"
            ))
            .fix("add a table of durations, or turn the costs into times with --speed"));
        }
        self.times = Some(Times { departure, scale: Scale::Decimals(0), horizon: 0.0 });
        self.vehicles
            .iter_mut()
            .flat_map(|it| &mut it.limits.hours)
            .for_each(|it| it.is_daily = false);
        let mut hours: Vec<_> = self.vehicles.iter().map(|vehicle| self.hours(vehicle)).collect();
        let day = 24.0 * Unit::Hours.size() / self.context.duration_unit.map_or(1.0, Unit::size);
        let mut moved = Vec::new();
        for (vehicle, &own) in self.vehicles.iter_mut().zip(&hours) {
            let name = format!("vehicle {}", quoted(&vehicle.name));
            let has_moved = check_shift(vehicle, own, day)
                .map_err(|(key, it)| it.at(format!("{key} of {name}")))?;
            moved.extend(has_moved.then(|| format!("the breaks of {name}")));
        }
        hours.dedup();
        if let Some(listed) = &mut self.listed {
            for task in (0..listed.terms.len()).map(Node::new) {
                let windows = listed.terms[task].windows.as_deref_mut().unwrap_or_default();
                if settle_days(windows, &hours, day)
                    .map_err(|it| it.at(listed.place(task, "windows")))?
                {
                    moved.push(quoted(&listed.names[task]));
                }
            }
        }
        if !moved.is_empty() {
            let moved = listed(moved, "and");
            self.notes.push(format!(
                "windows that close before the hours begin are on the next day: {moved}"
            ));
        }
        Ok(())
    }

    /// Chooses a scale for plans of so many `legs` and `arcs`.
    pub(super) fn settle_times(&mut self, legs: usize, arcs: usize) {
        if self.times.is_none() {
            return;
        }
        let (tariffs, terms) = (self.tariffs(), || self.listed.iter().flat_map(|it| &it.terms));
        let most = |figures: &mut dyn Iterator<Item = f64>| figures.fold(0.0, f64::max);
        let limits = || self.vehicles.iter().map(|vehicle| &vehicle.limits);
        let hours = self.vehicles.iter().filter_map(|vehicle| self.hours(vehicle).opens);
        let openings =
            terms().flat_map(|it| it.windows().iter().filter_map(|it| it.opens).chain(it.release));
        let breaks = limits().flat_map(|it| it.breaks()).map(|it| it.close());
        let works: Vec<_> = self
            .services
            .iter()
            .copied()
            .chain(terms().flat_map(|it| it.extras().chain(it.setup)))
            .collect();
        let tables = || tariffs.iter().filter_map(|it| Some((it.time_table()?, it.travel_factor)));
        let horizon = most(&mut hours.chain(openings).chain(breaks))
            + works.iter().sum::<f64>() * most(&mut tariffs.iter().map(|it| it.service_factor))
            + most(&mut tables().map(|(table, factor)| largest(table) * factor)) * arcs as f64
            + most(&mut limits().map(|it| it.reload_service())) * self.stops.len() as f64
            + most(&mut limits().map(|it| it.breaks().iter().map(|it| it.duration).sum()));
        // Rests follow work, and so never take more than its share, besides one before each service.
        let rests = || limits().filter_map(|it| it.rest);
        let horizon = horizon * (1.0 + most(&mut rests().map(|it| it.duration / it.limit())))
            + most(&mut rests().map(|it| it.duration)) * legs as f64;
        let horizon = horizon.max(1.0);

        let mut figures = vec![self.departure()];
        figures.extend(limits().flat_map(Keys::times).chain(terms().flat_map(Keys::times)));
        figures.extend(
            tariffs.iter().flat_map(|it| works.iter().map(|&time| rated(time, it.service_factor))),
        );
        figures.retain(|&figure| figure <= horizon);
        figures.extend(
            tables().flat_map(|(table, by)| [1.0, by].map(|by| rated(table.scale().grain(), by))),
        );
        // Each leg can add the whole horizon to a sum of time warps.
        let scale = scale_holding(&figures, (LARGEST_SUM / legs as f64).min(LATEST_UNIT) / horizon);
        self.times.iter_mut().for_each(|times| (times.scale, times.horizon) = (scale, horizon));
    }
}

/// Says whether a break moved to the next `day`. An error comes with its key.
fn check_shift(
    vehicle: &mut FleetVehicle,
    hours: Window,
    day: f64,
) -> Result<bool, (&'static str, Error)> {
    hours.check().map_err(|error| ("hours", error.fix("depart earlier, or give both times")))?;
    if let Some((by, from)) =
        vehicle.limits.leave_by.zip(hours.opens).filter(|(by, from)| by < from)
    {
        let error =
            Error::bad_input(format!("it is {by}, but the vehicle may leave only from {from}"));
        return Err(("leave_by", error.fix("give a later time, or let the hours begin earlier")));
    }
    let mut has_moved = false;
    for pause in vehicle.limits.breaks.iter_mut().flatten() {
        has_moved |=
            settle_days(&mut pause.windows, &[hours], day).map_err(|error| ("breaks", error))?;
    }
    match vehicle.limits.breaks().windows(2).position(|pair| pair[0].close() > pair[1].close()) {
        Some(first) => {
            let cause = format!(
                "the last window of break {} closes after that of break {}",
                first + 1,
                first + 2
            );
            Err((
                "breaks",
                Error::bad_input(cause).fix("list them in order, or close the first sooner"),
            ))
        }
        None => Ok(has_moved),
    }
}

/// The coarsest that holds the `figures`, with at most `finest` units to the user's one.
fn scale_holding(figures: &[f64], finest: f64) -> Scale {
    let fits = |&decimals: &u8| 10f64.powi(decimals.into()) <= finest;
    let holds = |&decimals: &u8| figures.iter().all(|&it| exact_units(it, decimals).is_some());
    match (0..=MOST_DECIMALS).take_while(fits).find(holds) {
        Some(decimals) => Scale::Decimals(decimals),
        None => Scale::Real(finest.log2().floor().exp2()),
    }
}
