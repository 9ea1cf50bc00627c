//! Turns GeoJSON features, or plain objects, into the rows of a list.

use std::collections::HashMap;

use serde_json::Value;

use crate::formats::ceilings::check_place_count;
use crate::formats::lists::is_coordinate;
use crate::formats::table::{Cell, Heading, MOST_LIST_COLUMNS, SparseRow, Table};
use crate::model::Error;
use crate::model::wording::{counted, quoted};

/// Datums in degrees that lie within a metre or two of it, by their OGC names and EPSG numbers.
const AS_WGS_84: [&str; 16] = [
    "CRS84", "CRS84h", "CRS83", "4326", "4979", "4258", "4937", "4269", "6318", "4617", "4283",
    "7844", "4674", "4167", "6668", "4490",
];

pub(in crate::formats) struct Records {
    /// Of the list.
    key: &'static str,
    /// The column of each property. The first two columns are a feature's point.
    columns: HashMap<String, usize>,
    rows: Vec<SparseRow>,
    has_points: bool,
    lines: usize,
}

fn cell(value: &Value) -> Cell<'static> {
    match value {
        Value::Null => Cell::EMPTY,
        Value::String(text) => Cell::Text(text.trim().to_owned().into()),
        Value::Array(items) if items.iter().all(Value::is_string) => {
            Cell::Text(Vec::from_iter(items.iter().filter_map(Value::as_str)).join("; ").into())
        }
        // A long id would lose digits as a float.
        other => other
            .as_f64()
            .filter(|it| it.abs() < 1e15)
            .map_or_else(|| Cell::Text(other.to_string().into()), Cell::Number),
    }
}

impl Records {
    pub(in crate::formats) fn new(key: &'static str) -> Self {
        Self { key, columns: HashMap::new(), rows: Vec::new(), has_points: false, lines: 0 }
    }

    pub(in crate::formats) fn push(&mut self, index: usize, record: Value) -> Result<(), Error> {
        check_place_count(index + 1)?;
        let is_feature = !self.key.is_empty() || record["type"] == "Feature";
        let mut cells = Vec::new();
        if is_feature {
            let Some(point) = point(&record["geometry"])? else {
                self.lines += 1;
                return Ok(());
            };
            cells.extend(point.into_iter().map(Cell::Number).enumerate());
            self.has_points = true;
        }
        let properties = if is_feature { &record["properties"] } else { &record };
        let id = record.get("id").filter(|_| properties.get("id").is_none()).map(|id| ("id", id));
        let entries =
            properties.as_object().into_iter().flatten().map(|(key, value)| (key.as_str(), value));
        for (key, value) in entries.chain(id) {
            let next = self.columns.len() + 2;
            let column = match self.columns.get(key) {
                Some(&column) => column,
                None if is_feature && is_coordinate(&Heading::new(&Cell::Text(key.into()))) => {
                    continue;
                }
                None if next < MOST_LIST_COLUMNS => *self.columns.entry(key.into()).or_insert(next),
                None => {
                    return Err(Error::bad_input(format!(
                        "there are more than {MOST_LIST_COLUMNS} properties"
                    )));
                }
            };
            cells.extend(Some((column, cell(value))).filter(|(_, cell)| !cell.is_empty()));
        }
        cells.sort_by_key(|(column, _)| *column);
        self.rows.extend((!cells.is_empty()).then_some((index + 1, cells)));
        Ok(())
    }

    /// GeoJSON from before 2016 may name a `crs` that is not in degrees.
    pub(in crate::formats) fn into_table(mut self, crs: Option<&Value>) -> Table {
        let crs = crs.and_then(|crs| crs["properties"]["name"].as_str());
        let flat = crs
            .filter(|name| !AS_WGS_84.iter().any(|it| name.rsplit([':', '/']).next() == Some(it)));
        let axes = if flat.is_some() { ["x", "y"] } else { ["longitude", "latitude"] };
        let axes = axes.map(String::from).into_iter().zip(0..).filter(|_| self.has_points);
        let mut header: Vec<_> = axes
            .chain(self.columns)
            .map(|(key, column)| (column, Cell::Text(key.into())))
            .collect();
        header.sort_by_key(|(column, _)| *column);
        self.rows.insert(0, (0, header));
        let guesses = [
            flat.map(|name| format!("the coordinates in {} are read as flat", quoted(name))),
            (self.lines > 0).then(|| format!("skipped {}", counted(self.lines, "line"))),
        ];
        Table::of_records(self.key, self.rows, guesses.into_iter().flatten().collect())
    }
}

/// `None` for a line, such as a route that is drawn beside the places.
fn point(geometry: &Value) -> Result<Option<[f64; 2]>, Error> {
    let (kind, all) = (geometry["type"].as_str(), &geometry["coordinates"]);
    let coordinates = match kind {
        Some("Point") => all,
        Some("MultiPoint") if all[1].is_null() => &all[0],
        Some("LineString" | "MultiLineString") => return Ok(None),
        Some(other) => {
            let error = Error::bad_input(format!("expected a Point, found a {}", quoted(other)));
            return Err(error.fix("replace it by the point at which to stop"));
        }
        None => {
            return Err(Error::bad_input("the feature has no geometry")
                .fix("geocode it first, or remove it"));
        }
    };
    match (coordinates[0].as_f64(), coordinates[1].as_f64()) {
        (Some(x), Some(y)) => Ok(Some([x, y])),
        _ => Err(Error::bad_input("the point has no coordinates")
            .fix("give [longitude, latitude] as numbers")),
    }
}
