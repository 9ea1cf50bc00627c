//! The tasks that no driver's rests, no ride and no company allow.

use super::reasons::{Obstacle, impossible};
use crate::model::wording::quoted;
use crate::model::{Absence, Error, FleetVehicle, Location, Node, Problem, Role};

/// Rounding may have added this share to a time.
const ROUNDING: f64 = 1e-9;
/// Beyond so many locations, a way round is not looked for, and so no ride is ruled out.
const MOST_LOCATIONS: usize = 3000;

/// Whether the `vehicle` takes more than `most` from one location to another, by any way.
fn is_too_far(
    problem: &Problem,
    vehicle: &FleetVehicle,
    (from, to): (Option<Location>, Option<Location>),
    most: f64,
) -> bool {
    let (tariff, size) = (problem.tariff(vehicle), problem.names.len());
    let Some(((from, to), table)) = from.zip(to).zip(tariff.time_table()) else { return false };
    let most = most * (1.0 + ROUNDING) / tariff.travel_factor;
    if from == to || table.between(from.index(), to.index()) <= most || size > MOST_LOCATIONS {
        return false;
    }
    let (mut times, mut open) = (vec![f64::INFINITY; size], Vec::from_iter(0..size));
    times[from.index()] = 0.0;
    while let Some(nearest) = (0..open.len())
        .filter(|&it| times[open[it]] <= most)
        .min_by(|&one, &other| times[open[one]].total_cmp(&times[open[other]]))
    {
        let here = open.swap_remove(nearest);
        open.iter().for_each(|&there| {
            times[there] = times[there].min(times[here] + table.between(here, there))
        });
    }
    times[to.index()] > most
}

pub(super) fn obstacle(
    problem: &Problem,
    task: Node,
    able: &[&FleetVehicle],
    name: &str,
) -> Option<Obstacle> {
    let tires = |vehicle: &&FleetVehicle| {
        let service = problem.work_time(task, &problem.tariff(vehicle), false).to_f64();
        vehicle
            .limits
            .rest
            .and_then(|it| it.after_working)
            .is_some_and(|most| service > most * (1.0 + ROUNDING))
    };
    if able.iter().all(tires) {
        return Some((
            format!("the service of {name} is longer than after_working"),
            "split it, or let the driver work longer between rests",
        ));
    }
    let (most, here) = (problem.terms(task).max_ride?, Some(problem.stops[task]));
    let is_too_long = |vehicle: &&FleetVehicle| {
        let (far, reloads) = (
            |leg| is_too_far(problem, vehicle, leg, most),
            || vehicle.limits.reload_places().map(Some),
        );
        let mut ends = problem
            .vehicles
            .iter()
            .filter(|it| problem.ends == crate::model::Ends::Unpaired || it.end == vehicle.end)
            .map(|it| it.end);
        match (problem.role(task), problem.rides_of(task)) {
            (Role::Delivery, _) => far((Some(problem.stops[task.index() - 1]), here)),
            (Role::Stop, [to, from]) => {
                to && reloads().chain([vehicle.start]).all(|it| far((it, here)))
                    || from && reloads().chain(&mut ends).all(|it| far((here, it)))
            }
            _ => false,
        }
    };
    able.iter().all(is_too_long).then(|| {
        (
            format!(
                "the ride for {name} is longer than its max_ride of {most}, even when it is direct"
            ),
            "allow a longer ride",
        )
    })
}

/// Without a reload, one vehicle makes one trip.
pub(super) fn check_parties(problem: &Problem) -> Result<(), Error> {
    let jobs = problem.jobs();
    for (label, mut tasks) in problem
        .parties()
        .into_iter()
        .filter(|_| !problem.rules().of_vehicles.reload && !problem.apart().is_empty())
    {
        tasks.retain(|&task| jobs[problem.job_of(task)].absence == Absence::Refused);
        let mut pairs = tasks.iter().flat_map(|&one| tasks.iter().map(move |&other| [one, other]));
        if let Some([one, other]) = pairs
            .find(|it| problem.are_apart(it[0], it[1]))
            .map(|it| it.map(|it| quoted(problem.stop_name(it))))
        {
            let cause = format!(
                "{one} and {other} go together as {}, but their cargo is apart",
                quoted(label)
            );
            return Err(impossible(cause)
                .fix("let a vehicle reload, or take one of them out of either rule"));
        }
    }
    Ok(())
}
