//! Puts jobs back, each where it adds least to the price.

use fastrand::Rng;

use super::candidates::Candidates;
use super::insertions::{Insertion, Shortlist};
use super::order;
use super::params::PARAMS;
use super::route::Route;
use super::solution::{NO_ROUTE, Solution};
use crate::eval::{Instance, Rule, Table};
use crate::model::{Cost, Node};

/// The lists that placing a job needs, kept from one to the next.
pub(super) struct Workspace<R> {
    routes: Vec<u32>,
    keyed: Vec<(Cost, Node)>,
    list: Shortlist,
    /// A route as a change would leave it, and the best of those.
    drafts: [Route<R>; 2],
}

impl<R: Rule> Workspace<R> {
    pub(super) fn new(instance: &Instance) -> Self {
        let room = if instance.has_surplus() { PARAMS.shortlist } else { 1 };
        let drafts = [(); 2].map(|()| Route::new(instance, 0, Vec::new()));
        Self {
            routes: Vec::new(),
            keyed: Vec::new(),
            list: Shortlist { room, ..Shortlist::default() },
            drafts,
        }
    }
}

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// See [`order::for_insertion`].
    pub(super) fn sort_for_insertion(
        &self,
        tasks: &mut [Node],
        workspace: &mut Workspace<R>,
        rng: &mut Rng,
    ) {
        let home = self.tables[0].out_of(self.instance.types[0].start);
        let has_absences = self.penalties.absences.is_some();
        order::for_insertion(
            self.instance,
            &|task| home(task).cost,
            has_absences,
            (tasks, &mut workspace.keyed),
            rng,
        );
    }

    /// Places the job of `task`, unless that adds `most` or more. It tries the routes of the nearest
    /// tasks and a vehicle of each type that is idle, or with `everywhere` all routes.
    #[inline]
    pub(super) fn place(
        &mut self,
        task: Node,
        (most, everywhere): (f64, bool),
        (near, workspace): (&Candidates, &mut Workspace<R>),
        rng: &mut Rng,
    ) -> bool {
        self.grow_fleet();
        let instance = self.instance;
        workspace.list.places.clear();
        workspace.list.bar = most;
        let lead = instance.ties.lead(task);
        let mut routes = instance.ties.bundle(task).iter().map(|&other| self.route_of[other]);
        let group = instance.rules.of_tasks.group.then(|| &instance.jobs[instance.job_of(task)]);
        match (routes.find(|&route| route != NO_ROUTE), group.filter(|job| job.is_group)) {
            (Some(route), _) => _ = self.try_routes(lead, &[route], &mut workspace.list, rng),
            (_, Some(job)) => job
                .tasks
                .iter()
                .for_each(|&it| self.try_near(it, everywhere, (near, workspace), rng)),
            _ => self.try_near(lead, everywhere, (near, workspace), rng),
        }
        self.take_best(most, workspace)
    }

    /// The same for `task` itself, in these `routes` alone.
    pub(super) fn place_in(
        &mut self,
        routes: &[u32],
        task: Node,
        most: f64,
        workspace: &mut Workspace<R>,
        rng: &mut Rng,
    ) -> bool {
        workspace.list.places.clear();
        workspace.list.bar = most;
        let lead = self.instance.ties.lead(task);
        self.try_routes(lead, routes, &mut workspace.list, rng) && self.take_best(most, workspace)
    }

    /// The same on an idle vehicle, unless `task` is tied to other stops.
    pub(super) fn place_alone(
        &mut self,
        task: Node,
        most: f64,
        workspace: &mut Workspace<R>,
        rng: &mut Rng,
    ) -> bool {
        let idle: Vec<_> = self.idle.iter().filter_map(|it| Some(*it.last()? as u32)).collect();
        self.instance.ties.bundle(task).is_empty()
            && self.place_in(&idle, task, most, workspace, rng)
    }

    #[inline]
    fn try_near(
        &self,
        task: Node,
        everywhere: bool,
        (near, workspace): (&Candidates, &mut Workspace<R>),
        rng: &mut Rng,
    ) {
        let Workspace { routes, list, .. } = workspace;
        let partner = self.instance.ties.partner(task);
        let count = PARAMS.insertion_neighbours >> u32::from(partner.is_some());
        routes.resize(routes.len().max(2 * count + self.routes.len() + 1), 0);
        // Of many routes, two may share a bit. The farther is then overlooked, but only this time.
        let factor = if self.routes.len() < 64 { 1 << 26 } else { rng.u32(..) | 1 };
        let bit = |route: u32| 1u64 << (route.wrapping_mul(factor) >> 26);
        // Whether a route is new could not be foreseen, so no branch asks.
        let (mut found, mut tried) = (0, bit(NO_ROUTE));
        for others in [near.of(task, count), partner.map_or(&[], |it| near.of(it, count))] {
            for &other in others {
                let route = self.route_of[other];
                routes[found] = route;
                found += usize::from(tried & bit(route) == 0);
                tried |= bit(route);
            }
        }
        let is_alone = !self.try_routes(task, &routes[..found], list, rng);
        let kinds = self.idle.len();
        let first = if kinds > PARAMS.most_idle_types { rng.usize(..kinds) } else { 0 };
        let idle = self.idle[first..].iter().chain(&self.idle[..first]).filter_map(|it| it.last());
        idle.take_while(|_| self.working < self.most_working)
            .filter(|&&route| {
                self.is_far(task, route, list.bar)
                    || self.try_routes(task, &[route as u32], list, rng)
            })
            .nth(PARAMS.most_idle_types - 1);
        if everywhere || is_alone {
            let near = found;
            for (index, route) in (0..).zip(&self.routes) {
                routes[found] = index;
                let is_new = tried & bit(index) == 0 || !routes[..near].contains(&index);
                found += usize::from(is_new && !route.is_idle());
            }
            self.try_routes(task, &routes[near..found], list, rng);
        }
    }

    /// Whether the idle vehicle at `index` would add `bar` or more just by going to `task` and back.
    #[inline(always)]
    fn is_far(&self, task: Node, index: usize, bar: f64) -> bool {
        let (route, table) = (&self.routes[index], self.table(index));
        let drive = table.cost_via(task)(route.sites[0], route.sites[1]);
        drive as f64 - route.estimate >= bar
    }

    /// Makes the best of the listed insertions, if it adds less than `most`.
    #[inline]
    fn take_best(&mut self, mut most: f64, workspace: &mut Workspace<R>) -> bool {
        let (instance, Workspace { list, drafts: [draft, best_draft], .. }) =
            (self.instance, workspace);
        let make = |route: &mut Route<R>, place: &Insertion, table: &T| {
            place
                .second
                .into_iter()
                .for_each(|(leg, site)| route.insert(leg, site, instance, table));
            route.insert(place.first.0, place.first.1, instance, table);
        };
        let mut best = list.places.first().filter(|_| !instance.has_surplus());
        for place in list.places.iter().filter(|_| instance.has_surplus()) {
            let route = &self.routes[place.route];
            // A surplus falls only where waiting is paid, or by a reload.
            let may_fall = instance.rules.duration_rate || instance.rules.of_vehicles.reload;
            if place.rise - if may_fall { route.price - route.estimate } else { 0.0 } < most {
                draft.copy(route);
                make(draft, place, self.table(place.route));
                draft.appraise(instance, &mut self.appraiser, &self.penalties);
                if draft.price - route.price < most {
                    (most, best) = (draft.price - route.price, Some(place));
                    std::mem::swap(draft, best_draft);
                }
            }
        }
        let Some(place) = best else { return false };
        let table = self.table(place.route);
        match instance.has_surplus() {
            true => self.exchange(place.route, best_draft),
            false => self.change(place.route, |route| make(route, place, table)),
        }
        for (_, site) in [place.first].into_iter().chain(place.second) {
            self.route_of.get_mut(site.index()).into_iter().for_each(|it| *it = place.route as u32);
        }
        true
    }

    /// In each route that the trial has changed, drops the reloads that do not pay, and adds those that do.
    pub(super) fn review_reloads(&mut self, workspace: &mut Workspace<R>, rng: &mut Rng) {
        let instance = self.instance;
        for turn in 0..self.changed.len() {
            let index = self.changed[turn];
            let (vehicle, table) = (&instance.types[self.routes[index].kind], self.table(index));
            for place in (1..self.routes[index].legs.len()).rev() {
                let (route, draft) = (&self.routes[index], &mut workspace.drafts[0]);
                if instance.is_task(route.sites[place]) {
                    continue;
                }
                let around = table.leg(route.sites[place - 1], route.sites[place + 1]);
                let without = route.heads[place - 1].join(around, route.tail(place));
                if self.penalties.price(&without, vehicle) + self.penalties.charge(vehicle)
                    <= route.price
                {
                    draft.copy(route);
                    draft.remove(|at, _| at + 1 == place, instance, table);
                    draft.appraise(instance, &mut self.appraiser, &self.penalties);
                    if draft.price <= route.price {
                        self.exchange(index, draft);
                    }
                }
            }
            while !vehicle.reloads.is_empty() {
                workspace.list.places.clear();
                workspace.list.bar = self.routes[index].price - self.routes[index].estimate;
                self.try_reloads(None, index, &mut workspace.list, rng);
                if !self.take_best(0.0, workspace) {
                    break;
                }
            }
        }
    }
}
