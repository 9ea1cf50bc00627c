//! Settles a fleet from a list of vehicles and the settings that override it.

use std::collections::BTreeSet;

use crate::model::places::names::Directory;
use crate::model::text::wording::{counted, quoted};
use crate::model::{Error, FleetVehicle, Keys, Limits, Location, Place, Vehicle};

/// Each vehicle is a node of the network, and dense scans take quadratic time in the nodes.
pub(crate) const MOST_VEHICLES: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Count(usize),
    /// As many as a plan can use.
    Auto,
}

/// All that was said about the fleet.
#[derive(Clone, Debug, Default)]
pub(crate) struct FleetRequest {
    /// The default start. Without one it is the first location.
    pub(crate) depot: Option<Location>,
    /// A file's depots, where it has several and does not say whose each is. They are no stops.
    pub(crate) choices: Vec<Location>,
    pub(crate) listed: Option<Vec<Vehicle>>,
    /// Whether the `max_duration` and `max_distance` of those may become a `max_route`.
    pub(crate) may_fold_limits: bool,
    /// The size that a file states without listing vehicles.
    pub(crate) default_size: Option<Size>,
    /// A file's limits, for each vehicle that lacks its own.
    pub(crate) default_limits: Limits,
    /// What a plan was solved with, for all vehicles or for each. All else overrides it.
    pub(crate) recorded_limits: Vec<Limits>,

    // These override the above. A list of places holds one for all vehicles, or one for each.
    pub(crate) size: Option<Size>,
    pub(crate) starts: Vec<Place>,
    pub(crate) ends: Vec<Place>,
    pub(crate) limits: Limits,
}

pub(super) struct Fleet {
    pub(in crate::model) vehicles: Vec<FleetVehicle>,
    /// Whether there may be any number of the vehicles, which are then alike.
    pub(super) is_auto: bool,
    /// In ascending order: the starts and ends that only unused vehicles of the list have.
    pub(in crate::model) left_out: Vec<Location>,
}

/// A start or end. `None` is open.
type Side = Option<Location>;

/// A listed vehicle's start and, unless it is left to the default, its end.
type Listed = (Side, Option<Side>);

impl FleetRequest {
    /// The most vehicles that anything asks for.
    #[cfg(feature = "cli")]
    pub(crate) fn largest(&self) -> usize {
        let listed = self.listed.as_deref().map_or(0, count_of);
        let counts = [self.size, self.default_size]
            .map(|size| if let Some(Size::Count(count)) = size { count } else { 0 });
        counts.into_iter().fold(listed, usize::max)
    }

    /// Whether a fleet of `size` from elsewhere would contradict nothing that was said.
    pub(super) fn leaves_room_for(&self, size: Size) -> bool {
        let is_overridden = self.size.is_some() || !self.starts.is_empty() || !self.ends.is_empty();
        !is_overridden && self.listed.is_none() && self.default_size.is_none_or(|own| own == size)
    }

    /// `in_file` marks the errors that are the list's, as opposed to the overrides'.
    pub(super) fn settle(
        &self,
        directory: &Directory,
        in_file: impl Fn(Error) -> Error,
    ) -> Result<Fleet, Error> {
        self.limits.check(str::to_owned)?;
        self.default_limits.check(str::to_owned).map_err(&in_file)?;
        if !self.choices.is_empty() && self.starts.is_empty() && self.listed.is_none() {
            let error =
                Error::bad_input("DEPOT_SECTION lists several depots, but not whose each is");
            return Err(in_file(
                error.fix("give each vehicle's with --start, or add a VEHICLES_DEPOT_SECTION"),
            ));
        }
        // Faults are named by their places in the list as it was given.
        self.locate_listed(directory).map_err(&in_file)?;
        let listed = self.listed.as_ref().map(|list| list.iter().flat_map(Vehicle::each).collect());
        Self { listed, ..self.clone() }.settle_one_by_one(directory)
    }

