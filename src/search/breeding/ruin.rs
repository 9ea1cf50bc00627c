//! One trial change between routes: a few strings of nearby stops are taken out, and each stop is
//! put back where it adds least energy (Christiaens and Vanden Berghe, 2020).

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::exchange::exchange;
use super::handover::{self, hand_over};
use super::insertion::best_place;
use super::linked_routes::Routes;
use super::penalised::PenalisedObjective;
use crate::model::{Cost, Node};
use crate::search::candidate_lists::CandidateLists;

/// The most strings, and the most stops in one: larger changes, against fewer of them. Where routes
/// are short it is half a route, within this range.
const MOST_STRINGS: usize = 3;
const LONGEST_STRING: RangeInclusive<usize> = 6..=15;
/// The shares of trials that begin with an exchange, on metric costs and on others, and of the rest
/// that begin with a swap of tails.
const EXCHANGE_SHARE: f64 = 0.2;
const NON_METRIC_EXCHANGE_SHARE: f64 = 0.8;
const TAILS_SHARE: f64 = 0.2;
/// These and handovers walk whole routes, so they grow rarer on routes of more stops than this.
const STOPS_WALKED_FREELY: f64 = 50.0;
/// The share of exchanges that a ruin follows, where the dearest arc is likely to be.
const REPAIRED_SHARE: f64 = 0.3;
/// One trial in this many also tries the first and last arc of some route, however far away.
const FAR_ROUTE_ODDS: usize = 8;
/// An arc is long from so many mean arcs on. It passes stops that neither of its ends is near.
const LONG_ARC: f64 = 3.0;
/// A trial tries the best of so many long arcs.
const LONG_ARCS_TRIED: usize = 4;
/// Draws for a centre where two routes meet: more trials that move stops, against tidy interiors.
const BORDER_DRAWS: usize = 2;
/// Where fewer than one route in so many is under [strain](Steering::strain), this share of the
/// centres is on those. Else they would wait while the others are tidied.
const ROUTES_PER_PRESSED: usize = 3;
const PRESSED_SHARE: f64 = 0.3;
/// Draws for the next string's place, in search of a route that is still whole.
const NEAR_DRAWS: usize = 8;
/// One trial in this many empties a whole route, which can save its way there or its fixed cost.
const DISSOLVE_ODDS: usize = 200;

pub(super) struct Ruin<'a> {
    lists: &'a CandidateLists<'a>,
    removed: Vec<Node>,
    /// The nodes after which any stop may go, candidate or not: where strings were taken out, a long
    /// arc, and now and then a route's first and last arc.
    far_places: Vec<Node>,
    /// The nodes that long arcs left when last seen.
    long_arcs: Vec<Node>,
    /// The vehicles that were last seen under strain, each after the sum of strains up to its own.
    pressed: Vec<(f64, usize)>,
    handover_share: f64,
}

impl<'a> Ruin<'a> {
    pub(in crate::search) fn new(lists: &'a CandidateLists<'a>) -> Self {
        Self {
            lists,
            removed: Vec::new(),
            far_places: Vec::new(),
            long_arcs: Vec::new(),
            pressed: Vec::new(),
            handover_share: handover::share(lists.network),
        }
    }

    pub(super) fn find_long_arcs(&mut self, routes: &Routes) {
        let nodes = self.lists.network.nodes();
        let travel: Cost = nodes.clone().map(|node| routes.price_out(node)).sum();
        let long = (LONG_ARC * travel as f64 / nodes.len() as f64) as Cost;
        self.long_arcs.clear();
        self.long_arcs.extend(nodes.filter(|&node| routes.price_out(node) > long));
    }

    pub(super) fn find_pressed(&mut self, routes: &Routes, penalised: &PenalisedObjective) {
        self.pressed.clear();
        let mut sum = 0.0;
        for (vehicle, &route) in routes.segments().iter().enumerate() {
            let strain = penalised.strain(vehicle, route);
            sum += strain as f64;
            self.pressed.extend((strain > 0).then_some((sum, vehicle)));
        }
    }

