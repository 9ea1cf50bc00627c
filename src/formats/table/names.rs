//! The names in a row or a column, each of which must be new.

use std::hash::{BuildHasher, RandomState};
use std::sync::OnceLock;

use hashbrown::HashTable;

use super::{Cell, Table};
use crate::model::wording::{did_you_mean, quoted};
use crate::model::{Error, folded};

/// Finds names that are held elsewhere, by their places there. A graph has millions.
#[derive(Default)]
pub(crate) struct NameIndex {
    /// Half of a name's hash, and its place.
    entries: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl NameIndex {
    fn spread(half: u32) -> u64 {
        u64::from(half) << 32 | u64::from(half)
    }

    fn find(&self, name: &str, is_at: impl Fn(usize) -> bool) -> Option<usize> {
        let half = self.hasher.hash_one(name) as u32;
        let is_it = |it: &(u32, u32)| it.0 == half && is_at(it.1 as usize);
        self.entries.find(Self::spread(half), is_it).map(|it| it.1 as usize)
    }

    /// Where `name` is, which is at `place` if it is new.
    pub(crate) fn find_or_add(
        &mut self,
        name: &str,
        place: usize,
        is_at: impl Fn(usize) -> bool,
    ) -> usize {
        let half = self.hasher.hash_one(name) as u32;
        let is_it = |it: &(u32, u32)| it.0 == half && is_at(it.1 as usize);
        let entry = self.entries.entry(Self::spread(half), is_it, |it| Self::spread(it.0));
        entry.or_insert((half, place as u32)).get().1 as usize
    }
}

#[derive(Default)]
pub(crate) struct Names {
    names: Vec<String>,
    /// The number of each one's row, where they come from a table.
    rows: Vec<usize>,
    exact: NameIndex,
    /// By the folded names, with whether each shares that with a later one.
    loose: OnceLock<(NameIndex, Vec<bool>)>,
}

impl Names {
    /// Names that were checked elsewhere.
    pub(crate) fn of(names: impl IntoIterator<Item = String>) -> Self {
        let (names, mut exact) = (Vec::from_iter(names), NameIndex::default());
        for (place, name) in names.iter().enumerate() {
            exact.find_or_add(name, place, |other| names[other] == *name);
        }
        Self { names, exact, ..Self::default() }
    }

    fn find_exact(&self, name: &str) -> Option<usize> {
        self.exact.find(name, |place| self.names[place] == name)
    }

    pub(crate) fn push(
        &mut self,
        table: &Table,
        cell: &Cell,
        row: usize,
        column: usize,
    ) -> Result<(), Error> {
        let name = table.text_of(cell);
        let cause = match self.find_exact(&name).map(|it| self.rows.get(it).copied().unwrap_or(0)) {
            _ if cell.is_empty() => "the name is missing".into(),
            Some(first) if first == row => {
                format!("the name {} is a duplicate", quoted(&name))
            }
            Some(first) => {
                format!("the name {} is a duplicate of {}", quoted(&name), table.row_name(first))
            }
            None => {
                self.exact.find_or_add(&name, self.names.len(), |_| false);
                self.names.push(name);
                self.rows.push(row);
                self.loose.take();
                return Ok(());
            }
        };
        Err(table.at_cell(row, column, Error::bad_input(cause).fix("give each a name of its own")))
    }

    /// The index of `name` or else of the only one that differs from it just in case or spacing.
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        let fold_all = || {
            let mut index = NameIndex::default();
            let mut is_shared = vec![false; self.names.len()];
            for (place, own) in self.names.iter().map(|name| folded(name)).enumerate() {
                let first = index.find_or_add(&own, place, |it| folded(&self.names[it]) == own);
                is_shared[first] |= first != place;
            }
            (index, is_shared)
        };
        self.find_exact(name).or_else(|| {
            let ((index, is_shared), own) = (self.loose.get_or_init(fold_all), folded(name));
            index.find(&own, |it| folded(&self.names[it]) == own).filter(|&it| !is_shared[it])
        })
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
