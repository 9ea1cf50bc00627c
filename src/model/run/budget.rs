//! What a run may still spend. One budget reaches every loop that can take long.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::model::{Options, Progress, StoppedBy};

/// The cap on a run that was given neither a time nor an iteration count.
const DEFAULT_TIME_CAP: Duration = Duration::from_secs(30);

/// A longer limit is cut to this century, so that no share or sum of times overflows.
const LONGEST_TIME: Duration = Duration::from_secs(100 * 365 * 86_400);

pub(crate) struct Budget {
    options: Options,
    started: Instant,
    time_limit: Option<Duration>,
    iterations_spent: AtomicU64,
}

impl Budget {
    pub(crate) fn new(options: &Options) -> Self {
        let default_cap =
            options.iterations.is_none().then_some(options.time_cap.unwrap_or(DEFAULT_TIME_CAP));
        Self {
            options: options.clone(),
            started: options.started.unwrap_or_else(Instant::now),
            time_limit: options.time_limit.or(default_cap).map(|limit| limit.min(LONGEST_TIME)),
            iterations_spent: AtomicU64::new(0),
        }
    }

    /// Halts so much sooner, for work that must follow.
    pub(crate) fn keeping(self, reserve: Duration) -> Self {
        Self { time_limit: self.time_limit.map(|limit| limit.saturating_sub(reserve)), ..self }
    }

    /// For a side problem: it has its own count and tells nobody, but halts when this one does.
    pub(crate) fn aside(&self, iterations: u64) -> Self {
        let options =
            Options { iterations: Some(iterations), on_progress: None, ..self.options.clone() };
        Self { options, iterations_spent: AtomicU64::new(0), ..*self }
    }

    /// For one phase: it halts after `share` of the [time left](Self::time_left), or with this one.
    pub(crate) fn share(&self, share: f64) -> Self {
        let own_limit = self.time_left().map(|left| self.elapsed() + left.mul_f64(share));
        let time_limit = own_limit.into_iter().chain(self.time_limit).min();
        let iterations_spent = AtomicU64::new(self.iterations_spent.load(Relaxed));
        Self { options: self.options.clone(), time_limit, iterations_spent, ..*self }
    }

    /// For a side problem that tells nobody, with a `share` of the time or the iterations left.
    pub(crate) fn quiet_share(&self, share: f64) -> Self {
        let Some(left) = self.iterations_left() else {
            let mut budget = self.share(share);
            budget.options.on_progress = None;
            return budget;
        };
        let iterations = (left as f64 * share) as u64;
        self.spend(iterations);
        self.aside(iterations)
    }

    /// For the next of so many `runs` that share what is left of this budget's time.
    pub(crate) fn options_for_one_of(&self, runs: usize) -> Options {
        let share =
            self.time_limit.map(|limit| limit.saturating_sub(self.elapsed()).div_f64(runs as f64));
        let time_limit = self.options.time_limit.and(share);
        Options {
            time_limit,
            time_cap: share,
            started: Some(Instant::now()),
            ..self.options.clone()
        }
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// Why all work must end now, if it must. It reads the clock: ask about every 10 µs or less
    /// often.
    pub(crate) fn halt(&self) -> Option<StoppedBy> {
        if self.options.cancel.as_ref().is_some_and(|flag| flag.load(Relaxed)) {
            return Some(StoppedBy::Interrupt);
        }
        self.time_limit.filter(|&limit| self.elapsed() >= limit).map(|_| StoppedBy::Time)
    }

    pub(crate) fn is_halted(&self) -> bool {
        self.halt().is_some()
    }

    /// Whether the user left it to the search to say when more work is pointless.
    pub(crate) fn stops_on_stagnation(&self) -> bool {
        self.options.time_limit.is_none() && self.options.iterations.is_none()
    }

    /// The time that a search may plan with. A counted run has none: its course must not depend
    /// on the clock.
    pub(crate) fn time_left(&self) -> Option<Duration> {
        let limit = self.time_limit.filter(|_| self.options.iterations.is_none())?;
        Some(limit.saturating_sub(self.elapsed()))
    }

    /// The iterations that remain, in a counted run.
    pub(crate) fn iterations_left(&self) -> Option<u64> {
        Some(self.options.iterations?.saturating_sub(self.iterations_spent.load(Relaxed)))
    }

    pub(crate) fn iterations_spent(&self) -> u64 {
        self.iterations_spent.load(Relaxed)
    }

    pub(crate) fn spend(&self, iterations: u64) {
        self.iterations_spent.fetch_add(iterations, Relaxed);
    }

    pub(crate) fn report(&self, value: Option<f64>, lower_bound: f64) {
        if let Some(sink) = &self.options.on_progress {
            sink(Progress { elapsed: self.elapsed(), value, lower_bound });
        }
    }
}
