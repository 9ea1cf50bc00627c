//! Finds the routes that cost less than the prices which they collect, by labels.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::model::Cost;
use crate::model::certificate::RoutePrices;
use crate::proof::route_relaxation::{Arc, Gauge, Kind, NO_WAY, RouteRelaxation};

/// The labels of one pass, which take 40 bytes each.
const MOST_LABELS: usize = 6_000_000;
/// For each task, what beats a label is kept for so many stretches of the first resource.
const STRETCHES: usize = 128;
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pass {
    /// Near arcs, and a label beats another whatever they remember.
    Rough,
    /// The same on all arcs.
    Wide,
    Near,
    /// Only this gives a bound.
    Whole,
}

#[derive(Clone, Copy)]
struct Mark {
    cost: Cost,
    other_level: Cost,
    memory: u16,
}

#[derive(Clone, Copy)]
struct Label {
    mark: Mark,
    task: u32,
    before: u32,
}

impl Mark {
    const WORST: Self = Self { cost: NO_WAY, other_level: NO_WAY, memory: u16::MAX };

    #[inline(always)]
    fn beats<const IS_ROUGH: bool>(&self, other: &Self) -> bool {
        self.cost <= other.cost
            && (IS_ROUGH
                || self.other_level <= other.other_level && self.memory & !other.memory == 0)
    }
}

/// A route, and what it costs beyond its prices.
pub(super) struct Found {
    pub(super) reduced_cost: Cost,
    pub(super) tasks: Vec<u32>,
}

