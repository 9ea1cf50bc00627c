//! A problem in the whole units of a search. All is rounded against the plans, so one that is valid
//! here is valid in the user's numbers.
//!
//! The *sites* are the tasks, then each place where a vehicle may reload, and then each where one
//! starts or ends.

use std::collections::BTreeMap;

use super::absent::Absent;
use super::needs::Needs;
use super::segment::{Length, Load, Rule, Schedule, Segment, Violation};
use super::sites::{self, Call, Handled, STRICT, VehicleType};
use super::table::Table;
use super::ties::Ties;
use super::trips::{Cargo, Trips};
use crate::model::{
    Cost, Costs, Deadlines, Ends, FORBIDDEN, Job, Keys, Leg, Legs, Location, Network, Node,
    Objective, Problem, Ruler, Rules, Scale, Tariff, Terms, UNLIMITED,
};

#[derive(Clone, Copy)]
pub(crate) struct FleetEntry {
    /// Its place in [`Instance::types`].
    pub(crate) kind: usize,
    pub(crate) end: Node,
}

pub(crate) struct Instance<'a> {
    pub(crate) legs: Legs<'a>,
    pub(crate) rules: Rules,
    pub(crate) task_count: usize,
    /// By site. `None` is open.
    pub(crate) places: Vec<Option<Location>>,
    pub(crate) jobs: Vec<Job>,
    pub(crate) types: Vec<VehicleType>,
    pub(crate) fleet: Vec<FleetEntry>,
    pub(crate) ties: Ties,
    /// Those whose legs differ.
    pub(crate) tariffs: Vec<Tariff<'a>>,
    /// For each pace and rate of service, by task and reload.
    calls: Vec<Vec<Call>>,
    /// By tariff and task, the cost and the time of the setup. Empty where there are none.
    setups: Vec<Vec<[Cost; 2]>>,
    /// Where segments do not tell a route's times: by task, and then one for any other site.
    pub(super) deadlines: Vec<Deadlines>,
    /// The kinds of load that no segment holds, each by task.
    pub(super) walked_loads: Vec<Vec<Handled>>,
    pub(super) foes: super::foes::Foes,
    pub(crate) objective: Objective,
    pub(crate) is_unlimited: bool,
    pub(crate) has_unpaired_ends: bool,
    /// Whether no rule reads the legs' times, which are then just their costs.
    ignores_time: bool,
    /// Where a rule limits them.
    distances: Option<Scale>,
    /// A forbidden leg takes longer than any vehicle has.
    no_way: Leg,
    /// Of the first kind of load. It is 0 where the roomiest may not serve every task.
    largest_capacity: Cost,
    /// The median cost of a leg.
    pub(crate) typical_leg: f64,
    /// About what one unit of each [`Violation`] is worth in cost.
    pub(crate) exchange_rates: [f64; Violation::ALL.len()],
}

/// Work that is compiled for the rules that an instance uses.
pub(crate) trait WithRules {
    type Output;

    fn run<R: Rule + 'static>(self) -> Self::Output;
}

impl<'a> Instance<'a> {
    pub(crate) fn new(legs: Legs<'a>) -> Self {
        let (problem, rules) = (legs.problem, legs.problem.rules());
        let needs = Needs::of(rules);
        let never = (problem.horizon() + 1).max(legs.dearest());
        let shares_unit = !rules.durations && problem.time_scale() == problem.costs.scale();
        let terms = problem.each_stop().map(|task| problem.terms(task));
        let deadlines = |terms: &Terms| Deadlines::new(terms, Ruler::Units(problem));
        let loads =
            |kind| problem.each_stop().map(|task| Handled::new(problem, task, kind)).collect();
        let mut instance = Self {
            legs,
            rules,
            task_count: problem.stops.len(),
            places: problem.stops.iter().copied().map(Some).collect(),
            jobs: problem.jobs().into_owned(),
            types: Vec::new(),
            fleet: Vec::new(),
            ties: Ties::new(problem),
            tariffs: Vec::new(),
            calls: Vec::new(),
            setups: Vec::new(),
            deadlines: terms
                .chain([&Terms::default()])
                .filter(|_| needs.scheduler)
                .map(deadlines)
                .collect(),
            walked_loads: (if needs.trips { 1 } else { 2 }..problem.kinds_of_load)
                .map(loads)
                .collect(),
            foes: super::foes::Foes::new(problem),
            objective: problem.objective,
            is_unlimited: problem.auto_vehicles,
            has_unpaired_ends: problem.ends == Ends::Unpaired,
            ignores_time: false,
            distances: rules.of_vehicles.max_distance.then(|| distance_scale(problem)),
            no_way: Leg {
                cost: if shares_unit { never } else { legs.dearest() },
                time: never,
                distance: 0,
            },
            largest_capacity: 0,
            typical_leg: 1.0,
            exchange_rates: [1.0; Violation::ALL.len()],
        };
        instance.add_fleet(problem);
        let capacities = instance.types.iter().map(|vehicle| vehicle.limits.capacity);
        instance.largest_capacity =
            capacities.max().filter(|_| instance.ties.are_none()).unwrap_or(0);
        instance.ignores_time =
            !(needs.length || needs.cargo || needs.trips) && instance.has_no_use_for_time();
        instance.set_exchange_rates();
        instance
    }

