//! Looks for a chain of swaps that shortens a [`Tour`], though its first swaps alone may not
//! (Kanellakis and Papadimitriou, 1980). The tour itself is only read.
//!
//! One arc is cut, which leaves a path. Each swap gives the path's last node a cheaper successor,
//! and leaves another node last. The gain stays positive all along (Lin and Kernighan).

use std::ops::Range;

use super::array::Tour;
use crate::model::{Cost, Node};
use crate::search::candidate_lists::CandidateLists;

/// The most swaps in a chain: larger changes, against the time to find none.
pub(super) const MOST_SWAPS: usize = 6;
/// So many first swaps are followed up, and of later ones only the most promising.
const FIRST_SWAPS_FOLLOWED: usize = 2;
/// Only a hub has more candidates. The last of a stop are those that the ascent chose, and matter.
const ARCS_TRIED: usize = 32;
/// The candidates into the open head that are taken for its cheapest arcs: fewer gains missed,
/// against more reads of the table.
const NEAR_TAILS: usize = 8;

/// Swaps as [`Change::Swap`](super::array::Change::Swap) names them, to be made in this order.
#[derive(Clone, Copy)]
pub(super) struct SwapChain {
    swaps: [[Node; 3]; MOST_SWAPS],
    length: usize,
    pub(super) gain: Cost,
}

impl SwapChain {
    pub(super) fn swaps(&self) -> &[[Node; 3]] {
        &self.swaps[..self.length]
    }
}

/// What a search must heed.
pub(super) trait Rules {
    /// Whether one chain may cut after both nodes.
    fn may_meet(&self, one: Node, other: Node) -> bool;
    /// Whether a swap may be made on the tour as it is.
    fn allows_swap(&self, cuts: [Node; 3]) -> bool;
}

/// An improving chain of up to `most` swaps that begins by cutting the arc out of `first`.
#[inline]
pub(super) fn find(
    lists: &CandidateLists,
    tour: &Tour,
    rules: &impl Rules,
    first: Node,
    most: usize,
) -> Option<SwapChain> {
    let origin = tour.next(first);
    let open_head = tour.head(origin);
    let none = SwapChain { swaps: [[first; 3]; MOST_SWAPS], length: 0, gain: 0 };
    let near = lists.incoming(open_head);
    let near = &near[..near.len().min(NEAR_TAILS)];
    let horizon = near.last().map_or(0, |arc| arc.price - lists.price_floor(arc.node, open_head));
    let near_tails = near.iter().fold(0, |bits, arc| bits | 1 << (arc.node.index() % 128));
    let mut search =
        Search { lists, tour, rules, origin, open_head, horizon, near_tails, most, chain: none };
    let whole = 0..tour.len() as u32;
    search.extend(0, first, tour.price_out(first) + lists.column_dual(open_head), &[whole]);
    (search.chain.gain > 0).then_some(search.chain)
}

struct Search<'s, R> {
    lists: &'s CandidateLists<'s>,
    tour: &'s Tour<'s>,
    rules: &'s R,
    /// The path's first node, from which places are counted, and what an arc into it arrives at.
    origin: Node,
    open_head: Node,
    /// Arcs into the open head have at least this reduced cost, unless their tail's bit is set.
    horizon: Cost,
    near_tails: u128,
    most: usize,
    chain: SwapChain,
}

/// A cut after a node: which of the path's stretches it splits, and the first place behind it.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    stretch: usize,
    place: u32,
}

/// A swap that may be followed up.
#[derive(Clone, Copy)]
struct Lead {
    /// The most that closing the path after it could gain.
    hope: Cost,
    nodes: [Node; 3],
    cuts: [Cut; 2],
}

