//! Follows a tree of cases, and sees each of them refuted by duals.

use super::arcs::Arcs;
use super::cuts::{check_form, entries};
use super::duals::{Arc, Pricer};
use super::needs::Needs;
use super::{exact, paths, require, workload};
use crate::model::certificate::{Cut, Duals, Step, Tree};
use crate::model::{Cost, Error, Node, Problem};

/// The most arcs that a case may keep when it is split: larger trees, against half a gigabyte.
/// It is part of the format, and may only rise.
const MOST_OPEN_ARCS: usize = 1 << 24;

/// Shows that no plan has a value of `most` or less.
pub(super) fn refute(problem: &Problem, tree: &Tree, most: Cost) -> Result<(), Error> {
    let arcs = Arcs::new(problem);
    check_form(&arcs, tree)?;
    let needs = Needs::new(&arcs);
    let fewest_entries = |cut: &Cut| {
        let stops = &tree.lists[cut.list][cut.places.clone()];
        match (cut.is_path, cut.starts.is_empty()) {
            (true, _) => paths::entries(&arcs, needs.drives.as_ref(), stops, cut),
            (false, true) => Ok(entries(&arcs, cut).max(needs.routes(stops))),
            (false, false) => Ok(entries(&arcs, cut)),
        }
    };
    let mut entries: Vec<usize> = tree.cuts.iter().map(fewest_entries).collect::<Result<_, _>>()?;
    for (cut, routes) in workload::routes_needed(&arcs, tree, most)? {
        if routes > arcs.fleet.len() {
            return Ok(());
        }
        entries[cut] = entries[cut].max(routes);
    }
    let ceiling = i128::from(most) * problem.objective.choose(1, arcs.fleet.len() as i128);
    let mut walk =
        Walk { arcs: &arcs, tree, entries, ceiling, listed: Vec::new(), limits: Vec::new() };

    // The current case is `None` once it is refuted.
    let (mut current, mut waiting) = (Some(Case::EveryArc), Vec::new());
    for (index, step) in tree.steps.iter().enumerate() {
        let in_step = |error: Error| error.at(format!("steps[{index}]"));
        match (step, current) {
            (Step::Duals(duals), Some(case)) => {
                current = walk.narrow(case, duals).map_err(in_step)?
            }
            (Step::Duals(_), None) => {}
            (Step::Split { .. } | Step::Count { .. }, _) => {
                let count = current.map(|case| walk.list(case)).transpose().map_err(in_step)?;
                waiting.push((count, step, walk.limits.len()));
                current = count.map(|count| walk.enter(count, step, Side::First));
            }
            (Step::Close, _) => {
                require(current.is_none(), "the duals do not refute this case").map_err(in_step)?;
                let Some((count, split, limits_around)) = waiting.pop() else {
                    return require(index + 1 == tree.steps.len(), "steps follow the last case");
                };
                walk.limits.truncate(limits_around);
                current = count.map(|count| walk.enter(count, split, Side::Second));
            }
        }
    }
    require(false, "the steps end before the last case is closed")
}

/// Whether a plan that has an arc from one of `from` to one of `to` may have this arc.
fn fits_use((tail, head): Arc, from: &[Node], to: &[Node]) -> bool {
    (from != [tail] || to.contains(&head)) && (to != [head] || from.contains(&tail))
}

/// The arcs that the plans of a case may use.
#[derive(Clone, Copy)]
enum Case {
    EveryArc,
    /// So many from the front of [`Walk::listed`].
    First(usize),
}

struct Walk<'a> {
    arcs: &'a Arcs<'a>,
    tree: &'a Tree,
    /// For each cut.
    entries: Vec<usize>,
    /// No plan that is to be refuted has a higher total.
    ceiling: i128,
    /// A case only reorders its own arcs, so the cases around it keep theirs.
    listed: Vec<Arc>,
    /// The counts that the current case lies within: each cut, its `most` and the side taken.
    limits: Vec<(usize, usize, Side)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    First,
    Second,
}

