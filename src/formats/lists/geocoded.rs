//! A list with the position of each address beside it. An address book is such a list too.

use std::io::{self, Write};

use super::Sheet;
use super::positions::Point;
use super::roles::OF_STOPS;
use super::sheet::Records;
use crate::formats::reading::Reading;
use crate::formats::table::{Heading, List, Table};
use crate::formats::write::{mark_as_unicode, write_row};
use crate::model::{Error, Found, LatLon, Match};

const ADDED: [&str; 4] = ["lat", "lon", "match", "matched"];

#[derive(Clone, Debug, Default)]
pub(crate) struct Geocoded {
    /// Those of the list's own columns.
    headings: Vec<String>,
    pub(crate) rows: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    cells: Vec<String>,
    /// Its `match` and `matched`, where it is still open and is not looked for again.
    verdict: Option<[String; 2]>,
    pub(crate) address: String,
    pub(crate) found: Found,
}

impl Geocoded {
    /// A position that a row has is sure, whatever its `match` says: it may have been typed in since.
    pub(in crate::formats) fn of(table: Table, reading: &Reading) -> Result<Self, Error> {
        let is_header = |headings: &[Heading]| {
            super::addresses::are_in(headings) || headings.iter().any(|it| reading.names(it))
        };
        let lacks = || {
            Error::bad_input("the list has no column of addresses")
                .fix("head it address or street, or name it with --column address=HEADING")
        };
        let records = Records::of(&List::find(&table, is_header).ok_or_else(lacks)?)?;
        let mut sheet = Sheet::new(table, records, OF_STOPS, reading);
        sheet.assign_positions(["", "pickup_"], &super::places::PICKUP_SIDE, false);
        let (columns, points) = (sheet.address_columns(""), sheet.points("", &|_| true, reading));
        sheet.check_faults()?;
        if columns.is_empty() {
            return Err(lacks());
        }
        let headed = |key: &str| (0..sheet.columns.len()).find(|&it| sheet.heading(it).is(&[key]));
        let (quality, matched) = (headed(ADDED[2]), headed(ADDED[3]));
        let is_old = |it: &usize| {
            [quality, matched].contains(&Some(*it))
                || sheet.axes("").is_some_and(|axes| axes.1 && axes.0.contains(it))
        };
        let own = Vec::from_iter((0..sheet.columns.len()).filter(|it| !is_old(it)));
        let entry = |(row, point): (usize, Option<Point>)| {
            let [quality, matched] = [quality, matched]
                .map(|column| column.map(|it| sheet.text(row, it)).unwrap_or_default());
            let verdict = point.is_none().then(|| [quality.clone(), matched.clone()]);
            let quality = Match::ALL[..2]
                .iter()
                .copied()
                .find(|it| it.name() == quality)
                .unwrap_or(Match::House);
            let found = match point {
                Some(Point::Earth(at)) => Found { quality, candidates: vec![(matched, at)] },
                _ => Found::default(),
            };
            Entry {
                verdict,
                cells: own.iter().map(|&it| sheet.text(row, it)).collect(),
                address: sheet.address(row, &columns),
                found,
            }
        };
        Ok(Self {
            headings: own.iter().map(|&it| sheet.heading(it).text.clone()).collect(),
            rows: points.into_iter().enumerate().map(entry).collect(),
        })
    }

    /// Looks for the rows that have no sure position.
    #[cfg(feature = "cli")]
    pub(crate) fn fill(&mut self, geocoder: &dyn crate::model::Geocoder) -> Result<(), Error> {
        let open = Vec::from_iter(self.rows.iter_mut().filter(|it| !it.found.quality.is_sure()));
        let found = geocoder.find(&Vec::from_iter(open.iter().map(|it| it.address.clone())))?;
        open.into_iter()
            .zip(found)
            .for_each(|(row, found)| (row.found, row.verdict) = (found, None));
        Ok(())
    }

    /// For a book. The address goes whole into its column `address`.
    pub(crate) fn add(&mut self, address: &str, found: Found) {
        let column =
            self.headings.iter().position(|it| it.eq_ignore_ascii_case("address")).unwrap_or_else(
                || {
                    self.headings.push("address".into());
                    self.headings.len() - 1
                },
            );
        let cells = (0..=column)
            .map(|it| if it == column { address.into() } else { String::new() })
            .collect();
        self.rows.push(Entry { cells, verdict: None, address: address.into(), found });
    }

    /// Only a sure match gets a position, since a position that is given wins.
    pub(crate) fn csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let row = |Entry { cells, found, verdict, .. }: &Entry| {
            let at = found.candidates.first().filter(|_| found.quality.is_sure()).map(|it| it.1);
            let angle = |axis: fn(LatLon) -> f64| {
                at.map(|it| format!("{}", (axis(it) * 1e7).round() / 1e7)).unwrap_or_default()
            };
            let shown = |(name, own): &(String, LatLon)| {
                if at.is_some() {
                    name.clone()
                } else {
                    format!("{name} ({:.6}, {:.6})", own.lat, own.lon)
                }
            };
            let matched = Vec::from_iter(found.candidates.iter().map(shown)).join(" | ");
            let own = (0..self.headings.len()).map(|it| cells.get(it).cloned().unwrap_or_default());
            own.chain([angle(|it| it.lat), angle(|it| it.lon)])
                .chain(verdict.clone().unwrap_or([found.quality.name().into(), matched]))
                .collect()
        };
        let header = self.headings.iter().cloned().chain(ADDED.map(Into::into)).collect();
        let rows: Vec<Vec<String>> =
            [header].into_iter().chain(self.rows.iter().map(row)).collect();
        mark_as_unicode(rows.iter().flatten().map(String::as_str), out)?;
        rows.iter().try_for_each(|row| write_row(row, out))
    }
}
