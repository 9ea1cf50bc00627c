//! The stops and shipments that are not done yet, and who may still serve them.

use std::collections::HashSet;

use super::super::past::{Standing, VehiclePast};
use super::RestOfDay;
use crate::model::{Node, Shipment, Stop, Terms, Work};

/// Above the priorities that users give, and below the highest even when doubled.
const HIGHEST_PRIORITY: usize = 400_000_000;
/// For each unit of time by which goods on board are late, where the day has slipped.
const LATE_COST: f64 = 10.0;

impl RestOfDay<'_> {
    /// It also lists the [`tasks`](Self::tasks): the stops, the markers, and then the shipments' ends.
    pub(super) fn open_work(
        &mut self,
        whole: &Work,
        done: &HashSet<Node>,
        ballast: &[Node],
    ) -> Work {
        let (day, mut work) = (self.day, Work { apart: whole.apart.clone(), ..Work::default() });
        let is_sealed = day.kinds_of_load > 0
            && (0..day.vehicles.len()).any(|it| self.is_running(it) && self.can_reload(it));
        let open = self.open_stops(whole, done, is_sealed);
        let seal = is_sealed.then_some(open.len() as f64);
        (self.tasks, work.stops) = open.into_iter().map(|(task, stop)| (Some(task), stop)).unzip();

        let priorities = self.priorities();
        let (mut ends, mut pinned) = (Vec::new(), vec![0; day.vehicles.len()]);
        for (index, shipment) in whole.shipments.iter().enumerate() {
            let [pickup, delivery] =
                [0, 1].map(|end| Node::new(whole.stops.len() + 2 * index + end));
            if done.contains(&delivery) {
                continue;
            }
            let mut shipment = shipment.clone();
            shipment.terms.amount.iter_mut().for_each(|it| it.0.extend(seal.map(|_| 0.0)));
            let carrier = self.carry_on(&mut shipment, pickup, priorities);
            carrier.into_iter().for_each(|vehicle| pinned[vehicle] += 1);
            ends.extend([carrier.is_none().then_some(pickup), Some(delivery)]);
            work.shipments.push(shipment);
        }
        for (index, vehicle) in whole.vehicles.iter().enumerate() {
            let (mut vehicle, marker) =
                self.vehicle(index, vehicle.clone(), ballast, (seal, pinned[index]));
            let first = vehicle.limits.first.get_or_insert_default();
            first.retain(|name| done.iter().all(|&it| day.stop_name(it) != name));
            first.splice(..0, marker.iter().filter_map(|it| it.name.clone()));
            self.tasks.extend(marker.iter().map(|_| None));
            work.stops.extend(marker);
            work.vehicles.push(vehicle);
        }
        self.tasks.extend(ends);
        work
    }

    fn is_running(&self, vehicle: usize) -> bool {
        let past = &self.past.vehicles[vehicle];
        past.standing.is_some() && !past.is_lost
    }

    fn can_reload(&self, vehicle: usize) -> bool {
        self.day.vehicles[vehicle].limits.reload.is_some()
    }

    /// Each with the day's task. Where first trips are sealed, they get the further kind of load.
    fn open_stops(&self, whole: &Work, done: &HashSet<Node>, is_sealed: bool) -> Vec<(Node, Stop)> {
        let day = self.day;
        let group = |task: Node| day.terms(task).group.as_ref();
        let served_groups: HashSet<_> = done.iter().filter_map(|&task| group(task)).collect();
        let is_open = |&it: &Node| {
            !done.contains(&it) && group(it).is_none_or(|it| !served_groups.contains(it))
        };
        let open: Vec<Node> = (0..whole.stops.len()).map(Node::new).filter(is_open).collect();
        let awaited = |task: Node| day.after(task).filter(|it| !done.contains(it));
        let at_work = day.vehicles.iter().zip(&self.past.vehicles).filter(|it| !it.1.is_lost);
        let tied: HashSet<Node> = (open.iter())
            .flat_map(|&task| awaited(task).flat_map(move |it| [it, task]))
            .chain(at_work.flat_map(|it| day.first(it.0)))
            .collect();
        let priorities = self.priorities();
        let restated = |task: Node| {
            let (mut stop, is_on_board) =
                (whole.stops[task.index()].clone(), self.carriers.contains_key(&task));
            let terms = &mut stop.terms;
            let needs_loading =
                !is_on_board && terms.demand.iter().flat_map(|it| &it.0).any(|&it| it > 0.0);
            if let Some(names) = &mut terms.after {
                *names = awaited(task).map(|it| day.stop_name(it).into()).collect();
            }
            self.narrow_vehicles(terms, task, done, needs_loading);
            terms.release.take_if(|_| is_on_board);
            if !tied.contains(&task) {
                loosen(terms, priorities, is_on_board);
            }
            if is_sealed {
                terms.demand.iter_mut().for_each(|it| it.0.push(f64::from(needs_loading)));
                terms.pickup.iter_mut().for_each(|it| it.0.push(0.0));
            }
            (task, stop)
        };
        open.into_iter().map(restated).collect()
    }

    /// To the one that has the goods of `task` or has done what it follows, and to those that can
    /// still load.
    fn narrow_vehicles(
        &self,
        terms: &mut Terms,
        task: Node,
        done: &HashSet<Node>,
        needs_loading: bool,
    ) {
        let (day, fleet) = (self.day, 0..self.day.vehicles.len());
        let follows = day.after(task).find(|it| done.contains(it)).map(|it| self.carriers[&it]);
        let follows = follows.filter(|&it| !self.past.vehicles[it].is_lost);
        let carrier = self.carriers.get(&task).copied().or(follows);
        let gets_goods =
            |&it: &usize| !needs_loading || !self.is_running(it) || self.can_reload(it);
        let able = carrier.map_or(fleet.clone(), |it| it..it + 1).filter(gets_goods);
        let allowed = able.map(|it| &day.vehicles[it]).filter(|it| day.may_serve(task, it));
        let names: Vec<String> = allowed.map(|it| it.name.clone()).collect();
        if names.is_empty() {
            terms.skills.get_or_insert_default().push("a vehicle at its depot".into());
        } else if carrier.is_some() || !fleet.into_iter().all(|it| gets_goods(&it)) {
            terms.vehicles = Some(names);
        }
    }

    /// A `shipment` that is on board is picked up where its vehicle stands. Gives that, unless it is lost.
    fn carry_on(
        &self,
        shipment: &mut Shipment,
        pickup: Node,
        priorities: Option<[usize; 2]>,
    ) -> Option<usize> {
        let carrier = self.carriers.get(&pickup).map(|&it| (it, &self.past.vehicles[it]));
        let Some((
            vehicle,
            &VehiclePast { standing: Some(Standing { at, from, .. }), is_lost, .. },
        )) = carrier
        else {
            loosen(&mut shipment.terms, priorities, false);
            return None;
        };
        shipment.pickup =
            Stop::at(at.index()).window(from, if is_lost { f64::INFINITY } else { from });
        if is_lost {
            let own = &self.day.vehicles[vehicle];
            shipment.terms.vehicles.take_if(|names| names.iter().all(|it| own.answers_to(it)));
            loosen(&mut shipment.terms, priorities, true);
            return None;
        }
        let (amount, vehicles) = (shipment.terms.amount.take(), self.name_of(vehicle));
        shipment.terms = Terms { amount, vehicles, ..Terms::default() };
        let terms = &mut shipment.delivery.terms;
        if self.past.is_reported && terms.speaks_of_time() {
            (terms.late_cost, terms.max_late) = (terms.late_cost.or(Some(LATE_COST)), None);
        }
        Some(vehicle)
    }

    /// Once the day has begun or a vehicle is lost, no work may sink the run. What was required gets
    /// one of these priorities: the second if its goods are on board.
    fn priorities(&self) -> Option<[usize; 2]> {
        let is_strained = self.now.is_some() || self.past.vehicles.iter().any(|it| it.is_lost);
        let given: u64 = self.day.jobs().iter().map(|job| job.left_out().priority).sum();
        let least = if self.day.rules().of_tasks.optional {
            (given as usize + 1).min(HIGHEST_PRIORITY)
        } else {
            0
        };
        is_strained.then_some([least, 2 * least + 1])
    }
}

/// Makes required work optional, at one of the [`priorities`](RestOfDay::priorities) if there are any.
fn loosen(terms: &mut Terms, priorities: Option<[usize; 2]>, is_on_board: bool) {
    if let Some(own) = priorities.filter(|_| terms.prize.is_none() && terms.optional != Some(true))
    {
        (terms.optional, terms.priority) = (Some(true), Some(own[usize::from(is_on_board)]));
    }
}
