//! The columns that say where the places of a list lie.

use super::degrees::{LATITUDE, LONGITUDE};
use crate::formats::reading::Reading;
use crate::formats::table::{Cell, Habits, Heading, List, Row, Value};
use crate::model::wording::{counted, quoted};
use crate::model::{Error, LatLon, Measure, Positions, Unit};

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
const XS: [&str; 7] = ["x", "xcoord", "xcoordinate", "coordx", "posx", "pointx", "easting"];
const YS: [&str; 7] = ["y", "ycoord", "ycoordinate", "coordy", "posy", "pointy", "northing"];

/// No coordinate is larger, so that distances stay within the limit of a cost.
const LARGEST_COORDINATE: f64 = 1e14;

#[derive(Clone, Copy)]
pub(super) enum Axes {
    /// Latitude and longitude. They may share a column.
    Earth([usize; 2]),
    Plane([usize; 2]),
}

fn is_latitude(heading: &Heading) -> bool {
    heading.has_word(&LATITUDES) && !heading.has_word(&LONGITUDES)
}

fn is_longitude(heading: &Heading) -> bool {
    // A `long description` is no longitude.
    let is_adjective = heading.words.len() > 1 && heading.words[0] == "long";
    heading.has_word(&LONGITUDES) && !heading.has_word(&LATITUDES) && !is_adjective
}

pub(in crate::formats) fn is_coordinate(heading: &Heading) -> bool {
    is_latitude(heading)
        || is_longitude(heading)
        || [&PAIRS[..], &XS, &YS].iter().any(|it| heading.is(it))
}

pub(super) fn are_in(headings: &[Heading]) -> bool {
    let has = |fits: &dyn Fn(&Heading) -> bool| headings.iter().any(fits);
    has(&is_latitude)
        || has(&is_longitude)
        || has(&|it| it.is(&PAIRS))
        || has(&|it| it.is(&XS)) && has(&|it| it.is(&YS))
}

impl Axes {
    pub(super) fn find(list: &List) -> Result<Option<Self>, Error> {
        let (lat, lon) = (list.only(is_latitude)?, list.only(is_longitude)?);
        let lacks = |column: usize, other: &str| {
            let cause =
                format!("the list has {}, but no {other}", quoted(&list.headings[column].text));
            let error = Error::bad_input(cause).fix("name the columns lat and lon");
            Err(list.table.at_cell(list.header, column, error))
        };
        match (lat, lon, list.column(&PAIRS)?, list.column(&XS)?.zip(list.column(&YS)?)) {
            (Some(lat), Some(lon), ..) => Ok(Some(Self::Earth([lat, lon]))),
            (_, _, Some(pair), _) => Ok(Some(Self::Earth([pair; 2]))),
            (.., Some((x, y))) => Ok(Some(Self::Plane([x, y]))),
            (Some(lat), ..) => lacks(lat, "longitude"),
            (_, Some(lon), ..) => lacks(lon, "latitude"),
            _ => Ok(None),
        }
    }

    pub(super) fn columns(self) -> [usize; 2] {
        let (Self::Earth(columns) | Self::Plane(columns)) = self;
        columns
    }

    /// The unit of x and y, if their headings name one.
    pub(super) fn unit(self, list: &List) -> Option<Unit> {
        let Self::Plane([x, _]) = self else { return None };
        Unit::spelled(&list.headings[x].unit, Measure::Distance)
    }

    pub(super) fn read(
        self,
        (list, rows): (&List, &[Row]),
        reading: &Reading,
        guesses: &mut Vec<String>,
    ) -> Result<Positions, Error> {
        match self {
            Self::Earth(columns) => on_earth(list, rows, columns, guesses).map(Positions::Earth),
            Self::Plane(columns) => {
                on_plane(list, rows, columns, reading, guesses).map(Positions::Plane)
            }
        }
    }
}

fn on_earth(
    list: &List,
    rows: &[Row],
    [lat, lon]: [usize; 2],
    guesses: &mut Vec<String>,
) -> Result<Vec<LatLon>, Error> {
    let place = |row: &Row| {
        let at = |column| move |error| list.table.at_cell(row.number, column, error);
        let cells = if lat == lon {
            halves(row.cell(lat))
        } else {
            [lat, lon].map(|it| row.cell(it).clone())
        };
        Ok(LatLon {
            lat: LATITUDE.read(&cells[0]).map_err(at(lat))?,
            lon: LONGITUDE.read(&cells[1]).map_err(at(lon))?,
        })
    };
    let places: Vec<LatLon> = rows.iter().map(place).collect::<Result<_, Error>>()?;
    if lat == lon && !list.headings[lat].key().starts_with("lat") {
        guesses.push(format!(
            "{} is read as latitude, then longitude",
            quoted(&list.headings[lat].text)
        ));
    }
    let unplaced = places.iter().filter(|place| place.lat == 0.0 && place.lon == 0.0).count();
    if unplaced > 0 {
        guesses.push(format!(
            "0, 0 is in the ocean, yet the position of {}",
            counted(unplaced, "place")
        ));
    }
    Ok(places)
}

/// The two angles of `51.5, -0.12`.
fn halves(cell: &Cell) -> [Cell<'static>; 2] {
    let text = cell.text();
    let text = text.trim_matches(['(', ')', '[', ']']);
    let parted = [";", ", ", ",", " "].into_iter().find_map(|mark| text.split_once(mark));
    <[&str; 2]>::from(parted.unwrap_or((text, "")))
        .map(|half| Cell::Text(half.trim().to_owned().into()))
}

fn on_plane(
    list: &List,
    rows: &[Row],
    columns: [usize; 2],
    reading: &Reading,
    guesses: &mut Vec<String>,
) -> Result<Vec<[f64; 2]>, Error> {
    let numbers = Habits::of(rows, &columns).numbers(list.table, reading.decimal_comma, guesses)?;
    let coordinate = |row: &Row, column: usize| {
        let number = numbers.bare(Value::of(row.cell(column)));
        number.filter(|number| number.abs() <= LARGEST_COORDINATE).ok_or_else(|| {
            let error = Error::bad_input(format!(
                "expected a coordinate, found {}",
                row.cell(column).shown()
            ));
            list.table.at_cell(row.number, column, error.fix("write a number such as 12 or -3.5"))
        })
    };
    let points =
        rows.iter().map(|row| Ok([coordinate(row, columns[0])?, coordinate(row, columns[1])?]));
    let points: Vec<[f64; 2]> = points.collect::<Result<_, Error>>()?;
    let is_near = |point: &[f64; 2]| {
        (0..2).all(|axis| (point[axis] - points[0][axis]).abs() < 3.0 && point[axis].abs() <= 180.0)
    };
    if points.iter().all(is_near) && points[0].iter().any(|it| it.abs() > 3.0 && it.fract() != 0.0)
    {
        guesses
            .push("x and y are read as flat (if they are degrees, name them lon and lat)".into());
    }
    Ok(points)
}
