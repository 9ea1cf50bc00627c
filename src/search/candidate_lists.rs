//! What every search reads and none changes: prices, the assignment's duals, and candidate arcs.
//!
//! Candidates are chosen by reduced cost. Raw nearness misleads where some stops are dear to enter
//! from anywhere, or where the near way there leaves no cheap way on.

use super::crossover::half_edges::{HalfEdge, Likeness, Link};
use crate::model::{Advice, Cost, Evaluator, Network, Node, Objective, Segment, Trees};

/// Out of and into each node. A stop beside the depot would have one for every vehicle.
const MOST_CANDIDATES: usize = 100;
/// The share of candidates that may have a cheaper way round by another, on nearly metric costs.
const MOST_SHORTCUT_SHARE: f64 = 0.02;
/// Beyond so many paired vehicles, annealing beats crossover even for the least total.
const MOST_PAIRS_PATCHED: usize = 8;

#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// The arc's other end.
    pub(super) node: Node,
    pub(super) price: Cost,
}

pub(super) struct CandidateLists<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) evaluator: Evaluator<'a>,
    pub(super) likeness: Likeness,
    stops_only_add: bool,
    potentials: &'a [Cost],
    row_duals: Vec<Cost>,
    column_duals: Vec<Cost>,
    outgoing: Vec<Vec<Candidate>>,
    incoming: Vec<Vec<Candidate>>,
    typical_detour: f64,
    /// The arcs that the relaxation uses, each with its share of 1.
    pub(super) support: Vec<(Node, Node, f64)>,
    /// Some of its arborescences, where rounding them gives good plans. Else none.
    pub(super) trees: Trees,
}

impl<'a> CandidateLists<'a> {
    pub(super) fn new(network: &'a Network<'a>, likeness: Likeness, advice: Advice) -> Self {
        let Advice { mut row_duals, mut column_duals, mut arcs, support, trees } = advice;
        // The duals are for arcs with service and fixed costs, which prices leave out.
        for node in network.nodes() {
            row_duals[node] -= network.charge(node);
            column_duals[node] += network.service(node);
        }
        arcs.extend(support.iter().map(|&(from, to, _)| (from, to)));
        arcs.sort_unstable();
        arcs.dedup();
        let mut lists = Self {
            network,
            evaluator: Evaluator::new(network),
            outgoing: vec![Vec::new(); network.node_count()],
            incoming: vec![Vec::new(); network.node_count()],
            typical_detour: 1.0,
            likeness,
            stops_only_add: false,
            potentials: network.potentials(),
            row_duals,
            column_duals,
            support,
            trees,
        };
        let reduce = |(from, to)| (lists.price(from, to) - lists.price_floor(from, to), from, to);
        let mut arcs: Vec<_> = arcs.into_iter().map(reduce).collect();
        arcs.sort_unstable();
        // Ties say nothing of scale, so the median is of the arcs that are not free.
        let not_free = &arcs[arcs.partition_point(|&(reduced, ..)| reduced <= 0)..];
        lists.typical_detour = not_free.get(not_free.len() / 2).map_or(1.0, |arc| arc.0 as f64);
        for (reduced, from, to) in arcs {
            let price = reduced + lists.price_floor(from, to);
            for (list, node) in [(&mut lists.outgoing[from], to), (&mut lists.incoming[to], from)] {
                list.extend((list.len() < MOST_CANDIDATES).then_some(Candidate { node, price }));
            }
        }
        let has_no_minimum = network.depots().all(|depot| network.limits(depot).min_stops <= 1);
        let is_metric = lists.shortcut_share() <= MOST_SHORTCUT_SHARE;
        lists.stops_only_add = has_no_minimum && is_metric;
        if !is_metric || (arcs_decide(network) && has_many_pairs(network)) {
            lists.trees = Trees::default();
        }
        lists
    }

    /// Whether a plan's value is the sum of its arcs' prices, whatever routes they form.
    pub(super) fn arcs_decide(&self) -> bool {
        arcs_decide(self.network)
    }

