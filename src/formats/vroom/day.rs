//! A request that is checked, with its places numbered and its tables at hand.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use super::request::{Job, Kind, Matrix, Point, Request, Vehicle};
use crate::model::wording::{listed, quoted};
use crate::model::{Costs, CostsBuilder, Error, LatLon, Streets};

const HIGHEST_PRIORITY: u8 = 100;
const FASTEST: f64 = 5.0;

/// What a router gives.
pub(crate) struct Roads {
    pub(crate) durations: Costs,
    pub(crate) distances: Option<Costs>,
    pub(crate) streets: Option<Arc<dyn Streets>>,
}

pub(super) struct Tables {
    pub(super) roads: Roads,
    pub(super) costs: Option<Costs>,
}

/// A job, a pickup or a delivery. The ends of a shipment have its amount, its skills and its priority.
pub(super) struct Task {
    pub(super) kind: Kind,
    pub(super) job: Job,
    pub(super) row: usize,
}

pub(crate) struct Day {
    /// The jobs, and then each shipment's two ends.
    pub(super) tasks: Vec<Task>,
    pub(super) vehicles: Vec<Vehicle>,
    /// By vehicle, the rows of its start and its end.
    pub(super) sides: Vec<[Option<usize>; 2]>,
    pub(super) tables: BTreeMap<String, Tables>,
    /// By row, where all have one.
    pub(super) positions: Option<Vec<LatLon>>,
    pub(super) kinds_of_load: usize,
    pub(super) wants_geometry: bool,
    pub(super) notes: Vec<String>,
}

/// Gives each place that is in use a row.
#[derive(Default)]
struct Rows {
    known: HashMap<[u64; 2], usize>,
    places: Vec<(Option<usize>, Option<Point>)>,
    has_indices: bool,
}

impl Rows {
    fn of(&mut self, index: Option<usize>, point: Option<Point>) -> Result<Option<usize>, Error> {
        let key = match (index, point) {
            (_, Some([lon, lat])) if lon.abs() > 180.0 || lat.abs() > 90.0 => {
                return Err(Error::bad_input(format!("[{lon}, {lat}] is not on Earth"))
                    .fix("give the longitude first"));
            }
            (None, None) => return Ok(None),
            (Some(index), _) if self.has_indices => [index as u64, 0],
            (None, Some(point)) if !self.has_indices => point.map(f64::to_bits),
            _ => {
                return Err(Error::bad_input("its index is missing, or there is no matrix for it")
                    .fix("give every place an index into the matrices, or none"));
            }
        };
        let row = *self.known.entry(key).or_insert(self.places.len());
        self.places.resize(self.places.len().max(row + 1), (index, point));
        Ok(Some(row))
    }

    fn table(&self, matrix: &Matrix) -> Result<Costs, Error> {
        let indices = || self.places.iter().filter_map(|it| it.0);
        if matrix.iter().any(|row| row.len() != matrix.len())
            || indices().any(|it| it >= matrix.len())
        {
            return Err(Error::bad_input("it is not square, or has no row for some index")
                .fix("give a row and a column for each"));
        }
        let mut table = CostsBuilder::new(self.places.len());
        indices().try_for_each(|from| {
            indices().try_for_each(|to| table.push(matrix[from][to].into()))
        })?;
        Ok(table.finish())
    }
}