impl<R: Rules> Search<'_, R> {
    /// `path` is the tour's stretches, by their places, after `depth` swaps. It ends at `last`.
    /// `gain` is what those swaps have freed, with the column dual of the open head.
    fn extend(&mut self, depth: usize, last: Node, gain: Cost, path: &[Range<u32>]) {
        let (lists, tour) = (self.lists, self.tour);
        let mut leads = [None::<Lead>; FIRST_SWAPS_FOLLOWED];
        for to_second in lists.outgoing(last).iter().take(ARCS_TRIED) {
            let gain = gain - to_second.price;
            if gain <= lists.column_dual(to_second.node) {
                break;
            }
            let second = tour.tail(to_second.node);
            let Some(second_cut) = self.cut_after(second, path) else { continue };
            let gain = gain + tour.price_out(second);
            for to_third in lists.outgoing(second).iter().take(ARCS_TRIED) {
                let gain = gain - to_third.price;
                if gain <= lists.column_dual(to_third.node) {
                    break;
                }
                let third = tour.tail(to_third.node);
                let gain = gain + tour.price_out(third);
                let hope = gain - lists.row_dual(third);
                if hope <= self.chain.gain {
                    continue;
                }
                let Some(cut) = self.cut_after(third, path).filter(|&cut| cut > second_cut) else {
                    continue;
                };
                let nodes = [last, second, third];
                let closed = self.closed(third, hope);
                if closed > self.chain.gain && (depth > 0 || self.rules.allows_swap(nodes)) {
                    self.chain.swaps[depth] = nodes;
                    (self.chain.length, self.chain.gain) = (depth + 1, closed);
                }
                let mut lead = Some(Lead { hope, nodes, cuts: [second_cut, cut] });
                for kept in &mut leads {
                    if lead.map(|lead| lead.hope) > kept.map(|kept| kept.hope) {
                        std::mem::swap(kept, &mut lead);
                    }
                }
            }
        }
        let followed = if depth == 0 { FIRST_SWAPS_FOLLOWED } else { 1 };
        for lead in leads.into_iter().flatten().take(followed) {
            if self.chain.gain > 0 || depth + 1 == self.most {
                return;
            }
            self.follow(depth, lead, path);
        }
    }

    /// The gain once an arc from `last` closes the path, or 0 where that is hardly a gain. Reading
    /// the table takes longer than all else here, so the open head's candidates come first.
    #[inline(always)]
    fn closed(&self, last: Node, hope: Cost) -> Cost {
        let (lists, head) = (self.lists, self.open_head);
        if hope <= self.horizon && self.near_tails >> (last.index() % 128) & 1 == 0 {
            return 0;
        }
        hope - (lists.price(last, head) - lists.price_floor(last, head))
    }

    fn follow(&mut self, depth: usize, lead: Lead, path: &[Range<u32>]) {
        let Lead { hope, nodes, cuts: [second, third] } = lead;
        let mut swapped = [const { 0..0 }; 2 * MOST_SWAPS + 1];
        let end = Cut { stretch: path.len() - 1, place: path[path.len() - 1].end };
        let mut length = 0;
        for (from, to) in [(Cut::default(), second), (third, end), (second, third)] {
            let first = length;
            for stretch in &path[from.stretch..=to.stretch] {
                swapped[length] = stretch.clone();
                length += 1;
            }
            (swapped[first].start, swapped[length - 1].end) = (from.place, to.place);
        }
        self.chain.swaps[depth] = nodes;
        self.extend(depth + 1, nodes[2], hope + self.lists.row_dual(nodes[2]), &swapped[..length]);
    }

    /// `None` where the chain has cut already, or may not.
    #[inline(always)]
    fn cut_after(&self, node: Node, path: &[Range<u32>]) -> Option<Cut> {
        let place = self.tour.steps(self.origin, node) as u32 + 1;
        // With no early exit, whose branch would often be guessed wrong.
        let splits = |it: &Range<u32>| place.wrapping_sub(it.start + 1) < it.end - it.start - 1;
        let found = (1..).zip(path).map(|(count, it)| count * u32::from(splits(it))).sum::<u32>();
        let stretch = (found as usize).checked_sub(1)?;
        self.rules.may_meet(self.chain.swaps[0][0], node).then_some(Cut { stretch, place })
    }
}
