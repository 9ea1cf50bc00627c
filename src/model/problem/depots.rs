//! A list of orders may hold its depots too. Which rows those are is known only with the fleet.

use std::collections::BTreeSet;

use super::fleet_request::Fleet;
use crate::model::text::wording::{listed, quoted};
use crate::model::{
    Error, Keys, Location, PerStop, Place, ProblemBuilder, Stop, Terms, Vehicle, Window,
};

impl ProblemBuilder {
    /// Says so where the first row starts the routes only because nothing else does, and has work.
    pub(super) fn note_on_first_row(&self, fleet: &Fleet, names: &[String]) -> Option<String> {
        let (request, first) = (&self.fleet, Location::default());
        let has_start = |list: &Vec<Vehicle>| list.iter().all(|it| it.start.is_some());
        let is_default = request.starts.is_empty()
            && request.depot.is_none()
            && !request.listed.as_ref().is_some_and(has_start)
            && fleet.vehicles.iter().any(|vehicle| vehicle.start == Some(first));
        let has_figure = |figures: &Option<PerStop>| matches!(figures, Some(PerStop::Each(each)) if each.first() > Some(&0.0));
        let has_work = match &self.stops {
            Some(stops) => {
                self.possible_depots.iter().filter_map(|&it| stops.get(it)).any(|stop| {
                    stop.at == Place::Row(0)
                        && (stop.terms.service > Some(0.0) || stop.terms.has_load())
                })
            }
            None => has_figure(&self.settings.demand) || has_figure(&self.settings.service),
        };
        (is_default && has_work && !self.context.sites.rows.is_empty()).then(|| {
            format!(
                "no start is given, so the first row is the start, and is not served. But {} looks \
                 like an order: say where the vehicles start with --start",
                quoted(&names[0])
            )
        })
    }

    /// Takes the rows where vehicles start, end or reload out of the stops. Their windows bind
    /// those vehicles' hours.
    pub(super) fn take_out_depots(&mut self, fleet: &mut Fleet) -> Result<(), Error> {
        let Some(stops) = self.stops.take_if(|_| !self.possible_depots.is_empty()) else {
            return Ok(());
        };
        let own = fleet.vehicles.iter().flat_map(|it| it.places().chain(it.limits.reload_places()));
        let bases: BTreeSet<_> = own.chain(fleet.left_out.iter().copied()).collect();
        let possible = BTreeSet::from_iter(std::mem::take(&mut self.possible_depots));
        let (mut kept, mut uncounted) = (Vec::new(), Vec::new());
        for (index, stop) in stops.into_iter().enumerate() {
            match stop.at {
                Place::Row(row)
                    if possible.contains(&index) && bases.contains(&Location::new(row)) =>
                {
                    let name = quoted(stop.name.as_deref().unwrap_or_default());
                    bind_hours(fleet, Location::new(row), &stop).map_err(|it| it.at(&name))?;
                    let has_work = stop.terms.service > Some(0.0) || stop.terms.has_load();
                    uncounted.extend(has_work.then_some(name));
                }
                _ if self.sure_depots.contains(&index) => {}
                _ => kept.push(stop),
            }
        }
        if !uncounted.is_empty() {
            let names = listed(uncounted, "and");
            self.notes.push(format!(
                "only stops have a service or a load: that of {names} is not counted"
            ));
        }
        self.stops = Some(kept);
        Ok(())
    }
}

fn bind_hours(fleet: &mut Fleet, depot: Location, row: &Stop) -> Result<(), Error> {
    row.terms.check(str::to_owned)?;
    let Terms { release, due, .. } = row.terms;
    let Window { opens, closes, .. } = match *row.terms.windows() {
        [] => Window::default(),
        [only] => only,
        _ => {
            return Err(Error::bad_input("a start or an end can have one window only")
                .fix("give it one, or give the vehicles hours and breaks"));
        }
    };
    let later =
        |one: Option<f64>, other: Option<f64>| one.into_iter().chain(other).reduce(f64::max);
    let sooner =
        |one: Option<f64>, other: Option<f64>| one.into_iter().chain(other).reduce(f64::min);
    let (opens, closes) = (later(opens, release), sooner(closes, due));
    for vehicle in fleet.vehicles.iter_mut().filter(|_| opens.or(closes).is_some()) {
        let reloads = vehicle.limits.reload_places().any(|place| place == depot);
        let (starts, ends) = (vehicle.start == Some(depot), vehicle.end == Some(depot));
        let mut hours = vehicle.limits.hours.unwrap_or_default();
        // Reloads have no windows, so the whole day keeps to that of their place.
        if starts || reloads {
            hours.opens = later(hours.opens, opens);
        }
        if ends || reloads {
            hours.closes = sooner(hours.closes, closes);
        } else if starts {
            vehicle.limits.leave_by = sooner(vehicle.limits.leave_by, closes);
        }
        vehicle.limits.hours = Some(hours).filter(|hours| !hours.is_open());
    }
    Ok(())
}
