//! Every route, once: for the server and for its OpenAPI document.

use hyper::StatusCode;

use super::call::Call;
use super::reply::{JSON, Refusal, Reply, whole};
use super::{Server, metrics, openapi, planner, work};

pub(super) enum Action {
    /// A `GET`, with its media type.
    Show(&'static str, fn(&Server) -> String),
    /// A `POST`, which takes a run's place.
    Work(fn(&Call) -> Result<Reply, Refusal>),
}

pub(super) struct Route {
    pub(super) path: &'static str,
    pub(super) summary: &'static str,
    pub(super) action: Action,
}

const fn post(
    path: &'static str,
    summary: &'static str,
    work: fn(&Call) -> Result<Reply, Refusal>,
) -> Route {
    Route { path, summary, action: Action::Work(work) }
}

const fn get(
    path: &'static str,
    summary: &'static str,
    media: &'static str,
    show: fn(&Server) -> String,
) -> Route {
    Route { path, summary, action: Action::Show(media, show) }
}

pub(super) const ROUTES: &[Route] = &[
    post("/v1/solve", "Plans routes", work::solve),
    post("/v1/verify", "Checks a plan and prices it", work::verify),
    post(
        "/v1/price",
        "Gives a plan's routes their times and costs as they stand, whatever rules they break",
        work::price,
    ),
    post("/v1/sweep", "Compares sizes of the fleet", work::sweep),
    post("/v1/matrix", "Gives the travel costs between places, as a problem", work::matrix),
    post(
        "/v1/inspect",
        "Says how the files are read, and all that is wrong with them",
        work::inspect,
    ),
    post("/v1/sheets", "Gives the cells of files.problem as text", planner::sheets),
    post("/v1/map", "Gives the places' positions, and the streets around them", planner::map),
    get("/v1/roles", "Lists the roles that a column can have", JSON, |_| planner::roles()),
    get("/", "The planner's page", "text/html; charset=utf-8", |_| planner::PAGE.into()),
    get("/planner.js", "Its script", "text/javascript; charset=utf-8", |_| planner::SCRIPT.into()),
    get("/planner.css", "Its style", "text/css; charset=utf-8", |_| planner::STYLE.into()),
    post("/", "Answers a request in VROOM's format", work::vroom),
    post("/optimization", "The same, where openrouteservice has it", work::vroom),
    post("/vroom/v0", "The same, where its clients now look for it", work::vroom),
    get("/health", "Says that the server is up", JSON, |server| {
        let has_roads = server.settings.source.wants_roads();
        serde_json::json!({"status": "ok", "version": env!("CARGO_PKG_VERSION"), "roads": has_roads}).to_string()
    }),
    get("/metrics", "Gives counts for Prometheus", "text/plain; version=0.0.4", metrics::text),
    get("/openapi.json", "Describes these routes", JSON, |_| openapi::document().to_string()),
];

impl Route {
    pub(super) fn method(&self) -> &'static str {
        if let Action::Work(_) = self.action { "POST" } else { "GET" }
    }

    pub(super) fn is_vrooms(&self) -> bool {
        self.method() == "POST" && !self.path.starts_with("/v1/")
    }

    pub(super) fn needs_token(&self) -> bool {
        self.method() == "POST" || self.path == "/metrics"
    }
}

/// The reply where no route has this method and `path`.
pub(super) fn missing(path: &str, is_preflight: bool) -> Reply {
    let methods =
        Vec::from_iter(ROUTES.iter().filter(|it| it.path == path).map(Route::method)).join(", ");
    let mut reply = match methods.is_empty() {
        true => {
            return Refusal::new(
                StatusCode::NOT_FOUND,
                "not_found",
                "there is no such route",
                "see /openapi.json",
            )
            .reply(false);
        }
        false if is_preflight => whole(StatusCode::NO_CONTENT, JSON, ""),
        false => Refusal::new(
            StatusCode::METHOD_NOT_ALLOWED,
            "method_not_allowed",
            "the route has no such method",
            &format!("use {methods}"),
        )
        .reply(false),
    };
    let allowed = [
        ("allow", &*methods),
        ("access-control-allow-methods", &methods),
        ("access-control-allow-headers", "authorization, content-type"),
    ];
    allowed
        .into_iter()
        .filter_map(|(name, value)| Some((name, value.parse().ok()?)))
        .for_each(|(name, value)| drop(reply.headers_mut().insert(name, value)));
    reply
}
