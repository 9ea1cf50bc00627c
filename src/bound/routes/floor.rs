//! Prices that no route can beat, so that they need no pricing: each task's cheapest arc in, and the
//! fixed costs of the cheapest vehicles that could do all the work.

use crate::model::certificate::{Argument, Evidence, Resource, RoutePrices};
use crate::proof::route_relaxation::RouteRelaxation;

/// No plan has fewer than `fewest` routes.
pub(super) fn floor(relaxed: &RouteRelaxation, fewest: usize) -> Argument {
    let mut tasks = relaxed.caps.clone();
    let between = relaxed.tables.iter().flat_map(|table| table.chunks(relaxed.size));
    let starts = relaxed.kinds.iter().map(|kind| (&kind.starts[..], kind.fixed));
    for (arcs, fixed) in between.map(|arcs| (arcs, 0)).chain(starts) {
        for (arc, &row) in arcs.iter().zip(&relaxed.rows) {
            tasks[row] = tasks[row].min(arc.cost - fixed);
        }
    }
    let mut fixed = Vec::from_iter(relaxed.kinds.iter().flat_map(|it| vec![it.fixed; it.count]));
    fixed.sort_unstable();
    let route = fixed[..fewest].last().copied().unwrap_or(0);
    let kinds = relaxed.kinds.iter().map(|it| (it.fixed - route).min(0)).collect();
    let prices = RoutePrices { resources: vec![Resource::Stops], memory: 0, tasks, kinds, route };
    Argument { bound: relaxed.bound(&prices, fewest, &[]), evidence: Evidence::Routes(prices) }
}
