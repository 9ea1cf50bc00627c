//! The names in a row or a column, each of which must be new.

use std::collections::HashMap;

use super::{Cell, Table};
use crate::model::wording::{did_you_mean, quoted};
use crate::model::{Error, folded};

#[derive(Default)]
pub(crate) struct Names {
    names: Vec<String>,
    /// Each name's index, and the number of its row.
    exact: HashMap<String, (usize, usize)>,
    /// `None` where several names fold alike.
    loose: HashMap<String, Option<usize>>,
}

impl Names {
    /// Names that were checked elsewhere.
    pub(crate) fn of(names: impl IntoIterator<Item = String>) -> Self {
        let mut all = Self::default();
        names.into_iter().for_each(|name| all.insert(name, 0));
        all
    }

    fn insert(&mut self, name: String, row: usize) {
        let index = self.names.len();
        self.loose.entry(folded(&name)).and_modify(|it| *it = None).or_insert(Some(index));
        self.exact.insert(name.clone(), (index, row));
        self.names.push(name);
    }

    pub(crate) fn push(
        &mut self,
        table: &Table,
        cell: &Cell,
        row: usize,
        column: usize,
    ) -> Result<(), Error> {
        let name = table.text_of(cell);
        let cause = match self.exact.get(&name) {
            _ if cell.is_empty() => "the name is missing".into(),
            Some(&(_, first)) if first == row => {
                format!("the name {} is a duplicate", quoted(&name))
            }
            Some(&(_, first)) => {
                format!("the name {} is a duplicate of {}", quoted(&name), table.row_name(first))
            }
            None => {
                self.insert(name, row);
                return Ok(());
            }
        };
        Err(table.at_cell(row, column, Error::bad_input(cause).fix("give each a name of its own")))
    }

    /// The index of `name` or else of the only one that differs from it just in case or spacing.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).map(|it| it.0).or_else(|| *self.loose.get(&folded(name))?)
    }

    pub(crate) fn suggestion(&self, name: &str) -> Option<String> {
        // A spreadsheet turns 007 into 7.
        let unpadded = |text: &str| text.trim_start_matches('0').to_owned();
        let padded = self.names.iter().find(|it| unpadded(it) == unpadded(name));
        let padded = padded.map(|it| format!("did you mean {}?", quoted(it)));
        padded.or_else(|| did_you_mean(name, self.names.iter().map(String::as_str)))
    }

    pub(crate) fn as_slice(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn into_vec(self) -> Vec<String> {
        self.names
    }
}
