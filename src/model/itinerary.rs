//! A route as its driver sees it, for every format that lists or draws one.

use super::{Clock, LatLon, Location, Plan, Positions, Route, Visit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Start,
    Stop,
    End,
}

/// One line of a stop list.
pub(crate) struct Call<'a> {
    pub(crate) visit: &'a Visit,
    pub(crate) role: Role,
    /// Stops count from 1. A start is 0, and an end follows the last stop.
    pub(crate) order: usize,
    pub(crate) name: &'a str,
    pub(crate) arrival: Option<Clock>,
    /// The rows that the leg to here passes through.
    pub(crate) via: &'a [usize],
}

impl Plan {
    /// The calls of the route at `index`.
    pub(crate) fn calls(&self, index: usize) -> Vec<Call<'_>> {
        let route = &self.routes[index];
        // A path of one location is an end only where its vehicle has no start.
        let may_start = route.visits.len() > 1
            || self.solved_with.vehicles.get(index).is_none_or(|vehicle| vehicle.start.is_some());
        let has_start = may_start && route.visits.first().is_some_and(|visit| !visit.is_stop);
        let mut ahead = route.walk().unwrap_or(&route.path);
        let mut calls = Vec::new();
        for (place, visit) in route.visits.iter().enumerate() {
            let passed = ahead.iter().position(|&row| row == visit.row).unwrap_or(0);
            let via = &ahead[..passed];
            ahead = ahead.get(passed + 1..).unwrap_or_default();
            calls.push(Call {
                visit,
                role: match visit.is_stop {
                    true => Role::Stop,
                    false if place == 0 && has_start => Role::Start,
                    false => Role::End,
                },
                order: place + usize::from(!has_start),
                name: &self.location_names[visit.row],
                arrival: self.context.clock(visit.arrival),
                via,
            });
        }
        calls
    }

    /// The names of what a call's leg passes through, in one text.
    pub(crate) fn via(&self, call: &Call) -> String {
        let names: Vec<&str> = call.via.iter().map(|&row| &*self.location_names[row]).collect();
        names.join(", ")
    }

    pub(crate) fn has_loads(&self) -> bool {
        self.routes.iter().any(|route| route.load() > 0.0)
    }

    pub(crate) fn has_service(&self) -> bool {
        let mut visits = self.routes.iter().flat_map(|route| &route.visits);
        visits.any(|visit| visit.service.to_f64() > 0.0)
    }

    /// Where the locations lie, if that is on Earth.
    pub(crate) fn places(&self) -> Option<&[LatLon]> {
        match &self.context.sites.positions {
            Some(Positions::Earth(places)) => Some(places),
            _ => None,
        }
    }

    /// The line that `route` drives through `places`: along the streets where they are known,
    /// and else straight.
    pub(crate) fn course(&self, route: &Route, places: &[LatLon]) -> Vec<LatLon> {
        let walk: Vec<_> =
            route.walk().unwrap_or(&route.path).iter().copied().map(Location::new).collect();
        let streets = self.context.streets.as_ref().filter(|_| walk.len() > 1);
        let mut legs = streets.map(|streets| streets.legs(&walk)).unwrap_or_default().into_iter();
        let mut line = Vec::new();
        for &location in &walk {
            line.push(places[location]);
            line.extend(legs.next().flatten().unwrap_or_default());
        }
        line.dedup();
        line
    }
}
