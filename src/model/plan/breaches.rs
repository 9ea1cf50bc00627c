//! Every rule that one route breaks, and by how much. The checker stops at the first. This goes on,
//! for whoever mends a plan by hand or asks why a stop is left out.

use crate::model::notation::worded;
use crate::model::wording::{counted, quoted};
use crate::model::{Amount, FleetVehicle, Halt, Node, Problem, Role, Timetable};

#[derive(Clone, Debug)]
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Breach {
    /// The key of the rule.
    pub(crate) rule: &'static str,
    pub(crate) task: Option<Node>,
    /// In the unit of what the rule limits.
    pub(crate) by: Option<f64>,
    /// "'mill' begins 12 min after its window closes".
    pub(crate) fault: String,
    /// "the window of 'mill' closes 12 min later".
    pub(crate) remedy: String,
}

impl Problem {
    /// The `timetable` is empty where the problem has no times. `subject` is called "it".
    pub(crate) fn breaches(
        &self,
        vehicle: &FleetVehicle,
        halts: &[Halt],
        timetable: &Timetable,
        subject: Option<Node>,
    ) -> Vec<Breach> {
        let (limits, context, mut all) = (&vehicle.limits, &self.context, Vec::new());
        let mut over = |rule,
                        task,
                        figure: Amount,
                        limit: Option<f64>,
                        words: &dyn Fn(Amount) -> [String; 2]| {
            let is_above = |&limit: &f64| figure.to_f64() > limit * (1.0 + 4e-12);
            if let Some(by) = limit.filter(is_above).map(|limit| figure.minus(Amount::of(limit))) {
                let [fault, remedy] = words(by);
                all.push(Breach { rule, task, by: Some(by.to_f64()), fault, remedy });
            }
        };
        // A remedy must be enough, so no time is rounded down.
        let time = |by: Amount| match context
            .duration_unit
            .map(|unit| (unit, by.to_f64() * unit.size()))
        {
            Some((unit, seconds)) => {
                let step = if seconds > 60.0 { 60.0 } else { 1.0 };
                worded(
                    Amount::Real((seconds / step - 1e-9).ceil() * step / unit.size()),
                    Some(unit),
                )
            }
            None => worded(by, None),
        };
        let timings = &timetable.timings;
        for (halt, timing) in halts.iter().zip(timings) {
            let Some(task) = halt.task else { continue };
            let ((windows, due), title) = (self.terms(task).hard_limits(), self.task_title(task));
            let [window, own] = match subject == Some(task) {
                true => ["its window".into(), "it".into()],
                false => [format!("the window of {title}"), title.clone()],
            };
            over(
                "windows",
                Some(task),
                timing.begin,
                windows.last().and_then(|it| it.closes),
                &|by| {
                    [
                        format!("{title} begins {} after its window closes", time(by)),
                        format!("{window} closes {} later", time(by)),
                    ]
                },
            );
            over("due", Some(task), timing.begin.plus(halt.service), due, &|by| {
                [
                    format!("{title} is done {} after it is due", time(by)),
                    format!("{own} is due {} later", time(by)),
                ]
            });
        }
        for (task, taken) in self.ride_times(halts, timings) {
            let name = crate::model::wording::quoted(self.stop_name(task));
            over("max_ride", Some(task), taken, self.terms(task).max_ride, &|by| {
                [
                    format!("the ride of {name} is {} too long", time(by)),
                    format!("the ride of {name} may be {} longer", time(by)),
                ]
            });
        }
        let driving = halts.iter().map(|it| it.drive.time).fold(Amount::ZERO, Amount::plus);
        over("max_driving", None, driving, limits.max_driving, &|by| {
            [
                format!("it drives {} more than max_driving", time(by)),
                format!("the vehicle may drive {} longer", time(by)),
            ]
        });
        if let (Some(first), Some(last)) = (timings.first(), timings.last()) {
            over("hours", None, last.arrival, self.hours(vehicle).closes, &|by| {
                [
                    format!("it ends {} after its hours", time(by)),
                    format!("the hours end {} later", time(by)),
                ]
            });
            over(
                "max_duration",
                None,
                last.arrival.minus(first.departure),
                limits.max_duration,
                &|by| {
                    [
                        format!("it takes {} more than max_duration", time(by)),
                        format!("the day may be {} longer", time(by)),
                    ]
                },
            );
            over("leave_by", None, first.departure, limits.leave_by, &|by| {
                [
                    format!("it leaves {} after leave_by", time(by)),
                    format!("the vehicle may leave {} later", time(by)),
                ]
            });
            let owed = limits.breaks().iter().filter(|it| first.departure.to_f64() < it.close());
            for (rest, pause) in timetable.rests.iter().zip(owed).filter(|_| limits.rest.is_none())
            {
                over("breaks", None, rest.timing.begin, Some(pause.close()), &|by| {
                    [
                        format!("a break begins {} too late", time(by)),
                        format!("a break may begin {} later", time(by)),
                    ]
                });
            }
        }
        let calls: Vec<_> = halts[1..halts.len() - 1].iter().map(|halt| halt.task).collect();
        for kind in 0..self.kinds_of_load {
            let peak = self.on_board(&calls, kind).into_iter().fold(Amount::ZERO, Amount::max);
            let label =
                context.loads.get(kind).filter(|it| !it.is_empty()).map(|it| format!(" {it}"));
            let label = label
                .or((self.kinds_of_load > 1).then(|| format!(" of load {}", kind + 1)))
                .unwrap_or_default();
            over("capacity", None, peak, limits.capacity(kind), &|by| {
                let by = worded(by, None);
                [
                    format!("it carries {by}{label} more than its capacity"),
                    format!("the vehicle carries {by}{label} more"),
                ]
            });
        }
        let (tasks, count) =
            (calls.iter().flatten().count(), |count: usize| Amount::of(count as f64));
        over("max_stops", None, count(tasks), limits.max_stops.map(|it| it as f64), &|by| {
            let more = counted(by.to_f64() as usize, "more stop");
            [format!("it has {more} than max_stops"), format!("the route may have {more}")]
        });
        over("min_stops", None, count(limits.min_stops.unwrap_or(0)), Some(tasks as f64), &|by| {
            [format!("it is {by} short of min_stops"), format!("min_stops is {by} less")]
        });
        let most_reloads = limits.reload.as_ref().map_or(Some(0), |it| it.most);
        over("reload", None, count(calls.len() - tasks), most_reloads.map(|it| it as f64), &|by| {
            let more = counted(by.to_f64() as usize, "more reload");
            [format!("it has {more} than it may"), format!("the route may have {more}")]
        });
        let sum = |parts: Vec<Amount>| parts.into_iter().fold(Amount::ZERO, Amount::plus);
        over(
            "max_distance",
            None,
            sum(halts.iter().map(|it| it.drive.distance).collect()),
            limits.max_distance,
            &|by| {
                let by = worded(by, context.distance_unit);
                [
                    format!("it is {by} longer than max_distance"),
                    format!("the route may be {by} longer"),
                ]
            },
        );
        let costs = halts
            .iter()
            .flat_map(|it| [it.drive.cost, it.service_cost])
            .chain(self.time_costs(vehicle, halts, timings));
        over("max_route", None, sum(costs.collect()), limits.max_route, &|by| {
            let by = context.worded(by);
            [format!("it costs {by} more than max_route"), format!("the route may cost {by} more")]
        });
        all.extend(self.misplaced(vehicle, halts));
        all
    }

