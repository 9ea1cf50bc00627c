//! A plan: the routes, their value, and how far from the best they can be.

use super::{Amount, Certificate, Context, Ends, FleetVehicle, Location, Objective};

/// Whether a plan is proven to be the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No plan has a lower value.
    Optimal,
    /// The plan is valid, and a better one may exist.
    Feasible,
}

/// What ended a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StoppedBy {
    /// The bound met the plan.
    Proof,
    /// The time limit.
    Time,
    /// The plan was proven to be within the gap that was asked for.
    Gap,
    /// The iteration count.
    Iterations,
    /// The search stopped finding better plans.
    Stagnation,
    /// The cancel flag, which Ctrl-C sets in the command.
    Interrupt,
    /// The method ran to its end.
    Done,
}

/// What one of the paper's theorems promises of a plan.
#[derive(Clone, Debug, PartialEq)]
pub struct Guarantee {
    pub(crate) algorithm: &'static str,
    pub(crate) factor: u128,
    pub(crate) against_lp: bool,
}

impl Guarantee {
    /// The name of the algorithm that gives the promise.
    pub fn algorithm(&self) -> &str {
        self.algorithm
    }

    /// The plan's value is at most this many times the optimum.
    pub fn factor(&self) -> f64 {
        self.factor as f64
    }

    /// Whether the factor holds even against the paper's LP (1), which is at most the optimum.
    pub fn is_against_lp(&self) -> bool {
        self.against_lp
    }
}

/// One vehicle's route.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    pub(crate) vehicle: String,
    pub(crate) path: Vec<usize>,
    pub(crate) names: Vec<String>,
    pub(crate) walk: Option<Vec<usize>>,
    pub(crate) stop_count: usize,
    pub(crate) cost: Amount,
}

impl Route {
    /// The vehicle's name.
    pub fn vehicle(&self) -> &str {
        &self.vehicle
    }

    /// Row numbers from 0, with the start and the end unless they are open.
    pub fn path(&self) -> &[usize] {
        &self.path
    }

    /// The names of the locations in [`path`](Self::path).
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Every location passed, where the problem lets routes revisit.
    pub fn walk(&self) -> Option<&[usize]> {
        self.walk.as_deref()
    }

    /// Whether the vehicle has no stop.
    pub fn is_idle(&self) -> bool {
        self.stop_count == 0
    }

    /// The route's cost.
    pub fn cost(&self) -> f64 {
        self.cost.to_f64()
    }
}

/// Routes that visit every stop, and a lower bound on the value of any others.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub(crate) status: Status,
    pub(crate) stopped_by: StoppedBy,
    pub(crate) routes: Vec<Route>,
    pub(crate) total: Amount,
    pub(crate) longest: Amount,
    pub(crate) lower_bound: Amount,
    pub(crate) seconds: f64,
    /// Whether one of the paper's methods made the plan. Only those speak of a guarantee.
    pub(crate) by_paper: bool,
    pub(crate) guarantee: Option<Guarantee>,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) notes: Vec<String>,

    // What the plan was solved with, so that it can be checked later.
    pub(crate) vehicles: Vec<FleetVehicle>,
    pub(crate) ends: Ends,
    pub(crate) objective: Objective,
    pub(crate) min_stops: usize,
    pub(crate) revisit: bool,
    pub(crate) rounding: bool,
    pub(crate) left_out: Vec<Location>,
    pub(crate) location_names: Vec<String>,
    pub(crate) context: Context,
}

impl Plan {
    /// One route per vehicle, in fleet order, idle ones included. The paper's methods may add more.
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// The objective's value.
    pub fn value(&self) -> f64 {
        self.exact_value().to_f64()
    }

    /// The sum of the routes' costs.
    pub fn total(&self) -> f64 {
        self.total.to_f64()
    }

    /// The cost of the dearest route.
    pub fn longest(&self) -> f64 {
        self.longest.to_f64()
    }

    /// No plan for this fleet has a lower value.
    pub fn lower_bound(&self) -> f64 {
        self.lower_bound.to_f64()
    }

    /// `(value - lower_bound) / lower_bound`. `None` where only the bound is 0, or where the plan
    /// has more routes than the fleet that the bound is for.
    pub fn gap(&self) -> Option<f64> {
        relative_gap(self.value(), self.lower_bound()).filter(|_| !self.has_extra_routes())
    }

    /// Whether the plan is proven to be the best.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What ended the run.
    pub fn stopped_by(&self) -> StoppedBy {
        self.stopped_by
    }

    /// The promise of the paper's method that made the plan, where its conditions hold.
    pub fn guarantee(&self) -> Option<&Guarantee> {
        self.guarantee.as_ref()
    }

    /// The evidence for the lower bound, if [`Options::certificate`](crate::Options::certificate)
    /// asked for it. Where it shows less than the plan states, one of the notes says so.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// How long the run took.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// Remarks on the run, one line each, such as why there is no guarantee.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn exact_value(&self) -> Amount {
        self.objective.choose(self.total, self.longest)
    }

    pub(crate) fn has_extra_routes(&self) -> bool {
        self.routes.len() > self.vehicles.len()
    }
}

/// How far `value` is above `lower_bound`, as a share of it. `None` where only the bound is 0.
pub(crate) fn relative_gap(value: f64, lower_bound: f64) -> Option<f64> {
    if value <= lower_bound {
        return Some(0.0);
    }
    Some((value - lower_bound) / lower_bound).filter(|gap| gap.is_finite())
}
