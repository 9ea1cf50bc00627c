//! Changes to two routes at once, which no series of insertions finds.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::solution::{NO_ROUTE, Solution};
use crate::eval::{Rule, Segment, Table};
use crate::model::Node;

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Lets `stop` go on to a near stop of another route, whose vehicle takes over the rest of its
    /// own (2-opt*). Of those trades it makes the cheapest, unless that adds `most` or more.
    pub(super) fn swap_tails(&mut self, stop: Node, most: f64, near: &Candidates) -> bool {
        let (index, ties) = (self.route_of[stop] as usize, &self.instance.ties);
        let Some(route) = self.routes.get(index) else { return false };
        let vehicle = &self.instance.types[route.kind];
        let cut = route.place_of(stop);
        if !ties.are_whole(&route.sites[..=cut]) {
            return false;
        }
        let (head, tail) = (route.heads[cut], route.tails[route.legs.len() - 1 - cut]);
        let table = self.table(index);
        let (out, into) = (table.out_of(stop), table.towards(route.sites[cut + 1]));
        let mut best = (most, usize::MAX, 0);
        for &next in near.of(stop, PARAMS.tail_neighbours) {
            let other_index = self.route_of[next] as usize;
            let Some(other) = self.routes.get(other_index).filter(|_| other_index != index) else {
                continue;
            };
            let leg = other.place_of(next) - 1;
            let onward = (out(next), into(other.sites[leg]));
            let change =
                onward.0.cost + onward.1.cost - route.legs[cut].cost - other.legs[leg].cost;
            let (before, its) = (route.estimate + other.estimate, &self.instance.types[other.kind]);
            let charges = self.penalties.charge(vehicle)
                + if leg == 0 && cut + 1 == route.legs.len() {
                    0.0
                } else {
                    self.penalties.charge(its)
                };
            let least = (route.whole.cost + other.whole.cost + change) as f64 + charges - before;
            if least >= best.0 || !ties.are_whole(&other.sites[..=leg]) {
                continue;
            }
            let [first, second] = match other.kind == route.kind {
                true => [
                    head.join(onward.0, other.tails[other.legs.len() - 1 - leg]),
                    other.heads[leg].join(onward.1, tail),
                ],
                // A tail's segment holds only for its own type of vehicle.
                false => [
                    self.with_tail((index, cut), &other.stops()[leg..]),
                    self.with_tail((other_index, leg), &route.stops()[cut..]),
                ],
            };
            let prices = self.penalties.price(&first, vehicle) + self.penalties.price(&second, its);
            let rise = prices + charges - before;
            if rise < best.0 {
                best = (rise, other_index, leg);
            }
        }
        drop((out, into));
        let (_, other_index, leg) = best;
        let Some(other) = self.routes.get(other_index) else { return false };
        let mut first = [&route.sites[..=cut], &other.sites[leg + 1..]].concat();
        let mut second = [&other.sites[..=leg], &route.sites[cut + 1..]].concat();
        if other.kind != route.kind {
            let ends = [first.len() - 1, second.len() - 1];
            std::mem::swap(&mut first[ends[0]], &mut second[ends[1]]);
        }
        self.replace_all([(index, first), (other_index, second)])
    }

    /// The route at `index` up to the leg `cut`, then `calls`, and then its own end.
    fn with_tail(&self, (index, cut): (usize, usize), calls: &[Node]) -> Segment<R> {
        let (route, table) = (&self.routes[index], self.table(index));
        let call = self.instance.segments(&self.instance.types[route.kind]);
        let onward = |(head, last): (Segment<R>, Node), &next: &Node| {
            (head.join(table.leg(last, next), call(next)), next)
        };
        let (head, last) = calls.iter().fold((route.heads[cut], route.sites[cut]), onward);
        head.join(table.leg(last, route.sites[route.legs.len()]), route.tails[0])
    }

    /// Unless that breaks a tie, or leaves a reload where none may be.
    pub(super) fn replace_all<const N: usize>(&mut self, routes: [(usize, Vec<Node>); N]) -> bool {
        let is_sound = |(index, sites): &(usize, Vec<Node>)| {
            super::repair::is_sound(
                self.instance,
                &self.instance.types[self.routes[*index].kind],
                sites,
            )
        };
        let is_made = routes.iter().all(is_sound);
        routes.iter().filter(|_| is_made).for_each(|(index, sites)| self.replace(*index, sites));
        is_made
    }

    /// The vehicle of `stop` and an idle one, a near one or any other trade their stops, or where ends are unpaired perhaps
    /// their ends. Says whether they could.
    pub(super) fn trade_vehicles(&mut self, stop: Node, near: &Candidates, rng: &mut Rng) -> bool {
        if self.route_of[stop] == NO_ROUTE {
            return false;
        }
        let (own, any) = (self.route_of[stop] as usize, rng.usize(..self.routes.len()));
        let is_unlike =
            |&it: &usize| self.routes.get(it).is_some_and(|it| it.kind != self.routes[own].kind);
        let other = match rng.u8(..3) {
            0 => self.idle[rng.usize(..self.idle.len())].last().copied().filter(is_unlike),
            1 => near
                .of(stop, usize::MAX)
                .iter()
                .map(|&it| self.route_of[it] as usize)
                .find(is_unlike),
            _ => None,
        };
        let pair = [own, other.unwrap_or(any)];
        let [one, other] = pair.map(|index| &self.routes[index].sites[..]);
        let (has_stops, has_end) = match self.instance.has_unpaired_ends {
            true => [(true, false), (false, true), (true, true)][rng.usize(..3)],
            false => (true, false),
        };
        let traded = |own: &[Node], other: &[Node]| {
            let stops = if has_stops { other } else { own };
            let end = if has_end { other } else { own };
            [&own[..1], &stops[1..stops.len() - 1], &end[end.len() - 1..]].concat()
        };
        self.replace_all([(pair[0], traded(one, other)), (pair[1], traded(other, one))])
    }
}
