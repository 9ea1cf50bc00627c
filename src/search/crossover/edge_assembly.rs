//! Edge assembly crossover (Nagata and Soler, 2012), over whole fleets.
//!
//! A child is the first parent with alternating cycles taken from the second, each then mended.

use fastrand::Rng;

use super::ab_cycles::AbCycles;
use super::arc_frequencies::ArcFrequencies;
use super::half_edges::Link;
use super::layout::Layout;
use crate::model::Cost;
use crate::search::breeding::penalised::{PenalisedObjective, Pressures};
use crate::search::candidate_lists::CandidateLists;
use crate::search::construct::draft::Draft;
use crate::search::construct::patching::Patcher;

/// Children tried for each pair of parents: a better choice, against time.
const CHILDREN: usize = 40;
/// The best child also takes the cycles of the next best, up to so many in all: fewer generations,
/// against diversity. The second figure holds where the sum of the arcs decides.
const MOST_CYCLES_TAKEN: [usize; 2] = [2, 4];
/// A child that falls into more cycles is given up. Mending takes time by their square, and they
/// mostly come from a stretch that the parents drive in opposite directions.
const MOST_CYCLES: usize = 40;

pub(super) struct Child {
    /// The arcs that its mother lacks.
    pub(in crate::search) links: Vec<Link>,
    /// Of energy.
    pub(in crate::search) saving: f64,
    /// What its routes are predicted to cost more.
    pub(super) added_cost: Cost,
}

/// The best child of `mother`, if she has one that is better than herself.
/// Best is the most energy saved for the diversity that the population loses.
pub(super) fn best_child(
    lists: &CandidateLists,
    frequencies: &ArcFrequencies,
    pressures: &Pressures,
    [mother, father]: [&Layout; 2],
    rng: &mut Rng,
) -> Option<Child> {
    let ab_cycles = AbCycles::new(lists, [mother, father], CHILDREN, rng);
    if ab_cycles.cycles().len() == 0 {
        return None;
    }
    let mut cradle = Cradle {
        mother,
        penalised: PenalisedObjective::new(lists.evaluator, &mother.routes, pressures),
        draft: Draft::new(lists, mother),
        patcher: Patcher::new(lists),
    };
    let mut children = Vec::new();
    for cycle in ab_cycles.cycles() {
        let Some(child) = cradle.child(None, cycle) else { continue };
        let merit = child.saving / frequencies.entropy_loss(mother, &child.links).max(f64::EPSILON);
        children.push((merit, child, cycle));
    }
    children.sort_by(|one, other| other.0.total_cmp(&one.0));
    let mut children =
        children.into_iter().take(MOST_CYCLES_TAKEN[usize::from(lists.arcs_decide())]);
    let (_, best, _) = children.next()?;
    Some(children.fold(best, |best, (.., cycle)| cradle.child(Some(&best), cycle).unwrap_or(best)))
}

/// Where the children of one mother are made.
struct Cradle<'a> {
    mother: &'a Layout,
    penalised: PenalisedObjective<'a>,
    draft: Draft<'a>,
    patcher: Patcher<'a>,
}

impl Cradle<'_> {
    /// The mother, or her child `elder`, with `cycle` as well, if that is better.
    fn child(&mut self, elder: Option<&Child>, cycle: &[Link]) -> Option<Child> {
        let allowance = self.allowance(cycle);
        if allowance.is_some_and(|allowance| allowance <= 0) {
            return None;
        }
        let draft = &mut self.draft;
        draft.reset();
        elder.iter().flat_map(|elder| &elder.links).for_each(|&link| draft.link(link));
        let mut half_edges = cycle.iter().flat_map(|link| link.half_edges);
        if half_edges.any(|half_edge| draft.mates[half_edge] != self.mother.mates[half_edge]) {
            return None;
        }
        cycle.iter().for_each(|&link| draft.link(link));
        if !self.patcher.mend(draft, allowance, |cycles| cycles > MOST_CYCLES) {
            return None;
        }
        let saving = -self.penalised.changes(draft.changes());
        let least = elder.map_or(0.0, |elder| elder.saving) + self.penalised.least_saving();
        (saving > least).then(|| {
            let added_cost = draft.changes().map(|(_, old, new)| new.cost - old.cost).sum();
            Child { links: draft.links(), saving, added_cost }
        })
    }

    /// What mending may add, where the sum of the arcs decides: what `cycle` saves, and a little
    /// more, since a patch can save too.
    fn allowance(&self, cycle: &[Link]) -> Option<Cost> {
        let lists = self.draft.lists;
        // Each of the mother's arcs is met at both of its half-edges.
        let twice_saved = |&Link { half_edges: [one, other], price }: &Link| {
            self.mother.prices[one] + self.mother.prices[other] - 2 * price
        };
        let slack = lists.typical_detour().ceil() as Cost;
        lists.arcs_decide().then(|| cycle.iter().map(twice_saved).sum::<Cost>() / 2 + slack)
    }
}
