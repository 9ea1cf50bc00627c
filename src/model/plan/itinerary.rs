//! A route as its driver sees it, for every format that lists or draws one.

use crate::model::text::notation::{brief, worded};
use crate::model::{Amount, LatLon, Location, Moment, Plan, Positions, Role, Route, Timing, Visit};

/// One line of a stop list.
pub(crate) struct Call<'a> {
    pub(crate) visit: &'a Visit,
    pub(crate) role: Role,
    /// Tasks count from 1. A start is 0, a reload has the number before it, and an end follows.
    pub(crate) order: usize,
    pub(crate) name: &'a str,
    /// The name of its location, where the stop has another.
    pub(crate) place: Option<&'a str>,
    /// The arrival, the begin and the departure, where times are shown.
    pub(crate) times: Option<[Moment; 3]>,
    /// The rows that the leg to here passes through.
    pub(crate) via: &'a [usize],
}

/// A call, or a break with its arrival, begin and end.
pub(crate) enum Line<'a> {
    Call(Call<'a>),
    Break([Moment; 3]),
}

impl Call<'_> {
    /// What it is, where its name does not say.
    pub(crate) fn deed(&self) -> Option<&'static str> {
        match self.role {
            Role::Pickup => Some("pick up"),
            Role::Delivery => Some("deliver"),
            Role::Reload => Some("reload at"),
            _ => None,
        }
    }

    /// With its [deed](Self::deed).
    pub(crate) fn title(&self) -> String {
        self.deed().map_or_else(|| self.name.into(), |deed| format!("{deed} {}", self.name))
    }

    pub(crate) fn arrival(&self) -> Option<Moment> {
        Some(self.times?[0])
    }

    /// When the service begins, if people would see that as later than its arrival.
    pub(crate) fn waits_until(&self) -> Option<Moment> {
        self.times.and_then(|[arrival, begin, _]| {
            (begin.to_string() != arrival.to_string()).then_some(begin)
        })
    }
}

/// The line that a route drives.
pub(crate) struct Course {
    pub(crate) line: Vec<LatLon>,
    /// Whether some leg is straight, since its streets are not known.
    pub(crate) cuts_across: bool,
}

impl Plan {
    /// The calls of the route at `index`.
    pub(crate) fn calls(&self, index: usize) -> Vec<Call<'_>> {
        let route = &self.routes[index];
        let mut ahead = route.walk().unwrap_or(&route.path);
        let (mut calls, mut order) = (Vec::new(), 0);
        for visit in &route.visits {
            order += usize::from(visit.is_stop || visit.role == Role::End);
            let passed = ahead.iter().position(|&row| row == visit.row).unwrap_or(0);
            let via = &ahead[..passed];
            ahead = ahead.get(passed + 1..).unwrap_or_default();
            let location = self.location_names[visit.row].as_str();
            let timing = visit.timing.filter(|_| self.shows_times_of(route));
            calls.push(Call {
                visit,
                role: visit.role,
                order,
                name: visit.name().unwrap_or(location),
                place: Some(location)
                    .filter(|&location| visit.name().is_some_and(|it| it != location)),
                times: timing.map(|timing| self.moments(timing)),
                via,
            });
        }
        calls
    }

    /// The same with its breaks.
    pub(crate) fn lines(&self, index: usize) -> Vec<Line<'_>> {
        let mut lines: Vec<_> = self.calls(index).into_iter().map(Line::Call).collect();
        for rest in self.routes[index].rests.iter().rev() {
            lines.insert(rest.before.min(lines.len()), Line::Break(self.moments(rest.timing)));
        }
        lines
    }

    fn moments(&self, timing: Timing) -> [Moment; 3] {
        [timing.arrival, timing.begin, timing.departure].map(|time| self.context.moment(time))
    }

    /// Tells starts from ends, in a plan whose visits only know whether they are stops.
    pub(crate) fn mark_sides(&mut self) {
        for (index, route) in self.routes.iter_mut().enumerate() {
            // A path of one location is an end only where its vehicle has no start.
            let may_start = route.visits.len() > 1
                || self
                    .solved_with
                    .vehicles
                    .get(index)
                    .is_none_or(|vehicle| vehicle.start.is_some());
            let is_unmarked = |(_, it): &(usize, &mut Visit)| !it.is_stop && it.role == Role::Stop;
            for (place, visit) in route.visits.iter_mut().enumerate().filter(is_unmarked) {
                visit.role = if place == 0 && may_start { Role::Start } else { Role::End };
            }
        }
    }

    /// The names of what a call's leg passes through, in one text.
    pub(crate) fn via(&self, call: &Call) -> String {
        let names: Vec<&str> = call.via.iter().map(|&row| &*self.location_names[row]).collect();
        names.join(", ")
    }

    pub(crate) fn window(&self, visit: &Visit) -> Option<String> {
        let each = visit.windows.iter().filter_map(|it| it.worded(self.context.duration_unit));
        each.reduce(|all, one| format!("{all} or {one}"))
    }

    pub(crate) fn due(&self, visit: &Visit) -> Option<Moment> {
        Some(self.context.moment(Amount::of(visit.due?)))
    }

    pub(crate) fn lateness(&self, visit: &Visit) -> Option<String> {
        Some(worded(visit.lateness?, self.context.duration_unit))
    }

    pub(crate) fn ride(&self, visit: &Visit) -> Option<String> {
        Some(brief(visit.ride?, self.context.duration_unit))
    }

    /// When `route` leaves and when it is done, where times are shown.
    pub(crate) fn span(&self, route: &Route) -> Option<[Moment; 2]> {
        let span = route.span().filter(|_| self.shows_times_of(route))?;
        Some(span.map(|time| self.context.moment(time)))
    }

    /// In a timetable, a vehicle that stays where it is has none.
    fn shows_times_of(&self, route: &Route) -> bool {
        let stays = route.is_idle() && route.duration() == Some(0.0);
        self.context.shows_times() && !(stays && self.context.has_timetable)
    }

    pub(crate) fn has_windows(&self) -> bool {
        self.routes.iter().flat_map(|route| &route.visits).any(|visit| !visit.windows.is_empty())
    }

    pub(crate) fn has_loads(&self) -> bool {
        self.routes.iter().any(|route| route.load() > 0.0)
    }

    pub(crate) fn carries_loads(&self) -> bool {
        self.has_loads() || self.kinds_on_board() > 0
    }

    /// 0 where the demands say all that is on board.
    pub(crate) fn kinds_on_board(&self) -> usize {
        self.routes
            .iter()
            .flat_map(|route| &route.visits)
            .map(|it| it.on_board.len())
            .max()
            .unwrap_or(0)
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

    /// The way of `route` through `places`, along the streets where they are known.
    pub(crate) fn course(&self, route: &Route, places: &[LatLon]) -> Course {
        let walk: Vec<_> =
            route.walk().unwrap_or(&route.path).iter().copied().map(Location::new).collect();
        let streets = self.context.streets.as_ref().filter(|_| walk.len() > 1);
        let mut legs = streets
            .map(|streets| streets.of(&route.vehicle).unwrap_or(&**streets).legs(&walk))
            .unwrap_or_default()
            .into_iter();
        let mut line = Vec::from_iter(walk.first().map(|&first| places[first]));
        let mut cuts_across = false;
        for ends in walk.windows(2) {
            let leg = legs.next().flatten();
            cuts_across |= leg.is_none() && places[ends[0]] != places[ends[1]];
            line.extend(leg.into_iter().flatten().chain([places[ends[1]]]));
        }
        line.dedup();
        Course { line, cuts_across }
    }
}
