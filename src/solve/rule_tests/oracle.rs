//! A day's optimum, by trying every route at every departure. It reads only the day's own figures.

use super::day::{Call, Day, NEVER, Span, Task, Van};

/// The priority and the tasks that are left out, and the value.
pub(super) type Rank = [i64; 3];

/// A place of a route after its start, with the way there.
struct Step<'a> {
    travel: i64,
    service: i64,
    task: Option<&'a Task>,
    not_before: i64,
}

/// A route's timetable. The least is the one that a plan states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Times {
    cost: i64,
    pub(super) ends: i64,
    pub(super) leaves: std::cmp::Reverse<i64>,
}

impl Day {
    /// Its cost, its time and its distance.
    fn leg(&self, van: &Van, from: Option<usize>, to: Option<usize>) -> Option<[i64; 3]> {
        let Some((from, to)) = from.zip(to) else { return Some([0; 3]) };
        let own = self.profile.as_ref().filter(|_| van.has_profile);
        let mut reached = own.unwrap_or(&self.costs)[from].clone();
        for _ in (0..reached.len()).filter(|_| self.revisit) {
            let through = |at: usize| {
                (0..reached.len()).map(|via| reached[via] + self.costs[via][at]).min().unwrap()
            };
            reached = (0..reached.len()).map(through).collect();
        }
        let (factor, distance) = (van.factors.map_or(1, |it| it[0]), &self.distances);
        let distance = distance.as_ref().map_or(0, |table| table[from][to]);
        let leg = match self.durations.as_ref().filter(|_| own.is_none()) {
            Some(times) => [reached[to], factor * times[from][to], distance],
            None => [factor * reached[to], factor * reached[to], distance],
        };
        leg.iter().all(|&it| it < NEVER).then_some(leg)
    }

    fn is_in_order(&self, index: usize, calls: &[Call]) -> bool {
        let van = &self.vans[index];
        let reloads = calls.iter().filter(|&&call| call == Call::Reload).count();
        let trips = || calls.split(|&call| call == Call::Reload);
        let is_placed = |(place, call): (usize, &Call)| {
            let Call::Task(number) = *call else { return true };
            let (task, trip) = (&self.tasks[number], trips().find(|it| it.contains(call)).unwrap());
            let earlier = |other| calls[..place].contains(&Call::Task(other));
            (van.has_skill || !task.needs_skill)
                && task.only_van.is_none_or(|only| only == index)
                && task.after.is_none_or(earlier)
                && match task.boards {
                    Some(true) => trip.contains(&Call::Task(number + 1)),
                    Some(false) => earlier(number - 1),
                    None => true,
                }
        };
        let may_reload = |(_, _, most): (_, _, Option<usize>)| most.is_none_or(|it| reloads <= it);
        (reloads == 0 || van.reload.is_some_and(may_reload) && trips().all(|it| !it.is_empty()))
            && calls.len() - reloads >= van.min_stops
            && van.first.is_none_or(|first| calls.first() == Some(&Call::Task(first)))
            && calls.iter().enumerate().all(is_placed)
    }

    fn tasks_of(&self, calls: &[Call]) -> impl Iterator<Item = &Task> {
        calls.iter().map_while(|call| match *call {
            Call::Task(number) => Some(&self.tasks[number]),
            Call::Reload => None,
        })
    }

    fn fits(&self, van: &Van, trip: &[Call], kind: usize) -> bool {
        let stops = self.tasks_of(trip).filter(|task| task.boards.is_none());
        let mut load: i64 = stops.map(|task| task.demand[kind]).sum();
        load <= van.capacity[kind]
            && self.tasks_of(trip).all(|task| {
                let sign = if task.boards == Some(true) { 1 } else { -1 };
                load += sign * task.demand[kind] + task.pickup[kind];
                load <= van.capacity[kind]
            })
    }

