//! Seeded problems of any size. All obey the triangle inequality.
//!
//! An instance holds a rule for its costs, not a table, and is written a row at a time.

mod families;
mod packing;
mod streets;
#[cfg(test)]
mod tests;

use std::fmt;

use fastrand::Rng;

use crate::model::{CostsBuilder, Error, Problem, ProblemBuilder, Tripartite, Vehicle};

pub(crate) use packing::triangles;

/// Such a table already takes terabytes to write. The limit keeps a slip from exhausting memory.
const MOST_LOCATIONS: usize = 1_000_000;

const DEFAULT_LOCATIONS: usize = 50;
const DEFAULT_PACKING_VEHICLES: usize = 5;
/// The least fleet for which b = 1, 2, 3, 4 and k + 1 all give different totals.
const DEFAULT_TRADE_VEHICLES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Metric,
    Streets,
    Hills,
    Changeovers,
    /// Theorem 1.2's reduction, of a graph that can be packed with triangles.
    PackingYes,
    /// The same, of a graph that cannot.
    PackingNo,
    /// The same, of the user's graph.
    Packing,
    SecondVehicle,
    TradeOff,
}

/// The costs out of one location, to each location in order.
type Rows = Box<dyn Fn(usize) -> Vec<u32>>;

/// A problem. Its `Display` form is its JSON.
pub(crate) struct Instance {
    size: usize,
    /// Each vehicle's start and end.
    vehicles: Vec<(usize, usize)>,
    rows: Rows,
    /// Empty where the rows' numbers will do.
    names: Vec<String>,
}

/// An instance of `size` locations. Each kind has its own defaults.
pub(crate) fn generate(
    kind: Kind,
    size: Option<usize>,
    vehicles: Option<usize>,
    seed: u64,
    graph: Option<Tripartite>,
) -> Result<Instance, Error> {
    let vehicles = check_graph(kind, vehicles, graph.as_ref())?;
    let (size, vehicles) = dimensions(kind, size, vehicles)?;
    if let Some(graph) = graph {
        return Ok(packing::of_graph(graph, size));
    }
    let rng = &mut Rng::with_seed(seed);
    let round_trips = |rows| Instance::new(size, vec![(0, 0); vehicles], rows);
    Ok(match kind {
        Kind::Metric => round_trips(families::random_metric(rng, size)),
        Kind::Streets => round_trips(streets::one_way_grid(rng, size)),
        Kind::Hills => round_trips(families::hills(rng, size)),
        Kind::Changeovers => round_trips(families::changeovers(rng, size)),
        Kind::PackingYes => packing::planted(rng, size, vehicles, true),
        Kind::PackingNo => packing::planted(rng, size, vehicles, false),
        Kind::Packing => unreachable!("it has a graph"),
        Kind::SecondVehicle => families::free_chains(rng, size, vehicles),
        Kind::TradeOff => families::costly_joins(rng, size, vehicles),
    })
}

/// Gives the number of vehicles, which a graph settles.
fn check_graph(
    kind: Kind,
    vehicles: Option<usize>,
    graph: Option<&Tripartite>,
) -> Result<Option<usize>, Error> {
    match (kind == Kind::Packing, graph.map(Tripartite::part_size)) {
        (false, None) => Ok(vehicles),
        (false, Some(_)) => Err(Error::bad_input("only the kind packing takes a graph")
            .fix("choose that kind, or leave out --edges")),
        (true, None) => Err(Error::bad_input("the kind packing needs a graph")
            .fix("give its edges with --edges, or choose packing-yes or packing-no")),
        (true, Some(k)) if vehicles.is_none_or(|asked| asked == k) => Ok(Some(k)),
        (true, Some(k)) => {
            Err(Error::bad_input(format!("the graph's parts make k = {k}")).fix("leave out -k"))
        }
    }
}

