//! All that is wrong with a plan, as far as its routes can be told.

use super::course::{Course, served};
use super::{pricing, visits, work};
use crate::model::{Absence, Breach, FleetVehicle, Problem, StatedPlan, Timetable};

/// Each with the index of its route, unless it is the whole plan's. The times are the best that each
/// route allows, since those that a plan states go stale when it is edited.
pub(crate) fn breaches(problem: &Problem, plan: &StatedPlan) -> Vec<(Option<usize>, Breach)> {
    let located = plan.in_rows_of(problem).ok();
    let Ok(courses) = visits::check(problem, located.as_deref().unwrap_or(plan)) else {
        return Vec::new();
    };
    let (mut all, is_served) = (Vec::new(), served(problem, &courses));
    for (index, course) in courses.iter().enumerate() {
        let own = of_route(problem, problem.vehicle_of_route(index), course);
        all.extend(own.into_iter().map(|it| (Some(index), it)));
    }
    for (task, fault) in work::parted(problem, &courses) {
        all.push((None, Breach::new("together", Some(task), fault)));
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
        all.push((None, Breach::new(rule, Some(job.tasks[0]), fault)));
    }
    all
}

fn of_route(problem: &Problem, vehicle: &FleetVehicle, course: &Course) -> Vec<Breach> {
    let stays = course.calls.is_empty() && problem.stays_if_idle(vehicle);
    let path = if stays { &[] } else { &course.path[..] };
    let legs = match pricing::legs(problem, problem.tariff(vehicle).costs, path, None) {
        Ok(legs) => legs,
        Err(error) => return vec![Breach::new("costs", None, error.to_string())],
    };
    let halts = problem.halts(vehicle, &course.places(), &legs);
    let timetable = match problem.times.is_some() && !stays {
        true => problem.timetable(vehicle, &halts),
        false => Timetable::default(),
    };
    problem.breaches(vehicle, &halts, &timetable, None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::StatedRoute;
    use crate::{Costs, Stop, Vehicle, verify};

    #[test]
    fn rules_on_company_and_reloads_are_named() {
        let broken = |stops: [Stop; 2], paths: [&[usize]; 2]| {
            let builder = Problem::builder(Costs::from_rows(&[[1; 3]; 3]).unwrap()).stops(stops);
            let fleet = [Vehicle::new().count(2).reload([0], 0.0, None)];
            let problem = builder.fleet(fleet).apart("fish", "cake").build().unwrap();
            let route = |path: &[usize]| StatedRoute { path: path.into(), ..Default::default() };
            let plan = StatedPlan { routes: paths.map(route).into(), ..Default::default() };
            let rules = Vec::from_iter(breaches(&problem, &plan).iter().map(|it| it.1.rule));
            assert_eq!(verify(&problem, &plan).is_ok(), rules.is_empty());
            rules
        };
        let party = || [1, 2].map(|row| Stop::at(row).together("family"));
        assert_eq!(broken(party(), [&[0, 1, 0], &[0, 2, 0]]), ["together"]);
        assert_eq!(broken(party(), [&[0, 0, 1, 2, 0], &[0, 0]]), ["reload"]);
        let foes = || [Stop::at(1).cargo("fish"), Stop::at(2).cargo("cake")];
        assert_eq!(broken(foes(), [&[0, 1, 2, 0], &[0, 0]]), ["apart"]);
        assert!(broken(foes(), [&[0, 1, 0, 2, 0], &[0, 0]]).is_empty());
    }
}
