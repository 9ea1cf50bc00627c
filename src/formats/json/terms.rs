//! Vehicles, tasks and their keys, as a problem, a plan's record and Python's keywords all state them.

use super::Json;
use super::field::{Field, Object};
use super::times::Times;
use crate::model::wording::quoted;
use crate::model::{
    Break, Error, Keys, Limits, Loads, PerStop, Place, Quantity, Rates, Reload, RestRule, Shipment,
    Slot, Stop, Terms, Unit, Vehicle, Window, check_figure,
};

/// Besides those of the limits.
pub(super) const VEHICLE_KEYS: [&str; 5] = ["name", "driver", "start", "end", "count"];

/// How one way in spells the values in which they differ.
pub(crate) trait Dialect {
    fn name(&self, field: Field) -> Result<String, Error>;

    fn place(&self, field: Field) -> Result<Place, Error>;

    fn cost(&self, field: Field) -> Result<f64, Error>;

    fn times(&self) -> &Times;

    fn length_unit(&self) -> Option<Unit>;

    /// `get` gives the value of a key. Figures are checked once their owner has a name.
    fn keys<'a, K: Keys>(&self, get: impl Fn(&str) -> Option<Field<'a>>) -> Result<K, Error> {
        let (mut keys, times) = (K::default(), self.times());
        for (key, slot) in keys.slots() {
            let Some(field) = get(key).filter(|field| !matches!(field.value, Json::Null)) else {
                continue;
            };
            match slot {
                Slot::Count(count) => *count = Some(field.count()?),
                Slot::Load(loads) => *loads = read_loads(field)?,
                Slot::Cost(cost) => *cost = Some(self.cost(field)?),
                Slot::Length(length) => *length = Some(self.length(field)?),
                Slot::Time(time) => *time = Some(times.time(field)?),
                Slot::Opening(time) => *time = Some(times.moment(field, false)?),
                Slot::Closing(time) => *time = Some(times.moment(field, true)?),
                Slot::Factor(factor) => *factor = Some(field.number()?),
                Slot::Span(span) => *span = times.window(field)?,
                Slot::Spans(spans) => *spans = Some(times.windows(field)?),
                Slot::Flag(flag) => *flag = Some(field.flag()?),
                Slot::Name(name) => *name = Some(self.label(field)?),
                Slot::Names(names) => *names = Some(field.list(|it| self.label(it))?),
                Slot::Rates(rates) => *rates = Some(read_rates(field)?),
                Slot::Breaks(breaks) => *breaks = Some(field.list(|it| read_break(times, it))?),
                Slot::Reload(reload) => *reload = Some(self.reload(field)?),
                Slot::Rest(rest) => *rest = Some(read_rest(times, field)?),
                Slot::Extras(extras) => {
                    let object = field.object()?;
                    let each = object.entries().iter().map(|(skill, _)| {
                        Ok((skill.clone(), times.time(object.required(skill)?)?))
                    });
                    *extras = Some(each.collect::<Result<_, Error>>()?);
                }
            }
        }
        Ok(keys)
    }

    /// Text, or a number that stands for it.
    fn label(&self, field: Field) -> Result<String, Error> {
        if let Json::Number(number) = field.value {
            Ok(number.to_string())
        } else {
            self.name(field)
        }
    }

    /// Two labels of cargo.
    fn pair(&self, field: Field) -> Result<[String; 2], Error> {
        field
            .clone()
            .list(|it| self.label(it))?
            .try_into()
            .map_err(|_| field.mismatch("two labels of cargo"))
    }

    fn length(&self, field: Field) -> Result<f64, Error> {
        let (Json::Text(text), unit @ Some(_)) = (field.value, self.length_unit()) else {
            return field.number();
        };
        text.parse().and_then(|it: Quantity| it.in_unit(unit)).map_err(|error| field.locate(error))
    }

    fn reload(&self, field: Field) -> Result<Reload, Error> {
        let reload = field.object()?.only(&["at", "service", "most"])?;
        let places = |field: Field| match field.value {
            Json::List(_) => field.list(|it| self.place(it)),
            _ => self.place(field).map(|only| vec![only]),
        };
        Ok(Reload {
            at: reload.optional("at", places)?.unwrap_or_default(),
            service: reload.optional("service", |it| self.times().time(it))?,
            most: reload.optional("most", |it| it.count())?,
        })
    }

    /// An object with a name, its `own` keys and those that are `known`. An error names it.
    fn named<'a, T>(
        &self,
        field: Field<'a>,
        [own, known]: [&[&str]; 2],
        read: impl FnOnce(Object<'a>, Option<String>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let object = field.object()?;
        let name = object.optional("name", |it| self.name(it))?;
        let of = |error: Error| name.iter().fold(error, |error, name| error.of(&quoted(name)));
        object
            .only(&[own, known].concat())
            .and_then(|object| read(object, name.clone()).map_err(of))
    }

    fn vehicle(&self, field: Field) -> Result<Vehicle, Error> {
        let vehicle = field.object()?.only(&[&VEHICLE_KEYS, Limits::KEYS].concat())?;
        Ok(Vehicle {
            name: vehicle.optional("name", |it| self.name(it))?,
            driver: vehicle.optional("driver", |it| self.name(it))?,
            start: vehicle.get("start").map(|it| self.place(it)).transpose()?,
            end: vehicle.get("end").map(|it| self.place(it)).transpose()?,
            count: vehicle.optional("count", |it| it.count())?,
            family: None,
            limits: self.keys(|key| vehicle.get(key))?,
        })
    }

    fn stop(&self, field: Field) -> Result<Stop, Error> {
        self.named(field, [&["name", "at"], Terms::OF_STOP], |stop, name| {
            Ok(Stop {
                at: self.place(stop.required("at")?)?,
                name,
                terms: self.keys(|key| stop.get(key))?,
            })
        })
    }

    fn shipment(&self, field: Field) -> Result<Shipment, Error> {
        self.named(
            field,
            [&["name", "pickup", "delivery"], Terms::OF_SHIPMENT],
            |shipment, name| {
                let end = |key: &str| {
                    let end = shipment
                        .required(key)?
                        .object()?
                        .only(&[&["at"], Terms::OF_END].concat())?;
                    Ok::<_, Error>(Stop {
                        terms: self.keys(|key| end.get(key))?,
                        ..Stop::at(self.place(end.required("at")?)?)
                    })
                };
                let terms = self.keys(|key| shipment.get(key).filter(|_| key != "pickup"))?;
                Ok(Shipment { name, pickup: end("pickup")?, delivery: end("delivery")?, terms })
            },
        )
    }
}

