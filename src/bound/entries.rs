//! A quick bound under any rules, which also counts the tasks that the relaxation drops: a job that is
//! served takes its service and the cheapest leg into it, and one that is not loses its prize.

use crate::eval::Instance;
use crate::model::{Budget, Cost, FORBIDDEN, LeftOut, Node, Objective};
use crate::proof::Fate;

/// For the plans in which the jobs have these `fates`, and which leave out at most `slack` of those
/// that are open. If the budget runs out, it counts only the jobs so far.
pub(crate) fn entry_bound(
    instance: &Instance,
    fates: &[Fate],
    slack: LeftOut,
    budget: &Budget,
) -> Cost {
    let (legs, tariffs) = (&instance.legs, instance.legs.problem.tariffs());
    let entry = |&task: &Node| {
        let others = instance.places.iter().enumerate().filter(|&(site, _)| site != task.index());
        let leg =
            others.map(|(_, &from)| legs.least(&tariffs, from, instance.places[task]).cost).min();
        let service = instance.types.iter().map(|vehicle| instance.calls(vehicle)[task].cost).min();
        leg.filter(|&leg| leg != FORBIDDEN).unwrap_or(0) + service.unwrap_or(0)
    };
    let (mut sum, mut optional) = (0, Vec::new());
    for (place, (job, &fate)) in instance.jobs.iter().zip(fates).enumerate() {
        if budget.is_halted() {
            break;
        }
        let (entries, prize) = (job.tasks.iter().map(entry), instance.absence(place).prizes);
        let cost = if job.is_group { entries.min().unwrap_or(0) } else { entries.sum() };
        match fate {
            Fate::Served => sum += cost,
            Fate::LeftOut => sum += prize,
            Fate::Open if job.left_out().tasks > 0 => optional.push(cost),
            Fate::Open => sum += cost.min(prize),
        }
    }
    // A plan that leaves out less priority may leave out any number of tasks.
    let served =
        if slack.priority == 0 { optional.len().saturating_sub(slack.tasks as usize) } else { 0 };
    optional.sort_unstable();
    let total = sum + optional[..served].iter().sum::<Cost>();
    match instance.objective {
        Objective::Total => total,
        Objective::Longest => total / legs.problem.whole_fleet().count() as Cost,
    }
}
