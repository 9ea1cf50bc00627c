//! Jobs: what is served or left out as a whole. That is a stop, both ends of a shipment, or one stop
//! of a group.

use std::borrow::Cow;
use std::collections::HashMap;

use super::tasks::unknown;
use crate::model::text::wording::{listed, quoted};
use crate::model::{Error, ListedStops, Node, Objective, Problem, Role, Vehicle};

/// Sums of priorities stay exact in a float.
const HIGHEST_PRIORITY: usize = 1_000_000_000;

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub(crate) tasks: Vec<Node>,
    /// Whether one of its tasks is served, and not all.
    pub(crate) is_group: bool,
    pub(crate) absence: Absence,
}

/// What it means to leave a job out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Absence {
    Refused,
    Optional { priority: u64 },
    Prize(f64),
}

/// The optional work that a plan leaves out, by which plans rank before their values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LeftOut {
    pub(crate) priority: u64,
    pub(crate) tasks: u64,
}

impl std::iter::Sum for LeftOut {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, it| Self {
            priority: sum.priority + it.priority,
            tasks: sum.tasks + it.tasks,
        })
    }
}

impl Job {
    /// What its absence adds.
    pub(crate) fn left_out(&self) -> LeftOut {
        let Absence::Optional { priority } = self.absence else { return LeftOut::default() };
        LeftOut { priority, tasks: if self.is_group { 1 } else { self.tasks.len() as u64 } }
    }

    pub(crate) fn prize(&self) -> f64 {
        if let Absence::Prize(prize) = self.absence { prize } else { 0.0 }
    }
}

