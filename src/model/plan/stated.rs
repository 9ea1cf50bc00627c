//! A plan as somebody states it. Nothing in it is trusted until it is verified.

use crate::model::{
    Amount, Ends, Limits, Objective, PerStop, Plan, Role, Route, Status, Step, Timing, Vehicle,
};

/// A plan from a file, not yet checked. See [`read_plan`](crate::read_plan) and
/// [`verify`](crate::verify).
#[derive(Clone, Debug, Default)]
pub struct StatedPlan {
    pub(crate) routes: Vec<StatedRoute>,
    /// Whether the one path is a TSPLIB tour: it begins anywhere, and omits the way back.
    pub(crate) is_tour: bool,
    /// Whether it is from lists that need not name every vehicle, start or end: stop lists, whose
    /// routes have visits but no paths, or a `.sol` file, whose paths hold only stops.
    pub(crate) by_name: bool,
    /// Whether its rows count the nodes of the problem's graph, if that has one, as files do.
    pub(crate) by_node: bool,
    /// Whether it is from one of the paper's methods, which may add routes to the fleet's.
    pub(crate) by_paper: bool,
    pub(crate) claims: Claims,
    pub(crate) settings: Settings,
    pub(crate) fleet: Option<Vec<Vehicle>>,
    pub(crate) auto_vehicles: bool,
    /// For each vehicle that lacks its own.
    pub(crate) limits: Limits,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct StatedRoute {
    pub(crate) path: Vec<usize>,
    pub(crate) walk: Option<Vec<usize>>,
    pub(crate) vehicle: Option<String>,
    pub(crate) names: Option<Vec<String>>,
    pub(crate) cost: Option<f64>,
    pub(crate) load: Option<f64>,
    pub(crate) fixed_cost: Option<f64>,
    pub(crate) visits: Option<Vec<StatedVisit>>,
    pub(crate) duration: Option<f64>,
    pub(crate) travel_time: Option<f64>,
    pub(crate) service_time: Option<f64>,
    pub(crate) waiting: Option<f64>,
    pub(crate) distance: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct StatedVisit {
    pub(crate) role: Role,
    pub(crate) name: Option<String>,
    pub(crate) at: Option<usize>,
    pub(crate) arrival: Option<f64>,
    pub(crate) begin: Option<f64>,
    pub(crate) departure: Option<f64>,
    pub(crate) on_board: Option<Vec<f64>>,
}

impl StatedVisit {
    pub(crate) fn new(role: Role, name: Option<String>, at: Option<usize>) -> Self {
        let (arrival, begin, departure, on_board) = Default::default();
        Self { role, name, at, arrival, begin, departure, on_board }
    }

    pub(crate) fn timed(self, timing: Option<Timing>) -> Self {
        let time = |part: fn(Timing) -> Amount| timing.map(|timing| part(timing).to_f64());
        Self {
            arrival: time(|it| it.arrival),
            begin: time(|it| it.begin),
            departure: time(|it| it.departure),
            ..self
        }
    }

    /// The first and the last of the times that it states.
    pub(crate) fn span(&self) -> Option<[f64; 2]> {
        let mut times = [self.arrival, self.begin, self.departure].into_iter().flatten();
        let first = times.next()?;
        Some([first, times.next_back().unwrap_or(first)])
    }
}

impl StatedRoute {
    /// Its tasks and reloads, if it states its visits.
    pub(crate) fn calls(&self) -> Option<impl Iterator<Item = &StatedVisit> + Clone> {
        Some(self.visits.as_ref()?.iter().filter(|visit| visit.role.is_call()))
    }
}

/// What a plan says of itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Claims {
    pub(crate) status: Option<Status>,
    pub(crate) value: Option<f64>,
    pub(crate) total: Option<f64>,
    pub(crate) longest: Option<f64>,
    pub(crate) lower_bound: Option<f64>,
    pub(crate) gap: Option<f64>,
    /// By name.
    pub(crate) unserved: Option<Vec<String>>,
}

/// A problem's settings apart from its fleet, where they are given.
#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) ends: Option<Ends>,
    pub(crate) objective: Option<Objective>,
    pub(crate) service: Option<PerStop>,
    pub(crate) demand: Option<PerStop>,
    pub(crate) revisit: Option<bool>,
    pub(crate) rounding: Option<bool>,
    pub(crate) step: Option<Step>,
    /// What a plan records of a departure, in the unit of the travel times.
    pub(crate) depart: Option<f64>,
}

impl Settings {
    pub(in crate::model) fn or(self, fallback: &Self) -> Self {
        Self {
            ends: self.ends.or(fallback.ends),
            objective: self.objective.or(fallback.objective),
            service: self.service.or_else(|| fallback.service.clone()),
            demand: self.demand.or_else(|| fallback.demand.clone()),
            revisit: self.revisit.or(fallback.revisit),
            rounding: self.rounding.or(fallback.rounding),
            step: self.step.or(fallback.step),
            depart: self.depart.or(fallback.depart),
        }
    }
}

impl Route {
    /// From its start to its end, open or not, with its breaks.
    fn stated_visits(&self) -> Vec<StatedVisit> {
        let own = self
            .visits
            .iter()
            .map(|it| StatedVisit::new(it.role, it.name.clone(), Some(it.row)).timed(it.timing));
        let mut visits: Vec<_> = own.collect();
        for rest in self.rests.iter().rev() {
            visits.insert(
                rest.before,
                StatedVisit::new(Role::Break, None, None).timed(Some(rest.timing)),
            );
        }
        for (side, role) in [Role::Start, Role::End].into_iter().enumerate() {
            if visits.iter().all(|visit| visit.role != role) {
                let timing = self.span().map(|span| Timing::at(span[side]));
                visits
                    .insert(side * visits.len(), StatedVisit::new(role, None, None).timed(timing));
            }
        }
        visits
    }
}

impl From<&Plan> for StatedPlan {
    fn from(plan: &Plan) -> Self {
        let solved_with = plan.recorded();
        let stated = |route: &Route| StatedRoute {
            path: route.path.clone(),
            walk: route.walk().map(|walk| walk.iter().map(|&row| plan.number(row)).collect()),
            vehicle: Some(route.vehicle.clone()),
            names: Some(route.names.clone()),
            cost: Some(route.cost()),
            load: Some(route.load()),
            fixed_cost: Some(route.fixed_cost()),
            visits: solved_with.has_further_rules.then(|| route.stated_visits()),
            duration: route.duration(),
            ..StatedRoute::default()
        };
        let mut stated = Self {
            routes: plan.routes.iter().map(stated).collect(),
            is_tour: false,
            by_name: false,
            by_node: true,
            by_paper: plan.by_paper,
            claims: Claims {
                status: Some(plan.status),
                value: Some(plan.value()),
                total: Some(plan.total()),
                longest: Some(plan.longest()),
                lower_bound: Some(plan.lower_bound()),
                gap: plan.gap(),
                unserved: Some(plan.unserved.iter().map(|it| it.name.clone()).collect()),
            },
            settings: Settings {
                ends: Some(solved_with.ends),
                objective: Some(solved_with.objective),
                service: solved_with.service.clone(),
                demand: solved_with.demand.clone(),
                revisit: Some(solved_with.revisit),
                rounding: Some(solved_with.rounding),
                step: solved_with.step,
                depart: solved_with.depart,
            },
            auto_vehicles: solved_with.auto_vehicles,
            limits: solved_with.shared_limits(),
            fleet: Some(solved_with.vehicles.iter().map(Vehicle::from).collect()),
        };
        stated.renumber(|row| plan.number(row));
        stated
    }
}
