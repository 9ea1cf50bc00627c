//! The arguments that say where a search starts and when it stops.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::values;
use crate::formats::{check_one_stdin, is_stdin};
use crate::model::{Error, Options};

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchArguments {
    /// Wall-clock time for the whole run: 2.5 (seconds), 500ms or 2m. It is used in full, unless
    /// the plan is proven optimal or another limit is met
    #[arg(short, long, value_name = "TIME", value_parser = values::duration)]
    time_limit: Option<Duration>,

    /// Stop once the plan is proven to be this close to the best possible
    #[arg(long, value_name = "PERCENT", value_parser = values::percent)]
    gap: Option<f64>,

    /// Stop by counted work: the same input, seed and threads then give the same plan
    #[arg(long, value_name = "N", value_parser = values::count::<u64>)]
    iterations: Option<u64>,

    /// The seed of the search's random choices
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = values::count::<u64>)]
    seed: u64,

    /// How many threads work [default: one per core]
    #[arg(long, value_name = "N", value_parser = values::count::<usize>)]
    threads: Option<usize>,

    /// Start from an earlier plan, even a partial one. Stops are matched by name: those that are
    /// gone are dropped, and new ones are placed
    #[arg(long, value_name = "PLAN")]
    pub(super) initial: Option<PathBuf>,
}

impl SearchArguments {
    /// `inputs` are the problem's files.
    pub(super) fn options(&self, inputs: &[&Path], started: Instant) -> Result<Options, Error> {
        check_one_stdin(inputs.iter().copied().chain(self.initial.as_deref()).map(is_stdin))?;
        Ok(Options {
            initial: self.initial.as_ref().map(crate::read_plan).transpose()?.map(Arc::new),
            time_limit: self.time_limit,
            gap_percent: self.gap,
            iterations: self.iterations,
            seed: self.seed,
            threads: self.threads,
            started: Some(started),
            ..Options::new()
        })
    }
}
