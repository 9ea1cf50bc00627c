//! A lower bound without a plan.

use crate::model::{Amount, Location, Objective};

/// What [`lower_bound`](crate::lower_bound()) proves.
#[derive(Clone, Debug, PartialEq)]
pub struct Bound {
    pub(crate) objective: Objective,
    pub(crate) lower_bound: Amount,
    pub(crate) lp: Option<f64>,
    pub(crate) lp_solution: Option<LpSolution>,
    pub(crate) seconds: f64,
}

/// An optimum of LP (1), on the problem's locations.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LpSolution {
    /// The arcs whose x is above 0. `None` is an open start or end.
    pub(crate) arcs: Vec<([Option<Location>; 2], f64)>,
    /// The sets of stops whose cuts have a dual above 0, each with it.
    pub(crate) cuts: Vec<(Vec<Location>, f64)>,
}

impl Bound {
    /// No plan for this fleet has a lower value.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound.to_f64()
    }

    /// The optimum of LP (1) in Friggstad's paper, with the ends unpaired. It bounds the total,
    /// whatever the objective. `None` if the run was stopped before it was solved.
    pub fn lp(&self) -> Option<f64> {
        self.lp
    }
}