/// `None` for an empty list. `null` in a list is no limit.
pub(super) fn read_loads(field: Field) -> Result<Option<Loads>, Error> {
    let load = |field: Field| {
        if let Json::Null = field.value { Ok(f64::INFINITY) } else { field.number() }
    };
    match field.value {
        Json::List(items) => Ok(Some(Loads(field.list(load)?)).filter(|_| !items.is_empty())),
        _ => field.number().map(|load| Some(load.into())),
    }
}

fn read_rates(field: Field) -> Result<Rates, Error> {
    let rates = field.object()?.only(&Rates::KEYS)?;
    let [cost, distance, service, duration] = Rates::KEYS.map(|key| rates.optional(key, figure));
    Ok(Rates { cost: cost?, distance: distance?, service: service?, duration: duration? })
}

fn read_break(times: &Times, field: Field) -> Result<Break, Error> {
    let pause = field.object()?.only(&["duration", "windows", "max_load", "always"])?;
    Ok(Break {
        duration: times.time(pause.required("duration")?)?,
        windows: times.windows(pause.required("windows")?)?,
        max_load: pause.optional("max_load", read_loads)?.flatten(),
        always: pause.optional("always", Field::flag)?.unwrap_or(false),
    })
}

fn read_rest(times: &Times, field: Field) -> Result<RestRule, Error> {
    let rest = field.object()?.only(&RestRule::KEYS)?;
    Ok(RestRule {
        after_driving: rest.optional("after_driving", |it| times.time(it))?,
        after_working: rest.optional("after_working", |it| times.time(it))?,
        duration: times.time(rest.required("duration")?)?,
        ..RestRule::default()
    })
}

