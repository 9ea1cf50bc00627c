//! Answers a request in VROOM's format.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use crate::formats::vroom::{Request, check, reply};
use crate::load::Source;
use crate::model::{Error, ErrorKind, Options};
use crate::proof::verify;
use crate::roads::Watch;

/// By effort, the seconds after which a run with no limit ends at the latest.
const SECONDS: [f64; 6] = [0.0, 0.5, 1.0, 3.0, 10.0, 30.0];

/// VROOM's `code`.
#[derive(Clone, Copy)]
pub(crate) enum Fault {
    Internal = 1,
    Input = 2,
    Routing = 3,
}

pub(crate) fn failure(code: u8, message: &str) -> Value {
    json!({"code": code, "error": message})
}

/// `routers` has a server's URL by profile, before the `source`'s roads. `fit` lays a server's limits
/// over the options.
pub(crate) fn answer(
    request: Request,
    (source, routers): (Source, &[(String, String)]),
    options: Options,
    fit: impl Fn(Options) -> Options,
) -> Result<Value, (Fault, Error)> {
    let fault = |error: Error| match error.kind() {
        ErrorKind::Internal => (Fault::Internal, error),
        _ if error.parts()[1].is_some_and(|place| place.starts_with(crate::load::ROUTING)) => {
            (Fault::Routing, error)
        }
        _ => (Fault::Input, error),
    };
    let seconds = |seconds: f64| {
        Duration::try_from_secs_f64(seconds)
            .map_err(|_| fault(Error::bad_input("the limit must be 0 or more")))
    };
    let (own, started) = (request.options.clone(), std::time::Instant::now());
    let time_cap = Some(seconds(SECONDS[own.x.unwrap_or(5).min(5)])?);
    let mut options = fit(Options {
        time_limit: own.l.map(seconds).transpose()?,
        time_cap,
        threads: own.t.filter(|&it| it > 0),
        ..options
    });
    let source =
        source.watched_by(Watch::new(&Options { time_limit: None, ..options.clone() }, None));
    let (day, builder) = source.vroom_day(request, routers).map_err(fault)?;
    let (loading, mut notes) = (started.elapsed(), builder.notes.clone());
    let (routes, plan) = if own.c == Some(true) {
        (check::routes(&day).map_err(fault)?, None)
    } else {
        let problem = builder.build().map_err(fault)?;
        if let Some(steps) = day.steps().map_err(fault)? {
            verify(&problem, &steps).map_err(|error| (Fault::Input, error.at("the steps")))?;
            options.initial = Some(Arc::new(steps));
        }
        let plan = crate::solve(&problem, &options).map_err(fault)?;
        notes.extend_from_slice(plan.notes());
        (reply::routes_of(&day, &plan), Some(plan))
    };
    let solving = started.elapsed();
    let mut answer = reply::write(&day, &routes);
    let times =
        [loading, solving - loading, started.elapsed() - solving].map(|it| it.as_millis() as u64);
    answer["summary"]["computing_times"] =
        json!({"loading": times[0], "solving": times[1], "routing": times[2]});
    let quality = plan.map(|it| json!({"lower_bound": it.lower_bound().floor(), "gap": it.gap(), "optimal": it.status() == crate::Status::Optimal}));
    answer["fleetbound"] = quality.unwrap_or(json!({}));
    answer["fleetbound"]["notes"] = notes.into();
    Ok(answer)
}
