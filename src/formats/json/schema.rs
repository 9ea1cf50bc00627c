//! The shapes of a problem and a plan, from which their JSON Schemas are made. The readers stream
//! and so fill no such values: a test holds their keys to these.

#![expect(dead_code, reason = "only the types are used")]

use std::borrow::Cow;
use std::marker::PhantomData;

use schemars::transform::{RecursiveTransform, Transform};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema, schema_for};
use serde_json::Value;

use crate::formats::keyword::Keyword;
use crate::model::{Ends, Keys, Limits, Loads, Objective, Role, Status, StoppedBy, Terms, Unit};

pub(crate) fn problem() -> String {
    printed(schema_for!(Problem))
}

pub(crate) fn plan() -> String {
    printed(schema_for!(Plan))
}

/// Adds the schemas of both to an OpenAPI document's.
pub(crate) fn components(generator: &mut SchemaGenerator) {
    generator.subschema_for::<Problem>();
    generator.subschema_for::<Plan>();
}

fn printed(mut schema: Schema) -> String {
    let tidy = |schema: &mut Schema| {
        // Strict validators refuse formats such as `uint`, which are not in the standard.
        schema.remove("format");
        if let Some(Value::String(text)) = schema.get_mut("description") {
            *text = text.replace('\n', " ");
        }
    };
    RecursiveTransform(tidy).transform(&mut schema);
    format!("{:#}", schema.as_value())
}

/// Costs, a fleet and its limits.
#[derive(JsonSchema)]
#[schemars(title = "fleetbound problem", deny_unknown_fields)]
#[schemars(extend("anyOf" = [{"required": ["costs"]}, {"required": ["durations"]}, {"required": ["locations"]}, {"required": ["profiles"]}]))]
struct Problem {
    /// A square table: `costs[u][v]` is the cost from u to v. null is a forbidden arc. No cost may be
    /// negative, but the diagonal is ignored.
    #[schemars(length(min = 1))]
    costs: Option<Vec<Vec<Option<f64>>>>,
    /// Travel times, as such a table. Default: the costs, unless their unit is a length. Without
    /// costs it stands for them.
    #[schemars(length(min = 1))]
    durations: Option<Vec<Vec<Option<f64>>>>,
    /// What the durations count.
    duration_unit: Option<Word<Unit>>,
    /// For max_distance, rates.distance and the report, as such a table. Default: the costs, if their
    /// unit is a length.
    #[schemars(length(min = 1))]
    distances: Option<Vec<Vec<Option<f64>>>>,
    /// What the distances count.
    distance_unit: Option<Word<Unit>>,
    /// By name, the tables of the vehicles of that profile. They inherit none.
    profiles: Option<std::collections::BTreeMap<String, Tables>>,
    /// One for each row. Without costs, they are a list of places.
    locations: Option<Vec<Location>>,
    /// Default: without shipments, one at each location that is no start, end or place to reload.
    stops: Option<Vec<Stop>>,
    shipments: Option<Vec<Shipment>>,
    /// Whether a stop or shipment that does not say may be left out where it does not fit.
    optional: Option<bool>,
    /// The longest time on board, for each shipment and each stop with a load that does not say.
    max_ride: Option<Time>,
    /// Pairs of labels of cargo that never share a trip.
    apart: Option<Vec<[String; 2]>>,
    /// One for each row, all different. Default: the row numbers, from 0.
    names: Option<Vec<String>>,
    /// What the costs count.
    unit: Option<Word<Unit>>,
    /// Default: one vehicle, on a round trip from the first location.
    vehicles: Option<Fleet>,
    /// Whether each vehicle must finish at its own end. Default: paired.
    ends: Option<Word<Ends>>,
    /// What to make small. Default: total.
    objective: Option<Word<Objective>>,
    /// The time spent at a stop that has none of its own.
    service: Option<Service>,
    /// What a stop adds to its route's load.
    demand: Option<PerStop>,
    /// Where an editor finds this schema. fleetbound passes it over.
    #[schemars(rename = "$schema")]
    schema: Option<String>,
    #[schemars(flatten)]
    limits: Limits,
}

