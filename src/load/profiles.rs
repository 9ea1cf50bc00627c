//! Tables of their own for the vehicles that use other roads than the rest.

use std::sync::Arc;

use super::{Source, Speed};
use crate::formats::Spots;
use crate::model::{Error, LatLon, Location, Measure, ProblemBuilder, Street, Streets};

/// The roads of the whole run, and by its name those of each vehicle that has its own.
#[derive(Debug)]
struct ByVehicle(Arc<dyn Streets>, Vec<(String, Arc<dyn Streets>)>);

impl Streets for ByVehicle {
    fn legs(&self, path: &[Location]) -> Vec<Option<Vec<LatLon>>> {
        self.0.legs(path)
    }

    fn within(&self, south_west: LatLon, north_east: LatLon) -> Vec<Street> {
        self.0.within(south_west, north_east)
    }

    fn of(&self, vehicle: &str) -> Option<&dyn Streets> {
        self.1.iter().find(|it| it.0 == vehicle).map(|it| &*it.1)
    }
}

impl Source {
    pub(super) fn add_profiles(
        &self,
        builder: &mut ProblemBuilder,
        spots: &Spots,
        speed: Option<Speed>,
    ) -> Result<(), Error> {
        let use_both = |it: &mut ProblemBuilder| {
            [Measure::Time, Measure::Distance]
                .into_iter()
                .try_for_each(|measure| it.use_spare(measure))
        };
        let mut own_streets = Vec::new();
        for traveller in &spots.travellers {
            let (name, mut own) =
                (traveller.name(), self.for_traveller(traveller).road_costs(spots, speed)?);
            use_both(builder).and_then(|()| use_both(&mut own))?;
            let costs = own.cost_table()?;
            let [durations, distances] =
                [(&builder.durations, own.durations), (&builder.distances, own.distances)]
                    .map(|(main, own)| main.as_ref().map(|_| own.unwrap_or_else(|| costs.clone())));
            builder
                .profiles
                .push((name.clone(), crate::model::Tables { costs, durations, distances }));
            let notes = Vec::from_iter(
                own.notes
                    .iter()
                    .filter(|it| !builder.notes.contains(it))
                    .map(|note| format!("{name}: {note}")),
            );
            builder.notes.extend(notes);
            let vehicles = builder
                .fleet
                .listed
                .iter()
                .flatten()
                .zip(1..)
                .filter(|it| it.0.limits.profile.as_ref() == Some(&name));
            let names = vehicles
                .map(|(vehicle, number)| vehicle.name.clone().unwrap_or(format!("{number}")));
            own_streets.extend(names.filter_map(|name| Some((name, own.context.streets.clone()?))));
        }
        if let Some(main) = builder.context.streets.take_if(|_| !own_streets.is_empty()) {
            builder.context.streets = Some(Arc::new(ByVehicle(main, own_streets)));
        }
        Ok(())
    }
}
