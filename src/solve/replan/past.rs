//! What of an earlier plan has happened by now, and where that leaves each vehicle.

use super::super::assemble::{self, Driven};
use super::super::initial::earlier_routes;
use crate::model::wording::{listed, quoted};
use crate::model::{
    Amount, Error, Halt, Legs, Location, Node, NodeRoute, Options, Problem, Rest, Role,
    StatedRoute, Timetable, Timing,
};

pub(super) struct Past {
    pub(super) vehicles: Vec<VehiclePast>,
    /// Whether a list says what is really done, which may break any rule.
    pub(super) is_reported: bool,
    pub(super) notes: Vec<String>,
}

pub(super) struct VehiclePast {
    /// The whole of its earlier route, with a halt and a timing for its start, each call and its end.
    pub(super) calls: Vec<Node>,
    pub(super) halts: Vec<Halt>,
    pub(super) timetable: Timetable,
    /// So many calls stay. The last of them is a task.
    pub(super) fixed: usize,
    /// Where and when it can go on, once it has left.
    pub(super) standing: Option<Standing>,
    pub(super) is_lost: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub(super) at: Location,
    pub(super) from: f64,
    /// Whether that is at the halt after the last that stays: a depot, to which it is on its way.
    pub(super) is_ahead: bool,
}

impl Past {
    pub(super) fn new(legs: &Legs, options: &Options, lost: &[bool]) -> Result<Self, Error> {
        let problem = legs.problem;
        let (is_reported, mut notes) =
            (options.now.is_some() && problem.context.done.is_some(), Vec::new());
        let routes = earlier_routes(problem, options.initial.as_deref());
        if let (true, Some(done)) = (is_reported, &problem.context.done) {
            let planned = routes
                .iter()
                .flat_map(|it| &it.0.stops)
                .filter(|it| it.index() < problem.stops.len());
            let planned: std::collections::HashSet<_> =
                planned.map(|&task| problem.stop_name(task)).collect();
            let strays = listed(
                done.iter().filter(|it| !planned.contains(&*it.name)).map(|it| quoted(&it.name)),
                "and",
            );
            if !strays.is_empty() {
                let error =
                    Error::bad_input(format!("the initial plan does not say who did {strays}"));
                return Err(
                    error.fix("add it to that vehicle's list, or take it off the list of stops")
                );
            }
        }
        let mut vehicles = Vec::new();
        for (index, (mut route, stated)) in routes.into_iter().enumerate() {
            let done = reported(problem, &route).filter(|_| is_reported);
            if let Some(done) = &done {
                // What is done comes first, in the order of its times where all have one.
                let mut order: Vec<_> = done.iter().zip(route.stops.clone()).collect();
                let last = done.iter().rposition(Option::is_some).map_or(0, |it| it + 1);
                order[..last].sort_by_key(|(done, call)| {
                    done.is_none() && call.index() < problem.stops.len()
                });
                if order
                    .iter()
                    .all(|(done, call)| **done != Some(None) && call.index() < problem.stops.len())
                {
                    order.sort_by(|one, other| {
                        one.0
                            .flatten()
                            .unwrap_or(f64::MAX)
                            .total_cmp(&other.0.flatten().unwrap_or(f64::MAX))
                    });
                }
                route.stops = order.into_iter().map(|(_, call)| call).collect();
            }
            let Driven { halts, mut timetable, .. } =
                assemble::driven(legs, &problem.vehicles[index], &route, true)?;
            timetable = stated
                .and_then(|stated| stated_times(&stated, &halts))
                .filter(|_| !timetable.timings.is_empty())
                .unwrap_or(timetable);
            let mut own = VehiclePast {
                calls: route.stops.clone(),
                halts,
                timetable,
                fixed: 0,
                standing: None,
                is_lost: lost[index],
            };
            match (options.now, reported(problem, &route).filter(|_| is_reported)) {
                (None, _) => {}
                (Some(now), None) => own.go_by_plan(now),
                (Some(now), Some(done)) => own.go_by_report(now, &done),
            }
            vehicles.push(own);
        }
        let has_gone = options.now.is_some()
            && options.initial.iter().any(|plan| {
                let count = |route: &StatedRoute| {
                    route.calls().map_or(0, |calls| {
                        calls.filter(|it| it.role.is_task() && it.begin <= options.now).count()
                    })
                };
                plan.routes.iter().map(count).sum::<usize>()
                    > vehicles.iter().map(|it| it.fixed).sum()
            });
        if has_gone && !is_reported {
            notes.push("some visits that have begun are gone from the list of stops: keep them in it, so that each vehicle's place is known".into());
        }
        Ok(Self { vehicles, is_reported, notes })
    }

    pub(super) fn task_count(&self) -> usize {
        self.vehicles
            .iter()
            .map(|it| it.halts[..=it.fixed].iter().filter(|it| it.task.is_some()).count())
            .sum()
    }
}