pub(super) struct Pricer<'a> {
    relaxed: &'a RouteRelaxation<'a>,
    /// By task, the heads of its near arcs.
    pub(super) arcs: Vec<Vec<u32>>,
    /// By a task and then another, the bit by which the other remembers it.
    bits: Vec<u16>,
    labels: Vec<Label>,
    open: BinaryHeap<Reverse<(Cost, Cost, u32)>>,
    /// By task, the labels that no later one has beaten.
    fronts: Vec<Vec<Mark>>,
    /// By task, a cost from which on every label is beaten.
    bars: Vec<Cost>,
    waiting: Vec<(Cost, Mark)>,
    /// Labels times arcs, so far.
    pub(super) work: u64,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(relaxed: &'a RouteRelaxation<'a>, arcs: Vec<Vec<u32>>) -> Self {
        let (size, (labels, open, bars, waiting)) = (relaxed.size, Default::default());
        let mut bits = vec![0; size * size];
        for (task, near) in relaxed.near.iter().enumerate() {
            near.iter()
                .enumerate()
                .for_each(|(place, &other)| bits[other * size + task] = 1 << place);
        }
        Self {
            relaxed,
            arcs,
            bits,
            labels,
            open,
            fronts: vec![Vec::new(); size],
            bars,
            waiting,
            work: 0,
        }
    }

    /// By its last task, the best route of the kind at `index`, where that is below 0. `None` if it `is_over`
    /// first, which is told the work so far.
    pub(super) fn price(
        &mut self,
        pass: Pass,
        (index, gauges): (usize, &[Gauge]),
        prices: &RoutePrices,
        is_over: &dyn Fn(u64) -> bool,
    ) -> Option<Vec<Option<Found>>> {
        let own = (&self.relaxed.kinds[index], gauges, prices.kinds[index] + prices.route);
        if self.relaxed.is_too_dear(own.0, own.2, prices) {
            self.work += self.relaxed.size as u64;
            return Some(Vec::new());
        }
        let best = if matches!(pass, Pass::Rough | Pass::Wide) {
            self.label::<true>(pass, own, prices, is_over)
        } else {
            self.label::<false>(pass, own, prices, is_over)
        }?;
        let route = |(reduced_cost, last): (Cost, u32)| {
            let backwards = std::iter::successors(self.labels.get(last as usize), |it| {
                self.labels.get(it.before as usize)
            });
            let mut tasks = Vec::from_iter(backwards.map(|it| it.task));
            tasks.reverse();
            (last != NONE).then_some(Found { reduced_cost, tasks })
        };
        Some(best.into_iter().map(route).collect())
    }

    fn label<const IS_ROUGH: bool>(
        &mut self,
        pass: Pass,
        (kind, gauges, own): (&Kind, &[Gauge], Cost),
        prices: &RoutePrices,
        is_over: &dyn Fn(u64) -> bool,
    ) -> Option<Vec<(Cost, u32)>> {
        let Self { relaxed, arcs, bits, labels, open, fronts, bars, waiting, work } = self;
        let (size, table, first, second) =
            (relaxed.size, &relaxed.tables[kind.table], &gauges[0], gauges.get(1));
        // A task that it may not serve is no way.
        let gains = Vec::from_iter(
            (0..size)
                .map(|it| if kind.allows[it] { prices.tasks[relaxed.rows[it]] } else { -NO_WAY }),
        );
        let (remembers, stretch) = (
            ((1u32 << prices.memory) - 1) as u16,
            ((first.last - first.first).max(1) as u64 / STRETCHES as u64 + 1)
                .next_power_of_two()
                .ilog2(),
        );
        // Even a pass that finds nothing uses up a counted run.
        *work += 8 * (size as u64 + 8);
        labels.clear();
        open.clear();
        fronts.iter_mut().for_each(Vec::clear);
        (*bars, *waiting) = (vec![NO_WAY / 2; size], vec![(NO_WAY, Mark::WORST); size * STRETCHES]);
        let (mut best, mut visited, mut passing) =
            (vec![(0, NONE); size], Vec::new(), Vec::from_iter(0..size as u32));
        let (mut level, mut from, mut before) = (
            first.first,
            Mark { cost: -own, other_level: second.map_or(0, |it| it.first), memory: 0 },
            NONE,
        );
        let mut row: &[Arc] = &kind.starts;
        // By task and stretch, the least cost of a label in an earlier one that remembers nothing.
        let mut floors = vec![NO_WAY; size * STRETCHES];
        for turn in 0u64.. {
            for task in passing
                .drain(..)
                .map(|it| it as usize)
                .filter(|&it| from.cost + row[it].cost - gains[it] < bars[it])
            {
                let Some(level) =
                    first.after(level, row[task], task).filter(|_| !visited.contains(&task))
                else {
                    continue;
                };
                let place = task * STRETCHES
                    + (((level - first.first) >> stretch) as usize).min(STRETCHES - 1);
                if floors[place] <= from.cost + row[task].cost - gains[task] {
                    continue;
                }
                let Some(other_level) =
                    second.map_or(Some(0), |it| it.after(from.other_level, row[task], task))
                else {
                    continue;
                };
                let memory = visited.iter().fold(0, |memory, &it| memory | bits[it * size + task])
                    & remembers;
                let mark =
                    Mark { cost: from.cost + row[task].cost - gains[task], other_level, memory };
                let rival = &mut waiting[place];
                if rival.0 <= level && rival.1.beats::<IS_ROUGH>(&mark)
                    || !IS_ROUGH && fronts[task].iter().rev().any(|it| it.beats::<false>(&mark))
                {
                    continue;
                }
                if mark.cost < rival.1.cost || rival.0 < level {
                    *rival = (level, mark);
                }
                if IS_ROUGH || memory == 0 && second.is_none() {
                    let later = floors[place + 1..(task + 1) * STRETCHES].iter_mut();
                    later.take_while(|it| **it > mark.cost).for_each(|it| *it = mark.cost);
                }
                open.push(Reverse((level, mark.cost, labels.len() as u32)));
                labels.push(Label { mark, task: task as u32, before });
            }
            let is_new = |it: &Label| {
                it.mark.cost < bars[it.task as usize]
                    && !fronts[it.task as usize]
                        .iter()
                        .rev()
                        .any(|old| old.beats::<false>(&it.mark))
            };
            let Some(Reverse(next)) =
                std::iter::from_fn(|| open.pop()).find(|it| is_new(&labels[it.0.2 as usize]))
            else {
                break;
            };
            let here = labels[next.2 as usize].task as usize;
            (level, from, before, row) =
                (next.0, labels[next.2 as usize].mark, next.2, &table[here * size..][..size]);
            if IS_ROUGH || from.memory == 0 && second.is_none() {
                bars[here] = from.cost;
            }
            if !IS_ROUGH {
                fronts[here].retain(|old| !from.beats::<false>(old));
                fronts[here].push(from);
            }
            let home = kind.ends[here];
            if from.cost + home.cost < best[here].0
                && gauges
                    .iter()
                    .zip([level, from.other_level])
                    .all(|(it, level)| it.arriving(level, home) <= it.last)
            {
                best[here] = (from.cost + home.cost, before);
            }
            visited.clear();
            visited.extend(
                relaxed.near[here]
                    .iter()
                    .enumerate()
                    .filter(|it| from.memory >> it.0 & 1 == 1)
                    .map(|it| *it.1),
            );
            visited.push(here);
            match pass {
                Pass::Whole | Pass::Wide => passing.extend(
                    row.iter()
                        .zip(gains.iter().zip(&*bars))
                        .zip(0..)
                        .filter(|((arc, (gain, bar)), _)| from.cost + arc.cost - **gain < **bar)
                        .map(|it| it.1),
                ),
                _ => passing.extend(&arcs[here]),
            }
            *work += passing.len() as u64 + 8;
            if labels.len() > MOST_LABELS
                || from.cost < -NO_WAY / 4
                || turn % 256 == 255 && is_over(*work)
            {
                return None;
            }
        }
        Some(best)
    }
}
