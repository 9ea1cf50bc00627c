//! A route of the relaxation, and plans of such routes.

use crate::model::{Node, NodeRoute};
use crate::proof::route_relaxation::{Arc, Gauge, HIGHEST_PRICE, NO_WAY, RouteRelaxation};

/// It has at least one task.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Route {
    pub(super) kind: usize,
    pub(super) sites: Vec<u32>,
}

impl Route {
    /// Those of a `plan` in fleet order, but for any that is idle or takes a forbidden leg.
    pub(super) fn all_of(relaxed: &RouteRelaxation, plan: &[NodeRoute]) -> Vec<Self> {
        let site = |node: &Node| match node.index().checked_sub(relaxed.size) {
            Some(row) => relaxed.places[relaxed.size..]
                .iter()
                .position(|it| it.index() == row)
                .map(|it| relaxed.size + it),
            None => Some(node.index()),
        };
        let route = |(vehicle, route): (usize, &NodeRoute)| Self {
            kind: relaxed.kinds.iter().position(|it| it.members.contains(&vehicle)).unwrap_or(0),
            sites: route.stops.iter().filter_map(site).map(|it| it as u32).collect(),
        };
        let is_drivable = |it: &Self| {
            !it.sites.is_empty()
                && it.arcs(relaxed).all(|arc| arc.cost < NO_WAY)
                && it.sites.iter().all(|&site| relaxed.kinds[it.kind].allows[site as usize])
        };
        plan.iter().enumerate().map(route).filter(is_drivable).collect()
    }

    pub(super) fn arcs<'a>(
        &'a self,
        relaxed: &'a RouteRelaxation,
    ) -> impl Iterator<Item = Arc> + 'a {
        let (kind, sites) = (&relaxed.kinds[self.kind], &self.sites);
        let between =
            sites.windows(2).map(|leg| relaxed.arcs(kind, leg[0] as usize)[leg[1] as usize]);
        [kind.starts[sites[0] as usize]]
            .into_iter()
            .chain(between)
            .chain([kind.ends[sites[sites.len() - 1] as usize]])
    }

    pub(super) fn cost(&self, relaxed: &RouteRelaxation) -> f64 {
        self.arcs(relaxed).map(|it| it.cost as f64).sum()
    }

    pub(super) fn keeps(&self, relaxed: &RouteRelaxation, gauge: &Gauge) -> bool {
        let mut arcs = self.arcs(relaxed);
        let level = self
            .sites
            .iter()
            .try_fold(gauge.first, |level, &site| gauge.after(level, arcs.next()?, site as usize));
        level.zip(arcs.next()).is_some_and(|(level, home)| level + gauge.along(home) <= gauge.last)
    }
}

/// Routes that serve each task once, as far as it must be. They may break the rules that the relaxation drops.
pub(super) struct Rounded {
    /// In the problem's units.
    pub(super) total: f64,
    routes: Vec<Route>,
}

impl Rounded {
    /// Takes each of the routes that still fits, from the largest share down.
    pub(super) fn of<'a>(
        relaxed: &RouteRelaxation,
        shares: impl Iterator<Item = (&'a Route, f64)>,
    ) -> Option<Self> {
        let mut shares = Vec::from_iter(shares);
        shares.sort_by(|one, other| other.1.total_cmp(&one.1));
        let mut is_open = Vec::from_iter((0..relaxed.size).map(|it| relaxed.leads[it] == it));
        let (mut spare, mut routes) =
            (Vec::from_iter(relaxed.kinds.iter().map(|it| it.count)), Vec::new());
        for (route, _) in shares {
            let (mut left, tasks) =
                (is_open.clone(), route.sites.iter().filter(|&&it| (it as usize) < relaxed.size));
            if spare[route.kind] > 0
                && tasks
                    .map(|&it| relaxed.leads[it as usize])
                    .all(|it| std::mem::take(&mut left[it]))
            {
                (is_open, spare[route.kind]) = (left, spare[route.kind] - 1);
                routes.push(route.clone());
            }
        }
        let prizes = relaxed.caps.iter().zip(is_open).map(|(&cap, is_open)| (cap, is_open.into()));
        let others = Vec::from_iter(
            prizes.chain(relaxed.kinds.iter().map(|it| it.idle).zip(spare)).filter(|it| it.1 > 0),
        );
        let costs = routes
            .iter()
            .map(|it| it.cost(relaxed))
            .chain(others.iter().map(|it| it.0 as f64 * it.1 as f64));
        let total = costs.sum::<f64>() / relaxed.unit();
        others.iter().all(|it| it.0 < HIGHEST_PRICE).then_some(Self { total, routes })
    }

    /// In fleet order. An unlimited fleet grows as far as it must.
    pub(super) fn into_plan(self, relaxed: &RouteRelaxation) -> Vec<NodeRoute> {
        let (size, mut plan) = (relaxed.size, Vec::new());
        plan.extend(
            (0..relaxed.problem.vehicles.len().max(self.routes.len()))
                .map(|it| NodeRoute::idle(size + it)),
        );
        let mut free = Vec::from_iter(
            relaxed
                .kinds
                .iter()
                .map(|it| it.members.iter().copied().chain(relaxed.problem.vehicles.len()..)),
        );
        let node = |&site: &u32| {
            Node::new(if (site as usize) < size {
                site as usize
            } else {
                size + relaxed.places[site as usize].index()
            })
        };
        for route in self.routes {
            plan[free[route.kind].next().expect("it has no end")].stops =
                route.sites.iter().map(node).collect();
        }
        plan
    }
}
