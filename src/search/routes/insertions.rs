//! The places in one route for a stop, a shipment or a reload, priced by segments.

use std::ops::Range;

use fastrand::Rng;

use super::params::PARAMS;
use super::route::Route;
use super::solution::Solution;
use crate::eval::{Rule, Segment, Table, VehicleType, Violation};
use crate::model::{Cost, Node, UNLIMITED};

/// One or two calls, each with the leg that it goes into. The second's is no earlier.
#[derive(Clone, Copy)]
pub(super) struct Insertion {
    /// What it adds to the route's estimate.
    pub(super) rise: f64,
    pub(super) route: usize,
    pub(super) first: (usize, Node),
    pub(super) second: Option<(usize, Node)>,
}

/// The best places so far, the best first.
#[derive(Default)]
pub(super) struct Shortlist {
    pub(super) places: Vec<Insertion>,
    pub(super) room: usize,
    /// What a place must add less than.
    pub(super) bar: f64,
    /// By leg, the least detour to a delivery from that leg or a later one.
    pub(super) detours: Vec<Cost>,
}

impl Shortlist {
    /// A place is sometimes overlooked, so that the same ruin has other outcomes. An idle vehicle
    /// never is, since it may be the only one that fits.
    #[inline(always)]
    fn takes<R: Rule>(&self, rise: f64, route: &Route<R>, rng: &mut Rng) -> bool {
        let is_first = self.places.is_empty() && self.bar == f64::INFINITY;
        rise < self.bar && (rng.u8(..) >= PARAMS.blinks || is_first || route.is_idle())
    }

