//! The routes that a bound from whole routes speaks of, in whole numbers that are rounded in the plans'
//! favour. Every valid route is one of them, at no higher cost.
//!
//! They keep skills, forbidden legs, and one [`Resource`](crate::model::certificate::Resource). They may come back
//! to a task once it is forgotten, as *ng-routes* do (Baldacci, Mingozzi and Roberti, 2011). Their *sites* are the
//! tasks, and then the places where any vehicle may reload.

mod charges;
mod gauge;
mod needs;

use std::collections::{BTreeMap, BTreeSet};

pub(crate) use self::charges::{Charges, TallyRanges};
pub(crate) use self::gauge::Gauge;
pub(crate) use self::needs::Needs;
use super::Fate;
use crate::model::{
    Amount, Cost, Ends, FleetVehicle, Keys, Legs, Location, Node, Problem, Role, Rounding, Tariff,
    rated,
};

/// These are part of the certificates' format.
pub(crate) const MOST_TASKS: usize = 1200;
pub(crate) const MOST_REMEMBERED: usize = 12;
const MOST_RELOAD_PLACES: usize = 100;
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

impl Arc {
    const FREE: Self = Self { cost: 0, time: 0 };
    const NONE: Self = Self { cost: NO_WAY, time: NO_WAY };
}

pub(crate) struct Kind<'a> {
    pub(crate) vehicle: &'a FleetVehicle,
    /// Their places in the fleet, and how many there may be.
    pub(crate) members: Vec<usize>,
    pub(crate) count: usize,
    pub(crate) table: usize,
    /// By site. A start has the fixed cost, and is no way to a task that it may not serve.
    pub(crate) starts: Vec<Arc>,
    pub(crate) ends: Vec<Arc>,
    pub(crate) allows: Vec<bool>,
    /// [`HIGHEST_PRICE`] if it must work.
    pub(crate) idle: Cost,
    pub(crate) fixed: Cost,
}

impl Kind<'_> {
    pub(crate) fn idle_drive(&self) -> Option<Cost> {
        Some(self.idle).filter(|&it| it < HIGHEST_PRICE)
    }
}

pub(crate) struct RouteRelaxation<'a> {
    pub(crate) problem: &'a Problem,
    /// How many tasks there are.
    pub(crate) size: usize,
    /// By site.
    pub(crate) places: Vec<Location>,
    /// Costs are multiplied by 2 to this power.
    shift: i32,
    /// Each has a row for each site.
    pub(crate) tables: Vec<Vec<Arc>>,
    pub(crate) kinds: Vec<Kind<'a>>,
    /// By site, the one that it counts as: itself, or the first of its group.
    pub(crate) leads: Vec<usize>,
    /// By task, the highest price that it may have. That is [`HIGHEST_PRICE`] where every plan serves it, or one of
    /// its group.
    pub(crate) caps: Vec<Cost>,
    is_served: Vec<bool>,
}

