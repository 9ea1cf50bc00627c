//! The routes that a bound from whole routes speaks of, in whole numbers that are rounded in the plans'
//! favour. Every valid route, less its reloads, is one of them at no higher cost.
//!
//! They keep skills, forbidden legs, and one or two [`Resource`]s. They may come back to a task once it
//! is forgotten, as *ng-routes* do (Baldacci, Mingozzi and Roberti, 2011).

use std::collections::BTreeMap;

use super::Fate;
use crate::model::certificate::{Resource, RoutePrices};
use crate::model::{
    Cost, Ends, FleetVehicle, Keys, Legs, Location, Node, Problem, Role, Rounding, Tariff,
    UNLIMITED, rated,
};

/// These are part of the certificates' format.
pub(crate) const MOST_TASKS: usize = 1200;
pub(crate) const MOST_REMEMBERED: usize = 16;
const MOST_KINDS: usize = 64;
const MOST_TABLES: usize = 8;
/// The dearest leg has about so many bits, which leaves room for fractions and for long sums.
const COST_BITS: i32 = 30;
pub(crate) const HIGHEST_PRICE: Cost = 1 << 42;
pub(crate) const NO_WAY: Cost = 1 << 58;

const LENIENT: Rounding = Rounding::Lenient;

/// With the setup and the service at its head.
#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub(crate) cost: Cost,
    /// Without the service.
    pub(crate) time: Cost,
}

/// A resource's level is raised to `from`, must then be at most `until`, and grows by `own`.
#[derive(Clone, Copy)]
pub(crate) struct Demand {
    pub(crate) from: Cost,
    pub(crate) until: Cost,
    pub(crate) own: Cost,
}

/// One resource, for one kind of vehicle.
#[derive(Clone)]
pub(crate) struct Gauge {
    /// Whether the legs' times add to it.
    pub(crate) counts_travel: bool,
    pub(crate) first: Cost,
    pub(crate) last: Cost,
    pub(crate) by_task: Vec<Demand>,
}

pub(crate) struct Kind<'a> {
    pub(crate) vehicle: &'a FleetVehicle,
    pub(crate) count: usize,
    pub(crate) table: usize,
    /// By task. A start has the fixed cost, and is no way to a task that it may not serve.
    pub(crate) starts: Vec<Arc>,
    pub(crate) ends: Vec<Arc>,
    pub(crate) allows: Vec<bool>,
    pub(crate) idle: Cost,
    pub(crate) fixed: Cost,
}

pub(crate) struct RouteRelaxation<'a> {
    problem: &'a Problem,
    pub(crate) size: usize,
    /// Costs are multiplied by 2 to this power.
    shift: i32,
    /// Each has a row for each task.
    pub(crate) tables: Vec<Vec<Arc>>,
    pub(crate) kinds: Vec<Kind<'a>>,
    /// By task, the one whose price it collects: itself, or the first of its group.
    pub(crate) rows: Vec<usize>,
    /// By task, the highest price that it may have.
    pub(crate) caps: Vec<Cost>,
    /// By task, the nearest others.
    pub(crate) near: Vec<Vec<usize>>,
    is_served: Vec<bool>,
}

impl Gauge {
    /// The level on leaving `task`, if it keeps the limit.
    #[inline(always)]
    pub(crate) fn after(&self, level: Cost, arc: Arc, task: usize) -> Option<Cost> {
        let Demand { from, until, own } = self.by_task[task];
        let level = self.arriving(level, arc).max(from);
        (level <= until).then_some(level + own)
    }

    #[inline(always)]
    pub(crate) fn arriving(&self, level: Cost, arc: Arc) -> Cost {
        level + if self.counts_travel { arc.time } else { 0 }
    }
}