    /// The same as a network of this problem is, whose fleet cannot grow.
    pub(crate) fn of(network: &Network<'a>) -> Self {
        Self { is_unlimited: false, ..Self::new(network.legs()) }
    }

    /// Calls `work` with the least set of segments that holds all of the problem's rules. `Schedule`
    /// also keeps off forbidden legs.
    pub(crate) fn with_rules<W: WithRules>(&self, work: W) -> W::Output {
        let Needs { length, cargo, trips, scheduler: _ } = Needs::of(self.rules);
        match (cargo, length) {
            _ if trips => work.run::<(Trips, (Schedule, Length))>(),
            _ if self.ignores_time => work.run::<Load>(),
            (false, false) => work.run::<(Load, Schedule)>(),
            (false, true) => work.run::<(Load, (Schedule, Length))>(),
            (true, false) if !self.rules.several_loads => work.run::<(Cargo<0>, Schedule)>(),
            (true, _) => work.run::<((Cargo<0>, Cargo<1>), (Schedule, Length))>(),
        }
    }

    /// Whether all ways are open at all times.
    fn has_no_use_for_time(&self) -> bool {
        let (legs, rules) = (&self.legs, self.rules);
        let mut row = vec![0; legs.costs.size()];
        let is_open = |&from: &Location| {
            legs.costs.fill_row(from, Location::default(), &mut row);
            !row.contains(&FORBIDDEN)
        };
        !(rules.on_time().is_some() || rules.of_vehicles.profile || self.has_capped_table())
            && (legs.costs.coordinates().is_some() || self.places.iter().flatten().all(is_open))
    }

    fn has_capped_table(&self) -> bool {
        let is_capped = |table: &Costs| table.reaches_cap(table.largest_units());
        let mut tables = self
            .tariffs
            .iter()
            .flat_map(|it| [Some(it.costs), it.durations, it.distances])
            .flatten();
        self.legs.problem.costs.reaches_cap(self.legs.largest_cost) || tables.any(is_capped)
    }

