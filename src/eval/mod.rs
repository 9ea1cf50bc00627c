//! Prices routes under every rule, from segments that are joined.

mod instance;
mod penalties;
mod segment;
mod table;

pub(crate) use instance::{Instance, Leg, Task, VehicleType, WithRules};
pub(crate) use penalties::Penalties;
pub(crate) use segment::{Rule, Segment, Violation};
pub(crate) use table::{Dense, Table};
