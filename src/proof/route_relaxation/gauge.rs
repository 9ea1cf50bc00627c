//! How a route uses up a resource.

use super::{Arc, HIGHEST_PRICE, Kind, LENIENT, NO_WAY, RouteRelaxation};
use crate::model::certificate::Resource;
use crate::model::{Cost, Node, Role, UNLIMITED};

/// At a site the level is raised to `from`, must then be at most `until`, and grows by `own`.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub(crate) from: Cost,
    pub(crate) until: Cost,
    pub(crate) own: Cost,
}

/// One resource, for one kind of vehicle.
#[derive(Clone)]
pub(crate) struct Gauge {
    pub(crate) resource: Resource,
    pub(crate) first: Cost,
    pub(crate) last: Cost,
    pub(crate) by_site: Vec<Demand>,
}

impl Gauge {
    /// The level on leaving `site`, if it keeps the limit.
    #[inline(always)]
    pub(crate) fn after(&self, level: Cost, arc: Arc, site: usize) -> Option<Cost> {
        let Demand { from, until, own } = self.by_site[site];
        let level = (level + self.along(arc)).max(from);
        (level <= until).then_some(level + own)
    }

    /// Of the first so many sites, the most that one route can have.
    fn most_tasks(&self, tasks: usize) -> usize {
        most_within(self.by_site[..tasks].iter().map(|it| it.own).collect(), self.last)
    }

    #[inline(always)]
    pub(crate) fn along(&self, arc: Arc) -> Cost {
        match self.resource {
            Resource::Time | Resource::Work => arc.time,
            Resource::Cost(_) => arc.cost,
            Resource::Demand(_) | Resource::Pickup(_) | Resource::Handled(_) | Resource::Stops => 0,
        }
    }
}

impl RouteRelaxation<'_> {
    /// Those that the problem has, and whose use by a trip is the sum of that by its tasks.
    pub(crate) fn summed_resources(&self) -> Vec<Resource> {
        let loads = (0..self.problem.kinds_of_load)
            .flat_map(|kind| [Resource::Demand(kind), Resource::Pickup(kind)]);
        self.problem
            .times
            .iter()
            .map(|_| Resource::Work)
            .chain(loads)
            .chain([Resource::Stops])
            .collect()
    }

    /// Those that a route can keep to, but for its cost.
    pub(crate) fn resources(&self) -> Vec<Resource> {
        let loads = (0..self.problem.kinds_of_load).map(Resource::Handled);
        loads
            .chain(self.problem.times.iter().map(|_| Resource::Time))
            .chain(self.summed_resources())
            .collect()
    }

    /// For a whole route, so a vehicle that may reload has no limit on its loads.
    pub(crate) fn gauge(&self, kind: &Kind, resource: Resource) -> Gauge {
        let gauge = self.trip_gauge(kind, resource);
        match kind.is_renewed(resource) {
            true => self.summed(resource, NO_WAY / 2, &|site| gauge.by_site[site].own),
            false => gauge,
        }
    }

    fn summed(&self, resource: Resource, last: Cost, own: &dyn Fn(usize) -> Cost) -> Gauge {
        let by_site =
            (0..self.places.len()).map(own).map(|own| Demand { from: 0, until: last - own, own });
        Gauge { resource, first: 0, last, by_site: by_site.collect() }
    }

    /// For one trip.
    pub(super) fn trip_gauge(&self, kind: &Kind, resource: Resource) -> Gauge {
        let (problem, limits, tariff) =
            (self.problem, &kind.vehicle.limits, self.problem.tariff(kind.vehicle));
        let service = |site: usize| {
            let of_task = |_| problem.work_time(Node::new(site), &tariff, false).to_f64();
            problem.time_units(self.role(site).map_or(limits.reload_service(), of_task), LENIENT)
        };
        let [opens, closes] = problem.window_units(problem.hours(kind.vehicle), LENIENT);
        let load = |of: usize, is_brought: bool| {
            let most = problem.load_scale.allowed(limits.capacity(of), LENIENT).min(UNLIMITED);
            self.summed(resource, most.min(NO_WAY / 2), &|site| {
                let handling = (self.role(site) == Some(Role::Stop))
                    .then(|| problem.handling(Node::new(site), of));
                problem.load_scale.spent(
                    handling.map_or(0.0, |it| if is_brought { it.brought } else { it.on }),
                    LENIENT,
                )
            })
        };
        match resource {
            Resource::Demand(of) => load(of, true),
            Resource::Pickup(of) => load(of, false),
            Resource::Handled(of) => {
                let [one, other] = [true, false].map(|it| load(of, it));
                let own = |site: usize| one.by_site[site].own + other.by_site[site].own;
                self.summed(resource, (2 * one.last).min(NO_WAY / 2), &own)
            }
            Resource::Stops => {
                let others = self.summed_resources().into_iter().filter(|&it| it != resource);
                let fitting = others.map(|it| self.gauge(kind, it).most_tasks(self.size));
                let most = fitting.chain(limits.max_stops).fold(self.size, usize::min);
                self.summed(resource, most as Cost, &|site| (site < self.size).into())
            }
            Resource::Cost(cap) => {
                let most = Some(self.scaled(cap - 1)).filter(|&it| it < HIGHEST_PRICE);
                self.summed(resource, most.unwrap_or(NO_WAY / 2), &|_| 0)
            }
            Resource::Work => {
                let cost_is_time = tariff.is_plain()
                    && tariff.durations.is_none()
                    && tariff.travel_factor == 1.0
                    && tariff.service_rate >= 1.0
                    && tariff.time_table().is_some();
                let most = [limits.max_duration, limits.max_route.filter(|_| cost_is_time)]
                    .map(|it| problem.time_scale().allowed(it, LENIENT));
                self.summed(
                    resource,
                    most[0].min(most[1]).min(closes - opens).min(NO_WAY / 2),
                    &service,
                )
            }
            Resource::Time => {
                let demand = |site: usize| {
                    let (task, own) = (Node::new(site), service(site));
                    let [from, until] = self.role(site).map_or([opens, closes], |_| {
                        let outer = problem.outer_window(task, own, LENIENT);
                        let ride = problem.within_ride(task, &tariff, LENIENT).unwrap_or(outer);
                        let [from, until] = [outer[0].max(ride[0]), outer[1].min(ride[1])];
                        [
                            from,
                            until
                                + problem.time_units(
                                    problem.setup_time(task, &tariff).to_f64(),
                                    LENIENT,
                                ),
                        ]
                    });
                    Demand { from, until: until.min(closes), own }
                };
                Gauge {
                    resource,
                    first: opens,
                    last: closes,
                    by_site: (0..self.places.len()).map(demand).collect(),
                }
            }
        }
    }
}

/// How many of the `uses` fit into `room` at most.
pub(super) fn most_within(mut uses: Vec<Cost>, room: Cost) -> usize {
    uses.sort_unstable();
    let sums = uses.into_iter().scan(0, |sum: &mut Cost, own| {
        *sum = sum.saturating_add(own);
        Some(*sum)
    });
    sums.take_while(|&sum| sum <= room).count()
}

impl Kind<'_> {
    /// Whether it can have all of `resource` again, by a reload.
    pub(crate) fn is_renewed(&self, resource: Resource) -> bool {
        self.vehicle.limits.reload.is_some()
            && matches!(resource, Resource::Demand(_) | Resource::Pickup(_) | Resource::Handled(_))
    }
}
