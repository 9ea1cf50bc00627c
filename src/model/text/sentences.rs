//! What is said of a plan in plain words, the same on a terminal and on a page.

use super::notation::{percent_rounded_up, rounded, worded, worded_bound};
use super::wording::counted;
use crate::model::{Amount, Objective, Plan, Route, Status, Unit, Unserved};

/// "Total 2755" or "Longest route 1 h 12 min".
pub(crate) fn headline(objective: Objective, value: Amount, unit: Option<Unit>) -> String {
    let what = match unit {
        Some(Unit::Money) => objective.choose("Total in money", "Dearest route in money"),
        _ => objective.choose("Total", "Longest route"),
    };
    format!("{what} {}", worded(value, unit))
}

pub(crate) fn vehicle_title(name: &str) -> String {
    format!(
        "{}{name}",
        if name.bytes().all(|byte| byte.is_ascii_digit()) { "Vehicle " } else { "" }
    )
}

impl Route {
    /// "Vehicle 2", or its own name.
    pub(crate) fn title(&self) -> String {
        let driver = self.driver.as_ref().map(|name| format!(" ({name})")).unwrap_or_default();
        vehicle_title(&self.vehicle) + &driver
    }

    /// "12 stops" or "idle".
    pub(crate) fn work(&self) -> String {
        if self.is_idle() { "idle".into() } else { counted(self.stop_count, "stop") }
    }
}

impl Plan {
    /// "12 stops, 1 h 12 min, load 30, done at 09:12".
    pub(crate) fn figures(&self, route: &Route) -> String {
        if route.is_idle()
            && route.cost() == 0.0
            && (self.context.unit.is_some() || self.context.has_timetable)
        {
            return route.work();
        }
        let label = if self.context.unit.is_none_or(|it| it == Unit::Money) { "cost " } else { "" };
        let mut figures = format!("{}, {label}{}", route.work(), self.context.worded(route.cost));
        if route.load() > 0.0 {
            let loads = [route.load].into_iter().chain(route.further_loads.iter().copied());
            figures += &format!(", load {}", self.context.worded_loads(loads));
        }
        if let Some(distance) = route.distance {
            let label = if self.context.distance_unit.is_none() { "distance " } else { "" };
            figures += &format!(", {label}{}", worded(distance, self.context.distance_unit));
        }
        match self.span(route).filter(|_| route.duration() > Some(0.0)) {
            Some([leaves, ends]) if self.context.has_timetable => {
                figures += &format!(", from {leaves} to {ends}")
            }
            Some([_, ends]) => figures += &format!(", done at {ends}"),
            None => {}
        }
        figures
    }

    /// "Total 2755, proven optimal".
    pub(crate) fn verdict(&self) -> String {
        let quality = match self.gap_percent() {
            _ if self.status == Status::Optimal => "proven optimal".into(),
            _ if self.has_extra_routes() => format!(
                "with {} routes; no plan for {} is below {}",
                self.routes.len(),
                counted(self.solved_with.vehicles.len(), "vehicle"),
                worded_bound(self.lower_bound, self.context.unit),
            ),
            _ if self.left_out.tasks > 0 && self.gap() == Some(0.0) => {
                "the least for so much work; a plan that leaves out less may exist".into()
            }
            Some(percent) if self.left_out.tasks > 0 => {
                format!("at most {percent}% above any plan that leaves out no more")
            }
            Some(percent) => format!("at most {percent}% above the best possible"),
            None => "with no lower bound above 0 to compare it with".into(),
        };
        let value = headline(self.solved_with.objective, self.exact_value(), self.context.unit);
        format!(
            "{value}, {quality}{}",
            if self.is_conditional { " under the conditions of this re-planning" } else { "" }
        )
    }

    /// Without proof the gap is not 0, even where a float cannot tell value from bound.
    pub(crate) fn gap_percent(&self) -> Option<String> {
        self.gap().map(|gap| percent_rounded_up(gap.max(f64::EPSILON)))
    }

    /// What is proven of the fleet's size.
    pub(crate) fn fleet_needed(&self) -> Option<String> {
        let most = self
            .most_served
            .map(|most| format!("No plan can serve more than {}.", counted(most, "stop")));
        let all = if self.unserved.is_empty() { "" } else { " for all the work" };
        most.or(self
            .fewest_vehicles
            .map(|count| format!("At least {count} vehicles are needed{all}.")))
    }

