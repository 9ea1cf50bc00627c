//! The plan that a search works on. A trial changes some routes, and is then kept or undone at a
//! cost that does not grow with the problem.

use super::route::{Route, Tally};
use crate::eval::{Absent, Appraiser, Instance, Penalties, Rule, Table};
use crate::model::{Cost, LeftOut, Node, Objective};

/// In [`Solution::route_of`], a task that is out.
pub(super) const NO_ROUTE: u32 = u32::MAX;

/// For each vehicle, its sites from start to end.
pub(super) type Paths = Vec<Vec<Node>>;

/// A plan's rank, lower being better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Score {
    /// 0 for a valid plan.
    pub(crate) faults: u64,
    pub(crate) left_out: LeftOut,
    pub(crate) value: Cost,
    pub(crate) total: Cost,
}

pub(super) struct Solution<'a, R, T> {
    pub(super) instance: &'a Instance<'a>,
    /// By tariff.
    pub(super) tables: &'a [T],
    pub(super) penalties: Penalties,
    pub(super) routes: Vec<Route<R>>,
    /// By task.
    pub(super) route_of: Vec<u32>,
    /// The tasks that are this plan's to serve: all, unless it is a part.
    pub(super) tasks: Vec<Node>,
    /// By type of vehicle, the routes without a stop.
    pub(super) idle: Vec<Vec<usize>>,
    /// How many routes have one, and may have.
    pub(super) working: usize,
    pub(super) most_working: usize,
    /// As of the last trial that was kept.
    pub(super) tally: Tally,
    /// What the trial has added to the price.
    pub(super) rise: f64,
    /// The routes that the trial has changed. `backups` has each as it was.
    pub(super) changed: Vec<usize>,
    backups: Vec<Route<R>>,
    /// By job, and in sum, as of the last trial that was kept.
    pub(super) is_absent: Vec<bool>,
    pub(super) absent: Absent,
    /// The absent jobs that the trial has taken up, and those that it has left out.
    pub(super) recalled: Vec<usize>,
    pub(super) dropped: Vec<usize>,
    pub(super) appraiser: Appraiser<'a>,
}

impl<'a, R: Rule, T: Table> Solution<'a, R, T> {
    /// Jobs that none of the `paths` has are absent.
    pub(super) fn new(
        instance: &'a Instance,
        tables: &'a [T],
        penalties: Penalties,
        paths: &Paths,
    ) -> Self {
        let mut solution = Self::empty_of(instance, tables, penalties);
        solution.add_routes((0..).map(|index| instance.vehicle(index).kind).zip(paths));
        solution.tasks.extend(instance.tasks());
        for (place, job) in instance.jobs.iter().enumerate() {
            let is_absent = job.tasks.iter().all(|&task| solution.route_of[task] == NO_ROUTE);
            solution.absent.add(is_absent.into(), instance.absence(place));
            solution.is_absent.push(is_absent);
        }
        solution
    }

    /// The routes of these `vehicles`, as if the problem had no other work. Nothing may be optional.
    pub(super) fn part(&self, vehicles: &[usize]) -> Self {
        let mut part = Self::empty_of(self.instance, self.tables, self.penalties);
        part.add_routes(vehicles.iter().map(|&it| (self.routes[it].kind, &self.routes[it].sites)));
        part.tasks = part.served().collect();
        if self.is_capped() {
            part.most_working = part.working;
        }
        part
    }

    fn empty_of(instance: &'a Instance, tables: &'a [T], penalties: Penalties) -> Self {
        let (routes, tally, rise, changed, backups, absent, recalled, dropped, appraiser) =
            Default::default();
        let route_of = vec![NO_ROUTE; instance.task_count];
        let idle = vec![Vec::new(); instance.types.len()];
        Self {
            instance,
            tables,
            penalties,
            routes,
            route_of,
            tasks: Vec::new(),
            idle,
            working: 0,
            most_working: usize::MAX,
            tally,
            rise,
            changed,
            backups,
            is_absent: Vec::new(),
            absent,
            recalled,
            dropped,
            appraiser,
        }
    }

