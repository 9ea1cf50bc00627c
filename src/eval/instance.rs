//! A problem in the whole units of a search. All is rounded against the plans, so one that is valid
//! here is valid in the user's numbers.
//!
//! The *sites* are the stops, and then each place where a vehicle starts or ends.

use std::collections::BTreeMap;

use super::segment::{Length, Load, Schedule};
use super::{Rule, Segment, Table, Violation};
use crate::model::{
    ArcRules, Cost, Ends, FORBIDDEN, FleetVehicle, Legs, Location, Network, Node, Objective,
    Problem, Rounding, RouteLimits, Rules, UNLIMITED, VehicleRules, rated,
};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Leg {
    pub(crate) cost: Cost,
    pub(crate) time: Cost,
}

pub(crate) struct Task {
    pub(crate) demand: Cost,
    pub(crate) service: Cost,
    pub(crate) window: [Cost; 2],
}

/// What like vehicles share. Where ends are unpaired, theirs may differ.
pub(crate) struct VehicleType {
    pub(crate) start: Node,
    pub(crate) limits: RouteLimits,
    pub(crate) hours: [Cost; 2],
    pub(crate) max_duration: Cost,
    pub(crate) stays_if_idle: bool,
    /// What the objective adds for working at all.
    pub(crate) charge: f64,
    /// Its place in [`Instance::service_costs`].
    service_costs: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct FleetEntry {
    /// Its place in [`Instance::types`].
    pub(crate) kind: usize,
    pub(crate) end: Node,
}

pub(crate) struct Instance<'a> {
    pub(crate) legs: Legs<'a>,
    /// By site. `None` is open.
    places: Vec<Option<Location>>,
    pub(crate) tasks: Vec<Task>,
    pub(crate) types: Vec<VehicleType>,
    pub(crate) fleet: Vec<FleetEntry>,
    /// For each rate of service, by stop.
    service_costs: Vec<Vec<Cost>>,
    pub(crate) objective: Objective,
    pub(crate) is_unlimited: bool,
    pub(crate) has_unpaired_ends: bool,
    pub(crate) has_minimums: bool,
    pub(crate) has_windows: bool,
    /// Whether no rule reads the legs' times, which are then just their costs.
    ignores_time: bool,
    /// A forbidden leg takes longer than any vehicle has.
    no_way: Leg,
    /// About what one unit of each [`Violation`] is worth in cost.
    pub(crate) exchange_rates: [f64; Violation::ALL.len()],
}

/// Work that is compiled for the rules that an instance uses.
pub(crate) trait WithRules {
    type Output;

    fn run<R: Rule + 'static>(self) -> Self::Output;
}

const STRICT: Rounding = Rounding::Strict;

impl<'a> Instance<'a> {
    pub(crate) fn new(legs: Legs<'a>) -> Self {
        let problem = legs.problem;
        let task = |stop| Task {
            demand: problem.load_scale.spent(problem.demand(stop).to_f64(), STRICT),
            service: problem.service_time_units(stop, STRICT),
            window: problem.window_units(problem.window(stop), STRICT),
        };
        let never = (problem.horizon() + 1).max(legs.largest_cost);
        let shares_unit = !problem.has_durations() && problem.time_scale() == problem.costs.scale();
        let mut instance = Self {
            legs,
            places: problem.stops.iter().copied().map(Some).collect(),
            tasks: problem.each_stop().map(task).collect(),
            types: Vec::new(),
            fleet: Vec::new(),
            service_costs: Vec::new(),
            objective: problem.objective,
            is_unlimited: problem.auto_vehicles,
            has_unpaired_ends: problem.ends == Ends::Unpaired,
            has_minimums: problem.vehicles.iter().any(|it| it.limits.min_stops.is_some()),
            has_windows: problem.rules().windows,
            ignores_time: false,
            no_way: Leg { cost: if shares_unit { never } else { legs.largest_cost }, time: never },
            exchange_rates: [1.0; Violation::ALL.len()],
        };
        instance.add_fleet(problem);
        instance.ignores_time = instance.has_no_use_for_time();
        instance.exchange_rates = instance.exchange_rates();
        instance
    }

