//! A change to the order of one route, which reverses nothing and moves stretches too long for a ruin.

use super::candidates::Candidates;
use super::params::PARAMS;
use super::solution::Solution;
use crate::eval::{Rule, Segment, Table};
use crate::model::{Cost, Node};

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Lets `stop` go on to a near stop of its route, as two strings that follow each other change places
    /// (Gambardella and Dorigo, 2000). Of those changes it makes the cheapest, unless that adds `most` or more.
    pub(super) fn swap_strings(&mut self, stop: Node, most: f64, near: &Candidates) -> bool {
        let (index, instance) = (self.route_of[stop] as usize, self.instance);
        let Some(route) = self.routes.get(index) else { return false };
        let (vehicle, table) = (&instance.types[route.kind], self.table(index));
        let (sites, legs, call) =
            (&route.sites[..], &route.legs[..], instance.segments::<R>(vehicle));
        let string = |first: usize, last: usize| {
            let onward = |so_far: Segment<R>, at: usize| so_far.join(legs[at - 1], call(sites[at]));
            (first + 1..=last).fold(call(sites[first]), onward)
        };
        let (own, before) = (route.place_of(stop), route.estimate - self.penalties.charge(vehicle));
        // The legs that are cut, in their order.
        let mut best = (most, [0; 3]);
        let mut offer = |[first, middle, last]: [usize; 3], change: Cost| {
            if (route.whole.cost + change) as f64 - before >= best.0 {
                return true;
            } else if !instance.ties.may_swap(&sites[first + 1..=middle], &sites[middle + 1..=last])
            {
                return false;
            }
            let link = |from: usize, to: usize| table.leg(sites[from], sites[to + 1]);
            let whole = (route.heads[first].join(link(first, middle), string(middle + 1, last)))
                .join(link(last, first), string(first + 1, middle))
                .join(link(middle, last), route.tail(last));
            let rise = self.penalties.price(&whole, vehicle) - before;
            best = if rise < best.0 { (rise, [first, middle, last]) } else { best };
            true
        };
        for &next in near.of(stop, PARAMS.tail_neighbours) {
            let gain = legs[own].cost - table.leg(stop, next).cost;
            if self.route_of[next] as usize != index || gain as f64 + most <= 0.0 {
                continue;
            }
            let other = route.place_of(next) - 1;
            if other == own || other + 1 == own {
                continue;
            }
            let (into, out) = (table.towards(sites[own + 1]), table.out_of(sites[other]));
            let change = |third: usize| {
                into(sites[third]).cost + out(sites[third + 1]).cost
                    - (gain + legs[other].cost + legs[third].cost)
            };
            if own < other {
                _ = (other + 1..legs.len()).all(|it| offer([own, other, it], change(it)));
                _ = (0..own).rev().all(|it| offer([it, own, other], change(it)));
            } else {
                (other + 1..own).for_each(|it| _ = offer([other, it, own], change(it)));
            }
        }
        let [first, middle, last] = best.1.map(|leg| leg + 1);
        first < last && {
            let mut sites = sites.to_vec();
            sites[first..last].rotate_left(middle - first);
            self.replace_all([(index, sites)])
        }
    }
}