    fn settle_one_by_one(&self, directory: &Directory) -> Result<Fleet, Error> {
        let listed = self.locate_listed(directory)?;
        let (size, is_auto) = self.size()?;
        let starts = locate_overrides(&self.starts, "start", size, directory)?;
        let ends = locate_overrides(&self.ends, "end", size, directory)?;

        // The sides that the list still decides, once the overrides have replaced the others.
        let keeps_start = starts.is_empty();
        let own_sides = |&(start, end): &Listed| {
            let end_follows_override = end.is_none() && !keeps_start && !starts.contains(&None);
            let keeps_end = ends.is_empty() && !end_follows_override;
            [keeps_start.then_some(start), keeps_end.then_some(end.unwrap_or(start))]
        };
        let differs = |index: usize| {
            own_sides(&listed[index]) != own_sides(&listed[0])
                || self.limits_of(index, size) != self.limits_of(0, size)
        };
        if size > listed.len() && (0..listed.len()).any(differs) {
            let cause = format!(
                "{size} vehicles are asked for, but the {} listed are unlike",
                listed.len()
            );
            return Err(
                Error::bad_input(cause).fix("list the others too, or give all starts and ends")
            );
        }

        let vehicle = |index: usize| {
            let (own_start, own_end) = *listed.get(index).unwrap_or(&listed[0]);
            let chosen = |sides: &[Side]| sides.get(index).or(sides.first()).copied();
            let start = chosen(&starts).unwrap_or(own_start);
            let end = chosen(&ends).or(own_end).unwrap_or(start.or(own_start));
            let name = self.listed.as_ref().and_then(|list| list.get(index)?.name.clone());
            let name = name.unwrap_or_else(|| (index + 1).to_string());
            let family = self.own(index).and_then(|own| own.family.clone());
            let driver = self.listed.as_ref().and_then(|list| list.get(index)?.driver.clone());
            FleetVehicle { name, driver, family, start, end, limits: self.limits_of(index, size) }
        };
        let mut vehicles: Vec<_> = (0..size).map(vehicle).collect();
        vehicles.iter_mut().try_for_each(|vehicle| locate_reloads(vehicle, directory))?;
        if is_auto {
            make_unlimited(&mut vehicles)?;
        }

        let unused = listed.iter().skip(size).flat_map(own_sides);
        let mut left_out: BTreeSet<_> =
            unused.flatten().flatten().chain(self.choices.iter().copied()).collect();
        for location in vehicles.iter().flat_map(FleetVehicle::places) {
            left_out.remove(&location);
        }
        Ok(Fleet { vehicles, is_auto, left_out: left_out.into_iter().collect() })
    }

    /// Those of the vehicle at `index` in a fleet of `size`.
    fn limits_of(&self, index: usize, size: usize) -> Limits {
        let recorded = match &self.recorded_limits[..] {
            [shared] => Some(shared),
            each => each.get(index).filter(|_| each.len() == size),
        };
        let fallbacks =
            [self.own(index).map(|it| &it.limits), Some(&self.default_limits), recorded];
        fallbacks.into_iter().flatten().fold(self.limits.clone(), Limits::or).binding()
    }

    /// The listed vehicle that the one at `index` is, or is like.
    fn own(&self, index: usize) -> Option<&Vehicle> {
        self.listed.as_ref().and_then(|list| list.get(index).or(list.first()))
    }

    /// Never empty.
    fn locate_listed(&self, directory: &Directory) -> Result<Vec<Listed>, Error> {
        let depot = Some(self.depot.unwrap_or_default());
        let Some(vehicles) = &self.listed else { return Ok(vec![(depot, None)]) };
        check_size(count_of(vehicles)).map_err(|error| error.at("vehicles"))?;
        let locate = |(index, vehicle): (usize, &Vehicle)| {
            let side = |place: &Option<Place>, key: &str| {
                let side = place.as_ref().map(|place| directory.locate(place)).transpose();
                side.map_err(|error| error.at(format!("vehicles[{index}].{key}")))
            };
            let named = vehicle.name.as_ref().map(|name| format!(" of {}", quoted(name)));
            let named = named.unwrap_or_default();
            vehicle.limits.check(|key| format!("vehicles[{index}].{key}{named}"))?;
            let start = side(&vehicle.start, "start")?.unwrap_or(depot);
            Ok((start, side(&vehicle.end, "end")?))
        };
        vehicles.iter().enumerate().map(locate).collect()
    }