impl<'a> RouteRelaxation<'a> {
    /// For the plans in which the jobs have these `fates`. `None` if the problem is too large.
    pub(crate) fn new(legs: &Legs<'a>, fates: &[Fate]) -> Option<Self> {
        let (problem, size) = (legs.problem, legs.problem.stops.len());
        let names_vehicles = problem.rules().of_tasks.vehicles;
        let mut fleet = BTreeMap::<_, (&FleetVehicle, usize)>::new();
        for it in problem.vehicles.iter().filter(|_| (1..=MOST_TASKS).contains(&size)) {
            let allows = Vec::from_iter(
                problem
                    .each_stop()
                    .filter(|_| names_vehicles)
                    .map(|task| problem.may_serve(task, it)),
            );
            fleet.entry((it.start, it.end, it.limits.words(), allows)).or_insert((it, 0)).1 += 1;
        }
        let dearest = fleet
            .values()
            .map(|it| problem.route_limits(it.0).fixed_cost >> 8)
            .fold(legs.dearest(), Cost::max);
        let shift = COST_BITS - dearest.max(1).ilog2() as i32;
        let (jobs, mut keys) = (problem.jobs(), Vec::new());
        let (tables, kinds, near) = Default::default();
        let first = |task: Node| {
            Some(&jobs[problem.job_of(task)])
                .filter(|it| it.is_group)
                .map_or(task, |it| it.tasks[0])
        };
        let is_served = Vec::from_iter(problem.each_stop().map(|it| {
            fates[problem.job_of(it)] == Fate::Served && !jobs[problem.job_of(it)].is_group
        }));
        let rows = problem.each_stop().map(|it| first(it).index()).collect();
        let mut relaxed =
            Self { problem, size, shift, tables, kinds, rows, caps: Vec::new(), near, is_served };
        let cap = |task: Node| {
            let job = &jobs[problem.job_of(task)];
            let prize = relaxed.scaled(problem.costs.scale().units(job.prize()))
                / if job.is_group { 1 } else { job.tasks.len() as Cost };
            if fates[problem.job_of(task)] == Fate::Served { HIGHEST_PRICE } else { prize }
        };
        relaxed.caps = problem.each_stop().map(cap).collect();
        for &(vehicle, count) in fleet.values().filter(|_| fleet.len() <= MOST_KINDS) {
            let (tariff, reloads) =
                (problem.tariff(vehicle), Vec::from_iter(vehicle.limits.reload_places()));
            let key = (
                tariff.key(),
                [tariff.service_factor, tariff.service_rate].map(f64::to_bits),
                tariff.skills,
                reloads.clone(),
            );
            let table = keys.iter().position(|it| *it == key).unwrap_or(keys.len());
            if table == keys.len() {
                let own = relaxed.table(legs, &tariff, &reloads);
                relaxed.tables.push(Some(own).filter(|_| table < MOST_TABLES)?);
                keys.push(key);
            }
            let count = if problem.auto_vehicles { size } else { count };
            relaxed.kinds.push(relaxed.kind(legs, vehicle, count, table));
        }
        let table = relaxed.tables.first()?;
        let nearest = |task: usize| {
            let mut others = Vec::from_iter(
                (0..size)
                    .filter(|&it| it != task)
                    .map(|it| (table[task * size + it].cost + table[it * size + task].cost, it)),
            );
            (others.len() > MOST_REMEMBERED).then(|| others.select_nth_unstable(MOST_REMEMBERED));
            others.truncate(MOST_REMEMBERED);
            others.sort_unstable();
            others.into_iter().map(|it| it.1).collect()
        };
        relaxed.near = (0..size).map(nearest).collect();
        Some(relaxed)
    }

    /// So many of the problem's units, in its own. None is above the highest price.
    pub(crate) fn scaled(&self, units: Cost) -> Cost {
        (i128::from(units) << self.shift.max(0) >> (-self.shift).max(0)).min(HIGHEST_PRICE.into())
            as Cost
    }

    /// The cost and the time of so much work.
    fn work(&self, tariff: &Tariff, time: crate::model::Amount) -> Arc {
        let cost = self
            .problem
            .costs
            .scale()
            .units(rated(time.to_f64(), tariff.service_rate + tariff.duration_rate));
        Arc { cost: self.scaled(cost), time: self.problem.time_units(time.to_f64(), LENIENT) }
    }

    /// By task, what its service costs, and its setup.
    fn works(&self, tariff: &Tariff) -> Vec<(Cost, Arc)> {
        let problem = self.problem;
        problem
            .each_stop()
            .map(|it| {
                (
                    self.work(tariff, problem.work_time(it, tariff, false)).cost,
                    self.work(tariff, problem.setup_time(it, tariff)),
                )
            })
            .collect()
    }

    fn arc(
        &self,
        legs: &Legs,
        tariff: &Tariff,
        ends: (Option<Location>, Option<Location>),
        (service, setup): (Cost, Arc),
    ) -> Arc {
        let setup = if ends.0 == ends.1 { Arc { cost: 0, time: 0 } } else { setup };
        let leg = legs.between(tariff, ends, (LENIENT, None));
        leg.map_or(Arc { cost: NO_WAY, time: NO_WAY }, |leg| Arc {
            cost: self.scaled(leg.cost) + setup.cost + service,
            time: leg.time.min(NO_WAY) + setup.time,
        })
    }

