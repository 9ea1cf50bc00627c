//! How a run's value and bound moved, for the report's chart.

use std::sync::{Arc, Mutex, PoisonError};

use crate::model::{Options, Progress};

/// Moments are kept about this factor apart in time, so a run of any length has some hundreds.
const SPACING: f64 = 1.02;

#[derive(Default)]
pub(crate) struct History(Arc<Mutex<Vec<Progress>>>);

impl History {
    /// `options`, with all progress also told to this history.
    pub(crate) fn listening_to(&self, options: &Options) -> Options {
        let (moments, sink) = (Arc::clone(&self.0), options.on_progress.clone());
        options.clone().on_progress(move |progress| {
            record(&mut moments.lock().unwrap_or_else(PoisonError::into_inner), progress);
            sink.iter().for_each(|sink| sink(progress));
        })
    }

    /// In the order of time.
    pub(crate) fn moments(&self) -> Vec<Progress> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

fn record(moments: &mut Vec<Progress>, mut now: Progress) {
    // Threads may report out of turn.
    if let Some(last) = moments.last() {
        now.elapsed = now.elapsed.max(last.elapsed);
        now.value = now.value.into_iter().chain(last.value).reduce(f64::min);
        now.lower_bound = now.lower_bound.max(last.lower_bound);
    }
    match &mut moments[..] {
        [.., before, last] if now.elapsed <= before.elapsed.mul_f64(SPACING) => *last = now,
        _ => moments.push(now),
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_long_run_keeps_few_moments_and_both_ends() {
        let moment = |step: u32| Progress {
            elapsed: Duration::from_millis(step.into()),
            value: Some(f64::from(300_000 - step)),
            lower_bound: step.into(),
        };
        let mut moments = Vec::new();
        (1..=100_000).for_each(|step| record(&mut moments, moment(step)));
        record(&mut moments, moment(5));
        assert!((100..1000).contains(&moments.len()), "{}", moments.len());
        assert_eq!((moments[0], moments[moments.len() - 1]), (moment(1), moment(100_000)));
    }
}
