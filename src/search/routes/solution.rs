//! The plan that a search works on. A trial changes some routes, and is then kept or undone at a
//! cost that does not grow with the problem.

use super::route::{Route, Tally};
use crate::eval::{Instance, Penalties, Rule, Table};
use crate::model::{Cost, Node};

/// In [`Solution::route_of`], a stop that is out.
pub(super) const NO_ROUTE: u32 = u32::MAX;

/// For each vehicle, its sites from start to end.
pub(super) type Paths = Vec<Vec<Node>>;

pub(super) struct Solution<'a, R, T> {
    pub(super) instance: &'a Instance<'a>,
    pub(super) table: &'a T,
    pub(super) penalties: Penalties,
    pub(super) routes: Vec<Route<R>>,
    /// By stop.
    pub(super) route_of: Vec<u32>,
    /// By type of vehicle, the routes without a stop.
    pub(super) idle: Vec<Vec<usize>>,
    /// As of the last trial that was kept.
    pub(super) tally: Tally,
    /// What the trial has added to the price.
    pub(super) rise: f64,
    /// The routes that the trial has changed. `backups` has each as it was.
    pub(super) changed: Vec<usize>,
    backups: Vec<Route<R>>,
}

impl<'a, R: Rule, T: Table> Solution<'a, R, T> {
    /// Stops that none of the `paths` has are out.
    pub(super) fn new(
        instance: &'a Instance,
        table: &'a T,
        penalties: Penalties,
        paths: &Paths,
    ) -> Self {
        let (routes, tally, rise, changed, backups) = Default::default();
        let route_of = vec![NO_ROUTE; instance.tasks.len()];
        let idle = vec![Vec::new(); instance.types.len()];
        let mut solution = Self {
            instance,
            table,
            penalties,
            routes,
            route_of,
            idle,
            tally,
            rise,
            changed,
            backups,
        };
        paths.iter().for_each(|path| solution.add_route(path.clone()));
        solution.idle.iter_mut().for_each(|routes| routes.reverse());
        solution
    }

    fn add_route(&mut self, sites: Vec<Node>) {
        let (instance, index) = (self.instance, self.routes.len());
        let mut route = Route::new(instance, instance.vehicle(index).kind, sites);
        route.rebuild(instance, self.table);
        route.reprice(instance, &self.penalties);
        self.tally.add(1, route.tally(&instance.types[route.kind]));
        self.idle[route.kind].extend(route.is_idle().then_some(index));
        self.routes.push(route);
        self.claim_stops(index);
    }

    /// An unlimited fleet always has a vehicle to spare.
    #[inline]
    pub(super) fn grow_fleet(&mut self) {
        if self.instance.is_unlimited && self.idle[0].is_empty() {
            self.add_route(self.instance.idle_path(0));
        }
    }

    /// Makes `edit` part of the trial. It must leave the route's segments true.
    #[inline]
    pub(super) fn change(&mut self, index: usize, edit: impl FnOnce(&mut Route<R>)) {
        let route = &mut self.routes[index];
        if !self.changed.contains(&index) {
            if self.backups.len() == self.changed.len() {
                self.backups.push(Route::new(self.instance, 0, Vec::new()));
            }
            self.backups[self.changed.len()].copy(route);
            self.changed.push(index);
        }
        let (price, was_idle) = (route.price, route.is_idle());
        edit(route);
        route.reprice(self.instance, &self.penalties);
        self.rise += route.price - price;
        self.note_idleness(index, was_idle);
    }

    /// Gives a route other sites.
    pub(super) fn replace(&mut self, index: usize, sites: &[Node]) {
        let (instance, table) = (self.instance, self.table);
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
            debug_assert!(self.routes[index].is_as_rebuilt(self.instance, self.table));
            self.tally.add(-1, before.tally(vehicle));
            self.tally.add(1, self.routes[index].tally(vehicle));
        }
        self.changed.clear();
        self.rise = 0.0;
    }

    pub(super) fn undo(&mut self) {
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

    pub(super) fn longest(&self) -> Cost {
        self.routes.iter().map(|route| route.whole.cost).max().unwrap_or(0)
    }

    pub(super) fn paths(&self) -> Paths {
        self.routes.iter().map(|route| route.sites.clone()).collect()
    }

    #[inline]
    fn claim_stops(&mut self, index: usize) {
        self.routes[index].stops().iter().for_each(|&stop| self.route_of[stop] = index as u32);
    }

    #[inline]
    fn note_idleness(&mut self, index: usize, was_idle: bool) {
        let route = &self.routes[index];
        let idle = &mut self.idle[route.kind];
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
