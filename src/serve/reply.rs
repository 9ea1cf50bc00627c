//! Replies: whole or as a stream, and the refusals.

use std::convert::Infallible;
use std::pin::Pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::task::{Context, Poll};

use hyper::body::{Bytes, Frame, SizeHint};
use hyper::header::{CONTENT_TYPE, HeaderValue};
use hyper::{Response, StatusCode};
use tokio::sync::mpsc::Receiver;

use crate::formats::{Json, failure_json};
use crate::model::{Error, ErrorKind};
use crate::request::vroom;

pub(super) const JSON: &str = "application/json";
pub(super) const LINES: &str = "application/x-ndjson";

pub(super) type Reply = Response<Body>;

/// Stops a run when nobody waits for it any more.
pub(super) struct Waiting(pub(super) Arc<AtomicBool>);

impl Drop for Waiting {
    fn drop(&mut self) {
        self.0.store(true, Relaxed);
    }
}

pub(super) enum Body {
    Whole(Option<Bytes>),
    Lines { lines: Receiver<String>, _waiting: Waiting },
}

impl hyper::body::Body for Body {
    type Data = Bytes;
    type Error = Infallible;

    fn poll_frame(
        self: Pin<&mut Self>,
        context: &mut Context<'_>,
    ) -> Poll<Option<Result<Frame<Bytes>, Infallible>>> {
        let next = match self.get_mut() {
            Self::Whole(bytes) => Poll::Ready(bytes.take()),
            Self::Lines { lines, .. } => lines.poll_recv(context).map(|line| line.map(Bytes::from)),
        };
        next.map(|bytes| bytes.map(|it| Ok(Frame::data(it))))
    }

    fn size_hint(&self) -> SizeHint {
        match self {
            Self::Whole(bytes) => {
                SizeHint::with_exact(bytes.as_ref().map_or(0, |it| it.len() as u64))
            }
            Self::Lines { .. } => SizeHint::new(),
        }
    }
}

pub(super) fn with_body(status: StatusCode, media: &'static str, body: Body) -> Reply {
    let mut reply = Response::new(body);
    *reply.status_mut() = status;
    reply.headers_mut().insert(CONTENT_TYPE, HeaderValue::from_static(media));
    reply
}

pub(super) fn whole(status: StatusCode, media: &'static str, bytes: impl Into<Bytes>) -> Reply {
    with_body(status, media, Body::Whole(Some(bytes.into())))
}

pub(super) struct Refusal {
    status: StatusCode,
    code: &'static str,
    error: Error,
}

impl Refusal {
    pub(super) fn new(
        status: StatusCode,
        code: &'static str,
        cause: impl Into<String>,
        fix: &str,
    ) -> Self {
        Self { status, code, error: Error::bad_input(cause).fix(fix) }
    }

    pub(super) fn json(&self) -> Json {
        failure_json(&self.error, self.code)
    }

    /// As VROOM's server would give it, if `for_vroom`.
    pub(super) fn reply(&self, for_vroom: bool) -> Reply {
        let code = match self.status {
            StatusCode::PAYLOAD_TOO_LARGE => 4,
            StatusCode::BAD_REQUEST => vroom::Fault::Input as u8,
            _ => vroom::Fault::Internal as u8,
        };
        let text = if for_vroom {
            vroom::failure(code, &self.error.to_string()).to_string()
        } else {
            self.json().to_string()
        };
        let mut reply = whole(self.status, JSON, text);
        let more = match self.status {
            StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => {
                Some(("retry-after", "1"))
            }
            StatusCode::UNAUTHORIZED => Some(("www-authenticate", "Bearer")),
            _ => None,
        };
        more.map(|(name, value)| reply.headers_mut().insert(name, HeaderValue::from_static(value)));
        reply
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::BadInput | ErrorKind::Rejected => StatusCode::BAD_REQUEST,
            ErrorKind::Impossible | ErrorKind::NoPlanFound => StatusCode::UNPROCESSABLE_ENTITY,
            ErrorKind::Internal => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self { status, code: error.kind().code(), error: error.reworded(super::messages::in_keys) }
    }
}
