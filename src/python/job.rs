//! Runs work on a thread of its own, while the caller's thread hears Ctrl-C and tells of progress.
//! So no solver ever waits for Python, and every callback runs where the user made the call.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::{Duration, Instant};

use pyo3::prelude::*;

use super::{guarded, raised};
use crate::model::wording::printable;
use crate::model::{Error, ErrorKind, Options, Progress};

/// How often signals are looked for.
const LISTEN_EVERY: Duration = Duration::from_millis(10);
/// How long an exception waits for the work to end. Work that cannot be stopped, such as a read
/// from a pipe, is then left to end alone.
const WIND_DOWN: Duration = Duration::from_millis(50);
/// As much as a program's main thread has.
const STACK_BYTES: usize = 8 << 20;

/// Stops the runs that were given it. A copy in another process is a flag of its own.
#[pyclass(frozen, module = "fleetbound._native")]
#[derive(Default)]
pub(super) struct Flag(Arc<AtomicBool>);

#[pymethods]
impl Flag {
    #[new]
    fn new() -> Self {
        Self::default()
    }

    fn set(&self) {
        self.0.store(true, Relaxed);
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> (Bound<'py, pyo3::types::PyType>, Py<PyAny>) {
        (this.get_type(), pyo3::types::PyTuple::empty(this.py()).into_any().unbind())
    }
}

enum Event {
    Note(String),
    Progress(Progress),
}

/// The work's line to its caller.
pub(super) struct Line {
    events: Sender<Event>,
    /// The clock, the cancel flag and the progress sink.
    pub(super) options: Options,
}

impl Line {
    pub(super) fn tell<'a>(&self, notes: impl IntoIterator<Item = &'a String>) {
        notes.into_iter().for_each(|note| drop(self.events.send(Event::Note(note.clone()))));
    }
}

/// Who listens to a job. The progress function stops it by returning `True`.
#[derive(Default)]
pub(super) struct Caller<'a, 'py> {
    pub(super) progress: Option<&'a Bound<'py, PyAny>>,
    pub(super) flag: Option<&'a Flag>,
}

/// An exception, with the result so far if there is one.
pub(super) struct Failure<T>(pub(super) PyErr, pub(super) Option<T>);

impl<T> From<Failure<T>> for PyErr {
    fn from(failure: Failure<T>) -> Self {
        failure.0
    }
}

impl Caller<'_, '_> {
    pub(super) fn run<T: Send + 'static>(
        &self,
        py: Python,
        work: impl FnOnce(&Line) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Failure<T>> {
        let ((events, mut heard), (deliver, delivered)) = (channel(), channel());
        let cancel = Arc::<AtomicBool>::default();
        let mut options = Options::new().cancel_on(Arc::clone(&cancel));
        options.started = Some(Instant::now());
        if self.progress.is_some() {
            let events = events.clone();
            options = options.on_progress(move |now| drop(events.send(Event::Progress(now))));
        }
        // The result is sent first, so it is there once the line is dead.
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let line = Line { events, options };
            drop(deliver.send(guarded(|| work(&line))));
        });
        let refusal = |cause| Error::new(ErrorKind::Internal, format!("no thread: {cause}"));
        thread.map_err(|cause| Failure(raised(refusal(cause)), None))?;

        loop {
            let waiting = &mut heard;
            let first = py.detach(move || waiting.recv_timeout(LISTEN_EVERY));
            let is_dead = matches!(first, Err(RecvTimeoutError::Disconnected));
            // What was said before the result is heard before it.
            let result = delivered.try_recv().ok();
            let events = first.into_iter().chain(heard.try_iter());
            if let Err(exception) = py.check_signals().and_then(|()| self.hear(py, events, &cancel))
            {
                cancel.store(true, Relaxed);
                let result = result.or_else(|| wind_down(py, delivered));
                return Err(Failure(exception, result.and_then(Result::ok)));
            }
            match result {
                Some(result) => return result.map_err(|error| Failure(raised(error), None)),
                None => debug_assert!(!is_dead),
            }
        }
    }

    /// Only the latest progress is told, so that a slow callback never falls behind.
    fn hear(
        &self,
        py: Python,
        events: impl Iterator<Item = Event>,
        cancel: &AtomicBool,
    ) -> PyResult<()> {
        let mut latest = None;
        for event in events {
            match event {
                Event::Note(note) => log(py, &note)?,
                Event::Progress(now) => latest = Some(now),
            }
        }
        let mut must_stop = self.flag.is_some_and(|flag| flag.0.load(Relaxed));
        if let Some((progress, now)) = self.progress.zip(latest) {
            must_stop |= progress.call1(state(now))?.is_truthy()?;
        }
        cancel.fetch_or(must_stop, Relaxed);
        Ok(())
    }
}

fn wind_down<T: Send>(py: Python, delivered: Receiver<T>) -> Option<T> {
    py.detach(move || delivered.recv_timeout(WIND_DOWN).ok())
}

pub(super) fn state(now: Progress) -> (f64, Option<f64>, f64) {
    (now.elapsed.as_secs_f64(), now.value, now.lower_bound)
}

/// Unless logging is set up otherwise, a warning goes to standard error, as the command's notes do.
pub(super) fn log(py: Python, note: &str) -> PyResult<()> {
    let logger = py.import("logging")?.call_method1("getLogger", ("fleetbound",))?;
    logger.call_method1("warning", ("note: %s", &*printable(note))).map(drop)
}
