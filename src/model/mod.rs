//! What a problem and a plan are. Every other module builds on this one, which uses none of them.

mod advice;
mod algorithm;
mod amount;
mod auto_fleet;
mod bound;
mod budget;
mod builder;
mod builder_limits;
mod builder_stops;
mod by_name;
pub(crate) mod certificate;
mod clock;
mod compile;
mod context;
mod cost_cap;
mod costs;
mod costs_builder;
mod costs_reshape;
mod error;
mod evaluator;
mod excess;
mod fingerprint;
mod fleet;
mod fleet_request;
mod guarantee;
mod heights;
mod history;
mod index;
mod itinerary;
mod legs;
mod limits;
mod matrix;
mod memory;
mod names;
mod network;
pub(crate) mod notation;
mod options;
#[cfg(any(test, feature = "python"))]
mod packed_costs;
mod packed_plan;
mod paths;
mod plan;
mod points;
mod problem;
mod quantity;
mod route;
mod rules;
mod scale;
mod schedule;
pub(crate) mod sentences;
mod sites;
mod stand_in;
mod stated;
mod stops;
mod streets;
mod sweep;
mod sweep_sentences;
mod times;
mod trace;
#[cfg(feature = "cli")]
mod tripartite;
mod unit;
mod window;
pub(crate) mod wording;

pub use algorithm::Algorithm;
pub use bound::Bound;
pub use builder::ProblemBuilder;
pub use certificate::Certificate;
pub use costs::Costs;
pub use error::{Error, ErrorKind};
pub use fleet::{Ends, Place, Vehicle};
pub use guarantee::Guarantee;
pub use options::{Method, Options, Progress};
pub use plan::{Plan, Status, StoppedBy};
pub use problem::{Objective, Problem};
pub use route::{Route, Visit};
pub use stated::StatedPlan;
pub use stops::Stop;
pub use sweep::{Sweep, SweepRow};
pub use unit::{Measure, Unit};

#[cfg(feature = "python")]
pub(crate) use {
    costs::row_misfit, costs_builder::check_table_memory, fleet_request::count_of,
    names::unknown_name,
};
#[cfg(any(test, feature = "python"))]
pub(crate) use {
    fleet_request::{FleetRequest, Size},
    packed_costs::Packing,
};

pub(crate) use advice::{Advice, Trees};
pub(crate) use amount::Amount;
pub(crate) use bound::LpSolution;
pub(crate) use budget::Budget;
pub(crate) use builder::CostSource;
pub(crate) use builder_stops::Selection;
pub(crate) use by_name::unknown_stop;
pub(crate) use clock::{Clock, Moment};
pub(crate) use context::Context;
pub(crate) use costs_builder::{CostsBuilder, check as check_cost};
pub(crate) use evaluator::{Evaluator, Misses, Score, Segment};
pub(crate) use fleet::FleetVehicle;
pub(crate) use fleet_request::check_size as check_fleet_size;
pub(crate) use guarantee::Factor;
pub(crate) use history::History;
pub(crate) use index::{Location, Node, Vertex};
pub(crate) use itinerary::{Call, Role};
pub(crate) use legs::Legs;
pub(crate) use limits::{
    Limits, PerStop, Rates, RouteLimits, Slot, UNLIMITED, UNLIMITED_STOPS, check_figure,
};
pub(crate) use matrix::{Cost, FORBIDDEN, Matrix};
pub(crate) use memory::check_memory;
pub(crate) use names::{Directory, folded};
pub(crate) use network::{Network, Trip};
pub(crate) use packed_plan::PackedPlan;
pub(crate) use paths::Direction;
pub(crate) use plan::{SolvedWith, relative_gap};
pub(crate) use points::{Distance, Points, Step};
pub(crate) use problem::rated;
pub(crate) use quantity::Quantity;
pub(crate) use route::TimeSpent;
pub(crate) use rules::{ArcRules, Rules, VehicleRules};
pub(crate) use scale::{LIMIT_TOLERANCE, Scale};
pub(crate) use schedule::{Appointment, Timing, schedule};
pub(crate) use sites::{Column, LatLon, Positions, Sites};
pub(crate) use stand_in::{looks_like_stand_in, note_on_cap, note_on_stand_in};
pub(crate) use stated::{Claims, Settings, StatedRoute, StatedVisit};
pub(crate) use stops::ListedStops;
pub(crate) use streets::{Street, Streets};
pub(crate) use times::{Rounding, Times};
pub(crate) use trace::{Trace, TraceArc, TraceRound};
#[cfg(feature = "cli")]
pub(crate) use tripartite::Tripartite;
pub(crate) use window::Window;