    /// Calls `work` with the least set of rules that holds all of the problem's.
    pub(crate) fn with_rules<W: WithRules>(&self, work: W) -> W::Output {
        // The legs, the tasks and the types hold the rest. `Schedule` also keeps off forbidden legs.
        let Rules { on_arcs, listed_stops: _, durations: _, windows: _, of_vehicles } =
            self.legs.problem.rules();
        let VehicleRules { hours: _, stays_if_idle: _, rates: _, max_duration: _ } = of_vehicles;
        let ArcRules {
            min_stops,
            max_stops,
            max_route,
            capacity: _,
            fixed_cost: _,
            service: _,
            unlimited_fleet: _,
        } = on_arcs;
        match (min_stops || max_stops || max_route, self.ignores_time) {
            (true, _) => work.run::<(Load, (Schedule, Length))>(),
            (false, false) => work.run::<(Load, Schedule)>(),
            (false, true) => work.run::<Load>(),
        }
    }

    /// The same as a network of this problem is, whose fleet cannot grow.
    pub(crate) fn of(network: &Network<'a>) -> Self {
        Self { is_unlimited: false, ..Self::new(network.legs()) }
    }

    /// Whether all ways are open at all times.
    fn has_no_use_for_time(&self) -> bool {
        let (legs, rules) = (&self.legs, self.legs.problem.rules());
        let ArcRules { min_stops, max_stops, max_route, .. } = rules.on_arcs;
        let mut row = vec![0; legs.costs.size()];
        let is_open = |&from: &Location| {
            legs.costs.fill_row(from, Location::default(), &mut row);
            !row.contains(&FORBIDDEN)
        };
        // With those limits, the rules are compiled with a schedule anyway.
        !(rules.on_time().is_some()
            || min_stops
            || max_stops
            || max_route
            || legs.problem.costs.reaches_cap(legs.largest_cost))
            && (legs.costs.coordinates().is_some() || self.places.iter().flatten().all(is_open))
    }

    fn add_fleet(&mut self, problem: &Problem) {
        let (mut sites, mut kinds, mut rates) = (BTreeMap::new(), BTreeMap::new(), BTreeMap::new());
        for vehicle in &problem.vehicles {
            let [start, end] = [vehicle.start, vehicle.end].map(|side| {
                *sites.entry(side).or_insert_with(|| {
                    self.places.push(side);
                    Node::new(self.places.len() - 1)
                })
            });
            let rate = problem.service_rate(vehicle);
            let service_costs = *rates.entry(rate.to_bits()).or_insert_with(|| {
                let cost = |stop| problem.costs.scale().units(rated(problem.service(stop), rate));
                self.service_costs.push(problem.each_stop().map(cost).collect());
                self.service_costs.len() - 1
            });
            let key = (start, Some(end).filter(|_| !self.has_unpaired_ends), vehicle.limits.key());
            let kind = *kinds.entry(key).or_insert_with(|| {
                let limits = strict_limits(&self.legs, vehicle);
                self.types.push(VehicleType {
                    start,
                    limits,
                    hours: problem.window_units(problem.hours(vehicle), STRICT),
                    max_duration: problem.time_scale().allowed(vehicle.limits.max_duration, STRICT),
                    stays_if_idle: problem.stays_if_idle(vehicle),
                    charge: problem.objective.choose(limits.fixed_cost as f64, 0.0),
                    service_costs,
                });
                self.types.len() - 1
            });
            self.fleet.push(FleetEntry { kind, end });
        }
    }

