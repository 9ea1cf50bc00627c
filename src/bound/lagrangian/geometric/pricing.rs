//! The exact bound at some multipliers, from the lightest spanning tree and the depots' own arcs.

use super::spanning::{Edge, Forest, spanning_tree};
use crate::bound::lagrangian::depot_subproblem::DepotSubproblem;
use crate::bound::lagrangian::moats::Moats;
use crate::bound::teams::Teams;
use crate::bound::total_from_duals;
use crate::graph::boxes::Boxes;
use crate::model::certificate::{Duals, Tree};
use crate::model::{Budget, Cost, Network, Node};

pub(super) struct Pricer<'a> {
    pub(super) network: &'a Network<'a>,
    pub(super) scale: Cost,
    pub(super) boxes: Boxes<'a>,
    pub(super) depot_subproblem: DepotSubproblem<'a>,
    pub(super) teams: Teams,
}

/// A bound on the total, and what it came from.
pub(super) struct Priced {
    pub(super) total: Cost,
    pub(super) evidence: Tree,
    pub(super) multipliers: Vec<Cost>,
    /// Those of the lightest tree, both ways between stops.
    pub(super) arcs: Vec<(Node, Node)>,
}

impl Pricer<'_> {
    /// `None` if the budget ran out.
    pub(super) fn price(&mut self, mut multipliers: Vec<Cost>, budget: &Budget) -> Option<Priced> {
        let (network, scale, teams) = (self.network, self.scale, &self.teams);
        self.depot_subproblem.settle(&mut multipliers);
        let weight = |from, to| Some(network.cost(from, to)? * scale + multipliers[from]);
        // An arc into a stop weighs this much more than its edge.
        let beyond_edge = |stop: Node| network.service(stop) * scale - multipliers[stop];
        let starts = || teams.of_depots().iter().map(|team| team[0]);
        let from_start = |stop: Node| {
            let edge = |start| Some((weight(start, stop)? - beyond_edge(stop), start, stop));
            starts().filter_map(edge).min()
        };
        let mut edges = spanning_tree(&self.boxes, network.matrix(), scale, &multipliers, budget)?;
        edges.extend(network.stops().filter_map(from_start));
        let (tree, moats) = join_in_order(network, edges);

        let into_stops = tree.iter().map(|edge| edge.0).chain(network.stops().map(beyond_edge));
        let mut paid: i128 = into_stops.map(i128::from).sum();
        paid -= network.stops().map(|stop| i128::from(multipliers[stop])).sum::<i128>();
        for depot in starts() {
            let least = teams.leaders().filter_map(|from| weight(from, depot)).min()?;
            paid += i128::from(least - multipliers[depot]) * teams.led_by(depot) as i128;
        }

        let mut evidence = Tree::default();
        let cuts = moats.add_to(&mut evidence);
        let rows = multipliers.iter().map(|multiplier| -multiplier).collect();
        Some(Priced {
            total: total_from_duals(paid, scale),
            evidence: evidence.closed_by(Duals { scale, rows, cuts }),
            arcs: tree
                .iter()
                .flat_map(|&(_, one, other)| [(one, other), (other, one)])
                .filter(|&(_, to)| !network.is_depot(to))
                .collect(),
            multipliers,
        })
    }
}

/// Kruskal's method, with all depots as one node. Each set of stops that it forms has as its dual
/// the rise in weight until it joins another.
fn join_in_order(network: &Network, mut edges: Vec<Edge>) -> (Vec<Edge>, Moats) {
    /// Its nodes are a chain from `first` to its root.
    #[derive(Clone, Copy)]
    struct Set {
        first: Node,
        size: usize,
        formed_at: Cost,
    }
    let (depots, size) = (Node::new(network.stop_count()), network.stop_count() + 1);
    let mut sets =
        Vec::from_iter((0..size).map(|it| Set { first: Node::new(it), size: 1, formed_at: 0 }));
    let (mut forest, mut next, mut duals) = (Forest::new(size), vec![Node::NONE; size], Vec::new());
    edges.sort_unstable();
    edges.retain(|&(weight, one, other)| {
        let roots = [one, other].map(|node| forest.root(node.min(depots)));
        let (low, high) = (roots[0].min(roots[1]), roots[0].max(roots[1]));
        if !forest.join(low, high) {
            return false;
        }
        let of_stops = roots.into_iter().filter(|&root| root != depots).map(|root| sets[root]);
        let moats = of_stops.filter(|set| set.size > 1 && weight > set.formed_at);
        duals.extend(moats.map(|set| (set, weight - set.formed_at)));
        next[low] = sets[high].first;
        let size = sets[low].size + sets[high].size;
        sets[high] = Set { first: sets[low].first, size, formed_at: weight };
        true
    });
    let chain = std::iter::successors(Some(sets[depots].first), |&node| Some(next[node]));
    let order: Vec<Node> = chain.take(network.stop_count()).collect();
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &stop)| places[stop] = place);
    let moat = |(set, dual): (Set, Cost)| (places[set.first]..places[set.first] + set.size, dual);
    (edges, Moats { order, sets: duals.into_iter().map(moat).collect() })
}
