//! Exact search for small problems under any rules: it lists every valid route, and then shares the
//! tasks out among the cheapest. Work that no vehicle links is searched apart.

use std::collections::BTreeMap;

use super::sharing::{Sharing, grouped};
use crate::bound::infeasible::reasons::impossible;
use crate::eval::{Absent, Appraiser, Instance, Rule, Segment, VehicleType, Violation, WithRules};
use crate::graph::subset_paths::StopSet;
use crate::model::wording::listed;
use crate::model::{Budget, Cost, Error, FORBIDDEN, LeftOut, Leg, Node, NodeRoute};

/// The routes that are tried, in all, which take about a tenth of a second: proofs for more tasks
/// and wider windows, against a late plan.
const MOST_STEPS: usize = 3_000_000;
/// Of one part.
const MOST_TASKS: usize = 15;

/// Some vehicles, and the tasks that only they may serve. A set has a bit for each of those.
#[derive(Default)]
struct Part {
    tasks: Vec<Node>,
    vehicles: Vec<usize>,
}

/// The best plan, in fleet order. `None` if the problem is too large or is rounded, or the budget ran
/// out, and an error if no plan exists.
pub(crate) fn solve_by_routes(
    instance: &Instance,
    budget: &Budget,
) -> Option<Result<Vec<NodeRoute>, Error>> {
    let parts = parts(instance)?;
    let sharings: Vec<_> = parts.iter().map(|part| part.sharing(instance)).collect();
    if !instance.is_exact() || !sharings.iter().all(|it| it.is_small(0.0, true)) {
        return None;
    }
    let (mut plan, mut steps_left) = (Vec::new(), MOST_STEPS);
    for (part, sharing) in parts.iter().zip(sharings) {
        let cheapest =
            instance.with_rules(Listing { instance, part, steps_left: &mut steps_left, budget })?;
        let of = |vehicle: usize, end: usize| {
            let [own, ends] = [vehicle, end].map(|it| instance.vehicle(part.vehicles[it]));
            &cheapest[&(own.kind, ends.end)]
        };
        let costs = |vehicle, end| of(vehicle, end).iter().map(|route| route.0).collect();
        let Some(shares) =
            sharing.best(&costs, Some(&|set| part.absences(instance, set)), budget)?
        else {
            return Some(Err(part.impossibility(instance, &cheapest)));
        };
        let depot = |place: usize| Node::new(instance.task_count + part.vehicles[place]);
        plan.extend(shares.into_iter().enumerate().map(|(vehicle, (set, end))| NodeRoute {
            start: depot(vehicle),
            stops: of(vehicle, end)[set].1.iter().map(|&call| instance.node_of(call)).collect(),
            end: depot(end),
        }));
    }
    plan.sort();
    Some(Ok(plan))
}

/// `None` if one has too many tasks.
fn parts(instance: &Instance) -> Option<Vec<Part>> {
    let kinds = instance.types.len();
    if instance.task_count > MOST_TASKS * kinds {
        return None;
    }
    // By type of vehicle, the lowest type of its part.
    let mut leaders: Vec<usize> =
        (0..kinds).map(|it| if instance.has_unpaired_ends { 0 } else { it }).collect();
    let able = |job: usize| {
        let serves = move |&kind: &usize| {
            instance.jobs[job].tasks.iter().any(|&it| instance.allows(&instance.types[kind], it))
        };
        (0..kinds).filter(serves)
    };
    for job in 0..instance.jobs.len() {
        let linked: std::collections::BTreeSet<_> = able(job).map(|kind| leaders[kind]).collect();
        leaders
            .iter_mut()
            .filter(|it| linked.contains(it))
            .for_each(|it| *it = *linked.first().expect("it is one"));
    }
    let mut parts = BTreeMap::<usize, Part>::new();
    for (place, job) in instance.jobs.iter().enumerate() {
        let part = parts.entry(leaders[able(place).next().unwrap_or(0)]).or_default();
        part.tasks.extend(&job.tasks);
    }
    let size =
        instance.fleet.len().max(if instance.is_unlimited { instance.task_count } else { 0 });
    (0..size).for_each(|it| {
        parts.entry(leaders[instance.vehicle(it).kind]).or_default().vehicles.push(it)
    });
    parts.into_values().map(|part| (part.tasks.len() <= MOST_TASKS).then_some(part)).collect()
}

