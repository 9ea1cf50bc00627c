//! The line on a terminal that shows a run's time, value, bound and gap.

use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::console::write_to_stderr;
use crate::formats::Keyword;
use crate::model::notation::{percent_rounded_up, worded};
use crate::model::{Amount, Objective, Progress, Unit, relative_gap};

/// A run that is shorter than this shows no line at all.
const REDRAW_EVERY: Duration = Duration::from_millis(100);

/// Redraws itself on standard error, and clears itself when it is dropped.
pub(super) struct ProgressLine {
    latest: Arc<Mutex<Option<Progress>>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl ProgressLine {
    pub(super) fn start(objective: Objective, unit: Option<Unit>, started: Instant) -> Self {
        let (latest, (stop, stopped)) = (Arc::<Mutex<_>>::default(), mpsc::channel());
        let shown = Arc::clone(&latest);
        let painter = thread::spawn(move || {
            // Spaces wipe the line on every terminal, which escape codes do not.
            let mut width = 0;
            while stopped.recv_timeout(REDRAW_EVERY) == Err(RecvTimeoutError::Timeout) {
                let progress = *shown.lock().unwrap_or_else(PoisonError::into_inner);
                let line = describe(objective, unit, started.elapsed(), progress);
                // Two more for the ^C that a terminal echoes.
                width = width.max(line.len() + 2);
                write_to_stderr(&format!("\r{line:width$}\r{line}"));
            }
            if width > 0 {
                write_to_stderr(&format!("\r{:width$}\r", ""));
            }
        });
        Self { latest, painter: Some((stop, painter)) }
    }

    /// What the solver calls. It only stores, so a slow terminal never holds up the search.
    pub(super) fn sink(&self) -> impl Fn(Progress) + Send + Sync + use<> {
        let latest = Arc::clone(&self.latest);
        move |progress| *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress)
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            let _ = painter.join();
        }
    }
}

fn describe(
    objective: Objective,
    unit: Option<Unit>,
    elapsed: Duration,
    progress: Option<Progress>,
) -> String {
    let time = format!("{:.1} s", elapsed.as_secs_f64());
    let Some(Progress { value: Some(value), lower_bound, .. }) = progress else {
        return format!("{time}  looking for a first plan");
    };
    let gap = relative_gap(value, lower_bound)
        .map_or("unknown".into(), |gap| percent_rounded_up(gap) + "%");
    format!(
        "{time}  {} {}  bound {}  gap {gap}",
        objective.word(),
        worded(Amount::Real(value), unit),
        worded(Amount::Real(lower_bound), unit)
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_line_shows_time_value_bound_and_gap() {
        let elapsed = Duration::from_millis(2500);
        let line = |value, lower_bound| {
            describe(
                Objective::Longest,
                None,
                elapsed,
                Some(Progress { elapsed, value, lower_bound }),
            )
        };
        assert_eq!(line(Some(649.0), 624.0), "2.5 s  longest 649  bound 624  gap 4.1%");
        assert_eq!(line(Some(1.5), 0.0), "2.5 s  longest 1.5  bound 0  gap unknown");
        assert_eq!(line(None, 624.0), "2.5 s  looking for a first plan");
    }
}
