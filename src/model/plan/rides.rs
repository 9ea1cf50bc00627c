//! Times on board, and the scheduler's part that keeps them short: it puts off each boarding by as much
//! as its ride is too long, until nothing changes. Each is then as early as any valid times allow.

use super::schedule::{Appointment, Schedule, Scheduler, Shift};
use crate::model::{Amount, Halt, Node, Problem, Role, Timing};

/// Beyond one for each ride. Only breaks and several windows can need them.
const SPARE_PASSES: usize = 6;

/// From one place of a route to another, where the start is 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ride {
    pub(crate) task: Node,
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// Whether it ends with its trip, on arriving. Else it ends as a service begins.
    pub(crate) ends_with_trip: bool,
}

impl Problem {
    /// Whether something rides to a stop, and whether something rides from it.
    pub(crate) fn rides_of(&self, stop: Node) -> [bool; 2] {
        let each = (0..self.kinds_of_load).map(|kind| self.handling(stop, kind));
        each.fold([false; 2], |[to, from], it| [to || it.brought > 0.0, from || it.on > 0.0])
    }

    /// Those with a limit, on a route of so many `places`.
    pub(crate) fn each_ride(
        &self,
        places: usize,
        task_at: impl Fn(usize) -> Option<Node>,
        mut tell: impl FnMut(Ride),
    ) {
        let mut trip_begins = 0;
        for place in 1..places {
            let Some(task) = task_at(place) else {
                trip_begins = place;
                continue;
            };
            let mut ride = |from, to| tell(Ride { task, from, to, ends_with_trip: to != place });
            match self.terms(task).max_ride.map(|_| self.role(task)) {
                Some(Role::Delivery) => {
                    let pickup = Some(Node::new(task.index() - 1));
                    if let Some(from) = (1..place).rev().find(|&it| task_at(it) == pickup) {
                        ride(from, place);
                    }
                }
                Some(Role::Stop) => {
                    let [has_demand, has_pickup] = self.rides_of(task);
                    if has_demand {
                        ride(trip_begins, place);
                    }
                    if has_pickup
                        && let Some(end) = (place..places).find(|&it| task_at(it).is_none())
                    {
                        ride(place, end);
                    }
                }
                _ => {}
            }
        }
    }

    /// Each ride that has a limit: its stop or its delivery, and how long it takes.
    pub(crate) fn ride_times(&self, halts: &[Halt], timings: &[Timing]) -> Vec<(Node, Amount)> {
        let (mut rides, task_at) = (Vec::new(), |place: usize| halts[place].task);
        self.each_ride(timings.len(), task_at, |Ride { task, from, to, ends_with_trip }| {
            let boards = match halts[from].task {
                Some(_) => timings[from].begin.plus(halts[from].service),
                None => timings[from].departure,
            };
            let alights = if ends_with_trip { timings[to].arrival } else { timings[to].begin };
            rides.push((task, alights.minus(boards)));
        });
        rides
    }
}

impl Scheduler {
    /// The best times at which none of the `rides` is above its limit. What it puts off is left in the
    /// `path`, as [`not_before`](Appointment::not_before).
    pub(crate) fn best_with_rides(
        &mut self,
        shift: &Shift,
        mut release: f64,
        (path, rides): (&mut [Appointment], &[(Ride, f64)]),
        is_wanted: bool,
    ) -> Schedule {
        let mut passes_left = rides.len() + SPARE_PASSES;
        // No times mend what is too long without any wait.
        let beyond = |&(ride, most): &(Ride, f64)| {
            let busy: f64 = path[ride.from..ride.to].iter().map(|it| it.travel + it.service).sum();
            (busy - path[ride.to - 1].service - most).max(0.0)
        };
        let hopeless: f64 = rides.iter().map(beyond).sum();
        loop {
            let schedule = self.best(shift, release, path, is_wanted || !rides.is_empty());
            if rides.is_empty() || schedule.warp + hopeless > 0.0 {
                return Schedule { warp: schedule.warp + hopeless, ..schedule };
            }
            let (times, mut excess) = (self.follow(shift, path, &schedule), 0.0);
            for &(Ride { from, to, ends_with_trip, .. }, most) in rides {
                let (boards, service) =
                    (times[from][1], from.checked_sub(1).map_or(0.0, |it| path[it].service));
                let over = times[to][usize::from(!ends_with_trip)] - boards - service - most;
                if over > 0.0 {
                    let not_before =
                        from.checked_sub(1).map_or(&mut release, |it| &mut path[it].not_before);
                    (*not_before, excess) = (not_before.max(boards + over), excess + over);
                }
            }
            passes_left -= 1;
            if excess == 0.0 || passes_left == 0 {
                return Schedule { warp: excess, ..schedule };
            }
        }
    }
}
