//! The planner's page, which `web/` builds, and what only a page needs.

use serde_json::{Value, json};

use super::call::Call;
use super::reply::{Refusal, Reply};
use super::work;
use crate::formats::{all_roles, sheets as read_sheets};

pub(super) const PAGE: &str = include_str!("../../web/dist/index.html");
pub(super) const SCRIPT: &str = include_str!("../../web/dist/planner.js");
pub(super) const STYLE: &str = include_str!("../../web/dist/planner.css");

pub(super) fn roles() -> String {
    let lists = all_roles().map(|(list, roles)| {
        (list, Value::from_iter(roles.iter().map(|it| json!({"role": it.key, "help": it.help}))))
    });
    Value::from_iter(lists).to_string()
}

pub(super) fn sheets(call: &Call) -> Result<Reply, Refusal> {
    work::json(read_sheets(&call.open()?.0.problem)?)
}

/// It answers even where some rows are faulty, so that those can be pinned on it.
pub(super) fn map(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let builder = call
        .server
        .problem(&envelope, &options)
        .or_else(|error| call.server.source(&envelope, &options)?.inspect().0.ok_or(error))?;
    work::json(crate::report::ground(&builder.context))
}
