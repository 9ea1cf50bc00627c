//! Takes strings of stops out of a few routes that pass near one another (Christiaens and Vanden
//! Berghe, 2020).

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::solution::{NO_ROUTE, Solution};
use crate::eval::{Rule, Table};
use crate::model::Node;

/// More than the parameters ever ask for.
const MOST_STRINGS: usize = 24;

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Ruins the routes around `seed`. Adds to `out` a task of each job that it takes out, and of some
    /// that were absent.
    pub(super) fn ruin(
        &mut self,
        seed: Node,
        near: &Candidates,
        out: &mut Vec<Node>,
        rng: &mut Rng,
    ) {
        if self.instance.rules.may_leave_out() {
            self.recall_around(seed, near, out, rng);
        }
        let longest =
            PARAMS.longest_string.min(self.tasks.len() as f64 / self.working.max(1) as f64);
        let rules = self.instance.rules;
        let mean =
            PARAMS.mean_ruins[usize::from(rules.shipments) << usize::from(rules.of_tasks.max_ride)];
        let most_strings = 4.0 * mean / (1.0 + longest) - 1.0;
        let strings = (1.0 + rng.f64() * most_strings) as usize;
        let mut ruined = [NO_ROUTE; MOST_STRINGS];
        let mut count = 0;
        for &stop in [seed].iter().chain(near.of(seed, usize::MAX)) {
            let route = self.route_of[stop];
            if route == NO_ROUTE || ruined[..count].contains(&route) {
                continue;
            }
            self.remove_string(route as usize, stop, longest, out, rng);
            (ruined[count], count) = (route, count + 1);
            if count >= strings.min(MOST_STRINGS) {
                break;
            }
        }
    }

    /// Takes out all of the route at `index`.
    pub(super) fn empty(&mut self, index: usize, out: &mut Vec<Node>) {
        self.take_out(index, |_| true, out, false);
    }

    /// If `seed` is of a group, that gives up its stop, so that it can choose again.
    fn recall_around(&mut self, seed: Node, near: &Candidates, out: &mut Vec<Node>, rng: &mut Rng) {
        let (instance, wanted) = (self.instance, rng.usize(1..=PARAMS.most_recalled));
        let anywhere = self.any_task(rng);
        for task in [seed, anywhere].into_iter().chain(near.of(seed, usize::MAX).iter().copied()) {
            let job = instance.job_of(task);
            if self.is_absent[job] && !self.recalled.contains(&job) && self.recalled.len() < wanted
            {
                self.recall(job);
                out.push(task);
            }
        }
        let job = &instance.jobs[instance.job_of(seed)];
        let is_served = |task: &&Node| job.is_group && self.route_of[**task] != NO_ROUTE;
        if let Some(&served) = job.tasks.iter().find(is_served) {
            let index = self.route_of[served] as usize;
            let place = self.routes[index].stops().iter().position(|&it| it == served);
            self.take_out(index, |at| Some(at) == place, out, false);
        }
    }

    /// The string holds `stop`, and sometimes has a stretch in it that stays.
    fn remove_string(
        &mut self,
        index: usize,
        stop: Node,
        longest: f64,
        out: &mut Vec<Node>,
        rng: &mut Rng,
    ) {
        let stops = self.routes[index].stops();
        let place = self.routes[index].place_of(stop) - 1;
        let length =
            ((1.0 + rng.f64() * longest.min(stops.len() as f64)) as usize).min(stops.len());
        let mut spared = 0;
        if length > 1 && length < stops.len() && rng.f64() < PARAMS.split_share {
            spared = 1;
            while length + spared < stops.len() && rng.f64() > PARAMS.split_end {
                spared += 1;
            }
        }
        let span = length + spared;
        let first = rng.usize((place + 1).saturating_sub(span)..=place.min(stops.len() - span));
        let gap = first + if spared > 0 { rng.usize(1..length) } else { length };
        let leaves = |at| (first..gap).contains(&at) || (gap + spared..first + span).contains(&at);
        // Only a whole bundle can go to another vehicle.
        let frees_bundles = self.instance.ties.has_order()
            && self.routes.len() > 1
            && rng.f64() < PARAMS.bundle_share;
        self.take_out(index, leaves, out, frees_bundles);
    }

    /// Takes out the calls at the places for which `leaves` holds, and what cannot stay without them.
    fn take_out(
        &mut self,
        index: usize,
        leaves: impl Fn(usize) -> bool,
        out: &mut Vec<Node>,
        frees_bundles: bool,
    ) {
        let (instance, table) = (self.instance, self.table(index));
        let (ties, sites) = (&instance.ties, self.routes[index].stops());
        for (_, &task) in
            sites.iter().enumerate().filter(|&(at, &it)| leaves(at) && instance.is_task(it))
        {
            let bundle = if frees_bundles { ties.bundle(task) } else { &[] };
            for &task in [task].iter().chain(bundle) {
                if std::mem::replace(&mut self.route_of[task], NO_ROUTE) != NO_ROUTE {
                    ties.partner(task).into_iter().for_each(|it| self.route_of[it] = NO_ROUTE);
                    out.push(task);
                }
            }
        }
        let route_of = std::mem::take(&mut self.route_of);
        let stays = |site: Node| route_of.get(site.index()).map(|&route| route != NO_ROUTE);
        let last_task = sites.iter().rposition(|&site| stays(site) == Some(true));
        let mut follows_task = false;
        let pick = |place, site| {
            let is_kept =
                stays(site).unwrap_or(follows_task && Some(place) < last_task && !leaves(place));
            follows_task = if is_kept { instance.is_task(site) } else { follows_task };
            !is_kept
        };
        self.change(index, |route| route.remove(pick, instance, table));
        self.route_of = route_of;
    }
}
