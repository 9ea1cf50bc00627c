//! The OpenAPI document, from the routes and the types of their requests.

use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::call::FORMATS;
use super::reply::{JSON, LINES};
use super::routes::{Action, ROUTES, Route};
use crate::formats::{schema, vroom};
use crate::request::{Files, option_keys};

/// Each status but 200, and when it comes.
const REFUSALS: [(&str, &str); 9] = [
    ("400", "Bad input"),
    ("401", "The token is missing or wrong"),
    ("403", "Another site's page, or another server's name"),
    ("408", "The body came too slowly"),
    ("413", "The body is too large"),
    ("422", "There is no plan: `impossible` is proven, and `no_plan_found` is not"),
    ("429", "The server is busy: try again after Retry-After"),
    ("500", "A fault of the server's own, or of its router"),
    ("503", "The server is stopping"),
];

fn named(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

fn option(key: &str) -> Value {
    let (kind, about) = match key {
        "time_limit" => (
            json!(["number", "string"]),
            "Seconds, or text such as 2m. The server's --max-time caps it.",
        ),
        "gap" => (
            json!(["number", "string"]),
            "The run stops once its plan is proven to be within so many percent of the best.",
        ),
        "seed" | "threads" | "iterations" => (
            json!(["integer"]),
            "With seed, threads and iterations the same, the plan is the same.",
        ),
        "initial" => return json!({"anyOf": [named("Plan"), {"type": "null"}]}),
        "sizes" => (json!(["array"]), "For a sweep, the least and the largest size of the fleet."),
        "columns" => (json!(["object"]), "By role, the heading of its column, or a list of them."),
        _ => return json!({"description": "As Python's keyword of that name."}),
    };
    json!({"anyOf": [{"type": kind}, {"type": "null"}], "description": about})
}

fn operation(route: &Route) -> Value {
    let content = |schema: Value| json!({JSON: {"schema": schema}});
    let fault = named(if route.is_vrooms() { "VroomReply" } else { "Failure" });
    let refusals =
        REFUSALS.iter().filter(|it| route.method() == "POST" || it.0 == "401" || it.0 == "403");
    let mut responses: Map<_, _> = refusals
        .map(|(status, when)| {
            (status.to_string(), json!({"description": when, "content": content(fault.clone())}))
        })
        .collect();
    let mut operation = json!({"summary": route.summary});
    let result = match (&route.action, route.path) {
        (Action::Show(media, _), _) => json!({*media: {}}),
        _ if route.is_vrooms() => content(named("VroomReply")),
        (_, "/v1/solve" | "/v1/price") => {
            operation["parameters"] = json!([
                {"name": "format", "in": "query", "schema": {"enum": Vec::from_iter(FORMATS.iter().map(|it| it.name))}},
                {"name": "stream", "in": "query", "schema": {"type": "boolean"},
                 "description": "Lines of JSON, each with the key progress or plan. The last has result, or error."},
            ]);
            let others = FORMATS
                .iter()
                .map(|it| it.media)
                .chain([LINES])
                .map(|media| (media.to_owned(), json!({})));
            others
                .chain([(JSON.into(), json!({"schema": named("Plan")}))])
                .collect::<Map<_, _>>()
                .into()
        }
        (_, "/v1/matrix") => content(named("Problem")),
        _ => content(json!({"type": "object"})),
    };
    responses.insert("200".into(), json!({"description": "The answer", "content": result}));
    if route.method() == "POST" {
        operation["requestBody"] = json!({"required": true, "content": content(named(if route.is_vrooms() { "VroomRequest" } else { "Request" }))});
    }
    operation["security"] =
        if route.needs_token() { json!([{}, {"token": []}]) } else { json!([]) };
    operation["responses"] = responses.into();
    operation
}

pub(super) fn document() -> Value {
    let mut generator = SchemaSettings::draft2020_12()
        .with(|it| it.definitions_path = "/components/schemas".into())
        .into_generator();
    schema::components(&mut generator);
    let (files, of_vroom) =
        (generator.subschema_for::<Files>(), generator.subschema_for::<vroom::Request>());
    let mut schemas = generator.take_definitions(true);
    let mut request = schemas["Problem"].clone();
    let options: Map<_, _> =
        option_keys().into_iter().map(|key| (key.into(), option(key))).collect();
    let more = json!({
        "options": {"type": "object", "properties": options, "additionalProperties": false},
        "files": files, "plan": named("Plan"), "certificate": {"type": "object"},
    });
    more.as_object()
        .into_iter()
        .flatten()
        .for_each(|(key, schema)| request["properties"][key] = schema.clone());
    request["anyOf"]
        .as_array_mut()
        .into_iter()
        .for_each(|any| any.push(json!({"required": ["files"]})));
    request["examples"] =
        json!([{"costs": [[0, 3, 9], [8, 0, 2], [4, 7, 0]], "options": {"time_limit": 1}}]);
    request["title"] = "A problem and its options".into();
    let text = json!({"type": ["string", "null"]});
    let others = json!({
        "Request": request,
        "VroomRequest": of_vroom,
        "VroomReply": {"type": "object", "required": ["code"], "properties": {"code": {"type": "integer"}, "error": {"type": "string"}}},
        "Failure": {"type": "object", "required": ["error"], "properties": {"error": {
            "type": "object", "required": ["code", "message"],
            "properties": {"code": {"type": "string"}, "message": {"type": "string"}, "file": text, "path": text, "cause": text, "fix": text},
        }}},
    });
    schemas.extend(
        others.as_object().into_iter().flatten().map(|(key, schema)| (key.clone(), schema.clone())),
    );
    let mut paths = json!({});
    ROUTES
        .iter()
        .for_each(|route| paths[route.path][route.method().to_lowercase()] = operation(route));
    json!({
        "openapi": "3.1.0",
        "info": {"title": "fleetbound", "version": env!("CARGO_PKG_VERSION"), "description": env!("CARGO_PKG_DESCRIPTION")},
        "paths": paths,
        "components": {"schemas": schemas, "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}}},
    })
}
