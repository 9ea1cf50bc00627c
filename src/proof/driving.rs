//! Checks what a route's times ask of its driver and its riders.

use super::rejected;
use crate::model::wording::quoted;
use crate::model::{Amount, Error, FleetVehicle, Halt, Problem, Rest, Timing};

/// Times that differ by no more than this share of the day's end are the same.
const SLACK: f64 = 4e-12;

pub(super) fn check(
    problem: &Problem,
    vehicle: &FleetVehicle,
    halts: &[Halt],
    timings: &[Timing],
    rests: &[Rest],
) -> Result<(), Error> {
    let slack = SLACK * timings[halts.len() - 1].departure.to_f64();
    let driving: Amount = halts.iter().map(|it| it.drive.time).sum();
    if let Some(most) = vehicle.limits.max_driving.filter(|most| driving.to_f64() > most + slack) {
        return Err(rejected(format!("it drives for {driving}, but max_driving is {most}")));
    }
    for (task, time) in problem.ride_times(halts, timings) {
        if let Some(most) = problem.terms(task).max_ride.filter(|most| time.to_f64() > most + slack)
        {
            return Err(rejected(format!(
                "the ride of {} takes {time}, but max_ride is {most}",
                quoted(problem.stop_name(task))
            )));
        }
    }
    let Some(rule) = vehicle.limits.rest else { return Ok(()) };
    let limits = [rule.after_driving, rule.after_working].map(|it| it.unwrap_or(f64::INFINITY));
    let mut spent = rule.spent;
    for (place, halt) in halts.iter().enumerate().skip(1) {
        // It does best to drive as much as it may before each rest.
        let (mut now, mut left) = (timings[place - 1].departure, halt.drive.time.to_f64());
        let on_leg = rests.iter().filter(|it| it.before == place).map(|it| it.timing);
        for Timing { begin, departure, .. } in on_leg.chain([Timing::at(timings[place].begin)]) {
            let stretch = left
                .min(begin.minus(now).to_f64())
                .min(limits[0] - spent[0])
                .min(limits[1] - spent[1])
                .max(0.0);
            let is_rest = departure.minus(begin).to_f64() + slack >= rule.duration;
            (now, left, spent) = (
                departure,
                left - stretch,
                spent.map(|it| if is_rest { 0.0 } else { it + stretch }),
            );
        }
        spent[1] += halt.service.to_f64();
        // A vehicle that leaves tired may still call where it has no work.
        let is_overworked = halt.service.to_f64() > 0.0 && spent[1] > limits[1] + slack;
        if left > slack || is_overworked {
            let goal = halt
                .task
                .map_or(format!("place {place} of its route"), |task| problem.task_title(task));
            return Err(rejected(format!(
                "it needs a rest of {} before it is done with {goal}",
                rule.duration
            )));
        }
    }
    Ok(())
}
