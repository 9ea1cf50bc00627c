//! Column generation: prices that beat the known routes, and routes that beat the prices, by turns.

use fastrand::Rng;

use super::master::Master;
use super::params::{
    FIRST_MEMORIES, LONGEST_CYCLE, NEAR_ARCS, NEW_MEMORIES, NEW_SETS, REACH, SEEDS, SWEEPS,
};
use super::pricing::{Pass, Pricer};
use super::resource;
use super::route::Route;
use super::rows::{Limit, Rows};
use super::sets::Flow;
use crate::model::Cost;
use crate::model::certificate::{
    Argument, Evidence, Resource, RoutePrices, RouteProof, RouteStep, Tally,
};
use crate::proof::route_relaxation::{Gauge, NO_WAY, Needs, RouteRelaxation, TallyRanges};

pub(super) struct Generation<'a> {
    pub(super) relaxed: &'a RouteRelaxation<'a>,
    needs: &'a Needs,
    pub(super) rows: Rows<'a>,
    pub(super) master: Master<Route>,
    pub(super) pricer: Pricer<'a>,
    /// By kind of vehicle.
    pub(super) gauges: Vec<Gauge>,
    /// The limits that make the current node of the tree, which are the first of the rows' limits.
    decided: usize,
    rng: Rng,
}

/// What a pass has found.
pub(super) struct Priced {
    pub(super) prices: RoutePrices,
    /// What the prices would prove of the total, in the problem's units, if the pass missed no route.
    pub(super) total: Cost,
    pub(super) is_proven: bool,
}

impl<'a> Generation<'a> {
    pub(super) fn new(
        relaxed: &'a RouteRelaxation<'a>,
        needs: &'a Needs,
        resource: Resource,
        plan: &[Route],
    ) -> Self {
        let gauges = Vec::from_iter(relaxed.kinds.iter().map(|kind| relaxed.gauge(kind, resource)));
        let longest =
            plan.iter().map(|it| resource::used(relaxed, it, &gauges[it.kind])).max().unwrap_or(0);
        let opening =
            gauges[0].by_site.iter().map(|it| it.from - gauges[0].first).max().unwrap_or(0);
        let pricer = Pricer::new(relaxed, (longest as f64 * REACH) as Cost + opening);
        let (rows, first) = Rows::new(relaxed, needs, resource, plan);
        let (master, rng) = (Master::new(first), Rng::with_seed(0));
        let mut generation = Self { relaxed, needs, rows, master, pricer, gauges, decided: 0, rng };
        let routes = generation.rows.least(Tally::Routes);
        generation.enter_node(&[routes], None);
        generation.add_near_arcs();
        for route in plan {
            if route.keeps(relaxed, &generation.gauges[route.kind]) {
                generation.add(route.clone());
            }
        }
        generation
    }

    /// What these `steps` show, which prove this `total`.
    pub(super) fn argument(&self, total: Cost, steps: Vec<RouteStep>) -> Argument {
        let (resource, memories, tallies) =
            (self.gauges[0].resource, self.pricer.memory.lists.clone(), self.rows.tallies.clone());
        let evidence = Evidence::Routes(RouteProof { resource, memories, tallies, steps });
        Argument { bound: self.relaxed.bound(resource, total), evidence }
    }

    pub(super) fn keep_to(&mut self, resource: Resource) {
        self.gauges =
            self.relaxed.kinds.iter().map(|kind| self.relaxed.gauge(kind, resource)).collect();
        self.set_limits(self.priced_limits());
    }

    pub(super) fn work(&self) -> u64 {
        self.master.work + self.pricer.work
    }

    /// The cheapest arcs that the resource allows, out of each site and into it. Each site begins by remembering the
    /// tasks of the cheapest ways there and back.
    fn add_near_arcs(&mut self) {
        let (relaxed, gauge, sites) = (self.relaxed, &self.gauges[0], self.relaxed.places.len());
        let cost = |from: usize, to: usize| {
            let (arc, own) = (relaxed.arcs(&relaxed.kinds[0], from)[to], &gauge.by_site[from]);
            gauge.after(own.from.max(gauge.first) + own.own, arc, to).map_or(NO_WAY, |_| arc.cost)
        };
        let cheapest = |count: usize, cost: &dyn Fn(usize) -> Cost| {
            let mut all = Vec::from_iter(
                (0..sites).map(|other| (cost(other), other as u32)).filter(|it| it.0 < NO_WAY),
            );
            (all.len() > count).then(|| all.select_nth_unstable(count));
            all.into_iter().take(count).map(|it| it.1)
        };
        for site in 0..sites {
            let count = if site < relaxed.size { NEAR_ARCS } else { sites };
            cheapest(count, &|to| cost(site, to))
                .for_each(|to| self.pricer.add_near(site as u32, to));
            cheapest(count, &|from| cost(from, site))
                .for_each(|from| self.pricer.add_near(from, site as u32));
            for other in cheapest(FIRST_MEMORIES, &|other| {
                if other < relaxed.size { cost(site, other) + cost(other, site) } else { NO_WAY }
            }) {
                self.pricer.memory.learn(relaxed.leads[other as usize], &[site as u32]);
            }
        }
    }

    fn add(&mut self, route: Route) {
        self.pricer.work += route.sites.len() as u64;
        self.master.add(route, |route| {
            route.sites.windows(2).for_each(|leg| self.pricer.add_near(leg[0], leg[1]));
            (route.cost(self.relaxed), self.rows.entries(route))
        });
    }