    /// Changes `routes`, and says whether the energy rose by `allowance` at most. Else the caller
    /// must take the change back.
    pub(super) fn and_recreate(
        &mut self,
        routes: &mut Routes,
        penalised: &PenalisedObjective,
        allowance: f64,
        rng: &mut Rng,
    ) -> bool {
        self.ruin(routes, rng);
        match rng.u8(..4) {
            0 => {}
            1 => self.removed.reverse(),
            _ => rng.shuffle(&mut self.removed),
        }
        let may_give_up = self.lists.stops_only_add();
        for &stop in &self.removed {
            let (before, prices) =
                best_place(self.lists, stop, routes, &self.far_places, penalised, rng);
            routes.insert(stop, before, prices);
            if may_give_up && penalised.changes(routes.changes()) > allowance {
                return false;
            }
        }
        penalised.changes(routes.changes()) <= allowance
    }

    fn ruin(&mut self, routes: &mut Routes, rng: &mut Rng) {
        self.removed.clear();
        self.far_places.clear();
        if self.handover_share > 0.0 && self.tries_handover(routes, rng) {
            return;
        }
        if rng.usize(..FAR_ROUTE_ODDS) == 0 {
            let depot = self.any_depot(rng);
            self.far_places.extend([depot, routes.previous(depot)]);
            if rng.usize(..DISSOLVE_ODDS / FAR_ROUTE_ODDS) == 0 && self.dissolve(depot, routes) {
                return;
            }
        }
        let centre = self.centre(routes, rng);
        let Some(mut centre) = self.cut_near(centre, routes, rng) else { return };
        self.far_places.extend(self.long_arc_near(centre, routes, rng));
        for _ in 0..rng.usize(1..=MOST_STRINGS) {
            self.remove_string(centre, routes, rng);
            match self.placed_stop_near(routes, rng) {
                Some(near) => centre = near,
                None => break,
            }
        }
    }

    /// Returns whether it made one.
    fn tries_handover(&mut self, routes: &mut Routes, rng: &mut Rng) -> bool {
        let giver =
            self.pressed_vehicle(rng).unwrap_or_else(|| rng.usize(..routes.segments().len()));
        if rng.f64() * rarity(routes, giver) < self.handover_share {
            let places = hand_over(self.lists, giver, routes, &mut self.removed, rng);
            self.far_places.extend(places.into_iter().flatten());
        }
        !self.far_places.is_empty()
    }

    /// One under strain, drawn by how much.
    fn pressed_vehicle(&self, rng: &mut Rng) -> Option<usize> {
        let drawn = self.pressed.last()?.0 * rng.f64();
        Some(self.pressed[self.pressed.partition_point(|&(sum, _)| sum < drawn)].1)
    }

    /// Now and then trades long stretches. Returns the stop to ruin around, if any.
    fn cut_near(&self, centre: Node, routes: &mut Routes, rng: &mut Rng) -> Option<Node> {
        let lists = self.lists;
        let rarity = rarity(routes, routes.route_of(centre));
        let share = if lists.stops_only_add() { EXCHANGE_SHARE } else { NON_METRIC_EXCHANGE_SHARE };
        let is_stop = |&node: &Node| !lists.network.is_depot(node);
        if rng.f64() * rarity < share
            && let Some(loose) = exchange(lists, centre, routes, rng)
        {
            return Some(loose).filter(|_| rng.f64() < REPAIRED_SHARE).filter(is_stop);
        }
        if !is_stop(&centre) || rng.f64() * rarity < TAILS_SHARE {
            self.swap_tails_near(centre, routes, rng);
        }
        Some(centre).filter(is_stop)
    }

    fn any_depot(&self, rng: &mut Rng) -> Node {
        Node::new(rng.usize(self.lists.network.stop_count()..self.lists.network.node_count()))
    }

