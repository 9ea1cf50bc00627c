//! Reads a day's lists together, and lays what they say over a problem.

mod findings;

use std::collections::{BTreeSet, HashMap, HashSet};

#[cfg(feature = "cli")]
pub(crate) use self::findings::Finding;

use super::loads::Matching;
use super::locations::{Gazetteer, Placed, Spots, positions};
use super::orders::{Directory, Order, Type};
use super::times::{self, Timeline};
use super::{Sheet, fleet, orders, skills, unread};
use crate::formats::reading::Reading;
use crate::formats::table::Names;
use crate::model::wording::{did_you_mean, listed, quoted};
use crate::model::{
    Column, Error, Keys, Loads, Location, Measure, Place, ProblemBuilder, Selection, Unit,
};

/// The limits that leave a route as long as its cost.
const ON_ARCS: [&str; 5] = ["min_stops", "max_stops", "max_route", "capacity", "fixed_cost"];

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
    travellers: Vec<Option<super::Traveller>>,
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
    pub(super) has_further_rules: bool,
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
                let points = fleet.places(&format!("{side}_"), |_| true, reading);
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
        let named = self
            .fleet
            .iter()
            .flat_map(|fleet| ["start", "end"].map(|side| fleet.labels(side)))
            .flatten()
            .flatten();
        let named = BTreeSet::from_iter(named.filter(|it| it.contains(char::is_alphabetic)));
        typed.iter().chain(&named).try_for_each(|text| places.add_typed(text, reading))?;
        self.travellers = self
            .fleet
            .as_ref()
            .filter(|_| reading.has_map)
            .map(Sheet::travellers)
            .unwrap_or_default();
        // Costs between faulty positions would only hide those faults behind others.
        self.faults().into_iter().next().filter(|_| !reading.goes_on).map_or(Ok(()), Err)?;
        let mut spots = places.finish(self.stops[0].plane_unit())?;
        spots.travellers.extend(self.travellers.iter().flatten().cloned());
        spots.travellers.sort_by_key(super::Traveller::name);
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
        let points: Vec<_> = sheet.points("", |_| false, reading).into_iter().flatten().collect();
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

    /// The travel times are those at `speed`, if one made them.
    pub(crate) fn lay_over(
        &mut self,
        builder: &mut ProblemBuilder,
        speed: Option<f64>,
        reading: &Reading,
    ) -> Result<(), Error> {
        let known =
            Names::of(if self.fleet.is_some() { builder.location_names() } else { Vec::new() });
        self.check_said(reading);
        let vehicles = self.vehicle_names(builder, &known);
        let loads = self.assign_together(&vehicles, reading);
        let lists_stops = self.lists_stops(builder, loads.len());
        if !self.stops.is_empty() && builder.stops.is_some() {
            let cause = "the problem lists its stops, so a list of places cannot choose among them";
            return Err(Error::bad_input(cause).fix("leave out --stops"));
        }
        let has_further_rules = lists_stops
            || builder.stops.is_some()
            || builder.shipments.is_some()
            || builder.has_durations()
            || builder.fleet.default_limits.given().iter().any(|key| !ON_ARCS.contains(key))
            || self.fleet.as_ref().is_some_and(Sheet::has_further_limits);
        self.settle_tables(builder, lists_stops, reading)?;
        let sheets = self.stops.iter().map(|it| (it, &times::OF_STOPS[..]));
        let sheets: Vec<_> =
            sheets.chain(self.fleet.iter().map(|it| (it, &times::OF_VEHICLES[..]))).collect();
        let time_unit = builder.time_unit().filter(|_| {
            builder.has_durations()
                || builder.context.unit.is_some_and(|it| it.measure() == Measure::Time)
        });
        let timeline =
            Timeline::new(&sheets, (time_unit, builder.context.origin.as_deref()), reading);
        builder.context.origin = timeline.calendar.origin();
        let stops = self
            .placed
            .iter()
            .flatten()
            .filter(|_| lists_stops)
            .map(|row| (row.name.clone(), row.name.clone()));
        let skills = builder.fleet.listed.iter().flatten().flat_map(|it| &it.limits.skills);
        let skills =
            skills.chain(builder.stops.iter().flatten().flat_map(|it| &it.terms.skills)).flatten();
        let setting = Setting {
            unit: builder.context.unit,
            length_unit: builder.length_unit(),
            has_further_rules: has_further_rules
                || builder.has_durations()
                || builder.has_distances(),
            stops: Directory::new("stop", stops),
            skills: Vec::from_iter(BTreeSet::from_iter(skills.cloned())),
            speeds: std::mem::take(&mut self.speeds)
                .into_iter()
                .chain(std::iter::repeat(None))
                .take(self.fleet.as_ref().map_or(0, |it| it.rows.len()))
                .collect(),
            profiles: self
                .travellers
                .iter()
                .map(|it| it.as_ref().map(super::Traveller::name))
                .collect(),
            timeline,
            loads,
            vehicles,
            speed,
        };
        builder.context.loads = Some(setting.loads.labels())
            .filter(|it| !it.is_empty())
            .unwrap_or(std::mem::take(&mut builder.context.loads));
        let orders = self.orders(&setting, lists_stops);
        for (sheet, orders) in
            self.stops.iter().zip(&orders).filter(|it| it.0.column("done").is_some())
        {
            let done = builder.context.done.get_or_insert_default();
            for role in ["done", "pickup_done"] {
                let rows = orders.iter().zip(setting.timeline.done(sheet, role));
                done.extend(rows.filter_map(|(order, at)| {
                    let is_pickup = role == "pickup_done"
                        || order.label.is_some() && order.kind == Type::Pickup;
                    Some(crate::model::Done {
                        name: order.label.as_ref().unwrap_or(&order.placed.name).clone(),
                        is_pickup,
                        at: at?,
                    })
                }));
            }
        }
        self.copy_columns(builder, &orders, lists_stops);
        match lists_stops {
            true => self.list_work(builder, orders),
            false => orders.iter().for_each(|orders| set_by_location(builder, orders)),
        }
        if let Some(sheet) = &self.fleet {
            let sides = [0, 1].map(|side| {
                let placed = std::mem::take(&mut self.sides[side])
                    .into_iter()
                    .chain(std::iter::repeat(None));
                sheet
                    .sides(["start", "end"][side], &known)
                    .into_iter()
                    .zip(placed)
                    .map(|(named, placed)| named.or(placed))
                    .collect()
            });
            ["start_", "end_"]
                .into_iter()
                .filter(|_| self.own == 0)
                .for_each(|prefix| refuse_positions(sheet, prefix));
            builder.fleet.listed = Some(sheet.vehicles(sides, &known, &setting));
            unread::OF_VEHICLES.check(sheet, &setting.vehicles.names);
        }
        self.stops.iter().for_each(|sheet| unread::OF_STOPS.check(sheet, &setting.vehicles.names));
        Ok(())
    }

    /// By list. One that picks among the rows of another has what those say, unless it says otherwise.
    fn orders(&mut self, setting: &Setting, lists_stops: bool) -> Vec<Vec<Order>> {
        let mut lists: Vec<Vec<Order>> = Vec::new();
        for (list, placed) in std::mem::take(&mut self.placed).into_iter().enumerate() {
            let (sheet, is_own) = (&self.stops[list], list < self.own);
            let mut orders = sheet.orders(list, usize::from(is_own), placed, setting);
            if lists_stops && !is_own {
                let rows = lists[..self.own].iter().flatten().rev();
                let earlier: HashMap<_, _> = rows.map(|it| (it.placed.at, it)).collect();
                for order in &mut orders {
                    if let Some(earlier) = earlier.get(&order.placed.at) {
                        order.inherit(earlier);
                    }
                }
            }
            sheet.check(&orders);
            lists.push(orders);
        }
        lists
    }

    /// Notes each `--column` that found no heading.
    fn check_said(&mut self, reading: &Reading) {
        let columns = || self.stops.iter().chain(&self.fleet).flat_map(|sheet| &sheet.columns);
        let misses = reading.columns.iter().filter_map(|(role, text)| {
            let mut written = columns().filter(|it| it.heading.is_written(text)).peekable();
            let error =
                match (written.peek().is_some(), written.any(|it| it.is_said && it.role.is_some()))
                {
                    (_, true) => return None,
                    (true, _) => Error::bad_input(format!(
                        "the list that has {} has no role {}",
                        quoted(text),
                        quoted(role)
                    ))
                    .fix("fleetbound template --roles lists those of stops and of vehicles"),
                    _ => {
                        let headings =
                            columns().map(|it| &*it.heading.text).filter(|it| !it.is_empty());
                        let all = || {
                            format!(
                                "the headings are {}",
                                listed(headings.clone().map(quoted), "and")
                            )
                        };
                        let fix = did_you_mean(text, headings.clone()).unwrap_or_else(|| {
                            if columns().count() > 0 {
                                all()
                            } else {
                                "it is for a list of stops or of vehicles".into()
                            }
                        });
                        Error::bad_input(format!("no column is headed {}", quoted(text))).fix(fix)
                    }
                };
            Some(error.at("--column"))
        });
        self.faults = misses.collect();
    }

    /// A stop may name a vehicle, all those of one row, or a driver.
    fn vehicle_names(&mut self, builder: &ProblemBuilder, known: &Names) -> Directory {
        let Some(fleet) = &mut self.fleet else {
            let all = builder.fleet.listed.iter().flatten().flat_map(crate::model::Vehicle::each);
            // More are refused later.
            let all = all.take(crate::model::MOST_VEHICLES);
            return Directory::new(
                "vehicle",
                all.flat_map(|it| [it.name, it.family]).flatten().map(|it| (it.clone(), it)),
            );
        };
        fleet.drop_fleet_sums(known);
        let text = |role, row| {
            fleet.column(role).map(|it| fleet.text(row, it)).filter(|it| !it.is_empty())
        };
        let (mut entries, mut drivers, mut number) = (Vec::new(), Vec::new(), 0);
        for row in 0..fleet.rows.len() {
            if number > crate::model::MOST_VEHICLES {
                break;
            }
            let count = text("count", row).and_then(|it| it.parse::<u16>().ok()).unwrap_or(1);
            let name = text("name", row);
            let each = (1..=usize::from(count)).map(|it| {
                name.as_ref().map_or((number + it).to_string(), |name| format!("{name} {it}"))
            });
            entries.extend(
                name.clone()
                    .into_iter()
                    .chain(each.filter(|_| count > 1 || name.is_none()))
                    .map(|it| (it.clone(), it)),
            );
            drivers.extend(
                text("driver", row)
                    .map(|driver| (driver, name.unwrap_or((number + 1).to_string()))),
            );
            number += usize::from(count);
        }
        Directory::new("vehicle", entries.into_iter().chain(drivers))
    }

    /// The roles that only another list can bear out.
    fn assign_together(&mut self, vehicles: &Directory, reading: &Reading) -> Matching {
        for sheet in &mut self.stops {
            let names_machines = |&it: &usize| {
                sheet.heading(it).is(&["machines"])
                    && !vehicles.meanings.is_empty()
                    && sheet.texts(it).any(|it| vehicles.look_up(&it).is_ok())
            };
            sheet
                .free()
                .into_iter()
                .find(names_machines)
                .into_iter()
                .for_each(|it| sheet.assign(it, "vehicles"));
        }
        if let Some(fleet) = &mut self.fleet {
            let is_processing = |sheet: &Sheet| {
                sheet
                    .column("service")
                    .is_some_and(|it| sheet.heading(it).has_word(&["processing"]))
            };
            fleet.settle_speed(self.stops.iter().any(is_processing));
            skills::assign(&mut self.stops, fleet);
            let has_partner = |&column: &usize| {
                let thing = fleet
                    .heading(column)
                    .words
                    .get(1)
                    .filter(|_| fleet.heading(column).words[0].starts_with("max"));
                self.stops.iter().any(|sheet| {
                    sheet
                        .columns
                        .iter()
                        .any(|it| thing.is_some() && it.heading.words.last() == thing)
                })
            };
            Vec::from_iter(fleet.free().into_iter().filter(has_partner))
                .into_iter()
                .for_each(|it| fleet.assign(it, "capacity"));
        }
        let loads = Matching::new(&mut self.stops, self.fleet.as_mut());
        self.stops.iter_mut().for_each(|sheet| sheet.settle_numbers(&orders::AMOUNTS, reading));
        loads
    }

    /// Whether a stop is more than a location with a service and a demand.
    fn lists_stops(&self, builder: &ProblemBuilder, kinds_of_load: usize) -> bool {
        let names = builder.names.as_deref().unwrap_or_default();
        let is_renamed = |row: &Placed| {
            names.get(row.at).is_some_and(|own| *own != row.name)
                || names.is_empty() && row.name != row.at.to_string()
        };
        !self.stops.is_empty()
            && (kinds_of_load > 1
                || self.stops.iter().any(Sheet::has_further_rules)
                || self.placed.iter().flatten().any(is_renamed))
    }

    /// Brings in the tables that the lists need.
    fn settle_tables(
        &self,
        builder: &mut ProblemBuilder,
        lists_stops: bool,
        reading: &Reading,
    ) -> Result<(), Error> {
        let fleet_has = |roles: &[&str]| self.fleet.as_ref().is_some_and(|fleet| fleet.has(roles));
        let is_timed = fleet_has(&times::OF_VEHICLES)
            || fleet_has(&["shift", "break", "max_driving", "rest"])
            || self.stops.iter().any(|it| it.has(&times::OF_STOPS));
        if is_timed || reading.is_timed {
            builder.use_spare(Measure::Time)?;
        }
        if fleet_has(&["max_distance"]) {
            builder.use_spare(Measure::Distance)?;
        }
        if lists_stops || self.fleet.as_ref().is_some_and(Sheet::has_further_limits) {
            builder.show_spare()?;
        }
        let Some(fleet) =
            self.fleet.as_ref().filter(|_| fleet_has(&["cost_per_distance", "cost_per_hour"]))
        else {
            return Ok(());
        };
        let prices = ["cost_per_distance", "cost_per_hour", "fixed_cost", "max_route"]
            .into_iter()
            .filter_map(|it| fleet.column(it));
        let currencies: Vec<_> = prices
            .flat_map(|column| fleet.currencies(column).map(move |it| (column, it)))
            .collect();
        if let Some(&(column, other)) = currencies.iter().find(|it| it.1 != currencies[0].1) {
            let error = Error::bad_input(format!(
                "some costs are in {}, and others in {other}",
                currencies[0].1
            ));
            fleet.fault_of(column, error.fix("give all in one currency"));
        }
        fleet.guess("it has costs in money, so the plan makes money small");
        builder.count_in_money()
    }

    /// Keeps the columns without a role for the drivers to read, and each stop's row.
    fn copy_columns(&self, builder: &mut ProblemBuilder, orders: &[Vec<Order>], lists_stops: bool) {
        let (size, names, sites) =
            (builder.size(), builder.location_names(), &mut builder.context.sites);
        let mut first = 0;
        for (list, (sheet, orders)) in self.stops.iter().zip(orders).enumerate() {
            if list == 0 || list == self.own {
                (first, sites.rows, sites.pickup_rows) = Default::default();
                sites.columns.iter_mut().for_each(|column| column.by_row.clear());
            }
            for (row, order) in orders.iter().enumerate() {
                let is_pickup = order.label.is_some() && order.kind == Type::Pickup;
                let rows = if is_pickup { &mut sites.pickup_rows } else { &mut sites.rows };
                rows.insert(
                    order.label.as_ref().unwrap_or(&order.placed.name).clone(),
                    first + row,
                );
            }
            let is_text = |&it: &usize| {
                sheet.columns[it].role.is_none_or(|role| role.ends_with("address"))
                    && (!sheet.heading(it).text.is_empty() || sheet.is_filled(it))
            };
            let mut taken = HashSet::new();
            for own in (0..sheet.columns.len()).filter(is_text) {
                let heading = &sheet.heading(own).text;
                let mut places = 0..sites.columns.len();
                let place = places
                    .find(|it| sites.columns[*it].heading == *heading && !taken.contains(it))
                    .unwrap_or_else(|| {
                        sites.columns.push(Column {
                            heading: heading.clone(),
                            cells: vec![String::new(); size],
                            by_row: Vec::new(),
                        });
                        sites.columns.len() - 1
                    });
                taken.insert(place);
                let column = &mut sites.columns[place];
                column
                    .by_row
                    .resize(if lists_stops { first + orders.len() } else { 0 }, String::new());
                for (row, order) in orders.iter().enumerate() {
                    let text = sheet.text(row, own);
                    column
                        .by_row
                        .get_mut(first + row)
                        .into_iter()
                        .for_each(|cell| cell.clone_from(&text));
                    if names.get(order.placed.at) == Some(&order.placed.name) {
                        column.cells[order.placed.at] = text;
                    }
                }
            }
            first += orders.len();
        }
    }

    /// Where lists pick among the rows of others, only the picks are work.
    fn list_work(&self, builder: &mut ProblemBuilder, mut lists: Vec<Vec<Order>>) {
        let (picks, names) = (lists.split_off(self.own), builder.location_names());
        let mut orders: Vec<Order> = lists.into_iter().flatten().collect();
        let depot = orders
            .iter()
            .chain(picks.iter().flatten())
            .find(|it| it.kind == Type::Depot)
            .map(|it| Location::new(it.placed.at));
        builder.fleet.depot = depot.or(builder.fleet.depot);
        if !picks.is_empty() {
            orders = picks.into_iter().flatten().collect();
        }
        let from: HashMap<_, _> = orders
            .iter()
            .filter(|it| it.kind == Type::Pickup)
            .filter_map(|it| Some((it.label.as_ref()?, it)))
            .collect();
        let (mut stops, mut shipments) = (Vec::new(), builder.shipments.take().unwrap_or_default());
        for order in &orders {
            let is_bare = !order.terms.has_load() && order.terms.service.is_none_or(|it| it == 0.0);
            let is_base = names.get(order.placed.at) == Some(&order.placed.name) || is_bare;
            match (order.is_shipment(), &order.label) {
                (true, Some(_)) if order.kind == Type::Pickup => {}
                (true, label) => shipments
                    .push(order.shipment(label.as_ref().and_then(|it| from.get(it)).copied())),
                (false, _) => {
                    let is_sure = order.kind == Type::Depot;
                    builder.possible_depots.extend((is_base || is_sure).then_some(stops.len()));
                    builder.sure_depots.extend(is_sure.then_some(stops.len()));
                    stops.push(order.stop());
                }
            }
        }
        builder.stops = Some(stops);
        builder.shipments = Some(shipments).filter(|all| !all.is_empty());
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

/// For stops that are just their locations.
fn set_by_location(builder: &mut ProblemBuilder, orders: &[Order]) {
    let spread = |figure: &dyn Fn(&Order) -> Option<f64>| {
        let mut all = vec![0.0; builder.size()];
        orders.iter().for_each(|order| all[order.placed.at] = figure(order).unwrap_or(0.0));
        orders
            .iter()
            .any(|order| figure(order).is_some())
            .then_some(crate::model::PerStop::Each(all))
    };
    let (services, demands) =
        (spread(&|it| it.terms.service), spread(&|it| Loads::get(&it.terms.demand, 0)));
    builder.settings.service = services.or(builder.settings.service.take());
    builder.settings.demand = demands.or(builder.settings.demand.take());
}
