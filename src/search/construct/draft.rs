//! A few new arcs over an unchanged [`Layout`]. They cut it into pieces, which are traced into new
//! chains in time that grows with the changes, and not with the plan.

use std::ops::Range;

use crate::model::{Cost, Segment};
use crate::search::candidate_lists::CandidateLists;
use crate::search::crossover::half_edges::{HalfEdge, Link};
use crate::search::crossover::layout::Layout;

/// A route or a cycle of the draft.
#[derive(Clone)]
pub(super) struct Chain {
    /// Its pieces, in `Draft::pieces`.
    pieces: Range<usize>,
    pub(in crate::search) segment: Segment,
    /// A route's first and last terminal.
    pub(in crate::search) terminals: Option<[HalfEdge; 2]>,
}

pub(in crate::search) struct Draft<'a> {
    pub(in crate::search) lists: &'a CandidateLists<'a>,
    base: &'a Layout,
    pub(in crate::search) mates: Vec<HalfEdge>,
    pub(in crate::search) prices: Vec<Cost>,
    changed: Vec<HalfEdge>,
    /// The base's chains that have a changed arc.
    touched: Vec<usize>,
    is_touched: Vec<bool>,
    /// The positions where a piece begins, in ascending order once traced.
    cuts: Vec<u32>,
    /// For a position at either end of a piece, the other end, until that piece is traced.
    far_ends: Vec<u32>,
    /// By terminal, during a trace: whether a route without stops has been traced to it.
    ends_idle_route: Vec<bool>,
    pieces: Vec<Range<usize>>,
    /// What became of the touched chains: routes, then cycles.
    chains: Vec<Chain>,
}

const TRACED: u32 = u32::MAX;

impl<'a> Draft<'a> {
    pub(in crate::search) fn new(lists: &'a CandidateLists<'a>, base: &'a Layout) -> Self {
        Self {
            lists,
            base,
            mates: base.mates.clone(),
            prices: base.prices.clone(),
            changed: Vec::new(),
            touched: Vec::new(),
            is_touched: vec![false; base.chain_count()],
            cuts: Vec::new(),
            far_ends: vec![TRACED; base.order.len()],
            ends_idle_route: vec![false; 2 * base.terminals.len()],
            pieces: Vec::new(),
            chains: Vec::new(),
        }
    }

    /// Has every chain traced, for a base that is no plan yet.
    pub(super) fn touch_all(&mut self) {
        (0..self.base.chain_count()).for_each(|chain| self.touch(chain));
    }

    /// Before `trace`, the links made must leave every half-edge paired again.
    pub(in crate::search) fn link(&mut self, Link { half_edges: [one, other], price }: Link) {
        for (half_edge, mate) in [(one, other), (other, one)] {
            (self.mates[half_edge], self.prices[half_edge]) = (mate, price);
            self.changed.push(half_edge);
            self.touch(self.base.chain_of(half_edge));
            // A stop that is left by a changed half-edge is followed by one that is entered by one, or
            // by the end of its chain.
            if let Some(&position) = self.base.positions.get(half_edge.node().index())
                && self.base.order[position as usize] == half_edge
            {
                self.cuts.push(position);
            }
        }
    }

    /// The arcs that the base lacks.
    pub(in crate::search) fn links(&mut self) -> Vec<Link> {
        self.changed.sort_unstable();
        self.changed.dedup();
        let is_new = |&&half_edge: &&HalfEdge| {
            half_edge < self.mates[half_edge] && self.mates[half_edge] != self.base.mates[half_edge]
        };
        let link = |&half_edge: &HalfEdge| Link {
            half_edges: [half_edge, self.mates[half_edge]],
            price: self.prices[half_edge],
        };
        self.changed.iter().filter(is_new).map(link).collect()
    }

