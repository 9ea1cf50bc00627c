//! The labels that are still to be extended, by their levels.

use std::cmp::Reverse;

use crate::model::Cost;

pub(super) const BUCKETS: usize = 1024;

/// A route from its start, so far.
#[derive(Clone, Copy)]
pub(super) struct Label {
    pub(super) level: Cost,
    pub(super) cost: Cost,
    pub(super) before: u32,
    pub(super) site: u16,
    pub(super) memory: u16,
}

#[derive(Default)]
pub(super) struct Queue {
    buckets: Vec<Vec<Label>>,
    /// Those of the bucket at `place`, the first last.
    due: Vec<Label>,
    place: usize,
    /// The level of the first bucket, and the bits of their width.
    first: Cost,
    width: u32,
    /// All that were pushed.
    pub(super) count: usize,
}

impl Queue {
    /// For levels from `first` on, most of which lie within `span` of it.
    pub(super) fn reset(&mut self, first: Cost, span: Cost) {
        self.buckets.resize(BUCKETS, Vec::new());
        self.buckets.iter_mut().chain([&mut self.due]).for_each(Vec::clear);
        (self.place, self.count, self.first) = (0, 0, first);
        self.width = (span.max(1) as u64 / BUCKETS as u64 + 1).next_power_of_two().ilog2();
    }

    #[inline(always)]
    pub(super) fn push(&mut self, label: Label) {
        let place = (((label.level - self.first) >> self.width) as usize).min(BUCKETS - 1);
        self.count += 1;
        if place > self.place {
            self.buckets[place].push(label);
        } else {
            let later =
                self.due.partition_point(|it| (it.level, it.cost) > (label.level, label.cost));
            self.due.insert(later, label);
        }
    }

    /// The one of the lowest level that `is_new`.
    #[inline(always)]
    pub(super) fn pop(&mut self, is_new: impl Fn(&Label) -> bool) -> Option<Label> {
        loop {
            while let Some(label) = self.due.pop() {
                if is_new(&label) {
                    return Some(label);
                }
            }
            self.place += 1;
            self.due.extend(self.buckets.get_mut(self.place)?.drain(..).filter(&is_new));
            self.due.sort_unstable_by_key(|it| Reverse((it.level, it.cost)));
        }
    }
}
