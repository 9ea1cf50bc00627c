//! Mends a [`Draft`] into a plan by Karp's patches: two arcs trade ends.
//!
//! One such trade joins a cycle that has no depot to any other chain, and between two routes it
//! trades their ends.

use super::draft::{Chain, Draft};
use crate::model::Cost;
use crate::search::candidate_lists::CandidateLists;
use crate::search::crossover::half_edges::HalfEdge;

pub(in crate::search) struct Patcher<'a> {
    lists: &'a CandidateLists<'a>,
    /// The half-edges of the chain that was last marked hold `mark`.
    marks: Vec<[u32; 2]>,
    mark: u32,
}

impl<'a> Patcher<'a> {
    pub(in crate::search) fn new(lists: &'a CandidateLists<'a>) -> Self {
        Self { lists, marks: vec![[0; 2]; lists.network.node_count()], mark: 0 }
    }

    /// Joins every cycle to a route, smallest first, and then leads every route to its own end.
    /// Gives up, returning `false`, once `should_stop` says so of the cycles that are left, or the
    /// patches of cycles would add more than `allowance`.
    pub(in crate::search) fn mend(
        &mut self,
        draft: &mut Draft,
        mut allowance: Option<Cost>,
        mut should_stop: impl FnMut(usize) -> bool,
    ) -> bool {
        loop {
            draft.trace();
            let cycles = draft.chains().iter().filter(|chain| chain.terminals.is_none());
            let [chain, other] = match cycles.clone().min_by_key(|cycle| cycle.segment.stops) {
                Some(cycle) => [cycle, cycle],
                None => match self.strays(draft) {
                    Some(strays) => strays,
                    None => return true,
                },
            };
            if should_stop(cycles.count()) {
                return false;
            }
            self.mark(draft, other);
            let most = allowance.filter(|_| chain.terminals.is_none());
            let [half_edge, partner] = match self.cheapest_patch(draft, chain, most) {
                Some(patch) => patch,
                None if most.is_some() => return false,
                None => self.cheapest_far_patch(draft, chain),
            };
            let mates = [half_edge, partner].map(|half_edge| draft.mates[half_edge]);
            let links = [self.lists.link(half_edge, partner), self.lists.link(mates[0], mates[1])];
            let added =
                links[0].price + links[1].price - draft.prices[half_edge] - draft.prices[partner];
            allowance = allowance.map(|allowance| allowance - added);
            links.into_iter().for_each(|link| draft.link(link));
        }
    }

    /// A route that misses its end and one that a patch with it sets right, the smaller first.
    fn strays<'d>(&self, draft: &'d Draft) -> Option<[&'d Chain; 2]> {
        let (network, likeness) = (self.lists.network, &self.lists.likeness);
        let fit = |start: HalfEdge, end: HalfEdge| {
            start.is_out() && !end.is_out() && network.may_end_at(start.node(), end.node())
        };
        let routes = draft.chains().iter().filter_map(|route| Some((route, route.terminals?)));
        let mut strays = routes.filter(|&(_, [first, last])| !fit(first, last));
        let (stray, [start, _]) = strays.next().filter(|_| !likeness.terminals_are_alike)?;
        let (other, _) = strays.find(|&(_, [_, end])| fit(start, end)).expect("each end is used");
        Some(if stray.segment.stops <= other.segment.stops {
            [stray, other]
        } else {
            [other, stray]
        })
    }

    fn mark(&mut self, draft: &Draft, chain: &Chain) {
        self.mark += 1;
        for half_edges in draft.stops(chain) {
            half_edges.iter().for_each(|half_edge| self.marks[half_edge.node()] = [self.mark; 2]);
        }
        for terminal in chain.terminals.into_iter().flatten() {
            self.marks.as_flattened_mut()[terminal.index()] = self.mark;
        }
    }

    /// A cycle's partner lies outside the marked chain, which is itself, and a route's inside.
    #[inline(always)]
    fn may_partner(&self, chain: &Chain, half_edge: HalfEdge) -> bool {
        (self.marks.as_flattened()[half_edge.index()] == self.mark) == chain.terminals.is_some()
    }

    /// Calls `visit` with each half-edge that a new arc may leave `chain` by.
    #[inline(always)]
    fn for_each_exit(&self, draft: &Draft, chain: &Chain, mut visit: impl FnMut(HalfEdge)) {
        let is_undirected = self.lists.likeness.is_undirected;
        let starts = chain.terminals.into_iter().flatten().filter(|terminal| terminal.is_out());
        starts.for_each(&mut visit);
        for half_edges in draft.stops(chain) {
            for &entry in half_edges {
                visit(entry.opposite());
                if is_undirected {
                    visit(entry);
                }
            }
        }
    }

    /// The two half-edges to pair, one of them on `chain`, where that and pairing their mates adds least.
    /// Only candidate arcs are tried, and only for less than `most`.
    fn cheapest_patch(
        &self,
        draft: &Draft,
        chain: &Chain,
        most: Option<Cost>,
    ) -> Option<[HalfEdge; 2]> {
        let (lists, likeness) = (self.lists, &self.lists.likeness);
        let (mut best, mut least) = (None, most.unwrap_or(Cost::MAX));
        self.for_each_exit(draft, chain, |half_edge| {
            let (mate, freed) = (draft.mates[half_edge], draft.prices[half_edge]);
            let freed_with_dual = freed + lists.column_dual(mate.node());
            for arc in lists.outgoing(half_edge.node()) {
                // The trade's other arc seldom gains, so it cannot make up for this one.
                if arc.price + lists.column_dual(arc.node) - freed_with_dual >= least {
                    break;
                }
                let ways = [HalfEdge::way_in(arc.node), HalfEdge::way_out(arc.node)];
                let count = 1 + usize::from(likeness.class(ways[0]) == likeness.class(ways[1]));
                for &partner in ways[..count].iter().filter(|&&way| self.may_partner(chain, way)) {
                    let so_far = arc.price - freed - draft.prices[partner];
                    let loose = draft.mates[partner];
                    if so_far + lists.price_floor(loose.node(), mate.node()) < least {
                        let change = so_far + lists.link(loose, mate).price;
                        if change < least {
                            (best, least) = (Some([half_edge, partner]), change);
                        }
                    }
                }
            }
        });
        best
    }

    /// For a chain whose candidates all stay within it: any partner, for the half-edge whose arc is
    /// dearest.
    fn cheapest_far_patch(&self, draft: &Draft, chain: &Chain) -> [HalfEdge; 2] {
        let lists = self.lists;
        let mut dearest = (Cost::MIN, chain.terminals.map_or(HalfEdge::NONE, |[first, _]| first));
        self.for_each_exit(draft, chain, |half_edge| {
            let floor = lists.price_floor(half_edge.node(), draft.mates[half_edge].node());
            dearest = dearest.max((draft.prices[half_edge] - floor, half_edge));
        });
        let half_edge = dearest.1;
        let change = |&partner: &HalfEdge| {
            lists.link(half_edge, partner).price
                + lists.link(draft.mates[partner], draft.mates[half_edge]).price
                - draft.prices[partner]
        };
        let ways_out = lists.network.nodes().map(HalfEdge::way_out);
        let partners = (lists.network.nodes().map(HalfEdge::way_in))
            .chain(ways_out.filter(|_| lists.likeness.is_undirected))
            .filter(|&partner| self.may_partner(chain, partner));
        [half_edge, partners.min_by_key(change).expect("another chain exists")]
    }
}