impl<'a> RouteRelaxation<'a> {
    /// For the plans in which the jobs have these `fates`. `None` if the problem is too large.
    pub(crate) fn new(legs: &Legs<'a>, fates: &[Fate]) -> Option<Self> {
        let (problem, size) = (legs.problem, legs.problem.stops.len());
        let reloads =
            BTreeSet::from_iter(problem.vehicles.iter().flat_map(|it| it.limits.reload_places()));
        if !(1..=MOST_TASKS).contains(&size) || reloads.len() > MOST_RELOAD_PLACES {
            return None;
        }
        let fleet = Some(alike(problem)).filter(|it| it.len() <= MOST_KINDS)?;
        let dearest = fleet
            .iter()
            .map(|it| problem.route_limits(it.0).fixed_cost >> 8)
            .fold(legs.dearest(), Cost::max);
        let jobs = problem.jobs();
        let lead = |task: Node| {
            Some(&jobs[problem.job_of(task)])
                .filter(|it| it.is_group)
                .map_or(task, |it| it.tasks[0])
                .index()
        };
        let mut relaxed = Self {
            problem,
            size,
            shift: COST_BITS - dearest.max(1).ilog2() as i32,
            leads: problem.each_stop().map(lead).chain(size..size + reloads.len()).collect(),
            places: problem.stops.iter().copied().chain(reloads).collect(),
            is_served: problem
                .each_stop()
                .map(|it| fates[problem.job_of(it)] == Fate::Served)
                .collect(),
            tables: Vec::new(),
            kinds: Vec::new(),
            caps: Vec::new(),
        };
        let cap = |task: Node| {
            let job = &jobs[problem.job_of(task)];
            let prize = relaxed.scaled(problem.costs.scale().units(job.prize()))
                / if job.is_group { 1 } else { job.tasks.len() as Cost };
            if relaxed.is_served[task] { HIGHEST_PRICE } else { prize }
        };
        relaxed.caps = problem.each_stop().map(cap).collect();
        let mut keys = Vec::new();
        for (vehicle, members) in fleet {
            let (tariff, reload) = (problem.tariff(vehicle), vehicle.limits.reload_service());
            let paces = [tariff.service_factor, tariff.service_rate, reload].map(f64::to_bits);
            let (key, works) =
                ((tariff.key(), paces, tariff.skills), relaxed.works(&tariff, reload));
            let table = keys.iter().position(|it| *it == key).unwrap_or(keys.len());
            if table == keys.len() {
                let own = (table < MOST_TABLES).then(|| relaxed.table(legs, &tariff, &works))?;
                relaxed.tables.push(own);
                keys.push(key);
            }
            relaxed.kinds.push(relaxed.kind(legs, (vehicle, members), table, &works));
        }
        Some(relaxed)
    }

    /// So many of the problem's units, in its own. None is above the highest price.
    pub(crate) fn scaled(&self, units: Cost) -> Cost {
        (i128::from(units) << self.shift.max(0) >> (-self.shift).max(0)).min(HIGHEST_PRICE.into())
            as Cost
    }

    /// What each task that a plan may leave out would then cost.
    pub(crate) fn prizes(&self) -> impl Iterator<Item = Cost> {
        self.caps.iter().zip(&self.is_served).filter(|it| !it.1).map(|it| *it.0)
    }

    /// How many of its own units one of the problem's is.
    pub(crate) fn unit(&self) -> f64 {
        f64::from(self.shift).exp2()
    }

    /// The arcs out of `site`, for a vehicle of this `kind`.
    pub(crate) fn arcs(&self, kind: &Kind, site: usize) -> &[Arc] {
        &self.tables[kind.table][site * self.places.len()..][..self.places.len()]
    }

    /// By site, what its service costs, and its setup. A `reload` takes so long.
    fn works(&self, tariff: &Tariff, reload: f64) -> Vec<(Cost, Arc)> {
        let problem = self.problem;
        let work = |time: Amount| {
            let cost = problem
                .costs
                .scale()
                .units(rated(time.to_f64(), tariff.service_rate + tariff.duration_rate));
            Arc { cost: self.scaled(cost), time: problem.time_units(time.to_f64(), LENIENT) }
        };
        let own = |it| {
            (work(problem.work_time(it, tariff, false)).cost, work(problem.setup_time(it, tariff)))
        };
        let mut works = Vec::from_iter(problem.each_stop().map(own));
        works.resize(self.places.len(), (work(Amount::of(reload)).cost, Arc::FREE));
        works
    }

    fn arc(
        &self,
        legs: &Legs,
        tariff: &Tariff,
        ends: (Option<Location>, Option<Location>),
        (service, setup): (Cost, Arc),
    ) -> Arc {
        let setup = if ends.0 == ends.1 { Arc::FREE } else { setup };
        legs.between(tariff, ends, (LENIENT, None)).map_or(Arc::NONE, |leg| Arc {
            cost: self.scaled(leg.cost) + setup.cost + service,
            time: leg.time.min(NO_WAY) + setup.time,
        })
    }

