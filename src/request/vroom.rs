//! Answers a request in VROOM's format.

use std::sync::Arc;
use std::time::Duration;

use serde_json::{Value, json};

use crate::formats::vroom::{Request, check, reply};
use crate::load::{ROUTING, Source};
use crate::model::{Error, ErrorKind, Options, Status};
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

impl Fault {
    pub(crate) fn of(error: &Error) -> Self {
        let [_, place, ..] = error.parts();
        match error.kind() {
            ErrorKind::Internal => Self::Internal,
            _ if place.is_some_and(|place| place.starts_with(ROUTING)) => Self::Routing,
            _ => Self::Input,
        }
    }
}

pub(crate) fn failure(code: u8, message: &str) -> Value {
    json!({"code": code, "error": message})
}

/// `routers` has a server's URL by profile, before the `source`'s roads. `fit` lays a server's limits
/// over the options.
pub(crate) fn answer(
    request: Request,
    source: Source,
    routers: &[(String, String)],
    options: Options,
    fit: &dyn Fn(Options) -> Options,
) -> Result<Value, Error> {
    let seconds = |seconds: f64| {
        Duration::try_from_secs_f64(seconds)
            .map_err(|_| Error::bad_input("the limit must be 0 or more"))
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
    let (day, builder) = source.vroom_day(request, routers)?;
    let (loading, mut notes) = (started.elapsed(), builder.notes.clone());
    let (routes, plan) = if own.c == Some(true) {
        (check::routes(&day)?, None)
    } else {
        let problem = builder.build()?;
        if let Some(steps) = day.steps()? {
            verify(&problem, &steps).map_err(|error| error.at("the steps"))?;
            options.initial = Some(Arc::new(steps));
        }
        let plan = crate::solve(&problem, &options)?;
        notes.extend_from_slice(plan.notes());
        (reply::routes_of(&day, &plan), Some(plan))
    };
    let solving = started.elapsed();
    let mut answer = reply::write(&day, &routes);
    let times =
        [loading, solving - loading, started.elapsed() - solving].map(|it| it.as_millis() as u64);
    answer["summary"]["computing_times"] =
        json!({"loading": times[0], "solving": times[1], "routing": times[2]});
    if let Some(plan) = plan {
        let (bound, is_optimal) = (plan.lower_bound().floor(), plan.status() == Status::Optimal);
        answer["fleetbound"] =
            json!({"lower_bound": bound, "gap": plan.gap(), "optimal": is_optimal});
    }
    answer["fleetbound"]["notes"] = notes.into();
    Ok(answer)
}
