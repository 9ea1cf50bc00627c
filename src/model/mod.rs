//! What a problem and a plan are. Every other module builds on this one, which uses none of them.

mod arcs;
mod costs;
mod digraph;
mod index;
mod places;
mod plan;
mod problem;
mod run;
mod text;
#[cfg(feature = "cli")]
mod tripartite;

pub use costs::table::Costs;
pub use digraph::Graph;
pub use plan::bound::Bound;
pub use plan::certificate::Certificate;
pub use plan::guarantee::Guarantee;
pub use plan::halts::VisitKind;
pub use plan::route::{Route, Visit};
pub use plan::solved::{Plan, Status, StoppedBy, Unserved};
pub use plan::stated::StatedPlan;
pub use plan::sweep::{Sweep, SweepRow};
pub use problem::builder::ProblemBuilder;
pub use problem::compiled::{Objective, Problem};
pub use problem::fleet::{Ends, Place, Vehicle};
pub use problem::stops::{Shipment, Stop};
pub use run::algorithm::Algorithm;
pub use run::error::{Error, ErrorKind};
pub use run::options::{Keep, Method, Options, Progress};
pub use text::unit::{Measure, Unit};

#[cfg(feature = "python")]
pub(crate) use costs::{builder::check_table_memory, table::row_misfit};
#[cfg(any(test, feature = "python"))]
pub(crate) use {
    costs::packed::Packing,
    problem::fleet_request::{FleetRequest, Size},
};
#[cfg(feature = "cli")]
pub(crate) use {places::names::unknown_name, problem::fleet_request::count_of};

pub(crate) use arcs::advice::{Advice, Trees};
pub(crate) use arcs::evaluator::{Evaluator, Score, Segment, Violations};
pub(crate) use arcs::network::{Network, NodeRoute};
pub(crate) use costs::amount::Amount;
pub(crate) use costs::builder::{CostsBuilder, check as check_cost};
pub(crate) use costs::matrix::{Cost, FORBIDDEN, Matrix};
pub(crate) use costs::memory::check_memory;
pub(crate) use costs::paths::Direction;
pub(crate) use costs::points::{Distance, Points, Step};
pub(crate) use costs::scale::{LIMIT_TOLERANCE, Scale};
pub(crate) use digraph::{ArcList, Nodes, Paths, Weights};
#[cfg(feature = "osm")]
pub(crate) use digraph::{Lists, Search, Weight};
pub(crate) use index::{Location, Node, Vertex};
pub(crate) use places::address::{Found, Geocoder, Match};
pub(crate) use places::context::{Context, Done};
pub(crate) use places::names::{Directory, folded};
pub(crate) use places::sites::{Column, LatLon, Positions, Sites};
pub(crate) use places::spare::Spare;
pub(crate) use places::streets::{Street, Streets};
pub(crate) use plan::bound::LpSolution;
pub(crate) use plan::breaches::Breach;
pub(crate) use plan::certificate;
pub(crate) use plan::changes::{Changes, Move, Shift as TimeShift};
pub(crate) use plan::guarantee::Factor;
pub(crate) use plan::halts::{Halt, VisitKind as Role};
pub(crate) use plan::itinerary::{Call, Line};
pub(crate) use plan::packed::PackedPlan;
pub(crate) use plan::rides::Ride;
pub(crate) use plan::route::TimeSpent;
pub(crate) use plan::schedule::{Appointment, Scheduler, Shift};
pub(crate) use plan::solved::{SolvedWith, relative_gap};
pub(crate) use plan::stand_in::{looks_like_stand_in, note_on_cap, note_on_stand_in};
pub(crate) use plan::stated::{Claims, Settings, StatedRoute, StatedVisit};
pub(crate) use plan::timetable::{Rest, Timetable, Timing};
pub(crate) use plan::trace::{Trace, TraceArc, TraceRound};
pub(crate) use problem::auto_fleet::greedy_routes;
pub(crate) use problem::builder::CostSource;
pub(crate) use problem::checks::check_figure;
pub(crate) use problem::compiled::rated;
pub(crate) use problem::deadlines::{Deadlines, Ruler};
pub(crate) use problem::fleet::FleetVehicle;
pub(crate) use problem::fleet_request::{MOST_VEHICLES, check_size as check_fleet_size};
pub(crate) use problem::jobs::{Absence, Job, LeftOut};
pub(crate) use problem::keys::{Keys, Slot, each_slot};
pub(crate) use problem::legs::{Leg, Legs};
pub(crate) use problem::limits::{
    Limits, PerStop, RouteLimits, UNLIMITED, UNLIMITED_STOPS, VehicleRules,
};
pub(crate) use problem::restated::{Steadiness, Work};
pub(crate) use problem::rules::Rules;
pub(crate) use problem::selection::Selection;
pub(crate) use problem::stops::{TaskRules, Terms};
pub(crate) use problem::tariff::{Tables, Tariff};
pub(crate) use problem::task_names::TaskNames;
pub(crate) use problem::tasks::ListedStops;
pub(crate) use problem::times::{Rounding, Times};
pub(crate) use problem::values::{Break, Extras, Loads, Rates, Reload, RestRule};
pub(crate) use problem::window::Window;
pub(crate) use run::budget::Budget;
pub(crate) use run::history::History;
pub(crate) use run::watch::{self, Watch};
pub(crate) use text::clock::{Clock, Moment};
pub(crate) use text::notation;
pub(crate) use text::quantity::Quantity;
pub(crate) use text::sentences;
pub(crate) use text::totals::Totals;
pub(crate) use text::wording;
#[cfg(feature = "cli")]
pub(crate) use tripartite::Tripartite;
