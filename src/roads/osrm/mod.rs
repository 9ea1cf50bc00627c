//! Road costs from an OSRM server. This is the only code that opens a connection.

mod address;
mod client;
mod route;
mod table;

use std::sync::Arc;
use std::time::Duration;

use super::{Request, Roads, RowSink, far};
use crate::model::{Error, LatLon, Measure};
use address::Address;
use client::Client;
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
    let client = Client::new(Address::parse(url, request.profile)?, timeout);
    let gaps = table::fetch(&client, request, take)?;
    let notes = far::note(request, &gaps).into_iter().collect();
    let &Request { profile, measure, max_snap, .. } = request;
    let (places, names, kerbside) =
        (request.places.to_vec(), request.names.to_vec(), request.kerbside.to_vec());
    let (second, watch) =
        (Client::new(Address::parse(url, profile)?, timeout), request.watch.clone());
    let other = Box::new(move |take: &mut RowSink| {
        let measure = if measure == Measure::Time { Measure::Distance } else { Measure::Time };
        let (places, names, watch) = (&places, &names, &watch);
        let request = Request {
            places,
            names,
            profile,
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
