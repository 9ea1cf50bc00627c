//! The columns that say where the places of a list lie.

use super::Sheet;
use super::degrees::{LATITUDE, LONGITUDE};
use crate::formats::reading::Reading;
use crate::formats::table::{Cell, Habits, Heading, Value, error_in};
use crate::model::wording::counted;
use crate::model::{Error, LatLon, Measure, Unit};

const LATITUDES: [&str; 7] =
    ["lat", "latitude", "lattitude", "latitud", "latitudine", "breite", "breitengrad"];
const LONGITUDES: [&str; 9] = [
    "lon",
    "lng",
    "long",
    "longitude",
    "longtitude",
    "longitud",
    "longitudine",
    "länge",
    "längengrad",
];
const PAIRS: [&str; 8] = [
    "latlon",
    "latlng",
    "latlong",
    "latitudelongitude",
    "coordinates",
    "coords",
    "gps",
    "gpscoordinates",
];
const GEOMETRIES: [&str; 4] = ["wkt", "geometry", "geom", "thegeom"];
const XS: [&str; 7] = ["x", "xcoord", "xcoordinate", "coordx", "posx", "pointx", "easting"];
const YS: [&str; 7] = ["y", "ycoord", "ycoordinate", "coordy", "posy", "pointy", "northing"];

/// No coordinate is larger, so that distances stay within the limit of a cost.
const LARGEST_COORDINATE: f64 = 1e14;

/// Words that tell one of a row's two places from the other.
const SIDES: [&str; 20] = [
    "pickup",
    "from",
    "origin",
    "collection",
    "collect",
    "delivery",
    "dropoff",
    "drop",
    "to",
    "destination",
    "dest",
    "start",
    "home",
    "depot",
    "base",
    "end",
    "finish",
    "off",
    "pick",
    "up",
];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Point {
    Earth(LatLon),
    Plane([f64; 2]),
}

fn is_latitude(heading: &Heading) -> bool {
    heading.has_word(&LATITUDES) && !heading.has_word(&LONGITUDES)
}

fn is_longitude(heading: &Heading) -> bool {
    // A `long description` is no longitude.
    let is_adjective = heading.words.len() > 1 && heading.words[0] == "long";
    heading.has_word(&LONGITUDES) && !heading.has_word(&LATITUDES) && !is_adjective
}

/// The end of its role: `lat`, `lon`, `position`, `x` or `y`.
fn axis(heading: &Heading) -> Option<&'static str> {
    let key =
        Vec::from_iter(heading.words.iter().map(String::as_str).filter(|it| !SIDES.contains(it)))
            .concat();
    let spelled = [("position", &PAIRS[..]), ("position", &GEOMETRIES), ("x", &XS), ("y", &YS)];
    let spelled = spelled.into_iter().find(|(_, all)| all.contains(&&*key)).map(|(axis, _)| axis);
    spelled.or(is_latitude(heading).then_some("lat")).or(is_longitude(heading).then_some("lon"))
}

pub(in crate::formats) fn is_coordinate(heading: &Heading) -> bool {
    axis(heading).is_some()
}

pub(super) fn are_in(headings: &[Heading]) -> bool {
    let has = |wanted: &str| headings.iter().any(|it| axis(it) == Some(wanted));
    has("lat") || has("lon") || has("position") || has("x") && has("y")
}

/// Whether `cell` is an angle that no other number could be, such as `47°01'12"`.
pub(super) fn is_angle(cell: &Cell) -> bool {
    cell.text().contains(['°', 'º']) && LONGITUDE.read(cell).or(LATITUDE.read(cell)).is_ok()
}

impl Sheet {
    /// A row's places have roles that begin in `own` or, where a heading has one of the `words`, in
    /// `other`. With `needs_own`, a list that has only the other has that for its own.
    pub(super) fn assign_positions(
        &mut self,
        [own, other]: [&str; 2],
        words: &[&str],
        needs_own: bool,
    ) {
        let axes = self.free().into_iter().filter_map(|it| Some((it, axis(self.heading(it))?)));
        let mut axes: Vec<_> =
            axes.map(|(it, axis)| (it, axis, self.heading(it).has_word(words))).collect();
        if needs_own && axes.iter().all(|it| it.2) {
            axes.iter_mut().for_each(|it| it.2 = false);
        }
        for (prefix, is_other) in [(own, false), (other, true)] {
            let role = |axis: &str| format!("{prefix}{axis}");
            let has = |sheet: &Self, axis: &str| {
                sheet.column(&role(axis)).is_some()
                    || axes.iter().any(|it| (it.1, it.2) == (axis, is_other))
            };
            let sets: [&[&str]; 5] =
                [&["lat", "lon"], &["position"], &["x", "y"], &["lat"], &["lon"]];
            let is_said = |set: &&[&str]| set.iter().any(|axis| self.column(&role(axis)).is_some());
            let whole = sets.into_iter().filter(|set| set.iter().all(|axis| has(self, axis)));
            let set = whole.clone().find(is_said).or(whole.clone().next()).unwrap_or_default();
            for &axis in
                set.iter().filter(|axis| self.column(&role(axis)).is_none()).collect::<Vec<_>>()
            {
                let columns = Vec::from_iter(
                    axes.iter().filter(|it| (it.1, it.2) == (axis, is_other)).map(|it| it.0),
                );
                if let [first, second, ..] = columns[..] {
                    self.say_the_same(first, second);
                }
                self.assign(columns[0], &role(axis));
            }
            if let [lone @ ("lat" | "lon")] = set {
                let column = self.column(&role(lone)).unwrap_or(0);
                let lacking = if *lone == "lat" { "longitude" } else { "latitude" };
                let cause = format!("the list has {}, but no {lacking}", self.title(column));
                self.fault_of(column, Error::bad_input(cause).fix("name the columns lat and lon"));
            }
            for (axis, lacking) in [("x", "y"), ("y", "x")] {
                if let (Some(column), None) = (self.column(&role(axis)), self.axes(prefix)) {
                    let cause = format!("the list has {}, but no {lacking}", self.title(column));
                    let fix = format!("add --column {}=HEADING", role(lacking));
                    self.fault_of(column, Error::bad_input(cause).fix(fix));
                }
            }
        }
    }

