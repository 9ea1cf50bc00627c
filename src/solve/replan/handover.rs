//! A shipment of a lost vehicle ends where that stands, and goes on from there as another.

use crate::model::{Role, Shipment, StatedPlan, Stop, Work};

fn onward_name(shipment: &str, vehicle: &str) -> String {
    format!("{shipment} (from {vehicle})")
}

/// Splits the shipment at `place`, whose `vehicle` stands at a `row`.
pub(super) fn hand_on(work: &mut Work, place: usize, vehicle: &str, row: usize) {
    let own = &mut work.shipments[place];
    let name = onward_name(own.name.as_deref().unwrap_or_default(), vehicle);
    let mut onward = Shipment { pickup: Stop::at(row), ..own.clone() }.name(name);
    (onward.terms.vehicles, own.delivery, own.terms.together) = (None, Stop::at(row), None);
    work.shipments.push(onward);
}

/// Splits those that an earlier re-planning split in its `plan`.
pub(super) fn repeat(work: &mut Work, plan: &StatedPlan) {
    let visits = || {
        plan.routes.iter().flat_map(|route| {
            route.visits.iter().flatten().map(move |it| (route.vehicle.as_deref(), it))
        })
    };
    let names =
        visits().filter_map(|it| it.1.name.as_ref()).chain(plan.claims.unserved.iter().flatten());
    let names: Vec<_> = names.filter(|name| name.ends_with(')')).collect();
    let mut place = 0;
    while let Some(name) =
        work.shipments.get(place).filter(|_| !names.is_empty()).map(|it| it.name.clone())
    {
        let end = visits().find(|(_, it)| it.role == Role::Delivery && it.name == name);
        if let (Some(name), Some((Some(vehicle), visit))) = (&name, end)
            && let Some(row) = visit.at.filter(|_| names.contains(&&onward_name(name, vehicle)))
        {
            hand_on(work, place, vehicle, row);
        }
        place += 1;
    }
}
