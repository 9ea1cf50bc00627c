//! Where the rows of the lists are: among places that they make themselves, or in a table's.

use std::collections::{HashMap, HashSet};

use super::Sheet;
use super::positions::{Point, halves};
use crate::formats::reading::Reading;
use crate::formats::table::{Cell, Names};
use crate::model::wording::{counted, listed, quoted};
use crate::model::{Error, LatLon, Positions, Unit};

/// Named positions, between which costs are still to be made.
#[derive(Clone, Default)]
pub(crate) struct Spots {
    pub(crate) names: Vec<String>,
    pub(crate) positions: Option<Positions>,
    /// Of x and y.
    pub(crate) unit: Option<Unit>,
    /// The rows that vehicles must have on their own side of the road.
    pub(crate) kerbside: Vec<usize>,
    /// Those in the fleet that need tables of their own.
    pub(crate) travellers: Vec<super::Traveller>,
}

/// What a row of a list of stops is called, and where it is.
#[derive(Clone)]
pub(super) struct Placed {
    pub(super) name: String,
    pub(super) at: usize,
    /// Where a shipment comes from.
    pub(super) pickup: Option<usize>,
}

/// Gathers the locations that lists give by their positions.
#[derive(Default)]
pub(super) struct Gazetteer {
    names: Vec<String>,
    taken: HashSet<String>,
    points: Vec<Point>,
    by_point: HashMap<[u64; 2], usize>,
    kerbside: Vec<usize>,
}

impl Gazetteer {
    fn add(&mut self, name: String, point: Point) -> usize {
        self.by_point.entry(bits(point)).or_insert(self.names.len());
        self.taken.insert(name.clone());
        self.names.push(name);
        self.points.push(point);
        self.names.len() - 1
    }

    /// A location at `point` that is not any row's own: one that was made so, or else a new one.
    pub(super) fn shared(&mut self, name: &str, point: Point, first: usize) -> usize {
        if let Some(known) =
            (first..self.points.len()).rev().take(1000).find(|&it| self.points[it] == point)
        {
            return known;
        }
        let numbered = (2..).map(|number| format!("{name} {number}"));
        let name =
            [name.to_owned()].into_iter().chain(numbered).find(|it| !self.taken.contains(it));
        self.add(name.expect("the numbers do not end"), point)
    }

    pub(super) fn len(&self) -> usize {
        self.names.len()
    }

    /// Gives each row of `sheet` a location: one of its own, or that which it names.
    pub(super) fn place(&mut self, sheet: &Sheet, reading: &Reading) -> Vec<Placed> {
        let (rows, at) = (sheet.rows.len(), sheet.labels("at"));
        let numbers = || (self.len()..self.len() + rows).map(|it| it.to_string()).collect();
        let names = sheet.required("name").or_else(|| sheet.required("at")).unwrap_or_else(numbers);
        let names = sheet.make_distinct(names, &mut self.taken);
        let points = sheet.places("", &|row| at[row].is_some(), reading);
        // Only a setup asks whether two rows are at one place.
        let shares = sheet.has(&["setup"]);
        let mut own = |(name, point): (&String, Option<Point>)| {
            let known = self.by_point.get(&bits(point?)).copied().filter(|_| shares);
            Some(known.unwrap_or_else(|| self.add(name.clone(), point.expect("it has one"))))
        };
        let own: Vec<_> = names.iter().zip(points).map(&mut own).collect();
        let known = Names::of(if sheet.has(&["at", "pickup_at"]) {
            self.names.clone()
        } else {
            Vec::new()
        });
        let by_label: HashMap<_, _> =
            at.iter().zip(&own).filter_map(|(label, own)| label.as_ref().zip(*own)).collect();
        let named = sheet.locations("pickup_at", &known);
        let (from, first) = (sheet.places("pickup_", &|_| true, reading), self.len());
        let placed = names.into_iter().enumerate().map(|(row, name)| {
            let labelled = || {
                by_label
                    .get(at[row].as_ref()?)
                    .copied()
                    .or_else(|| sheet.location(row, "at", &known))
            };
            let pickup =
                from[row].map(|point| self.shared(&format!("{name} pickup"), point, first));
            Placed {
                at: own[row].or_else(labelled).unwrap_or(0),
                pickup: pickup.or(named[row]),
                name,
            }
        });
        let placed: Vec<Placed> = placed.collect();
        let kerbs = placed
            .iter()
            .zip(sheet.flags(sheet.column("kerbside")))
            .filter(|it| it.1 == Some(true));
        self.kerbside.extend(kerbs.flat_map(|(it, _)| it.pickup.into_iter().chain([it.at])));
        placed
    }

