//! A plan: the routes, their value, and how far from the best they can be.

use crate::model::{
    Amount, Certificate, Changes, Context, Ends, FleetVehicle, Guarantee, LeftOut, Limits,
    Location, Measure, Objective, PerStop, Problem, Progress, Route, Step, Trace,
};

/// Whether a plan is proven to be the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// No plan leaves out less optional work, or as much at a lower value.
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

/// A plan's copy of its problem's settings, so that it can be explained and checked later.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct SolvedWith {
    /// Of an unlimited fleet, only those that have a route.
    pub(crate) vehicles: Vec<FleetVehicle>,
    pub(crate) auto_vehicles: bool,
    pub(crate) ends: Ends,
    pub(crate) objective: Objective,
    pub(crate) revisit: bool,
    pub(crate) rounding: bool,
    pub(crate) step: Option<Step>,
    /// In the unit of the travel times.
    pub(crate) depart: Option<f64>,
    /// Whether the problem is more than a network holds.
    pub(crate) has_further_rules: bool,
    pub(crate) left_out: Vec<Location>,
    /// `None` if no stop has any.
    pub(crate) service: Option<PerStop>,
    /// `None` if no stop has any.
    pub(crate) demand: Option<PerStop>,
}

impl SolvedWith {
    /// For a plan of so many `routes`.
    pub(crate) fn new(problem: &Problem, routes: usize) -> Self {
        let by_location = |figures: &[f64]| {
            let first = *figures.first()?;
            if figures.iter().all(|&figure| figure == first) {
                return Some(PerStop::All(first));
            }
            let mut each = vec![0.0; problem.names.len()];
            problem.stops.iter().zip(figures).for_each(|(&at, &figure)| each[at] = figure);
            Some(PerStop::Each(each))
        };
        let [service, demand] = match &problem.listed {
            Some(listed) => listed.defaults.clone(),
            None => [by_location(&problem.services), by_location(&problem.demands)],
        };
        Self {
            vehicles: match problem.auto_vehicles {
                true => problem.like_vehicles(routes),
                false => problem.vehicles.iter().take(routes).cloned().collect(),
            },
            auto_vehicles: problem.auto_vehicles,
            ends: problem.ends,
            objective: problem.objective,
            revisit: problem.may_revisit(),
            rounding: problem.rounding,
            step: problem.step,
            depart: problem.stated_departure(),
            has_further_rules: !problem.rules().are_on_arcs(),
            left_out: problem.left_out.clone(),
            service,
            demand,
        }
    }

    /// The limits that are the same for every vehicle.
    pub(crate) fn shared_limits(&self) -> Limits {
        let mut limits = self.vehicles.iter().map(|vehicle| &vehicle.limits);
        limits.next().map(|first| limits.fold(first.clone(), Limits::shared)).unwrap_or_default()
    }
}

/// A stop or a shipment that a plan leaves out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unserved {
    pub(crate) name: String,
    pub(crate) reason: String,
    /// That of its location, or of a shipment's pickup.
    pub(crate) row: Option<usize>,
}

impl Unserved {
    /// The stop's or the shipment's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Why, in plain words.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

/// Routes that do all the required work, and a lower bound on the value of any others.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub(crate) status: Status,
    pub(crate) stopped_by: StoppedBy,
    pub(crate) routes: Vec<Route>,
    pub(crate) unserved: Vec<Unserved>,
    pub(crate) left_out: LeftOut,
    pub(crate) changes: Option<Changes>,
    /// No plan does all the work with fewer, where that is known.
    pub(crate) fewest_vehicles: Option<usize>,
    /// No plan serves more tasks, where that is known and is not all of them.
    pub(crate) most_served: Option<usize>,
    /// Whether its bound is only for the plans that meet the conditions of a re-planning.
    pub(crate) is_conditional: bool,
    /// Those that the total includes, if any.
    pub(crate) lost_prizes: Option<Amount>,
    pub(crate) total: Amount,
    pub(crate) longest: Amount,
    pub(crate) lower_bound: Amount,
    pub(crate) seconds: f64,
    /// Whether one of the paper's methods made the plan. Only those speak of a guarantee.
    pub(crate) by_paper: bool,
    pub(crate) guarantee: Option<Guarantee>,
    pub(crate) lp: Option<f64>,
    pub(crate) trace: Option<Trace>,
    pub(crate) certificate: Option<Certificate>,
    pub(crate) notes: Vec<String>,
    pub(crate) solved_with: SolvedWith,
    pub(crate) location_names: Vec<String>,
    pub(crate) context: Context,
    pub(crate) history: Vec<Progress>,
}

impl Plan {
    /// One route per vehicle, in fleet order, idle ones included. The paper's methods may add more.
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// The optional work, and that with a prize, which it leaves out.
    pub fn unserved(&self) -> &[Unserved] {
        &self.unserved
    }

    /// The objective's value.
    pub fn value(&self) -> f64 {
        self.exact_value().to_f64()
    }

    /// The sum of the routes' costs, the fixed costs of the vehicles that work, and the lost prizes.
    pub fn total(&self) -> f64 {
        self.total.to_f64()
    }

    /// The cost of the dearest route.
    pub fn longest(&self) -> f64 {
        self.longest.to_f64()
    }

    /// No plan for this fleet has a lower value, unless it leaves out more optional work.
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

    /// The optimum of the paper's LP (1), which bounds the total. Only the paper's methods solve
    /// it, and only where the time allows.
    pub fn lp(&self) -> Option<f64> {
        self.lp
    }

    /// The value over [`lp`](Self::lp), or for the longest route over one vehicle's share of it.
    /// `None` also where that is 0.
    pub fn lp_ratio(&self) -> Option<f64> {
        Some(self.value() / self.lp_share()?).filter(|ratio| ratio.is_finite())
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
        self.solved_with.objective.choose(self.total, self.longest)
    }

    /// The bound on the objective that LP (1) gives.
    pub(crate) fn lp_share(&self) -> Option<f64> {
        let SolvedWith { objective, vehicles, .. } = &self.solved_with;
        Some(self.lp? / objective.choose(1, vehicles.len()) as f64)
    }

    /// Sets the times of a plan that has no rules on them, if its costs are times.
    pub(crate) fn time_by_costs(&mut self) {
        if self.context.unit.is_none_or(|unit| unit.measure() == Measure::Time) {
            let departure = self.solved_with.depart.unwrap_or(0.0);
            self.routes.iter_mut().for_each(|route| route.time_by_costs(departure));
        }
    }

    pub(crate) fn stop_count(&self) -> usize {
        self.routes.iter().map(|route| route.stop_count).sum()
    }

    pub(crate) fn working_vehicles(&self) -> usize {
        self.routes.iter().filter(|route| !route.is_idle()).count()
    }

    pub(crate) fn has_extra_routes(&self) -> bool {
        self.routes.len() > self.solved_with.vehicles.len()
    }
}

/// How far `value` is above `lower_bound`, as a share of it. `None` where only the bound is 0.
pub(crate) fn relative_gap(value: f64, lower_bound: f64) -> Option<f64> {
    if value <= lower_bound {
        return Some(0.0);
    }
    Some((value - lower_bound) / lower_bound).filter(|gap| gap.is_finite())
}
