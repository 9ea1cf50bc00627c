//! Checks who serves what, in which order, and what is left out.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::course::Course;
use super::limits::exceeds;
use super::{name, rejected};
use crate::model::wording::{listed, quoted};
use crate::model::{Absence, Amount, Error, FleetVehicle, Halt, Job, LeftOut, Node, Problem, Role};

/// The work that no route does.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Undone {
    pub(super) left_out: LeftOut,
    pub(super) prizes: Amount,
    /// Of stops and of shipments, in the problem's order.
    pub(super) names: Vec<String>,
}

/// `is_served` is by task.
pub(super) fn undone(problem: &Problem, is_served: &[bool]) -> Result<Undone, Error> {
    let jobs = problem.jobs();
    let served = |job: &Job| Vec::from_iter(job.tasks.iter().copied().filter(|&it| is_served[it]));
    if let Some(both) = jobs.iter().filter(|job| job.is_group).map(served).find(|it| it.len() > 1) {
        let names = listed(both.iter().map(|&task| problem.task_title(task)), "and");
        return Err(rejected(format!(
            "{names} are of one group, of which only one is to be served"
        )));
    }
    let absent: Vec<_> =
        jobs.iter().filter(|job| job.tasks.iter().all(|&it| !is_served[it])).collect();
    let missed = absent.iter().filter(|job| job.absence == Absence::Refused);
    let missed: Vec<_> = missed.map(|job| problem.job_title(job)).collect();
    if !missed.is_empty() {
        return Err(rejected(format!("no route visits {}", listed(missed, "or"))));
    }
    let tasks =
        absent.iter().flat_map(|job| &job.tasks).filter(|&&it| problem.role(it) != Role::Delivery);
    let prizes = absent.iter().map(|job| problem.costs.scale().original(job.prize()));
    Ok(Undone {
        left_out: absent.iter().map(|job| job.left_out()).sum(),
        prizes: prizes.fold(problem.costs.amount(0), Amount::plus),
        names: tasks.map(|&task| problem.stop_name(task).into()).collect(),
    })
}

/// Each task that is on another of the `courses` than the first of its `together`, with that fault.
pub(super) fn parted(problem: &Problem, courses: &[Course]) -> Vec<(Node, String)> {
    let (mut firsts, mut parted) = (HashMap::new(), Vec::new());
    for (route, course) in (1..).zip(courses) {
        for &task in course.calls.iter().flatten() {
            let Some(label) = &problem.terms(task).together else { continue };
            let &mut (own, first) = firsts.entry(label).or_insert((route, task));
            if own != route {
                let [one, other] = [first, task].map(|it| problem.task_title(it));
                let fault =
                    format!("{one} and {other} go together, but are on routes {own} and {route}");
                parted.push((task, fault));
            }
        }
    }
    parted
}

/// Whether `vehicle` may do what its `halts` say, and in that order.
pub(super) fn check_order(
    problem: &Problem,
    vehicle: &FleetVehicle,
    halts: &[Halt],
) -> Result<(), Error> {
    let (tasks, title) =
        (|| halts.iter().filter_map(|halt| halt.task), |task| problem.task_title(task));
    let mut found = tasks();
    if let Some(first) = problem.first(vehicle).find(|&first| found.next() != Some(first)) {
        return Err(rejected(format!("its first does not have {} where it says", title(first))));
    }
    let mut done = HashSet::new();
    for task in tasks() {
        let fault = match (
            problem.missing_skill(task, vehicle),
            problem.after(task).find(|it| !done.contains(it)),
        ) {
            (Some(skill), _) => {
                format!("needs the skill {}, which its vehicle lacks", quoted(skill))
            }
            _ if !problem.may_serve(task, vehicle) => {
                format!("does not name {} among its vehicles", quoted(&vehicle.name))
            }
            (_, Some(earlier)) => format!("must come after {}, on the same route", title(earlier)),
            _ => {
                done.insert(task);
                continue;
            }
        };
        return Err(rejected(format!("{} {fault}", title(task))));
    }
    check_trips(problem, vehicle, halts)
}

fn check_trips(problem: &Problem, vehicle: &FleetVehicle, halts: &[Halt]) -> Result<(), Error> {
    let reloads = halts.windows(3).filter(|it| it[1].role == Role::Reload);
    for around in reloads.clone() {
        let at = around[1].at.expect("a reload is on the path");
        if !vehicle.limits.reload_places().any(|place| place == at) {
            return Err(rejected(format!("it may not reload at {}", name(problem, at))));
        } else if around[0].task.is_none() || around[2].task.is_none() {
            return Err(rejected(format!(
                "its reload at {} is not between two tasks",
                name(problem, at)
            )));
        }
    }
    let count = reloads.count();
    if let Some(most) =
        vehicle.limits.reload.as_ref().and_then(|it| it.most).filter(|&most| count > most)
    {
        return Err(rejected(format!("it reloads {count} times, but may at most {most}")));
    }
    if let Some(pair) = problem.clashes(halts).next() {
        let [one, other] = pair.map(|it| quoted(problem.stop_name(it)));
        return Err(rejected(format!("{one} and {other} share a trip, but their cargo is apart")));
    }
    let mut on_board = BTreeSet::new();
    for halt in halts {
        let job = halt.task.map(|task| problem.job_of(task));
        let stray = match halt.role {
            Role::Pickup => job.filter(|&job| !on_board.insert(job)),
            Role::Delivery => job.filter(|job| !on_board.remove(job)),
            Role::Reload | Role::End => on_board.first().copied(),
            _ => None,
        };
        if let Some(job) = stray {
            let name = problem.job_title(&problem.jobs()[job]);
            return Err(rejected(format!(
                "it does not pick up {name} and then deliver it, within one trip"
            )));
        }
    }
    Ok(())
}

/// Gives what is on board on leaving each halt but the end, by kind of load.
pub(super) fn check_loads(
    problem: &Problem,
    vehicle: &FleetVehicle,
    halts: &[Halt],
) -> Result<Vec<Vec<Amount>>, Error> {
    let calls = Halt::calls(halts);
    let check = |kind: usize| {
        let (loads, most) = (problem.on_board(&calls, kind), vehicle.limits.capacity(kind));
        let peak = (0..loads.len())
            .reduce(|peak, it| if loads[it].is_above(loads[peak]) { it } else { peak });
        let Some((peak, most)) = peak.zip(most).filter(|&(peak, most)| exceeds(loads[peak], most))
        else {
            return Ok(loads);
        };
        let of_kind = if problem.kinds_of_load > 1 {
            format!(" of kind {}", kind + 1)
        } else {
            String::new()
        };
        let place = match (halts[peak].task, halts[peak].at.filter(|_| peak > 0)) {
            (Some(task), _) => format!(" after {}", problem.task_title(task)),
            (None, at) => {
                at.map(|at| format!(" after a reload at {}", name(problem, at))).unwrap_or_default()
            }
        };
        Err(rejected(format!(
            "its load{of_kind}{place} is {}, but the capacity is {most}",
            loads[peak]
        )))
    };
    (0..problem.kinds_of_load).map(check).collect()
}
