//! What routes remember. It grows where the routes in use come back to a task (Roberti and Mingozzi, 2014).

use super::params::MOST_MEMORIES;
use crate::proof::route_relaxation::RouteRelaxation;

/// Among [`Memory::bits`], that a site counts as the task itself.
pub(super) const BARRED: u16 = 1 << 15;

pub(super) struct Memory<'a> {
    leads: &'a [usize],
    /// By site, the leads that a route does not forget there.
    pub(super) lists: Vec<Vec<usize>>,
    /// By a site and then another, the bit by which the other remembers its lead.
    bits: Vec<u16>,
}

impl<'a> Memory<'a> {
    pub(super) fn new(relaxed: &'a RouteRelaxation) -> Self {
        let (leads, sites) = (&relaxed.leads[..], relaxed.leads.len());
        let mut bits = vec![0; sites * sites];
        (0..relaxed.size).for_each(|task| bits[leads[task] * sites + task] = BARRED);
        Self { leads, lists: vec![Vec::new(); sites], bits }
    }

    #[inline]
    pub(super) fn bits(&self, lead: usize) -> &[u16] {
        &self.bits[lead * self.leads.len()..][..self.leads.len()]
    }

    /// Those that a route knows of at `site`, by its `bits`.
    #[inline]
    pub(super) fn leads(&self, site: usize, bits: u16) -> impl Iterator<Item = usize> {
        let listed = self.lists[site].iter().zip(0..).filter(move |it| bits >> it.1 & 1 == 1);
        listed.map(|it| *it.0).chain([self.leads[site]])
    }

    /// Makes the `sites` remember `lead`, unless one has no room. Says how many learnt it.
    pub(super) fn learn(&mut self, lead: usize, sites: &[u32]) -> usize {
        let mut new = Vec::from_iter(
            sites.iter().map(|&it| it as usize).filter(|&it| self.bits(lead)[it] == 0),
        );
        new.sort_unstable();
        new.dedup();
        if new.iter().any(|&it| self.lists[it].len() >= MOST_MEMORIES) {
            return 0;
        }
        for &site in &new {
            self.bits[lead * self.leads.len() + site] = 1 << self.lists[site].len();
            self.lists[site].push(lead);
        }
        new.len()
    }

    /// Each lead that a route comes back to, with the sites in between.
    pub(super) fn cycles<'b>(&self, sites: &'b [u32]) -> Vec<(usize, &'b [u32])> {
        let mut visits = Vec::from_iter(sites.iter().map(|&it| self.leads[it as usize]).zip(0..));
        visits.sort_unstable();
        let is_task = |lead: usize| self.bits(lead)[lead] == BARRED;
        let again = visits.windows(2).filter(|it| it[0].0 == it[1].0 && is_task(it[0].0));
        again.map(|it| (it[0].0, &sites[it[0].1 + 1..it[1].1])).collect()
    }

    pub(super) fn allows(&self, sites: &[u32]) -> bool {
        self.cycles(sites)
            .into_iter()
            .all(|(lead, between)| between.iter().any(|&it| self.bits(lead)[it as usize] == 0))
    }

    /// By site, the others for which it matters what a route remembers there.
    pub(super) fn links(&self) -> Vec<Vec<u32>> {
        let sites = || 0..self.leads.len() as u32;
        let knowing = |lead| {
            Vec::from_iter(sites().zip(self.bits(lead)).filter(|it| *it.1 != 0).map(|it| it.0))
        };
        let knowing = Vec::from_iter((0..self.leads.len()).map(knowing));
        let linked = |list: &Vec<usize>| {
            let mut all = Vec::from_iter(list.iter().flat_map(|&lead| &knowing[lead]).copied());
            all.sort_unstable();
            all.dedup();
            all
        };
        self.lists.iter().map(linked).collect()
    }
}