    fn set_limits(&mut self, limits: Vec<(Limit, f64)>) {
        self.rows.set_limits(limits, &mut self.master.rows);
        let is_allowed = |route: &Route| {
            self.pricer.memory.allows(&route.sites)
                && route.keeps(self.relaxed, &self.gauges[route.kind])
        };
        self.master.restate(|route| is_allowed(route).then(|| self.rows.entries(route)));
    }

    /// Goes on with the plans that keep the `decided` limits, from the prices of a node above them.
    pub(super) fn enter_node(&mut self, decided: &[Limit], around: Option<&Snapshot>) {
        let mut limits = Vec::from_iter(decided.iter().map(|&it| (it, 0.0)));
        if let Some(Snapshot { prices, limits: earlier }) = around {
            self.master.rows.iter_mut().zip(prices).for_each(|(row, &price)| row.price = price);
            for &(limit, price) in earlier {
                match limits
                    .iter_mut()
                    .rfind(|it| (it.0.tally, it.0.is_most) == (limit.tally, limit.is_most))
                {
                    Some(own) => own.1 += price,
                    None => limits.push((limit, price)),
                }
            }
        }
        self.decided = decided.len();
        self.set_limits(limits);
    }

    fn priced_limits(&self) -> Vec<(Limit, f64)> {
        let prices = self.master.rows[self.rows.first_limit()..].iter().map(|it| it.price);
        self.rows.limits.iter().copied().zip(prices).collect()
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        let prices =
            self.master.rows[..self.rows.first_limit()].iter().map(|it| it.price).collect();
        Snapshot {
            prices,
            limits: self.priced_limits().into_iter().filter(|it| it.1 != 0.0).collect(),
        }
    }

    pub(super) fn step(&mut self, step: f64) {
        self.master.step(step, SWEEPS, &mut self.rng);
    }

    /// Adds the routes that beat the prices.
    pub(super) fn price(&mut self, pass: Pass, is_over: &dyn Fn(u64) -> bool) -> Option<Priced> {
        let (relaxed, mut prices) = (self.relaxed, self.rows.prices(&self.master.rows));
        self.pricer.prepare(
            pass,
            &self.rows.sets,
            &Vec::from_iter(prices.tallies.iter().map(|it| it.1)),
        );
        let (mut least, mut is_proven) = (vec![0; relaxed.size], pass == Pass::Whole);
        for (index, kind) in relaxed.kinds.iter().enumerate() {
            let charges = relaxed.charges(self.needs, index, &self.rows.tallies, &prices);
            let spent = self.master.work;
            let found =
                self.pricer.price(pass, (kind, &self.gauges[index], &charges), &|work| {
                    is_over(work + spent)
                })?;
            least.iter_mut().zip(found.least).for_each(|(least, own)| *least = own.min(*least));
            is_proven &= !found.is_cut_short;
            found.routes.into_iter().for_each(|sites| self.add(Route { kind: index, sites }));
        }
        prices.tallies.retain(|it| it.1 != 0);
        let mut ranges: TallyRanges = vec![[0, usize::MAX]; self.rows.tallies.len()];
        for &Limit { tally, is_most, need } in &self.rows.limits {
            let [least, most] = &mut ranges[tally];
            if is_most { *most = need.min(*most) } else { *least = need.max(*least) }
        }
        Some(Priced { total: relaxed.total(&prices, &ranges, &least), prices, is_proven })
    }

    /// Rules out some of what the routes in use do and no plan can: too few entries into sets and, if they `may_learn`,
    /// their shortest cycles.
    pub(super) fn tighten(&mut self, may_learn: bool) {
        let (relaxed, memory, mut cycles) = (self.relaxed, &mut self.pricer.memory, Vec::new());
        for (route, share) in self.master.shares().filter(|_| may_learn) {
            let short =
                memory.cycles(&route.sites).into_iter().filter(|it| it.1.len() <= LONGEST_CYCLE);
            cycles.extend(short.map(|it| (share / it.1.len().pow(2) as f64, it)));
        }
        cycles.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut learnt = 0;
        for (_, (lead, between)) in cycles {
            if (learnt as f64) < NEW_MEMORIES * relaxed.size as f64 {
                learnt += memory.learn(lead, between);
            }
        }
        let mut seeds = Vec::from_iter((0..relaxed.size).filter(|&it| relaxed.leads[it] == it));
        self.rng.shuffle(&mut seeds);
        seeds.truncate(SEEDS);
        let count = (NEW_SETS * relaxed.size as f64).ceil() as usize;
        let sets = Flow::of(relaxed, self.master.shares()).wanting(
            self.needs,
            &seeds,
            count,
            &mut self.rng,
        );
        let mut limits = self.priced_limits();
        let cuts = limits.split_off(self.decided);
        limits.extend(cuts.into_iter().filter(|it| it.1 != 0.0));
        for set in sets {
            let limit = self.rows.least(Tally::Entries(set));
            limits.extend(limits.iter().all(|it| it.0 != limit).then_some((limit, 0.0)));
        }
        self.pricer.work += (seeds.len() * relaxed.size) as u64;
        self.set_limits(limits);
    }
}

/// The prices of one node of the tree.
pub(super) struct Snapshot {
    prices: Vec<f64>,
    limits: Vec<(Limit, f64)>,
}
