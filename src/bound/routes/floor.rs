//! Prices that no route can beat, so that they need no pricing: each task's cheapest arc in, and the
//! fixed costs of the cheapest vehicles that could do all the work. Unlike
//! [`entry_bound`](crate::bound::entry_bound), which has no limit on its size, it has evidence.

use crate::model::certificate::{
    Argument, Evidence, Resource, RoutePrices, RouteProof, RouteStep, Tally,
};
use crate::proof::route_relaxation::{Needs, RouteRelaxation};

pub(super) fn floor(relaxed: &RouteRelaxation, needs: &Needs) -> Argument {
    let (mut tasks, sites) = (relaxed.caps.clone(), relaxed.places.len());
    let between = relaxed.tables.iter().flat_map(|table| table.chunks(sites));
    let starts = relaxed.kinds.iter().map(|kind| (&kind.starts[..], kind.fixed));
    for (arcs, fixed) in between.map(|arcs| (arcs, 0)).chain(starts) {
        for (arc, &lead) in arcs.iter().zip(&relaxed.leads[..relaxed.size]) {
            tasks[lead] = tasks[lead].min(arc.cost - fixed);
        }
    }
    let ranges = vec![relaxed.range(needs, &Tally::Routes)];
    let mut fixed = Vec::from_iter(relaxed.kinds.iter().flat_map(|it| vec![it.fixed; it.count]));
    fixed.sort_unstable();
    let route = fixed[..ranges[0][0]].last().copied().unwrap_or(0);
    let kinds = relaxed.kinds.iter().map(|it| (it.fixed - route).min(0)).collect();
    let tolls = needs.rooms.iter().map(|rooms| vec![0; rooms.len()]).collect();
    let prices = RoutePrices { tasks, kinds, tolls, tallies: vec![(0, route)] };
    let (resource, memories) = (Resource::Stops, vec![Vec::new(); sites]);
    let bound = relaxed.bound(resource, relaxed.total(&prices, &ranges, &[]));
    let (tallies, steps) = (vec![Tally::Routes], vec![RouteStep::Close(prices)]);
    Argument {
        bound,
        evidence: Evidence::Routes(RouteProof { resource, memories, tallies, steps }),
    }
}
