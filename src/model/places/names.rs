//! Finds locations by row or by name.

use std::cell::OnceCell;
use std::collections::HashMap;

use unicode_normalization::UnicodeNormalization;

use crate::model::text::wording::{counted, did_you_mean, listed, quoted};
use crate::model::{Error, Location, Place};

/// A name apart from its case, its spacing, how its accents are encoded, and the `.0` that a column
/// of floats gives a whole number.
pub(crate) fn folded(name: &str) -> String {
    let name: String = if name.is_ascii() { name.into() } else { name.nfkc().collect() };
    let name = name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    match name.strip_suffix(".0") {
        Some(whole) if whole.parse::<u64>().is_ok() => whole.into(),
        _ => name,
    }
}

/// One distinct name per location.
pub(crate) struct Directory<'a> {
    names: &'a [String],
    rows: HashMap<&'a str, usize>,
    /// By the [`folded`] name. `None` where several fold alike.
    loose_rows: OnceCell<HashMap<String, Option<usize>>>,
}

impl<'a> Directory<'a> {
    pub(crate) fn new(names: &'a [String], size: usize) -> Result<Self, Error> {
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
        Ok(Self { names, rows, loose_rows: OnceCell::new() })
    }

    /// The row of `name`, or else of the only name that folds like it.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        let fold_all = || {
            let mut rows = HashMap::new();
            for (row, name) in self.names.iter().enumerate() {
                rows.entry(folded(name)).and_modify(|it| *it = None).or_insert(Some(row));
            }
            rows
        };
        self.rows
            .get(name)
            .copied()
            .or_else(|| *self.loose_rows.get_or_init(fold_all).get(&folded(name))?)
    }

    /// The location of `place`, or `None` if it is open.
    pub(in crate::model) fn locate(&self, place: &Place) -> Result<Option<Location>, Error> {
        let row = match place {
            Place::Open => return Ok(None),
            Place::Row(row) if *row < self.names.len() => *row,
            Place::Row(row) => {
                return Err(Error::bad_input(format!("there is no row {row}"))
                    .fix(format!("rows count from 0 to {}", self.names.len() - 1)));
            }
            Place::Named(name) => self.find(name).ok_or_else(|| unknown_name(self.names, name))?,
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
