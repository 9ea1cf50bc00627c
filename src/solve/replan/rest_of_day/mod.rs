//! The work that is still open, as a problem of its own.
//!
//! A vehicle that has left starts where it stands, with a first stop there that holds what it has
//! picked up. Only it can serve the stops whose goods it carries. If it can reload, a further kind of
//! load keeps all other goods out of its first trip: that stop fills it.

mod way_back;

use std::collections::{HashMap, HashSet};

use super::super::assemble;
use super::past::{Past, Standing, VehiclePast};
use crate::model::{
    Amount, Error, Keep, Limits, Loads, Node, NodeRoute, Objective, Options, Place, Problem, Role,
    StatedPlan, Steadiness, Stop, Terms, Vehicle, Window, Work,
};

/// Above the priorities that users give, and below the highest even when doubled.
const HIGHEST_PRIORITY: usize = 400_000_000;
/// For each unit of time by which goods on board are late, where the day has slipped.
const LATE_COST: f64 = 10.0;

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

    fn open_work(&mut self, whole: &Work, done: &HashSet<Node>, ballast: &[Node]) -> Work {
        let (day, mut work) = (self.day, Work { apart: whole.apart.clone(), ..Work::default() });
        let is_running = |it: &VehiclePast| it.standing.is_some() && !it.is_lost;
        let can_reload = |index: usize| day.vehicles[index].limits.reload.is_some();
        let is_sealed = day.kinds_of_load > 0
            && self
                .past
                .vehicles
                .iter()
                .enumerate()
                .any(|(at, it)| is_running(it) && can_reload(at));
        let can_load = (0..day.vehicles.len())
            .filter(|&it| !is_running(&self.past.vehicles[it]) || can_reload(it));
        let can_load: Vec<usize> = can_load.collect();
        let served_groups: HashSet<_> =
            done.iter().filter_map(|&task| day.terms(task).group.as_ref()).collect();
        let open = (0..whole.stops.len()).map(Node::new).filter(|it| !done.contains(it));
        let open: Vec<Node> = open
            .filter(|&it| day.terms(it).group.as_ref().is_none_or(|it| !served_groups.contains(it)))
            .collect();
        let mut tied: HashSet<Node> = open
            .iter()
            .flat_map(|&task| {
                day.after(task).filter(|it| !done.contains(it)).flat_map(move |it| [it, task])
            })
            .collect();
        tied.extend(
            day.vehicles
                .iter()
                .zip(&self.past.vehicles)
                .filter(|it| !it.1.is_lost)
                .flat_map(|it| day.first(it.0)),
        );
        let priorities = self.priorities();
        let loosen = |terms: &mut Terms, is_on_board: bool| {
            if let Some(own) =
                priorities.filter(|_| terms.prize.is_none() && terms.optional != Some(true))
            {
                (terms.optional, terms.priority) =
                    (Some(true), Some(own[usize::from(is_on_board)]));
            }
        };
        for &task in &open {
            let mut stop = whole.stops[task.index()].clone();
            let follows = day.after(task).find(|it| done.contains(it)).map(|it| self.carriers[&it]);
            let carrier = self
                .carriers
                .get(&task)
                .copied()
                .or(follows.filter(|&it| !self.past.vehicles[it].is_lost));
            let needs_loading = !self.carriers.contains_key(&task)
                && stop.terms.demand.iter().flat_map(|it| &it.0).any(|&it| it > 0.0);
            stop.terms.after.iter_mut().for_each(|names| {
                *names = day
                    .after(task)
                    .filter(|it| !done.contains(it))
                    .map(|it| day.stop_name(it).into())
                    .collect()
            });
            let allowed =
                carrier.map(|it| vec![it]).unwrap_or_else(|| (0..day.vehicles.len()).collect());
            let allowed = allowed.into_iter().filter(|it| {
                (!needs_loading || can_load.binary_search(it).is_ok())
                    && day.may_serve(task, &day.vehicles[*it])
            });
            let allowed: Vec<String> = allowed.map(|it| day.vehicles[it].name.clone()).collect();
            if allowed.is_empty() {
                stop.terms.skills.get_or_insert_default().push("a vehicle at its depot".into());
            } else if carrier.is_some() || needs_loading && can_load.len() < day.vehicles.len() {
                stop.terms.vehicles = Some(allowed);
            }
            stop.terms.release.take_if(|_| self.carriers.contains_key(&task));
            if !tied.contains(&task) {
                loosen(&mut stop.terms, self.carriers.contains_key(&task));
            }
            if is_sealed {
                stop.terms.demand.iter_mut().for_each(|it| it.0.push(f64::from(needs_loading)));
                stop.terms.pickup.iter_mut().for_each(|it| it.0.push(0.0));
            }
            work.stops.push(stop);
            self.tasks.push(Some(task));
        }
        let (seal, mut ends) = (is_sealed.then_some(open.len() as f64), Vec::new());
        let mut pinned = vec![0; day.vehicles.len()];
        for (index, shipment) in whole.shipments.iter().enumerate() {
            let [pickup, delivery] =
                [0, 1].map(|end| Node::new(whole.stops.len() + 2 * index + end));
            let (mut shipment, carrier) = (shipment.clone(), self.carriers.get(&pickup).copied());
            shipment.terms.amount.iter_mut().for_each(|it| it.0.extend(seal.map(|_| 0.0)));
            match carrier.map(|it| (it, &self.past.vehicles[it])) {
                _ if done.contains(&delivery) => continue,
                Some((
                    vehicle,
                    VehiclePast { standing: Some(Standing { at, from, .. }), is_lost, .. },
                )) => {
                    shipment.pickup = Stop::at(at.index())
                        .window(*from, if *is_lost { f64::INFINITY } else { *from });
                    if *is_lost {
                        shipment.terms.vehicles.take_if(|names| {
                            names.iter().all(|it| day.vehicles[vehicle].answers_to(it))
                        });
                        loosen(&mut shipment.terms, true);
                    } else {
                        shipment.terms = Terms {
                            amount: shipment.terms.amount,
                            vehicles: self.name_of(vehicle),
                            ..Terms::default()
                        };
                        let terms = &mut shipment.delivery.terms;
                        if self.past.is_reported && terms.speaks_of_time() {
                            (terms.late_cost, terms.max_late) =
                                (terms.late_cost.or(Some(LATE_COST)), None);
                        }
                        pinned[vehicle] += 1;
                    }
                    ends.extend([is_lost.then_some(pickup), Some(delivery)]);
                }
                _ => {
                    loosen(&mut shipment.terms, false);
                    ends.extend([Some(pickup), Some(delivery)]);
                }
            }
            work.shipments.push(shipment);
        }
        for (index, vehicle) in whole.vehicles.iter().enumerate() {
            let (mut vehicle, marker) =
                self.vehicle(index, vehicle.clone(), ballast, (seal, pinned[index]));
            vehicle.limits.first.iter_mut().for_each(|names| {
                names.retain(|name| done.iter().all(|&it| day.stop_name(it) != name))
            });
            vehicle
                .limits
                .first
                .get_or_insert_default()
                .splice(..0, marker.iter().filter_map(|it| it.name.clone()));
            self.tasks.extend(marker.iter().map(|_| None));
            work.stops.extend(marker);
            work.vehicles.push(vehicle);
        }
        self.tasks.extend(ends);
        work
    }

    /// What the vehicle at `index` may still do, and the stop that marks where it stands. It has so
    /// many `pinned` pickups there.
    fn vehicle(
        &self,
        index: usize,
        mut vehicle: Vehicle,
        ballast: &[Node],
        (seal, pinned): (Option<f64>, usize),
    ) -> (Vehicle, Option<Stop>) {
        let (day, own, limits) = (self.day, &self.past.vehicles[index], &mut vehicle.limits);
        if let Some(seal) = seal {
            limits
                .capacity
                .get_or_insert_with(|| Loads(vec![f64::INFINITY; day.kinds_of_load]))
                .0
                .push(seal);
        }
        let (hours, now) = (day.hours(&day.vehicles[index]), self.now.unwrap_or(0.0));
        let closed = |vehicle: Vehicle| {
            let Limits { capacity, profile, .. } = vehicle.limits;
            let limits = Limits {
                capacity,
                profile,
                max_stops: Some(0),
                stays_if_idle: Some(true),
                ..Limits::default()
            };
            (Vehicle { limits, ..vehicle }, None)
        };
        let Some(Standing { at, from, is_ahead }) = own.standing.filter(|_| !own.is_lost) else {
            let is_late = self.now.is_some()
                && limits.leave_by.into_iter().chain(hours.closes).any(|it| it < now);
            if own.is_lost || is_late {
                return closed(vehicle);
            } else if self.now.is_some() {
                limits.hours =
                    Some(Window { opens: hours.opens.map(|opens| opens.max(now)), ..hours });
                limits.stays_if_idle = Some(true);
            }
            return (vehicle, None);
        };
        let (halts, timings) =
            (&own.halts[..=own.fixed + usize::from(is_ahead)], &own.timetable.timings);
        let until = hours
            .closes
            .into_iter()
            .chain(limits.max_duration.map(|most| timings[0].departure.to_f64() + most))
            .reduce(f64::min);
        let is_home = is_ahead && own.fixed == own.calls.len()
            || vehicle.end == Some(Place::Open) && own.fixed == own.calls.len();
        if is_home && until.is_some_and(|until| until <= from) {
            return closed(vehicle);
        }
        // A day that has slipped must still let it get home.
        let way_home = own.halts[own.fixed + 1..]
            .iter()
            .map(|it| it.drive.time.to_f64() + it.service.to_f64())
            .sum::<f64>();
        let must_slip = self.past.is_reported && (pinned > 0 || own.fixed == own.calls.len());
        let direct = day.vehicles[index].end.map_or(0.0, |end| {
            day.tariff(&day.vehicles[index])
                .time_table()
                .map_or(0.0, |it| it.between(at.index(), end.index()))
        });
        let needed = if must_slip {
            way_home
        } else if self.past.is_reported {
            direct * limits.travel_factor.unwrap_or(1.0)
        } else {
            0.0
        };
        limits.hours = Some(Window {
            opens: Some(from),
            closes: until.map(|until| until.max(from + needed)),
            is_daily: false,
        });
        (limits.leave_by, limits.max_duration) = (Some(from), None);
        let rests = &own.timetable.rests;
        let is_taken = |pause: &crate::model::Break| {
            rests
                .iter()
                .any(|rest| pause.windows.iter().any(|it| it.holds(rest.timing.begin.to_f64())))
        };
        let mut taken = rests.len();
        limits.breaks.iter_mut().for_each(|all| {
            all.retain(|pause| {
                let is_done = taken > 0 && is_taken(pause);
                taken -= usize::from(is_done);
                !is_done && pause.close() >= from
            })
        });
        // To leave as a window closes excuses no break of a day that began earlier.
        limits.breaks.iter_mut().flatten().for_each(|pause| pause.always |= pause.close() == from);
        let tasks = halts.iter().filter(|it| it.task.is_some()).count();
        let less = |limit: Option<usize>| limit.map(|it| it.saturating_sub(tasks) + 1 + pinned);
        (limits.min_stops, limits.max_stops) = (less(limits.min_stops), less(limits.max_stops));
        let reloads = halts[..=own.fixed].iter().filter(|it| it.role == Role::Reload).count();
        limits
            .reload
            .iter_mut()
            .for_each(|it| it.most = it.most.map(|most| most.saturating_sub(reloads)));
        let distance = halts.iter().map(|it| it.drive.distance).fold(Amount::ZERO, Amount::plus);
        let left =
            |limit: Option<f64>, used: Amount| limit.map(|it| Amount::of(it).minus(used).to_f64());
        (limits.max_distance, limits.max_route) =
            (left(limits.max_distance, distance), left(limits.max_route, self.spent(index)));
        let [done, _] = own.trip();
        let on_board = |kind: usize| {
            let collected = done
                .iter()
                .filter(|&&it| day.role(it) == Role::Stop)
                .map(|&it| day.handling(it, kind).on);
            let stranded = ballast
                .iter()
                .filter(|it| self.carriers[it] == index)
                .map(|&it| day.handling(it, kind).brought);
            collected.chain(stranded).map(Amount::of).fold(Amount::ZERO, Amount::plus).to_f64()
        };
        let mut marker = Stop::at(at.index())
            .name(format!("where {} stands", day.vehicles[index].name))
            .optional(false);
        if day.kinds_of_load > 0 {
            marker = marker.pickups((0..day.kinds_of_load).map(on_board).chain(seal.map(|_| 0.0)));
            marker = marker.demands(vec![0.0; day.kinds_of_load].into_iter().chain(seal));
        }
        (vehicle.start(at.index()), Some(marker))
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
