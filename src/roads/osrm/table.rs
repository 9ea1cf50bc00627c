//! The table service, asked tile by tile.

use std::ops::Range;

use serde::Deserialize;

use super::client::{Client, Failure};
use crate::model::{Error, LatLon, Measure};
use crate::roads::far::{self, Reason};
use crate::roads::{Request, RowSink};

/// A tile's rows and columns: the most that a server allows by default. It is halved for as long
/// as the server finds it too big.
const FIRST_SIDE: usize = 100;

/// Rounding can make the server's cost between places at one spot slightly negative.
const POSSIBLE_COSTS: Range<f64> = -1.0..1e9;

type Cells = Vec<Vec<Option<f64>>>;

#[derive(Deserialize)]
struct Answer {
    durations: Option<Cells>,
    distances: Option<Cells>,
    destinations: Option<Vec<Waypoint>>,
    #[serde(default)]
    fallback_speed_cells: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct Waypoint {
    /// Metres from the place to its road.
    distance: Option<f64>,
}

#[derive(Default)]
struct Tile {
    cells: Cells,
    /// For each column, the metres to its road.
    gaps: Vec<f64>,
    lacks_gaps: bool,
    /// How many cells the server made from straight lines.
    estimates: usize,
}

/// Hands over the rows, and gives the notes on them.
pub(super) fn fetch(
    client: &Client,
    request: &Request,
    take: &mut RowSink,
) -> Result<Vec<String>, Error> {
    let size = request.places.len();
    let (mut side, mut first, mut notes, mut estimates) = (FIRST_SIDE.min(size), 0, Vec::new(), 0);
    while first < size {
        let rows = first..size.min(first + side);
        let band = match band(client, request, rows.clone(), side) {
            Ok(band) => band,
            Err(Failure::TooBig) if side > 1 => {
                side /= 2;
                continue;
            }
            Err(Failure::TooBig) => {
                let error =
                    client.error("the server finds even one pair of places too big a table");
                return Err(error.fix("raise its --max-table-size"));
            }
            Err(Failure::NoSegment) => return Err(name_the_roadless(client, request)),
            Err(Failure::Final(error)) => return Err(error),
        };
        // The first band meets every place, so a bad one is found before the bulk is fetched.
        if first == 0 {
            let gap_at = |place| Some(alone(client, request, place).ok()?.gaps[0]);
            far::refuse(request, &band.gaps, gap_at, |_| Reason::Unknown)?;
            notes.extend(far::note(request, &band.gaps));
            notes.extend(band.lacks_gaps.then(|| "the server does not say how far the places lie from its roads, so --max-snap is not checked".into()));
        }
        estimates += band.estimates;
        for row in band.cells {
            let cost = |cell: &Option<f64>| cell.map_or(f64::INFINITY, |cost| cost.max(0.0));
            take(&row.iter().map(cost).collect::<Vec<_>>())?;
        }
        first = rows.end;
    }
    let estimated = format!(
        "the server estimated {} from straight lines",
        crate::model::wording::counted(estimates, "cost")
    );
    Ok(notes.into_iter().chain((estimates > 0).then_some(estimated)).collect())
}

/// Some rows, in all their width.
fn band(
    client: &Client,
    request: &Request,
    rows: Range<usize>,
    side: usize,
) -> Result<Tile, Failure> {
    let places = request.places;
    let mut band = Tile { cells: vec![Vec::new(); rows.len()], ..Tile::default() };
    for columns in places.chunks(side) {
        let done = rows.start * places.len() + rows.len() * band.gaps.len();
        request.watch.step("asking the server", done, places.len().pow(2))?;
        let tile = tile(client, request, &places[rows.clone()], columns)?;
        band.cells.iter_mut().zip(tile.cells).for_each(|(row, part)| row.extend(part));
        band.gaps.extend(tile.gaps);
        band.lacks_gaps |= tile.lacks_gaps;
        band.estimates += tile.estimates;
    }
    Ok(band)
}

fn tile(
    client: &Client,
    request: &Request,
    rows: &[LatLon],
    columns: &[LatLon],
) -> Result<Tile, Failure> {
    let is_time = request.measure == Measure::Time;
    let annotation = if is_time { "duration" } else { "distance" };
    // The service wants two places at least.
    let is_square = rows == columns && rows.len() > 1;
    let places = if is_square { rows.to_vec() } else { [rows, columns].concat() };
    let list = |range: Range<usize>| range.map(|it| it.to_string()).collect::<Vec<_>>().join(";");
    let query = format!(
        "sources={}&destinations={}&annotations={annotation}&generate_hints=false{}",
        list(0..rows.len()),
        list(places.len() - columns.len()..places.len()),
        super::approaches(&places, &super::at_kerbs(request)),
    );
    let answer: Answer = client.ask("table", &places, &query, request.watch)?;

    let cells = if is_time { answer.durations } else { answer.distances };
    let cells = cells.ok_or_else(|| client.nonsense(&format!("it holds no {annotation}s")))?;
    let gaps: Option<Vec<f64>> =
        answer.destinations.and_then(|all| all.iter().map(|it| it.distance).collect());
    let lacks_gaps = gaps.is_none();
    let gaps = gaps.unwrap_or(vec![0.0; columns.len()]);
    let estimates = answer.fallback_speed_cells.len();
    let mut widths = cells.iter().map(Vec::len).chain([gaps.len()]);
    if cells.len() != rows.len() || widths.any(|width| width != columns.len()) {
        let why = format!("its table is not {} by {}, as asked", rows.len(), columns.len());
        return Err(client.nonsense(&why).into());
    }
    match cells.iter().flatten().flatten().find(|cost| !POSSIBLE_COSTS.contains(cost)) {
        Some(cost) => Err(client.nonsense(&format!("it holds a {annotation} of {cost:?}")).into()),
        None => Ok(Tile { cells, gaps, lacks_gaps, estimates }),
    }
}

fn alone(client: &Client, request: &Request, place: LatLon) -> Result<Tile, Failure> {
    tile(client, request, &[place], &[place])
}

/// A server with a radius of its own refuses a whole tile. The place is found by asking for each.
fn name_the_roadless(client: &Client, request: &Request) -> Error {
    for (row, &place) in request.places.iter().enumerate() {
        let outcome = request.watch.check().map_err(Failure::Final);
        match outcome.and_then(|()| alone(client, request, place)) {
            Err(Failure::NoSegment) => {
                let gap_at = |place| Some(alone(client, request, place).ok()?.gaps[0]);
                return far::roadless(request, row, gap_at);
            }
            Err(Failure::Final(error)) => return error,
            Err(Failure::TooBig) | Ok(_) => {}
        }
    }
    client.nonsense("it finds a road for each place alone, but not for all")
}
