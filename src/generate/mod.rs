//! Seeded problems of any size. All obey the triangle inequality.
//!
//! An instance holds a rule for its costs, not a table, and is written a row at a time.

mod families;
mod packing;
mod streets;

use std::fmt;
use std::io::{self, Write};

use fastrand::Rng;
use npyz::WriterBuilder;

use crate::model::Error;

/// Such a table already takes terabytes to write. The limit keeps a slip from exhausting memory.
const MOST_LOCATIONS: usize = 1_000_000;

const DEFAULT_LOCATIONS: usize = 50;
const DEFAULT_PACKING_VEHICLES: usize = 5;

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
    SecondVehicle,
}

/// The costs out of one location, to each location in order.
type Rows = Box<dyn Fn(usize) -> Vec<u32>>;

/// A problem. Its `Display` form is its JSON.
pub(crate) struct Instance {
    size: usize,
    /// Each vehicle's start and end.
    vehicles: Vec<(usize, usize)>,
    rows: Rows,
}

/// An instance of `size` locations. Each kind has its own defaults.
pub(crate) fn generate(
    kind: Kind,
    size: Option<usize>,
    vehicles: Option<usize>,
    seed: u64,
) -> Result<Instance, Error> {
    let (size, vehicles) = dimensions(kind, size, vehicles)?;
    let rng = &mut Rng::with_seed(seed);
    let round_trips = |rows| Instance { size, vehicles: vec![(0, 0); vehicles], rows };
    Ok(match kind {
        Kind::Metric => round_trips(families::random_metric(rng, size)),
        Kind::Streets => round_trips(streets::one_way_grid(rng, size)),
        Kind::Hills => round_trips(families::hills(rng, size)),
        Kind::Changeovers => round_trips(families::changeovers(rng, size)),
        Kind::PackingYes => packing::reduction(rng, size, vehicles, true),
        Kind::PackingNo => packing::reduction(rng, size, vehicles, false),
        Kind::SecondVehicle => families::free_chains(rng, size, vehicles),
    })
}

/// The numbers of locations and vehicles, with their defaults filled in.
fn dimensions(
    kind: Kind,
    size: Option<usize>,
    vehicles: Option<usize>,
) -> Result<(usize, usize), Error> {
    let (vehicles, least_size, default_size) = match kind {
        Kind::PackingYes | Kind::PackingNo => {
            let unpadded = size.map(|size| (size / packing::LAYERS).max(1));
            let vehicles = vehicles.or(unpadded).unwrap_or(DEFAULT_PACKING_VEHICLES);
            (vehicles, vehicles.saturating_mul(packing::LAYERS), 0)
        }
        Kind::SecondVehicle => {
            let vehicles = vehicles.unwrap_or(2);
            (vehicles, vehicles.saturating_add(2), 0)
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
    /// Whether its costs alone state it: one vehicle, from the first location and back.
    pub(crate) fn has_default_fleet(&self) -> bool {
        self.vehicles == [(0, 0)]
    }

    /// The costs as a NumPy array of 32-bit integers.
    pub(crate) fn write_npy(&self, out: impl Write) -> io::Result<()> {
        let options = npyz::WriteOptions::<i32>::new().default_dtype();
        let mut array = options.shape(&[self.size as u64; 2]).writer(out).begin_nd()?;
        array.extend((0..self.size).flat_map(&self.rows).map(u32::cast_signed))?;
        array.finish()
    }
}

impl fmt::Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let comma = |place: usize| if place == 0 { "" } else { "," };
        out.write_str("{\n  \"vehicles\": [")?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::triangle::{self, Triangles};
    use crate::model::{Costs, Ends, Problem, ProblemBuilder, Vehicle};
    use crate::testing::{brute_force, unlimited};

    fn stated(kind: Kind, size: Option<usize>, vehicles: usize, seed: u64) -> ProblemBuilder {
        let instance = generate(kind, size, Some(vehicles), seed).unwrap();
        let rows: Vec<Vec<u32>> = (0..instance.size).map(&instance.rows).collect();
        let vehicle = |&(start, end): &(usize, usize)| Vehicle::new().start(start).end(end);
        Problem::builder(Costs::from_rows(&rows).unwrap())
            .fleet(instance.vehicles.iter().map(vehicle))
    }

    fn optimum(problem: ProblemBuilder) -> i64 {
        brute_force(&problem.build().unwrap()).unwrap().0
    }

    #[test]
    fn every_kind_is_an_asymmetric_metric_that_depends_on_its_seed_alone() {
        use Kind::*;
        for kind in [Metric, Streets, Hills, Changeovers, PackingYes, PackingNo, SecondVehicle] {
            for (size, vehicles) in [(4, 1), (13, 3), (70, 2), (120, 30)] {
                let costs = stated(kind, Some(size), vehicles, size as u64).build().unwrap().costs;
                let verdict = triangle::check(
                    costs.matrix(),
                    |_| Vec::new(),
                    costs.largest_units(),
                    0,
                    &unlimited(),
                );
                assert_eq!((costs.size(), verdict), (size, Triangles::Hold), "{kind:?}");
            }
            let instance = |seed| generate(kind, Some(40), None, seed).unwrap();
            assert_eq!(instance(1).to_string(), instance(1).to_string());
            assert_ne!(instance(1).to_string(), instance(2).to_string());
            let rows: Vec<Vec<u32>> = (0..40).map(instance(1).rows).collect();
            assert!((0..40).any(|to| rows[0][to] != rows[to][0]), "{kind:?}");
        }
    }

    /// Claim 3.5, with and without the padding of Theorems A.3 and A.4.
    #[test]
    fn a_reduction_is_free_just_if_its_graph_can_be_packed() {
        for (vehicles, padding, seeds) in [(1, 0, 3), (2, 0, 20), (2, 2, 20), (3, 0, 20), (4, 0, 2)]
        {
            for seed in 0..seeds {
                let problem = |kind| stated(kind, Some(4 * vehicles + padding), vehicles, seed);
                assert_eq!(optimum(problem(Kind::PackingYes)), 0);
                assert!(optimum(problem(Kind::PackingNo)) >= 1);
            }
        }
    }

    #[test]
    fn only_the_pairing_makes_a_no_instance_cost_anything() {
        for seed in 0..20 {
            let unpaired = stated(Kind::PackingNo, None, 2, seed).ends(Ends::Unpaired);
            assert_eq!(optimum(unpaired), 0);
        }
    }

    #[test]
    fn the_last_vehicle_makes_the_cost_vanish() {
        for (size, vehicles) in [(None, 2), (Some(8), 2), (Some(8), 3)] {
            let problem = stated(Kind::SecondVehicle, size, vehicles, 0);
            assert_eq!(optimum(problem.clone()), 0);
            let one_fewer = vec![Vehicle::new().start(0).end(1); vehicles - 1];
            assert_eq!(optimum(problem.fleet(one_fewer)), 1);
        }
    }
}
