//! What the past of a vehicle that has left means for rides, rests and the company that goods keep.

use std::collections::HashMap;

use super::past::{Past, VehiclePast};
use crate::model::{Node, Problem, Role, Terms, Work};

/// `tasks` has the `day`'s task for each of the `work`, and `carriers` the vehicle that has its goods.
pub(super) fn carry_over(
    work: &mut Work,
    (day, past): (&Problem, &Past),
    tasks: &[Option<Node>],
    carriers: &HashMap<Node, usize>,
) {
    let running =
        |task: &Node| carriers.get(task).copied().filter(|&it| !past.vehicles[it].is_lost);
    let bound = carriers
        .keys()
        .filter_map(|task| Some((day.terms(*task).together.as_ref()?, running(task)?)));
    let bound: HashMap<_, _> = bound.collect();
    // A shipment goes by its delivery.
    let ends = tasks[work.stops.len()..].iter().skip(1).step_by(2);
    let stops = work.stops.iter_mut().map(|it| &mut it.terms).zip(tasks);
    for (terms, &task) in stops.chain(work.shipments.iter_mut().map(|it| &mut it.terms).zip(ends)) {
        let Some((task, own)) = task.map(|task| (task, day.terms(task))) else { continue };
        (terms.cargo, terms.together) = (own.cargo.clone(), own.together.clone());
        if let Some(&vehicle) = own.together.as_ref().and_then(|label| bound.get(label)) {
            let is_allowed = terms
                .vehicles
                .iter()
                .all(|names| names.iter().any(|it| day.vehicles[vehicle].answers_to(it)));
            terms.skills.get_or_insert_default().extend(
                (!is_allowed).then(|| "the vehicle of those that it goes together with".into()),
            );
            terms.vehicles = Some(vec![day.vehicles[vehicle].name.clone()]);
        }
        let boarding =
            if day.role(task) == Role::Delivery { Node::new(task.index() - 1) } else { task };
        if let Some(vehicle) = running(&boarding).map(|it| &past.vehicles[it]) {
            terms.max_ride = ride_left(own, vehicle, boarding).filter(|_| !past.is_reported);
        }
    }
    for (index, own) in
        past.vehicles.iter().enumerate().filter(|it| it.1.standing.is_some() && !it.1.is_lost)
    {
        let limits = &mut work.vehicles[index].limits;
        let reached = own.fixed + usize::from(own.standing.is_some_and(|it| it.is_ahead));
        let driven: f64 = own.halts[..=reached].iter().map(|it| it.drive.time.to_f64()).sum();
        limits.max_driving =
            limits.max_driving.map(|most| (most - driven).max(0.0)).filter(|_| !past.is_reported);
        limits
            .rest
            .iter_mut()
            .for_each(|rule| rule.spent = since_rest(own, reached, rule.duration));
        let marker = limits.first.iter().flatten().next();
        let Some(marker) = work
            .stops
            .iter_mut()
            .zip(tasks)
            .find(|(it, task)| task.is_none() && it.name.as_ref() == marker)
        else {
            continue;
        };
        let [done, _] = own.trip();
        let collected = done
            .iter()
            .filter(|&&it| day.role(it) == Role::Stop && day.rides_of(it)[1] && !past.is_reported);
        marker.0.terms.max_ride =
            collected.filter_map(|&it| ride_left(day.terms(it), own, it)).reduce(f64::min);
        marker.0.terms.cargo.clone_from(&marker.0.name);
        let on_trip =
            |label: &String| done.iter().any(|&it| day.terms(it).cargo.as_ref() == Some(label));
        let foes = day.apart().iter().flat_map(|[one, other]| {
            [on_trip(one).then_some(other), on_trip(other).then_some(one)]
        });
        work.apart
            .extend(foes.flatten().filter_map(|foe| Some([marker.0.name.clone()?, foe.clone()])));
    }
}

/// Of a ride that began at `task` if the vehicle has been there, and else with its trip.
fn ride_left(terms: &Terms, vehicle: &VehiclePast, task: Node) -> Option<f64> {
    let done = vehicle.calls[..vehicle.fixed].iter().position(|&it| it == task);
    let halt = done.map_or(vehicle.fixed - vehicle.trip()[0].len(), |call| call + 1);
    Some(
        (terms.max_ride?
            - (vehicle.standing?.from - vehicle.timetable.timings[halt].departure.to_f64()))
        .max(0.0),
    )
}

/// The driving, and the driving and service, since its last rest of this `duration`.
fn since_rest(vehicle: &VehiclePast, reached: usize, duration: f64) -> [f64; 2] {
    let rests = vehicle.timetable.rests.iter();
    let last =
        rests.rev().find(|it| it.timing.departure.minus(it.timing.begin).to_f64() >= duration);
    (last.map_or(0, |it| it.before)..=reached).fold([0.0; 2], |[driven, worked], place| {
        let (halt, arrival) = (&vehicle.halts[place], vehicle.timetable.timings[place].arrival);
        let after_rest =
            last.filter(|it| it.before == place).map(|it| arrival.minus(it.timing.departure));
        let driving = after_rest.map_or(halt.drive.time, |it| it.min(halt.drive.time)).to_f64();
        [driven + driving, worked + driving + halt.service.to_f64()]
    })
}
