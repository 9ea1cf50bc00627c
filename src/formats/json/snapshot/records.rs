//! The keys of a snapshot. A field that the model gains does not compile until it is listed here,
//! so no setting can be lost on the way to a worker.

use super::{Kept, entry};
use crate::formats::json::Json;
use crate::formats::json::field::Field;
use crate::model::{
    Claims, Column, Context, CostSource, Distance, Error, FleetRequest, FleetVehicle, Limits,
    Options, Packing, Plan, ProblemBuilder, Progress, Route, Selection, Settings, Sites,
    SolvedWith, StatedPlan, StatedRoute, Sweep, SweepRow, Trace, TraceArc, TraceRound, Vehicle,
    Visit,
};

/// Each type is an object with a key for each field. The fields after `without` are not kept, and
/// get the value that is given.
macro_rules! records {
    ($($type:ident { $($key:ident),+ } $(without { $($other:ident: $value:expr),+ })?;)+) => {$(
        impl Kept for $type {
            fn keep(&self) -> Json {
                let entries = [$((stringify!($key), self.$key.keep())),+];
                Json::object(entries.into_iter().filter(|(_, it)| !matches!(it, Json::Null)))
            }

            fn restore(field: Field) -> Result<Self, Error> {
                let object = field.object()?.only(&[$(stringify!($key)),+])?;
                Ok(Self { $($key: entry(&object, stringify!($key))?,)+ $($($other: $value),+)? })
            }
        }
    )+};
}

// A problem.
records! {
    ProblemBuilder { file, names, selection, fleet, settings, context, notes }
        without { source: CostSource::Coordinates(Vec::new(), Distance::Euclidean) };
    Packing { size, decimals, largest };
    Selection { is_listed, lacks_positions };
    FleetRequest {
        depot, listed, default_size, default_limits, recorded_limits, size, starts, ends, limits
    };
    Vehicle { name, start, end, limits };
    Limits { min_stops, max_stops, max_route, capacity, fixed_cost };
    Settings { ends, objective, service, demand, revisit, rounding };
    Context { sites, unit, departure } without { streets: None };
    Sites { positions, columns };
    Column { heading, cells };
}

// Its results.
records! {
    Plan {
        status, stopped_by, routes, total, longest, lower_bound, seconds, by_paper, guarantee,
        lp, trace, certificate, notes, solved_with, location_names, context, history
    };
    Route { vehicle, path, names, walk, stop_count, visits, cost, load, fixed_cost };
    Visit { row, is_stop, leg, arrival, service, departure, demand, load };
    SolvedWith {
        vehicles, auto_vehicles, ends, objective, revisit, rounding, left_out, service, demand
    };
    FleetVehicle { name, start, end, limits };
    Trace {
        nodes, vehicles, b, round_count, source, sink, start_gates, end_gates, rounds, level_flow,
        paths, result
    };
    TraceRound { cover, cycles, flow, remaining, labels };
    TraceArc { from, to, units, cost };
    Progress { elapsed, value, lower_bound };
    Sweep { objective, unit, rows, seconds, notes };
    SweepRow { vehicles, outcome };
}

// What a worker is asked to do.
records! {
    Options {
        method, algorithm, b, extra_routes, trace, time_limit, gap_percent, iterations, seed,
        threads, certificate, initial, time_cap, proven, leaves_proof
    } without { warm: None, cancel: None, on_progress: None, started: None };
    StatedPlan {
        routes, is_tour, by_name, by_paper, claims, settings, fleet, auto_vehicles, limits
    };
    StatedRoute { path, walk, vehicle, names, cost, load, fixed_cost };
    Claims { status, value, total, longest, lower_bound, gap };
}
