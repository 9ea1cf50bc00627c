//! Routes for a fleet when the way there does not cost the same as the way back, each plan with a
//! proven bound on how far from the best it can be.
//!
//! ```
//! let problem = fleetbound::read_problem("examples/town.json")?.vehicles(2).build()?;
//! let options = fleetbound::Options::new().time_limit(std::time::Duration::from_millis(100));
//! let plan = fleetbound::solve(&problem, &options)?;
//! assert!(plan.lower_bound() <= plan.value());
//! println!("{plan}");
//! # Ok::<(), fleetbound::Error>(())
//! ```
//!
//! [`Source`] says how to read a spreadsheet or a list of places, [`Problem::builder`] states a
//! problem without a file, and [`verify()`] checks a plan from anywhere. [`Stop`], [`Shipment`] and
//! [`Vehicle`] carry the rules of a working day, and a [`Graph`] holds costs as arcs.
//!
//! | feature | adds |
//! | --- | --- |
//! | `cli` (default) | the `fleetbound` command, and the three below |
//! | `spreadsheets` | reading xlsx, xls and ods, and writing xlsx |
//! | `osm` | road costs from an OpenStreetMap extract |
//! | `osrm` | road costs from an OSRM server |

#![warn(missing_docs)]

mod approx;
mod bound;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod eval;
#[cfg(feature = "python")]
mod extension;
mod formats;
#[cfg(feature = "cli")]
mod generate;
mod graph;
mod load;
mod model;
mod proof;
#[cfg(feature = "python")]
mod python;
mod report;
#[cfg(feature = "cli")]
mod request;
mod roads;
mod save;
mod search;
#[cfg(feature = "cli")]
mod serve;
mod solve;
#[cfg(test)]
mod testing;

pub use formats::{read_certificate, read_plan};
pub use load::{Source, read_problem};
pub use model::{
    Algorithm, Bound, Certificate, Costs, Ends, Error, ErrorKind, Graph, Guarantee, Keep, Measure,
    Method, Objective, Options, Place, Plan, Problem, ProblemBuilder, Progress, Route, Shipment,
    StatedPlan, Status, Stop, StoppedBy, Sweep, SweepRow, Unit, Unserved, Vehicle, Visit,
    VisitKind,
};
pub use proof::{Verified, verify, verify_certificate};
pub use roads::Profile;
pub use solve::{lower_bound, solve, sweep};
