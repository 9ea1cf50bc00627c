//! From a plan for the rest of the day to one for the whole day.

use std::collections::{HashMap, HashSet};

use super::super::super::Outcome;
use super::super::super::assemble;
use super::super::handover::hand_on;
use super::super::past::Standing;
use super::{RestOfDay, shipment_of};
use crate::model::{
    Amount, Error, Legs, Node, NodeRoute, Place, Problem, Rest, Role, StoppedBy, Timetable, Timing,
};

impl RestOfDay<'_> {
    /// Whether goods that stay on board undelivered could lack the room.
    pub(in super::super) fn may_overfill(&self) -> bool {
        let rules = self.day.rules();
        (rules.of_tasks.pickup || rules.shipments)
            && self
                .tasks
                .iter()
                .flatten()
                .any(|it| self.day.role(*it) == Role::Stop && self.carriers.contains_key(it))
    }

    /// The stops whose goods are on board, and that `routes` do not serve before they reload.
    pub(in super::super) fn stranded(&self, routes: &[NodeRoute], ballast: &[Node]) -> Vec<Node> {
        let trips = routes
            .iter()
            .flat_map(|it| it.stops.iter().map_while(|call| self.tasks.get(call.index())));
        let served: HashSet<_> = trips.flatten().collect();
        let on_board = self
            .tasks
            .iter()
            .flatten()
            .filter(|&&it| self.day.role(it) == Role::Stop && self.carriers.contains_key(&it));
        on_board.filter(|it| !served.contains(it) && !ballast.contains(it)).copied().collect()
    }

    /// The whole day as it now is, and its plan, from the `outcome` for the rest on its `legs`.
    pub(in super::super) fn joined(
        &self,
        legs: &Legs,
        outcome: Outcome,
    ) -> Result<(Problem, Outcome), Error> {
        let (day, mut work) = (self.day, self.day.work());
        let own_jobs = self.problem.jobs();
        let mut handed_on = HashMap::new();
        for (index, past) in self.past.vehicles.iter().enumerate().filter(|it| it.1.is_lost) {
            let vehicle = &mut work.vehicles[index];
            (vehicle.limits.min_stops, vehicle.limits.first, vehicle.limits.stays_if_idle) =
                (None, None, Some(true));
            let Some(Standing { at, .. }) = past.standing else { continue };
            vehicle.end = Some(Place::Open);
            for &pickup in past.trip()[0]
                .iter()
                .filter(|&&it| self.tasks.contains(&Some(it)) && day.role(it) == Role::Pickup)
            {
                let place = shipment_of(&work, pickup).expect("it is a pickup");
                handed_on.insert(place, (index, work.shipments.len()));
                hand_on(&mut work, place, &day.vehicles[index].name, at.index());
            }
        }
        let (stop_count, count) = (work.stops.len(), work.stops.len() + 2 * work.shipments.len());
        let in_whole = |task: Node| match task
            .index()
            .checked_sub(stop_count)
            .and_then(|end| Some((handed_on.get(&(end / 2))?.1, end % 2)))
        {
            Some((shipment, end)) => Node::new(stop_count + 2 * shipment + end),
            None => task,
        };
        let left_out = outcome.unserved.iter().filter_map(|(job, why)| {
            Some((in_whole(self.tasks[own_jobs[*job].tasks[0].index()]?), why.clone()))
        });
        let left_out: Vec<_> = left_out.collect();
        for &(task, _) in &left_out {
            let group = work.stops.get(task.index()).and_then(|it| it.terms.group.clone());
            let stops = work.stops.iter_mut().enumerate().filter(|(at, it)| {
                *at == task.index() || group.is_some() && it.terms.group == group
            });
            let shipment =
                task.index().checked_sub(stop_count).map(|end| &mut work.shipments[end / 2].terms);
            stops.map(|it| &mut it.1.terms).chain(shipment).for_each(|it| it.optional = Some(true));
        }
        // What follows a stop of a lost vehicle cannot be on its route.
        let is_lost =
            |task: Node| self.carriers.get(&task).is_some_and(|&it| self.past.vehicles[it].is_lost);
        for (task, stop) in
            day.each_stop().zip(&mut work.stops).filter(|it| it.1.terms.after.is_some())
        {
            let is_free = stop.terms.optional == Some(true);
            stop.terms.after = Some(
                day.after(task)
                    .filter(|&it| !is_free && is_lost(it) == is_lost(task))
                    .map(|it| day.stop_name(it).into())
                    .collect(),
            );
        }
        // Nor can what goes together with it.
        let terms = work.stops.iter_mut().map(|it| &mut it.terms).zip(0..).chain(
            work.shipments.iter_mut().map(|it| &mut it.terms).zip((stop_count..).step_by(2)),
        );
        terms.filter(|it| is_lost(Node::new(it.1))).for_each(|it| it.0.together = None);
        let mut whole = day.restated(work)?;
        whole.context.has_timetable |= self.now.is_some();
        let mut joined = Outcome::new(Vec::new(), 0, StoppedBy::Done);
        joined.unserved =
            left_out.into_iter().map(|(task, why)| (whole.job_of(task), why)).collect();
        joined.is_beyond_rules = self.past.is_reported;
        let renumbered = |call: Node, from: usize| {
            call.index().checked_sub(from).map(|row| Node::new(count + row))
        };
        for (index, (past, route)) in self.past.vehicles.iter().zip(&outcome.routes).enumerate() {
            let mut stops: Vec<Node> = past.calls[..past.fixed]
                .iter()
                .map(|&it| renumbered(it, day.stops.len()).unwrap_or(it))
                .collect();
            let dropped = handed_on
                .iter()
                .filter(|(_, it)| it.0 == index)
                .map(|(place, _)| Node::new(stop_count + 2 * place + 1));
            stops.extend(std::collections::BTreeSet::from_iter(dropped));
            let own = |&call: &Node| {
                renumbered(call, self.problem.stops.len())
                    .or_else(|| self.tasks[call.index()].map(in_whole))
            };
            let kept: Vec<bool> = route.stops.iter().map(|it| own(it).is_some()).collect();
            stops.extend(route.stops.iter().filter_map(own));
            let end = renumbered(route.end, self.problem.stops.len()).expect("it is a depot");
            let onward =
                assemble::driven(legs, &self.problem.vehicles[index], route, true)?.timetable;
            joined.timetables.push(
                self.now
                    .filter(|_| !stops.is_empty())
                    .map(|_| self.timetable(index, stops.len(), &kept, onward)),
            );
            joined.routes.push(NodeRoute { start: Node::new(count + index), stops, end });
        }
        Ok((whole, joined))
    }

    /// The times of a whole route of so many `calls`. `onward` are those of its rest, whose calls are
    /// `kept` unless they only mark where it stands.
    fn timetable(&self, index: usize, calls: usize, kept: &[bool], onward: Timetable) -> Timetable {
        let past = &self.past.vehicles[index];
        let Some(standing) = past.standing else { return onward };
        let (mut timings, mut rests) =
            (past.timetable.timings[..=past.fixed].to_vec(), past.timetable.rests.clone());
        let free = timings[past.fixed].departure;
        let is_home = past.fixed == past.calls.len()
            && past.timetable.timings[past.fixed + 1].arrival.to_f64() <= standing.from;
        if past.is_lost || is_home && !kept.contains(&true) && !self.past.is_reported {
            timings.resize(
                calls + 2,
                if past.is_lost {
                    Timing::at(free)
                } else {
                    past.timetable.timings[past.fixed + 1]
                },
            );
            return Timetable { timings, rests };
        }
        // A break that came due while it stood at its end was taken there.
        let (left, breaks) =
            (timings[0].departure.to_f64(), self.day.vehicles[index].limits.breaks());
        let is_missed = |it: &&crate::model::Break| {
            left < it.close() && it.close() < standing.from && !self.past.is_reported
        };
        let mut idle = rests
            .last()
            .map_or(free, |it| free.max(it.timing.departure))
            .max(past.timetable.timings[past.fixed + 1].arrival);
        for pause in breaks.iter().filter(is_missed).skip(rests.len()) {
            let opens = pause
                .windows
                .iter()
                .find(|it| it.closes >= Some(idle.to_f64()))
                .and_then(|it| it.opens);
            let begin = opens.map_or(idle, |opens| idle.max(Amount::of(opens)));
            idle = begin.plus(Amount::of(pause.duration));
            rests.push(Rest {
                before: past.fixed + 1,
                timing: Timing { arrival: begin, begin, departure: idle },
            });
        }
        let place =
            |halt: usize| past.fixed + 1 + kept.iter().take(halt - 1).filter(|&&it| it).count();
        rests.extend(onward.rests.iter().map(|rest| Rest { before: place(rest.before), ..*rest }));
        timings.extend(
            onward.timings[1..]
                .iter()
                .zip(kept.iter().chain(&[true]))
                .filter(|it| *it.1)
                .map(|it| *it.0),
        );
        Timetable { timings, rests }
    }
}
