//! Vehicles that are alike, so that one depot can stand for them all.
//!
//! An unlimited fleet has *spare* vehicles beyond its depots, and every bound must hold for those.
//! They are copies of the last depot, with its arcs and its duals.

use std::collections::BTreeMap;

use crate::model::certificate::{Step, Tree};
use crate::model::{Network, Node};

/// The depots, and then the last again for each spare vehicle.
pub(super) fn whole_fleet(network: &Network) -> impl Iterator<Item = Node> + Clone + use<> {
    network.depots().chain(std::iter::repeat_n(last_depot(network), network.spare_vehicles()))
}

pub(super) fn fleet_size(network: &Network) -> usize {
    network.vehicle_count() + network.spare_vehicles()
}

pub(super) fn last_depot(network: &Network) -> Node {
    Node::new(network.node_count() - 1)
}

/// Gives the spare vehicles depots of their own, as the checker does. There are no workloads.
pub(super) fn with_spares(network: &Network, mut tree: Tree) -> Tree {
    let (last, nodes) = (last_depot(network), network.stop_count() + fleet_size(network));
    let widen = |depots: &mut Vec<Node>| {
        if depots.contains(&last) {
            depots.extend((network.node_count()..nodes).map(Node::new));
        }
    };
    tree.cuts.iter_mut().flat_map(|cut| [&mut cut.starts, &mut cut.ends]).for_each(widen);
    for step in &mut tree.steps {
        match step {
            Step::Duals(duals) => duals.rows.resize(nodes, duals.rows[last]),
            Step::Split { from, to } => [from, to].into_iter().for_each(widen),
            Step::Count { .. } | Step::Close => {}
        }
    }
    tree
}

pub(super) struct Teams {
    /// Each ascends, and its first depot *leads* it.
    teams: Vec<Vec<Node>>,
    /// For each node, its team. A stop is a team of its own.
    places: Vec<usize>,
    stop_count: usize,
    spares: usize,
}

impl Teams {
    /// Vehicles that can swap their routes in any plan.
    pub(super) fn alike(network: &Network) -> Self {
        Self::by(network, |depot| {
            (network.origin(depot), network.destination(depot), network.limits(depot))
        })
    }

    pub(super) fn by<Key: Ord>(network: &Network, key: impl Fn(Node) -> Key) -> Self {
        let mut teams: Vec<Vec<Node>> = network.stops().map(|stop| vec![stop]).collect();
        let (mut places, mut by_key) = (Vec::from_iter(0..teams.len()), BTreeMap::new());
        for depot in network.depots() {
            let place = *by_key.entry(key(depot)).or_insert(teams.len());
            teams.resize(teams.len().max(place + 1), Vec::new());
            teams[place].push(depot);
            places.push(place);
        }
        Self { teams, places, stop_count: network.stop_count(), spares: network.spare_vehicles() }
    }

    #[inline]
    pub(super) fn of(&self, node: Node) -> &[Node] {
        &self.teams[self.places[node]]
    }

    #[inline]
    pub(super) fn leader(&self, node: Node) -> Node {
        if node.index() < self.stop_count { node } else { self.of(node)[0] }
    }

    /// The nodes that `node` stands for, spare vehicles included: none unless it leads.
    pub(super) fn led_by(&self, node: Node) -> usize {
        match node.index() < self.stop_count {
            true => 1,
            false if self.leader(node) == node => self.of(node).len() + self.spares,
            false => 0,
        }
    }

    pub(super) fn of_depots(&self) -> &[Vec<Node>] {
        &self.teams[self.stop_count..]
    }

    /// The stops, and the depots that lead.
    pub(super) fn leaders(&self) -> impl Iterator<Item = Node> + Clone + '_ {
        self.teams.iter().map(|team| team[0])
    }
}
