//! A new route for work that has prizes. Its first stops never pay for the way there, so no trial that
//! places a few at a time would begin one.

use fastrand::Rng;

use super::candidates::Candidates;
use super::params::PARAMS;
use super::recreate::Workspace;
use super::solution::Solution;
use crate::eval::{Rule, Table};
use crate::model::Node;

impl<R: Rule, T: Table> Solution<'_, R, T> {
    /// Sends an idle vehicle to `seed`, and from there to each near job that is absent and pays. Says
    /// whether it could.
    pub(super) fn open_route(
        &mut self,
        seed: Node,
        (near, workspace): (&Candidates, &mut Workspace<R>),
        waiting: &mut Vec<Node>,
        rng: &mut Rng,
    ) -> bool {
        self.grow_fleet();
        let Some(&index) = self.idle[rng.usize(..self.idle.len())].last() else { return false };
        let (mut next, mut failures) = (0, 0);
        waiting.push(seed);
        while let Some(&task) = waiting.get(next).filter(|_| failures < PARAMS.opening_patience) {
            let job = self.instance.job_of(task);
            next += 1;
            let is_open = self.is_absent[job] && !self.recalled.contains(&job);
            let Some(price) = self.absence_price(job).filter(|_| is_open) else { continue };
            let most = if self.recalled.is_empty() { f64::INFINITY } else { price };
            if self.place_in(&[index as u32], task, most, workspace, rng) {
                self.recall(job);
                waiting.extend(near.of(task, PARAMS.insertion_neighbours));
                failures = 0;
            } else {
                failures += 1;
            }
        }
        !self.recalled.is_empty()
    }
}