impl Day {
    /// `fetch` gets a profile, the places, and whether distances are wanted.
    pub(crate) fn new(
        mut request: Request,
        check_size: impl Fn(usize) -> Result<(), Error>,
        mut fetch: impl FnMut(&str, &[LatLon], bool) -> Result<Roads, Error>,
    ) -> Result<Self, Error> {
        let unknown = listed(request.unknown_keys().into_iter().map(|it| quoted(it)), "and");
        let notes = Vec::from_iter(
            (!unknown.is_empty()).then(|| format!("unknown keys are passed over: {unknown}")),
        );
        if let Some(matrix) = request.matrix.take().filter(|_| request.matrices.is_empty()) {
            request.matrices.entry("car".into()).or_default().durations = Some(matrix);
        }
        let has_index = |job: &Job| job.location_index.is_some();
        let has_indices = !request.matrices.is_empty()
            || request
                .jobs
                .iter()
                .chain(request.shipments.iter().map(|it| &it.pickup))
                .any(has_index);
        let mut rows = Rows { has_indices, ..Rows::default() };
        let kinds_of_load =
            request.vehicles.first().and_then(|it| it.capacity.as_ref()).map_or(0, Vec::len);
        let sides = request.vehicles.iter_mut().enumerate().map(|(at, it)| {
            settle_vehicle(it, kinds_of_load, &mut rows)
                .map_err(|it| it.at(format!("vehicles[{at}]")))
        });
        let sides = sides.collect::<Result<_, _>>()?;
        let tasks = tasks(&mut request, kinds_of_load, &mut rows)?;
        if tasks.is_empty() || request.vehicles.is_empty() {
            return Err(Error::bad_input("there is no task, or no vehicle")
                .fix("give jobs or shipments, and vehicles"));
        }
        check_size(tasks.len().max(rows.places.len()))?;
        let positions: Option<Vec<_>> =
            rows.places.iter().map(|it| it.1.map(|[lon, lat]| LatLon { lat, lon })).collect();
        let (wants_geometry, mut tables) = (request.options.g == Some(true), BTreeMap::new());
        for profile in BTreeSet::from_iter(request.vehicles.iter().map(Vehicle::profile)) {
            let own = request.matrices.remove(profile).unwrap_or_default();
            let table = |key, matrix: Option<Matrix>| {
                let table = matrix.map(|it| rows.table(&it)).transpose();
                table.map_err(|error| error.at(format!("matrices.{profile}.{key}")))
            };
            let durations = table("durations", own.durations)?;
            let distances = table("distances", own.distances)?;
            let costs = table("costs", own.costs)?;
            let fleet = || request.vehicles.iter().filter(|it| it.profile() == profile);
            if costs.is_some() && fleet().any(Vehicle::has_own_rates) {
                let error = Error::bad_input("a matrix of costs cannot go with per_hour or per_km");
                return Err(error.fix("leave out one of the two"));
            }
            let lacks_distances =
                distances.is_none() && (wants_geometry || fleet().any(Vehicle::needs_distances));
            let roads = match durations {
                Some(durations) if !wants_geometry && !lacks_distances => {
                    Roads { durations, distances, streets: None }
                }
                _ => {
                    let places = positions.as_ref().ok_or_else(|| lacks_coordinates(profile))?;
                    let roads = fetch(profile, places, lacks_distances)?;
                    let durations = durations.unwrap_or(roads.durations);
                    Roads { durations, distances: distances.or(roads.distances), ..roads }
                }
            };
            tables.insert(profile.to_owned(), Tables { roads, costs });
        }
        Ok(Self {
            tasks,
            vehicles: request.vehicles,
            sides,
            tables,
            positions,
            kinds_of_load,
            wants_geometry,
            notes,
        })
    }

    /// Each task's place, by its kind and its id.
    pub(super) fn by_id(&self) -> HashMap<(Kind, u64), usize> {
        self.tasks.iter().zip(0..).map(|(task, at)| ((task.kind, task.job.id), at)).collect()
    }
}

fn lacks_coordinates(profile: &str) -> Error {
    let cause =
        format!("the profile {} needs roads, but some place has no coordinates", quoted(profile));
    Error::bad_input(cause).fix("give them, or give its durations and distances")
}

