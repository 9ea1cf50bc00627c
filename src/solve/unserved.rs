//! The work that a plan leaves out: what that says of better plans, and why each job is out.

use super::assemble::{Driven, driven};
use crate::eval::{Instance, Violation};
use crate::model::sentences::vehicle_title;
use crate::model::wording::listed;
use crate::model::{Absence, Breach, Job, LeftOut, Node, NodeRoute};
use crate::proof::Fate;
use crate::search::RouteSearch;

/// So many jobs are told what would let them in, if that is so few things.
const MOST_REMEDIES: usize = 500;
const MOST_CONDITIONS: usize = 3;

/// What becomes of each job in the plans that leave out no more than `worst`, and the most that they
/// leave out of the jobs that are open. `hopeless` says by job why none can serve it.
pub(super) fn fates(
    instance: &Instance,
    hopeless: &[Option<String>],
    worst: LeftOut,
) -> (Vec<Fate>, LeftOut) {
    let jobs = || instance.jobs.iter().zip(hopeless);
    let lost: LeftOut =
        jobs().filter(|(_, reason)| reason.is_some()).map(|it| it.0.left_out()).sum();
    let slack =
        LeftOut { priority: worst.priority - lost.priority, tasks: worst.tasks - lost.tasks };
    let fate = |(job, reason): (&Job, &Option<String>)| match reason {
        Some(_) => Fate::LeftOut,
        None if job.left_out() > slack => Fate::Served,
        None => Fate::of(job),
    };
    (jobs().map(fate).collect(), slack)
}

/// For each job that the best plan of `search` leaves out, its place and why.
pub(super) fn reasons(
    instance: &Instance,
    search: &mut RouteSearch,
    hopeless: &[Option<String>],
) -> Vec<(usize, String)> {
    if !instance.rules.may_leave_out() {
        return Vec::new();
    }
    let (problem, has_times) = (instance.legs.problem, instance.rules.on_time().is_some());
    let has_vehicle = |job: usize| {
        let suits = |&task| instance.types.iter().any(|vehicle| instance.suits(vehicle, task));
        instance.jobs[job].tasks.iter().any(suits)
    };
    let reason =
        |job: usize, obstacle: Option<Violation>| match (obstacle, instance.jobs[job].absence) {
            (None, _) if !has_vehicle(job) => "no vehicle that could serve it is at work".into(),
            (None, Absence::Prize(prize)) => {
                let prize = problem.context.worded(problem.costs.scale().original(prize));
                format!("serving it would cost more than its prize of {prize}")
            }
            (None, _) => "the search ended before it was placed".into(),
            (Some(Violation::Load | Violation::FurtherLoad), _) => {
                "no route has room for its load".into()
            }
            (Some(Violation::Time), _) if has_times => "no route has time for it".into(),
            (Some(Violation::Time), _) => {
                "no route can reach it by the arcs that are allowed".into()
            }
            (Some(Violation::Cost), _) => "a route would cost more than max_route with it".into(),
            (Some(Violation::Distance), _) => {
                "a route would be longer than max_distance with it".into()
            }
            (Some(Violation::Stops), _) => "a route would have more than max_stops with it".into(),
            (Some(Violation::Company), _) => {
                "each route has cargo that it must be apart from".into()
            }
            (Some(Violation::Reloads), _) => {
                "a route would need more reloads than it may have".into()
            }
        };
    let obstacles = search.obstacles().into_iter().enumerate().map(|(count, it)| {
        let nearest = it.nearest.filter(|_| it.violation.is_some() && count < MOST_REMEDIES);
        let remedy = nearest.and_then(|(vehicle, sites)| remedy(instance, it.job, vehicle, &sites));
        let reason = hopeless[it.job].clone().unwrap_or_else(|| reason(it.job, it.violation));
        (it.job, remedy.into_iter().fold(reason, |reason, remedy| format!("{reason}; {remedy}")))
    });
    obstacles.collect()
}

/// "it fits Van 3 if its window closes 12 min later", for the route along `sites`.
fn remedy(instance: &Instance, job: usize, vehicle: usize, sites: &[Node]) -> Option<String> {
    let problem = instance.legs.problem;
    let calls = sites[1..sites.len() - 1].iter().map(|&site| instance.node_of(site));
    let route =
        NodeRoute { stops: calls.collect(), ..NodeRoute::idle(problem.stops.len() + vehicle) };
    let own = problem.vehicles.get(vehicle).filter(|_| !problem.auto_vehicles);
    let (title, own) = (
        own.map_or("a route".into(), |it| vehicle_title(&it.name)),
        own.unwrap_or(&problem.vehicles[0]),
    );
    let Driven { halts, timetable, .. } = driven(&instance.legs, own, &route, true).ok()?;
    let subject = Some(&instance.jobs[job].tasks).filter(|it| it.len() == 1).map(|it| it[0]);
    let breaches = problem.breaches(own, &halts, &timetable, subject);
    // In a re-planning, one kind of load only stands for a vehicle that is not at its depot.
    let is_plain = |it: &Breach| {
        !it.remedy.contains(&format!("of load {}", problem.kinds_of_load))
            || problem.steadiness.kinds_of_its_own == 0
    };
    let is_telling =
        (1..=MOST_CONDITIONS).contains(&breaches.len()) && breaches.iter().all(is_plain);
    is_telling.then(|| {
        format!("it fits {title} if {}", listed(breaches.into_iter().map(|it| it.remedy), "and"))
    })
}

/// The name of each optional job that no vehicle could serve even alone, and why.
#[cfg(feature = "cli")]
pub(crate) fn unservable(
    problem: &crate::model::Problem,
) -> Result<Vec<(String, String)>, crate::model::Error> {
    let metric = super::metric::MetricClosure::new(
        problem,
        &crate::model::Budget::new(&crate::model::Options::new()),
    );
    let (instance, relaxation) =
        (Instance::new(metric.legs()), crate::proof::Relaxation::of(&metric.legs()));
    let reasons = crate::bound::hopeless_jobs(&instance, relaxation.reach.as_ref())?;
    let named = |(job, reason): (&Job, Option<String>)| {
        Some((problem.stop_name(job.tasks[0]).into(), reason?))
    };
    Ok(instance.jobs.iter().zip(reasons).filter_map(named).collect())
}
