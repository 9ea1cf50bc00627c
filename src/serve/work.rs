//! The work of each route.

use hyper::StatusCode;

use super::call::Call;
use super::messages::in_keys;
use super::reply::{JSON, Refusal, Reply, whole};
use crate::formats::verdict::Verdict;
use crate::formats::write::{SquareTable, sweep_csv};
use crate::formats::{Json, Origin, read_certificate_from, read_plan_from};
use crate::load::Inspection;
use crate::model::{Error, Plan, StatedPlan, Sweep};
use crate::request::{Envelope, options, settings, vroom};
use crate::save::plan_bytes;

/// Adds `entries` to the text of a JSON object that has some.
fn extended(object: &str, entries: &[(&str, String)]) -> String {
    let more =
        String::from_iter(entries.iter().map(|(key, json)| format!(",\n  \"{key}\": {json}")));
    let unclosed = object.trim_end().strip_suffix('}').expect("it is an object");
    format!("{}{more}\n}}\n", unclosed.trim_end())
}

pub(super) fn json(text: impl ToString) -> Result<Reply, Refusal> {
    Ok(whole(StatusCode::OK, JSON, text.to_string()))
}

/// The plan in the call's format. As JSON it gains its notes, what else was asked for, and `more`.
fn written(call: &Call, plan: &Plan, more: Vec<(&str, String)>) -> Result<Vec<u8>, Error> {
    if call.format.media != JSON {
        return plan_bytes(plan, call.format.name);
    }
    let notes = plan.context.notes.iter().chain(&plan.notes).map(|it| Json::Text(in_keys(it)));
    let mut entries = vec![("notes", Json::list(notes).to_string())];
    entries.extend(plan.certificate().map(|it| ("certificate", it.to_json())));
    entries.extend((call.format.name == "view").then(|| ("view", plan.view().to_string())));
    entries.extend(more);
    Ok(extended(&plan.to_json(), &entries).into())
}

fn stated(envelope: &Envelope) -> Result<StatedPlan, Error> {
    read_plan_from(envelope.plan.as_ref().ok_or(Error::bad_input("the key 'plan' is missing"))?)
}

pub(super) fn solve(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let problem = call.server.problem(&envelope, &options)?.build()?;
    let options = options::in_units(options, &envelope.options, &problem)?;
    let plan = match &call.stream {
        Some(stream) => crate::solve::solve_in_stages(&problem, &options, |plan: &Plan| {
            if let Ok(json) = written(call, plan, Vec::new()) {
                stream.offer("plan", &json);
            }
        }),
        None => crate::solve(&problem, &options),
    };
    let plan = plan.map_err(|error| error.with_fleet_advice(&problem))?;
    Ok(whole(StatusCode::OK, call.format.media, written(call, &plan, Vec::new())?))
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
    let more = vec![("verdict", verdict.to_json().to_string()), ("breaches", breaches.to_string())];
    Ok(whole(StatusCode::OK, call.format.media, written(call, &plan, more)?))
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
    if let Some(field) = ["now", "change_cost"].iter().find_map(|it| envelope.options.field(it)) {
        let error = Error::bad_input("a sweep plans the whole day anew");
        return Err(field.locate(error.fix("leave it out, or call /v1/solve")).into());
    }
    let write: fn(&Sweep) -> Vec<u8> = match call.format.name {
        "json" | "view" => |sweep| {
            let conclusion = Json::Text(sweep.conclusion()).to_string();
            extended(&sweep.to_json(), &[("conclusion", conclusion)]).into()
        },
        "html" => |sweep| sweep.to_html().into(),
        "txt" => |sweep| sweep.to_string().into(),
        "csv" => |sweep| {
            let mut bytes = Vec::new();
            sweep_csv(sweep, &mut bytes).expect("memory takes any bytes");
            bytes
        },
        _ => {
            let error = Error::bad_input("a sweep has no such format").at("format");
            return Err(error.fix("give 'json', 'html', 'csv' or 'txt'").into());
        }
    };
    let sweep = crate::sweep(&call.server.problem(&envelope, &options)?, first..=last, &options)?;
    Ok(whole(StatusCode::OK, call.format.media, write(&sweep)))
}

pub(super) fn matrix(call: &Call) -> Result<Reply, Refusal> {
    let (envelope, options) = call.open()?;
    let problem = call.server.problem(&envelope, &options)?.build()?;
    let problem = crate::solve::with_shortest_paths(problem, &options)?;
    let mut bytes = Vec::new();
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
    let nothing = Origin::Memory(String::new(), Default::default());
    let source = settings.source.served(nothing, settings.most_tasks);
    let error =
        match vroom::answer(request, source, &[], call.options.clone(), &|it| call.fitted(it)) {
            Ok(reply) => return json(reply),
            Err(error) => error,
        };
    let fault = vroom::Fault::of(&error);
    let status = match fault {
        vroom::Fault::Input => StatusCode::BAD_REQUEST,
        _ => StatusCode::INTERNAL_SERVER_ERROR,
    };
    Ok(whole(status, JSON, vroom::failure(fault as u8, &in_keys(&error.to_string())).to_string()))
}
