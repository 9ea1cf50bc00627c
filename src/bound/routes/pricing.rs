//! Finds the routes that cost less than the prices which they collect, by labels.

use std::cmp::Reverse;

use super::bars::Bars;
use super::memory::{BARRED, Memory};
use super::params::{MOST_LABELS, ROUGH_MARGIN};
use super::queue::{BUCKETS, Label, Queue};
use super::sets::Sets;
use crate::model::Cost;
use crate::proof::route_relaxation::{Charges, Gauge, Kind, NO_WAY, RouteRelaxation};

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

impl Pass {
    pub(super) const ALL: [Self; 4] = [Self::Rough, Self::Wide, Self::Near, Self::Whole];

    fn is_rough(self) -> bool {
        matches!(self, Self::Rough | Self::Wide)
    }
}

pub(super) struct Found {
    /// By site, the least that a route which ends there costs beyond what it collects, or 0.
    pub(super) least: Vec<Cost>,
    /// Of the best through each site, the best that are below 0.
    pub(super) routes: Vec<Vec<u32>>,
    /// Whether some route went round a cycle that uses nothing up, and was not followed to its end.
    pub(super) is_cut_short: bool,
}

pub(super) struct Pricer<'a> {
    relaxed: &'a RouteRelaxation<'a>,
    pub(super) memory: Memory<'a>,
    /// By site, the heads of its near arcs, and its [links](Memory::links).
    near: Vec<Vec<u32>>,
    links: Vec<Vec<u32>>,
    /// What each arc collects from the sets: by site, and then from a start.
    rewards: Vec<Cost>,
    /// By table, each arc's cost less that, rounded down.
    rough_arcs: Vec<Vec<f32>>,
    /// A rough pass follows a route until its level has risen by this.
    reach: Cost,
    labels: Vec<Label>,
    queue: Queue,
    bars: Bars,
    /// Labels times arcs, so far.
    pub(super) work: u64,
}

impl<'a> Pricer<'a> {
    pub(super) fn new(relaxed: &'a RouteRelaxation<'a>, reach: Cost) -> Self {
        let (sites, (links, labels, queue, bars)) = (relaxed.places.len(), Default::default());
        let (memory, near) = (Memory::new(relaxed), vec![Vec::new(); sites]);
        let (rewards, rough_arcs) =
            (vec![0; (sites + 1) * sites], vec![Vec::new(); relaxed.tables.len()]);
        Self {
            relaxed,
            memory,
            near,
            links,
            rewards,
            rough_arcs,
            reach,
            labels,
            queue,
            bars,
            work: 0,
        }
    }

    pub(super) fn add_near(&mut self, from: u32, to: u32) {
        let heads = &mut self.near[from as usize];
        heads.extend((!heads.contains(&to)).then_some(to));
    }

    /// For the passes that follow, with these `prices` of the `sets`.
    pub(super) fn prepare(&mut self, pass: Pass, sets: &Sets, prices: &[Cost]) {
        let (sites, is_on_all) = (self.near.len(), matches!(pass, Pass::Wide | Pass::Whole));
        for (from, rewards) in self.rewards.chunks_mut(sites).enumerate() {
            let mut set = |to: usize| rewards[to] = sets.reward([from, to], prices);
            match self.near.get(from).filter(|_| !is_on_all) {
                Some(heads) => heads.iter().for_each(|&to| set(to as usize)),
                None => (0..sites).for_each(set),
            }
        }
        for (rough, table) in
            self.rough_arcs.iter_mut().zip(&self.relaxed.tables).filter(|_| is_on_all)
        {
            rough.clear();
            rough.extend(
                table
                    .iter()
                    .zip(&self.rewards)
                    .map(|(arc, reward)| ((arc.cost - reward) as f32).next_down()),
            );
            self.work += rough.len() as u64;
        }
        if pass == Pass::Whole {
            self.links = self.memory.links();
        }
    }

