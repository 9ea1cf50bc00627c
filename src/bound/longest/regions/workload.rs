//! How many routes it takes to serve a set of stops, if none may cost more than a trial maximum.
//!
//! An arborescence's duals price the *work* in each nested set of stops, or *moat*: any route that
//! serves a stop inside pays that much. A route that serves far stops also pays an *overhead* to
//! come and go, and has only the rest of the maximum left for work.

use crate::bound::lagrangian::core::Core;
use crate::bound::lagrangian::moats::Moats;
use crate::bound::limits::drives;
use crate::graph::{ReducedCosts, Shortlist};
use crate::model::certificate::{Duals, Tree};
use crate::model::{Budget, Cost, FORBIDDEN, Network, Node};

/// Passes over all arcs in search of prices, and the arcs into each node that a pass adds to the
/// core. Two passes are nearly always enough.
const MOST_PASSES: usize = 10;
const ADDED_WIDTH: usize = 5;
/// The parts of the least round trip that are tried as work instead of overhead. A compact region
/// far away shows its work only so. Each takes time for every region.
const PARTS_AS_WORK: [f64; 3] = [1.0 / 64.0, 1.0 / 16.0, 1.0 / 4.0];

/// Duals under which no arc between stops costs less than the moats that it enters, once its
/// tail's multiplier is added and its head's is taken off. All amounts are times `scale`.
pub(super) struct Prices<'a> {
    network: &'a Network<'a>,
    scale: Cost,
    /// The value of the best plan.
    best: Cost,
    multipliers: Vec<Cost>,
    /// Each stop is a moat too, and those come first, in the order of the nodes.
    moats: Moats,
    /// For each moat, the next one around it.
    around: Vec<Option<usize>>,
    /// Where each stop is in the moats' order.
    places: Vec<usize>,
    /// From the nearest start to each stop with its service, and from there to the nearest end.
    outward: Vec<Cost>,
    inward: Vec<Cost>,
}

/// What a set of stops asks of the routes that serve it, times the scale.
#[derive(Clone, Copy)]
pub(super) struct Load {
    /// They pay this together.
    work: Cost,
    /// Each pays this besides.
    overhead: Cost,
}

/// A load and its proof.
pub(super) struct Workload {
    pub(super) load: Load,
    /// For each moat, the part of its dual that counts as work.
    shares: Vec<Cost>,
    /// For each stop, no more than a route pays beyond work to come there through the set.
    potentials: Vec<Cost>,
}

impl Load {
    /// The fewest routes that can bear it at a cost of `most` each, or else `vehicles` + 1.
    pub(super) fn routes(self, most: Cost, vehicles: usize) -> usize {
        match most - self.overhead {
            room if room >= self.work => 1,
            ..=0 => vehicles + 1,
            room => (self.work as u64).div_ceil(room as u64).min(vehicles as u64 + 1) as usize,
        }
    }
}

/// Lowers multipliers until no arc of the core into a stop costs less than they rise along it.
fn flatten(core: &Core, multipliers: &mut [Cost], budget: &Budget) -> Option<()> {
    let (arcs, mut has_changed) = (&core.arcs, true);
    while std::mem::take(&mut has_changed) {
        if budget.is_halted() {
            return None;
        }
        for to in core.network.stops() {
            for arc in arcs.firsts[to]..arcs.firsts[to.index() + 1] {
                let through = multipliers[arcs.tails[arc]] + arcs.costs[arc];
                has_changed |= through < multipliers[to];
                multipliers[to] = multipliers[to].min(through);
            }
        }
    }
    Some(())
}

impl<'a> Prices<'a> {
    /// From an ascent's multipliers. Without the triangle inequality, those can give a stop a
    /// negative price, so they are flattened first. `None` if that fails or the budget ran out.
    pub(super) fn new(
        core: &mut Core<'a>,
        multipliers: &[f64],
        best: Cost,
        budget: &Budget,
    ) -> Option<Self> {
        let (network, mut multipliers) = (core.network, core.rounded(multipliers));
        for _ in 0..MOST_PASSES {
            flatten(core, &mut multipliers, budget)?;
            core.solve(&multipliers);
            let reduced =
                ReducedCosts::of_arborescence(network, core.scale, multipliers.clone(), &core.tree);
            let incoming = Shortlist::new(&reduced, ADDED_WIDTH, budget)?.incoming;
            let own_dual =
                |stop: Node| core.tree.sets()[stop].dual + incoming[stop][0].0 - multipliers[stop];
            let own_duals: Vec<Cost> = network.stops().map(own_dual).collect();
            if own_duals.iter().all(|&dual| dual >= 0) {
                return Self::of_duals(core, multipliers, own_duals, best, budget);
            }
            let missed =
                |to: Node| incoming[to].iter().filter(|arc| arc.0 < 0).map(move |arc| (arc.1, to));
            core.add(network.stops().flat_map(missed).collect());
        }
        None
    }

    fn of_duals(
        core: &Core<'a>,
        multipliers: Vec<Cost>,
        own_duals: Vec<Cost>,
        best: Cost,
        budget: &Budget,
    ) -> Option<Self> {
        let (network, scale) = (core.network, core.scale);
        let mut moats = Moats::new(&core.tree, network);
        let mut places = vec![0; network.stop_count()];
        moats.order.iter().enumerate().for_each(|(place, &stop)| places[stop] = place);
        moats.sets.splice(..0, places.iter().map(|&place| place..place + 1).zip(own_duals));
        let (mut around, mut innermost) = (vec![None; moats.sets.len()], vec![None; places.len()]);
        for (moat, (inside, _)) in moats.sets.iter().enumerate().rev() {
            around[moat] = innermost[inside.start];
            innermost[inside.clone()].fill(Some(moat));
        }
        let scaled = |drives: Vec<Cost>| drives.into_iter().map(|drive| drive * scale).collect();
        let [outward, inward] = drives(network, budget)?.map(scaled);
        Some(Self {
            network,
            scale,
            best: best * scale,
            multipliers,
            moats,
            around,
            places,
            outward,
            inward,
        })
    }

