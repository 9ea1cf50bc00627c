//! Prices every route of the relaxation anew, by labels that are extended in the order of the first resource.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::require;
use crate::model::certificate::RoutePrices;
use crate::model::{Cost, Error, Legs};
use crate::proof::route_relaxation::{
    Arc, HIGHEST_PRICE, Kind, MOST_REMEMBERED, NO_WAY, RouteRelaxation,
};
use crate::proof::{Fate, rejected};

/// More than any run of the solver keeps.
const MOST_LABELS: usize = 40_000_000;

/// A route from its start, so far.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    level: Cost,
    cost: Cost,
    other_level: Cost,
    /// A bit for each task near its last that it remembers.
    memory: u16,
    task: u16,
}

impl Label {
    /// For one whose first level is no higher than the `other`'s.
    fn beats(&self, other: &Self) -> bool {
        self.cost <= other.cost
            && self.other_level <= other.other_level
            && self.memory & !other.memory == 0
    }
}

pub(super) fn bound(legs: &Legs, prices: &RoutePrices) -> Result<Cost, Error> {
    let fates = Vec::from_iter(legs.problem.jobs().iter().map(Fate::of));
    let relaxed = RouteRelaxation::new(legs, &fates)
        .ok_or_else(|| rejected("the problem is too large for prices"))?;
    let is_within = |prices: &[Cost], caps: &[Cost]| {
        prices.len() == caps.len()
            && prices.iter().zip(caps).all(|(price, &cap)| (-HIGHEST_PRICE..=cap).contains(price))
    };
    require(
        is_within(&prices.tasks, &relaxed.caps),
        "a task's price is missing, or is above its prize",
    )?;
    require(
        is_within(&prices.kinds, &Vec::from_iter(relaxed.kinds.iter().map(|it| it.idle))),
        "a vehicle's price is missing, or is above its idle drive",
    )?;
    require(
        (0..=HIGHEST_PRICE).contains(&prices.route) && prices.memory <= MOST_REMEMBERED,
        "a figure is out of its range",
    )?;
    let are_known = prices.resources.iter().all(|it| relaxed.resources().contains(it));
    require(
        are_known && (1..=2).contains(&prices.resources.len()),
        "it needs one or two of the problem's resources",
    )?;
    let mut least = vec![0; relaxed.size];
    for (kind, &price) in relaxed.kinds.iter().zip(&prices.kinds) {
        if !relaxed.is_too_dear(kind, price + prices.route, prices) {
            price_kind(&relaxed, kind, (prices, price + prices.route), &mut least)?;
        }
    }
    Ok(relaxed.bound(prices, relaxed.fewest_routes(), &least))
}

/// Lowers `least` by the routes of one `kind`, each of which collects `own` besides its tasks' prices.
fn price_kind(
    relaxed: &RouteRelaxation,
    kind: &Kind,
    (prices, own): (&RoutePrices, Cost),
    least: &mut [Cost],
) -> Result<(), Error> {
    let (size, gauges) =
        (relaxed.size, Vec::from_iter(prices.resources.iter().map(|&it| relaxed.gauge(kind, it))));
    let near = |task: usize| &relaxed.near[task][..prices.memory.min(relaxed.near[task].len())];
    let mut bits = vec![0u16; size * size];
    (0..size).for_each(|task| {
        near(task)
            .iter()
            .enumerate()
            .for_each(|(place, &other)| bits[other * size + task] = 1 << place)
    });
    let extended = |from: &Label, visited: &[usize], arc: Arc, task: usize| {
        let level = gauges[0]
            .after(from.level, arc, task)
            .filter(|_| arc.cost < NO_WAY && kind.allows[task] && !visited.contains(&task))?;
        let other_level =
            gauges.get(1).map_or(Some(0), |it| it.after(from.other_level, arc, task))?;
        let memory = visited.iter().fold(0, |memory, &it| memory | bits[it * size + task]);
        Some(Label {
            level,
            other_level,
            memory,
            cost: from.cost + arc.cost - prices.tasks[relaxed.rows[task]],
            task: task as u16,
        })
    };
    let start = Label {
        level: gauges[0].first,
        other_level: gauges.get(1).map_or(0, |it| it.first),
        cost: -own,
        memory: 0,
        task: 0,
    };
    let mut open = BinaryHeap::from_iter(
        (0..size).filter_map(|task| extended(&start, &[], kind.starts[task], task)).map(Reverse),
    );
    // By task: the labels that no later one has beaten, and the last that was put off.
    let (mut kept, mut latest, mut count) =
        (vec![Vec::<Label>::new(); size], vec![None::<Label>; size], 0);
    // By task and then by level, the costs of the labels that nothing but those two could tell apart. They fall.
    let mut stairs = vec![BTreeMap::<Cost, Cost>::new(); size];
    while let Some(Reverse(label)) = open.pop() {
        let here = usize::from(label.task);
        if kept[here].iter().any(|it| it.beats(&label)) {
            continue;
        }
        kept[here].retain(|it| !label.beats(it));
        kept[here].push(label);
        count += 1;
        require(
            count + open.len() <= MOST_LABELS && label.cost.abs() < NO_WAY,
            "its routes are too many to price",
        )?;
        let mut levels = gauges.iter().zip([label.level, label.other_level]);
        if kind.ends[here].cost < NO_WAY
            && levels.all(|(gauge, level)| gauge.arriving(level, kind.ends[here]) <= gauge.last)
        {
            least[here] = least[here].min(label.cost + kind.ends[here].cost);
        }
        let remembered = near(here)
            .iter()
            .enumerate()
            .filter(|it| label.memory >> it.0 & 1 == 1)
            .map(|it| *it.1);
        let visited = Vec::from_iter(remembered.chain([here]));
        for (task, &arc) in relaxed.tables[kind.table][here * size..][..size].iter().enumerate() {
            let is_new = |next: &Label| {
                !latest[task].is_some_and(|it| it.level <= next.level && it.beats(next))
                    && !kept[task].iter().any(|it| it.beats(next))
            };
            if let Some(next) = extended(&label, &visited, arc, task).filter(is_new) {
                if stairs[task]
                    .range(..=next.level)
                    .next_back()
                    .is_some_and(|(_, &cost)| cost <= next.cost)
                {
                    continue;
                }
                if next.memory == 0 && gauges.len() == 1 {
                    while let Some((&level, _)) =
                        stairs[task].range(next.level..).next().filter(|it| *it.1 >= next.cost)
                    {
                        stairs[task].remove(&level);
                    }
                    stairs[task].insert(next.level, next.cost);
                }
                latest[task] = Some(next);
                open.push(Reverse(next));
            }
        }
    }
    Ok(())
}
