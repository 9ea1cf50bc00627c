//! The route service, which is asked only when a plan is drawn.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use serde::Deserialize;

use super::client::{Client, Failure};
use crate::model::{LatLon, Location, Street, Streets};
use crate::roads::{Request, Watch};

/// Well within the limits that servers set on a route's waypoints.
const LEGS_PER_REQUEST: usize = 24;

const QUERY: &str =
    "steps=true&geometries=geojson&overview=false&continue_straight=false&generate_hints=false";

#[derive(Deserialize)]
struct Answer {
    routes: Vec<Route>,
}

#[derive(Deserialize)]
struct Route {
    legs: Vec<Leg>,
}

#[derive(Deserialize)]
struct Leg {
    steps: Vec<Step>,
}

#[derive(Deserialize)]
struct Step {
    geometry: Line,
}

#[derive(Deserialize)]
struct Line {
    coordinates: Vec<[f64; 2]>,
}

pub(super) struct ServerStreets {
    client: Client,
    places: Vec<LatLon>,
    at_kerbs: Vec<LatLon>,
    /// After one failure the server is left alone: a drawing must not hold up a finished plan.
    has_failed: AtomicBool,
}

impl ServerStreets {
    pub(super) fn new(client: Client, request: &Request) -> Self {
        Self {
            client,
            places: request.places.to_vec(),
            at_kerbs: super::at_kerbs(request),
            has_failed: AtomicBool::new(false),
        }
    }

    fn lines(&self, path: &[Location]) -> Option<Vec<Option<Vec<LatLon>>>> {
        let places: Vec<_> = path.iter().map(|&location| self.places[location]).collect();
        match self.client.ask::<Answer>(
            "route",
            &places,
            &(QUERY.to_owned() + &super::approaches(&places, &self.at_kerbs)),
            &Watch::default(),
        ) {
            Ok(Answer { routes }) => {
                let legs = &routes.first()?.legs;
                (legs.len() + 1 == path.len()).then(|| legs.iter().map(line).collect())
            }
            Err(Failure::TooBig) if path.len() > 2 => {
                let middle = path.len() / 2;
                Some([self.lines(&path[..=middle])?, self.lines(&path[middle..])?].concat())
            }
            Err(_) => None,
        }
    }
}

fn line(leg: &Leg) -> Option<Vec<LatLon>> {
    let points = leg.steps.iter().flat_map(|step| &step.geometry.coordinates);
    let on_earth = |&[lon, lat]: &[f64; 2]| {
        (lat.abs() <= 90.0 && lon.abs() <= 180.0).then_some(LatLon { lat, lon })
    };
    let mut line: Vec<_> = points.map(on_earth).collect::<Option<_>>()?;
    line.dedup();
    line.resize(line.len().max(2), *line.first()?);
    Some(line)
}

impl Streets for ServerStreets {
    fn legs(&self, path: &[Location]) -> Vec<Option<Vec<LatLon>>> {
        let (count, mut legs) = (path.len().saturating_sub(1), Vec::new());
        while legs.len() < count && !self.has_failed.load(Relaxed) {
            match self.lines(&path[legs.len()..=count.min(legs.len() + LEGS_PER_REQUEST)]) {
                Some(lines) => legs.extend(lines),
                None => self.has_failed.store(true, Relaxed),
            }
        }
        legs.resize(count, None);
        legs
    }

    fn within(&self, _: LatLon, _: LatLon) -> Vec<Street> {
        Vec::new()
    }
}

// A panic can leave the client with nothing worse than a connection that it will not use again.
impl std::panic::UnwindSafe for ServerStreets {}
impl std::panic::RefUnwindSafe for ServerStreets {}

impl fmt::Debug for ServerStreets {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("ServerStreets").field(&self.client.address.shown).finish()
    }
}
