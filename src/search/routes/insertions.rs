//! The places in one route for a stop, a shipment or a reload, priced by segments.

use fastrand::Rng;

use super::params::PARAMS;
use super::solution::Solution;
use crate::eval::{Rule, Table};
use crate::model::{Cost, Node};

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
pub(super) struct Shortlist {
    pub(super) places: Vec<Insertion>,
    pub(super) room: usize,
    /// What a place must add less than.
    pub(super) bar: f64,
}

impl Shortlist {
    /// A place is sometimes overlooked, so that the same ruin has other outcomes.
    #[inline(always)]
    fn takes(&self, rise: f64, rng: &mut Rng) -> bool {
        rise < self.bar
            && (rng.u8(..) >= PARAMS.blinks || self.places.is_empty() && self.bar == f64::INFINITY)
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
    /// Lists the places in the route at `index` for `task`, and for its delivery if it is a pickup.
    /// Says whether its vehicle may serve it.
    #[inline]
    pub(super) fn try_route(
        &self,
        task: Node,
        index: usize,
        list: &mut Shortlist,
        rng: &mut Rng,
    ) -> bool {
        let vehicle = &self.instance.types[self.routes[index].kind];
        if !self.instance.allows(vehicle, task) {
            return false;
        }
        match self.instance.ties.partner(task) {
            Some(delivery) => self.try_shipment([task, delivery], index, list, rng),
            None => {
                self.try_stop(task, index, list, rng);
                if !vehicle.reloads.is_empty() {
                    self.try_reloads(Some(task), index, list, rng);
                }
            }
        }
        true
    }

    #[inline]
    fn try_stop(&self, stop: Node, index: usize, list: &mut Shortlist, rng: &mut Rng) {
        let route = &self.routes[index];
        let vehicle = &self.instance.types[route.kind];
        let task = self.instance.segments(vehicle)(stop);
        let before = route.estimate - vehicle.charge;
        // What any place adds besides its detour, where no detour saves time.
        let least = self.penalties.price(&route.whole.anywhere(task), vehicle) - before;
        if least >= list.bar && !route.is_idle() {
            return;
        }
        let table = &self.tables[vehicle.tariff];
        let (into, out) = (table.towards(stop), table.out_of(stop));
        let mut longest_detour =
            if route.is_idle() { Cost::MAX } else { (list.bar - least) as Cost };
        let (count, span) = (route.legs.len(), self.instance.ties.legs_for(stop, &route.sites));
        let (sites, heads, tails) =
            (&route.sites[..=count], &route.heads[..count], &route.tails[..count]);
        for (leg, skipped) in route.legs[..span.end].iter().enumerate().skip(span.start) {
            let (there, onward) = (into(sites[leg]), out(sites[leg + 1]));
            if there.cost + onward.cost - skipped.cost > longest_detour {
                continue;
            }
            let whole = heads[leg].join(there, task).join(onward, tails[count - 1 - leg]);
            let rise = self.penalties.price(&whole, vehicle) - before;
            if list.takes(rise, rng) {
                list.add(Insertion { rise, route: index, first: (leg, stop), second: None });
                longest_detour = (list.bar - least) as Cost;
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
            (route.legs.len(), &route.sites[..], route.estimate - vehicle.charge);
        let base = route.whole.cost + collect.cost + deliver.cost;
        // Further tasks lower no penalty, unless it is for too few.
        let floor = if self.instance.rules.of_vehicles.min_stops {
            before
        } else {
            route.whole.cost as f64
        };
        let is_too_dear = |cost: Cost, bar: f64| cost as f64 - floor >= bar && !route.is_idle();
        for first in self.instance.ties.legs_for(pickup, sites) {
            let (there, onward) = (to_pickup(sites[first]), from_pickup(sites[first + 1]));
            let cost = base + there.cost + onward.cost - route.legs[first].cost;
            if is_too_dear(cost, list.bar) {
                continue;
            }
            let (mut head, mut last, mut next) =
                (route.heads[first].join(there, collect), pickup, onward);
            for second in first..count {
                if !route.is_idle()
                    && penalties.least_price(&head, cost, vehicle) - before >= list.bar
                {
                    break;
                }
                let (there, onward) = (to_delivery(last), from_delivery(sites[second + 1]));
                if !is_too_dear(cost + there.cost + onward.cost - next.cost, list.bar) {
                    let whole =
                        head.join(there, deliver).join(onward, route.tails[count - 1 - second]);
                    let rise = penalties.price(&whole, vehicle) - before;
                    if list.takes(rise, rng) {
                        list.add(Insertion {
                            rise,
                            route: index,
                            first: (first, pickup),
                            second: Some((second, delivery)),
                        });
                    }
                }
                last = sites[second + 1];
                if !self.instance.is_task(last) {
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
            (route.legs.len(), &route.sites[..], route.estimate - vehicle.charge);
        let span = stop.map_or(0..count, |stop| instance.ties.legs_for(stop, sites));
        let mut shipments = 0;
        for leg in 0..span.end {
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
                if list.takes(rise, rng) {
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
