//! Road costs from an OSRM server, and addresses from a geocoder. This is the only code that opens a connection.

mod address;
mod client;
mod nominatim;
mod route;
mod table;

use std::sync::Arc;
use std::time::Duration;

use super::{Request, Roads, RowSink};
use crate::model::{Error, LatLon, Measure};
use address::Address;
use client::Client;
pub(crate) use nominatim::Nominatim;
use route::ServerStreets;

/// How long one request may take, unless the user says otherwise.
const USUAL_TIMEOUT: Duration = Duration::from_secs(15);
/// Longer than anybody waits, and short enough to add to a clock.
const LONGEST_TIMEOUT: Duration = Duration::from_secs(86_400);

pub(crate) fn costs(
    url: &str,
    timeout: Option<Duration>,
    request: &Request,
    take: &mut RowSink,
) -> Result<Roads, Error> {
    let timeout = timeout.unwrap_or(USUAL_TIMEOUT).min(LONGEST_TIMEOUT);
    let connect = || {
        Address::parse(url, request.profile).map(|it| Client::new(it, timeout).paced(request.pace))
    };
    let client = connect()?;
    let notes = table::fetch(&client, request, take)?;
    let &Request { profile, bulk, pace, measure, max_snap, .. } = request;
    let (places, names, kerbside) =
        (request.places.to_vec(), request.names.to_vec(), request.kerbside.to_vec());
    let (second, watch) = (connect()?, request.watch.clone());
    let other = Box::new(move |take: &mut RowSink| {
        let measure = if measure == Measure::Time { Measure::Distance } else { Measure::Time };
        let (places, names, watch) = (&places, &names, &watch);
        let request = Request {
            places,
            names,
            profile,
            bulk,
            pace,
            bars_far: false,
            measure,
            max_snap,
            snaps_to_streets: false,
            kerbside: &kerbside,
            drives_on_left: false,
            watch,
        };
        table::fetch(&second, &request, take).map(drop)
    });
    Ok(Roads { streets: Arc::new(ServerStreets::new(client, request)), notes, other })
}

/// The parameter for `places`, of which those `at_kerbs` are reached on their own side. The server knows which that is.
fn approaches(places: &[LatLon], at_kerbs: &[LatLon]) -> String {
    let each =
        places.iter().map(|place| if at_kerbs.contains(place) { "curb" } else { "unrestricted" });
    if at_kerbs.is_empty() {
        String::new()
    } else {
        format!("&approaches={}", each.collect::<Vec<_>>().join(";"))
    }
}

fn at_kerbs(request: &Request) -> Vec<LatLon> {
    request.kerbside.iter().filter_map(|&row| request.places.get(row)).copied().collect()
}