    /// The least that a route through `stop` costs, not scaled.
    pub(super) fn round_trip(&self, stop: Node) -> Cost {
        (self.outward[stop] + self.inward[stop]) / self.scale
    }

    /// Quick, and usually within a few percent of what can be proven.
    pub(super) fn estimate(&self, stops: &[Node]) -> Load {
        self.heaviest(stops).1
    }

    /// The shares that ask for the most routes like the best plan's, and the load that they
    /// promise.
    fn heaviest(&self, stops: &[Node]) -> (Vec<Cost>, Load) {
        let nearest =
            stops.iter().map(|&stop| self.round_trip(stop)).min().unwrap_or(0) * self.scale;
        let with_part = |part: f64| {
            let overhead = nearest - (nearest as f64 * part) as Cost;
            let shares = self.shares(stops, overhead);
            let work = shares.iter().sum();
            (shares, Load { work, overhead })
        };
        let routes = |load: Load| load.work as f64 / (self.best - load.overhead).max(1) as f64;
        let heavier = |one: (_, Load), other: (_, Load)| {
            if routes(other.1) > routes(one.1) { other } else { one }
        };
        PARTS_AS_WORK.into_iter().map(with_part).fold(with_part(0.0), heavier)
    }

    /// Counts the moats around `stops` as work, from the inside, as far as each stop's round trip
    /// exceeds `overhead`.
    fn shares(&self, stops: &[Node], overhead: Cost) -> Vec<Cost> {
        // A moat that holds none of the stops has no allowance.
        let mut allowances = vec![None; self.around.len()];
        stops.iter().for_each(|&stop| {
            allowances[stop] = Some(self.round_trip(stop) * self.scale - overhead)
        });
        let share = |(moat, &(_, dual)): (usize, &(_, Cost))| {
            let Some(allowance) = allowances[moat] else { return 0 };
            let rest = (allowance - dual).max(0);
            if let Some(outer) = self.around[moat] {
                allowances[outer] = Some(allowances[outer].map_or(rest, |other| rest.min(other)));
            }
            allowance - rest
        };
        self.moats.sets.iter().enumerate().map(share).collect()
    }

    /// Finds the overhead by Dijkstra's method, on the costs less the work. `None` if the budget
    /// ran out.
    pub(super) fn prove(&self, stops: &[Node], budget: &Budget) -> Option<Workload> {
        let (shares, _) = self.heaviest(stops);
        let mut entered = Vec::new();
        self.sum_entered(&shares, usize::MAX, &mut entered);
        // Each label is a potential less a multiplier, which makes all arcs' weights non-negative.
        let mut labels = vec![FORBIDDEN; self.places.len()];
        for &stop in stops {
            labels[stop] = self.outward[stop] - entered[self.places[stop]] - self.multipliers[stop];
        }
        let mut unsettled: Vec<Node> = self.network.stops().collect();
        let (mut row, mut reached) = (vec![0; self.network.node_count()], 0);
        while let Some(place) = (0..unsettled.len()).min_by_key(|&place| labels[unsettled[place]]) {
            if budget.is_halted() {
                return None;
            }
            let from = unsettled.swap_remove(place);
            // A stop that no arc reaches may have any label that is not below the others.
            reached = if labels[from] == FORBIDDEN { reached } else { labels[from] };
            labels[from] = reached;
            self.network.fill_row(from, &mut row);
            self.sum_entered(&shares, self.places[from], &mut entered);
            for &to in unsettled.iter().filter(|&&to| row[to] != FORBIDDEN) {
                let weight = row[to] * self.scale - entered[self.places[to]]
                    + self.multipliers[from]
                    - self.multipliers[to];
                debug_assert!(weight >= 0);
                labels[to] = labels[to].min(reached + weight);
            }
        }
        let potentials: Vec<Cost> = labels
            .iter()
            .zip(&self.multipliers)
            .map(|(label, multiplier)| label + multiplier)
            .collect();
        let overhead = stops.iter().map(|&stop| potentials[stop] + self.inward[stop]).min()?;
        Some(Workload { load: Load { work: shares.iter().sum(), overhead }, shares, potentials })
    }

    /// For each place, the shares of the moats that an arc from the place `from` enters.
    fn sum_entered(&self, shares: &[Cost], from: usize, sums: &mut Vec<Cost>) {
        sums.clear();
        sums.resize(self.places.len() + 1, 0);
        for ((places, _), share) in self.moats.sets.iter().zip(shares) {
            if !places.contains(&from) {
                sums[places.start] += share;
                sums[places.end] -= share;
            }
        }
        for place in 1..sums.len() {
            sums[place] += sums[place - 1];
        }
    }

    /// A tree whose pool begins with the moats, as [`duals`](Self::duals) expects.
    pub(super) fn pool(&self) -> Tree {
        let mut tree = Tree::default();
        self.moats.add_to(&mut tree);
        tree
    }

    pub(super) fn duals(&self, workload: &Workload) -> Duals {
        let mut rows: Vec<Cost> = workload.potentials.iter().map(|potential| -potential).collect();
        rows.resize(self.network.node_count(), 0);
        let cuts = workload.shares.iter().copied().enumerate().filter(|&(_, share)| share > 0);
        Duals { scale: self.scale, rows, cuts: cuts.collect() }
    }
}
