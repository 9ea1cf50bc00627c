//! Puts stops back, each where it adds least to the price.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::{Order, PARAMS};
use super::solution::Solution;
use crate::eval::{Rule, Table};
use crate::model::{Cost, Node};

/// The best place so far.
struct Insertion {
    rise: f64,
    route: usize,
    leg: usize,
}

/// Which routes a stop was tried in, without clearing a list for each.
#[derive(Default)]
pub(super) struct Tried {
    by_route: Vec<u64>,
    turn: u64,
}

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// In one of several orders, most of which begin with the stops that are hard to place.
    pub(super) fn sort_for_insertion(&self, stops: &mut [Node], rng: &mut Rng) {
        let (tasks, home) = (&self.instance.tasks, self.table.out_of(self.instance.types[0].start));
        rng.shuffle(stops);
        let mut pick = rng.u8(..PARAMS.orders.iter().map(|(_, odds)| odds).sum::<u8>());
        let is_picked =
            |&&(_, odds): &&(Order, u8)| pick.checked_sub(odds).map(|rest| pick = rest).is_none();
        let (order, _) = PARAMS.orders.iter().find(is_picked).expect("the odds add up");
        stops.sort_unstable_by_key(|&stop| {
            let [opens, closes] = tasks[stop].window;
            match order {
                Order::Random => 0,
                Order::Heaviest => -tasks[stop].demand,
                Order::Farthest => -home(stop).cost,
                Order::Nearest => home(stop).cost,
                Order::Narrowest => closes - opens,
                Order::FirstToOpen => opens,
                Order::LastToClose => -closes,
            }
        });
    }

    /// Places `stop`, unless that adds `most` or more. It tries the routes of the nearest stops and
    /// a vehicle of each type that is idle, or with `everywhere` all routes.
    #[inline]
    pub(super) fn place(
        &mut self,
        stop: Node,
        (most, everywhere): (f64, bool),
        (near, tried): (&Candidates, &mut Tried),
        rng: &mut Rng,
    ) -> bool {
        self.grow_fleet();
        tried.by_route.resize(self.routes.len(), 0);
        tried.turn += 1;
        let mut best = Insertion { rise: most, route: usize::MAX, leg: 0 };
        let mut is_alone = true;
        for &other in near.of(stop, PARAMS.insertion_neighbours) {
            if let Some(turn) = tried.by_route.get_mut(self.route_of[other] as usize)
                && std::mem::replace(turn, tried.turn) != tried.turn
            {
                self.try_route(stop, self.route_of[other] as usize, &mut best, rng);
                is_alone = false;
            }
        }
        let kinds = self.idle.len();
        let first = if kinds > PARAMS.most_idle_types { rng.usize(..kinds) } else { 0 };
        let idle = self.idle[first..].iter().chain(&self.idle[..first]).filter_map(|it| it.last());
        idle.take(PARAMS.most_idle_types)
            .for_each(|&route| self.try_route(stop, route, &mut best, rng));
        if everywhere || is_alone {
            for route in (0..self.routes.len()).filter(|&it| tried.by_route[it] != tried.turn) {
                if !self.routes[route].is_idle() {
                    self.try_route(stop, route, &mut best, rng);
                }
            }
        }
        if best.route == usize::MAX {
            return false;
        }
        let (instance, table) = (self.instance, self.table);
        self.change(best.route, |route| route.insert(best.leg, stop, instance, table));
        self.route_of[stop] = best.route as u32;
        true
    }

    #[inline]
    fn try_route(&self, stop: Node, index: usize, best: &mut Insertion, rng: &mut Rng) {
        let route = &self.routes[index];
        let vehicle = &self.instance.types[route.kind];
        let task = self.instance.tasks_for(vehicle)(stop);
        let before = route.price - vehicle.charge;
        // What any place adds besides its detour, where no detour saves time.
        let least = self.penalties.price(&route.whole.anywhere(task), vehicle) - before;
        if least >= best.rise && !route.is_idle() {
            return;
        }
        let (into, out) = (self.table.towards(stop), self.table.out_of(stop));
        let mut longest_detour =
            if route.is_idle() { Cost::MAX } else { (best.rise - least) as Cost };
        let count = route.legs.len();
        let (sites, heads, tails) =
            (&route.sites[..=count], &route.heads[..count], &route.tails[..count]);
        for (leg, skipped) in route.legs.iter().enumerate() {
            let (there, onward) = (into(sites[leg]), out(sites[leg + 1]));
            if there.cost + onward.cost - skipped.cost > longest_detour {
                continue;
            }
            let whole = heads[leg].join(there, task).join(onward, tails[count - 1 - leg]);
            let rise = self.penalties.price(&whole, vehicle) - before;
            // A place is sometimes overlooked, so that the same ruin has other outcomes.
            if rise < best.rise && (rng.u8(..) >= PARAMS.blinks || best.rise == f64::INFINITY) {
                *best = Insertion { rise, route: index, leg };
                longest_detour = (rise - least) as Cost;
            }
        }
    }
}
