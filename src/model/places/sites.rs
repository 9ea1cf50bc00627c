//! What is known of the locations besides their costs: where they lie, and what a list says of them.

use std::collections::BTreeMap;

use crate::model::{Role, Visit};

/// In degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LatLon {
    pub(crate) lat: f64,
    pub(crate) lon: f64,
}

/// The mean radius.
const EARTH_RADIUS_METRES: f64 = 6_371_008.8;

impl LatLon {
    /// In metres from the centre of a round Earth.
    pub(crate) fn in_space(self) -> [f64; 3] {
        let (lat, lon) = (self.lat.to_radians(), self.lon.to_radians());
        [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()]
            .map(|part| part * EARTH_RADIUS_METRES)
    }
}

/// One position for each location.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Positions {
    Earth(Vec<LatLon>),
    Plane(Vec<[f64; 2]>),
}

impl Positions {
    /// Those of some `rows`.
    pub(crate) fn of(&self, rows: &[usize]) -> Self {
        match self {
            Self::Earth(all) => Self::Earth(rows.iter().map(|&row| all[row]).collect()),
            Self::Plane(all) => Self::Plane(rows.iter().map(|&row| all[row]).collect()),
        }
    }
}

/// A column of a list of places that only drivers read, such as an address.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Column {
    pub(crate) heading: String,
    /// One for each location.
    pub(crate) cells: Vec<String>,
    /// By [row](Sites::rows), where stops are not just their locations.
    pub(crate) by_row: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Sites {
    pub(crate) positions: Option<Positions>,
    pub(crate) columns: Vec<Column>,
    /// Each stop's or shipment's row among the records of its lists, by its name.
    pub(crate) rows: BTreeMap<String, usize>,
    /// The same for the pickups that have rows of their own.
    pub(crate) pickup_rows: BTreeMap<String, usize>,
}

impl Sites {
    /// What `column` says of the visit's own row, or else of its location.
    pub(crate) fn cell<'a>(&self, column: &'a Column, visit: &Visit) -> &'a str {
        let row = visit.name().and_then(|name| self.row_of(name, visit.role));
        let own = row.and_then(|row| column.by_row.get(row)).filter(|cell| !cell.is_empty());
        own.or(column.cells.get(visit.row)).map_or("", String::as_str)
    }

    pub(crate) fn row_of(&self, name: &str, role: Role) -> Option<usize> {
        let of_pickup = self.pickup_rows.get(name).filter(|_| role == Role::Pickup);
        of_pickup.or(self.rows.get(name)).copied()
    }

    /// The heading of the first column that holds only numbers, some of which repeat or have a fraction.
    /// Those that all differ, such as ids, come last.
    pub(crate) fn likeliest_load(&self) -> Option<&str> {
        let rank = |column: &Column| {
            let cells = if column.by_row.is_empty() { &column.cells } else { &column.by_row };
            let filled = cells.iter().filter(|cell| !cell.is_empty());
            let numbers: Option<Vec<f64>> =
                filled.map(|it| it.replace(',', ".").parse().ok()).collect();
            let mut numbers = numbers.filter(|numbers| !numbers.is_empty())?;
            numbers.sort_by(f64::total_cmp);
            Some(numbers.windows(2).all(|pair| pair[0] != pair[1] && pair[1].fract() == 0.0))
        };
        let ranked = self.columns.iter().filter_map(|column| Some((rank(column)?, column)));
        ranked.min_by_key(|(rank, _)| *rank).map(|(_, column)| &*column.heading)
    }
}