    /// The cost and the times of a valid route.
    pub(super) fn route(&self, index: usize, calls: &[Call], end: Option<usize>) -> Option<Times> {
        let van = &self.vans[index];
        let fits = |trip| (0..self.kinds_of_load).all(|kind| self.fits(van, trip, kind));
        if !self.is_in_order(index, calls) || !calls.split(|&it| it == Call::Reload).all(fits) {
            return None;
        } else if calls.is_empty() && van.stays_if_idle {
            return Some(Times { cost: 0, ends: 0, leaves: std::cmp::Reverse(0) });
        }
        let release = |rest| self.tasks_of(rest).map(|task| task.release).max().unwrap_or(0);
        let [per_cost, per_distance, _] = van.rates.unwrap_or([1, 0, 0]);
        let are_times = self.durations.is_none() || van.has_profile;
        let per_service = van.service_rate.unwrap_or(are_times.into());
        let (mut steps, mut last, mut cost, mut distance) = (Vec::new(), van.start, 0, 0);
        for place in 0..=calls.len() {
            let (at, service, task, not_before) = match calls.get(place) {
                Some(&Call::Task(number)) => {
                    let task = &self.tasks[number];
                    let time = task.service + if last == Some(task.at) { 0 } else { task.setup };
                    (Some(task.at), time * van.factors.map_or(1, |it| it[1]), Some(task), 0)
                }
                Some(Call::Reload) => {
                    (Some(van.reload?.0), van.reload?.1, None, release(&calls[place + 1..]))
                }
                None => (end, 0, None, 0),
            };
            let [price, travel, length] = self.leg(van, std::mem::replace(&mut last, at), at)?;
            cost += per_cost * price + per_distance * length + per_service * service;
            distance += length;
            steps.push(Step { travel, service, task, not_before });
        }
        let breaks = if calls.is_empty() { &[][..] } else { &van.breaks };
        let openings =
            self.tasks.iter().flat_map(|it| it.windows.iter().map(|it| it[0]).chain([it.release]));
        let last_change =
            openings.chain(breaks.iter().map(|it| close(&it.1))).fold(van.hours[0], i64::max);
        let times = |leaves: i64| {
            let drive = Drive { van, leaves };
            let rest = drive.best(&steps, breaks, (leaves, steps[0].travel))?;
            Some(Times { cost: cost + rest[0], ends: rest[1], leaves: std::cmp::Reverse(leaves) })
        };
        let departures =
            van.hours[0].max(release(calls))..=last_change.min(van.leave_by.unwrap_or(NEVER));
        let is_within = |it: &Times| {
            it.cost <= van.max_route.unwrap_or(NEVER)
                && distance <= van.max_distance.unwrap_or(NEVER)
        };
        departures.filter_map(times).min().filter(is_within)
    }

    /// That of a plan in which each van goes to its own end.
    pub(super) fn rank(&self, routes: &[Vec<Call>]) -> Option<Rank> {
        let route = |(van, calls): (usize, &Vec<Call>)| {
            Some((self.route(van, calls, self.vans[van].end)?.cost, set_of(calls)))
        };
        self.rank_of(&routes.iter().enumerate().map(route).collect::<Option<Vec<_>>>()?)
    }

    /// Each van has the cost and the set of its route.
    fn rank_of(&self, routes: &[(i64, usize)]) -> Option<Rank> {
        let is_served = |task: usize| routes.iter().any(|(_, set)| set >> task & 1 == 1);
        let mut rank = [0; 3];
        for (van, &(cost, set)) in self.vans.iter().zip(routes) {
            let fixed_cost = if set == 0 { 0 } else { van.fixed_cost };
            rank[2] = if self.is_longest { cost.max(rank[2]) } else { rank[2] + cost + fixed_cost };
        }
        let (group, others): (Vec<_>, Vec<_>) =
            self.tasks.iter().enumerate().partition(|(_, task)| task.is_in_group);
        for (_, task) in others.into_iter().filter(|(number, _)| !is_served(*number)) {
            let share = i64::from(task.boards != Some(false));
            match task.prize {
                Some(prize) => rank[2] += share * prize,
                None => rank = [rank[0] + share * task.priority? as i64, rank[1] + 1, rank[2]],
            }
        }
        match group.iter().filter(|(number, _)| is_served(*number)).count() {
            0 if !group.is_empty() => {
                let priority = group.iter().map(|(_, task)| task.priority).max()??;
                Some([rank[0] + priority as i64, rank[1] + 1, rank[2]])
            }
            served => (served <= 1).then_some(rank),
        }
    }

    pub(super) fn optimum(&self) -> Option<Rank> {
        let count = self.vans.len();
        let cheapest = |van: usize, owner: usize| {
            let mut by_set = vec![None; 1 << self.tasks.len()];
            if self.is_unpaired || van == owner {
                self.list_routes((van, self.vans[owner].end), &mut Vec::new(), &mut by_set);
            }
            by_set
        };
        let costs: Vec<Vec<_>> =
            (0..count).map(|van| (0..count).map(|owner| cheapest(van, owner)).collect()).collect();
        self.best_after(&costs, &mut Vec::new(), [0, 0])
    }

