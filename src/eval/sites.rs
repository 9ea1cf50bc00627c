//! What the rules read of a site and of a vehicle, in whole units that are rounded against the plans.

use crate::model::{
    Amount, Cost, FleetVehicle, Legs, Node, Problem, Rounding, RouteLimits, Ruler, Scale, Shift,
    Tariff, UNLIMITED, rated,
};

pub(super) const STRICT: Rounding = Rounding::Strict;

/// What a task does to one kind of load.
#[derive(Clone, Copy, Default)]
pub(crate) struct Handled {
    /// On board from where the trip begins, until here.
    pub(crate) brought: Cost,
    /// On board from here on. A shipment's delivery takes it off.
    pub(crate) kept: Cost,
}

impl Handled {
    pub(super) fn new(problem: &Problem, task: Node, kind: usize) -> Self {
        let (own, units) =
            (problem.handling(task, kind), |load| problem.load_scale.spent(load, STRICT));
        Self {
            brought: units(own.brought),
            kept: units(own.on) + units(own.brought) - units(own.off),
        }
    }
}

/// A task or a reload, for the vehicles of one pace and one rate.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    /// Of the service, with what its time costs.
    pub(crate) cost: Cost,
    /// What steers the search besides, and counts against no limit.
    pub(crate) charge: Cost,
    pub(crate) service: Cost,
    /// No service begins outside it. A setup counts as part of the leg before.
    pub(crate) window: [Cost; 2],
    /// The first two kinds.
    pub(crate) loads: [Handled; 2],
    pub(crate) is_reload: bool,
}

/// The cost and the time of so much service.
pub(super) fn service(problem: &Problem, tariff: &Tariff, time: Amount) -> [Cost; 2] {
    let cost = rated(time.to_f64(), tariff.service_rate + tariff.duration_rate);
    [problem.costs.scale().units(cost), problem.time_units(time.to_f64(), STRICT)]
}

/// The same of the setup of `task`.
pub(super) fn setup(problem: &Problem, tariff: &Tariff, task: Node) -> [Cost; 2] {
    service(problem, tariff, problem.setup_time(task, tariff))
}

impl Call {
    pub(super) fn task(problem: &Problem, tariff: &Tariff, task: Node) -> Self {
        let [cost, service] = service(problem, tariff, problem.work_time(task, tariff, false));
        let [opens, closes] = problem.outer_window(task, service, STRICT);
        let loads = [0, 1].map(|kind| Handled::new(problem, task, kind));
        let [earliest, latest] =
            problem.within_ride(task, tariff, STRICT).unwrap_or([opens, closes]);
        // Where nothing is left of its window, the scheduler says by how much.
        let [opens, closes] = Some([opens.max(earliest), closes.min(latest)])
            .filter(|it| it[0] <= it[1])
            .unwrap_or([opens, closes]);
        let window = [opens, closes + setup(problem, tariff, task)[1]];
        Self { cost, charge: 0, service, window, loads, is_reload: false }
    }

    pub(super) fn reload(problem: &Problem, tariff: &Tariff, time: f64) -> Self {
        let [cost, service] = service(problem, tariff, Amount::of(time));
        Self {
            cost,
            charge: 0,
            service,
            window: [0, problem.horizon()],
            loads: Default::default(),
            is_reload: true,
        }
    }
}

/// What like vehicles share. Where ends are unpaired, theirs may differ.
pub(crate) struct VehicleType {
    pub(crate) start: Node,
    pub(crate) limits: RouteLimits,
    /// The capacities for the kinds of load after the first.
    pub(crate) further_capacities: Vec<Cost>,
    pub(crate) second_capacity: Cost,
    pub(crate) hours: [Cost; 2],
    pub(crate) leave_by: Cost,
    pub(crate) max_duration: Cost,
    pub(crate) max_distance: Cost,
    pub(crate) shift: Shift,
    /// Its breaks, where one has a `max_load`.
    pub(super) light_breaks: Vec<crate::model::Break>,
    /// The sites where it may reload, and how often.
    pub(crate) reloads: Vec<Node>,
    pub(crate) most_reloads: Cost,
    pub(crate) stays_if_idle: bool,
    /// What the objective adds for working at all.
    pub(crate) charge: f64,
    /// Its places in the instance's lists of tariffs, of calls and of permits.
    pub(crate) tariff: usize,
    pub(super) calls: usize,
    pub(super) permit: usize,
}

impl VehicleType {
    /// Its reloads and its places in lists are still to be set.
    pub(super) fn new(
        legs: &Legs,
        vehicle: &FleetVehicle,
        start: Node,
        distances: Option<Scale>,
    ) -> Self {
        let (problem, own) = (legs.problem, &vehicle.limits);
        let (limits, shift) =
            (strict_limits(legs, vehicle), problem.shift(vehicle, Ruler::Units(problem)));
        let capacity = |kind| problem.load_scale.allowed(own.capacity(kind), STRICT);
        Self {
            start,
            limits,
            further_capacities: (1..problem.kinds_of_load).map(capacity).collect(),
            second_capacity: capacity(1),
            hours: problem.window_units(problem.hours(vehicle), STRICT),
            leave_by: shift.departure[1] as Cost,
            max_duration: problem.time_scale().allowed(own.max_duration, STRICT),
            max_distance: distances
                .map_or(UNLIMITED, |scale| scale.allowed(own.max_distance, STRICT)),
            shift,
            light_breaks: own
                .breaks
                .clone()
                .filter(|all| all.iter().any(|it| it.max_load.is_some()))
                .unwrap_or_default(),
            reloads: Vec::new(),
            most_reloads: own
                .reload
                .as_ref()
                .and_then(|it| it.most)
                .map_or(UNLIMITED, |most| most.min(1 << 30) as Cost),
            stays_if_idle: problem.stays_if_idle(vehicle),
            charge: problem.objective.choose(limits.fixed_cost as f64, 0.0),
            tariff: 0,
            calls: 0,
            permit: 0,
        }
    }
}

fn strict_limits(legs: &Legs, vehicle: &FleetVehicle) -> RouteLimits {
    /// Of a cost that rates have multiplied, rounding may have taken this share.
    const LOST_TO_RATES: f64 = 1e-9;
    let (problem, own) = (legs.problem, &vehicle.limits);
    let lenient = problem.route_limits(vehicle);
    let max_cost = problem.costs.scale().allowed(own.max_route, STRICT);
    // Costs are rounded down: each leg's, and each service's and setup's.
    let mut most_lost = 4 * legs.most_lost() * (problem.stops.len() as Cost + 1);
    if most_lost > 0 && problem.dearest_leg > 0.0 {
        most_lost += (max_cost as f64 * LOST_TO_RATES) as Cost;
    }
    RouteLimits {
        max_cost: if max_cost == UNLIMITED { max_cost } else { (max_cost - most_lost).max(0) },
        capacity: lenient.capacity.min(problem.load_scale.allowed(own.capacity(0), STRICT)),
        ..lenient
    }
}
