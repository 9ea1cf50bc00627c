//! The best plans of earlier rounds. Each is good in other places, so crossing them pays.

use super::layout::Layout;
use crate::search::guide::Guide;
use crate::search::run::Run;

/// More good parts to draw on, against the time to cross them.
const MOST_WINNERS: usize = 16;

#[derive(Default)]
pub(in crate::search) struct Winners(Vec<Layout>);

impl Winners {
    pub(in crate::search) fn add(&mut self, guide: &Guide, plan: Layout) {
        self.0.push(plan);
        self.0.sort_by_key(|plan| plan.rank(guide));
        self.0.dedup_by_key(|plan| plan.rank(guide));
        self.0.truncate(MOST_WINNERS);
    }

    /// A population of them and the run's best plan.
    pub(in crate::search) fn with_best(&self, guide: &Guide, run: &Run) -> Vec<Layout> {
        self.0.iter().cloned().chain([Layout::of_trips(guide, &run.best_plan())]).collect()
    }
}
