//! A plan for people: the routes by name, and one plain sentence.

use std::fmt;

use crate::model::wording::printable;
use crate::model::{Call, Plan};

/// Routes wrap at this many characters.
const LINE_WIDTH: usize = 80;

/// The routes by name, and a last line on how far from the best the plan can be.
impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, route) in self.routes.iter().enumerate() {
            writeln!(out, "{}: {}", printable(&route.title()), self.figures(route))?;
            match self.context.shows_times() {
                true => write_timetable(out, self, index)?,
                false => write_wrapped(out, &waypoints(self, index))?,
            }
        }
        writeln!(out)?;
        let remarks = [self.fleet_use(), self.fixed_costs(), self.promise(), self.lp_comparison()];
        for remark in remarks.into_iter().flatten() {
            writeln!(out, "{remark}")?;
        }
        out.write_str(&self.verdict())
    }
}

/// A line for each call of the route at `index`, with its time of arrival.
fn write_timetable(out: &mut fmt::Formatter<'_>, plan: &Plan, index: usize) -> fmt::Result {
    let mut calls = plan.calls(index);
    calls.dedup_by_key(|call| (call.visit.row, call.visit.name()));
    calls.retain(|call| call.times.is_some());
    let time = |call: &Call| call.arrival().map(|time| time.to_string()).unwrap_or_default();
    let width = calls
        .iter()
        .map(|call| time(call).len())
        .max()
        .filter(|_| plan.context.duration_unit.is_none());
    for call in &calls {
        let details = [
            call.place.map(|place| format!("at {place}")),
            (!call.via.is_empty()).then(|| format!("via {}", plan.via(call))),
            call.waits_until().map(|begin| format!("waits until {begin}")),
            plan.window(call.visit).map(|window| format!("window {window}")),
        ];
        let details = details.into_iter().flatten().collect::<Vec<_>>().join("; ");
        let details = if details.is_empty() { details } else { format!(" ({details})") };
        writeln!(
            out,
            "  {:>1$}  {2}{3}",
            time(call),
            width.unwrap_or(0),
            printable(call.name),
            printable(&details)
        )?;
    }
    Ok(())
}

/// The names along the route at `index`. Those that it only passes through are in brackets.
fn waypoints(plan: &Plan, index: usize) -> Vec<String> {
    let (mut calls, mut waypoints) = (plan.calls(index), Vec::new());
    calls.dedup_by_key(|call| (call.visit.row, call.visit.name()));
    for call in calls {
        waypoints.extend(
            call.via.iter().map(|&row| format!("({})", printable(&plan.location_names[row]))),
        );
        waypoints.push(printable(call.name).into_owned());
    }
    waypoints
}

fn write_wrapped(out: &mut fmt::Formatter<'_>, waypoints: &[String]) -> fmt::Result {
    let Some((first, rest)) = waypoints.split_first() else { return Ok(()) };
    write!(out, "  {first}")?;
    let mut width = "  ".len() + first.chars().count();
    for name in rest {
        let added = " -> ".len() + name.chars().count();
        if width + added > LINE_WIDTH {
            write!(out, "\n ")?;
            width = 1;
        }
        write!(out, " -> {name}")?;
        width += added;
    }
    writeln!(out)
}
