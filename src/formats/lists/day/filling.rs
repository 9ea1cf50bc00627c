//! Lays what the lists say over a problem.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::iter::repeat;
use std::mem::take;

use super::super::locations::Placed;
use super::super::orders::{Directory, Order, Type};
use super::super::times::{self, Timeline};
use super::super::{Sheet, Traveller, unread};
use super::{Lists, Setting, refuse_positions};
use crate::formats::reading::Reading;
use crate::formats::table::Names;
use crate::model::{Column, Done, Error, Keys, Loads, Location, Measure, PerStop, ProblemBuilder};

/// The limits under which a route takes just as long as it costs.
const ON_ARCS: [&str; 5] = ["min_stops", "max_stops", "max_route", "capacity", "fixed_cost"];

impl Lists {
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
        self.settle_tables(builder, lists_stops, reading)?;
        let stops = self.placed.iter().flatten().filter(|_| lists_stops);
        let stops = stops.map(|row| (row.name.clone(), row.name.clone())).collect();
        let rows = self.fleet.as_ref().map_or(0, |fleet| fleet.rows.len());
        if self.fleet.is_some() {
            builder.fleet.may_fold_limits = !(lists_stops || self.has_further_rules(builder));
        }
        let setting = Setting {
            unit: builder.context.unit,
            length_unit: builder.length_unit(),
            stops: Directory::new("stop", stops),
            skills: skills_of(builder),
            speeds: self.speeds.iter().copied().chain(repeat(None)).take(rows).collect(),
            profiles: self.travellers.iter().map(|it| it.as_ref().map(Traveller::name)).collect(),
            timeline: self.timeline(builder, reading),
            loads,
            vehicles,
            speed,
        };
        builder.context.origin = setting.timeline.calendar.origin();
        if setting.loads.len() > 0 {
            builder.context.loads = setting.loads.labels();
        }

        let orders = self.orders(&setting, lists_stops);
        self.mark_done(builder, &orders, &setting.timeline);
        self.copy_columns(builder, &orders, lists_stops);
        match lists_stops {
            true => self.list_work(builder, orders),
            false => orders.iter().for_each(|orders| set_by_location(builder, orders)),
        }
        self.list_fleet(builder, &known, &setting);
        self.sheets().for_each(note_unread_roles);
        self.stops.iter().for_each(|sheet| unread::OF_STOPS.check(sheet, &setting.vehicles.names));
        Ok(())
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

