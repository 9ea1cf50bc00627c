//! A reply of one JSON object a line: progress, better plans, and last the result or the error.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use tokio::sync::mpsc::{self, Receiver, Sender};

use super::reply::{Body, Refusal, Reply};
use crate::formats::Json;
use crate::model::Progress;

/// So many lines wait for a slow reader. Further ones are dropped, but for the last.
const BUFFERED_LINES: usize = 8;
const PROGRESS_EVERY: Duration = Duration::from_millis(100);

#[derive(Clone)]
pub(super) struct Stream(Sender<String>);

impl Stream {
    pub(super) fn open() -> (Self, Receiver<String>) {
        let (sender, lines) = mpsc::channel(BUFFERED_LINES);
        (Self(sender), lines)
    }

    /// It never waits, so a slow reader holds up no search.
    pub(super) fn offer(&self, key: &str, json: &[u8]) {
        let _ = self.0.try_send(line(key, json));
    }

    pub(super) fn progress_sink(&self) -> impl Fn(Progress) + Send + Sync + use<> {
        let (stream, last) = (self.clone(), Mutex::new(None::<Instant>));
        move |now: Progress| {
            let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
            // The other half of the buffer is for plans.
            let has_room = 2 * stream.0.capacity() > BUFFERED_LINES;
            if has_room && last.is_none_or(|it| it.elapsed() >= PROGRESS_EVERY) {
                *last = Some(Instant::now());
                let entries =
                    [("value", now.value.into()), ("lower_bound", now.lower_bound.into())];
                stream.offer("progress", Json::object(entries).to_string().as_bytes());
            }
        }
    }

    pub(super) async fn end(self, outcome: Result<Reply, Refusal>) {
        let last = match outcome.map(Reply::into_body) {
            Ok(Body::Whole(Some(result))) => line("result", &result),
            Ok(_) => return,
            Err(refusal) => refusal.json().to_string().replace('\n', "") + "\n",
        };
        let _ = self.0.send(last).await;
    }
}

fn line(key: &str, json: &[u8]) -> String {
    format!("{{\"{key}\": {}}}\n", String::from_utf8_lossy(json).replace('\n', ""))
}
