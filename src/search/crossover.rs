//! Edge assembly crossover (Nagata and Soler, 2012), over whole fleets.
//!
//! A child is the first parent with one alternating cycle taken from the second, and then mended.

use fastrand::Rng;

use super::alternation::Alternation;
use super::census::Census;
use super::draft::Draft;
use super::guide::Guide;
use super::layout::{Layout, Link};
use super::patching::Patcher;
use super::steering::{Pressures, Steering};
use crate::model::Cost;

/// Children tried for each pair of parents: a better choice, against time.
const CHILDREN: usize = 30;
/// A child that falls into more cycles is given up. Mending takes time by their square, and they
/// mostly come from a stretch that the parents drive in opposite directions.
const MOST_CYCLES: usize = 40;

pub(super) struct Child {
    /// The arcs that its mother lacks.
    pub(super) links: Vec<Link>,
    /// Of energy.
    pub(super) saving: f64,
    /// What its routes are predicted to cost more.
    pub(super) added_cost: Cost,
}

/// The best child of `mother`, if she has one that is better than herself.
/// Best is the most energy saved for the diversity that the population loses.
pub(super) fn best_child(
    guide: &Guide,
    census: &Census,
    pressures: &Pressures,
    [mother, father]: [&Layout; 2],
    rng: &mut Rng,
) -> Option<Child> {
    let alternation = Alternation::new(guide, [mother, father], CHILDREN, rng);
    if alternation.cycles().len() == 0 {
        return None;
    }
    let steering = Steering::new(guide.evaluator, &mother.routes, pressures);
    let (mut draft, mut patcher) = (Draft::new(guide, mother), Patcher::new(guide));
    let (mut best, mut best_merit) = (None, 0.0);
    for cycle in alternation.cycles() {
        cycle.iter().for_each(|&link| draft.link(link));
        let is_mended = patcher.mend(&mut draft, |cycles| cycles > MOST_CYCLES);
        let saving = if is_mended { -steering.changes(draft.changes()) } else { 0.0 };
        if saving > steering.least_saving() {
            let links = draft.links();
            let merit = saving / census.entropy_loss(mother, &links).max(f64::EPSILON);
            if merit > best_merit {
                let added_cost = draft.changes().map(|(_, old, new)| new.cost - old.cost).sum();
                (best, best_merit) = (Some(Child { links, saving, added_cost }), merit);
            }
        }
        draft.reset();
    }
    best
}