    fn centre(&self, routes: &Routes, rng: &mut Rng) -> Node {
        if ROUTES_PER_PRESSED * self.pressed.len() < routes.segments().len()
            && let Some(vehicle) = self.pressed_vehicle(rng)
            && rng.f64() * rarity(routes, vehicle) < PRESSED_SHARE
            && let Some(stop) = routes.any_stop(vehicle, rng)
        {
            return stop;
        }
        let mut draw = || Node::new(rng.usize(..self.lists.network.node_count()));
        let is_at_border = |&node: &Node| {
            let mut near = self.lists.outgoing(node).iter();
            near.any(|arc| routes.route_of(arc.node) != routes.route_of(node))
        };
        (0..BORDER_DRAWS).map(|_| draw()).find(is_at_border).unwrap_or_else(draw)
    }

    /// Takes out all stops of the route from `depot`, if it has any and is short.
    fn dissolve(&mut self, depot: Node, routes: &mut Routes) -> bool {
        let stops = routes.segments()[routes.route_of(depot)].stops as usize;
        let is_short = (1..=DISSOLVE_ODDS / 2).contains(&stops);
        if is_short {
            routes.remove_around(routes.next(depot), [0, stops], &mut self.removed);
        }
        is_short
    }

    fn long_arc_near(&self, stop: Node, routes: &Routes, rng: &mut Rng) -> Option<Node> {
        let price = |from, to| self.lists.evaluator.arc_price(from, to);
        let detour =
            |tail| price(tail, stop) + price(stop, routes.next(tail)) - routes.price_out(tail);
        let drawn = (0..LONG_ARCS_TRIED).filter_map(|_| rng.choice(&self.long_arcs).copied());
        let (detour, tail) = drawn.map(|tail| (detour(tail), tail)).min()?;
        (2 * detour < routes.price_out(tail)).then_some(tail)
    }

    fn swap_tails_near(&self, cut: Node, routes: &mut Routes, rng: &mut Rng) {
        let any_depot = self.any_depot(rng);
        let near = self.lists.outgoing(cut).iter().map(|arc| routes.previous(arc.node));
        let mut partners = near
            .chain([any_depot, routes.previous(any_depot)])
            .filter(|&node| routes.route_of(node) != routes.route_of(cut));
        if let Some(partner) = partners.find(|_| rng.bool()) {
            routes.swap_tails([cut, partner]);
        }
    }

    fn remove_string(&mut self, centre: Node, routes: &mut Routes, rng: &mut Rng) {
        let half = routes.segments()[routes.route_of(centre)].stops as usize / 2;
        let length = rng.usize(1..=half.clamp(*LONGEST_STRING.start(), *LONGEST_STRING.end()));
        let behind = rng.usize(..length);
        let reach = [behind, length - 1 - behind];
        self.far_places.push(routes.remove_around(centre, reach, &mut self.removed));
    }

    /// A candidate of a removed stop that is still on a route: one that is near, but not in line.
    /// One on a route that is still whole comes first.
    fn placed_stop_near(&self, routes: &Routes, rng: &mut Rng) -> Option<Node> {
        let mut on_ruined_route = None;
        for _ in 0..NEAR_DRAWS {
            let stop = self.removed[rng.usize(..self.removed.len())];
            let arcs =
                if rng.bool() { self.lists.outgoing(stop) } else { self.lists.incoming(stop) };
            let Some(near) = rng.choice(arcs).map(|arc| arc.node) else { continue };
            if routes.is_placed(near) && !self.lists.network.is_depot(near) {
                if routes.changes().all(|(route, ..)| route != routes.route_of(near)) {
                    return Some(near);
                }
                on_ruined_route.get_or_insert(near);
            }
        }
        on_ruined_route
    }
}

/// How many times rarer a trial should be that walks this vehicle's whole route.
fn rarity(routes: &Routes, vehicle: usize) -> f64 {
    (routes.segments()[vehicle].stops as f64 / STOPS_WALKED_FREELY).max(1.0)
}
