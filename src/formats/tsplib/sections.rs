//! Sections in which each line begins with the number of a node, a vehicle or a group.

use std::collections::{BTreeMap, HashMap};

use super::coordinates::node;
use super::scanner::Scanner;
use crate::model::wording::quoted;
use crate::model::{Error, check_figure};

/// How a file calls its nodes or its vehicles.
pub(super) enum Numbering {
    /// From 1 to so many.
    Nodes(usize),
    Vehicles(usize),
    /// Nodes with any numbers, by their bits.
    Listed(HashMap<u64, usize>),
}

impl Numbering {
    /// The place, from 0, of the one that is called `number`.
    pub(super) fn place(&self, number: f64) -> Result<usize, Error> {
        match self {
            Self::Nodes(size) => node(number, *size).map(|it| it.index()),
            Self::Vehicles(count) => node(number, *count).map(|it| it.index()).map_err(|_| {
                Error::bad_input(format!("there is no vehicle {number}"))
                    .fix(format!("vehicles count from 1 to VEHICLES, {count}"))
            }),
            Self::Listed(places) => places.get(&number.to_bits()).copied().ok_or_else(|| {
                Error::bad_input(format!("there is no node {number}"))
                    .fix("use the numbers of the NODE_COORD_SECTION")
            }),
        }
    }

    pub(super) fn places(&self, numbers: &[f64]) -> Result<Vec<usize>, Error> {
        numbers.iter().map(|&number| self.place(number)).collect()
    }

    fn count(&self) -> (usize, &'static str) {
        match self {
            Self::Nodes(size) => (*size, "node"),
            Self::Vehicles(count) => (*count, "vehicle"),
            Self::Listed(places) => (places.len(), "node"),
        }
    }

    /// One line for each, in any order. `read` gets its number, and up to `most` that follow it.
    /// Memory grows with the lines that are read.
    pub(super) fn lines<T>(
        &self,
        (scanner, keyword): (&mut Scanner, &str),
        most: usize,
        read: impl Fn(f64, Vec<f64>) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        let ((count, thing), mut entries) = (self.count(), BTreeMap::new());
        while let Some(number) = scanner.number()? {
            let rest = scanner.numbers_in_line(most.saturating_add(1))?;
            let entry = self.place(number).and_then(|place| Ok((place, read(number, rest)?)));
            let (place, entry) = entry.map_err(|error| scanner.locate(error.at(keyword)))?;
            if let Some((_, first)) = entries.insert(place, (entry, scanner.line())) {
                let cause = format!("{thing} {number} is a duplicate of line {first}");
                let fix = format!("list each {thing} once");
                return Err(scanner.locate(Error::bad_input(cause).fix(fix)));
            }
        }
        if entries.len() < count {
            let (found, next) = (entries.len(), scanner.upcoming());
            let cause = format!("{keyword} needs {count} {thing}s, but {next} comes after {found}");
            let fix = if thing == "node" { "list the depot too, with 0" } else { "list them all" };
            return Err(scanner.locate(Error::bad_input(cause).fix(fix)));
        }
        Ok(entries.into_values().map(|(entry, _)| entry).collect())
    }

    /// So many figures for each. Their `meaning` is for a message.
    pub(super) fn figures<const N: usize>(
        &self,
        section: (&mut Scanner, &str),
        meaning: &str,
    ) -> Result<Vec<[f64; N]>, Error> {
        let (_, thing) = self.count();
        self.lines(section, N, |number, rest| {
            let figures = <[f64; N]>::try_from(rest).map_err(|_| {
                let needed = ["one number", "two numbers", "three numbers", "four numbers"][N - 1];
                Error::bad_input(format!("{thing} {number} needs exactly {needed}"))
                    .fix(format!("give each {thing} a line: its number, then {meaning}"))
            })?;
            figures.into_iter().try_for_each(check_figure).map(|()| figures)
        })
    }

    pub(super) fn column(&self, section: (&mut Scanner, &str)) -> Result<Vec<f64>, Error> {
        self.figures::<1>(section, "its figure").map(Vec::into_flattened)
    }
}

/// The one figure that follows `keyword` on its line.
pub(in crate::formats) fn figure(scanner: &mut Scanner, keyword: &str) -> Result<f64, Error> {
    let text = scanner.rest_of_line()?;
    let malformed = |_| {
        Error::bad_input(format!("expected a number, found {}", quoted(&text)))
            .fix("write one number, like 12 or 3.5")
    };
    let figure = text.parse().map_err(malformed).and_then(|it| check_figure(it).map(|()| it));
    figure.map_err(|error| scanner.locate(error.at(keyword)))
}

pub(super) fn needed<T>(scanner: &Scanner, value: Option<T>, what: &str) -> Result<T, Error> {
    value.ok_or_else(|| {
        scanner.locate(Error::bad_input(format!("this section needs {what} before it")))
    })
}