impl Walk<'_> {
    /// What `duals` leave of `case`: nothing, or the arcs that a plan within the ceiling can
    /// afford.
    fn narrow(&mut self, case: Case, duals: &Duals) -> Result<Option<Case>, Error> {
        let pricer = Pricer::new(self.arcs, self.tree, duals)?;
        let price = |visit: &mut dyn FnMut(Arc, i128)| match case {
            Case::EveryArc => pricer.for_every_arc(visit),
            Case::First(count) => pricer.for_each_of(&self.listed[..count], visit),
        };
        let mut least_into = vec![i128::MAX; self.arcs.node_count()];
        price(&mut |(_, to), reduced| least_into[to] = least_into[to].min(reduced));
        if least_into.contains(&i128::MAX) {
            return Ok(None);
        }
        let for_rows = duals.rows.iter().map(|&dual| i128::from(dual));
        let for_cuts = duals.cuts.iter().map(|&(cut, dual)| self.least_payment(cut, dual));
        let mut paid = for_rows.chain(for_cuts).chain(least_into.iter().copied());
        let allowed = exact(self.ceiling.checked_mul(duals.scale.into()))?;
        let slack = exact(paid.try_fold(allowed, i128::checked_sub))?;
        if slack < 0 {
            return Ok(None);
        }

        let (mut kept, mut dropped) = (Vec::new(), Vec::new());
        price(&mut |arc, reduced| match (reduced - least_into[arc.1] <= slack, case) {
            (true, _) if kept.len() <= MOST_OPEN_ARCS => kept.push(arc),
            (false, Case::First(_)) => dropped.push(arc),
            _ => {}
        });
        let count = kept.len();
        require(count <= MOST_OPEN_ARCS, "the duals leave too many arcs open")?;
        kept.append(&mut dropped);
        self.listed.splice(..kept.len().min(self.listed.len()), kept);
        Ok(Some(Case::First(count)))
    }

    /// The least that `dual` times the entries into `cut` can be in the current case.
    fn least_payment(&self, cut: usize, dual: i64) -> i128 {
        // Each node has one arc in, which enters at most a cut's own region and one tooth.
        let (mut fewest, mut most) = (self.entries[cut], 2 * self.arcs.node_count());
        for &(_, limit, side) in self.limits.iter().filter(|limit| limit.0 == cut) {
            match side {
                Side::First => most = most.min(limit),
                Side::Second => fewest = fewest.max(limit.saturating_add(1)),
            }
        }
        i128::from(dual) * if dual < 0 { most } else { fewest } as i128
    }

    /// One side of a case that has the first `count` arcs.
    fn enter(&mut self, count: usize, split: &Step, side: Side) -> Case {
        match (split, side) {
            (Step::Split { from, to }, Side::First) => {
                self.keep(count, |arc| fits_use(arc, from, to))
            }
            (Step::Split { from, to }, Side::Second) => {
                self.keep(count, |(tail, head)| !(from.contains(&tail) && to.contains(&head)))
            }
            (&Step::Count { cut, most }, _) => {
                self.limits.push((cut, most, side));
                Case::First(count)
            }
            (Step::Duals(_) | Step::Close, _) => Case::First(count),
        }
    }

    /// Brings the arcs of `case` into the list, and returns their number.
    fn list(&mut self, case: Case) -> Result<usize, Error> {
        if let Case::First(count) = case {
            return Ok(count);
        }
        let pairs = self.arcs.nodes().flat_map(|from| self.arcs.nodes().map(move |to| (from, to)));
        let existing = pairs.filter(|&(from, to)| self.arcs.cost(from, to).is_some());
        self.listed = existing.take(MOST_OPEN_ARCS + 1).collect();
        require(self.listed.len() <= MOST_OPEN_ARCS, "too many arcs are open for a split")?;
        Ok(self.listed.len())
    }

    /// The case of those among the first `count` arcs that pass `test`.
    fn keep(&mut self, count: usize, test: impl Fn(Arc) -> bool) -> Case {
        let mut kept = 0;
        for place in 0..count {
            if test(self.listed[place]) {
                self.listed.swap(kept, place);
                kept += 1;
            }
        }
        Case::First(kept)
    }
}