/// By type of vehicle and end, and then by set: the cost and the calls of the cheapest valid route.
type Cheapest = BTreeMap<(usize, Node), Vec<(Cost, Vec<Node>)>>;

impl Part {
    fn sharing(&self, instance: &Instance) -> Sharing {
        let vehicles = || self.vehicles.iter().map(|&vehicle| instance.vehicle(vehicle));
        Sharing {
            tasks: self.tasks.len(),
            objective: instance.objective,
            fixed_costs: vehicles().map(|it| instance.types[it.kind].limits.fixed_cost).collect(),
            ends: grouped(vehicles().filter(|_| instance.has_unpaired_ends).map(|it| it.end)),
        }
    }

    /// A job's tasks stand next to each other.
    fn absences(&self, instance: &Instance, mut set: StopSet) -> Option<(LeftOut, Cost)> {
        let mut absent = Absent::default();
        for tasks in
            self.tasks.chunk_by(|&one, &other| instance.job_of(one) == instance.job_of(other))
        {
            let (job, served) =
                (instance.job_of(tasks[0]), (set & ((1 << tasks.len()) - 1)).count_ones());
            if served > 1 && instance.jobs[job].is_group {
                return None;
            }
            absent.add((served == 0).into(), instance.absence(job));
            set >>= tasks.len();
        }
        (absent.required == 0).then_some((absent.left_out(), absent.prizes))
    }

    /// It names the work that no valid route holds, or else all that must be served.
    fn impossibility(&self, instance: &Instance, cheapest: &Cheapest) -> Error {
        let valid = cheapest
            .values()
            .flat_map(|routes| routes.iter().enumerate().filter(|it| it.1.0 != FORBIDDEN));
        let held = valid.fold(0, |all, (set, _)| all | set);
        let (problem, mut jobs) = (instance.legs.problem, BTreeMap::new());
        for (bit, &task) in self.tasks.iter().enumerate() {
            *jobs.entry(instance.job_of(task)).or_default() |= held >> bit & 1 == 1;
        }
        jobs.retain(|&job, _| instance.absence(job).required > 0);
        let titles = |is_wanted: fn(bool) -> bool| {
            let jobs = jobs.iter().filter(|(_, is_held)| is_wanted(**is_held));
            listed(jobs.map(|(&job, _)| problem.job_title(&instance.jobs[job])), "and")
        };
        let prices = [
            "rates",
            "stays_if_idle",
            "fixed_cost",
            "service",
            "profile",
            "optional",
            "prize",
            "late_cost",
        ];
        let keys = listed(
            instance.rules.keys().filter(|key| {
                !prices.contains(key) && !key.contains('.') && !key.ends_with("factor")
            }),
            "or",
        );
        let fault = if keys.is_empty() {
            "takes a forbidden arc".into()
        } else {
            format!("breaks {keys}, or takes a forbidden arc")
        };
        let reason = match (titles(|is_held| !is_held), titles(|_| true)) {
            (lost, _) if !lost.is_empty() => format!("every route that serves {lost} {fault}"),
            (_, all) if !all.is_empty() => {
                format!("every way to share out and order {all} {fault}")
            }
            _ => format!("every way for the vehicles to reach their ends {fault}"),
        };
        impossible(reason).fix("add vehicles, or loosen the windows, hours or limits")
    }
}

struct Listing<'a> {
    instance: &'a Instance<'a>,
    part: &'a Part,
    steps_left: &'a mut usize,
    budget: &'a Budget,
}

