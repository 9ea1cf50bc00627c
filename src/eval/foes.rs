//! Which cargo must not share a trip.

use crate::model::{Cost, Node, Problem, Role};

pub(super) struct Foes {
    /// By task, the place of its cargo among the labels of `apart`. A delivery has none: its pickup counts.
    labels: Vec<Option<usize>>,
    pairs: Vec<[usize; 2]>,
}

impl Foes {
    pub(super) fn new(problem: &Problem) -> Self {
        let place = |label: &String| problem.apart().iter().flatten().position(|it| it == label);
        let of = |task| {
            problem
                .terms(task)
                .cargo
                .as_ref()
                .and_then(place)
                .filter(|_| problem.role(task) != Role::Delivery)
        };
        let pairs =
            problem.apart().iter().filter_map(|[one, other]| Some([place(one)?, place(other)?]));
        Self {
            labels: problem.each_stop().filter(|_| !problem.apart().is_empty()).map(of).collect(),
            pairs: pairs.collect(),
        }
    }

    /// For each pair, how many jobs would have to leave the `trip`.
    pub(super) fn on_trip(&self, trip: &[Node]) -> Cost {
        let count =
            |label: usize| trip.iter().filter(|&&task| self.labels[task] == Some(label)).count();
        let fewer = |&[one, other]: &[usize; 2]| {
            if one == other { count(one).saturating_sub(1) } else { count(one).min(count(other)) }
        };
        self.pairs.iter().map(fewer).sum::<usize>() as Cost
    }
}
