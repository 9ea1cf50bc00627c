//! Prices routes under every rule: from segments that are joined and, where no segment can tell all,
//! by a walk along the route.

mod absent;
mod foes;
mod instance;
mod needs;
mod penalties;
mod segment;
mod sites;
mod surplus;
mod table;
mod ties;
mod trips;

pub(crate) use absent::Absent;
pub(crate) use instance::{Instance, WithRules};
pub(crate) use penalties::Penalties;
pub(crate) use segment::{Rule, Segment, Violation, Violations};
pub(crate) use sites::VehicleType;
pub(crate) use surplus::{Appraiser, Surplus};
pub(crate) use table::{Narrow, Table, Wide};
