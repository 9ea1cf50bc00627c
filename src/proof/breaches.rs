//! All that is wrong with a plan, as far as its routes can be told.

use super::{pricing, visits};
use crate::model::{Absence, Breach, Problem, StatedPlan, Timetable};

/// Each with the index of its route, unless it is the whole plan's. The times are the best that each
/// route allows, since those that a plan states go stale when it is edited.
pub(crate) fn breaches(problem: &Problem, plan: &StatedPlan) -> Vec<(Option<usize>, Breach)> {
    let located = plan.in_rows_of(problem).ok();
    let Ok(courses) = visits::check(problem, located.as_deref().unwrap_or(plan)) else {
        return Vec::new();
    };
    let (mut all, mut is_served) = (Vec::new(), vec![false; problem.stops.len()]);
    for (index, course) in courses.iter().enumerate() {
        let vehicle = problem.vehicles.get(index).unwrap_or(&problem.vehicles[0]);
        course.calls.iter().flatten().for_each(|&task| is_served[task] = true);
        let stays = course.calls.is_empty() && problem.stays_if_idle(vehicle);
        match pricing::legs(
            (problem, problem.tariff(vehicle).costs),
            if stays { &[] } else { &course.path },
            None,
        ) {
            Ok(legs) => {
                let halts = problem.halts(vehicle, &course.places(), &legs);
                let is_timed = problem.times.is_some() && !stays;
                let timetable = if is_timed {
                    problem.timetable(vehicle, &halts)
                } else {
                    Timetable::default()
                };
                all.extend(
                    problem
                        .breaches(vehicle, &halts, &timetable, None)
                        .into_iter()
                        .map(|it| (Some(index), it)),
                );
            }
            Err(error) => all.push((
                Some(index),
                Breach {
                    rule: "costs",
                    task: None,
                    by: None,
                    fault: error.to_string(),
                    remedy: String::new(),
                },
            )),
        }
    }
    for job in problem.jobs().iter() {
        let (served, title) =
            (job.tasks.iter().filter(|&&task| is_served[task]).count(), problem.job_title(job));
        let (rule, fault) = match served {
            0 if job.absence == Absence::Refused => ("stops", format!("no route visits {title}")),
            2.. if job.is_group => ("group", format!("{title} is served {served} times")),
            1 if !job.is_group && job.tasks.len() > 1 && !is_served[job.tasks[0]] => {
                ("shipments", format!("{title} is never picked up"))
            }
            _ => continue,
        };
        all.push((
            None,
            Breach { rule, task: Some(job.tasks[0]), by: None, fault, remedy: String::new() },
        ));
    }
    all
}
