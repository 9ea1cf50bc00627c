//! A square of costs in which some cells may be left out, and what those cells then mean.

use crate::model::wording::counted;
use crate::model::{Costs, CostsBuilder, Error};

/// Takes its cells in reading order.
pub(crate) struct Grid {
    costs: CostsBuilder,
    size: usize,
    count: usize,
    /// One bit per cell, up to the last that was left out.
    gaps: Vec<u64>,
    gap_count: usize,
    /// Whether the cells come column by column instead.
    pub(crate) by_columns: bool,
}

impl Grid {
    pub(crate) fn new(size: usize) -> Self {
        Self {
            costs: CostsBuilder::new(size),
            size,
            count: 0,
            gaps: Vec::new(),
            gap_count: 0,
            by_columns: false,
        }
    }

    /// NaN is a cell that was left out. The caller adds the place to an error.
    #[inline]
    pub(crate) fn push(&mut self, cost: f64) -> Result<(), Error> {
        if cost.is_nan() && !self.count.is_multiple_of(self.size + 1) {
            self.gaps.resize(self.count / 64 + 1, 0);
            self.gaps[self.count / 64] |= 1 << (self.count % 64);
            self.gap_count += 1;
        }
        self.count += 1;
        self.costs.push(if cost.is_nan() { f64::INFINITY } else { without_noise(cost) })
    }

    /// Where no pair has both directions, it mirrors the costs unless they are `directed` or, if
    /// that is not said, lead everywhere as they are. The cells that are then still left out are
    /// forbidden arcs, and a note counts them as `gap`s.
    pub(crate) fn finish(
        self,
        directed: Option<bool>,
        gap: &str,
        guesses: &mut Vec<String>,
    ) -> Costs {
        let Self { costs, size, gaps, mut gap_count, by_columns, .. } = self;
        let is_gap = |from: usize, to: usize| {
            let at = from * size + to;
            gaps.get(at / 64).is_some_and(|word| word >> (at % 64) & 1 == 1)
        };
        let pairs = || (0..size).flat_map(|from| (0..from).map(move |to| (from, to)));
        let (mut costs, given) = (costs.finish(), size * (size - 1) - gap_count);
        if by_columns {
            costs.transpose();
        }
        let kind = match given {
            0 => Pairs::None,
            _ if gap_count == 0 => Pairs::AllBothWays,
            _ if pairs().all(|(from, to)| is_gap(from, to) || is_gap(to, from)) => {
                Pairs::EachOneWay
            }
            _ => Pairs::SomeBothWays,
        };
        let told = guesses.len();
        if is_mirrored(kind, directed, || leads_everywhere(&costs), guesses) {
            costs.mirror();
            gap_count -= given;
        } else if guesses.len() == told && directed != Some(true) && size > 2 {
            let is_free = |from, to| costs.between(from, to) == 0.0;
            let below = pairs().all(|(from, to)| is_free(from, to));
            if below != pairs().all(|(from, to)| is_free(to, from)) {
                guesses.push(format!(
                    "every cost {} the diagonal is 0, so those ways are free \
                     (to mirror the others, leave these out)",
                    if below { "below" } else { "above" }
                ));
            } else if has_stray_zeros(&costs) {
                guesses.push("a cost of 0 is a free way: where a zero stands for no way, write inf or leave the cell empty".into());
            }
        }
        if gap_count > 0 {
            let verb = if gap_count == 1 { "is" } else { "are" };
            guesses.push(format!("{} {verb} read as no way", counted(gap_count, gap)));
        }
        costs
    }
}

/// In which directions the pairs of locations have a cost.
pub(super) enum Pairs {
    None,
    EachOneWay,
    SomeBothWays,
    AllBothWays,
}

/// Whether each cost is to hold both ways.
pub(super) fn is_mirrored(
    pairs: Pairs,
    directed: Option<bool>,
    leads_everywhere: impl Fn() -> bool,
    guesses: &mut Vec<String>,
) -> bool {
    let (is_mirrored, guess) = match (pairs, directed) {
        (Pairs::EachOneWay, None) if leads_everywhere() => (
            false,
            "the arcs lead from every location to every other, so each is one-way (else --undirected)",
        ),
        (Pairs::EachOneWay, None | Some(false)) => {
            (true, "no pair has both directions, so each cost holds both ways (else --directed)")
        }
        (Pairs::SomeBothWays, Some(false)) => {
            (false, "some pair has both directions, so no cost is mirrored")
        }
        _ => return false,
    };
    guesses.push(guess.into());
    is_mirrored
}

/// 6.5501 for 6.5501000000000005, which adding floats leaves. Such costs could never be proven optimal.
#[inline]
pub(super) fn without_noise(cost: f64) -> f64 {
    const NOISE: f64 = 16.0 * f64::EPSILON;
    if cost >= 1e5 || f64::from(cost as u32) == cost {
        return cost;
    }
    let short = ((cost * 1e6 + 0.5) as i64) as f64 / 1e6;
    if (short - cost).abs() <= NOISE * cost { short } else { cost }
}

/// Whether two locations with no cost between them lie at unlike distances from many others, as they
/// do where zeros stand for no way.
fn has_stray_zeros(costs: &Costs) -> bool {
    let size = costs.size();
    let rows = (0..size).step_by(size.div_ceil(50));
    let zeros = rows.clone().flat_map(|from| {
        (0..size)
            .filter(move |&to| to != from && costs.between(from, to) == 0.0)
            .map(move |to| (from, to))
    });
    let differ = |&(from, to): &(usize, usize)| {
        (0..size)
            .any(|other| (costs.between(from, other) == 0.0) != (costs.between(to, other) == 0.0))
    };
    5 * zeros.filter(differ).count() > rows.count() * (size - 1)
}

/// Whether allowed arcs lead from each location to each other one. Those of a triangle never do.
fn leads_everywhere(costs: &Costs) -> bool {
    let reaches_all = |cost: &dyn Fn(usize, usize) -> f64| {
        let (mut reached, mut others) = (vec![0], Vec::from_iter(1..costs.size()));
        while let Some(from) = reached.pop() {
            reached.extend(others.extract_if(.., |to| cost(from, *to).is_finite()));
        }
        others.is_empty()
    };
    reaches_all(&|from, to| costs.between(from, to))
        && reaches_all(&|from, to| costs.between(to, from))
}
