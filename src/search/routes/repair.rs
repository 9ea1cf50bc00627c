//! Makes routes from elsewhere keep the ties, by taking out what breaks one.

use super::solution::Paths;
use crate::eval::{Instance, VehicleType};
use crate::model::Node;

pub(super) fn repaired(instance: &Instance, mut paths: Paths) -> Paths {
    if instance.ties.are_none()
        && !instance.rules.of_vehicles.reload
        && !instance.rules.of_tasks.group
    {
        return paths;
    }
    // A group has one stop, and a bundle one route.
    let (mut is_served, mut route_of) =
        (vec![false; instance.jobs.len()], vec![None; instance.task_count]);
    for (index, path) in paths.iter_mut().enumerate() {
        let vehicle = &instance.types[instance.vehicle(index).kind];
        path.retain(|&site| {
            let Some(job) = instance.is_task(site).then(|| instance.job_of(site)) else {
                return true;
            };
            instance.allows(vehicle, site)
                && !(instance.jobs[job].is_group && std::mem::replace(&mut is_served[job], true))
                && instance
                    .ties
                    .bundle(site)
                    .first()
                    .is_none_or(|&it| *route_of[it].get_or_insert(index) == index)
        });
        *path = in_order(instance, vehicle, path);
    }
    paths
}

/// Whether `vehicle` may drive along `sites`, with all of each shipment and bundle.
pub(super) fn is_sound(instance: &Instance, vehicle: &VehicleType, sites: &[Node]) -> bool {
    instance.ties.are_none() && !instance.rules.of_vehicles.reload
        || sites.iter().all(|&site| !instance.is_task(site) || instance.allows(vehicle, site))
            && instance.ties.are_whole(sites)
            && in_order(instance, vehicle, sites).len() == sites.len()
}

/// Without the stops that come too late, the shipments that are not carried within one trip, and
/// the reloads that are not between two tasks.
fn in_order(instance: &Instance, vehicle: &VehicleType, sites: &[Node]) -> Vec<Node> {
    let (ties, mut kept) = (&instance.ties, vec![sites[0]]);
    let is_task = |site: &Node| instance.is_task(*site);
    for trip in sites[1..sites.len() - 1].split_inclusive(|site| !is_task(site)) {
        for (place, &site) in trip.iter().enumerate() {
            let stays = match ties.partner(site) {
                Some(delivery) if site < delivery => trip[place..].contains(&delivery),
                Some(pickup) => trip[..place].contains(&pickup),
                None if !is_task(&site) => {
                    kept.last().is_some_and(is_task) && vehicle.reloads.contains(&site)
                }
                None => {
                    !ties.has_order()
                        || !kept.iter().any(|it| is_task(it) && ties.precedes(site, *it))
                }
            };
            kept.extend(stays.then_some(site));
        }
    }
    kept.truncate(kept.iter().rposition(is_task).unwrap_or(0) + 1);
    kept.push(sites[sites.len() - 1]);
    kept
}