    /// Adds the place that a flag gives as `LAT,LON` or by its address, under that text as its name.
    pub(super) fn add_typed(&mut self, text: &str, reading: &Reading) -> Result<(), Error> {
        let [one, other] =
            halves(&Cell::Text(text.into())).map(|half| half.text().parse::<f64>().ok());
        let point = match (one.zip(other), self.points.first()) {
            (Some((x, y)), Some(Point::Plane(_))) if x.abs().max(y.abs()) < 1e14 => {
                Point::Plane([x, y])
            }
            (Some((lat, lon)), _) if lat.abs() <= 90.0 && lon.abs() <= 180.0 => {
                Point::Earth(LatLon { lat, lon })
            }
            _ => match &reading.geocoder {
                Some(geocoder)
                    if text.contains(char::is_numeric)
                        && text.contains(' ')
                        && Names::of(self.names.clone()).find(text).is_none() =>
                {
                    let found = geocoder.find(&[text.into()])?.remove(0);
                    // It may be a slip in a name.
                    if found.candidates.is_empty() {
                        return Ok(());
                    }
                    Point::Earth(super::addresses::accepted(text, &found, reading)?)
                }
                _ => return Ok(()),
            },
        };
        if !self.taken.contains(text) {
            self.add(text.into(), point);
        }
        Ok(())
    }

    pub(super) fn finish(self, unit: Option<Unit>) -> Result<Spots, Error> {
        let positions = positions(&self.points).filter(|_| !self.points.is_empty());
        match positions.is_none() && !self.points.is_empty() {
            true => Err(Error::bad_input(
                "some places have latitudes and longitudes, and others x and y",
            )
            .fix("give all in one way")),
            false => Ok(Spots {
                names: self.names,
                positions,
                unit,
                kerbside: self.kerbside,
                travellers: Vec::new(),
            }),
        }
    }
}

/// `None` if they are not all of one kind.
pub(super) fn positions(points: &[Point]) -> Option<Positions> {
    let on_earth =
        points.iter().map(|point| if let Point::Earth(it) = *point { Some(it) } else { None });
    let on_plane =
        points.iter().map(|point| if let Point::Plane(it) = *point { Some(it) } else { None });
    let on_earth = on_earth.collect::<Option<_>>().map(Positions::Earth);
    on_earth.or_else(|| on_plane.collect::<Option<_>>().map(Positions::Plane))
}

fn bits(point: Point) -> [u64; 2] {
    match point {
        Point::Earth(LatLon { lat, lon }) => [lat, lon],
        Point::Plane(both) => both,
    }
    .map(f64::to_bits)
}

pub(super) fn unknown(name: &str, known: &Names) -> Error {
    let all =
        || format!("the names are {}", listed(known.as_slice().iter().map(|it| quoted(it)), "and"));
    Error::bad_input(format!("no location is named {}", quoted(name)))
        .fix(known.suggestion(name).unwrap_or_else(all))
}

impl Sheet {
    fn location(&self, row: usize, role: &str, known: &Names) -> Option<usize> {
        let column = self.column(role)?;
        let name = Some(self.text(row, column)).filter(|name| !name.is_empty())?;
        known.find(&name).ok_or_else(|| self.fault_at(row, column, unknown(&name, known))).ok()
    }

    fn locations(&self, role: &str, known: &Names) -> Vec<Option<usize>> {
        (0..self.rows.len()).map(|row| self.location(row, role, known)).collect()
    }

    /// Finds each row among the `known` locations. If those are `nameless` and just as many, the
    /// rows name them in order, and `true` says so.
    pub(super) fn locate(
        &self,
        known: &Names,
        [nameless, has_names]: [bool; 2],
        taken: &mut HashSet<String>,
    ) -> (Vec<Placed>, bool) {
        let (role, size) =
            (if self.column("at").is_some() { "at" } else { "name" }, known.as_slice().len());
        let numbers = || (0..self.rows.len()).map(|it| it.to_string()).collect();
        let places: Vec<String> = self.required(role).unwrap_or_else(numbers);
        let found: Vec<_> = places.iter().map(|name| known.find(name)).collect();
        let are_own = nameless
            && if has_names { found.iter().all(Option::is_none) } else { found.contains(&None) };
        let (column, is_bare) = (self.column(role).unwrap_or(0), self.columns.len() == 1);
        if are_own && found.len() == size {
            self.guess("the table has no such names, so its rows are taken in the list's order");
            let names = self.make_distinct(places, taken).into_iter().zip(0..);
            return (names.map(|(name, at)| Placed { name, at, pickup: None }).collect(), true);
        }
        let mut is_listed = vec![false; size];
        for (row, (name, at)) in
            places.iter().zip(&found).enumerate().filter(|it| !it.1.0.is_empty())
        {
            let error = match at {
                Some(at) if !(std::mem::replace(&mut is_listed[*at], true) && is_bare) => continue,
                Some(_) => {
                    Error::bad_input(format!("{} is listed twice", quoted(name))).fix("keep one")
                }
                None if are_own => {
                    let cause = format!(
                        "the table has no names, and {} for the list's {}",
                        counted(size, "row"),
                        found.len()
                    );
                    Error::bad_input(cause)
                        .fix("list all its places in order, or some by their rows from 0")
                }
                None => unknown(name, known),
            };
            self.fault_at(row, column, error);
        }
        let spelled = found
            .iter()
            .zip(places)
            .map(|(at, name)| at.map_or(name, |at| known.as_slice()[at].clone()));
        let names =
            self.required("name").filter(|_| role == "at").unwrap_or_else(|| spelled.collect());
        let rows = self
            .make_distinct(names, taken)
            .into_iter()
            .zip(found)
            .zip(self.locations("pickup_at", known));
        (
            rows.map(|((name, at), pickup)| Placed { name, at: at.unwrap_or(0), pickup }).collect(),
            false,
        )
    }
}
