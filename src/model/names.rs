//! Finds locations by row or by name.

use std::collections::HashMap;

use super::wording::{counted, did_you_mean, listed, quoted};
use super::{Error, Location, Place};

/// One distinct name per location.
pub(super) struct Directory<'a> {
    names: &'a [String],
    rows: HashMap<&'a str, usize>,
}

impl<'a> Directory<'a> {
    pub(super) fn new(names: &'a [String], size: usize) -> Result<Self, Error> {
        if names.len() != size {
            let (names, rows) = (counted(names.len(), "name"), counted(size, "row"));
            return Err(Error::bad_input(format!("{names} for {rows} of costs"))
                .at("names")
                .fix("give one name per row"));
        }
        let mut rows = HashMap::with_capacity(size);
        for (row, name) in names.iter().enumerate() {
            if let Some(first) = rows.insert(name.as_str(), row) {
                let cause = format!("the name {} is a duplicate of names[{first}]", quoted(name));
                return Err(Error::bad_input(cause)
                    .at(format!("names[{row}]"))
                    .fix("give each location a name of its own"));
            }
        }
        Ok(Self { names, rows })
    }

    /// The location of `place`, or `None` if it is open.
    pub(super) fn locate(&self, place: &Place) -> Result<Option<Location>, Error> {
        let row = match place {
            Place::Open => return Ok(None),
            Place::Row(row) if *row < self.names.len() => *row,
            Place::Row(row) => {
                return Err(Error::bad_input(format!("there is no row {row}"))
                    .fix(format!("rows count from 0 to {}", self.names.len() - 1)));
            }
            Place::Named(name) => {
                *self.rows.get(name.as_str()).ok_or_else(|| unknown_name(self.names, name))?
            }
        };
        Ok(Some(Location::new(row)))
    }
}

pub(crate) fn unknown_name(names: &[String], name: &str) -> Error {
    let known = names.iter().map(String::as_str);
    let number = |name: &str| name.parse::<usize>().ok();
    let first_number = number(&names[0]).filter(|&first| {
        known.clone().enumerate().all(|(row, name)| number(name) == first.checked_add(row))
    });
    let fix = match (first_number, number(name).and_then(|row| Some((row, names.get(row)?)))) {
        (Some(first), _) => format!("the names run from {first} to {}", names[names.len() - 1]),
        (None, Some((row, meant))) => format!("row {row} is named {}", quoted(meant)),
        (None, None) => did_you_mean(name, known.clone())
            .unwrap_or_else(|| format!("the names are {}", listed(known.map(quoted), "and"))),
    };
    Error::bad_input(format!("no location is named {}", quoted(name))).fix(fix)
}