    /// A stop's demand, its count and the time to reach it are each worth the cost to reach it.
    fn exchange_rates(&self) -> [f64; Violation::ALL.len()] {
        const SAMPLES: usize = 500;
        let stops = self.stops().step_by(self.tasks.len().div_ceil(SAMPLES).max(1));
        let pair = |stop: Node| (Node::new((7 * stop.index() + 3) % self.places.len()), stop);
        let legs = stops
            .map(pair)
            .map(|(from, to)| self.measure(from, to))
            .filter(|&leg| leg != self.no_way);
        let legs: Vec<Leg> = legs.collect();
        // The median, since a few may stand for no way.
        let typical = |part: fn(&Leg) -> Cost| {
            let mut parts: Vec<Cost> = legs.iter().map(part).filter(|&part| part > 0).collect();
            parts.sort_unstable();
            parts.get(parts.len() / 2).map_or(1.0, |&part| part as f64)
        };
        let charge = self.types.iter().map(|vehicle| vehicle.charge).fold(0.0, f64::max);
        let cost = typical(|leg| leg.cost).max(charge / SAMPLES as f64);
        let demand = self.tasks.iter().map(|task| task.demand as f64).sum::<f64>()
            / self.tasks.len().max(1) as f64;
        Violation::ALL.map(|violation| match violation {
            Violation::Load => cost / demand.max(1.0),
            Violation::Time => cost / typical(|leg| leg.time),
            Violation::Cost => 1.0,
            Violation::Stops => cost,
        })
    }

    /// Whether rounding rules out no valid plan, so that trying all proves the best.
    pub(crate) fn is_exact(&self) -> bool {
        let (problem, legs) = (self.legs.problem, &self.legs);
        let is_capped = |table: &crate::model::Costs| table.reaches_cap(table.largest_units());
        let has_cap = problem.costs.reaches_cap(legs.largest_cost)
            || problem.time_table().is_some_and(is_capped);
        let blurs_limit =
            !problem.costs.is_exact() && self.types.iter().any(|it| it.limits.max_cost < UNLIMITED);
        problem.time_scale().is_exact() && problem.load_scale.is_exact() && !has_cap && !blurs_limit
    }

    pub(crate) fn stops(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.tasks.len()).map(Node::new)
    }

    pub(crate) fn site_count(&self) -> usize {
        self.places.len()
    }

    /// Beyond the list, those of an unlimited fleet.
    pub(crate) fn vehicle(&self, index: usize) -> FleetEntry {
        *self.fleet.get(index).unwrap_or(&self.fleet[0])
    }

    pub(crate) fn idle_path(&self, index: usize) -> Vec<Node> {
        let FleetEntry { kind, end } = self.vehicle(index);
        vec![self.types[kind].start, end]
    }

    /// Each stop as a segment of a route of `vehicle`.
    #[inline(always)]
    pub(crate) fn tasks_for<R: Rule>(&self, vehicle: &VehicleType) -> impl Fn(Node) -> Segment<R> {
        let costs = &self.service_costs[vehicle.service_costs][..self.tasks.len()];
        move |stop| Segment::task(&self.tasks[stop], costs[stop])
    }

    pub(crate) fn measure(&self, from: Node, to: Node) -> Leg {
        let ends = (self.places[from], self.places[to]);
        let cost = self.legs.cost(ends.0, ends.1);
        if self.ignores_time {
            return Leg { cost, time: cost };
        }
        match self.legs.time(ends, cost, STRICT) {
            FORBIDDEN => self.no_way,
            _ if self.legs.problem.costs.reaches_cap(cost) => self.no_way,
            time => Leg { cost, time },
        }
    }
}

/// Reads the problem's own tables, for instances that are too large for a copy.
impl Table for &Instance<'_> {
    fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg {
        move |to| self.measure(from, to)
    }

    fn towards(&self, to: Node) -> impl Fn(Node) -> Leg {
        move |from| self.measure(from, to)
    }
}

fn strict_limits(legs: &Legs, vehicle: &FleetVehicle) -> RouteLimits {
    let (problem, own) = (legs.problem, vehicle.limits);
    let lenient = problem.route_limits(vehicle);
    // Costs are rounded down: each leg's, and each service's.
    let most_lost = 2 * legs.most_lost() * (problem.stops.len() as Cost + 1);
    let max_cost = problem.costs.scale().allowed(own.max_route, STRICT);
    RouteLimits {
        max_cost: if max_cost == UNLIMITED { max_cost } else { (max_cost - most_lost).max(0) },
        capacity: lenient.capacity.min(problem.load_scale.allowed(own.capacity, STRICT)),
        ..lenient
    }
}
