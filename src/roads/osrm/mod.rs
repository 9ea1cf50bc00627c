//! Road costs from an OSRM server. This is the only code that opens a connection.

mod address;
mod client;
mod route;
mod table;

use std::sync::Arc;
use std::time::Duration;

use super::{Request, Roads, RowSink, far};
use crate::model::Error;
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
    Ok(Roads { streets: Arc::new(ServerStreets::new(client, request.places)), notes })
}
