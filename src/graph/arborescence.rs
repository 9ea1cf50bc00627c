//! The cheapest way to give every node one incoming arc so that all can be reached from the roots,
//! with the duals that prove it: Edmonds' contractions, in Tarjan's order.
//!
//! A *set* is a node, or a cycle of sets that was contracted. Sets are numbered in the order that
//! they are made, the nodes first, so a set's number is below its parent's.

use std::hint::select_unpredictable;

use crate::model::{Cost, Node};

/// A sparse graph, as the arcs into each node.
#[derive(Clone)]
pub(crate) struct InArcs {
    /// Where each node's arcs begin, and then their count.
    pub(crate) firsts: Vec<usize>,
    pub(crate) tails: Vec<Node>,
    pub(crate) costs: Vec<Cost>,
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(crate) struct Set {
    /// What is paid for entering the set. Only a single node's can be negative.
    pub(crate) dual: Cost,
    parent: u32,
    /// A set above it, on the way to its outermost one.
    shortcut: u32,
    /// The root of the heap of its nodes that still have an arc from outside.
    heap: u32,
    /// The arc chosen to enter it, and that arc's head.
    arc: u32,
    head: u32,
    state: State,
}

impl Set {
    pub(crate) fn parent(&self) -> Option<usize> {
        (self.parent != NONE).then_some(self.parent as usize)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unseen,
    OnPath,
    Rooted,
}

/// A node in a pairing heap, keyed by the reduced cost of its best arc.
#[derive(Clone, Copy)]
struct Entry {
    /// Less that of its parent, so that a change at the root reaches all keys.
    key: Cost,
    first_child: u32,
    sibling: u32,
    arc: u32,
    tail: u32,
}

#[derive(Clone, Default)]
pub(crate) struct Arborescence {
    sets: Vec<Set>,
    entries: Vec<Entry>,
    path: Vec<u32>,
    chosen: Vec<u32>,
}

impl Arborescence {
    /// Solves for arc weights of cost plus the tail's multiplier. The nodes from `first_root` on are
    /// the roots, and take their cheapest arc. Every other node must be reachable from them.
    pub(crate) fn solve(&mut self, graph: &InArcs, multipliers: &[Cost], first_root: usize) {
        let size = multipliers.len();
        let weight = |arc: usize| graph.costs[arc] + multipliers[graph.tails[arc]];
        let arcs_into = |node: usize| graph.firsts[node]..graph.firsts[node + 1];
        self.sets.clear();
        self.entries.clear();
        for node in 0..size {
            let cheapest =
                arcs_into(node).map(|arc| (weight(arc), arc as u32)).min_by_key(|it| it.0);
            let (key, arc) = cheapest.expect("every node has an arc");
            let tail = graph.tails[arc as usize].index() as u32;
            self.entries.push(Entry { key, first_child: NONE, sibling: NONE, arc, tail });
            self.add_set(node as u32);
            if node >= first_root {
                self.enter(node as u32);
                self.sets[node].state = State::Rooted;
            }
        }
        for start in 0..first_root as u32 {
            let mut set = self.outermost(start);
            while self.sets[set as usize].state != State::Rooted {
                if self.sets[set as usize].state == State::OnPath {
                    set = self.contract(set);
                }
                self.drop_inner_arcs(set, graph, weight);
                self.enter(set);
                self.sets[set as usize].state = State::OnPath;
                self.path.push(set);
                set = self.outermost(self.entries[self.sets[set as usize].heap as usize].tail);
            }
            self.path.drain(..).for_each(|set| self.sets[set as usize].state = State::Rooted);
        }
        self.expand(size);
    }

    /// The arc into each node.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = usize> + '_ {
        self.chosen.iter().map(|&arc| arc as usize)
    }

    /// Their duals add up to the weight of the arcs.
    pub(crate) fn sets(&self) -> &[Set] {
        &self.sets
    }

    fn add_set(&mut self, heap: u32) {
        let shortcut = self.sets.len() as u32;
        self.sets.push(Set {
            dual: 0,
            parent: NONE,
            shortcut,
            heap,
            arc: NONE,
            head: NONE,
            state: State::Unseen,
        });
    }

    #[inline]
    fn outermost(&mut self, mut set: u32) -> u32 {
        loop {
            let above = self.sets[set as usize].shortcut;
            let next = self.sets[above as usize].shortcut;
            if next == above {
                return above;
            }
            self.sets[set as usize].shortcut = next;
            set = next;
        }
    }

    /// Chooses the set's cheapest arc, and pays for it out of all its arcs.
    fn enter(&mut self, set: u32) {
        let set = &mut self.sets[set as usize];
        let top = &mut self.entries[set.heap as usize];
        (set.dual, set.arc, set.head) = (std::mem::take(&mut top.key), top.arc, set.heap);
    }

    /// Makes one set of the path's sets from `first` on.
    fn contract(&mut self, first: u32) -> u32 {
        let (cycle, mut heap) = (self.sets.len() as u32, NONE);
        while let Some(member) = self.path.pop() {
            let set = &mut self.sets[member as usize];
            (set.parent, set.shortcut) = (cycle, cycle);
            let own_heap = set.heap;
            heap = self.meld(heap, own_heap);
            if member == first {
                break;
            }
        }
        self.add_set(heap);
        cycle
    }