    fn role(&self, site: usize) -> Option<Role> {
        (site < self.size).then(|| self.problem.role(Node::new(site)))
    }

    fn table(&self, legs: &Legs, tariff: &Tariff, works: &[(Cost, Arc)]) -> Vec<Arc> {
        let (places, sites) = (&self.places, 0..self.places.len());
        let arc = |from: usize, to: usize| {
            let is_backwards = to + 1 == from && self.role(from) == Some(Role::Delivery);
            match self.leads[from] == self.leads[to] || is_backwards || from.min(to) >= self.size {
                true => Arc::NONE,
                false => self.arc(legs, tariff, (Some(places[from]), Some(places[to])), works[to]),
            }
        };
        sites.clone().flat_map(|from| sites.clone().map(move |to| arc(from, to))).collect()
    }

    fn kind(
        &self,
        legs: &Legs,
        (vehicle, members): (&'a FleetVehicle, Vec<usize>),
        table: usize,
        works: &[(Cost, Arc)],
    ) -> Kind<'a> {
        let (problem, tariff, sites) =
            (self.problem, self.problem.tariff(vehicle), 0..self.places.len());
        let others = problem.vehicles.iter().filter(|_| problem.ends == Ends::Unpaired);
        let ends = BTreeSet::from_iter(others.chain([vehicle]).map(|it| it.end));
        let home = |from: Option<Location>| {
            let each = ends.iter().map(|&end| self.arc(legs, &tariff, (from, end), (0, Arc::FREE)));
            each.fold(Arc::NONE, |best, it| Arc {
                cost: best.cost.min(it.cost),
                time: best.time.min(it.time),
            })
        };
        let fixed =
            problem.objective.choose(self.scaled(problem.route_limits(vehicle).fixed_cost), 0);
        let reloads = self.places[self.size..]
            .iter()
            .map(|&at| vehicle.limits.reload_places().any(|it| it == at));
        let allows = Vec::from_iter(
            problem.each_stop().map(|it| problem.may_serve(it, vehicle)).chain(reloads),
        );
        let start = |site: usize| match self.role(site) {
            Some(Role::Stop | Role::Pickup) if allows[site] => {
                let arc =
                    self.arc(legs, &tariff, (vehicle.start, Some(self.places[site])), works[site]);
                Arc { cost: arc.cost + fixed, ..arc }
            }
            _ => Arc::NONE,
        };
        let end = |site: usize| match self.role(site) {
            Some(Role::Stop | Role::Delivery) => home(Some(self.places[site])),
            _ => Arc::NONE,
        };
        let idle = match vehicle.limits.min_stops {
            Some(1..) if !problem.auto_vehicles => HIGHEST_PRICE,
            _ if problem.stays_if_idle(vehicle) || problem.auto_vehicles => 0,
            _ => home(vehicle.start).cost.min(HIGHEST_PRICE),
        };
        let (starts, ends) = (sites.clone().map(start).collect(), sites.map(end).collect());
        let count = if problem.auto_vehicles { self.size } else { members.len() };
        Kind { vehicle, members, count, table, starts, ends, allows, idle, fixed }
    }
}

/// One vehicle of each kind, and the places of all.
fn alike(problem: &Problem) -> Vec<(&FleetVehicle, Vec<usize>)> {
    let (mut fleet, names_vehicles) = (BTreeMap::new(), problem.rules().of_tasks.vehicles);
    for (place, it) in problem.vehicles.iter().enumerate() {
        let tasks = problem.each_stop().filter(|_| names_vehicles);
        let allows = Vec::from_iter(tasks.map(|task| problem.may_serve(task, it)));
        fleet
            .entry((it.start, it.end, it.limits.words(), allows))
            .or_insert((it, Vec::new()))
            .1
            .push(place);
    }
    fleet.into_values().collect()
}
