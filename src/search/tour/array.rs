//! A whole plan as one closed tour in an array, and the two changes that can be made to it.
//!
//! The routes stand one after the other, each led by its depot. The arc *into* a depot stands for
//! the end of the route before it, whichever end that is.

use crate::model::{Cost, Node, NodeRoute};
use crate::search::candidate_lists::CandidateLists;

/// A change to the tour, named by the nodes whose outgoing arcs it cuts, in tour order.
#[derive(Clone, Copy)]
pub(in crate::search) enum Change {
    /// The stretch after the first node, up to the second, trades places with the one up to the
    /// third.
    Swap([Node; 3]),
    /// The stretch after the first node, up to the second, is driven backwards.
    Reverse([Node; 2]),
}

pub(super) struct Tour<'a> {
    lists: &'a CandidateLists<'a>,
    order: Vec<Node>,
    positions: Vec<u32>,
    /// The network's node that an arc into each tour node arrives at.
    heads: Vec<Node>,
    /// The tour node whose arc arrives at each of those.
    tails: Vec<Node>,
    /// The price of the arc out of each node, and of that arc driven backwards.
    forward: Vec<Cost>,
    backward: Vec<Cost>,
    price: Cost,
    spare: Vec<Node>,
}

impl<'a> Tour<'a> {
    pub(in crate::search) fn new(lists: &'a CandidateLists<'a>, routes: &[NodeRoute]) -> Self {
        let size = lists.network.node_count();
        let mut tour = Self {
            lists,
            order: routes
                .iter()
                .flat_map(|route| route.nodes().take(route.stops.len() + 1))
                .collect(),
            positions: vec![0; size],
            heads: lists.network.nodes().collect(),
            tails: vec![Node::NONE; size],
            forward: vec![0; size],
            backward: vec![0; size],
            price: 0,
            spare: Vec::new(),
        };
        for (route, following) in routes.iter().zip(routes.iter().cycle().skip(1)) {
            tour.heads[following.start] = route.end;
        }
        for (position, &node) in (0..).zip(&tour.order) {
            tour.positions[node] = position;
        }
        lists.network.nodes().for_each(|node| tour.reprice(node));
        tour
    }

    pub(in crate::search) fn routes(&self) -> Vec<NodeRoute> {
        let network = self.lists.network;
        network.routes(&network.nodes().map(|node| self.head(self.next(node))).collect::<Vec<_>>())
    }

    /// The sum of the arcs' prices.
    pub(in crate::search) fn price(&self) -> Cost {
        self.price
    }

    pub(in crate::search) fn len(&self) -> usize {
        self.order.len()
    }

    pub(in crate::search) fn at(&self, position: usize) -> Node {
        self.order[position]
    }

    /// The node `steps` after `node`, for fewer steps than there are nodes.
    #[inline(always)]
    pub(in crate::search) fn ahead(&self, node: Node, steps: usize) -> Node {
        self.order[self.wrap(self.positions[node] as usize + steps)]
    }

    #[inline(always)]
    pub(in crate::search) fn next(&self, node: Node) -> Node {
        self.ahead(node, 1)
    }

    #[inline(always)]
    pub(in crate::search) fn previous(&self, node: Node) -> Node {
        self.ahead(node, self.len() - 1)
    }

    /// How many steps lead from `from` to `to`.
    #[inline(always)]
    pub(in crate::search) fn steps(&self, from: Node, to: Node) -> usize {
        self.wrap(self.len() + self.positions[to] as usize - self.positions[from] as usize)
    }

    #[inline(always)]
    pub(in crate::search) fn head(&self, node: Node) -> Node {
        self.heads[node]
    }

    #[inline(always)]
    pub(in crate::search) fn tail(&self, head: Node) -> Node {
        self.tails[head]
    }

    /// The price that `to` would have as the next node after `from`.
    #[inline(always)]
    pub(super) fn link_price(&self, from: Node, to: Node) -> Cost {
        self.lists.price(from, self.head(to))
    }

    #[inline(always)]
    pub(in crate::search) fn price_out(&self, node: Node) -> Cost {
        self.forward[node]
    }

    /// What driving the arc out of `node` backwards would add.
    #[inline(always)]
    pub(super) fn skew(&self, node: Node) -> Cost {
        self.backward[node] - self.forward[node]
    }

    /// Makes the change, and returns the one that undoes it.
    pub(super) fn apply(&mut self, change: Change) -> Change {
        match change {
            Change::Swap(cuts @ [first, second, third]) => {
                // Any two of the three stretches may trade places, so the longest stays.
                let rotations = [cuts, [second, third, first], [third, first, second]];
                let [from, middle, to] = rotations
                    .into_iter()
                    .min_by_key(|cuts| self.steps(cuts[0], cuts[2]))
                    .unwrap_or(cuts);
                let shift = self.steps(from, middle);
                self.rewrite(from, to, |stretch| stretch.rotate_left(shift));
                cuts.into_iter().for_each(|node| self.reprice(node));
                Change::Swap([first, third, second])
            }
            Change::Reverse([before, last]) => {
                let first = self.next(before);
                self.rewrite(before, last, <[Node]>::reverse);
                // Each inner arc is now the one that led into its node, driven backwards.
                for pair in self.spare.windows(2) {
                    let (forward, backward) = (self.backward[pair[1]], self.forward[pair[1]]);
                    self.price += forward - self.forward[pair[0]];
                    (self.forward[pair[0]], self.backward[pair[0]]) = (forward, backward);
                    self.tails[self.heads[pair[1]]] = pair[0];
                }
                [before, first].into_iter().for_each(|node| self.reprice(node));
                Change::Reverse([before, first])
            }
        }
    }

    /// Reorders the stretch after `before`, up to `last`, and leaves a copy of it in `spare`.
    fn rewrite(&mut self, before: Node, last: Node, reorder: impl FnOnce(&mut [Node])) {
        let (start, length) =
            (self.wrap(self.positions[before] as usize + 1), self.steps(before, last));
        let straight = length.min(self.len() - start);
        let parts = [start..start + straight, 0..length - straight];
        self.spare.clear();
        parts.iter().for_each(|part| self.spare.extend_from_slice(&self.order[part.clone()]));
        reorder(&mut self.spare);
        for (part, nodes) in
            parts.into_iter().zip([&self.spare[..straight], &self.spare[straight..]])
        {
            (part.start as u32..)
                .zip(nodes)
                .for_each(|(position, &node)| self.positions[node] = position);
            self.order[part].copy_from_slice(nodes);
        }
    }

    fn reprice(&mut self, node: Node) {
        let next = self.next(node);
        let forward = self.link_price(node, next);
        self.price += forward - self.forward[node];
        self.tails[self.heads[next]] = node;
        (self.forward[node], self.backward[node]) = (forward, self.link_price(next, node));
    }

    #[inline(always)]
    fn wrap(&self, position: usize) -> usize {
        if position >= self.len() { position - self.len() } else { position }
    }
}