/// What is not given is 0 of each kind.
fn settle_loads(loads: &mut Option<Vec<u64>>, kinds: usize) -> Result<(), Error> {
    match loads.get_or_insert(vec![0; kinds]).len() {
        own if own == kinds => Ok(()),
        own => Err(Error::bad_input(format!(
            "it has {own} kinds of load, but the first capacity has {kinds}"
        ))
        .fix("give as many everywhere")),
    }
}

/// Sorts them. What is not given is always open.
fn settle_windows(windows: &mut Option<Vec<[u32; 2]>>) -> Result<(), Error> {
    let windows = windows.get_or_insert(vec![[0, u32::MAX]]);
    windows.sort_unstable();
    match !windows.is_empty() && windows.as_flattened().is_sorted() {
        true => Ok(()),
        false => Err(Error::bad_input("its time windows are none, are reversed, or overlap")
            .fix("give pairs of a start and an end")),
    }
}

fn settle_vehicle(
    vehicle: &mut Vehicle,
    kinds: usize,
    rows: &mut Rows,
) -> Result<[Option<usize>; 2], Error> {
    settle_loads(&mut vehicle.capacity, kinds)?;
    settle_windows(&mut vehicle.time_window.map(|it| vec![it]))?;
    for pause in &mut vehicle.breaks {
        settle_windows(&mut pause.time_windows)?;
        pause.max_load.is_some().then(|| settle_loads(&mut pause.max_load, kinds)).transpose()?;
    }
    vehicle.breaks.sort_by_key(|it| it.time_windows.as_ref().map(|it| it[0]));
    match [rows.of(vehicle.start_index, vehicle.start)?, rows.of(vehicle.end_index, vehicle.end)?] {
        _ if vehicle.speed_factor.is_some_and(|it| !(1e-3..=FASTEST).contains(&it)) => Err(
            Error::bad_input(format!("its speed_factor must be above 0, and at most {FASTEST}")),
        ),
        [None, None] => {
            Err(Error::bad_input("it has neither a start nor an end").fix("give one or both"))
        }
        sides => Ok(sides),
    }
}

fn tasks(request: &mut Request, kinds: usize, rows: &mut Rows) -> Result<Vec<Task>, Error> {
    let jobs = request.jobs.drain(..).enumerate().map(|(at, mut job)| {
        job.delivery = job.delivery.or(job.amount.take().filter(|_| job.pickup.is_none()));
        (Kind::Job, job, format!("jobs[{at}]"))
    });
    let ends = request.shipments.drain(..).enumerate().flat_map(|(at, it)| {
        let (mut pickup, mut delivery) = (it.pickup, it.delivery);
        (pickup.pickup, pickup.delivery, delivery.pickup, delivery.delivery) =
            (it.amount.clone(), None, None, it.amount);
        (pickup.skills, pickup.priority, delivery.skills, delivery.priority) =
            (it.skills.clone(), it.priority, it.skills, it.priority);
        [
            (Kind::Pickup, pickup, format!("shipments[{at}].pickup")),
            (Kind::Delivery, delivery, format!("shipments[{at}].delivery")),
        ]
    });
    let mut ids = HashSet::new();
    let mut task = |kind: Kind, mut job: Job| {
        settle_loads(&mut job.delivery, kinds)
            .and(settle_loads(&mut job.pickup, kinds))
            .and(settle_windows(&mut job.time_windows))?;
        match rows.of(job.location_index, job.location)? {
            _ if job.priority > HIGHEST_PRIORITY => {
                Err(Error::bad_input(format!("its priority is above {HIGHEST_PRIORITY}")))
            }
            _ if !ids.insert((kind, job.id)) => {
                Err(Error::bad_input(format!("the id {} is a duplicate", job.id))
                    .fix("give each its own"))
            }
            Some(row) => Ok(Task { kind, job, row }),
            None => {
                Err(Error::bad_input("it has no place").fix("give a location or a location_index"))
            }
        }
    };
    jobs.chain(ends)
        .map(|(kind, job, path)| task(kind, job).map_err(|error| error.at(path)))
        .collect()
}
