//! The difference between two plans, as cycles that alternate between their arcs.

use std::ops::Range;

use fastrand::Rng;

use super::half_edges::{HalfEdge, Likeness, Link};
use super::layout::Layout;
use crate::model::Cost;
use crate::search::candidate_lists::CandidateLists;

/// Some of the cycles. Each is the father's arcs that take the place of as many of the mother's.
#[derive(Default)]
pub(in crate::search) struct AbCycles {
    links: Vec<Link>,
    cycles: Vec<Range<usize>>,
}

/// An arc of the mother on the walk, and the price of the father's arc that follows it.
struct Step {
    half_edges: [HalfEdge; 2],
    onward_price: Cost,
}

impl AbCycles {
    /// Walks by turns along an arc that only `mother` has and one that only `father` has, and
    /// takes off a cycle as soon as one closes: small cycles make better children. It stops at
    /// about `most` of them.
    pub(in crate::search) fn new(
        lists: &CandidateLists,
        parents: [&Layout; 2],
        most: usize,
        rng: &mut Rng,
    ) -> Self {
        let (likeness, [mother, father]) = (&lists.likeness, parents);
        let mut ab_cycles = Self::default();
        let Some(([mut hers, mut his], mut beginnings)) = unshared(lists, parents) else {
            return ab_cycles;
        };
        // Where on the walk a half-edge of each class last began a step, and ended one.
        let mut visits = vec![[0u32; 2]; mother.mates.len()];
        let mut walk: Vec<Step> = Vec::new();
        let visit = |walk: &[Step], visits: &Vec<[u32; 2]>, side: usize, class: HalfEdge| {
            let place = visits[class][side] as usize;
            walk.get(place)
                .filter(|step| likeness.class(step.half_edges[side]) == class)
                .map(|_| place)
        };
        while ab_cycles.cycles.len() < most && !beginnings.is_empty() {
            let mut class = likeness.class(beginnings.swap_remove(rng.usize(..beginnings.len())));
            while let Some(half_edge) = hers.take(class, rng) {
                let half_edges = [half_edge, mother.mates[half_edge]];
                visits[class][0] = walk.len() as u32;
                class = likeness.class(half_edges[1]);
                let earlier = visit(&walk, &visits, 1, class);
                let onward_price = earlier.map_or(0, |place| walk[place].onward_price);
                walk.push(Step { half_edges, onward_price });
                if let Some(place) = earlier {
                    ab_cycles.take_off(&mut walk, place + 1);
                }
                let last = walk.len() - 1;
                visits[class][1] = last as u32;

                let half_edge =
                    his.take(class, rng).expect("both plans have as many arcs at a class");
                walk[last].onward_price = father.prices[half_edge];
                class = likeness.class(father.mates[half_edge]);
                if let Some(place) = visit(&walk, &visits, 0, class) {
                    ab_cycles.take_off(&mut walk, place);
                }
                if ab_cycles.cycles.len() >= most {
                    break;
                }
            }
        }
        ab_cycles
    }

    pub(in crate::search) fn cycles(&self) -> impl ExactSizeIterator<Item = &[Link]> {
        self.cycles.iter().map(|cycle| &self.links[cycle.clone()])
    }

    /// Closes the steps from `first` on into a cycle.
    fn take_off(&mut self, walk: &mut Vec<Step>, first: usize) {
        let steps = &walk[first..];
        if steps.len() > 1 {
            let link = |(step, next): (&Step, &Step)| Link {
                half_edges: [step.half_edges[1], next.half_edges[0]],
                price: step.onward_price,
            };
            self.cycles.push(self.links.len()..self.links.len() + steps.len());
            self.links.extend(steps.iter().zip(steps[1..].iter().chain(steps)).map(link));
        }
        walk.truncate(first);
    }
}

/// For each plan, its arcs that the other lacks and its idle drives, and half-edges from which a walk
/// reaches them all. `None` where the plans agree.
fn unshared<'a>(
    lists: &'a CandidateLists,
    plans: [&'a Layout; 2],
) -> Option<([Unwalked<'a>; 2], Vec<HalfEdge>)> {
    let (network, likeness) = (lists.network, &lists.likeness);
    let mut unwalked = plans.map(|plan| Unwalked::new(lists, plan));
    let mut beginnings = Vec::new();
    let [hers, his] = plans.map(|plan| plan.mates.as_chunks::<2>().0);
    for (stop, (hers, his)) in network.stops().zip(hers.iter().zip(his)) {
        if hers == his {
            continue;
        }
        let classes = |&[one, other]: &[HalfEdge; 2]| [likeness.class(one), likeness.class(other)];
        let (hers, his) = (classes(hers), classes(his));
        let is_turned = likeness.is_undirected && hers[0] != his[0] && hers[1] != his[1];
        let half_edges = [HalfEdge::way_in(stop), HalfEdge::way_out(stop)];
        for side in [0, 1] {
            let his_side = side ^ usize::from(is_turned);
            if hers[side] != his[his_side] {
                unwalked[0].add(half_edges[side]);
                unwalked[1].add(half_edges[his_side]);
                beginnings.push(half_edges[side]);
            }
        }
    }
    for arcs in &mut unwalked {
        for &[first, last] in &arcs.plan.terminals {
            if arcs.plan.mates[first] == last {
                arcs.add(first);
                arcs.add(last);
            }
        }
    }
    (!beginnings.is_empty()).then_some((unwalked, beginnings))
}

/// The arcs of one plan that the walk has yet to take.
struct Unwalked<'a> {
    plan: &'a Layout,
    likeness: &'a Likeness,
    is_open: Vec<bool>,
    /// The terminals that are or were open, and how many half-edges come before the first terminal.
    terminals: Vec<HalfEdge>,
    stop_half_edges: usize,
}

impl<'a> Unwalked<'a> {
    fn new(lists: &'a CandidateLists, plan: &'a Layout) -> Self {
        Self {
            plan,
            likeness: &lists.likeness,
            is_open: vec![false; plan.mates.len()],
            terminals: Vec::new(),
            stop_half_edges: 2 * lists.network.stop_count(),
        }
    }

    #[inline(always)]
    fn add(&mut self, half_edge: HalfEdge) {
        let mate = self.plan.mates[half_edge];
        self.is_open[half_edge] = true;
        if mate.index() >= self.stop_half_edges {
            self.is_open[mate] = true;
            self.terminals.push(mate);
        }
    }

    /// Any open half-edge of `class`. Its arc is then walked.
    #[inline(always)]
    fn take(&mut self, class: HalfEdge, rng: &mut Rng) -> Option<HalfEdge> {
        let half_edge = if class.index() >= self.stop_half_edges {
            self.open_terminal(class, rng)?
        } else if self.likeness.is_undirected {
            let first = if rng.bool() { class } else { class.opposite() };
            if self.is_open[first] { first } else { first.opposite() }
        } else {
            class
        };
        let was_open = std::mem::take(&mut self.is_open[half_edge]);
        self.is_open[self.plan.mates[half_edge]] = false;
        was_open.then_some(half_edge)
    }

    fn open_terminal(&self, class: HalfEdge, rng: &mut Rng) -> Option<HalfEdge> {
        let (before, after) = self.terminals.split_at(rng.usize(..=self.terminals.len()));
        let is_fit = |&half_edge: &HalfEdge| {
            self.is_open[half_edge] && self.likeness.class(half_edge) == class
        };
        after.iter().chain(before).copied().find(is_fit)
    }
}
