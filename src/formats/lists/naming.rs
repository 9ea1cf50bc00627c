//! Chooses the column that names the rows of a list of stops, and the one that names their places.

use std::collections::HashSet;

use super::Sheet;
use crate::formats::table::{Heading, Names, Value, error_in};
use crate::model::Error;
use crate::model::wording::{listed, quoted};

/// An earlier spelling wins.
const NAMES: &str = "name stopname customername locationname placename sitename stop customer client location place \
    site label title nom nombre naam id stopid customerid locationid custno node code";
/// These are names only where no cell repeats: several stops may be in one town.
const WEAK_NAMES: &str = "city town no nr number";
/// These tell orders apart where their names or places do not.
const IDS: &str = "orderno ordernumber orderid order orderref job jobid jobno jobname task taskid visit visitid shipment \
    shipmentid ticket reference ref";

const NUMBERED: &str = "no column holds names, so the places are numbered from 0";

fn place_in(spellings: &str, heading: &Heading) -> Option<usize> {
    spellings.split_whitespace().position(|it| it == heading.key())
}

pub(super) fn is_name(heading: &Heading) -> bool {
    [NAMES, WEAK_NAMES, IDS].iter().any(|spellings| place_in(spellings, heading).is_some())
}

impl Sheet {
    fn is_distinct(&self, column: usize) -> bool {
        let mut seen = HashSet::new();
        (0..self.rows.len())
            .map(|row| self.text(row, column))
            .all(|it| !it.is_empty() && seen.insert(it))
    }

    /// The columns that could hold names, the likeliest first.
    fn name_candidates(&self) -> Vec<(Option<usize>, usize)> {
        let rank = |column: usize| {
            let heading = self.heading(column);
            let weak = place_in(WEAK_NAMES, heading).map(|it| it + NAMES.len());
            place_in(NAMES, heading).or(weak).filter(|_| !self.columns[column].is_said)
        };
        let is_used = |&it: &usize| {
            self.columns[it].role.is_none()
                && (!self.heading(it).text.is_empty() || self.is_filled(it))
        };
        let mut columns: Vec<_> =
            (0..self.columns.len()).filter(is_used).map(|it| (rank(it), it)).collect();
        columns.sort_by_key(|(rank, _)| rank.unwrap_or(usize::MAX));
        columns
    }

    /// A column of ids or names in which nothing repeats.
    fn distinct_id(&self) -> Option<usize> {
        let mut columns = self.free();
        columns.retain(|&column| is_name(self.heading(column)) && self.is_distinct(column));
        columns.into_iter().min_by_key(|&it| place_in(IDS, self.heading(it)).unwrap_or(usize::MAX))
    }

    /// `known` are the locations that it may name. Where it `has_rules`, a row is more than its place.
    pub(super) fn assign_names(&mut self, known: Option<&Names>, has_rules: bool) {
        let columns = self.name_candidates();
        let matches = |column: usize| {
            known
                .map_or(0, |known| self.texts(column).filter(|it| known.find(it).is_some()).count())
        };
        let is_text = |column: usize| self.cells(column).all(|cell| Value::of(cell) == Value::Word);
        let is_named = |&(rank, column): &(Option<usize>, usize)| {
            rank.is_some() || self.heading(column).text.is_empty() || is_text(column)
        };
        let best = columns.iter().rev().max_by_key(|it| matches(it.1)).filter(|best| {
            let (count, rows) = (matches(best.1), self.rows.len());
            // House numbers can be the numbers of rows too.
            let is_sure = is_named(best)
                || columns[0].0.is_none() && (count == rows || self.is_distinct(best.1));
            2 * count > rows && is_sure && self.column("at").is_none()
        });
        let is_said = |name: usize| {
            known.is_some_and(|known| self.texts(name).all(|it| known.find(&it).is_some()))
        };
        if let Some(name) = self.column("name") {
            if let Some(&(_, at)) = best.filter(|_| !is_said(name)) {
                self.assign(at, "at");
            }
            return;
        }
        let strong =
            columns.first().filter(|(rank, _)| rank.is_some_and(|rank| rank < NAMES.len()));
        let other = || columns.iter().find(|it| is_named(it) && self.is_distinct(it.1));
        let Some(&(rank, mut column)) = best.or(strong).or_else(other) else {
            match self.distinct_id().filter(|_| has_rules || self.column("at").is_some()) {
                Some(id) => self.assign(id, "name"),
                None if self.column("at").is_none() => self.guess(NUMBERED),
                None => {}
            }
            return;
        };
        let (is_likeliest, is_place) = (column == columns[0].1 && rank.is_some(), best.is_some());
        let repeats = self.texts(column).count() == self.rows.len() && !self.is_distinct(column);
        self.columns[column].role = Some(if is_place { "at" } else { "name" });
        let id = self.distinct_id().filter(|_| repeats || is_place && has_rules);
        if let Some(id) = id {
            self.columns[column].role.take_if(|_| !is_place);
            column = id;
        }
        self.columns[column].role = Some("name");
        if !self.heading(column).text.is_empty() && (id.is_some() || !is_likeliest) {
            self.guess(format!("the names are read from {}", self.title(column)));
        }
    }

    /// By row, the texts of the column of a `role` that every row needs.
    pub(super) fn required(&self, role: &str) -> Option<Vec<String>> {
        let column = self.column(role)?;
        let text = |row: usize| {
            let cell = self.rows[row].cell(column);
            let missing =
                || Error::bad_input("the name is missing").fix("give each a name of its own");
            if let Some(fault) = error_in(cell).or(cell.is_empty().then(missing)) {
                self.fault_at(row, column, fault);
            }
            self.text(row, column)
        };
        Some((0..self.rows.len()).map(text).collect())
    }

    /// Numbers those of the rows' `names` that repeat, or are `taken`.
    pub(super) fn make_distinct(
        &self,
        names: Vec<String>,
        taken: &mut HashSet<String>,
    ) -> Vec<String> {
        let (own, mut repeated) = (HashSet::<String>::from_iter(names.clone()), Vec::new());
        let mut numbers = std::collections::HashMap::new();
        let mut distinct = |name: String| {
            if taken.insert(name.clone()) {
                return name;
            }
            let number = numbers.entry(name.clone()).or_insert(1);
            repeated.extend((*number == 1 && !name.is_empty()).then(|| quoted(&name)));
            loop {
                *number += 1;
                let numbered = format!("{name} {number}");
                if !own.contains(&numbered) && taken.insert(numbered.clone()) {
                    break numbered;
                }
            }
        };
        let names = names.into_iter().map(&mut distinct).collect();
        if !repeated.is_empty() {
            self.guess(format!(
                "each row is a stop, and names that repeat are numbered: {}",
                listed(repeated, "and")
            ));
        }
        names
    }
}
