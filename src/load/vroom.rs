//! Gets the tables that a request in VROOM's format lacks.

use super::Source;
use crate::formats::Spots;
use crate::formats::vroom::{Day, Request, Roads};
use crate::model::{Error, Measure, Positions, ProblemBuilder};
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
        let day = Day::new(
            request,
            |size| self.check_size(size),
            |profile, places, wants_distances| {
                let who = match profile {
                    _ if ["bike", "cycl"].iter().any(|it| profile.contains(it)) => Profile::Bicycle,
                    _ if ["foot", "walk", "pedestrian"].iter().any(|it| profile.contains(it)) => {
                        Profile::Foot
                    }
                    _ if ["hgv", "truck", "lorry"].iter().any(|it| profile.contains(it)) => {
                        Profile::Lorry
                    }
                    _ => Profile::Car,
                };
                let server = routers.iter().find(|it| it.0 == profile).map(|it| &*it.1);
                let no_roads = || {
                    Error::bad_input(format!(
                        "the profile {} lacks a matrix that it needs, and no roads are given",
                        crate::model::wording::quoted(profile)
                    ))
                    .fix("add the matrix, or start with --osm or --osrm")
                };
                let source = self.for_profile(who, MAX_SNAP_METRES, server).ok_or_else(no_roads)?;
                let names = places.iter().map(|it| format!("[{}, {}]", it.lon, it.lat)).collect();
                let spots = Spots {
                    names,
                    positions: Some(Positions::Earth(places.to_vec())),
                    ..Spots::default()
                };
                let mut fetch = || {
                    let mut roads = source.road_costs(&spots, None)?;
                    wants_distances.then(|| roads.use_spare(Measure::Distance)).transpose()?;
                    notes.append(&mut roads.notes);
                    Ok(Roads {
                        durations: roads.cost_table()?,
                        distances: roads.distances,
                        streets: roads.context.streets,
                    })
                };
                fetch().map_err(|error: Error| {
                    error.at(format!("{ROUTING} {}", crate::model::wording::quoted(profile)))
                })
            },
        )?;
        let mut builder = day.problem()?;
        builder.notes.extend(notes);
        Ok((day, builder))
    }
}
