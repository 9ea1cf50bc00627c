//! The keys for limits, which a problem, a vehicle and a plan's record share.

use super::Json;
use super::field::{Field, Object};
use crate::model::{Error, Limits, PerStop, check_figure};

pub(super) const KEYS: [&str; 5] =
    ["min_stops", "max_stops", "max_route", "capacity", "fixed_cost"];

pub(super) fn read(object: &Object) -> Result<Limits, Error> {
    Ok(Limits {
        min_stops: object.optional("min_stops", |stops| stops.count())?,
        max_stops: object.optional("max_stops", |stops| stops.count())?,
        max_route: object.optional("max_route", figure)?,
        capacity: object.optional("capacity", figure)?,
        fixed_cost: object.optional("fixed_cost", figure)?,
    })
}

/// Only those that are given.
pub(super) fn write(limits: Limits) -> impl Iterator<Item = (&'static str, Json)> {
    let counts = [limits.min_stops, limits.max_stops].map(|count| count.map(Json::from));
    let figures = [limits.max_route, limits.capacity, limits.fixed_cost];
    let values = counts.into_iter().chain(figures.map(|figure| figure.map(Json::from)));
    KEYS.into_iter().zip(values).filter_map(|(key, value)| Some((key, value?)))
}

pub(super) fn read_per_stop(field: Field) -> Result<PerStop, Error> {
    match field.value {
        Json::List(_) => field.list(figure).map(PerStop::Each),
        Json::Number(_) => figure(field).map(PerStop::All),
        _ => Err(field.mismatch("a number for every stop, or a list of one per location")),
    }
}

pub(super) fn write_per_stop(figures: &PerStop) -> Json {
    match figures {
        PerStop::All(figure) => (*figure).into(),
        PerStop::Each(figures) => Json::list(figures.iter().copied()),
    }
}

fn figure(field: Field) -> Result<f64, Error> {
    let Json::Number(amount) = field.value else { return Err(field.mismatch("a number")) };
    check_figure(amount.to_f64()).map_err(|error| field.locate(error))?;
    Ok(amount.to_f64())
}