/// The vehicles one by one, their number, or "auto" for as many as the limits need.
#[derive(JsonSchema)]
#[schemars(untagged)]
enum Fleet {
    Listed(#[schemars(length(min = 1))] Vec<Vehicle>),
    Size(#[schemars(range(min = 1))] usize),
    Auto(#[schemars(extend("const" = "auto"))] String),
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Vehicle {
    /// Default: its number, from 1.
    name: Option<String>,
    /// Who drives it.
    driver: Option<String>,
    /// null lets the route begin at its first stop. Default: the first location.
    start: Option<Place>,
    /// null lets the route finish at its last stop. Default: the start.
    end: Option<Place>,
    /// Makes it so many like vehicles.
    count: Option<usize>,
    #[schemars(flatten)]
    limits: Limits,
}

/// A row number from 0, or a name.
#[derive(JsonSchema)]
#[schemars(untagged)]
enum Place {
    Row(usize),
    Name(String),
}

#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Tables {
    costs: Option<Vec<Vec<Option<f64>>>>,
    durations: Option<Vec<Vec<Option<f64>>>>,
    distances: Option<Vec<Vec<Option<f64>>>>,
}

/// It has lat and lon, or x and y.
#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Location {
    name: Option<String>,
    lat: Option<f64>,
    lon: Option<f64>,
    x: Option<f64>,
    y: Option<f64>,
}

/// Drops the terms that are not among the `kept`.
fn only(kept: &'static [&str]) -> impl FnMut(&mut Schema) {
    |schema| {
        let keys = schema.get_mut("properties").and_then(Value::as_object_mut);
        keys.into_iter().for_each(|it| {
            it.retain(|key, _| kept.contains(&&**key) || !Terms::KEYS.contains(&&**key))
        });
    }
}

/// A piece of work at a location.
#[derive(JsonSchema)]
#[schemars(deny_unknown_fields, transform = only(Terms::OF_STOP))]
struct Stop {
    /// Default: its location's, numbered where that repeats.
    name: Option<String>,
    at: Place,
    #[schemars(flatten)]
    terms: Terms,
}

/// Goods that one vehicle picks up and then delivers, within one trip.
#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct Shipment {
    name: Option<String>,
    pickup: End,
    delivery: End,
    #[schemars(flatten)]
    terms: ShipmentTerms,
}

#[derive(JsonSchema)]
#[schemars(transform = only(Terms::OF_SHIPMENT))]
struct ShipmentTerms {
    #[schemars(flatten)]
    terms: Terms,
}

/// A shipment's pickup or delivery.
#[derive(JsonSchema)]
#[schemars(deny_unknown_fields, transform = only(Terms::OF_END))]
struct End {
    at: Place,
    #[schemars(flatten)]
    terms: Terms,
}

#[derive(JsonSchema)]
#[schemars(untagged)]
enum Service {
    Numbers(PerStop),
    Text(String),
}

#[derive(JsonSchema)]
#[schemars(untagged, inline)]
enum Time {
    Number(Figure),
    Text(String),
}

/// One number for every stop, or one for each location.
#[derive(JsonSchema)]
#[schemars(untagged)]
enum PerStop {
    All(Figure),
    Each(Vec<Figure>),
}

#[derive(JsonSchema)]
#[schemars(inline)]
struct Figure(#[schemars(range(min = 0))] f64);

/// Routes, their value and a bound. To be checked, a plan needs only its routes' paths.
#[derive(JsonSchema)]
#[schemars(title = "fleetbound plan")]
struct Plan {
    /// Where the run had an initial plan: the names that are added and dropped, and those that are moved and shifted.
    changes: Option<std::collections::BTreeMap<String, Vec<Value>>>,
    /// It is proven that no plan does all the work with fewer vehicles.
    fewest_vehicles: Option<usize>,
    /// It is proven that no plan serves more stops, with two for each shipment.
    most_served: Option<usize>,
    /// The version of this format.
    #[schemars(range(min = 1, max = 1))]
    version: Option<usize>,
    /// optimal only on proof.
    status: Option<Word<Status>>,
    /// What ended the run.
    stopped_by: Option<Word<StoppedBy>>,
    objective: Option<Word<Objective>>,
    /// The objective's value.
    value: Option<Figure>,
    /// No plan for this fleet has a lower value.
    lower_bound: Option<Figure>,
    /// (value - lower_bound) / lower_bound. null where only the bound is 0, or routes were added to
    /// the fleet's.
    gap: Option<Figure>,
    /// The sum of the routes' costs, fixed costs and lost prizes.
    total: Option<Figure>,
    /// The cost of the dearest route.
    longest: Option<Figure>,
    /// What the costs count, where that is known.
    unit: Option<Word<Unit>>,
    /// What the times count, where the problem speaks of them and that is known.
    duration_unit: Option<Word<Unit>>,
    /// Only from the paper's methods. null where their conditions do not hold.
    guarantee: Option<Guarantee>,
    /// The optimum of the paper's LP (1), which bounds the total. Only from the paper's methods, where
    /// the time allowed.
    lp: Option<Figure>,
    /// The value over `lp`, or for the longest route over one vehicle's share of it. null where that
    /// is 0.
    lp_ratio: Option<Figure>,
    /// What the distances count, where that is known.
    distance_unit: Option<Word<Unit>>,
    /// Where times were given as dates, the midnight that is 0.
    origin: Option<String>,
    /// Each stop or shipment that is left out, other than those of a group that is served.
    unserved: Option<Vec<Unserved>>,
    /// One for each vehicle, in fleet order, idle ones included.
    routes: Vec<Route>,
    solved_with: Option<SolvedWith>,
    /// How long the run took.
    seconds: Option<Figure>,
}

/// The value is at most `factor` times the LP's bound, or the optimum.
#[derive(JsonSchema)]
struct Guarantee {
    algorithm: String,
    factor: Figure,
    #[schemars(extend("enum" = ["lp", "optimum"]))]
    against: String,
    /// The most routes that the theorem allows, and at least one for each vehicle.
    most_routes: Option<usize>,
}

#[derive(JsonSchema)]
#[schemars(extend("anyOf" = [{"required": ["path"]}, {"required": ["visits"]}]))]
struct Route {
    vehicle: Option<String>,
    driver: Option<String>,
    /// Row numbers from 0, with the start and the end unless they are open.
    path: Option<Vec<usize>>,
    /// One for each row of the path.
    names: Option<Vec<String>>,
    /// Every row passed, where routes may revisit.
    walk: Option<Vec<usize>>,
    /// The names of those rows.
    walk_names: Option<Vec<String>>,
    /// One for each row of the path, where a departure was given: 08:05, or 01:30+1 a day later.
    #[schemars(inner(pattern(r"^\d\d:\d\d(\+\d+)?$")))]
    arrivals: Option<Vec<String>>,
    /// Travel and service, and whatever else its rates and its lateness add.
    cost: Option<Figure>,
    /// The sum of the stops' demands.
    load: Option<Loads>,
    fixed_cost: Option<Figure>,
    /// From leaving to arriving: travel, service, waiting and breaks.
    duration: Option<Figure>,
    travel_time: Option<Figure>,
    service_time: Option<Figure>,
    waiting: Option<Figure>,
    break_time: Option<Figure>,
    /// Where it is known.
    distance: Option<Figure>,
    /// From its start to its end, open or not.
    visits: Option<Vec<Visit>>,
}

/// Its times are there where the problem has travel times.
#[derive(JsonSchema)]
struct Visit {
    /// Default: stop.
    kind: Option<Word<Role>>,
    /// That of a stop or a shipment.
    name: Option<String>,
    /// A row. null is an open start or end, or a break.
    at: Option<usize>,
    arrival: Option<Figure>,
    /// When the service begins.
    begin: Option<Figure>,
    departure: Option<Figure>,
    /// By how much it misses a limit that it may miss.
    lateness: Option<Figure>,
    /// At a stop or a delivery with a max_ride, its longest time on board.
    ride: Option<Figure>,
    /// What the vehicle carries on leaving, or at its end on arriving.
    on_board: Option<Loads>,
}

#[derive(JsonSchema)]
struct Unserved {
    name: String,
    /// In plain words.
    reason: Option<String>,
}

/// The fleet and the rules that the plan was made for. A limit here is every vehicle's.
#[derive(JsonSchema)]
#[schemars(deny_unknown_fields)]
struct SolvedWith {
    vehicles: Option<Vec<Vehicle>>,
    /// Whether the fleet was unlimited.
    auto_vehicles: Option<bool>,
    ends: Option<Word<Ends>>,
    service: Option<PerStop>,
    demand: Option<PerStop>,
    /// When the vehicles may leave, in the unit of the travel times.
    depart: Option<Figure>,
    /// The step to which distances between coordinates are rounded, or rounded down.
    round_to: Option<Figure>,
    truncate_to: Option<Figure>,
    /// Whether routes may pass through any location.
    revisit: Option<bool>,
    /// Whether distances between TSPLIB coordinates are rounded.
    rounding: Option<bool>,
    /// The rows that were neither stops nor starts or ends.
    left_out: Option<Vec<usize>>,
    #[schemars(flatten)]
    limits: Limits,
}

/// One of the words that the readers and writers use for `K`.
struct Word<K>(PhantomData<K>);

impl<K: Keyword> JsonSchema for Word<K> {
    fn inline_schema() -> bool {
        true
    }

    fn schema_name() -> Cow<'static, str> {
        std::any::type_name::<K>().into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({"type": "string", "enum": K::words().collect::<Vec<_>>()})
    }
}

#[cfg(test)]
mod tests {
    use super::super::{plan, problem, terms};
    use super::*;

    #[test]
    fn the_shapes_have_the_keys_that_the_readers_take() {
        for (schema, own) in [
            (schema_for!(Problem), &problem::KEYS[..]),
            (schema_for!(Vehicle), &terms::VEHICLE_KEYS),
            (schema_for!(SolvedWith), &plan::SETTINGS_KEYS),
        ] {
            let mut taken = [own, Limits::KEYS].concat();
            taken.sort_unstable();
            let properties = schema.get("properties").and_then(|it| it.as_object()).unwrap();
            assert_eq!(properties.keys().collect::<Vec<_>>(), taken);
        }
        for (schema, own, terms) in [
            (schema_for!(Stop), 2, Terms::OF_STOP),
            (schema_for!(Shipment), 3, Terms::OF_SHIPMENT),
            (schema_for!(End), 1, Terms::OF_END),
        ] {
            let keys = schema.get("properties").and_then(|it| it.as_object()).unwrap();
            assert!(
                keys.len() == own + terms.len() && terms.iter().all(|it| keys.contains_key(*it))
            );
        }
    }
}
