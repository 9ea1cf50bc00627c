//! Every rule that one route breaks, and by how much. The checker stops at the first. This goes on,
//! for whoever mends a plan by hand or asks why a stop is left out.

use std::collections::HashSet;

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

impl Breach {
    /// Of a rule that has no figure.
    pub(crate) fn new(rule: &'static str, task: Option<Node>, fault: String) -> Self {
        Self { rule, task, by: None, fault, remedy: format!("{rule} allows it") }
    }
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
        let mut audit = Audit { problem: self, vehicle, halts, timetable, found: Vec::new() };
        audit.task_times(subject);
        audit.vehicle_times();
        audit.loads();
        audit.counts();
        audit.distance_and_cost();
        audit.order();
        audit.trips();
        audit.found
    }
}

/// By how much `figure` is above `limit`, beyond the error of its float.
fn excess(figure: Amount, limit: Option<f64>) -> Option<Amount> {
    let limit = limit.filter(|limit| figure.to_f64() > limit * (1.0 + 4e-12))?;
    Some(figure.minus(Amount::of(limit)))
}

struct Audit<'a> {
    problem: &'a Problem,
    vehicle: &'a FleetVehicle,
    halts: &'a [Halt],
    timetable: &'a Timetable,
    found: Vec<Breach>,
}

