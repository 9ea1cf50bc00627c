//! The keywords that state a fleet, its limits and its objective.

use std::collections::HashMap;

use super::keywords::{Keywords, label, one_or_more, typed};
use crate::formats::{Field, Json};
use crate::model::{
    Clock, Ends, Error, Limits, PerStop, Place, ProblemBuilder, Quantity, Unit, Vehicle,
    check_figure, unknown_name,
};

pub(super) const PROBLEM: &[&str] = &[
    "vehicles",
    "start",
    "end",
    "open_start",
    "open_end",
    "unpaired",
    "objective",
    "revisit",
    "rounding",
    "min_stops",
    "max_stops",
    "max_route",
    "capacity",
    "fixed_cost",
    "service",
    "demand",
    "depart",
];

const VEHICLE: &[&str] =
    &["name", "start", "end", "min_stops", "max_stops", "max_route", "capacity", "fixed_cost"];

pub(super) fn apply(
    keywords: &Keywords,
    mut builder: ProblemBuilder,
) -> Result<ProblemBuilder, Error> {
    let names = builder.location_names();
    let has_numbers = names.iter().any(|name| name.parse::<u64>().is_ok());
    let terms = Terms { names, has_numbers, unit: builder.context.unit };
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
        "rounding": |it| it.flag() => rounding,
        "min_stops": |it| it.count() => min_stops,
        "max_stops": |it| it.count() => max_stops,
        "max_route": |it| terms.cost(it) => max_route,
        "capacity": |it| it.number() => capacity,
        "fixed_cost": |it| terms.cost(it) => fixed_cost,
        "depart": typed(|text| text.parse().map(Clock::since_midnight)) => depart_at,
    }
    terms.set_side(keywords, "start", &mut builder.fleet.starts)?;
    terms.set_side(keywords, "end", &mut builder.fleet.ends)?;
    builder = builder.per_stop(
        keywords.get("service", |it| terms.per_stop(it, |it| terms.cost(it)))?,
        keywords.get("demand", |it| terms.per_stop(it, |it| it.number()))?,
    );
    Ok(match keywords.get("vehicles", |it| terms.fleet(it))? {
        Some(Fleet::Count(count)) => builder.vehicles(count),
        Some(Fleet::Auto) => builder.auto_vehicles(),
        Some(Fleet::Listed(_)) if keywords.file("fleet").is_some() => {
            return Err(conflict("a list of vehicles", "fleet"));
        }
        Some(Fleet::Listed(vehicles)) => builder.vehicles(vehicles.len()).fleet(vehicles),
        None => builder,
    })
}

pub(super) fn conflict(one: &str, other: &str) -> Error {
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
}

impl Terms {
    /// A number is a name, as it is for the command. Only where no name is one, it is a row.
    fn place(&self, field: Field) -> Result<Place, Error> {
        match field.value {
            Json::Null => Ok(Place::Open),
            Json::Number(_) if !self.has_numbers => field.count().map(Place::Row),
            _ => label(field).map(Place::Named),
        }
    }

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

    fn cost(&self, field: Field) -> Result<f64, Error> {
        let Json::Text(text) = field.value else { return field.number() };
        let cost = text.parse().and_then(|quantity: Quantity| quantity.in_unit(self.unit));
        cost.map_err(|error| field.locate(error))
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

    fn vehicle(&self, field: Field) -> Result<Vehicle, Error> {
        let vehicle = field.object()?.only(VEHICLE)?;
        Ok(Vehicle {
            name: vehicle.optional("name", label)?,
            start: vehicle.get("start").map(|it| self.place(it)).transpose()?,
            end: vehicle.get("end").map(|it| self.place(it)).transpose()?,
            limits: Limits {
                min_stops: vehicle.optional("min_stops", |it| it.count())?,
                max_stops: vehicle.optional("max_stops", |it| it.count())?,
                max_route: vehicle.optional("max_route", |it| self.cost(it))?,
                capacity: vehicle.optional("capacity", Field::number)?,
                fixed_cost: vehicle.optional("fixed_cost", |it| self.cost(it))?,
            },
        })
    }
}
