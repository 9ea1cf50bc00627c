//! The drivers' stop lists as JSON columns and rows, from which a data frame is made.

use super::stop_list::{Columns, Entry};
use crate::formats::Json;
use crate::model::Plan;

/// The headings name no unit, so that code which reads them holds for any costs.
pub(crate) fn stop_list_json(plan: &Plan) -> Json {
    let columns = Columns::new(plan, "").with_the_lists_own(plan).with_positions(plan);
    let cell = |entry: Entry| match entry {
        Entry::Number(amount) | Entry::Cost(amount) => amount.into(),
        Entry::Text(_) | Entry::Time(_) => Json::Text(entry.text()),
    };
    let mut rows = Vec::new();
    for (index, route) in plan.routes.iter().enumerate() {
        let row = |call| Json::list(columns.row(route, &call).into_iter().map(cell));
        rows.extend(plan.calls(index).into_iter().map(row));
    }
    let headings = Json::list(columns.headings.iter().map(String::as_str));
    Json::object([("columns", headings), ("data", Json::List(rows))])
}
