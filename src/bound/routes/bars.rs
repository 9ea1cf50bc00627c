//! What a label must cost less than, so that no earlier one at its site beats it.

use crate::model::Cost;
use crate::proof::route_relaxation::NO_WAY;

#[derive(Default)]
pub(super) struct Bars {
    /// By what it remembers, from the site's offset on.
    costs: Vec<Cost>,
    offsets: Vec<usize>,
    /// By site: whatever it remembers, and before it collects the site's price. The second are rounded up.
    pub(super) entries: Vec<Cost>,
    rough_entries: Vec<f32>,
}

impl Bars {
    /// Each site has so many `states` of memory, and is open or not. Gives how many states there are.
    pub(super) fn reset(
        &mut self,
        states: impl Iterator<Item = usize>,
        are_open: &[bool],
    ) -> usize {
        self.offsets = vec![0];
        states.for_each(|count| self.offsets.push(self.offsets[self.offsets.len() - 1] + count));
        self.costs.clear();
        self.costs.resize(self.offsets[are_open.len()], NO_WAY);
        self.entries = are_open.iter().map(|&it| if it { NO_WAY / 2 } else { -NO_WAY }).collect();
        self.rough_entries = self.entries.iter().map(|&it| it as f32).collect();
        self.costs.len()
    }

    #[inline(always)]
    pub(super) fn of(&self, site: usize, memory: u16) -> Cost {
        self.costs[self.offsets[site] + usize::from(memory)]
    }

    /// For all that remember at least `memory`.
    #[inline(always)]
    pub(super) fn lower(&mut self, site: usize, memory: u16, cost: Cost) {
        let (costs, mut more) =
            (&mut self.costs[self.offsets[site]..self.offsets[site + 1]], usize::from(memory));
        while let Some(bar) = costs.get_mut(more) {
            *bar = cost.min(*bar);
            more = (more + 1) | usize::from(memory);
        }
    }

    /// Whatever the labels there remember.
    #[inline(always)]
    pub(super) fn lowest(&self, site: usize) -> Cost {
        self.costs[self.offsets[site + 1] - 1]
    }

    #[inline(always)]
    pub(super) fn lower_entry(&mut self, site: usize, cost: Cost) {
        if cost < self.entries[site] {
            (self.entries[site], self.rough_entries[site]) = (cost, (cost as f32).next_up());
        }
    }

    /// Adds to `heads` at least each that a label of this `cost` enters below its bar, by `arcs` that are rounded down.
    #[inline]
    pub(super) fn passing(&self, cost: Cost, arcs: &[f32], heads: &mut Vec<u32>) {
        below((cost as f32).next_down(), arcs, &self.rough_entries, heads);
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn below(cost: f32, arcs: &[f32], bars: &[f32], heads: &mut Vec<u32>) {
    const LANES: usize = 32;
    let mut list = |first: usize, arcs: &[f32], bars: &[f32]| {
        let lanes = arcs.iter().zip(bars).enumerate();
        let mut bits =
            lanes.fold(0, |bits, (lane, (arc, &bar))| bits | u32::from(cost + arc <= bar) << lane);
        while bits != 0 {
            heads.push(first as u32 + bits.trailing_zeros());
            bits &= bits - 1;
        }
    };
    let ((arcs, last_arcs), (bars, last_bars)) =
        (arcs.as_chunks::<LANES>(), bars.as_chunks::<LANES>());
    for (chunk, (arcs, bars)) in arcs.iter().zip(bars).enumerate() {
        list(chunk * LANES, arcs, bars);
    }
    list(arcs.len() * LANES, last_arcs, last_bars);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_rounding_hides_a_head() {
        let (mut rng, mut bars) = (fastrand::Rng::with_seed(1), Bars::default());
        for size in 1..200 {
            let cost = rng.i64(-1 << 44..1 << 44);
            let arcs =
                Vec::from_iter((0..size).map(|_| rng.i64(-1 << 44..1 << 44) >> rng.u32(..30)));
            let slacks = Vec::from_iter((0..size).map(|_| if rng.bool() { 1 } else { -1 << 30 }));
            bars.reset((0..size).map(|_| 1), &vec![true; size]);
            (0..size).for_each(|site| bars.lower_entry(site, cost + arcs[site] + slacks[site]));
            let mut heads = Vec::new();
            bars.passing(
                cost,
                &Vec::from_iter(arcs.iter().map(|&it| (it as f32).next_down())),
                &mut heads,
            );
            assert_eq!(
                heads,
                Vec::from_iter((0..size as u32).filter(|&it| slacks[it as usize] > 0))
            );
        }
    }
}
