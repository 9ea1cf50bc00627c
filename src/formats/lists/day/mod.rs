//! A day's lists, read together: where their rows are, and what their cells refer to.

mod filling;
mod findings;
mod matching;

use std::collections::{BTreeSet, HashSet};

#[cfg(feature = "cli")]
pub(crate) use self::findings::{ColumnFinding, Finding};

use super::loads::Matching;
use super::locations::{Gazetteer, Placed, Spots, positions};
use super::orders::Directory;
use super::times::Timeline;
use super::{Sheet, Traveller, fleet};
use crate::formats::reading::Reading;
use crate::formats::table::Names;
use crate::model::{Error, Place, ProblemBuilder, Selection, Unit};

/// The lists of one problem.
#[derive(Default)]
pub(crate) struct Lists {
    /// Those that make the locations, and then those that pick among them.
    stops: Vec<Sheet>,
    placed: Vec<Vec<Placed>>,
    /// How many make locations.
    own: usize,
    fleet: Option<Sheet>,
    /// By row of the fleet, its start and its end where positions give them.
    sides: [Vec<Option<Place>>; 2],
    speeds: Vec<Option<f64>>,
    travellers: Vec<Option<Traveller>>,
    faults: Vec<Error>,
}

/// What the cells of every list refer to.
pub(super) struct Setting {
    /// Of the costs.
    pub(super) unit: Option<Unit>,
    pub(super) length_unit: Option<Unit>,
    pub(super) timeline: Timeline,
    pub(super) loads: Matching,
    pub(super) stops: Directory,
    pub(super) vehicles: Directory,
    pub(super) skills: Vec<String>,
    /// In metres per second: that of the travel times, and each row's of the fleet.
    pub(super) speed: Option<f64>,
    pub(super) speeds: Vec<Option<f64>>,
    /// By row of the fleet, where a map gives the profiles.
    pub(super) profiles: Vec<Option<String>>,
}

impl Lists {
    pub(crate) fn new(places: Vec<Sheet>, mut fleet: Option<Sheet>, reading: &Reading) -> Self {
        fleet.iter_mut().filter(|_| reading.has_map).for_each(Sheet::assign_sizes);
        fleet.iter_mut().for_each(|fleet| fleet.settle_numbers(&fleet::AMOUNTS, reading));
        Self { own: places.len(), stops: places, fleet, ..Self::default() }
    }

    /// The highest of the fleet's own speeds, in metres per second.
    pub(crate) fn top_speed(&mut self) -> Option<f64> {
        let fleet = self.fleet.as_ref()?;
        if fleet.speed_factor().is_none() {
            self.speeds = fleet.speeds();
        }
        self.speeds.iter().flatten().copied().reduce(f64::max)
    }

    /// The locations that the lists make, and those that flags give as `typed` positions.
    pub(crate) fn spots(&mut self, typed: &[String], reading: &Reading) -> Result<Spots, Error> {
        let mut places = Gazetteer::default();
        self.placed = self.stops.iter().map(|sheet| places.place(sheet, reading)).collect();
        let first = places.len();
        if let Some(fleet) = &self.fleet {
            let names = fleet.labels("name");
            self.sides = ["start", "end"].map(|side| {
                let points = fleet.places(&format!("{side}_"), &|_| true, reading);
                let is_shared = points.iter().flatten().count() > 1
                    && points.windows(2).all(|it| it[0] == it[1]);
                let rows = points.into_iter().zip(&names).map(|(point, name)| {
                    let name = name
                        .as_ref()
                        .filter(|_| !is_shared)
                        .map_or(side.into(), |it| format!("{it}'s {side}"));
                    Some(Place::Row(places.shared(&name, point?, first)))
                });
                rows.collect()
            });
        }
        let sides =
            self.fleet.iter().flat_map(|fleet| [fleet.labels("start"), fleet.labels("end")]);
        let named = sides.flatten().flatten().filter(|it| it.contains(char::is_alphabetic));
        let named = BTreeSet::from_iter(named);
        typed.iter().chain(&named).try_for_each(|text| places.add_typed(text, reading))?;
        if let Some(fleet) = self.fleet.as_ref().filter(|_| reading.has_map) {
            self.travellers = fleet.travellers();
        }
        // Costs between faulty positions would only hide those faults behind others.
        if let Some(fault) = self.faults().into_iter().next().filter(|_| !reading.goes_on) {
            return Err(fault);
        }
        let mut spots = places.finish(self.stops[0].plane_unit())?;
        spots.travellers.extend(self.travellers.iter().flatten().cloned());
        spots.travellers.sort_by_key(Traveller::name);
        spots.travellers.dedup_by_key(|it| it.name());
        Ok(spots)
    }

    /// Adds a list that picks among the locations of `builder`, which may be `nameless`.
    pub(crate) fn pick(
        &mut self,
        sheet: Sheet,
        builder: &mut ProblemBuilder,
        nameless: bool,
        reading: &Reading,
    ) {
        let (known, size) = (Names::of(builder.location_names()), builder.size());
        let earlier = self.placed[self.own..].iter().flatten();
        let mut taken = HashSet::from_iter(earlier.map(|row| row.name.clone()));
        let (placed, names_them) =
            sheet.locate(&known, [nameless, builder.names.is_some()], &mut taken);
        if names_them {
            builder.names = Some(placed.iter().map(|row| row.name.clone()).collect());
        }
        let mut is_listed = builder
            .selection
            .take_if(|_| self.stops.len() > self.own)
            .map_or(vec![false; size], |it| it.is_listed);
        placed
            .iter()
            .flat_map(|row| row.pickup.into_iter().chain([row.at]))
            .for_each(|at| is_listed[at] = true);
        let points: Vec<_> = sheet.points("", &|_| false, reading).into_iter().flatten().collect();
        let sites = &mut builder.context.sites;
        let lacks_positions = !points.is_empty() && sites.positions.is_none();
        if lacks_positions {
            let mut all = vec![points[0]; size];
            placed.iter().zip(&points).for_each(|(row, &point)| all[row.at] = point);
            sites.positions = positions(&all);
        }
        let count = is_listed.iter().filter(|&&it| it).count();
        if count < size {
            sheet.guess(format!("it lists {count} of the {size} locations"));
            builder.selection = Some(Selection { is_listed, lacks_positions });
        }
        refuse_positions(&sheet, "pickup_");
        self.stops.push(sheet);
        self.placed.push(placed);
    }

    fn sheets(&self) -> impl Iterator<Item = &Sheet> {
        self.stops.iter().chain(&self.fleet)
    }
}

/// A table's locations are all that there are.
fn refuse_positions(sheet: &Sheet, prefix: &str) {
    if let Some(([column, _], _)) =
        sheet.axes(prefix).filter(|(columns, _)| sheet.is_filled(columns[0]))
    {
        let role = if prefix == "pickup_" { "pickup_at" } else { prefix.trim_end_matches('_') };
        if !sheet.has(&[role]) {
            let error = Error::bad_input(format!(
                "{} is a position, but the costs are a table between named places",
                sheet.title(column)
            ));
            sheet.fault_of(column, error.fix(format!("name one of those in a column {role}")));
        }
    }
}
