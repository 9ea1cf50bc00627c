//! Writes a sweep: one row for each size of the fleet.

use super::Json;
use crate::formats::keyword::Keyword;
use crate::model::{Sweep, SweepRow};

const VERSION: usize = 1;

impl Sweep {
    /// The rows as JSON, without their routes.
    pub fn to_json(&self) -> String {
        let mut entries =
            vec![("version", VERSION.into()), ("objective", self.objective.word().into())];
        entries.extend(self.unit.map(|unit| ("unit", unit.word().into())));
        let whole = |own: &SweepRow| {
            let plan = own.outline().ok();
            let working = plan.map(|it| {
                Json::list(it.routes.iter().filter(|it| !it.is_idle()).map(|it| it.vehicle()))
            });
            let unserved = plan.map(|it| Json::list(it.unserved.iter().map(|it| it.name())));
            let names = [
                (self.is_unlike, "working_names", working),
                (self.leaves_work_out(), "unserved_names", unserved),
            ];
            let names =
                names.into_iter().filter(|it| it.0).map(|(_, key, names)| (key, names.into()));
            Json::object(row(self, own).into_iter().chain(names))
        };
        entries.push(("rows", Json::list(self.rows.iter().map(whole))));
        entries.push(("seconds", ((self.seconds * 1e6).round() / 1e6).into()));
        Json::object(entries).to_string()
    }
}

/// Every row has the same keys, so that it loads as a table.
pub(in crate::formats) fn row(sweep: &Sweep, row: &SweepRow) -> Vec<(&'static str, Json)> {
    let (plan, reason) = (row.outline().ok(), row.outline().err().map(ToString::to_string));
    let mut entries = vec![
        ("vehicles", row.vehicles.into()),
        ("status", row.status_word().into()),
        ("value", plan.map(|plan| plan.exact_value()).into()),
        ("lower_bound", plan.map(|plan| plan.lower_bound).into()),
        ("gap", plan.and_then(|plan| plan.gap()).into()),
        ("total", plan.map(|plan| plan.total).into()),
        ("longest", plan.map(|plan| plan.longest).into()),
        ("working", plan.map(|plan| plan.working_vehicles()).into()),
        ("reason", reason.as_deref().into()),
    ];
    entries.extend(
        sweep.leaves_work_out().then(|| ("unserved", plan.map(|plan| plan.unserved.len()).into())),
    );
    entries
}