    #[inline]
    fn add(&mut self, place: Insertion) {
        if self.room == 1 {
            self.places.clear();
            self.places.push(place);
            self.bar = place.rise;
            return;
        }
        self.places.truncate(self.room - 1);
        self.places.insert(self.places.partition_point(|it| it.rise <= place.rise), place);
        if self.places.len() == self.room {
            self.bar = self.places[self.room - 1].rise;
        }
    }
}

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Lists the places in these `routes` for `task`, and for its delivery if it is a pickup. Says
    /// whether any of their vehicles may serve it.
    #[inline]
    pub(super) fn try_routes(
        &self,
        task: Node,
        routes: &[u32],
        list: &mut Shortlist,
        rng: &mut Rng,
    ) -> bool {
        let (instance, mut is_allowed) = (self.instance, false);
        let kind = |index: u32| {
            if instance.types.len() == 1 { 0 } else { self.routes[index as usize].kind }
        };
        for alike in routes.chunk_by(|&one, &other| kind(one) == kind(other)) {
            let vehicle = &instance.types[kind(alike[0])];
            if !instance.suits(vehicle, task) {
                continue;
            }
            is_allowed = true;
            let alike = alike.iter().map(|&index| index as usize);
            match instance.ties.partner(task) {
                Some(it) => alike.for_each(|index| self.try_shipment([task, it], index, list, rng)),
                None => {
                    self.try_stop(task, (vehicle, alike.clone()), list, rng);
                    if !vehicle.reloads.is_empty() {
                        alike.for_each(|index| self.try_reloads(Some(task), index, list, rng));
                    }
                }
            }
        }
        is_allowed
    }

    /// The legs of `route` where `task`, as this segment, is in order, and is not so late or so early
    /// that this alone adds `most`.
    #[inline(always)]
    fn legs_for(
        &self,
        (task, own): (Node, &Segment<R>),
        route: &Route<R>,
        most: f64,
    ) -> Range<usize> {
        let legs = self.instance.ties.legs_for(task, &route.sites);
        if !self.instance.rules.of_tasks.windows {
            return legs;
        }
        let room = most + route.estimate
            - route.whole.cost as f64
            - self.penalties.charge(&self.instance.types[route.kind]);
        let warp = (room / self.penalties.weights[Violation::Time as usize]) as u64;
        let later = route.tails.partition_point(|tail| own.rules.clash(0, &tail.rules) <= warp);
        let end = route.heads.partition_point(|head| head.rules.clash(0, &own.rules) <= warp);
        legs.start.max(route.legs.len() - later)..legs.end.min(end)
    }

    #[inline]
    fn try_stop(
        &self,
        stop: Node,
        (vehicle, routes): (&VehicleType, impl Iterator<Item = usize>),
        list: &mut Shortlist,
        rng: &mut Rng,
    ) {
        let (task, table) = (self.instance.segments(vehicle)(stop), &self.tables[vehicle.tariff]);
        let (into, out, via) = (table.towards(stop), table.out_of(stop), table.cost_via(stop));
        for index in routes {
            let route = &self.routes[index];
            let before = route.estimate - self.penalties.charge(vehicle);
            // What any place adds besides its detour, where no detour saves time.
            let least = self.penalties.price(&route.whole.anywhere(task), vehicle) - before;
            // An idle vehicle's cost may lack its drive.
            let least = if route.is_idle() { f64::MIN } else { least };
            if least >= list.bar {
                continue;
            }
            let mut longest_detour = (list.bar - least) as Cost;
            let (count, span) = (route.legs.len(), self.legs_for((stop, &task), route, list.bar));
            let Some(sites) = route.sites.get(span.start..=span.end) else { continue };
            for (leg, (ends, skipped)) in
                span.clone().zip(sites.windows(2).zip(&route.legs[span.start..]))
            {
                if via(ends[0], ends[1]) - skipped.cost > longest_detour {
                    continue;
                }
                let whole = route.heads[leg]
                    .join(into(ends[0]), task)
                    .join(out(ends[1]), route.tails[count - 1 - leg]);
                let rise = self.penalties.price(&whole, vehicle) - before;
                if list.takes(rise, route, rng) {
                    list.add(Insertion { rise, route: index, first: (leg, stop), second: None });
                    longest_detour = (list.bar - least) as Cost;
                }
            }
        }
    }

    /// For each place of the pickup, it carries the goods on until that alone is too dear.
    fn try_shipment(
        &self,
        [pickup, delivery]: [Node; 2],
        index: usize,
        list: &mut Shortlist,
        rng: &mut Rng,
    ) {
        let (route, penalties) = (&self.routes[index], &self.penalties);
        let vehicle = &self.instance.types[route.kind];
        let (table, segment) = (&self.tables[vehicle.tariff], self.instance.segments::<R>(vehicle));
        let (to_pickup, from_pickup) = (table.towards(pickup), table.out_of(pickup));
        let (to_delivery, from_delivery) = (table.towards(delivery), table.out_of(delivery));
        let (collect, deliver) = (segment(pickup), segment(delivery));
        let (count, sites, before) =
            (route.legs.len(), &route.sites[..], route.estimate - self.penalties.charge(vehicle));
        let base = route.whole.cost + collect.cost + deliver.cost;
        // Further tasks lower no penalty, unless it is for too few.
        let floor = if self.instance.rules.of_vehicles.min_stops {
            before
        } else {
            route.whole.cost as f64
        };
        let is_too_dear = |cost: Cost, bar: f64| cost as f64 - floor >= bar && !route.is_idle();
        let (firsts, seconds) = (
            self.legs_for((pickup, &collect), route, list.bar),
            self.legs_for((delivery, &deliver), route, list.bar),
        );
        let (firsts, mut least) = (firsts.start..firsts.end.min(seconds.end), UNLIMITED);
        list.detours.resize(list.detours.len().max(count + 1), 0);
        list.detours[seconds.end] = least;
        for leg in (firsts.start..seconds.end).rev() {
            if leg >= seconds.start {
                let around = to_delivery(sites[leg]).cost + from_delivery(sites[leg + 1]).cost;
                least = least.min(around - route.legs[leg].cost);
            }
            list.detours[leg] = least;
        }
        for first in firsts {
            let (there, onward) = (to_pickup(sites[first]), from_pickup(sites[first + 1]));
            let cost = base + there.cost + onward.cost - route.legs[first].cost;
            if is_too_dear(cost, list.bar) {
                continue;
            }
            let (mut head, mut last, mut next) =
                (route.heads[first].join(there, collect), pickup, onward);
            let warp = head.rules.clash(onward.time, &route.tails[count - 1 - first].rules);
            let least = penalties.least_price(&head, cost, vehicle)
                + penalties.weights[Violation::Time as usize] * warp as f64;
            if least - before >= list.bar && !route.is_idle() {
                continue;
            }
            for second in first..seconds.end {
                if !route.is_idle()
                    && penalties.least_price(&head, cost, vehicle) - before >= list.bar
                {
                    break;
                }
                let (there, onward) = (to_delivery(last), from_delivery(sites[second + 1]));
                if second >= seconds.start
                    && !is_too_dear(cost + there.cost + onward.cost - next.cost, list.bar)
                {
                    let whole =
                        head.join(there, deliver).join(onward, route.tails[count - 1 - second]);
                    let rise = penalties.price(&whole, vehicle) - before;
                    if list.takes(rise, route, rng) {
                        list.add(Insertion {
                            rise,
                            route: index,
                            first: (first, pickup),
                            second: Some((second, delivery)),
                        });
                    }
                }
                last = sites[second + 1];
                if !self.instance.is_task(last)
                    || is_too_dear(cost + list.detours[second + 1], list.bar)
                {
                    break;
                }
                (head, next) = (head.join(next, segment(last)), route.legs[second + 1]);
            }
        }
    }

    /// Lists the places for a new reload: with `stop` just before or after it, or else alone.
    pub(super) fn try_reloads(
        &self,
        stop: Option<Node>,
        index: usize,
        list: &mut Shortlist,
        rng: &mut Rng,
    ) {
        let (instance, route) = (self.instance, &self.routes[index]);
        let vehicle = &instance.types[route.kind];
        let (table, segment) = (&self.tables[vehicle.tariff], instance.segments::<R>(vehicle));
        let (count, sites, before) =
            (route.legs.len(), &route.sites[..], route.estimate - self.penalties.charge(vehicle));
        let span = stop.map_or(0..count, |it| self.legs_for((it, &segment(it)), route, list.bar));
        let (mut shipments, from) = (0, if instance.rules.shipments { 0 } else { span.start });
        for leg in from..span.end {
            shipments += instance.ties.boards(sites[leg]);
            if shipments > 0 || leg < span.start {
                continue;
            }
            let [follows_task, precedes_task] =
                [leg, leg + 1].map(|at| instance.is_task(sites[at]));
            let mut offer = |first: Node, second: Option<Node>| {
                let there = table.leg(sites[leg], first);
                let (between, onward) = (
                    second.map(|it| table.leg(first, it)),
                    table.leg(second.unwrap_or(first), sites[leg + 1]),
                );
                let detour = there.cost + between.map_or(0, |it| it.cost) + onward.cost
                    - route.legs[leg].cost;
                if (route.whole.cost + detour) as f64 - before >= list.bar {
                    return;
                }
                let head = route.heads[leg].join(there, segment(first));
                let head = between
                    .zip(second)
                    .map_or(head, |(between, it)| head.join(between, segment(it)));
                let rise =
                    self.penalties.price(&head.join(onward, route.tails[count - 1 - leg]), vehicle)
                        - before;
                if list.takes(rise, route, rng) {
                    list.add(Insertion {
                        rise,
                        route: index,
                        first: (leg, first),
                        second: second.map(|it| (leg, it)),
                    });
                }
            };
            for &reload in &vehicle.reloads {
                match stop {
                    None if follows_task && precedes_task => offer(reload, None),
                    None => {}
                    Some(stop) => {
                        follows_task.then(|| offer(reload, Some(stop)));
                        precedes_task.then(|| offer(stop, Some(reload)));
                    }
                }
            }
        }
    }
}