    /// `None` if it `is_over` first, which is told the work so far.
    pub(super) fn price(
        &mut self,
        pass: Pass,
        (kind, gauge, charges): (&Kind, &Gauge, &Charges),
        is_over: &dyn Fn(u64) -> bool,
    ) -> Option<Found> {
        let Self {
            relaxed,
            memory,
            near,
            links,
            rewards,
            rough_arcs,
            reach,
            labels,
            queue,
            bars,
            work,
        } = self;
        let (sites, gains) = (near.len(), &charges.by_site[..]);
        let mean_gain = gains.iter().map(|it| it.abs() as f64).sum::<f64>() / sites as f64;
        let (remembers, margin) =
            if pass.is_rough() { (0, (ROUGH_MARGIN * mean_gain) as Cost) } else { (u16::MAX, 0) };
        let states = bars.reset(
            memory.lists.iter().map(|it| if pass.is_rough() { 1 } else { 1 << it.len() }),
            &kind.allows,
        );
        // Even a pass that finds nothing uses up a counted run.
        *work += (8 * sites + BUCKETS + states / 8) as u64;
        queue.reset(gauge.first, (gauge.last - gauge.first).min(reach.saturating_mul(4)));
        labels.clear();
        let mut closing =
            Vec::from_iter((0..sites).map(|it| (Reverse(gauge.by_site[it].until), it)));
        closing.sort_unstable();
        // By site, the level and the cost of a label that waits, and remembers nothing.
        let mut rivals = vec![[NO_WAY; 2]; sites];
        let (mut depths, mut is_cut_short, mut visited) = (Vec::new(), false, Vec::<&[u16]>::new());
        let mut from =
            Label { level: gauge.first, cost: -charges.own, before: NONE, site: 0, memory: 0 };
        let (mut here, mut arcs, mut index, mut heads) =
            (sites, &kind.starts[..], NONE, Vec::from_iter(0..sites as u32));
        loop {
            let rewards = &rewards[here * sites..][..sites];
            for site in heads.drain(..).map(|it| it as usize) {
                let entry = from.cost + charges.along(arcs[site]) - rewards[site];
                if entry >= bars.entries[site] {
                    continue;
                }
                let Some(level) = gauge.after(from.level, arcs[site], site) else { continue };
                let (known, cost) =
                    (visited.iter().fold(0, |known, bits| known | bits[site]), entry - gains[site]);
                let rival = &mut rivals[site];
                if known & BARRED != 0
                    || rival[0] <= level && rival[1] <= cost
                    || cost >= bars.of(site, known & remembers)
                {
                    continue;
                }
                if known & remembers == 0 {
                    *rival = if cost < rival[1] { [level, cost] } else { *rival };
                    // No later label gets there sooner than one that has to wait.
                    if level <= gauge.by_site[site].from.max(from.level) + gauge.by_site[site].own {
                        bars.lower_entry(site, entry);
                    }
                }
                queue.push(Label { level, cost, before: index, site: site as u16, memory: known });
            }
            let Some(next) =
                queue.pop(|it| it.cost < bars.of(it.site.into(), it.memory & remembers))
            else {
                break;
            };
            (from, here, index) = (next, usize::from(next.site), labels.len() as u32);
            arcs = relaxed.arcs(kind, here);
            labels.push(from);
            depths.push(depths.get(from.before as usize).map_or(0, |it| it + 1));
            let is_cheapest = from.cost < bars.lowest(here);
            bars.lower(here, from.memory & remembers, from.cost - margin);
            bars.lower_entry(here, bars.of(here, 0) + gains[here]);
            while let Some((_, site)) = closing.pop_if(|it| it.0.0 < from.level) {
                bars.lower_entry(site, -NO_WAY);
            }
            visited.clear();
            visited.extend(memory.leads(here, from.memory).map(|lead| memory.bits(lead)));
            match pass {
                _ if depths[index as usize] > 2 * sites => is_cut_short = true,
                Pass::Rough | Pass::Wide if from.level - gauge.first > *reach => {}
                Pass::Rough | Pass::Near => heads.extend(&near[here]),
                _ if is_cheapest => {
                    *work += sites as u64 / 16;
                    bars.passing(
                        from.cost,
                        &rough_arcs[kind.table][here * sites..][..sites],
                        &mut heads,
                    );
                }
                // On all other arcs, a cheaper label has gone before and forgotten as much.
                _ => heads.extend(&links[here]),
            }
            *work += heads.len() as u64 + 8;
            if queue.count > MOST_LABELS
                || from.cost < -NO_WAY / 4
                || index % 256 == 255 && is_over(*work)
            {
                return None;
            }
        }
        Some(Found { is_cut_short, ..self.best_routes(kind, gauge, charges) })
    }

    fn best_routes(&self, kind: &Kind, gauge: &Gauge, charges: &Charges) -> Found {
        let (labels, sites) = (&self.labels, self.near.len());
        // The reduced cost and the last label of the best route through each label, and through each site.
        let (mut onward, mut through) = (vec![(0, NONE); labels.len()], vec![(0, NONE); sites]);
        let mut least = vec![0; sites];
        for (index, label) in labels.iter().enumerate().rev() {
            let (site, home) = (usize::from(label.site), kind.ends[usize::from(label.site)]);
            let whole = if label.level + gauge.along(home) <= gauge.last {
                label.cost + charges.along(home)
            } else {
                0
            };
            least[site] = whole.min(least[site]);
            let best = onward[index].min((whole, index as u32));
            through[site] = through[site].min(best);
            onward.get_mut(label.before as usize).into_iter().for_each(|it| *it = best.min(*it));
        }
        through.retain(|it| it.0 < 0);
        through.sort_unstable();
        through.dedup();
        through.truncate(sites / self.relaxed.kinds.len() + 8);
        let route = |(_, last): (Cost, u32)| {
            let backwards = std::iter::successors(labels.get(last as usize), |it| {
                labels.get(it.before as usize)
            });
            let mut sites = Vec::from_iter(backwards.map(|it| u32::from(it.site)));
            sites.reverse();
            sites
        };
        Found { least, routes: through.into_iter().map(route).collect(), is_cut_short: false }
    }
}
