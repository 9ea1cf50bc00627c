//! Nested regions, and how often each must be entered.

use super::workload::{Load, Prices, Workload};
use crate::model::{Budget, Cost, Location, Network, Node};

/// Far stops that get a chain of their own: more directions, against slower steps.
const ANCHORS: usize = 8;
/// Paired vehicles that get a chain, which trades the same.
const MOST_PAIRS: usize = 8;
/// A chain has this many regions in equal steps of stops, and as many in equal steps of distance.
/// A route can dodge the gaps between them, but each takes time to size up.
const GRADES: usize = 48;

/// Regions, each inside the next. A region's *level* is its place in that order.
pub(super) struct Chain {
    /// The innermost level that holds each node as the tail of an arc, and as its head. They differ
    /// for depots, whose start and end can lie apart.
    pub(super) tail_levels: Vec<usize>,
    pub(super) head_levels: Vec<usize>,
    /// From the inside out.
    pub(super) stops: Vec<Node>,
    pub(super) regions: Vec<Region>,
}

pub(super) struct Region {
    /// It holds so many of the chain's stops.
    pub(super) stop_count: usize,
    /// The vehicles that start outside and end inside.
    arrivals: usize,
    /// `None` if a vehicle starts inside, and so can serve it without entering.
    pub(super) load: Option<Load>,
    /// The proof of `load`, which until then is an estimate.
    pub(super) proof: Option<Workload>,
}

/// How often a region must be entered.
#[derive(Clone, Copy)]
pub(super) struct Need {
    pub(super) entries: usize,
    /// The level whose load says so, unless the vehicles' own ends do.
    pub(super) reason: Option<usize>,
}

impl Chain {
    /// Rings around the starts and ends, the land beyond the way to each of some far stops, and the
    /// land that is nearer to a paired vehicle's end than to its start. `None` if the budget ran
    /// out.
    pub(super) fn all(network: &Network, prices: &Prices, budget: &Budget) -> Option<Vec<Self>> {
        let leg = |from: Option<Location>, to: Option<Location>| {
            let direct = from.zip(to).map_or(0, |(from, to)| network.matrix().get(from, to));
            direct.min(network.largest_cost())
        };
        let apart = |one, other| leg(one, other) + leg(other, one);
        let remoteness: Vec<Cost> = network.stops().map(|stop| prices.round_trip(stop)).collect();
        let of_stops = |mut keys: Vec<Cost>| {
            keys.resize(network.node_count(), Cost::MAX);
            Self::new(network, &keys, &keys, prices, budget)
        };
        let mut chains = vec![of_stops(remoteness.iter().map(|far| -far).collect())?];

        let mut from_anchors = remoteness.clone();
        for _ in 0..ANCHORS.min(network.stop_count()) {
            let anchor = network.stops().max_by_key(|&stop| from_anchors[stop])?;
            let key = |stop: Node| {
                let distance = apart(network.origin(anchor), network.origin(stop));
                from_anchors[stop] = from_anchors[stop].min(distance);
                distance - remoteness[stop]
            };
            chains.push(of_stops(network.stops().map(key).collect())?);
        }

        for depot in network.depots().filter(|_| network.is_paired()).take(MOST_PAIRS) {
            let key = |at| apart(at, network.destination(depot)) - apart(at, network.origin(depot));
            let tails: Vec<Cost> = network.nodes().map(|node| key(network.origin(node))).collect();
            let heads: Vec<Cost> =
                network.nodes().map(|node| key(network.destination(node))).collect();
            chains.push(Self::new(network, &tails, &heads, prices, budget)?);
        }
        Some(chains)
    }

    /// A region holds all whose key is at most some limit.
    fn new(
        network: &Network,
        tail_keys: &[Cost],
        head_keys: &[Cost],
        prices: &Prices,
        budget: &Budget,
    ) -> Option<Self> {
        let mut stops: Vec<Node> = network.stops().collect();
        stops.sort_by_key(|&stop| head_keys[stop]);
        let (least, most) = (head_keys[*stops.first()?], head_keys[*stops.last()?]);
        let count_within = |limit| stops.partition_point(|&stop| head_keys[stop] <= limit);
        let by_stops =
            (1..=GRADES).map(|grade| head_keys[stops[(stops.len() - 1) * grade / GRADES]]);
        let by_distance =
            (0..GRADES as Cost).map(|grade| least + (most - least) / GRADES as Cost * grade);
        let mut limits: Vec<Cost> = by_stops.chain(by_distance).collect();
        limits.sort_unstable();
        limits.dedup_by_key(|&mut limit| count_within(limit));

        let region = |&limit: &Cost| {
            let (stop_count, starts_inside) =
                (count_within(limit), |depot: Node| tail_keys[depot] <= limit);
            let arrives = |&depot: &Node| head_keys[depot] <= limit && !starts_inside(depot);
            (!budget.is_halted()).then(|| Region {
                stop_count,
                arrivals: network.depots().filter(arrives).count(),
                load: (!network.depots().any(starts_inside))
                    .then(|| prices.estimate(&stops[..stop_count])),
                proof: None,
            })
        };
        let regions = limits.iter().map(region).collect::<Option<_>>()?;
        let levels = |keys: &[Cost]| {
            keys.iter().map(|key| limits.partition_point(|limit| limit < key)).collect()
        };
        Some(Self {
            tail_levels: levels(tail_keys),
            head_levels: levels(head_keys),
            stops,
            regions,
        })
    }

    /// Each region's need, where no route costs more than `most`. It is above `vehicles` if that
    /// cannot be. A region needs all the routes that one inside it does.
    pub(super) fn needs(&self, most: Cost, vehicles: usize, trusts_estimates: bool) -> Vec<Need> {
        let mut by_work = Need { entries: 0, reason: None };
        let need = |(level, region): (usize, &Region)| {
            let by_ends = Need { entries: region.arrivals, reason: None };
            let Some(load) = region.load else { return by_ends };
            let entries = load.routes(most, vehicles);
            if entries > by_work.entries && (trusts_estimates || region.proof.is_some()) {
                by_work = Need { entries, reason: Some(level) };
            }
            if by_work.entries > by_ends.entries { by_work } else { by_ends }
        };
        self.regions.iter().enumerate().map(need).collect()
    }

    /// For each region, the entries that it needs less those that `arcs` make.
    pub(super) fn shortfalls(
        &self,
        needs: &[Need],
        arcs: impl Iterator<Item = (Node, Node)>,
    ) -> Vec<f64> {
        let mut changes = vec![0.0; needs.len() + 1];
        for (from, to) in arcs.filter(|&(from, to)| self.head_levels[to] < self.tail_levels[from]) {
            changes[self.head_levels[to]] += 1.0;
            changes[self.tail_levels[from]] -= 1.0;
        }
        let mut entries = 0.0;
        let shortfall = |(need, change): (&Need, f64)| {
            entries += change;
            need.entries as f64 - entries
        };
        needs.iter().zip(changes).map(shortfall).collect()
    }
}
