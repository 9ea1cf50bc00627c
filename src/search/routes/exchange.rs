//! Changes to two routes at once, which no series of insertions finds.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::route::Route;
use super::solution::{NO_ROUTE, Solution};
use crate::eval::{Rule, Segment, Table};
use crate::model::Node;

/// The most stops that a route hands over, unless they are its tail: larger changes, against fewer trials.
const LONGEST_EXCHANGE: usize = 8;

/// The beginning of a route.
#[derive(Clone, Copy)]
struct Head<R> {
    segment: Segment<R>,
    last: Node,
}

impl<R: Rule> Head<R> {
    /// All that comes before the leg at `place`.
    #[inline(always)]
    fn of(route: &Route<R>, place: usize) -> Self {
        Self { segment: route.heads[place], last: route.sites[place] }
    }
}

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
        let (head, tail) = (route.heads[cut], route.tail(cut));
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
                true => {
                    [head.join(onward.0, other.tail(leg)), other.heads[leg].join(onward.1, tail)]
                }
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

    /// Lets `stop` go on to a near stop of another route, which hands over a string from there and gets one in
    /// return, or none (Taillard and others, 1997). It makes the cheapest such trade, unless that adds `most` or more.
    pub(super) fn exchange_strings(&mut self, stop: Node, most: f64, near: &Candidates) -> bool {
        let index = self.route_of[stop] as usize;
        let Some(route) = self.routes.get(index) else { return false };
        let (cut, table) = (route.place_of(stop), self.table(index));
        let (out, into) = (table.out_of(stop), table.towards(route.sites[cut + 1]));
        let string = |index: usize, leg: usize| {
            let rest = &self.routes[index].stops()[leg..];
            &rest[..rest.len().min(LONGEST_EXCHANGE)]
        };
        let bare = |route: &Route<R>| {
            route.estimate - self.penalties.charge(&self.instance.types[route.kind])
        };
        // With the other route, the leg that it is cut at, and the lengths that are taken and given.
        let mut best = (most, usize::MAX, [0; 3]);
        for &next in near.of(stop, PARAMS.tail_neighbours) {
            let other_index = self.route_of[next] as usize;
            let Some(other) = self.routes.get(other_index).filter(|_| other_index != index) else {
                continue;
            };
            let (leg, before) = (other.place_of(next) - 1, bare(route) + bare(other));
            // The first two new legs alone rule out most, since the other two seldom save.
            let change = out(next).cost + into(other.sites[leg]).cost
                - (route.legs[cut].cost + other.legs[leg].cost);
            if (route.whole.cost + other.whole.cost + change) as f64 - before > best.0 {
                continue;
            }
            let mut givens = [Head::of(other, leg); LONGEST_EXCHANGE + 1];
            for (count, &call) in string(index, cut).iter().enumerate() {
                givens[count + 1] = self.extended(other_index, givens[count], call);
            }
            let mut own = Head::of(route, cut);
            for (taken, &call) in (1..).zip(string(other_index, leg)) {
                own = self.extended(index, own, call);
                for (given, &its) in givens[..=string(index, cut).len()].iter().enumerate() {
                    let first = || self.resumed(index, own, cut + given);
                    let second = || self.resumed(other_index, its, leg + taken);
                    if (first().cost + second().cost) as f64 - before >= best.0 {
                        continue;
                    }
                    let rise = self.penalties.price(&first(), &self.instance.types[route.kind])
                        + self.penalties.price(&second(), &self.instance.types[other.kind])
                        - before;
                    if rise < best.0 {
                        best = (rise, other_index, [leg, taken, given]);
                    }
                }
            }
        }
        drop((out, into));
        let (_, other_index, [leg, taken, given]) = best;
        let Some(other) = self.routes.get(other_index) else { return false };
        let ((own_head, own), (its_head, its)) =
            (route.sites.split_at(cut + 1), other.sites.split_at(leg + 1));
        let first = [own_head, &its[..taken], &own[given..]].concat();
        let second = [its_head, &own[..given], &its[taken..]].concat();
        self.replace_all([(index, first), (other_index, second)])
    }

    /// The route at `index` up to the leg `cut`, then `calls`, and then its own end.
    fn with_tail(&self, (index, cut): (usize, usize), calls: &[Node]) -> Segment<R> {
        let route = &self.routes[index];
        let onward = |head: Head<R>, &call: &Node| self.extended(index, head, call);
        self.resumed(index, calls.iter().fold(Head::of(route, cut), onward), route.legs.len() - 1)
    }

    /// A `head` of the route at `index`, and then `call`.
    #[inline(always)]
    fn extended(&self, index: usize, head: Head<R>, call: Node) -> Head<R> {
        let own = self.instance.segments(&self.instance.types[self.routes[index].kind])(call);
        Head { segment: head.segment.join(self.table(index).leg(head.last, call), own), last: call }
    }

    /// A `head` of the route at `index`, and then all of that route after the leg at `place`.
    #[inline(always)]
    fn resumed(&self, index: usize, head: Head<R>, place: usize) -> Segment<R> {
        let route = &self.routes[index];
        head.segment
            .join(self.table(index).leg(head.last, route.sites[place + 1]), route.tail(place))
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
