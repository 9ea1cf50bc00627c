//! Compares a plan with the one that it started from, by names.

use std::collections::HashMap;

use crate::model::{Changes, Move, Plan, Role, StatedPlan, StatedRoute, TimeShift, folded};

/// A smaller shift is not worth a word.
const LEAST_SHIFT_SECONDS: f64 = 60.0;

/// The name of each stop and shipment of a route, and when its service or its delivery begins.
fn work(route: &StatedRoute, is_depot: impl Fn(&str) -> bool) -> Vec<(&str, Option<f64>)> {
    let named = route.calls().filter(|calls| calls.clone().any(|it| it.name.is_some()));
    match named {
        Some(calls) => {
            let ends = calls.filter(|it| matches!(it.role, Role::Stop | Role::Delivery));
            ends.filter_map(|it| Some((it.name.as_deref()?, it.begin.or(it.arrival)))).collect()
        }
        None => route
            .names
            .iter()
            .flatten()
            .filter(|name| !is_depot(name))
            .map(|name| (&**name, None))
            .collect(),
    }
}

/// `None` if the `earlier` plan has no names.
pub(in crate::solve) fn changes(earlier: &StatedPlan, plan: &Plan) -> Option<Changes> {
    let sides = plan.routes.iter().flat_map(|it| &it.visits).filter(|it| !it.is_stop);
    let depots: std::collections::HashSet<_> =
        sides.map(|it| &*plan.location_names[it.row]).collect();
    let mut before = Vec::new();
    for (index, route) in earlier.routes.iter().enumerate() {
        let vehicle = route
            .vehicle
            .clone()
            .or_else(|| Some(plan.routes.get(index)?.vehicle.clone()))
            .unwrap_or_default();
        before.extend(
            work(route, |name| depots.contains(name))
                .into_iter()
                .map(|(name, begin)| (name, vehicle.clone(), begin)),
        );
    }
    let mut left: HashMap<_, _> = before.iter().map(|it| (folded(it.0), it)).collect();
    let (mut changes, least) = (
        Changes::default(),
        plan.context.duration_unit.map_or(1e-9, |it| LEAST_SHIFT_SECONDS / it.size()),
    );
    for (index, route) in plan.routes.iter().enumerate() {
        for call in
            plan.calls(index).iter().filter(|it| matches!(it.role, Role::Stop | Role::Delivery))
        {
            let name = call.name.to_owned();
            let Some((_, from, begin)) = left.remove(&folded(&name)) else {
                changes.added.push(name);
                continue;
            };
            let by = call
                .visit
                .begin()
                .zip(*begin)
                .map(|(now, then)| now - then)
                .filter(|_| plan.context.shows_times());
            changes.shifted.extend(
                by.filter(|by| by.abs() >= least).map(|by| TimeShift { name: name.clone(), by }),
            );
            changes.moved.extend((folded(from) != folded(&route.vehicle)).then(|| Move {
                name,
                from: from.clone(),
                to: route.vehicle.clone(),
            }));
        }
    }
    changes.dropped = before
        .iter()
        .filter(|it| left.contains_key(&folded(it.0)) && !depots.contains(it.0))
        .map(|it| it.0.into())
        .collect();
    Some(changes).filter(|_| !before.is_empty())
}
