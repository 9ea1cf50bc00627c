//! The keys of a snapshot. A field that the model gains does not compile until it is listed here,
//! so no setting can be lost on the way to a worker.

use super::{FurtherTable, Kept, PackedGraph, entry};
use crate::formats::json::Json;
use crate::formats::json::field::Field;
use crate::model::{
    Break, Changes, Claims, Column, Context, CostSource, Distance, Done, Error, FleetRequest,
    FleetVehicle, Measure, Move, Nodes, Options, Packing, Plan, ProblemBuilder, Progress, Rates,
    Reload, Rest, RestRule, Route, Selection, Settings, Shipment, Sites, SolvedWith, StatedPlan,
    StatedRoute, StatedVisit, Stop, Sweep, SweepRow, TimeShift, Timing, Trace, TraceArc,
    TraceRound, Unserved, Vehicle, Visit, Window,
};

macro_rules! key {
    ($field:ident) => {
        stringify!($field)
    };
    ($field:ident $old:literal) => {
        $old
    };
}

/// Each type is an object with a key for each field, which after `as` is an earlier name. The fields after `without` are not kept, and
/// get the value that is given.
macro_rules! records {
    ($($type:ident { $($key:ident $(as $old:literal)?),+ } $(without { $($other:ident: $value:expr),+ })? $(then $upgrade:path)?;)+) => {$(
        impl Kept for $type {
            fn keep(&self) -> Json {
                let entries = [$((key!($key $($old)?), self.$key.keep())),+];
                Json::object(entries.into_iter().filter(|(_, it)| !matches!(it, Json::Null)))
            }

            fn restore(field: Field) -> Result<Self, Error> {
                let object = field.object()?.only(&[$(key!($key $($old)?)),+])?;
                Ok(Self { $($key: entry(&object, key!($key $($old)?))?,)+ $($($other: $value),+)? })$(.map($upgrade))?
            }
        }
    )+};
}

/// A plan of version 1 has no times of its own, which follow from its costs, and no kinds of visit.
fn with_times(mut plan: Plan) -> Plan {
    plan.mark_sides();
    if plan.routes.iter().flat_map(|route| &route.visits).all(|visit| visit.timing.is_none()) {
        let context = &mut plan.context;
        context.duration_unit =
            context.duration_unit.or(context.unit.filter(|it| it.measure() == Measure::Time));
        plan.solved_with.depart = plan.solved_with.depart.or(context.departure_in_unit());
        plan.time_by_costs();
    }
    plan
}

// A problem.
records! {
    ProblemBuilder { file, names, selection, stops, shipments, possible_depots, sure_depots, allows_unserved, max_ride, apart, needs_profiles, fleet, settings, context, notes }
        without { source: CostSource::Coordinates(Vec::new(), Distance::Euclidean), durations: None, distances: None, spare: None, no_ways: None, profiles: Vec::new(), watch: Default::default() };
    Stop { at, name, terms };
    Shipment { name, pickup, delivery, terms };
    Window { opens, closes, is_daily };
    Rates { cost, distance, service, duration };
    Break { duration, windows, max_load, always };
    RestRule { after_driving, after_working, duration } without { spent: [0.0; 2] };
    Reload { at, service, most };
    Packing { size, decimals, largest };
    FurtherTable { profile, key, packing, from };
    Selection { is_listed, lacks_positions };
    FleetRequest {
        depot, choices, listed, may_fold_limits, default_size, default_limits, recorded_limits, size,
        starts, ends, limits
    };
    Vehicle { name, driver, start, end, count, family, limits };
    Settings { ends, objective, service, demand, revisit, rounding, step, depart };
    Context { sites, unit, duration_unit, distance_unit, origin, departure, has_timetable, loads, done, kerbside, notes, nodes } without { streets: None, graph: None };
    Nodes { of_rows, in_use, count };
    PackedGraph { nodes, arcs, beside, spare, spare_unit, spare_is_time };
    Sites { positions, columns, rows, pickup_rows };
    Column { heading, cells, by_row };
}

// Its results.
records! {
    Plan {
        status, stopped_by, routes, total, longest, lower_bound, seconds, by_paper, guarantee,
        lp, trace, certificate, notes, unserved, left_out, changes, is_conditional, lost_prizes,
        fewest_vehicles, most_served,
        solved_with, location_names, context, history
    } then with_times;
    Route { vehicle, driver, path, names, walk, stop_count, visits, rests, sides, first_load, distance, cost, load, further_loads, fixed_cost };
    Rest { before, timing };
    Changes { added, dropped, moved, shifted };
    Move { name, from, to };
    TimeShift { name, by };
    Done { name, is_pickup, at };
    Unserved { name, reason, row };
    Visit {
        row, is_stop, role, name, leg, cost_on_arrival as "arrival", service, cost_on_leaving as "departure",
        demand, load, on_board, windows, due, lateness, ride, timing
    };
    Timing { arrival, begin, departure };
    SolvedWith {
        vehicles, auto_vehicles, ends, objective, revisit, rounding, step, depart, has_further_rules,
        left_out, service, demand
    };
    FleetVehicle { name, driver, family, start, end, limits };
    Trace {
        nodes, vehicles, b, round_count, source, sink, start_gates, end_gates, rounds, level_flow,
        paths, result
    };
    TraceRound { cover, cycles, flow, remaining, labels };
    TraceArc { from, to, units, cost };
    Progress { elapsed, value, lower_bound };
    Sweep { objective, unit, rows, is_unlike, seconds, notes };
    SweepRow { vehicles, outcome };
}

// What a worker is asked to do.
records! {
    Options {
        method, algorithm, b, extra_routes, trace, time_limit, gap_percent, iterations, seed,
        threads, keep, change_cost, now, without, certificate, initial, time_cap, proven, leaves_proof
    } without { best_vehicles: false, is_side_run: false, warm: None, cancel: None, on_progress: None, started: None };
    StatedPlan {
        routes, is_tour, by_name, by_node, by_paper, claims, settings, fleet, auto_vehicles, limits
    };
    StatedRoute {
        path, walk, vehicle, names, cost, load, fixed_cost, visits, duration, travel_time,
        service_time, waiting, distance
    };
    StatedVisit { role, name, at, arrival, begin, departure, on_board };
    Claims { status, value, total, longest, lower_bound, gap, unserved };
}
