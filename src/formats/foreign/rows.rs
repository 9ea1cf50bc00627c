//! The tables of a reply, row by row. A fault in one counts only if that table is the one chosen.

use std::collections::BTreeSet;
use std::fmt;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Deserialize, Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::{Map, Value};

use crate::formats::ceilings::check_table_size;
use crate::model::wording::{counted, quoted};
use crate::model::{Costs, CostsBuilder, Error};

/// An item of a list. Google wraps each row's cells in an object.
pub(super) enum Row {
    Cells(Vec<Value>),
    Object(Map<String, Value>),
}

impl<'de> Deserialize<'de> for Row {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyRow)
    }
}

struct AnyRow;

impl<'de> Visitor<'de> for AnyRow {
    type Value = Row;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a row of costs, such as [0, 4]")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Row, A::Error> {
        let mut cells = Vec::new();
        while let Some(cell) = items.next_element()? {
            cells.push(cell);
            check_table_size(cells.len()).map_err(A::Error::custom)?;
        }
        Ok(Row::Cells(cells))
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<Row, A::Error> {
        let mut object = Map::deserialize(MapAccessDeserializer::new(entries))?;
        Ok(match object.get_mut("elements") {
            Some(Value::Array(cells)) => Row::Cells(std::mem::take(cells)),
            _ => Row::Object(object),
        })
    }
}

/// One table so far.
pub(super) struct Square {
    key: String,
    costs: Result<CostsBuilder, Error>,
    rows: usize,
    width: usize,
    pub(super) no_routes: usize,
    pub(super) largest_on_diagonal: f64,
}

impl Square {
    pub(super) fn new(key: &str, width: usize) -> Self {
        let costs = Ok(CostsBuilder::new(width));
        Self { key: key.into(), costs, rows: 0, width, no_routes: 0, largest_on_diagonal: 0.0 }
    }

    /// Infinity is a pair with no route.
    pub(super) fn push(&mut self, mut row: impl ExactSizeIterator<Item = Result<f64, Error>>) {
        let (from, key) = (self.rows, &self.key);
        self.rows += 1;
        let Ok(costs) = &mut self.costs else { return };
        let pushed = match row.len() {
            length if length != self.width => {
                let cause = format!(
                    "the row has {}, but the first row has {}",
                    counted(length, "cost"),
                    self.width
                );
                Err(Error::bad_input(cause)
                    .at(format!("{key}[{from}]"))
                    .fix("give each row one cost per location"))
            }
            _ if from >= self.width => Ok(()),
            length => (0..length).zip(&mut row).try_for_each(|(to, cost)| {
                let pushed = cost.and_then(|cost| {
                    // A service's rounding can make the cost between places at one spot negative.
                    let cost =
                        if (-1.0..0.0).contains(&cost) && !key.is_empty() { 0.0 } else { cost };
                    self.no_routes += usize::from(cost.is_infinite() && from != to);
                    if from == to && cost.is_finite() {
                        self.largest_on_diagonal = self.largest_on_diagonal.max(cost);
                    }
                    costs.push(cost)
                });
                pushed.map_err(|error| error.at(format!("{key}[{from}][{to}]")))
            }),
        };
        if let Err(error) = pushed {
            self.costs = Err(error);
        }
    }

    pub(super) fn finish(self) -> Result<Costs, Error> {
        let costs = self.costs?;
        if self.rows == self.width {
            return Ok(costs.finish());
        }
        let error = not_square(self.rows, self.width);
        Err(if self.key.is_empty() { error } else { error.at(self.key) })
    }
}

pub(super) fn not_square(rows: usize, columns: usize) -> Error {
    let (rows, columns) = (counted(rows, "origin"), counted(columns, "destination"));
    Error::bad_input(format!("the table is not square: it has {rows} and {columns}"))
        .fix("give every place as both an origin and a destination")
}

#[derive(Default)]
pub(super) struct Tables {
    pub(super) times: Option<Square>,
    pub(super) distances: Option<Square>,
    /// Of no known measure: GraphHopper's weights, or a bare list of rows.
    pub(super) others: Option<Square>,
    pub(super) is_bare: bool,
    pub(super) has_traffic: bool,
    /// What the service says of the pairs with no route.
    pub(super) remarks: BTreeSet<String>,
}

impl Tables {
    pub(super) fn push(&mut self, key: &str, index: usize, cells: &[Value]) -> Result<(), Error> {
        check_table_size((index + 1).max(cells.len()))?;
        let fill = |table: &mut Option<Square>, cost: &dyn Fn(&Value) -> Result<f64, Error>| {
            let table = match index {
                0 => table.insert(Square::new(key, cells.len())),
                _ => table.get_or_insert_with(|| Square::new(key, cells.len())),
            };
            table.push(cells.iter().map(cost));
        };
        match key {
            "durations" | "times" => fill(&mut self.times, &number),
            "distances" => fill(&mut self.distances, &number),
            "weights" if self.times.is_none() => fill(&mut self.others, &number),
            "" => {
                self.is_bare = true;
                fill(&mut self.others, &number);
            }
            "rows" | "sources_to_targets" => {
                let statuses = cells.iter().filter_map(|cell| cell["status"].as_str());
                self.remarks.extend(statuses.filter(|status| *status != "OK").map(Into::into));
                self.has_traffic |= cells.iter().any(|it| it["duration_in_traffic"].is_object());
                let times = ["duration_in_traffic", "duration", "time"];
                fill(&mut self.times, &|cell| entry(cell, &times));
                fill(&mut self.distances, &|cell| entry(cell, &["distance"]));
                let is_misplaced = |(to, cell): (usize, &Value)| {
                    [("from_index", index), ("to_index", to)]
                        .iter()
                        .any(|(key, own)| cell.get(key).is_some_and(|it| it != own))
                };
                if cells.iter().enumerate().any(is_misplaced) {
                    return Err(Error::bad_input(
                        "from_index and to_index do not follow the rows and columns",
                    )
                    .fix("give the reply as the service sent it"));
                }
            }
            _ => {}
        }
        Ok(())
    }
}

fn number(cell: &Value) -> Result<f64, Error> {
    cell.as_f64().or(cell.is_null().then_some(f64::INFINITY)).ok_or_else(|| {
        Error::bad_input(format!(
            "expected a number, or null for no way, found {}",
            quoted(&cell.to_string())
        ))
    })
}

/// The first of `keys` in a cell of Valhalla's or of Google's Distance Matrix.
fn entry(cell: &Value, keys: &[&str]) -> Result<f64, Error> {
    match (cell["status"].as_str(), keys.iter().find_map(|key| cell.get(key))) {
        (Some(status), _) if status != "OK" => Ok(f64::INFINITY),
        (_, Some(value)) => number(value.get("value").unwrap_or(value)),
        _ => Err(Error::bad_input(format!("the element has no {}", keys[keys.len() - 1]))),
    }
}
