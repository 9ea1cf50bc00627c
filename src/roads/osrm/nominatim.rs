//! Addresses from a server that speaks Nominatim's protocol.

use std::time::Duration;

use serde::Deserialize;

use super::address::Address;
use super::client::{Client, Failure};
use crate::model::{Error, Found, LatLon, Match};
use crate::roads::{Profile, Watch};

/// What Nominatim's public server allows.
const PACE: Duration = Duration::from_secs(1);
/// Houses within so many degrees of each other are one: about 100 m.
const ONE_HOUSE: f64 = 1e-3;

#[derive(Deserialize)]
struct Place {
    lat: String,
    lon: String,
    display_name: String,
    #[serde(default)]
    address: Parts,
}

#[derive(Default, Deserialize)]
struct Parts {
    house_number: Option<String>,
    road: Option<String>,
}

pub(crate) struct Nominatim<'a> {
    client: Client,
    watch: &'a Watch,
}

impl<'a> Nominatim<'a> {
    pub(crate) fn new(url: &str, watch: &'a Watch) -> Result<Self, Error> {
        let mut client = Client::new(Address::parse(url, Profile::Car)?, super::USUAL_TIMEOUT);
        client.pace = if client.address.is_own_machine { Duration::ZERO } else { PACE };
        client.is_geocoder = true;
        Ok(Self { client, watch })
    }

    pub(crate) fn find(&mut self, address: &str) -> Result<Found, Error> {
        let escaped =
            percent_encoding::utf8_percent_encode(address, percent_encoding::NON_ALPHANUMERIC);
        let url = self
            .client
            .address
            .search(&format!("q={escaped}&format=jsonv2&addressdetails=1&limit=5"));
        let nonsense = || self.client.nonsense("it is no list of places");
        let body = self.client.fetch(&url, self.watch).map_err(|failure| match failure {
            Failure::Final(error) => error,
            _ => nonsense(),
        })?;
        let places: Vec<Place> = serde_json::from_slice(&body).map_err(|_| nonsense())?;
        // A server may answer with another house than the one that was asked for.
        let is_asked = |number: &String| {
            address
                .split(|it: char| !it.is_alphanumeric() && it != '-')
                .any(|it| it.eq_ignore_ascii_case(number))
        };
        let is_house = |it: &Place| it.address.house_number.as_ref().is_some_and(is_asked);
        let (has_house, has_road) =
            (places.iter().any(is_house), places.iter().any(|it| it.address.road.is_some()));
        let mut candidates = Vec::<(String, LatLon)>::new();
        for place in places.into_iter().filter(|it| is_house(it) == has_house) {
            let angle = |text: &str, most: f64| {
                text.parse::<f64>().ok().filter(|it| it.abs() <= most).ok_or_else(nonsense)
            };
            let at = LatLon { lat: angle(&place.lat, 90.0)?, lon: angle(&place.lon, 180.0)? };
            if candidates.iter().all(|(_, it)| (it.lat - at.lat).hypot(it.lon - at.lon) > ONE_HOUSE)
            {
                candidates.push((place.display_name, at));
            }
        }
        let quality = match candidates.len() {
            0 => Match::None,
            1 if has_house => Match::House,
            1 if has_road => Match::Street,
            _ => Match::Ambiguous,
        };
        Ok(Found { quality, candidates })
    }
}
