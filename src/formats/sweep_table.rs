//! A sweep for people: a table, and a sentence on how many vehicles it takes.

use std::fmt;

use super::keyword::Keyword;
use crate::model::notation::worded_bound;
use crate::model::wording::counted;
use crate::model::{ErrorKind, Plan, Status, Sweep, SweepRow};

impl SweepRow {
    pub(crate) fn status_word(&self) -> &'static str {
        match self.plan() {
            Ok(plan) => plan.status.word(),
            Err(error) if error.kind() == ErrorKind::Impossible => "impossible",
            Err(_) => "unknown",
        }
    }
}

/// A line for each size, and a last one on the fewest vehicles that will do.
impl fmt::Display for Sweep {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [value, other] = self.objective.choose(["total", "longest"], ["longest", "total"]);
        let heading = [value, "bound", "gap", other, "working"].map(String::from);
        let lines: Vec<_> = self.rows.iter().map(|row| row.plan().map(cells)).collect();
        let width = |column: usize| {
            lines
                .iter()
                .flatten()
                .chain([&heading])
                .map(|cells| cells[column].len())
                .max()
                .unwrap_or(0)
        };
        let aligned = |cells: &[String; 5]| -> String {
            (0..).zip(cells).map(|(column, cell)| format!("  {cell:>0$}", width(column))).collect()
        };
        writeln!(out, "vehicles{}", aligned(&heading))?;
        for (row, line) in self.rows.iter().zip(&lines) {
            match line {
                Ok(cells) => writeln!(out, "{:>8}{}", row.vehicles, aligned(cells))?,
                Err(reason) => {
                    writeln!(out, "{:>8}  {}: {reason}", row.vehicles, row.status_word())?
                }
            }
        }
        write!(out, "\n{}", conclusion(self))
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

fn conclusion(sweep: &Sweep) -> String {
    let lower = |best: (usize, &Plan), other: (usize, &Plan)| other.1.value() < best.1.value();
    let best = sweep.plans().reduce(|best, other| if lower(best, other) { other } else { best });
    let (Some((fewest, _)), Some((enough, _))) = (sweep.plans().next(), best) else {
        return "No size has a plan.".into();
    };
    let mut smaller = sweep.rows.iter().take_while(|row| row.vehicles < fewest);
    let needed = match counted(fewest, "vehicle") {
        _ if fewest == sweep.rows[0].vehicles => String::new(),
        fleet if smaller.all(|row| row.status_word() == "impossible") => {
            format!("It takes {fleet}. ")
        }
        fleet => format!("It takes {fleet}, unless more time finds a plan for fewer. "),
    };
    let goal = sweep.objective.choose("total is lowest", "longest route is shortest");
    let is_settled = |row: &SweepRow| matches!(row.status_word(), "optimal" | "impossible");
    let caveat =
        if sweep.rows.iter().all(is_settled) { "" } else { ", of the plans that were found" };
    format!("{needed}The {goal} with {}{caveat}.", counted(enough, "vehicle"))
}
