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
    /// Ruins the routes around `seed`, and adds their stops to `out`.
    pub(super) fn ruin(
        &mut self,
        seed: Node,
        near: &Candidates,
        out: &mut Vec<Node>,
        rng: &mut Rng,
    ) {
        let working = self.routes.len() - self.idle.iter().map(Vec::len).sum::<usize>();
        let longest = PARAMS.longest_string.min(self.route_of.len() as f64 / working.max(1) as f64);
        let most_strings = 4.0 * PARAMS.mean_ruin / (1.0 + longest) - 1.0;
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
        let place = stops.iter().position(|&other| other == stop).expect("it is on its route");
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
        self.take_out(index, leaves, out);
    }

    /// Takes out the stops at the places for which `leaves` holds.
    pub(super) fn take_out(
        &mut self,
        index: usize,
        leaves: impl Fn(usize) -> bool,
        out: &mut Vec<Node>,
    ) {
        let (instance, table, before) = (self.instance, self.table, out.len());
        let pick = |place, stop| {
            leaves(place) && {
                out.push(stop);
                true
            }
        };
        self.change(index, |route| route.remove(pick, instance, table));
        out[before..].iter().for_each(|&stop| self.route_of[stop] = NO_ROUTE);
    }
}