    /// Each with its type of vehicle.
    fn add_routes<'b>(&mut self, routes: impl Iterator<Item = (usize, &'b Vec<Node>)>) {
        routes.for_each(|(kind, sites)| self.add_route(kind, sites.clone()));
        self.idle.iter_mut().for_each(|routes| routes.reverse());
    }

    /// Whether the number of working vehicles is held down.
    pub(super) fn is_capped(&self) -> bool {
        self.most_working < usize::MAX
    }

    /// That of the route at `index`.
    #[inline(always)]
    pub(super) fn table(&self, index: usize) -> &'a T {
        &self.tables[self.instance.types[self.routes[index].kind].tariff]
    }

    /// The price of leaving out `job`, if that may be.
    pub(super) fn absence_price(&self, job: usize) -> Option<f64> {
        self.penalties.of_absence(self.instance.absence(job))
    }

    /// Takes up an absent job. It is then to be placed, or [left out](Self::leave_out) again.
    pub(super) fn recall(&mut self, job: usize) {
        self.rise -= self.absence_price(job).unwrap_or(0.0);
        self.recalled.push(job);
    }

    pub(super) fn leave_out(&mut self, job: usize) {
        self.rise += self.absence_price(job).unwrap_or(0.0);
        self.dropped.push(job);
    }

    /// Counts the rise anew. Added up step by step, the prices of absences swallow the costs' digits.
    pub(super) fn settle_rise(&mut self) {
        let mut change = Absent::default();
        self.recalled.iter().for_each(|&job| change.add(-1, self.instance.absence(job)));
        self.dropped.iter().for_each(|&job| change.add(1, self.instance.absence(job)));
        let routes = self
            .changed
            .iter()
            .zip(&self.backups)
            .map(|(&it, old)| self.routes[it].price - old.price);
        self.rise = routes.sum::<f64>() + self.penalties.of_absence(change).unwrap_or(0.0);
    }

    fn add_route(&mut self, kind: usize, sites: Vec<Node>) {
        let (instance, index) = (self.instance, self.routes.len());
        let mut route = Route::new(instance, kind, sites);
        route.rebuild(instance, &self.tables[instance.types[route.kind].tariff]);
        route.appraise(instance, &mut self.appraiser, &self.penalties);
        self.tally.add(1, route.tally(&instance.types[route.kind]));
        self.idle[route.kind].extend(route.is_idle().then_some(index));
        self.working += usize::from(!route.is_idle());
        self.routes.push(route);
        self.claim_stops(index);
    }

    /// An unlimited fleet always has a vehicle to spare.
    #[inline]
    pub(super) fn grow_fleet(&mut self) {
        if self.instance.is_unlimited && self.idle[0].is_empty() {
            self.add_route(0, self.instance.idle_path(0));
        }
    }

    /// Makes `edit` part of the trial. It must leave the route's segments true.
    #[inline]
    pub(super) fn change(&mut self, index: usize, edit: impl FnOnce(&mut Route<R>)) {
        let (price, was_idle) = self.back_up(index);
        edit(&mut self.routes[index]);
        self.routes[index].appraise(self.instance, &mut self.appraiser, &self.penalties);
        self.rise += self.routes[index].price - price;
        self.note_idleness(index, was_idle);
    }

    /// The same with a route that has its price. It gets the old one in return.
    pub(super) fn exchange(&mut self, index: usize, new: &mut Route<R>) {
        let (price, was_idle) = self.back_up(index);
        std::mem::swap(&mut self.routes[index], new);
        self.rise += self.routes[index].price - price;
        self.note_idleness(index, was_idle);
    }

    /// Gives the route's price, and whether it is idle.
    #[inline(always)]
    fn back_up(&mut self, index: usize) -> (f64, bool) {
        let route = &mut self.routes[index];
        if !self.changed.contains(&index) {
            if self.backups.len() == self.changed.len() {
                self.backups.push(Route::new(self.instance, 0, Vec::new()));
            }
            self.backups[self.changed.len()].copy(route);
            self.changed.push(index);
        }
        (route.price, route.is_idle())
    }

    /// Gives a route other sites.
    pub(super) fn replace(&mut self, index: usize, sites: &[Node]) {
        let (instance, table) = (self.instance, self.table(index));
        self.change(index, |route| {
            route.sites.clear();
            route.sites.extend(sites);
            route.rebuild(instance, table);
        });
        self.claim_stops(index);
    }

    /// For want of time, puts `stops` where that takes least: on routes of their own, or at an end.
    pub(super) fn append(&mut self, stops: &[Node]) {
        let per_route =
            if self.instance.is_unlimited { 1 } else { stops.len().div_ceil(self.routes.len()) };
        for (index, stops) in stops.chunks(per_route).enumerate() {
            self.grow_fleet();
            let index = if self.instance.is_unlimited { self.idle[0][0] } else { index };
            let (end, rest) = self.routes[index].sites.split_last().expect("it has an end");
            self.replace(index, &[rest, stops, &[*end]].concat());
            self.keep();
        }
    }

    pub(super) fn keep(&mut self) {
        for (&index, before) in self.changed.iter().zip(&self.backups) {
            let vehicle = &self.instance.types[before.kind];
            debug_assert!(self.routes[index].is_as_rebuilt(self.instance, self.table(index)));
            self.tally.add(-1, before.tally(vehicle));
            self.tally.add(1, self.routes[index].tally(vehicle));
        }
        for (jobs, sign) in [(&mut self.recalled, -1), (&mut self.dropped, 1)] {
            for job in jobs.drain(..) {
                self.is_absent[job] = sign == 1;
                self.absent.add(sign, self.instance.absence(job));
            }
        }
        self.changed.clear();
        self.rise = 0.0;
    }

    pub(super) fn undo(&mut self) {
        if self.instance.rules.may_leave_out() || !self.recalled.is_empty() {
            let tasks = self.changed.iter().flat_map(|&index| self.routes[index].stops());
            tasks.for_each(|task| {
                self.route_of.get_mut(task.index()).into_iter().for_each(|it| *it = NO_ROUTE)
            });
            self.recalled.clear();
            self.dropped.clear();
        }
        while let Some(index) = self.changed.pop() {
            let was_idle = self.routes[index].is_idle();
            std::mem::swap(&mut self.routes[index], &mut self.backups[self.changed.len()]);
            self.note_idleness(index, was_idle);
            self.claim_stops(index);
        }
        self.rise = 0.0;
    }

    /// Between trials.
    pub(super) fn reprice(&mut self, penalties: Penalties) {
        self.penalties = penalties;
        self.routes.iter_mut().for_each(|route| route.reprice(self.instance, &penalties));
    }

    pub(super) fn score(&self) -> Score {
        let (instance, tally, absent) = (self.instance, self.tally, self.absent);
        let weighed = tally
            .violations
            .iter()
            .zip(instance.exchange_rates)
            .map(|(&it, rate)| it as f64 * rate);
        let total = tally.total + absent.prizes;
        let value = match instance.objective {
            Objective::Total => total,
            Objective::Longest => self.routes.iter().map(Route::cost).max().unwrap_or(0),
        };
        // Floats that are not negative are in the order of their bits, and no sum is too large for them.
        let faults = (weighed.sum::<f64>() + absent.required as f64).to_bits();
        Score { faults, left_out: absent.left_out(), value, total }
    }

    #[inline]
    pub(super) fn any_task(&self, rng: &mut fastrand::Rng) -> Node {
        self.tasks[rng.usize(..self.tasks.len())]
    }

    /// Any task of a route that breaks a rule.
    pub(super) fn task_at_fault(&self, rng: &mut fastrand::Rng) -> Option<Node> {
        let first = rng.usize(..self.routes.len());
        let routes = self.routes[first..].iter().chain(&self.routes[..first]);
        let mut routes = routes.take_while(|_| !self.tally.is_valid()).filter(|it| !it.is_idle());
        let route = routes.find(|it| !it.tally(&self.instance.types[it.kind]).is_valid())?;
        rng.choice(route.stops()).copied().filter(|&site| self.instance.is_task(site))
    }

    /// The tasks that are.
    pub(super) fn served(&self) -> impl Iterator<Item = Node> {
        let stops = self.routes.iter().flat_map(Route::stops).copied();
        stops.filter(|&site| self.instance.is_task(site))
    }

    pub(super) fn paths(&self) -> Paths {
        self.routes.iter().map(|route| route.sites.clone()).collect()
    }

    #[inline]
    fn claim_stops(&mut self, index: usize) {
        for site in self.routes[index].stops() {
            self.route_of.get_mut(site.index()).into_iter().for_each(|route| *route = index as u32);
        }
    }

    #[inline]
    fn note_idleness(&mut self, index: usize, was_idle: bool) {
        let route = &self.routes[index];
        let idle = &mut self.idle[route.kind];
        self.working = self.working + usize::from(was_idle) - usize::from(route.is_idle());
        match (was_idle, route.is_idle()) {
            (false, true) => idle.push(index),
            (true, false) => {
                let place = idle.iter().rposition(|&other| other == index);
                idle.swap_remove(place.expect("idle routes are listed"));
            }
            _ => {}
        }
    }
}