/// By call, whether it is done, and when if the list says.
fn reported(problem: &Problem, route: &NodeRoute) -> Option<Vec<Option<Option<f64>>>> {
    let done = problem.context.done.as_ref()?;
    let own = |&call: &Node| {
        let role = (call.index() < problem.stops.len()).then(|| problem.role(call))?;
        let mut entries = done.iter().filter(|it| it.name == problem.stop_name(call));
        // A shipment that is delivered was picked up too.
        let exact =
            entries.clone().find(|it| it.is_pickup == (role == Role::Pickup)).map(|it| it.at);
        exact.or(entries.next().filter(|_| role == Role::Pickup).map(|_| None))
    };
    Some(route.stops.iter().map(own).collect())
}

/// Those of a route that states them all, for the same `halts`.
fn stated_times(route: &StatedRoute, halts: &[Halt]) -> Option<Timetable> {
    let mut timetable = Timetable { timings: Vec::new(), rests: Vec::new() };
    for visit in route.visits.as_ref()? {
        let [arrival, begin, departure] =
            [visit.arrival?, visit.begin?, visit.departure?].map(Amount::of);
        let timing = Timing { arrival, begin, departure };
        match visit.role {
            Role::Break => timetable.rests.push(Rest { before: timetable.timings.len(), timing }),
            role if halts.get(timetable.timings.len())?.role == role => {
                timetable.timings.push(timing)
            }
            _ => return None,
        }
    }
    Some(timetable).filter(|it| it.timings.len() == halts.len())
}

impl VehiclePast {
    fn time(&self, halt: usize, part: fn(&Timing) -> Amount) -> f64 {
        part(&self.timetable.timings[halt]).to_f64()
    }

    /// A vehicle that has set off for a task, or begun to load for it, goes on to that.
    fn go_by_plan(&mut self, now: f64) {
        let count = self.calls.len();
        if count == 0 || self.time(0, |it| it.departure) >= now {
            return;
        }
        let begun = (1..=count).take_while(|&halt| self.time(halt, |it| it.begin) <= now).count();
        let is_task = |halt: usize| self.halts[halt].task.is_some();
        let has_left = self.time(begun, |it| it.departure) < now || !is_task(begun);
        self.fixed = match has_left && is_task(begun + 1) && !self.is_lost {
            true => begun + 1,
            false => (0..=begun).rev().find(|&halt| is_task(halt)).unwrap_or(0),
        };
        let ahead = self.halts[self.fixed + 1]
            .at
            .filter(|_| has_left && self.fixed == begun && !self.is_lost);
        let (halt, is_ahead) = (self.fixed + usize::from(ahead.is_some()), ahead.is_some());
        let from = self.time(halt, if is_ahead { |it| it.arrival } else { |it| it.departure });
        self.stand(halt, from.max(now), is_ahead, now);
    }

    /// A vehicle is at the last stop that it has done, and one that has done none has not left.
    fn go_by_report(&mut self, now: f64, done: &[Option<Option<f64>>]) {
        self.fixed = done.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        let mut latest = Amount::of(now);
        for halt in (0..=self.fixed).rev().filter(|_| self.fixed > 0) {
            let (own, reported) =
                (self.halts[halt], halt.checked_sub(1).and_then(|call| done[call].flatten()));
            let planned = self.timetable.timings[halt].departure;
            let departure = reported.map(Amount::of).unwrap_or(if planned.is_above(latest) {
                latest
            } else {
                planned
            });
            let begin = departure.minus(own.service);
            (self.timetable.timings[halt], latest) =
                (Timing { arrival: begin, begin, departure }, begin.minus(own.drive.time));
        }
        if self.fixed > 0 {
            self.stand(self.fixed, self.time(self.fixed, |it| it.departure).max(now), false, now);
        }
    }

    /// Keeps the breaks that come before it stands at `halt`, or have begun.
    fn stand(&mut self, halt: usize, from: f64, is_ahead: bool, now: f64) {
        let (is_lost, fixed) = (self.is_lost, self.fixed);
        self.timetable.rests.retain(|it| {
            it.before <= halt
                || it.before == fixed + 1 && it.timing.begin.to_f64() < now && !is_lost
        });
        let from =
            self.timetable.rests.iter().map(|it| it.timing.departure.to_f64()).fold(from, f64::max);
        self.standing =
            self.halts[halt].at.filter(|_| fixed > 0).map(|at| Standing { at, from, is_ahead });
    }

    /// The calls of the trip that it is on: those that stay, and the others.
    pub(super) fn trip(&self) -> [&[Node]; 2] {
        let is_task = |call: usize| self.halts[call + 1].task.is_some();
        let first = (0..self.fixed).rev().take_while(|&call| is_task(call)).last().unwrap_or(0);
        let end =
            (self.fixed..self.calls.len()).find(|&call| !is_task(call)).unwrap_or(self.calls.len());
        [
            &self.calls[first..self.fixed],
            &self.calls[self.fixed..if self.fixed > 0 { end } else { 0 }],
        ]
    }
}