    fn add_fleet(&mut self, problem: &'a Problem) {
        fn place<Key: Ord, Item>(
            known: &mut BTreeMap<Key, usize>,
            key: Key,
            items: &mut Vec<Item>,
            new: impl FnOnce() -> Item,
        ) -> usize {
            *known.entry(key).or_insert_with(|| {
                items.push(new());
                items.len() - 1
            })
        }
        let (mut reloads, mut sides, mut kinds, mut tariffs, mut calls, mut permits) =
            Default::default();
        for at in problem.vehicles.iter().flat_map(|vehicle| vehicle.limits.reload_places()) {
            place(&mut reloads, at, &mut self.places, || Some(at));
        }
        let (call_count, has_setups) = (self.places.len(), self.rules.of_tasks.setup);
        for (index, vehicle) in problem.vehicles.iter().enumerate() {
            let is_home = |charge: &(usize, f64)| charge.0 == index;
            let home = problem.steadiness.charges.iter().flatten().any(is_home).then_some(index);
            let [start, end] = [vehicle.start, vehicle.end]
                .map(|it| Node::new(place(&mut sides, it, &mut self.places, || it)));
            let permit = self.ties.permit_of(problem, vehicle, &mut permits);
            let key = (
                start,
                Some(end).filter(|_| !self.has_unpaired_ends),
                vehicle.limits.words(),
                (permit, home),
            );
            let kind = place(&mut kinds, key, &mut self.types, || {
                let (tariff, reload) = (problem.tariff(vehicle), vehicle.limits.reload_service());
                let pace = (
                    [tariff.service_factor, tariff.service_rate + tariff.duration_rate]
                        .map(f64::to_bits),
                    tariff.skills,
                );
                let each_call = || {
                    let charge =
                        |task| problem.costs.scale().units(problem.steadiness.charge(task, index));
                    let call = |it| Call { charge: charge(it), ..Call::task(problem, &tariff, it) };
                    let mut each: Vec<_> = problem.each_stop().map(call).collect();
                    each.resize(call_count, Call::reload(problem, &tariff, reload));
                    each
                };
                VehicleType {
                    reloads: vehicle
                        .limits
                        .reload_places()
                        .map(|at| Node::new(reloads[&at]))
                        .collect(),
                    tariff: place(
                        &mut tariffs,
                        (tariff.key(), has_setups.then_some(pace)),
                        &mut self.tariffs,
                        || tariff,
                    ),
                    calls: place(
                        &mut calls,
                        (pace, reload.to_bits(), home),
                        &mut self.calls,
                        each_call,
                    ),
                    permit,
                    ..VehicleType::new(&self.legs, vehicle, start, self.distances)
                }
            });
            self.fleet.push(FleetEntry { kind, end });
        }
        let setups =
            |tariff| problem.each_stop().map(|task| sites::setup(problem, tariff, task)).collect();
        self.setups = self.tariffs.iter().filter(|_| has_setups).map(setups).collect();
    }

    /// A task's load, its count, and the time and the distance to reach it are each worth the cost to
    /// reach it.
    fn set_exchange_rates(&mut self) {
        const SAMPLES: usize = 500;
        let tasks = self.tasks().step_by(self.task_count.div_ceil(SAMPLES).max(1));
        let leg = |task: Node| {
            let from = Node::new((7 * task.index() + 3) % self.places.len());
            self.measure(self.type_for(task).tariff, from, task)
        };
        let legs: Vec<Leg> = tasks.map(leg).filter(|&leg| leg != self.no_way).collect();
        // The median, since a few may stand for no way.
        let typical = |part: fn(&Leg) -> Cost| {
            let mut parts: Vec<Cost> = legs.iter().map(part).filter(|&part| part > 0).collect();
            parts.sort_unstable();
            parts.get(parts.len() / 2).map_or(1.0, |&part| part as f64)
        };
        let charge = self.types.iter().map(|vehicle| vehicle.charge).fold(0.0, f64::max);
        let cost = typical(|leg| leg.cost).max(charge / SAMPLES as f64);
        let load = |kind: usize| {
            let loads = self.calls[0]
                .iter()
                .map(|it| it.loads[kind].brought.max(it.loads[kind].kept.abs()) as f64);
            (loads.sum::<f64>() / self.task_count.max(1) as f64).max(1.0)
        };
        self.exchange_rates = Violation::ALL.map(|violation| match violation {
            Violation::Load => cost / load(0),
            Violation::FurtherLoad => cost / load(1),
            Violation::Time => cost / typical(|leg| leg.time),
            Violation::Distance => cost / typical(|leg| leg.distance),
            Violation::Cost => 1.0,
            Violation::Stops | Violation::Reloads | Violation::Company => cost,
        });
        self.typical_leg = typical(|leg| leg.cost);
    }

    /// Whether rounding rules out no valid plan, so that trying all proves the best.
    pub(crate) fn is_exact(&self) -> bool {
        let problem = self.legs.problem;
        let blurs_limit =
            !problem.costs.is_exact() && self.types.iter().any(|it| it.limits.max_cost < UNLIMITED);
        [problem.time_scale(), problem.load_scale]
            .into_iter()
            .chain(self.distances)
            .all(Scale::is_exact)
            && !self.has_capped_table()
            && !blurs_limit
            && self.has_best_times()
            && !(self.rules.of_tasks.together && self.rules.may_leave_out())
            && problem.steadiness.sequences.is_empty()
            && !(self.rules.steadiness && self.rules.of_vehicles.max_route)
    }

