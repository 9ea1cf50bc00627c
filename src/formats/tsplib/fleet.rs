//! What VRPLIB says of vehicles: under a keyword for all of them, or in its section for each.

use std::collections::BTreeMap;

use super::scanner::Scanner;
use super::sections::{Numbering, figure, needed};
use crate::model::{Error, Limits, Place, Vehicle};

const CAPACITY: &str = "CAPACITY";
const DURATION: &str = "VEHICLES_MAX_DURATION";
const DISTANCE: &str = "VEHICLES_MAX_DISTANCE";
const RELOADS: &str = "VEHICLES_MAX_RELOADS";
const FIXED_COST: &str = "VEHICLES_FIXED_COST";
const RATE: &str = "VEHICLES_UNIT_DISTANCE_COST";

pub(super) const KEYWORDS: [&str; 15] = [
    CAPACITY,
    DURATION,
    DISTANCE,
    RELOADS,
    FIXED_COST,
    RATE,
    "CAPACITY_SECTION",
    "VEHICLES_MAX_DURATION_SECTION",
    "VEHICLES_MAX_DISTANCE_SECTION",
    "VEHICLES_MAX_RELOADS_SECTION",
    "VEHICLES_FIXED_COST_SECTION",
    "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    "VEHICLES_DEPOT_SECTION",
    "VEHICLES_RELOAD_DEPOT_SECTION",
    "VEHICLES_ALLOWED_CLIENTS_SECTION",
];

#[derive(Default)]
pub(super) struct FleetParts {
    /// By keyword, one for all vehicles or one for each.
    figures: BTreeMap<String, Vec<f64>>,
    /// By vehicle, the rows of its depot, of those where it may reload, and of the stops that it
    /// may serve.
    pub(super) homes: Option<Vec<usize>>,
    reloads: Option<Vec<Vec<usize>>>,
    pub(super) allowed: Option<Vec<Vec<usize>>>,
}

impl FleetParts {
    /// `keyword` is one of [`KEYWORDS`], and `count` is the file's `VEHICLES`.
    pub(super) fn read(
        &mut self,
        (scanner, keyword): (&mut Scanner, &str),
        (count, nodes): (Option<usize>, Option<&Numbering>),
    ) -> Result<(), Error> {
        let Some(stem) = keyword.strip_suffix("_SECTION") else {
            let all = vec![figure(scanner, keyword)?];
            return self.set(keyword, all).map_err(|error| scanner.locate(error));
        };
        let vehicles = Numbering::Vehicles(needed(scanner, count, "VEHICLES")?);
        let nodes = needed(scanner, nodes, "DIMENSION")?;
        let lists = |it| vehicles.lines((it, keyword), usize::MAX, |_, rest| nodes.places(&rest));
        match stem {
            "VEHICLES_DEPOT" => {
                let numbers = vehicles.column((scanner, keyword))?;
                self.homes = Some(nodes.places(&numbers).map_err(|error| error.at(keyword))?);
            }
            "VEHICLES_RELOAD_DEPOT" => self.reloads = Some(lists(scanner)?),
            "VEHICLES_ALLOWED_CLIENTS" => self.allowed = Some(lists(scanner)?),
            _ => {
                let each = vehicles.column((scanner, keyword))?;
                self.set(stem, each).map_err(|error| scanner.locate(error))?;
            }
        }
        Ok(())
    }

    fn set(&mut self, keyword: &str, figures: Vec<f64>) -> Result<(), Error> {
        match self.figures.insert(keyword.into(), figures) {
            Some(_) => {
                Err(Error::bad_input(format!("{keyword} and {keyword}_SECTION are both given"))
                    .fix("keep one"))
            }
            None => Ok(()),
        }
    }

    pub(super) fn has_capacity(&self) -> bool {
        self.figures.contains_key(CAPACITY)
    }

    /// Whether a section tells one vehicle from another.
    pub(super) fn is_listed(&self) -> bool {
        self.homes.is_some()
            || self.reloads.is_some()
            || self.allowed.is_some()
            || self.figures.values().any(|figures| figures.len() > 1)
    }

    /// Whether it says more than CVRPLIB can.
    pub(super) fn is_extended(&self) -> bool {
        self.is_listed() || self.figures.keys().any(|keyword| keyword != CAPACITY)
    }

    /// The rows where some vehicle starts or reloads.
    pub(super) fn bases(&self) -> impl Iterator<Item = usize> {
        self.homes.iter().chain(self.reloads.iter().flatten()).flatten().copied()
    }

    /// Those of the vehicle at `index`.
    pub(super) fn limits(&self, index: usize) -> Limits {
        let own = |keyword| self.figures.get(keyword).map(|it| *it.get(index).unwrap_or(&it[0]));
        let mut vehicle = Vehicle::new();
        vehicle = own(RATE).into_iter().fold(vehicle, Vehicle::cost_rate);
        if let Some(rows) = self.reloads.as_ref().map(|it| &it[index]).filter(|it| !it.is_empty()) {
            let most = own(RELOADS).map(|most| most as usize);
            vehicle = vehicle.reload(rows.iter().map(|&row| Place::Row(row)), 0.0, most);
        }
        Limits {
            capacity: own(CAPACITY).map(Into::into),
            max_duration: own(DURATION),
            fixed_cost: own(FIXED_COST),
            // Only travel costs, so a route's cost is its distance at its rate.
            max_route: own(DISTANCE).map(|distance| distance * own(RATE).unwrap_or(1.0)),
            ..vehicle.limits
        }
    }

    /// Refuses what [`limits`](Self::limits) cannot hold.
    pub(super) fn check(&self) -> Result<(), Error> {
        let is_free = self.figures.get(RATE).is_some_and(|rates| rates.contains(&0.0));
        match is_free && self.figures.contains_key(DISTANCE) {
            true => Err(Error::bad_input(format!("{DISTANCE} cannot bind where {RATE} is 0"))
                .fix("state the problem in JSON, with a table of distances")),
            false => Ok(()),
        }
    }
}
