//! The keywords that state a fleet, its limits and its objective.

use std::collections::HashMap;

use super::keywords::{Keywords, label, one_or_more, typed};
use crate::formats::{Calendar, Dialect, Field, Json, Times, departure};
use crate::model::{
    Ends, Error, Keys, Limits, PerStop, Place, ProblemBuilder, Quantity, Unit, Vehicle,
    check_figure, count_of, unknown_name,
};

/// Besides those of the limits.
pub(crate) const PROBLEM: &[&str] = &[
    "shipments",
    "allow_unserved",
    "max_ride",
    "apart",
    "vehicles",
    "start",
    "end",
    "open_start",
    "open_end",
    "unpaired",
    "objective",
    "revisit",
    "rounding",
    "round_to",
    "truncate_to",
    "service",
    "demand",
    "depart",
];

/// Those of the limits. `profile` is that of roads.
pub(crate) fn limits() -> Vec<&'static str> {
    Limits::KEYS.iter().copied().filter(|&key| key != "profile").collect()
}

pub(crate) fn apply(
    keywords: &Keywords,
    mut builder: ProblemBuilder,
) -> Result<ProblemBuilder, Error> {
    let names = builder.location_names();
    let has_numbers = names.iter().any(|name| name.parse::<u64>().is_ok());
    let leaves = keywords.get("depart", typed(departure))?;
    let calendar = Calendar::of(
        &keywords.values,
        leaves.and_then(|it| it.0),
        builder.context.origin.as_deref(),
    );
    builder.context.origin = calendar.origin();
    let (times, length_unit) =
        (Times { unit: builder.time_unit(), calendar }, builder.length_unit());
    let terms = Terms { names, has_numbers, unit: builder.context.unit, times, length_unit };
    if keywords.field("round_to").and(keywords.field("truncate_to")).is_some() {
        return Err(conflict("round_to", "truncate_to"));
    }
    macro_rules! set {
        ($($key:literal: $read:expr => $setter:ident),+ $(,)?) => {
            $(builder = keywords.get($key, $read)?.into_iter().fold(builder, ProblemBuilder::$setter);)+
        };
    }
    let pairing = |is_unpaired| if is_unpaired { Ends::Unpaired } else { Ends::Paired };
    set! {
        "unpaired": |it| it.flag().map(pairing) => ends,
        "objective": |it| it.keyword() => objective,
        "revisit": |it| it.flag() => revisit,
        "allow_unserved": |it| it.flag() => allow_unserved,
        "shipments": |it| it.list(|it| terms.shipment(it)) => shipments,
        "max_ride": |it| terms.times.time(it) => max_ride,
        "rounding": |it| it.flag() => rounding,
        "round_to": |it| it.number() => round_to,
        "truncate_to": |it| it.number() => truncate_to,
    }
    builder.apart =
        keywords.get("apart", |all| all.list(|it| terms.pair(it)))?.unwrap_or(builder.apart);
    let leaves = leaves.map(|it| Calendar::departure(builder.context.origin.as_deref(), it));
    builder = leaves.into_iter().fold(builder, ProblemBuilder::depart_at);
    let limits: Limits = terms.keys(|key| keywords.field(key).filter(|_| key != "profile"))?;
    builder.fleet.limits = limits.or(&builder.fleet.limits);
    builder.stops = keywords.get("stops", |it| it.list(|it| terms.stop(it)))?.or(builder.stops);
    let service = |field: Field| {
        if builder.has_durations() { terms.times.time(field) } else { terms.cost(field) }
    };
    let service = keywords.get("service", |it| terms.per_stop(it, service))?;
    terms.set_side(keywords, "start", &mut builder.fleet.starts)?;
    terms.set_side(keywords, "end", &mut builder.fleet.ends)?;
    builder = builder
        .per_stop(service, keywords.get("demand", |it| terms.per_stop(it, |it| it.number()))?);
    Ok(match keywords.get("vehicles", |it| terms.fleet(it))? {
        Some(Fleet::Count(count)) => builder.vehicles(count),
        Some(Fleet::Auto) => builder.auto_vehicles(),
        Some(Fleet::Listed(_)) if keywords.file("fleet").is_some() => {
            return Err(conflict("a list of vehicles", "fleet"));
        }
        Some(Fleet::Listed(vehicles)) => builder.vehicles(count_of(&vehicles)).fleet(vehicles),
        None => builder,
    })
}