    /// Whether one more stop hardly ever makes a route better.
    pub(super) fn stops_only_add(&self) -> bool {
        self.stops_only_add
    }

    /// Of paths along two near candidates, the share that is clearly cheaper than the direct arc.
    fn shortcut_share(&self) -> f64 {
        let paths = self.network.stops().filter_map(|stop| {
            let there = self.incoming(stop).first()?;
            Some((there, self.outgoing(stop).iter().find(|onward| onward.node != there.node)?))
        });
        let is_shortcut = |(there, onward): &(&Candidate, &Candidate)| {
            let saving = self.price(there.node, onward.node) - there.price - onward.price;
            saving as f64 > self.typical_detour
        };
        paths.filter(is_shortcut).count() as f64 / self.network.stop_count() as f64
    }

    #[inline(always)]
    pub(super) fn stop(&self, stop: Node) -> Segment {
        self.evaluator.stop(stop)
    }

    /// The arc between two half-edges, in the direction that they imply.
    #[inline(always)]
    pub(super) fn link(&self, one: HalfEdge, other: HalfEdge) -> Link {
        let [from_depot, to_depot] =
            [one, other].map(|half_edge| self.network.is_depot(half_edge.node()));
        let is_forward = if to_depot { !other.is_out() } else { one.is_out() };
        let joins_like_terminals = from_depot && to_depot && one.is_out() == other.is_out();
        let price = if joins_like_terminals && !self.likeness.terminals_are_alike {
            self.evaluator.fault_price()
        } else if is_forward {
            self.price(one.node(), other.node())
        } else {
            self.price(other.node(), one.node())
        };
        Link { half_edges: [one, other], price }
    }

    /// What a small step away from a good plan costs: the scale of temperatures.
    pub(super) fn typical_detour(&self) -> f64 {
        self.typical_detour
    }

    /// The evaluator's price, with an idle drive that no plan may take priced as a fault.
    #[inline(always)]
    pub(super) fn price(&self, from: Node, to: Node) -> Cost {
        if self.network.is_depot(from) && self.network.is_depot(to) {
            return self.network.cost(from, to).unwrap_or(self.evaluator.fault_price());
        }
        self.evaluator.arc_price(from, to)
    }

    #[inline(always)]
    pub(super) fn column_dual(&self, to: Node) -> Cost {
        self.column_duals[to]
    }

    #[inline(always)]
    pub(super) fn row_dual(&self, from: Node) -> Cost {
        self.row_duals[from]
    }

    /// What the [potentials](Network::potentials) add to the way there, and take off the way back.
    #[inline(always)]
    pub(super) fn rise(&self, from: Node, to: Node) -> Cost {
        self.potentials[to] - self.potentials[from]
    }

    /// No allowed arc from `from` to `to` has a lower price.
    #[inline(always)]
    pub(super) fn price_floor(&self, from: Node, to: Node) -> Cost {
        self.row_duals[from] - self.column_duals[to]
    }

    /// In ascending order of reduced cost.
    #[inline(always)]
    pub(super) fn outgoing(&self, from: Node) -> &[Candidate] {
        &self.outgoing[from]
    }

    /// In ascending order of reduced cost.
    #[inline(always)]
    pub(super) fn incoming(&self, to: Node) -> &[Candidate] {
        &self.incoming[to]
    }
}

/// Patches lead routes to their own ends, but do that poorly for many.
pub(super) fn has_many_pairs(network: &Network) -> bool {
    network.is_paired() && network.vehicle_count() > MOST_PAIRS_PATCHED
}

/// See [`CandidateLists::arcs_decide`].
pub(super) fn arcs_decide(network: &Network) -> bool {
    let is_plain = !network.has_route_limits() && !network.has_fixed_costs();
    network.vehicle_count() == 1
        || (network.objective() == Objective::Total && is_plain && network.min_stops() <= 1)
}
