//! Changes to two routes at once, which no series of insertions finds.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::solution::{NO_ROUTE, Solution};
use crate::eval::{Rule, Table};
use crate::model::Node;

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Lets `stop` go on to a near stop of another route, whose vehicle takes over the rest of its
    /// own (2-opt*). Of those trades it makes the cheapest, unless that adds `most` or more. Segments
    /// price only those between like vehicles, so with none of those it just makes the nearest.
    pub(super) fn swap_tails(&mut self, stop: Node, most: f64, near: &Candidates) -> bool {
        let (index, ties) = (self.route_of[stop] as usize, &self.instance.ties);
        let Some(route) = self.routes.get(index) else { return false };
        let vehicle = &self.instance.types[route.kind];
        let cut = route.sites.iter().position(|&site| site == stop).expect("it is on its route");
        if !ties.are_whole(&route.sites[..=cut]) {
            return false;
        }
        let (head, tail) = (route.heads[cut], route.tails[route.legs.len() - 1 - cut]);
        let table = self.table(index);
        let (out, into) = (table.out_of(stop), table.towards(route.sites[cut + 1]));
        let (mut best, mut unlike, mut has_like) = ((most, usize::MAX, 0), None, false);
        for &next in near.of(stop, PARAMS.tail_neighbours) {
            let other_index = self.route_of[next] as usize;
            let Some(other) = self.routes.get(other_index).filter(|_| other_index != index) else {
                continue;
            };
            let leg = other.stops().iter().position(|&it| it == next).expect("it is on its route");
            if !ties.are_whole(&other.sites[..=leg]) {
                continue;
            } else if other.kind != route.kind {
                unlike = unlike.or(Some((other_index, leg)));
                continue;
            }
            has_like = true;
            let first = head.join(out(next), other.tails[other.legs.len() - 1 - leg]);
            let second = other.heads[leg].join(into(other.sites[leg]), tail);
            let working = if leg == 0 && cut + 1 == route.legs.len() { 1.0 } else { 2.0 };
            let prices =
                self.penalties.price(&first, vehicle) + self.penalties.price(&second, vehicle);
            let rise = prices + working * vehicle.charge - route.estimate - other.estimate;
            if rise < best.0 {
                best = (rise, other_index, leg);
            }
        }
        drop((out, into));
        let (other_index, leg) = unlike.filter(|_| !has_like).unwrap_or((best.1, best.2));
        let Some(other) = self.routes.get(other_index) else { return false };
        let mut first = [&route.sites[..=cut], &other.sites[leg + 1..]].concat();
        let mut second = [&other.sites[..=leg], &route.sites[cut + 1..]].concat();
        if other.kind != route.kind {
            let ends = [first.len() - 1, second.len() - 1];
            std::mem::swap(&mut first[ends[0]], &mut second[ends[1]]);
        }
        self.replace_both([(index, first), (other_index, second)])
    }

    /// Unless that breaks a tie, or leaves a reload where none may be.
    fn replace_both(&mut self, routes: [(usize, Vec<Node>); 2]) -> bool {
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

    /// The vehicle of `stop` and any other trade their stops, or where ends are unpaired perhaps
    /// their ends. Says whether they could.
    pub(super) fn trade_vehicles(&mut self, stop: Node, rng: &mut Rng) -> bool {
        if self.route_of[stop] == NO_ROUTE {
            return false;
        }
        let pair = [self.route_of[stop] as usize, rng.usize(..self.routes.len())];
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
        self.replace_both([(pair[0], traded(one, other)), (pair[1], traded(other, one))])
    }
}
