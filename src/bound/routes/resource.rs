//! Which resource the routes keep to. The others have only their tolls and sets.

use super::params::{LEAST_USE, WINDOW_WEIGHT};
use super::route::Route;
use crate::model::Cost;
use crate::model::certificate::Resource;
use crate::proof::route_relaxation::{Gauge, NO_WAY, RouteRelaxation};

/// What a route takes of the `gauge`, without waiting.
pub(super) fn used(relaxed: &RouteRelaxation, route: &Route, gauge: &Gauge) -> Cost {
    let own = route.sites.iter().map(|&it| gauge.by_site[it as usize].own);
    own.chain(route.arcs(relaxed).map(|it| gauge.along(it))).fold(0, Cost::saturating_add)
}

/// The one that binds the `routes` most, of those that nearly every task uses.
pub(super) fn binding(relaxed: &RouteRelaxation, routes: &[Route]) -> Resource {
    let weight = |resource: Resource| {
        let gauges = Vec::from_iter(relaxed.kinds.iter().map(|kind| relaxed.gauge(kind, resource)));
        let span = |gauge: &Gauge| (gauge.last - gauge.first).max(1) as f64;
        let shares = routes
            .iter()
            .map(|it| used(relaxed, it, &gauges[it.kind]) as f64 / span(&gauges[it.kind]));
        let (share, gauge) = (shares.sum::<f64>() / routes.len() as f64, &gauges[0]);
        let tasks = &gauge.by_site[..relaxed.size];
        match resource {
            Resource::Time => {
                let open = tasks
                    .iter()
                    .map(|it| (it.until - it.from.max(gauge.first)) as f64 / span(gauge));
                share.max(WINDOW_WEIGHT * (1.0 - open.sum::<f64>() / relaxed.size as f64))
            }
            _ if gauges.iter().any(|it| it.last >= NO_WAY / 2) => 0.0,
            Resource::Work => share,
            _ if 10 * tasks.iter().filter(|it| it.own == 0).count() > relaxed.size => 0.0,
            _ => share,
        }
    };
    let weighed =
        relaxed.resources().into_iter().map(|it| (weight(it), it)).filter(|it| it.0 >= LEAST_USE);
    weighed.max_by(|one, other| one.0.total_cmp(&other.0)).map_or(Resource::Stops, |it| it.1)
}
