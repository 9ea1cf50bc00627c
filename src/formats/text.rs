//! A plan for people: the routes by name, and one plain sentence.

use std::fmt;

use crate::model::wording::printable;
use crate::model::{Call, Line, Plan};

/// Routes wrap at this many characters.
const LINE_WIDTH: usize = 80;

/// The routes by name, and a last line on how far from the best the plan can be.
impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, route) in self.routes.iter().enumerate() {
            writeln!(out, "{}: {}", printable(&route.title()), self.figures(route))?;
            match self.context.shows_times() {
                true => write_timetable(out, self, index)?,
                false => write_wrapped(out, &waypoints(self, index), " ->")?,
            }
        }
        writeln!(out)?;
        for (reason, names) in self.unserved_by_reason() {
            writeln!(out, "Not served, since {}:", printable(reason))?;
            write_wrapped(out, &Vec::from_iter(names.iter().map(|it| printable(it).into())), ",")?;
        }
        self.what_changed().iter().try_for_each(|line| writeln!(out, "{}", printable(line)))?;
        let remarks = [
            self.in_all(),
            self.fleet_use(),
            self.fleet_needed(),
            self.fixed_costs(),
            self.promise(),
            self.lp_comparison(),
        ];
        for remark in remarks.into_iter().flatten() {
            writeln!(out, "{remark}")?;
        }
        out.write_str(&self.verdict())
    }
}

/// An idle round trip is at one place, and is said once.
fn identity<'a>(call: &Call<'a>) -> (usize, Option<&'a str>, Option<&'static str>) {
    (call.visit.row, call.visit.name(), call.deed())
}

/// A line for each call and break of the route at `index`, with its time of arrival.
fn write_timetable(out: &mut fmt::Formatter<'_>, plan: &Plan, index: usize) -> fmt::Result {
    let mut lines = plan.lines(index);
    lines.dedup_by(|one, other| matches!((one, other), (Line::Call(one), Line::Call(other)) if identity(one) == identity(other)));
    let said = |line: &Line| match line {
        Line::Break([_, begin, end]) => Some((begin.to_string(), format!("break until {end}"))),
        Line::Call(call) => Some((call.arrival()?.to_string(), described(plan, call))),
    };
    let lines: Vec<_> = lines.iter().filter_map(said).collect();
    let width = lines
        .iter()
        .map(|(time, _)| time.len())
        .max()
        .filter(|_| plan.context.duration_unit.is_none());
    let width = width.unwrap_or(0);
    lines.iter().try_for_each(|(time, text)| writeln!(out, "  {time:>width$}  {}", printable(text)))
}

fn described(plan: &Plan, call: &Call) -> String {
    let details = [
        call.place.map(|place| format!("at {place}")),
        (!call.via.is_empty()).then(|| format!("via {}", plan.via(call))),
        call.waits_until().map(|begin| format!("waits until {begin}")),
        plan.window(call.visit).map(|window| format!("window {window}")),
        plan.due(call.visit).map(|due| format!("due {due}")),
        plan.ride(call.visit).map(|ride| format!("ride {ride}")),
        plan.lateness(call.visit).map(|lateness| format!("late by {lateness}")),
    ];
    let details = details.into_iter().flatten().collect::<Vec<_>>().join("; ");
    if details.is_empty() { call.title() } else { format!("{} ({details})", call.title()) }
}

/// The names along the route at `index`. Those that it only passes through are in brackets.
fn waypoints(plan: &Plan, index: usize) -> Vec<String> {
    let (mut calls, mut waypoints) = (plan.calls(index), Vec::new());
    calls.dedup_by_key(|call| identity(call));
    for call in calls {
        waypoints.extend(
            call.via.iter().map(|&row| format!("({})", printable(&plan.location_names[row]))),
        );
        waypoints.push(printable(&call.title()).into_owned());
    }
    waypoints
}

/// An arrow that is the `joint` begins a new line, and a comma ends the old one.
fn write_wrapped(out: &mut fmt::Formatter<'_>, names: &[String], joint: &str) -> fmt::Result {
    let Some((first, rest)) = names.split_first() else { return Ok(()) };
    write!(out, "  {first}")?;
    let (mut width, (mark, arrow)) = (
        "  ".len() + first.chars().count(),
        joint.split_at(joint.find(' ').unwrap_or(joint.len())),
    );
    for name in rest {
        let added = joint.len() + 1 + name.chars().count();
        out.write_str(mark)?;
        if width + added > LINE_WIDTH {
            write!(out, "\n ")?;
            width = 1;
        }
        write!(out, "{arrow} {name}")?;
        width += added;
    }
    writeln!(out)
}
