//! A certificate's evidence from whole routes.

use super::Json;
use super::certificate::{index, priced};
use super::field::{Field, Object};
use crate::model::Error;
use crate::model::certificate::{Resource, RoutePrices, RouteProof, RouteStep, Tally};

pub(super) const KEYS: [&str; 4] = ["resource", "memories", "tallies", "steps"];

pub(super) fn write(proof: &RouteProof) -> impl Iterator<Item = (&'static str, Json)> {
    let places = |all: &Vec<usize>| Json::list(all.iter().copied());
    let tally = |tally: &Tally| match tally {
        Tally::Routes => "routes".into(),
        Tally::RoutesOf(kind) => Json::object([("kind", (*kind).into())]),
        Tally::Entries(leads) => Json::object([("set", places(leads))]),
    };
    let values = [
        Json::Text(name(proof.resource)),
        Json::list(proof.memories.iter().map(places)),
        Json::list(proof.tallies.iter().map(tally)),
        Json::list(proof.steps.iter().map(write_step)),
    ];
    KEYS.into_iter().zip(values)
}

fn name(resource: Resource) -> String {
    match resource {
        Resource::Time => "time".into(),
        Resource::Work => "work".into(),
        Resource::Stops => "stops".into(),
        Resource::Demand(kind) => format!("demand {kind}"),
        Resource::Pickup(kind) => format!("pickup {kind}"),
        Resource::Handled(kind) => format!("handled {kind}"),
        Resource::Cost(cap) => format!("cost {cap}"),
    }
}

fn write_step(step: &RouteStep) -> Json {
    let list = |all: &Vec<i64>| Json::list(all.iter().copied());
    match step {
        &RouteStep::Split { tally, most } => {
            Json::object([("tally", tally.into()), ("most", most.into())])
        }
        RouteStep::Close(RoutePrices { tasks, kinds, tolls, tallies }) => Json::object([
            ("tasks", list(tasks)),
            ("kinds", list(kinds)),
            ("tolls", Json::list(tolls.iter().map(list))),
            (
                "tallies",
                Json::list(tallies.iter().map(|&(tally, price)| Json::list([tally as i64, price]))),
            ),
        ]),
    }
}

pub(super) fn read(top: &Object) -> Result<RouteProof, Error> {
    Ok(RouteProof {
        resource: resource(top.required("resource")?)?,
        memories: top.required("memories")?.list(|it| it.list(index))?,
        tallies: top.required("tallies")?.list(tally)?,
        steps: top.required("steps")?.list(step)?,
    })
}

fn resource(field: Field) -> Result<Resource, Error> {
    let (mismatch, text) = (field.mismatch("a resource"), field.text()?);
    let number: i64 = text.rsplit(' ').next().and_then(|it| it.parse().ok()).unwrap_or(0);
    let loads =
        [Resource::Demand, Resource::Pickup, Resource::Handled].map(|it| it(number as usize));
    let others = [Resource::Time, Resource::Work, Resource::Stops, Resource::Cost(number)];
    loads.into_iter().chain(others).find(|&it| name(it) == text).ok_or(mismatch)
}

fn tally(field: Field) -> Result<Tally, Error> {
    if matches!(field.value, Json::Text(word) if word == "routes") {
        return Ok(Tally::Routes);
    }
    let tally = field.object()?;
    match tally.get("kind") {
        Some(_) => index(tally.only(&["kind"])?.required("kind")?).map(Tally::RoutesOf),
        None => tally.only(&["set"])?.required("set")?.list(index).map(Tally::Entries),
    }
}

fn step(field: Field) -> Result<RouteStep, Error> {
    let step = field.object()?;
    if step.get("tally").is_some() {
        let split = step.only(&["tally", "most"])?;
        return Ok(RouteStep::Split {
            tally: index(split.required("tally")?)?,
            most: index(split.required("most")?)?,
        });
    }
    let prices = step.only(&["tasks", "kinds", "tolls", "tallies"])?;
    Ok(RouteStep::Close(RoutePrices {
        tasks: prices.required("tasks")?.list(Field::whole)?,
        kinds: prices.required("kinds")?.list(Field::whole)?,
        tolls: prices.required("tolls")?.list(|it| it.list(Field::whole))?,
        tallies: prices.required("tallies")?.list(priced)?,
    }))
}
