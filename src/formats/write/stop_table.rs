//! The drivers' stop lists as JSON columns and rows, from which a data frame is made.

use super::stop_list::{Columns, Entry};
use crate::formats::Json;
use crate::model::{Line, Plan};

/// The headings name no unit, so that code which reads them holds for any costs.
pub(crate) fn stop_list_json(plan: &Plan) -> Json {
    let columns = Columns::new(plan, "").with_the_lists_own(plan).with_positions(plan);
    let cell = |entry: Entry| match entry {
        Entry::Number(amount) | Entry::Cost(amount) => amount.into(),
        Entry::Text(_) | Entry::Time(_) => Json::Text(entry.text()),
    };
    let mut rows = Vec::new();
    for (index, route) in plan.routes.iter().enumerate() {
        let row = |line| match line {
            Line::Call(call) => columns.row(route, &call),
            Line::Break(times) => columns.break_row(route, &times),
        };
        rows.extend(
            plan.lines(index).into_iter().map(|it| Json::list(row(it).into_iter().map(cell))),
        );
    }
    let headings = Json::list(columns.headings.iter().map(String::as_str));
    Json::object([("columns", headings), ("data", Json::List(rows))])
}