impl Audit<'_> {
    /// Notes a limit that is missed `by` something. `words` gives the fault and the remedy.
    fn over(
        &mut self,
        rule: &'static str,
        task: Option<Node>,
        by: Option<Amount>,
        words: &dyn Fn(Amount) -> [String; 2],
    ) {
        let Some(by) = by else { return };
        let [fault, remedy] = words(by);
        self.found.push(Breach { rule, task, by: Some(by.to_f64()), fault, remedy });
    }

    /// The same for a time. A remedy must be enough, so that is never rounded down.
    fn late(
        &mut self,
        rule: &'static str,
        task: Option<Node>,
        by: Option<Amount>,
        words: &dyn Fn(String) -> [String; 2],
    ) {
        let unit = self.problem.context.duration_unit;
        self.over(rule, task, by, &|by| {
            let rounded_up = unit.map_or(by, |unit| {
                let seconds = by.to_f64() * unit.size();
                let step = if seconds > 60.0 { 60.0 } else { 1.0 };
                Amount::Real((seconds / step - 1e-9).ceil() * step / unit.size())
            });
            words(worded(rounded_up, unit))
        });
    }

    fn task_times(&mut self, subject: Option<Node>) {
        let Self { problem, halts, timetable, .. } = *self;
        for (halt, timing) in halts.iter().zip(&timetable.timings) {
            let Some(task) = halt.task else { continue };
            let (windows, due) = problem.terms(task).hard_limits();
            let title = problem.task_title(task);
            let [window, own] = match subject == Some(task) {
                true => ["its window".into(), "it".into()],
                false => [format!("the window of {title}"), title.clone()],
            };
            let by = excess(timing.begin, windows.last().and_then(|it| it.closes));
            self.late("windows", Some(task), by, &|by| {
                let fault = format!("{title} begins {by} after its window closes");
                [fault, format!("{window} closes {by} later")]
            });
            self.late("due", Some(task), excess(timing.begin.plus(halt.service), due), &|by| {
                let fault = format!("{title} is done {by} after it is due");
                [fault, format!("{own} is due {by} later")]
            });
        }
        for (task, taken) in problem.ride_times(halts, &timetable.timings) {
            let ride = format!("the ride of {}", quoted(problem.stop_name(task)));
            self.late("max_ride", Some(task), excess(taken, problem.terms(task).max_ride), &|by| {
                [format!("{ride} is {by} too long"), format!("{ride} may be {by} longer")]
            });
        }
    }

    fn vehicle_times(&mut self) {
        let Self { problem, vehicle, halts, timetable, .. } = *self;
        let limits = &vehicle.limits;
        let driving = halts.iter().map(|it| it.drive.time).sum();
        self.late("max_driving", None, excess(driving, limits.max_driving), &|by| {
            let fault = format!("it drives {by} more than max_driving");
            [fault, format!("the vehicle may drive {by} longer")]
        });
        let [first, .., last] = timetable.timings[..] else { return };
        let (leaves, ends) = (first.departure, last.arrival);
        self.late("hours", None, excess(ends, problem.hours(vehicle).closes), &|by| {
            [format!("it ends {by} after its hours"), format!("the hours end {by} later")]
        });
        self.late("max_duration", None, excess(ends.minus(leaves), limits.max_duration), &|by| {
            [format!("it takes {by} more than max_duration"), format!("the day may be {by} longer")]
        });
        self.late("leave_by", None, excess(leaves, limits.leave_by), &|by| {
            [format!("it leaves {by} after leave_by"), format!("the vehicle may leave {by} later")]
        });
        let owed = limits.breaks().iter().filter(|it| leaves.to_f64() < it.close());
        for (rest, pause) in timetable.rests.iter().zip(owed).filter(|_| limits.rest.is_none()) {
            self.late("breaks", None, excess(rest.timing.begin, Some(pause.close())), &|by| {
                [format!("a break begins {by} too late"), format!("a break may begin {by} later")]
            });
        }
    }

    fn loads(&mut self) {
        let Self { problem, vehicle, halts, .. } = *self;
        for kind in 0..problem.kinds_of_load {
            let loads = problem.on_board(&Halt::calls(halts), kind);
            let peak = loads.into_iter().fold(Amount::ZERO, Amount::max);
            let label = match problem.context.loads.get(kind) {
                Some(label) if !label.is_empty() => format!(" {label}"),
                _ if problem.kinds_of_load > 1 => format!(" of load {}", kind + 1),
                _ => String::new(),
            };
            self.over("capacity", None, excess(peak, vehicle.limits.capacity(kind)), &|by| {
                let more = format!("{}{label} more", worded(by, None));
                [
                    format!("it carries {more} than its capacity"),
                    format!("the vehicle carries {more}"),
                ]
            });
        }
    }

    fn counts(&mut self) {
        let (limits, calls) = (&self.vehicle.limits, Halt::calls(self.halts));
        let tasks = calls.iter().flatten().count();
        let above = |count: usize, most: Option<usize>| {
            excess(Amount::of(count as f64), most.map(|it| it as f64))
        };
        self.over("max_stops", None, above(tasks, limits.max_stops), &|by| {
            let more = counted(by.to_f64() as usize, "more stop");
            [format!("it has {more} than max_stops"), format!("the route may have {more}")]
        });
        self.over("min_stops", None, above(limits.min_stops.unwrap_or(0), Some(tasks)), &|by| {
            [format!("it is {by} short of min_stops"), format!("min_stops is {by} less")]
        });
        let most_reloads = limits.reload.as_ref().map_or(Some(0), |it| it.most);
        self.over("reload", None, above(calls.len() - tasks, most_reloads), &|by| {
            let more = counted(by.to_f64() as usize, "more reload");
            [format!("it has {more} than it may"), format!("the route may have {more}")]
        });
    }

    fn distance_and_cost(&mut self) {
        let Self { problem, vehicle, halts, timetable, .. } = *self;
        let distance = halts.iter().map(|it| it.drive.distance).sum();
        self.over("max_distance", None, excess(distance, vehicle.limits.max_distance), &|by| {
            let by = worded(by, problem.context.distance_unit);
            let fault = format!("it is {by} longer than max_distance");
            [fault, format!("the route may be {by} longer")]
        });
        let costs = halts.iter().flat_map(|it| [it.drive.cost, it.service_cost]);
        let cost = costs.chain(problem.time_costs(vehicle, halts, &timetable.timings)).sum();
        self.over("max_route", None, excess(cost, vehicle.limits.max_route), &|by| {
            let by = problem.context.worded(by);
            [format!("it costs {by} more than max_route"), format!("the route may cost {by} more")]
        });
    }

    /// The tasks that are on the wrong vehicle, or out of order.
    fn order(&mut self) {
        let Self { problem, vehicle, halts, .. } = *self;
        let (mut seen, mut first) = (HashSet::new(), problem.first(vehicle));
        for (place, halt) in halts.iter().enumerate() {
            let Some(task) = halt.task else { continue };
            let title = problem.task_title(task);
            let mut add = |rule, fault| self.found.push(Breach::new(rule, Some(task), fault));
            if let Some(skill) = problem.missing_skill(task, vehicle) {
                add("skills", format!("{title} needs the skill {}", quoted(skill)));
            } else if !problem.may_serve(task, vehicle) {
                add("vehicles", format!("{title} may not be served by this vehicle"));
            }
            for earlier in problem.after(task).filter(|it| !seen.contains(it)) {
                add("after", format!("{title} must come after {}", problem.task_title(earlier)));
            }
            if let Some(wanted) = first.next().filter(|&wanted| wanted != task) {
                add("first", format!("{} must come where {title} is", problem.task_title(wanted)));
            }
            let mut trip = halts[place + 1..].iter().map_while(|it| it.task);
            if problem.role(task) == Role::Pickup && !trip.any(|it| it.index() == task.index() + 1)
            {
                let fault = format!("{title} is not followed by its delivery, within one trip");
                add("shipments", fault);
            }
            seen.insert(task);
        }
    }

    /// Reloads where none may be, and cargo that must not share a trip.
    fn trips(&mut self) {
        let Self { problem, vehicle, halts, .. } = *self;
        for around in halts.windows(3).filter(|_| vehicle.limits.reload.is_some()) {
            let (Role::Reload, Some(at)) = (around[1].role, around[1].at) else { continue };
            let name = quoted(&problem.names[at]);
            let fault = if !vehicle.limits.reload_places().any(|place| place == at) {
                format!("it may not reload at {name}")
            } else if around[0].task.is_none() || around[2].task.is_none() {
                format!("its reload at {name} is not between two tasks")
            } else {
                continue;
            };
            self.found.push(Breach::new("reload", None, fault));
        }
        for [one, other] in problem.clashes(halts) {
            let [own, its] = [one, other].map(|it| quoted(problem.stop_name(it)));
            let fault = format!("{own} and {its} share a trip, but their cargo is apart");
            self.found.push(Breach::new("apart", Some(one), fault));
        }
    }
}
