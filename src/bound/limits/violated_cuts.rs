//! Finds sets of stops that a fractional plan enters less often than they need.
//!
//! It is a heuristic. A set grows from a seed, by the stop that is most tied to it. What grows from
//! the depots is taken away from all stops instead, which finds the large sets.

use std::collections::{BTreeSet, BinaryHeap};

use fastrand::Rng;

use super::Needs;
use crate::model::{Budget, Network, Node};

/// The sets that one seed may give, each of another need: fewer rounds, against similar cuts.
const SETS_PER_SEED: usize = 3;
/// One in so many seeds is at the depots.
const SEEDS_PER_DEPOT_SEED: usize = 4;
/// Ranks are whole numbers of this part of an arc. Ties are broken by up to `JITTER` of them.
const RANKS_PER_ARC: f64 = 4096.0;
const JITTER: i64 = 256;

/// In ascending order, with the routes that they need.
pub(in crate::bound) type ViolatedCut = (Vec<Node>, usize);

/// How hard they are looked for.
pub(in crate::bound) struct Separation {
    /// The most sets that are grown.
    pub(in crate::bound) seeds: usize,
    /// The entries that one must lack.
    pub(in crate::bound) least_lack: f64,
}

/// The sets that lack entries in `support`, most lacking first.
pub(in crate::bound) fn violated_cuts_of(
    network: &Network,
    needs: &Needs,
    support: &[(Node, Node, f64)],
    Separation { seeds, least_lack }: Separation,
    rng: &mut Rng,
    budget: &Budget,
) -> Vec<ViolatedCut> {
    let ties = Ties::new(network, needs, support);
    let mut stops: Vec<Node> = network.stops().collect();
    rng.shuffle(&mut stops);
    let mut found = Vec::new();
    for (turn, &seed) in stops.iter().take(seeds).enumerate() {
        if budget.is_halted() {
            break;
        }
        let order = match turn % SEEDS_PER_DEPOT_SEED {
            0 => ties.peel(rng),
            _ => ties.grow(&[(seed, 1.0)], 1.0, rng),
        };
        found.extend(ties.most_lacking(&order, least_lack));
    }
    found.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut seen = BTreeSet::new();
    found.into_iter().map(|(_, set)| set).filter(|set| seen.insert(set.0.clone())).collect()
}

/// The solution without its directions.
struct Ties<'a> {
    needs: &'a Needs,
    neighbours: Vec<Vec<(Node, f64)>>,
    with_depots: Vec<(Node, f64)>,
    /// Half the weight of all arcs at each stop, which is 1 in a solution of the LP.
    visits: Vec<f64>,
    parts: Vec<f64>,
}

impl<'a> Ties<'a> {
    fn new(network: &Network, needs: &'a Needs, support: &[(Node, Node, f64)]) -> Self {
        let mut ties = Self {
            needs,
            neighbours: vec![Vec::new(); network.stop_count()],
            with_depots: Vec::new(),
            visits: vec![0.0; network.stop_count()],
            parts: network.stops().map(|stop| needs.part_of_route(stop)).collect(),
        };
        let both_ways = support.iter().flat_map(|&(a, b, weight)| [(a, b, weight), (b, a, weight)]);
        for (stop, other, weight) in both_ways.filter(|tie| !network.is_depot(tie.0)) {
            ties.visits[stop] += weight / 2.0;
            match network.is_depot(other) {
                true => ties.with_depots.push((stop, weight)),
                false => ties.neighbours[stop].push((other, weight)),
            }
        }
        ties
    }

    /// All stops that the `first` ties lead to, in the order that they join. `taste` is 1 where
    /// heavy stops are wanted, and -1 where light ones are.
    fn grow(&self, first: &[(Node, f64)], taste: f64, rng: &mut Rng) -> Vec<Node> {
        let taste = if rng.bool() { taste } else { 0.0 };
        let (mut tied, mut has_joined) =
            (vec![0.0; self.visits.len()], vec![false; self.visits.len()]);
        let (mut order, mut queue, mut ties) = (Vec::new(), BinaryHeap::new(), first);
        loop {
            for &(stop, weight) in ties.iter().filter(|tie| !has_joined[tie.0]) {
                tied[stop] += weight;
                let merit = tied[stop] - self.visits[stop] + taste * self.parts[stop];
                queue.push(((merit * RANKS_PER_ARC) as i64 + rng.i64(0..JITTER), stop));
            }
            let mut waiting = std::iter::from_fn(|| queue.pop());
            let Some((_, stop)) = waiting.find(|&(_, stop)| !has_joined[stop]) else {
                return order;
            };
            has_joined[stop] = true;
            order.push(stop);
            ties = &self.neighbours[stop];
        }
    }

    /// All stops, those most tied to the depots last.
    fn peel(&self, rng: &mut Rng) -> Vec<Node> {
        let near = self.grow(&self.with_depots, -1.0, rng);
        let mut is_near = vec![false; self.visits.len()];
        near.iter().for_each(|&stop| is_near[stop] = true);
        let apart = (0..is_near.len()).map(Node::new).filter(|&stop| !is_near[stop]);
        apart.chain(near.into_iter().rev()).collect()
    }

    /// The best beginnings of `order`, each with the entries that it lacks.
    fn most_lacking(&self, order: &[Node], least_lack: f64) -> Vec<(f64, ViolatedCut)> {
        let (mut is_inside, mut entries) = (vec![false; self.visits.len()], 0.0);
        let mut best: Vec<(f64, usize, usize)> = Vec::new();
        for (place, (&stop, need)) in order.iter().zip(self.needs.along(order)).enumerate() {
            let inside = self.neighbours[stop].iter().filter(|tie| is_inside[tie.0]);
            entries += self.visits[stop] - inside.map(|tie| tie.1).sum::<f64>();
            is_inside[stop] = true;
            let here = (need as f64 - entries, need, place + 1);
            match best.last_mut() {
                _ if need < 2 || here.0 <= least_lack => {}
                Some(last) if last.1 == need => *last = if here.0 > last.0 { here } else { *last },
                _ => best.push(here),
            }
        }
        // Beside its need, a small set lacks more.
        let merit = |&(lack, need, _): &(f64, usize, usize)| lack / (need as f64).sqrt();
        best.sort_by(|one, other| merit(other).total_cmp(&merit(one)));
        let set = |found: &(f64, usize, usize)| {
            let mut stops = order[..found.2].to_vec();
            stops.sort_unstable();
            (merit(found), (stops, found.1))
        };
        best.iter().take(SETS_PER_SEED).map(set).collect()
    }
}