    /// A leg may pass through one of the `reloads`.
    fn table(&self, legs: &Legs, tariff: &Tariff, reloads: &[Location]) -> Vec<Arc> {
        let (stops, works, none) =
            (&self.problem.stops, self.works(tariff), (0, Arc { cost: 0, time: 0 }));
        let arc = |from: Location, to: usize| {
            self.arc(legs, tariff, (Some(from), Some(stops[to])), works[to])
        };
        let best = |from: usize, to: usize| {
            let by_reload = reloads.iter().map(|&at| {
                [self.arc(legs, tariff, (Some(stops[from]), Some(at)), none), arc(at, to)]
            });
            let is_backwards =
                self.problem.role(Node::new(from)) == Role::Delivery && to + 1 == from;
            let direct = if from == to || is_backwards {
                return Arc { cost: NO_WAY, time: NO_WAY };
            } else {
                arc(stops[from], to)
            };
            by_reload.fold(direct, |best, [there, on]| Arc {
                cost: best.cost.min(there.cost + on.cost),
                time: best.time.min(there.time + on.time),
            })
        };
        (0..self.size).flat_map(|from| (0..self.size).map(move |to| best(from, to))).collect()
    }

    fn kind(&self, legs: &Legs, vehicle: &'a FleetVehicle, count: usize, table: usize) -> Kind<'a> {
        let (problem, tariff, none) =
            (self.problem, self.problem.tariff(vehicle), (0, Arc { cost: 0, time: 0 }));
        let no_way = Arc { cost: NO_WAY, time: NO_WAY };
        let ends = std::collections::BTreeSet::from_iter(
            problem
                .vehicles
                .iter()
                .filter(|_| problem.ends == Ends::Unpaired)
                .chain([vehicle])
                .map(|it| it.end),
        );
        let home = |from: Option<Location>| {
            let each = ends.iter().map(|&end| self.arc(legs, &tariff, (from, end), none));
            each.fold(no_way, |best, it| Arc {
                cost: best.cost.min(it.cost),
                time: best.time.min(it.time),
            })
        };
        let (fixed, works) =
            (self.scaled(problem.route_limits(vehicle).fixed_cost), self.works(&tariff));
        let allows = Vec::from_iter(problem.each_stop().map(|it| problem.may_serve(it, vehicle)));
        let start = |task: Node| {
            let arc =
                self.arc(legs, &tariff, (vehicle.start, Some(problem.stops[task])), works[task]);
            if allows[task] && problem.role(task) != Role::Delivery {
                Arc { cost: arc.cost + fixed, ..arc }
            } else {
                no_way
            }
        };
        let end = |task: Node| {
            if problem.role(task) == Role::Pickup {
                no_way
            } else {
                home(Some(problem.stops[task]))
            }
        };
        let idle = match vehicle.limits.min_stops {
            Some(1..) if !problem.auto_vehicles => HIGHEST_PRICE,
            _ if problem.stays_if_idle(vehicle) || problem.auto_vehicles => 0,
            _ => home(vehicle.start).cost.min(HIGHEST_PRICE),
        };
        Kind {
            vehicle,
            count,
            table,
            starts: problem.each_stop().map(start).collect(),
            ends: problem.each_stop().map(end).collect(),
            allows,
            idle,
            fixed,
        }
    }

    /// Those that the problem has.
    pub(crate) fn resources(&self) -> Vec<Resource> {
        let loads = (0..self.problem.kinds_of_load)
            .flat_map(|kind| [Resource::Demand(kind), Resource::Pickup(kind)]);
        let times =
            [Resource::Time, Resource::Work].into_iter().filter(|_| self.problem.times.is_some());
        times.chain(loads).chain([Resource::Stops]).collect()
    }

    pub(crate) fn gauge(&self, kind: &Kind, resource: Resource) -> Gauge {
        let (problem, limits, tariff) =
            (self.problem, &kind.vehicle.limits, self.problem.tariff(kind.vehicle));
        let service =
            |task| problem.time_units(problem.work_time(task, &tariff, false).to_f64(), LENIENT);
        let hours = problem.hours(kind.vehicle);
        let [opens, closes] = problem.window_units(hours, LENIENT);
        let summed = |counts_travel, last: Cost, own: &dyn Fn(Node) -> Cost| {
            let by_task = problem
                .each_stop()
                .map(own)
                .map(|own| Demand { from: 0, until: last - own, own })
                .collect();
            Gauge { counts_travel, first: 0, last, by_task }
        };
        let load = |of: usize, is_brought: bool| {
            let most = if limits.reload.is_some() {
                UNLIMITED
            } else {
                problem.load_scale.allowed(limits.capacity(of), LENIENT)
            };
            let own = |task| {
                Some(problem.handling(task, of))
                    .filter(|_| problem.role(task) == Role::Stop)
                    .map_or(0.0, |it| if is_brought { it.brought } else { it.on })
            };
            summed(false, most.min(NO_WAY / 2), &|task| {
                problem.load_scale.spent(own(task), LENIENT)
            })
        };
        match resource {
            Resource::Demand(of) => load(of, true),
            Resource::Pickup(of) => load(of, false),
            Resource::Stops => {
                summed(false, limits.max_stops.unwrap_or(self.size).min(self.size) as Cost, &|_| 1)
            }
            Resource::Work => {
                let cost_is_time = tariff.is_plain()
                    && tariff.durations.is_none()
                    && tariff.travel_factor == 1.0
                    && tariff.service_rate >= 1.0
                    && tariff.time_table().is_some();
                let most = [limits.max_duration, limits.max_route.filter(|_| cost_is_time)]
                    .map(|it| problem.time_scale().allowed(it, LENIENT));
                summed(true, most[0].min(most[1]).min(closes - opens), &service)
            }
            Resource::Time => {
                let demand = |task: Node| {
                    let ([from, until], setup) = (
                        problem.outer_window(task, service(task), LENIENT),
                        problem.setup_time(task, &tariff),
                    );
                    Demand {
                        from,
                        until: (until + problem.time_units(setup.to_f64(), LENIENT)).min(closes),
                        own: service(task),
                    }
                };
                Gauge {
                    counts_travel: true,
                    first: opens,
                    last: closes,
                    by_task: problem.each_stop().map(demand).collect(),
                }
            }
        }
    }

    /// How much of `resource` each served task takes at least, and what each vehicle has, from the most down.
    pub(crate) fn supply(&self, resource: Resource) -> (Vec<i128>, Vec<Cost>) {
        let gauges =
            Vec::from_iter(self.kinds.iter().map(|kind| (kind, self.gauge(kind, resource))));
        let entries = Vec::from_iter(self.tables.iter().map(|table| {
            let rows = table.chunks(self.size).filter(|_| gauges[0].1.counts_travel);
            rows.fold(vec![NO_WAY; self.size], |least, row| {
                least.into_iter().zip(row).map(|(least, arc)| least.min(arc.time)).collect()
            })
        }));
        let least = |task: usize| {
            let own = |(kind, gauge): &(&Kind, Gauge)| {
                gauge.arriving(
                    gauge.by_task[task].own,
                    Arc { cost: 0, time: entries[kind.table][task].min(kind.starts[task].time) },
                )
            };
            gauges.iter().map(own).min().filter(|&it| it < NO_WAY).map_or(0, i128::from)
        };
        let mut each = Vec::from_iter(
            gauges.iter().flat_map(|(kind, gauge)| vec![gauge.last - gauge.first; kind.count]),
        );
        each.sort_unstable_by(|one, other| other.cmp(one));
        ((0..self.size).filter(|&it| self.is_served[it]).map(least).collect(), each)
    }

    /// No plan has fewer vehicles at work.
    pub(crate) fn fewest_routes(&self) -> usize {
        let needed = |resource| {
            let (needs, each) = self.supply(resource);
            let mut left: i128 = needs.into_iter().sum();
            each.into_iter().take_while(|&own| (left > 0, left -= i128::from(own)).0).count()
        };
        self.summed_resources().map(needed).max().unwrap_or(0)
    }

    /// Those whose use by a route is the sum of that by its tasks.
    pub(crate) fn summed_resources(&self) -> impl Iterator<Item = Resource> {
        self.resources().into_iter().filter(|&it| it != Resource::Time)
    }

    /// Whether a route of this `kind`, which collects `own`, costs more than all the prices together.
    pub(crate) fn is_too_dear(&self, kind: &Kind, own: Cost, prices: &RoutePrices) -> bool {
        let all: Cost = prices.tasks.iter().map(|&price| price.max(0)).sum();
        kind.starts.iter().all(|start| start.cost >= own + all)
    }

    /// The bound, in the problem's units. `least` has by task the least that a route which ends with it
    /// costs beyond the `prices` that it collects. No two routes of a plan end with the same task.
    pub(crate) fn bound(&self, prices: &RoutePrices, fewest_routes: usize, least: &[Cost]) -> Cost {
        let mut gains = Vec::from_iter(least.iter().map(|&it| i128::from(it.min(0))));
        gains.sort_unstable();
        let of_tasks =
            (0..self.size).filter(|&it| self.rows[it] == it).map(|it| i128::from(prices.tasks[it]));
        let of_kinds = self
            .kinds
            .iter()
            .zip(&prices.kinds)
            .map(|(kind, &price)| kind.count as i128 * i128::from(price));
        let gains = gains.into_iter().take(self.kinds.iter().map(|it| it.count).sum());
        let sum = (of_tasks.chain(of_kinds).chain(gains).sum::<i128>()
            + fewest_routes as i128 * i128::from(prices.route))
        .max(0);
        // A plan's value is a whole number of units.
        let units = if self.shift > 0 {
            (sum + (1 << self.shift) - 1) >> self.shift
        } else {
            sum << -self.shift
        };
        units.min(UNLIMITED.into()) as Cost
    }
}
