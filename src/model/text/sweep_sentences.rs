//! What is said of a sweep, the same on a terminal and on a page.

use super::notation::worded_bound;
use super::wording::{counted, listed};
use crate::model::{Error, ErrorKind, Plan, Status, Sweep, SweepRow};

impl SweepRow {
    pub(crate) fn status_word(&self) -> &'static str {
        match self.outline() {
            Ok(plan) if plan.status == Status::Optimal => "optimal",
            Ok(_) => "feasible",
            Err(error) if error.kind() == ErrorKind::Impossible => "impossible",
            Err(_) => "unknown",
        }
    }
}

impl Sweep {
    pub(crate) fn leaves_work_out(&self) -> bool {
        self.outlines().any(|(_, plan)| !plan.unserved.is_empty())
    }

    pub(crate) fn headings(&self) -> Vec<&'static str> {
        let [value, other] = self.objective.choose(["total", "longest"], ["longest", "total"]);
        let unserved = self.leaves_work_out().then_some("unserved");
        [value, "bound", "gap", other, "working"].into_iter().chain(unserved).collect()
    }

    /// What stands under the headings, or else why the `row` has no plan.
    pub(crate) fn cells<'a>(&self, row: &'a SweepRow) -> Result<Vec<String>, &'a Error> {
        let plan = row.outline()?;
        let unserved = self.leaves_work_out().then(|| plan.unserved.len().to_string());
        Ok(cells(plan).into_iter().chain(unserved).collect())
    }

    /// For each size, which of an unlike fleet work, and what is left out.
    pub(crate) fn particulars(&self) -> Vec<String> {
        let line = |(size, plan): (usize, &Plan)| {
            let working = plan.routes.iter().filter(|it| !it.is_idle()).map(|it| it.vehicle());
            let working = self.is_unlike.then(|| format!("uses {}", listed(working, "and")));
            let unserved = (!plan.unserved.is_empty()).then(|| {
                format!("leaves out {}", listed(plan.unserved.iter().map(|it| it.name()), "and"))
            });
            Some(format!(
                "Size {size} {}.",
                working
                    .into_iter()
                    .chain(unserved)
                    .reduce(|one, other| format!("{one}; it {other}"))?
            ))
        };
        self.outlines().filter_map(line).collect()
    }

    /// How many vehicles it takes, and with how many the value is lowest.
    pub(crate) fn conclusion(&self) -> String {
        let lower = |best: (usize, &Plan), other: (usize, &Plan)| {
            (other.1.left_out, other.1.value()) < (best.1.left_out, best.1.value())
        };
        let best =
            self.outlines().reduce(|best, other| if lower(best, other) { other } else { best });
        let (Some((fewest, _)), Some((enough, _))) = (self.outlines().next(), best) else {
            return "No size has a plan.".into();
        };
        let is_settled = |row: &SweepRow| matches!(row.status_word(), "optimal" | "impossible");
        let caveat =
            if self.rows.iter().all(is_settled) { "" } else { ", of the plans that were found" };
        let goal = self.objective.choose("total is lowest", "longest route is shortest");
        if self.outlines().any(|(_, plan)| plan.left_out.tasks > 0) {
            let [enough, whole] =
                [Some(enough), self.outlines().find(|it| it.1.left_out.tasks == 0).map(|it| it.0)]
                    .map(|size| size.map(|size| counted(size, "vehicle")));
            let enough = enough.unwrap_or_default();
            return match whole {
                Some(whole) => format!(
                    "All the work fits from {whole} on{caveat}. The {goal} then with {enough}."
                ),
                None => format!(
                    "No size does all the work{caveat}. The least is left out with {enough}.{}",
                    best.and_then(|it| it.1.fleet_needed())
                        .map(|it| format!(" {it}"))
                        .unwrap_or_default()
                ),
            };
        }
        let mut smaller = self.rows.iter().take_while(|row| row.vehicles < fewest);
        let needed = match counted(fewest, "vehicle") {
            _ if fewest == self.rows[0].vehicles => String::new(),
            fleet if smaller.all(|row| row.status_word() == "impossible") => {
                format!("It takes {fleet}. ")
            }
            fleet => format!("It takes {fleet}, unless more time finds a plan for fewer. "),
        };
        format!("{needed}The {goal} with {}{caveat}.", counted(enough, "vehicle"))
    }
}

fn cells(plan: &Plan) -> [String; 5] {
    let gap = match plan.gap_percent() {
        _ if plan.status == Status::Optimal => "optimal".into(),
        Some(percent) => percent + "%",
        None => "-".into(),
    };
    let value = plan.context.worded(plan.exact_value());
    let bound = match plan.status {
        Status::Optimal => value.clone(),
        Status::Feasible => worded_bound(plan.lower_bound, plan.context.unit),
    };
    let other = plan.solved_with.objective.choose(plan.longest, plan.total);
    let working = plan.working_vehicles().to_string();
    [value, bound, gap, plan.context.worded(other), working]
}