    /// How much of the fleet works and, if some of it does not, why and what would change that.
    pub(crate) fn fleet_use(&self) -> Option<String> {
        let (fleet, objective) = (self.solved_with.vehicles.len(), self.solved_with.objective);
        let idle = self.routes[..fleet].iter().filter(|route| route.is_idle()).count();
        if self.solved_with.auto_vehicles {
            return Some(format!("The plan uses {}.", counted(fleet - idle, "vehicle")));
        }
        let stops = self.stop_count();
        let who = match idle {
            0 => return None,
            1 => "1 vehicle stays idle".into(),
            _ => format!("{idle} vehicles stay idle"),
        };
        let goal = objective.choose("lower the total", "shorten the longest route");
        let why = match self.status {
            _ if !self.unserved.is_empty() || self.is_conditional => {
                return Some(format!("{who}."));
            }
            _ if stops == 0 => return Some(format!("{who}: there is no stop to visit.")),
            _ if stops < fleet => {
                let stops = counted(stops, "stop");
                return Some(format!(
                    "{who}: the fleet has only {stops} to share. -k sets its size."
                ));
            }
            _ if self.by_paper => "the paper's algorithm left no stop for them".into(),
            Status::Optimal => format!("using more would not {goal}"),
            Status::Feasible => format!("no way was found to {goal} by using more"),
        };
        let balance = objective.choose(", and --objective longest shares the work", "");
        Some(format!("{who}: {why}.\n--min-stops 1 gives every vehicle a stop{balance}."))
    }

    /// Why the routes' costs do not add up to the total.
    pub(crate) fn fixed_costs(&self) -> Option<String> {
        let sum = self.routes.iter().map(|route| route.fixed_cost).reduce(Amount::plus)?;
        let parts =
            [(Some(sum), "fixed costs"), (self.lost_prizes, "lost prizes")].map(|(sum, what)| {
                sum.filter(|sum| sum.to_f64() > 0.0)
                    .map(|sum| format!("{} of {what}", self.context.worded(sum)))
            });
        let parts =
            parts.into_iter().flatten().reduce(|one, other| format!("{one} and {other}"))?;
        Some(format!("The total includes {parts}."))
    }

    /// The names of the work that is left out, by its reason.
    pub(crate) fn unserved_by_reason(&self) -> Vec<(&str, Vec<String>)> {
        let mut reasons = Vec::<(&str, Vec<String>)>::new();
        for Unserved { name, reason, .. } in &self.unserved {
            let (reason, remedy) = reason.split_once("; it fits ").unwrap_or((reason, ""));
            let name =
                if remedy.is_empty() { name.clone() } else { format!("{name} (fits {remedy})") };
            match reasons.iter_mut().find(|(known, _)| *known == reason) {
                Some((_, names)) => names.push(name),
                None => reasons.push((reason, vec![name])),
            }
        }
        reasons
    }

    pub(crate) fn promise(&self) -> Option<String> {
        let guarantee = self.guarantee.as_ref()?;
        let against = if guarantee.against_lp { "the LP bound" } else { "the optimum" };
        let routes = guarantee.most_routes.filter(|&most| most > self.solved_with.vehicles.len());
        Some(format!(
            "Guarantee ({}): at most {} times {against}{}.",
            guarantee.algorithm,
            guarantee.factor.amount(),
            routes.map(|most| format!(", with at most {most} routes")).unwrap_or_default(),
        ))
    }

    /// The paper's LP (1), and how the plan compares with it.
    pub(crate) fn lp_comparison(&self) -> Option<String> {
        let shown = |bound: f64| match self.context.unit {
            Some(_) => worded_bound(Amount::Real(bound), self.context.unit),
            None => rounded(bound),
        };
        let (lp, share) = self.lp.zip(self.lp_share())?;
        let mut sentence = format!("The LP bound is {}", shown(lp));
        if share < lp {
            sentence += &format!(" in total, or {} for each vehicle", shown(share));
        }
        if let Some(ratio) = self.lp_ratio() {
            let value = self.solved_with.objective.choose("total", "longest route");
            sentence += &format!(", and the {value} is {ratio:.3} times that");
        }
        Some(sentence + ".")
    }
}