    /// Until the top of the set's heap has an arc from outside, moves the top node on to its best
    /// such arc.
    fn drop_inner_arcs(&mut self, set: u32, graph: &InArcs, weight: impl Fn(usize) -> Cost) {
        loop {
            let node = self.sets[set as usize].heap;
            let Entry { arc: stale, tail, .. } = self.entries[node as usize];
            if self.outermost(tail) != set {
                return;
            }
            let mut heap = self.meld_children(node);
            let (mut least, mut best) = (Cost::MAX, 0);
            for arc in graph.firsts[node as usize]..graph.firsts[node as usize + 1] {
                // Choices, since branches here would often be guessed wrong.
                let is_inner = self.outermost(graph.tails[arc].index() as u32) == set;
                let weight = select_unpredictable(is_inner, Cost::MAX, weight(arc));
                best = select_unpredictable(weight < least, arc, best);
                least = least.min(weight);
            }
            if least < Cost::MAX {
                let entry = &mut self.entries[node as usize];
                (entry.arc, entry.tail) = (best as u32, graph.tails[best].index() as u32);
                entry.key += least - weight(stale as usize);
                heap = self.meld(heap, node);
            }
            self.sets[set as usize].heap = heap;
        }
    }

    /// Takes the children off a heap's root, and makes one heap of them: in pairs, and then the
    /// pairs from the last to the first.
    fn meld_children(&mut self, root: u32) -> u32 {
        let mut next = std::mem::replace(&mut self.entries[root as usize].first_child, NONE);
        let mut pairs = NONE;
        while let Some(one) = self.entries.get(next as usize) {
            let (first, second) = (next, one.sibling);
            next = self.entries.get(second as usize).map_or(NONE, |other| other.sibling);
            let pair = self.meld(second, first);
            self.entries[pair as usize].sibling = std::mem::replace(&mut pairs, pair);
        }
        let mut heap = NONE;
        while let Some(pair) = self.entries.get(pairs as usize) {
            let pair = std::mem::replace(&mut pairs, pair.sibling);
            heap = self.meld(heap, pair);
        }
        let root_key = self.entries[root as usize].key;
        if let Some(top) = self.entries.get_mut(heap as usize) {
            top.key += root_key;
        }
        heap
    }

    /// Only `one` may be [`NONE`].
    #[inline(always)]
    fn meld(&mut self, one: u32, other: u32) -> u32 {
        let Some(first) = self.entries.get(one as usize) else { return other };
        let is_lower = first.key <= self.entries[other as usize].key;
        let (top, below) = select_unpredictable(is_lower, (one, other), (other, one));
        let Entry { key, first_child, .. } = self.entries[top as usize];
        self.entries[top as usize].first_child = below;
        let below = &mut self.entries[below as usize];
        (below.key, below.sibling) = (below.key - key, first_child);
        top
    }

    /// From the outermost sets inwards: the arc into a set replaces those of all sets around its
    /// head.
    fn expand(&mut self, size: usize) {
        self.chosen.resize(size, NONE);
        for set in (0..self.sets.len()).rev() {
            let Set { arc, head, .. } = self.sets[set];
            if arc != NONE {
                self.chosen[head as usize] = arc;
                let mut inner = head as usize;
                while inner != set {
                    self.sets[inner].arc = NONE;
                    inner = self.sets[inner].parent as usize;
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_arcs_reach_every_node_and_the_duals_prove_them_cheapest() {
        let mut rng = fastrand::Rng::with_seed(5);
        let mut solver = Arborescence::default();
        for _ in 0..300 {
            let size = rng.usize(2..60);
            let first_root = rng.usize(size / 2..size);
            let mut graph = InArcs { firsts: vec![0], tails: Vec::new(), costs: Vec::new() };
            for to in 0..size {
                let spine = (to + 1) % size;
                for from in
                    (0..size).filter(|&from| from == spine || (from != to && from.abs_diff(to) < 5))
                {
                    graph.tails.push(Node::new(from));
                    graph.costs.push(rng.i64(0..30));
                }
                graph.firsts.push(graph.tails.len());
            }
            let multipliers: Vec<Cost> = (0..size).map(|_| rng.i64(-20..20)).collect();
            solver.solve(&graph, &multipliers, first_root);

            let (sets, arcs) = (solver.sets(), solver.arcs().collect::<Vec<_>>());
            let weight = |arc: usize| graph.costs[arc] + multipliers[graph.tails[arc]];
            let around =
                |node| std::iter::successors(Some(node), |&set: &usize| sets[set].parent());
            assert_eq!(
                arcs.iter().map(|&arc| weight(arc)).sum::<Cost>(),
                sets.iter().map(|set| set.dual).sum::<Cost>()
            );
            assert!(sets[size..].iter().all(|set| set.dual >= 0));
            for to in 0..size {
                let own_arcs = graph.firsts[to]..graph.firsts[to + 1];
                assert!(own_arcs.contains(&arcs[to]));
                let way_back =
                    std::iter::successors(Some(to), |&node| Some(graph.tails[arcs[node]].index()));
                assert!(way_back.take(size).any(|node| node >= first_root));
                for arc in own_arcs {
                    let entered = around(to)
                        .filter(|&set| around(graph.tails[arc].index()).all(|other| other != set));
                    assert!(entered.map(|set| sets[set].dual).sum::<Cost>() <= weight(arc));
                }
            }
        }
    }
}