    /// Whether the scheduler is sure to find a route's best times. Else it finds valid ones, or none.
    fn has_best_times(&self) -> bool {
        let Rules { of_vehicles: own, of_tasks, several_windows, duration_rate, .. } = self.rules;
        let minds_duration = duration_rate || own.max_duration;
        !(own.rest && (own.breaks || minds_duration || of_tasks.max_ride)
            || of_tasks.max_ride
                && (own.breaks || several_windows || minds_duration && of_tasks.late_cost))
    }

    /// Whether a route can cost more, or break more rules, than its segment tells.
    #[inline(always)]
    pub(crate) fn has_surplus(&self) -> bool {
        !(self.deadlines.is_empty() && self.walked_loads.is_empty()) || self.rules.of_tasks.cargo
    }

    pub(crate) fn tasks(&self) -> impl ExactSizeIterator<Item = Node> + Clone + use<> {
        (0..self.task_count).map(Node::new)
    }

    #[inline(always)]
    pub(crate) fn is_task(&self, site: Node) -> bool {
        site.index() < self.task_count
    }

    #[inline(always)]
    pub(crate) fn job_of(&self, task: Node) -> usize {
        self.legs.problem.job_of(task)
    }

    /// What it adds to a plan to leave out the job at this place.
    pub(crate) fn absence(&self, job: usize) -> Absent {
        Absent::of(&self.jobs[job], self.legs.problem.costs.scale())
    }

    /// More than it can cost to serve any job.
    pub(crate) fn dearest_job(&self) -> f64 {
        let most = |figures: &mut dyn Iterator<Item = f64>| figures.fold(0.0, f64::max);
        let on_time = most(&mut self.types.iter().map(|it| it.shift.duration_rate))
            + self.deadlines.iter().map(|it| it.appointment(0.0, 0.0).late_cost).sum::<f64>();
        let setups = self.setups.iter().flatten().map(|setup| setup[0]);
        let call = most(
            &mut self
                .calls
                .iter()
                .flatten()
                .map(|call| call.cost + call.charge)
                .chain(setups)
                .map(|it| it as f64),
        );
        let prize = most(&mut (0..self.jobs.len()).map(|job| self.absence(job).prizes as f64));
        8.0 * (self.legs.dearest() as f64 + call + prize + 1.0)
            + most(&mut self.types.iter().map(|it| it.charge))
            + on_time * self.legs.problem.horizon() as f64
    }

    #[inline(always)]
    pub(crate) fn allows(&self, vehicle: &VehicleType, task: Node) -> bool {
        self.ties.allows(vehicle.permit, task)
    }

    /// The same, and it has room for `task` alone unless no vehicle has.
    #[inline(always)]
    pub(crate) fn suits(&self, vehicle: &VehicleType, task: Node) -> bool {
        let is_too_small = || {
            let Handled { brought, kept } = self.calls[0][task].loads[0];
            (vehicle.limits.capacity + 1..=self.largest_capacity).contains(&brought.max(kept))
        };
        self.allows(vehicle, task)
            && vehicle.limits.max_stops > 0
            && !(vehicle.limits.capacity < self.largest_capacity && is_too_small())
    }

    /// The first that may serve `task`, or else any.
    pub(crate) fn type_for(&self, task: Node) -> &VehicleType {
        self.types.iter().find(|vehicle| self.allows(vehicle, task)).unwrap_or(&self.types[0])
    }

    /// Beyond the list, those of an unlimited fleet.
    pub(crate) fn vehicle(&self, index: usize) -> FleetEntry {
        *self.fleet.get(index).unwrap_or(&self.fleet[0])
    }

    pub(crate) fn idle_path(&self, index: usize) -> Vec<Node> {
        let FleetEntry { kind, end } = self.vehicle(index);
        vec![self.types[kind].start, end]
    }

    /// Outside an instance, a reload is the node so many after the tasks as its location's row.
    pub(crate) fn node_of(&self, call: Node) -> Node {
        let reload = self.places[call].filter(|_| !self.is_task(call));
        reload.map_or(call, |at| Node::new(self.task_count + at.index()))
    }

