//! The way of one request: past the gate, through the queue, to a thread of its own.

use std::convert::Infallible;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use http_body_util::BodyExt;
use hyper::body::Incoming;
use hyper::header::HeaderValue;
use hyper::{Method, Request, StatusCode};
use tokio::time::timeout;

use super::call::Call;
use super::metrics::Entry;
use super::reply::{Body, LINES, Refusal, Reply, Waiting, whole, with_body};
use super::routes::{self, Action, ROUTES};
use super::stream::Stream;
use super::{Server, gate};
use crate::model::Error;
use crate::request::panicked;

/// A request waits this long for its turn.
const LONGEST_WAIT: Duration = Duration::from_secs(10);
const HEADERS: [(&str, &str); 4] = [
    ("x-content-type-options", "nosniff"),
    ("x-frame-options", "DENY"),
    ("cache-control", "no-store"),
    ("vary", "origin"),
];

pub(super) async fn answer(
    server: Arc<Server>,
    request: Request<Incoming>,
) -> Result<Reply, Infallible> {
    let (head, mut body) = request.into_parts();
    let method = if head.method == Method::HEAD { "GET" } else { head.method.as_str() };
    let route = ROUTES.iter().find(|it| it.path == head.uri.path() && it.method() == method);
    let mut entry = Entry::new(&server, route.map_or("other", |it| it.path));
    let admitted = gate::admit(&server, &head.headers, route.is_some_and(|it| it.needs_token()));
    let origin = admitted.as_ref().ok().cloned().flatten();
    let outcome = match (admitted, route.map(|it| &it.action)) {
        (Err(refusal), _) => Err(refusal),
        (_, None) => Ok(routes::missing(head.uri.path(), head.method == Method::OPTIONS)),
        (_, Some(&Action::Show(media, show))) => Ok(whole(StatusCode::OK, media, show(&server))),
        (_, Some(&Action::Work(work))) => {
            let query = head.uri.query().unwrap_or_default();
            run(&server, work, query, &mut body, &mut entry.bytes).await
        }
    };
    // A client that is still sending would miss its reply.
    let _ = timeout(server.settings.patience / 10, async {
        while let Some(Ok(_)) = body.frame().await {}
    })
    .await;
    let mut reply =
        outcome.unwrap_or_else(|refusal| refusal.reply(route.is_some_and(|it| it.is_vrooms())));
    let headers = reply.headers_mut();
    for (name, value) in HEADERS {
        headers.insert(name, HeaderValue::from_static(value));
    }
    if let Some(origin) = origin.and_then(|it| it.parse().ok()) {
        headers.insert("access-control-allow-origin", origin);
    }
    entry.status = reply.status().as_u16();
    Ok(reply)
}

async fn read(server: &Server, body: &mut Incoming) -> Result<Vec<u8>, Refusal> {
    let (most, mut bytes) = (server.settings.most_bytes, Vec::new());
    while let Some(frame) = body.frame().await {
        let frame = frame.map_err(|_| Error::bad_input("the body broke off"))?;
        bytes.extend_from_slice(frame.data_ref().map_or(&[], |data| data));
        if bytes.len() as u64 + hyper::body::Body::size_hint(body).lower() > most as u64 {
            return Err(Refusal::new(
                StatusCode::PAYLOAD_TOO_LARGE,
                "too_large",
                format!("the body has over {most} bytes"),
                "send less, or start the server with a higher --max-body",
            ));
        }
    }
    Ok(bytes)
}

async fn run(
    server: &Arc<Server>,
    work: fn(&Call) -> Result<Reply, Refusal>,
    query: &str,
    body: &mut Incoming,
    size: &mut usize,
) -> Result<Reply, Refusal> {
    let place = Arc::clone(&server.admitted).try_acquire_owned().map_err(|_| busy())?;
    let body =
        timeout(server.settings.patience, read(server, body)).await.map_err(|_| slow())??;
    *size = body.len();
    let turn = timeout(LONGEST_WAIT, Arc::clone(&server.running).acquire_owned());
    let turn = tokio::select! {
        turn = turn => turn.ok().and_then(Result::ok).ok_or_else(busy)?,
        () = server.stopped() => return Err(stopping()),
    };
    let waiting = Waiting(Arc::default());
    let (server, cancel) = (Arc::clone(server), Arc::clone(&waiting.0));
    let (stream, lines) = Stream::open();
    let call = Call::new(Arc::clone(&server), query, body, Arc::clone(&cancel), stream)?;
    let stream = call.stream.clone();
    let mut working = tokio::task::spawn_blocking(move || {
        let _permits = (place, turn);
        work(&call)
    });
    let outcome = async move {
        let ended = tokio::select! {
            ended = &mut working => ended,
            () = server.stopped() => {
                cancel.store(true, Relaxed);
                working.await
            }
        };
        ended.unwrap_or_else(|_| Err(panicked().into()))
    };
    let Some(stream) = stream else { return outcome.await };
    tokio::spawn(async move { stream.end(outcome.await).await });
    Ok(with_body(StatusCode::OK, LINES, Body::Lines { lines, _waiting: waiting }))
}

fn busy() -> Refusal {
    let cause = "the server has all the work that it can take";
    Refusal::new(StatusCode::TOO_MANY_REQUESTS, "busy", cause, "try again in a moment")
}

fn slow() -> Refusal {
    let cause = "the body came too slowly";
    Refusal::new(StatusCode::REQUEST_TIMEOUT, "timeout", cause, "send it at once")
}

fn stopping() -> Refusal {
    let cause = "the server is stopping";
    Refusal::new(StatusCode::SERVICE_UNAVAILABLE, "stopping", cause, "try again in a moment")
}
