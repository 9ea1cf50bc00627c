//! Lists of places.

use super::input::Stream;
use crate::model::{Column, Error, LatLon, Positions, Sites};

pub(crate) struct PlaceList {
    pub(crate) names: Vec<String>,
    pub(crate) sites: Sites,
}

/// Reads CSV whose columns begin with name, lat and lon.
pub(super) fn read(text: Stream) -> Result<PlaceList, Error> {
    let malformed = |error: csv::Error| Error::bad_input(error.to_string());
    let mut reader = csv::Reader::from_reader(text);
    let column = |heading: &str| Column { heading: heading.into(), cells: Vec::new() };
    let mut columns: Vec<_> =
        reader.headers().map_err(malformed)?.iter().skip(3).map(column).collect();
    let (mut names, mut places) = (Vec::new(), Vec::new());
    for record in reader.records() {
        let record = record.map_err(malformed)?;
        let degrees = |cell: &str| cell.parse().map_err(|_| Error::bad_input("expected degrees"));
        names.push(record[0].to_owned());
        places.push(LatLon { lat: degrees(&record[1])?, lon: degrees(&record[2])? });
        for (column, cell) in columns.iter_mut().zip(record.iter().skip(3)) {
            column.cells.push(cell.into());
        }
    }
    Ok(PlaceList { names, sites: Sites { positions: Some(Positions::Earth(places)), columns } })
}