/// That of a JSON file.
#[derive(Default)]
pub(super) struct InJson {
    pub(super) times: Times,
    pub(super) length_unit: Option<Unit>,
}

impl Dialect for InJson {
    fn name(&self, field: Field) -> Result<String, Error> {
        field.text()
    }

    fn place(&self, field: Field) -> Result<Place, Error> {
        match field.value {
            Json::Null => Ok(Place::Open),
            Json::Text(name) => Ok(name.as_str().into()),
            _ => field
                .count()
                .map(Place::Row)
                .map_err(|_| field.mismatch("a row number from 0, a name or null")),
        }
    }

    fn cost(&self, field: Field) -> Result<f64, Error> {
        figure(field)
    }

    fn times(&self) -> &Times {
        &self.times
    }

    fn length_unit(&self) -> Option<Unit> {
        self.length_unit
    }
}

/// A plain number for one kind.
pub(super) fn write_loads<T: Into<Json>>(loads: impl IntoIterator<Item = T>) -> Json {
    let mut loads: Vec<Json> = loads.into_iter().map(Into::into).collect();
    if loads.len() == 1 { loads.remove(0) } else { Json::List(loads) }
}

/// Only those that are given.
pub(in crate::formats) fn write_limits(limits: &Limits) -> Vec<(&'static str, Json)> {
    let span = |it: &Window| Json::list([it.opens, it.closes]);
    let given = |entries: Vec<(&str, Json)>| {
        Json::object(entries.into_iter().filter(|it| !matches!(it.1, Json::Null)))
    };
    let each_load = |it: &Loads| write_loads(it.0.iter().map(|&it| it.is_finite().then_some(it)));
    let value = |slot: Slot| match slot {
        Slot::Rest(rest) => rest.map(|it| {
            given(
                RestRule::KEYS
                    .into_iter()
                    .zip([it.after_driving, it.after_working, Some(it.duration)].map(Json::from))
                    .collect(),
            )
        }),
        Slot::Extras(_) => None,
        Slot::Count(count) => count.map(Json::from),
        Slot::Load(loads) => loads.as_ref().map(each_load),
        Slot::Cost(it)
        | Slot::Length(it)
        | Slot::Time(it)
        | Slot::Opening(it)
        | Slot::Closing(it)
        | Slot::Factor(it) => it.map(Json::from),
        Slot::Span(window) => window.as_ref().map(span),
        Slot::Spans(windows) => windows.take().map(|it| Json::list(it.iter().map(span))),
        Slot::Flag(flag) => flag.map(Json::from),
        Slot::Name(name) => name.take().map(Json::Text),
        Slot::Names(names) => names.take().map(|it| Json::list(it.into_iter().map(Json::Text))),
        Slot::Rates(rates) => {
            rates.map(|it| given(Rates::KEYS.into_iter().zip(it.each().map(Json::from)).collect()))
        }
        Slot::Breaks(breaks) => breaks.take().map(|all| {
            let each = |it: &Break| {
                given(vec![
                    ("duration", it.duration.into()),
                    ("windows", Json::list(it.windows.iter().map(span))),
                    ("max_load", it.max_load.as_ref().map(each_load).into()),
                    ("always", it.always.then_some(true).into()),
                ])
            };
            Json::list(all.iter().map(each))
        }),
        Slot::Reload(reload) => reload.take().map(|it| {
            let at = Json::list(limits.reload_places().map(|place| place.index()));
            given(vec![("at", at), ("service", it.service.into()), ("most", it.most.into())])
        }),
    };
    limits.clone().slots().into_iter().filter_map(|(key, slot)| Some((key, value(slot)?))).collect()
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

pub(super) fn figure(field: Field) -> Result<f64, Error> {
    let Json::Number(amount) = field.value else { return Err(field.mismatch("a number")) };
    check_figure(amount.to_f64()).map_err(|error| field.locate(error))?;
    Ok(amount.to_f64())
}
