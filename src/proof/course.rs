//! A path, taken apart.

use super::rejected;
use crate::model::wording::quoted;
use crate::model::{Error, Location, Node, Problem};

/// A start or end. `None` is open.
pub(super) type Side = Option<Location>;

pub(super) struct Course {
    pub(super) path: Vec<Location>,
    pub(super) start: Side,
    /// The task at each location between, or `None` for a reload. They are known once the starts and
    /// ends of all routes are known to be right.
    pub(super) calls: Vec<Option<Node>>,
    pub(super) end: Side,
}

impl Course {
    /// The locations between its start and its end.
    pub(super) fn between(&self) -> &[Location] {
        &self.path
            [usize::from(self.start.is_some())..self.path.len() - usize::from(self.end.is_some())]
    }

    /// From its start to its end, open or not.
    pub(super) fn places(&self) -> Vec<(Side, Option<Node>)> {
        let calls = self.between().iter().copied().map(Some).zip(self.calls.iter().copied());
        [(self.start, None)].into_iter().chain(calls).chain([(self.end, None)]).collect()
    }
}

/// By task, whether one of the `courses` serves it.
pub(super) fn served(problem: &Problem, courses: &[Course]) -> Vec<bool> {
    let mut is_served = vec![false; problem.stops.len()];
    for &task in courses.iter().flat_map(|it| it.calls.iter().flatten()) {
        is_served[task] = true;
    }
    is_served
}

pub(super) fn locations(problem: &Problem, rows: &[usize]) -> Result<Vec<Location>, Error> {
    let size = problem.names.len();
    match rows.iter().find(|&&row| row >= size) {
        Some(&row) => Err(match problem.graph() {
            Some((graph, _)) => match graph.names().get(row - size) {
                Some(name) => rejected(format!("{} is no stop, start or end", quoted(name))),
                None => no_row(row - size, graph.size()),
            },
            None => no_row(row, size),
        }),
        None => Ok(rows.iter().map(|&row| Location::new(row)).collect()),
    }
}

pub(super) fn no_row(row: usize, size: usize) -> Error {
    rejected(format!("there is no row {row}: rows count from 0 to {}", size - 1))
}
