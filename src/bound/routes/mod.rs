//! Bounds from whole routes, by column generation (Desrochers, Desrosiers and Solomon, 1992). Each task gets
//! a price. If no route costs less than the prices that it collects, no plan costs less than their sum.

mod floor;
mod master;
mod pricing;

use std::time::Duration;

use self::master::{Master, Row};
use self::pricing::{Pass, Pricer};
use crate::model::certificate::{Argument, Evidence, Resource, RoutePrices};
use crate::model::{Budget, Cost, Legs, NodeRoute};
use crate::proof::Fate;
use crate::proof::route_relaxation::{Arc, Gauge, HIGHEST_PRICE, NO_WAY, RouteRelaxation};

/// In a counted run, the work that takes about as long as one of the search's iterations.
const WORK_PER_ITERATION: u64 = 200;
/// With less time for each arc and each task of a route, no exact pass would end.
const LEAST_NANOS: u64 = 200;
/// With less for each arc, not even the relaxation is made.
const FLOOR_TIME: Duration = Duration::from_nanos(400);
/// The arcs out of and into each task that the first passes try.
const NEAR_ARCS: usize = 10;
/// How far the prices first move, as a share of themselves.
const FIRST_STEP: f64 = 0.1;
/// The step shrinks by this whenever the prices' sum moves by less than that share of the plan.
const SHRINK: f64 = 0.9;
const LEAST_RISE: f64 = 0.0005;
/// The prices are settled if routes beat them by less than this share of the plan.
const SETTLED_LOSS: f64 = 0.002;
/// A task's first price, as a share of what it costs in the plan.
const FIRST_PRICE: f64 = 0.7;
/// How fast a vehicle's price moves, beside a task's.
const PACE_OF_VEHICLES: f64 = 0.3;
/// Over the columns, in each step.
const SWEEPS: usize = 40;
/// It is halved where routes are too many, down to the second.
const MEMORY: [usize; 2] = [8, 2];
/// After this share of the time, an exact pass on near arcs is tried. If one on all arcs would then need more than the
/// second, the routes are relaxed further.
const PROBE_AFTER: f64 = 0.03;
const LONGEST_WHOLE: f64 = 0.5;
/// That takes about as many times as long as there are tasks for each of these.
const TASKS_PER_NEAR: f64 = 16.0;
/// A resource is kept if the plan's routes use this share of it.
const LEAST_USE: f64 = 0.6;

/// How much of the time, or of the work, is used up.
struct Meter<'a> {
    budget: &'a Budget,
    began: Duration,
    time: Option<Duration>,
    work: u64,
}

impl Meter<'_> {
    fn share(&self, work: u64) -> f64 {
        match self.time {
            _ if self.budget.is_halted() => f64::INFINITY,
            Some(time) => (self.budget.elapsed() - self.began).div_duration_f64(time),
            None => work as f64 / self.work as f64,
        }
    }
}

struct Generation<'a> {
    relaxed: &'a RouteRelaxation<'a>,
    master: Master,
    pricer: Pricer<'a>,
    prices: RoutePrices,
    /// By kind of vehicle, one for each resource.
    gauges: Vec<Vec<Gauge>>,
}

