//! The columns that give a place by its address.

use super::Sheet;
use super::positions::Point;
use crate::formats::reading::Reading;
use crate::formats::table::Heading;
use crate::model::wording::{counted, listed, quoted};
use crate::model::{Error, Found, LatLon, Match};

/// In the order in which they are joined.
const PARTS: [&str; 5] = [
    "address addr adresse anschrift direccion dirección indirizzo adres adress osoite endereço",
    "street strasse straße straat rue calle katu road streetname",
    "housenumber houseno housenr streetnumber streetno hausnummer hausnr huisnummer number no nr",
    "postcode zip zipcode postalcode plz postinumero codepostal",
    "city town ort stadt ville ciudad plaats kaupunki suburb",
];
/// Its place among those. Each part before it can stand alone.
const HOUSE_NUMBER: usize = 2;
/// What may stand beside those.
const FILLERS: &str = "line full delivery shipping ship to customer client site visit service dropoff drop off destination pickup pick up from origin collection start home depot base end finish";

/// Which of the [`PARTS`] it is.
fn part(heading: &Heading) -> Option<usize> {
    let is_own =
        |word: &&String| !FILLERS.split(' ').any(|it| it == *word) && word.parse::<u8>().is_err();
    let key: String = heading
        .words
        .iter()
        .filter(is_own)
        .map(|it| it.trim_end_matches(char::is_numeric))
        .collect();
    let is_bare = ["number", "no", "nr"].contains(&&*key);
    PARTS
        .iter()
        .position(|it| it.split(' ').any(|it| it == key) || key == "streetaddress")
        .filter(|_| !is_bare || heading.words.len() == 1)
}

pub(super) fn are_in(headings: &[Heading]) -> bool {
    headings.iter().any(|it| part(it).is_some_and(|part| part < HOUSE_NUMBER))
}

impl Sheet {
    /// The columns of the address whose role begins in `prefix`. They keep any other role that they have.
    pub(super) fn address_columns(&self, prefix: &str) -> Vec<usize> {
        let said = self.all(&format!("{prefix}address"));
        let is_of_vehicle = ["start_", "end_"].contains(&prefix);
        let other: &[&str] =
            if is_of_vehicle { &["end", "finish"] } else { &super::places::PICKUP_SIDE };
        let is_usable = |&it: &usize| {
            !self.columns[it].is_said
                && self.columns[it].role.is_none_or(|role| ["name", "at"].contains(&role))
        };
        let all = Vec::from_iter(
            (0..self.columns.len())
                .filter(is_usable)
                .filter_map(|it| Some((part(self.heading(it))?, it))),
        );
        let is_other = |column: usize| {
            self.heading(column).has_word(other)
                && (is_of_vehicle
                    || all
                        .iter()
                        .any(|it| it.0 < HOUSE_NUMBER && !self.heading(it.1).has_word(other)))
        };
        let mut own = Vec::from_iter(
            all.iter()
                .copied()
                .filter(|it| is_other(it.1) == ["pickup_", "end_"].contains(&prefix)),
        );
        // A bare `No` beside a street is the house's, and elsewhere counts the rows.
        let streets = Vec::from_iter(own.iter().filter(|it| it.0 < HOUSE_NUMBER).map(|it| it.1));
        own.retain(|&(part, column)| {
            part != HOUSE_NUMBER
                || self.heading(column).key().len() > 6
                || streets.iter().any(|&it| it.abs_diff(column) == 1 && !self.holds_amounts(it))
        });
        own.sort_unstable();
        match (said.is_empty(), streets.is_empty()) {
            (true, false) => own.into_iter().map(|it| it.1).collect(),
            _ => said,
        }
    }

    pub(super) fn address(&self, row: usize, columns: &[usize]) -> String {
        let filled = columns
            .iter()
            .map(|&it| (part(self.heading(it)), self.text(row, it)))
            .filter(|it| !it.1.is_empty());
        filled.fold(String::new(), |all, (part, text)| match (all.is_empty(), part) {
            (true, _) => text,
            (_, Some(HOUSE_NUMBER)) => format!("{all} {text}"),
            _ => format!("{all}, {text}"),
        })
    }

    /// As [`points`](Self::points), with the position of its address for a row that is given none.
    pub(super) fn places(
        &self,
        prefix: &str,
        may_lack: &dyn Fn(usize) -> bool,
        reading: &Reading,
    ) -> Vec<Option<Point>> {
        let columns =
            if reading.geocoder.is_some() { self.address_columns(prefix) } else { Vec::new() };
        let addresses = Vec::from_iter((0..self.rows.len()).map(|row| self.address(row, &columns)));
        let mut points =
            self.points(prefix, &|row| may_lack(row) || !addresses[row].is_empty(), reading);
        let (Some(geocoder), Some(&column)) = (&reading.geocoder, columns.first()) else {
            return points;
        };
        let rows =
            Vec::from_iter((0..points.len()).filter(|&row| {
                points[row].is_none() && !(may_lack(row) && addresses[row].is_empty())
            }));
        if rows.is_empty() {
            return points;
        }
        let found = geocoder.find(&Vec::from_iter(rows.iter().map(|&row| addresses[row].clone())));
        let found = found.map_err(|fault| self.fault(fault)).unwrap_or_default();
        for &column in &columns {
            self.columns[column].is_address.set(true);
            self.explain(column, format!("{}address", prefix.replace('_', " ")));
        }
        for (&row, found) in rows.iter().zip(&found) {
            let point = accepted(&addresses[row], found, reading)
                .map_err(|fault| self.fault_at(row, column, fault));
            points[row] = point.ok().map(Point::Earth);
        }
        let of = |fits: fn(Match) -> bool| {
            Vec::from_iter(
                rows.iter()
                    .zip(&found)
                    .filter(|it| fits(it.1.quality))
                    .map(|it| quoted(&addresses[*it.0])),
            )
        };
        let (between, loose) = (of(|it| it == Match::Interpolated), of(|it| !it.is_sure()));
        if !between.is_empty() {
            self.guess(format!(
                "{} put between the neighbours: {}",
                counted(between.len(), "house"),
                listed(between, "and")
            ));
        }
        if reading.accepts_loose && !loose.is_empty() {
            self.guess(format!("the door is not sure for {}", listed(loose, "and")));
        }
        // So that the faults of the others show too.
        let stand_in =
            points.iter().flatten().next().copied().unwrap_or(Point::Earth(LatLon::default()));
        rows.iter().for_each(|&row| points[row] = points[row].or(Some(stand_in)));
        points
    }
}

/// Where a driver may be sent for `address`.
pub(super) fn accepted(address: &str, found: &Found, reading: &Reading) -> Result<LatLon, Error> {
    let shown =
        |(name, at): &(String, LatLon)| format!("{} ({:.6},{:.6})", quoted(name), at.lat, at.lon);
    let candidates = listed(found.candidates.iter().map(shown), "or");
    let cause = match (found.quality, found.candidates.first()) {
        (quality, Some(first)) if quality.is_sure() || reading.accepts_loose => return Ok(first.1),
        _ if address.is_empty() => "the address is missing".into(),
        (_, None) => format!("the map has no address like {}", quoted(address)),
        (Match::Street, _) => format!(
            "the map has the street of {}, but not the house: the nearest is {candidates}",
            quoted(address)
        ),
        _ => format!("{} may be {candidates}", quoted(address)),
    };
    let flag =
        if found.candidates.is_empty() { "" } else { ", or take the first with --loose-addresses" };
    Err(Error::bad_input(cause)
        .fix(format!("correct it, or give its lat and lon here or in an --address-book{flag}")))
}
