//! The jobs that no plan can serve, each with its reason: for want of a skill, of room or of time.

use super::reasons::{Obstacle, impossible};
use super::too_late::Lateness;
use crate::eval::Instance;
use crate::model::wording::{listed, quoted};
use crate::model::{Absence, Error, FleetVehicle, Node, Problem, Rounding};
use crate::proof::reach::Reach;

/// By job, the reason where it cannot be served.
///
/// # Errors
/// If such a job must be.
pub(crate) fn hopeless_jobs(
    instance: &Instance,
    reach: Option<&Reach>,
) -> Result<Vec<Option<String>>, Error> {
    let (problem, lateness) = (instance.legs.problem, Lateness::new(&instance.legs, reach));
    check_firsts(problem).and_then(|()| super::on_board::check_parties(problem))?;
    let mut fleet = problem.vehicles.iter().zip(&instance.fleet).collect::<Vec<_>>();
    fleet.sort_by_key(|(_, entry)| entry.kind);
    fleet.dedup_by_key(|(_, entry)| entry.kind);
    let of_task = |task: Node, name: &str| {
        let able = fleet.iter().filter(|(_, it)| instance.allows(&instance.types[it.kind], task));
        let able: Vec<_> = able.map(|&(vehicle, _)| vehicle).collect();
        let unable = able.is_empty().then(|| no_vehicle(problem, task, name));
        let unable = unable.or_else(|| too_heavy(problem, task, &able, name));
        unable
            .or_else(|| super::on_board::obstacle(problem, task, &able, name))
            .or_else(|| lateness.of(task, name))
    };
    let mut reasons = Vec::new();
    for job in &instance.jobs {
        let obstacle = |name: &dyn Fn(Node) -> String| {
            let mut each = job.tasks.iter().map(|&task| of_task(task, &name(task)));
            if job.is_group {
                each.reduce(|one, other| other.and(one))?
            } else {
                each.find_map(|it| it)
            }
        };
        let reason = obstacle(&|_| "it".into());
        if let Some((cause, fix)) = reason
            .as_ref()
            .filter(|_| job.absence == Absence::Refused)
            .and_then(|_| obstacle(&|it| problem.task_title(it)))
        {
            let others =
                if job.is_group { ", and no other stop of its group can be served" } else { "" };
            return Err(impossible(cause + others).fix(fix));
        }
        reasons.push(reason.map(|(cause, _)| cause));
    }
    Ok(reasons)
}

fn no_vehicle(problem: &Problem, task: Node, name: &str) -> Obstacle {
    let (terms, fleet) = (problem.terms(task), || problem.vehicles.iter());
    let skills = listed(terms.skills.iter().flatten().map(|skill| quoted(skill)), "and");
    if fleet().any(|vehicle| problem.may_serve(task, vehicle)) {
        let cause = format!(
            "no vehicle may serve both {name} and all that after, first or together keeps on its route"
        );
        (cause, "give one vehicle all their skills, or loosen their vehicles")
    } else if fleet().all(|vehicle| problem.missing_skill(task, vehicle).is_some()) {
        (
            format!("no vehicle has the skills that {name} needs: {skills}"),
            "give a vehicle those skills",
        )
    } else if skills.is_empty() {
        (format!("the fleet has none of the vehicles that may serve {name}"), "add one of them")
    } else {
        (
            format!("none of the vehicles that may serve {name} has its skills: {skills}"),
            "name one that has them",
        )
    }
}

fn too_heavy(
    problem: &Problem,
    task: Node,
    able: &[&FleetVehicle],
    name: &str,
) -> Option<Obstacle> {
    let (scale, rounding) = (problem.load_scale, Rounding::Lenient);
    let load = |kind| {
        let handling = problem.handling(task, kind);
        handling.off.max(handling.on)
    };
    let lacks = |vehicle: &FleetVehicle| {
        (0..problem.kinds_of_load).find(|&it| {
            scale.spent(load(it), rounding) > scale.allowed(vehicle.limits.capacity(it), rounding)
        })
    };
    let kinds: Vec<usize> = able.iter().map(|vehicle| lacks(vehicle)).collect::<Option<_>>()?;
    let most =
        able.iter().filter_map(|vehicle| vehicle.limits.capacity(kinds[0])).fold(0.0, f64::max);
    let key = problem.terms(task).amount.as_ref().map_or(
        if problem.handling(task, kinds[0]).on > most { "pickup" } else { "demand" },
        |_| "amount",
    );
    let who = if able.len() < problem.vehicles.len()
        && !problem.vehicles.iter().all(|it| problem.may_serve(task, it))
    {
        " that may serve it"
    } else {
        ""
    };
    let of_kind = if problem.kinds_of_load > 1 {
        format!(" of kind {}", kinds[0] + 1)
    } else {
        String::new()
    };
    let cause = match kinds.iter().all(|&kind| kind == kinds[0]) {
        true => format!(
            "{name} has {key} {}{of_kind}, but no vehicle{who} holds more than {most}",
            load(kinds[0])
        ),
        false => format!("no vehicle{who} has room for every kind of load that {name} has"),
    };
    Some((cause, "raise the capacity, or split the stop in two"))
}

/// A stop of a `first` can come only after those before it there.
fn check_firsts(problem: &Problem) -> Result<(), Error> {
    for vehicle in &problem.vehicles {
        let mut before = std::collections::HashSet::new();
        for stop in problem.first(vehicle) {
            if let Some(earlier) = problem.after(stop).find(|earlier| !before.contains(earlier)) {
                let ([stop, earlier], name) =
                    ([stop, earlier].map(|it| problem.task_title(it)), quoted(&vehicle.name));
                return Err(impossible(format!("{stop} must come after {earlier}, but the first of vehicle {name} does not have that before it"))
                    .fix("add it to the first, or take it out of the after"));
            }
            before.insert(stop);
        }
    }
    Ok(())
}
