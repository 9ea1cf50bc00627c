//! Vehicles, stops and limits, as a problem, a plan's record and Python's keywords all state them.

use super::Json;
use super::field::{Field, Object};
use crate::model::{
    Error, Limits, PerStop, Place, Quantity, Rates, Slot, Stop, Unit, Vehicle, Window, check_figure,
};

/// Besides those of the limits.
pub(super) const VEHICLE_KEYS: [&str; 4] = ["name", "start", "end", "count"];
pub(super) const STOP_KEYS: [&str; 5] = ["name", "at", "service", "demand", "windows"];

/// How one way in spells the values in which they differ.
pub(crate) trait Dialect {
    fn name(&self, field: Field) -> Result<String, Error>;

    fn place(&self, field: Field) -> Result<Place, Error>;

    fn cost(&self, field: Field) -> Result<f64, Error>;

    fn load(&self, field: Field) -> Result<f64, Error>;

    fn time_unit(&self) -> Option<Unit>;

    /// `get` gives the value of a key.
    fn limits<'a>(&self, get: impl Fn(&str) -> Option<Field<'a>>) -> Result<Limits, Error> {
        let mut limits = Limits::default();
        for (key, slot) in limits.slots() {
            let Some(field) = get(key).filter(|field| !matches!(field.value, Json::Null)) else {
                continue;
            };
            match slot {
                Slot::Count(count) => *count = Some(field.count()?),
                Slot::Load(load) => *load = Some(self.load(field)?),
                Slot::Cost(cost) => *cost = Some(self.cost(field)?),
                Slot::Time(time) => *time = Some(self.time(field)?),
                Slot::Span(span) => *span = self.window(field)?,
                Slot::Flag(flag) => *flag = Some(field.flag()?),
                Slot::Rates(rates) => {
                    let service =
                        field.object()?.only(&["service"])?.optional("service", figure)?;
                    *rates = service.map(|_| Rates { service });
                }
            }
        }
        Ok(limits)
    }

    fn vehicle(&self, field: Field) -> Result<Vehicle, Error> {
        let vehicle = field.object()?.only(&[&VEHICLE_KEYS[..], &Limits::KEYS].concat())?;
        Ok(Vehicle {
            name: vehicle.optional("name", |it| self.name(it))?,
            start: vehicle.get("start").map(|it| self.place(it)).transpose()?,
            end: vehicle.get("end").map(|it| self.place(it)).transpose()?,
            count: vehicle.optional("count", |it| it.count())?,
            limits: self.limits(|key| vehicle.get(key))?,
        })
    }

    /// Its figures are checked once it has a name.
    fn stop(&self, field: Field) -> Result<Stop, Error> {
        let stop = field.object()?.only(&STOP_KEYS)?;
        let window = |field: Field| match field.clone().list(|it| self.window(it))?[..] {
            [] => Ok(None),
            [only] => Ok(only),
            _ => Err(field.locate(
                Error::bad_input("a stop can have only one window")
                    .fix("keep the one that suits best"),
            )),
        };
        Ok(Stop {
            at: self.place(stop.required("at")?)?,
            name: stop.optional("name", |it| self.name(it))?,
            service: stop.optional("service", |it| self.time(it))?,
            demand: stop.optional("demand", Field::number)?,
            window: stop.optional("windows", window)?.flatten(),
        })
    }

    /// A number, or where the unit is known text such as `25 min`, `08:00` or `01:30+1`.
    fn time(&self, field: Field) -> Result<f64, Error> {
        let Json::Text(text) = field.value else { return field.number() };
        let on_day = text
            .rsplit_once('+')
            .and_then(|(clock, days)| Some((clock, days.trim().parse::<u16>().ok()?)));
        let (text, days) = on_day.filter(|_| is_clock(&field)).unwrap_or((text, 0));
        let quantity = text
            .parse::<Quantity>()
            .map_err(|_| field.mismatch("a time, such as 480, 25 min or 08:00"))?;
        let time = quantity.as_time(self.time_unit()).map_err(|error| field.locate(error))?;
        Ok(time + f64::from(days) * self.day())
    }

    /// In the unit of the times.
    fn day(&self) -> f64 {
        24.0 * Unit::Hours.size() / self.time_unit().map_or(1.0, Unit::size)
    }

    /// `None` for an empty list. Two times of day, of which the second is the earlier, span midnight.
    fn window(&self, field: Field) -> Result<Option<Window>, Error> {
        let misfit = || field.mismatch("a pair of times, such as [480, 570]");
        let sides = field.clone().list(Ok).map_err(|_| misfit())?;
        let time = |side: &Field| {
            (!matches!(side.value, Json::Null)).then(|| self.time(side.clone())).transpose()
        };
        let [first, second] = &sides[..] else {
            return if sides.is_empty() { Ok(None) } else { Err(misfit()) };
        };
        let (opens, closes) = (time(first)?, time(second)?);
        let spans_midnight = is_clock(first) && is_clock(second) && closes < opens;
        Ok(Some(Window {
            opens,
            closes: closes.map(|it| if spans_midnight { it + self.day() } else { it }),
        }))
    }
}

fn is_clock(field: &Field) -> bool {
    matches!(field.value, Json::Text(text) if text.contains(':'))
}

/// That of a JSON file, with the unit of its travel times.
#[derive(Default)]
pub(super) struct InJson(pub(super) Option<Unit>);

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

    fn load(&self, field: Field) -> Result<f64, Error> {
        figure(field)
    }

    fn time_unit(&self) -> Option<Unit> {
        self.0
    }
}

impl InJson {
    pub(super) fn limits_in(&self, object: &Object) -> Result<Limits, Error> {
        self.limits(|key| object.get(key))
    }
}

/// Only those that are given.
pub(in crate::formats) fn write_limits(mut limits: Limits) -> Vec<(&'static str, Json)> {
    let value = |slot: Slot| match slot {
        Slot::Count(count) => count.map(Json::from),
        Slot::Load(figure) | Slot::Cost(figure) | Slot::Time(figure) => figure.map(Json::from),
        Slot::Span(span) => span.map(|it| Json::list([it.opens, it.closes])),
        Slot::Flag(flag) => flag.map(Json::from),
        Slot::Rates(rates) => rates.map(|it| Json::object([("service", it.service.into())])),
    };
    limits.slots().into_iter().filter_map(|(key, slot)| Some((key, value(slot)?))).collect()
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