impl WithRules for Listing<'_> {
    type Output = Option<Cheapest>;

    fn run<R: Rule>(self) -> Self::Output {
        let Self { instance, part, steps_left, budget } = self;
        let (fleet, mut cheapest) =
            (|| part.vehicles.iter().map(|&it| instance.vehicle(it)), Cheapest::new());
        for kind in std::collections::BTreeSet::from_iter(fleet().map(|it| it.kind)) {
            let vehicle = &instance.types[kind];
            let may_use = fleet().filter(|it| it.kind == kind || instance.has_unpaired_ends);
            let ends = may_use
                .map(|it| (it.end, vec![(FORBIDDEN, Vec::new()); 1 << part.tasks.len()]))
                .collect();
            let (sites, legs, appraiser) = (vec![vehicle.start], Vec::new(), Appraiser::default());
            let mut walk = Walk {
                instance,
                vehicle,
                tasks: &part.tasks,
                ends,
                steps_left,
                sites,
                legs,
                appraiser,
            };
            walk.extend(Segment::<R>::start(vehicle), 0, 0).filter(|()| !budget.is_halted())?;
            cheapest.extend(walk.ends.into_iter().map(|(end, routes)| ((kind, end), routes)));
        }
        Some(cheapest)
    }
}

/// Depth first through the routes of one type of vehicle.
struct Walk<'a, 'b> {
    instance: &'a Instance<'a>,
    vehicle: &'a VehicleType,
    tasks: &'a [Node],
    ends: BTreeMap<Node, Vec<(Cost, Vec<Node>)>>,
    steps_left: &'b mut usize,
    /// The route so far.
    sites: Vec<Node>,
    legs: Vec<Leg>,
    appraiser: Appraiser<'a>,
}

impl Walk<'_, '_> {
    /// `head` leads through `set`, with so many `shipments` on board. `None` once the steps are used up.
    fn extend<R: Rule>(&mut self, head: Segment<R>, set: StopSet, shipments: i32) -> Option<()> {
        let (instance, vehicle, ties) = (self.instance, self.vehicle, &self.instance.ties);
        let last = self.sites[self.sites.len() - 1];
        if (set == 0 || instance.is_task(last)) && ties.are_whole(&self.sites) {
            self.finish(head, set);
        }
        let tasks = self.tasks.iter().enumerate().filter(|&(bit, _)| set >> bit & 1 == 0);
        let reloads = vehicle.reloads.iter().filter(|_| instance.is_task(last) && shipments == 0);
        for (bit, &site) in
            tasks.map(|(bit, task)| (1 << bit, task)).chain(reloads.map(|it| (0, it)))
        {
            *self.steps_left = self.steps_left.checked_sub(1)?;
            let is_next = || {
                instance.allows(vehicle, site)
                    && ties.partner(site).is_none_or(|it| site < it || self.sites.contains(&it))
                    && ties.legs_for(site, &[&self.sites[..], &[vehicle.start]].concat()).end
                        == self.sites.len()
            };
            if bit != 0 && !ties.are_none() && !is_next() {
                continue;
            }
            let leg = instance.measure(vehicle.tariff, last, site);
            let longer = head.join(leg, instance.segments(vehicle)(site));
            // Only a lack of stops is mended by going on.
            let mut violations = longer.violations(vehicle);
            violations[Violation::Stops as usize] *=
                Cost::from((set | bit).count_ones() as usize > vehicle.limits.max_stops);
            if violations.iter().all(|&amount| amount == 0) {
                self.sites.push(site);
                self.legs.push(leg);
                self.extend(longer, set | bit, shipments + ties.boards(site))?;
                self.sites.pop();
                self.legs.pop();
            }
        }
        Some(())
    }

    fn finish<R: Rule>(&mut self, head: Segment<R>, set: StopSet) {
        let (instance, vehicle, count) = (self.instance, self.vehicle, self.sites.len());
        for (&end, cheapest) in &mut self.ends {
            let stays = set == 0 && vehicle.stays_if_idle;
            let leg = if stays {
                Leg::default()
            } else {
                instance.measure(vehicle.tariff, self.sites[count - 1], end)
            };
            let whole = head.join(leg, Segment::end(vehicle));
            if whole.cost < cheapest[set].0
                && whole.violations(vehicle).iter().all(|&amount| amount == 0)
            {
                self.sites.push(end);
                self.legs.push(leg);
                let surplus =
                    self.appraiser.surplus((instance, vehicle), (&self.sites, &self.legs), &whole);
                if whole.cost + surplus.cost < cheapest[set].0
                    && surplus.violations.iter().all(|&amount| amount == 0)
                {
                    cheapest[set] = (whole.cost + surplus.cost, self.sites[1..count].to_vec());
                }
                self.sites.pop();
                self.legs.pop();
            }
        }
    }
}
