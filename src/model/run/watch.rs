//! What may end the work on road costs or shortest paths, and who hears how far it is.

#![cfg_attr(not(feature = "cli"), allow(dead_code))]

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::model::{Error, ErrorKind, Options};

/// However short the time limit, the costs get this long: a slightly late plan beats none.
const LEAST_TIME: Duration = Duration::from_secs(1);

/// A third of what a run has by default.
const NOTABLE_TIME: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// What is being done, and which share of it is behind.
    Working(&'static str, f64),
    Ended,
}

pub(crate) type StepSink = Arc<dyn Fn(Step) + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) struct Watch {
    pub(crate) threads: Option<usize>,
    /// When the clock of a search began that is to follow.
    started: Option<Instant>,
    deadline: Option<Instant>,
    cancel: Option<Arc<AtomicBool>>,
    sink: Option<StepSink>,
}

impl Watch {
    /// Keeps to the threads, the time limit and the cancel flag of a run.
    pub(crate) fn new(options: &Options, sink: Option<StepSink>) -> Self {
        let started = options.started.unwrap_or_else(Instant::now);
        let deadline = options.time_limit.and_then(|it| started.checked_add(it.max(LEAST_TIME)));
        let cancel = options.cancel.clone();
        Self { threads: options.threads, started: options.started, deadline, cancel, sink }
    }

    /// A note, where the costs have used up much of a run's time.
    pub(crate) fn note(&self) -> Option<String> {
        let spent = self.started?.elapsed();
        (spent >= NOTABLE_TIME).then(|| {
            format!(
                "the road costs took {} s of the run's time; \
                 allow more with -t, or save them once with `fleetbound matrix`",
                spent.as_secs()
            )
        })
    }

    /// Reports progress, and fails if the work must end.
    pub(crate) fn step(&self, doing: &'static str, done: usize, of: usize) -> Result<(), Error> {
        self.tell(Step::Working(doing, done as f64 / of.max(1) as f64));
        self.check()
    }

    /// The same for the paths of a graph.
    pub(crate) fn path_step(&self, done: usize, of: usize) -> Result<(), Error> {
        self.tell(Step::Working("finding the shortest paths", done as f64 / of.max(1) as f64));
        self.halt("shortest paths").inspect_err(|_| self.tell(Step::Ended))
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.halt("road costs")
    }

    fn halt(&self, work: &str) -> Result<(), Error> {
        let before = |what: &str| {
            Error::new(ErrorKind::NoPlanFound, format!("{what} before the {work} were known"))
        };
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            return Err(before("interrupted"));
        }
        if self.time_left() == Some(Duration::ZERO) {
            return Err(before("the time limit ended")
                .fix("allow more time, or save them once with `fleetbound matrix`"));
        }
        Ok(())
    }

    pub(crate) fn time_left(&self) -> Option<Duration> {
        self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()))
    }

    pub(crate) fn tell(&self, step: Step) {
        self.sink.iter().for_each(|sink| sink(step));
    }
}

// Its sink only shows how far the work is.
impl std::panic::UnwindSafe for Watch {}
impl std::panic::RefUnwindSafe for Watch {}

impl fmt::Debug for Watch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Watch").field("deadline", &self.deadline).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn after(seconds: u64, options: Options) -> Watch {
        let started = Instant::now().checked_sub(Duration::from_secs(seconds));
        Watch::new(&Options { started, ..options }, None)
    }

    #[test]
    fn only_a_given_limit_or_a_cancel_ends_the_work() {
        let limit = |seconds| Options::new().time_limit(Duration::from_secs(seconds));
        assert_eq!(after(5, limit(4)).check().unwrap_err().kind(), ErrorKind::NoPlanFound);
        assert!(after(5, limit(500)).check().is_ok() && after(31, Options::new()).check().is_ok());
        assert!(after(0, Options::new().cancel_on(Arc::new(true.into()))).check().is_err());
    }

    #[test]
    fn slow_costs_get_a_note() {
        assert!(after(31, Options::new()).note().unwrap().contains("of the run's time"));
        assert_eq!(after(1, Options::new()).note(), None);
    }
}
