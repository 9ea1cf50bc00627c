//! What CVRPLIB and VRPLIB add to TSPLIB: the work at each node, and the depots that serve it.

use super::fleet::FleetParts;
use super::scanner::Scanner;
use super::sections::{Numbering, figure, needed};
use crate::formats::benchmarks::as_published;
use crate::model::{
    CostsBuilder, Error, Limits, Loads, Location, PerStop, ProblemBuilder, Stop, Vehicle, Window,
};

pub(super) const KEYWORDS: [&str; 10] = [
    "DISTANCE",
    "SERVICE_TIME",
    "DEPOT_SECTION",
    "DEMAND_SECTION",
    "SERVICE_TIME_SECTION",
    "TIME_WINDOW_SECTION",
    "BACKHAUL_SECTION",
    "RELEASE_TIME_SECTION",
    "PRIZE_SECTION",
    "MUTUALLY_EXCLUSIVE_GROUP_SECTION",
];

/// Each `TYPE`, with the sections that it promises.
pub(super) const TYPES: [(&str, &[&str]); 22] = [
    ("ATSP", &[]),
    ("TSP", &[]),
    ("SOP", &[]),
    ("CVRP", &[DEMANDS]),
    ("ACVRP", &[DEMANDS]),
    ("DCVRP", &[DEMANDS]),
    ("ADCVRP", &[DEMANDS]),
    ("TSPTW", &[WINDOWS]),
    ("ATSPTW", &[WINDOWS]),
    ("VRPTW", &[WINDOWS]),
    ("CVRPTW", &[DEMANDS, WINDOWS]),
    ("MDVRP", &[DEMANDS]),
    ("MDVRPTW", &[WINDOWS]),
    ("SDVRPTW", &[WINDOWS, "VEHICLES_ALLOWED_CLIENTS_SECTION"]),
    ("PCVRPTW", &[WINDOWS, "PRIZE_SECTION"]),
    ("MTVRP", &[DEMANDS, "VEHICLES_RELOAD_DEPOT_SECTION"]),
    ("MTVRPTW", &[WINDOWS, "VEHICLES_RELOAD_DEPOT_SECTION"]),
    ("MTVRPTWR", &[WINDOWS, "RELEASE_TIME_SECTION", "VEHICLES_RELOAD_DEPOT_SECTION"]),
    ("GVRP", &[DEMANDS, "MUTUALLY_EXCLUSIVE_GROUP_SECTION"]),
    ("HFVRP", &[DEMANDS, "CAPACITY_SECTION"]),
    ("VRPB", &[DEMANDS, "BACKHAUL_SECTION"]),
    ("VRPSPD", &[DEMANDS, "BACKHAUL_SECTION"]),
];
const DEMANDS: &str = "DEMAND_SECTION";
pub(super) const WINDOWS: &str = "TIME_WINDOW_SECTION";

#[derive(Default)]
pub(super) struct RoutingParts {
    pub(super) kind: &'static str,
    /// Whether it is one of OptaPlanner's files.
    pub(super) has_towns: bool,
    pub(super) fleet: FleetParts,
    pub(super) depots: Vec<usize>,
    max_route: Option<f64>,
    service: Option<PerStop>,
    /// These are by node.
    demands: Option<Vec<f64>>,
    windows: Option<Vec<[f64; 2]>>,
    pickups: Option<Vec<f64>>,
    releases: Option<Vec<f64>>,
    prizes: Option<Vec<f64>>,
    /// Each row that is in a group, with the number of that.
    groups: Option<std::collections::BTreeMap<usize, f64>>,
}

impl RoutingParts {
    /// `keyword` is one of [`KEYWORDS`].
    pub(super) fn read(
        &mut self,
        (scanner, keyword): (&mut Scanner, &str),
        nodes: Option<&Numbering>,
    ) -> Result<(), Error> {
        if keyword.starts_with("SERVICE_TIME") && self.service.is_some() {
            let error = Error::bad_input("SERVICE_TIME and SERVICE_TIME_SECTION are both given");
            return Err(scanner.locate(error.fix("keep one")));
        }
        match keyword {
            "DISTANCE" => self.max_route = Some(figure(scanner, keyword)?),
            "SERVICE_TIME" => self.service = Some(PerStop::All(figure(scanner, keyword)?)),
            _ => self.read_section(needed(scanner, nodes, "DIMENSION")?, (scanner, keyword))?,
        }
        Ok(())
    }

    fn read_section(
        &mut self,
        nodes: &Numbering,
        section: (&mut Scanner, &str),
    ) -> Result<(), Error> {
        match section.1 {
            // OptaPlanner's files give each node's times beside its demand.
            DEMANDS if self.kind == "CVRPTW" && self.has_towns => {
                let lines = nodes.figures(section, "its demand, its window and its service")?;
                self.demands = Some(lines.iter().map(|&[demand, _, _, _]| demand).collect());
                self.windows = Some(lines.iter().map(|line| [line[1], line[2]]).collect());
                self.service = Some(PerStop::Each(lines.iter().map(|line| line[3]).collect()));
            }
            DEMANDS => self.demands = Some(nodes.column(section)?),
            WINDOWS => self.windows = Some(nodes.figures(section, "when it opens and closes")?),
            "SERVICE_TIME_SECTION" => self.service = Some(PerStop::Each(nodes.column(section)?)),
            "BACKHAUL_SECTION" => self.pickups = Some(nodes.column(section)?),
            "RELEASE_TIME_SECTION" => self.releases = Some(nodes.column(section)?),
            "PRIZE_SECTION" => self.prizes = Some(nodes.column(section)?),
            "DEPOT_SECTION" => {
                let scanner = section.0;
                while let Some(number) = scanner.number()?.filter(|&number| number != -1.0) {
                    self.depots.push(nodes.place(number).map_err(|it| scanner.locate(it))?);
                }
            }
            _ => self.read_groups(nodes, section.0)?,
        }
        Ok(())
    }

