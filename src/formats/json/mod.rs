//! fleetbound's own JSON: the problem, the plan and the certificate.

pub(super) mod certificate;
mod costs;
mod document;
mod field;
mod locations;
mod plan;
mod problem;
mod route_proof;
#[cfg(feature = "cli")]
pub(crate) mod schema;
#[cfg(any(test, feature = "python"))]
pub(crate) mod snapshot;
mod study;
mod sweep;
pub(super) mod terms;
mod times;
mod value;
mod visits;

pub(super) use document::{Failure, parse};
pub(super) use field::duplicate_key;
pub(super) use plan::{read as read_plan, write as write_plan};
pub(crate) use problem::Document;
pub(super) use problem::{
    is_key as is_problem_key, is_near_key, read as read_problem, read_parsed as read_parsed_problem,
};
pub(super) use sweep::row as sweep_row;
pub(crate) use value::Json;
#[cfg(feature = "cli")]
pub(crate) use {field::Field, terms::Dialect, times::Times};

/// An error for programs: its stable code, its parts, and all of it as one line.
#[cfg(feature = "cli")]
pub(crate) fn error_json(error: &crate::model::Error, code: &str) -> Json {
    let parts = ["file", "path", "cause", "fix"].into_iter().zip(error.parts().map(Json::from));
    let whole = [("code", code.into()), ("message", Json::Text(error.to_string()))];
    Json::object(whole.into_iter().chain(parts))
}

/// What a run without a result answers.
#[cfg(feature = "cli")]
pub(crate) fn failure_json(error: &crate::model::Error, code: &str) -> Json {
    let status = match error.kind() {
        crate::model::ErrorKind::Impossible => "impossible",
        crate::model::ErrorKind::NoPlanFound => "unknown",
        _ => "error",
    };
    Json::object([
        ("status", status.into()),
        ("reason", Json::Text(error.to_string())),
        ("error", error_json(error, code)),
    ])
}
