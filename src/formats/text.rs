//! A plan for people: the routes by name, and one plain sentence.

use std::fmt;

use crate::model::wording::printable;
use crate::model::{Plan, Route};

/// Routes wrap at this many characters.
const LINE_WIDTH: usize = 80;

/// The routes by name, and a last line on how far from the best the plan can be.
impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, route) in self.routes.iter().enumerate() {
            writeln!(out, "{}: {}", printable(&route.title()), self.figures(route))?;
            match self.context.departure {
                Some(_) => write_timetable(out, self, index)?,
                None => write_wrapped(out, &waypoints(self, route))?,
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
    calls.dedup_by_key(|call| call.visit.row);
    for call in calls {
        let time = call.arrival.map(|time| time.to_string()).unwrap_or_default();
        let via =
            if call.via.is_empty() { "".into() } else { format!(" (via {})", plan.via(&call)) };
        writeln!(out, "  {time}  {}{}", printable(call.name), printable(&via))?;
    }
    Ok(())
}

/// The names along a route. Those that it only passes through are in brackets.
fn waypoints(plan: &Plan, route: &Route) -> Vec<String> {
    let mut path = route.path.iter().peekable();
    let name = |row: &usize| match (path.next_if_eq(&row), printable(&plan.location_names[*row])) {
        (Some(_), name) => name.into_owned(),
        (None, name) => format!("({name})"),
    };
    let mut waypoints: Vec<_> = route.walk().unwrap_or(&route.path).iter().map(name).collect();
    waypoints.dedup();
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