    /// The converse, for the places where `vehicle` may reload.
    pub(crate) fn call_of(&self, node: Node, vehicle: &VehicleType) -> Option<Node> {
        let mut reloads = vehicle.reloads.iter().copied();
        if self.is_task(node) {
            Some(node)
        } else {
            reloads.find(|&site| self.node_of(site) == node)
        }
    }

    /// By task and reload.
    #[inline(always)]
    pub(crate) fn calls(&self, vehicle: &VehicleType) -> &[Call] {
        &self.calls[vehicle.calls]
    }

    /// Each task or reload as a segment of a route of `vehicle`.
    #[inline(always)]
    pub(crate) fn segments<R: Rule>(&self, vehicle: &VehicleType) -> impl Fn(Node) -> Segment<R> {
        let calls = self.calls(vehicle);
        move |site| Segment::call(&calls[site], vehicle)
    }

    /// The cost and the time of the setup that follows a leg.
    #[inline]
    pub(super) fn setup(&self, tariff: usize, from: Node, to: Node) -> [Cost; 2] {
        let own = self.setups.get(tariff).and_then(|setups| setups.get(to.index()));
        own.filter(|_| self.places[from] != self.places[to]).copied().unwrap_or([0; 2])
    }

    /// With the setup that follows it.
    pub(crate) fn measure(&self, tariff: usize, from: Node, to: Node) -> Leg {
        let (ends, own) = ((self.places[from], self.places[to]), &self.tariffs[tariff]);
        let [cost, time] = self.setup(tariff, from, to);
        let leg = match ends.0.zip(ends.1).filter(|_| self.ignores_time && own.is_plain()) {
            Some((from, to)) => Some(Leg { cost: self.legs.costs.get(from, to), ..Leg::default() }),
            None => self.legs.between(own, ends, (STRICT, self.distances)),
        };
        leg.map_or(self.no_way, |leg| Leg {
            cost: leg.cost + cost,
            time: if self.ignores_time { leg.cost + cost } else { leg.time + time },
            ..leg
        })
    }

    /// How many of a leg's cost, time and distance may differ.
    pub(crate) fn figures_of_a_leg(&self) -> usize {
        1 + usize::from(!self.ignores_time) + usize::from(self.distances.is_some())
    }

    /// The legs of one tariff, read from the problem's own tables.
    pub(crate) fn table(&self, tariff: usize) -> impl Table + Send + use<'_, 'a> {
        Measured { instance: self, tariff }
    }
}

/// The finest of those of the tables, in which no route's sum can overflow.
fn distance_scale(problem: &Problem) -> Scale {
    let tables: Vec<_> = problem.tariffs().iter().filter_map(Tariff::distance_table).collect();
    let largest =
        tables.iter().map(|it| it.amount(it.largest_units()).to_f64()).fold(1.0, f64::max);
    let arcs =
        (2 * problem.stops.len() + 1) * if problem.revisit { problem.names.len() } else { 1 };
    let grains = tables.iter().map(|table| table.scale().grain());
    Scale::holding(&Vec::from_iter(grains.chain([(largest * arcs as f64).ceil()])))
}

struct Measured<'b, 'a> {
    instance: &'b Instance<'a>,
    tariff: usize,
}

impl Table for Measured<'_, '_> {
    fn out_of(&self, from: Node) -> impl Fn(Node) -> Leg {
        move |to| self.instance.measure(self.tariff, from, to)
    }

    fn towards(&self, to: Node) -> impl Fn(Node) -> Leg {
        move |from| self.instance.measure(self.tariff, from, to)
    }

    /// It spares working out the times, where it can.
    #[inline(always)]
    fn cost_via(&self, stop: Node) -> impl Fn(Node, Node) -> Cost {
        let Self { instance, tariff } = *self;
        let is_plain = instance.tariffs[tariff].is_plain();
        let cost = move |from: Node, to: Node| match instance.places[from].zip(instance.places[to])
        {
            Some((from, to)) if is_plain && from != to => {
                instance.legs.costs.get(from, to).min(instance.no_way.cost)
            }
            _ => instance.measure(tariff, from, to).cost,
        };
        move |from, to| cost(from, stop) + cost(stop, to)
    }
}
