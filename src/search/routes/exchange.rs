//! Changes to two routes at once, which no series of insertions finds.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::solution::Solution;
use crate::eval::{Rule, Table};
use crate::model::Node;

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Lets `stop` go on to a near stop of another route, whose vehicle takes over the rest of its
    /// own (2-opt*). Of those trades it makes the cheapest, unless that adds `most` or more.
    pub(super) fn swap_tails(&mut self, stop: Node, most: f64, near: &Candidates) -> bool {
        let index = self.route_of[stop] as usize;
        let route = &self.routes[index];
        let vehicle = &self.instance.types[route.kind];
        let cut = route.sites.iter().position(|&site| site == stop).expect("it is on its route");
        let (head, tail) = (route.heads[cut], route.tails[route.legs.len() - 1 - cut]);
        let (out, into) = (self.table.out_of(stop), self.table.towards(route.sites[cut + 1]));
        let mut best = (most, usize::MAX, 0);
        for &next in near.of(stop, PARAMS.tail_neighbours) {
            let other_index = self.route_of[next] as usize;
            let other = &self.routes[other_index];
            if other_index == index || other.kind != route.kind {
                continue;
            }
            let leg = other.stops().iter().position(|&it| it == next).expect("it is on its route");
            let first = head.join(out(next), other.tails[other.legs.len() - 1 - leg]);
            let second = other.heads[leg].join(into(other.sites[leg]), tail);
            let working = if leg == 0 && cut + 1 == route.legs.len() { 1.0 } else { 2.0 };
            let prices =
                self.penalties.price(&first, vehicle) + self.penalties.price(&second, vehicle);
            let rise = prices + working * vehicle.charge - route.price - other.price;
            if rise < best.0 {
                best = (rise, other_index, leg);
            }
        }
        drop((out, into));
        let (_, other_index, leg) = best;
        let Some(other) = self.routes.get(other_index) else { return false };
        let first = [&route.sites[..=cut], &other.sites[leg + 1..]].concat();
        let second = [&other.sites[..=leg], &route.sites[cut + 1..]].concat();
        self.replace(index, &first);
        self.replace(other_index, &second);
        true
    }

    /// The vehicle of `stop` and any other trade their stops, or where ends are unpaired perhaps
    /// their ends.
    pub(super) fn trade_vehicles(&mut self, stop: Node, rng: &mut Rng) {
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
        for (index, sites) in pair.into_iter().zip([traded(one, other), traded(other, one)]) {
            self.replace(index, &sites);
        }
    }
}