/// For the total of the plans in which the jobs have these `fates`. `plan` is a good one, in fleet order. It gives
/// up where it could not pass the bound that is `known`.
pub(crate) fn route_bound(
    legs: &Legs,
    fates: &[Fate],
    plan: &[NodeRoute],
    known: Cost,
    budget: &Budget,
) -> Option<Argument> {
    let work = budget.iterations_left().unwrap_or(0).saturating_mul(WORK_PER_ITERATION);
    let meter = Meter { budget, began: budget.elapsed(), time: budget.time_left(), work };
    let cells = legs.problem.stops.len().pow(2) as u64;
    let per_route =
        legs.problem.stops.len() / plan.iter().filter(|it| !it.stops.is_empty()).count().max(1);
    let needed = Duration::from_nanos(LEAST_NANOS * cells * per_route.clamp(2, 30) as u64);
    let is_ample = meter.time.map_or(work > 20 * cells, |time| time > needed);
    let has_floor = meter.time.map_or(is_ample, |time| time > FLOOR_TIME.mul_f64(cells as f64));
    let relaxed = has_floor.then(|| RouteRelaxation::new(legs, fates))??;
    let fewest = relaxed.fewest_routes();
    let mut best = floor::floor(&relaxed, fewest);
    let routes = Vec::from_iter(plan.iter().enumerate().filter_map(|(index, route)| {
        let vehicle = legs.problem.vehicles.get(index).unwrap_or(&legs.problem.vehicles[0]);
        let tasks = Vec::from_iter(
            route
                .stops
                .iter()
                .map(|it| it.index() as u32)
                .filter(|&it| (it as usize) < relaxed.size),
        );
        let is_own = |it: &crate::proof::route_relaxation::Kind| {
            (it.vehicle.start, it.vehicle.end, &it.vehicle.limits)
                == (vehicle.start, vehicle.end, &vehicle.limits)
        };
        Some((relaxed.kinds.iter().position(is_own)?, tasks)).filter(|it| !it.1.is_empty())
    }));
    let Some(resources) = binding_resources(&relaxed, &routes).filter(|_| is_ample) else {
        return Some(best);
    };
    let mut generation = Generation::new(&relaxed, &routes, resources, fewest);
    let (value, known) = (
        routes
            .iter()
            .map(|it| arcs_of(&relaxed, it).map(|it| it.cost as f64).sum::<f64>())
            .sum::<f64>(),
        relaxed.scaled(known) as f64,
    );
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut step, mut calm, mut promised) = (FIRST_STEP, 0, 0.0);
    // The shares of the time that a pass on near arcs takes and one on all, and when the next of the first is due.
    let (mut near, mut whole, mut due) = (None::<f64>, None::<f64>, PROBE_AFTER);
    let whole_per_near = (relaxed.size as f64 / TASKS_PER_NEAR).max(4.0);
    for round in 0usize.. {
        let began = meter.share(generation.work());
        let reserve = whole.unwrap_or(near.map_or(0.0, |it| whole_per_near * it)).min(0.5);
        let pass = match calm {
            _ if near.is_some() && began + 1.6 * reserve + PROBE_AFTER > 1.0 => Pass::Whole,
            4.. => Pass::Whole,
            _ if calm >= 2 || began > due => Pass::Near,
            _ if calm == 1 || round % 2 == 1 => Pass::Wide,
            _ => Pass::Rough,
        };
        // The prices come to rest as the time runs out.
        step = step.min(FIRST_STEP * (1.0 - began - reserve).max(0.1).powi(2));
        generation.step(step * if pass == Pass::Whole { 0.1 } else { 1.0 }, &mut rng);
        let longest = match near {
            _ if generation.prices.memory == MEMORY[1] => 1.0,
            None => LONGEST_WHOLE / whole_per_near,
            Some(_) => 0.15,
        };
        let (most, spent) = (
            if pass == Pass::Near { (began + longest).min(1.0) } else { 1.0 },
            generation.master.work,
        );
        let Some(least) = generation.price(pass, &|work| meter.share(work + spent) > most) else {
            if most >= 1.0 {
                break;
            }
            generation.weaken();
            (near, calm, step, due) = (None, 0, FIRST_STEP / 2.0, most + PROBE_AFTER);
            continue;
        };
        let (promise, loss) =
            (generation.master.promise(), -least.iter().map(|&it| it as f64).sum::<f64>());
        let ended = meter.share(generation.work());
        if pass == Pass::Near {
            (near, due) = (Some(ended - began), 2.0 * ended - began);
        } else if pass == Pass::Whole {
            let evidence = Evidence::Routes(generation.prices.clone());
            best = best.or_stronger(Argument {
                bound: relaxed.bound(&generation.prices, fewest, &least),
                evidence,
            });
            whole = Some(ended - began);
        }
        let rise = (promise - std::mem::replace(&mut promised, promise)) / value;
        step *= if rise.abs() < LEAST_RISE { SHRINK } else { 1.0 };
        let is_settled = loss < SETTLED_LOSS * value && rise.abs() < 1e-4;
        calm = if is_settled && pass != Pass::Whole { calm + 1 } else { 0 };
        let is_done =
            pass == Pass::Whole && (is_settled && loss < 2e-5 * value || 2.0 * ended - began > 1.0);
        if is_done || ended >= 1.0 || promise < known && (calm > 0 || ended > 0.3) {
            break;
        }
    }
    Some(best)
}

/// A kind of vehicle, and its tasks.
type Route = (usize, Vec<u32>);