/// The numbers of locations and vehicles, with their defaults filled in.
fn dimensions(
    kind: Kind,
    size: Option<usize>,
    vehicles: Option<usize>,
) -> Result<(usize, usize), Error> {
    let (vehicles, least_size, default_size) = match kind {
        Kind::PackingYes | Kind::PackingNo | Kind::Packing => {
            let unpadded = size.map(|size| (size / packing::LAYERS).max(1));
            let vehicles = vehicles.or(unpadded).unwrap_or(DEFAULT_PACKING_VEHICLES);
            (vehicles, vehicles.saturating_mul(packing::LAYERS), 0)
        }
        Kind::SecondVehicle => {
            let vehicles = vehicles.unwrap_or(2);
            (vehicles, vehicles.saturating_add(2), 0)
        }
        Kind::TradeOff => {
            let vehicles = vehicles.unwrap_or(DEFAULT_TRADE_VEHICLES);
            (vehicles, vehicles.saturating_mul(3).saturating_add(2), 0)
        }
        _ => (vehicles.unwrap_or(1), 1, DEFAULT_LOCATIONS),
    };
    let size = size.unwrap_or(default_size.max(least_size));
    if vehicles == 0 {
        Err(Error::bad_input("the fleet is empty").fix("give at least one vehicle"))
    } else if size.max(vehicles) > MOST_LOCATIONS {
        let cause = format!("an instance has at most {MOST_LOCATIONS} locations and vehicles");
        Err(Error::bad_input(cause).fix("ask for fewer"))
    } else if size < least_size {
        let cause = format!("a size of {size} is too small for this kind at k = {vehicles}");
        Err(Error::bad_input(cause).fix(format!("ask for at least {least_size}")))
    } else {
        Ok((size, vehicles))
    }
}

impl Instance {
    fn new(size: usize, vehicles: Vec<(usize, usize)>, rows: Rows) -> Self {
        Self { size, vehicles, rows, names: Vec::new() }
    }

    /// With its whole table in memory.
    pub(crate) fn problem(&self) -> Result<ProblemBuilder, Error> {
        let mut costs = CostsBuilder::new(self.size);
        (0..self.size).flat_map(&self.rows).try_for_each(|cost| costs.push(cost.into()))?;
        let vehicle = |&(start, end): &(usize, usize)| {
            let vehicle = Vehicle::new().start(start);
            if end == start { vehicle } else { vehicle.end(end) }
        };
        let builder = Problem::builder(costs.finish()).fleet(self.vehicles.iter().map(vehicle));
        Ok(if self.names.is_empty() { builder } else { builder.names(&self.names) })
    }

    /// Whether its costs alone state it: one vehicle, from the first location and back.
    pub(crate) fn has_default_fleet(&self) -> bool {
        self.vehicles == [(0, 0)]
    }

    /// The number of locations, and the costs row by row.
    pub(crate) fn cells(&self) -> (usize, impl Iterator<Item = u32>) {
        (self.size, (0..self.size).flat_map(&self.rows))
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |place: usize| if place == 0 { "" } else { "," };
        out.write_str("{")?;
        if !self.names.is_empty() {
            write!(out, "\n  \"names\": {},", serde_json::Value::from(&self.names[..]))?;
        }
        out.write_str("\n  \"vehicles\": [")?;
        for (place, (start, end)) in self.vehicles.iter().enumerate() {
            write!(out, "{}\n    {{\"start\": {start}", comma(place))?;
            if end != start {
                write!(out, ", \"end\": {end}")?;
            }
            out.write_str("}")?;
        }
        out.write_str("\n  ],\n  \"costs\": [")?;
        for from in 0..self.size {
            write!(out, "{}\n    [", comma(from))?;
            for (to, cost) in (self.rows)(from).into_iter().enumerate() {
                write!(out, "{}{cost}", comma(to))?;
            }
            out.write_str("]")?;
        }
        out.write_str("\n  ]\n}")
    }
}
