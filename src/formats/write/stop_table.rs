//! The drivers' stop lists as JSON columns and rows, from which a data frame is made.

use super::stop_list::Columns;
use crate::formats::Json;
use crate::model::{Line, Plan, Role};

/// The headings name no unit, so that code which reads them holds for any costs.
pub(crate) fn stop_list_json(plan: &Plan) -> Json {
    let columns = Columns::all(plan, "");
    let mut rows = Vec::new();
    for (index, route) in plan.routes.iter().enumerate() {
        let row = |line| match line {
            Line::Call(call) => columns.row(route, &call),
            Line::Break(times) => columns.break_row(route, &times),
        };
        rows.extend(plan.lines(index).into_iter().map(|it| Json::list(row(it))));
    }
    let headings = Json::list(columns.headings.iter().map(String::as_str));
    Json::object([("columns", headings), ("data", Json::List(rows))])
}

/// What the plan does with each row of its list of stops, by the row's place among the records.
pub(crate) fn rows_json(plan: &Plan) -> Json {
    let (sites, mut rows) = (&plan.context.sites, Vec::new());
    for (index, route) in plan.routes.iter().enumerate() {
        for call in plan.calls(index) {
            let is_depot = !call.role.is_task();
            // A shipment on one row is there for its delivery.
            let is_own = call.role != Role::Pickup || sites.pickup_rows.contains_key(call.name);
            let Some(row) = sites.row_of(call.name, call.role).filter(|_| is_own && !is_depot)
            else {
                continue;
            };
            let times =
                [call.visit.arrival(), call.visit.begin(), call.visit.departure()].map(Json::from);
            let own = [
                ("row", row.into()),
                ("vehicle", route.vehicle().into()),
                ("order", call.order.into()),
            ];
            rows.push(Json::object(
                own.into_iter().chain(["arrival", "begin", "departure"].into_iter().zip(times)),
            ));
        }
    }
    for work in &plan.unserved {
        let own =
            [&sites.rows, &sites.pickup_rows].into_iter().filter_map(|rows| rows.get(work.name()));
        rows.extend(
            own.map(|&row| Json::object([("row", row.into()), ("unserved", work.reason().into())])),
        );
    }
    let seconds = plan.context.duration_unit.map(crate::model::Unit::size);
    let count = sites.rows.len() + sites.pickup_rows.len();
    Json::object([("count", count.into()), ("seconds", seconds.into()), ("rows", Json::List(rows))])
}