fn arcs_of<'a>(
    relaxed: &'a RouteRelaxation,
    (kind, tasks): &'a Route,
) -> impl Iterator<Item = Arc> + 'a {
    let (kind, [first, last]) =
        (&relaxed.kinds[*kind], [tasks[0], tasks[tasks.len() - 1]].map(|it| it as usize));
    let between = tasks
        .windows(2)
        .map(|leg| relaxed.tables[kind.table][leg[0] as usize * relaxed.size + leg[1] as usize]);
    [kind.starts[first]].into_iter().chain(between).chain([kind.ends[last]])
}

/// The plan that the prices start from may be invalid.
fn keeps(relaxed: &RouteRelaxation, route: &Route, gauge: &Gauge) -> bool {
    let after = |level, (arc, &task): (Arc, &u32)| gauge.after(level, arc, task as usize);
    arcs_of(relaxed, route).zip(&route.1).try_fold(gauge.first, after).is_some()
}

/// The one or two that bind the `routes` most. The first is one that every task uses.
fn binding_resources(relaxed: &RouteRelaxation, routes: &[Route]) -> Option<Vec<Resource>> {
    let rate = |resource: Resource| {
        let gauges = Vec::from_iter(relaxed.kinds.iter().map(|kind| relaxed.gauge(kind, resource)));
        let used = |route: &Route| {
            let gauge = &gauges[route.0];
            let own = route.1.iter().map(|&it| gauge.by_task[it as usize].own).sum();
            arcs_of(relaxed, route).fold(own, |level, arc| gauge.arriving(level, arc)) as f64
                / (gauge.last - gauge.first).max(1) as f64
        };
        let mut share = routes.iter().map(used).sum::<f64>() / routes.len() as f64;
        let gauge = &gauges[0];
        if resource == Resource::Time {
            // Windows bind by how much of the day they close.
            let open = gauge.by_task.iter().map(|it| {
                (it.until - it.from.max(gauge.first)) as f64
                    / (gauge.last - gauge.first).max(1) as f64
            });
            share = share.max(2.0 * (1.0 - open.sum::<f64>() / relaxed.size as f64));
        }
        let grows = gauge.counts_travel
            || 10 * gauge.by_task.iter().filter(|it| it.own == 0).count() <= relaxed.size;
        (share, grows && gauges.iter().all(|it| it.last < NO_WAY / 2), resource)
    };
    let mut all =
        Vec::from_iter(relaxed.resources().into_iter().map(rate).filter(|it| it.0 >= LEAST_USE));
    all.sort_by(|one, other| other.0.total_cmp(&one.0));
    let first = all.iter().find(|it| it.1)?.2;
    let is_time = |it: Resource| matches!(it, Resource::Time | Resource::Work);
    let second =
        all.iter().map(|it| it.2).find(|&it| it != first && !(is_time(it) && is_time(first)));
    Some([first].into_iter().chain(second).collect())
}

impl<'a> Generation<'a> {
    /// The rows are the tasks, the kinds of vehicle, and the count of routes.
    fn new(
        relaxed: &'a RouteRelaxation<'a>,
        routes: &[Route],
        resources: Vec<Resource>,
        fewest: usize,
    ) -> Self {
        let gauges = Vec::from_iter(
            relaxed
                .kinds
                .iter()
                .map(|kind| Vec::from_iter(resources.iter().map(|&it| relaxed.gauge(kind, it)))),
        );
        let (size, highest) = (relaxed.size, HIGHEST_PRICE as f64);
        // Each route's cost is shared out by the arcs beside its tasks, and by what they use.
        let mut prices = vec![0.0; size];
        for route in routes.iter().filter(|it| arcs_of(relaxed, it).all(|it| it.cost < NO_WAY)) {
            let costs = Vec::from_iter(arcs_of(relaxed, route).map(|it| it.cost as f64));
            let own = |task: u32| gauges[route.0][0].by_task[task as usize].own as f64 + 1.0;
            let (outer, all) =
                (costs[0] + costs[costs.len() - 1], route.1.iter().map(|&it| own(it)).sum::<f64>());
            let inner = |place: usize| {
                if place == 0 || place + 1 == costs.len() { 0.0 } else { costs[place] / 2.0 }
            };
            for (place, &task) in route.1.iter().enumerate() {
                prices[relaxed.rows[task as usize]] =
                    FIRST_PRICE * (inner(place) + inner(place + 1) + outer * own(task) / all);
            }
        }
        let mean = (prices.iter().sum::<f64>() / size as f64).max(1.0);
        let of_tasks = prices.iter().enumerate().map(|(task, &price)| {
            let (need, cap) = (f64::from(relaxed.rows[task] == task), relaxed.caps[task] as f64);
            Row { price: price.min(cap), need, range: [-highest, cap], pace: price.midpoint(mean) }
        });
        let pace = mean * PACE_OF_VEHICLES;
        let of_kinds = relaxed.kinds.iter().map(|it| Row {
            price: 0.0,
            need: it.count as f64,
            range: [-highest, it.idle as f64],
            pace,
        });
        let of_routes = Row { price: 0.0, need: fewest as f64, range: [0.0, highest], pace };
        let master = Master::new(of_tasks.chain(of_kinds).chain([of_routes]).collect());
        let prices = RoutePrices {
            resources,
            memory: MEMORY[0],
            tasks: Vec::new(),
            kinds: Vec::new(),
            route: 0,
        };
        let mut generation = Self {
            relaxed,
            master,
            pricer: Pricer::new(relaxed, near_arcs(relaxed, &gauges[0])),
            prices,
            gauges,
        };
        for route in routes {
            if generation.gauges[route.0].iter().all(|gauge| keeps(relaxed, route, gauge)) {
                generation.add(route);
            }
        }
        generation
    }

