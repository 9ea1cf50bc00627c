//! A request as VROOM documents it. Times are whole seconds, distances whole metres.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::model::Error;

/// From when and until when, both included.
pub(super) type Window = [u32; 2];
/// Longitude, then latitude.
pub(super) type Point = [f64; 2];
pub(super) type Matrix = Vec<Vec<u32>>;

/// Makes a type that keeps the keys which it does not know.
macro_rules! objects {
    ($($(#[$about:meta])* $name:ident { $($(#[$how:meta])* $key:ident: $type:ty,)+ })+) => {$(
        $(#[$about])*
        #[derive(Clone, Default, Deserialize)]
        #[cfg_attr(feature = "cli", derive(schemars::JsonSchema), schemars(inline))]
        pub(crate) struct $name {
            $($(#[$how])* pub(crate) $key: $type,)+
            #[serde(flatten)]
            unknown: BTreeMap<String, serde_json::Value>,
        }
    )+};
}

objects! {
    Request {
        #[serde(default)] jobs: Vec<Job>,
        #[serde(default)] shipments: Vec<Shipment>,
        vehicles: Vec<Vehicle>,
        #[serde(default)] matrices: BTreeMap<String, Matrices>,
        matrix: Option<Matrix>,
        #[serde(default)] options: Flags,
    }
    /// Geometry, plan mode, the limit in seconds, threads, and effort from 0 to 5.
    Flags {
        g: Option<bool>,
        c: Option<bool>,
        l: Option<f64>,
        t: Option<usize>,
        x: Option<usize>,
    }
    Matrices {
        durations: Option<Matrix>,
        distances: Option<Matrix>,
        costs: Option<Matrix>,
    }
    /// Or an end of a shipment.
    Job {
        id: u64,
        description: Option<String>,
        location: Option<Point>,
        location_index: Option<usize>,
        #[serde(default)] setup: u32,
        #[serde(default)] service: u32,
        #[serde(default)] setup_per_type: BTreeMap<String, u32>,
        #[serde(default)] service_per_type: BTreeMap<String, u32>,
        amount: Option<Vec<u64>>,
        delivery: Option<Vec<u64>>,
        pickup: Option<Vec<u64>>,
        #[serde(default)] skills: Vec<u32>,
        #[serde(default)] priority: u8,
        time_windows: Option<Vec<Window>>,
    }
    Shipment {
        pickup: Job,
        delivery: Job,
        amount: Option<Vec<u64>>,
        #[serde(default)] skills: Vec<u32>,
        #[serde(default)] priority: u8,
    }
    Vehicle {
        id: u64,
        description: Option<String>,
        profile: Option<String>,
        r#type: Option<String>,
        start: Option<Point>,
        start_index: Option<usize>,
        end: Option<Point>,
        end_index: Option<usize>,
        capacity: Option<Vec<u64>>,
        #[serde(default)] skills: Vec<u32>,
        time_window: Option<Window>,
        #[serde(default)] breaks: Vec<Break>,
        speed_factor: Option<f64>,
        max_tasks: Option<usize>,
        max_travel_time: Option<u32>,
        max_distance: Option<u32>,
        #[serde(default)] costs: Prices,
        #[serde(default)] steps: Vec<Step>,
    }
    Prices {
        #[serde(default)] fixed: u32,
        per_hour: Option<u32>,
        #[serde(default)] per_task_hour: u32,
        #[serde(default)] per_km: u32,
    }
    Break {
        id: u64,
        description: Option<String>,
        time_windows: Option<Vec<Window>>,
        #[serde(default)] service: u32,
        max_load: Option<Vec<u64>>,
    }
    Step {
        r#type: Kind,
        id: Option<u64>,
        service_at: Option<u32>,
        service_after: Option<u32>,
        service_before: Option<u32>,
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize, serde::Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Kind {
    Start,
    #[default]
    Job,
    Pickup,
    Delivery,
    Break,
    End,
}

impl Request {
    pub(crate) fn read(text: &[u8]) -> Result<Self, Error> {
        let mut reader = serde_json::Deserializer::from_slice(text);
        let request = serde_path_to_error::deserialize(&mut reader)
            .map_err(|it| Error::bad_input(it.inner().to_string()).at(it.path().to_string()))?;
        reader.end().map(|()| request).map_err(|error| Error::bad_input(error.to_string()))
    }

    pub(super) fn unknown_keys(&self) -> BTreeSet<&String> {
        let shipments = self
            .shipments
            .iter()
            .flat_map(|it| [&it.unknown, &it.pickup.unknown, &it.delivery.unknown]);
        let vehicles = self.vehicles.iter().flat_map(|it| {
            [&it.unknown, &it.costs.unknown]
                .into_iter()
                .chain(it.breaks.iter().map(|it| &it.unknown))
        });
        let steps = self.vehicles.iter().flat_map(|it| &it.steps).map(|it| &it.unknown);
        let others = self
            .jobs
            .iter()
            .map(|it| &it.unknown)
            .chain(self.matrices.values().map(|it| &it.unknown));
        [&self.unknown, &self.options.unknown]
            .into_iter()
            .chain(others)
            .chain(shipments)
            .chain(vehicles)
            .chain(steps)
            .flat_map(BTreeMap::keys)
            .collect()
    }
}

impl Vehicle {
    pub(super) fn profile(&self) -> &str {
        self.profile.as_deref().unwrap_or("car")
    }

    /// Whether its travel costs anything but its seconds.
    pub(super) fn has_own_rates(&self) -> bool {
        self.costs.per_km > 0 || self.costs.per_hour.is_some_and(|it| it != 3600)
    }

    pub(super) fn needs_distances(&self) -> bool {
        self.costs.per_km > 0 || self.max_distance.is_some()
    }

    /// What its travel times are multiplied by.
    pub(super) fn slowness(&self) -> f64 {
        (100.0 / self.speed_factor.unwrap_or(1.0)).round() / 100.0
    }
}

impl Job {
    /// Its setup and its service, for a vehicle.
    pub(super) fn times(&self, vehicle: &Vehicle) -> [u32; 2] {
        let own = |by_type: &BTreeMap<String, u32>| {
            vehicle.r#type.as_ref().and_then(|it| by_type.get(it).copied())
        };
        [
            own(&self.setup_per_type).unwrap_or(self.setup),
            own(&self.service_per_type).unwrap_or(self.service),
        ]
    }
}