pub(crate) fn conflict(one: &str, other: &str) -> Error {
    Error::bad_input(format!("{one} cannot be used with {other}")).fix("leave one of the two out")
}

enum Fleet {
    Count(usize),
    Auto,
    Listed(Vec<Vehicle>),
}

/// What the costs give a keyword's value to refer to.
struct Terms {
    names: Vec<String>,
    /// Whether any name is a whole number.
    has_numbers: bool,
    unit: Option<Unit>,
    times: Times,
    length_unit: Option<Unit>,
}

impl Dialect for Terms {
    fn name(&self, field: Field) -> Result<String, Error> {
        label(field)
    }

    /// A number is a name, as it is for the command. Only where no name is one, it is a row.
    fn place(&self, field: Field) -> Result<Place, Error> {
        match field.value {
            Json::Null => Ok(Place::Open),
            Json::Number(_) if !self.has_numbers => field.count().map(Place::Row),
            _ => label(field).map(Place::Named),
        }
    }

    fn cost(&self, field: Field) -> Result<f64, Error> {
        let Json::Text(text) = field.value else { return field.number() };
        let cost = text.parse().and_then(|quantity: Quantity| quantity.in_unit(self.unit));
        cost.map_err(|error| field.locate(error))
    }

    fn times(&self) -> &Times {
        &self.times
    }

    fn length_unit(&self) -> Option<Unit> {
        self.length_unit
    }
}

impl Terms {
    fn set_side(
        &self,
        keywords: &Keywords,
        side: &str,
        places: &mut Vec<Place>,
    ) -> Result<(), Error> {
        let open = format!("open_{side}");
        let given = keywords.get(side, one_or_more(|it| self.place(it)))?;
        match (keywords.get(&open, |it| it.flag())?, given) {
            (Some(true), Some(_)) => return Err(conflict(&open, side)),
            (Some(true), None) => *places = vec![Place::Open],
            (_, Some(given)) => *places = given,
            (Some(false), None) if *places == [Place::Open] => places.clear(),
            (_, None) => {}
        }
        Ok(())
    }

    /// One figure for every stop, one for each location, or some by name.
    fn per_stop(
        &self,
        field: Field,
        read: impl Fn(Field) -> Result<f64, Error>,
    ) -> Result<PerStop, Error> {
        let figure = |field: Field| {
            let figure = read(field.clone())?;
            check_figure(figure).map(|()| figure).map_err(|error| field.locate(error))
        };
        let entries = match field.value {
            Json::List(_) => return field.list(figure).map(PerStop::Each),
            Json::Object(entries) => entries,
            _ => return figure(field).map(PerStop::All),
        };
        field.clone().object()?;
        let rows: HashMap<&String, usize> = self.names.iter().zip(0..).collect();
        let mut figures = vec![0.0; self.names.len()];
        for (name, value) in entries {
            let row =
                rows.get(name).ok_or_else(|| field.locate(unknown_name(&self.names, name)))?;
            figures[*row] = figure(Field::named(name, value)).map_err(|it| field.locate(it))?;
        }
        Ok(PerStop::Each(figures))
    }

    fn fleet(&self, field: Field) -> Result<Fleet, Error> {
        match field.value {
            Json::Number(_) => field.count().map(Fleet::Count),
            Json::Text(word) if word == "auto" => Ok(Fleet::Auto),
            Json::List(_) => field.list(|it| self.vehicle(it)).map(Fleet::Listed),
            _ => Err(field.mismatch("a list of vehicles, their number, or 'auto'")),
        }
    }
}
