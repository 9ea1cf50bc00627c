//! The sets of tasks whose entries have a price, and the search for those that routes enter too seldom.

use fastrand::Rng;

use super::params::{ALIKE, LARGE_SETS, LEAST_LACK, MOST_TRIPS, SIZE_POWER};
use super::route::Route;
use crate::model::Cost;
use crate::model::certificate::Tally;
use crate::proof::route_relaxation::{Needs, RouteRelaxation};

/// Which sites are in which of a list of tallies.
#[derive(Default)]
pub(super) struct Sets {
    words: usize,
    /// By site and then for a start, a bit for each.
    bits: Vec<u64>,
}

impl Sets {
    pub(super) fn new(relaxed: &RouteRelaxation, tallies: &[&Tally]) -> Self {
        let (words, sites) = (tallies.len().div_ceil(64), relaxed.leads.len());
        let mut bits = vec![0; (sites + 1) * words];
        for (place, tally) in tallies.iter().enumerate() {
            if let Tally::Entries(leads) = tally {
                leads.iter().for_each(|lead| bits[lead * words + place / 64] |= 1 << (place % 64));
            }
        }
        for (site, lead) in relaxed.leads.iter().enumerate() {
            bits.copy_within(lead * words..(lead + 1) * words, site * words);
        }
        Self { words, bits }
    }

    /// Tells of each that the arc enters.
    #[inline]
    pub(super) fn entered(&self, [from, to]: [usize; 2], mut tell: impl FnMut(usize)) {
        let of = |site: usize| &self.bits[site * self.words..][..self.words];
        for (word, (from, to)) in of(from).iter().zip(of(to)).enumerate() {
            let mut bits = to & !from;
            while bits != 0 {
                tell(word * 64 + bits.trailing_zeros() as usize);
                bits &= bits - 1;
            }
        }
    }

    /// What the arc collects.
    #[inline]
    pub(super) fn reward(&self, arc: [usize; 2], prices: &[Cost]) -> Cost {
        let mut sum = 0;
        self.entered(arc, |it| sum += prices[it]);
        sum
    }
}

/// What shares of routes add up to, by lead.
pub(super) struct Flow {
    entries: Vec<f64>,
    /// The others that are next to it, in either direction, and how often.
    pub(super) neighbours: Vec<Vec<(usize, f64)>>,
}

impl Flow {
    pub(super) fn of<'a>(
        relaxed: &RouteRelaxation,
        shares: impl Iterator<Item = (&'a Route, f64)>,
    ) -> Self {
        let sites = relaxed.leads.len();
        let mut flow = Self { entries: vec![0.0; sites], neighbours: vec![Vec::new(); sites] };
        let lead = |site: u32| relaxed.leads[site as usize];
        for (route, share) in shares {
            route.sites.iter().for_each(|&site| flow.entries[lead(site)] += share);
            for leg in
                route.sites.windows(2).filter(|it| (it[0].max(it[1]) as usize) < relaxed.size)
            {
                for (one, other) in [(lead(leg[0]), lead(leg[1])), (lead(leg[1]), lead(leg[0]))] {
                    match flow.neighbours[one].iter_mut().find(|it| it.0 == other) {
                        Some(known) => known.1 += share,
                        None => flow.neighbours[one].push((other, share)),
                    }
                }
            }
        }
        flow
    }

    /// At most `count` sets that it enters less often than they need. Each grows from one of the `seeds`, by the task
    /// that adds the fewest entries.
    pub(super) fn wanting(
        &self,
        needs: &Needs,
        seeds: &[usize],
        count: usize,
        rng: &mut Rng,
    ) -> Vec<Vec<usize>> {
        let mut found = Vec::new();
        for (turn, &seed) in seeds.iter().enumerate() {
            let most = if turn % LARGE_SETS == 0 { usize::MAX } else { rng.usize(1..=MOST_TRIPS) };
            let (mut added, mut is_met) = (self.entries.clone(), vec![false; self.entries.len()]);
            let (mut set, mut border, mut used, mut entries) =
                (Vec::new(), vec![seed], needs.nothing(), 0.0);
            // The set that lacks most for its size, and that size.
            let mut best = (0.0, 0);
            is_met[seed] = true;
            while let Some(next) =
                (0..border.len()).min_by(|&a, &b| added[border[a]].total_cmp(&added[border[b]]))
            {
                let lead = border.swap_remove(next);
                set.push(lead);
                needs.add(&mut used, lead);
                entries += added[lead];
                let trips = needs.trips(&used);
                let lack = trips as f64 - entries;
                if trips > most {
                    break;
                } else if lack > LEAST_LACK && set.len() > 1 {
                    let worth = lack / (set.len() as f64).powf(SIZE_POWER);
                    best = if worth > best.0 { (worth, set.len()) } else { best };
                }
                for &(other, share) in &self.neighbours[lead] {
                    added[other] -= share;
                    border.extend((!std::mem::replace(&mut is_met[other], true)).then_some(other));
                }
            }
            set.truncate(best.1);
            set.sort_unstable();
            found.extend((best.1 > 0).then_some((best.0, set)));
        }
        found.sort_by(|one, other| other.0.total_cmp(&one.0));
        let mut chosen: Vec<Vec<usize>> = Vec::new();
        for (_, set) in found {
            let is_alike = |other: &Vec<usize>| {
                let common = set.iter().filter(|it| other.binary_search(it).is_ok()).count();
                common as f64 > ALIKE * set.len().max(other.len()) as f64
            };
            if chosen.len() < count && !chosen.iter().any(is_alike) {
                chosen.push(set);
            }
        }
        chosen
    }
}