    fn work(&self) -> u64 {
        self.master.work + self.pricer.work
    }

    fn add(&mut self, route: &Route) {
        let relaxed = self.relaxed;
        for leg in route.1.windows(2) {
            let heads = &mut self.pricer.arcs[leg[0] as usize];
            heads.extend((!heads.contains(&leg[1])).then_some(leg[1]));
        }
        let rows = route
            .1
            .iter()
            .map(|&task| relaxed.rows[task as usize])
            .chain([route.0, relaxed.kinds.len()].map(|it| relaxed.size + it));
        self.master.add(
            rows.map(|it| it as u32).collect(),
            arcs_of(relaxed, route).map(|it| it.cost as f64).sum(),
        );
    }

    fn step(&mut self, step: f64, rng: &mut fastrand::Rng) {
        self.master.step(step, SWEEPS, rng);
        let mut all = self.master.prices().map(|it| it.floor() as Cost);
        self.prices.tasks = all.by_ref().take(self.relaxed.size).collect();
        self.prices.kinds = all.by_ref().take(self.relaxed.kinds.len()).collect();
        self.prices.route = all.sum();
    }

    /// Adds the routes that beat the prices. Gives, by their last task, by how much.
    fn price(&mut self, pass: Pass, is_over: &dyn Fn(u64) -> bool) -> Option<Vec<Cost>> {
        let mut least = vec![0; self.relaxed.size];
        for kind in 0..self.gauges.len() {
            let found =
                self.pricer.price(pass, (kind, &self.gauges[kind]), &self.prices, is_over)?;
            for (least, found) in
                least.iter_mut().zip(found).filter_map(|(least, found)| Some((least, found?)))
            {
                *least = found.reduced_cost.min(*least);
                self.add(&(kind, found.tasks));
            }
        }
        Some(least)
    }

    /// Makes the routes more, and quicker to price.
    fn weaken(&mut self) {
        if self.prices.resources.len() == 2 {
            self.prices.resources.pop();
            self.gauges.iter_mut().for_each(|own| own.truncate(1));
        } else {
            self.prices.memory /= 2;
        }
    }
}

/// By task, the heads of the cheapest arcs out of it and into them that the `gauges` allow.
fn near_arcs(relaxed: &RouteRelaxation, gauges: &[Gauge]) -> Vec<Vec<u32>> {
    let (size, mut arcs) = (relaxed.size, vec![Vec::new(); relaxed.size]);
    let cost = |[from, to]: [usize; 2]| {
        let arc = relaxed.tables[0][from * size + to];
        let is_open = |it: &Gauge| {
            it.after(it.by_task[from].from.max(it.first) + it.by_task[from].own, arc, to).is_some()
        };
        (arc.cost < NO_WAY && gauges.iter().all(is_open)).then_some((arc.cost, [from, to]))
    };
    for (task, is_out) in (0..size).flat_map(|task| [(task, true), (task, false)]) {
        let mut all = Vec::from_iter(
            (0..size).filter_map(|other| cost(if is_out { [task, other] } else { [other, task] })),
        );
        (all.len() > NEAR_ARCS).then(|| all.select_nth_unstable(NEAR_ARCS));
        all.iter().take(NEAR_ARCS).for_each(|&(_, [from, to])| arcs[from].push(to as u32));
    }
    arcs.iter_mut().for_each(|heads| (heads.sort_unstable(), heads.dedup()).0);
    arcs
}
