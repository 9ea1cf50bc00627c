//! The work that a plan leaves out.

use crate::model::{Absence, Cost, Job, LeftOut, Scale};

/// What the jobs that no route serves add up to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Absent {
    /// Those that must be served.
    pub(crate) required: i64,
    pub(super) priority: i64,
    pub(super) tasks: i64,
    pub(crate) prizes: Cost,
}

impl Absent {
    pub(super) fn of(job: &Job, scale: Scale) -> Self {
        let (LeftOut { priority, tasks }, required) =
            (job.left_out(), job.absence == Absence::Refused);
        Self {
            required: required.into(),
            priority: priority as i64,
            tasks: tasks as i64,
            prizes: scale.units(job.prize()),
        }
    }

    /// `sign` is 1 or −1.
    pub(crate) fn add(&mut self, sign: i64, other: Self) {
        self.required += sign * other.required;
        self.priority += sign * other.priority;
        self.tasks += sign * other.tasks;
        self.prizes += sign * other.prizes;
    }

    pub(crate) fn left_out(&self) -> LeftOut {
        LeftOut { priority: self.priority as u64, tasks: self.tasks as u64 }
    }
}