impl Problem {
    pub(crate) fn jobs(&self) -> Cow<'_, [Job]> {
        let alone = |stop| Job { tasks: vec![stop], is_group: false, absence: Absence::Refused };
        match &self.listed {
            Some(listed) => Cow::Borrowed(&listed.jobs),
            None => self.each_stop().map(alone).collect(),
        }
    }

    /// Its place in [`jobs`](Self::jobs).
    pub(crate) fn job_of(&self, task: Node) -> usize {
        self.listed.as_ref().map_or(task.index(), |listed| listed.job_of[task])
    }

    /// "'flour'", or "a stop of the group 'parcel'".
    pub(crate) fn job_title(&self, job: &Job) -> String {
        match self.terms(job.tasks[0]).group.as_ref().filter(|_| job.is_group) {
            Some(label) => format!("a stop of the group {}", quoted(label)),
            None => quoted(self.stop_name(job.tasks[0])),
        }
    }

    /// Checks the names that tasks and vehicles give of each other, and what may be left out.
    /// `fleet` is the list as it was given, of which the problem may have only some.
    pub(super) fn settle_jobs(
        &mut self,
        allows_unserved: bool,
        fleet: &[Vehicle],
    ) -> Result<(), Error> {
        let Some(listed) = &self.listed else { return Ok(()) };
        self.check_vehicle_names(listed, fleet)?;
        let is_tied = self.tied_stops(listed)?;
        self.check_circles(listed)?;
        let (mut jobs, mut job_of, mut groups) = (Vec::<Job>::new(), Vec::new(), HashMap::new());
        for task in self.each_stop() {
            let absence = self.absence(listed, task, is_tied[task], allows_unserved)?;
            let place = match (&listed.terms[task].group, listed.role(task)) {
                (Some(label), _) => *groups.entry(label).or_insert(jobs.len()),
                (None, Role::Delivery) => jobs.len() - 1,
                (None, _) => jobs.len(),
            };
            jobs.resize(
                jobs.len().max(place + 1),
                Job { tasks: Vec::new(), is_group: false, absence },
            );
            let job = &mut jobs[place];
            job.is_group = listed.terms[task].group.is_some() && !job.tasks.is_empty();
            job.absence = match (job.absence, absence) {
                (Absence::Optional { priority: one }, Absence::Optional { priority: other }) => {
                    Absence::Optional { priority: one.max(other) }
                }
                (one, other) if one == other => one,
                _ => Absence::Refused,
            };
            job.tasks.push(task);
            job_of.push(place);
        }
        let is_idle = |&task: &Node| {
            listed.terms[task].priority > Some(0)
                && jobs[job_of[task]].left_out() == LeftOut::default()
        };
        if let Some(task) = self.each_stop().find(is_idle) {
            let name = quoted(&listed.names[task]);
            self.notes.push(format!(
                "a priority only says which optional work is kept first, so that of {name} changes nothing"
            ));
        }
        self.listed.iter_mut().for_each(|it| (it.jobs, it.job_of) = (jobs.clone(), job_of.clone()));
        Ok(())
    }

    fn absence(
        &self,
        listed: &ListedStops,
        task: Node,
        is_tied: bool,
        allows_unserved: bool,
    ) -> Result<Absence, Error> {
        let terms = &listed.terms[task];
        let refuse = |key, cause: &str, fix: &str| {
            Err(Error::bad_input(cause).at(listed.place(task, key)).fix(fix))
        };
        let own = [
            ("optional", terms.optional == Some(true)),
            ("prize", terms.prize.is_some()),
            ("group", terms.group.is_some()),
        ];
        match (own.into_iter().find(|it| it.1 && is_tied), terms.prize, terms.priority.unwrap_or(0))
        {
            (Some((key, _)), ..) => refuse(
                key,
                "a stop on either side of an after, or in a first, is always served",
                "leave out one of the two keys",
            ),
            (_, Some(_), _) if self.objective == Objective::Longest => refuse(
                "prize",
                "a prize adds to the total, but the objective is the longest route",
                "make it optional instead",
            ),
            (_, Some(_), _) if terms.group.is_some() => refuse(
                "prize",
                "a stop of a group can have no prize",
                "make the group's stops optional",
            ),
            (.., priority) if priority > HIGHEST_PRIORITY => refuse(
                "priority",
                &format!("it is above {HIGHEST_PRIORITY}"),
                "use smaller numbers",
            ),
            (_, Some(prize), _) => Ok(Absence::Prize(prize)),
            (.., priority) if terms.optional.unwrap_or(allows_unserved) && !is_tied => {
                Ok(Absence::Optional { priority: priority as u64 })
            }
            _ => Ok(Absence::Refused),
        }
    }

    fn check_vehicle_names(&self, listed: &ListedStops, fleet: &[Vehicle]) -> Result<(), Error> {
        if !listed.rules.vehicles {
            return Ok(());
        }
        let given: Vec<_> = fleet
            .iter()
            .flat_map(Vehicle::each)
            .flat_map(|it| [it.family, it.name])
            .flatten()
            .collect();
        let own = self.vehicles.iter().map(|vehicle| &vehicle.name);
        let known: std::collections::BTreeSet<&str> =
            given.iter().chain(own).map(|it| &**it).collect();
        for task in self.each_stop() {
            let names = listed.terms[task].vehicles.as_deref().unwrap_or_default();
            let is_all = |name: &String| self.vehicles[0].family.as_ref() == Some(name);
            let error = match names.iter().find(|name| !known.contains(name.as_str())) {
                Some(name) => unknown("vehicle", name, known.iter().copied()),
                None if self.auto_vehicles && !names.is_empty() && !names.iter().any(is_all) => {
                    Error::bad_input("the vehicles of an unlimited fleet cannot be told apart")
                        .fix("list the vehicles, and leave out -k auto")
                }
                None => continue,
            };
            return Err(error.at(listed.place(task, "vehicles")));
        }
        Ok(())
    }

    /// By task, whether it is on either side of an `after`, or in a `first`.
    fn tied_stops(&self, listed: &ListedStops) -> Result<Vec<bool>, Error> {
        let mut is_tied = vec![false; self.stops.len()];
        for vehicle in &self.vehicles {
            let place = || format!("first of vehicle {}", quoted(&vehicle.name));
            for name in vehicle.limits.first.iter().flatten() {
                let stop = listed.stop(name).map_err(|error| error.at(place()))?;
                if std::mem::replace(&mut is_tied[stop], true) || self.auto_vehicles {
                    return Err(Error::bad_input(format!(
                        "{} would be served twice",
                        quoted(name)
                    ))
                    .at(place())
                    .fix("name each stop once, on a vehicle that stands for no others"));
                }
            }
        }
        for task in self.each_stop() {
            for name in listed.terms[task].after.iter().flatten() {
                let earlier = listed.stop(name).map_err(|it| it.at(listed.place(task, "after")))?;
                (is_tied[task], is_tied[earlier]) = (true, true);
            }
        }
        Ok(is_tied)
    }

    /// The tasks, each after those that its `after` names. Those on or behind a circle are missing.
    pub(crate) fn in_order(&self) -> Vec<Node> {
        let (mut later, mut waits_for) =
            (vec![Vec::new(); self.stops.len()], vec![0; self.stops.len()]);
        for task in self.each_stop() {
            for earlier in self.after(task) {
                later[earlier].push(task);
                waits_for[task] += 1;
            }
        }
        let (mut order, mut done) =
            (Vec::from_iter(self.each_stop().filter(|&it| waits_for[it] == 0)), 0);
        while let Some(&task) = order.get(done) {
            for &next in &later[task] {
                waits_for[next] -= 1;
                order.extend((waits_for[next] == 0).then_some(next));
            }
            done += 1;
        }
        order
    }

    fn check_circles(&self, tasks: &ListedStops) -> Result<(), Error> {
        let mut is_free = vec![false; self.stops.len()];
        self.in_order().into_iter().for_each(|task| is_free[task] = true);
        let mut walk = Vec::from_iter(self.each_stop().find(|&task| !is_free[task]));
        while let Some(earlier) =
            walk.last().and_then(|&it| self.after(it).find(|&it| !is_free[it]))
        {
            if let Some(first) = walk.iter().position(|&task| task == earlier) {
                let names = listed(walk[first..].iter().map(|&it| quoted(&tasks.names[it])), "and");
                return Err(Error::bad_input(format!("it goes in a circle, through {names}"))
                    .at(tasks.place(earlier, "after"))
                    .fix("take one of them out of an after"));
            }
            walk.push(earlier);
        }
        Ok(())
    }
}
