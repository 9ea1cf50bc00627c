//! Google's Routes API sends one element per pair, in any order, and leaves out what is 0.

use serde_json::{Map, Value};

use super::rows::{Square, Tables, not_square};
use crate::formats::ceilings::check_table_size;
use crate::model::Error;
use crate::model::wording::quoted;

type Object = Map<String, Value>;

#[derive(Default)]
pub(super) struct Elements {
    elements: Vec<Element>,
    remarks: Vec<String>,
}

struct Element {
    pair: [usize; 2],
    /// `None` where the request's field mask left that out.
    has_route: Option<bool>,
    seconds: Option<f64>,
    metres: Option<f64>,
}

/// The client libraries save keys in snake case.
fn get<'a>(element: &'a Object, keys: [&str; 2]) -> Option<&'a Value> {
    keys.into_iter().find_map(|key| element.get(key)).filter(|value| !value.is_null())
}

const INDEXES: [[&str; 2]; 2] =
    [["originIndex", "origin_index"], ["destinationIndex", "destination_index"]];
const METRES: [&str; 2] = ["distanceMeters", "distance_meters"];

impl Elements {
    pub(super) fn fits(first: &Object) -> bool {
        let is_sole = |key: &String| ["status", "condition", "duration"].contains(&key.as_str());
        [INDEXES[0], INDEXES[1], METRES].into_iter().any(|keys| get(first, keys).is_some())
            || !first.is_empty() && first.keys().all(is_sole)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.elements.is_empty()
    }

    pub(super) fn push(&mut self, element: &Object) -> Result<(), Error> {
        let read = |keys: [&str; 2], number: fn(&Value) -> Option<f64>| {
            let malformed = |value: &Value| {
                Error::bad_input(format!("{} cannot be {}", keys[0], quoted(&value.to_string())))
                    .fix("give the reply as the service sent it")
            };
            get(element, keys)
                .map(|value| number(value).ok_or_else(|| malformed(value)))
                .transpose()
        };
        let index = |keys| {
            let index =
                read(keys, |value| value.as_f64().filter(|it| it.fract() == 0.0 && *it >= 0.0))?
                    .unwrap_or(0.0) as usize;
            check_table_size(index.saturating_add(1)).map(|_| index)
        };
        let status =
            element.get("status").filter(|it| it["code"].as_u64().is_some_and(|code| code > 0));
        self.remarks.extend(status.and_then(|it| it["message"].as_str()).map(Into::into));
        // The client libraries fill in what the request did not ask for.
        let is_unspecified = |it: &Value| it.as_str().is_some_and(|it| it.ends_with("UNSPECIFIED"));
        let exists = element.get("condition").filter(|it| *it != 0 && !is_unspecified(it));
        let exists = exists.map(|it| it == "ROUTE_EXISTS" || it == 1);
        let seconds = |value: &Value| {
            let parts =
                || Some(value["seconds"].as_f64()? + value["nanos"].as_f64().unwrap_or(0.0) / 1e9);
            let text = || value.as_str()?.strip_suffix('s')?.parse().ok();
            text().or_else(parts).filter(|it: &f64| it.is_finite())
        };
        self.elements.push(Element {
            pair: [index(INDEXES[0])?, index(INDEXES[1])?],
            has_route: status.map(|_| false).or(exists),
            seconds: read(["duration"; 2], seconds)?
                .or(read(["staticDuration", "static_duration"], seconds)?),
            metres: read(METRES, Value::as_f64)?,
        });
        Ok(())
    }

    pub(super) fn fill(self, tables: &mut Tables) -> Result<(), Error> {
        let Self { mut elements, remarks } = self;
        tables.remarks.extend(remarks);
        elements.sort_by_key(|element| element.pair);
        let [rows, size] =
            [0, 1].map(|side| elements.iter().map(|it| it.pair[side] + 1).max().unwrap_or(0));
        let fault = |[from, to]: [usize; 2], fault: &str| {
            Error::bad_input(format!("the element from {from} to {to} {fault}")).fix(
                "give one whole reply, with originIndex and destinationIndex in the request's field mask",
            )
        };
        if let Some(pair) = elements.windows(2).find(|pair| pair[0].pair == pair[1].pair) {
            return Err(fault(pair[0].pair, "comes twice"));
        } else if rows != size {
            return Err(not_square(rows, size));
        }
        let mut pairs = (0..size * size).map(|at| (at, [at / size, at % size]));
        if let Some((_, pair)) =
            pairs.find(|&(at, pair)| elements.get(at).is_none_or(|it| it.pair != pair))
        {
            return Err(fault(pair, "is missing"));
        }
        let table = |figure: fn(&Element) -> Option<f64>| {
            let cost = |element: &Element| match (element.has_route, figure(element)) {
                (Some(false), _) => Ok(f64::INFINITY),
                (_, Some(cost)) => Ok(cost),
                (Some(true), None) => Ok(0.0),
                (None, None) => Ok(if element.seconds == Some(0.0) { 0.0 } else { f64::INFINITY }),
            };
            let is_there = elements.iter().any(|it| figure(it).is_some());
            is_there.then(|| {
                let mut square = Square::new("costs", size);
                elements.chunks(size).for_each(|row| square.push(row.iter().map(cost)));
                square
            })
        };
        (tables.times, tables.distances) = (table(|it| it.seconds), table(|it| it.metres));
        Ok(())
    }
}