    fn read_groups(&mut self, nodes: &Numbering, scanner: &mut Scanner) -> Result<(), Error> {
        let groups = self.groups.insert(Default::default());
        while let Some(group) = scanner.number()? {
            while let Some(number) = scanner.number_in_line()? {
                let row = nodes.place(number).map_err(|error| scanner.locate(error))?;
                if groups.insert(row, group).is_some() {
                    let error = Error::bad_input(format!("node {number} is in a group already"));
                    return Err(scanner.locate(error.fix("list it once")));
                }
            }
        }
        Ok(())
    }

    pub(super) fn has_windows(&self) -> bool {
        self.windows.is_some()
    }

    /// `count` is the size of the fleet, if the file has one.
    pub(super) fn apply(
        mut self,
        mut builder: ProblemBuilder,
        count: Option<usize>,
    ) -> Result<ProblemBuilder, Error> {
        let columns = [&self.pickups, &self.releases, &self.prizes];
        let is_extended = self.has_windows()
            || self.groups.is_some()
            || self.fleet.is_extended()
            || columns.iter().any(|column| column.is_some());
        if self.depots.len() > 1 && !is_extended {
            builder.fleet.choices = self.depots.iter().copied().map(Location::new).collect();
        } else if self.depots.len() > 1 && self.fleet.homes.is_none() {
            return Err(Error::bad_input(
                "DEPOT_SECTION lists several depots, but not whose each is",
            )
            .fix("add a VEHICLES_DEPOT_SECTION, or remove it and give each vehicle's start"));
        }
        if self.kind.contains("CVRP") && !self.fleet.has_capacity() && self.demands.is_some() {
            builder = builder.note("the file has demands, but no CAPACITY");
        }
        builder = builder
            .depot(self.depots.first().copied().map(Location::new))
            .per_stop(self.service.take(), self.demands.take().map(PerStop::Each))
            .default_limits(Limits { max_route: self.max_route, ..Limits::default() });
        builder = count.into_iter().fold(builder, ProblemBuilder::default_vehicles);
        match is_extended {
            true => self.extend(builder, count.unwrap_or(1)),
            false => Ok(builder.default_limits(self.fleet.limits(0))),
        }
    }

    /// Adds the rules that are beyond CVRPLIB's.
    fn extend(mut self, builder: ProblemBuilder, count: usize) -> Result<ProblemBuilder, Error> {
        self.fleet.check()?;
        let mut is_depot = vec![false; builder.size()];
        self.depots.extend(self.depots.is_empty().then_some(0));
        self.depots.iter().for_each(|&row| is_depot[row] = true);
        if let Some(row) = self.fleet.bases().find(|&row| !is_depot[row]) {
            let cause =
                format!("a vehicle starts or reloads at node {}, which is no depot", row + 1);
            return Err(Error::bad_input(cause).fix("add it to the DEPOT_SECTION"));
        }
        let mut stops: Vec<_> = (0..builder.size()).map(|row| self.stop(row)).collect();
        for (number, rows) in (1usize..).zip(self.fleet.allowed.iter().flatten()) {
            for &row in rows {
                stops[row].terms.vehicles.get_or_insert_default().push(number.to_string());
            }
        }
        let stops = stops.into_iter().zip(&is_depot).filter(|it| !it.1).map(|it| it.0);
        let mut builder = as_published(builder.stops(stops));
        if self.kind == "VRPB" {
            builder.no_ways = Some(self.deliveries_first(&is_depot)?.finish());
        }
        let vehicle = |index: usize| {
            let home = self.fleet.homes.as_ref().map_or(self.depots[0], |homes| homes[index]);
            let hours = self.windows.as_ref().map(|it| Window::between(it[home][0], it[home][1]));
            let mut limits = Limits { hours, ..self.fleet.limits(index) };
            limits.rates.get_or_insert_default().service = Some(0.0);
            Vehicle { limits, ..Vehicle::new().start(home) }
        };
        Ok(match self.fleet.is_listed() {
            true => builder.fleet((0..count).map(vehicle)),
            false => builder.default_limits(vehicle(0).limits),
        })
    }

    fn stop(&self, row: usize) -> Stop {
        let own =
            |column: &Option<Vec<f64>>| column.as_ref().map(|it| it[row]).filter(|&it| it > 0.0);
        let mut stop = Stop::at(row);
        stop.terms.windows =
            self.windows.as_ref().map(|it| vec![Window::between(it[row][0], it[row][1])]);
        stop.terms.pickup = own(&self.pickups).map(Loads::from);
        stop.terms.release = own(&self.releases);
        // A stop without a prize is required.
        stop.terms.prize = own(&self.prizes);
        stop.terms.group = self.groups.as_ref().and_then(|it| it.get(&row)).map(f64::to_string);
        stop.terms.vehicles = self.fleet.allowed.as_ref().map(|_| Vec::new());
        stop
    }

    /// No route goes from a backhaul to a delivery, or from a depot straight to a backhaul.
    fn deliveries_first(&self, is_depot: &[bool]) -> Result<CostsBuilder, Error> {
        let size = crate::formats::ceilings::check_table_size(is_depot.len())?;
        let is_backhaul =
            |row: usize| !is_depot[row] && self.pickups.iter().any(|it| it[row] > 0.0);
        let mut table = CostsBuilder::new(size);
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            let is_forbidden = match is_backhaul(to) {
                true => is_depot[from],
                false => is_backhaul(from) && !is_depot[to],
            };
            table.push(if is_forbidden { f64::INFINITY } else { 0.0 })?;
        }
        Ok(table)
    }
}
