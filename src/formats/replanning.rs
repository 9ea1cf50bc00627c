//! The conditions of a re-planning as people type them, which need the problem's units.

use super::{Calendar, departure};
use crate::model::{Error, Options, Problem, Quantity};

/// Each is a number in the problem's own unit, or text such as `5 min`, `09:30` or `2027-01-04 09:30`.
pub(crate) fn typed_conditions(
    mut options: Options,
    problem: &Problem,
    [change_cost, now]: [Option<&str>; 2],
) -> Result<Options, Error> {
    let context = &problem.context;
    let cost = |text: &str| text.parse::<Quantity>()?.in_unit(context.unit);
    options.change_cost = change_cost.map(cost).transpose().map_err(|it| it.at("--change-cost"))?;
    let time = |text: &str| match (text.parse::<f64>(), departure(text), context.duration_unit) {
        (Ok(time), ..) => Ok(time),
        (_, Ok(moment), Some(unit)) => {
            let time =
                Calendar::departure(context.origin.as_deref(), moment).as_secs_f64() / unit.size();
            // A night shift that began before midnight goes on after it.
            let (day, hours) =
                (86_400.0 / unit.size(), || problem.vehicles.iter().map(|it| problem.hours(it)));
            let is_tomorrow = moment.0.is_none()
                && hours().all(|it| it.opens > Some(time))
                && hours().any(|it| it.closes >= Some(time + day));
            Ok(if is_tomorrow { time + day } else { time })
        }
        _ => text.parse::<Quantity>()?.as_time(context.duration_unit),
    };
    options.now = now.map(time).transpose().map_err(|it| it.at("--now"))?;
    Ok(options)
}