    /// The columns of the place whose roles begin in `prefix`, and whether it is on Earth.
    pub(super) fn axes(&self, prefix: &str) -> Option<([usize; 2], bool)> {
        let pair = |axes: [&str; 2]| {
            let [one, other] = axes.map(|axis| self.column(&format!("{prefix}{axis}")));
            Some([one?, other?])
        };
        let on_earth = pair(["lat", "lon"]).or(pair(["position"; 2]));
        on_earth.map(|it| (it, true)).or(pair(["x", "y"]).map(|it| (it, false)))
    }

    /// The unit of x and y, if their headings name one.
    pub(super) fn plane_unit(&self) -> Option<Unit> {
        Unit::spelled(&self.heading(self.column("x")?).unit, Measure::Distance)
    }

    /// By row. One that `may_lack` a position has none if both its cells are empty.
    pub(super) fn points(
        &self,
        prefix: &str,
        may_lack: &dyn Fn(usize) -> bool,
        reading: &Reading,
    ) -> Vec<Option<Point>> {
        let Some((columns, is_on_earth)) = self.axes(prefix) else {
            return vec![None; self.rows.len()];
        };
        let habits = Habits::of(&self.rows, if is_on_earth { &[] } else { &columns });
        let numbers = habits.numbers(
            &self.table,
            reading.decimal_comma.filter(|_| !is_on_earth),
            &mut self.log.borrow_mut().guesses,
        );
        let numbers = numbers.map_err(|fault| self.fault(fault)).unwrap_or(self.numbers);
        let coordinate = |axis: usize, cell: &Cell| match error_in(cell) {
            Some(fault) => Err(fault),
            None if is_on_earth => [LATITUDE, LONGITUDE][axis].read(cell),
            None => numbers
                .bare(Value::of(cell))
                .filter(|it| it.abs() <= LARGEST_COORDINATE)
                .ok_or_else(|| {
                    Error::bad_input(format!("expected a coordinate, found {}", cell.shown()))
                        .fix("write a number such as 12 or -3.5")
                }),
        };
        let point = |row: usize| {
            let cells = columns.map(|column| self.rows[row].cell(column).clone());
            if cells.iter().all(Cell::is_empty) && may_lack(row) {
                return None;
            }
            let cells = if columns[0] == columns[1] { halves(&cells[0]) } else { cells };
            let [one, other] = [0, 1].map(|axis| {
                let read = coordinate(axis, &cells[axis]);
                read.map_err(|fault| self.fault_at(row, columns[axis], fault)).unwrap_or(1.0)
            });
            Some(if is_on_earth {
                Point::Earth(LatLon { lat: one, lon: other })
            } else {
                Point::Plane([one, other])
            })
        };
        let points: Vec<_> = (0..self.rows.len()).map(point).collect();
        self.remark_on(columns, &points);
        points
    }

    fn remark_on(&self, columns: [usize; 2], points: &[Option<Point>]) {
        let is_geometry = self.texts(columns[0]).all(|text| text.to_uppercase().contains("POINT"));
        if columns[0] == columns[1]
            && !self.heading(columns[0]).key().contains("lat")
            && !is_geometry
        {
            self.guess(format!("{} is read as latitude, then longitude", self.title(columns[0])));
        }
        let nowhere = Some(Point::Earth(LatLon { lat: 0.0, lon: 0.0 }));
        let unplaced = points.iter().filter(|&&point| point == nowhere).count();
        if unplaced > 0 {
            self.guess(format!(
                "0, 0 is in the ocean, yet the position of {}",
                counted(unplaced, "place")
            ));
        }
        let Some(Some(Point::Plane(first))) = points.first() else { return };
        let is_near = |point: &Point| matches!(point, Point::Plane(it) if (0..2).all(|axis| (it[axis] - first[axis]).abs() < 3.0 && it[axis].abs() <= 180.0));
        if points.iter().flatten().all(is_near)
            && first.iter().any(|it| it.abs() > 3.0 && it.fract() != 0.0)
        {
            self.guess("x and y are read as flat (if they are degrees, name them lon and lat)");
        }
    }
}

/// The two angles of `51.5, -0.12`, or of `POINT (-0.12 51.5)`.
pub(super) fn halves(cell: &Cell) -> [Cell<'static>; 2] {
    let text = cell.text().to_uppercase();
    let half = |text: &str| Cell::Text(text.trim().to_owned().into());
    if let Some((_, inside)) = text.split_once("POINT").and_then(|(_, rest)| rest.split_once('(')) {
        let mut angles = inside.trim_matches(['(', ')', ' ']).split_whitespace().map(half);
        let (lon, lat) = (angles.next(), angles.next());
        return [lat, lon].map(|angle| angle.unwrap_or(Cell::EMPTY));
    }
    let text = text.trim_matches(['(', ')', '[', ']']);
    let parted = [";", ", ", ",", " "].into_iter().find_map(|mark| text.split_once(mark));
    <[&str; 2]>::from(parted.unwrap_or((text, ""))).map(half)
}
