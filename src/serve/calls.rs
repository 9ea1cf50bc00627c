//! The work of each route.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use hyper::StatusCode;
use tokio::sync::mpsc::Sender;

use super::Server;
use super::messages::in_keys;
use super::reply::{JSON, Refusal, Reply, whole};
use crate::formats::verdict::Verdict;
use crate::formats::write::SquareTable;
use crate::formats::{Json, read_certificate_from, read_plan_from};
use crate::load::Inspection;
use crate::model::wording::{listed, quoted};
use crate::model::{Error, Options, Plan, StatedPlan};
use crate::request::{Envelope, option_keys, options, settings, vroom};
use crate::save::plan_bytes;

/// Each format of a plan, with its media type.
pub(super) const FORMATS: &[(&str, &str)] = &[
    ("json", JSON),
    ("view", JSON),
    ("html", "text/html; charset=utf-8"),
    ("csv", "text/csv; charset=utf-8"),
    ("xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
    ("geojson", "application/geo+json"),
    ("gpx", "application/gpx+xml"),
    ("txt", "text/plain; charset=utf-8"),
    ("sol", "text/plain; charset=utf-8"),
    ("tour", "text/plain; charset=utf-8"),
];
/// Between two lines of progress.
const PROGRESS_EVERY: Duration = Duration::from_millis(100);
/// A run without a limit ends by then, as the command's does.
const USUAL_CAP: Duration = Duration::from_secs(30);

pub(super) struct Call {
    pub(super) server: Arc<Server>,
    body: Vec<u8>,
    format: (&'static str, &'static str),
    streams: bool,
    /// The clock and the cancel flag.
    options: Options,
    lines: Sender<String>,
}

/// One of a stream.
pub(super) fn line(key: &str, json: &str) -> String {
    format!("{{\"{key}\": {}}}\n", json.replace('\n', ""))
}

/// Adds `entries` to the text of a JSON object that has some.
pub(super) fn extended(object: &str, entries: &[(&str, String)]) -> String {
    let more =
        String::from_iter(entries.iter().map(|(key, json)| format!(",\n  \"{key}\": {json}")));
    format!("{}{more}\n}}\n", object.trim_end().trim_end_matches('}').trim_end())
}

pub(super) fn json(text: impl ToString) -> Result<Reply, Refusal> {
    Ok(whole(StatusCode::OK, JSON, text.to_string()))
}

impl Call {
    pub(super) fn new(
        server: Arc<Server>,
        (query, body): (&str, Vec<u8>),
        cancel: Arc<AtomicBool>,
        lines: Sender<String>,
    ) -> Result<Self, Error> {
        let given =
            |key: &str| query.split('&').find_map(|it| it.strip_prefix(key)?.strip_prefix('='));
        let format = FORMATS.iter().find(|it| it.0 == given("format").unwrap_or("json"));
        let unknown = || {
            Error::bad_input("there is no such format")
                .at("format")
                .fix(format!("give {}", listed(FORMATS.iter().map(|it| quoted(it.0)), "or")))
        };
        let (format, streams) = (*format.ok_or_else(unknown)?, given("stream") == Some("true"));
        if streams && format.1 != JSON {
            return Err(Error::bad_input("a stream is of JSON")
                .at("format")
                .fix("leave out one of the two"));
        }
        let options = Options { started: Some(Instant::now()), ..Options::new() }.cancel_on(cancel);
        Ok(Self { server, body, format, streams, options, lines })
    }

    pub(super) fn streams(&self) -> bool {
        self.streams
    }

    pub(super) fn lines(&self) -> Sender<String> {
        self.lines.clone()
    }

    /// Within the server's limits. By default, the runs of the moment share the cores.
    fn fitted(&self, options: Options) -> Options {
        let (settings, cores) =
            (&self.server.settings, std::thread::available_parallelism().map_or(1, usize::from));
        let share =
            (cores / (settings.runs - self.server.running.available_permits()).max(1)).max(1);
        let time_limit = options
            .time_limit
            .or(options.iterations.map(|_| settings.most_time))
            .map(|it| it.min(settings.most_time));
        let time_cap = Some(options.time_cap.unwrap_or(USUAL_CAP).min(settings.most_time));
        Options {
            threads: Some(options.threads.map_or(share, |it| it.min(cores))),
            time_limit,
            time_cap,
            ..options
        }
    }

    pub(super) fn open(&self) -> Result<(Envelope, Options), Error> {
        let envelope = Envelope::read(&self.body, &option_keys())?;
        let options = options::read(&envelope.options, self.options.clone(), envelope.initial()?)?;
        let (lines, last) = (self.lines.clone(), Mutex::new(None::<Instant>));
        let tell = move |now: crate::Progress| {
            let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
            // The rest of the buffer is for plans.
            if last.is_none_or(|it| it.elapsed() >= PROGRESS_EVERY)
                && 2 * lines.capacity() > lines.max_capacity()
            {
                let entries =
                    [("value", now.value.into()), ("lower_bound", now.lower_bound.into())];
                (*last, _) = (
                    Some(Instant::now()),
                    lines.try_send(line("progress", &Json::object(entries).to_string())),
                );
            }
        };
        Ok((envelope, self.fitted(if self.streams { options.on_progress(tell) } else { options })))
    }

    fn written(&self, plan: &Plan, more: Vec<(&str, String)>) -> Result<Vec<u8>, Error> {
        if self.format.1 != JSON {
            return plan_bytes(plan, self.format.0);
        }
        let notes = Json::list(
            plan.context.notes.iter().chain(&plan.notes).map(|it| Json::Text(in_keys(it))),
        );
        let certificate = plan.certificate().map(|it| ("certificate", it.to_json()));
        let view = (self.format.0 == "view").then(|| ("view", plan.view().to_string()));
        Ok(extended(
            &plan.to_json(),
            &Vec::from_iter(
                [("notes", notes.to_string())]
                    .into_iter()
                    .chain(certificate)
                    .chain(view)
                    .chain(more),
            ),
        )
        .into())
    }
}

fn stated(envelope: &Envelope) -> Result<StatedPlan, Error> {
    read_plan_from(envelope.plan.as_ref().ok_or(Error::bad_input("the key 'plan' is missing"))?)
}

pub(super) fn solve(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let problem = call.server.problem(&envelope, &options)?.build()?;
    let options = options::in_units(options, &envelope.options, &problem)?;
    let tell = |plan: &Plan| {
        drop(
            call.written(plan, Vec::new())
                .map(|it| call.lines.try_send(line("plan", &String::from_utf8_lossy(&it)))),
        )
    };
    let plan = if call.streams {
        crate::solve::solve_in_stages(&problem, &options, tell)
    } else {
        crate::solve(&problem, &options)
    };
    Ok(whole(
        StatusCode::OK,
        call.format.1,
        call.written(&plan.map_err(|it| it.with_fleet_advice(&problem))?, Vec::new())?,
    ))
}

pub(super) fn verify(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let (plan, certificate) =
        (stated(&envelope)?, envelope.certificate.as_ref().map(read_certificate_from).transpose()?);
    let problem = call.server.problem(&envelope, &options)?.defaults_from(&plan).build()?;
    json(Verdict::new(&problem, &plan, certificate.as_ref()).to_json())
}

pub(super) fn price(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let (stated, problem) =
        (stated(&envelope)?, call.server.problem(&envelope, &options)?.build()?);
    let mut plan = crate::solve::priced(&problem, &stated)?;
    // Breaks are placed anew, so it is the priced plan that is judged.
    let stated = StatedPlan::from(&plan);
    let verdict = Verdict::new(&problem, &stated, None);
    let breaches = Json::list(verdict.breaches().into_iter().map(Json::Text));
    plan.notes.extend(verdict.breaches());
    Ok(whole(
        StatusCode::OK,
        call.format.1,
        call.written(
            &plan,
            vec![("verdict", verdict.to_json().to_string()), ("breaches", breaches.to_string())],
        )?,
    ))
}

pub(super) fn sweep(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let sizes = envelope
        .options
        .get("sizes", |it| it.list(|it| it.count()))?
        .and_then(|it| <[usize; 2]>::try_from(it).ok());
    let sizes = sizes.filter(|it| it[1] <= call.server.settings.most_tasks);
    let [first, last] = sizes.ok_or(
        Error::bad_input("a sweep needs the least and the largest size of the fleet")
            .at("options.sizes")
            .fix("give a pair such as [1, 8]"),
    )?;
    let sweep = crate::sweep(&call.server.problem(&envelope, &options)?, first..=last, &options)?;
    match call.format {
        ("html", media) => Ok(whole(StatusCode::OK, media, sweep.to_html())),
        _ => json(extended(
            &sweep.to_json(),
            &[("conclusion", Json::Text(sweep.conclusion()).to_string())],
        )),
    }
}

pub(super) fn matrix(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let (problem, mut bytes) = (call.server.problem(&envelope, &options)?.build()?, Vec::new());
    SquareTable::of(&problem)?.json(&mut bytes).expect("memory takes any bytes");
    Ok(whole(StatusCode::OK, JSON, bytes))
}

pub(super) fn inspect(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let finish = |builder| call.server.sized(settings::apply(&envelope.options, builder)?);
    json(Inspection::new(call.server.source(&envelope, &options)?, finish).reworded(in_keys).json())
}

pub(super) fn vroom(call: &Call) -> Result<Reply, Refusal> {
    let settings = &call.server.settings;
    let request = crate::formats::vroom::Request::read(&call.body)?;
    let source = settings
        .source
        .served(crate::formats::Origin::Memory(String::new(), Arc::default()), settings.most_tasks);
    vroom::answer(request, (source, &[]), call.options.clone(), |it| call.fitted(it)).map_or_else(
        |(fault, error)| {
            let status = if let vroom::Fault::Input = fault {
                StatusCode::BAD_REQUEST
            } else {
                StatusCode::INTERNAL_SERVER_ERROR
            };
            Ok(whole(
                status,
                JSON,
                vroom::failure(fault as u8, &in_keys(&error.to_string())).to_string(),
            ))
        },
        json,
    )
}
