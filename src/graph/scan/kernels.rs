//! Each is written so that the compiler vectorises it, and is built twice: for AVX2 and for any
//! processor. The choice is made at run time.

use std::ops::Add;

use multiversion::multiversion;

use crate::model::{Cost, FORBIDDEN, Node};

/// A cost plus its column dual that is at least this large stands for no arc.
pub(crate) const ABSENT: Cost = FORBIDDEN / 2;

/// How many entries one vector test covers: fewer tests, against more work when one hits.
const CHUNK: usize = 16;
/// The most groups that a first limit is taken from.
const MOST_GROUPS: usize = 384;

/// Lowers each of `minima` to the entry of `row` in its place, plus `multiplier`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn lower_minima(minima: &mut [Cost], row: &[Cost], multiplier: Cost) {
    minima.iter_mut().zip(row).for_each(|(least, &cost)| *least = (cost + multiplier).min(*least));
}

/// Puts into `found` the `count` columns of least `row + column duals`, with those sums, in ascending
/// order and leaving out absent arcs. Ties go to the columns from `first` on, so that rows of
/// equal costs choose different columns.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn cheapest(
    row: &[Cost],
    column_duals: &[Cost],
    first: usize,
    count: usize,
    found: &mut Vec<(Cost, Node)>,
) {
    // One whole number compares without a branch.
    let rank = |&(sum, column): &(Cost, Node)| {
        i128::from(sum) << 64 | column.index().wrapping_sub(first) as i128
    };
    let mut limit = first_limit(row, column_duals, count);
    found.clear();
    for part in [first..row.len(), 0..first] {
        let chunks = row[part.clone()].chunks(CHUNK).zip(column_duals[part.clone()].chunks(CHUNK));
        for (offset, (costs, column_duals)) in part.step_by(CHUNK).zip(chunks) {
            if !any_below(costs, column_duals, |_| limit) {
                continue;
            }
            for (column, (cost, column_dual)) in (offset..).zip(costs.iter().zip(column_duals)) {
                if cost + column_dual < limit {
                    found.push((cost + column_dual, Node::new(column)));
                }
            }
            if found.len() >= 2 * count {
                limit = found.select_nth_unstable_by_key(count - 1, rank).1.0;
                found.truncate(count);
            }
        }
    }
    found.sort_unstable_by_key(rank);
    found.truncate(count);
}

/// At least `count` sums are below this, unless it is [`ABSENT`], and seldom many more: the columns
/// are dealt into groups, and the least sums of so many groups are.
#[inline(always)]
fn first_limit(row: &[Cost], column_duals: &[Cost], count: usize) -> Cost {
    let groups = (3 * count).next_multiple_of(CHUNK);
    if groups > MOST_GROUPS.min(row.len() / 2) {
        return ABSENT;
    }
    let minima = &mut [ABSENT - 1; MOST_GROUPS][..groups];
    for (costs, column_duals) in row.chunks(groups).zip(column_duals.chunks(groups)) {
        for (least, (cost, column_dual)) in minima.iter_mut().zip(costs.iter().zip(column_duals)) {
            *least = (cost + column_dual).min(*least);
        }
    }
    *minima.select_nth_unstable(count - 1).1 + 1
}

/// Multiplies each cost by `2^shift`, and adds `multiplier` and its column dual. Forbidden arcs stay so.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn reduce(row: &mut [Cost], shift: u32, multiplier: Cost, column_duals: &[Cost]) {
    for (cost, column_dual) in row.iter_mut().zip(column_duals) {
        *cost = if *cost == FORBIDDEN {
            FORBIDDEN
        } else {
            (*cost << shift) + multiplier + column_dual
        };
    }
}

/// Puts into `found` each column where `row < limits`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn below_limits(row: &[Cost], limits: &[Cost], found: &mut Vec<Node>) {
    found.clear();
    for (offset, (costs, limits)) in
        (0..).step_by(CHUNK).zip(row.chunks(CHUNK).zip(limits.chunks(CHUNK)))
    {
        if any_below(costs, &[0; CHUNK], |lane| limits[lane]) {
            let hits = (0..costs.len()).filter(|&lane| costs[lane] < limits[lane]);
            found.extend(hits.map(|lane| Node::new(offset + lane)));
        }
    }
}

/// Puts into `found` each column where `row + column duals < limit`. It branches only on those.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn sums_below(row: &[Cost], column_duals: &[Cost], limit: Cost, found: &mut Vec<Node>) {
    const LANES: usize = u64::BITS as usize;
    found.clear();
    let ((chunks, rest), (dual_chunks, _)) =
        (row.as_chunks::<LANES>(), column_duals.as_chunks::<LANES>());
    for (offset, (costs, column_duals)) in (0..).step_by(LANES).zip(chunks.iter().zip(dual_chunks))
    {
        let bit = |lane: usize| u64::from(costs[lane] + column_duals[lane] < limit) << lane;
        let mut hits = (0..LANES).fold(0, |hits, lane| hits | bit(lane));
        while hits != 0 {
            found.push(Node::new(offset + hits.trailing_zeros() as usize));
            hits &= hits - 1;
        }
    }
    let rest = row.len() - rest.len()..row.len();
    found.extend(rest.filter(|&column| row[column] + column_duals[column] < limit).map(Node::new));
}

/// The first column where `first_leg + onward < direct`.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn first_undercut<Cell: Copy + Ord + Add<Output = Cell>>(
    direct: &[Cell],
    first_leg: Cell,
    onward: &[Cell],
) -> Option<usize> {
    let mut undercuts = direct.iter().zip(onward).map(|(&cost, &rest)| first_leg + rest < cost);
    // With no early exit, so that it vectorises.
    let any = undercuts.clone().fold(false, |any, undercut| any | undercut);
    if any { undercuts.position(|undercut| undercut) } else { None }
}

/// Lowers each cell of `row` to the way through a pivot.
#[multiversion(targets("x86_64+avx2"))]
pub(crate) fn shorten_through<Cell: Copy + Ord + Add<Output = Cell>>(
    to_pivot: Cell,
    onward: &[Cell],
    row: &mut [Cell],
) {
    row.iter_mut().zip(onward).for_each(|(cell, &rest)| *cell = (to_pivot + rest).min(*cell));
}

/// With no early exit, so that it becomes a few vector instructions. A short last chunk always
/// hits.
#[inline(always)]
fn any_below(costs: &[Cost], column_duals: &[Cost], limit: impl Fn(usize) -> Cost) -> bool {
    match (costs.first_chunk::<CHUNK>(), column_duals.first_chunk::<CHUNK>()) {
        (Some(costs), Some(column_duals)) => (0..CHUNK)
            .rev()
            .fold(false, |hit, lane| hit | (costs[lane] + column_duals[lane] < limit(lane))),
        _ => true,
    }
}