    fn list_routes(
        &self,
        (van, end): (usize, Option<usize>),
        calls: &mut Vec<Call>,
        by_set: &mut [Option<i64>],
    ) {
        let (best, cost) = (&mut by_set[set_of(calls)], self.route(van, calls, end));
        *best = best.iter().copied().chain(cost.map(|it| it.cost)).min();
        let may_reload =
            self.vans[van].reload.is_some() && matches!(calls.last(), Some(Call::Task(_)));
        for call in (0..self.tasks.len()).map(Call::Task).chain(may_reload.then_some(Call::Reload))
        {
            if call == Call::Reload || !calls.contains(&call) {
                calls.push(call);
                self.list_routes((van, end), calls, by_set);
                calls.pop();
            }
        }
    }

    /// The `routes` so far have taken these sets of tasks and of ends.
    fn best_after(
        &self,
        costs: &[Vec<Vec<Option<i64>>>],
        routes: &mut Vec<(i64, usize)>,
        [tasks, ends]: [usize; 2],
    ) -> Option<Rank> {
        let Some(by_end) = costs.get(routes.len()) else { return self.rank_of(routes) };
        let mut best = None;
        for (end, by_set) in by_end.iter().enumerate().filter(|(end, _)| ends >> end & 1 == 0) {
            for (set, cost) in by_set.iter().enumerate().filter(|(set, _)| set & tasks == 0) {
                let Some(cost) = *cost else { continue };
                routes.push((cost, set));
                let rank = self.best_after(costs, routes, [tasks | set, ends | 1 << end]);
                best = best.into_iter().chain(rank).min();
                routes.pop();
            }
        }
        best
    }
}

fn set_of(calls: &[Call]) -> usize {
    calls.iter().map(|call| if let Call::Task(number) = call { 1 << number } else { 0 }).sum()
}

fn close(windows: &[Span]) -> i64 {
    windows[windows.len() - 1][1]
}

struct Drive<'a> {
    van: &'a Van,
    leaves: i64,
}

impl Drive<'_> {
    /// The least cost of time and the end, from `time` on, with so much `travel` left to the first step.
    fn best(
        &self,
        steps: &[Step],
        breaks: &[(i64, Vec<Span>)],
        (time, travel): (i64, i64),
    ) -> Option<[i64; 2]> {
        let rest = |window: &Span| {
            let begin = Some(time.max(window[0])).filter(|&begin| begin <= window[1])?;
            self.best(steps, &breaks[1..], (begin + breaks[0].0, (travel - (begin - time)).max(0)))
        };
        let first = breaks.first();
        let rested = first.into_iter().flat_map(|it| &it.1).filter_map(rest);
        let is_excused = first.is_some_and(|it| self.leaves >= close(&it.1));
        let excused = is_excused.then(|| self.best(steps, &breaks[1..], (time, travel))).flatten();
        rested.chain(excused).chain(self.arrive(steps, breaks, time + travel)).min()
    }

    fn arrive(&self, steps: &[Step], breaks: &[(i64, Vec<Span>)], time: i64) -> Option<[i64; 2]> {
        let (van, step) = (self.van, &steps[0]);
        let Some(next) = steps.get(1) else {
            let duration = time - self.leaves;
            let is_valid = time <= van.hours[1]
                && duration <= van.max_duration.unwrap_or(NEVER)
                && breaks.iter().all(|it| self.leaves >= close(&it.1) || time <= close(&it.1));
            return is_valid.then(|| [van.rates.map_or(0, |it| it[2]) * duration, time]);
        };
        let (begin, cost) = match step.task {
            Some(task) => serve(task, time, step.service)?,
            None => (time.max(step.not_before), 0),
        };
        let [rest, ends] = self.best(&steps[1..], breaks, (begin + step.service, next.travel))?;
        Some([cost + rest, ends])
    }
}

/// When its service begins, and what its lateness costs.
fn serve(task: &Task, arrival: i64, service: i64) -> Option<(i64, i64)> {
    let [rate, most] = task.lateness.unwrap_or([0, 0]);
    let last = task.windows.last().filter(|_| task.due.is_none());
    let begin = task.windows.iter().find(|it| arrival <= it[1]).or(last)?[0].max(arrival);
    let late = task.due.map_or(begin - close(&task.windows), |due| begin + service - due).max(0);
    (late <= most).then_some((begin, rate * late))
}