    /// How many vehicles are stated, and whether there may be any number of them.
    fn size(&self) -> Result<(usize, bool), Error> {
        let implied = Some(self.starts.len().max(self.ends.len())).filter(|&places| places > 1);
        let stated = implied.or(self.listed.as_ref().map(Vec::len));
        let for_capacity = self.default_limits.capacity.as_ref().map(|_| Size::Auto);
        let size = self.size.or(stated.map(Size::Count)).or(self.default_size).or(for_capacity);
        match size.unwrap_or(Size::Count(1)) {
            Size::Count(count) => Ok((check_size(count)?, false)),
            Size::Auto => Ok((check_size(stated.unwrap_or(1))?, true)),
        }
    }
}

/// Turns the places where `vehicle` may reload into rows.
fn locate_reloads(vehicle: &mut FleetVehicle, directory: &Directory) -> Result<(), Error> {
    let Some(reload) = &mut vehicle.limits.reload else { return Ok(()) };
    let sides = match &reload.at[..] {
        [] => Ok(vec![vehicle.start]),
        places => places.iter().map(|place| directory.locate(place)).collect(),
    };
    let open = || Error::bad_input("it needs a location, and has none").fix("give one under at");
    let rows =
        sides.and_then(|it| it.into_iter().collect::<Option<BTreeSet<_>>>().ok_or_else(open));
    let rows =
        rows.map_err(|error| error.at(format!("reload of vehicle {}", quoted(&vehicle.name))))?;
    reload.at = rows.into_iter().map(|row| Place::Row(row.index())).collect();
    Ok(())
}

/// An unlimited fleet has one kind of vehicle, and those without a stop are no part of it.
fn make_unlimited(vehicles: &mut [FleetVehicle]) -> Result<(), Error> {
    if vehicles.iter().any(|other| !other.is_like(&vehicles[0])) {
        let cause = "an unlimited fleet has one kind of vehicle, but those given are unlike";
        return Err(Error::bad_input(cause)
            .fix("list as many of each kind as there are, and leave out -k auto"));
    }
    if let Some(fewest @ 2..) = vehicles[0].limits.min_stops {
        let cause = format!("an unlimited fleet cannot keep a minimum of {fewest} stops");
        return Err(
            Error::bad_input(cause).fix("give its size with -k, or compare sizes with sweep")
        );
    }
    for vehicle in vehicles {
        (vehicle.limits.min_stops, vehicle.limits.stays_if_idle) = (None, None);
    }
    Ok(())
}

/// How many vehicles a list stands for.
pub(crate) fn count_of(listed: &[Vehicle]) -> usize {
    listed.iter().map(|vehicle| vehicle.count.unwrap_or(1)).fold(0, usize::saturating_add)
}

/// Hands back `size`, if a fleet can have it.
pub(crate) fn check_size(size: usize) -> Result<usize, Error> {
    if (1..=MOST_VEHICLES).contains(&size) {
        return Ok(size);
    }
    Err(Error::bad_input(format!("a fleet cannot have {size} vehicles"))
        .fix(format!("give at least 1 and at most {MOST_VEHICLES}")))
}

fn locate_overrides(
    places: &[Place],
    side: &str,
    size: usize,
    directory: &Directory,
) -> Result<Vec<Side>, Error> {
    if places.len() > 1 && places.len() != size {
        let cause = format!("{} {side}s are given for {}", places.len(), counted(size, "vehicle"));
        return Err(Error::bad_input(cause)
            .fix(format!("give one {side} for all vehicles, or one for each")));
    }
    places.iter().map(|place| directory.locate(place).map_err(|error| error.at(side))).collect()
}