    /// Each touched route of a mended draft: its place in the fleet, what it was and what it is.
    pub(in crate::search) fn changes(
        &self,
    ) -> impl Iterator<Item = (usize, Segment, Segment)> + '_ {
        let routes = self.touched.iter().zip(&self.chains);
        routes.map(|(&route, chain)| (route, self.base.routes[route], chain.segment))
    }

    /// Back to the base.
    pub(in crate::search) fn reset(&mut self) {
        for half_edge in self.changed.drain(..) {
            (self.mates[half_edge], self.prices[half_edge]) =
                (self.base.mates[half_edge], self.base.prices[half_edge]);
        }
        self.touched.drain(..).for_each(|chain| self.is_touched[chain] = false);
        self.cuts.clear();
    }

    /// As last traced.
    pub(super) fn chains(&self) -> &[Chain] {
        &self.chains
    }

    /// One half-edge of each of the chain's stops.
    pub(super) fn stops(&self, chain: &Chain) -> impl Iterator<Item = &'a [HalfEdge]> + '_ {
        self.pieces[chain.pieces.clone()].iter().map(|piece| &self.base.order[piece.clone()])
    }

    /// Follows the pieces into chains.
    pub(super) fn trace(&mut self) {
        let base = self.base;
        self.cuts.sort();
        self.cuts.dedup();
        for &chain in &self.touched {
            let span = base.span(chain);
            let cuts = &self.cuts[self.cuts.partition_point(|&cut| (cut as usize) < span.start)..];
            let mut cuts =
                cuts.iter().copied().take_while(|&cut| (cut as usize) < span.end).peekable();
            while let Some(first) = cuts.next() {
                let last = cuts.peek().map_or(span.end as u32, |&next| next) - 1;
                (self.far_ends[first as usize], self.far_ends[last as usize]) = (last, first);
            }
        }
        self.pieces.clear();
        self.chains.clear();
        self.trace_routes();
        for cut in 0..self.cuts.len() {
            let position = self.cuts[cut] as usize;
            if self.far_ends[position] != TRACED {
                self.trace_chain(base.order[position], None);
            }
        }
    }

    fn touch(&mut self, chain: usize) {
        if !std::mem::replace(&mut self.is_touched[chain], true) {
            self.touched.push(chain);
            self.cuts.extend(self.base.span(chain).next().map(|first| first as u32));
        }
    }

    /// Starts come first and in the order of `touched`, so that each route keeps its vehicle.
    fn trace_routes(&mut self) {
        let is_undirected = self.lists.likeness.is_undirected;
        for side in 0..1 + usize::from(is_undirected) {
            for place in 0..self.touched.len() {
                let Some(terminals) = self.base.terminals.get(self.touched[place]) else {
                    continue;
                };
                let first = terminals[side];
                if !(is_undirected && self.is_traced(first)) {
                    self.trace_chain(self.mates[first], Some(first));
                }
            }
        }
    }

    /// It must be asked once for each terminal, since a route without stops is known by the mark that it leaves.
    fn is_traced(&mut self, terminal: HalfEdge) -> bool {
        let (mate, stops) = (self.mates[terminal], self.base.positions.len());
        if let Some(&position) = self.base.positions.get(mate.node().index()) {
            return self.far_ends[position as usize] == TRACED;
        }
        let is_traced = std::mem::take(&mut self.ends_idle_route[terminal.index() - 2 * stops]);
        self.ends_idle_route[mate.index() - 2 * stops] = !is_traced;
        is_traced
    }

    fn trace_chain(&mut self, mut entry: HalfEdge, terminal: Option<HalfEdge>) {
        let (base, first_piece) = (self.base, self.pieces.len());
        let mut segment = Segment::arc(terminal.map_or(0, |terminal| self.prices[terminal]));
        while let Some(&near) = base.positions.get(entry.node().index()) {
            let far = std::mem::replace(&mut self.far_ends[near as usize], TRACED);
            if far == TRACED {
                break;
            }
            let (near, far) = (near as usize, far as usize);
            self.far_ends[far] = TRACED;
            let (piece, exit) = match base.order[near] == entry {
                true => (near..far + 1, base.order[far].opposite()),
                false => (far..near + 1, base.order[far]),
            };
            segment += base.segment(piece.clone()) + Segment::arc(self.prices[exit]);
            self.pieces.push(piece);
            entry = self.mates[exit];
        }
        let terminals = terminal.map(|first| [first, entry]);
        self.chains.push(Chain { pieces: first_piece..self.pieces.len(), segment, terminals });
    }
}
