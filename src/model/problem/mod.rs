//! A problem: its one description, its check, and the form that solvers read.

pub(super) mod auto_fleet;
pub(super) mod builder;
pub(super) mod builder_limits;
mod builder_units;
pub(super) mod checks;
mod company;
pub(super) mod compile;
pub(super) mod compiled;
mod cost_limits;
pub(super) mod deadlines;
mod depots;
mod figures;
pub(super) mod fingerprint;
pub(super) mod fleet;
pub(super) mod fleet_request;
pub(super) mod jobs;
pub(super) mod keys;
pub(super) mod legs;
pub(super) mod limits;
pub(super) mod loads;
mod on_graph;
pub(super) mod restated;
pub(super) mod rules;
pub(super) mod selection;
#[cfg(feature = "cli")]
mod shape;
pub(super) mod stops;
pub(super) mod tariff;
pub(super) mod task_names;
pub(super) mod tasks;
pub(super) mod times;
pub(super) mod units;
pub(super) mod values;
pub(super) mod window;
