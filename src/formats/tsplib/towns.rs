//! OptaPlanner's road files: each node has a number of its own, a latitude, a longitude and a name,
//! and the size of the fleet ends the file's name.

use std::collections::{HashMap, HashSet};

use super::scanner::Scanner;
use super::sections::Numbering;
use crate::model::{Error, LatLon, Positions, ProblemBuilder};

pub(super) struct Towns {
    numbers: Vec<f64>,
    names: Vec<String>,
    places: Vec<LatLon>,
}

/// Reads the `NODE_COORD_SECTION`, whose lines are in the order of the table's rows.
pub(super) fn read(scanner: &mut Scanner, size: usize) -> Result<(Towns, Numbering), Error> {
    let (numbers, names, places) = Default::default();
    let (mut towns, mut rows) = (Towns { numbers, names, places }, HashMap::new());
    while let Some(number) = scanner.number()? {
        let (cause, fix) = match scanner.numbers_in_line(2)?[..] {
            _ if rows.insert(number.to_bits(), rows.len()).is_some() => {
                (format!("node {number} is a duplicate"), "list each node once")
            }
            [lat, lon] if lat.abs() <= 90.0 && lon.abs() <= 180.0 => {
                towns.numbers.push(number);
                towns.names.push(scanner.rest_of_line()?);
                towns.places.push(LatLon { lat, lon });
                continue;
            }
            _ => (format!("node {number} is not on Earth"), "give its latitude and its longitude"),
        };
        return Err(scanner.locate(Error::bad_input(cause).fix(fix)));
    }
    if rows.len() != size {
        let cause = format!("NODE_COORD_SECTION needs {size} nodes, but has {}", rows.len());
        return Err(scanner.locate(Error::bad_input(cause).fix("check DIMENSION and the list")));
    }
    Ok((towns, Numbering::Listed(rows)))
}

/// From a name such as `belgium-n50-k10`.
pub(super) fn fleet_size(name: &str) -> Option<usize> {
    name.rsplit_once("-k")?.1.parse().ok()
}

impl Towns {
    /// Where names are missing or repeat, the nodes go by their numbers.
    pub(super) fn apply(self, mut builder: ProblemBuilder) -> ProblemBuilder {
        let distinct: HashSet<_> = self.names.iter().filter(|name| !name.is_empty()).collect();
        builder.context.sites.positions = Some(Positions::Earth(self.places));
        match distinct.len() == self.names.len() {
            true => builder.names(self.names),
            false => builder.names(self.numbers.iter().map(f64::to_string)),
        }
    }
}
