//! The work that is still open, as a problem of its own.
//!
//! A vehicle that has left starts where it stands, with a first stop there that holds what it has
//! picked up. Only it can serve the stops whose goods it carries. If it can reload, a further kind of
//! load keeps all other goods out of its first trip: that stop fills it.

mod open_work;
mod vehicle;
mod way_back;

use std::collections::{HashMap, HashSet};

use super::super::assemble;
use super::past::{Past, VehiclePast};
use crate::model::{
    Amount, Error, Keep, Node, NodeRoute, Objective, Options, Problem, Role, StatedPlan,
    Steadiness, Work,
};

pub(super) struct RestOfDay<'a> {
    pub(super) problem: Problem,
    day: &'a Problem,
    past: &'a Past,
    now: Option<f64>,
    /// By task, the day's. `None` for what only marks where a vehicle stands.
    tasks: Vec<Option<Node>>,
    /// By the day's task, the vehicle that has its goods, or that has done it.
    carriers: HashMap<Node, usize>,
}

/// The index of the shipment that `task` is an end of.
fn shipment_of(work: &Work, task: Node) -> Option<usize> {
    Some(task.index().checked_sub(work.stops.len())? / 2)
}

impl<'a> RestOfDay<'a> {
    /// The goods of the stops in `ballast` stay on board until their trip ends.
    pub(super) fn new(
        day: &'a Problem,
        past: &'a Past,
        ballast: &[Node],
        options: &Options,
    ) -> Result<Self, Error> {
        let (whole, count) = (day.work(), day.stops.len());
        let own = |vehicle: &'a VehiclePast| {
            vehicle.calls.iter().copied().filter(move |it| it.index() < count)
        };
        let done: HashSet<Node> = past
            .vehicles
            .iter()
            .flat_map(|it| it.calls[..it.fixed].to_vec())
            .filter(|it| it.index() < count)
            .collect();
        let (mut homes, mut carriers) = (HashMap::new(), HashMap::new());
        for (index, vehicle) in past.vehicles.iter().enumerate() {
            homes.extend(own(vehicle).filter(|_| !vehicle.is_lost).map(|task| (task, index)));
            let is_loaded = |task: &Node| {
                (0..day.kinds_of_load).any(|kind| day.handling(*task, kind).brought > 0.0)
            };
            let loaded =
                vehicle.trip()[1].iter().copied().filter(|it| !vehicle.is_lost && is_loaded(it));
            carriers.extend(
                own(vehicle).filter(|it| done.contains(it)).chain(loaded).map(|task| (task, index)),
            );
        }
        let mut rest =
            Self { problem: day.clone(), day, past, now: options.now, tasks: Vec::new(), carriers };
        let mut work = rest.open_work(&whole, &done, ballast);
        super::under_way::carry_over(&mut work, (day, past), &rest.tasks, &rest.carriers);
        if options.keep.is_some() {
            rest.keep(&mut work, &homes, options);
        }
        rest.problem = day.restated(work)?;
        rest.problem.steadiness = rest.steadiness(&homes, options);
        Ok(rest)
    }

    fn name_of(&self, vehicle: usize) -> Option<Vec<String>> {
        Some(vec![self.day.vehicles[vehicle].name.clone()])
    }

    /// What the route of the vehicle at `index` has cost until it stands.
    fn spent(&self, index: usize) -> Amount {
        let own = &self.past.vehicles[index];
        let end = own.standing.map_or(0, |it| own.fixed + 1 + usize::from(it.is_ahead));
        let of_time = self.day.time_costs(
            &self.day.vehicles[index],
            &own.halts[..=own.fixed],
            &own.timetable.timings,
        );
        let costs = own.halts[..end]
            .iter()
            .map(|it| it.drive.cost)
            .chain(own.halts[..=own.fixed].iter().map(|it| it.service_cost));
        costs.chain(of_time).fold(Amount::ZERO, Amount::plus)
    }

    /// Binds each job to the vehicle that had it. Before the day begins, none of them is left out.
    fn keep(&self, work: &mut Work, homes: &HashMap<Node, usize>, options: &Options) {
        let is_strained = options.now.is_some() || !options.without.is_empty();
        let ends = self.tasks[work.stops.len()..].iter().skip(1).step_by(2);
        let stops = work.stops.iter_mut().map(|it| &mut it.terms).zip(&self.tasks);
        for (terms, &task) in
            stops.chain(work.shipments.iter_mut().map(|it| &mut it.terms).zip(ends))
        {
            let home = task.and_then(|task| Some((task, *homes.get(&task)?)));
            let Some((_, home)) =
                home.filter(|&(task, home)| self.day.may_serve(task, &self.day.vehicles[home]))
            else {
                continue;
            };
            terms.vehicles = self.name_of(home);
            if !is_strained && terms.group.is_none() {
                (terms.optional, terms.prize, terms.priority) = (Some(false), None, None);
            }
        }
    }

    fn steadiness(&self, homes: &HashMap<Node, usize>, options: &Options) -> Steadiness {
        let sequences = self
            .routes()
            .into_iter()
            .filter(|_| options.keep == Some(Keep::Order))
            .enumerate()
            .map(|(index, route)| {
                let is_kept = |it: &Node| {
                    self.tasks.get(it.index()).is_some_and(Option::is_some)
                        && self.problem.may_serve(*it, &self.problem.vehicles[index])
                };
                Vec::from_iter(route.stops.into_iter().filter(is_kept))
            });
        let markers: HashMap<Node, usize> = self
            .problem
            .vehicles
            .iter()
            .enumerate()
            .filter_map(|(at, it)| Some((self.problem.first(it).next()?, at)))
            .collect();
        let charge = |task: Node| match self.tasks[task.index()] {
            Some(own) if self.day.role(own) != Role::Pickup => {
                homes.get(&own).copied().zip(options.change_cost)
            }
            // The longest route is that of the whole day.
            None if self.day.objective == Objective::Longest => {
                Some((usize::MAX, self.spent(*markers.get(&task)?).to_f64()))
            }
            _ => None,
        };
        let charges: Vec<_> = self.problem.each_stop().map(charge).collect();
        Steadiness {
            kinds_of_its_own: self.problem.kinds_of_load.saturating_sub(self.day.kinds_of_load),
            sequences: sequences.filter(|it| it.len() > 1).collect(),
            charges: if charges.iter().flatten().any(|it| it.1 > 0.0) {
                charges
            } else {
                Vec::new()
            },
        }
    }

    /// What is left of the earlier routes.
    fn routes(&self) -> Vec<NodeRoute> {
        let (count, own_count) = (self.day.stops.len(), self.problem.stops.len());
        let own: HashMap<Node, Node> = self
            .tasks
            .iter()
            .enumerate()
            .filter_map(|(at, it)| Some(((*it)?, Node::new(at))))
            .collect();
        let route = |(index, past): (usize, &VehiclePast)| {
            let open =
                past.calls[past.fixed..].iter().filter(|_| !past.is_lost).filter_map(|call| {
                    match call.index().checked_sub(count) {
                        Some(row) => Some(Node::new(own_count + row)),
                        None => own.get(call).copied(),
                    }
                });
            let is_carried = |it: &Node| {
                self.tasks.get(it.index()).is_some_and(|_| {
                    self.problem.role(*it) == Role::Delivery && self.tasks[it.index() - 1].is_none()
                })
            };
            let pinned =
                open.clone().filter(is_carried).map(|delivery| Node::new(delivery.index() - 1));
            let marker = self
                .problem
                .first(&self.problem.vehicles[index])
                .take(1)
                .filter(|it| self.tasks[it.index()].is_none());
            NodeRoute {
                stops: marker.chain(pinned).chain(open).collect(),
                ..NodeRoute::idle(own_count + index)
            }
        };
        self.past.vehicles.iter().enumerate().map(route).collect()
    }

    /// The same as a plan to start from.
    pub(super) fn start(&self) -> StatedPlan {
        let mut plan = assemble::stated(&self.problem, &self.routes());
        plan.routes
            .iter_mut()
            .zip(&self.problem.vehicles)
            .for_each(|(route, it)| route.vehicle = Some(it.name.clone()));
        plan
    }
}
