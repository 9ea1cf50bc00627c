//! What to say of places that lie far from their roads.

use super::Request;
use crate::model::wording::{counted, listed, quoted};
use crate::model::{Error, LatLon};

/// Beyond this many metres, the way from the road to the door is worth a note.
const NOTABLE_METRES: f64 = 200.0;

pub(super) fn length(metres: f64) -> String {
    match metres {
        ..1000.0 => format!("{metres:.0} m"),
        ..100_000.0 => format!("{:.1} km", metres / 1000.0),
        _ => format!("{:.0} km", metres / 1000.0),
    }
}

/// Why a place is so far from a road, as far as the source of the roads can tell.
pub(super) enum Reason {
    Unknown,
    OutsideExtract,
    /// A road lies this many metres away, but leads nowhere.
    Island(f64),
}

/// Fails if any place is too far from its road. `gaps` holds each one's metres.
pub(super) fn refuse(
    request: &Request,
    gaps: &[f64],
    gap_at: impl Fn(LatLon) -> Option<f64>,
    reason: impl Fn(LatLon) -> Reason,
) -> Result<(), Error> {
    let far: Vec<usize> = (0..gaps.len()).filter(|&row| gaps[row] > request.max_snap).collect();
    let Some((&first, others)) = far.split_first() else { return Ok(()) };
    let gap = format!("{} from the nearest usable road", length(gaps[first]));
    let allow = format!("allow more than {} with --max-snap", length(request.max_snap));
    let (lies, fix) = match reason(request.places[first]) {
        Reason::Unknown => (gap, format!("correct its position, or {allow}")),
        Reason::OutsideExtract => (
            format!("outside the extract, {gap}"),
            "correct its position, or use an extract that covers it".into(),
        ),
        Reason::Island(metres) => (
            format!("{gap}: the one {} away is cut off from the others", length(metres)),
            format!("use a larger extract or another --profile, or {allow}"),
        ),
    };
    let also = match others {
        [] => String::new(),
        _ => format!(". Also too far: {}", with_gaps(request, others, gaps)),
    };
    Err(error(request, first, &(lies + &also), fix, gap_at))
}

/// For a place whose distance from a road is not known.
#[cfg(feature = "osrm")]
pub(super) fn roadless(
    request: &Request,
    row: usize,
    gap_at: impl Fn(LatLon) -> Option<f64>,
) -> Error {
    let lies = "further from any road than the server looks";
    error(request, row, lies, "correct its position".into(), gap_at)
}

fn error(
    request: &Request,
    row: usize,
    lies: &str,
    fix: String,
    gap_at: impl Fn(LatLon) -> Option<f64>,
) -> Error {
    let (name, LatLon { lat, lon }) = (quoted(&request.names[row]), request.places[row]);
    let fits_swapped = lon.abs() <= 90.0
        && gap_at(LatLon { lat: lon, lon: lat }).is_some_and(|gap| gap <= request.max_snap);
    let fix =
        if fits_swapped { "it would fit with latitude and longitude swapped".into() } else { fix };
    Error::bad_input(format!("{name} (latitude {lat}, longitude {lon}) lies {lies}")).fix(fix)
}

pub(super) fn note(request: &Request, gaps: &[f64]) -> Option<String> {
    let mut far: Vec<usize> = (0..gaps.len()).filter(|&row| gaps[row] > NOTABLE_METRES).collect();
    far.sort_by(|&one, &other| gaps[other].total_cmp(&gaps[one]));
    (!far.is_empty()).then(|| {
        format!(
            "the costs leave out more than {} between the road and {}: {}",
            length(NOTABLE_METRES),
            counted(far.len(), "place"),
            with_gaps(request, &far, gaps)
        )
    })
}

fn with_gaps(request: &Request, rows: &[usize], gaps: &[f64]) -> String {
    let entry = |&row: &usize| format!("{} ({})", quoted(&request.names[row]), length(gaps[row]));
    listed(rows.iter().map(entry), "and")
}