    /// Whether the problem's own file or the fleet says more than a network holds.
    fn has_further_rules(&self, builder: &ProblemBuilder) -> bool {
        builder.stops.is_some()
            || builder.shipments.is_some()
            || builder.has_durations()
            || builder.has_distances()
            || builder.fleet.default_limits.given().iter().any(|key| !ON_ARCS.contains(key))
            || self.fleet.as_ref().is_some_and(Sheet::has_further_limits)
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

    fn timeline(&self, builder: &ProblemBuilder, reading: &Reading) -> Timeline {
        let stops = self.stops.iter().map(|it| (it, &times::OF_STOPS[..]));
        let fleet = self.fleet.iter().map(|it| (it, &times::OF_VEHICLES[..]));
        let has_times = builder.has_durations()
            || builder.context.unit.is_some_and(|it| it.measure() == Measure::Time);
        let (unit, origin) =
            (builder.time_unit().filter(|_| has_times), builder.context.origin.as_deref());
        Timeline::new(&Vec::from_iter(stops.chain(fleet)), unit, origin, reading)
    }

    /// By list. One that picks among the rows of another has what those say, unless it says otherwise.
    fn orders(&mut self, setting: &Setting, lists_stops: bool) -> Vec<Vec<Order>> {
        let mut lists: Vec<Vec<Order>> = Vec::new();
        for (list, placed) in take(&mut self.placed).into_iter().enumerate() {
            let (sheet, is_own) = (&self.stops[list], list < self.own);
            let mut orders = sheet.orders(list, usize::from(is_own), placed, setting);
            if lists_stops && !is_own {
                let rows = lists[..self.own].iter().flatten().rev();
                let by_place: HashMap<_, _> = rows.clone().map(|it| (it.placed.at, it)).collect();
                let by_name: HashMap<_, _> = rows.map(|it| (&*it.placed.name, it)).collect();
                for order in &mut orders {
                    let Placed { name, at, .. } = &order.placed;
                    let same = by_name.get(&**name).filter(|it| it.placed.at == *at);
                    if let Some(&earlier) = same.or(by_place.get(at)) {
                        order.inherit(earlier);
                    }
                }
            }
            sheet.check(&orders);
            lists.push(orders);
        }
        lists
    }

    fn mark_done(&self, builder: &mut ProblemBuilder, orders: &[Vec<Order>], timeline: &Timeline) {
        let lists = self.stops.iter().zip(orders);
        for (sheet, orders) in lists.filter(|it| it.0.column("done").is_some()) {
            let done = builder.context.done.get_or_insert_default();
            for role in ["done", "pickup_done"] {
                let rows = orders.iter().zip(timeline.done(sheet, role));
                done.extend(rows.filter_map(|(order, at)| {
                    let is_pickup = role == "pickup_done" || order.is_shipments_pickup();
                    Some(Done { name: order.name().into(), is_pickup, at: at? })
                }));
            }
        }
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
                let rows = if order.is_shipments_pickup() {
                    &mut sites.pickup_rows
                } else {
                    &mut sites.rows
                };
                rows.insert(order.name().into(), first + row);
            }
            let mut taken = HashSet::new();
            for own in (0..sheet.columns.len()).filter(|&it| sheet.is_for_drivers(it)) {
                let heading = &sheet.heading(own).text;
                let is_like =
                    |it: &usize| sites.columns[*it].heading == *heading && !taken.contains(it);
                let place = (0..sites.columns.len()).find(is_like).unwrap_or(sites.columns.len());
                if place == sites.columns.len() {
                    let cells = vec![String::new(); size];
                    sites.columns.push(Column {
                        heading: heading.clone(),
                        cells,
                        by_row: Vec::new(),
                    });
                }
                taken.insert(place);
                let column = &mut sites.columns[place];
                let rows = if lists_stops { first + orders.len() } else { 0 };
                column.by_row.resize(rows, String::new());
                for (row, order) in orders.iter().enumerate() {
                    let text = sheet.text(row, own);
                    if let Some(cell) = column.by_row.get_mut(first + row) {
                        cell.clone_from(&text);
                    }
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

    fn list_fleet(&mut self, builder: &mut ProblemBuilder, known: &Names, setting: &Setting) {
        let Some(sheet) = &self.fleet else { return };
        let [starts, ends] = take(&mut self.sides);
        let sides = [("start", starts), ("end", ends)].map(|(role, placed)| {
            let rows =
                sheet.sides(role, known).into_iter().zip(placed.into_iter().chain(repeat(None)));
            rows.map(|(named, placed)| named.or(placed)).collect()
        });
        if self.own == 0 {
            refuse_positions(sheet, "start_");
            refuse_positions(sheet, "end_");
        }
        builder.fleet.listed = Some(sheet.vehicles(sides, known, setting));
        unread::OF_VEHICLES.check(sheet, &setting.vehicles.names);
    }
}

/// Those that cannot be read without something else.
fn note_unread_roles(sheet: &Sheet) {
    let note = |column: usize, needed: &str| {
        if sheet.is_filled(column) {
            sheet.guess(format!("{} is not read without {needed}", sheet.title(column)));
        }
    };
    for (index, column) in sheet.columns.iter().enumerate() {
        match column.role {
            Some("pickup_done") if sheet.column("done").is_none() => {
                note(index, "a column for done")
            }
            Some(role @ ("pickup_address" | "start_address" | "end_address"))
                if !column.is_address.get()
                    && sheet.axes(role.trim_end_matches("address")).is_none() =>
            {
                note(index, "a list of places, and --osm or --address-book");
            }
            _ => {}
        }
    }
}

/// Those that the problem's own file names.
fn skills_of(builder: &ProblemBuilder) -> Vec<String> {
    let offered = builder.fleet.listed.iter().flatten().flat_map(|it| &it.limits.skills);
    let asked = builder.stops.iter().flatten().flat_map(|it| &it.terms.skills);
    Vec::from_iter(BTreeSet::from_iter(offered.chain(asked).flatten().cloned()))
}

/// For stops that are just their locations.
fn set_by_location(builder: &mut ProblemBuilder, orders: &[Order]) {
    let spread = |figure: &dyn Fn(&Order) -> Option<f64>| {
        let mut all = vec![0.0; builder.size()];
        orders.iter().for_each(|order| all[order.placed.at] = figure(order).unwrap_or(0.0));
        orders.iter().any(|order| figure(order).is_some()).then_some(PerStop::Each(all))
    };
    let (services, demands) =
        (spread(&|it| it.terms.service), spread(&|it| Loads::get(&it.terms.demand, 0)));
    builder.settings.service = services.or(builder.settings.service.take());
    builder.settings.demand = demands.or(builder.settings.demand.take());
}
