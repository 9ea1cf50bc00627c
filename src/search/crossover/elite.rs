//! The best plans of earlier rounds. Each is good in other places, so crossing them pays.

use super::layout::Layout;
use crate::search::candidate_lists::CandidateLists;
use crate::search::run::Run;

/// More good parts to draw on, against the time to cross them.
const MOST_WINNERS: usize = 16;

#[derive(Default)]
pub(in crate::search) struct Elite(Vec<Layout>);

impl Elite {
    pub(in crate::search) fn add(&mut self, lists: &CandidateLists, plan: Layout) {
        self.0.push(plan);
        self.0.sort_by_key(|plan| plan.rank(lists));
        self.0.dedup_by_key(|plan| plan.rank(lists));
        self.0.truncate(MOST_WINNERS);
    }

    /// A population of them and the run's best plan.
    pub(in crate::search) fn with_best(&self, lists: &CandidateLists, run: &Run) -> Vec<Layout> {
        self.0.iter().cloned().chain([Layout::of_trips(lists, &run.best_plan())]).collect()
    }
}