    /// The tasks that are on the wrong vehicle, or out of order.
    fn misplaced(&self, vehicle: &FleetVehicle, halts: &[Halt]) -> Vec<Breach> {
        let (mut all, mut seen, mut first) =
            (Vec::new(), std::collections::HashSet::new(), self.first(vehicle));
        for (place, task) in
            halts.iter().enumerate().filter_map(|(place, halt)| Some((place, halt.task?)))
        {
            let title = self.task_title(task);
            let mut add = |rule, fault: String| {
                all.push(Breach {
                    rule,
                    task: Some(task),
                    by: None,
                    remedy: format!("{rule} allows it"),
                    fault,
                })
            };
            match self.missing_skill(task, vehicle) {
                Some(skill) => add("skills", format!("{title} needs the skill {}", quoted(skill))),
                None if !self.may_serve(task, vehicle) => {
                    add("vehicles", format!("{title} may not be served by this vehicle"))
                }
                None => {}
            }
            for earlier in self.after(task).filter(|it| !seen.contains(it)) {
                add("after", format!("{title} must come after {}", self.task_title(earlier)));
            }
            if let Some(wanted) = first.next().filter(|&wanted| wanted != task) {
                add("first", format!("{} must come where {title} is", self.task_title(wanted)));
            }
            let mut trip = halts[place + 1..].iter().map_while(|it| it.task);
            if self.role(task) == Role::Pickup && !trip.any(|it| it.index() == task.index() + 1) {
                add(
                    "shipments",
                    format!("{title} is not followed by its delivery, within one trip"),
                );
            }
            seen.insert(task);
        }
        all
    }
}
