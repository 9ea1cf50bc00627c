//! Gets the tables that a request in VROOM's format lacks.

use super::Source;
use crate::formats::Spots;
use crate::formats::vroom::{Day, Request, Roads};
use crate::model::wording::quoted;
use crate::model::{Error, LatLon, Measure, Positions, ProblemBuilder};
use crate::roads::Profile;

/// How the place begins of an error that is the router's.
pub(crate) const ROUTING: &str = "the roads of the profile";
/// How far VROOM lets a place lie from a road.
const MAX_SNAP_METRES: f64 = 35_000.0;

impl Source {
    /// `routers` has a server's URL by profile.
    pub(crate) fn vroom_day(
        &self,
        request: Request,
        routers: &[(String, String)],
    ) -> Result<(Day, ProblemBuilder), Error> {
        let mut notes = Vec::new();
        let fetch = |profile: &str, places: &[LatLon], wants_distances| {
            let server = routers.iter().find(|it| it.0 == profile).map(|it| &*it.1);
            let source = self.for_profile(traveller(profile), MAX_SNAP_METRES, server);
            let source = source.ok_or_else(|| {
                let name = quoted(profile);
                let cause = format!(
                    "the profile {name} lacks a matrix that it needs, and no roads are given"
                );
                Error::bad_input(cause).fix("add the matrix, or start with --osm or --osrm")
            })?;
            let roads = source.vroom_roads(places, wants_distances, &mut notes);
            roads.map_err(|error| error.at(format!("{ROUTING} {}", quoted(profile))))
        };
        let day = Day::new(request, |size| self.check_size(size), fetch)?;
        let mut builder = day.problem()?;
        builder.notes.extend(notes);
        Ok((day, builder))
    }

    fn vroom_roads(
        &self,
        places: &[LatLon],
        wants_distances: bool,
        notes: &mut Vec<String>,
    ) -> Result<Roads, Error> {
        let names = places.iter().map(|it| format!("[{}, {}]", it.lon, it.lat)).collect();
        let positions = Some(Positions::Earth(places.to_vec()));
        let mut roads = self.road_costs(&Spots { names, positions, ..Spots::default() }, None)?;
        if wants_distances {
            roads.use_spare(Measure::Distance)?;
        }
        notes.append(&mut roads.notes);
        let durations = roads.cost_table()?;
        Ok(Roads { durations, distances: roads.distances, streets: roads.context.streets })
    }
}

/// Each router has names of its own, such as `cycling-regular` or `driving-hgv`.
fn traveller(profile: &str) -> Profile {
    let says = |words: &[&str]| words.iter().any(|it| profile.contains(it));
    match () {
        () if says(&["bike", "cycl"]) => Profile::Bicycle,
        () if says(&["foot", "walk", "pedestrian"]) => Profile::Foot,
        () if says(&["hgv", "truck", "lorry"]) => Profile::Lorry,
        () => Profile::Car,
    }
}
