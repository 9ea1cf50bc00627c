//! A plan for people: the routes by name, and one plain sentence.

use std::fmt;

use crate::model::wording::{counted, printable};
use crate::model::{Amount, Objective, Plan, Route, Status};

/// Routes wrap at this many characters.
const LINE_WIDTH: usize = 80;

/// How many digits are shown of a cost that is not exact.
const SIGNIFICANT_DIGITS: i32 = 7;

/// The routes by name, and a last line on how far from the best the plan can be.
impl fmt::Display for Plan {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for route in &self.routes {
            let is_number = route.vehicle.bytes().all(|byte| byte.is_ascii_digit());
            let title = if is_number { "Vehicle " } else { "" };
            let work =
                if route.is_idle() { "idle".into() } else { counted(route.stop_count, "stop") };
            writeln!(
                out,
                "{title}{}: {work}, cost {}",
                printable(&route.vehicle),
                amount(route.cost)
            )?;
            write_wrapped(out, &waypoints(self, route))?;
        }
        writeln!(out)?;
        for remark in [why_idle(self), promise(self)].into_iter().flatten() {
            writeln!(out, "{remark}")?;
        }
        write!(
            out,
            "{}, {}",
            headline(self.solved_with.objective, self.exact_value()),
            quality(self)
        )
    }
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

fn why_idle(plan: &Plan) -> Option<String> {
    let fleet = plan.solved_with.vehicles.len();
    let idle = plan.routes[..fleet].iter().filter(|route| route.is_idle()).count();
    let stops: usize = plan.routes.iter().map(|route| route.stop_count).sum();
    let who = match idle {
        0 => return None,
        1 => "1 vehicle stays idle".into(),
        _ => format!("{idle} vehicles stay idle"),
    };
    let goal = plan.solved_with.objective.choose("lower the total", "shorten the longest route");
    let why = match plan.status {
        _ if stops == 0 => return Some(format!("{who}: there is no stop to visit.")),
        _ if stops < fleet => {
            let stops = counted(stops, "stop");
            return Some(format!("{who}: the fleet has only {stops} to share. -k sets its size."));
        }
        _ if plan.by_paper => "the paper's algorithm left no stop for them".into(),
        Status::Optimal => format!("using more would not {goal}"),
        Status::Feasible => format!("no way was found to {goal} by using more"),
    };
    let balance =
        plan.solved_with.objective.choose(", and --objective longest shares the work", "");
    Some(format!("{who}: {why}.\n--min-stops 1 gives every vehicle a stop{balance}."))
}

fn promise(plan: &Plan) -> Option<String> {
    let guarantee = plan.guarantee.as_ref()?;
    let against = if guarantee.against_lp { "the LP bound" } else { "the optimum" };
    Some(format!(
        "Guarantee ({}): at most {} times {against}.",
        guarantee.algorithm, guarantee.factor
    ))
}

/// "Total 2755" or "Longest route 649".
pub(crate) fn headline(objective: Objective, value: Amount) -> String {
    format!("{} {}", objective.choose("Total", "Longest route"), amount(value))
}

fn quality(plan: &Plan) -> String {
    match plan.gap() {
        _ if plan.status == Status::Optimal => "proven optimal".into(),
        _ if plan.has_extra_routes() => format!(
            "with {} routes; no plan for {} is below {}",
            plan.routes.len(),
            counted(plan.solved_with.vehicles.len(), "vehicle"),
            plan.lower_bound,
        ),
        // Without proof the gap is not 0, even where a float cannot tell value from bound.
        Some(gap) => format!(
            "at most {}% above the best possible",
            percent_rounded_up(gap.max(f64::EPSILON))
        ),
        None => "with no lower bound above 0 to compare it with".into(),
    }
}

/// A gap in percent, to one decimal, or two if it is small. Rounding down would claim too much.
pub(crate) fn percent_rounded_up(gap: f64) -> String {
    let steps_per_percent = if gap < 0.01 { 100.0 } else { 10.0 };
    // The shave keeps a gap of exactly 7% from becoming 7.1% through the error of its float.
    let steps = (gap * 100.0 * steps_per_percent * (1.0 - 4.0 * f64::EPSILON)).ceil();
    (steps / steps_per_percent).to_string()
}

fn amount(amount: Amount) -> String {
    match amount {
        Amount::Exact { .. } => amount.to_string(),
        Amount::Real(value) => rounded(value),
    }
}

/// `value` without the digits that nobody reads. Its whole part stays.
pub(crate) fn rounded(value: f64) -> String {
    let whole_digits = if value > 0.0 { value.log10().floor() as i32 + 1 } else { 0 };
    match usize::try_from(SIGNIFICANT_DIGITS - whole_digits) {
        Ok(decimals @ 1..) => {
            format!("{value:.decimals$}").trim_end_matches('0').trim_end_matches('.').into()
        }
        _ => format!("{value:.0}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_are_rounded_up() {
        let gaps = [0.0, 1e-12, 0.00123, 0.04001, 0.07, 2.5];
        assert_eq!(gaps.map(percent_rounded_up), ["0", "0.01", "0.13", "4.1", "7", "250"]);
    }

    #[test]
    fn real_costs_keep_seven_digits() {
        let values = [0.0, 1.0 / 3.0, 12177.183746, 1200.0, 123456780.4];
        assert_eq!(values.map(rounded), ["0", "0.3333333", "12177.18", "1200", "123456780"]);
    }
}
